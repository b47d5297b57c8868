"""The households along a path: policies backwards from its end, then the histogram forwards from its start."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.households.block import Aggregates
from modc.solvers.households.risk.choices import Choices
from modc.solvers.households.risk.edges import Edges, at_edges
from modc.solvers.households.risk.failures import BadSetting
from modc.solvers.households.risk.histogram import Flow, Stranded
from modc.solvers.households.risk.setting import Given
from modc.solvers.households.risk.space import Space
from modc.solvers.households.risk.stationary import StationaryHouseholds, a_period_older, named_means
from modc.solvers.households.risk.stranded import unsolvable

# Policies are kept for as many periods as fit in this many bytes. Later ones are computed a second time.
_MOST_BYTES = 1_200_000_000


class Carried(NamedTuple):
    """What households bring into a period."""

    masses: Array
    space: Space


class Period(NamedTuple):
    number: int
    flow: Flow
    #: On the grids of the histogram.
    policies: Array
    histogram: Array
    sums: Array
    carried: Array


@dataclass(frozen=True, eq=False)
class Walk:
    """A pass over the horizon. It is taken again when more is asked of it, since its arrays are too large to keep."""

    aggregates: Aggregates
    start: StationaryHouseholds | Carried
    end: StationaryHouseholds

    def given(self, period: int) -> Given:
        paths, column = self.aggregates.paths, self.aggregates.first + period - 1

        def dated(symbol: int, date: int) -> float:
            return paths[symbol, min(max(column + date, 0), paths.shape[1] - 1)]

        return self.end.setting.given(self.aggregates.level, dated)

    def choices(self, period: int) -> Choices:
        return Choices(self.end.setting, self.end.choices.space, self.given(period))

    def backwards(self, last: int, following: Array) -> Iterator[tuple[int, Array]]:
        """The policies of each period from `last` down to 1, where `following` are those of the period after it."""
        setting = self.end.setting
        for period in range(last, 0, -1):
            ahead = a_period_older(setting, following)
            following = self.choices(period).step(ahead, following, range(len(setting.ages)))
            yield period, following

    def forwards(self) -> Iterator[Period]:
        setting, space = self.end.setting, self.end.flow.space
        carried = self.first_carried()
        for period, policies, following in self._policies_in_order():
            flow = Flow(setting, space, self.given(period))
            histogram, sampled = flow.present(carried), self.end.choices.space.resampled(policies, space)
            try:
                sums = flow.sums(histogram, sampled)
            except Stranded as stranded:
                ahead = a_period_older(setting, following)
                raise unsolvable(self.choices(period), space, ahead, stranded.point, period) from None
            carried = flow.carried(histogram, sampled)
            yield Period(period, flow, sampled, histogram, sums, carried)

    def first_carried(self) -> Array:
        """On the grids of the path, which are others if a parameter has changed since the start."""
        start, space = self.start, self.end.flow.space
        masses, before = start if isinstance(start, Carried) else (start.carried, start.flow.space)
        if before.shape[0] != space.shape[0]:
            raise BadSetting(self.end.setting.place, "the shocks need as many states at a path's end as at its start")
        return space.regridded(masses, before)

    def _policies_in_order(self) -> Iterator[tuple[int, Array, Array]]:
        """Each period with its policies and those of the next."""
        periods = self.aggregates.periods
        length = max(2, _MOST_BYTES // self.end.policies.nbytes)
        kept = {periods + 1: self.end.policies}
        for period, policies in self.backwards(periods, self.end.policies):
            if period <= length or period % length == 1:
                kept[period] = policies
        for period in range(1, periods + 1):
            if period + 1 not in kept:
                last = min(period + length - 1, periods)
                steps = self.backwards(last, kept[last + 1])
                kept.update(next(steps) for _ in range(last - period))
            yield period, kept.pop(period), kept[period + 1]


@dataclass(frozen=True, eq=False)
class HouseholdPath:
    walk: Walk
    sums: Array
    #: For each variable and the population: a row for each period and a column for each age.
    means: Array
    edges: list[Edges]
    last_carried: Array

    def by_age(self) -> Mapping[str, Array]:
        return named_means(self.walk.end.setting, self.means)

    def after(self, period: int) -> Carried:
        reached = next(each for each in self.walk.forwards() if each.number == period)
        return Carried(reached.carried, reached.flow.space)


def solve_transition(walk: Walk) -> HouseholdPath:
    sums, means, edges = [], [], []
    for period in walk.forwards():
        sums.append(period.sums)
        means.append(period.flow.means_by_age(period.histogram, period.policies))
        edges.append(at_edges(period.flow, period.histogram, period.policies))
    return HouseholdPath(walk, np.stack(sums, axis=1), np.stack(means, axis=1), edges, period.carried)
