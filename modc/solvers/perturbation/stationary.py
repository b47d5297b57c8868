"""The stationary part of a first-order rule: s = A s(-1) + B ε and y = G s(-1) + H ε, with ε standard normal.

If the transition has unit roots, its ordered Schur form parts the states into those that drift and the coordinates s,
which follow a stable law of their own. A variable has moments if it does not load on the former.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array
from modc.numerics.doubling import gramian, squared_powers
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.schur import real_schur
from modc.solvers.perturbation.units import cancelling_terms, responses_to

# Powers that have died out after this many squarings leave no room for a unit root.
_FEW_SQUARINGS = 20
# That shortcut is for a margin up to this, beyond which a root near the unit circle would die out unseen.
_NARROW_MARGIN = 1e-5
# A loading on the drift is rounding error if it is below this share of the variable's largest loading, plus the second
# share of its unit.
_NOISE_OF_LOADINGS, _NOISE_OF_UNIT = 1e-9, 1e-11
# A variable that is tiny by right can drift by less. Its loading is then this share of its responses and of its terms,
# and above what rounding leaves of a unit.
_REAL_SHARE, _RESIDUE = 1e-6, 1e-15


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
    #: The equations that the rule solves, if they are at hand.
    form: FirstOrderForm | None = None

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
        return (
            np.abs(by_states @ self.drift).max(axis=others, initial=0)
            > _NOISE_OF_LOADINGS * sizes + _NOISE_OF_UNIT * units
        )

    def has_moments(self, rows: Array) -> Array:
        return ~(self.drifts(self.rule.linear[rows], self.rule.units[rows]) | self._drift_in_tiny_units[rows])

    @cached_property
    def _drift_in_tiny_units(self) -> Array:
        """For each variable, whether it drifts by too little for `drifts` to see, as y = 1e-12*Y does."""
        rule = self.rule
        loading = np.abs(rule.by_states @ self.drift).max(axis=1, initial=0)
        unseen = (loading > _RESIDUE * rule.units) & (loading <= 2 * _NOISE_OF_UNIT * rule.units)
        if self.form is None or not unseen.any():
            return np.zeros(len(loading), dtype=bool)
        # The drift moves the states by their units, so the shocks are scaled to do the same.
        motion = np.abs(responses_to(rule, np.eye(len(self.factor)))).max(axis=1, initial=0)
        motion /= (motion / rule.units)[rule.states].max() or 1.0
        return unseen & (loading > _REAL_SHARE * np.maximum(motion, cancelling_terms(rule, self.form, self.drift)))

    def settled(self, forcing: Array) -> Array:
        """Where the states come to rest if `forcing` is added to them in every period."""
        return self.embedding @ np.linalg.solve(np.eye(len(self.transition)) - self.transition, self.of_states(forcing))


def stationary_part(rule: Rule, factor: Array, margin: float, form: FirstOrderForm | None = None) -> StationaryPart:
    """A root within `margin` of the unit circle is a unit root."""
    transition, identity = rule.transition, np.eye(len(rule.states))
    if margin <= _NARROW_MARGIN and (powers := squared_powers(transition, _FEW_SQUARINGS)) is not None:
        return StationaryPart(rule, factor, identity, identity, identity[:, :0], np.zeros(0), transition, powers)
    count, roots, basis, inverse = 0, np.zeros(0), identity, identity
    if transition.size:
        triangle, vectors, covectors, roots = real_schur(
            transition, rule.units[rule.states], lambda size: size > 1 - margin
        )
        if count := int((np.abs(roots) > 1 - margin).sum()):
            transition, basis, inverse = triangle[count:, count:], vectors, covectors
    powers = squared_powers(transition, 64)
    if powers is None:
        raise np.linalg.LinAlgError
    return StationaryPart(
        rule, factor, basis[:, count:], inverse[count:], basis[:, :count], roots[:count], transition, powers, form
    )
