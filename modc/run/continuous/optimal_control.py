"""The command optimal_control."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.results import Path
from modc.numerics.arrays import Array
from modc.run.arguments import (
    take_cause,
)
from modc.run.continuous.setting import (
    given_states,
    guessed_values,
    known_forecasts,
    names_of,
    parameter_values,
    solving,
    starting_states,
    warn_of_steps,
)
from modc.run.notices import notice
from modc.run.state import RunState
from modc.solvers.continuous.choices import solve_with_choices
from modc.solvers.continuous.explicit_time import with_switches
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.optimal_control import plan_to_horizon, solve_optimal_control
from modc.solvers.continuous.options import LONGEST_HORIZON, checked_continuous_options

# On a mesh that the file has fixed, an error above this gets a notice.
_NOTABLE_ERROR = 1e-3
# A free horizon may grow to this many times its guess, and comparisons of t are followed so far.
_HORIZON_GROWTH = 1000


def optimal_control(state: RunState, at: At, **options: Any) -> None:
    with solving(state, at):
        options = checked_continuous_options("optimal_control", options)
        given, forecasts = given_states(state), known_forecasts(state)
        if state.request.dry or state.request.steady_only:
            return
        parameters = parameter_values(state, options.get("discount_rate", 0.0))
        start = starting_states(state, given, parameters)
        warn_of_steps(state)
        if choose := options.pop("choose", ()):
            path = _with_choices(state, choose, forecasts, start, options)
        else:
            problem = state.model.continuous.control_problem
            forecasts = with_switches(names_of(state), parameters, forecasts, options["horizon"])
            planner = partial(plan_to_horizon, kept=state.request.first_plans)
            guess = guessed_values(state)
            path = solve_optimal_control(problem, parameters, forecasts, start, guess, planner=planner, **options)
    state.results.paths.append(path)
    if "tolerance" not in options and (error := path.details["error_estimate"]) > _NOTABLE_ERROR:
        advice = "leave `segments` out, or add `tolerance`, to have the mesh refined"
        notice(state, f"on this mesh the estimated relative error is {error:.1e}: {advice}", at)


def _with_choices(
    state: RunState, choose: tuple[str, ...], forecasts: list[Forecast], start: Array, options: dict[str, Any]
) -> Path:
    """Leaves the parameters, and the starting states that follow from them, as the planner chose them."""
    choice, states = state.model.continuous.choice_problem, names_of(state).states
    names = choice.problem.model
    guesses = [state.parameters[name] for name in choice.chosen]
    parameters = parameter_values(state, options.get("discount_rate", 0.0), names)
    if cause := take_cause(state, None):
        raise cause
    own = dict(zip(names_of(state).variables, guessed_values(state), strict=True))
    own |= zip(choice.chosen, guesses, strict=True)
    guess = np.array([own[name] for name in names.variables])
    last_date = min(LONGEST_HORIZON, _HORIZON_GROWTH * options["horizon"]) if choice.in_horizon else options["horizon"]
    forecasts = with_switches(names, parameters, forecasts, last_date)
    places = {name: state.model.place(at) for name, at in state.experiment.history_lines.items()}
    path, values = solve_with_choices(
        choice, choose, places, parameters, forecasts, np.append(start, guesses), guess, **options
    )
    for name, value in values.items():
        state.parameters.store(name, value)
    history = state.experiment.history or {}
    history |= {(name, 0): float(path[name][0]) for name in states if not callable(history[name, 0])}
    return replace(path, details=path.details | {"chosen": values})
