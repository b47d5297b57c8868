"""One plan of a simulation: from the run's options to a problem, and from its solution to what the user is told."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from modc.core.bounds import has_tags
from modc.core.compiled_model import At
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.notices import error_at, failures_at, notice
from modc.run.state import Control, Hint, RunState, Simulation
from modc.run.steady.search import COMPLEMENTARITY_ALGORITHMS
from modc.run.warm_start import path_guess
from modc.solvers.paths.failures import Powerless
from modc.solvers.paths.problem import Experiment, PathOptions, PathProblem
from modc.solvers.paths.solution import Method, PathSolution
from modc.solvers.paths.stacked_system import Stack, Swaps
from modc.solvers.prepare import path_problem

# A dense matrix of this size takes 800 MB.
_MOST_DENSE = 10_000


def heeds_tags(state: RunState) -> bool:
    """Whether the options ask for the complementarity conditions along a path."""
    options = state.options
    by_algorithm = options.get("stack_solve_algo") == 7 and options.get("solve_algo") in COMPLEMENTARITY_ALGORITHMS
    return bool(options.get("lmmcp")) or by_algorithm


def problem_for(state: RunState, periods: int) -> PathProblem:
    choice = state.options.get("linear_solver")
    if choice == "dense" and periods * len(state.model.endogenous) > _MOST_DENSE:
        raise error_at(state, f"linear_solver = dense takes at most {_MOST_DENSE:,} variables times periods", None)
    linearised = bool(state.options.get("linear_approximation"))
    return path_problem(state.model, PathOptions(periods, choice, heeds_tags(state), linearised))


def stack_for(state: RunState, periods: int) -> Stack:
    return problem_for(state, periods).stack


def solve_plan(
    state: RunState, table: Array, periods: int, date: int, at: At, simulation: Simulation, brought: Sequence[Any] = ()
) -> PathSolution:
    """The plan for the periods of `table`, the first of which is `date`. `brought` is how any households start it."""
    problem, controls = problem_for(state, periods), _controls_in_force(simulation, date)
    if has_tags(problem.evaluator) and not problem.options.tagged:
        ignored = "as in Dynare, complementarity conditions are ignored without perfect_foresight_solver(lmmcp)"
        notice(state, ignored, at)
    if simulation.controls and problem.options.linearised:
        raise error_at(state, "linear_approximation cannot hold controlled paths: leave it out", at)
    if state.model.households and problem.options.linearised:
        raise error_at(state, "modc has no linear_approximation for a model with households: leave it out", at)
    if problem.evaluator.equations.planner and state.steady.last is None and date == 1:
        table = _with_guessed_multipliers(state, problem.stack, table, at)
    experiment = Experiment(
        table,
        state.values.array,
        controls=_as_swaps(state, controls, date),
        first_period=date,
        sense=state.steady.sense,
        from_rest=state.steady.last is not None,
        households=(brought, state.steady.households),
    )
    with failures_at(state, at):
        try:
            return _solution(state, problem, experiment, at)
        except Powerless as failure:
            control, first = controls[failure.swap], simulation.first_date
            if first:
                failure.when = str(first.later(control.period - 1))
            raise failure.error(control.place) from None


def _solution(state: RunState, problem: PathProblem, experiment: Experiment, at: At) -> PathSolution:
    tape, parameters = state.request.tape, state.parameters.array
    tangent = tape.next_tangent() if tape else None
    if tangent and (solution := problem.along(tangent, parameters, experiment)):
        return solution
    key = len(state.results.paths), experiment.first_period
    solution = problem.solve(parameters, experiment, _hint(state, problem, experiment, key))
    is_two_sided = problem.evaluator.looks_ahead and problem.evaluator.looks_back
    state.solutions[key] = Hint(
        solution.solved.root.point, is_two_sided and solution.solved.method not in (Method.NEWTON, Method.QUASI_NEWTON)
    )
    if solution.solved.is_minimum:
        doubt = "this path is not a local maximum of planner_objective but a minimum"
        notice(state, f"{doubt}, which is right only if it is a loss", at)
    if dependence := solution.dependence():
        doubt = "the stacked Jacobian is singular but the system is consistent, so this may be one path of many"
        notice(state, f"{doubt}: {dependence}", at)
    if tape:
        tape.record(lambda: problem.tangent(solution))
    return solution


def _hint(state: RunState, problem: PathProblem, experiment: Experiment, key: tuple[int, int]) -> Array | None:
    if experiment.first_period == 1 and experiment.controls is None:
        guess = path_guess(state, experiment.table, problem.options.periods)
        if guess is not None:
            return problem.stack.point_of(guess)
    return state.request.hints.get(key)


def _with_guessed_multipliers(state: RunState, stack: Stack, table: Array, at: At) -> Array:
    """For a planner's path that no steady state precedes."""
    from modc.solvers.planner.optimality import guess_multipliers, planner_of, sense_at

    evaluator, table = stack.evaluator, table.copy()
    guessed = guess_multipliers(evaluator, state.level)
    state.steady.sense = sense_at(evaluator, guessed, state.steady.sense)
    prices = [evaluator.index[name] for name in planner_of(evaluator).multipliers]
    table[prices, stack.first : stack.end] = guessed[prices, None]
    if not len(stack.closed):
        notice(state, "no steady comes first, so the planner puts no value on what is left after the last period", at)
    return table


def _controls_in_force(simulation: Simulation, date: int) -> list[Control]:
    """Later news replaces what it says of the same target or instrument in the same period."""
    in_force: list[Control] = []
    taken: set[tuple[str, int]] = set()
    for control in sorted(simulation.controls, key=lambda control: control.learnt_in)[::-1]:
        claims = {(control.target, control.period), (control.instrument, control.period)}
        if control.learnt_in <= date <= control.period and not claims & taken:
            in_force.append(control)
            taken |= claims
    return in_force[::-1]


def _as_swaps(state: RunState, controls: list[Control], date: int) -> tuple[Swaps, Array] | None:
    if not controls:
        return None
    index = evaluator_of(state.model).index
    places = [(index[control.target], index[control.instrument], control.period - date) for control in controls]
    return Swaps(*np.array(places).T), np.array([control.value for control in controls])
