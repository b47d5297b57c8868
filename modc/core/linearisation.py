"""The model linearised at a steady state, in first-order form: A y(-1) + B y + C y(+1) = 0.

A longer lead or lag becomes a chain of variables, each of which carries the one before it by a period.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array, distinct
from modc.numerics.complementarity import Pairs


class FirstOrderForm(NamedTuple):
    """Entries of A, B and C in A y(-1) + B y + C y(+1) = 0. Longer leads and lags get variables of their own."""

    size: int
    rows: Array
    columns: Array
    shifts: Array
    values: Array

    def dated(self, shift: int) -> Array:
        """The variables that appear with this shift."""
        return distinct(self.columns[self.shifts == shift])

    def dense(self, shift: int, columns: Array | None = None) -> Array:
        """One of the matrices, or its columns for `dated(shift)`."""
        chosen, width = self.shifts == shift, self.size if columns is None else len(columns)
        places = self.columns[chosen] if columns is None else np.searchsorted(columns, self.columns[chosen])
        matrix = np.zeros((self.size, width))
        np.add.at(matrix, (self.rows[chosen], places), self.values[chosen])
        return matrix


def held_on_bounds(evaluator: Evaluator, level: Array, pairs: Pairs | None) -> dict[int, int]:
    """For each row that is slack at `level`, the variable that is on its bound instead."""
    if pairs is None:
        return {}
    on_bound = (level[pairs.unknowns] == pairs.lower) | (level[pairs.unknowns] == pairs.upper)
    held = on_bound & (evaluator.static_residuals(level)[pairs.rows] != 0)
    return dict(zip(pairs.rows[held].tolist(), pairs.unknowns[held].tolist(), strict=True))


def first_order_form(evaluator: Evaluator, level: Array, pairs: Pairs | None) -> FirstOrderForm:
    """A variable that a complementarity condition holds on its bound at `level` stays there."""
    chosen = evaluator.dynamic
    values = evaluator.derivatives(evaluator.inputs_at(level), level)[chosen, 0]
    rows, columns, shifts = evaluator.rows[chosen], evaluator.symbols[chosen], evaluator.shifts[chosen]
    size = evaluator.size
    links: list[tuple[int, int, int, float]] = []
    for row, unknown in held_on_bounds(evaluator, level, pairs).items():
        values[rows == row] = 0.0
        links.append((row, unknown, 0, 1.0))
    carriers: dict[tuple[int, int], int] = {}
    for entry in np.flatnonzero(np.abs(shifts) > 1):
        variable = carrier = int(columns[entry])
        direction = int(np.sign(shifts[entry]))
        for date in range(direction, shifts[entry], direction):
            if (variable, date) not in carriers:
                carriers[variable, date] = size
                links += [(size, size, 0, 1.0), (size, carrier, direction, -1.0)]
                size += 1
            carrier = carriers[variable, date]
        columns[entry], shifts[entry] = carrier, direction
    added = np.array(links).reshape(-1, 4).T
    rows, columns, shifts = (
        np.append(old, new).astype(int) for old, new in zip((rows, columns, shifts), added, strict=False)
    )
    return FirstOrderForm(size, rows, columns, shifts, np.append(values, added[3]))
