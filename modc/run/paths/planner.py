"""What steady and the solver do besides when the model is a planner's problem."""

from __future__ import annotations

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import SolveError
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.notices import notice
from modc.run.state import RunState
from modc.run.steady.search import solve_static, static_problem
from modc.run.steady.start import adopt, starting_level
from modc.solvers.paths.stacked_system import PathProblem, Stack
from modc.solvers.paths.strategies import SolvedPath
from modc.solvers.planner.optimality import curvature_at_rest, guess_multipliers, planner_of
from modc.solvers.planner.path import solve_planner_path


def planner_steady_state(state: RunState, level: Array, at: At) -> Array:
    """steady_state_model gives only a guess here. It may set parameters from the instruments, so it is repeated."""
    evaluator, kept = evaluator_of(state.model), state.values.array.copy()
    for _ in range(50):
        last = state.steady.last
        fresh = last is None or not np.array_equal(kept[: evaluator.size], last[: evaluator.size])
        start = guess_multipliers(evaluator, level) if fresh else level
        _judge_sense(state, start)
        solved = solve_static(state, static_problem(state, start), start, at)
        if _judge_sense(state, solved):
            solved = solve_static(state, static_problem(state, start), start, at)
        adopt(state, solved)
        level = starting_level(state)
        if np.allclose(level[len(kept) :], solved[len(kept) :], 1e-11, 1e-14, equal_nan=True):
            state.values.array[:] = kept
            _warn_unless_maximum(state, solved, at)
            return solved
    raise SolveError("the parameters that steady_state_model sets do not settle", state.model.place(at))


def guess_plan(state: RunState, stack: Stack, table: Array, at: At) -> None:
    """Fills in the multipliers of a path that no steady state precedes."""
    evaluator = stack.evaluator
    guessed = guess_multipliers(evaluator, state.level)
    _judge_sense(state, guessed)
    for symbol in (evaluator.index[name] for name in planner_of(evaluator).multipliers):
        table[symbol, stack.first : stack.end] = guessed[symbol]
    if not len(stack.closed):
        notice(state, "no steady comes first, so the planner puts no value on what is left after the last period", at)


def planned_path(state: RunState, problem: PathProblem, hint: Array | None, date: int, at: At) -> SolvedPath:
    """Raises SolveError if the path is no optimum."""
    from_rest = state.steady.last is not None
    solved, curvature = solve_planner_path(problem, hint, state.steady.sense, from_rest, date)
    if curvature is None or curvature > 0:
        return solved
    if curvature < 0 and not any(pair.origin == "constraints" for pair in problem.stack.evaluator.equations.pairs):
        doubt = "this path is not a local maximum of planner_objective but a minimum"
        notice(state, f"{doubt}, which is right only if it is a loss", at)
        return solved
    kind = "a minimum" if curvature else "a saddle point"
    message = f"the path satisfies the planner's conditions but is not a local maximum: it is {kind}"
    raise SolveError(f"{message}. Check the sign and the curvature of planner_objective", state.model.place(at))


def _warn_unless_maximum(state: RunState, level: Array, at: At) -> None:
    evaluator = evaluator_of(state.model)
    if not planner_of(evaluator).game and (sense := curvature_at_rest(evaluator, level, True)) <= 0:
        kind = "a minimum, which is right only if it is a loss" if sense else "a saddle point"
        notice(state, f"this steady state is not a local maximum of planner_objective but {kind}", at)


def _judge_sense(state: RunState, level: Array) -> bool:
    """Dynare's files state a loss as readily as a utility, and bounds need to know which. True if that changed."""
    evaluator, before = evaluator_of(state.model), state.steady.sense
    if any(pair.origin == "ramsey_constraints" for pair in evaluator.equations.pairs):
        state.steady.sense = curvature_at_rest(evaluator, level) or before
    return before != state.steady.sense
