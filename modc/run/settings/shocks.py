"""The commands that schedule the exogenous variables."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.run.arguments import (
    first_nan,
    known_number,
    take_cause,
)
from modc.run.state import GivenPath, RunState, Shock


def shock(
    state: RunState,
    name: str,
    first: Any,
    last: Any,
    amounts: Any,
    *,
    at: At,
    kind: str = "values",
    learnt_in: Any = None,
) -> None:
    state.experiment.blocked = state.experiment.blocked or take_cause(state, at)
    state.causes.take()
    dates = {
        part: when
        for part, when in {"first": first, "last": last, "learnt_in": learnt_in}.items()
        if isinstance(when, str)
    }
    if np.size(first) > 1 and np.array_equal(first, last) and np.size(amounts) in (1, np.size(first)):
        for period, amount in zip(*np.broadcast_arrays(np.ravel(first), np.ravel(amounts)), strict=True):
            shock(state, name, period, period, amount, at=at, kind=kind, learnt_in=learnt_in)
        return
    if isinstance(amounts, str) or not np.isfinite(amounts).all():
        amounts = known_number(state, f"the shock to '{name}'", first_nan(amounts), at)
    first, last = (_period(state, "a period", end, at) for end in (first, last))
    news, amounts = _period(state, "learnt_in", learnt_in, at), np.ravel(amounts).astype(float)
    state.experiment.shocks.append(Shock(name, first, last, amounts, kind, news, state.model.place(at), dates))


def _period(state: RunState, what: str, when: Any, at: At) -> Any:
    return None if when is None else np.nan if isinstance(when, str) else known_number(state, what, when, at)


def learn_endval(state: RunState, name: str, value: Any, *, at: At, kind: str, learnt_in: Any) -> None:
    shock(state, name, learnt_in, None, value, at=at, kind=kind, learnt_in=learnt_in)


def expectations_file(state: RunState, columns: tuple[tuple[str, int, tuple[float, ...]], ...], at: At) -> None:
    """The file takes the place of all shocks blocks."""
    state.experiment.shocks_set_aside, state.experiment.shocks = state.experiment.shocks, []
    expected: dict[str, tuple[float, ...]] = {}
    for name, date, values in sorted(columns, key=lambda column: column[1]):
        # A column that repeats the one before is no news, and so no reason to plan again.
        if expected.get(name, ())[date - 1 :] == values[date - 1 :]:
            continue
        expected[name] = values
        learn_endval(state, name, values[-1], at=at, kind="values", learnt_in=date)
        shock(state, name, date, len(values) - 1, np.array(values[date - 1 : -1]), at=at, learnt_in=date)


def clear_shocks(state: RunState, *, at: At, learnt_in: Any = None) -> None:
    dates = (None, 1) if learnt_in in (None, 1) else (learnt_in,)
    state.experiment.shocks = [
        shock
        for shock in state.experiment.shocks
        if shock.last is None or shock.dates.get("learnt_in", shock.learnt_in) not in dates
    ]


def give_path(
    state: RunState,
    name: str,
    first: Any,
    last: Any,
    values: Any,
    *,
    at: At,
    instrument: str | None = None,
    learnt_in: Any = None,
) -> None:
    state.experiment.blocked = state.experiment.blocked or take_cause(state, at)
    first, last, news = (
        when if isinstance(when, str) else _period(state, "a period", when, at) for when in (first, last, learnt_in)
    )
    state.experiment.paths.append(GivenPath(name, first, last, values, instrument, news, state.model.place(at)))


def clear_paths(state: RunState, *, at: At, learnt_in: Any = None) -> None:
    dates = (None, 1) if learnt_in in (None, 1) else (learnt_in,)
    state.experiment.paths = [path for path in state.experiment.paths if path.learnt_in not in dates]


def database(
    state: RunState,
    name: str,
    dates: tuple[str, ...],
    columns: Mapping[str, tuple[float, ...]],
    at: At,
    gaps: Mapping[tuple[str, int], str] | None = None,
) -> None:
    state.experiment.column_gaps |= {(name, *cell): words for cell, words in (gaps or {}).items()}
    state.experiment.columns |= {(name, heading): (dates, values) for heading, values in columns.items()}
