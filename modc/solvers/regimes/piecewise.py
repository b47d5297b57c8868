"""The piecewise-linear rule of Guerrieri and Iacoviello, "OccBin: a toolkit for solving dynamic models with
occasionally binding constraints easily".

Each regime is linearised at the one steady state, as A y(-1) + B y + C y(+1) + D u + r = 0, where r is what its
equations miss by there. Suppose that the regimes of all coming periods are known, and that the last of them is the
reference regime, which lasts. If next period's variables are y(+1) = P s + c in this period's states s, then

    (B + C P S) y = -(A s(-1) + D u + r + C c),

where S picks the states. So each period's rule follows from the next one's, backwards from the reference rule.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import factor_dense
from modc.numerics.tolerances import SINGULAR_GROWTH
from modc.solvers.perturbation.local_model import LocalModel
from modc.solvers.perturbation.rule import Rule

#: Whether each constraint binds.
Regime = tuple[bool, ...]
# The rules that are kept for later periods hold at most about so many numbers.
_MOST_KEPT = 20_000_000


@dataclass(eq=False)
class SingularRegime(Exception):
    """A regime's equations do not determine the variables, given the rule of the periods after it."""

    regime: Regime


@dataclass(eq=False)
class Outlook:
    """What follows from w = (s(-1), 1, u) in a period, given the regimes from that period on."""

    #: (variables, w): this period's distances from the steady state.
    rule: Array
    #: (horizon, watched, w): the watched variables' distances in this period and the next ones.
    watched: Array
    #: The outlook of the period before, for each regime that it has been given.
    earlier: dict[Regime, Outlook] = field(default_factory=dict)


class PiecewiseModel:
    """It remembers the rules that it has worked out, since the same spells come up again and again."""

    def __init__(
        self, reference: Rule, local_model: Callable[[Regime], LocalModel], watched: Array, horizon: int
    ) -> None:
        """`local_model` linearises a regime. The `watched` variables are followed for `horizon` periods ahead."""
        self.states, self.horizon = reference.states, horizon
        self._reference, self._local_model, self._watched = reference, local_model, watched
        self._equations: dict[Regime, tuple[Array, Array, Array]] = {}
        self._last, self._kept = self._reference_outlook(), 0

    def outlook(self, regimes: Sequence[Regime]) -> Outlook:
        """For these regimes, which the reference regime follows. Raises SingularRegime."""
        if self._kept > _MOST_KEPT:
            self._last.earlier, self._kept = {}, 0
        outlook = self._last
        for regime in reversed(regimes):
            if regime not in outlook.earlier:
                outlook.earlier[regime] = self._before(outlook, regime)
                self._kept += outlook.rule.size + outlook.watched.size
            outlook = outlook.earlier[regime]
        return outlook

    def _reference_outlook(self) -> Outlook:
        reference = self._reference
        rule = np.insert(reference.linear, len(self.states), 0.0, axis=1)
        watched, states = [rule[self._watched]], rule[self.states]
        for _ in range(self.horizon - 1):
            watched.append(reference.by_states[self._watched] @ states)
            states = reference.transition @ states
        return Outlook(rule, np.array(watched))

    def _before(self, later: Outlook, regime: Regime) -> Outlook:
        count = len(self.states)
        given, current, leading = self._equations_of(regime)
        expected = leading @ later.rule[:, : count + 1]
        matrix, sides = current.copy(), given.copy()
        matrix[:, self.states] += expected[:, :count]
        sides[:, count] += expected[:, count]
        rule = -_solution(matrix, sides, self._reference.units, regime)
        ahead = later.watched[:-1, :, :count] @ rule[self.states]
        ahead[:, :, count] += later.watched[:-1, :, count]
        return Outlook(rule, np.concatenate([rule[None, self._watched], ahead]))

    def _equations_of(self, regime: Regime) -> tuple[Array, Array, Array]:
        """[A r D], B and C."""
        if regime not in self._equations:
            local = self._local_model(regime)
            form, size, misses = local.form, local.evaluator.size, np.zeros(local.form.size)
            # The reference regime's own residuals are only rounding error.
            if any(regime):
                is_used = local.equation_of[:size] >= 0
                misses[:size] = np.where(is_used, local.evaluator.static_residuals(local.level)[:size], 0.0)
            given = np.column_stack([form.dense(-1, self.states), misses, local.impact])
            self._equations[regime] = given, form.dense(0), form.dense(1)
        return self._equations[regime]


def _solution(matrix: Array, sides: Array, units: Array, regime: Regime) -> Array:
    matrix = matrix * units
    row_sizes = np.abs(matrix).max(axis=1, keepdims=True)
    solve = factor_dense(matrix / row_sizes) if row_sizes.all() else None
    if solve is None or not np.abs(solve(np.cos(np.arange(len(matrix)))[:, None])).max() < SINGULAR_GROWTH:
        raise SingularRegime(regime)
    return solve(sides / row_sizes) * units[:, None]
