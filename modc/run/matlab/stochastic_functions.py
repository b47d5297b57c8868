"""Dynare's stochastic functions, as MATLAB code calls them. Each takes the run's state, and then the Call."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from modc.core.dates import Date
from modc.matlab.faults import CannotRun, MatlabError, Unknown
from modc.matlab.library import Call
from modc.matlab.limits import checked_shape
from modc.matlab.values import Value, flat, integer, is_empty, is_true, known, number, reals, simplest, text, texts
from modc.run.matlab.fields.kinds import doubt
from modc.run.matlab.fields.rule import rule_in
from modc.run.matlab.separate_run import copies, separate_run, solving, with_fields
from modc.run.matlab.variables import declared_count, names_of, variables_of
from modc.run.notices import notice
from modc.run.state import RunState, Stopped
from modc.run.stochastic.shocks import stochastic_state
from modc.run.stochastic.stoch_simul import report_solution, solve_rule
from modc.run.stochastic.welfare import evaluate_planner_objective
from modc.solvers.perturbation.simulation import simulate

#: Of each solve, this many seconds count against MATLAB's limit of time, which so bounds their number.
_CHARGED = 0.1


def _structures(model: Value, options: Value, outcome: Value) -> dict[str, Value]:
    return {"M_": model, "options_": options, "oo_": outcome}


def _stoch_simul(state: RunState, call: Call, *values: Value) -> Any:
    """[info, oo_, options_, M_] = stoch_simul(M_, options_, oo_, var_list_), or with the list alone as until 4.5."""
    if len(values) not in (1, 4):
        raise MatlabError("write stoch_simul(M_, options_, oo_, var_list_)")
    names = () if is_empty(values[-1]) else tuple(dict.fromkeys(name.rstrip() for name in texts(values[-1])))
    if strangers := [name for name in names if name not in (*state.model.endogenous, *names_of(state, "endo"))]:
        raise MatlabError(f"'{strangers[0]}' is no endogenous variable", strangers[0])
    if len(values) == 1:
        return _report(state, call, names)
    with separate_run(state, call, _structures(*values[:3])) as own:
        return _report(own, call, names)


def _report(state: RunState, call: Call, names: tuple[str, ...]) -> Any:
    if cause := doubt(state):
        raise Unknown(cause)
    with solving(call, _CHARGED) as at:
        state.structures.run("stoch_simul", report_solution, state, names, {}, call.nargout > 0, at)
    return _info(state, call), *copies(call, *("oo_", "options_", "M_")[: max(call.nargout - 1, 0)])


def _info(state: RunState, call: Call) -> Value:
    if state.request.dry:
        raise Stopped
    if (info := stochastic_state(state).latest.info) is None:
        raise CannotRun(f"modc skips this {call.name}", call.name)
    return info


def _resol(state: RunState, call: Call, only_roots: Value, model: Value, options: Value, *rest: Value) -> Any:
    """[dr, info, M_, oo_] = resol(0, M_, options_, oo_). Dynare 6 passes parts of oo_, and gets the parameters third."""
    if is_true(only_roots) or len(rest) not in (1, 4):
        raise CannotRun("modc runs resol only as resol(0, M_, options_, oo_)", call.name)
    is_in_parts, outcome = len(rest) == 4, rest[0]
    if is_in_parts:
        outcome = with_fields(call, "oo_", steady_state=rest[1], exo_steady_state=rest[2], exo_det_steady_state=rest[3])
    with separate_run(state, call, _structures(model, options, outcome)) as own:
        with solving(call, _CHARGED) as at:
            own.structures.run("stoch_simul", solve_rule, own, {}, at, True)
        info, rule = _info(own, call), call.run.globals["oo_"].field("dr").copy()
        if own.options.get("loglinear") and not info:
            # Only stoch_simul takes the logs of the steady state.
            rule["ys"] = _in_levels(own, rule["ys"])
        if is_in_parts:
            return rule, info, call.run.globals["M_"].field("params")
        others = ("M_", "options_", "oo_") if call.nargout == 5 else ("M_", "oo_")
        structures = copies(call, *others[: max(call.nargout - 2, 0)])
        if len(structures) == len(others):
            structures[-1]["dr"] = rule
        return rule, info, *structures


def _in_levels(state: RunState, steady: Value) -> Value:
    return simplest(np.where(variables_of(state).in_logs[:, None], np.exp(reals(steady)), reals(steady)))


def _evaluate_planner_objective(state: RunState, call: Call, model: Value, options: Value, outcome: Value) -> Value:
    count = len(state.results.planner_welfare)
    with separate_run(state, call, _structures(model, options, outcome)) as own:
        with solving(call, _CHARGED) as at:
            own.structures.run(call.name, evaluate_planner_objective, own, at)
        if len(state.results.planner_welfare) == count and not state.request.dry:
            raise CannotRun("evaluate_planner_objective has no value to give", call.name)
        return call.run.globals["oo_"].field("planner_objective_value")


def _extended_path(
    state: RunState,
    call: Call,
    start: Value,
    periods: Value,
    shocks: Value,
    options: Value,
    model: Value,
    outcome: Value,
) -> Any:
    """[series, oo_] = extended_path(start, periods, shocks, options_, M_, oo_). `start` and `shocks` may be empty."""
    from modc.matlab.dseries import Dseries
    from modc.run.stochastic.extended_path import follow_extended_path, unsupported_order

    values = None if is_empty(shocks) else reals(shocks).T
    if values is not None and (len(values) != len(names_of(state, "exo")) or values.shape[1] < number(periods)):
        raise MatlabError("extended_path needs a row of shocks for each period, and a column for each of varexo")
    with separate_run(state, call, _structures(model, options, outcome)) as own:
        if reason := unsupported_order(own.options.get("extended_path_order", 0)):
            raise CannotRun(f"extended_path is not run: {reason}", call.name)
        if not is_empty(start):
            call.run.globals["M_"].assign([(".", "endo_histval")], start)
        with solving(call, _CHARGED) as at:
            own.structures.run(call.name, follow_extended_path, own, number(periods), values, at)
        if state.request.dry:
            raise Stopped
        simulated = reals(call.run.globals["oo_"].field("endo_simul"))
        return Dseries(names_of(state, "endo"), simulated.T, Date("Y", 1)), *copies(call, "oo_")


def _simult(state: RunState, call: Call, *values: Value) -> Value:
    """simult_(M_, options_, y0, dr, shocks, order), or without its first two as until Dynare 4.5."""
    if len(values) not in (4, 6) or not isinstance(known(values[-3]), dict):
        raise MatlabError("write simult_(M_, options_, y0, oo_.dr, shocks, order)")
    if cause := doubt(state):
        raise Unknown(cause)
    options = values[1] if len(values) == 6 else copies(call, "options_")[0]
    start, fields, shocks, order = reals(values[-4]), values[-3], reals(values[-2]), integer(values[-1])
    # A model that is linear has no higher terms, whatever the order.
    last = state.results.stochastic[-1:]
    if "ghs2" not in fields and last and last[0].order < state.options.get("order", 2):
        order = 1
    try:
        rule, steady = rule_in(state, fields, order)
    except ValueError:
        raise CannotRun(f"simult_ finds no rule of order {order} in its argument dr", call.name) from None
    if is_true(options.get("loglinear", False)) and not is_true(options.get("logged_steady_state", False)):
        steady = np.where(variables_of(state).in_logs, np.log(steady), steady)
    start = start[0] if len(start) == 1 and len(steady) > 1 else start[:, -1]
    if not declared_count(state) <= len(start) <= len(steady) or shocks.shape[1] != rule.by_shocks.shape[1]:
        raise MatlabError("simult_ needs a start for each variable, and a column of shocks for each of varexo")
    # The variables after the declared ones may be left out, and then start at the steady state.
    distances = np.append(start, steady[len(start) :]) - steady
    with solving(call, _CHARGED) as at:
        rows, pruning = np.arange(len(start)), is_true(options["pruning"])
        paths = simulate(rule, distances[rule.states, None], shocks.T[:, None], rows, pruning)[0][:, 0]
    if np.isnan(paths[0]).any():
        notice(state, "this simulation explodes: the option pruning keeps it stable", at)
    return np.column_stack([start, paths + steady[rows, None]])


def _get_irf(state: RunState, call: Call, shock: Value, *names: Value) -> Value:
    """A column for each variable, with a row of zeros for the period before the shock."""
    responses, suffix = known(call.run.globals["oo_"].field("irfs")), f"_{text(shock)}"
    wanted = [text(name) + suffix for name in names] or [name for name in responses if name.endswith(suffix)]
    if not wanted or not responses.keys() >= set(wanted):
        raise CannotRun(f"there are no such responses to '{text(shock)}'", call.name)
    return np.array([np.append(0.0, responses[name]) for name in wanted]).T


def _kalman_transition_matrix(state: RunState, call: Call, rule: Value, chosen: Value, states: Value, *_: Value) -> Any:
    """y = A y(-1) + B u for the `chosen` rows of dr. `states` says where the states are among those."""
    rows, columns = ([integer(place) - 1 for place in flat(places).tolist()] for places in (chosen, states))
    if min(rows + columns) < 0:
        raise IndexError
    transition = np.zeros(checked_shape([len(rows)] * 2))
    transition[:, columns] = reals(known(rule["ghx"]))[rows]
    return transition, reals(known(rule["ghu"]))[rows]


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "stoch_simul": _stoch_simul,
    "resol": _resol,
    "evaluate_planner_objective": _evaluate_planner_objective,
    "extended_path": _extended_path,
    "simult_": _simult,
    "get_irf": _get_irf,
    "kalman_transition_matrix": _kalman_transition_matrix,
}
