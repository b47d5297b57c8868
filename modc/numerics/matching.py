"""A column for each row of a sparse matrix, such that the product of the chosen entries is largest.

With costs -log |a|, this is the assignment problem. Each row is added along a shortest augmenting path, which
Dijkstra's method finds because prices on the columns keep the costs from being negative.
"""

from __future__ import annotations

from heapq import heappop, heappush

import numpy as np

from modc.numerics.arrays import Array


def heaviest_matching(rows: Array, columns: Array, weights: Array, size: int) -> Array | None:
    """None if the entries of positive weight leave a row without a column."""
    usable = (weights > 0) & np.isfinite(weights)
    entries = zip(rows[usable].tolist(), columns[usable].tolist(), np.log(weights[usable]).tolist(), strict=True)
    costs: list[dict[int, float]] = [{} for _ in range(size)]
    for row, column, gain in entries:
        costs[row][column] = min(-gain, costs[row].get(column, np.inf))
    column_of, row_of, prices = [-1] * size, [-1] * size, [0.0] * size
    for row in range(size):
        if not _augment(row, costs, column_of, row_of, prices):
            return None
    return np.array(column_of, dtype=int)


def _augment(
    start: int, costs: list[dict[int, float]], column_of: list[int], row_of: list[int], prices: list[float]
) -> bool:
    settled: dict[int, float] = {}
    reached_from: dict[int, int] = {}
    queue: list[tuple[float, int, int]] = []
    row, base = start, 0.0
    while row >= 0:
        for column, cost in costs[row].items():
            if column not in settled:
                heappush(queue, (base + cost + prices[column], column, row))
        while queue and queue[0][1] in settled:
            heappop(queue)
        if not queue:
            return False
        distance, column, source = heappop(queue)
        settled[column], reached_from[column], row = distance, source, row_of[column]
        base = distance - costs[row][column] - prices[column] if row >= 0 else 0.0
    for passed, nearer in settled.items():
        prices[passed] += distance - nearer
    while column >= 0:
        row = row_of[column] = reached_from[column]
        column, column_of[row] = column_of[row], column
    return True
