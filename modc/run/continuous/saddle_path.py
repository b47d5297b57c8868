"""The command saddle_path."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.run.continuous.setting import (
    given_states,
    guessed_values,
    has_planner,
    known_forecasts,
    names_of,
    parameter_values,
    solving,
    starting_states,
    warn_of_steps,
)
from modc.run.notices import notice
from modc.run.state import RunState, Stopped
from modc.solvers.continuous.explicit_time import DISTANT_FUTURE, with_switches
from modc.solvers.continuous.options import checked_continuous_options
from modc.solvers.continuous.rivals import Comparison
from modc.solvers.continuous.saddle_path import expected_rest_points, solve_saddle_path
from modc.solvers.continuous.saddle_point import StateConstraintBinds
from modc.solvers.continuous.turnpike import best_turnpike

# The solver does not tell a state below this from zero.
_SMALLEST_STATE = 1e-10


def saddle_path(state: RunState, at: At, **options: Any) -> None:
    with solving(state, at):
        options = checked_continuous_options("saddle_path", options)
        if has_planner(state) and "discount_rate" not in options:
            raise ModelError("a planner with an infinite horizon needs saddle_path(discount_rate = ...)")
        given, forecasts = given_states(state), known_forecasts(state)
        if state.request.dry:
            return
        compiled, results = state.model.continuous, state.results
        parameters = parameter_values(state, options.get("discount_rate", 0.0))
        forecasts = with_switches(names_of(state), parameters, forecasts, DISTANT_FUTURE)
        warn_of_steps(state)
        points = expected_rest_points(compiled.canonical_system, parameters, forecasts, given, guessed_values(state))
        # These stand if no path is found.
        results.steady_states.append(points[-1].steady_state)
        results.checks.append(points[-1].check(given))
        if state.request.steady_only and not has_planner(state):
            raise Stopped
        start = starting_states(state, given, parameters)
        try:
            path, comparisons = solve_saddle_path(points, forecasts, given, start, **options)
        except StateConstraintBinds:
            if compiled.canonical_system.game or not compiled.control_problem:
                raise
            path, comparisons = best_turnpike(compiled.control_problem, points, forecasts, start, **options)
        best = comparisons[-1].best
        results.steady_states[-1], results.checks[-1] = best.steady_state, best.check(given)
        if state.request.steady_only:
            raise Stopped
        results.paths.append(path)
    for comparison in comparisons:
        _name_the_others(state, comparison, at)
    for name in (names_of(state).states[index] for index in given):
        stated = (state.experiment.history or {})[name, 0]
        if not callable(stated) and stated != 0 and np.abs(path[name]).max() < _SMALLEST_STATE:
            remark = f"{name} stays below {_SMALLEST_STATE:g}, where it counts as zero"
            notice(state, f"{remark}: measure it in smaller units", at)


def _name_the_others(state: RunState, comparison: Comparison, at: At) -> None:
    best, values = comparison.best, comparison.values
    if others := [point for point in values if point is not best]:
        ranked = best.system.payoff and not best.system.game
        which = "the path with the highest value" if ranked else "the path"
        lines = [f"there are other steady states, and {which} goes to {best.description}"]
        for point in [best, *others] if ranked else others:
            if values[point] is None:
                outcome = "no path to it was found"
            else:
                outcome = f"worth {values[point]:.8g}" if ranked else "a path leads there too"
            lines.append(f"  {point.description}: {outcome}")
        notice(state, "\n".join(lines), at)
    for point in comparison.thresholds:
        doubt = "paths that move away beyond it, as into a trap at a bound, were not compared with this one"
        notice(
            state, f"the steady state {point.description} is unstable, and {doubt}: optimal_control can find them", at
        )
