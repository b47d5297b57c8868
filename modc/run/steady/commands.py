"""The commands that find a steady state: steady, homotopy_setup and calibration."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.evaluator import evaluator_of
from modc.core.results import SteadyState
from modc.numerics.arrays import Array
from modc.run.arguments import (
    known_number,
    take_cause,
    update_options,
)
from modc.run.notices import error_at, notice
from modc.run.settings.assignments import assign
from modc.run.state import RunState, Stopped
from modc.run.steady.search import solve_static, static_problem, verify_formulas
from modc.run.steady.start import adopt, has_formulas, starting_level
from modc.solvers.steady.static_system import StaticProblem


def steady(state: RunState, at: At, **options: Any) -> None:
    update_options(state, options, at)
    if state.stochastic:
        state.stochastic.latest.shows_logs = False
    if state.options.get("homotopy_mode") and state.steady.homotopy:
        _move_by_homotopy(state, at)
    elif state.steady.homotopy:
        notice(state, "as in Dynare 5, homotopy_setup has no effect without steady(homotopy_mode = 1)", at)
    record_steady_state(state, find_steady_state(state, at))


def homotopy_setup(state: RunState, rows: tuple[tuple[str, Any, Any], ...], at: At) -> None:
    state.blocked = state.blocked or take_cause(state, at)
    state.steady.homotopy = [
        (name, None if start is None else known_number(state, name, start, at), known_number(state, name, end, at))
        for name, start, end in rows
    ]


def calibrate(state: RunState, names: tuple[str, ...], targets: tuple[int, ...], at: At) -> None:
    for name in names:
        if name in state.request.overrides:
            raise error_at(
                state, f"'{name}' is calibrated here, so it cannot be set as well: set its target instead", at
            )
        if name in state.parameters.unknown:
            state.parameters.store(name, 0.5)
    evaluator, level = evaluator_of(state.model), starting_level(state)
    rows = np.append(evaluator.static_rows, [evaluator.equations.extra_rows[target] for target in targets])
    unknowns = np.append(np.arange(evaluator.size), [evaluator.index[name] for name in names])
    problem = StaticProblem(evaluator, rows, unknowns, static_problem(state, level).pairs)
    if not state.request.dry:
        if evaluator.equations.planner:
            from modc.solvers.planner.optimality import guess_multipliers

            level = guess_multipliers(evaluator, level)
        level = solve_static(state, problem, level, at)
    for name in names:
        assign(state, name, level[evaluator.index[name]], at)
    record_steady_state(state, level)


def settle(state: RunState, at: At) -> None:
    """Moves to the steady state without reporting it."""
    state.steady.last = find_steady_state(state, at)
    adopt(state, state.steady.last)


def find_steady_state(state: RunState, at: At) -> Array:
    """The level of the steady state for the current parameters and exogenous values. It changes no variable."""
    level = starting_level(state)
    if state.request.dry:
        return level
    if evaluator_of(state.model).equations.planner:
        from modc.run.paths.planner import planner_steady_state

        return planner_steady_state(state, level, at)
    if has_formulas(state):
        verify_formulas(state, level, at)
        return level
    if state.model.steady_state_file and not state.model.steady_state_model:
        notice(state, f"{state.model.steady_state_file} is not run: the steady state is found numerically instead")
    return solve_static(state, static_problem(state, level), level, at)


def record_steady_state(state: RunState, level: Array) -> None:
    adopt(state, level)
    state.steady.last = level
    hidden = evaluator_of(state.model).equations.auxiliaries
    named = zip(state.model.endogenous, (level + 0.0).tolist(), strict=False)
    state.results.steady_states.append(SteadyState((name, value) for name, value in named if name not in hidden))
    if state.request.steady_only:
        raise Stopped


def _move_by_homotopy(state: RunState, at: At) -> None:
    def move(name: str, value: float) -> None:
        if name in state.parameters.index:
            assign(state, name, value, at, workspace=False)
        else:
            state.values.store(name, value)

    for name, start, _ in state.steady.homotopy:
        if start is not None:
            move(name, start)
    settle(state, at)
    for name, _, end in state.steady.homotopy:
        move(name, end)
