"""Random-walk Metropolis-Hastings.

From x it proposes y = x + s J L z, and moves there with probability min(1, p(y) / p(x)). L L' is the proposal's
covariance, J has each quantity's own scale, and z is standard normal or Student's t. While it tunes, the common scale s
follows the rule of Robbins and Monro towards the wanted rate of acceptance. See Andrieu and Thoms, "A tutorial on
adaptive MCMC".
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from modc.estimation.posterior import Posterior
from modc.estimation.sampling.chain import Chain
from modc.numerics.arrays import Array

_TUNING_STEPS = 1500
# The k-th step of tuning moves the log of the scale by the rate's error times k to this power.
_DECAY = -0.6


def best_scale(size: int) -> float:
    """For a normal posterior. See Roberts, Gelman and Gilks, "Weak convergence and optimal scaling"."""
    return 2.38 / math.sqrt(size)


@dataclass(frozen=True)
class RandomWalk:
    name: ClassVar[str] = "random_walk_metropolis_hastings"

    #: J, for each quantity.
    scales: tuple[float, ...]
    #: None if s stays at 1.
    wanted_acceptance: float | None = None
    #: None for normal proposals.
    degrees_of_freedom: float | None = None

    def tuning_steps(self, dropped: int) -> int:
        return _TUNING_STEPS if self.wanted_acceptance else 0

    def evaluations(self, size: int) -> float:
        return 1.0

    def prepare(self, posterior: Posterior, chain: Chain, center: Array, covariance: Array) -> None:
        chain.memory = {"factor": np.linalg.cholesky(covariance), "scale": 1.0, "scales": np.array(self.scales)}

    def moves(self, posterior: Posterior, chain: Chain) -> Iterator[None]:
        generator, memory = chain.generator, chain.memory
        factor = memory["scales"][:, None] * memory["factor"]
        while True:
            length = memory["scale"]
            if self.degrees_of_freedom:
                length *= math.sqrt(self.degrees_of_freedom / generator.chisquare(self.degrees_of_freedom))
            proposal = chain.point + length * (factor @ generator.standard_normal(len(factor)))
            height = posterior(proposal)
            probability = math.exp(min(0.0, height - chain.log_posterior))
            is_accepted = generator.random() < probability
            if is_accepted:
                chain.point, chain.log_posterior = proposal, height
            if chain.is_tuning and self.wanted_acceptance:
                memory["scale"] *= math.exp((probability - self.wanted_acceptance) * (chain.steps + 1) ** _DECAY)
            chain.tally(acceptance=is_accepted)
            yield
