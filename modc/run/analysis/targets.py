"""What a fit aims at, and what a finished run has reached: the file's targets, and observed series."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from modc.core.dates import Date, period_of, period_of_row
from modc.core.errors import ModelError, Place
from modc.core.results import Path
from modc.numerics.arrays import Array
from modc.run.analysis.sampling import values_at
from modc.run.state import RunState

#: Finished runs by their scenario: first the one that is fitted, then any others that its targets name.
Runs = Mapping[str, RunState]


class Observations(NamedTuple):
    file: str
    dates: Sequence[str]
    #: NaN in a gap.
    series: Mapping[str, Sequence[float]]


class Outcome(NamedTuple):
    """One entry for each target."""

    texts: list[str]
    reached: Array
    wanted: Array
    weights: Array

    @property
    def misses(self) -> Array:
        return np.sqrt(self.weights) * (self.reached - self.wanted)


class _Known:
    """What a target may refer to."""

    def __init__(self, state: RunState, place: Place, runs: Runs) -> None:
        self._state, self._results, self._place, self._runs = state, state.results, place, runs
        self.first_date: Date | None = state.simulation.first_date if state.simulation else None

    @property
    def path(self) -> Path:
        return self._last(self._results.paths, "simulation")

    def in_scenario(self, name: str, value: Callable[[_Known], Any]) -> Any:
        return value(_Known(self._runs[name], self._place, self._runs))

    def at(self, name: str, when: Any) -> Any:
        time, path = period_of(when, self.first_date, self._place), self.path
        self._entry(dict(path), name)
        if not path.time[0] <= time <= path.time[-1] or (time % 1 and not path.continuous):
            raise ModelError(
                f"the path has no time {when}: it runs from {path.time[0]:g} to {path.time[-1]:g}", self._place
            )
        return values_at(path, name, np.array([float(time)]))[0]

    def steady_state(self, name: str) -> Any:
        state = self._state
        # The results do not list the sums over households.
        if state.steady.last is not None and any(name in each.sums for each in state.model.households):
            return state.steady.last[state.values.index[name]]
        solved = self._results.steady_states or [each.steady_state for each in self._results.stochastic]
        return np.float64(self._entry(self._last(solved, "steady state"), name))

    def objective(self) -> Any:
        if self.path.objective is None:
            raise ModelError("the last path has no objective", self._place)
        return np.float64(self.path.objective)

    def moment(self, *keys: Any) -> Any:
        found = self._last(self._results.stochastic, "stoch_simul").moments
        for key in keys:
            found = self._entry(dict(enumerate(found)) if isinstance(key, int) else found, key)
        return np.float64(found)

    def _last(self, results: list[Any], kind: str) -> Any:
        if not results:
            raise ModelError(f"this target needs a {kind}, and the file computes none", self._place)
        return results[-1]

    def _entry(self, table: Mapping[Any, Any], key: Any) -> Any:
        if key not in table:
            what = f"lag {key + 1}: raise ar" if isinstance(key, int) else f"'{key}'"
            raise ModelError(f"the results that this target reads have no {what}", self._place)
        return table[key]


@np.errstate(all="ignore")
def outcome_of(runs: Runs, observed: Observations | None) -> Outcome:
    state = next(iter(runs.values()))
    rows = [_target(state, runs, *row) for row in state.targets.rows] + (_observed(state, observed) if observed else [])
    texts, *numbers = zip(*rows, strict=True) if rows else ((),) * 4
    return Outcome(list(texts), *(np.array(column, dtype=float) for column in numbers))


def _target(state: RunState, runs: Runs, text: str, functions: Any, at: Any) -> tuple[str, float, float, float]:
    place = state.model.place(at)
    reached, wanted, weight = (function(_Known(state, place, runs)) for function in functions)
    if cause := state.causes.take():
        raise cause if cause.file else ModelError(cause.message, place)
    if any(np.size(value) != 1 for value in (reached, wanted, weight)) or not 0 < weight < np.inf:
        raise ModelError("each side of a target is one number, and its weight a positive one", place)
    return text, reached, wanted, weight


def _observed(state: RunState, observed: Observations) -> list[tuple[str, float, float, float]]:
    """Observations outside the simulation are left out."""
    place = Place(observed.file)
    known = _Known(state, place, {})
    path, time = known.path, np.array([period_of_row(date, known.first_date, place) for date in observed.dates])
    inside = (time >= path.time[0]) & (time <= path.time[-1]) if path.continuous else np.isin(time, path.time)
    rows = []
    for name, values in observed.series.items():
        used = np.flatnonzero(inside & ~np.isnan(values)).tolist()
        reached = values_at(path, name, time[used]) if name in path else ()
        rows += [
            (f"{name}({observed.dates[row]})", value, values[row], 1.0)
            for row, value in zip(used, reached, strict=False)
        ]
    if not rows:
        hint = "" if known.first_date or path.continuous else ": for dates, give first_simulation_period"
        raise ModelError(f"no observation falls within the simulation{hint}", place)
    return rows
