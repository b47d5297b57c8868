"""Why a planner's problem was not solved. It is called infeasible only where a linear program shows that."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.systems import NoConvergence, Stop
from modc.solvers.paths.stacked_system import PosedPath
from modc.solvers.planner.failures import Infeasible, NearestMiss, RisingObjective
from modc.solvers.planner.layout import Layout
from modc.solvers.planner.program import Outcome

# IPOPT's last point breaks a row if it misses by more than this, next to the row's scale.
_BROKEN = 1e-6
# A certificate's weights add up to 1. Its gap has to pass this share of its terms, its slopes have to cancel to
# rounding, and a constraint is named if it has the last weight.
_CLEAR_GAP = 1e-7
_ROUNDING = 1e-12
_NAMED_WEIGHT = 1e-9


class Unbounded(NoConvergence):
    def __init__(self, problem: PosedPath, symbols: Array) -> None:
        super().__init__(Stop.OTHER, problem.guess, problem.guess)
        self.failure = RisingObjective(problem.stack.evaluator, symbols)

    @property
    def reason(self) -> str:
        return self.failure.reason


class NoFeasiblePath(NoConvergence):
    """IPOPT gave up. Its last point starts after `skipped` periods."""

    def __init__(self, problem: PosedPath, layout: Layout, outcome: Outcome, skipped: int) -> None:
        super().__init__(Stop.OTHER, problem.guess, problem.system.residual(problem.guess))
        self.layout, self.outcome, self.skipped = layout, outcome, skipped

    @property
    def reason(self) -> str:
        return f"IPOPT stopped with '{self.outcome.status.replace('_', ' ').lower()}'"

    def nearest_miss(self, first_period: int) -> NearestMiss | None:
        """None if the last point broke nothing, or could not be evaluated."""
        violations, layout = self.outcome.violations, self.layout
        if not _BROKEN < violations.max(initial=0) < np.inf:
            return None
        held = layout.rows[layout.is_inequality & self.outcome.active.any(axis=1)]
        return NearestMiss(layout.evaluator, layout.rows, violations, first_period + self.skipped, held)


def linear_conflict(layout: Layout, values: Array, slopes: Any, first_period: int | None) -> Infeasible | None:
    """Farkas's certificate: the linear constraints whose weighted sum reads 0 >= 1, if there are such.

    `values` has a row for each linear constraint and a column for each period, and `slopes` a row for each value.
    """
    from scipy.optimize import linprog
    from scipy.sparse import diags, vstack

    evaluator, rows = layout.evaluator, layout.rows[layout.is_linear]
    periods = values.shape[1]
    values = values.ravel()
    usable = np.flatnonzero(np.isfinite(values))
    if not len(usable):
        return None
    slopes, values = slopes.tocsr()[usable], values[usable]
    sizes = np.asarray(abs(slopes).sum(axis=1)).ravel()
    sizes[sizes == 0] = 1.0
    free = ~np.repeat(layout.is_inequality[layout.is_linear], periods)[usable]
    # An equation counts with either sign.
    matrix = vstack([diags(1 / sizes) @ slopes, -(diags(1 / sizes) @ slopes).tocsr()[free]]).T
    gaps, origins = np.append(values / sizes, -(values / sizes)[free]), np.append(usable, usable[free])
    found = linprog(gaps, A_eq=matrix, b_eq=np.zeros(matrix.shape[0]), A_ub=np.ones((1, len(gaps))), b_ub=[1.0])
    if not found.success or found.fun > -_CLEAR_GAP * (np.abs(gaps) @ found.x) - _ROUNDING:
        return None
    if np.abs(matrix @ found.x).max(initial=0) > _ROUNDING:
        return None
    culprits, dates = np.divmod(origins[found.x > _NAMED_WEIGHT], periods)
    return Infeasible(evaluator, rows[np.unique(culprits)], dates.max() + first_period if first_period else None)


def path_conflict(problem: PosedPath, layout: Layout) -> Infeasible | None:
    stack, rows = problem.stack, layout.rows[layout.is_linear]
    # A process that is not yet solved for would make the right sides wrong.
    if not len(rows) or len(stack.closed) or reads_a_process(layout, rows):
        return None
    values = stack.all_rows(problem.table, problem.level)[rows]
    return linear_conflict(layout, values, stack.slopes_of(rows, problem.table, problem.level), problem.first_period)


def reads_a_process(layout: Layout, rows: Array) -> bool:
    evaluator = layout.evaluator
    return not set(evaluator.symbols[np.isin(evaluator.rows, rows)]) <= set(layout.choices)
