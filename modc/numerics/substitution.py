"""Shrinks a dense system of equations over time by substituting out whole variables.

Most equations of a model, such as w = (1 - alpha)*Y, give one variable period by period. Its path can then be put into
the other equations by products of small matrices, and only the few variables that are left need to be factored.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import LinearSolve

# An equation gives a variable only if its slope is at least this large in every period. Rows are scaled to at most 1.
_LEAST_PIVOT = 1e-3

#: For an equation and a variable: the slopes in each period (rows) by the value in each period (columns).
Blocks = dict[tuple[int, int], Array]


def factor_by_substitution(matrix: Array, periods: int, most_left: int) -> LinearSolve | None:
    """For rows and columns in the order of time. None if the rest is singular, or has over `most_left` variables.

    It never pivots within a variable, so whoever calls it checks the residual.
    """
    count = len(matrix) // periods
    by_period = matrix.reshape(periods, count, periods, count)
    filled = matrix.reshape(periods, count, -1).any(axis=0).reshape(count, periods, count).any(axis=1)
    blocks: Blocks = {
        (row, column): by_period[:, row, :, column].copy() for row, column in np.argwhere(filled).tolist()
    }
    steps = []
    while pivot := _next_pivot(blocks):
        slopes = np.diagonal(blocks.pop(pivot))
        others = {column: blocks.pop((row, column)) for row, column in list(blocks) if row == pivot[0]}
        factors = {row: blocks.pop((row, column)) / slopes for row, column in list(blocks) if column == pivot[1]}
        for row, factor in factors.items():
            for column, block in others.items():
                blocks[row, column] = blocks.get((row, column), 0.0) - factor @ block
        steps.append((pivot, slopes, others, factors))

    rows, columns = (sorted(set(range(count)) - {step[0][axis] for step in steps}) for axis in (0, 1))
    if len(rows) > most_left:
        return None
    nothing = np.zeros((periods, periods))
    rest = [[blocks.get((row, column), nothing) for column in columns] for row in rows]
    try:
        inverse = np.linalg.inv(np.block(rest)) if rows else np.zeros((0, 0))
    except np.linalg.LinAlgError:
        return None

    def solve(right_side: Array) -> Array:
        sides, paths = right_side.reshape(periods, count).T.copy(), np.empty((count, periods))
        for (row, _), _, _, factors in steps:
            for other, factor in factors.items():
                sides[other] -= factor @ sides[row]
        paths[columns] = (inverse @ sides[rows].ravel()).reshape(-1, periods)
        for (row, column), slopes, others, _ in reversed(steps):
            paths[column] = (sides[row] - sum(block @ paths[other] for other, block in others.items())) / slopes
        return paths.T.ravel()

    return solve


def _next_pivot(blocks: Blocks) -> tuple[int, int] | None:
    """Of the diagonal blocks, the one whose substitution takes the fewest products."""

    def products(pivot: tuple[int, int]) -> int:
        return (sum(row == pivot[0] for row, _ in blocks) - 1) * (sum(column == pivot[1] for _, column in blocks) - 1)

    def is_diagonal(block: Array) -> bool:
        return np.abs(np.diagonal(block)).min() >= _LEAST_PIVOT and np.count_nonzero(block) == len(block)

    return next((pivot for pivot in sorted(blocks, key=products) if is_diagonal(blocks[pivot])), None)
