"""LAPACK's factorisations P A = L U. Each gives a function that solves with the factors, or None for a zero pivot."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

import numpy as np

from modc.runtime.arrays import Array

LinearSolve = Callable[[Array], Array]


@cache
def lapack_routines() -> Any:
    """SciPy's extension module alone if it can be had, since the rest of scipy.linalg takes longer than a solve."""
    if "scipy.linalg" not in sys.modules:
        with suppress(ImportError, OSError):
            # On Windows, SciPy's package has to load first to say where its libraries are.
            package = import_module("scipy").__spec__ if sys.platform == "win32" else find_spec("scipy")
            folders = [f"{folder}/linalg" for folder in getattr(package, "submodule_search_locations", ())]
            if spec := PathFinder.find_spec("scipy.linalg._flapack", folders):
                routines = module_from_spec(spec)
                # SciPy's own import has to find the module missing, or it does not attach it to its package.
                sys.modules.pop(spec.name, None)
                if hasattr(routines, "dgbtrf"):
                    return routines
    return import_module("scipy.linalg.lapack")


def factor_dense(matrix: Array) -> LinearSolve | None:
    routines = lapack_routines()
    factors, pivots, failed = routines.dgetrf(matrix)
    return None if failed else lambda side: routines.dgetrs(factors, pivots, side)[0]


def factor_band(band: Array, lower: int, upper: int) -> LinearSolve | None:
    routines = lapack_routines()
    factors, pivots, failed = routines.dgbtrf(band, lower, upper, overwrite_ab=True)
    return None if failed else lambda side: routines.dgbtrs(factors, lower, upper, side, pivots)[0]


def is_positive_definite(lower_band: Array) -> bool:
    """By Cholesky's factorisation."""
    return bool(np.isfinite(lower_band).all()) and not lapack_routines().dpbtrf(lower_band, lower=1)[1]
