"""The commands of a continuous-time file."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.runtime.commands import starting_values
from modc.runtime.commands.arguments import (
    take_cause,
)
from modc.runtime.commands.continuous_setting import (
    exogenous_values,
    given_states,
    guessed_values,
    has_planner,
    known_forecasts,
    parameter_values,
    rest_point,
    solving,
    starting_states,
    warn_of_steps,
)
from modc.runtime.commands.notices import error_at, notice
from modc.runtime.commands.state import RunState, Stopped
from modc.runtime.continuous.explicit_time import DISTANT_FUTURE, with_switches
from modc.runtime.continuous.optimal_control import solve_optimal_control
from modc.runtime.continuous.options import checked_continuous_options
from modc.runtime.continuous.saddle_path import expected_rest_points, solve_saddle_path
from modc.runtime.continuous.saddle_point import RestPoint, StateConstraintBinds
from modc.runtime.continuous.turnpike import solve_turnpike
from modc.runtime.errors import ModelError, listing
from modc.runtime.model import At


def set_history(state: RunState, name: str, date: int, value: Any, at: At) -> None:
    if name not in state.model.continuous.model.states:
        raise error_at(
            state,
            f"histval can fix only states, and dot({name}) is nowhere in the model; "
            f"the states are {listing(list(state.model.continuous.model.states))}",
            at,
            name,
        )
    starting_values.set_history(state, name, date, value, at)
    state.experiment.history_lines[name] = at


def optimal_control(state: RunState, at: At, **options: Any) -> None:
    with solving(state, at):
        options = checked_continuous_options("optimal_control", options)
        given, forecasts = given_states(state), known_forecasts(state)
        if state.request.dry or state.request.steady_only:
            return
        assert state.model.continuous.control_problem
        parameters = parameter_values(state, options.get("discount_rate", 0.0))
        start = starting_states(state, given, parameters)
        problem = state.model.continuous.control_problem
        forecasts = with_switches(state.model.continuous.model, parameters, forecasts, options["horizon"])
        warn_of_steps(state)
        path = solve_optimal_control(problem, parameters, forecasts, start, guessed_values(state), **options)
    state.results.paths.append(path)
    if "tolerance" not in options and (error := path.details["error_estimate"]) > 1e-3:
        advice = "leave `segments` out, or add `tolerance`, to have the mesh refined"
        notice(state, f"on this mesh the estimated relative error is {error:.1e}: {advice}", at)


def saddle_path(state: RunState, at: At, **options: Any) -> None:
    with solving(state, at):
        options = checked_continuous_options("saddle_path", options)
        if has_planner(state) and "discount_rate" not in options:
            raise ModelError("a planner with an infinite horizon needs saddle_path(discount_rate = ...)")
        given, forecasts = given_states(state), known_forecasts(state)
        if state.request.dry:
            return
        assert state.model.continuous.canonical_system
        parameters = parameter_values(state, options.get("discount_rate", 0.0))
        forecasts = with_switches(state.model.continuous.model, parameters, forecasts, DISTANT_FUTURE)
        warn_of_steps(state)
        points = expected_rest_points(
            state.model.continuous.canonical_system, parameters, forecasts, given, guessed_values(state)
        )
        state.results.steady_states.append(points[-1].steady_state)
        state.results.checks.append(points[-1].check(given))
        if state.request.steady_only:
            raise Stopped
        start = starting_states(state, given, parameters)
        try:
            path = solve_saddle_path(points, forecasts, given, start, **options)
        except StateConstraintBinds:
            if state.model.continuous.canonical_system.game or not state.model.continuous.control_problem:
                raise
            for point in points:
                point.require_saddle(given)
            path = solve_turnpike(state.model.continuous.control_problem, points, forecasts, start, **options)
        state.results.paths.append(path)
    for name in (state.model.continuous.model.states[index] for index in given):
        stated = (state.experiment.history or {})[name, 0]
        if not callable(stated) and stated != 0 and np.abs(path[name]).max() < 1e-10:
            notice(state, f"{name} stays below 1e-10, where it counts as zero: measure it in smaller units", at)


def steady(state: RunState, at: At, **_: Any) -> None:
    if point := _present_rest(state, at):
        state.results.steady_states.append(point.steady_state)
        for name, value in point.steady_state.items():
            state.values.store(name, value)
        if state.request.steady_only:
            raise Stopped


def check(state: RunState, at: At, **_: Any) -> None:
    if point := _present_rest(state, at):
        given = np.arange(len(state.model.continuous.model.states)) if has_planner(state) else given_states(state)
        state.results.checks.append(point.check(given))


def discrete_only(state: RunState, *arguments: Any, at: At = None, **_: Any) -> None:
    raise error_at(
        state,
        "this command is for discrete time; a continuous model has optimal_control and saddle_path",
        at or arguments[-1],
    )


def _present_rest(state: RunState, at: At) -> RestPoint | None:
    with solving(state, at):
        rate = (
            state.model.continuous.discount_rate(state.parameters) if state.model.continuous.discount_rate else np.nan
        )
        if has_planner(state) and not np.isfinite(rate):
            raise take_cause(state, at) or ModelError(
                "a planner's steady state depends on the discount rate: add saddle_path(discount_rate = ...)"
            )
        state.causes.take()
        return (
            None
            if state.request.dry
            else rest_point(state, parameter_values(state, rate), exogenous_values(state, False))
        )
