"""SuperLU for many matrices with the same entries, in an order that is found once.

Large entries are matched onto the diagonal (Duff and Koster, "On algorithms for permuting large entries to the diagonal
of a sparse matrix"), and minimum degree orders the graph of A + A'. A pivot then leaves the diagonal only if it is
small. SuperLU's default allows for any pivots, which costs much fill beside a long row. But where many pivots do leave
the diagonal it is the better one, so it is tried if the factors come out large.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import LinearSolve
from modc.numerics.sparsity import Sparsity

_ON_DIAGONAL = {"diag_pivot_thresh": 0.1, "options": {"SymmetricMode": True}}
_ANY_PIVOTS = {"diag_pivot_thresh": 1.0}
# Factors with up to this many numbers for each entry of the matrix leave little to gain.
_MODEST_FILL = 6
# An entry in a neighbouring block does not come onto the diagonal, so it gets the weight of a last resort.
_NEIGHBOUR_WEIGHT = 1e-12
# The matching works on whole numbers, in which sums are exact: the logarithm of a weight times this.
_COST_RESOLUTION = 1e4


class _Factors(NamedTuple):
    solve: LinearSolve
    #: How many numbers they hold.
    fill: int
    #: Where SuperLU has put each column.
    order: Array


class OrderedLU:
    """`block` is the length after which the rows and columns repeat their pattern, as the periods of a path do."""

    def __init__(self, sparsity: Sparsity, block: int | None = None) -> None:
        self._sparsity = sparsity
        self._block = block or sparsity.size
        self._layout: _Layout | None = None
        self._pivoting: Mapping[str, Any] = _ON_DIAGONAL
        #: How many numbers the factors held when the order was found.
        self.fill = 0

    def factor(self, values: Array) -> LinearSolve | None:
        """None if the matrix is singular. The values may be complex."""
        if self._layout is None:
            factors = self._order_and_factor(values)
        else:
            factors = self._layout.factor(values, "NATURAL", self._pivoting)
            if factors and factors.fill > 2 * self.fill:
                # The values have moved so far that other entries are the large ones.
                self._layout = None
        return factors.solve if factors else None

    def _order_and_factor(self, values: Array) -> _Factors | None:
        places = self._diagonal_places(np.abs(values))
        if places is None:
            return None
        matched = _Layout(self._sparsity, np.arange(self._sparsity.size), places)
        best = matched.factor(values, "MMD_AT_PLUS_A", _ON_DIAGONAL)
        if best is None:
            return None
        self._pivoting = _ON_DIAGONAL
        if best.fill > _MODEST_FILL * len(values):
            other = matched.factor(values, "COLAMD", _ANY_PIVOTS)
            if other and other.fill < best.fill:
                best, self._pivoting = other, _ANY_PIVOTS
        self.fill = best.fill
        self._layout = _Layout(self._sparsity, best.order, best.order[places])
        return best

    def _diagonal_places(self, weights: Array) -> Array | None:
        """For each column, the row whose pivot it should hold. One block in the middle stands for all."""
        block, size = self._block, self._sparsity.size
        count = size // block
        chosen = self._sparsity.rows // block == count // 2
        rows, columns = self._sparsity.rows[chosen], self._sparsity.columns[chosen]
        weights = weights[chosen] * np.where(columns // block == count // 2, 1.0, _NEIGHBOUR_WEIGHT)
        matching = heaviest_matching(rows % block, columns % block, weights, block)
        if matching is None:
            return None
        in_each_block = np.argsort(matching) + block * np.arange(count)[:, None]
        return np.append(in_each_block, np.arange(count * block, size))


def heaviest_matching(rows: Array, columns: Array, weights: Array, size: int) -> Array | None:
    """A column for each row, such that the product of the weights is largest. None if no such choice is positive."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_bipartite_matching, min_weight_full_bipartite_matching

    usable = (weights > 0) & np.isfinite(weights)
    if not usable.any():
        return None
    places, costs = (rows * size + columns)[usable], -np.log(weights[usable])
    # SciPy would add up the entries at one place, and takes a cost of zero for no entry.
    by_cost = np.argsort(costs, kind="stable")
    places, cheapest = np.unique(places[by_cost], return_index=True)
    costs = 1 + np.round(_COST_RESOLUTION * (costs[by_cost][cheapest] - costs.min()))
    graph = csr_matrix((costs, np.divmod(places, size)), shape=(size, size))
    if (maximum_bipartite_matching(graph) < 0).any():
        return None
    return min_weight_full_bipartite_matching(graph)[1].astype(int)


class _Layout:
    """The entries in compressed columns, with each row and each column moved to its given place."""

    def __init__(self, sparsity: Sparsity, row_places: Array, column_places: Array) -> None:
        size = sparsity.size
        keys = column_places[sparsity.columns] * size + row_places[sparsity.rows]
        self._order = np.argsort(keys)
        keys = keys[self._order]
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        #: Where each run of entries at the same place starts; None if no two share a place.
        self._starts = starts if len(starts) < len(keys) else None
        self._indices = (keys[starts] % size).astype(np.intc)
        self._pointers = np.searchsorted(keys[starts], size * np.arange(size + 1)).astype(np.intc)
        self._row_order = np.argsort(row_places)
        self._column_places = column_places

    def factor(self, values: Array, ordering: str, pivoting: Mapping[str, Any]) -> _Factors | None:
        from scipy.sparse import csc_matrix
        from scipy.sparse.linalg import splu

        entries = values[self._order]
        if self._starts is not None:
            entries = np.add.reduceat(entries, self._starts)
        rows, columns = self._row_order, self._column_places
        matrix = csc_matrix((entries, self._indices, self._pointers), shape=(len(rows), len(rows)))
        try:
            # The factors are too sparse for SuperLU's panels and supernodes to pay.
            factors = splu(matrix, permc_spec=ordering, panel_size=1, relax=1, **pivoting)
        except RuntimeError:
            return None
        return _Factors(lambda side: factors.solve(side[rows])[columns], factors.nnz, factors.perm_c.astype(int))
