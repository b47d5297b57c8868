"""The Jacobian of the stacked aggregate equations, with the households' own in the rows of their sums.

A row S_t - H_t(y) has a slope by each input in every period. Those slopes are the blocks' Jacobians around a stationary
state (Auclert, Bardóczy, Rognlie and Straub, "Using the sequence-space Jacobian to solve and estimate heterogeneous-agent
models").
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import LinearSolve
from modc.numerics.linear import Matrix
from modc.numerics.panels import factor_in_panels
from modc.numerics.sparsity import Sparsity
from modc.numerics.substitution import factor_by_substitution
from modc.solvers.households.block import Stationary
from modc.solvers.households.blocks import blocks_of, sum_rows
from modc.solvers.paths.stacked_system import Stack

# Up to this many unknowns besides the sums, the matrix is factored as a dense one, in at most 200 MB.
_MOST_DENSE = 5000
# Panels of about this width make products of matrices fast, and their inverses cheap.
_PANEL = 64
# The elimination is trusted if it solves a test system to this share of the right side.
_TRUSTED = 1e-7
# From this many periods it pays to substitute whole variables out first.
_LONG_HORIZON = 200


class SumSlopes:
    """What the households add to a stacked Jacobian, whose own rows for the sums are empty."""

    def __init__(self, stack: Stack, around: Sequence[Stationary], jacobians: Sequence[Array] | None = None) -> None:
        """`jacobians` are each block's by all its inputs, if the caller has them."""
        evaluator, periods, blocks = stack.evaluator, stack.periods, blocks_of(stack.evaluator.model)
        unknowns = stack.unknown_cells()[:, stack.first : stack.end]
        self._stack = stack
        #: For each sum in each period: its equation, and its unknown.
        own_rows = np.array([row for block in blocks for row in sum_rows(evaluator, block)])
        self.rows = (own_rows[:, None] + evaluator.size * np.arange(periods)).ravel()
        self.sums = unknowns[[symbol for block in blocks for symbol in block.sums]].ravel()
        read = sorted({symbol for block in blocks for symbol in block.inputs if (unknowns[symbol] >= 0).any()})
        slopes, first = np.zeros((len(own_rows), periods, len(read), periods)), 0
        for number, block in enumerate(blocks):
            if moving := [symbol for symbol in block.inputs if symbol in read]:
                if jacobians:
                    own = jacobians[number][:, [list(block.inputs).index(symbol) for symbol in moving]]
                else:
                    own = block.jacobians(around[number], periods, moving)
                for column, symbol in enumerate(moving):
                    slopes[first : first + len(own), :, read.index(symbol)] = own[:, column]
            first += len(block.sums)
        is_unknown = unknowns[read].ravel() >= 0
        #: The unknowns that the households read, and the derivatives of the sums by them.
        self._inputs = unknowns[read].ravel()[is_unknown]
        self._slopes = slopes.reshape(len(self.rows), len(is_unknown)).compress(is_unknown, axis=1)

    def magnitude(self, sizes: Array) -> Array:
        """The size of the terms of each of `rows`."""
        return sizes[self.sums] + np.abs(self._slopes) @ sizes[self._inputs]

    def added_to(self, aggregate: Matrix) -> Matrix:
        sparsity, values = self._entries
        whole = Matrix(sparsity, np.concatenate([aggregate.values, values]))
        whole.sizes = aggregate.sizes
        return whole

    @cached_property
    def _entries(self) -> tuple[Sparsity, Array]:
        down, across = np.nonzero(self._slopes)
        rows, columns = np.append(self.rows, self.rows[down]), np.append(self.sums, self._inputs[across])
        return self._stack.sparsity.extended(rows, columns), np.append(
            np.ones(len(self.rows)), -self._slopes[down, across]
        )

    def solver(self, aggregate: Matrix) -> LinearSolve:
        """A function from b to x, for the whole Jacobian. The sums are eliminated first, unless households read one."""
        others, other_rows = (np.delete(np.arange(aggregate.sparsity.size), each) for each in (self.sums, self.rows))
        reduced = None
        if 0 < len(others) <= _MOST_DENSE and not np.isin(self._inputs, self.sums).any():
            reduced = _factored(
                self._reduced(aggregate, other_rows, others), aggregate.sizes[others], self._stack.periods
            )
        if reduced is None:
            return self.added_to(aggregate).solve

        def solve(right_side: Array) -> Array:
            solution = np.zeros(len(right_side))
            solution[self.sums] = right_side[self.rows]
            solution[others] = reduced((right_side - aggregate.dot(solution))[other_rows])
            solution[self.sums] += self._slopes @ solution[self._inputs]
            return solution

        return solve

    def _reduced(self, aggregate: Matrix, rows: Array, unknowns: Array) -> Array:
        """The aggregate equations by the other unknowns, both directly and through the sums."""
        size = aggregate.sparsity.size
        down, across, sum_of = (_positions(each, size) for each in (rows, unknowns, self.sums))
        entry_rows, entry_columns = down[aggregate.sparsity.rows], aggregate.sparsity.columns
        direct, through = ((entry_rows >= 0) & (each[entry_columns] >= 0) for each in (across, sum_of))
        matrix = Sparsity(entry_rows[direct], across[entry_columns[direct]], len(rows)).dense(aggregate.values[direct])
        inputs = across[self._inputs]
        entries = zip(entry_rows[through], sum_of[entry_columns[through]], aggregate.values[through], strict=True)
        for row, of_sum, value in entries:
            matrix[row][inputs] += value * self._slopes[of_sum]
        return matrix


def _positions(chosen: Array, size: int) -> Array:
    """Where each of `size` numbers is among the chosen ones, or -1."""
    positions = np.full(size, -1)
    positions[chosen] = np.arange(len(chosen))
    return positions


def _factored(matrix: Array, sizes: Array, periods: int) -> LinearSolve | None:
    """For a dense matrix in the order of time, which it overwrites. None unless that solves a test system."""
    matrix *= sizes
    row_sizes = np.maximum(matrix.max(axis=1), -matrix.min(axis=1))
    matrix /= np.where(row_sizes > 0, row_sizes, 1.0)[:, None]
    in_a_period = len(matrix) // periods
    probe = np.sin(np.arange(1.0, len(matrix) + 1) ** 2)
    right_side = matrix @ probe

    def trusted(solve: LinearSolve | None) -> LinearSolve | None:
        return solve if solve and np.abs(solve(right_side) - probe).max() < _TRUSTED else None

    # With more than half of the variables left, panels are the cheaper way.
    solve = trusted(factor_by_substitution(matrix, periods, in_a_period // 2)) if periods >= _LONG_HORIZON else None
    found = solve or trusted(factor_in_panels(matrix, in_a_period * max(1, _PANEL // in_a_period)))
    return (lambda side: found(side / row_sizes) * sizes) if found else None
