"""A planner's conditions near their solution, by the primal-dual active-set method.

Each inequality is taken either to bind or to have a multiplier of zero, and Newton solves what is left. Those that
then have a negative multiplier or a negative slack change sides, until none does. See Hintermüller, Ito and Kunisch
(2002), "The primal-dual active set strategy as a semismooth Newton method".
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs
from modc.numerics.linear import Matrix, Workspace
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, Root, Stop, System, finite_jacobian, in_units
from modc.numerics.tolerances import NEGLIGIBLE_SIZE
from modc.solvers.paths.stacked_system import PosedPath
from modc.solvers.planner.layout import Layout
from modc.solvers.planner.program import Scales

# Two slacks are opposite if their ratios at two points agree to this share.
_SAME_RATIO = 1e-11
# In its scale, a multiplier or a slack is negative beyond this rounding.
_NEGATIVE = -1e-11
_MOST_CHANGES = 25
# Newton's steps in the first attempt, which only shows whether the start is near, and in the others.
_FIRST_STEPS, _LATER_STEPS = 3, 30
# A constraint is taken to bind if those first steps leave less than this share of its slack.
_CLOSING_IN = 0.3


class Pinches(NamedTuple):
    """Two inequalities with opposite slacks, as in a <= x <= a, are one equality. Their multipliers would have no
    one value, so the first gets a multiplier of either sign and the second none.
    """

    #: By constraint and period.
    equal: Array
    dropped: Array
    #: Each pair of constraints, the periods in which they pinch, and the ratio of the slacks then.
    pairs: list[tuple[int, int, Array, Array]]


@np.errstate(all="ignore")
def find_pinches(problem: PosedPath, layout: Layout, guess: Array) -> Pinches:
    """Slacks that are opposite at two arbitrary points are so everywhere."""
    stack = problem.stack
    equal, dropped = np.zeros((2, len(layout.rows), stack.periods), dtype=bool)
    samples, pairs = [], []
    for phase in (1.0, 2.0):
        table, inside = guess.copy(), (layout.choices, slice(stack.first, stack.end))
        # Moves of 5 to 15 percent, in no pattern that a model could share.
        noise = 0.1 + 0.05 * np.sin(phase * np.arange(table[inside].size) ** 2).reshape(table[inside].shape)
        table[inside] += noise * np.where(table[inside] == 0, 1.0, table[inside])
        samples.append(stack.all_rows(table, problem.level)[layout.rows])
    one, other = samples
    for first in np.flatnonzero(layout.is_inequality):
        ratios = -one[first + 1 :] / one[first]
        opposite = (ratios > 0) & (np.abs(other[first + 1 :] / other[first] + ratios) < _SAME_RATIO * ratios)
        opposite &= (one[first] != other[first]) & ~dropped[first] & ~dropped[first + 1 :]
        for offset in np.flatnonzero(opposite.any(axis=1)):
            equal[first] |= opposite[offset]
            dropped[first + 1 + offset] |= opposite[offset]
            pairs.append((int(first), int(first + 1 + offset), opposite[offset], ratios[offset]))
    return Pinches(equal, dropped, pairs)


def pinched_pairs(pairs: Pairs, layout: Layout, pinches: Pinches) -> Pairs:
    """The complementarity conditions, with bounds that keep each pinched one on its side."""
    equal, dropped = (marks[layout.is_inequality].T.ravel() for marks in pinches[:2])
    on_variable, bound = _bounds_of(pairs)
    # An equality holds its choice on the bound, or frees its multiplier. A dropped inequality does the opposite.
    is_held, is_free = np.where(on_variable, equal, dropped), np.where(on_variable, dropped, equal)
    lower = np.select([is_free, is_held & on_variable], [-np.inf, bound], pairs.lower)
    upper = np.select([is_free & on_variable, is_held], [np.inf, bound], pairs.upper)
    return replace(pairs, lower=lower, upper=upper)


def with_signed_prices(point: Array, layout: Layout, pinches: Pinches, sense: float) -> Array:
    """A pinch's multiplier goes to the inequality that it presses on."""
    point, size = point.copy(), layout.evaluator.size
    for first, second, periods, ratios in pinches.pairs:
        dates = np.flatnonzero(periods)
        one, other = layout.prices[first] + size * dates, layout.prices[second] + size * dates
        wrong = sense * point[one] < 0
        point[other[wrong]] = -point[one[wrong]] / ratios[dates[wrong]]
        point[one[wrong]] = 0.0
    return point


def _bounds_of(pairs: Pairs) -> tuple[Array, Array]:
    """Whether each pair bounds a choice, and not a multiplier; and where that bound is."""
    on_variable = np.broadcast_to(pairs.multipliers, pairs.rows.shape) >= 0
    return on_variable, np.where(np.isfinite(pairs.lower), pairs.lower, pairs.upper)


@np.errstate(all="ignore")
def polished(
    problem: PosedPath, layout: Layout, table: Array, active: Array, scales: Scales, pinches: Pinches, sense: float
) -> Root:
    """The root of the planner's conditions near `table`, which is (variables, columns).

    `active` is (constraints, periods), and says which are first taken to bind. Raises NoConvergence if the start is
    too far off.
    """
    stack, limits = problem.stack, layout.is_inequality
    units = np.maximum(np.abs(table), NEGLIGIBLE_SIZE)
    units[layout.choices, stack.first : stack.end] = scales.choices
    units[layout.prices, stack.first : stack.end] = scales.stakes / scales.rows
    point, unit = stack.point_of(table), stack.point_of(units)
    iterations = 0
    active = (active | pinches.equal) & ~pinches.dropped
    undecided = limits[:, None] & ~pinches.equal & ~pinches.dropped

    def slacks(point: Array) -> Array:
        return stack.all_rows(stack.table_at(problem.table, point), problem.level)[layout.rows] / scales.rows

    for attempt in range(_MOST_CHANGES):
        try:
            steps = _LATER_STEPS if attempt else _FIRST_STEPS
            root = _with_active(problem, layout, active[limits].T.ravel(), point, unit, steps)
        except NoConvergence as fault:
            if attempt:
                raise
            # Newton only creeps towards a bound that is reached with a multiplier of zero.
            active |= undecided & (slacks(fault.point * unit) < _CLOSING_IN * slacks(point))
            point = fault.point * unit
            continue
        point, iterations = root.point, iterations + root.iterations
        prices = stack.table_at(problem.table, point)[layout.prices, stack.first : stack.end]
        pressures = sense * prices * scales.rows / scales.stakes
        wrong = undecided & (np.where(active, pressures, slacks(point)) < _NEGATIVE)
        if not wrong.any():
            return replace(root, iterations=iterations)
        active = active ^ wrong
    raise NoConvergence(Stop.ACTIVE_SET_CYCLES, point, problem.system.residual(point))


def _with_active(
    problem: PosedPath, layout: Layout, active: Array, guess: Array, unit: Array, max_iterations: int
) -> Root:
    """The point of a failure is in units."""
    system = problem.system
    rows, unknowns, targets = np.empty((3, 0), dtype=int)
    if (pairs := problem.stack.in_every_period(problem.period_pairs)) is not None:
        on_variable, bound = _bounds_of(pairs)
        held = on_variable == active
        rows, unknowns, targets = pairs.rows[held], pairs.unknowns[held], bound[held]
        guess = guess.copy()
        guess[np.broadcast_to(pairs.multipliers, active.shape)[on_variable & ~active]] = 0.0
    sparsity = problem.stack.sparsity.extended(rows, unknowns)
    workspace = Workspace(problem.workspace.forced)
    kept = ~np.isin(problem.stack.sparsity.rows, rows)

    def pinned(point: Array) -> Array:
        """Rounding in a step must not carry a variable over a bound at which the model ends."""
        point = point.copy()
        point[unknowns] = targets
        return point

    def residual(point: Array) -> Array:
        values = system.residual(pinned(point))
        values[rows] = point[unknowns] - targets
        return values

    def jacobian(point: Array) -> Matrix:
        return Matrix(
            sparsity,
            np.append(np.where(kept, system.jacobian(pinned(point)).values, 0.0), np.ones(len(rows))),
            workspace,
        )

    equations, guess = System(residual, jacobian), pinned(guess)
    terms = finite_jacobian(equations, guess).magnitude(unit)
    root = newton(in_units(equations, unit, np.where(terms > 0, terms, 1.0)), guess / unit, max_iterations)
    point = pinned(root.point * unit)
    return Root(point, residual(point), root.iterations, root.jacobian)
