"""Restarted GMRES, after Saad and Schultz.

Step k takes the x that minimises |b - A x| among the combinations of b, A b, ..., A^(k-1) b. SciPy has one, but
importing it takes as long as solving a model of a hundred equations.
"""

from __future__ import annotations

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.numerics.lapack import LinearSolve


def gmres(
    product: LinearSolve, right_side: Array, tolerance: float = 1e-4, steps: int = 40, cycles: int = 3
) -> Array | None:
    """None if it stalls."""
    solution, residual = np.zeros_like(right_side), right_side
    if not right_side.any():
        return solution
    # The rows are scaled to 1, so a residual below `rounding` is worth only a few steps.
    goal, rounding = tolerance * np.linalg.norm(right_side), 1e-15 * len(right_side) ** 0.5
    for _ in range(cycles):
        basis, hessenberg, target = (
            np.empty((steps + 1, len(residual))),
            np.zeros((steps + 1, steps)),
            np.zeros(steps + 1),
        )
        target[0] = np.linalg.norm(residual)
        basis[0] = residual / target[0]
        for step in range(1, steps + 1):
            vector = product(basis[step - 1])
            if not np.isfinite(vector).all():
                return None
            # Gram-Schmidt twice keeps the basis orthogonal to rounding.
            for _ in range(2):
                overlap = basis[:step] @ vector
                vector -= overlap @ basis[:step]
                hessenberg[:step, step - 1] += overlap
            hessenberg[step, step - 1] = length = np.linalg.norm(vector)
            basis[step] = vector / (length or 1.0)
            weights = np.linalg.lstsq(hessenberg[: step + 1, :step], target[: step + 1], rcond=None)[0]
            misfit = target[: step + 1] - hessenberg[: step + 1, :step] @ weights
            if np.linalg.norm(misfit) <= max(goal, rounding * (step >= 5)):
                return solution + weights @ basis[:step]
        solution, residual = solution + weights @ basis[:steps], misfit @ basis
    return None
