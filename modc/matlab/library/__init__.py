"""The functions that MATLAB code can call. Each module is a shelf: a table `FUNCTIONS`, listed in `catalogue`.

A function takes values and returns one, a tuple of several, or None. It may return what NumPy gives it, such as an
integer or a one-dimensional array, which is a row. It refuses an option that it does not know, and never ignores one.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from modc.matlab.environment import Builtin
from modc.matlab.machine import Machine

__all__ = ["Builtin", "Call", "in_context", "slow"]


class Call(NamedTuple):
    run: Machine
    name: str
    #: How many results are asked for.
    nargout: int


def in_context(function: Callable[..., Any], changes: str = "") -> Builtin:
    return Builtin(function, in_context=True, changes=changes)


def slow(function: Callable[..., Any]) -> Builtin:
    """For one that takes a Call, but only to read its name and its number of results."""
    return Builtin(function, in_context=True, may_be_slow=True)
