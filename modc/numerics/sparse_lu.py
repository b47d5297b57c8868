"""SuperLU for many matrices with the same entries, in an order that is found once.

Large entries are matched onto the diagonal, and minimum degree orders the graph of A + A'. A pivot then leaves the
diagonal only if it is small. SuperLU's default allows for any pivots, which costs much fill beside a long row. But where
many pivots do leave the diagonal it is the better one, so it is tried if the factors come out large.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.extensions import scipy_extension
from modc.numerics.lapack import LinearSolve
from modc.numerics.matching import heaviest_matching

# The factors are too sparse for SuperLU's panels and supernodes to pay.
_OPTIONS = {"PanelSize": 1, "Relax": 1}
_ON_DIAGONAL = {"DiagPivotThresh": 0.1, "SymmetricMode": True}
_ANY_PIVOTS = {"DiagPivotThresh": 1.0}
# Factors with up to this many numbers for each entry of the matrix leave little to gain.
MODEST_FILL = 6


class OrderedLU:
    """`block` is the length after which the rows and columns repeat their pattern, as the periods of a path do."""

    def __init__(self, rows: Array, columns: Array, size: int, block: int | None = None) -> None:
        self._rows, self._columns, self._size, self._block = rows, columns, size, block or size
        self._layout: _Layout | None = None
        self._pivoting: Mapping[str, Any] = _ON_DIAGONAL
        #: How many numbers the factors held when the order was found.
        self.fill = 0

    def factor(self, values: Array) -> LinearSolve | None:
        """None if the matrix is singular. The values may be complex."""
        if self._layout is None:
            return self._order_and_factor(values)
        solve, fill, _ = self._layout.factor(values, "NATURAL", self._pivoting)
        if fill > 2 * self.fill:
            # The values have moved so far that other entries are the large ones.
            self._layout = None
        return solve

    def _order_and_factor(self, values: Array) -> LinearSolve | None:
        places = self._diagonal_places(np.abs(values))
        if places is None:
            return None
        matched = _Layout(self._rows, self._columns, np.arange(self._size), places)
        self._pivoting = _ON_DIAGONAL
        solve, self.fill, order = matched.factor(values, "MMD_AT_PLUS_A", _ON_DIAGONAL)
        if self.fill > MODEST_FILL * len(values):
            other = matched.factor(values, "COLAMD", _ANY_PIVOTS)
            if 0 < other[1] < self.fill:
                (solve, self.fill, order), self._pivoting = other, _ANY_PIVOTS
        if order is not None:
            self._layout = _Layout(self._rows, self._columns, order, order[places])
        return solve

    def _diagonal_places(self, weights: Array) -> Array | None:
        """For each column, the row whose pivot it should hold. One block in the middle stands for all."""
        block, count = self._block, self._size // self._block
        chosen = self._rows // block == count // 2
        rows, columns = self._rows[chosen], self._columns[chosen]
        # An entry in a neighbouring block does not come onto the diagonal, so it is a last resort.
        weights = weights[chosen] * np.where(columns // block == count // 2, 1.0, 1e-12)
        matching = heaviest_matching(rows % block, columns % block, weights, block)
        if matching is None:
            return None
        whole = np.argsort(matching) + block * np.arange(count)[:, None]
        return np.append(whole, np.arange(count * block, self._size))


class _Layout:
    """The entries in compressed columns, with each row and each column moved to its given place."""

    def __init__(self, rows: Array, columns: Array, row_places: Array, column_places: Array) -> None:
        size = len(row_places)
        keys = column_places[columns] * size + row_places[rows]
        self._order = np.argsort(keys)
        keys = keys[self._order]
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        self._starts = starts if len(starts) < len(keys) else None
        self._indices = (keys[starts] % size).astype(np.intc)
        self._pointers = np.searchsorted(keys[starts], size * np.arange(size + 1)).astype(np.intc)
        self._row_order, self._column_places = np.argsort(row_places), column_places

    def factor(
        self, values: Array, ordering: str, pivoting: Mapping[str, Any]
    ) -> tuple[LinearSolve | None, int, Array | None]:
        """The solve, the size of the factors, and where SuperLU has put each column."""
        entries = values[self._order]
        entries = entries if self._starts is None else np.add.reduceat(entries, self._starts)
        try:
            factors = _superlu(entries, self._indices, self._pointers, {**_OPTIONS, **pivoting, "ColPerm": ordering})
        except RuntimeError:
            return None, 0, None
        rows, columns = self._row_order, self._column_places
        return lambda side: factors.solve(side[rows])[columns], factors.nnz, factors.perm_c.astype(int)


def _superlu(entries: Array, indices: Array, pointers: Array, options: dict[str, Any]) -> Any:
    size = len(pointers) - 1
    if routines := scipy_extension("scipy.sparse.linalg._dsolve._superlu", "gstrf"):
        with suppress(TypeError):
            return routines.gstrf(
                size, len(entries), entries, indices, pointers, csc_construct_func=None, ilu=False, options=options
            )
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import splu

    return splu(csc_matrix((entries, indices, pointers), shape=(size, size)), options=options)
