"""Where the iteration for a steady state starts, when one nearby is known."""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.tolerances import LEAST_SIZE

# A prediction that would change an array by more than this share of its size is not trusted.
_FARTHEST = 0.2


class Trend:
    """How an array has moved with the level during one search, by Broyden's update of its slopes.

    It only saves steps: the iteration ends at the same place from any start.
    """

    def __init__(self) -> None:
        self._slopes: dict[int, Array] = {}

    def predicted(self, values: Array, moves: dict[int, float]) -> Array:
        change = self._change(values, moves)
        return values + change if np.abs(change).sum() <= _FARTHEST * np.nansum(np.abs(values)) else values

    @np.errstate(all="ignore")
    def learn(self, before: Array, after: Array, moves: dict[int, float]) -> None:
        surprise = np.nan_to_num(after - before - self._change(before, moves), posinf=0.0, neginf=0.0)
        length = sum(move**2 for move in moves.values())
        for symbol, move in moves.items():
            self._slopes[symbol] = self._slopes.get(symbol, 0.0) + surprise * (move / length)

    def _change(self, values: Array, moves: dict[int, float]) -> Array:
        known = (self._slopes[symbol] * move for symbol, move in moves.items() if symbol in self._slopes)
        return sum(known, np.zeros_like(values))


def moves_between(before: Array, after: Array, symbols: list[int]) -> dict[int, float]:
    """Of those symbols that have moved, on a scale that is relative for large values and absolute for small ones."""
    moves = np.arcsinh(after[symbols] / LEAST_SIZE) - np.arcsinh(before[symbols] / LEAST_SIZE)
    return {symbol: move for symbol, move in zip(symbols, moves.tolist(), strict=True) if abs(move) > 0}
