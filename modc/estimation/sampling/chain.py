"""A Markov chain as plain data, so that it can be saved, sent to a worker, and go on as if nothing had happened."""

from __future__ import annotations

import time
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

import numpy as np

from modc.estimation.posterior import Posterior
from modc.numerics.arrays import Array

# A worker hands its chain back after so many seconds. No more than that is lost if it dies.
_STRETCH_SECONDS = 0.5


@dataclass(eq=False)
class Chain:
    point: Array
    log_posterior: float
    generator: np.random.Generator
    #: How many steps it has taken, and how many of its first ones tune the sampler.
    steps: int = 0
    tuning_steps: int = 0
    #: The sampler's own numbers and arrays, such as the size of its steps.
    memory: dict[str, Any] = field(default_factory=dict)
    #: Sums over the steps after tuning: "steps", "acceptance", "evaluations", and what else the sampler counts.
    tallies: dict[str, float] = field(default_factory=dict)

    @property
    def is_tuning(self) -> bool:
        return self.steps < self.tuning_steps

    def tally(self, **counts: float) -> None:
        if not self.is_tuning:
            for name, count in ({"steps": 1} | counts).items():
                self.tallies[name] = self.tallies.get(name, 0.0) + count


class Sampler(Protocol):
    #: As posterior_sampling_method names it.
    name: ClassVar[str]

    def tuning_steps(self, dropped: int) -> int:
        """How many steps it wants for tuning, given how many draws will be dropped anyway."""

    def evaluations(self, size: int) -> float:
        """Roughly what one step costs, in values of a posterior of so many quantities."""

    def prepare(self, posterior: Posterior, chain: Chain, center: Array, covariance: Array) -> None:
        """Fills the chain's memory, from a normal distribution that is something like the posterior."""

    def moves(self, posterior: Posterior, chain: Chain) -> Iterator[None]:
        """Takes one step at each turn. All that the next step depends on is then in the chain."""


@np.errstate(all="ignore")
def advance(posterior: Posterior, sampler: Sampler, chain: Chain, last_step: int) -> tuple[Chain, Array]:
    """The chain a short while later, and a row for each step on the way: the point, and then its log posterior."""
    chain, rows, deadline = deepcopy(chain), [], time.monotonic() + _STRETCH_SECONDS
    for _ in sampler.moves(posterior, chain):
        chain.steps += 1
        rows.append([*chain.point.tolist(), chain.log_posterior])
        if chain.steps == last_step or time.monotonic() > deadline:
            break
    return chain, np.array(rows)
