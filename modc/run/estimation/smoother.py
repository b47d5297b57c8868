"""calib_smoother, and the run of the smoother that follows an estimation, with its forecast."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.core.results import ByName
from modc.estimation.inputs import Sample
from modc.estimation.likelihood import Likelihood, Observations
from modc.estimation.results import Smoothed
from modc.estimation.smoother import Paths, expected, smooth
from modc.estimation.state_space import StateSpaceMap
from modc.numerics.arrays import Array
from modc.run.estimation.data import sample_of
from modc.run.estimation.findings import SmootherRan
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import Options, standing_options, updated_options
from modc.run.estimation.parameter_sets import chosen_point
from modc.run.estimation.posterior import observations_of
from modc.run.estimation.remarks import remark_on_means
from modc.run.estimation.setting import keep_rule, set_quantities, setting_of, trial_state
from modc.run.notices import failures_at, notice
from modc.run.state import RunState
from modc.run.stochastic.findings import ForecastFound
from modc.run.stochastic.forecast import with_bands
from modc.run.stochastic.multipliers import in_own_names
from modc.run.stochastic.settings import DEFAULT_COVERAGE, require_room
from modc.run.stochastic.shocks import error_variances
from modc.run.stochastic.skipping import is_skipped
from modc.run.stochastic.solution import listed_rows
from modc.solvers.perturbation.results import Forecast
from modc.solvers.perturbation.solution import Solution

#: Each of these options asks for a run of the smoother.
NEED_SMOOTHER = ("smoother", "forecast", "filtered_vars", "filter_step_ahead", "smoothed_state_uncertainty")
# The smoothed series misses the data if it is off by this share of their size.
_MISFIT = 1e-6


@dataclass(frozen=True, eq=False)
class Smoothing(Paths):
    """The arrays have a column for each of the rule's variables."""

    solution: Solution
    sample: Sample
    record: Smoothed
    #: What each variable's distance is measured from in the first period, and how much that grows in each.
    origins: Array
    slopes: Array

    def levels(self, distances: Array, first: int = 0) -> Array:
        """Adds the steady state and the trend to rows that start with the sample's row `first`."""
        return distances + self.origins + np.outer(first + np.arange(len(distances)), self.slopes)

    def expected(self, distances: Array, steps: int) -> Array:
        return expected(self.solution.rule, distances, steps)


def calib_smoother(state: RunState, *names: str, at: At, lacking: str = "", **given: Any) -> None:
    if is_skipped(state, "calib_smoother", lacking, at):
        return
    parameter_set = given.get("parameter_set", "calibration")
    standing = updated_options(state, given | {"smoother": True, "parameter_set": parameter_set}, at)
    options = standing.with_values({"forecast": 0})
    sample = estimation_state(state).sample = sample_of(state, options.values, at)
    if not (state.request.dry or state.request.steady_only):
        # As in Dynare, the commands that follow run at these parameters.
        set_quantities(state, *chosen_point(state, options, parameter_set, sample.names), at)
        report_smoothing(state, smoothing_at(state, "calibration", at), names, options)


def smoothing_at(state: RunState, parameter_set: str, at: At, sample: Sample | None = None) -> Smoothing:
    """On the last sample, unless one is given. As in Dynare, the run's parameters stay as they are."""
    options = standing_options(state, at)
    sample = sample or estimation_state(state).sample or sample_of(state, options.values, at)
    quantities, point = chosen_point(state, options, parameter_set, sample.names)
    observations, regimes = observations_of(state, options, sample)
    own = trial_state(state) if quantities else state
    set_quantities(own, quantities, point, at)
    with failures_at(state, at):
        space = StateSpaceMap(setting_of(own, options, sample.names, regimes), quantities, point)
        likelihood = Likelihood(observations, space.observed, space.states, options.initialisation)
        remark_on_means(state, list(sample.names), likelihood, space(point)[0], at)
    return smoothing_of(state, options, sample, space, likelihood, point, keep_rule(state, space, point, at))


def settled_smoothing(state: RunState, parameter_set: str, at: At) -> Smoothing:
    """The smoother's run at a set of parameters, which the commands that follow keep."""
    options, kept = standing_options(state, at), estimation_state(state)
    set_quantities(state, *chosen_point(state, options, parameter_set, kept.observed), at)
    return smoothing_at(state, "calibration", at)


def smoothing_of(
    state: RunState,
    options: Options,
    sample: Sample,
    space: StateSpaceMap,
    likelihood: Likelihood,
    point: Array,
    solution: Solution,
) -> Smoothing:
    observations = likelihood.observations
    with_covariances = bool(options["smoothed_state_uncertainty"] or options["filter_covariance"])
    with failures_at(state, options.at):
        model = space(point)[0]
        if with_covariances:
            require_room(state, "the smoother's covariances", len(sample.values) * len(model.rule) ** 2, options.at)
        paths = smooth(model, observations, space.observed, space.states, likelihood.initialisation, with_covariances)
    constants, slopes = observations.constants_and_slopes(model, solution.steady_state, space.observed)
    return recorded(state, options, sample, space, observations, solution, paths, constants, slopes)


def recorded(
    state: RunState,
    options: Options,
    sample: Sample,
    space: StateSpaceMap,
    observations: Observations,
    solution: Solution,
    paths: Paths,
    constants: Array,
    slopes: Array,
) -> Smoothing:
    """The paths, with their record by the economist's names."""
    origins = constants + slopes * observations.trend_time[0]
    record = Smoothed(np.arange(1, len(sample.values) + 1), sample.dates, {}, {})
    smoothing = Smoothing(
        **vars(paths), solution=solution, sample=sample, record=record, origins=origins, slopes=slopes
    )
    names, rows = listed_rows(state, (), options.at)

    def by_variable(table: Array) -> ByName:
        return by_name(names, table[:, rows])

    record.variables = by_variable(smoothing.levels(paths.smoothed))
    record.shocks = by_name(solution.local.shock_names, paths.shocks)
    errors = by_name(sample.names, paths.errors)
    record.measurement_errors = ByName({name: values for name, values in errors.items() if values.any()})
    record.data = by_name(sample.names, observations.values)
    record.constants = ByName(zip(names, constants[rows].tolist(), strict=True))
    record.trends = by_name(sample.names, np.outer(observations.trend_time, slopes[space.observed]))
    record.updated = by_variable(smoothing.levels(paths.updated))
    for steps in steps_ahead(options):
        record.filtered[str(steps)] = by_variable(smoothing.levels(smoothing.expected(paths.updated, steps), steps))
    if options["smoothed_state_uncertainty"] and paths.smoothed_covariances is not None:
        record.uncertainty = by_variable(
            np.sqrt(np.maximum(np.diagonal(paths.smoothed_covariances, axis1=1, axis2=2), 0))
        )
    _remark_on_misfit(state, record, errors, options.at)
    return smoothing


def by_name(names: Any, table: Array) -> ByName:
    return ByName(zip(names, np.ascontiguousarray(table.T), strict=True))


def steps_ahead(options: Options) -> list[int]:
    if not (options["filtered_vars"] or options["filter_step_ahead"]):
        return []
    return sorted({1, *map(int, options["filter_step_ahead"] or ())})


def _remark_on_misfit(state: RunState, record: Smoothed, errors: dict[str, Array], at: At) -> None:
    missed = []
    for name, data in record.data.items():
        gaps = np.abs(data - record.variables[name] - errors[name])
        if (gaps > _MISFIT * np.fmax.reduce(np.abs(data))).any():
            missed.append(name)
    if missed:
        reason = "its shocks cannot move them apart from the other series. Add a shock or a measurement error"
        notice(state, f"the model cannot match the data of {listing(missed)}: {reason}", at)


def report_smoothing(state: RunState, smoothing: Smoothing, names: tuple[str, ...], options: Options) -> None:
    names = in_own_names(state.model, names)
    if options["consider_only_observed"]:
        names = tuple(smoothing.sample.names)
    smoothing.record.display = options.display(names)
    estimation_state(state).smoothing = smoothing
    state.results.smoothed.append(smoothing.record)
    state.structures.news.append(SmootherRan(smoothing, options.values, names))
    if periods := options.count("forecast", 0):
        forecast = _forecast(state, smoothing, names, periods, options)
        add_forecast(state, smoothing, forecast)
        state.structures.news.append(ForecastFound(forecast, bool(names), {}, error_variances(state)))


def add_forecast(state: RunState, smoothing: Smoothing, forecast: Forecast) -> None:
    """It goes on from the end of the smoothed sample."""
    smoothing.record.display["forecast"] = len(state.results.forecasts)
    state.results.forecasts.append(forecast)


def _forecast(
    state: RunState, smoothing: Smoothing, names: tuple[str, ...], periods: int, options: Options
) -> Forecast:
    """From the sample's last period, which is time 0. As in Dynare, the bands are those of the shocks to come."""
    solution, coverage = smoothing.solution, options.probability("conf_sig", DEFAULT_COVERAGE)
    listed, rows = listed_rows(state, names, options.at)
    require_room(state, "the forecast", periods * solution.rule.linear.size, options.at)
    distances = [smoothing.smoothed[-1:]]
    for _ in range(periods):
        distances.append(smoothing.expected(distances[-1], 1))
    mean = smoothing.levels(np.vstack(distances), len(smoothing.smoothed) - 1)[:, rows]
    return with_bands(listed, rows, np.ascontiguousarray(mean.T), solution.rule, solution.factor, coverage)
