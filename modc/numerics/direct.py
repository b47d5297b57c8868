"""Direct solvers for A x = b: LU with partial pivoting, dense, banded or sparse, and least squares if A is singular."""

from __future__ import annotations

from enum import StrEnum

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import LinearSolve, factor_band, factor_dense
from modc.numerics.sparsity import Sparsity
from modc.numerics.tolerances import SINGULAR_GROWTH

#: Up to this size, a dense inverse or SVD finishes before SciPy's sparse solver has been imported.
DENSE_LIMIT = 400
# The same for LU alone, which is cheaper.
_DENSE_LU_LIMIT = 600
# Up to this size, not even a narrow band is worth making use of.
_ALWAYS_DENSE = 100
# Past this many numbers in the band, SuperLU's fill is the smaller risk.
_BAND_LIMIT = 60_000_000
# Sparse least squares are damped by about the square root of the machine's precision.
_DAMPING = 1e-8


class Factorisation(StrEnum):
    DENSE = "dense"
    BANDED = "banded"
    SPARSE = "sparse"


def cheapest_factorisation(sparsity: Sparsity) -> Factorisation:
    size, height = sparsity.size, sparsity.band_height
    if size <= _ALWAYS_DENSE or (size <= _DENSE_LU_LIMIT and height > size / 4):
        return Factorisation.DENSE
    if height < size / 2 and height * size <= _BAND_LIMIT:
        return Factorisation.BANDED
    return Factorisation.SPARSE


def factor(sparsity: Sparsity, values: Array, kind: Factorisation) -> LinearSolve | None:
    """A function from b to x, or None if a pivot is zero."""
    if kind is Factorisation.DENSE:
        return factor_dense(sparsity.dense(values))
    if kind is Factorisation.BANDED:
        band = np.bincount(sparsity.band_positions, values, sparsity.band_height * sparsity.size)
        return factor_band(band.reshape(sparsity.size, sparsity.band_height).T, *sparsity.bandwidths)
    from scipy.sparse.linalg import splu

    try:
        return splu(sparsity.compressed(values)).solve
    except RuntimeError:
        return None


def least_squares(sparsity: Sparsity, values: Array) -> LinearSolve:
    """A function from b to the shortest x that minimises |A x - b|. A has to be equilibrated."""
    size = sparsity.size
    if size <= DENSE_LIMIT:
        left, singular_values, right = np.linalg.svd(sparsity.dense(values))
        kept = singular_values > 10 / SINGULAR_GROWTH
        return lambda side: right[kept].T @ (left[:, kept].T @ side / singular_values[kept])
    from scipy.sparse import bmat, identity
    from scipy.sparse.linalg import splu

    # The augmented form does not square the condition number, as the normal equations would.
    matrix, damping = sparsity.compressed(values), _DAMPING * identity(size)
    factors = splu(bmat([[damping, matrix], [matrix.T, -damping]], format="csc"))
    return lambda side: factors.solve(np.concatenate([side, np.zeros(size)]))[size:]
