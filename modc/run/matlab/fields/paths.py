"""The fields that hold a path: oo_.endo_simul, oo_.exo_simul and the status of the solver.

Dynare's path has at most one period before the first and one after the last. What lies beyond those in modc's table is
in the first or the last column of an auxiliary variable.
"""

from __future__ import annotations

from functools import cache, partial
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.core.evaluator import evaluator_of
from modc.matlab.faults import CannotRun
from modc.matlab.values import EMPTY, Value, column, reals, simplest
from modc.numerics.arrays import Array
from modc.run.matlab.fields.kinds import (
    Field,
    differs,
    doubt,
    fitted,
    require_no_text_cell,
    require_solved,
    result,
    setting,
)
from modc.run.matlab.variables import LAGS, LEADS, Role, names_of, positions_of, variables_of
from modc.run.notices import notice
from modc.run.state import RunState
from modc.run.stochastic.findings import Listed, PathDrawn

_SOLVER = frozenset({"perfect_foresight_solver"})
_KINDS = ("endo", "exo", "exo_det")
#: Among what is held, this key marks a setup that has not been solved.
_ONLY_SET_UP = "only set up"


def _columns(state: RunState, table: Array) -> Array:
    """Those of the table that Dynare has."""
    evaluator, variables = evaluator_of(state.model), variables_of(state)
    return np.arange(evaluator.lags - variables.has_lag, table.shape[1] - evaluator.leads + variables.has_lead)


def _shown_table(state: RunState) -> Array:
    from modc.run.paths.schedule import without_history

    assert state.simulation
    simulation, evaluator = state.simulation, evaluator_of(state.model)
    table = (simulation.table if simulation.realised is None else simulation.realised).copy()
    table[without_history(state, evaluator), : evaluator.lags] = 0.0
    return table


def endogenous_paths(state: RunState) -> Array:
    """A row for each of Dynare's variables, and a column for each period."""
    require_solved(state)
    table, variables = _shown_table(state), variables_of(state)
    columns = _columns(state, table)
    paths = np.full((len(variables.all), len(columns)), np.nan)
    for path, variable in zip(paths, variables.all, strict=True):
        if variable.source not in state.values.index:
            continue
        row = variable.sign * table[state.values.index[variable.source]] + 0.0
        path[:] = row[np.clip(columns + variable.shift, 0, len(row) - 1)]
        # No equation holds in the first and the last column, so there an auxiliary variable has what the setup gave it.
        if variable.is_carrier and _ONLY_SET_UP in state.structures.held:
            path[int(variables.has_lag) : len(path) - variables.has_lead] = row[-1]
        if variable.role in LAGS and variables.has_lead:
            path[-1] = row[-1]
        if variable.role in LEADS and variables.has_lag and variable.shift:
            path[0] = row[columns[0]] if state.experiment.history is None else 0.0
    return paths


def _exogenous_paths(kind: str, state: RunState) -> Array:
    """A row for each period."""
    table = _shown_table(state)
    return table[positions_of(state, kind)][:, _columns(state, table)].T


def _read(kind: str, state: RunState) -> Value | None:
    if not state.simulation:
        return EMPTY if kind == "endo" else None
    return endogenous_paths(state) if kind == "endo" else _exogenous_paths(kind, state)


def let_periods_change(state: RunState) -> None:
    """The file may cut or extend the paths one after the other. They have to agree only once the solver runs."""
    simulation = state.simulation
    if simulation and not simulation.resized:
        table = _shown_table(state)
        simulation.resized = dict(enumerate(table[:, _columns(state, table)]))
        simulation.resized_at = state.workspace.interpreter.place()


def _write(kind: str, state: RunState, value: Value) -> None:
    simulation, name = state.simulation, f"oo_.{kind}_simul"
    # Before a setup it is only a result, which the setup replaces.
    if simulation and names_of(state, kind):
        _change_table(kind, state, value, name)
    state.structures.held[name] = value


def _change_table(kind: str, state: RunState, value: Value, name: str) -> None:
    simulation = state.simulation
    assert simulation
    if simulation.with_news:
        raise CannotRun(f"modc takes a change to {name} only after perfect_foresight_setup")
    is_endogenous = kind == "endo"
    old = endogenous_paths(state) if is_endogenous else _exogenous_paths(kind, state).T
    given = reals(value) if is_endogenous else reals(value).T
    has_other_length = len(given) == len(old) and given.shape != old.shape
    length = given.shape[1] if simulation.resized or has_other_length else old.shape[1]
    new = fitted(value, (len(old), length), name) if is_endogenous else fitted(value, (length, len(old)), name).T
    require_no_text_cell(state, name, new)
    if simulation.resized or has_other_length:
        let_periods_change(state)
        simulation.resized |= _own_rows(kind, state, new)
    elif is_endogenous:
        _change_endogenous(state, old, new)
    else:
        _change_exogenous(kind, state, old, new)


def _own_rows(kind: str, state: RunState, paths: Array) -> dict[int, Array]:
    """By the variable's place among the run's values."""
    if kind != "endo":
        return dict(zip(positions_of(state, kind), paths, strict=True))
    variables = variables_of(state)
    return {state.values.index[name]: variables.signs[row] * paths[row] for name, row in variables.position.items()}


def _change_endogenous(state: RunState, old: Array, new: Array) -> None:
    """Of an auxiliary variable, only the history and the terminal value count. The rest is a guess."""
    assert state.simulation
    table, variables = state.simulation.table, variables_of(state)
    columns = _columns(state, table)
    carried = {(each.source, each.shift) for each in variables.all if each.role in LEADS}
    for variable, before, after in zip(variables.all, old, new, strict=True):
        if variable.source not in state.values.index:
            continue
        row, changed = table[state.values.index[variable.source]], differs(before, after)
        if variable.role in LAGS:
            changed[1:] = False
        elif variable.role in LEADS:
            changed[:-1] = False
        row[columns[changed] + variable.shift] = variable.sign * after[changed]
        is_furthest = variable.role not in LAGS and (variable.source, variable.shift + 1) not in carried
        if changed[-1] and is_furthest:
            row[columns[-1] + variable.shift :] = variable.sign * after[-1]


def _change_exogenous(kind: str, state: RunState, old: Array, new: Array) -> None:
    """The equations take a lagged shock's history, and a leading one's terminal value, from oo_.endo_simul."""
    assert state.simulation
    table = state.simulation.table
    columns, roles = _columns(state, table), {(each.source, each.role) for each in variables_of(state).all}
    for name, before, after in zip(names_of(state, kind), old, new, strict=True):
        row, changed = table[state.values.index[name]], differs(before, after)
        if (name, Role.EXO_LAG) in roles:
            changed[0] = False
        if (name, Role.EXO_LEAD) in roles:
            changed[-1] = False
        row[columns[changed]] = after[changed]
        if changed[-1]:
            row[columns[-1] :] = after[-1]


def _forget(state: RunState, cause: ModelError) -> None:
    if state.simulation:
        state.simulation.blocked = state.simulation.blocked or cause
    else:
        state.structures.held |= {f"oo_.{kind}_simul": cause for kind in _KINDS}


def _doubt(state: RunState) -> ModelError | None:
    return doubt(state) or state.experiment.blocked or (state.simulation.blocked if state.simulation else None)


def _status(state: RunState) -> bool:
    """By looking, the file takes a failed simulation upon itself."""
    require_solved(state)
    failure = state.failure
    if failure and state.blocked is failure.error:
        state.blocked = None
        notice(state, f"this simulation fails, and the file goes on: {failure.error.message}", failure.at)
    return failure is None


def _of_last_path(state: RunState, name: str) -> Any:
    require_solved(state)
    return None if state.failure or not state.results.paths else getattr(state.results.paths[-1], name)


def path_named(state: RunState, name: str) -> Value | None:
    """As in Dynare 5, the last path of an endogenous variable is in the workspace, as a column."""
    if state.simulation and state.results.paths and name in state.results.paths[-1].series:
        first = 0 if variables_of(state).has_lag else 1
        return column(state.results.paths[-1][name][first:])
    return None


def _after_setup(state: RunState, command: str) -> None:
    for kind in _KINDS:
        state.structures.held.pop(f"oo_.{kind}_simul", None)
    state.structures.held[_ONLY_SET_UP] = True


def _after_solver(state: RunState, command: str) -> None:
    held = state.structures.held
    held.pop(_ONLY_SET_UP, None)
    # The solver leaves the exogenous variables as the file wrote them, unless it has solved for some.
    for kind in _KINDS if state.simulation and state.simulation.controls else ("endo",):
        held.pop(f"oo_.{kind}_simul", None)
    for name in names_of(state, "endo"):
        state.structures.variables.pop(name, None)
    held["oo_.deterministic_simulation.status"] = partial(_status, state)
    held["oo_.deterministic_simulation.error"] = partial(_of_last_path, state, "max_residual")
    held["oo_.deterministic_simulation.iterations"] = partial(_of_last_path, state, "iterations")


def _before_stoch_simul(state: RunState, listed: Listed) -> None:
    """It leaves the shocks at their steady state, unless it simulates."""
    variables = variables_of(state)
    if not state.simulation:
        periods = max(listed.periods, 1) + variables.has_lag + variables.has_lead
        at_rest = state.values.array[positions_of(state, "exo")]
        state.structures.held["oo_.exo_simul"] = lambda: np.tile(at_rest, (periods, 1))
    if state.request.dry and listed.periods:
        state.structures.held |= dict.fromkeys(("oo_.endo_simul", "oo_.exo_simul"), partial(require_solved, state))


def _after_draws(state: RunState, drawn: PathDrawn) -> None:
    variables = variables_of(state)

    @cache
    def paths() -> Array:
        known = [place for place, each in enumerate(variables.all) if each.source]
        found = drawn.paths([(variables.all[place].source or "", variables.all[place].shift) for place in known])
        every = np.full((len(variables.all), found.shape[1]), np.nan)
        every[known] = variables.signs[known, None] * found + 0.0
        return every

    def path_of(name: str | None, sign: float) -> Value:
        return simplest(sign * drawn.paths([(name, 0)]).T) if name else None

    state.structures.held |= {"oo_.endo_simul": paths, "oo_.exo_simul": drawn.shocks}
    for variable in variables.all:
        if not variable.is_carrier:
            state.structures.variables[variable.name] = cache(partial(path_of, variable.source, variable.sign))


_RENEWERS = frozenset({"perfect_foresight_setup", "extended_path", "stoch_simul"})

FIELDS: dict[str, Field] = {
    **{
        f"oo_.{kind}_simul": setting(
            partial(_read, kind), partial(_write, kind), _SOLVER, renewed_by=_RENEWERS, forget=_forget, doubt=_doubt
        )
        for kind in _KINDS
    },
    **{
        f"oo_.deterministic_simulation.{name}": result(renewed_by=_SOLVER) for name in ("status", "error", "iterations")
    },
}
NEWS: dict[Any, Any] = {
    "perfect_foresight_setup": _after_setup,
    "perfect_foresight_solver": _after_solver,
    Listed: _before_stoch_simul,
    PathDrawn: _after_draws,
}
