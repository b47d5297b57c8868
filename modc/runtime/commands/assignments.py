"""The commands that set a parameter, a MATLAB variable or an option, and those that end a run."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.runtime.commands.arguments import (
    known_number,
    one_number,
    take_cause,
)
from modc.runtime.commands.notices import error_at, notice
from modc.runtime.commands.state import RunState, Stopped
from modc.runtime.model import At


def assign(state: RunState, name: str, value: Any, at: At, workspace: bool = True) -> None:
    if name in state.request.overrides:
        state.causes.take()
        value = state.request.overrides[name]
    number, cause = one_number(state, f"the value of '{name}'", value, at)
    state.parameters.store(name, number, cause)
    if workspace:
        state.workspace.variables[name] = cause or np.float64(number)


def assign_helper(state: RunState, name: str, value: Any, indices: tuple[Any, ...] = (), *, at: At) -> None:
    if name in state.request.overrides:
        assign(state, name, value, at)
        return
    value = state.workspace.with_elements(name, indices, value) if indices else value
    plain = np.float64(value) if isinstance(value, int | float) else value
    state.workspace.variables[name] = take_cause(state, at) or plain
    if name in state.parameters.index:
        notice(
            state, f"as in Dynare, this MATLAB line leaves the parameter '{name}' unchanged: start a line with it", at
        )


def forget(state: RunState, name: str, line: str, *, at: At, parameter: bool = False) -> None:
    if name not in state.request.overrides:
        cause = error_at(state, f"modc cannot compute '{name}', since it does not run this MATLAB line: {line}", at)
        state.workspace.variables[name] = cause
        if parameter:
            state.parameters.store(name, np.nan, cause)


def set_option(state: RunState, name: str, value: Any, at: At) -> None:
    state.options[name] = known_number(state, name, value, at)


def block(state: RunState, reason: str, at: At) -> None:
    state.blocked = state.blocked or error_at(state, reason, at)


def refuse(state: RunState, reason: str, at: At) -> None:
    raise error_at(state, reason, at)


def stop(state: RunState, at: At) -> None:
    raise Stopped
