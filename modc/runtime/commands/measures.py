"""The commands that say what to measure on a path, and what to draw."""

from __future__ import annotations

from typing import Any

from modc.runtime.commands.arguments import (
    known_number,
)
from modc.runtime.commands.state import RunState
from modc.runtime.model import At


def welfare(state: RunState, extra: int, discount: Any, at: At) -> None:
    state.experiment.welfare = (extra, known_number(state, "the discount factor", discount, at))


def rplot(state: RunState, names: tuple[str, ...], at: At) -> None:
    state.results.plots.append(list(names))
