"""Grids and Markov chains from a file's numbers, which are checked here."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.markov import Chain, long_run_shares, rouwenhorst

# The last step of grid(low, high, n) is e to this power, some 400, times as long as the first.
_GRID_STRETCH = 6.0
# Chances are often typed with four digits. A row that misses 1 by less than this is scaled to 1.
_TYPED_CHANCES = 1e-3
_MOST_STATES, _MOST_GRID_POINTS = 500, 1_000_000


class BadProcess(Exception):
    """Its argument says what is wrong."""


def process_from(kind: str, arguments: Sequence[Any]) -> Chain | Array:
    arrays = [np.asarray(argument, dtype=float) for argument in arguments]
    if not all(np.isfinite(array).all() for array in arrays):
        raise BadProcess(f"an argument of {kind} is not a finite number")
    return _MAKERS[kind](*arrays)


def stretched_grid(low: float, high: float, count: float) -> Array:
    """Dense near the lower end, where policies bend."""
    if not low < high:
        raise BadProcess(f"the grid begins at {low:g}, which is not below its end at {high:g}")
    steps = np.linspace(0, _GRID_STRETCH, _count(count, 2, _MOST_GRID_POINTS, "points"))
    return np.append(low + (high - low) * np.expm1(steps[:-1]) / np.expm1(_GRID_STRETCH), high)


def checked_grid(points: Array) -> Array:
    if len(points) < 2 or not (np.diff(points) > 0).all():
        raise BadProcess("a grid needs two points or more, in increasing order")
    return points


def checked_rouwenhorst(persistence: float, deviation: float, count: float) -> Chain:
    if not -1 <= persistence <= 1:
        raise BadProcess(f"the persistence is {persistence:g}, and has to lie between -1 and 1")
    if deviation < 0:
        raise BadProcess(f"the standard deviation is {deviation:g}, and cannot be negative")
    return rouwenhorst(float(persistence), float(deviation), _count(count, 1, _MOST_STATES, "states"))


def markov_chain(values: Array, transition: Array, start: Array | None = None) -> Chain:
    """`start` divides the households between states that never meet."""
    values = values.ravel()
    if transition.shape != (len(values), len(values)):
        shape = " by ".join(map(str, transition.shape))
        raise BadProcess(f"there are {len(values)} values, but the transition matrix is {shape}")
    rows = np.array(
        [_chances(row, f"row {number} of the transition matrix") for number, row in enumerate(transition, 1)]
    )
    return Chain(values, rows, long_run_shares(rows, start))


def fixed_types(values: Array, shares: Array) -> Chain:
    if values.size != shares.size:
        raise BadProcess(f"there are {values.size} values and {shares.size} shares")
    return Chain(values.ravel(), np.eye(values.size), _chances(shares.ravel(), "the list of shares"))


def _chances(row: Array, what: str) -> Array:
    if (row < 0).any():
        raise BadProcess(f"{what} has a negative entry")
    if abs(row.sum() - 1) > _TYPED_CHANCES:
        raise BadProcess(f"{what} adds up to {row.sum():.6g}, and not to 1")
    return row / row.sum()


def _count(value: float, least: int, most: int, what: str) -> int:
    if value % 1 or not least <= value <= most:
        raise BadProcess(f"the number of {what} is {value:g}, and has to be a whole number from {least} to {most:,}")
    return int(value)


_MAKERS: dict[str, Callable[..., Chain | Array]] = {
    "grid": stretched_grid,
    "rouwenhorst": checked_rouwenhorst,
    "markov": markov_chain,
    "types": fixed_types,
}
