"""The path to first order around the terminal steady state.

With y* that state and g the history and the shocks, it solves F_y (y - y*) + F_g (g - g*) = 0. The second term is one
directional derivative, taken by a central difference.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, System
from modc.numerics.tolerances import DIFFERENCE_STEP, LEAST_SIZE
from modc.solvers.paths.failures import NoPath, NotAtRest, NotLinear
from modc.solvers.paths.solution import Method, Solved
from modc.solvers.paths.stacked_system import PosedPath

# The terminal values count as a steady state if no residual is above this, which is about Dynare's tolerance.
_AT_REST = 1e-5


def solve_linearised(path: PosedPath) -> Solved:
    if path.pairs is not None:
        raise NotLinear
    rest = path.stack.flat_table(path.level)
    centre, at_rest = path.stack.point_of(rest), path.system_for(rest)
    if not np.abs(at_rest.residual(centre)).max() < _AT_REST:
        raise NotAtRest

    given = path.stack.table_at(path.table, centre) - rest
    largest_move = np.abs(given / np.maximum(np.abs(rest), LEAST_SIZE)).max()
    step = DIFFERENCE_STEP / max(DIFFERENCE_STEP, largest_move)
    ahead = path.system_for(rest + step * given).residual(centre)
    behind = path.system_for(rest - step * given).residual(centre)
    jacobian = at_rest.jacobian(centre)
    linearised = System(
        lambda point: (ahead - behind) / (2 * step) + jacobian.dot(point - centre),
        lambda point: jacobian.with_values(jacobian.values),
    )
    try:
        return Solved(newton(linearised, path.guess), Method.LINEARISED)
    except NoConvergence as cause:
        raise NoPath(path, cause) from None
