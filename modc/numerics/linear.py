"""A Jacobian, and how to solve with it.

A matrix has three parts: its sparsity, which is shared and never changes; its values; and a workspace, which belongs to
one solve. A x = b is equilibrated, so that each unknown has the size 1 and the terms of each row add up to 1. It then
goes to the workspace's iterative solver or to LU. If A is singular, x is the shortest of the least-squares solutions.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.direct import Factorisation, cheapest_factorisation, factor, least_squares
from modc.numerics.lapack import LinearSolve
from modc.numerics.sparse_lu import OrderedLU
from modc.numerics.sparsity import Sparsity
from modc.numerics.tolerances import LEAST_UNIT, SINGULAR_GROWTH

# From this many entries, SciPy's compiled product repays its loading.
_COMPILED_PRODUCT_FROM = 500_000
# Least squares that leave this share of the right side have not solved the system.
_POOR_FIT = 1e-4
# The factors of a matrix that looks singular are used if they fit this many times better than least squares.
_FAR_BETTER = 1e3
# An unknown is given a unit of its own if that is this small next to its usual one.
_TINY_UNIT = 1e-4


class IterativeSolver(Protocol):
    #: Whether a stall is raised as a failure, so that no direct solver takes over.
    alone: bool
    #: How many systems it has solved.
    solves: int

    def __call__(self, matrix: Matrix, right_side: Array) -> Array | None:
        """None if it stalls."""

    def shows_regular(self, matrix: Matrix) -> bool: ...


@dataclass(frozen=True)
class Workspace:
    """The solvers for the Jacobians of one solve. They learn from one matrix to the next, so no two threads share them."""

    #: The user's choice, if there is one.
    forced: Factorisation | None = None
    #: What is tried before any factorisation.
    iterative: IterativeSolver | None = None
    #: Sparse factors in an order that is found once.
    ordered: OrderedLU | None = None

    def factorisation(self, sparsity: Sparsity) -> Factorisation:
        if self.ordered:
            return Factorisation.SPARSE
        return self.forced or cheapest_factorisation(sparsity)

    def for_other_entries(self) -> Workspace:
        """For matrices with another sparsity, which the order does not fit."""
        return Workspace(self.forced, self.iterative)


class Matrix:
    """It is factored when first solved with, and `singular` then says what that showed."""

    def __init__(self, sparsity: Sparsity, values: Array, workspace: Workspace | None = None) -> None:
        self.sparsity = sparsity
        self.values = values
        self.workspace = workspace or Workspace()
        #: The size of each unknown, which Newton sets so that rows are compared in like units.
        self.sizes = np.ones(sparsity.size)
        #: Where the Jacobian was taken, if that is known.
        self.point: Array | None = None
        self.singular = False
        self._is_factored = False
        self._solve_with_factors: LinearSolve | None = None

    def with_values(self, values: Array) -> Matrix:
        return Matrix(self.sparsity, values, self.workspace)

    def dot(self, vector: Array) -> Array:
        if len(self.values) >= _COMPILED_PRODUCT_FROM:
            return self._compiled @ vector
        terms = self.values * vector.take(self.sparsity.columns)
        return np.bincount(self.sparsity.rows, terms, self.sparsity.size).astype(float, copy=False)

    def magnitude(self, sizes: Array) -> Array:
        """The size of each row's terms, before any of them cancel."""
        return self._absolute.dot(sizes)

    def dense(self) -> Array:
        return self.sparsity.dense(self.values)

    def sparse(self) -> Any:
        return self.sparsity.compressed(self.values)

    @cached_property
    def row_sizes(self) -> Array:
        magnitude = self.magnitude(self.sizes)
        return np.where(magnitude > 0, magnitude, 1.0)

    def equilibrated(self) -> Matrix:
        return self.with_values(self._scaled_values)

    def solve(self, right_side: Array) -> Array:
        """The solution; for a singular matrix, the shortest of those that fit best."""
        if self.workspace.iterative and not self._is_factored:
            found = self.workspace.iterative(self, right_side)
            if found is not None:
                return found
        with_factors = self._factors()
        scaled = right_side / self.row_sizes
        if with_factors and not self.singular:
            return with_factors(scaled) * self.sizes
        return self._best_fit(scaled, with_factors) * self.sizes

    def is_singular(self) -> bool:
        self._factors()
        return self.singular

    def may_be_singular(self) -> bool:
        """As is_singular, without a factorisation where the iterative solver shows that there is no need."""
        if self.workspace.iterative and not self._is_factored:
            return not self._is_shown_regular
        return self.is_singular()

    def null_directions(self) -> tuple[Array, Array]:
        """For a singular matrix: how much each row takes part in a redundancy, and each unknown is left free."""
        self._factors()
        scaled, probe = self.equilibrated(), self.sparsity.probe
        rows = probe - scaled.dot(self._least_squares(probe))
        columns = probe - self._least_squares(scaled.dot(probe))
        return np.abs(rows), np.abs(columns)

    def _best_fit(self, scaled: Array, with_factors: LinearSolve | None) -> Array:
        def misfit(solution: Array) -> float:
            return np.abs(self.equilibrated().dot(solution) - scaled).max()

        shortest = self._least_squares(scaled)
        if with_factors and misfit(shortest) > _POOR_FIT * np.abs(scaled).max():
            # An explosive path looks singular too, yet its factors are good.
            solution = with_factors(scaled)
            if misfit(solution) < misfit(shortest) / _FAR_BETTER:
                return solution
        return shortest

    def _factors(self) -> LinearSolve | None:
        if not self._is_factored:
            self._factor()
            if self.singular and self.point is not None:
                self._try_own_units(self.point)
        return self._solve_with_factors

    def _factor(self) -> None:
        ordered, values = self.workspace.ordered, self._scaled_values
        solve = ordered.factor(values) if ordered else None
        solve = solve or factor(self.sparsity, values, self.workspace.factorisation(self.sparsity))
        growth = np.abs(solve(self.sparsity.probe)).max() if solve else np.inf
        self.singular = not growth < SINGULAR_GROWTH
        self._solve_with_factors = solve if np.isfinite(growth) else None
        self._is_factored = True

    def _try_own_units(self, point: Array) -> None:
        """A marginal utility of 1e-20 passes for zero, and hides its equations. In its own units it does not."""
        sizes = self._own_sizes(point)
        if not (sizes < _TINY_UNIT * self.sizes).any():
            return
        rescaled = self.with_values(self.values)
        rescaled.sizes = sizes
        if not rescaled.is_singular():
            self.sizes, self.row_sizes = sizes, rescaled.row_sizes
            self._scaled_values = rescaled._scaled_values
            self._solve_with_factors, self.singular = rescaled._solve_with_factors, False

    def _own_sizes(self, point: Array) -> Array:
        """For a tiny unknown, the least change that matters in one of its equations."""
        slopes = np.abs(self.values)
        terms = self.magnitude(np.abs(point))[self.sparsity.rows]
        felt = (terms > 0) & (slopes > 0)
        least = self.sizes.copy()
        np.minimum.at(least, self.sparsity.columns[felt], terms[felt] / slopes[felt])
        return np.maximum(np.maximum(np.abs(point), least), LEAST_UNIT)

    @cached_property
    def _absolute(self) -> Matrix:
        return self.with_values(np.abs(self.values))

    @cached_property
    def _compiled(self) -> Any:
        from scipy.sparse import coo_array

        return coo_array((self.values, (self.sparsity.rows, self.sparsity.columns)), (self.sparsity.size,) * 2)

    @cached_property
    def _is_shown_regular(self) -> bool:
        iterative = self.workspace.iterative
        return iterative is not None and iterative.shows_regular(self)

    @cached_property
    def _scaled_values(self) -> Array:
        return self.values * self.sizes[self.sparsity.columns] / self.row_sizes[self.sparsity.rows]

    @cached_property
    def _least_squares(self) -> LinearSolve:
        return least_squares(self.sparsity, self._scaled_values)
