"""The stationary part of a first-order rule: s = A s(-1) + B ε and y = G s(-1) + H ε, with ε standard normal.

If the transition has unit roots, its ordered Schur form parts the states into those that drift and the coordinates s,
which follow a stable law of their own. A variable has moments if it does not load on the former.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.doubling import gramian, squared_powers
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.schur import real_schur

# Powers that have died out after this many squarings leave no room for a unit root.
_FEW_SQUARINGS = 20


@dataclass(frozen=True, eq=False)
class StationaryPart:
    rule: Rule
    #: From the draws ε to the shocks.
    factor: Array
    #: From s to the states, and back.
    embedding: Array
    projection: Array
    #: The directions in which the states drift, and their roots.
    drift: Array
    unit_roots: Array
    transition: Array
    #: A, A^2, A^4 and so on, until they are negligible.
    powers: list[Array]

    def of_states(self, rows: Array) -> Array:
        """In the coordinates s, from an array with a row for each state."""
        return np.tensordot(self.projection, rows, 1) if self.drift.size else rows

    @cached_property
    def impact(self) -> Array:
        return self.of_states(self.rule.by_shocks[self.rule.states] @ self.factor)

    @cached_property
    def variance(self) -> Array:
        """Of s, from Lyapunov's equation."""
        return gramian(self.powers, self.impact)

    def loadings(self, rows: Array) -> tuple[Array, Array]:
        """G and H."""
        by_states = self.rule.by_states[rows]
        return by_states @ self.embedding if self.drift.size else by_states, self.rule.by_shocks[rows] @ self.factor

    def drifts(self, tensors: Array, units: Array) -> Array:
        """For each of a row of tensors in w, whether it changes as the states drift. `units` are those of the rows."""
        if not self.drift.size:
            return np.zeros(len(tensors), dtype=bool)
        by_states, others = tensors[..., : len(self.drift)], tuple(range(1, tensors.ndim))
        sizes = np.abs(by_states * self.rule.units[self.rule.states]).max(axis=others, initial=0)
        return np.abs(by_states @ self.drift).max(axis=others, initial=0) > 1e-9 * sizes + 1e-11 * units

    def has_moments(self, rows: Array) -> Array:
        return ~self.drifts(self.rule.linear[rows], self.rule.units[rows])

    def settled(self, forcing: Array) -> Array:
        """Where the states come to rest if `forcing` is added to them in every period."""
        return self.embedding @ np.linalg.solve(np.eye(len(self.transition)) - self.transition, self.of_states(forcing))


def stationary_part(rule: Rule, factor: Array, margin: float = 1e-6) -> StationaryPart:
    """A root within `margin` of the unit circle is a unit root."""
    transition, identity = rule.transition, np.eye(len(rule.states))
    if margin <= 1e-5 and (powers := squared_powers(transition, _FEW_SQUARINGS)) is not None:
        return StationaryPart(rule, factor, identity, identity, identity[:, :0], np.zeros(0), transition, powers)
    count, roots, basis, inverse = 0, np.zeros(0), identity, identity
    if transition.size:
        form, vectors, covectors, roots = real_schur(
            transition, rule.units[rule.states], lambda size: size > 1 - margin
        )
        if count := int((np.abs(roots) > 1 - margin).sum()):
            transition, basis, inverse = form[count:, count:], vectors, covectors
    powers = squared_powers(transition, 64)
    if powers is None:
        raise np.linalg.LinAlgError
    return StationaryPart(
        rule, factor, basis[:, count:], inverse[count:], basis[:, :count], roots[:count], transition, powers
    )
