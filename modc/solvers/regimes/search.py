"""Finds the regimes that households and firms expect, by guessing them and verifying the guess.

After each surprise the guess is that of the period before. A constraint is then made to bind wherever the path meets
its bind condition, and released wherever the path meets its relax condition, until nothing changes. This is Dynare's
order of search, so it picks the same path where there are several. If it cycles, the search starts again without any
spell, and at last changes only one period at a time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.regimes import failures
from modc.solvers.regimes.piecewise import Outlook, PiecewiseModel, SingularRegime

#: How far ahead the constraints are followed, if they still bind at the end of a shorter horizon.
LONGEST_HORIZON = 1600


class Constraint(NamedTuple):
    """Each condition takes the watched variables' distances, (watched, periods), and says where it holds.

    Where it is not a number it says NaN, and elsewhere 0 or 1.
    """

    name: str
    binds: Callable[[Array], Array]
    #: None if it is released wherever the bind condition fails.
    relaxes: Callable[[Array], Array] | None


@dataclass(eq=False)
class RegimePath:
    #: (periods, variables): distances from the steady state.
    distances: Array
    #: (periods, constraints): whether each binds.
    binding: Array
    #: For each period up to the last shock, (periods ahead, constraints): where each is expected to bind from then on.
    expected: list[Array] = field(default_factory=list)
    guesses: int = 0
    #: The cycles that were put up with.
    cycles: list[failures.RegimesCycle] = field(default_factory=list)


def spells_of(binds: Array, first_period: int) -> list[list[int]]:
    """The first and the last period of each run of true values."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], binds, [0]]))).reshape(-1, 2)
    return (edges + [first_period, first_period - 1]).tolist()


def spells_by_name(constraints: Sequence[Constraint], binding: Array, first_period: int) -> dict[str, list[list[int]]]:
    columns = zip(constraints, binding.T, strict=True)
    return {constraint.name: spells_of(binds, first_period) for constraint, binds in columns if binds.any()}


def _all_at_once(faults: Array) -> Array:
    return faults


def _only(place: int) -> Callable[[Array], Array]:
    """Keeps the first fault, or with -1 the last."""

    def chosen(faults: Array) -> Array:
        one = np.zeros(faults.size, dtype=bool)
        one[np.flatnonzero(faults)[place]] = True
        return one.reshape(faults.shape)

    return chosen


class RegimeSearch:
    def __init__(
        self,
        model_for: Callable[[int], PiecewiseModel],
        constraints: Sequence[Constraint],
        horizon: int,
        accepts_cycles: bool = False,
    ) -> None:
        """`model_for` gives the model that looks so many periods ahead."""
        self._model_for, self._model = model_for, model_for(horizon)
        self._constraints, self._accepts_cycles = constraints, accepts_cycles
        self._guesses = 0

    @np.errstate(all="ignore")
    def path(self, start: Array, shocks: Array, periods: int) -> RegimePath:
        """`start` has the states' distances in period 0, and `shocks` a row for each of the first periods.

        Raises a Failure.
        """
        size, count = len(self._model.outlook(()).rule), len(self._constraints)
        found = RegimePath(np.empty((periods, size)), np.zeros((periods, count), dtype=bool))
        given = np.concatenate([start, [1.0], np.zeros(shocks.shape[1])])
        expected, verified_until = np.zeros((0, count), dtype=bool), 0
        for period in range(periods):
            given[len(start) + 1 :] = shocks[period] if period < len(shocks) else 0.0
            if period >= verified_until or given[len(start) + 1 :].any():
                expected = self._expected(expected, given, period + 1, found.cycles)
                verified_until = period + self._model.horizon // 2
            found.distances[period] = self._outlook(expected, period + 1).rule @ given
            found.binding[period] = expected[0] if len(expected) else False
            if period < max(len(shocks), 1):
                found.expected.append(expected)
            given[: len(start)], expected = found.distances[period, self._model.states], expected[1:]
        found.guesses = self._guesses
        return found

    def _expected(self, before: Array, given: Array, period: int, cycles: list[failures.RegimesCycle]) -> Array:
        """The regimes from this period on, without the periods after the last spell."""
        try:
            return self._settled(before, given, period, _all_at_once)
        except (failures.RegimesCycle, failures.NeverReleased, failures.NoPath) as first_failure:
            for change in (_all_at_once, _only(0), _only(-1)):
                with suppress(failures.RegimesCycle, failures.NeverReleased, failures.NoPath):
                    return self._settled(before[:0], given, period, change)
            if not (self._accepts_cycles and isinstance(first_failure, failures.RegimesCycle)):
                raise
            cycles.append(first_failure)
            tried = self._tried(before, given, period, _all_at_once)
            return min(tried, key=lambda pair: pair[1].sum())[0]

    def _settled(self, guess: Array, given: Array, period: int, change: Callable[[Array], Array]) -> Array:
        history = []
        for regimes, faults in self._tried(guess, given, period, change):
            if not faults.any():
                return regimes
            history.append((regimes, faults))
        # The last guess has come up before, and the cycle runs from there.
        first = next(place for place, (regimes, _) in enumerate(history) if np.array_equal(regimes, history[-1][0]))
        unsettled = np.any([self._padded(faults) for _, faults in history[first:]], axis=0)
        spells = spells_by_name(self._constraints, unsettled, period)
        lacking = [each.name for each in self._constraints if each.name in spells and not each.relaxes]
        raise failures.RegimesCycle(period, spells, lacking)

    def _tried(
        self, guess: Array, given: Array, period: int, change: Callable[[Array], Array]
    ) -> Iterator[tuple[Array, Array]]:
        """Each guess, with the places in which its path contradicts it, until one comes up for the second time."""
        seen: set[bytes] = set()
        for _ in range(LONGEST_HORIZON):
            while len(guess) >= self._model.horizon:
                if self._model.horizon >= LONGEST_HORIZON:
                    raise failures.NeverReleased(period, spells_by_name(self._constraints, guess, period))
                self._model = self._model_for(min(2 * self._model.horizon, LONGEST_HORIZON))
            binding = self._padded(guess)
            faults = self._faults(binding, (self._outlook(guess, period).watched @ given).T, guess, period)
            self._guesses += 1
            yield guess, faults
            if guess.tobytes() in seen:
                return
            seen.add(guess.tobytes())
            binding ^= change(faults)
            spell_periods = np.flatnonzero(binding.any(axis=1))
            guess = binding[: spell_periods[-1] + 1 if len(spell_periods) else 0]

    def _padded(self, regimes: Array) -> Array:
        binding = np.zeros((self._model.horizon, len(self._constraints)), dtype=bool)
        binding[: len(regimes)] = regimes
        return binding

    def _outlook(self, regimes: Array, period: int) -> Outlook:
        try:
            return self._model.outlook(list(map(tuple, regimes.tolist())))
        except SingularRegime as fault:
            names = [each.name for each, binds in zip(self._constraints, fault.regime, strict=True) if binds]
            raise failures.NoPath(period, names, spells_by_name(self._constraints, regimes, period)) from None

    def _faults(self, binding: Array, watched: Array, guess: Array, period: int) -> Array:
        faults = np.empty(binding.shape)
        for column, constraint in enumerate(self._constraints):
            faults[:, column] = binds = constraint.binds(watched)
            if len(guess):
                relaxes = constraint.relaxes(watched) if constraint.relaxes else 1 - binds
                faults[:, column] = np.where(binding[:, column], relaxes, binds)
        if np.isnan(faults).any():
            # A long spell that explodes is no fault of the conditions.
            if not np.isfinite(watched).all():
                raise failures.NeverReleased(period, spells_by_name(self._constraints, guess, period))
            # The path of a wrong guess may go anywhere, and then the other periods show what to change.
            if not (faults > 0).any():
                ahead, column = np.argwhere(np.isnan(faults))[0]
                raise failures.UndefinedCondition(self._constraints[column].name, period + ahead)
        return faults > 0
