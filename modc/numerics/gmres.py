"""Restarted GMRES, in the flexible form (Saad, "A flexible inner-outer preconditioned GMRES algorithm").

SciPy has a GMRES, but it cannot give up early, and importing it takes as long as solving a hundred equations' path.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import LinearSolve

STEPS, CYCLES = 40, 3
# An impatient run asks for a digit in each so many steps.
_STEPS_PER_DIGIT = 12
# The rows are scaled to 1, so a residual of this size in each is rounding error, and is worth only a few steps.
_ROUNDING, _FEW_STEPS = 1e-15, 5
# Gram-Schmidt loses orthogonality once the residual has fallen to this share, and a second pass restores it.
_SECOND_PASS_FROM = 1e-4


def gmres(
    product: LinearSolve, precondition: LinearSolve, right_side: Array, tolerance: float, impatient: bool = False
) -> Array | None:
    """An x with |b - A x| <= tolerance |b|, or None if the method stalls.

    Step k takes the x that minimises |b - A x| among the combinations of k directions. Each direction is the
    preconditioner's answer to the newest vector of an orthonormal basis of the residuals. `product` multiplies by A,
    and `precondition` by a rough inverse of A; both take and give vectors of the shape of `right_side`, (n,).
    """
    size = len(right_side)
    solution, residual = np.zeros(size), right_side
    if not right_side.any():
        return solution
    start = np.linalg.norm(right_side)
    basis, directions = np.empty((STEPS + 1, size)), np.empty((STEPS, size))
    for cycle in range(CYCLES):
        hessenberg, target = np.zeros((STEPS + 1, STEPS)), np.zeros(STEPS + 1)
        target[0] = left = np.linalg.norm(residual)
        basis[0] = residual / left
        for step in range(1, STEPS + 1):
            directions[step - 1] = precondition(basis[step - 1])
            passes = 1 if left > _SECOND_PASS_FROM * target[0] else 2
            hessenberg[: step + 1, step - 1] = _extend_basis(basis, step, product(directions[step - 1]), passes)
            if not np.isfinite(hessenberg[step, step - 1]):
                return None

            weights = np.linalg.lstsq(hessenberg[: step + 1, :step], target[: step + 1], rcond=None)[0]
            misfit = target[: step + 1] - hessenberg[: step + 1, :step] @ weights
            left = np.linalg.norm(misfit)
            if left <= tolerance * start or (step >= _FEW_STEPS and left <= _ROUNDING * size**0.5):
                return solution + weights @ directions[:step]
            digits_due = (cycle * STEPS + step) // _STEPS_PER_DIGIT
            if impatient and step >= _STEPS_PER_DIGIT and left > start * 0.1**digits_due:
                return None
        solution, residual = solution + weights @ directions, misfit @ basis
    return None


def _extend_basis(basis: Array, count: int, vector: Array, passes: int) -> Array:
    """Makes row `count` the part of `vector` that the rows before it lack. Gives the vector's coordinates."""
    coordinates = np.zeros(count + 1)
    for _ in range(passes):
        overlap = basis[:count] @ vector
        vector -= overlap @ basis[:count]
        coordinates[:count] += overlap
    coordinates[count] = length = np.linalg.norm(vector)
    np.divide(vector, length or 1.0, out=basis[count])
    return coordinates
