"""The moments of simulated series. They are summed a stretch at a time, so a long sample is never copied."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.moments import MOST_CROSSED, SecondMoments

#: The numbers in one stretch.
_STRETCH = 1_000_000


class SampleMoments(NamedTuple):
    second: SecondMoments
    #: The third and the fourth moment of each series about its mean.
    third: Array
    fourth: Array


def sample_moments(series: Sequence[Array], lags: int) -> SampleMoments:
    """Of n series of T periods each. A covariance at lag k is the mean of its T - k products."""
    count, periods = len(series), len(series[0])
    means = np.array([row.mean() for row in series])
    is_crossed = count <= MOST_CROSSED
    covariance = np.zeros((count, count))
    lagged = np.zeros((lags, count, count) if is_crossed else (lags, count))
    third, fourth = np.zeros(count), np.zeros(count)
    step = max(lags, _STRETCH // count, 1)
    for first in range(0, periods, step):
        # The block starts with the periods before the stretch that its lags reach.
        before = min(first, lags)
        block = np.array([row[first - before : first + step] for row in series]) - means[:, None]
        own = block[:, before:]
        covariance += own @ own.T
        squares = own * own
        third += (squares * own).sum(axis=1)
        fourth += (squares * squares).sum(axis=1)
        for lag in range(1, min(lags + 1, block.shape[1])):
            start = max(before, lag)
            later, earlier = block[:, start:], block[:, start - lag : -lag]
            lagged[lag - 1] += later @ earlier.T if is_crossed else (later * earlier).sum(axis=1)
    by_lag = [sums / (periods - lag if lag < periods else np.nan) for lag, sums in enumerate(lagged, 1)]
    return SampleMoments(SecondMoments(covariance / periods, by_lag), third / periods, fourth / periods)


def pooled_variances(stretches: Iterable[Array]) -> Array:
    """The variance of each row of a sample that comes as stretches of shape (n, periods)."""
    parts = [(part.shape[1], part.mean(axis=1), part.var(axis=1)) for part in stretches if part.shape[1]]
    lengths, means, variances = map(np.array, zip(*parts, strict=True))
    weights = lengths / lengths.sum()
    return weights @ (variances + (means - weights @ means) ** 2)


def windowed_autocorrelations(cycles: Array, lags: int) -> list[Array]:
    """Dynare's estimate, for `cycles` of shape (n, T) about a mean of zero: an (n, n) matrix for each lag.

    Every lag uses the last T - lags periods, and divides by the standard deviations within its own two windows.
    """
    periods = cycles.shape[1]
    later, found = cycles[:, lags:], []
    for lag in range(1, lags + 1):
        earlier = cycles[:, lags - lag : max(periods - lag, 0)]
        spreads = np.outer(later.std(axis=1, ddof=1), earlier.std(axis=1, ddof=1))
        found.append(later @ earlier.T / (later.shape[1] * spreads))
    return found
