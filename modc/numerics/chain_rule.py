"""Total derivatives from the partial ones that generated code gives for equations, local variables and long sums.

The chain rule as sparse elimination: df/dx = f_x + f_u du/dx, applied until no intermediate u is left.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.numerics.arrays import Array


class ChainRule:
    """Works out once which partials multiply which, so that each evaluation is a few array operations."""

    def __init__(self, rows: Sequence[int], columns: Sequence[int], row_count: int, input_count: int) -> None:
        all_rows, all_columns = np.array(rows, dtype=int), np.array(columns, dtype=int)
        by_row = np.argsort(all_rows, kind="stable")
        width = int(all_columns.max(initial=0)) + 1
        self._own = np.flatnonzero(all_rows < row_count)
        self._steps: list[tuple[Array, Array, Array, _Sums]] = []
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
            self._steps.append((direct, outer, inner, _Sums(order, starts)))

    def totals(self, partials: Array) -> Array:
        totals = partials if len(self._own) == len(partials) else partials[self._own]
        for direct, outer, inner, sums in self._steps:
            terms = np.empty((len(direct) + len(outer), *totals.shape[1:]), dtype=totals.dtype)
            np.take(totals, direct, axis=0, out=terms[: len(direct)], mode="clip")
            np.multiply(totals[outer], partials[inner], out=terms[len(direct) :])
            totals = sums.of(terms)
        return totals


class _Sums:
    """Adds up the runs of rows that begin at `starts`, once the rows are in `order`."""

    # NumPy's reduceat is slow across wide rows, so short runs are added a term at a time, all runs at once.
    SHORT = 8

    def __init__(self, order: Array, starts: Array) -> None:
        lengths = np.diff(starts, append=len(order))
        self._first, self._layers = order[starts], []
        for term in range(1, min(self.SHORT, lengths.max(initial=0))):
            runs = np.flatnonzero((lengths > term) & (lengths <= self.SHORT))
            self._layers.append((runs, order[starts[runs] + term]))
        long = lengths > self.SHORT
        self._long, self._long_terms = np.flatnonzero(long), order[np.repeat(long, lengths)]
        self._long_starts = lengths[long].cumsum() - lengths[long]

    def of(self, terms: Array) -> Array:
        sums = terms[self._first]
        for runs, sources in self._layers:
            sums[runs] += terms[sources]
        if len(self._long):
            sums[self._long] = np.add.reduceat(terms[self._long_terms], self._long_starts)
        return sums
