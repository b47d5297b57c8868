"""From solved households to the results. Every steady state and every path that is listed passes through here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.results import ByName, Path
from modc.numerics.arrays import Array
from modc.run.households.history import History
from modc.run.households.welfare import with_cohort_welfare
from modc.run.state import RunState
from modc.solvers.households.block import POPULATION, Stationary


def record_stationary(state: RunState, stationary: Sequence[Stationary]) -> None:
    """For the steady state that has just been listed. There is a Stationary for each dimension."""
    if profiles := _profiles(state, [each.by_age() for each in stationary]):
        state.results.profiles.append(profiles)
    if state.model.has_households_on_a_grid:
        from modc.run.households.risk import record_distributions

        record_distributions(state, stationary)


def with_households(state: RunState, path: Path, history: History) -> Path:
    """The path that is about to be listed."""
    profiles = _profiles(state, [history.by_age(block) for block in range(len(history.starts))])
    path = with_cohort_welfare(state, replace(path, profiles=profiles), history)
    if state.model.has_households_on_a_grid:
        from modc.run.households.risk import with_incidence

        path = with_incidence(state, path, history)
    return path


def _profiles(state: RunState, by_dimension: Sequence[Mapping[str, Array]]) -> dict[str, Any] | None:
    """The ages are those of all dimensions together, and a value is NaN at an age that its dimension lacks."""
    spans = [households.ages for households in state.model.households if households.ages]
    if not spans:
        return None
    youngest, oldest = min(first for first, _ in spans), max(last for _, last in spans)
    means, population = ByName(), ByName()
    for households, by_age in zip(state.model.households, by_dimension, strict=True):
        for name, values in by_age.items() if households.ages else ():
            assert households.ages
            margins = [(0, 0)] * (values.ndim - 1) + [(households.ages[0] - youngest, oldest - households.ages[1])]
            padded = np.pad(values, margins, constant_values=np.nan)
            if name == POPULATION:
                population[households.name] = padded
            else:
                means[name] = padded
    return {"age": np.arange(youngest, oldest + 1), "mean": means, "population": population}
