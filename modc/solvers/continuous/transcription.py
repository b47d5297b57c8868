"""The two ways from a model's functions to finitely many rows: collocation, and Runge-Kutta parallel shooting.

Both work on tables with a column for each mesh point, and number rows and variables point by point. The rows at a
point are one defect for each state and then the path conditions. Derivatives are lists of entries that add up.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.continuous.collocation import HermiteSimpson
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.problem import ControlProblem, Instants, evaluate_at


class Transcription(Protocol):
    #: The points at which the states are unknowns.
    state_points: Array
    gradient_columns: Array
    jacobian_index: tuple[Array, Array]
    hessian_index: tuple[Array, Array]

    def evaluate(self, variables: Array) -> tuple[Array, Array, Array]:
        """The discounted payoff of each interval, the rows, and the variables with every state filled in."""

    def differentiate(self, variables: Array) -> tuple[Array, Array]:
        """The entries of the total payoff's gradient and of the rows' Jacobian."""

    def hessian(self, variables: Array, payoff_weight: float, multipliers: Array) -> Array:
        """The entries in one triangle of the Hessian of the weighted payoff plus the weighted rows."""

    def mean_costates(self, variables: Array, multipliers: Array) -> Array:
        """Each costate's mean over each interval, in present value, given the multipliers of minus the payoff."""


class DirectCollocation:
    """States and controls are unknowns at every point, so the Hessian has one small block for each."""

    def __init__(self, problem: ControlProblem, mesh: Mesh, instants: Instants, discount_rate: float) -> None:
        self.functions, self.mesh, self.instants = problem.running, mesh, instants
        self.states, width = len(problem.model.states), len(problem.model.variables)
        self.discount = np.exp(-discount_rate * (mesh.time - mesh.time[0]))
        self.quadrature = mesh.simpson_weights() * self.discount
        row, column = self.functions.first_index
        self.of_payoff = row == 0
        pattern = np.array([row - 1, column])[:, ~self.of_payoff]
        self.rule = HermiteSimpson(mesh, self.states, width, len(problem.running_rows) - 1, pattern)
        offsets = np.arange(mesh.size) * width
        self.state_points = np.arange(mesh.size)
        self.gradient_columns = (offsets + column[self.of_payoff, None]).ravel()
        self.jacobian_index = self.rule.rows, self.rule.columns
        _, one, other = self.functions.second_index
        self.hessian_index = (offsets + one[:, None]).ravel(), (offsets + other[:, None]).ravel()

    def evaluate(self, variables: Array) -> tuple[Array, Array, Array]:
        values = evaluate_at(self.functions.values, variables, self.instants)
        flow, left = values[0] * self.discount, self.mesh.left
        payoffs = self.mesh.widths / 6 * (flow[left] + 4 * flow[left + 1] + flow[left + 2])
        return payoffs, self.rule.residuals(variables, values[1:]), variables

    def differentiate(self, variables: Array) -> tuple[Array, Array]:
        derivatives = evaluate_at(self.functions.first, variables, self.instants)
        gradient = derivatives[self.of_payoff] * self.quadrature
        return gradient.ravel(), self.rule.jacobian(derivatives[~self.of_payoff])

    def hessian(self, variables: Array, payoff_weight: float, multipliers: Array) -> Array:
        weights = np.vstack([payoff_weight * self.quadrature, self.rule.function_weights(multipliers)])
        return self.functions.weighted_second(variables, self.instants, weights).ravel()

    def mean_costates(self, variables: Array, multipliers: Array) -> Array:
        return multipliers[: self.states, self.mesh.left + 2]
