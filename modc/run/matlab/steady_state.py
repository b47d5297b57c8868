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
from modc.run.matlab.fields import declared, declared_count, doubt, positions_of, write_parameters
from modc.run.matlab.host import interpreter_of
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
        state.values.store(name, value)
    for name in declared(state, "logged"):
        state.values.store(f"LOG_{name}", np.log(state.values[name]))
    return True


def _steady_state(state: RunState, function: Function | None) -> Array:
    run, count = interpreter_of(state), declared_count(state)
    if not function or function.inputs is None or not function.outputs:
        for _, line, message, *_ in (node for node in (function.body if function else []) if node[0] == "unreadable"):
            raise CannotRun(f"modc cannot read line {line} of the file: {message}")
        raise CannotRun(
            "the file has to start with: function [ys, params, check] = NAME_steadystate(ys, exo, M_, options_)"
        )
    gives_parameters = len(function.outputs) >= 3
    state.workspace.names_as_rows = not gives_parameters and _indexes_names_by_row(function)
    exogenous = state.values.array[positions_of(state, "exo") + positions_of(state, "exo_det")]
    structures = [run.globals[name].copy() for name in ("M_", "options_")]
    structures[0]["params"] = column(state.parameters.array)
    arguments = [column(state.values.array[: len(state.model.endogenous)]), column(exogenous), *structures]
    results = run.call_function(
        function, arguments[: len(function.inputs)], min(3, len(function.outputs)), run.base, True
    )
    for cause in filter(None, state.parameters.unknown.values()) if np.isnan(flat(known(results[0]))).any() else ():
        raise cause
    if len(results) > 1 and flat(known(results[-1]))[:1].any() and not state.request.dry:
        raise SolveError(f"{function.file} reports that it found no steady state", Place(function.file))
    level = flat(known(results[0]))
    if level.size < count:
        raise MatlabError(f"it gives {level.size} values for {count} variables")
    _require_real(level[:count], list(state.model.endogenous), function)
    if gives_parameters:
        _require_real(np.nan_to_num(flat(known(results[1]))), list(state.model.parameters), function)
        write_parameters(state, results[1])
    return level[:count].real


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
