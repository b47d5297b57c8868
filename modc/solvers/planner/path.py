"""A planner's path: Newton on the first-order conditions where that works, and direct maximisation where it does not."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from modc.core.errors import ModelError, SolveError
from modc.numerics.arrays import Array
from modc.numerics.complementarity import as_equations, find_root
from modc.numerics.newton import NoConvergence, Root, finite_jacobian, newton
from modc.solvers.paths.diagnosis import path_failure
from modc.solvers.paths.stacked_system import PathProblem
from modc.solvers.paths.strategies import SolvedPath, Strategy, first_success, path_strategies
from modc.solvers.planner.active_set import find_pinches, pinched_pairs, with_signed_prices
from modc.solvers.planner.direct import DirectProblem, solve_directly
from modc.solvers.planner.layout import Layout
from modc.solvers.planner.optimality import curvature_along, planner_of
from modc.solvers.planner.start import defined_guess
from modc.solvers.planner.verdicts import NoFeasiblePath, Unbounded, path_conflict


class Plan(NamedTuple):
    solved: SolvedPath
    #: 1 at a local maximum, -1 at a minimum and 0 at a saddle; None in a game, which has no one objective.
    curvature: float | None


@np.errstate(all="ignore")
def solve_planner_path(
    problem: PathProblem, hint: Array | None, sense: float, from_rest: bool, first_period: int
) -> Plan:
    """Raises SolveError. `from_rest` says that the guess is a steady state, from which homotopy is a safe road."""
    evaluator = problem.stack.evaluator
    layout = Layout(evaluator)
    guess = defined_guess(problem, layout)
    direct = DirectProblem(problem, layout, guess, find_pinches(problem, layout, guess), sense)
    if direct.pinches.pairs and problem.pairs is not None:
        problem.pairs = pinched_pairs(problem.pairs, layout, direct.pinches)

    failures: dict[str, NoConvergence] = {}
    solved = first_success(problem, _strategies(direct, hint, from_rest, failures), failures)
    solved = solved or _last_resort(direct, failures, first_period)
    curvature = None if planner_of(evaluator).game else curvature_along(problem, solved.root.point)
    # Newton is as content with a saddle as with a maximum.
    if curvature == 0 and solved.method != "IPOPT":
        better = first_success(problem, [Strategy("IPOPT", partial(_by_ipopt, direct))], failures)
        if better and curvature_along(problem, better.root.point) == sense:
            solved, curvature = better, sense
    solved.root.point = with_signed_prices(solved.root.point, layout, direct.pinches, sense)
    return Plan(solved, curvature)


def _strategies(
    direct: DirectProblem, hint: Array | None, from_rest: bool, failures: dict[str, NoConvergence]
) -> Iterator[Strategy]:
    problem, ipopt = direct.path, Strategy("IPOPT", partial(_by_ipopt, direct))
    if planner_of(problem.stack.evaluator).game:
        yield from path_strategies(problem, hint)
    elif from_rest:
        yield from path_strategies(problem, hint)
        yield ipopt
    else:
        if hint is not None and hint.shape == problem.guess.shape:
            yield Strategy("Newton from a neighbour", partial(_if_near, problem, hint))
        yield Strategy("Newton", partial(_if_near, problem, problem.guess))
        yield ipopt
        # Without a constraints block the objective may be a loss, which IPOPT has tried to raise.
        is_utility = any(pair.origin == "constraints" for pair in problem.stack.evaluator.equations.pairs)
        if is_utility and isinstance(failures["IPOPT"], NoFeasiblePath | Unbounded):
            yield Strategy("Newton", partial(find_root, problem.system, problem.pairs, problem.guess, 25))
        else:
            yield from path_strategies(problem, None)


def _if_near(problem: PathProblem, guess: Array) -> Root:
    """Gives up at once unless Newton's full steps converge."""
    equations = as_equations(problem.system, problem.pairs)
    if finite_jacobian(equations, guess).is_singular():
        raise NoConvergence("the Jacobian is singular", guess, equations.residual(guess))
    near = newton(equations, guess, 10, cautious=True)
    root = find_root(problem.system, problem.pairs, near.point)
    return replace(root, iterations=root.iterations + near.iterations)


def _by_ipopt(direct: DirectProblem) -> Root:
    try:
        return solve_directly(direct)
    except ModelError as missing:
        # A standalone module may run where IPOPT is not installed.
        raise NoConvergence(
            missing.message, direct.path.guess, direct.path.system.residual(direct.path.guess)
        ) from None


def _last_resort(direct: DirectProblem, failures: dict[str, NoConvergence], first_period: int) -> SolvedPath:
    problem, verdict = direct.path, failures.get("IPOPT")
    evaluator = problem.stack.evaluator
    if conflict := path_conflict(problem, direct.layout, first_period):
        raise conflict
    if isinstance(verdict, Unbounded):
        raise SolveError(verdict.reason, evaluator.model.place(evaluator.equations.rows[direct.layout.objective].at))
    if isinstance(verdict, NoFeasiblePath) and (miss := verdict.explained(first_period)):
        raise miss
    failure = failures["Newton"]
    failure.reason += f"; {verdict.reason}" if verdict else ""
    error = path_failure(problem, failure, first_period)
    if verdict:
        raise error
    from modc.solvers.planner.proximal import rescue_path

    return SolvedPath(rescue_path(problem, error, first_period), "proximal steps")
