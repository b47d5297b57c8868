"""conditional_forecast: the forecast in which some shocks hold some variables on given paths."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import counted, listing
from modc.core.evaluator import evaluator_of
from modc.core.results import ByName
from modc.numerics.arrays import Array
from modc.run.notices import error_at, notice
from modc.run.paths.schedule import check_shocks
from modc.run.policy.findings import ConditionalForecastFound
from modc.run.policy.first_order import current_rule, smoothed_origin, solves_nothing, sound_blocks
from modc.run.policy.kept import policy_state
from modc.run.state import RunState
from modc.run.stochastic.forecast import given_number
from modc.run.stochastic.settings import require_room, whole_number
from modc.run.stochastic.shocks import shock_names
from modc.run.stochastic.skipping import is_skipped
from modc.run.stochastic.solution import listed_rows, starting_values
from modc.solvers.perturbation import conditional
from modc.solvers.perturbation.results import ConditionalForecast
from modc.solvers.perturbation.solution import Solution

#: Dynare's defaults.
_PERIODS, _COVERAGE = 40, 0.8
# A shock of so many standard deviations is more than the model can be trusted with.
_LARGE_SHOCK = 3.0


class _Origin(NamedTuple):
    """Where a forecast starts. The arrays are for the rule's variables."""

    solution: Solution
    distances: Array
    #: What the distances are measured from in period 0, and how much that grows in each period.
    base: Array
    slopes: Array
    #: The smoother's record and the period of it that is period 0, if the forecast goes on from one.
    smoothed: Any = None
    period: int = 0


def conditional_forecast(
    state: RunState, *, at: At, parameter_set: str = "", controlled_varexo: tuple[str, ...] = (), **options: Any
) -> None:
    if is_skipped(state, "conditional_forecast", "", at):
        return
    sound_blocks(state, "conditional_forecast", at)
    periods = whole_number(state, "periods", given_number(state, options, "periods", _PERIODS, at), at, least=1)
    coverage = given_number(state, options, "conf_sig", _COVERAGE, at)
    if not 0 < coverage < 1:
        raise error_at(state, f"conf_sig is a probability between 0 and 1, and here it is {coverage:g}", at, "conf_sig")
    held, targets = _targets(state, controlled_varexo, periods, at)
    if solves_nothing(state):
        return
    origin = _origin(state, parameter_set, at)
    solution, index = origin.solution, evaluator_of(state.model).index
    require_room(state, "the forecast", periods * len(origin.base), at)
    base = origin.base + np.outer(np.arange(periods + 1), origin.slopes)
    rows = np.array([index[name] for name in held])
    places = np.array([solution.local.shock_names.index(name) for name in controlled_varexo])
    covariance = solution.factor @ solution.factor.T

    def forecast(wanted: Array) -> tuple[conditional.Normal, conditional.Normal]:
        variables, shocks = conditional.conditional_forecast(
            solution.rule, covariance, origin.distances, rows, places, wanted
        )
        return variables._replace(mean=variables.mean + base), shocks

    try:
        variables, shocks = forecast(targets - base[1:, rows])
    except conditional.Uncontrollable as fault:
        names, tools = ([group[place] for place in fault.places] for group in (held, controlled_varexo))
        reach = f"{listing(tools)} cannot move {listing(names)}" + (" apart from each other" if names[1:] else "")
        advice = "choose controlled shocks that act on those variables within the period"
        raise error_at(state, f"in period {fault.period}, {reach}: {advice}", at, "controlled_varexo") from None
    unconditional = forecast(np.full_like(targets, np.nan))[0]
    shocks = conditional.Normal(shocks.mean[:, places], shocks.deviation[:, places])

    record = _record(state, variables, unconditional, coverage, at)
    record.shocks = ByName(zip(controlled_varexo, shocks.mean.T.copy(), strict=True))
    record.shock_deviations = ByName(
        zip(controlled_varexo, np.sqrt(covariance.diagonal()[places]).tolist(), strict=True)
    )
    record.conditions = ByName((name, np.append(np.nan, path)) for name, path in zip(held, targets.T, strict=True))
    record.history = _history(origin)
    state.results.forecasts.append(record)
    _remark_on_shocks(state, record, at)
    used = slice(1, np.flatnonzero(~np.isnan(targets).all(axis=1))[-1] + 2)
    shocks = conditional.Normal(shocks.mean[used], shocks.deviation[used])
    found = ConditionalForecastFound(solution, variables, unconditional, shocks, held, controlled_varexo, coverage)
    state.structures.news.append(found)


def _targets(state: RunState, controlled: tuple[str, ...], periods: int, at: At) -> tuple[list[str], Array]:
    """The held variables as they are declared, and a column of values for each, with NaN where it is free."""
    conditions = policy_state(state).conditions
    if not conditions:
        raise error_at(state, "conditional_forecast needs a conditional_forecast_paths block before it", at)
    held = [name for name in state.model.endogenous if any(condition.name == name for condition in conditions)]
    if len(controlled) != len(held):
        counts = f"{counted(len(held), 'variable')} with a path, and {counted(len(controlled), 'shock')} in controlled_varexo"
        raise error_at(state, f"there are {counts}: name one shock for each variable", at, "controlled_varexo")
    if fixed := [name for name in controlled if name not in shock_names(state)]:
        raise error_at(state, f"'{fixed[0]}' is declared with varexo_det, so it is no shock to control", at, fixed[0])
    targets = np.full((periods, len(held)), np.nan)
    for condition in conditions:
        if not 1 <= condition.first <= (condition.last or 0) <= periods:
            raise error_at(
                state, f"the path of '{condition.name}' has to lie in the forecast's periods, 1 to {periods}", at
            )
        check_shocks([condition], periods, with_news=False)
        targets[int(condition.first) - 1 : int(condition.last or 0), held.index(condition.name)] = condition.amounts
    return held, targets


def _origin(state: RunState, parameter_set: str, at: At) -> _Origin:
    """As in Dynare, an estimated set of parameters starts from the end of the sample, and stays set afterwards."""
    estimated = state.estimation and state.estimation.estimated
    if parameter_set != "calibration" and (parameter_set or estimated):
        from modc.run.estimation.smoother import settled_smoothing

        smoothing = settled_smoothing(state, parameter_set, at)
        last = len(smoothing.smoothed)
        base = smoothing.origins + (last - 1) * smoothing.slopes
        return _Origin(smoothing.solution, smoothing.smoothed[-1], base, smoothing.slopes, smoothing.record, last)
    solution = current_rule(state, at)[1]
    base = solution.steady_state
    origin = _Origin(solution, starting_values(state, solution, at), base, np.zeros_like(base))
    if source := smoothed_origin(state):
        return origin._replace(smoothed=source.smoothed, period=source.period)
    return origin


def _record(
    state: RunState, variables: conditional.Normal, unconditional: conditional.Normal, coverage: float, at: At
) -> ConditionalForecast:
    (names, rows), quantile = listed_rows(state, (), at), NormalDist().inv_cdf((1 + coverage) / 2)

    def bands(forecast: conditional.Normal) -> dict[str, Any]:
        width = quantile * forecast.deviation
        parts = {"mean": forecast.mean, "lower": forecast.mean - width, "upper": forecast.mean + width}
        return {part: ByName(zip(names, table[:, rows].T.copy(), strict=True)) for part, table in parts.items()}

    return ConditionalForecast(
        np.arange(len(variables.mean)), coverage, **bands(variables), unconditional=bands(unconditional)
    )


def _history(origin: _Origin) -> dict[str, Any] | None:
    smoothed, last = origin.smoothed, origin.period
    if smoothed is None:
        return None
    parts = {"variables": smoothed.variables, "data": smoothed.data}
    series = {part: ByName((name, values[:last]) for name, values in table.items()) for part, table in parts.items()}
    return {"time": np.arange(1 - last, 1), "dates": smoothed.dates and smoothed.dates[:last], **series}


def _remark_on_shocks(state: RunState, record: ConditionalForecast, at: At) -> None:
    for name, values in record.shocks.items():
        period, deviation = int(np.abs(values).argmax()), record.shock_deviations[name]
        if deviation and abs(values[period]) > _LARGE_SHOCK * deviation:
            size = f"{abs(values[period]) / deviation:.1f} standard deviations in period {period}"
            doubt = "people who saw such shocks would no longer take them for chance, as the forecast assumes"
            notice(state, f"the conditions need a shock to '{name}' of {size}: {doubt}", at)


def plot_conditional_forecast(state: RunState, *names: str, at: At, **options: Any) -> None:
    forecasts = [each for each in state.results.forecasts if isinstance(each, ConditionalForecast)]
    if not forecasts:
        if not solves_nothing(state):
            notice(state, "plot_conditional_forecast has nothing to draw without a conditional_forecast before it", at)
        return
    periods = given_number(state, options, "periods", forecasts[-1].time[-1], at)
    view = {"variables": list(names), "periods": whole_number(state, "periods", periods, at, least=1)}
    forecasts[-1].display.setdefault("plots", []).append(view)
