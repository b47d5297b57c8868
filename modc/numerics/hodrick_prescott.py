"""The Hodrick-Prescott filter."""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array

#: Series are filtered in groups of about this many numbers, so that the workspace stays small beside them.
_GROUP = 2_000_000


def hodrick_prescott_cycle(series: Array, smoothing: float) -> Array:
    """The series less their trends τ, which minimise |y - τ|^2 + smoothing |D τ|^2, where D takes second differences.

    The cycle is D'(I/smoothing + D D')^-1 D y. That matrix has constant bands, and is solved by Cholesky's method.
    `series` is (n, T), with one in each row, and so is the result. See Hodrick and Prescott (1997), "Postwar U.S.
    business cycles: an empirical investigation".
    """
    from scipy.linalg import solveh_banded

    cycles, periods = np.zeros(series.shape), series.shape[1]
    if periods < 3:
        return cycles
    bands = np.repeat([[1.0], [-4.0], [6 + 1 / smoothing]], periods - 2, axis=1)
    step = max(1, _GROUP // periods)
    for first in range(0, len(series), step):
        group = slice(first, first + step)
        weights = solveh_banded(bands, np.diff(series[group], 2).T, check_finite=False).T
        cycles[group] = np.diff(np.pad(weights, ((0, 0), (2, 2))), 2)
    return cycles
