"""The commands that set a parameter or an option, and those that end a run."""

from __future__ import annotations

from typing import Any

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.run.arguments import (
    AfterSkipped,
    known_number,
    one_number,
)
from modc.run.notices import error_at
from modc.run.state import RunState, Stopped


def assign(state: RunState, name: str, value: Any, at: At, workspace: bool = True) -> None:
    if name in state.request.overrides:
        state.causes.take()
        value = state.request.overrides[name]
    number, cause = one_number(state, f"the value of '{name}'", value, at)
    state.parameters.store(name, number, cause)
    if workspace:
        state.workspace.store(name, cause or float(number))


def set_option(state: RunState, name: str, value: Any, at: At) -> None:
    state.options[name] = known_number(state, name, value, at)


def block_solves(state: RunState, reason: str, at: At, skips_stochastic: bool = False) -> None:
    """No solve may follow. With `skips_stochastic`, a stochastic command is skipped where any other is refused."""
    kind = AfterSkipped if skips_stochastic else ModelError
    state.blocked = state.blocked or kind(reason, state.model.place(at))


def refuse(state: RunState, reason: str, at: At) -> None:
    raise error_at(state, reason, at)


def stop(state: RunState, at: At) -> None:
    raise Stopped
