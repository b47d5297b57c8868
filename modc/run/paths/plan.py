"""One plan of a simulation: from the run's options to a problem, and from its solution to what the user is told."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from modc.core.bounds import bound_pairs
from modc.core.compiled_model import At
from modc.core.errors import SolveError
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.numerics.newton import NoConvergence
from modc.run.notices import error_at, notice
from modc.run.state import RunState, Simulation
from modc.solvers.paths.diagnosis import path_dependence, path_failure
from modc.solvers.paths.linear_solver import choose_linear_solver, linear_solver_name, stacked_layout
from modc.solvers.paths.stacked_system import PathProblem, Stack
from modc.solvers.paths.strategies import SolvedPath, carry_last_period_forward, solve_path


def stack_for(state: RunState, periods: int) -> Stack:
    evaluator, method = evaluator_of(state.model), state.options.get("linear_solver")
    if method == "dense" and periods * evaluator.size > 10_000:
        raise error_at(state, "linear_solver = dense takes at most 10,000 variables times periods", None)
    return stacked_layout(evaluator, periods, method)


def solve_plan(state: RunState, table: Array, periods: int, date: int, at: At, simulation: Simulation) -> SolvedPath:
    """Solves for the periods of `table` in place. The first of them is `date`."""
    stack = stack_for(state, periods)
    evaluator = stack.evaluator
    tagged = _heeds_tags(state, at)
    if evaluator.equations.planner and state.steady.last is None and date == 1:
        from modc.run.paths.planner import guess_plan

        guess_plan(state, stack, table, at)
    free = PathProblem(stack, table, state.level, bound_pairs(evaluator, state.level, state.steady.sense, tagged))
    problem, solve = _posed(state, free, simulation, date, at)

    tape, key = state.request.tape, (len(state.results.paths), date)
    is_smooth = problem.pairs is None and not (evaluator.equations.planner or state.options.get("linear_approximation"))
    if tape and is_smooth and (root := tape.replayed(problem.system, problem.guess)):
        carry_last_period_forward(problem, root.point)
        method = "one linear step"
    else:
        for each in {free, problem}:
            choose_linear_solver(each, state.options.get("linear_solver"))
        try:
            root, method = solve(state.request.hints.get(key))
        except NoConvergence as failure:
            raise path_failure(problem, failure, date) from None
        state.solutions[key] = root.point, method != "Newton" and evaluator.looks_ahead and evaluator.looks_back
        _report_doubts(state, problem, SolvedPath(root, method), at)
        if tape and is_smooth:
            tape.record(problem.system, root.point, problem.stack.block_edges)
    table[:] = problem.stack.table_at(problem.table, root.point)
    if evaluator.equations.planner and problem is not free:
        # The planner takes the instruments as given, and has to be at a maximum given them.
        solved = PathProblem(stack, table, state.level, free.period_pairs)
        _solution(state, solved, date, at, solved.guess)
    return SolvedPath(root, f"{method}, {linear_solver_name(problem.stack)}")


def _posed(
    state: RunState, free: PathProblem, simulation: Simulation, date: int, at: At
) -> tuple[PathProblem, Callable[[Array | None], SolvedPath]]:
    """The problem with the controls that are in force, and what solves it given a hint."""
    if simulation.controls:
        from modc.run.paths.controlled_paths import controlled_problem, controlled_solution, controls_in_force

        if state.options.get("linear_approximation"):
            raise error_at(state, "linear_approximation cannot hold controlled paths: leave it out", at)
        if controls := controls_in_force(simulation, date):
            problem = controlled_problem(free, controls, date)
            return problem, partial(controlled_solution, problem, free, controls, simulation)
    return free, partial(_solution, state, free, date, at)


def _heeds_tags(state: RunState, at: At) -> bool:
    options = state.options
    tagged = bool(options.get("lmmcp")) or (
        options.get("stack_solve_algo") == 7 and options.get("solve_algo") in (10, 11)
    )
    if not tagged and any(pair.origin == "tag" for pair in evaluator_of(state.model).equations.pairs):
        notice(
            state, "as in Dynare, complementarity conditions are ignored without perfect_foresight_solver(lmmcp)", at
        )
    return tagged


def _solution(state: RunState, problem: PathProblem, date: int, at: At, hint: Array | None) -> SolvedPath:
    if state.options.get("linear_approximation"):
        return _linear_approximation(state, problem, at)
    if problem.stack.evaluator.equations.planner:
        from modc.run.paths.planner import planned_path

        return planned_path(state, problem, hint, date, at)
    return solve_path(problem, hint)


def _linear_approximation(state: RunState, problem: PathProblem, at: At) -> SolvedPath:
    from modc.solvers.paths.linear_approximation import is_at_rest, solve_linearised

    if problem.pairs is not None:
        raise error_at(state, "linear_approximation cannot keep bounds: leave it out", at)
    if not is_at_rest(problem):
        raise SolveError("linear_approximation needs a steady state: put steady before it", state.model.place(at))
    return SolvedPath(solve_linearised(problem), "linear approximation")


def _report_doubts(state: RunState, problem: PathProblem, solved: SolvedPath, at: At) -> None:
    evaluator, root = problem.stack.evaluator, solved.root
    if evaluator.looks_ahead and root.jacobian.may_be_singular() and (cause := path_dependence(problem, root.point)):
        doubt = "the stacked Jacobian is singular but the system is consistent, so this may be one path of many"
        notice(state, f"{doubt}: {cause}", at)
