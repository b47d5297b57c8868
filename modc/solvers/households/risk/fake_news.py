"""Sequence-space Jacobians by the fake-news algorithm.

See Auclert, Bardóczy, Rognlie and Straub (2021), "Using the sequence-space Jacobian to solve and estimate
heterogeneous-agent models". Around a steady state, policies depend only on how far off a change is. So one pass
backwards gives, for news of a change s periods ahead, the change dY[s] in today's sums and the change dD[s] in
tomorrow's histogram. With E[t], what each household expects to add to a sum t periods on,

    F[0, s] = dY[s],    F[t, s] = E[t - 1] . dD[s],    J[t, s] = F[t, s] + J[t - 1, s - 1].

In a life cycle, news s periods ahead reaches only those with s periods left to live, and E[t] is 0 for those with
fewer than t. The product is then taken age by age over these triangles, after Bardóczy and Velásquez-Giraldo (2025),
"Sequence-space Jacobians of life-cycle models". Endless lives are the case of one age that never ends.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.households.risk.choices import Choices
from modc.solvers.households.risk.histogram import Flow, finite_part
from modc.solvers.households.risk.stationary import StationaryHouseholds, a_period_older

# The step of the forward differences, next to the input or to 1. Policies are good to 1e-14, so slopes are to 1e-7.
_DIFFERENCE = 1e-7


def jacobians(stationary: StationaryHouseholds, periods: int, symbols: Sequence[int]) -> Array:
    """The derivative of sum i in period t by symbols[j] in period s, in the order i, j, t, s."""
    answer = np.zeros((len(stationary.sums), len(symbols), periods, periods))
    expectations = _expectations(stationary, periods - 1)
    news = _News(stationary)
    for column, symbol in enumerate(symbols):
        if dates := stationary.setting.dates_of(symbol):
            # An input with a lag is followed as if it came that much later, and then had only leads.
            delay = max(0, -min(dates))
            matrix = _fake_news(expectations, *news.effects(symbol, delay, periods + delay), periods)
            for period in range(1, periods):
                matrix[:, period, 1:] += matrix[:, period - 1, :-1]
            answer[:, column] = matrix[:, :, delay:]
    return answer


def _fake_news(expectations: list[Array], on_sums: Array, on_histogram: list[Array], periods: int) -> Array:
    matrix = np.zeros((len(on_sums), periods, on_sums.shape[1]))
    matrix[:, 0] = on_sums
    for expected, changes in zip(expectations, on_histogram, strict=True):
        count, horizon, points = expected.shape
        product = expected.reshape(-1, points) @ changes.T
        matrix[:, 1 : 1 + horizon, : len(changes)] += product.reshape(count, horizon, len(changes))
    return matrix


def _expectations(stationary: StationaryHouseholds, horizon: int) -> list[Array]:
    """For each age, with the shape (sums, periods, points): what a unit that is carried in adds to each sum later on."""
    flow, setting = stationary.flow, stationary.setting
    shape, ages = stationary.histogram.shape, len(setting.ages)
    points = shape[1] * shape[2]
    lengths = [min(horizon, ages - age) if setting.has_ages else horizon for age in range(ages)]
    expectations = [np.empty((len(stationary.sums), length, points)) for length in lengths]
    lottery = flow.lottery(stationary.sampled)
    for number, summand in enumerate(flow.summands(stationary.sampled)):
        expected = finite_part(np.broadcast_to(summand, shape)) / (1 + flow.growth)
        for period in range(max(lengths)):
            for age in range(ages - period if setting.has_ages else 1):
                expectations[age][number, period] = expected[age].ravel()
            if setting.has_ages:
                expected = np.roll(expected, -1, axis=0) * flow.survival / (1 + flow.growth)
            expected = lottery.interpolate(flow.space.transition @ expected)
    return expectations


class _News:
    """Differences from a period without news, which is computed in the same way so that its own errors cancel."""

    def __init__(self, stationary: StationaryHouseholds) -> None:
        self.stationary, self.setting = stationary, stationary.setting
        self.ages = len(self.setting.ages)
        self.policies = stationary.choices.step(stationary.ahead, stationary.policies, range(self.ages))
        self.sampled = stationary.choices.space.resampled(self.policies, stationary.flow.space)
        self.summands = stationary.flow.summands(self.sampled)
        self.carried = stationary.flow.carried(stationary.histogram, self.sampled)
        self.drift = finite_part(stationary.policies - self.policies)

    @np.errstate(all="ignore")
    def effects(self, symbol: int, delay: int, horizon: int) -> tuple[Array, list[Array]]:
        """dY, of the shape (sums, horizon), and for each age dD, with a row for each s at which it is not 0."""
        stationary, setting, ages = self.stationary, self.setting, self.ages
        step = _DIFFERENCE * max(abs(stationary.level[symbol]), 1.0)
        last_read = max(setting.dates_of(symbol)) + delay
        reach = min(horizon, last_read + ages) if setting.has_ages else horizon
        on_sums = np.zeros((len(stationary.sums), horizon))
        lengths = [min(reach, last_read + ages - age + 1) if setting.has_ages else reach for age in range(ages)]
        on_histogram = [np.empty((length, self.carried[0].size)) for length in lengths]
        following = stationary.policies
        for distance in range(reach):
            choices, flow, histogram = stationary.choices, stationary.flow, stationary.histogram
            if distance <= last_read:
                choices, flow = self._with_change(symbol, distance - delay, step)
                histogram = flow.present(stationary.carried)
            # Older households will be dead before the change.
            young = ages - max(0, distance - last_read) if setting.has_ages else 1
            policies = choices.step(a_period_older(setting, following), following[:, :young], range(young))
            following = policies + self.drift[:, :young]
            sampled = choices.space.resampled(policies, flow.space)
            on_sums[:, distance] = self._change_in_sums(flow, histogram[:young], sampled) / step
            carried = flow.carried(histogram[:young], sampled)
            for age, masses in enumerate(carried):
                on_histogram[age][distance] = (masses - self.carried[age]).ravel() / step
        return on_sums, on_histogram

    def _with_change(self, symbol: int, date: int, step: float) -> tuple[Choices, Flow]:
        stationary, level = self.stationary, self.stationary.level

        def dated(other: int, other_date: int) -> float:
            return level[other] + step if (other, other_date) == (symbol, date) else level[other]

        given = self.setting.given(level, dated)
        return Choices(self.setting, stationary.choices.space, given), Flow(self.setting, stationary.flow.space, given)

    def _change_in_sums(self, flow: Flow, histogram: Array, policies: Array) -> Array:
        young = len(histogram)
        before = self.stationary.histogram[:young]
        changes = np.zeros(len(self.summands))
        for number, (new, old) in enumerate(zip(flow.summands(policies), self.summands, strict=True)):
            old = old[:young] if np.ndim(old) else old
            change = before * (new - old)
            if flow is not self.stationary.flow:
                change += (histogram - before) * new
            total = change.sum()
            changes[number] = total if np.isfinite(total) else finite_part(change).sum()
        return changes
