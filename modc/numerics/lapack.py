"""LAPACK's factorisations P A = L U. Each gives a function that solves with the factors, or None for a zero pivot."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from modc.numerics.arrays import Array

LinearSolve = Callable[[Array], Array]

# Up to this size, factoring anew for each right side takes far less time than loading SciPy, which keeps the factors.
_REFACTORED_UP_TO = 200


def lapack_routines() -> Any:
    from scipy.linalg import lapack

    return lapack


def factor_dense(matrix: Array) -> LinearSolve | None:
    if len(matrix) <= _REFACTORED_UP_TO:
        sign_of_determinant = np.linalg.slogdet(matrix)[0]
        return partial(np.linalg.solve, matrix) if sign_of_determinant else None
    routines = lapack_routines()
    factors, pivots, failed = routines.dgetrf(matrix)
    if failed:
        return None
    return lambda side: routines.dgetrs(factors, pivots, side)[0]


def factor_band(band: Array, lower: int, upper: int) -> LinearSolve | None:
    """`band` is in LAPACK's storage, and is overwritten."""
    routines = lapack_routines()
    factors, pivots, failed = routines.dgbtrf(band, lower, upper, overwrite_ab=True)
    if failed:
        return None
    return lambda side: routines.dgbtrs(factors, lower, upper, side, pivots)[0]


def is_positive_definite(lower_band: Array) -> bool:
    """By Cholesky's factorisation."""
    if not np.isfinite(lower_band).all():
        return False
    _, failed = lapack_routines().dpbtrf(lower_band, lower=1)
    return not failed
