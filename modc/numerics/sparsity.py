"""Where the entries of a square sparse matrix are. This is structure: it never changes, so threads may share it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from modc.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class Sparsity:
    """Entry k is in row `rows[k]` and column `columns[k]`. Entries at the same place add up."""

    rows: Array
    columns: Array
    size: int

    def extended(self, rows: Array, columns: Array) -> Sparsity:
        """The same entries, followed by these."""
        return Sparsity(np.append(self.rows, rows), np.append(self.columns, columns), self.size)

    def dense(self, values: Array) -> Array:
        flat = np.bincount(self.rows * self.size + self.columns, values, self.size**2)
        return flat.reshape(self.size, self.size).astype(float, copy=False)

    def compressed(self, values: Array) -> Any:
        """SciPy's matrix, in compressed columns."""
        from scipy.sparse import csc_matrix

        return csc_matrix((values, (self.rows, self.columns)), shape=(self.size, self.size))

    @cached_property
    def bandwidths(self) -> tuple[int, int]:
        """How many diagonals below the main one hold entries, and how many above it."""
        offsets = self.rows - self.columns
        return int(offsets.max(initial=0)), -int(offsets.min(initial=0))

    @property
    def band_height(self) -> int:
        """The rows of LAPACK's band storage, which leaves room for the fill that pivoting makes."""
        lower, upper = self.bandwidths
        return 2 * lower + upper + 1

    @cached_property
    def band_positions(self) -> Array:
        """Each entry's place in that storage, column after column."""
        return self.columns * (self.band_height - 1) + self.rows + sum(self.bandwidths)

    @cached_property
    def probe(self) -> Array:
        """A fixed vector that has no pattern in common with any model."""
        return np.sin(np.arange(1.0, self.size + 1) ** 2)
