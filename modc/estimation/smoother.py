"""The smoother: what the whole sample says of each period's variables and shocks.

The filter runs forwards over all the variables. Backwards, r gathers the later innovations, weighted by what they say
of this period's vector, and N is its variance. A shock's expectation is then its covariance with the vector times r,
and the variables follow from the rule. With unit roots, r and N have further terms in the reciprocal of the infinite
variance. See Durbin and Koopman, "Time series analysis by state space methods", sections 4.6, 5.3 and 6.4.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from modc.estimation.diffuse import Belief, Lesson
from modc.estimation.likelihood import Observations, filter_model
from modc.estimation.start import Initialisation, Vector
from modc.estimation.state_space import LinearModel
from modc.numerics.arrays import Array
from modc.solvers.perturbation.rule import Rule


@dataclass(frozen=True, eq=False)
class Paths:
    """Each array has a row for each period. Variables are distances from their steady state and trend."""

    #: Given the whole sample: (periods, variables), (periods, shocks) and (periods, observed variables).
    smoothed: Array
    shocks: Array
    errors: Array
    #: Given the data up to the period, and up to the one before. `predicted` has one more row, after the sample.
    updated: Array
    predicted: Array
    #: If they were asked for: the covariances of the errors of `predicted` and of `smoothed`.
    predicted_covariances: Array | None
    smoothed_covariances: Array | None


def smooth(
    model: LinearModel,
    observations: Observations,
    observed: Array,
    states: Array,
    initialisation: Initialisation,
    with_covariances: bool = False,
) -> Paths:
    """`observed` and `states` are rows of the rule. Raises NoLikelihood."""
    count, data = len(observed), observations.distances(model)
    vector = Vector(np.append(observed, np.arange(len(model.rule))), count, count + states)
    seen, regime_of = filter_model(model, vector, initialisation), np.append(observations.regime_of, 0)
    own = slice(count, None)

    belief, first_variances = seen.belief, np.diag(seen.belief.covariance)
    beliefs, lessons, updated, predicted = [belief], [], [], [belief.mean[own]]
    for period, values in enumerate(data):
        learnt, told = belief.after(values, first_variances)
        belief = learnt.next_period(seen.by_states, vector.states, seen.noises[regime_of[period + 1]])
        lessons.append(told)
        updated.append(learnt.mean[own])
        predicted.append(belief.mean[own])
        if with_covariances:
            beliefs.append(belief)

    later = _Later(len(vector.variables), with_covariances, seen.belief.diffuse is not None)
    gathered, covariances = np.zeros((len(data), len(vector.variables))), []
    for period in reversed(range(len(data))):
        later.before_period(seen.by_states, vector.states)
        for lesson in reversed(lessons[period]):
            later.before_lesson(lesson)
        gathered[period] = later.r0
        if with_covariances:
            covariances.append(later.covariance(beliefs[period])[own, own])

    shocks = np.einsum("tij,tj->ti", model.shocks[observations.regime_of], gathered @ seen.impact)
    smoothed = [later.mean(seen.belief)[own]]
    for values in shocks[1:]:
        smoothed.append(model.rule @ np.append(smoothed[-1][states], values))
    return Paths(
        *(np.array(smoothed), shocks, gathered[:, :count] @ model.errors, np.array(updated), np.array(predicted)),
        predicted_covariances=np.array([each.covariance[own, own] for each in beliefs]) if with_covariances else None,
        smoothed_covariances=np.array(covariances[::-1]) if with_covariances else None,
    )


def expected(rule: Rule, distances: Array, steps: int) -> Array:
    """What rows of distances lead one to expect so many periods later."""
    for _ in range(steps):
        distances = distances[:, rule.states] @ rule.by_states.T
    return distances


class _Later:
    """r = r0 + r1 / k and N = N0 + N1 / k + N2 / k^2, as far back as the sample has been read."""

    def __init__(self, size: int, with_variances: bool, is_diffuse: bool) -> None:
        self.r0, self._r1 = np.zeros(size), np.zeros(size)
        terms = (3 if is_diffuse else 1) if with_variances else 0
        self._variances = np.zeros((terms, size, size))

    def before_period(self, by_states: Array, states: Array) -> None:
        for term in (self.r0, self._r1):
            carried = term @ by_states
            term[:] = 0.0
            term[states] = carried
        for term in self._variances:
            carried = by_states.T @ term @ by_states
            term[:] = 0.0
            term[np.ix_(states, states)] = carried

    def before_lesson(self, lesson: Lesson) -> None:
        position, gain, variance = lesson.position, lesson.gain, lesson.variance
        if lesson.diffuse_column is None:
            self.r0[position] += lesson.error / variance - gain @ self.r0
            self._r1[position] -= gain @ self._r1
            for term in self._variances:
                _without_gain(term, position, gain)
            self._variances[:1, position, position] += 1 / variance
            return
        next_gain = (lesson.column - lesson.column[position] * gain) / variance
        self._r1[position] += lesson.error / variance - gain @ self._r1 - next_gain @ self.r0
        self.r0[position] -= gain @ self.r0
        if len(self._variances):
            self._variances_before_diffuse(lesson, next_gain)

    def _variances_before_diffuse(self, lesson: Lesson, next_gain: Array) -> None:
        n0, n1, n2 = self._variances
        unit = np.eye(len(n0))[lesson.position]
        l0, l1 = np.eye(len(n0)) - np.outer(lesson.gain, unit), -np.outer(next_gain, unit)
        own = np.outer(unit, unit) / lesson.variance
        cross_0, cross_1 = l1.T @ n0 @ l0, l1.T @ n1 @ l0
        ordinary_share = lesson.column[lesson.position] / lesson.variance
        self._variances = np.array(
            [
                l0.T @ n0 @ l0,
                l0.T @ n1 @ l0 + cross_0 + cross_0.T + own,
                l0.T @ n2 @ l0 + cross_1 + cross_1.T + l1.T @ n0 @ l1 - own * ordinary_share,
            ]
        )

    def mean(self, belief: Belief) -> Array:
        mean = belief.mean + belief.covariance @ self.r0
        return mean if belief.diffuse is None else mean + belief.diffuse @ self._r1

    def covariance(self, belief: Belief) -> Array:
        finite, diffuse = belief.covariance, belief.diffuse
        covariance = finite - finite @ self._variances[0] @ finite
        if diffuse is None:
            return covariance
        crossed = diffuse @ self._variances[1] @ finite
        return covariance - crossed - crossed.T - diffuse @ self._variances[2] @ diffuse


def _without_gain(matrix: Array, position: int, gain: Array) -> None:
    """Makes it L' matrix L, where L is the identity less the gain in one column."""
    matrix[:, position] -= matrix @ gain
    matrix[position] -= gain @ matrix
