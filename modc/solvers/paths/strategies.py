"""A perfect-foresight path, by Newton's method on the stacked system and a short list of better starts.

The equations f(y(-1), y, y(+1), x) = 0 of all periods are solved at once, between the given history and the terminal
values. If Newton fails from the guess, homotopy moves those and the shocks from an economy at rest to the given ones.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.broyden import approach_root
from modc.numerics.complementarity import find_root, solve_by_smoothing
from modc.numerics.homotopy import between, follow, offset_system
from modc.numerics.linear import IterativeSolver
from modc.numerics.newton import NoConvergence, Root, System, finite_jacobian, newton
from modc.solvers.paths.period_by_period import solve_period_by_period
from modc.solvers.paths.stacked_system import PathProblem


class SolvedPath(NamedTuple):
    root: Root
    method: str


class Strategy(NamedTuple):
    method: str
    attempt: Callable[[], Root]


def solve_path(problem: PathProblem, hint: Array | None = None) -> SolvedPath:
    """Raises NoConvergence if every strategy fails. `hint` solves a problem like this one."""
    failures: dict[str, NoConvergence] = {}
    if solved := first_success(problem, path_strategies(problem, hint), failures):
        return solved
    raise _most_telling(problem.stack.evaluator, failures)


def first_success(
    problem: PathProblem, strategies: Iterable[Strategy], failures: dict[str, NoConvergence]
) -> SolvedPath | None:
    """Adds each method's first failure to `failures`."""
    for method, attempt in strategies:
        try:
            root = _bounded(problem, attempt())
        except NoConvergence as fault:
            failures.setdefault(method, fault)
        else:
            carry_last_period_forward(problem, root.point)
            return SolvedPath(root, method)
    return None


def path_strategies(problem: PathProblem, hint: Array | None) -> Iterator[Strategy]:
    stack, evaluator, pairs = problem.stack, problem.stack.evaluator, problem.pairs
    # Without leads, or without lags, each period has its own root: Dynare takes the one nearest its neighbour's.
    one_sided = not (evaluator.looks_ahead and evaluator.looks_back) and not len(stack.closed)
    # An instrument may act with a lag, which ties the periods together.
    by_periods = not len(stack.swapped)
    one_sided &= by_periods
    # An economy that leaves its start for good is seldom within Newton's reach, so its first try is a short one.
    hurried = problem.is_large_and_closed and pairs is None
    near, far = (stack.first - 1, stack.end) if len(stack.closed) else (stack.end, stack.first - 1)

    if hint is not None and hint.shape == problem.guess.shape:
        if hurried:
            yield Strategy("Newton from a neighbour", partial(_with_few_factorisations, problem.system, hint))
        yield Strategy("Newton from a neighbour", partial(_newton, problem, hint, 15))
    if one_sided:
        yield Strategy("Newton", partial(_newton, problem, problem.guess, 1))
        yield Strategy("period by period", partial(_swept, problem, backwards=evaluator.looks_ahead))
    if hurried:
        yield Strategy("Newton", partial(newton, problem.system, problem.guess, 10, cautious=True))
        yield Strategy("homotopy", partial(_homotopy, problem, near, first_step=0.05, rough=True))
        yield Strategy("homotopy", partial(_homotopy, problem, near, first_step=0.05))
    from_guess = partial(_newton, problem, problem.guess, 25 if pairs is None else 60)
    # GMRES stalls where Newton has strayed, and a whole homotopy is then cheaper than one factorisation.
    if (gmres := stack.sparsity.iterative) and stack.sparsity.is_slow_to_factor:
        yield Strategy("Newton", partial(_without_factors, gmres, from_guess))
        yield Strategy("homotopy", partial(_without_factors, gmres, partial(_homotopy, problem, near)))
    yield Strategy("Newton", from_guess)
    if not hurried:
        yield Strategy("homotopy", partial(_homotopy, problem, near))
    if pairs is not None:
        yield Strategy("smoothing", partial(solve_by_smoothing, problem.system, pairs, problem.guess))
    if by_periods and not one_sided:
        yield Strategy("period by period", partial(_swept, problem, backwards=False))
    if not np.array_equal(problem.table[:, near], problem.table[:, far]):
        yield Strategy("homotopy", partial(_homotopy, problem, far))


def _newton(problem: PathProblem, guess: Array, max_iterations: int) -> Root:
    return find_root(problem.system, problem.pairs, guess, max_iterations)


def _without_factors(gmres: IterativeSolver, attempt: Callable[[], Root]) -> Root:
    gmres.alone = True
    try:
        return attempt()
    finally:
        gmres.alone = False


def _with_few_factorisations(system: System, guess: Array) -> Root:
    near = approach_root(system, guess, 1e-11)
    root = newton(system, near.point, 12)
    root.iterations += near.iterations
    return root


def _swept(problem: PathProblem, backwards: bool) -> Root:
    return _newton(problem, solve_period_by_period(problem, backwards), 50)


def _homotopy(problem: PathProblem, column: int, first_step: float = 0.25, rough: bool = False) -> Root:
    """From an economy that stays at one column of the table, with any residual left there taken away.

    A `rough` run only comes near the problems on the way, and gives up sooner.
    """
    stack, table, pairs = problem.stack, problem.table, problem.pairs
    flat = np.repeat(table[:, [column]], table.shape[1], axis=1)
    start = stack.point_of(flat)
    offset = stack.system(flat, problem.level).residual(start)
    if pairs is not None:
        offset[pairs.rows] = 0.0
    if not np.isfinite(offset).all():
        raise NoConvergence("homotopy has no place to start from", start, offset)

    def solve_at(share: float, guess: Array) -> Root:
        system = offset_system(stack.system(between(flat, table, share), problem.level), (1 - share) * offset)
        if rough:
            return approach_root(system, guess, 1e-2) if share < 1 else _with_few_factorisations(system, guess)
        return find_root(system, pairs, guess, 12 if pairs is None else 30)

    return follow(solve_at, start, first_step, 40 if rough else 200)


def _bounded(problem: PathProblem, root: Root) -> Root:
    """1/c = 0 has no root, yet holds to every digit once c has run far enough."""
    far = np.abs(root.point).max() > 1e8 * max(1.0, np.abs(problem.table).max(), np.nanmax(np.abs(problem.level)))
    if far and problem.stack.evaluator.looks_back and finite_jacobian(problem.system, root.point).is_singular():
        raise NoConvergence("the values grow without bound", problem.guess, problem.system.residual(problem.guess))
    return root


def carry_last_period_forward(problem: PathProblem, point: Array) -> None:
    """After T, a variable that no equation reads still holds its guess, which would pass for its long run."""
    if not len(problem.stack.closed):
        return
    evaluator, end = problem.stack.evaluator, problem.stack.end
    unread = np.delete(np.arange(evaluator.size), evaluator.symbols[evaluator.dated & (evaluator.shifts > 0)])
    problem.table[unread, end:] = problem.stack.table_at(problem.table, point)[unread, end - 1, None]


def _most_telling(evaluator: Evaluator, failures: dict[str, NoConvergence]) -> NoConvergence:
    if not (evaluator.looks_ahead and evaluator.looks_back):
        return failures.get("period by period", failures["Newton"])
    failure = failures["Newton"]
    if "homotopy" in failures:
        failure.reason += f"; {failures['homotopy'].reason}"
    return failure
