"""Restarted GMRES, after Saad and Schultz, in Saad's flexible form.

Step k takes the x that minimises |b - A x| among the combinations of k directions. Each is the preconditioner's answer
to the newest vector of an orthogonal basis of the residuals. SciPy has a GMRES, but importing it takes as long as
solving a model of a hundred equations.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import LinearSolve

STEPS, CYCLES = 40, 3


def gmres(
    product: LinearSolve, precondition: LinearSolve, right_side: Array, tolerance: float, impatient: bool = False
) -> Array | None:
    """None if it stalls. An `impatient` run gives up once it gains less than a digit in each 12 steps."""
    solution, residual = np.zeros_like(right_side), right_side
    if not right_side.any():
        return solution
    # The rows are scaled to 1, so a residual below `rounding` is worth only a few steps.
    start, rounding = np.linalg.norm(right_side), 1e-15 * len(right_side) ** 0.5
    basis, directions = np.empty((STEPS + 1, len(residual))), np.empty((STEPS, len(residual)))
    for cycle in range(CYCLES):
        hessenberg, target = np.zeros((STEPS + 1, STEPS)), np.zeros(STEPS + 1)
        target[0] = left = np.linalg.norm(residual)
        basis[0] = residual / left
        for step in range(1, STEPS + 1):
            directions[step - 1] = precondition(basis[step - 1])
            vector = product(directions[step - 1])
            # Gram-Schmidt loses orthogonality as the residual falls, and a second pass restores it.
            for _ in range(1 if left > 1e-4 * target[0] else 2):
                overlap = basis[:step] @ vector
                vector -= overlap @ basis[:step]
                hessenberg[:step, step - 1] += overlap
            hessenberg[step, step - 1] = length = np.linalg.norm(vector)
            if not np.isfinite(length):
                return None
            np.divide(vector, length or 1.0, out=basis[step])
            weights = np.linalg.lstsq(hessenberg[: step + 1, :step], target[: step + 1], rcond=None)[0]
            misfit = target[: step + 1] - hessenberg[: step + 1, :step] @ weights
            if (left := np.linalg.norm(misfit)) <= max(tolerance * start, rounding * (step >= 5)):
                return solution + weights @ directions[:step]
            if impatient and step >= 12 and left > start * 0.1 ** ((cycle * STEPS + step) // 12):
                return None
        solution, residual = solution + weights @ directions, misfit @ basis
    return None
