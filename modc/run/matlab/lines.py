"""The commands that run the file's MATLAB: its statements, its values, and the functions in its equations."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.matlab.environment import Frame
from modc.matlab.expressions import evaluate, results
from modc.matlab.faults import Exhausted, Fault, MatlabError, Raised
from modc.matlab.program import Program
from modc.matlab.unrun import give_up
from modc.matlab.values import Value, cell, describe, flat, is_logical, is_numeric, known, simplest
from modc.run.matlab.host import interpreter_of
from modc.run.notices import notice
from modc.run.state import RunState, Stopped

# Sums and products of conjugate roots are real but for an imaginary part of at most this share.
_ROUNDING = 1e-13


def use_matlab(state: RunState, program: Program) -> None:
    state.workspace.program = program
    program.attach(partial(_external, state))


def run_matlab(state: RunState, number: int, *commands: Callable[[], None]) -> None:
    """One statement, with the statements of the model language that stand inside it."""
    run = interpreter_of(state)
    statement = run.program.tree(run.program.statements[number])
    run.commands, run.at, run.solve_follows = commands, statement[1], number < run.program.before_last_solve
    if state.workspace.halted:
        run.host.skip("MATLAB", run.place())
        give_up(run, statement, state.workspace.halted)
        return
    try:
        with run.entered():
            jump = run.block([statement])
    except Fault as fault:
        error = fault.as_error(run.place())
        if state.failure and isinstance(fault, Raised):
            raise state.failure.error from None
        if isinstance(fault, Raised) and statement[0] == "expression" and statement[2][1] == ["name", "error"]:
            raise error from None
        # As in MATLAB, nothing after it is run. That is a fault of the run only if a solve was still to come.
        state.workspace.halted, state.blocked = error, state.blocked or error
        notice(state, f"{error.message}; no MATLAB after it is run", (error.file or run.file, error.line or 0))
        give_up(run, statement, error)
        return
    if jump == "return":
        raise Stopped


def matlab_temporary(
    state: RunState, text: str, at: At, temporaries: Mapping[str, Any] | None = None, result_count: int = 0
) -> Value:
    """Any value, or why it is unknown. steady_state_model sees its temporaries in place of the workspace."""
    run = interpreter_of(state)
    tree, frame = run.program.tree(run.program.expressions[text]), run.base
    if temporaries is not None:
        frame = Frame({name: simplest(value) for name, value in temporaries.items()}, frame.neighbours, caller=frame)
    if state.workspace.halted:
        return state.workspace.halted
    try:
        with run.entered(), run.inside(frame, state.model.file):
            run.at = at
            found = results(run, tree, result_count) if result_count else []
            if len(found) < result_count:
                raise MatlabError(f"this gives {len(found)} of the {result_count} results that are assigned")
            return cell(found) if result_count else evaluate(run, tree)
    except Fault as fault:
        error = fault.as_error(state.model.place(at))
        state.workspace.halted = error if isinstance(fault, Exhausted) else None
        return error


def matlab_value(state: RunState, text: str, at: At, temporaries: Mapping[str, Any] | None = None) -> Any:
    return real_numbers(state, matlab_temporary(state, text, at, temporaries), text.strip())


def real_numbers(state: RunState, value: Value, what: str) -> Any:
    """As commands take it: one number, or a flat array. Anything else is NaN, and leaves its cause pending."""
    if isinstance(value, ModelError):
        return state.causes.note(value)
    if not (is_numeric(value) or is_logical(value)):
        return state.causes.note(ModelError(f"numbers are needed here, and {what} is {describe(known(value))}"))
    numbers = flat(value)
    if numbers.dtype.kind == "c" and (np.abs(numbers.imag) <= _ROUNDING * np.abs(numbers.real)).all():
        numbers = numbers.real
    if numbers.dtype.kind == "c":
        return state.causes.note(ModelError(f"{what} is complex: look for a log or power of a negative number"))
    return np.float64(numbers[0]) if numbers.size == 1 else numbers.copy()


def _external(state: RunState, name: str, by: tuple[int, ...], arguments: Sequence[Any]) -> Any:
    from modc.matlab.external import external_values

    run = interpreter_of(state)
    try:
        with run.entered():
            return external_values(run, name, by, arguments)
    except Fault as fault:
        raise fault.as_error(state.model.place(None)) from None
