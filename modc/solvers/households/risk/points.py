"""What is known at many points at once, with the expectations that follow from the states chosen there."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from modc.core.household_risk import Key
from modc.numerics.arrays import Array
from modc.solvers.households.risk.space import Lottery, Space

#: The entry of `Points` that says which row of an expectation's table belongs to each point.
ROW_START: Key = ("row start", None)


class Outlook:
    """Each expectation, for a household that ends the period at a grid point, and between such points."""

    def __init__(self, space: Space, tables: Mapping[Key, Array], marginal: Collection[Key] = ()) -> None:
        """`marginal` names those that weigh saving against spending."""
        self.space, self.tables = space, tables
        self._marginal = marginal
        self._reciprocals: dict[Key, Array | None] = {}

    def between(self, key: Key, lottery: Lottery) -> Array:
        reciprocal = self._reciprocal(key) if key in self._marginal else None
        if reciprocal is None:
            return lottery.interpolate(self.tables[key])
        return 1 / lottery.interpolate(reciprocal)

    def _reciprocal(self, key: Key) -> Array | None:
        """A marginal value falls like a power of wealth, so its reciprocal is much nearer to a line, and keeps its sign.

        Where the household could not go on, the marginal value is infinite.
        """
        if key not in self._reciprocals:
            table = self.tables[key]
            has_one_sign = not (table <= 0).any() or not (table >= 0).any()
            self._reciprocals[key] = np.where(np.isnan(table), 0.0, 1 / table) if has_one_sign else None
        return self._reciprocals[key]


class Points(dict[Key, Any]):
    """Values by name and date. An expectation is interpolated when it is first read, so the states must be set by then."""

    def __init__(self, values: Mapping[Key, Any], shape: tuple[int, ...], outlook: Outlook) -> None:
        super().__init__(values)
        self.shape, self.outlook = shape, outlook
        self._lottery: Lottery | None = None

    def __missing__(self, key: Key) -> Array:
        if self._lottery is None:
            space = self.outlook.space
            self._lottery = space.lottery([self[state, 0] for state in space.grids], self[ROW_START], extrapolate=True)
        self[key] = self.outlook.between(key, self._lottery)
        return self[key]

    def with_values(self, values: Iterable[tuple[Key, Any]]) -> Points:
        points = Points(self, self.shape, self.outlook)
        points.update(values)
        return points

    def flat(self, value: Any) -> Array:
        return np.broadcast_to(value, self.shape).ravel()

    def flattened(self, keys: Collection[Key]) -> Points:
        """These values alone, along one axis."""
        kept = {key: value for key, value in self.items() if key in keys or key == ROW_START}
        values = {key: self.flat(value) if isinstance(value, np.ndarray) else value for key, value in kept.items()}
        return Points(values, (int(np.prod(self.shape)),), self.outlook)

    def only(self, chosen: Array) -> Points:
        """Of flattened points, those at the increasing positions `chosen`."""
        if len(chosen) == self.shape[0]:
            return self
        values = {key: value[chosen] if isinstance(value, np.ndarray) else value for key, value in self.items()}
        return Points(values, chosen.shape, self.outlook)
