"""One sweep of nonlinear Gauss-Seidel over the periods.

Each period's equations f(y(-1), y, y(+1)) = 0 are solved for y, with the periods not yet reached as guessed. For a
model without leads, or backwards for one without lags, that is the solution; otherwise it is a start for Newton.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, find_root
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, System
from modc.numerics.trust_region import trust_region
from modc.solvers.paths.stacked_system import PosedPath, Stack


def solve_period_by_period(path: PosedPath, backwards: bool) -> Array:
    """The point of the stacked system after one sweep. Raises NoConvergence if a period has no solution."""
    evaluator, table = path.stack.evaluator, path.table.copy()
    single = Stack(evaluator, 1, closed=False)
    dates = range(path.stack.periods)
    for date in reversed(dates) if backwards else dates:
        window = table[:, date : date + single.end + evaluator.leads]
        own = window[: evaluator.size, single.first]
        neighbour = window[: evaluator.size, single.first + (1 if backwards else -1)]
        starts = [neighbour, own.copy()] if evaluator.looks_back or backwards else [own.copy(), neighbour]
        try:
            own[:] = _one_period(single.system(window, path.level), path.period_pairs, starts)
        except NoConvergence as fault:
            raise _in_whole_path(fault, path.stack.point_of(table), date) from None
    return path.stack.point_of(table)


def _in_whole_path(fault: NoConvergence, point: Array, date: int) -> NoConvergence:
    def placed(values: Array, whole: Array) -> Array:
        whole = whole.copy()
        whole[date * len(values) : (date + 1) * len(values)] = values
        return whole

    outside = None if fault.outside is None else placed(fault.outside, point)
    return fault.at(placed(fault.point, point), placed(fault.residual, np.zeros_like(point)), outside)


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
