"""Hermite-Simpson collocation, for the nonlinear program and for the boundary-value problem alike.

On an interval of width h from a through its centre c to b, with rates f:
    x_c = (x_a + x_b)/2 + h (f_a - f_b)/8,    x_b = x_a + h (f_a + 4 f_c + f_b)/6.

See Hargraves and Paris (1987), "Direct trajectory optimization using nonlinear programming and collocation".
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.continuous.mesh import Mesh


class HermiteSimpson:
    """Rows that are linear in the variables and in the model's functions at the mesh points.

    Each point has a row for each function. Those of the first `states` functions, which are rates, hold Hermite's
    interpolation at a centre, Simpson's rule at the end of an interval, and continuity after a jump; they are empty
    at the first point. The other rows are the functions themselves. Rows and variables are numbered point by point.

    A point has `width` variables and `height` functions. `pattern` is (2, entries): the function and the variable of each
    derivative. Tables of variables, functions, derivatives and multipliers have a column for each point.
    """

    def __init__(self, mesh: Mesh, states: int, width: int, height: int, pattern: Array) -> None:
        self.mesh, self.states, self.height = mesh, states, height
        first, centre, last = mesh.left, mesh.left + 1, mesh.left + 2
        h, restart = mesh.widths, mesh.restarts
        # Each term is the point of the row, the point that it draws on, and the coefficient.
        self._of_states = _joined_terms(
            [(centre, centre, 1), (centre, first, -0.5), (centre, last, -0.5), (last, last, 1), (last, first, -1)]
            + [(restart, restart, 1), (restart, restart - 1, -1)]
        )
        self._of_rates = _joined_terms(
            [(centre, first, -h / 8), (centre, last, h / 8)]
            + [(last, first, -h / 6), (last, centre, -4 * h / 6), (last, last, -h / 6)]
        )
        self._is_rate = pattern[0] < states
        own, everywhere = np.arange(states), np.arange(mesh.size)
        blocks = [
            (self._of_states[0], self._of_states[1], own, own),
            (self._of_rates[0], self._of_rates[1], *pattern[:, self._is_rate]),
            (everywhere, everywhere, *pattern[:, ~self._is_rate]),
        ]
        #: Where the entries of `jacobian` are. Entries at the same place add up.
        self.rows = np.concatenate([(point * height + row[:, None]).ravel() for point, _, row, _ in blocks])
        self.columns = np.concatenate([(point * width + column[:, None]).ravel() for _, point, _, column in blocks])
        self._constant_entries = np.tile(self._of_states[2], states)

    def residuals(self, variables: Array, functions: Array) -> Array:
        x, f, mesh = variables[: self.states], functions[: self.states], self.mesh
        first, centre, last, h = mesh.left, mesh.left + 1, mesh.left + 2, mesh.widths
        table = functions.copy()
        defects = table[: self.states]
        defects[:, 0] = 0
        defects[:, centre] = x[:, centre] - (x[:, first] + x[:, last]) / 2 - h / 8 * (f[:, first] - f[:, last])
        defects[:, last] = x[:, last] - x[:, first] - h / 6 * (f[:, first] + 4 * f[:, centre] + f[:, last])
        defects[:, mesh.restarts] = x[:, mesh.restarts] - x[:, mesh.restarts - 1]
        return table

    def jacobian(self, derivatives: Array) -> Array:
        _, source, coefficient = self._of_rates
        of_rates = derivatives[self._is_rate][:, source] * coefficient
        return np.concatenate([self._constant_entries, of_rates.ravel(), derivatives[~self._is_rate].ravel()])

    def function_weights(self, multipliers: Array) -> Array:
        """The weight of each function at each point in the sum of the rows times their multipliers."""
        point, source, coefficient = self._of_rates
        weights = multipliers.copy()
        for state in range(self.states):
            weights[state] = np.bincount(source, coefficient * multipliers[state, point], self.mesh.size)
        return weights


def _joined_terms(terms: list[tuple[Array, Array, Array | float]]) -> list[Array]:
    return [np.concatenate(parts) for parts in zip(*(np.broadcast_arrays(*term) for term in terms), strict=True)]
