"""What is recorded of households with risk, and what the user is told of how far to trust it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.results import ByName, Path
from modc.numerics.tolerances import SAME_VALUE
from modc.run.households.history import History
from modc.run.notices import failures_at, notice
from modc.run.state import RunState
from modc.solvers.households.block import HouseholdFailure, Stationary
from modc.solvers.households.risk.accuracy import euler_errors
from modc.solvers.households.risk.description import describe_reform, describe_stationary
from modc.solvers.households.risk.review import review_accuracy, review_path, review_stationary
from modc.solvers.households.risk.stationary import StationaryHouseholds
from modc.solvers.households.risk.transition import HouseholdPath
from modc.solvers.households.risk.welfare import gains_from


def review_households(state: RunState, stationary: Sequence[Stationary]) -> None:
    """For a steady state that has just been found. Raises a HouseholdFailure."""
    for households in (each for each in stationary if isinstance(each, StationaryHouseholds)):
        for remark in review_stationary(households):
            notice(state, remark, households.setting.households.at)


def record_distributions(state: RunState, stationary: Sequence[Stationary]) -> None:
    """For the steady state that has just been listed."""
    for households in (each for each in stationary if isinstance(each, StationaryHouseholds)):
        errors = euler_errors(households)
        for remark in review_accuracy(households, errors):
            notice(state, remark, households.setting.households.at)
        state.results.distributions.append(describe_stationary(households, len(state.results.steady_states), errors))


def with_incidence(state: RunState, path: Path, history: History) -> Path:
    """Reviews the path that was listed last, and records who gains from it."""
    for number, start in enumerate(history.starts):
        transitions: list[Any] = [plan.transitions[number] for plan in history.plans]
        if not isinstance(start, StationaryHouseholds):
            continue
        households = start.setting.households
        with failures_at(state, households.at):
            for transition in transitions:
                for remark in review_path(transition):
                    notice(state, remark, households.at)
        if households.functions.utility:
            path = _with_gains(state, path, start, transitions)
    return path


def _with_gains(state: RunState, path: Path, start: StationaryHouseholds, transitions: Sequence[HouseholdPath]) -> Path:
    households, walk = start.setting.households, transitions[0].walk
    grids = zip(start.choices.space.grids.values(), walk.end.choices.space.grids.values(), strict=True)
    if len(transitions) > 1 or not all(len(one) == len(other) and SAME_VALUE.holds(one, other) for one, other in grids):
        reason = "the path holds surprises" if len(transitions) > 1 else "the grid changes along the path"
        notice(state, f"winners and losers among the {households.name} are not computed, since {reason}", households.at)
        return path
    try:
        gains = gains_from(walk, start)
    except HouseholdFailure as failure:
        reason = failure.error(start.setting.place).message.partition("\n")[0]
        notice(state, f"winners and losers are not computed: {reason}", households.at)
        return path
    state.results.incidence.append(describe_reform(start, gains.by_point, len(state.results.paths)))
    if not households.ages:
        return path
    born = np.arange(2 - len(start.setting.ages), walk.aggregates.periods + 1)
    cohorts = {
        "born": born,
        "age_at_reform": households.ages[0] + 1 - born,
        "gain": gains.by_cohort,
        "against": ByName(),
    }
    return replace(path, welfare=ByName((path.welfare or {}) | {households.name: cohorts}))
