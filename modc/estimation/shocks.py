"""The covariances of the shocks, or of the measurement errors, as a function of the estimated quantities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from modc.estimation.inputs import Kind, Quantity, ShockSize
from modc.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class Noise:
    """Some shocks, or errors, as they are calibrated."""

    names: Sequence[str]
    covariance: Array
    #: The pairs for which the file gives a correlation. It stays while variances move, as a given covariance does.
    correlations: Mapping[frozenset[str], float] = field(default_factory=dict)

    def calibration(self, quantity: Quantity) -> float:
        first = self.names.index(quantity.first)
        deviations = np.sqrt(np.diag(self.covariance))
        if quantity.kind is Kind.STDERR:
            return float(deviations[first])
        second = self.names.index(quantity.second)
        covariance = self.covariance[first, second]
        return float(covariance and covariance / deviations[first] / deviations[second])

    def at(self, quantities: Sequence[Quantity], point: Array, sizes: Sequence[ShockSize] = ()) -> Array:
        """The matrix at these estimates, in a period to which the `sizes` apply. The point may be recorded."""
        position = {name: index for index, name in enumerate(self.names)}
        deviations = np.sqrt(np.diag(self.covariance)).astype(point.dtype)
        correlations = dict(self.correlations)
        for quantity, value in zip(quantities, point, strict=True):
            if quantity.kind is Kind.STDERR and quantity.first in position:
                deviations[position[quantity.first]] = value
            elif quantity.kind is Kind.CORRELATION and quantity.first in position:
                correlations[frozenset([quantity.first, quantity.second])] = value
        usual = deviations.copy()
        for size in sizes:
            shock = position[size.shock]
            deviations[shock] = size.amount * usual[shock] if size.is_scale else size.amount

        matrix = np.diag(deviations * deviations)
        for first, second in combinations(range(len(position)), 2):
            pair = frozenset([self.names[first], self.names[second]])
            correlation = correlations.get(pair)
            if correlation is None and self.covariance[first, second]:
                correlation = self.covariance[first, second] / (usual[first] * usual[second])
            if correlation is not None:
                matrix[first, second] = matrix[second, first] = correlation * deviations[first] * deviations[second]
        return matrix

    def is_correlated(self, quantities: Sequence[Quantity]) -> bool:
        if any(quantity.kind is Kind.CORRELATION and quantity.first in self.names for quantity in quantities):
            return True
        return bool(self.correlations) or bool(np.triu(self.covariance, 1).any())


def regimes_of(sizes: Sequence[ShockSize], first: int, periods: int) -> tuple[list[tuple[ShockSize, ...]], Array]:
    """The different sets of sizes that apply in some period from `first` on, and each period's set. Set 0 is empty."""
    numbers: dict[tuple[ShockSize, ...], int] = {(): 0}
    regime_of = np.zeros(periods, dtype=np.int64)
    for period in range(periods if sizes else 0):
        applying = tuple(size for size in sizes if size.first <= first + period <= size.last)
        regime_of[period] = numbers.setdefault(applying, len(numbers))
    return list(numbers), regime_of
