"""The loops that NumPy cannot vectorise. Numba compiles each on first use, and keeps it on disk."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Division by zero gives infinity, as in NumPy, and other threads may run meanwhile."""
    try:
        return cast(Function, njit(function, cache=True, nogil=True, error_model="numpy"))
    except RuntimeError:  # No folder can be written to, so each process compiles for itself.
        return cast(Function, njit(function, nogil=True, error_model="numpy"))
