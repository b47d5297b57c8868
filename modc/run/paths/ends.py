"""The ends of a path: the steady state that it has to head for, and the values that the results show for its ends."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.core.evaluator import evaluator_of
from modc.core.failures import Failure
from modc.core.results import SteadyState
from modc.numerics.arrays import Array
from modc.numerics.tolerances import SAME_VALUE
from modc.run.paths.plan import heeds_tags
from modc.run.paths.schedule import without_history
from modc.run.state import RunState, Simulation
from modc.run.steady.commands import settle
from modc.solvers.paths.stacked_system import Stack
from modc.solvers.perturbation.roots import roots_at
from modc.solvers.perturbation.stability import Verdict
from modc.solvers.prepare import steady_problem
from modc.solvers.steady.problem import SteadyOptions, Tags

# A path without leads heads for a steady state only if every root there is below this.
_CONVERGENT = 1 - 1e-9


def has_open_end(state: RunState) -> bool:
    """Whether terminal conditions, or a planner's finite horizon, take the place of terminal values."""
    equations = evaluator_of(state.model).equations
    return bool(equations.terminal_rows or (equations.planner and state.steady.last is None))


def needs_terminal_state(state: RunState, simulation: Simulation, table: Array, date: int) -> bool:
    evaluator = evaluator_of(state.model)
    if has_open_end(state):
        return False
    if date > 1:
        return not np.array_equal(table[evaluator.size :, -1], state.values.array[evaluator.size :])
    is_implied = (simulation.with_news or simulation.ends_elsewhere) and evaluator.looks_ahead
    return bool(state.options.get("endval_steady") or is_implied)


def move_terminal_state(state: RunState, table: Array, periods: int, date: int, at: At) -> None:
    """To the steady state of the table's last exogenous values. In period 1 that is the guess for the path too."""
    size, lags = evaluator_of(state.model).size, evaluator_of(state.model).lags
    state.values.array[size:] = table[size:, -1]
    before = state.values.array[:size].copy()
    settle(state, at, keep_bounds=heeds_tags(state))
    if not np.array_equal(before, state.values.array[:size]):
        table[:size, lags if date == 1 else lags + periods :] = state.values.array[:size, None]


def initial_values(state: RunState, stack: Stack, table: Array) -> SteadyState:
    """Those of period 0. A variable that histval leaves out, and that has no lag, has none."""
    values = table[:, stack.first - 1].copy()
    values[without_history(state, stack.evaluator)] = np.nan
    return _by_name(state, values)


def terminal_values(state: RunState, stack: Stack, table: Array) -> SteadyState | None:
    if has_open_end(state):
        return None
    if stack.evaluator.looks_ahead:
        return _by_name(state, table[:, -1])
    with suppress(Failure, ModelError):
        return _long_run(state, stack, table)
    return None


def _long_run(state: RunState, stack: Stack, table: Array) -> SteadyState | None:
    """Without leads nothing reads the terminal values. The path heads for a steady state only if a stable one is near."""
    evaluator, size = stack.evaluator, stack.evaluator.size
    problem = steady_problem(state.model, SteadyOptions(tags=Tags.IMPOSED if heeds_tags(state) else Tags.IGNORED))
    last = np.concatenate([table[:size, stack.end - 1], table[size:, -1], state.parameters.array])
    solution = problem.nearby(last)
    if solution is None or solution.dependence:
        return None
    if not SAME_VALUE.holds(solution.level[:size], last[:size]):
        roots = roots_at(evaluator, solution.level, problem.held(solution.level), _CONVERGENT)
        if roots.verdict is not Verdict.UNIQUE:
            return None
    return _by_name(state, solution.level)


def _by_name(state: RunState, values: Array) -> SteadyState:
    names = [*state.model.reported_variables, *state.model.exogenous]
    return SteadyState((name, float(values[state.values.index[name]]) + 0.0) for name in names)
