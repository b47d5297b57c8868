"""Slice sampling, along the columns of a factor of the posterior's covariance.

A step takes each direction in turn. It draws a level under the density at the point, widens an interval until both
ends lie below that level, and draws from the interval, which shrinks towards the point after each miss. See Neal,
"Slice sampling", sections 4.1 and 4.2.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from modc.estimation.posterior import Posterior
from modc.estimation.sampling.chain import Chain
from modc.numerics.arrays import Array

# The first interval is so many standard deviations wide, and it grows to at most the second number of widths.
_WIDTH, _MOST_WIDTHS = 4.0, 30
# After so many misses the interval is all rounding error, and the point stays.
_MOST_MISSES = 100
# These steps bring a chain in from its start, however few draws are dropped.
_SETTLING_STEPS = 20


@dataclass(frozen=True)
class Slice:
    name: ClassVar[str] = "slice"

    def tuning_steps(self, dropped: int) -> int:
        return _SETTLING_STEPS

    def evaluations(self, size: int) -> float:
        return 5.0 * size

    def prepare(self, posterior: Posterior, chain: Chain, center: Array, covariance: Array) -> None:
        chain.memory = {"factor": np.linalg.cholesky(covariance)}

    def moves(self, posterior: Posterior, chain: Chain) -> Iterator[None]:
        while True:
            moved = [_move_along(posterior, chain, _WIDTH * column) for column in chain.memory["factor"].T]
            chain.tally(acceptance=float(np.mean(moved)))
            yield


def _move_along(posterior: Posterior, chain: Chain, direction: Array) -> bool:
    generator, start = chain.generator, chain.point
    level = chain.log_posterior - generator.standard_exponential()
    left = -generator.random()
    right = left + 1
    to_left = int(generator.integers(_MOST_WIDTHS))
    to_right = _MOST_WIDTHS - 1 - to_left
    while to_left and posterior(start + left * direction) > level:
        left, to_left = left - 1, to_left - 1
    while to_right and posterior(start + right * direction) > level:
        right, to_right = right + 1, to_right - 1
    for _ in range(_MOST_MISSES):
        distance = generator.uniform(left, right)
        point = start + distance * direction
        height = posterior(point)
        if height > level:
            chain.point, chain.log_posterior = point, height
            return True
        left, right = (distance, right) if distance < 0 else (left, distance)
    return False
