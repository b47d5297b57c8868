"""A start for the planner that grows with the economy: a simulation in which shares stay as they were guessed.

The equations leave the planner some freedom in each period. Of the relative changes d from the period before that
meet them, Gauss-Newton takes those that minimise the spread of d among the variables of each equation, weighted by
their shares in it. So in c + i = y, consumption and investment grow with output.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.paths.stacked_system import PosedPath
from modc.solvers.planner.layout import Layout

# How much an equation and a broken inequality count, against a change of shares.
_LAW_WEIGHT, _LIMIT_WEIGHT = 1e4, 30.0
# It is only a start, so a row may miss by this share of its terms.
_CLOSE_ENOUGH = 3e-2
_MOST_STEPS, _MOST_HALVINGS = 40, 20
# A variable's unit is at least this share of its largest value so far, which lets it pass through zero.
_LEAST_UNIT = 1e-6
# The range of the relative change that is carried on as the next period's guess.
_CARRIED_CHANGE = (-0.5, 1.0)
# In one step, a variable loses at most this share of itself, unless less than the second share of it is left.
_MOST_LOSS, _NEARLY_GONE = 0.8, 1e-3
# This small price on any change decides for a variable that shares no equation with another.
_PRICE_OF_CHANGE = 1e-3
# Keeps a row without any share from being divided by zero.
_TINY = 1e-300


class _Period:
    """The model in one period, with its future taken to be like it."""

    def __init__(self, layout: Layout, level: Array) -> None:
        evaluator = layout.evaluator
        self.layout, self.level = layout, level
        self.rows = np.append(layout.laws, layout.slacks)
        self.is_limit = np.arange(len(self.rows)) >= len(layout.laws)
        row_at, column_at = np.full(len(evaluator.equations.rows), -1), np.full(len(evaluator.names), -1)
        row_at[self.rows], column_at[layout.own] = np.arange(len(self.rows)), np.arange(len(layout.own))
        rows, columns = row_at[evaluator.rows], column_at[evaluator.symbols]
        self._entries = np.flatnonzero((rows >= 0) & (columns >= 0) & evaluator.dated & (evaluator.shifts >= 0))
        self._places = (rows[self._entries], columns[self._entries])
        self._dated = np.flatnonzero(evaluator.input_dated)
        self._unknown = np.flatnonzero(
            (column_at[evaluator.input_symbols] >= 0) & evaluator.input_dated & (evaluator.input_shifts >= 0)
        )
        self._sources = column_at[evaluator.input_symbols[self._unknown]]
        self._z = evaluator.inputs_at(level)

    def move_to(self, table: Array, column: int) -> None:
        evaluator, dated = self.layout.evaluator, self._dated
        self._z[dated, 0] = table[evaluator.input_symbols[dated], column + evaluator.input_shifts[dated]]

    def misfits(self, values: Array) -> Array | None:
        """None where the model or its objective is undefined."""
        self._z[self._unknown, 0] = values[self._sources]
        rows = self.layout.evaluator.residuals(self._z, self.level)[:, 0]
        misfits = np.where(self.is_limit, np.minimum(rows[self.rows], 0), rows[self.rows])
        return misfits if np.isfinite(misfits.sum() + rows[self.layout.objective]) else None

    def slopes(self) -> Array:
        """At the last values that `misfits` was given."""
        slopes = np.zeros((len(self.rows), len(self.layout.own)))
        entries = self.layout.evaluator.derivatives(self._z, self.level)
        np.add.at(slopes, self._places, entries[self._entries, 0])
        return np.where(np.isfinite(slopes), slopes, 0.0)


def defined_guess(problem: PosedPath, layout: Layout) -> Array:
    """The table, with a guess of zero replaced if the model cannot be evaluated there."""
    stack, table = problem.stack, problem.table.copy()
    period, guess = _Period(layout, problem.level), table[layout.own, stack.first]
    period.move_to(table, stack.first)
    history = table[layout.own, stack.first - 1]
    known = np.where(guess == 0, history, guess)
    scale = np.abs(history).max() or 1.0
    for values in (guess, known, *(np.where(known == 0, fill, known) for fill in (0.3 * scale, 0.3, 0.01))):
        if period.misfits(values) is not None:
            table[layout.own[values != guess], stack.first : stack.end] = values[values != guess, None]
            break
    return table


@np.errstate(all="ignore")
def simulated_start(problem: PosedPath, layout: Layout, guess: Array) -> Array:
    """`guess` and the result are tables, of shape (variables, columns)."""
    stack, table = problem.stack, guess.copy()
    period = _Period(layout, problem.level)
    previous = table[layout.own, stack.first].copy()
    change, largest = np.zeros(len(previous)), np.abs(previous)
    row_sizes = np.zeros(len(period.rows))
    for column in range(stack.first, stack.end):
        period.move_to(table, column)
        units = np.where(largest > 0, np.copysign(np.maximum(np.abs(previous), _LEAST_UNIT * largest), previous), 1.0)
        change, row_sizes = _next_change(period, previous, units, change, row_sizes)
        table[layout.own, column] = previous = previous + units * change
        largest = np.maximum(largest, np.abs(previous))
        # The first change mends the guess, and is no rate of growth.
        change = np.clip(change, *_CARRIED_CHANGE) if column > stack.first else np.zeros(len(change))
    return table


def _next_change(
    period: _Period, previous: Array, units: Array, change: Array, row_sizes: Array
) -> tuple[Array, Array]:
    misfits = period.misfits(previous + units * change)
    if misfits is None:
        change = np.zeros(len(change))
        misfits = period.misfits(previous)
    for iteration in range(_MOST_STEPS):
        if misfits is None:
            break
        open_rows = np.abs(misfits) > _CLOSE_ENOUGH * row_sizes
        # A limit may be out of reach, so it gets one try.
        if not (open_rows if iteration == 0 else open_rows[~period.is_limit]).any():
            break
        slopes = period.slopes() * units
        row_sizes = np.abs(slopes) @ np.maximum(np.abs(1 + change), _NEARLY_GONE)
        step = _share_keeping_step(period, slopes, misfits, change, previous != 0)
        falling = (step < 0) & (1 + change > _NEARLY_GONE) & (previous != 0)
        step *= min(1.0, (_MOST_LOSS * (1 + change[falling]) / -step[falling]).min(initial=1.0))
        for _ in range(_MOST_HALVINGS):
            if (misfits := period.misfits(previous + units * (change + step))) is not None:
                change = change + step
                break
            step /= 2
    return change, row_sizes


def _share_keeping_step(period: _Period, slopes: Array, misfits: Array, change: Array, sized: Array) -> Array:
    sizes = np.abs(slopes).sum(axis=1)
    sizes[sizes == 0] = np.inf
    shares = np.where(sized, np.abs(slopes[~period.is_limit]), 0.0)
    shares /= np.maximum(shares.sum(axis=1, keepdims=True), _TINY)
    spread = np.diag(shares.sum(axis=0) + _PRICE_OF_CHANGE) - shares.T @ shares
    weights = np.where(period.is_limit, np.where(misfits < 0, _LIMIT_WEIGHT, 0.0), _LAW_WEIGHT) / sizes
    rows = slopes * weights[:, None]
    return -np.linalg.solve(rows.T @ rows + spread, rows.T @ (weights * misfits) + spread @ change)
