"""A decision rule: each variable's distance from its steady state, as a polynomial in w = (lagged states, shocks).

    y = constant + (linear + linear_risk) w + quadratic w^2 + cubic w^3

`constant` and `linear_risk` are the corrections for risk, of second and of third order.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.polynomials import monomials


@dataclass(frozen=True, eq=False)
class Rule:
    """Each array has a row for each variable. The higher terms are packed, and None above the rule's order."""

    #: The variables whose lags come first in w.
    states: Array
    #: The rough size of each variable, which keeps factorisations well scaled.
    units: Array
    linear: Array
    constant: Array | None = None
    quadratic: Array | None = None
    linear_risk: Array | None = None
    cubic: Array | None = None

    @property
    def order(self) -> int:
        return 1 + (self.quadratic is not None) + (self.cubic is not None)

    @property
    def width(self) -> int:
        return self.linear.shape[1]

    @property
    def by_states(self) -> Array:
        return self.linear[:, : len(self.states)]

    @property
    def by_shocks(self) -> Array:
        return self.linear[:, len(self.states) :]

    @property
    def transition(self) -> Array:
        return self.by_states[self.states]

    def to_order(self, order: int) -> Rule:
        higher = (self.constant, self.quadratic, self.linear_risk, self.cubic)
        return Rule(self.states, self.units, self.linear, *higher[: 2 * (order - 1)])

    def in_logs(self, logged: Array, steady_state: Array) -> Rule:
        """The first-order rule with the `logged` variables in logs."""
        scale = np.where(logged, steady_state, 1.0)
        by_column = np.append(scale[self.states], np.ones(self.by_shocks.shape[1]))
        return Rule(self.states, np.where(logged, 1.0, self.units), self.linear * by_column / scale[:, None])

    def polynomial(self, rows: Array | slice = slice(None)) -> Polynomial:
        linear = self.linear[rows] if self.linear_risk is None else self.linear[rows] + self.linear_risk[rows]
        constant = np.zeros(len(linear)) if self.constant is None else self.constant[rows]
        higher = [part[rows] for part in (self.quadratic, self.cubic) if part is not None]
        return Polynomial([constant[:, None], linear, *higher])


@dataclass(frozen=True, eq=False)
class Polynomial:
    """Some rows of a rule, with the whole coefficient of each monomial, degree by degree."""

    by_degree: list[Array]

    def __call__(self, points: Array) -> Array:
        """`points` has a column for each w."""
        constant, linear, *higher = self.by_degree
        values = linear @ points + constant
        for degree, coefficients in enumerate(higher, 2):
            values += monomials(len(points), degree).evaluate(coefficients, points)
        return values


def term_names(factors: list[str], order: int) -> list[str]:
    """The monomials in the order of a Polynomial's coefficients."""
    names = ["1", *factors]
    for degree in range(2, order + 1):
        names += map("*".join, np.array(factors, dtype=object)[monomials(len(factors), degree).factors.T].tolist())
    return names
