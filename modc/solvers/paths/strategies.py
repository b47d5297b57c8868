"""The ways to solve a stacked system, in the order in which they are tried.

All end in Newton's method on the equations of all periods at once. They differ in where it starts.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple, TypeGuard

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.broyden import approach_root
from modc.numerics.complementarity import find_root, solve_by_smoothing
from modc.numerics.homotopy import between, follow
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, Root, Stop, System, finite_jacobian, offset_system
from modc.solvers.paths.failures import NoPath
from modc.solvers.paths.linear_solver import is_slow_to_factor
from modc.solvers.paths.period_by_period import solve_period_by_period
from modc.solvers.paths.solution import Method, Solved
from modc.solvers.paths.stacked_system import PosedPath

# Broyden's method comes this near the problems on the way of a homotopy, and this near the last one.
_ON_THE_WAY, _AT_THE_END = 1e-2, 1e-11
# A root this many times as large as every given value is suspect.
_FAR = 1e8


class Strategy(NamedTuple):
    method: Method
    attempt: Callable[[PosedPath], Root]


#: The first failure of each method that was tried.
Failures = dict[Method, NoConvergence]


def path_strategies(path: PosedPath, hint: Array | None) -> Iterator[Strategy]:
    """`hint` is the point of a path like this one."""
    if fits(hint, path):
        yield Strategy(Method.NEIGHBOUR, partial(_from_neighbour, hint=hint))
    if _is_one_sided(path):
        yield Strategy(Method.NEWTON, _single_step)
        yield Strategy(Method.BY_PERIODS, _by_periods)
    if _factorisations_are_dear(path):
        yield Strategy(Method.NEWTON, _thrifty_newton)
        yield Strategy(Method.HOMOTOPY, _thrifty_homotopy)
    yield Strategy(Method.NEWTON, _from_guess)
    if not _is_hurried(path):
        yield Strategy(Method.HOMOTOPY, _homotopy)
    if path.pairs is not None:
        yield Strategy(Method.SMOOTHING, _smoothing)
    if not (_is_one_sided(path) or len(path.stack.swapped)):
        yield Strategy(Method.BY_PERIODS, _by_periods)
    if not np.array_equal(*_ends(path)):
        yield Strategy(Method.HOMOTOPY, partial(_homotopy, from_far_end=True))


def solve_path(path: PosedPath, hint: Array | None = None) -> Solved:
    """Raises NoPath if every strategy fails."""
    failures: Failures = {}
    if solved := first_success(path, path_strategies(path, hint), failures):
        return solved
    evaluator = path.stack.evaluator
    if evaluator.looks_ahead and evaluator.looks_back:
        raise NoPath(path, failures[Method.NEWTON], failures.get(Method.HOMOTOPY))
    raise NoPath(path, failures.get(Method.BY_PERIODS, failures[Method.NEWTON]))


def first_success(path: PosedPath, strategies: Iterable[Strategy], failures: Failures) -> Solved | None:
    """Adds to `failures` as it goes."""
    for method, attempt in strategies:
        try:
            return Solved(_unless_runaway(path, attempt(path)), method)
        except NoConvergence as fault:
            failures.setdefault(method, fault)
    return None


def fits(hint: Array | None, path: PosedPath) -> TypeGuard[Array]:
    return hint is not None and hint.shape == path.guess.shape


def _is_one_sided(path: PosedPath) -> bool:
    """Without leads, or without lags, each period has its own root. Dynare takes the one nearest its neighbour's.

    Terminal conditions tie the periods together, and so may an instrument that acts with a lag.
    """
    stack, evaluator = path.stack, path.stack.evaluator
    return not ((evaluator.looks_ahead and evaluator.looks_back) or len(stack.closed) or len(stack.swapped))


def _is_hurried(path: PosedPath) -> bool:
    """An economy that leaves its start for good is seldom within Newton's reach, and here each try takes long."""
    return path.stack.is_large_and_closed and path.pairs is None


def _factorisations_are_dear(path: PosedPath) -> bool:
    return _is_hurried(path) or (path.workspace.iterative is not None and is_slow_to_factor(path))


def _ends(path: PosedPath) -> tuple[Array, Array]:
    """The end of the path at which the economy is likelier to be at rest, and then the other."""
    initial, terminal = path.table[:, path.stack.first - 1], path.table[:, path.stack.end]
    return (initial, terminal) if len(path.stack.closed) else (terminal, initial)


def _from_neighbour(path: PosedPath, hint: Array) -> Root:
    if _is_hurried(path):
        with suppress(NoConvergence):
            return _with_few_factorisations(path.system, hint)
    return find_root(path.system, path.pairs, hint, max_iterations=15)


def _single_step(path: PosedPath) -> Root:
    """Enough for a linear model, which has only one root."""
    return find_root(path.system, path.pairs, path.guess, max_iterations=1)


def _from_guess(path: PosedPath) -> Root:
    return find_root(path.system, path.pairs, path.guess, max_iterations=25 if path.pairs is None else 60)


def _by_periods(path: PosedPath) -> Root:
    backwards = _is_one_sided(path) and path.stack.evaluator.looks_ahead
    return find_root(path.system, path.pairs, solve_period_by_period(path, backwards), max_iterations=50)


def _smoothing(path: PosedPath) -> Root:
    assert path.pairs is not None
    return solve_by_smoothing(path.system, path.pairs, path.guess)


def _thrifty_newton(path: PosedPath) -> Root:
    if _is_hurried(path):
        return newton(path.system, path.guess, max_iterations=10, cautious=True)
    with _gmres_alone(path):
        return _from_guess(path)


def _thrifty_homotopy(path: PosedPath) -> Root:
    if _is_hurried(path):
        with suppress(NoConvergence):
            return _homotopy(path, first_step=0.05, rough=True)
        return _homotopy(path, first_step=0.05)
    with _gmres_alone(path):
        return _homotopy(path)


@contextmanager
def _gmres_alone(path: PosedPath) -> Iterator[None]:
    """GMRES stalls where Newton has strayed, and a whole homotopy is then cheaper than one factorisation."""
    gmres = path.workspace.iterative
    assert gmres
    gmres.alone = True
    try:
        yield
    finally:
        gmres.alone = False


def _homotopy(path: PosedPath, first_step: float = 0.25, rough: bool = False, from_far_end: bool = False) -> Root:
    """Moves the history, the terminal values and the shocks from those of an economy at rest to the given ones.

    Any residual that is left at rest is taken away along the way. A `rough` run only comes near the problems on the
    way, and gives up sooner.
    """
    near, far = _ends(path)
    flat, pairs = path.stack.flat_table(far if from_far_end else near), path.pairs
    start = path.stack.point_of(flat)
    offset = path.system_for(flat).residual(start)
    if pairs is not None:
        offset[pairs.rows] = 0.0
    if not np.isfinite(offset).all():
        raise NoConvergence(Stop.HOMOTOPY_UNDEFINED, start, offset)

    def solve_at(share: float, guess: Array) -> Root:
        system = offset_system(path.system_for(between(flat, path.table, share)), (1 - share) * offset)
        if not rough:
            return find_root(system, pairs, guess, max_iterations=12 if pairs is None else 30)
        return approach_root(system, guess, _ON_THE_WAY) if share < 1 else _with_few_factorisations(system, guess)

    return follow(solve_at, start, first_step, tries=40 if rough else 200)


def _with_few_factorisations(system: System, guess: Array) -> Root:
    near = approach_root(system, guess, _AT_THE_END)
    root = newton(system, near.point, max_iterations=12)
    root.iterations += near.iterations
    return root


def _unless_runaway(path: PosedPath, root: Root) -> Root:
    """1/c = 0 has no root, yet holds to every digit once c has run far enough."""
    largest_given = max(1.0, np.abs(path.table).max(), np.nanmax(np.abs(path.level)))
    is_far = np.abs(root.point).max() > _FAR * largest_given
    if is_far and path.stack.evaluator.looks_back and finite_jacobian(path.system, root.point).is_singular():
        raise NoConvergence(Stop.RUNAWAY, path.guess, path.system.residual(path.guess))
    return root
