"""Runs NAME_steadystate.m, in either of the forms that Dynare has called it in:

[ys, check] = NAME_steadystate(ys, exo)                        until Dynare 4.5, with M_ as a global
[ys, params, check] = NAME_steadystate(ys, exo, M_, options_)  since then
"""

from __future__ import annotations

import numpy as np

from modc.core.errors import Place, SolveError, listing
from modc.matlab.environment import MODEL_FOLDER, Function
from modc.matlab.faults import CannotRun, Exhausted, Fault, MatlabError, Raised, Unknown
from modc.matlab.trees import nodes_in
from modc.matlab.values import Value, column, flat, known
from modc.numerics.arrays import Array
from modc.run.matlab.fields.kinds import doubt
from modc.run.matlab.fields.values import write_parameters
from modc.run.matlab.host import interpreter_of
from modc.run.matlab.pins import Pins
from modc.run.matlab.variables import declared, declared_count, positions_of, variables_of
from modc.run.notices import notice
from modc.run.state import RunState


def run_steady_state_file(state: RunState, has_formulas: bool = False) -> bool:
    """False if it cannot be run and sets no parameter, so that steady_state_model or a search can stand in for it."""
    run, file = interpreter_of(state), str(state.model.steady_state_file)
    if state.workspace.halted:
        raise state.workspace.halted
    try:
        with run.entered():
            level = _steady_state(state, run.files.function(f"{MODEL_FOLDER}/{file.removesuffix('.m')}"))
        if cause := doubt(state):
            raise Unknown(cause)
    except Fault as fault:
        error = fault.as_error(Place(file))
        if isinstance(fault, Raised):
            raise SolveError(f"{file} finds no steady state: {fault.message}", fault.place) from None
        state.workspace.halted = error if isinstance(fault, Exhausted) else None
        if state.workspace.halted or not run.program.steady_state_only:
            raise error from None
        state.blocked, state.steady.file_fault = None, None if has_formulas else error
        stand_in = "steady_state_model is used" if has_formulas else "the steady state is found numerically"
        notice(state, f"{file} cannot be run, so {stand_in} instead: {error.message}")
        return False
    finally:
        state.workspace.names_as_rows = False
    state.steady.file_fault = None
    for name, value in zip(state.model.endogenous, level, strict=False):
        state.current_values.store(name, value)
    for name in declared(state, "logged"):
        state.current_values.store(f"LOG_{name}", np.log(state.current_values[name]))
    return True


def _steady_state(state: RunState, function: Function | None) -> Array:
    count = declared_count(state)
    if not function or function.inputs is None or not function.outputs:
        unreadable = [node for node in (function.body if function else []) if node[0] == "unreadable"]
        if unreadable:
            raise CannotRun(f"modc cannot read line {unreadable[0][1]} of the file: {unreadable[0][2]}")
        raise CannotRun(
            "the file has to start with: function [ys, params, check] = NAME_steadystate(ys, exo, M_, options_)"
        )
    gives_parameters = len(function.outputs) >= 3
    state.workspace.names_as_rows = not gives_parameters and _indexes_names_by_row(function)
    results = _results_with_pins(state, function) if state.request.overrides else _results(state, function)
    level = flat(known(results[0]))
    causes = [cause for cause in state.parameters.unknown.values() if cause]
    if causes and np.isnan(level).any():
        raise causes[0]
    if len(results) > 1 and flat(known(results[-1]))[:1].any() and not state.request.dry:
        raise SolveError(f"{function.file} reports that it found no steady state", Place(function.file))
    if level.size < count:
        raise MatlabError(f"it gives {level.size} values for {count} variables")
    _require_real(level[:count], list(state.model.endogenous), function)
    if gives_parameters:
        _require_real(np.nan_to_num(flat(known(results[1]))), list(state.model.parameters), function)
        write_parameters(state, results[1])
    return level[:count].real


def _results(state: RunState, function: Function) -> list[Value]:
    run = interpreter_of(state)
    exogenous = state.current_values.array[positions_of(state, "exo") + positions_of(state, "exo_det")]
    model, options = (run.globals[name].copy() for name in ("M_", "options_"))
    model["params"] = column(state.parameters.array)
    arguments = [
        column(variables_of(state).at_rest(np.append(state.current_values.array, state.parameters.array))),
        column(exogenous),
        model,
        options,
    ]
    return run.call_function(function, arguments[: len(function.inputs or ())], min(3, len(function.outputs)), run.base)


def _results_with_pins(state: RunState, function: Function) -> list[Value]:
    """The results with the parameters of `--set` held. Each further run can find the places of one more of them."""
    host, parameters = state.workspace.interpreter.host, state.parameters
    pins = Pins(state.request.overrides, list(state.model.parameters), function)
    given, unknown = parameters.array.copy(), dict(parameters.unknown)
    outer, host.pins = host.pins, pins
    try:
        for _ in range(len(state.request.overrides) + 1):
            parameters.array[:], parameters.unknown = given, dict(unknown)
            results = _results(state, function)
            if not pins.needs_another_run():
                return results
    finally:
        host.pins = outer
    raise MatlabError(f"it keeps changing {listing(list(state.request.overrides))}, which modc cannot hold fixed in it")


def _require_real(values: Value, names: list[str], function: Function) -> None:
    if wrong := [name for name, value in zip(names, values, strict=False) if value.imag or value != value]:
        message = f"{function.file} gives no real number for {listing(wrong)}"
        raise SolveError(f"{message}: look for a log or power of a negative number", Place(function.file))


def _indexes_names_by_row(function: Function) -> bool:
    """Whether it is written for `M_.endo_names(i, :)` and not for `M_.endo_names{i}`."""
    kinds = {
        following[0]
        for node in nodes_in([other.body for other in function.neighbours.values()])
        if node[0] == "index"
        for step, following in zip(node[2], node[2][1:], strict=False)
        if step[0] == "." and str(step[1][1]).endswith("_names")
    }
    return kinds == {"("}
