"""One planning problem, and its solution on a mesh."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.problem import ControlProblem, Instants, evaluate_at

# An interior-point method leaves a little slack in a constraint that binds.
NO_SLACK = 3e-5
# A variable's size looks ahead by the horizon over this number. It is at least these shares of its nominal size, and
# of the smaller of that and its largest value.
_LOOKS_AHEAD = 10
_OF_NOMINAL, _OF_LARGEST = 1e-3, 0.1
# A quartic needs five edges.
_FEWEST_FOR_SMOOTHING = 4
# Smoothing may move a control by this share of its size, and break a path condition by this share of its terms.
_MOST_SMOOTHING = 0.02
_HARMLESS_FAILURE = 1e-7


@dataclass(frozen=True, eq=False)
class Task:
    """To plan from the states `start` at the time `now` until the horizon, trusting the forecast."""

    problem: ControlProblem
    parameters: Any
    forecast: Forecast
    now: float
    start: Array
    horizon: float
    discount_rate: float
    method: str
    #: A rough size of each variable, for those that turn out to stay near zero.
    nominal: Array
    #: The states whose start is only a guess, and the rows that hold at the start alone.
    free: tuple[int, ...] = ()
    initial_rows: tuple[int, ...] = ()

    @property
    def states(self) -> int:
        return len(self.start)

    def discount(self, time: Any) -> Any:
        return np.exp(-self.discount_rate * (time - self.now))

    def bounds(self, instants: Instants) -> tuple[Array, Array]:
        lower = np.full((len(self.nominal), len(instants.time)), -np.inf)
        upper = -lower
        # A bound's row is the variable, or minus it, plus the rest.
        rest = evaluate_at(self.problem.running.values, np.zeros(lower.shape), instants)
        for row, condition in enumerate(self.problem.running_rows):
            if condition.bound:
                variable, sign = condition.bound
                if sign > 0:
                    lower[variable] = np.maximum(lower[variable], -rest[row])
                else:
                    upper[variable] = np.minimum(upper[variable], rest[row])
        return lower, upper

    def sizes(self, mesh: Mesh, variables: Array) -> Array:
        """What each value is large or small against: the variable's largest size so far, looking a little ahead."""
        largest = np.maximum.accumulate(np.abs(variables), axis=1)
        ahead = np.searchsorted(mesh.time, mesh.time + (self.horizon - self.now) / _LOOKS_AHEAD).clip(max=mesh.size - 1)
        nominal = self.nominal[:, None]
        floor = np.maximum(_OF_NOMINAL * nominal, _OF_LARGEST * np.minimum(nominal, largest[:, -1:]))
        return np.maximum(largest[:, ahead], floor)


@dataclass(frozen=True, eq=False)
class Plan:
    """Tables have a column for each point of the mesh. Payoffs and multipliers are discounted to the task's start."""

    task: Task
    mesh: Mesh
    variables: Array
    payoffs: Array
    terminal_payoff: float
    #: How much the objective changes with a relative change in all variables.
    payoff_size: float
    mean_costates: Array
    multipliers: Array
    bound_multipliers: Array
    terminal_multipliers: Array
    max_residual: float
    iterations: int

    @cached_property
    def instants(self) -> Instants:
        return self.mesh.instants(self.task.forecast, self.task.parameters)

    @cached_property
    def values(self) -> Array:
        return evaluate_at(self.task.problem.running.values, self.variables, self.instants)

    @cached_property
    def sizes(self) -> Array:
        return self.task.sizes(self.mesh, self.variables)

    @cached_property
    def row_sizes(self) -> Array:
        """The size of the terms in each of the model's running rows."""
        functions = self.task.problem.running
        row, column = functions.first_index
        terms = np.abs(evaluate_at(functions.first, self.variables, self.instants)) * self.sizes[column]
        sizes = np.zeros(self.values.shape)
        np.add.at(sizes, row, np.nan_to_num(terms, posinf=0.0))
        return sizes

    @property
    def binding(self) -> Array:
        """Whether each running row is an inequality without slack, at each point."""
        rows = self.task.problem.running_rows
        inequality = np.array([not row.equality for row in rows])
        applies = np.array([not row.initial for row in rows])[:, None] | (self.mesh.time == 0)
        return inequality[:, None] & applies & (self.values <= NO_SLACK * self.row_sizes)

    @property
    def binding_at_horizon(self) -> Array:
        """The same for each terminal row."""
        problem = self.task.problem
        final, variables = self.instants.at([-1]), self.variables[:, -1:]
        slopes = problem.terminal.jacobians(variables, final, len(problem.terminal_rows))[0]
        slack = evaluate_at(problem.terminal.values, variables, final)[:, 0]
        inequality = np.array([not row.equality for row in problem.terminal_rows])
        return inequality & (slack <= NO_SLACK * np.abs(slopes) @ self.sizes[:, -1])

    def instants_within(self, interval: Array, s: Any) -> Instants:
        time = self.mesh.edges[interval] + s * self.mesh.widths[interval]
        return Instants(time, self.instants.exogenous[:, self.mesh.left[interval]], self.task.parameters)

    def sample(self, interval: Array, s: Any) -> Array:
        """The variables between the points, kept within their bounds."""
        states, mesh = self.task.states, self.mesh
        cubic = mesh.hermite(self.variables[:states], self.values[1 : 1 + states], interval, s)
        variables = np.vstack([cubic, mesh.quadratic(self.variables[states:], interval, s)])
        return np.clip(variables, *self.task.bounds(self.instants_within(interval, s)))

    def costates(self, interval: Array, s: Any) -> Array:
        """In present value."""
        return self.mesh.from_means(self.mean_costates, interval, s)

    def failures(self, variables: Array, interval: Array, s: Any) -> Array:
        """By how much each path condition fails at these sampled variables, relative to the size of its terms."""
        problem, first = self.task.problem, 1 + self.task.states
        conditions = evaluate_at(problem.running.values, variables, self.instants_within(interval, s))[first:]
        equality = np.array([row.equality for row in problem.running_rows[first:]], dtype=bool)
        conditions[[row.initial for row in problem.running_rows[first:]]] = 0.0
        excess = np.maximum(np.where(equality[:, None], np.abs(conditions), -conditions), 0)
        terms = self.row_sizes[first:, self.mesh.left[interval] + 1]
        return excess / np.where(excess == 0, terms + 1.0, terms + excess)

    def smooth_sample(self, interval: Array, s: Any) -> Array:
        """As `sample`, with more accurate controls where they are smooth and the path conditions allow it.

        A direct method gets a control's mean over an interval right to fourth order, but its values only to second.
        """
        mesh, states, plain = self.mesh, self.task.states, self.sample(interval, s)
        if len(mesh.widths) < _FEWEST_FOR_SMOOTHING:
            return plain
        controls = self.variables[states:]
        means = (controls[:, mesh.left] + 4 * controls[:, mesh.left + 1] + controls[:, mesh.left + 2]) / 6
        smooth = np.vstack([plain[:states], mesh.from_means(means, interval, s)])
        lower, upper = self.task.bounds(self.instants_within(interval, s))
        to_bounds = np.minimum(plain - lower, upper - plain)
        room = np.minimum(to_bounds / 2, _MOST_SMOOTHING * self.sizes[:, mesh.left[interval] + 1])
        smooth = np.where(np.abs(smooth - plain) < room, smooth, plain)
        allowed = np.maximum(self.failures(plain, interval, s), _HARMLESS_FAILURE)
        return np.where((self.failures(smooth, interval, s) <= allowed).all(axis=0), smooth, plain)
