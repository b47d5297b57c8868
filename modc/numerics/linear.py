"""Square sparse matrices, and the direct solver that suits each structure.

A x = b is equilibrated and solved by LU with partial pivoting: dense, banded or sparse. If A is singular, x is the
shortest of the least-squares solutions.
"""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.extensions import scipy_extension
from modc.numerics.lapack import LinearSolve, factor_band, factor_dense

if TYPE_CHECKING:
    from modc.numerics.sparse_lu import OrderedLU

# Up to this size the dense solver finishes before SciPy's sparse one has been imported.
DENSE_LIMIT = 400
# The same for LU alone, which is cheaper than the SVD and the inverses that the limit above allows.
DENSE_LU_LIMIT = 600
# Past this many numbers in the band, SuperLU's fill is the smaller risk.
BAND_LIMIT = 60_000_000
# With this many, a factorisation can take minutes.
SLOW_BAND = 300_000_000
# An equilibrated matrix whose inverse is this large has lost all but three digits.
SINGULAR_GROWTH = 1e13
# From this many entries, SciPy's compiled product repays its loading.
COMPILED_PRODUCT_FROM = 20_000


class IterativeSolver(Protocol):
    #: Whether a stall is raised as a failure, so that no direct solver takes over.
    alone: bool
    #: How many systems it has solved.
    solves: int

    def __call__(self, matrix: Matrix, right_side: Array) -> Array | None:
        """None if it stalls."""

    def shows_regular(self, matrix: Matrix) -> bool: ...


class Sparsity:
    """Where the entries of a matrix are. Entries at the same place add up."""

    def __init__(self, rows: Array, columns: Array, size: int, method: str | None = None) -> None:
        self.rows = rows
        self.columns = columns
        self.size = size
        self.method = method or self._cheapest_method()
        self.forced_method = method
        #: An iterative solver to try first.
        self.iterative: IterativeSolver | None = None
        #: What the sparse method tries before SuperLU's own ordering.
        self.ordered: OrderedLU | None = None

    def keep_an_order(self, block: int | None = None) -> OrderedLU:
        from modc.numerics.sparse_lu import OrderedLU

        self.ordered = OrderedLU(self.rows, self.columns, self.size, block)
        return self.ordered

    def product(self, values: Array, vector: Array) -> Array:
        if len(values) >= COMPILED_PRODUCT_FROM and (
            routines := scipy_extension("scipy.sparse._sparsetools", "coo_matvec")
        ):
            # The routine checks no bounds.
            assert values.shape == self.rows.shape and vector.shape == (self.size,)
            total = np.zeros(self.size)
            with suppress(TypeError, ValueError):
                routines.coo_matvec(len(values), self.rows, self.columns, values, vector, total)
                return total
        return np.bincount(self.rows, values * vector.take(self.columns), self.size).astype(float, copy=False)

    def extended(self, rows: Array, columns: Array) -> Sparsity:
        """The same entries, followed by these."""
        wider = Sparsity(np.append(self.rows, rows), np.append(self.columns, columns), self.size, self.forced_method)
        wider.iterative = self.iterative
        return wider

    @cached_property
    def bandwidths(self) -> tuple[int, int]:
        offsets = self.rows - self.columns
        return int(offsets.max(initial=0)), -int(offsets.min(initial=0))

    @cached_property
    def band_positions(self) -> Array:
        """Each entry's place in LAPACK's band storage, column after column."""
        lower, upper = self.bandwidths
        return self.columns * (2 * lower + upper) + self.rows + (lower + upper)

    @cached_property
    def probe(self) -> Array:
        """A fixed vector with no pattern in common with any model."""
        return np.sin(np.arange(1.0, self.size + 1) ** 2)

    @property
    def is_slow_to_factor(self) -> bool:
        return self.method == "sparse" and sum(self.bandwidths) * self.size > SLOW_BAND

    def _cheapest_method(self) -> str:
        lower, upper = self.bandwidths
        height = 2 * lower + upper + 1
        if self.size <= DENSE_LU_LIMIT and (self.size <= 100 or height > self.size / 4):
            return "dense"
        return "banded" if height < self.size / 2 and height * self.size <= BAND_LIMIT else "sparse"


class Matrix:
    """A Jacobian. It is factored when first solved with, and `singular` then says what that showed."""

    def __init__(self, sparsity: Sparsity, values: Array) -> None:
        self.sparsity = sparsity
        self.values = values
        #: The size of each unknown, which Newton sets so that rows are compared in like units.
        self.sizes = np.ones(sparsity.size)
        #: Where the Jacobian was taken, if that is known.
        self.point: Array | None = None
        self.singular = False

    def dot(self, vector: Array) -> Array:
        return self.sparsity.product(self.values, vector)

    def magnitude(self, sizes: Array) -> Array:
        """The size of each row's terms, before any of them cancel."""
        return self.sparsity.product(np.abs(self.values), sizes)

    def dense(self) -> Array:
        return _dense_matrix(self.sparsity, self.values)

    def sparse(self) -> Any:
        return _sparse_matrix(self.sparsity, self.values)

    @cached_property
    def row_sizes(self) -> Array:
        magnitude = self.magnitude(self.sizes)
        return np.where(magnitude > 0, magnitude, 1.0)

    def equilibrated(self) -> Matrix:
        return Matrix(self.sparsity, self._scaled_values)

    def solve(self, right_side: Array) -> Array:
        """The solution; for a singular matrix, the shortest of those that fit best."""
        if self.sparsity.iterative and "_factors" not in vars(self):
            found = self.sparsity.iterative(self, right_side)
            if found is not None:
                return found
        exact = self._factors
        scaled = right_side / self.row_sizes
        if exact is not None and not self.singular:
            return exact(scaled) * self.sizes
        shortest = self._least_squares(scaled)
        misfit = np.abs(self.equilibrated().dot(shortest) - scaled).max()
        if exact is not None and misfit > 1e-4 * np.abs(scaled).max():
            # An explosive path looks singular too, yet its factors are good.
            solution = exact(scaled)
            if np.abs(self.equilibrated().dot(solution) - scaled).max() < misfit * 1e-3:
                return solution * self.sizes
        return shortest * self.sizes

    def is_singular(self) -> bool:
        return self._factors is None or self.singular

    def may_be_singular(self) -> bool:
        """As is_singular, without a factorisation where the iterative solver shows that there is no need."""
        if self.sparsity.iterative and "_factors" not in vars(self):
            return not self._shown_regular
        return self.is_singular()

    def null_directions(self) -> tuple[Array, Array]:
        """For a singular matrix: how much each row takes part in a redundancy, and each unknown is left free."""
        self.is_singular()
        scaled, probe = self.equilibrated(), self.sparsity.probe
        rows = probe - scaled.dot(self._least_squares(probe))
        columns = probe - self._least_squares(scaled.dot(probe))
        return np.abs(rows), np.abs(columns)

    @cached_property
    def _shown_regular(self) -> bool:
        return self.sparsity.iterative is not None and self.sparsity.iterative.shows_regular(self)

    @cached_property
    def _scaled_values(self) -> Array:
        return self.values * self.sizes[self.sparsity.columns] / self.row_sizes[self.sparsity.rows]

    @cached_property
    def _factors(self) -> LinearSolve | None:
        solve = self._factor()
        # A marginal utility of 1e-20 passes for zero, and hides its equations. In its own units it does not.
        if self.singular and self.point is not None and (sizes := self._own_sizes(self.point)) is not None:
            rescaled = Matrix(self.sparsity, self.values)
            rescaled.sizes = sizes
            if (better := rescaled._factor()) and not rescaled.singular:
                vars(self).update(vars(rescaled), point=self.point)
                return better
        return solve

    def _own_sizes(self, point: Array) -> Array | None:
        """For a tiny unknown, the least change that matters in one of its equations. None if there is none."""
        sizes, slopes = np.abs(point), np.abs(self.values)
        terms = self.magnitude(sizes)[self.sparsity.rows]
        felt = (terms > 0) & (slopes > 0)
        least = self.sizes.copy()
        np.minimum.at(least, self.sparsity.columns[felt], terms[felt] / slopes[felt])
        sizes = np.maximum(np.maximum(sizes, least), 1e-150)
        return sizes if (sizes < 1e-4 * self.sizes).any() else None

    def _factor(self) -> LinearSolve | None:
        factor = {"dense": _factor_dense, "banded": _factor_banded, "sparse": _factor_sparse}[self.sparsity.method]
        solve = factor(self.sparsity, self._scaled_values)
        growth = np.inf if solve is None else np.abs(solve(self.sparsity.probe)).max()
        self.singular = not growth < SINGULAR_GROWTH
        return solve if np.isfinite(growth) else None

    @cached_property
    def _least_squares(self) -> LinearSolve:
        size = self.sparsity.size
        if size <= DENSE_LIMIT:
            left, values, right = np.linalg.svd(_dense_matrix(self.sparsity, self._scaled_values))
            kept = values > 10 / SINGULAR_GROWTH
            return lambda side: right[kept].T @ (left[:, kept].T @ side / values[kept])

        from scipy.sparse import bmat, identity
        from scipy.sparse.linalg import splu

        # Damped least squares in augmented form, which does not square the condition number.
        matrix, damping = _sparse_matrix(self.sparsity, self._scaled_values), 1e-8 * identity(size)
        factors = splu(bmat([[damping, matrix], [matrix.T, -damping]], format="csc"))
        return lambda side: factors.solve(np.concatenate([side, np.zeros(size)]))[size:]


def _dense_matrix(sparsity: Sparsity, values: Array) -> Array:
    size = sparsity.size
    return np.bincount(sparsity.rows * size + sparsity.columns, values, size * size).reshape(size, size).astype(float)


def _sparse_matrix(sparsity: Sparsity, values: Array) -> Any:
    from scipy.sparse import csc_matrix

    return csc_matrix((values, (sparsity.rows, sparsity.columns)), shape=(sparsity.size, sparsity.size))


def _factor_dense(sparsity: Sparsity, values: Array) -> LinearSolve | None:
    return factor_dense(_dense_matrix(sparsity, values))


def _factor_banded(sparsity: Sparsity, values: Array) -> LinearSolve | None:
    lower, upper = sparsity.bandwidths
    height = 2 * lower + upper + 1
    band = np.bincount(sparsity.band_positions, values, height * sparsity.size).reshape(sparsity.size, height).T
    return factor_band(band, lower, upper)


def _factor_sparse(sparsity: Sparsity, values: Array) -> LinearSolve | None:
    if sparsity.ordered and (solve := sparsity.ordered.factor(values)):
        return solve
    from scipy.sparse.linalg import splu

    try:
        return splu(_sparse_matrix(sparsity, values)).solve
    except RuntimeError:
        return None
