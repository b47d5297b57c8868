"""All periods of a simulation as one system of equations, after Laffargue, Boucekkine and Juillard.

F(y_1, ..., y_T) = 0 stacks f(y(-1), y, y(+1), x) = 0 for each period. A period touches only its neighbours, so the
Jacobian is block banded.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array, distinct
from modc.numerics.complementarity import Pairs
from modc.numerics.linear import Matrix, Sparsity
from modc.numerics.newton import System

# From this bandwidth on, a factorisation is dear enough to be worth choosing and worth not wasting.
WIDE_BAND = 100


class Swaps(NamedTuple):
    """In each of these periods, counted from 0, a target is given and an instrument takes its place as an unknown."""

    targets: Array
    instruments: Array
    periods: Array


class Stack:
    """The unknowns are the endogenous variables, period after period, then what terminal conditions determine.

    A `table` has a row for each variable, and columns for the lags, the periods and the leads.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        periods: int,
        method: str | None = None,
        closed: bool = True,
        swaps: Swaps | None = None,
    ) -> None:
        self.evaluator, self.periods = evaluator, periods
        size, self.first = evaluator.size, evaluator.lags
        self.end = self.first + periods
        self.terminal_rows = np.array(evaluator.equations.terminal_rows if closed else (), dtype=int)
        closing = (np.bincount(self.terminal_rows, minlength=len(evaluator.equations.rows)) > 0)[evaluator.rows]
        self.closed = distinct(evaluator.symbols[closing & evaluator.dated & (evaluator.shifts > 0)])
        self.swaps = swaps = swaps or Swaps(*np.empty((3, 0), dtype=int))
        #: The instruments' places among the unknowns.
        self.swapped = swaps.periods * size + swaps.targets
        unknown_slopes = evaluator.dated | (evaluator.by_instrument & bool(len(self.swapped)))
        closing &= unknown_slopes

        # Where each cell of a table is among the unknowns; -1 if it is given.
        unknown = np.full((evaluator.variable_count, self.end + evaluator.leads), -1)
        unknown[:size, self.first : self.end] = np.arange(size * periods).reshape(periods, size).T
        unknown[self.closed, self.end :] = size * periods + np.arange(len(self.closed))[:, None]
        unknown[swaps.targets, self.first + swaps.periods] = -1
        unknown[swaps.instruments, self.first + swaps.periods] = self.swapped
        entries, dates = np.flatnonzero((unknown_slopes & (evaluator.rows < size)) | closing), np.arange(periods)
        columns = unknown[evaluator.symbols[entries, None], self.first + evaluator.shifts[entries, None] + dates]
        rows = evaluator.rows[entries, None] + size * dates
        final = closing[entries]
        columns[final, :-1] = -1
        rows[final] = size * periods + np.searchsorted(self.terminal_rows, evaluator.rows[entries[final], None])
        # Period after period, so that a product with the matrix goes through its vectors once.
        inside = (columns >= 0).T
        self._kept = (entries * periods + dates[:, None])[inside]
        self.sparsity = Sparsity(rows.T[inside], columns.T[inside], size * periods + len(self.closed), method)
        self._windows = [
            (np.flatnonzero(evaluator.input_dated & (evaluator.input_shifts == shift)), shift)
            for shift in set(evaluator.input_shifts.tolist())
        ]

    @property
    def block_edges(self) -> Array:
        """Groups of periods, each of which touches only its neighbours. The last takes whatever is left over."""
        length = max(self.evaluator.lags, self.evaluator.leads)
        return np.append(np.arange(max(1, self.periods // length)) * length * self.evaluator.size, self.sparsity.size)

    def point_of(self, table: Array) -> Array:
        point = np.append(table[: self.evaluator.size, self.first : self.end].T, table[self.closed, self.end])
        point[self.swapped] = table[self.swaps.instruments, self.first + self.swaps.periods]
        return point

    def table_at(self, table: Array, point: Array) -> Array:
        size, filled = self.evaluator.size, table.copy()
        filled[:size, self.first : self.end] = point[: size * self.periods].reshape(self.periods, size).T
        if len(self.closed):
            filled[self.closed, self.end :] = point[size * self.periods :, None]
        if len(self.swapped):
            targets, instruments, columns = *self.swaps[:2], self.first + self.swaps.periods
            filled[targets, columns], filled[instruments, columns] = table[targets, columns], point[self.swapped]
        return filled

    def inputs(self, table: Array, level: Array) -> Array:
        z = self.evaluator.inputs_at(level, self.periods)
        for rows, shift in self._windows:
            z[rows] = table[self.evaluator.input_symbols[rows], self.first + shift : self.end + shift]
        return z

    def all_rows(self, table: Array, level: Array) -> Array:
        return self.evaluator.residuals(self.inputs(table, level), level)

    def system(self, table: Array, level: Array) -> System:
        def residual(point: Array) -> Array:
            rows = self.all_rows(self.table_at(table, point), level)
            if self.evaluator.equations.planner and np.isnan(rows[:, -1]).any():
                self._mend_last_period(rows, self.table_at(table, point), level)
            return np.append(rows[: self.evaluator.size].T, rows[self.terminal_rows, -1])

        def jacobian(point: Array) -> Matrix:
            z = self.inputs(self.table_at(table, point), level)
            return Matrix(self.sparsity, self.evaluator.derivatives(z, level).take(self._kept))

        return System(residual, jacobian)

    def _mend_last_period(self, rows: Array, table: Array, level: Array) -> None:
        """A stock that is used up has an infinite product afterwards, at a shadow price of zero. That is worth zero."""
        last = table[: self.evaluator.size, self.end - 1]
        last[(last <= 0) & (last > -1e-12 * np.abs(table[: self.evaluator.size]).max(axis=1))] = 1e-100
        rows[:, -1] = np.where(np.isnan(rows[:, -1]), self.all_rows(table, level)[:, -1], rows[:, -1])

    def slopes_of(self, rows: Array, table: Array, level: Array) -> Any:
        """The derivatives of any rows of the model, row by row and period by period, by the stacked unknowns."""
        from scipy.sparse import csc_matrix

        evaluator, dates = self.evaluator, np.arange(self.periods)
        position = np.full(len(evaluator.equations.rows), -1)
        position[rows] = np.arange(len(rows))
        entries = np.flatnonzero((position[evaluator.rows] >= 0) & evaluator.dated)
        values = np.nan_to_num(evaluator.derivatives(self.inputs(table, level), level)[entries], posinf=0, neginf=0)
        periods = evaluator.shifts[entries, None] + dates
        inside = (periods >= 0) & (periods < self.periods)
        down = (position[evaluator.rows[entries], None] * self.periods + dates)[inside]
        across = (periods * evaluator.size + evaluator.symbols[entries, None])[inside]
        return csc_matrix((values[inside], (down, across)), shape=(len(rows) * self.periods, self.sparsity.size))

    def in_every_period(self, pairs: Pairs | None) -> Pairs | None:
        if pairs is None:
            return None
        offsets = self.evaluator.size * np.arange(self.periods)[:, None]
        signs = np.broadcast_to(pairs.signs, pairs.rows.shape)
        lower, upper, signs = (np.tile(part, self.periods) for part in (pairs.lower, pairs.upper, signs))
        multipliers = np.where(
            np.broadcast_to(pairs.multipliers, pairs.rows.shape) >= 0, pairs.multipliers + offsets, -1
        )
        rows, unknowns = (pairs.rows + offsets).ravel(), (pairs.unknowns + offsets).ravel()
        if len(self.swapped):
            # A variable that is held has no bound to meet, so its equation holds as it stands.
            held = np.isin(unknowns, self.swapped)
            lower, upper = np.where(held, -np.inf, lower), np.where(held, np.inf, upper)
        return Pairs(rows, unknowns, lower, upper, signs, multipliers.ravel())

    def row_and_period(self, position: int) -> tuple[int, int]:
        """The row of the model and the period, from 1, of one of the stacked equations."""
        period, row = divmod(int(position), self.evaluator.size)
        if period >= self.periods:
            return int(self.terminal_rows[position - self.evaluator.size * self.periods]), self.periods
        return row, period + 1


class PathProblem:
    """`table` holds the given values and the guess; `level` the parameters and what steady_state() stands for."""

    def __init__(self, stack: Stack, table: Array, level: Array, pairs: Pairs | None) -> None:
        self.stack, self.table, self.level, self.period_pairs = stack, table, level, pairs
        self.pairs = stack.in_every_period(pairs)
        self.system = stack.system(table, level)
        self.guess = stack.point_of(table)

    @property
    def is_large_and_closed(self) -> bool:
        """With terminal conditions there is no steady state for GMRES to lean on, so factorisations are the cost."""
        return len(self.stack.closed) > 0 and self.stack.sparsity.bandwidths[0] >= WIDE_BAND
