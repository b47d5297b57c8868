"""The path to first order around the terminal steady state.

With y* that state and g the history and the shocks, it solves F_y (y - y*) + F_g (g - g*) = 0. The second term is one
directional derivative, taken by a central difference.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix
from modc.numerics.newton import Root, System, newton
from modc.solvers.paths.stacked_system import PathProblem


def is_at_rest(problem: PathProblem) -> bool:
    rest = _resting_table(problem)
    return bool(np.abs(problem.stack.system(rest, problem.level).residual(problem.stack.point_of(rest))).max() < 1e-5)


def solve_linearised(problem: PathProblem) -> Root:
    stack, level, rest = problem.stack, problem.level, _resting_table(problem)
    centre = stack.point_of(rest)
    given = stack.table_at(problem.table, centre) - rest
    step = 1e-5 / max(1e-5, np.abs(given / np.maximum(np.abs(rest), 0.1)).max())
    ahead, behind = (stack.system(rest + sign * step * given, level).residual(centre) for sign in (1, -1))
    jacobian = stack.system(rest, level).jacobian(centre)
    linearised = System(
        lambda point: (ahead - behind) / (2 * step) + jacobian.dot(point - centre),
        lambda point: Matrix(jacobian.sparsity, jacobian.values),
    )
    return newton(linearised, problem.guess)


def _resting_table(problem: PathProblem) -> Array:
    return np.repeat(problem.level[: len(problem.table), None], problem.table.shape[1], axis=1)
