"""Why a planner's problem was not solved. It is called infeasible only where a linear program shows that."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.errors import SolveError, listing
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.newton import NoConvergence
from modc.solvers.paths.stacked_system import PathProblem
from modc.solvers.planner.layout import Layout
from modc.solvers.planner.program import Outcome


class Unbounded(NoConvergence):
    def __init__(self, problem: PathProblem, symbols: Array) -> None:
        names = listing([problem.stack.evaluator.names[symbol] for symbol in symbols])
        reason = f"the objective keeps rising with no limit on {names}. Is a constraint missing?"
        super().__init__(f"the planner's problem seems unbounded: {reason}", problem.guess, problem.guess)


class NoFeasiblePath(NoConvergence):
    """IPOPT gave up. Its last point starts after `skipped` periods."""

    def __init__(self, problem: PathProblem, layout: Layout, outcome: Outcome, skipped: int) -> None:
        reason = f"IPOPT stopped with '{outcome.status.replace('_', ' ').lower()}'"
        super().__init__(reason, problem.guess, problem.system.residual(problem.guess))
        self.layout, self.outcome, self.skipped = layout, outcome, skipped

    def explained(self, first_period: int) -> SolveError | None:
        """None if the last point broke nothing, or could not be evaluated."""
        violations, layout = self.outcome.violations, self.layout
        if not 1e-6 < violations.max(initial=0) < np.inf:
            return None
        held = layout.rows[layout.is_inequality & self.outcome.active.any(axis=1)]
        return nearest_miss(layout.evaluator, layout.rows, violations, first_period + self.skipped, held)


def nearest_miss(
    evaluator: Evaluator, rows: Array, violations: Array, first_period: int | None, held: Any = ()
) -> SolveError:
    """`violations` has a row for each of `rows`, and a column for each period. `held` are the constraints that bind."""
    largest = violations.max(axis=1)
    worst = [index for index in np.argsort(-largest)[:4] if largest[index] > 0.01 * largest.max()]
    lines = [f"no {'path' if first_period else 'steady state'} was found that meets all equations and constraints"]
    lines.append("The nearest one misses:")
    for index in worst:
        when = f" in period {violations[index].argmax() + first_period}" if first_period else ""
        lines.append(f"  {largest[index]:10.3g}  {evaluator.describe(rows[index])}{when}")
    if others := [row for row in held if row not in rows[worst]]:
        lines.append(f"It is held back by {listing([evaluator.describe(row) for row in others])}.")
    lines.append("The problem may be infeasible, or need other guesses in initval.")
    return SolveError("\n".join(lines), evaluator.model.place(evaluator.equations.rows[rows[max(worst)]].at))


def linear_conflict(layout: Layout, values: Array, slopes: Any, first_period: int | None) -> SolveError | None:
    """Farkas's certificate: the linear constraints whose weighted sum reads 0 >= 1, if there are such.

    `values` has a row for each linear constraint and a column for each period, and `slopes` a row for each value.
    """
    from scipy.optimize import linprog
    from scipy.sparse import diags, vstack

    evaluator, rows, periods = layout.evaluator, layout.rows[layout.is_linear], values.shape[1]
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
    if not found.success or found.fun > -1e-7 * (np.abs(gaps) @ found.x) - 1e-12:
        return None
    if np.abs(matrix @ found.x).max(initial=0) > 1e-12:
        return None
    culprits, dates = np.divmod(origins[found.x > 1e-9], periods)
    names = listing([evaluator.describe(row) for row in rows[np.unique(culprits)]])
    when = f" by period {dates.max() + first_period}" if first_period else " in a steady state"
    place = evaluator.model.place(evaluator.equations.rows[rows[culprits.max()]].at)
    return SolveError(
        f"the planner's problem is infeasible: {names} cannot {'all ' * (len(set(culprits)) > 1)}hold{when}", place
    )


def path_conflict(problem: PathProblem, layout: Layout, first_period: int) -> SolveError | None:
    stack, rows = problem.stack, layout.rows[layout.is_linear]
    # A process that is not yet solved for would make the right sides wrong.
    if not len(rows) or len(stack.closed) or reads_a_process(layout, rows):
        return None
    values = stack.all_rows(problem.table, problem.level)[rows]
    return linear_conflict(layout, values, stack.slopes_of(rows, problem.table, problem.level), first_period)


def reads_a_process(layout: Layout, rows: Array) -> bool:
    evaluator = layout.evaluator
    return not set(evaluator.symbols[np.isin(evaluator.rows, rows)]) <= set(layout.choices)
