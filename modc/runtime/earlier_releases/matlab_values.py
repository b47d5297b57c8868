"""How modules from modc 0.1 compute MATLAB's values: one operator or function at a time, in Python expressions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.matlab.expressions import evaluate
from modc.matlab.faults import Fault
from modc.matlab.indexing import part_of, with_part
from modc.matlab.operators import BINARY
from modc.matlab.values import Value, known, reals, simplest
from modc.run.arguments import take_cause
from modc.run.matlab.host import interpreter_of
from modc.run.notices import error_at, notice
from modc.run.settings.assignments import assign
from modc.run.state import RunState


def _computed(state: RunState, compute: Callable[[], Value]) -> Any:
    if state.causes.pending:
        return np.float64(np.nan)
    try:
        with interpreter_of(state).entered():
            value = compute()
            return value if isinstance(value, str) else reals(value)[0, 0] if np.size(value) == 1 else reals(value)
    except Fault as fault:
        return state.causes.note(fault.as_error())


def _variable(state: RunState, name: str) -> Value:
    """Those modules keep a field such as `s.x` as a variable of that name."""
    if name in state.workspace.variables:
        return known(state.workspace.variables[name])
    base, *fields = name.split(".")
    return evaluate(interpreter_of(state), ["index", ["name", base], [[".", ["text", field]] for field in fields]])


def read_helper(state: RunState, name: str) -> Any:
    return _computed(state, lambda: _variable(state, name))


def call_helper(state: RunState, name: str, *arguments: Any) -> Any:
    """An operator, a function, or an index into a variable."""
    values = list(map(simplest, arguments))
    if name in state.workspace.variables or (name not in BINARY and "." in name):
        return _computed(state, lambda: part_of(_variable(state, name), values))
    return _computed(
        state, lambda: BINARY[name](*values) if name in BINARY else interpreter_of(state).value_of(name, *values)
    )


def assign_helper(state: RunState, name: str, value: Any, indices: tuple[Any, ...] = (), *, at: At) -> None:
    if name in state.request.overrides:
        assign(state, name, value, at)
        return
    if indices:
        steps, part = [("(", list(map(simplest, indices)))], simplest(value)
        value = _computed(state, lambda: with_part(state.workspace.variables.get(name), steps, part))
    state.workspace.variables[name] = take_cause(state, at) or simplest(value)
    if name in state.parameters.index:
        remark = f"as in Dynare, this MATLAB line leaves the parameter '{name}' unchanged: start a line with it"
        notice(state, remark, at)


def forget(state: RunState, name: str, line: str, *, at: At, parameter: bool = False) -> None:
    if name not in state.request.overrides:
        cause: ModelError = error_at(state, f"this module does not run the MATLAB line that gives '{name}': {line}", at)
        state.workspace.variables[name] = cause
        if parameter:
            state.parameters.store(name, np.nan, cause)
