"""Dynare's stochastic functions, as MATLAB code calls them. Each takes the run's state, and then the Call."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun, MatlabError, Unknown
from modc.matlab.library import Call
from modc.matlab.limits import checked_shape
from modc.matlab.values import Excerpt, Value, flat, integer, is_empty, is_true, known, reals, text, texts
from modc.matlab.views import View, is_same
from modc.run.matlab.fields import doubt
from modc.run.notices import notice
from modc.run.state import RunState, Stopped
from modc.run.stochastic.shocks import stochastic_state
from modc.run.stochastic.stoch_simul import solve_rule, stoch_simul
from modc.run.stochastic.welfare import evaluate_planner_objective
from modc.solvers.perturbation.dynare_layout import rule_from_dynare
from modc.solvers.perturbation.simulation import simulate

_READ_BY_A_SOLVE = {
    "oo_": ("logged_steady_state", "steady_state", "exo_steady_state", "exo_det_steady_state"),
    "M_": ("params", "Sigma_e", "endo_histval", "det_shocks"),
}


@contextmanager
def _as_command(state: RunState, call: Call) -> Iterator[At]:
    """Of a solve's time, only the first tenth of a second counts against MATLAB's limit, which so bounds their number."""
    if cause := doubt(state):
        raise Unknown(cause)
    place, started = call.run.place(), time.monotonic()
    yield place.file, place.line or 0
    call.run.excuse(max(0.0, time.monotonic() - started - 0.1))


@contextmanager
def _on_copies(state: RunState, call: Call, model: Value, options: Value, outcome: Value) -> Iterator[At]:
    """A function works on the M_, options_ and oo_ that it is given, and leaves the run's own as they were."""
    if not all(isinstance(given, Excerpt) for given in map(known, (model, options, outcome))):
        raise CannotRun(f"modc runs {call.name} only on M_, options_ and oo_, or on copies of them", call.name)
    kept, views = stochastic_state(state), call.run.globals
    named = [(values, values.array.copy(), dict(values.unknown)) for values in (state.parameters, state.values)]
    before = dict(state.options), replace(state.experiment), replace(state.steady), state.simulation
    own = dict(kept.covariances), kept.lacking, replace(kept.latest)
    try:
        with _as_command(state, call) as at:
            for owner, given in (("oo_", outcome), ("M_", model)):
                for name in (name for name in _READ_BY_A_SOLVE[owner] if name in given):
                    if not isinstance(given[name], ModelError) and not _holds(views[owner], name, given[name]):
                        views[owner].assign([(".", name)], given[name])
            if receipt := outcome.get("dr", {}).get("receipt"):
                views["oo_"].assign([(".", "dr"), (".", "receipt")], receipt)
            state.simulation = None
            views["options_"].assign([], options)
            state.simulation = before[-1]
            yield at
    finally:
        for values, array, unknown in named:
            values.array[:], values.unknown = array, unknown
        state.options, state.experiment, state.steady, state.simulation = before
        kept.covariances, kept.lacking, kept.latest = own


def _holds(view: View, name: str, value: Value) -> bool:
    with suppress(CannotRun, Unknown):
        # Dynare never looks at the steady state of a kind of variable that the model lacks.
        return is_same(view.field(name), value) or (name.endswith("steady_state") and is_empty(view.field(name)))
    return False


def _copies(call: Call, *names: str) -> list[Value]:
    return [call.run.globals[name].copy() for name in names]


def _stoch_simul(state: RunState, call: Call, *values: Value) -> Any:
    """[info, oo_, options_, M_] = stoch_simul(M_, options_, oo_, var_list_), or with the list alone as until 4.5."""
    if len(values) not in (1, 4):
        raise MatlabError("write stoch_simul(M_, options_, oo_, var_list_)")
    names = () if is_empty(values[-1]) else tuple(dict.fromkeys(name.rstrip() for name in texts(values[-1])))
    for name in (name for name in names if name not in state.model.endogenous):
        raise MatlabError(f"'{name}' is no endogenous variable", name)
    with _on_copies(state, call, *values[:-1]) if values[1:] else _as_command(state, call) as at:
        stoch_simul(state, names, at=at, reads_info=call.nargout > 0)
        return _info(state, call), *_copies(call, *("oo_", "options_", "M_")[: max(call.nargout - 1, 0)])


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
    parts = dict(zip(("dr", "steady_state", "exo_steady_state", "exo_det_steady_state"), rest, strict=False))
    with _on_copies(state, call, model, options, Excerpt("oo_", parts) if rest[1:] else rest[0]) as at:
        solve_rule(state, {}, at, may_fail=True)
        info, rule = _info(state, call), call.run.globals["oo_"].field("dr").copy()
        if rest[1:]:
            return rule, info, call.run.globals["M_"].field("params")
        others = ("M_", "options_", "oo_") if call.nargout == 5 else ("M_", "oo_")
        return rule, info, *_copies(call, *others[: max(call.nargout - 2, 0)])


def _evaluate_planner_objective(state: RunState, call: Call, model: Value, options: Value, outcome: Value) -> Value:
    count = len(state.results.planner_welfare)
    with _on_copies(state, call, model, options, outcome) as at:
        evaluate_planner_objective(state, at)
        if len(state.results.planner_welfare) == count and not state.request.dry:
            raise CannotRun("evaluate_planner_objective has no value to give", call.name)
        return call.run.globals["oo_"].field("planner_objective_value")


def _simult(state: RunState, call: Call, *values: Value) -> Value:
    """simult_(M_, options_, y0, dr, shocks, order), or without its first two as until Dynare 4.5."""
    if len(values) not in (4, 6) or not isinstance(known(values[-3]), dict):
        raise MatlabError("write simult_(M_, options_, y0, oo_.dr, shocks, order)")
    options = values[1] if len(values) == 6 else _copies(call, "options_")[0]
    start, fields, shocks, order = reals(values[-4]), values[-3], reals(values[-2]), integer(values[-1])
    solution = stochastic_state(state).latest.solution
    # A model that is linear has no higher terms, whatever the order.
    if "ghs2" not in fields and solution and solution.rule.order < state.options.get("order", 2):
        order = 1
    try:
        matrices = {
            name: reals(value) for name, value in fields.items() if name.startswith(("gh", "ys", "order", "state"))
        }
        rule, steady = rule_from_dynare(matrices, order), matrices["ys"].reshape(-1, 1)
    except (KeyError, ValueError, IndexError, TypeError):
        raise CannotRun(f"simult_ finds no rule of order {order} in its argument dr", call.name) from None
    start = start.T if start.shape[0] == 1 else start
    if len(start) not in (len(steady), len(state.model.endogenous)) or shocks.shape[1] != rule.by_shocks.shape[1]:
        raise MatlabError(
            "simult_ needs a start for each variable, and a column of shocks for each of them that varexo lists"
        )
    # Variables that only carry a longer lag may be left out, and then start at the steady state.
    distances = np.pad(start[:, -1:] - steady[: len(start)], ((0, len(steady) - len(start)), (0, 0)))
    with _as_command(state, call) as at:
        paths = simulate(
            rule, distances[rule.states], shocks.T[:, None], np.arange(len(start)), is_true(options["pruning"])
        )[0]
    if np.isnan(paths).any():
        notice(state, "this simulation explodes: the option pruning keeps it stable", at)
    return np.hstack([start[:, -1:], paths[:, 0] + steady[: len(start)]])


def _get_irf(state: RunState, call: Call, shock: Value, *names: Value) -> Value:
    """A column for each variable, with a row of zeros for the period before the shock."""
    responses = {
        name: path for (own, name), path in stochastic_state(state).latest.responses.items() if own == text(shock)
    }
    wanted = [text(name) for name in names] or list(responses)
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
    "simult_": _simult,
    "get_irf": _get_irf,
    "kalman_transition_matrix": _kalman_transition_matrix,
}
