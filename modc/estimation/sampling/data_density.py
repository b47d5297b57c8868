"""The data's marginal density, by bridge sampling between the posterior's draws and a normal distribution.

The normal distribution g is fitted to the first half of each chain, in free coordinates. With the ratio l = p / g at n
of the other draws and at m draws from g, the density Z solves

    Z = mean over g of l / (n l + m Z), divided by mean over the posterior of 1 / (n l + m Z).

Unlike a harmonic mean, this is right even where the posterior ends abruptly, at a bound or the edge of determinacy.
See Meng and Wong, "Simulating ratios of normalizing constants via a simple identity".
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

from modc.core.workers import Workers
from modc.estimation.curvature import Spectrum
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.free_space import FreeSpace
from modc.numerics.arrays import Array

#: At most so many draws are taken from the normal distribution. A worker is given the second number at a time.
NORMAL_DRAWS, _BATCH = 2000, 250
# At most so many of the posterior's draws are used.
_MOST_DRAWS = 40_000


@np.errstate(all="ignore")
def log_data_density(
    posterior: Posterior, workers: Workers, draws: Array, sample_size: float, seed: Sequence[int]
) -> float:
    """`draws` is (chains, draws, quantities + 1), with the log posterior last, and is worth `sample_size` independent
    ones. NaN if they do not span all directions."""
    space, size = FreeSpace(posterior), draws.shape[2] - 1
    spaced = draws[:, :: math.ceil(draws.shape[0] * draws.shape[1] / _MOST_DRAWS)]
    fitting, used = (half.reshape(-1, size + 1) for half in np.array_split(spaced, 2, axis=1))
    if min(len(fitting), len(used)) <= size + 1 or not math.isfinite(sample_size):
        return math.nan
    fitted = space.of(fitting[:, :size])
    mean, covariance = fitted.mean(axis=0), np.atleast_2d(np.cov(fitted.T))
    if not Spectrum(covariance).is_definite:
        return math.nan
    factor = np.linalg.cholesky(covariance)

    def log_ratios(free: Array, heights: Array) -> Array:
        squares = (np.linalg.solve(factor, (free - mean).T) ** 2).sum(axis=0)
        log_normal = -(squares + size * math.log(2 * math.pi)) / 2 - np.log(np.diag(factor)).sum()
        return heights + space.log_volume(free) - log_normal

    count = min(NORMAL_DRAWS, 2 * len(used))
    normal = mean + np.random.default_rng(seed).standard_normal((count, size)) @ factor.T
    batches = [(space.point(normal[first : first + _BATCH]),) for first in range(0, count, _BATCH)]
    at_normal = log_ratios(normal, np.concatenate(list(workers.map(_heights, batches))))
    at_draws = log_ratios(space.of(used[:, :size]), used[:, size])
    return _bridge(at_draws, at_normal, sample_size / 2)


def _heights(posterior: Posterior, points: Array) -> Array:
    return np.array([posterior(point) for point in points])


def _bridge(at_draws: Array, at_normal: Array, sample_size: float) -> float:
    if not np.isfinite(at_normal).any():
        return math.nan
    log_odds = math.log(sample_size / len(at_normal))

    def imbalance(log_density: float) -> float:
        of_normal = expit(at_normal + log_odds - log_density).sum()
        return float(of_normal - sample_size * expit(log_density - log_odds - at_draws).mean())

    finite = np.append(at_draws, at_normal[np.isfinite(at_normal)])
    margin = abs(log_odds) + math.log(len(finite))
    return float(brentq(imbalance, finite.min() - 2 * margin, finite.max() + 2 * margin))
