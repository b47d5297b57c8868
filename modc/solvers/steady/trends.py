"""Finds the equation that keeps a model from having a steady state, by giving a variable a trend.

In an equation of one variable's dates, the slopes add up to zero if it drifts, and the residual is proportional to
the variable if it grows or shrinks at a constant rate.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.core.errors import SolveError
from modc.numerics.arrays import Array
from modc.numerics.newton import NoConvergence, newton
from modc.solvers.steady.static_system import StaticProblem


def trend_failure(problem: StaticProblem, level: Array, headline: str) -> SolveError | None:
    """Looks for an equation that makes one variable grow, or shrink to where the model ends, whatever the others do."""
    evaluator = problem.evaluator
    # A growth rate is often a variable too, with an equation of its own.
    level = _with_constants_solved(problem, level)
    slopes, residuals = (
        evaluator.derivatives(evaluator.inputs_at(level), level)[:, 0],
        evaluator.static_residuals(level),
    )
    constants = _constant_rows(problem).keys()
    for row in problem.rows:
        own = (evaluator.rows == row) & evaluator.dated & (slopes != 0)
        moving = {
            symbol for symbol in evaluator.symbols[own] if np.ptp(evaluator.shifts[own & (evaluator.symbols == symbol)])
        }
        if len(moving) != 1 or not set(evaluator.symbols[own]) - moving <= constants:
            continue
        symbol = moving.pop()
        own &= evaluator.symbols == symbol
        total, newest = slopes[own].sum(), slopes[own][evaluator.shifts[own].argmax()]
        if not abs(residuals[row]) > 1e-9 * abs(newest * level[symbol]):
            continue
        drifts = abs(total) <= 1e-12 * abs(newest)
        proportional = abs(residuals[row] - total * level[symbol]) <= 1e-9 * abs(residuals[row])
        at_zero = np.where(np.arange(len(level)) == symbol, 0.0, level)
        needed = not np.isfinite(evaluator.derivatives(evaluator.inputs_at(at_zero), at_zero)).all()
        if drifts or (proportional and (total / newest < 0 or needed)):
            name, equation = evaluator.names[symbol], evaluator.equations.rows[row]
            return SolveError(
                f"{headline}: {name} has a trend, by {evaluator.describe(row)}: {equation.text}\n"
                f"Divide the variables that grow by {name}, by hand or with trend_var, or simulate without steady.",
                evaluator.model.place(equation.at),
            )
    return None


def _constant_rows(problem: StaticProblem) -> dict[int, int]:
    """The variables that an equation fixes alone, at one date, each with that equation."""
    evaluator = problem.evaluator
    alone = (np.bincount(evaluator.rows, minlength=len(evaluator.equations.rows)) == 1)[evaluator.rows]
    alone &= np.isin(evaluator.rows, problem.rows)
    return dict(zip(evaluator.symbols[alone].tolist(), evaluator.rows[alone].tolist(), strict=True))


def _with_constants_solved(problem: StaticProblem, level: Array) -> Array:
    if constants := _constant_rows(problem):
        part = StaticProblem(problem.evaluator, np.array(list(constants.values())), np.array(list(constants)))
        with suppress(NoConvergence):
            return part.level_at(level, newton(part.system(level), level[part.unknowns]).point)
    return level
