"""A path on which instruments hold targets: the stacked system, with each instrument in its target's place.

It has a solution nearby just if the targets' responses to the instruments form a regular matrix.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import as_equations, find_root
from modc.numerics.homotopy import between, follow
from modc.numerics.systems import NoConvergence, Root, finite_jacobian
from modc.solvers.paths.failures import NoPath, Powerless
from modc.solvers.paths.solution import Method, Solved
from modc.solvers.paths.stacked_system import PosedPath
from modc.solvers.paths.strategies import fits, solve_path

# An instrument is free if it has this share of the Jacobian's null direction.
_FREE_SHARE = 1e-3


def solve_controlled_path(path: PosedPath, free: PosedPath, hint: Array | None) -> Solved:
    """`free` is the same path with the instruments left as they are. Raises Powerless or NoPath."""
    start = hint if fits(hint, path) else path.guess
    with suppress(NoConvergence):
        root = find_root(path.system, path.pairs, start, max_iterations=15)
        if root.jacobian.may_be_singular():
            require_power(path, path.table, root.point)
        return Solved(root, Method.NEWTON)
    with suppress(NoConvergence, NoPath):
        table = free.solved_table(solve_path(free).root.point)
        require_power(path, table, path.stack.point_of(table))
        return Solved(_from_free_path(path, table), Method.HOMOTOPY)
    require_power(path, path.table, path.guess)
    return solve_path(path)


def _from_free_path(path: PosedPath, free: Array) -> Root:
    """Moves the targets from where they would be to where they are wanted."""

    def solve_at(share: float, guess: Array) -> Root:
        return find_root(path.system_for(between(free, path.table, share)), path.pairs, guess, max_iterations=12)

    return follow(solve_at, path.stack.point_of(free))


@np.errstate(all="ignore")
def require_power(path: PosedPath, table: Array, point: Array) -> None:
    jacobian = finite_jacobian(as_equations(path.system_for(table), path.pairs), point)
    if not (jacobian.may_be_singular() and jacobian.is_singular()):
        return
    swaps, names = path.stack.swaps, path.stack.evaluator.names
    freedom = jacobian.null_directions()[1]
    loose = np.flatnonzero(freedom[path.stack.swapped] > _FREE_SHARE * freedom.max())
    if len(loose):
        first = int(loose[swaps.periods[loose].argmin()])
        when = f"period {swaps.periods[first] + path.first_period}"
        raise Powerless(first, names[swaps.instruments[first]], names[swaps.targets[first]], when)
