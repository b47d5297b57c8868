"""Total derivatives from the partial ones that generated code gives for equations, local variables and long sums.

The chain rule as sparse elimination: df/dx = f_x + f_u du/dx, applied until no intermediate u is left.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.runtime.arrays import Array


class ChainRule:
    """Works out once which partials multiply which, so that each evaluation is a few array operations."""

    def __init__(self, rows: Sequence[int], columns: Sequence[int], row_count: int, input_count: int) -> None:
        all_rows, all_columns = np.array(rows, dtype=int), np.array(columns, dtype=int)
        by_row = np.argsort(all_rows, kind="stable")
        width = int(all_columns.max(initial=0)) + 1
        self._own = np.flatnonzero(all_rows < row_count)
        self._steps: list[tuple[Array, ...]] = []
        self.rows, self.columns = all_rows[self._own], all_columns[self._own]
        # Each round replaces the derivatives by a local with those by what the local is made of.
        while (through := np.flatnonzero(self.columns >= input_count)).size:
            direct = np.flatnonzero(self.columns < input_count)
            owners = self.columns[through] - input_count + row_count
            first, last = (np.searchsorted(all_rows[by_row], owners, side) for side in ("left", "right"))
            counts = last - first
            outer = np.repeat(through, counts)
            inner = by_row[np.arange(counts.sum()) + np.repeat(last - counts.cumsum(), counts)]
            places = np.append(self.rows[direct], self.rows[outer]) * width
            places += np.append(self.columns[direct], all_columns[inner])
            order = np.argsort(places, kind="stable")
            places, starts = np.unique(places[order], return_index=True)
            self.rows, self.columns = np.divmod(places, width)
            self._steps.append((direct, outer, inner, order, starts))

    def totals(self, partials: Array) -> Array:
        totals = partials if len(self._own) == len(partials) else partials[self._own]
        for direct, outer, inner, order, starts in self._steps:
            totals = np.concatenate([totals[direct], totals[outer] * partials[inner]])[order]
            if len(starts) < len(order):
                totals = np.add.reduceat(totals, starts)
        return totals
