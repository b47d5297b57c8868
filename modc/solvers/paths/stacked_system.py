"""All periods of a simulation as one system of equations, after Laffargue, Boucekkine and Juillard.

F(y_1, ..., y_T) = 0 stacks f(y(-1), y, y(+1), x) = 0 for each period. A period touches only its neighbours, so the
Jacobian is block banded.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from modc.core.diagnosis import Dependence, LocatedSystem
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array, distinct
from modc.numerics.complementarity import Pairs, as_equations
from modc.numerics.linear import Matrix, Workspace
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import System, finite_jacobian

# From this bandwidth on, a factorisation is dear enough to be worth choosing and worth not wasting.
_WIDE_BAND = 100
# A stock below zero by this share of its largest value is used up. It is then given a trace, so that its powers exist.
_USED_UP, _TRACE = 1e-12, 1e-100


class Swaps(NamedTuple):
    """In each of these periods, counted from 0, a target is given and an instrument takes its place as an unknown."""

    targets: Array
    instruments: Array
    periods: Array


class Stack:
    """The layout of the stacked system. This is structure, and never changes.

    A `table` has a row for each variable, and columns for the lags, the periods and the leads. A `point` has the
    unknowns: the endogenous variables period after period, and then what terminal conditions determine. Without
    `closed`, the model's terminal conditions are left out.
    """

    def __init__(self, evaluator: Evaluator, periods: int, closed: bool = True, swaps: Swaps | None = None) -> None:
        self.evaluator = evaluator
        self.periods = periods
        #: The table's column for period 1, and the one after the last period.
        self.first, self.end = evaluator.lags, evaluator.lags + periods
        self.terminal_rows = np.array(evaluator.equations.terminal_rows if closed else (), dtype=int)
        is_terminal = np.bincount(self.terminal_rows, minlength=len(evaluator.equations.rows)) > 0
        closing = is_terminal[evaluator.rows]
        #: The variables whose values after the last period the terminal conditions determine.
        self.closed = distinct(evaluator.symbols[closing & evaluator.dated & (evaluator.shifts > 0)])
        self.swaps = swaps or Swaps(*np.empty((3, 0), dtype=int))
        #: The instruments' places among the unknowns.
        self.swapped = self.swaps.periods * evaluator.size + self.swaps.targets
        self._kept, self.sparsity = self._jacobian_entries(closing)
        self._windows = [
            (np.flatnonzero(evaluator.input_dated & (evaluator.input_shifts == shift)), shift)
            for shift in set(evaluator.input_shifts.tolist())
        ]

    def unknown_cells(self) -> Array:
        """Where each cell of a table is among the unknowns; -1 if it is given."""
        size, swaps = self.evaluator.size, self.swaps
        cells = np.full((self.evaluator.variable_count, self.end + self.evaluator.leads), -1)
        cells[:size, self.first : self.end] = np.arange(size * self.periods).reshape(self.periods, size).T
        cells[self.closed, self.end :] = size * self.periods + np.arange(len(self.closed))[:, None]
        cells[swaps.targets, self.first + swaps.periods] = -1
        cells[swaps.instruments, self.first + swaps.periods] = self.swapped
        return cells

    def _jacobian_entries(self, closing: Array) -> tuple[Array, Sparsity]:
        """Which of the derivatives in all periods enter the Jacobian, and where. `closing` marks the terminal ones."""
        evaluator, size, dates = self.evaluator, self.evaluator.size, np.arange(self.periods)
        by_unknown = evaluator.dated | evaluator.by_instrument if len(self.swapped) else evaluator.dated
        entries = np.flatnonzero(by_unknown & ((evaluator.rows < size) | closing))
        table_columns = self.first + evaluator.shifts[entries, None] + dates
        columns = self.unknown_cells()[evaluator.symbols[entries, None], table_columns]
        rows = evaluator.rows[entries, None] + size * dates
        # A terminal condition holds in the last period alone.
        final = closing[entries]
        columns[final, :-1] = -1
        rows[final] = size * self.periods + np.searchsorted(self.terminal_rows, evaluator.rows[entries[final], None])
        # Period after period, so that a product with the matrix goes through its vectors once.
        inside = (columns >= 0).T
        sparsity = Sparsity(rows.T[inside], columns.T[inside], size * self.periods + len(self.closed))
        return (entries * self.periods + dates[:, None])[inside], sparsity

    @property
    def is_large_and_closed(self) -> bool:
        """With terminal conditions there is no steady state for GMRES to lean on, so factorisations are the cost."""
        return len(self.closed) > 0 and self.sparsity.bandwidths[0] >= _WIDE_BAND

    @property
    def block_edges(self) -> Array:
        """Groups of periods, each of which touches only its neighbours. The last takes whatever is left over."""
        length = max(self.evaluator.lags, self.evaluator.leads)
        starts = np.arange(max(1, self.periods // length)) * length * self.evaluator.size
        return np.append(starts, self.sparsity.size)

    def point_of(self, table: Array) -> Array:
        point = np.append(table[: self.evaluator.size, self.first : self.end].T, table[self.closed, self.end])
        point[self.swapped] = table[self.swaps.instruments, self.first + self.swaps.periods]
        return point

    def table_at(self, table: Array, point: Array) -> Array:
        """A copy of the table, with the unknowns filled in."""
        size, filled = self.evaluator.size, table.copy()
        filled[:size, self.first : self.end] = point[: size * self.periods].reshape(self.periods, size).T
        if len(self.closed):
            filled[self.closed, self.end :] = point[size * self.periods :, None]
        if len(self.swapped):
            columns = self.first + self.swaps.periods
            filled[self.swaps.targets, columns] = table[self.swaps.targets, columns]
            filled[self.swaps.instruments, columns] = point[self.swapped]
        return filled

    def flat_table(self, values: Array) -> Array:
        """The table of an economy that stays at these values."""
        return np.repeat(values[: self.evaluator.variable_count, None], self.end + self.evaluator.leads, axis=1)

    def inputs(self, table: Array, level: Array) -> Array:
        z = self.evaluator.inputs_at(level, self.periods)
        for rows, shift in self._windows:
            z[rows] = table[self.evaluator.input_symbols[rows], self.first + shift : self.end + shift]
        return z

    def all_rows(self, table: Array, level: Array) -> Array:
        """Each generated row, in each period."""
        return self.evaluator.residuals(self.inputs(table, level), level)

    def system(self, table: Array, level: Array, workspace: Workspace | None = None) -> System:
        def residual(point: Array) -> Array:
            rows = self.all_rows(self.table_at(table, point), level)
            if self.evaluator.equations.planner and np.isnan(rows[:, -1]).any():
                self._mend_last_period(rows, self.table_at(table, point), level)
            return np.append(rows[: self.evaluator.size].T, rows[self.terminal_rows, -1])

        def jacobian(point: Array) -> Matrix:
            z = self.inputs(self.table_at(table, point), level)
            return Matrix(self.sparsity, self.evaluator.derivatives(z, level).take(self._kept), workspace)

        return System(residual, jacobian)

    def _mend_last_period(self, rows: Array, table: Array, level: Array) -> None:
        """A stock that is used up has an infinite product afterwards, at a shadow price of zero. That is worth zero."""
        last = table[: self.evaluator.size, self.end - 1]
        last[(last <= 0) & (last > -_USED_UP * np.abs(table[: self.evaluator.size]).max(axis=1))] = _TRACE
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
        rows, unknowns = (pairs.rows + offsets).ravel(), (pairs.unknowns + offsets).ravel()
        lower, upper = np.tile(pairs.lower, self.periods), np.tile(pairs.upper, self.periods)
        signs = np.tile(np.broadcast_to(pairs.signs, pairs.rows.shape), self.periods)
        is_priced = np.broadcast_to(pairs.multipliers, pairs.rows.shape) >= 0
        multipliers = np.where(is_priced, pairs.multipliers + offsets, -1).ravel()
        if len(self.swapped):
            # A variable that is held has no bound to meet, so its equation holds as it stands.
            held = np.isin(unknowns, self.swapped)
            lower, upper = np.where(held, -np.inf, lower), np.where(held, np.inf, upper)
        return Pairs(rows, unknowns, lower, upper, signs, multipliers)

    def row_and_period(self, position: int) -> tuple[int, int]:
        """The row of the model and the period, from 1, of one of the stacked equations."""
        period, row = divmod(int(position), self.evaluator.size)
        if period >= self.periods:
            return int(self.terminal_rows[position - self.evaluator.size * self.periods]), self.periods
        return row, period + 1


@dataclass(eq=False)
class PosedPath:
    """The stacked system with its numbers. It belongs to one solve."""

    stack: Stack
    #: The given values, and the guess for the others.
    table: Array
    #: The parameters, and what steady_state() stands for.
    level: Array
    #: The complementarity conditions of one period.
    period_pairs: Pairs | None
    workspace: Workspace = field(default_factory=Workspace)
    #: What messages call the first period. After news it is not 1.
    first_period: int = 1

    @cached_property
    def pairs(self) -> Pairs | None:
        return self.stack.in_every_period(self.period_pairs)

    @property
    def system(self) -> System:
        return self.system_for(self.table)

    @cached_property
    def guess(self) -> Array:
        return self.stack.point_of(self.table)

    def system_for(self, table: Array) -> System:
        """The system with other given values."""
        return self.stack.system(table, self.level, self.workspace)

    def solved_table(self, point: Array) -> Array:
        stack, evaluator = self.stack, self.stack.evaluator
        table = stack.table_at(self.table, point)
        if len(stack.closed):
            # After T, a variable that no equation reads still holds its guess, which would pass for its long run.
            unread = np.delete(np.arange(evaluator.size), evaluator.symbols[evaluator.dated & (evaluator.shifts > 0)])
            table[unread, stack.end :] = table[unread, stack.end - 1, None]
        return table

    def located(self) -> LocatedSystem:
        stack = self.stack

        def locate(position: int) -> tuple[int, int]:
            row, period = stack.row_and_period(position)
            return row, period + self.first_period - 1

        def inputs_at(point: Array, period: int | None) -> tuple[Array, Array]:
            assert period is not None
            z = stack.inputs(stack.table_at(self.table, point), self.level)
            return z[:, [period - self.first_period]], self.level

        symbols = np.append(np.tile(np.arange(stack.evaluator.size), stack.periods), stack.closed)
        symbols[stack.swapped] = stack.swaps.instruments
        return LocatedSystem(stack.evaluator, self.system, locate, inputs_at, symbols)

    def dependence(self, point: Array) -> Dependence | None:
        """What is redundant and undetermined along this path; None if its Jacobian has full rank."""
        return self.located().dependence(finite_jacobian(as_equations(self.system, self.pairs), point))
