"""One sweep of nonlinear Gauss-Seidel over the periods.

Each period's equations f(y(-1), y, y(+1)) = 0 are solved for y, with the periods not yet reached as guessed. For a
model without leads, or backwards for one without lags, that is the solution; otherwise it is a start for Newton.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, find_root
from modc.numerics.newton import NoConvergence, System, newton
from modc.numerics.trust_region import trust_region
from modc.solvers.paths.stacked_system import PathProblem, Stack


def solve_period_by_period(problem: PathProblem, backwards: bool) -> Array:
    evaluator, table = problem.stack.evaluator, problem.table.copy()
    single = Stack(evaluator, 1, closed=False)
    dates = range(problem.stack.periods)
    for date in reversed(dates) if backwards else dates:
        window = table[:, date : date + evaluator.lags + 1 + evaluator.leads]
        system, own = single.system(window, problem.level), window[: evaluator.size, single.first]
        neighbour = window[: evaluator.size, single.first + (1 if backwards else -1)]
        starts = [neighbour, own.copy()] if evaluator.looks_back or backwards else [own.copy(), neighbour]
        try:
            own[:] = _one_period(system, problem.period_pairs, starts)
        except NoConvergence as fault:
            own[:] = fault.point
            point = problem.stack.point_of(table)
            residual = np.zeros_like(point)
            residual[date * evaluator.size : (date + 1) * evaluator.size] = fault.residual
            outside = None
            if fault.outside is not None:
                own[:] = fault.outside
                outside = problem.stack.point_of(table)
            raise NoConvergence(fault.reason, point, residual, outside) from None
    return problem.stack.point_of(table)


def _one_period(system: System, pairs: Pairs | None, starts: list[Array]) -> Array:
    failures = []
    for start in [*starts, np.where(starts[0] == 0, 1.0, starts[0])]:
        try:
            return find_root(system, pairs, start).point
        except NoConvergence as fault:
            failures.append(fault)
    if pairs is None:
        with suppress(NoConvergence):
            return newton(system, trust_region(system, starts[0])).point
    raise failures[0]
