"""The commands that say what to measure in the results, what to fit to them, and what to draw."""

from __future__ import annotations

from typing import Any

from modc.core.compiled_model import At
from modc.run.arguments import (
    known_number,
)
from modc.run.state import RunState


def welfare(state: RunState, extra: int, discount: Any, at: At) -> None:
    state.experiment.welfare = (extra, known_number(state, "the discount factor", discount, at))


def rplot(state: RunState, names: tuple[str, ...], at: At) -> None:
    state.results.plots.append(list(names))
    for path in state.results.paths if state.options.get("dsample") else ():
        path.details.setdefault("plotted_periods", {})[" ".join(names)] = list(state.options["dsample"])


def dsample(state: RunState, *periods: float, at: At) -> None:
    """The first and the last period that each later rplot shows. Without them it shows all."""
    state.options["dsample"] = periods


def fit_parameters(state: RunState, names: tuple[str, ...], at: At) -> None:
    state.targets.parameters += [name for name in names if name not in state.targets.parameters]


def fit_bound(state: RunState, name: str, side: str, limit: Any, at: At) -> None:
    state.targets.bounds.append((name, side, limit))


def fit_target(
    state: RunState, text: str, left: Any, right: Any, weight: Any, at: At, scenarios: tuple[str, ...] = ()
) -> None:
    state.targets.scenarios += [name for name in scenarios if name not in state.targets.scenarios]
    state.targets.rows.append((text, (left, right, weight), at))
