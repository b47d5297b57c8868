"""Looks for a high peak of the posterior that no chain has visited.

Chains that all start at one mode agree with each other even if they miss half of the posterior, so no test of
convergence can show it. A few climbs from draws of the prior can, though finding nothing proves nothing.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from modc.core.workers import Workers
from modc.estimation.climbing import quasi_newton
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.free_space import FreeSpace
from modc.estimation.sampling.start import prior_draws
from modc.numerics.arrays import Array

# There are so many climbs, divided by the number of quantities, and at least the second number.
_CLIMBS, _FEWEST_CLIMBS = 24, 2
# Each climb starts from the first of so many draws that has a solution, and has at most the second number of steps.
_DRAWS_FOR_A_START, _MOST_STEPS = 20, 300
# A peak counts if its log density is within this of the best draw's.
_COMPARABLE = 4.0
# It is another peak if it is this many times as far from the draws' mean as the farthest draw, by their covariance.
_FAR = 1.5
# The draws are thinned to about so many.
_MOST_DRAWS = 20_000


@np.errstate(all="ignore")
def missed_peak(posterior: Posterior, workers: Workers, draws: Array, seed: Sequence[int]) -> Array | None:
    """Its point, if one is found. `draws` has a row for each draw, with the log posterior last."""
    space, size = FreeSpace(posterior), draws.shape[1] - 1
    draws = draws[:: math.ceil(len(draws) / _MOST_DRAWS)]
    free = space.of(draws[:, :size])
    mean, precision = free.mean(axis=0), np.linalg.pinv(np.atleast_2d(np.cov(free.T)))

    def distances(rows: Array) -> Array:
        return np.sqrt((((rows - mean) @ precision) * (rows - mean)).sum(axis=-1))

    count = max(_FEWEST_CLIMBS, _CLIMBS // size)
    starts = prior_draws(posterior.unknowns, count * _DRAWS_FOR_A_START, np.random.default_rng(seed))[0]
    ends = list(workers.map(_climb, [(group,) for group in np.split(starts, count)]))
    high_enough, far_enough = (
        (draws[:, size] + space.log_volume(free)).max() - _COMPARABLE,
        distances(free).max() * _FAR,
    )
    for end, height in sorted(ends, key=lambda pair: -pair[1]):
        if height > high_enough and distances(end) > far_enough:
            return space.point(end)
    return None


@np.errstate(all="ignore")
def _climb(posterior: Posterior, starts: Array) -> tuple[Array, float]:
    """Up the density of the free coordinates, which stays finite even where a prior's does not."""
    space = FreeSpace(posterior)

    def hill(free: Array) -> tuple[float, Callable[[], Array]]:
        height = posterior.height(space.point(free), with_gradient=True)
        log_density = height.log_posterior + float(space.log_volume(free))
        return log_density, lambda: height.gradient() * space.slopes(free) + space.bends(free)

    start = next((start for start in starts if math.isfinite(posterior(start))), None)
    if start is None:
        return starts[0], -math.inf
    return quasi_newton(hill, space.of(start), _MOST_STEPS)
