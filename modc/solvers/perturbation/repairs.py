"""Changes to a model that would give it one stable solution. Each is tried on the linearised model.

Moving all dates of a variable leaves the steady state as it is, so only the first-order form is built again. Moving a
parameter needs a new steady state too. The verdict is that of `stability.py`.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from modc.core.evaluator import Evaluator
from modc.core.linearisation import without_shocks
from modc.numerics.arrays import Array
from modc.solvers.perturbation.stability import Decomposition, Verdict, decompose

#: A trial's time grows with the cube of the model's size. These allow about a second for each kind of repair.
_WORK, _MOST_TRIALS, _LEAST_TRIALS, _LARGEST_MODEL = 1e8, 700, 12, 1000
_MOST_MISTIMED = 3
#: A parameter is multiplied and divided by each of these in turn, and so keeps its sign. One at zero takes them less 1.
_FACTORS = (1.05, 1.3, 2.0, 4.0, 12.0)
_HALVINGS = 16

#: Gives the steady state's level with one parameter, by its symbol, at another value. None if there is none.
Moved = Callable[[int, float], Array | None]
_Trial = TypeVar("_Trial")


class Retiming(NamedTuple):
    symbols: tuple[int, ...]
    #: -1 as predetermined_variables does it, or 1.
    shift: int


class ParameterMove(NamedTuple):
    symbol: int
    #: Where the verdict turns, and a value beyond it at which the solution is unique.
    turning_value: float
    tried_value: float


@dataclass
class Trials:
    evaluator: Evaluator
    level: Array
    held: Mapping[int, int]
    threshold: float
    #: Whether some repair was left untried for want of time.
    is_cut_short: bool = False
    _left: int = field(default=0, init=False)

    def retimings(self, candidates: Sequence[int]) -> list[Retiming]:
        """As many variables are moved together as there are roots too many or too few. The likeliest come first."""
        self._allow()
        as_it_is = self._decomposed(self.level)
        if as_it_is is None:
            return []
        lacking_roots = len(as_it_is.jumpers) - as_it_is.unstable
        shifts = [-1, 1] if not lacking_roots else [-1] if lacking_roots > 0 else [1]
        if abs(lacking_roots) > _MOST_MISTIMED:
            return []
        found = []
        for shift in shifts:
            movable = [symbol for symbol in candidates if self._appears_at(symbol, -shift)]
            for symbols in self._while_allowed(itertools.combinations(movable, max(abs(lacking_roots), 1))):
                moves = shift * (np.isin(self.evaluator.input_symbols, symbols) & self.evaluator.input_dated)
                if self._verdict(self.level, self.evaluator.input_shifts + moves) is Verdict.UNIQUE:
                    found.append(Retiming(symbols, shift))
        return found

    def parameter_moves(self, candidates: Sequence[int], moved: Moved) -> list[ParameterMove]:
        """Those that need the least change come first."""
        self._allow()
        # For each parameter and direction, the last value at which the verdict was still against the model.
        open_ways = {(symbol, up): float(self.level[symbol]) for symbol in candidates for up in (True, False)}
        brackets: dict[int, tuple[float, float]] = {}
        for factor in _FACTORS:
            for symbol, up in self._while_allowed(list(open_ways)):
                if symbol in brackets:
                    continue
                value = _stepped(float(self.level[symbol]), factor, up)
                verdict = self._verdict(moved(symbol, value))
                if verdict is Verdict.UNIQUE:
                    brackets[symbol] = open_ways[symbol, up], value
                if verdict in (Verdict.UNIQUE, None):
                    del open_ways[symbol, up]
                else:
                    open_ways[symbol, up] = value
        found = [
            ParameterMove(symbol, self._turning_value(symbol, failing, working, moved), working)
            for symbol, (failing, working) in brackets.items()
        ]
        return sorted(found, key=self._distance)

    def _distance(self, move: ParameterMove) -> float:
        now = self.level[move.symbol]
        return float(abs(np.log(move.turning_value / now) if now else move.turning_value))

    def _turning_value(self, symbol: int, failing: float, working: float, moved: Moved) -> float:
        for _ in range(_HALVINGS):
            middle = (failing + working) / 2
            if self._verdict(moved(symbol, middle)) is Verdict.UNIQUE:
                working = middle
            else:
                failing = middle
        return working

    def _appears_at(self, symbol: int, direction: int) -> bool:
        """Whether the variable has a lead, for direction 1, or a lag."""
        own = self.evaluator.dynamic & (self.evaluator.symbols == symbol)
        return bool((self.evaluator.shifts[own] * direction > 0).any())

    def _allow(self) -> None:
        size = self.evaluator.size
        self._left = int(np.clip(_WORK / size**3, _LEAST_TRIALS, _MOST_TRIALS)) if size <= _LARGEST_MODEL else 0

    def _while_allowed(self, trials: Iterable[_Trial]) -> Iterator[_Trial]:
        for trial in trials:
            if self._left <= 0:
                self.is_cut_short = True
                return
            yield trial

    def _verdict(self, level: Array | None, shifts: Array | None = None) -> Verdict | None:
        decomposition = None if level is None else self._decomposed(level, shifts)
        return decomposition.verdict if decomposition else None

    def _decomposed(self, level: Array, shifts: Array | None = None) -> Decomposition | None:
        self._left -= 1
        form = without_shocks(self.evaluator, level, self.held, shifts)
        if form.size > _LARGEST_MODEL or not np.isfinite(form.values).all():
            return None
        try:
            return decompose(form, level[: self.evaluator.size], self.threshold)
        except (np.linalg.LinAlgError, ValueError):
            return None


def _stepped(value: float, factor: float, up: bool) -> float:
    if not value:
        return factor - 1 if up else 1 - factor
    return float(f"{value * factor if up == (value > 0) else value / factor:.3g}")
