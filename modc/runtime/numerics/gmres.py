"""Restarted GMRES, after Saad and Schultz.

Step k takes the x that minimises |b - A x| among the combinations of b, A b, ..., A^(k-1) b. SciPy has one, but
importing it takes as long as solving a model of a hundred equations.
"""

from __future__ import annotations

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.numerics.lapack import LinearSolve


def gmres(
    product: LinearSolve,
    right_side: Array,
    tolerance: float = 1e-4,
    impatient: bool = False,
    steps: int = 40,
    cycles: int = 3,
) -> Array | None:
    """None if it stalls. An `impatient` run gives up once it gains less than a digit in each 12 steps."""
    solution, residual = np.zeros_like(right_side), right_side
    if not right_side.any():
        return solution
    # The rows are scaled to 1, so a residual below `rounding` is worth only a few steps.
    start = np.linalg.norm(right_side)
    goal, rounding = tolerance * start, 1e-15 * len(right_side) ** 0.5
    for cycle in range(cycles):
        basis, hessenberg, target = (
            np.empty((steps + 1, len(residual))),
            np.zeros((steps + 1, steps)),
            np.zeros(steps + 1),
        )
        target[0] = np.linalg.norm(residual)
        basis[0], left = residual / target[0], target[0]
        for step in range(1, steps + 1):
            vector = product(basis[step - 1])
            if not np.isfinite(vector).all():
                return None
            # Gram-Schmidt loses orthogonality as the residual falls, and a second pass restores it.
            for _ in range(1 if left > 1e-4 * target[0] else 2):
                overlap = basis[:step] @ vector
                vector -= overlap @ basis[:step]
                hessenberg[:step, step - 1] += overlap
            hessenberg[step, step - 1] = length = np.linalg.norm(vector)
            basis[step] = vector / (length or 1.0)
            weights = np.linalg.lstsq(hessenberg[: step + 1, :step], target[: step + 1], rcond=None)[0]
            misfit = target[: step + 1] - hessenberg[: step + 1, :step] @ weights
            if (left := np.linalg.norm(misfit)) <= max(goal, rounding * (step >= 5)):
                return solution + weights @ basis[:step]
            if impatient and left > start * 0.1 ** ((cycle * steps + step) // 12) * (1 + 1e-9):
                return None
        solution, residual = solution + weights @ basis[:steps], misfit @ basis
    return None
