"""Block elimination of a dense matrix in NumPy alone, which keeps no LU factors of its own.

For a system that is solved a few times, this is done before SciPy would have loaded. It pivots only within a panel,
so it suits equations in the order of time, whose leading blocks are problems with a shorter horizon. Whoever calls it
checks the residual.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import LinearSolve


def factor_in_panels(matrix: Array, width: int) -> LinearSolve | None:
    """It overwrites `matrix`, and leaves out the zeros beyond its band. None if a panel is singular."""
    panels, is_entry, diagonal = [], matrix != 0, np.arange(len(matrix))
    bandwidths = [int((diagonal - is_entry.argmax(axis=axis)).max()) for axis in (1, 0)]
    for first in range(0, len(matrix), width):
        end = first + width
        own, below, beyond = slice(first, end), slice(end, end + bandwidths[0]), slice(end, end + bandwidths[1])
        try:
            matrix[own, own] = np.linalg.inv(matrix[own, own])
        except np.linalg.LinAlgError:
            return None
        matrix[own, beyond] = matrix[own, own] @ matrix[own, beyond]
        matrix[below, beyond] -= matrix[below, own] @ matrix[own, beyond]
        panels.append((own, below, beyond))

    def solve(right_side: Array) -> Array:
        solution = right_side.copy()
        for own, below, _ in panels:
            solution[own] = matrix[own, own] @ solution[own]
            solution[below] -= matrix[below, own] @ solution[own]
        for own, _, beyond in reversed(panels):
            solution[own] -= matrix[own, beyond] @ solution[beyond]
        return solution

    return solve
