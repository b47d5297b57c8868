"""LAPACK's factorisations P A = L U. Each gives a function that solves with the factors, or None for a zero pivot."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.extensions import scipy_extension

LinearSolve = Callable[[Array], Array]


def lapack_routines() -> Any:
    return scipy_extension("scipy.linalg._flapack", "dgbtrf") or import_module("scipy.linalg.lapack")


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
