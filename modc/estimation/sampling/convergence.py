"""Whether chains can be trusted: split R-hat and effective sample sizes, both on ranks.

See Vehtari, Gelman, Simpson, Carpenter and Bürkner, "Rank-normalization, folding, and localization: an improved R-hat
for assessing convergence of MCMC". Each function takes one quantity's draws, with a row for each chain.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.special import ndtri

from modc.numerics.arrays import Array

#: Chains have not converged if R-hat is above the first number, or an effective sample size is below the second.
MOST_R_HAT, LEAST_SAMPLE = 1.05, 100
# The tails are judged at the quantiles that leave out this probability.
_TAIL = 0.05
# Each half of a chain needs so many draws for there to be anything to judge.
_SHORTEST_HALF = 4


class Convergence(NamedTuple):
    """All are NaN for chains that are too short, or that never moved."""

    r_hat: float
    #: How many independent draws would tell as much about the middle of the distribution, and about its tails.
    sample_size: float
    tail_sample_size: float

    @property
    def is_reached(self) -> bool:
        return self.r_hat <= MOST_R_HAT and self.sample_size >= LEAST_SAMPLE and self.tail_sample_size >= LEAST_SAMPLE


@np.errstate(all="ignore")
def convergence_of(draws: Array) -> Convergence:
    half = draws.shape[1] // 2
    if half < _SHORTEST_HALF or not np.ptp(draws, axis=1).any():
        return Convergence(math.nan, math.nan, math.nan)
    halves = np.vstack([draws[:, :half], draws[:, -half:]])
    scores, folded = _normal_scores(halves), _normal_scores(np.abs(halves - np.median(halves)))
    tails = [_sample_size(halves <= quantile) for quantile in np.quantile(draws, [_TAIL, 1 - _TAIL])]
    return Convergence(float(np.fmax(_r_hat(scores), _r_hat(folded))), _sample_size(scores), float(np.min(tails)))


def _normal_scores(draws: Array) -> Array:
    """Equal draws share the mean of their ranks."""
    _, groups, counts = np.unique(draws.ravel(), return_inverse=True, return_counts=True)
    ranks = np.cumsum(counts) - (counts - 1) / 2
    return ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))[groups].reshape(draws.shape)


def _variances(chains: Array) -> tuple[float, float]:
    """The mean variance within a chain, and the estimate of the posterior's, which adds that between chains."""
    return chains.var(axis=1, ddof=1).mean(), chains.var(axis=1).mean() + chains.mean(axis=1).var(ddof=1)


def _r_hat(chains: Array) -> float:
    within, total = _variances(chains)
    return float(np.sqrt(total / within))


def _sample_size(chains: Array) -> float:
    """The autocorrelations are summed in pairs for as long as those are positive, and are made to fall, as in Geyer,
    "Practical Markov chain Monte Carlo"."""
    length, (within, total) = chains.shape[1], _variances(chains)
    if not total > 0:
        return math.nan
    padded = next_fast_len(2 * length)
    spectrum = np.abs(rfft(chains - chains.mean(axis=1, keepdims=True), padded)) ** 2
    autocovariances = irfft(spectrum.mean(axis=0), padded)[:length] / length
    correlations = 1 - (within - autocovariances) / total
    correlations[0] = 1.0
    pairs = correlations[: length - length % 2].reshape(-1, 2).sum(axis=1)
    positive = pairs[: np.argmax(np.append(pairs, 0.0) <= 0)]
    draws_for_one = 2 * np.minimum.accumulate(positive).sum() - 1
    return float(chains.size / max(draws_for_one, 1 / math.log10(chains.size)))
