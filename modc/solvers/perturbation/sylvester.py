"""The generalised Sylvester equation X + K X (h ⊗ ... ⊗ h) = D, for rows of X and D that are symmetric tensors.

In the complex Schur bases of K and h both are triangular, so the columns of X follow one after another, each from a
triangular system (Kamenik, "Solving SDGE models: a new algorithm for the Sylvester equation"). Only one of each set of
columns that symmetry makes equal is solved for.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import lapack_routines
from modc.solvers.perturbation.polynomials import substituted
from modc.solvers.perturbation.schur import complex_schur


class Sylvester:
    """`left` is K, of shape (m, m), and `right` is h, of shape (n, n). Their units keep the Schur forms well scaled."""

    def __init__(self, left: Array, left_units: Array, right: Array, right_units: Array) -> None:
        self._left, self._right = complex_schur(left, left_units), complex_schur(right, right_units)
        self._triangle = np.asfortranarray(self._left.form)
        self._identity = np.asfortranarray(np.eye(len(left), dtype=complex))
        self._solve_triangular = lapack_routines().ztrtrs

    def solve(self, sides: Array) -> Array:
        """`sides` is D, of shape (m, n, ..., n) with an axis for each factor h. So is the result."""
        if not sides.size:
            return sides
        rotated = np.tensordot(substituted(sides, self._right.basis), self._left.inverse, (0, 1))
        solution = np.zeros_like(rotated)
        self._fill(solution, rotated, 1.0, 0)
        return substituted(np.tensordot(self._left.basis, solution, (1, -1)), self._right.inverse).real

    def _fill(self, solution: Array, sides: Array, factor: complex, first: int) -> None:
        """Solves Y + factor K Y (h ⊗ ...) = sides, with the rows last. Entries with an index below `first` are known."""
        if solution.ndim == 1:
            solution[:], singular = self._solve_triangular(self._identity + factor * self._triangle, sides)
            if singular:
                raise np.linalg.LinAlgError
            return
        right = self._right.form
        for index in range(first, len(right)):
            solved = solution[:index].reshape(index, solution[0].size)
            earlier = (right[:index, index] @ solved).reshape(sides.shape[1:])
            for axis in range(earlier.ndim - 1):
                earlier = np.moveaxis(np.tensordot(right, earlier, (0, axis)), 0, axis)
            remaining = sides[index] - factor * (earlier @ self._triangle.T)
            self._fill(solution[index], remaining, factor * right[index, index], index)
            # The entries that symmetry makes equal to these.
            for axis in range(1, solution.ndim - 1):
                solution[(slice(None),) * axis + (index,)] = solution[index]
