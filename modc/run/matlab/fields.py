"""The fields of M_, oo_ and options_, in Dynare's layout: how each is read from a run's state, and written to it.

Dynare replaces longer leads and lags by auxiliary variables, so its paths have one period at most on either side.
modc has no such variables, and shows the same periods.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun
from modc.matlab.values import (
    EMPTY,
    Value,
    cell_column,
    describe,
    flat,
    integer,
    is_empty,
    items,
    number,
    reals,
    simplest,
    struct_array,
    text_rows,
)
from modc.matlab.views import Field
from modc.numerics.arrays import Array
from modc.run.notices import notice
from modc.run.state import RunState, Shock, Stopped


def declared(state: RunState, fact: str, default: Any = ()) -> Any:
    return state.workspace.program.declarations.get(fact, default)


def names_of(state: RunState, kind: str) -> list[str]:
    """By Dynare's prefix: "endo", "exo", "exo_det" or "param"."""
    if kind in ("endo", "param"):
        return list(state.model.endogenous if kind == "endo" else state.model.parameters)
    return [name for name in state.model.exogenous if (name in declared(state, "varexo_det")) == (kind == "exo_det")]


def positions_of(state: RunState, kind: str) -> list[int]:
    return [state.values.index[name] for name in names_of(state, kind)]


def declared_count(state: RunState) -> int:
    return declared(state, "var", len(state.model.endogenous))


def doubt(state: RunState) -> ModelError | None:
    """After something that may have changed the model and was not run, the state need not be Dynare's."""
    return state.blocked if isinstance(state.blocked, ModelError) else None


def require_solved(state: RunState) -> None:
    """A run that only looks for faults has no results, and so ends where MATLAB first reads one."""
    if state.request.dry and (state.steady.last is not None or state.simulation):
        raise Stopped


def fitted(value: Value, shape: tuple[int, int], name: str) -> Array:
    matrix = reals(value)
    is_turned = matrix.size == math.prod(shape) and min(shape) <= 1 and min(matrix.shape) <= 1
    if matrix.shape != shape and not is_turned:
        raise CannotRun(f"{name} is {shape[0]}x{shape[1]}, and modc cannot make it {describe(value)}")
    return matrix.reshape(shape)


def _changed(old: Array, new: Array) -> Array:
    return (old != new) & ~(np.isnan(old) & np.isnan(new))


def _listed(kind: str, label: Callable[[RunState, str], str]) -> Field:
    def read(state: RunState) -> Value:
        labels = [label(state, name) for name in names_of(state, kind)]
        return text_rows(labels) if state.workspace.names_as_rows else cell_column(labels)

    return Field(read)


def _reach(state: RunState, sign: int) -> int:
    """1 if the model has a lag, for the sign -1, or a lead, for 1."""
    inputs = state.model.equations.inputs if state.model.equations else ()
    return int(any(date and date * sign > 0 for _, date in inputs))


def incidence(state: RunState) -> Array | None:
    """Whether each variable appears with a lag, without, and with a lead. None if Dynare would add variables."""
    equations, names = state.model.equations, state.model.endogenous
    if not equations or equations.auxiliaries:
        return None
    dated = {(name, date) for name, date in equations.inputs if date is not None}
    if any(abs(date) > (name in names) for name, date in dated):
        return None
    return np.array([[(name, date) in dated for name in names] for date in (-1, 0, 1)])


def _lead_lag_incidence(state: RunState) -> Array | None:
    if (appears := incidence(state)) is None:
        return None
    appears = appears[1 - _reach(state, -1) : 2 + _reach(state, 1)]
    return np.cumsum(appears).reshape(appears.shape) * appears


def write_parameters(state: RunState, value: Value) -> None:
    parameters = state.parameters
    given = fitted(value, (len(parameters.array), 1), "M_.params")[:, 0]
    for position in np.flatnonzero(_changed(parameters.array, given)).tolist():
        if (name := state.model.parameters[position]) not in state.request.overrides:
            no_number = ModelError(f"M_.params gives '{name}' no number", state.workspace.interpreter.place())
            parameters.store(name, given[position], no_number if math.isnan(given[position]) else None)


def _current_values(kind: str, name: str) -> Field:
    def read(state: RunState) -> Array:
        if kind == "endo":
            require_solved(state)
        return state.values.array[positions_of(state, kind), None]

    def write(state: RunState, value: Value) -> None:
        names = names_of(state, kind)
        for variable, new in zip(names, fitted(value, (len(names), 1), name)[:, 0], strict=True):
            if not math.isnan(new) or variable not in state.values.unknown:
                state.values.store(variable, new)

    return Field(read, write, doubt=lambda state: doubt(state) or next(iter(state.values.unknown.values()), None))


def simulated(state: RunState, kind: str) -> Array | None:
    """A row for each variable, and a column for each period."""
    from modc.core.evaluator import evaluator_of
    from modc.run.paths.schedule import without_history

    if not (simulation := state.simulation):
        return None
    if kind == "endo":
        require_solved(state)
    if simulation.resized:
        return np.array([simulation.resized[position] for position in positions_of(state, kind)], ndmin=2)
    table, evaluator = (
        (simulation.table if simulation.realised is None else simulation.realised).copy(),
        evaluator_of(state.model),
    )
    table[without_history(state, evaluator), : evaluator.lags] = 0.0
    periods = table.shape[1] - evaluator.lags - evaluator.leads
    return table[
        positions_of(state, kind), evaluator.lags - _reach(state, -1) : evaluator.lags + periods + _reach(state, 1)
    ]


def _let_periods_change(state: RunState) -> None:
    """The file may cut or extend the paths one after the other. They have to agree only once the solver runs."""
    if (simulation := state.simulation) and not simulation.resized:
        rows = [(positions_of(state, kind), simulated(state, kind)) for kind in ("endo", "exo", "exo_det")]
        simulation.resized = {
            at: path for places, paths in rows if paths is not None for at, path in zip(places, paths, strict=True)
        }
        simulation.resized_at = state.workspace.interpreter.place()


def _paths(kind: str, name: str) -> Field:
    """Dynare has the periods of exogenous variables in rows."""

    def turned(matrix: Any) -> Any:
        return matrix if kind == "endo" or matrix is None else matrix.T

    def write(state: RunState, value: Value) -> None:
        from modc.core.evaluator import evaluator_of

        simulation, old = state.simulation, simulated(state, kind)
        if not simulation or old is None or simulation.with_news:
            raise CannotRun(f"modc takes a change to {name} only after perfect_foresight_setup")
        given = turned(reals(value))
        if simulation.resized or (len(given) == len(old) and given.shape != old.shape):
            new = turned(fitted(value, turned(np.empty((len(old), given.shape[1]))).shape, name))
            _let_periods_change(state)
            simulation.resized |= dict(zip(positions_of(state, kind), new, strict=True))
            return
        new = turned(fitted(value, turned(old).shape, name))
        first = evaluator_of(state.model).lags - _reach(state, -1)
        for row, position in enumerate(positions_of(state, kind)):
            changed = np.flatnonzero(_changed(old[row], new[row]))
            simulation.table[position, first + changed] = new[row, changed]
            if changed.size and changed[-1] == old.shape[1] - 1:
                simulation.table[position, first + changed[-1] :] = new[row, -1]

    def forget(state: RunState, cause: ModelError) -> None:
        if state.simulation:
            state.simulation.blocked = state.simulation.blocked or cause

    def path_doubt(state: RunState) -> ModelError | None:
        return doubt(state) or state.experiment.blocked or (state.simulation.blocked if state.simulation else None)

    return Field(lambda state: turned(simulated(state, kind)), write, forget=forget, doubt=path_doubt)


def _status(state: RunState) -> bool | None:
    """By looking, the file takes a failed simulation upon itself."""
    require_solved(state)
    if failure := state.failure:
        if state.blocked is failure.error:
            state.blocked = None
            notice(state, f"this simulation fails, and the file goes on: {failure.error.message}", failure.at)
        return False
    return True if state.results.paths else None


def _of_last_path(name: str) -> Field:
    def read(state: RunState) -> Any:
        require_solved(state)
        return None if state.failure or not state.results.paths else getattr(state.results.paths[-1], name)

    return Field(read, edition=_solves)


def _solves(state: RunState) -> Any:
    return len(state.results.paths), state.failure


def _history(state: RunState) -> Value:
    history = state.experiment.history
    if state.experiment.history_file or any(map(callable, (history or {}).values())):
        return None
    return EMPTY if history is None else np.array([[history.get((name, 0), 0.0)] for name in state.model.endogenous])


def _write_history(state: RunState, value: Value) -> None:
    experiment, names = state.experiment, state.model.endogenous
    if is_empty(value):
        experiment.history = experiment.history_file = None
        return
    given = fitted(value, (len(names), 1), "M_.endo_histval")[:, 0].tolist()
    if experiment.history_file or (experiment.history is None and state.values.array[len(names) :].any()):
        raise CannotRun("modc takes a change to M_.endo_histval only after a histval block")
    experiment.history = (experiment.history or {}) | {(name, 0): new for name, new in zip(names, given, strict=True)}


_SHOCK_FIELDS = ("exo_det", "exo_id", "multiplicative", "periods", "value")


def _plain_shocks(state: RunState) -> bool:
    return all(
        s.learnt_in is None and not s.dates and s.kind in ("values", "multiply") for s in state.experiment.shocks
    )


def _shocks(state: RunState) -> Value:
    if not _plain_shocks(state) or not state.experiment.shocks:
        return EMPTY if _plain_shocks(state) else None
    rows = []
    for shock in state.experiment.shocks:
        is_det = shock.name in declared(state, "varexo_det")
        position = names_of(state, "exo_det" if is_det else "exo").index(shock.name) + 1
        periods = np.arange(shock.first, (shock.last or shock.first) + 1)
        parts = (float(is_det), position, float(shock.kind == "multiply"), periods, shock.amounts[:, None])
        rows.append(dict(zip(_SHOCK_FIELDS, map(simplest, parts), strict=True)))
    return struct_array(rows, _SHOCK_FIELDS, (-1, 1))


def _write_shocks(state: RunState, value: Value) -> None:
    rows, shocks, place = items(value), [], state.workspace.interpreter.place()
    if not _plain_shocks(state) or not all(
        isinstance(row, dict) and {"exo_id", "periods", "value"} <= {*row} for row in rows
    ):
        raise CannotRun("modc cannot honour this change to M_.det_shocks")
    for row in rows:
        names = names_of(state, "exo_det" if number(row.get("exo_det", 0.0)) else "exo")
        periods, amounts = flat(reals(row["periods"])), flat(reals(row["value"]))
        if not 1 <= integer(row["exo_id"]) <= len(names) or amounts.size not in (1, periods.size):
            raise CannotRun("a shock in M_.det_shocks has no such variable, or a wrong number of values")
        if row.get("type", "level") != "level":
            raise CannotRun("modc takes only shocks of the type 'level' from M_.det_shocks")
        name, kind = (
            names[integer(row["exo_id"]) - 1],
            "multiply" if number(row.get("multiplicative", 0.0)) else "values",
        )
        if periods.size and (np.diff(periods) == 1).all():
            shocks.append(Shock(name, periods[0], periods[-1], amounts, kind, None, place))
        else:
            pairs = zip(*np.broadcast_arrays(periods, amounts), strict=True)
            shocks += [Shock(name, period, period, np.array([amount]), kind, None, place) for period, amount in pairs]
    state.experiment.shocks = shocks


def option(name: str, default: Value) -> Field:
    """A field of options_ that is an option of the commands."""

    def write(state: RunState, value: Value) -> None:
        if is_empty(value):
            state.options.pop(name, None)
            return
        state.options[name] = number(value)
        if name == "periods" and state.simulation and state.simulation.periods != number(value):
            _let_periods_change(state)

    return Field(lambda state: state.options.get(name, default), write)


def tuning(default: Value) -> Field:
    """A field that only tunes one of Dynare's algorithms, or its output."""
    return Field(lambda state: default, edition=lambda state: 0)


def _initial_values(kind: str, name: str) -> Callable[[RunState, Value], None]:
    def write(state: RunState, value: Value) -> None:
        initial, positions = state.experiment.initial, positions_of(state, kind)
        if initial is None and is_empty(value):
            return
        initial = state.values.array.copy() if initial is None else initial.copy()
        initial[positions] = (
            state.values.array[positions] if is_empty(value) else fitted(value, (len(positions), 1), name)[:, 0]
        )
        state.experiment.initial = initial

    return write


def result_named(state: RunState, name: str) -> Value | None:
    """As in Dynare 5, the last path of an endogenous variable is in the workspace, as a column."""
    if name in SETTERS:
        initial = state.experiment.initial
        return EMPTY if initial is None else simplest(initial[positions_of(state, _INITIAL[name]), None])
    if state.simulation and state.results.paths and name in state.results.paths[-1].series:
        path = state.results.paths[-1][name]
        return simplest(path[1 - _reach(state, -1) :, None].copy())
    return None


def _refused(names: Sequence[str]) -> dict[str, Field]:
    return dict.fromkeys(names, Field(lambda state: None))


_INITIAL = {"ys0_": "endo", "ex0_": "exo"}
#: Dynare's global variables that are no structures.
SETTERS = {name: _initial_values(kind, name) for name, kind in _INITIAL.items()}
_KINDS = ("endo", "exo", "exo_det", "param")
_LABELS: dict[str, Callable[[RunState, str], str]] = {
    "": lambda state, name: name,
    "_long": lambda state, name: state.model.long_names.get(name, name),
    "_tex": lambda state, name: declared(state, "tex", {}).get(name, name.replace("_", "\\_")),
}
_TUNING = {"dynatol.f": 1e-5, "dynatol.x": 1e-5, "simul.maxit": 50.0, "steady.maxit": 50.0, "solve_tolx": 3.7e-11}
_TUNING |= dict.fromkeys(("noprint", "nograph", "TeX", "debug", "block", "bytecode", "no_homotopy"), False)
_TUNING |= {"verbosity": 1.0, "huge_number": 1e7}

FIELDS: dict[str, Field] = {
    **{f"M_.{kind}_names{suffix}": _listed(kind, label) for kind in _KINDS for suffix, label in _LABELS.items()},
    **{f"M_.{kind}_nbr": Field(lambda state, kind=kind: len(names_of(state, kind))) for kind in _KINDS},  # type: ignore[misc]
    "M_.orig_endo_nbr": Field(declared_count),
    "M_.eq_nbr": Field(lambda state: len(state.model.endogenous)),
    **dict.fromkeys(("M_.fname", "M_.dname"), Field(lambda state: state.model.name, edition=lambda state: 0)),
    **dict.fromkeys(("M_.maximum_lag", "M_.maximum_endo_lag"), Field(lambda state: _reach(state, -1))),
    **dict.fromkeys(("M_.maximum_lead", "M_.maximum_endo_lead"), Field(lambda state: _reach(state, 1))),
    **dict.fromkeys(("M_.maximum_exo_lag", "M_.maximum_exo_lead"), Field(lambda state: 0.0)),
    "M_.lead_lag_incidence": Field(_lead_lag_incidence),
    "M_.exo_names_orig_ord": Field(lambda state: np.arange(len(names_of(state, "exo"))) + 1),
    "M_.params": Field(
        lambda state: state.parameters.array[:, None].copy(),
        write_parameters,
        doubt=lambda state: doubt(state) or next(filter(None, state.parameters.unknown.values()), None),
    ),
    "M_.endo_histval": Field(_history, _write_history),
    "M_.det_shocks": Field(_shocks, _write_shocks, doubt=lambda state: state.experiment.blocked),
    **_refused("M_.exo_histval M_.exo_det_histval M_.learnt_shocks M_.learnt_endval oo_.initval_series".split()),
    "oo_.steady_state": _current_values("endo", "oo_.steady_state"),
    "oo_.exo_steady_state": _current_values("exo", "oo_.exo_steady_state"),
    "oo_.exo_det_steady_state": _current_values("exo_det", "oo_.exo_det_steady_state"),
    **_refused(["oo_.initial_steady_state", "oo_.initial_exo_steady_state"]),
    **{f"oo_.{kind}_simul": _paths(kind, f"oo_.{kind}_simul") for kind in ("endo", "exo", "exo_det")},
    "oo_.deterministic_simulation.status": Field(_status, edition=_solves, doubt=doubt),
    "oo_.deterministic_simulation.error": _of_last_path("max_residual"),
    "oo_.deterministic_simulation.iterations": _of_last_path("iterations"),
    "options_.periods": option("periods", 0.0),
    "options_.solve_algo": option("solve_algo", 4.0),
    "options_.stack_solve_algo": option("stack_solve_algo", 0.0),
    "options_.solve_tolf": option("tolf", 2.0 ** (-52 / 3)),
    "options_.qz_criterium": option("qz_criterium", EMPTY),
    "options_.homotopy_mode": option("homotopy_mode", 0.0),
    "options_.linear_approximation": option("linear_approximation", False),
    "options_.lmmcp.status": option("lmmcp", False),
    "options_.steadystate.nocheck": option("nocheck", False),
    "options_.simul.endval_steady": option("endval_steady", False),
    "options_.ramsey_policy": Field(lambda state: bool(state.model.equations and state.model.equations.planner)),
    "options_.steadystate_flag": Field(
        lambda state: bool(state.model.steady_state_model or state.model.steady_state_file)
    ),
    "options_.instruments": Field(lambda state: cell_column(declared(state, "instruments"))),
    **{f"options_.{name}": tuning(default) for name, default in _TUNING.items()},
}
