"""The Jacobian of the stacked aggregate equations, with the households' own in the rows of their sums.

A row S_t - H_t(y) has a slope by each input in every period. Those slopes are the blocks' Jacobians around a stationary
state (Auclert, Bardóczy, Rognlie and Straub, "Using the sequence-space Jacobian to solve and estimate heterogeneous-agent
models").
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import LinearSolve
from modc.numerics.linear import Matrix
from modc.numerics.panels import factor_in_panels
from modc.solvers.households.block import Stationary
from modc.solvers.households.blocks import blocks_of, sum_rows
from modc.solvers.paths.stacked_system import Stack

# Up to this many unknowns the matrix is factored as a dense one, in at most 200 MB.
_MOST_DENSE = 5000
# Panels of about this width make products of matrices fast, and their inverses cheap.
_PANEL = 96
# The elimination is trusted if it solves a test system to this share of the right side.
_TRUSTED = 1e-7


class SumSlopes:
    """The entries that the households add to a stacked Jacobian."""

    def __init__(self, stack: Stack, around: Sequence[Stationary], jacobians: Sequence[Array] | None = None) -> None:
        """`jacobians` are each block's by all its inputs, if the caller has them."""
        evaluator, periods = stack.evaluator, stack.periods
        unknowns = stack.unknown_cells()[:, stack.first : stack.end]
        rows, columns, values = [], [], []
        for number, block in enumerate(blocks_of(evaluator.model)):
            own_rows = np.array(sum_rows(evaluator, block))[:, None] + evaluator.size * np.arange(periods)
            rows.append(own_rows.ravel())
            columns.append(unknowns[list(block.sums)].ravel())
            values.append(np.ones(own_rows.size))
            if moving := [symbol for symbol in block.inputs if (unknowns[symbol] >= 0).any()]:
                if jacobians:
                    slopes = jacobians[number][:, [block.inputs.index(symbol) for symbol in moving]]
                else:
                    slopes = block.jacobians(around[number], periods, moving)
                entries = (slopes != 0) & (unknowns[moving] >= 0)[:, None, :]
                rows.append(np.broadcast_to(own_rows[:, None, :, None], slopes.shape)[entries])
                columns.append(np.broadcast_to(unknowns[moving][:, None, :], slopes.shape)[entries])
                values.append(-slopes[entries])
        self._sparsity = stack.sparsity.extended(np.concatenate(rows), np.concatenate(columns))
        self._values = np.concatenate(values)

    def added_to(self, aggregate: Matrix) -> Matrix:
        return Matrix(self._sparsity, np.concatenate([aggregate.values, self._values]))


def factored(matrix: Matrix, variable_count: int) -> LinearSolve:
    """A function from b to x, for a stacked Jacobian with so many variables in a period."""
    sparsity = matrix.sparsity
    if sparsity.size > _MOST_DENSE:
        return matrix.solve
    scaled, width = matrix.equilibrated(), variable_count * max(1, _PANEL // variable_count)
    solve = factor_in_panels(scaled.dense(), width, sparsity.bandwidths)
    if solve is None or not np.abs(scaled.dot(solve(sparsity.probe)) - sparsity.probe).max() < _TRUSTED:
        return matrix.solve
    return lambda right_side: solve(right_side / matrix.row_sizes) * matrix.sizes
