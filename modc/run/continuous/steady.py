"""The commands that continuous time shares with discrete time, as they work here."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError, listing
from modc.run.arguments import (
    take_cause,
)
from modc.run.continuous.setting import (
    exogenous_values,
    given_states,
    has_planner,
    names_of,
    parameter_values,
    rest_point,
    solving,
)
from modc.run.notices import error_at
from modc.run.settings import starting_values
from modc.run.state import RunState, Stopped
from modc.solvers.continuous.saddle_point import RestPoint


def set_history(state: RunState, name: str, date: int, value: Any, at: At) -> None:
    if name not in names_of(state).states:
        raise error_at(
            state,
            f"histval can fix only states, and dot({name}) is nowhere in the model; "
            f"the states are {listing(list(names_of(state).states))}",
            at,
            name,
        )
    starting_values.set_history(state, name, date, value, at)
    state.experiment.history_lines[name] = at


def steady(state: RunState, at: At, **_: Any) -> None:
    if point := _present_rest(state, at):
        state.results.steady_states.append(point.steady_state)
        for name, value in point.steady_state.items():
            state.values.store(name, value)
        if state.request.steady_only:
            raise Stopped


def check(state: RunState, at: At, **_: Any) -> None:
    if point := _present_rest(state, at):
        given = np.arange(len(names_of(state).states)) if has_planner(state) else given_states(state)
        state.results.checks.append(point.check(given))


def discrete_only(state: RunState, *arguments: Any, at: At = None, **_: Any) -> None:
    raise error_at(
        state,
        "this command is for discrete time; a continuous model has optimal_control, saddle_path and forward_path",
        at or arguments[-1],
    )


def _present_rest(state: RunState, at: At) -> RestPoint | None:
    with solving(state, at):
        discount_rate = state.model.continuous.discount_rate
        rate = discount_rate(state.parameters) if discount_rate else np.nan
        if has_planner(state) and not np.isfinite(rate):
            raise take_cause(state, at) or ModelError(
                "a planner's steady state depends on the discount rate: add saddle_path(discount_rate = ...)"
            )
        state.causes.take()
        if state.request.dry:
            return None
        return rest_point(state, parameter_values(state, rate), exogenous_values(state, normal=False))
