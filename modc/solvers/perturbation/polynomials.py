"""Homogeneous polynomials, kept with each monomial once.

A symmetric tensor of degree k in n variables has n^k entries and only C(n + k - 1, k) different ones. The packed form
lists those whose indices do not decrease, in lexicographic order.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from itertools import permutations

import numpy as np

from modc.numerics.arrays import Array

# Monomials are formed this many numbers at a time, which stay in the processor's cache.
_CHUNK = 250_000
# With fewer numbers than this for each variable, one indexed product is faster than a loop over the variables.
_FEW_NUMBERS = 1000
# From this many points, it pays to leave out the rows and the variables that are zero.
_MANY_POINTS = 1000
_LEAST_CHUNK = 64


class Monomials:
    """Those of one degree, 2 or 3, in `size` variables."""

    def __init__(self, size: int, degree: int) -> None:
        self.size, self.degree = size, degree
        lower = np.arange(size)[None] if degree == 2 else monomials(size, degree - 1).factors
        #: A monomial is a variable times a monomial of one degree less, any from this position on.
        self._tails = np.searchsorted(lower[0], np.arange(size))
        counts = lower.shape[1] - self._tails
        self._heads = counts.cumsum() - counts
        self._rests = np.arange(counts.sum()) + np.repeat(self._tails - self._heads, counts)
        #: A row for each factor, and a column for each monomial.
        self.factors: Array = np.vstack([np.repeat(np.arange(size), counts), lower[:, self._rests]])
        self.count = self.factors.shape[1]

    @cached_property
    def positions(self) -> Array:
        """For each entry of the full tensor, its place in the packed form."""
        positions = np.empty((self.size,) * self.degree, dtype=np.intp)
        for order in permutations(self.factors):
            positions[order] = np.arange(self.count)
        return positions

    @cached_property
    def orderings(self) -> Array:
        """How many entries of the full tensor each monomial stands for."""
        return np.bincount(self.positions.ravel(), minlength=self.count)

    def packed(self, tensors: Array) -> Array:
        """From symmetric tensors in the last axes."""
        return tensors[(..., *self.factors)]

    def tensors(self, coefficients: Array) -> Array:
        """The symmetric tensors T with T(w, ..., w) equal to these polynomials."""
        return (coefficients / self.orderings)[..., self.positions]

    def of(self, points: Array) -> Array:
        """A row for each monomial, from a row for each variable. The columns are the points."""
        lower = points if self.degree == 2 else monomials(self.size, self.degree - 1).of(points)
        if self.count * points.shape[1] < _FEW_NUMBERS * self.size:
            return points[self.factors[0]] * lower[self._rests]
        values = np.empty((self.count, points.shape[1]))
        for variable, head, tail in zip(points, self._heads, self._tails, strict=True):
            np.multiply(variable, lower[tail:], out=values[head : head + len(lower) - tail])
        return values

    def evaluate(self, coefficients: Array, points: Array) -> Array:
        """A row for each polynomial and a column for each point."""
        if points.shape[1] > _MANY_POINTS:
            # A variable with a linear law has no higher terms, and a shock that is left out has none to add to.
            rows, used = (np.asarray(part.any(axis=1)) for part in (coefficients, points))
            if not (rows.all() and used.all()):
                kept = coefficients[rows].compress(used[self.factors].all(axis=0), axis=1)
                values = np.zeros((len(rows), points.shape[1]))
                if kept.size:
                    values[rows] = monomials(int(used.sum()), self.degree).evaluate(kept, points[used])
                return values
        step = max(_LEAST_CHUNK, _CHUNK // max(1, self.count))
        if points.shape[1] <= step:
            return coefficients @ self.of(points)
        chunks = (np.ascontiguousarray(points[:, first : first + step]) for first in range(0, points.shape[1], step))
        return np.hstack([coefficients @ self.of(chunk) for chunk in chunks])


@lru_cache(maxsize=8)
def monomials(size: int, degree: int) -> Monomials:
    return Monomials(size, degree)


def substituted(tensors: Array, matrix: Array) -> Array:
    """T(M., ..., M.) for a row of tensors: the product with a Kronecker power of M, one axis at a time."""
    for _ in range(tensors.ndim - 1):
        tensors = np.tensordot(tensors, matrix, (1, 0))
    return tensors
