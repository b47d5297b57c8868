"""What agents expect of the exogenous variables, and when they change their minds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from modc.runtime.arrays import Array


class Spell(NamedTuple):
    """An exogenous variable, by index, takes a value from `start` until `end`. Agents know it from `learnt`."""

    variable: int
    start: float
    end: float
    value: float
    learnt: float = 0.0


class Forecast(NamedTuple):
    """Step functions, held from `learnt` on. `levels` has one column more than there are `dates` of a jump."""

    learnt: float
    dates: Array
    levels: Array

    def at(self, time: Array) -> Array:
        return self.levels[:, np.searchsorted(self.dates, time, side="right")]


def forecasts_from(normal: Array, spells: Sequence[Spell]) -> list[Forecast]:
    """The forecast at time 0 and after each piece of news. Of spells learnt together, the later one prevails."""
    forecasts = []
    for now in sorted({0.0, *(spell.learnt for spell in spells)}):
        known = sorted((spell for spell in spells if spell.learnt <= now), key=lambda spell: spell.learnt)
        edges = {date for spell in known for date in (spell.start, spell.end) if now < date < np.inf}
        starts = np.array([now, *sorted(edges)])
        levels = np.repeat(np.reshape(normal, (-1, 1)).astype(float), len(starts), axis=1)
        for spell in known:
            levels[spell.variable, (spell.start <= starts) & (starts < spell.end)] = spell.value
        jumps = (levels[:, 1:] != levels[:, :-1]).any(axis=0)
        forecasts.append(Forecast(now, starts[1:][jumps], levels[:, np.r_[True, jumps]]))
    return forecasts
