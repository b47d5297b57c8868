"""Cholesky's factor of a covariance matrix that may be singular, with the shocks in their declared order."""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array

# A correlation may pass 1, and an eigenvalue of the correlations fall below 0, by this much rounding.
_ROUNDING = 1e-10
# The earlier shocks determine one if they leave it less than this share of its variance.
_DETERMINED = 1e-12


class NotSemiDefinite(Exception):
    """The pair of shocks that is most at fault, and their correlation. For a negative variance they are the same."""

    def __init__(self, first: int, second: int, correlation: float) -> None:
        self.first, self.second, self.correlation = first, second, correlation


def shock_factor(covariance: Array) -> Array:
    """The lower triangular L with L L' = covariance. Both are (shocks, shocks).

    It is found column by column from the correlations, as in Golub and Van Loan, "Matrix computations", section 4.2. A
    shock that those before it determine has a column of zeros.
    """
    variances = np.diag(covariance)
    if (variances < 0).any():
        shock = int((variances < 0).argmax())
        raise NotSemiDefinite(shock, shock, np.nan)
    deviations = np.sqrt(variances)
    if np.count_nonzero(covariance) == np.count_nonzero(variances):
        return np.diag(deviations)
    with np.errstate(all="ignore"):
        correlation = np.where(covariance == 0, 0.0, covariance / np.outer(deviations, deviations))
    too_large = np.argwhere(np.abs(correlation) > 1 + _ROUNDING).tolist()
    if too_large:
        first, second = too_large[0]
        raise NotSemiDefinite(first, second, correlation[first, second])
    roots, vectors = np.linalg.eigh(correlation)
    if roots[0] < -_ROUNDING:
        # The pair that takes most from the variance of the combination whose variance is negative.
        parts = np.triu(correlation * np.outer(vectors[:, 0], vectors[:, 0]), 1)
        first, second = divmod(int(parts.argmin()), len(parts))
        raise NotSemiDefinite(first, second, correlation[first, second])
    factor = np.zeros_like(correlation)
    for shock in range(len(factor)):
        rest = correlation[shock:, shock] - factor[shock:, :shock] @ factor[shock, :shock]
        if rest[0] > _DETERMINED:
            factor[shock:, shock] = rest / np.sqrt(rest[0])
    return deviations[:, None] * factor
