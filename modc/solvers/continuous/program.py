"""A task on one mesh as a scaled nonlinear program.

Direct transcription: maximise the quadrature of the payoff over the values at the mesh points, with the defects of
the dynamics at zero and the path conditions imposed at each point.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.ipopt import Compression, Iterate, NonlinearProgram, run_ipopt
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.plan import Plan, Task
from modc.solvers.continuous.problem import evaluate_at
from modc.solvers.continuous.shooting import ParallelShooting
from modc.solvers.continuous.transcription import DirectCollocation, Transcription

# On a singular arc, a control can zigzag between nodes and centres without moving any state at those points, so
# nothing decides against it. This small price on its second difference does, and is of fourth order elsewhere.
ZIGZAG_PRICE = 1e-3
# Nearer than this to a bound such as that of (1 - s)^0.2, rounding in 1 - s stalls the solver.
EDGE_MARGIN = 1e-9
# The rest are in the units of the scaled program, where sizes are about 1.
# A row holds within the first. Slopes and gaps below the next two show an optimum whatever IPOPT says, and slopes
# below the last do once it says so.
_FEASIBLE = 1e-7
_EVIDENT_SLOPE, _EVIDENT_GAP = 1e-9, 1e-8
_CONFIRMED_SLOPE = 1e-5
# On a bound itself a slope may be infinite, and rounding could put an iterate there.
_OFF_BOUND = 1e-15
# So far beyond a bound, the model is tried to see whether it ends there.
_PROBE = 1e-6
# In the payoff's size, a variable changes by at least this share of its own size, and curvature has this weight.
_LEAST_CHANGE = 1e-3
_CURVATURE_WEIGHT = 0.01
# It keeps that size from vanishing where the optimum is a flat zero, as that of -u^2 is.
_FLAT_FLOOR = 1e-20
# A second difference, and the upper triangle of its square: the two points of each entry, and its value.
_ZIGZAG = [1, -2, 1]
_ZIGZAG_PAIRS = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])
_ZIGZAG_CURVATURE = [1, 4, 1, -2, -2, 1]


class Attempt(NamedTuple):
    plan: Plan
    status: str
    #: How far each row at each point, and each terminal condition, is from holding, relative to its size.
    violations: Array
    terminal_violations: Array
    #: The largest slope of the Lagrangian, discounted where a bound is so near that little could be gained from it.
    stationarity: float
    #: The largest product of a slack and its multiplier.
    complementarity: float

    @property
    def solved(self) -> bool:
        worst = max(self.violations.max(initial=0), self.terminal_violations.max(initial=0))
        converged = self.status in ("Solve_Succeeded", "Solved_To_Acceptable_Level")
        # IPOPT can wander on at a point that is optimal by any measure but its own.
        evident = self.stationarity < _EVIDENT_SLOPE and self.complementarity < _EVIDENT_GAP
        return worst < _FEASIBLE and (evident or (converged and self.stationarity < _CONFIRMED_SLOPE))


class MeshProgram:
    """The unknowns are the variables that are not fixed, each divided by its size in the guess.

    The rows are those of the transcription and then the terminal conditions, less the ones that bounds take care of.
    `guess` is (states + controls, points). IPOPT solves it: Wächter and Biegler (2006), "On the implementation of an
    interior-point filter line-search algorithm for large-scale nonlinear programming".
    """

    @np.errstate(all="ignore")
    def __init__(self, task: Task, mesh: Mesh, guess: Array) -> None:
        self.task, self.mesh, self.problem = task, mesh, task.problem
        self.instants = mesh.instants(task.forecast, task.parameters)
        self.final = self.instants.at([-1])
        self.final_discount = task.discount(task.horizon)
        lower, upper = task.bounds(self.instants)
        self.transcription: Transcription = (
            ParallelShooting(self.problem, mesh, self.instants, task.discount_rate, (lower, upper), task.free)
            if task.method == "rk4"
            else DirectCollocation(self.problem, mesh, self.instants, task.discount_rate)
        )
        self.guess = np.clip(guess, lower, upper)
        given = [state for state in range(task.states) if state not in task.free]
        self.guess[given, 0] = task.start[given]
        self.sizes = task.sizes(mesh, self.guess)
        self.is_unknown = lower < upper
        self.is_unknown[: task.states] &= np.isin(np.arange(mesh.size), self.transcription.state_points)
        self.is_unknown[given, 0] = False
        self.unknowns = np.flatnonzero(self.is_unknown.T)
        self.unit = self._unknowns_of(self.sizes)
        width = upper - lower
        self.lower = self._unknowns_of(lower + self._margins(lower, -1, width))
        self.upper = self._unknowns_of(upper - self._margins(upper, 1, width))
        self._inner = (self.lower + _OFF_BOUND * self.unit, self.upper - _OFF_BOUND * self.unit)
        self._choose_rows()
        self._index_entries()
        self._scale()

    def solve(self, settings: dict[str, Any], near: Plan | None = None) -> Attempt:
        """Start from the guess, and from the multipliers of a plan that is `near`."""
        bounds = (self.lower / self.unit, self.upper / self.unit)
        row_bounds = (np.zeros(len(self.rows)), np.where(self.is_equality[self.rows], 0.0, np.inf))
        program = NonlinearProgram(
            self.values, self.slopes, self.curvature, self.jacobian, self.hessian, bounds, row_bounds
        )
        multipliers = self._carried_multipliers(near) if near else (np.zeros(len(self.rows)), np.zeros(len(self.unit)))
        start = Iterate(self._unknowns_of(self.guess) / self.unit, *multipliers)
        with np.errstate(all="ignore"):
            return self._attempt(*run_ipopt(program, start, settings))

    def values(self, point: Array) -> tuple[float, Array]:
        variables = self._variables(point)
        payoffs, rows, _ = self.transcription.evaluate(variables)
        terminal = self._terminal(self.problem.terminal.values, variables)
        zigzag = (self.zigzag_prices * self._zigzag(variables) ** 2).sum() / 2
        objective = zigzag - (payoffs.sum() + self.final_discount * terminal[0]) / self.payoff_unit
        return objective, np.append(rows.T, terminal[1:])[self.rows] / self.row_unit

    def slopes(self, point: Array) -> tuple[Array, Array]:
        variables = self._variables(point)
        gradient, jacobian = self._unscaled_slopes(variables)
        pull = (self.zigzag_prices * self._zigzag(variables))[:, :, None] * _ZIGZAG
        zigzag = np.bincount(self.zigzag_columns.ravel(), pull.ravel(), variables.size)[self.unknowns]
        return (zigzag - gradient / self.payoff_unit) * self.unit, jacobian * self.jacobian_unit

    def curvature(self, point: Array, weight: float, multipliers: Array) -> Array:
        entries = self._curvature_entries(
            self._variables(point), -weight / self.payoff_unit, multipliers / self.row_unit
        )
        zigzag = weight * self.zigzag_prices[:, :, None] * _ZIGZAG_CURVATURE
        return self.hessian(np.append(entries, zigzag)) * self.hessian_unit

    def _margins(self, bounds: Array, outward: int, width: Array) -> Array:
        """How far to stay from each bound at which the model ends, where its slopes may grow without limit."""
        margins = np.zeros(bounds.shape)
        for variable in np.flatnonzero(np.isfinite(bounds).any(axis=1)):
            beyond = self.guess.copy()
            beyond[variable] = bounds[variable] + outward * _PROBE * self.sizes[variable]
            ends = np.isnan(evaluate_at(self.problem.running.values, beyond, self.instants)).any(axis=0)
            ends &= np.isfinite(bounds[variable])
            margins[variable] = np.where(ends, EDGE_MARGIN * np.minimum(self.sizes[variable], width[variable]), 0.0)
        return margins

    def _choose_rows(self) -> None:
        states, conditions = self.task.states, self.problem.running_rows[1:]
        imposed = np.ones((len(conditions), self.mesh.size), dtype=bool)
        imposed[:states] = np.isin(np.arange(self.mesh.size), self.transcription.state_points[1:])
        row, column = self.problem.running.first_index
        values = evaluate_at(self.problem.running.values, self.guess, self.instants)[1:]
        for index, condition in enumerate(conditions[states:], states):
            if condition.bound:
                imposed[index] = condition.bound[0] < states
                imposed[index, self.transcription.state_points] = False
            if condition.initial:
                imposed[index] = (np.arange(self.mesh.size) == 0) & (index + 1 in self.task.initial_rows)
            # A condition on the given states alone says nothing about the unknowns at the start.
            used = column[row == index + 1]
            imposed[index, 0] &= bool(((used >= states) | np.isin(used, self.task.free)).any())
            imposed[index] &= condition.equality or ~_is_void(values[index])
        terminal = self.problem.terminal_rows[1:]
        void = _is_void(self._terminal(self.problem.terminal.values, self.guess)[1:])
        equalities = np.array([condition.equality for condition in terminal], dtype=bool)
        self.rows = np.flatnonzero(np.append(imposed.T, equalities | ~void))
        self.is_equality = np.append(np.tile([row.equality for row in conditions], self.mesh.size), equalities)
        self.table_size = imposed.size

    def _index_entries(self) -> None:
        width, count = len(self.guess), len(self.unknowns)
        unknown_at, row_at = np.full(self.guess.size, -1), np.full(len(self.is_equality), -1)
        unknown_at[self.unknowns], row_at[self.rows] = np.arange(count), np.arange(len(self.rows))
        last = self.guess.size - width
        row, column = self.problem.terminal.first_index
        self.of_terminal_payoff = row == 0
        self.gradient_columns = np.append(self.transcription.gradient_columns, last + column[row == 0])
        rows = np.append(self.transcription.jacobian_index[0], self.table_size + row[row > 0] - 1)
        columns = np.append(self.transcription.jacobian_index[1], last + column[row > 0])
        self.jacobian = Compression(row_at[rows], unknown_at[columns], (len(self.rows), count))

        points = self.mesh.left[:, None] + np.arange(3)
        self.zigzag_columns = points * width + np.arange(self.task.states, width)[:, None, None]
        one, other = (
            unknown_at[np.concatenate([running, last + terminal, self.zigzag_columns[:, :, pairs].ravel()])]
            for running, terminal, pairs in zip(
                self.transcription.hessian_index,
                self.problem.terminal.second_index[1:],
                _ZIGZAG_PAIRS,
                strict=True,
            )
        )
        self.hessian = Compression(np.minimum(one, other), np.maximum(one, other), (count, count))

    def _scale(self) -> None:
        """Make a typical entry of the gradient, and each row's largest term, about 1."""
        states, mesh = self.task.states, self.mesh
        variables = self._variables(self._unknowns_of(self.guess) / self.unit)
        self.payoff_unit = self.payoff_size(variables) / mesh.size
        terms = np.abs(self._unscaled_slopes(variables)[1]) * self.unit[self.jacobian.columns]
        largest = np.zeros(len(self.rows))
        np.maximum.at(largest, self.jacobian.rows, np.nan_to_num(terms, posinf=0.0))
        of_states = np.zeros((len(self.problem.running_rows) - 1, mesh.size))
        of_states[:states] = self.sizes[:states]
        defect_unit = np.append(of_states.T, np.zeros(len(self.is_equality) - self.table_size))[self.rows]
        self.row_unit = np.where(defect_unit > 0, defect_unit, np.where(largest > 0, largest, 1.0))
        self.jacobian_unit = self.unit[self.jacobian.columns] / self.row_unit[self.jacobian.rows]
        self.hessian_unit = self.unit[self.hessian.columns] * self.unit[self.hessian.rows]
        share = mesh.widths * self.task.discount(mesh.edges[:-1])
        self.zigzag_prices = ZIGZAG_PRICE * mesh.size * share / share.sum() / self.sizes[states:, mesh.left + 1] ** 2

    def payoff_size(self, variables: Array) -> float:
        """What a relative change in every unknown is worth. A constant added to the payoff does not count."""
        sizes = self._unknowns_of(self.task.sizes(self.mesh, variables))
        change = np.abs(self._unknowns_of(variables)) + _LEAST_CHANGE * sizes
        first = np.abs(self._unscaled_slopes(variables)[0]) * change
        entries = self._curvature_entries(variables, 1.0, np.zeros(len(self.rows)))
        second = np.abs(self.hessian(np.append(entries, np.zeros(2 * self.zigzag_columns.size))))
        level = np.abs(self._unknowns_of(variables)) + _FLAT_FLOOR * change
        second *= _CURVATURE_WEIGHT * level[self.hessian.rows] * change[self.hessian.columns]
        return float(first[np.isfinite(first)].sum() + second[np.isfinite(second)].sum()) or 1.0

    def _unknowns_of(self, table: Array) -> Array:
        return table.T.ravel()[self.unknowns]

    def _variables(self, point: Array) -> Array:
        flat = self.guess.T.flatten()
        flat[self.unknowns] = np.minimum(np.maximum(point * self.unit, self._inner[0]), self._inner[1])
        return flat.reshape(self.mesh.size, -1).T.copy()

    def _tables(self, by_row: Array) -> tuple[Array, Array]:
        everything = np.zeros(len(self.is_equality))
        everything[self.rows] = by_row
        return everything[: self.table_size].reshape(self.mesh.size, -1).T, everything[self.table_size :]

    def _terminal(self, function: Any, variables: Array) -> Array:
        return evaluate_at(function, variables[:, -1:], self.final)[:, 0]

    def _zigzag(self, variables: Array) -> Array:
        controls, left = variables[self.task.states :], self.mesh.left
        return controls[:, left] - 2 * controls[:, left + 1] + controls[:, left + 2]

    def _unscaled_slopes(self, variables: Array) -> tuple[Array, Array]:
        gradient, jacobian = self.transcription.differentiate(variables)
        terminal = self._terminal(self.problem.terminal.first, variables)
        gradient = np.append(gradient, self.final_discount * terminal[self.of_terminal_payoff])
        return (
            np.bincount(self.gradient_columns, gradient, variables.size)[self.unknowns],
            self.jacobian(np.append(jacobian, terminal[~self.of_terminal_payoff])),
        )

    def _curvature_entries(self, variables: Array, payoff_weight: float, multipliers: Array) -> Array:
        running, terminal = self._tables(multipliers)
        weights = np.append(payoff_weight * self.final_discount, terminal)[:, None]
        return np.append(
            self.transcription.hessian(variables, payoff_weight, running),
            self.problem.terminal.weighted_second(variables[:, -1:], self.final, weights),
        )

    def _carried_multipliers(self, near: Plan) -> tuple[Array, Array]:
        """A defect's multiplier is a costate. The others are proportional to their point's share of time."""
        mesh, states = self.mesh, self.task.states

        def carried(table: Array) -> Array:
            densities = table / near.mesh.simpson_weights()
            return np.array([np.interp(mesh.time, near.mesh.time, row) for row in densities]) * mesh.simpson_weights()

        running = carried(near.multipliers)
        running[:states] = near.costates(*near.mesh.locate_points(mesh))
        running[:states, mesh.left + 1] = 2 / 3 * (running[:states, mesh.left] - running[:states, mesh.left + 2])
        unit = self.payoff_unit * near.task.discount(self.task.now)
        rows = np.append(running.T, near.terminal_multipliers)[self.rows] * self.row_unit / unit
        return rows, self._unknowns_of(carried(near.bound_multipliers)) * self.unit / unit

    def _attempt(self, final: Iterate, status: str, iterations: int) -> Attempt:
        variables = self._variables(final.point)
        payoffs, _, filled = self.transcription.evaluate(variables)
        rows = self.values(final.point)[1]
        violations = np.nan_to_num(
            np.where(self.is_equality[self.rows], np.abs(rows), np.maximum(-rows, 0)), nan=np.inf
        )
        multipliers, terminal_multipliers = self._tables(final.multipliers * self.payoff_unit / self.row_unit)
        on_bounds = np.zeros(variables.size)
        on_bounds[self.unknowns] = final.bound_multipliers * self.payoff_unit / self.unit
        plan = Plan(
            self.task,
            self.mesh,
            filled,
            payoffs,
            float(self.final_discount * self._terminal(self.problem.terminal.values, variables)[0]),
            self.payoff_size(variables),
            self.transcription.mean_costates(variables, multipliers),
            multipliers,
            on_bounds.reshape(self.mesh.size, -1).T,
            terminal_multipliers,
            float((violations * self.row_unit).max(initial=0)),
            iterations,
        )
        return Attempt(plan, status, *self._tables(violations), *self._optimality(final, rows))

    def _optimality(self, final: Iterate, rows: Array) -> tuple[float, float]:
        """An attempt's stationarity and complementarity."""
        gradient, jacobian = self.slopes(final.point)
        of_rows = np.bincount(self.jacobian.columns, jacobian * final.multipliers[self.jacobian.rows], len(gradient))
        room = np.minimum(final.point - self.lower / self.unit, self.upper / self.unit - final.point)
        stationarity = np.abs(gradient + of_rows + final.bound_multipliers) * np.minimum(1.0, room)
        slacks = np.append(np.where(self.is_equality[self.rows], 0, rows), np.where(np.isfinite(room), room, 0))
        gaps = np.abs(slacks * np.append(final.multipliers, final.bound_multipliers))
        return float(stationarity.max(initial=0)), float(gaps.max(initial=0))


def _is_void(slack: Array) -> Array:
    """An inequality against an infinite limit is no constraint."""
    return slack == np.inf
