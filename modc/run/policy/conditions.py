"""OccBin's bind and relax conditions as functions of a path."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

import numpy as np

from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.run.policy.kept import Condition, OccasionalConstraint
from modc.solvers.regimes.search import Constraint

_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
# The sides count as equal if they differ by less than this share of their size, plus the same amount.
_ROUNDING = 1e-13


class _Known:
    """What a condition's sides are given."""

    def __init__(self, evaluator: Evaluator, level: Array, watched: Sequence[str]) -> None:
        self._values = dict(zip(evaluator.names, level.tolist(), strict=True))
        self._rows = {name: row for row, name in enumerate(watched)}
        self.distances = np.zeros((len(watched), 1))

    def steady(self, name: str) -> np.float64:
        """Of a variable, or a parameter's value."""
        return np.float64(self._values[name])

    def level(self, name: str) -> Array:
        return self._values[name] + self.distances[self._rows[name]]


def constraints_on_paths(
    constraints: Sequence[OccasionalConstraint], evaluator: Evaluator, level: Array, watched: Sequence[str]
) -> list[Constraint]:
    """`level` is the steady state, and a path has a row for each of the `watched` variables."""
    known = _Known(evaluator, level, watched)

    def on_paths(condition: Condition) -> Callable[[Array], Array]:
        compare = _OPERATORS[condition.operator]

        def holds(distances: Array) -> Array:
            known.distances = distances
            left, right = condition.left(known), condition.right(known)
            gap = left - right
            gap = gap * (np.abs(gap) > _ROUNDING * (1 + np.abs(right)))
            return np.where(np.isnan(gap), np.nan, compare(gap, 0.0))

        return holds

    return [Constraint(each.name, on_paths(each.bind), each.relax and on_paths(each.relax)) for each in constraints]
