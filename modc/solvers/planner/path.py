"""A planner's path: Newton on the first-order conditions where that works, and direct maximisation where it does not."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import as_equations, find_root
from modc.numerics.newton import newton
from modc.numerics.systems import IpoptMissing, NoConvergence, Root, Stop, finite_jacobian
from modc.solvers.paths.failures import NoPath
from modc.solvers.paths.solution import Method, Solved
from modc.solvers.paths.stacked_system import PosedPath
from modc.solvers.paths.strategies import Failures, Strategy, first_success, fits, path_strategies
from modc.solvers.planner.active_set import find_pinches, pinched_pairs, with_signed_prices
from modc.solvers.planner.direct import DirectProblem, solve_directly
from modc.solvers.planner.layout import Layout
from modc.solvers.planner.optimality import curvature_along, planner_of
from modc.solvers.planner.start import defined_guess
from modc.solvers.planner.verdicts import NoFeasiblePath, Unbounded, path_conflict

# Newton's full steps from a start that is near, and its damped steps after IPOPT has found no maximum.
_STEPS_IF_NEAR = 10
_STEPS_AFTER_IPOPT = 25


class Plan(NamedTuple):
    solved: Solved
    #: 1 at a local maximum, -1 at a minimum and 0 at a saddle; None in a game, which has no one objective.
    curvature: float | None


@np.errstate(all="ignore")
def solve_planner_path(path: PosedPath, hint: Array | None, sense: float, from_rest: bool) -> Plan:
    """The root of Karush, Kuhn and Tucker's conditions for the maximum of the sum of β^t U(y_t), and its curvature.

    `hint` has each variable in each period, period after period. `sense` is 1 for a utility and -1 for a loss.
    `from_rest` says that the guess is a steady state, from which homotopy is a safe road. Raises a Failure. For the
    conditions, see Marcet and Marimon (2019), "Recursive contracts".
    """
    evaluator = path.stack.evaluator
    layout = Layout(evaluator)
    guess = defined_guess(path, layout)
    direct = DirectProblem(path, layout, guess, find_pinches(path, layout, guess), sense)
    if direct.pinches.pairs and path.pairs is not None:
        path.pairs = pinched_pairs(path.pairs, layout, direct.pinches)
    ipopt = Strategy(Method.IPOPT, lambda _: _by_ipopt(direct))
    failures: Failures = {}
    solved = first_success(path, _strategies(path, hint, from_rest, ipopt, failures), failures)
    solved = solved or _last_resort(direct, failures)
    curvature = None if planner_of(evaluator).game else curvature_along(path, solved.root.point)
    # Newton is as content with a saddle as with a maximum.
    if curvature == 0 and solved.method is not Method.IPOPT:
        better = first_success(path, [ipopt], failures)
        if better and curvature_along(path, better.root.point) == sense:
            solved, curvature = better, sense
    solved.root.point = with_signed_prices(solved.root.point, layout, direct.pinches, sense)
    return Plan(solved, curvature)


def _strategies(
    path: PosedPath, hint: Array | None, from_rest: bool, ipopt: Strategy, failures: Failures
) -> Iterator[Strategy]:
    evaluator = path.stack.evaluator
    if planner_of(evaluator).game:
        yield from path_strategies(path, hint)
    elif from_rest:
        yield from path_strategies(path, hint)
        yield ipopt
    else:
        if fits(hint, path):
            yield Strategy(Method.NEIGHBOUR, partial(_if_near, guess=hint))
        yield Strategy(Method.NEWTON, partial(_if_near, guess=path.guess))
        yield ipopt
        # Without a constraints block the objective may be a loss, which IPOPT has tried to raise.
        is_utility = any(pair.bounds_a_utility for pair in evaluator.equations.pairs)
        if is_utility and isinstance(failures[Method.IPOPT], NoFeasiblePath | Unbounded):
            yield Strategy(Method.NEWTON, lambda _: find_root(path.system, path.pairs, path.guess, _STEPS_AFTER_IPOPT))
        else:
            yield from path_strategies(path, None)


def _if_near(path: PosedPath, guess: Array) -> Root:
    """Gives up at once unless Newton's full steps converge."""
    equations = as_equations(path.system, path.pairs)
    if finite_jacobian(equations, guess).is_singular():
        raise NoConvergence(Stop.SINGULAR, guess, equations.residual(guess))
    near = newton(equations, guess, _STEPS_IF_NEAR, cautious=True)
    root = find_root(path.system, path.pairs, near.point)
    return replace(root, iterations=root.iterations + near.iterations)


def _by_ipopt(direct: DirectProblem) -> Root:
    try:
        return solve_directly(direct)
    except IpoptMissing:
        guess = direct.path.guess
        raise NoConvergence(Stop.IPOPT_MISSING, guess, direct.path.system.residual(guess)) from None


def _last_resort(direct: DirectProblem, failures: Failures) -> Solved:
    path, verdict = direct.path, failures.get(Method.IPOPT)
    if conflict := path_conflict(path, direct.layout):
        raise conflict
    if isinstance(verdict, Unbounded):
        raise verdict.failure
    if isinstance(verdict, NoFeasiblePath) and (miss := verdict.nearest_miss(path.first_period)):
        raise miss
    failure = NoPath(path, failures[Method.NEWTON], verdict)
    if verdict:
        raise failure
    from modc.solvers.planner.proximal import rescue_path

    return Solved(rescue_path(path, failure), Method.PROXIMAL)
