"""The commands that set the variables' values and their history."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from modc.core.compiled_model import At
from modc.run.arguments import (
    known_number,
    one_number,
)
from modc.run.state import DataFile, RunState


def initval(state: RunState, at: At) -> None:
    state.experiment.path_file = None


def endval(state: RunState, at: At) -> None:
    state.experiment.initial = state.values.array.copy()
    state.experiment.initial_households = state.steady.households
    for name in state.values.unknown:
        state.experiment.blocked = state.experiment.blocked or state.values.cause(name)


def set_value(state: RunState, name: str, value: Any, at: At) -> None:
    state.values.store(name, *one_number(state, f"the value of '{name}'", value, at))


def histval(state: RunState, at: At) -> None:
    state.experiment.history, state.experiment.history_file = {}, None


def set_history(state: RunState, name: str, date: int, value: Any, at: At) -> None:
    assert state.experiment.history is not None
    state.experiment.history[name, date] = (
        value if callable(value) else known_number(state, f"{name}({date})", value, at)
    )


def initval_file(
    state: RunState, series: Mapping[str, tuple[float, ...]], start: int | str | None, at: At, **details: Any
) -> None:
    state.experiment.path_file = DataFile(series, start, state.model.place(at), **details)


def histval_file(
    state: RunState, series: Mapping[str, tuple[float, ...]], start: int | str | None, at: At, **details: Any
) -> None:
    state.experiment.history, state.experiment.history_file = (
        None,
        DataFile(series, start, state.model.place(at), **details),
    )
