"""A path on which instruments hold targets: the stacked system, with each instrument in its target's place.

It has a solution nearby just if the targets' responses to the instruments form a regular matrix.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import as_equations, find_root
from modc.numerics.homotopy import between, follow
from modc.numerics.newton import NoConvergence, Root, finite_jacobian
from modc.solvers.paths.stacked_system import PathProblem
from modc.solvers.paths.strategies import SolvedPath, carry_last_period_forward, solve_path


class Powerless(Exception):
    """The instrument of one of the swaps cannot move its target."""

    def __init__(self, swap: int) -> None:
        self.swap = swap


def solve_controlled_path(problem: PathProblem, free: PathProblem, hint: Array | None) -> SolvedPath:
    """`free` is the same problem with the instruments left as they are. Raises Powerless or NoConvergence."""
    with suppress(NoConvergence):
        start = hint if hint is not None and hint.shape == problem.guess.shape else problem.guess
        root = find_root(problem.system, problem.pairs, start, 15)
        if root.jacobian.may_be_singular():
            _require_power(problem, root.point)
        return _finished(problem, root, "Newton")
    with suppress(NoConvergence):
        table = free.stack.table_at(free.table, solve_path(free).root.point)
        _require_power(problem, problem.stack.point_of(table), table)
        return _finished(problem, _from_free_path(problem, table), "homotopy")
    _require_power(problem, problem.guess)
    return solve_path(problem)


def _finished(problem: PathProblem, root: Root, method: str) -> SolvedPath:
    carry_last_period_forward(problem, root.point)
    return SolvedPath(root, method)


def _from_free_path(problem: PathProblem, free: Array) -> Root:
    """Moves the targets from where they would be to where they are wanted."""

    def solve_at(share: float, guess: Array) -> Root:
        return find_root(
            problem.stack.system(between(free, problem.table, share), problem.level), problem.pairs, guess, 12
        )

    return follow(solve_at, problem.stack.point_of(free))


@np.errstate(all="ignore")
def _require_power(problem: PathProblem, point: Array, table: Array | None = None) -> None:
    stack = problem.stack
    system = problem.system if table is None else stack.system(table, problem.level)
    jacobian = finite_jacobian(as_equations(system, problem.pairs), point)
    if jacobian.may_be_singular() and jacobian.is_singular():
        freedom = jacobian.null_directions()[1]
        loose = np.flatnonzero(freedom[stack.swapped] > 1e-3 * freedom.max())
        if len(loose):
            raise Powerless(int(loose[stack.swaps.periods[loose].argmin()]))
