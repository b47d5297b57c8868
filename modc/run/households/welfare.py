"""Each cohort's gain from a path: against the steady state that it starts from, and against the other scenarios."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

from modc.core.evaluator import evaluator_of
from modc.core.results import ByName, Path
from modc.numerics.arrays import Array
from modc.run.households.history import History
from modc.run.notices import notice
from modc.run.state import RunState
from modc.solvers.households.block import Aggregates
from modc.solvers.households.life_cycle.block import Cohorts
from modc.solvers.households.life_cycle.welfare import Lifetimes, consumption_equivalents


def with_cohort_welfare(state: RunState, path: Path, history: History) -> Path:
    """For each life cycle without risk that has a welfare statement."""
    lived, welfare = {}, ByName()
    for number, start in enumerate(history.starts):
        if not (isinstance(start, Cohorts) and start.block.functions.utility):
            continue
        name, (first_age, age_count) = start.block.households.name, start.block.ages
        lived[name] = reform = _lifetimes(state, history, number)
        at_rest = Lifetimes(start.block, reform.choices[:1], start.lives.aggregates)
        born = np.arange(2 - age_count, reform.aggregates.periods + 1)
        gains = _percentages(state, reform, at_rest)
        welfare[name] = {"born": born, "age_at_reform": first_age + 1 - born, "gain": gains, "against": ByName()}
    if not lived:
        return path
    state.experiment.lifetimes[len(state.results.paths) - 1] = lived
    return replace(path, welfare=welfare)


def compare_scenarios(states: Sequence[RunState]) -> None:
    """Adds to each path its gains against the path of the same number in each other scenario."""
    for state, other in permutations(states, 2):
        for number in state.experiment.lifetimes.keys() & other.experiment.lifetimes.keys():
            welfare = state.results.paths[number].welfare
            assert welfare
            for name, reform in state.experiment.lifetimes[number].items():
                base = other.experiment.lifetimes[number][name]
                welfare[name]["against"][other.results.name] = _percentages(state, reform, base)


def _lifetimes(state: RunState, history: History, number: int) -> Lifetimes:
    start: Any = history.starts[number]
    end: Any = history.plans[-1].ends[number]
    plans: list[Any] = [plan.transitions[number] for plan in history.plans]
    planned = [each.lives.by_period(each.plans.choices).transpose(2, 0, 1) for each in plans]
    choices = history.joined(start.after().choices, planned, end.after().choices)
    assert state.simulation
    table = state.simulation.realised if state.simulation.with_news else state.simulation.table
    assert table is not None
    aggregates = Aggregates(table.copy(), evaluator_of(state.model).lags, len(choices) - 2, state.level)
    return Lifetimes(start.block, choices, aggregates)


def _percentages(state: RunState, reform: Lifetimes, base: Lifetimes) -> Array:
    gains = 100 * consumption_equivalents(reform, base) + 0.0
    if np.isnan(gains).any():
        utility = reform.block.functions.utility
        assert utility
        reason = "the utility is not a number, or no change of consumption makes up the difference"
        notice(state, f"some cohorts have no consumption equivalent: {reason}", utility.rows[0].at)
    return gains
