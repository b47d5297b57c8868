"""Finds the equation that keeps a model from having a steady state, by giving a variable a trend.

In an equation of one variable's dates, the slopes add up to zero if it drifts, and the residual is proportional to
the variable if it grows or shrinks at a constant rate.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence
from modc.numerics.tolerances import ROUNDING_ERROR, TARGET_ERROR
from modc.solvers.steady.static_system import StaticSystem


class Trend(NamedTuple):
    symbol: int
    row: int


@np.errstate(all="ignore")
def find_trend(static: StaticSystem, level: Array) -> Trend | None:
    """An equation that makes one variable grow, or shrink to where the model ends, whatever the others do."""
    evaluator, constants = static.evaluator, _constant_rows(static)
    # A growth rate is often a variable too, with an equation of its own.
    level = _with_constants_solved(evaluator, constants, level)
    slopes, residuals = evaluator.static_derivatives(level), evaluator.static_residuals(level)
    for row in static.rows:
        own = (evaluator.rows == row) & evaluator.dated & (slopes != 0)
        symbols = set(evaluator.symbols[own])
        moving = {symbol for symbol in symbols if np.ptp(evaluator.shifts[own & (evaluator.symbols == symbol)])}
        if len(moving) != 1 or not symbols - moving <= constants.keys():
            continue
        [symbol] = moving
        own &= evaluator.symbols == symbol
        newest = slopes[own][evaluator.shifts[own].argmax()]
        if _is_trend(evaluator, level, symbol, residuals[row], slopes[own].sum(), newest):
            return Trend(symbol, row)
    return None


def _is_trend(evaluator: Evaluator, level: Array, symbol: int, residual: float, total: float, newest: float) -> bool:
    """`total` is the sum of the slopes by the variable's dates, and `newest` the slope by the latest."""
    if not abs(residual) > ROUNDING_ERROR * abs(newest * level[symbol]):
        return False
    if abs(total) <= TARGET_ERROR * abs(newest):
        return True
    is_proportional = abs(residual - total * level[symbol]) <= ROUNDING_ERROR * abs(residual)
    grows = total / newest < 0
    at_zero = level.copy()
    at_zero[symbol] = 0.0
    return is_proportional and (grows or not np.isfinite(evaluator.static_derivatives(at_zero)).all())


def _constant_rows(static: StaticSystem) -> dict[int, int]:
    """The variables that an equation fixes alone, at one date, each with that equation."""
    evaluator = static.evaluator
    alone = (np.bincount(evaluator.rows, minlength=len(evaluator.equations.rows)) == 1)[evaluator.rows]
    alone &= np.isin(evaluator.rows, static.rows)
    return dict(zip(evaluator.symbols[alone].tolist(), evaluator.rows[alone].tolist(), strict=True))


def _with_constants_solved(evaluator: Evaluator, constants: dict[int, int], level: Array) -> Array:
    if constants:
        part = StaticSystem(evaluator, np.array(list(constants.values())), np.array(list(constants)))
        with suppress(NoConvergence):
            return part.level_at(level, newton(part.system(level), level[part.unknowns]).point)
    return level
