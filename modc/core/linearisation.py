"""The model linearised at a steady state, in first-order form: A y(-1) + B y + C y(+1) + D u = 0.

A longer lead or lag, or a shock at another date, becomes a chain of variables. Each carries the one before it by a
period. Eigenvalues, decision rules and the preconditioners of paths all start from this form.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array, distinct

#: Beside the dates -1, 0 and 1: an input that is a current shock, and one that never moves.
SHOCK, FIXED = 2, 3


class FirstOrderForm(NamedTuple):
    """The entries of A, B and C, which have the shifts -1, 0 and 1. Entries at the same place add up."""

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
        chosen = self.shifts == shift
        if columns is None:
            return _matrix(self.rows[chosen], self.columns[chosen], self.values[chosen], (self.size, self.size))
        places = np.searchsorted(columns, self.columns[chosen])
        return _matrix(self.rows[chosen], places, self.values[chosen], (self.size, len(columns)))


class Link(NamedTuple):
    """An entry that is a constant, as those of the equations that define the carriers are."""

    row: int
    column: int
    date: int
    value: float


@dataclass(frozen=True, eq=False)
class Linearisation:
    """Where each of the model's derivatives goes in the first-order form. It depends on no value."""

    evaluator: Evaluator
    #: The symbol of each shock.
    shocks: list[int]
    #: The symbol that each variable holds, and how many periods ahead.
    carried: list[tuple[int, int]]
    #: For each input of the generated functions: the variable or the shock that it is, and at which date.
    input_columns: Array
    input_dates: Array
    #: For each generated row, its equation here; -1 if it is none.
    equation_of: Array
    links: Sequence[Link]

    def at(self, level: Array) -> tuple[FirstOrderForm, Array]:
        """A, B and C, and then D, of shape (variables, shocks)."""
        values = self.entries(level)
        rows, columns, dates = self.places
        by_variable, by_shock = self._kinds
        size = len(self.carried)
        form = FirstOrderForm(size, rows[by_variable], columns[by_variable], dates[by_variable], values[by_variable])
        return form, _matrix(rows[by_shock], columns[by_shock], values[by_shock], (size, len(self.shocks)))

    def entries(self, level: Array) -> Array:
        """The value for each of `places`."""
        return np.append(self.evaluator.static_derivatives(level), self._constants)

    @cached_property
    def symbols(self) -> Array:
        """The symbol that each variable holds."""
        return np.array([symbol for symbol, _ in self.carried], dtype=int)

    @cached_property
    def _constants(self) -> Array:
        return np.array([link.value for link in self.links], dtype=float)

    @cached_property
    def places(self) -> Array:
        """The row, the column and the date of each derivative, and then of each link."""
        inputs = self.evaluator.derivative_inputs
        derived = [self.equation_of[self.evaluator.rows], self.input_columns[inputs], self.input_dates[inputs]]
        linked = np.array([link[:3] for link in self.links], dtype=int).reshape(-1, 3)
        return np.hstack([derived, linked.T])

    @cached_property
    def _kinds(self) -> tuple[Array, Array]:
        rows, _, dates = self.places
        return np.flatnonzero((rows >= 0) & (dates < SHOCK)), np.flatnonzero((rows >= 0) & (dates == SHOCK))


def linearisation(
    evaluator: Evaluator,
    moving: Array,
    shocks: list[int],
    held: Mapping[int, int],
    announced: int = 0,
    shifts: Array | None = None,
) -> Linearisation:
    """`moving` marks the inputs that may leave the steady state.

    `held` gives, for a row that is slack, the variable that stays on its bound instead. An exogenous variable that is
    no shock is known in advance: its values in the next `announced` periods become states. `shifts` are other dates
    for the inputs than the model's.
    """
    carriers = _Carriers(evaluator.size, shocks, announced)
    shifts = evaluator.input_shifts if shifts is None else shifts
    inputs = zip(evaluator.input_symbols.tolist(), shifts.tolist(), moving.tolist(), strict=True)
    places = [carriers.place(symbol, shift) if moves else (0, FIXED) for symbol, shift, moves in inputs]
    input_columns, input_dates = np.array(places, dtype=int).reshape(-1, 2).T
    equation_of = np.arange(len(evaluator.equations.rows))
    equation_of[evaluator.size :] = -1
    equation_of[list(held)] = -1

    links = carriers.links + [Link(row, variable, 0, 1.0) for row, variable in held.items()]
    # A lead or a lag counts even if no first derivative of an equation shows it.
    unseen = np.abs(input_dates) == 1
    unseen[evaluator.derivative_inputs[equation_of[evaluator.rows] >= 0]] = False
    links += [Link(0, *places[position], 0.0) for position in np.flatnonzero(unseen)]
    return Linearisation(evaluator, shocks, carriers.carried, input_columns, input_dates, equation_of, links)


def without_shocks(
    evaluator: Evaluator, level: Array, held: Mapping[int, int], shifts: Array | None = None
) -> FirstOrderForm:
    """The form in which the exogenous variables stay as they are."""
    moving = np.zeros(len(evaluator.input_symbols), dtype=bool)
    moving[evaluator.derivative_inputs[evaluator.dynamic]] = True
    return linearisation(evaluator, moving, [], held, shifts=shifts).at(level)[0]


def _matrix(rows: Array, columns: Array, values: Array, shape: tuple[int, int]) -> Array:
    return np.bincount(rows * shape[1] + columns, values, shape[0] * shape[1]).reshape(shape).astype(float, copy=False)


class _Carriers:
    def __init__(self, size: int, shocks: list[int], announced: int) -> None:
        self._size = size
        self._announced = announced
        self._shocks = {symbol: position for position, symbol in enumerate(shocks)}
        self.carried = [(symbol, 0) for symbol in range(size)]
        self._variables = {held: variable for variable, held in enumerate(self.carried)}
        self.links: list[Link] = []

    def place(self, symbol: int, shift: int) -> tuple[int, int]:
        """The column and the date at which a symbol with this shift is found."""
        if symbol >= self._size and symbol not in self._shocks:
            return self._announcement(symbol, shift)
        source = (symbol, 0) if symbol < self._size else (self._shocks[symbol], SHOCK)
        direction = 1 if shift > 0 else -1
        for date in range(0, shift, direction):
            source = self._carrier(symbol, date, source), direction
        return source

    def _announcement(self, symbol: int, shift: int) -> tuple[int, int]:
        """The announced values move up by a period at a time."""
        source = (0, FIXED)
        if self._announced:
            for date in range(self._announced, shift, -1):
                source = self._carrier(symbol, date, source), -1
        return source

    def _carrier(self, symbol: int, date: int, source: tuple[int, int]) -> int:
        if (symbol, date) not in self._variables:
            self._variables[symbol, date] = variable = len(self.carried)
            self.carried.append((symbol, date))
            self.links += [Link(variable, variable, 0, 1.0), Link(variable, *source, -1.0)]
        return self._variables[symbol, date]
