"""The fields that hold the parameters, the variables' current values and their history."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun
from modc.matlab.values import EMPTY, Value, is_empty, is_true, reals, simplest
from modc.numerics.arrays import Array
from modc.run.arguments import cell_behind
from modc.run.matlab.fields.kinds import (
    Field,
    differs,
    doubt,
    fitted,
    fixed,
    no_number,
    require_no_text_cell,
    require_solved,
    setting,
)
from modc.run.matlab.variables import LAGS, LEADS, Role, declared_count, names_of, positions_of, variables_of
from modc.run.state import RunState
from modc.run.stochastic.shocks import stochastic_state
from modc.run.structures import PATHS, STOCHASTIC, Unheeded

_READ_HISTORY = STOCHASTIC | {"perfect_foresight_setup"}


def write_parameters(state: RunState, value: Value) -> None:
    """One that `--set` has fixed keeps its value."""
    parameters, run = state.parameters, state.workspace.interpreter
    given = fitted(value, (len(parameters.array), 1), "M_.params")[:, 0]
    for position in np.flatnonzero(differs(parameters.array, given)).tolist():
        name, number = state.model.parameters[position], given[position]
        if name in state.request.overrides:
            run.host.overrule(name, number)
        elif math.isnan(number):
            parameters.store(name, number, no_number(state, f"M_.params gives '{name}'", number))
        else:
            parameters.store(name, number)


def _parameter_doubt(state: RunState) -> ModelError | None:
    return doubt(state) or next(filter(None, state.parameters.unknown.values()), None)


def _value_doubt(state: RunState) -> ModelError | None:
    return doubt(state) or next(iter(state.values.unknown.values()), None)


def endogenous_column(state: RunState, values: Array) -> Array:
    """Dynare's variables in an economy that stays at these values of the endogenous and the exogenous variables."""
    return variables_of(state).at_rest(np.append(values, state.parameters.array))[:, None]


def padded(state: RunState, value: Value, old: Array, name: str) -> Array:
    """A column for Dynare's variables. It may leave out those after the declared ones, which then keep `old`."""
    given = reals(value)
    if min(given.shape) == 1 and declared_count(state) <= given.size < len(old):
        return np.append(given, old[given.size :])
    return fitted(value, (len(old), 1), name)[:, 0]


def own_values(state: RunState, column: Array) -> dict[str, float]:
    """modc's endogenous variables, from a column of Dynare's."""
    variables = variables_of(state)
    return {name: variables.signs[place] * column[place] for name, place in variables.position.items()}


def _steady_state(state: RunState) -> Array:
    """As in Dynare, loglinear leaves logs there. The run's own values stay levels."""
    require_solved(state)
    column = endogenous_column(state, state.values.array)
    if stochastic_state(state).latest.shows_logs:
        column[variables_of(state).in_logs] = np.log(column[variables_of(state).in_logs])
    return column


def _write_steady_state(state: RunState, value: Value) -> None:
    """An auxiliary variable follows the one that it carries, so it cannot be given a value of its own."""
    variables, old = variables_of(state), _steady_state(state)[:, 0]
    given = padded(state, value, old, "oo_.steady_state")
    levels = np.where(variables.in_logs, np.exp(given), given) if stochastic_state(state).latest.shows_logs else given
    _store(state, own_values(state, levels))
    for place in np.flatnonzero(differs(old, given)).tolist():
        own = variables.position.get(variables.all[place].source or "")
        if own is not None and not np.isclose(given[place], given[own], equal_nan=True):
            name = variables.names[own]
            cause = f"oo_.steady_state gives {variables.names[place]} another value than '{name}', which it carries"
            _refuse_setup(state, cause)


def _refuse_setup(state: RunState, message: str) -> None:
    """A search for the steady state resets the auxiliary variables, so only a path would start from them."""
    cause = ModelError(message, state.workspace.interpreter.place())
    state.structures.unheeded["oo_.steady_state"] = Unheeded(cause, PATHS, frozenset({"steady"}))


def _store(state: RunState, values: dict[str, float]) -> None:
    for name, number in values.items():
        if not math.isnan(number):
            state.values.store(name, number)
        elif name not in state.values.unknown:
            from_table = cell_behind(state, number)
            state.values.store(name, number, no_number(state, f"oo_ gives '{name}'", number) if from_table else None)


def _write_logged(state: RunState, value: Value) -> None:
    """oo_.steady_state stays as it is, and is now taken for logs or for levels."""
    latest = stochastic_state(state).latest
    if is_true(value) != latest.shows_logs:
        own = state.values.array[: declared_count(state)]
        own[:] = np.log(own) if latest.shows_logs else np.exp(own)
        latest.shows_logs = not latest.shows_logs


def _exogenous(kind: str) -> Field:
    def read(state: RunState) -> Array:
        return state.values.array[positions_of(state, kind), None]

    def write(state: RunState, value: Value) -> None:
        names = names_of(state, kind)
        # Dynare never looks at the values of a kind of variable that the model lacks.
        if names:
            _store(
                state, dict(zip(names, fitted(value, (len(names), 1), f"oo_.{kind}_steady_state")[:, 0], strict=True))
            )

    return setting(read, write, doubt=_value_doubt)


def _has_plain_history(state: RunState) -> bool:
    experiment = state.experiment
    return not experiment.history_file and not any(map(callable, (experiment.history or {}).values()))


def _history(state: RunState) -> Value | None:
    history = state.experiment.history
    if not _has_plain_history(state):
        return None
    if history is None:
        return EMPTY
    return np.array(
        [[each.sign * history.get((each.source or "", each.shift), 0.0) + 0.0] for each in variables_of(state).all]
    )


def _write_history(state: RunState, value: Value) -> None:
    experiment, variables = state.experiment, variables_of(state)
    if is_empty(value):
        experiment.history = experiment.history_file = None
        return
    if not _has_plain_history(state):
        raise CannotRun("modc takes no change to M_.endo_histval after histval_file")
    history = experiment.history
    old = np.zeros(len(variables.all)) if history is None else reals(_history(state))[:, 0]
    given = padded(state, value, old, "M_.endo_histval")
    if history is None:
        lagged = {each.source for each in variables.all if each.role is Role.EXO_LAG}
        history = {(name, 0): state.values[name] for name in state.model.exogenous if name not in lagged}
    written = {
        (variable.source, variable.shift): variable.sign * number
        for variable, number in zip(variables.all, given.tolist(), strict=True)
        if variable.source in state.values.index and variable.role not in LEADS
    }
    require_no_text_cell(state, "M_.endo_histval", given)
    experiment.history = history | written


def _exogenous_history(state: RunState) -> Value | None:
    history = state.experiment.history
    if not _has_plain_history(state):
        return None
    return EMPTY if history is None else np.array([[history.get((name, 0), 0.0)] for name in names_of(state, "exo")])


def _write_exogenous_history(state: RunState, value: Value) -> None:
    """The past of a shock that is lagged is in M_.endo_histval, and no equation reads any other."""
    history, names = state.experiment.history, names_of(state, "exo")
    if is_empty(value):
        return
    if history is None:
        raise CannotRun("modc takes a change to M_.exo_histval only together with M_.endo_histval or histval")
    lagged = {each.source for each in variables_of(state).all if each.role in LAGS}
    given = fitted(value, (len(names), 1), "M_.exo_histval")[:, 0].tolist()
    written = {(name, 0): number for name, number in zip(names, given, strict=True) if name not in lagged}
    state.experiment.history = history | written


def _write_path_file(state: RunState, value: Value) -> None:
    if not is_true(value):
        state.experiment.path_file = None
    elif not state.experiment.path_file:
        raise CannotRun("modc takes the paths of a file only from the statement initval_file")


def initial_values(state: RunState, name: str) -> Value:
    """ys0_ or ex0_: what the variables held when the last endval began."""
    initial = state.experiment.initial
    if initial is None:
        return EMPTY
    return simplest(endogenous_column(state, initial) if name == "ys0_" else initial[positions_of(state, "exo"), None])


def _write_initial_values(name: str, state: RunState, value: Value) -> None:
    initial, current = state.experiment.initial, state.values.array
    if initial is None and is_empty(value):
        return
    initial = (current if initial is None else initial).copy()
    if name == "ex0_":
        places = positions_of(state, "exo")
        initial[places] = current[places] if is_empty(value) else fitted(value, (len(places), 1), name)[:, 0]
    else:
        old = endogenous_column(state, current if is_empty(value) else initial)[:, 0]
        for variable, number in own_values(state, old if is_empty(value) else padded(state, value, old, name)).items():
            initial[state.values.index[variable]] = number
    state.experiment.initial = initial


#: Dynare's global variables that are no structures.
SETTERS: dict[str, Callable[[RunState, Value], None]] = {
    name: partial(_write_initial_values, name) for name in ("ys0_", "ex0_")
}

FIELDS: dict[str, Field] = {
    "M_.params": setting(
        lambda state: state.parameters.array[:, None].copy(), write_parameters, doubt=_parameter_doubt
    ),
    "oo_.steady_state": setting(_steady_state, _write_steady_state, doubt=_value_doubt, may_be_short=True),
    "oo_.exo_steady_state": _exogenous("exo"),
    "oo_.exo_det_steady_state": _exogenous("exo_det"),
    "options_.logged_steady_state": setting(lambda state: stochastic_state(state).latest.shows_logs, _write_logged),
    "M_.endo_histval": setting(_history, _write_history, _READ_HISTORY),
    "M_.exo_histval": setting(_exogenous_history, _write_exogenous_history, _READ_HISTORY),
    "options_.initval_file": setting(lambda state: bool(state.experiment.path_file), _write_path_file, PATHS),
    "M_.exo_det_histval": fixed(read_by=_READ_HISTORY),
}
