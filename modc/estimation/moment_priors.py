"""Priors on what the model implies, and not on its parameters: on variances, responses and correlations."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from modc.estimation.compiled.doubling import stein_solution
from modc.estimation.failures import RestrictionBroken
from modc.estimation.inputs import Restriction
from modc.estimation.state_space import LinearModel, StateSpaceMap
from modc.numerics.arrays import Array
from modc.solvers.perturbation.covariance import shock_factor

# The lags of the Newey-West estimate, as in the source below.
_LAGS = 2


class VariancePrior:
    """The asymptotic density of the sample's variances, given the model's.

    This is the endogenous prior of Christiano, Trabandt and Walentin, "Introducing financial frictions and unemployment
    into a small open economy model".
    """

    def __init__(self, data: Array) -> None:
        """`data` is (periods, observed variables), and complete. Raises LinAlgError if it is too short."""
        periods = len(data)
        squares = (data - data.mean(axis=0)) ** 2
        self._variances = squares.mean(axis=0)
        squares -= self._variances
        covariance = squares.T @ squares / periods
        for lag in range(1, _LAGS + 1):
            lagged = squares[lag:].T @ squares[:-lag] / (periods - lag)
            covariance += (1 - lag / (_LAGS + 1)) * (lagged + lagged.T)
        factor = np.linalg.cholesky(covariance / periods)
        self._precision = np.linalg.inv(covariance / periods)
        self._constant = -np.log(np.diag(factor) * math.sqrt(2 * math.pi)).sum()

    def __call__(self, variances: Array) -> tuple[float, Array]:
        """The log density, and its derivatives by the model's variances."""
        gaps = self._variances - variances
        slopes = self._precision @ gaps
        return self._constant - gaps @ slopes / 2, slopes


def require_restrictions(restrictions: Sequence[Restriction], space: StateSpaceMap, model: LinearModel) -> None:
    """Raises RestrictionBroken unless each holds in one of its periods at least."""
    index, states = space.setting.steady.evaluator.index, space.states
    by_states, impact = np.hsplit(model.rule, [len(states)])

    def later(columns: Array, periods: int) -> Array:
        for _ in range(periods):
            columns = by_states @ columns[states]
        return columns

    if not all(restriction.is_response for restriction in restrictions):
        noise, transition = impact @ model.shocks[0] @ impact.T, np.ascontiguousarray(by_states[states])
        covariance = by_states @ stein_solution(transition, noise[np.ix_(states, states)], transition.T.copy())
        covariance = covariance @ by_states.T + noise

    def value_of(restriction: Restriction, period: int) -> float:
        first = index[restriction.first]
        if restriction.is_response:
            shock = space.setting.shocks.names.index(restriction.second)
            impulse = shock_factor(model.shocks[0])[:, shock]
            if restriction.is_relative:
                impulse = impulse / impulse[shock]
            return later(impact @ impulse, period - 1)[first]
        second = index[restriction.second]
        if first == second and period == 0:
            return covariance[first, first]
        # A positive period pairs the first variable with a later value of the second.
        early, late = (first, second) if period > 0 else (second, first)
        return later(covariance[early], abs(period))[late] / np.sqrt(covariance[early, early] * covariance[late, late])

    for restriction in restrictions:
        values = [value_of(restriction, period) for period in restriction.periods]
        if not any(restriction.lower < value < restriction.upper for value in values):
            raise RestrictionBroken(restriction, restriction.periods[0], values[0])
