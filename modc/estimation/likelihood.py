"""The likelihood of a sample as a differentiable function of the linear model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from modc.estimation.diffuse import Belief
from modc.estimation.kalman import Filtering, FilterWeights, calendar_of
from modc.estimation.start import Initialisation, Start, Vector, start_of
from modc.estimation.state_space import LinearModel
from modc.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class Observations:
    #: (periods, observed variables), in logs under loglinear. NaN is missing.
    values: Array
    #: The number of the first period among the data file's. A trend is its slope times that number.
    first: int
    #: Each period's heteroskedastic regime.
    regime_of: Array
    #: Whether the data's means stand in for the steady state, and trends are centred too.
    prefilter: bool = False
    presample: int = 0

    @cached_property
    def trend_time(self) -> Array:
        time = self.first + np.arange(len(self.values), dtype=float)
        return time - time.mean() if self.prefilter else time

    @cached_property
    def means(self) -> Array:
        return np.nansum(self.values, axis=0) / np.maximum((~np.isnan(self.values)).sum(axis=0), 1)

    def constants(self, model: LinearModel) -> Array:
        return self.means if self.prefilter else model.constants

    def constants_and_slopes(self, model: LinearModel, steady_state: Array, observed: Array) -> tuple[Array, Array]:
        """What all of the rule's variables are measured from, and the slopes of their trends."""
        constants, slopes = steady_state.copy(), np.zeros(len(steady_state))
        constants[observed], slopes[observed] = self.constants(model), model.slopes
        return constants, slopes

    def distances(self, model: LinearModel) -> Array:
        """From the steady state and the trend."""
        distances = self.values - self.constants(model)
        if model.slopes.any():
            distances -= np.outer(self.trend_time, model.slopes)
        return np.ascontiguousarray(distances)


class FilterModel(NamedTuple):
    """The linear model, for some vector of its variables."""

    by_states: Array
    impact: Array
    #: The covariance of the vector's noise in each regime, with the measurement errors.
    noises: Array
    start: Start
    belief: Belief


def filter_model(model: LinearModel, vector: Vector, initialisation: Initialisation) -> FilterModel:
    """Raises NoLikelihood."""
    rows, count, observed = model.rule.take(vector.variables, axis=0), len(vector.states), vector.observed
    by_states, impact = np.ascontiguousarray(rows[:, :count]), rows[:, count:]
    noises = impact @ model.shocks @ impact.T
    start = start_of(initialisation, vector, by_states, noises[0], model.errors)
    covariance = start.covariance
    if model.errors.any():
        errors = np.zeros_like(covariance)
        errors[:observed, :observed] = model.errors
        noises, covariance = noises + errors, covariance + errors
    belief = Belief(by_states @ model.start, covariance, start.diffuse, start.unit_roots, start.negligible)
    return FilterModel(by_states, impact, noises, start, belief)


class Density(NamedTuple):
    log_likelihood: float
    #: How many observations the earlier ones left some variance.
    informative: int
    #: The observed variables' variances in the first period.
    variances: Array
    #: The derivatives by the model of the log likelihood plus these weights times the variances.
    pullback: Callable[[Array | float], LinearModel]


class Likelihood:
    """It never changes. Only the observed variables and the states are filtered."""

    def __init__(
        self, observations: Observations, observed: Array, states: Array, initialisation: Initialisation
    ) -> None:
        self.observations, self.initialisation = observations, initialisation
        self._vector = Vector(np.append(observed, states), len(observed), len(observed) + np.arange(len(states)))
        self._calendar = calendar_of(observations.values, observations.regime_of, observations.presample)

    def __call__(self, model: LinearModel, with_derivatives: bool) -> Density:
        """Raises NoLikelihood."""
        seen, observed = filter_model(model, self._vector, self.initialisation), np.arange(self._vector.observed)
        data = self.observations.distances(model)
        last_shocks = model.shocks[self._calendar.regime_of[-1]]
        sources = np.count_nonzero(last_shocks.diagonal()) + np.count_nonzero(model.errors.diagonal())
        run = Filtering(
            *(self._vector, self._calendar, seen.by_states, seen.noises, data, seen.belief),
            keep=with_derivatives,
            is_square=bool(sources == len(observed)),
        )

        def pullback(by_variances: Array | float) -> LinearModel:
            weights = run.weights()
            weights.start.covariance[observed, observed] += by_variances
            return self._by_model(model, seen, weights)

        return Density(run.log_density, run.informative, seen.belief.covariance.diagonal()[: len(observed)], pullback)

    def has_unit_root(self, model: LinearModel) -> Array:
        """For each observed variable."""
        return filter_model(model, self._vector, Initialisation.DIFFUSE).belief.is_diffuse[: self._vector.observed]

    def _by_model(self, model: LinearModel, seen: FilterModel, weights: FilterWeights) -> LinearModel:
        observed, first = slice(self._vector.observed), weights.start
        by_start = seen.start.pullback(first.covariance, first.diffuse)
        by_errors = (weights.noises.sum(axis=0) + first.covariance)[observed, observed] + by_start.errors
        by_noises = weights.noises
        by_noises[0] += by_start.noise
        by_states = weights.by_states + by_start.by_states + np.outer(first.mean, model.start)
        by_impact = 2 * (by_noises @ seen.impact @ model.shocks).sum(axis=0)
        by_rule = np.zeros(model.rule.shape)
        np.add.at(by_rule, self._vector.variables, np.hstack([by_states, by_impact]))
        by_constants = -weights.data.sum(axis=0)
        return LinearModel(
            rule=by_rule,
            shocks=seen.impact.T @ by_noises @ seen.impact,
            errors=by_errors,
            constants=np.zeros_like(by_constants) if self.observations.prefilter else by_constants,
            slopes=-self.observations.trend_time @ weights.data,
            start=first.mean @ seen.by_states,
        )
