"""The commands that find a steady state: steady, homotopy_setup and calibration."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from modc.core.compiled_model import At
from modc.core.results import SteadyState
from modc.numerics.arrays import Array
from modc.run.arguments import known_number, take_cause, update_options
from modc.run.notices import error_at, failures_at, notice
from modc.run.settings.assignments import assign
from modc.run.state import RunState, Stopped
from modc.run.steady.search import find_steady_state, reported, solve_steady_state, steady_options
from modc.run.steady.start import adopt
from modc.solvers.prepare import steady_problem

# Where the search for a calibrated parameter starts, if the file gives it no value.
_FIRST_GUESS = 0.5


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
            message = f"'{name}' is calibrated here, so it cannot be set as well: set its target instead"
            raise error_at(state, message, at)
        if name in state.parameters.unknown:
            state.parameters.store(name, _FIRST_GUESS)
    options = replace(steady_options(state, keep_bounds=True), freed=names, targets=targets)
    problem = steady_problem(state.model, options)
    with failures_at(state, at):
        level = reported(state, solve_steady_state(state, problem, at), at)
    found = {name: float(level[problem.evaluator.index[name]]) for name in names}
    for name, value in found.items():
        assign(state, name, value, at)
    state.results.calibrations.append(found)
    record_steady_state(state, level)


def settle(state: RunState, at: At, keep_bounds: bool = False) -> None:
    """Moves to the steady state without listing it among the results."""
    state.steady.last = find_steady_state(state, at, keep_bounds)
    adopt(state, state.steady.last)


def record_steady_state(state: RunState, level: Array) -> None:
    adopt(state, level)
    state.steady.last = level
    # Adding 0.0 leaves no negative zero.
    named = ((name, float(level[state.values.index[name]]) + 0.0) for name in state.model.reported_variables)
    state.results.steady_states.append(SteadyState(named))
    if state.steady.households:
        from modc.run.households.records import record_stationary

        record_stationary(state, state.steady.households)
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
