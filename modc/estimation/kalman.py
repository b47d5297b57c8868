"""The log density of a sample under a linear state-space model, and its derivatives by everything in the model.

The diffuse periods, if there are any, go through `diffuse.py`, and the rest through the compiled loops. Where
`inversion.py` can take over the end of the sample, it does.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.estimation.compiled import kalman
from modc.estimation.diffuse import Belief, Lesson, before_lesson, before_period
from modc.estimation.inversion import Inversion, NotInvertible
from modc.estimation.start import Vector
from modc.numerics.arrays import Array

# A stretch shorter than this is quicker in the ordinary filter.
_SHORTEST_INVERSION = 20


@dataclass(frozen=True, eq=False)
class Calendar:
    """What differs between the periods, apart from the data's values."""

    #: (periods, observed variables).
    is_observed: Array
    #: Each period's number among the covariances of the noise.
    regime_of: Array
    #: Whether a period is like the one before in both.
    is_repeat: Array
    #: So many periods at the start only train the filter.
    presample: int
    #: From here on, every period counts, has all its observations, and is like the one before.
    regular_from: int


def calendar_of(data: Array, regime_of: Array, presample: int) -> Calendar:
    is_observed = np.ascontiguousarray(~np.isnan(data))
    is_repeat = (is_observed[1:] == is_observed[:-1]).all(axis=1) & (regime_of[1:] == regime_of[:-1])
    is_repeat = np.append(False, is_repeat)
    last_change = int(np.flatnonzero(~is_repeat)[-1])
    regular_from = max(last_change, presample) if is_observed[-1].all() else len(data)
    return Calendar(is_observed, regime_of, is_repeat, presample, regular_from)


class FilterWeights(NamedTuple):
    by_states: Array
    noises: Array
    data: Array
    start: Belief


class Filtering:
    """One pass through the sample. The vector has the observed variables, and then the states."""

    def __init__(
        self,
        vector: Vector,
        calendar: Calendar,
        by_states: Array,
        noises: Array,
        data: Array,
        start: Belief,
        *,
        keep: bool,
        is_square: bool,
    ) -> None:
        """`by_states` is G, `noises` has W for each regime, and `data` holds distances from the steady state.

        Only with `keep` can it give its derivatives. `is_square` says that the last W has the rank of the observations.
        """
        self._vector, self._calendar, self._by_states, self._noises = vector, calendar, by_states, noises
        #: The log density, and how many observations the earlier ones left some variance.
        self.log_density, self.informative = 0.0, 0
        self._diffuse_periods: list[tuple[list[Lesson], Belief]] = []
        self._inversion: Inversion | None = None
        belief = start if start.diffuse is None else self._through_diffuse_periods(start, data)

        end = max(calendar.regular_from, len(self._diffuse_periods) + 1)
        if is_square and len(vector.states) and end <= len(data) - _SHORTEST_INVERSION:
            log_density, informative = self._through_loops(belief, data[:end], keep=True)
            noise, covariance = noises[calendar.regime_of[-1]], self._left[self._source[-1]]
            with suppress(NotInvertible):
                self._inversion = Inversion(by_states, noise, data[end:], self._states[-1], covariance)
                log_density, informative = log_density + self._inversion.log_density, informative + data[end:].size
        if not self._inversion:
            log_density, informative = self._through_loops(belief, data, keep)
        self.log_density += log_density
        self.informative += informative

    def _through_loops(self, belief: Belief, data: Array, keep: bool) -> tuple[float, int]:
        """From the end of the diffuse periods to the end of `data`."""
        vector, calendar, by_states = self._vector, self._calendar, self._by_states
        self._looped = looped = slice(len(self._diffuse_periods), len(data))
        periods, count = looped.stop - looped.start, len(vector.states)
        self._rows = np.empty((periods, vector.observed, len(by_states)))
        self._left = np.empty((periods if keep else 2, count, count))
        self._source = np.empty(periods, dtype=np.int64)
        self._errors, self._states = np.empty((periods, vector.observed)), np.empty((periods, count))
        patterns = calendar.regime_of[looped], calendar.is_observed[looped], calendar.is_repeat[looped]
        kalman.find_gains(by_states, self._noises, *patterns, belief.covariance, self._rows, self._left, self._source)
        skipped = calendar.presample - looped.start
        return kalman.find_innovations(
            by_states, self._rows, self._source, data[looped], belief.mean, skipped, self._errors, self._states
        )

    def _through_diffuse_periods(self, belief: Belief, data: Array) -> Belief:
        vector, first_variances, unseen = self._vector, np.diag(belief.covariance), 0
        for period, observations in enumerate(data):
            # A unit root that has not shown in the observed variables for this long never will.
            if belief.diffuse is None or unseen > belief.rank:
                break
            unseen = 0 if belief.is_diffuse[: vector.observed].any() else unseen + 1
            learnt, lessons = belief.after(observations, first_variances)
            self._diffuse_periods.append((lessons, learnt))
            self.informative += len(lessons)
            if period >= self._calendar.presample:
                self.log_density += sum(lesson.log_density for lesson in lessons)
            belief = learnt.next_period(self._by_states, vector.states, self._noises[self._regime_after(period)])
        return belief

    def _regime_after(self, period: int) -> int:
        regime_of = self._calendar.regime_of
        return regime_of[period + 1] if period + 1 < len(regime_of) else 0

    def weights(self) -> FilterWeights:
        """The log density's derivatives."""
        by_states, calendar, looped, rows, source = (
            self._by_states,
            self._calendar,
            self._looped,
            self._rows,
            self._source,
        )
        by_rule, by_noises = np.zeros_like(by_states), np.zeros_like(self._noises)
        by_rows, by_data = np.zeros_like(rows), np.zeros(calendar.is_observed.shape)
        by_last_mean, by_last_covariance = np.zeros(by_states.shape[1]), np.zeros(self._left.shape[1:])
        if self._inversion:
            by_rule, by_noise, by_data[looped.stop :], by_last_mean, by_last_covariance = self._inversion.weights()
            by_noises[calendar.regime_of[-1]] = by_noise

        # The last row stays zero. It stands for the first one where every period is diffuse.
        by_means, skipped = np.zeros((len(rows) + 1, len(by_states))), calendar.presample - looped.start
        kalman.innovations_backwards(
            by_states, rows, source, self._errors, skipped, by_rows, by_data[looped], by_means, by_last_mean
        )
        by_rule += by_means[1:].T @ self._states
        regime_of = calendar.regime_of[looped]
        by_covariance = kalman.gains_backwards(
            by_states, regime_of, rows, self._left, source, by_rows, by_rule, by_noises, by_last_covariance
        )
        by_belief = Belief(by_means[0], by_covariance, np.zeros_like(by_covariance))
        for period in reversed(range(looped.start)):
            lessons, learnt = self._diffuse_periods[period]
            by_noises[self._regime_after(period)] += by_belief.covariance
            by_belief, by_step = before_period(by_belief, learnt, by_states, self._vector.states)
            by_rule += by_step
            for lesson in reversed(lessons):
                by_data[period, lesson.position] = before_lesson(by_belief, lesson, period >= calendar.presample)
        return FilterWeights(by_rule, by_noises, by_data, by_belief)
