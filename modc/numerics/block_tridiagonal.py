"""Block elimination for a block-tridiagonal matrix, the Riccati sweep of Laffargue, Boucekkine and Juillard.

With L_b x_(b-1) + D_b x_b + U_b x_(b+1) = r_b, a backward sweep finds x_b = G_b x_(b-1) + y_b, where
G_b = -(D_b + U_b G_(b+1))^-1 L_b. Only the columns of L and U that are not zero take part. It pivots within a block
alone, so whoever calls it checks the residual.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array, distinct
from modc.numerics.lapack import LinearSolve, lapack_routines
from modc.numerics.sparsity import Sparsity

#: The most numbers that the factors may hold.
MAX_NUMBERS = 60_000_000


def factor_by_blocks(sparsity: Sparsity, values: Array, edges: Array) -> LinearSolve | None:
    """Block b has the rows and columns from edges[b] up to edges[b + 1]. None if a pivot is zero, or it is too large."""
    sizes, routines = np.diff(edges), lapack_routines()
    if 1.5 * (sizes**2).sum() > MAX_NUMBERS:
        return None
    owner = np.repeat(np.arange(len(sizes)), sizes)
    block, other = owner[sparsity.rows], owner[sparsity.columns]
    row, column = sparsity.rows - edges[block], sparsity.columns - edges[other]
    back, ahead = (distinct(column[other - block == side]) for side in (-1, 1))
    # Each block row is laid out as its own columns, then those of `back`, then those of `ahead`.
    shifted = np.where(other < block, np.searchsorted(back, column), len(back) + np.searchsorted(ahead, column))
    places = np.where(other == block, column, sizes[block] + shifted) * sizes[block] + row
    order = np.argsort(block, kind="stable")
    starts = np.searchsorted(block[order], np.arange(len(edges)))
    places, values = places[order], values[order]

    steps: list[tuple[Array, ...]] = []
    for number in reversed(range(len(sizes))):
        size, own = sizes[number], slice(starts[number], starts[number + 1])
        width = size + len(back) + len(ahead)
        whole = np.bincount(places[own], values[own], width * size).reshape(width, size).T
        middle, lower, upper = whole[:, :size], whole[:, size : size + len(back)], whole[:, size + len(back) :]
        if steps:
            middle[:, back] += upper @ steps[-1][2][ahead]
        factors, pivots, failed = routines.dgetrf(middle, overwrite_a=True)
        if failed:
            return None
        lower[:] = -routines.dgetrs(factors, pivots, lower)[0] if len(back) else lower
        steps.append((factors, pivots, lower, upper))

    def solve(right_side: Array) -> Array:
        parts: list[Array] = []
        for number, (factors, pivots, _, upper) in zip(reversed(range(len(sizes))), steps, strict=True):
            side = right_side[edges[number] : edges[number + 1]]
            parts.append(routines.dgetrs(factors, pivots, side - upper @ parts[-1][ahead] if parts else side)[0])
        for later in reversed(range(len(parts) - 1)):
            parts[later] += steps[later][2] @ parts[later + 1][back]
        return np.concatenate(parts[::-1])

    return solve
