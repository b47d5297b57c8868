"""The households along a simulation, which surprises cut into several plans."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.households.block import Stationary, Transition


class Plan(NamedTuple):
    """What was expected from a period on, with an entry for each block."""

    first_period: int
    transitions: tuple[Transition, ...]
    ends: tuple[Stationary, ...]


@dataclass
class History:
    #: Each block's Stationary in period 0. Before the first plan it is empty if no steady state came first.
    starts: tuple[Stationary, ...]
    plans: list[Plan] = field(default_factory=list)

    def starts_in(self, period: int) -> tuple[Any, ...]:
        """What the households bring into a period in which there is news."""
        if not self.plans:
            return self.starts
        first_period, transitions, _ = self.plans[-1]
        return tuple(transition.after(period - first_period) for transition in transitions)

    def add(self, period: int, solved: tuple[Any, ...]) -> None:
        """`solved` is the `households` of a path's solution."""
        starts, ends, transitions = solved
        self.starts = self.starts if self.plans else starts
        self.plans.append(Plan(period, transitions, ends))

    def joined(self, first: Array, planned: list[Array], last: Array) -> Array:
        """What came about in the periods 0 to T + 1, along the first axis. `planned` has an array for each plan."""
        lengths = [*np.diff([plan.first_period for plan in self.plans]), None]
        return np.concatenate(
            [first[None], *(part[:length] for part, length in zip(planned, lengths, strict=True)), last[None]]
        )

    def by_age(self, block: int) -> dict[str, Array]:
        """As Stationary.by_age, with a row for each of the periods 0 to T + 1."""
        first, last = self.starts[block].by_age(), self.plans[-1].ends[block].by_age()
        planned = [plan.transitions[block].by_age() for plan in self.plans]
        return {name: self.joined(first[name], [each[name] for each in planned], last[name]) for name in first}
