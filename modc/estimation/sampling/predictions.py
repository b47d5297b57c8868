"""What the model says at each of some draws: responses, moments, the smoother and forecasts, with their spread."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from modc.core.workers import Workers
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.summary import Spread, spread_of
from modc.estimation.smoother import expected, smooth
from modc.estimation.state_space import LinearModel
from modc.numerics.arrays import Array
from modc.solvers.perturbation.moments import first_order_moments, forecast_variances, variance_by_shock
from modc.solvers.perturbation.simulation import first_order_responses, linear_responses
from modc.solvers.perturbation.solution import Solution

# A worker is given so many draws at a time.
_BATCH = 20
# The shocks to come are represented by about so many normal quantiles, shared out among the draws.
_FORECAST_QUANTILES = 20_000

Arrays = dict[str, Array]


@dataclass(frozen=True, eq=False)
class Wanted:
    #: The n variables that get bands, as rows of the rule.
    rows: Array
    #: The length of the responses, or 0. With `is_relative`, they are in percent of the shock's size.
    response_periods: int = 0
    is_relative: bool = False
    has_moments: bool = False
    lags: int = 0
    horizons: tuple[int, ...] = ()
    has_smoother: bool = False
    has_state_uncertainty: bool = False
    steps_ahead: tuple[int, ...] = ()
    forecast_periods: int = 0


class Predictions(NamedTuple):
    #: With k shocks and p observed series, by name:
    #: "responses" (k, n, periods); "steady_state" and "deviation" (n,); "covariance" and "correlation" (n, n);
    #: "autocorrelation" (n, n, lags), of the first variable with the second's past;
    #: "shares" (n, k) and "conditional_shares" (n, k, horizons), and "measured_" ones with the measurement error last;
    #: "smoothed", "updated" and "filtered_1" (n, periods); "shocks" (k, periods); "errors" (p, periods);
    #: "mean_forecast", "forecast" and "measured_forecast" (n, 1 + periods), where only the last two have new shocks.
    spreads: dict[str, Spread]
    #: For all of the rule's variables, with a row for each period: the fields of the smoother's Paths, "constants",
    #: "slopes", "filtered_1" and so on in levels, and the "squares" of the smoothed levels.
    means: Arrays


def predictions_over(
    posterior: Posterior, workers: Workers, points: Array, wanted: Wanted, coverage: float, tell: Callable[[int], None]
) -> Predictions:
    """`tell` is given the number of points that are done."""
    stacks: Arrays = {}
    means: Arrays = defaultdict(lambda: np.zeros(()))
    firsts = range(0, len(points), _BATCH)
    batches = workers.map(_at_points, [(points[first : first + _BATCH], wanted) for first in firsts])
    for first, (banded, sums) in zip(firsts, batches, strict=True):
        for name, batch in banded.items():
            if name not in stacks:
                stacks[name] = np.empty((len(points), *batch.shape[1:]))
            stacks[name][first : first + _BATCH] = batch
        for name, total in sums.items():
            means[name] = means[name] + total / len(points)
        tell(min(first + _BATCH, len(points)))
    spreads = {}
    for name in ("forecast", "measured_forecast"):
        if name in stacks:
            spreads[name] = _with_new_shocks(stacks["mean_forecast"], stacks.pop(name), coverage)
    return Predictions(spreads | {name: spread_of(stack, coverage) for name, stack in stacks.items()}, dict(means))


def _with_new_shocks(centers: Array, variances: Array, coverage: float) -> Spread:
    """Of a mixture of normal distributions. Evenly spaced quantiles leave far less noise than random shocks would."""
    each = -(-_FORECAST_QUANTILES // len(centers))
    count = each * len(centers)
    quantiles = ndtri((np.arange(count) + 0.5) / count).reshape(each, len(centers), 1)
    quantiles = np.random.default_rng(0).permuted(quantiles, axis=1)
    by_variable = [
        spread_of((centers[:, row] + quantiles * np.sqrt(variances[:, row])).reshape(count, -1), coverage)
        for row in range(centers.shape[1])
    ]
    parts = Spread(*(np.stack(part, axis=-2) for part in zip(*by_variable, strict=True)))
    return parts._replace(mean=centers.mean(axis=0))


@np.errstate(all="ignore")
def _at_points(posterior: Posterior, points: Array, wanted: Wanted) -> tuple[Arrays, Arrays]:
    """What gets bands, stacked, and the sums of what is only averaged."""
    banded, averaged = zip(*(_at_point(posterior, point, wanted) for point in points), strict=True)
    stacked = {name: np.array([each[name] for each in banded]) for name in banded[0]}
    return stacked, {name: np.sum([each[name] for each in averaged], axis=0) for name in averaged[0]}


def _at_point(posterior: Posterior, point: Array, wanted: Wanted) -> tuple[Arrays, Arrays]:
    solution, model = posterior.space.solution_at(point), posterior.space(point)[0]
    error_variances = np.zeros(len(model.rule))
    error_variances[posterior.space.observed] = np.diag(model.errors)
    banded: Arrays = {}
    averaged: Arrays = {}
    if wanted.has_smoother:
        banded, averaged = _smoothed(posterior, solution, model, wanted)
    if wanted.forecast_periods:
        responses = first_order_responses(solution.rule, solution.factor, wanted.rows, wanted.forecast_periods)
        variances = (responses**2).sum(axis=0).cumsum(axis=1)
        banded["forecast"] = np.pad(variances, ((0, 0), (1, 0)))
        if posterior.space.has_measurement_errors:
            banded["measured_forecast"] = np.pad(variances + error_variances[wanted.rows, None], ((0, 0), (1, 0)))
    if wanted.response_periods:
        banded["responses"] = _responses(solution, wanted)
    if wanted.has_moments:
        errors = error_variances[wanted.rows] if posterior.space.has_measurement_errors else None
        banded |= _moments(solution, wanted, errors)
    return banded, averaged


def _by_shock(solution: Solution, by_draw: Array, axis: int) -> Array:
    """A shock without a variance of its own has no draw, and gets zeros."""
    table = np.zeros((len(solution.factor), *np.delete(by_draw.shape, axis)))
    table[solution.drawn] = np.moveaxis(by_draw, axis, 0)
    return np.moveaxis(table, 0, axis)


def _responses(solution: Solution, wanted: Wanted) -> Array:
    impulses = solution.factor
    if wanted.is_relative:
        impulses = 100 * impulses / impulses[solution.drawn, np.arange(len(solution.drawn))]
    return _by_shock(solution, first_order_responses(solution.rule, impulses, wanted.rows, wanted.response_periods), 0)


def _moments(solution: Solution, wanted: Wanted, errors: Array | None) -> Arrays:
    """They are NaN for a variable with a unit root. `errors` are the variances of the errors in measuring each."""
    rows, part = wanted.rows, solution.stationary
    second = first_order_moments(part, rows, wanted.lags)
    is_defined = np.where(part.has_moments(rows), 1.0, np.nan)
    covariance = second.covariance * np.outer(is_defined, is_defined)
    scales = np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal()))
    found = {"steady_state": solution.steady_state[rows], "covariance": covariance, "correlation": covariance / scales}
    found["deviation"] = np.sqrt(covariance.diagonal())
    if wanted.lags:
        found["autocorrelation"] = np.dstack([lagged / scales for lagged in second.lagged])
    variances = {"shares": variance_by_shock(part, rows, second.covariance.diagonal()) * is_defined[:, None]}
    if wanted.horizons:
        responses = linear_responses(solution.rule, solution.factor, rows)
        variances["conditional_shares"] = np.moveaxis(forecast_variances(responses, list(wanted.horizons)), 0, -1)
    for name, by_draw in variances.items():
        parts = _by_shock(solution, by_draw, 1)
        found[name] = parts / parts.sum(axis=1, keepdims=True)
        if errors is not None:
            of_errors = (errors * np.ones_like(parts[:, :1]).T).T
            parts = np.concatenate([parts, of_errors], axis=1)
            found[f"measured_{name}"] = parts / parts.sum(axis=1, keepdims=True)
    return found


def _smoothed(posterior: Posterior, solution: Solution, model: LinearModel, wanted: Wanted) -> tuple[Arrays, Arrays]:
    space, likelihood = posterior.space, posterior.likelihood
    observations, rule = likelihood.observations, solution.rule
    paths = smooth(
        model, observations, space.observed, space.states, likelihood.initialisation, wanted.has_state_uncertainty
    )
    constants, slopes = observations.constants_and_slopes(model, solution.steady_state, space.observed)

    def levels(distances: Array, first: int = 0) -> Array:
        return distances + constants + np.outer(observations.trend_time[0] + first + np.arange(len(distances)), slopes)

    filtered = {
        f"filtered_{steps}": levels(expected(rule, paths.updated, steps), steps) for steps in wanted.steps_ahead
    }
    in_levels = filtered | {"smoothed": levels(paths.smoothed), "updated": levels(paths.updated)}
    if wanted.forecast_periods:
        distances = [paths.smoothed[-1:]]
        for _ in range(wanted.forecast_periods):
            distances.append(expected(rule, distances[-1], 1))
        in_levels["mean_forecast"] = levels(np.vstack(distances), len(paths.smoothed) - 1)
    banded = {name: table[:, wanted.rows].T for name, table in in_levels.items()}
    averaged = {name: table for name, table in vars(paths).items() if table is not None and table.ndim == 2}
    if paths.smoothed_covariances is not None:
        averaged["squares"] = in_levels["smoothed"] ** 2 + np.diagonal(paths.smoothed_covariances, axis1=1, axis2=2)
    noises = {"shocks": paths.shocks.T, "errors": paths.errors.T}
    return banded | noises, averaged | filtered | {"constants": constants, "slopes": slopes}
