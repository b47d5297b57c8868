"""A planner's problem over some periods as a scaled nonlinear program.

It maximises the discounted objective over the choices of those periods, subject to their equations and inequalities.
What the choices do to the equations of other periods is charged at those periods' multipliers. The generated
first-order conditions are this Lagrangian's gradient in current value, so their Jacobian gives its exact Hessian.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.ipopt import Compression, Iterate, NonlinearProgram, run_ipopt
from modc.solvers.paths.stacked_system import Stack
from modc.solvers.planner.layout import Layout

# Newton polishes the answer, so IPOPT only has to find which constraints bind.
_SETTINGS = {"tol": 1e-9, "acceptable_tol": 1e-6, "acceptable_iter": 3, "max_iter": 300}
# The rest are in the units of the scaled program. A row holds within the first, and two bounds meet within the second.
_FEASIBLE = 1e-6
_SAME_BOUND = 1e-12
# The weight of curvature in a period's stake, and the scaled size of the greatest stake.
_CURVATURE_WEIGHT = 0.01
_GREATEST_STAKE = 100
# IPOPT may give the objective no weight, and the multipliers are divided by it.
_LEAST_WEIGHT = 1e-12


class Scales(NamedTuple):
    """Tables with a column for each period."""

    choices: Array
    #: Of each constraint's terms.
    rows: Array
    #: What a relative change in all of a period's choices is worth in that period.
    stakes: Array


class Outcome(NamedTuple):
    #: With the choices and the multipliers filled in.
    table: Array
    status: str
    iterations: int
    #: For each constraint and period: how far it is from holding, relative to its terms, and whether it binds.
    violations: Array
    active: Array

    @property
    def solved(self) -> bool:
        converged = self.status in ("Solve_Succeeded", "Solved_To_Acceptable_Level")
        return converged and self.violations.max(initial=0) < _FEASIBLE


class PlannerProgram:
    """`table` has the start, and is (variables, lags + periods + leads). `sizes` is (choices, periods).

    `equal` and `dropped` are (constraints, periods), and mark the inequalities that pinch into one equality. An
    instance writes each trial point into its own copy of the table, so it serves one solve.
    """

    def __init__(
        self, layout: Layout, table: Array, level: Array, sizes: Array, sense: float, equal: Array, dropped: Array
    ) -> None:
        evaluator = self.evaluator = layout.evaluator
        self.layout, self.level, self.sense = layout, level, sense
        self.periods = sizes.shape[1]
        # The choices also enter the equations of a few periods on either side.
        before, after = evaluator.leads, evaluator.lags
        self.wide = Stack(evaluator, before + self.periods + after, closed=False)
        self.table = np.pad(table, ((0, 0), (before, after)), "edge")
        self.inside = slice(before, before + self.periods)
        self.columns = slice(self.wide.first + before, self.wide.first + before + self.periods)
        self.discounts = level[layout.discount] ** (np.arange(self.wide.periods) - before)
        self.unit = sizes.T.ravel()
        self.start = self.table[layout.choices, self.columns].T.ravel() / self.unit
        self._index_entries()
        self._choose_rows(equal, dropped)
        self._keep_off_poles()
        self._scale(sizes)

    def solve(self, settings: dict[str, Any]) -> Outcome:
        row_bounds = np.zeros(len(self.imposed)), np.where(self.is_equality.T.ravel()[self.imposed], 0.0, np.inf)
        program = NonlinearProgram(
            self._values,
            self._slopes,
            self._curvature,
            self.jacobian,
            self.hessian,
            (self.lower, self.upper),
            row_bounds,
        )
        start = Iterate(self.start, np.zeros(len(self.imposed)), np.zeros(len(self.start)))
        return self._outcome(*run_ipopt(program, start, _SETTINGS | settings))

    def _index_entries(self) -> None:
        """For each derivative in each period: the unknown that it is by, and the constraint or condition that it is of."""
        evaluator, layout = self.evaluator, self.layout
        dates = np.arange(self.wide.periods) - self.inside.start

        def numbered(members: Array, count: int, which: Array, periods: Array) -> Array:
            position = np.full(count, -1)
            position[members] = np.arange(len(members))
            valid = (position[which, None] >= 0) & (periods >= 0) & (periods < self.periods)
            return np.where(valid, periods * len(members) + position[which, None], -1)

        row_count = len(evaluator.equations.rows)
        self.by = numbered(layout.choices, len(evaluator.names), evaluator.symbols, dates + evaluator.shifts[:, None])
        self.by[~evaluator.dated] = -1
        self.of_constraint = numbered(layout.rows, row_count, evaluator.rows, dates[None])
        of_condition = numbered(layout.conditions, row_count, evaluator.rows, dates[None])
        self.in_hessian = np.flatnonzero((of_condition >= 0) & (of_condition <= self.by))
        shape = (len(self.unit), len(self.unit))
        self.hessian = Compression(of_condition.ravel()[self.in_hessian], self.by.ravel()[self.in_hessian], shape)

        #: The weight of each row in each period in the objective.
        weights = np.zeros((row_count, self.wide.periods))
        weights[layout.rows] = layout.signs[:, None] * self.table[layout.prices, self.wide.first : self.wide.end]
        weights[:, self.inside] = 0.0
        weights[layout.objective, self.inside.start :] = 1.0
        touched = np.zeros(weights.shape, dtype=bool)
        np.logical_or.at(touched, evaluator.rows, self.by >= 0)
        self.weights = np.where(touched, weights, 0.0) * self.discounts
        self.weighted = np.flatnonzero(self.weights)
        self.in_gradient = np.flatnonzero((self.weights[evaluator.rows] != 0) & (self.by >= 0))
        self.gradient_weights = self.weights[evaluator.rows].ravel()[self.in_gradient]

    def _choose_rows(self, equal: Array, dropped: Array) -> None:
        """A linear inequality in one unknown becomes a bound, which the search then never leaves."""
        layout, count = self.layout, len(self.layout.rows) * self.periods
        z = self.wide.inputs(self._table_at(self.start), self.level)
        slack = self.evaluator.residuals(z, self.level)[layout.rows, self.inside].T.ravel()
        entries = np.flatnonzero((self.of_constraint >= 0) & (self.by >= 0))
        rows, columns = self.of_constraint.ravel()[entries], self.by.ravel()[entries]
        self._start_slopes = self.evaluator.derivatives(z, self.level)
        slopes = self._start_slopes.ravel()[entries] * self.unit[columns]
        self.row_sizes = np.bincount(rows, np.abs(np.nan_to_num(slopes, posinf=0, neginf=0)), count)
        self.row_sizes[self.row_sizes == 0] = 1.0
        self.is_equality = ~layout.is_inequality[:, None] | equal

        simple = np.tile(layout.is_linear & layout.is_inequality, self.periods)
        moving = ~simple[rows] | (slopes != 0)
        unknowns = np.bincount(rows, moving, count)
        single = simple[rows] & (unknowns[rows] == 1) & moving
        #: For each bound: its constraint, its unknown, the constraint's slope, and where it is zero.
        self.bounds = rows[single], columns[single], slopes[single]
        self.limits = self.start[columns[single]] - slack[rows[single]] / slopes[single]
        self.lower, self.upper = np.full(len(self.unit), -np.inf), np.full(len(self.unit), np.inf)
        np.maximum.at(self.lower, columns[single], np.where(slopes[single] > 0, self.limits, -np.inf))
        np.minimum.at(self.upper, columns[single], np.where(slopes[single] < 0, self.limits, np.inf))
        pinched = np.abs(self.upper - self.lower) < _SAME_BOUND
        self.upper[pinched] = self.lower[pinched]

        general = (unknowns > 0) & (slack != np.inf) & ~dropped.T.ravel()
        general[rows[single]] = False
        self.imposed = np.flatnonzero(general)
        position = np.where(general, np.cumsum(general) - 1, -1)
        self.in_jacobian = entries[general[rows]]
        self.jacobian = Compression(
            position[rows][general[rows]], columns[general[rows]], (len(self.imposed), len(self.unit))
        )

    def _keep_off_poles(self) -> None:
        """A choice keeps its sign if a slope is infinite where it is zero. Beyond its pole, -1/c would rise again."""
        evaluator, layout = self.evaluator, self.layout
        # The first period once for each choice, with that choice at zero.
        z = self.wide.inputs(self._table_at(self.start), self.level)[:, [self.inside.start] * len(layout.choices)]
        z[: len(evaluator.input_symbols)][evaluator.input_symbols[:, None] == layout.choices] = 0.0
        is_in_program = np.isin(evaluator.rows, [layout.objective, *layout.rows])
        own = is_in_program[:, None] & (evaluator.symbols[:, None] == layout.choices)
        singular = (own & ~np.isfinite(evaluator.derivatives(z, self.level))).any(axis=1)
        unknowns = self.by[singular, self.inside].ravel()
        unknowns = unknowns[unknowns >= 0]
        above, below = unknowns[self.start[unknowns] > 0], unknowns[self.start[unknowns] < 0]
        self.lower[above] = np.where(self.upper[above] > 0, np.maximum(self.lower[above], 0.0), self.lower[above])
        self.upper[below] = np.where(self.lower[below] < 0, np.minimum(self.upper[below], 0.0), self.upper[below])

    def _scale(self, sizes: Array) -> None:
        count = len(self.layout.choices)
        slopes = np.nan_to_num(self._start_slopes, posinf=0, neginf=0)
        own = self.evaluator.rows == self.layout.objective
        first = np.where(self.by[own] >= 0, np.abs(slopes[own]) * self.unit[self.by[own]], 0).sum(axis=0)[self.inside]
        # At the peak of a quadratic objective, only its curvature shows what is at stake.
        second = (
            np.abs(self.hessian(slopes.ravel()[self.in_hessian]))
            * self.unit[self.hessian.rows]
            * self.unit[self.hessian.columns]
        )
        stakes = first + _CURVATURE_WEIGHT * np.bincount(self.hessian.rows // count, second, self.periods)
        stakes = np.where(stakes > 0, stakes, stakes.max() or 1.0)
        self.scales = Scales(sizes, self.row_sizes.reshape(self.periods, -1).T, stakes)
        #: How much each period matters.
        self.importance = stakes * self.discounts[self.inside]
        self.payoff_unit = self.sense * self.importance.max() / _GREATEST_STAKE
        self.row_unit = self.row_sizes[self.imposed]
        self.jacobian_unit = self.unit[self.jacobian.columns] / self.row_unit[self.jacobian.rows]
        present = self.discounts[self.inside][self.hessian.rows // count]
        self.hessian_unit = -present * self.unit[self.hessian.rows] * self.unit[self.hessian.columns] / self.payoff_unit

    def _table_at(self, point: Array) -> Array:
        self.table[self.layout.choices, self.columns] = (point * self.unit).reshape(self.periods, -1).T
        return self.table

    def _values(self, point: Array) -> tuple[float, Array]:
        rows = self.wide.all_rows(self._table_at(point), self.level)
        payoff = rows.ravel()[self.weighted] @ self.weights.ravel()[self.weighted]
        return -payoff / self.payoff_unit, rows[self.layout.rows, self.inside].T.ravel()[self.imposed] / self.row_unit

    def _slopes(self, point: Array) -> tuple[Array, Array]:
        slopes = self.evaluator.derivatives(self.wide.inputs(self._table_at(point), self.level), self.level).ravel()
        gradient = np.bincount(
            self.by.ravel()[self.in_gradient], slopes[self.in_gradient] * self.gradient_weights, len(point)
        )
        return -gradient * self.unit / self.payoff_unit, self.jacobian(slopes[self.in_jacobian]) * self.jacobian_unit

    def _curvature(self, point: Array, weight: float, multipliers: Array) -> Array:
        # The conditions hold the objective with a weight of 1, and are linear in the multipliers.
        weight = max(weight, _LEAST_WEIGHT)
        self._set_prices(self._by_constraint(multipliers / weight))
        slopes = self.evaluator.derivatives(self.wide.inputs(self._table_at(point), self.level), self.level).ravel()
        entries = slopes[self.in_hessian]
        return weight * self.hessian(np.where(np.isfinite(entries), entries, 0.0)) * self.hessian_unit

    def _by_constraint(self, imposed: Array) -> Array:
        table = np.zeros(len(self.row_sizes))
        table[self.imposed] = imposed
        return table

    def _set_prices(self, multipliers: Array) -> None:
        scaled = (multipliers * self.payoff_unit / self.row_sizes).reshape(self.periods, -1).T
        self.table[self.layout.prices, self.columns] = (
            -self.layout.signs[:, None] * scaled / self.discounts[self.inside]
        )

    def _outcome(self, final: Iterate, status: str, iterations: int) -> Outcome:
        layout = self.layout
        rows, columns, slopes = self.bounds
        multipliers = self._by_constraint(final.multipliers)
        tightest = self.limits == np.where(slopes > 0, self.lower[columns], self.upper[columns])
        on_bounds = np.minimum(final.bound_multipliers[columns] * np.sign(slopes), 0)
        multipliers[rows] = np.where(tightest, on_bounds, 0.0)
        self._set_prices(multipliers)
        table = self._table_at(final.point)
        values = self.wide.all_rows(table, self.level)[layout.rows, self.inside] / self.scales.rows
        violations = np.nan_to_num(np.where(self.is_equality, np.abs(values), np.maximum(-values, 0)), nan=np.inf)
        pressure = self.sense * table[layout.prices, self.columns] * self.scales.rows / self.scales.stakes
        active = self.is_equality | (pressure > values)
        return Outcome(
            table[:, self.inside.start : -self.evaluator.lags].copy(), status, iterations, violations, active
        )
