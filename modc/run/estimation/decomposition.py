"""shock_decomposition and initial_condition_decomposition, the groups of shocks, and what is to be drawn of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.results import ByName, name_hint
from modc.estimation.decomposition import effects_of_shocks, effects_of_states
from modc.estimation.results import INITIAL, SHOCKS, Decomposition
from modc.numerics.arrays import Array
from modc.run.arguments import one_number
from modc.run.estimation.data import sample_of
from modc.run.estimation.findings import InitialConditionsDecomposed, ShocksDecomposed, SmootherRan
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import Options, updated_options
from modc.run.estimation.smoother import Smoothing, smoothing_at
from modc.run.notices import error_at, notice
from modc.run.state import RunState
from modc.run.stochastic.multipliers import in_own_names
from modc.run.stochastic.settings import require_room
from modc.run.stochastic.skipping import is_skipped, skip
from modc.run.stochastic.solution import listed_rows

#: The options of a plot that its record takes as they are.
_OF_THE_VIEW = ("nograph", "diff", "flip", "steadystate", "detail_plot", "type")
_NEED_DRAWS = ("posterior_mean", "posterior_median")


def shock_decomposition(
    state: RunState, *names: str, at: At, nograph: bool = False, use_shock_groups: str | bool = False, **given: Any
) -> None:
    if is_skipped(state, "shock_decomposition", "", at):
        return
    options, kept = updated_options(state, given, at), estimation_state(state)
    groups = _groups(state, use_shock_groups, at)
    kept.sample = sample_of(state, options.values, at)
    if _solves_nothing(state):
        return
    if options["parameter_set"] in _NEED_DRAWS and not kept.centers:
        kept.decomposition = None
        skip(state, "shock_decomposition", f"{options['parameter_set']} needs draws from the posterior", at)
        return
    smoothing = _smoothing(state, options)
    rule, from_first_period = smoothing.solution.rule, bool(options.count("init_state", 0))
    require_room(state, "the decomposition", smoothing.smoothed.size * (smoothing.shocks.shape[1] + 1), at)
    effects = effects_of_shocks(rule, smoothing.shocks, from_first_period)
    shocks = [_part_name(shock) for shock in smoothing.solution.local.shock_names]
    record = _record(state, smoothing, effects, shocks, INITIAL, at)
    record.groups = groups
    record.display = _display(state, names, options, {"nograph": nograph})
    kept.decomposition = record
    state.results.decompositions.append(record)
    state.structures.news.append(ShocksDecomposed(smoothing, from_first_period))


def _solves_nothing(state: RunState) -> bool:
    return state.request.dry or state.request.steady_only


def _smoothing(state: RunState, options: Options) -> Smoothing:
    """As in Dynare, this renews the smoother's results and the rule, and leaves the parameters as they are."""
    smoothing = smoothing_at(state, options["parameter_set"] or "", options.at)
    estimation_state(state).smoothing = smoothing
    state.structures.news.append(SmootherRan(smoothing, options.values))
    return smoothing


def _part_name(shock: str) -> str:
    return f"{shock}_" if shock == INITIAL else shock


def _record(
    state: RunState, smoothing: Smoothing, effects: Array, parts: Sequence[str], rest: str, at: At
) -> Decomposition:
    """`effects` is (periods, variables, parts). What they leave of each smoothed variable is the part `rest`."""
    series, totals, smoothed = ByName(), ByName(), smoothing.record
    for name, row in zip(*listed_rows(state, (), at), strict=True):
        totals[name], own = smoothing.smoothed[:, row].copy(), np.ascontiguousarray(effects[:, row].T)
        series[name] = ByName(zip(parts, own, strict=True))
        series[name][rest] = totals[name] - own.sum(axis=0)
    return Decomposition(smoothed.time, smoothed.dates, series, totals, constants=smoothed.constants)


def _display(state: RunState, names: tuple[str, ...], options: Options, view: Mapping[str, Any]) -> dict[str, Any]:
    listed = {"variables": list(in_own_names(state.model, names))} if names else {}
    quiet = {"noprint": True} if options["noprint"] else {}
    return listed | quiet | {"plots": [listed | {name: value for name, value in view.items() if value}]}


def initial_condition_decomposition(state: RunState, *names: str, at: At, **given: Any) -> None:
    """As in Dynare, the initial conditions are the variables' smoothed values in the first period."""
    if is_skipped(state, "initial_condition_decomposition", _lacking(given), at):
        return
    options, kept = updated_options(state, {}, at), estimation_state(state)
    if _solves_nothing(state):
        return
    if options["parameter_set"] in _NEED_DRAWS and not kept.centers:
        skip(state, "initial_condition_decomposition", f"{options['parameter_set']} needs draws from the posterior", at)
        return
    smoothing = kept.smoothing if kept.decomposition else _smoothing(state, options)
    rule, local, first = smoothing.solution.rule, smoothing.solution.local, smoothing.smoothed[0]
    require_room(state, "the decomposition", smoothing.smoothed.size * (len(first) + 2), at)
    effects = effects_of_states(rule, first, len(smoothing.smoothed))
    record = _record(state, smoothing, effects, [local.name(row) for row in rule.states], SHOCKS, at)
    # A variable that is no state is its own initial condition, and is forgotten after the first period.
    own_start = {name: np.zeros(len(effects)) for name in record.series}
    for name, parts in record.series.items():
        own_start[name][0], parts[SHOCKS][0] = parts[SHOCKS][0], 0.0
        parts[INITIAL] = own_start[name]
    record.of_initial_conditions = True
    record.display = _display(state, names, options, _view(state, record, given, at))
    state.results.decompositions.append(record)
    state.structures.news.append(InitialConditionsDecomposed(smoothing))


def plot_shock_decomposition(
    state: RunState, *names: str, at: At, use_shock_groups: str | bool = False, **given: Any
) -> None:
    """Adds a plot to the last shock_decomposition."""
    if is_skipped(state, "plot_shock_decomposition", _lacking(given), at):
        return
    groups, record = _groups(state, use_shock_groups, at), estimation_state(state).decomposition
    if _solves_nothing(state):
        return
    if record is None:
        skip(state, "plot_shock_decomposition", "it needs a shock_decomposition before it", at)
        return
    listed = {"variables": list(in_own_names(state.model, names))} if names else {}
    record.display["plots"].append(listed | _view(state, record, given, at) | {"groups": groups})


def _lacking(given: Mapping[str, Any]) -> str:
    if given.get("realtime"):
        return "modc has no decompositions in real time"
    return "modc does not turn quarters into years, as type = aoa asks" if given.get("type") == "aoa" else ""


def _view(state: RunState, record: Decomposition, given: Mapping[str, Any], at: At) -> dict[str, Any]:
    view = {name: given[name] for name in _OF_THE_VIEW if given.get(name)}
    for end, option in (("first", "plot_init_date"), ("last", "plot_end_date")):
        if option in given:
            view[end] = _period(state, record, option, given[option], at)
    if view.get("first", 1) > view.get("last", len(record.time)):
        raise error_at(state, "plot_init_date is later than plot_end_date", at, "plot_init_date")
    return view


def _period(state: RunState, record: Decomposition, option: str, date: Any, at: At) -> int:
    """From 1. As in Dynare, data without dates count their rows in years, from 1Y."""
    sample = estimation_state(state).sample
    first_row = sample.first_observation if sample else 1
    labels = record.dates or [f"{first_row + row}Y" for row in range(len(record.time))]
    if not isinstance(date, str):
        date = f"{one_number(state, option, date, at)[0]:g}Y"
    if date not in labels:
        message = f"{option} = {date} is not in the sample, which runs from {labels[0]} to {labels[-1]}"
        raise error_at(state, message, at, option)
    return labels.index(date) + 1


def _groups(state: RunState, chosen: str | bool, at: At) -> dict[str, list[str]]:
    if not chosen:
        return {}
    name, known = "default" if chosen is True else str(chosen), estimation_state(state).shock_groups
    if name not in known:
        message = f"there is no block shock_groups(name = {name}) before this; {name_hint(name, known)}"
        raise error_at(state, message, at, "use_shock_groups")
    counts = Counter(shock for shocks in known[name].values() for shock in shocks)
    if repeated := [shock for shock, count in counts.items() if count > 1]:
        notice(state, f"'{repeated[0]}' is in two groups, so they would not add up: each shock is shown alone", at)
        return {}
    return {_part_name(group): list(map(_part_name, shocks)) for group, shocks in known[name].items()}
