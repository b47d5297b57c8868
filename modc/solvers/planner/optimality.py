"""What a planner's problem needs beyond solving its conditions: starting multipliers, and a check that it is a maximum.

The second-order sufficient condition: the Lagrangian's Hessian is negative on the null space of the active constraints.
See Nocedal and Wright (2006), "Numerical optimization", sections 12.5 and 17.3.
"""

from __future__ import annotations

import numpy as np

from modc.core.compiled_model import PlannerRows
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.lapack import is_positive_definite
from modc.numerics.systems import System, finite_jacobian
from modc.numerics.tolerances import LEAST_SIZE
from modc.solvers.paths.stacked_system import PosedPath, Stack
from modc.solvers.steady.static_system import StaticSystem

# The curvature at a steady state is that of a path of this many periods which stays there.
_PERIODS_AT_REST = 20
# In the scaled Hessian: the weight of A'A, which rounding still leaves a few digits beside, and the curvature that
# counts as flat.
_PENALTY = 1e9
_FLAT = 1e-5


def planner_of(evaluator: Evaluator) -> PlannerRows:
    assert evaluator.equations.planner
    return evaluator.equations.planner


def guess_multipliers(evaluator: Evaluator, level: Array) -> Array:
    """The conditions are linear in the multipliers: take those that fit best at the guess, with no constraint binding."""
    planner, everything = planner_of(evaluator), np.arange(evaluator.size)
    prices = [evaluator.index[name] for name in planner.multipliers if name not in planner.slacks]
    conditions = list(planner.conditions.values())
    level = level.copy()
    level[prices] = 0.0
    system = StaticSystem(evaluator, everything, everything).system(level)
    slopes = finite_jacobian(system, level[everything]).dense()[np.ix_(conditions, prices)]
    gradient = system.residual(level[everything])[conditions]
    if np.isfinite(gradient).all() and prices:
        weights = np.maximum(np.abs(level[[evaluator.index[name] for name in planner.conditions]]), LEAST_SIZE)
        level[prices] = np.linalg.lstsq(slopes * weights[:, None], -gradient * weights, rcond=None)[0]
    return level


def in_each_period(evaluator: Evaluator, periods: int, positions: list[int]) -> Array:
    return (np.array(positions, dtype=int) + evaluator.size * np.arange(periods)[:, None]).ravel()


def curvature_at_rest(evaluator: Evaluator, level: Array, within_bounds: bool = False) -> float:
    """Whether the objective is a utility (1) or a loss (-1); 0 if it is neither."""
    stack = Stack(evaluator, _PERIODS_AT_REST, closed=False)
    level = level.copy()
    if not within_bounds:
        level[[evaluator.index[name] for name in planner_of(evaluator).slacks]] = 0.0
    table = stack.flat_table(level)
    return _curvature(stack, stack.system(table, level), stack.point_of(table), level)


def sense_at(evaluator: Evaluator, level: Array, sense: float) -> float:
    """Dynare's files state a loss as readily as a utility, and bounds need to know which. `sense` is the view so far."""
    if any(pair.may_bound_a_loss for pair in evaluator.equations.pairs):
        return curvature_at_rest(evaluator, level) or sense
    return sense


def _curvature(stack: Stack, system: System, point: Array, level: Array) -> float:
    """1 if the Lagrangian curves down along every move that the active constraints allow, -1 if up, and else 0.

    The Jacobian of the conditions holds both the Hessian H and the constraints' gradients A. H is negative on the null
    space of A just when A'A, given enough weight, makes -H positive definite; a banded Cholesky tells.
    """
    evaluator, planner = stack.evaluator, planner_of(stack.evaluator)
    choices, prices = (
        in_each_period(evaluator, stack.periods, [evaluator.index[name] for name in names])
        for names in (planner.conditions, planner.multipliers)
    )
    conditions = in_each_period(evaluator, stack.periods, list(planner.conditions.values()))
    inequality = np.tile([name in planner.slacks for name in planner.multipliers], stack.periods).astype(bool)
    plain = finite_jacobian(system, point)
    # Conditions are in current value. Half of the discounting on each side makes their Jacobian symmetric.
    apart = plain.sparsity.rows // evaluator.size - plain.sparsity.columns // evaluator.size
    values = plain.values * level[evaluator.index[planner.discount]] ** (apart / 2)

    def block(columns: Array) -> tuple[Array, Array, Array]:
        row_at, column_at = np.full((2, len(point)), -1)
        row_at[conditions], column_at[columns] = np.arange(len(conditions)), np.arange(len(columns))
        down, across = row_at[plain.sparsity.rows], column_at[plain.sparsity.columns]
        inside = (down >= 0) & (across >= 0) & (values != 0)
        return down[inside], across[inside], values[inside]

    down, across, hessian = block(choices)
    units = np.maximum(np.abs(point[choices]), LEAST_SIZE)
    # The objective's units change along a growing path, so each period is scaled by its own curvature.
    strength = np.bincount(down, np.abs(hessian) * units[down] * units[across], len(choices))
    strength = strength.reshape(stack.periods, -1).max(axis=1)
    units *= np.repeat(np.where(strength > 0, strength, 1.0) ** -0.5, len(planner.conditions))
    choice, constraint, gradients = block(prices[~inequality | (point[prices] != 0)])
    one, other, products = _gram_entries(constraint, choice, gradients * units[choice])

    height = 1 + max(np.abs(down - across).max(initial=0), np.abs(one - other).max(initial=0))
    penalty = _PENALTY * _lower_band(one, other, products, height, len(choices))
    penalty[0] += _FLAT
    curvature = _lower_band(down, across, hessian * units[down] * units[across], height, len(choices))
    if is_positive_definite(penalty - curvature):
        return 1.0
    return -1.0 if is_positive_definite(penalty + curvature) else 0.0


def _gram_entries(rows: Array, columns: Array, values: Array) -> tuple[Array, Array, Array]:
    """The entries of A'A, with each row of A scaled to a length of 1. SciPy's sparse package takes longer to load."""
    order = np.argsort(rows, kind="stable")
    rows, columns, values = rows[order], columns[order], values[order]
    values = values / np.sqrt(np.bincount(rows, values**2))[rows]
    counts, starts = np.bincount(rows)[rows], np.searchsorted(rows, rows)
    one = np.repeat(np.arange(len(rows)), counts)
    other = np.arange(len(one)) + np.repeat(starts - (counts.cumsum() - counts), counts)
    return columns[one], columns[other], values[one] * values[other]


def _lower_band(rows: Array, columns: Array, values: Array, height: int, size: int) -> Array:
    """The symmetric part of a matrix, in LAPACK's storage."""
    places = np.abs(rows - columns) * size + np.minimum(rows, columns)
    band = np.bincount(places, np.where(rows == columns, values, values / 2), height * size)
    return band.reshape(height, size).astype(float)


def curvature_along(problem: PosedPath, point: Array) -> float:
    return _curvature(problem.stack, problem.system, point, problem.level)
