"""What the aggregate solvers know of households: given the paths of a few prices, the paths of a few sums.

In the aggregate model each SUM(...) is a variable of its own, and a block says what those variables must equal. Names
are numbered as in `Evaluator`: the aggregate endogenous variables, the exogenous ones, then the parameters. A name's
number is its `symbol`, and a `level` has a value for each symbol.

A block never changes, and neither does what it returns. Where it cannot solve, it raises a HouseholdFailure.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from modc.core.errors import ModcError, Place
from modc.core.failures import Failure
from modc.numerics.arrays import Array

#: Among the results by age, the name of each age's mass.
POPULATION = "population"


class HouseholdFailure(Failure):
    """The households' problem has no solution at these prices. A search then takes a shorter step."""

    def error_after(self, search: Failure | None, place: Place) -> ModcError:
        """The error of the search that met this failure on its way. Without a search, this failure's own."""
        cause = self.error(place)
        if search is None:
            return cause
        error = search.error(place)
        error.message += f"\nOn the way, {cause.message}"
        return error


@dataclass(frozen=True)
class Aggregates:
    """What households take as given in the periods 1 to `periods`."""

    #: A row for each aggregate variable, and a column for each period. Beyond the columns the outermost values hold.
    paths: Array
    #: The column of period 1. There is at least one before it, and one after the last period.
    first: int
    periods: int
    #: Where the economy is heading. It has the parameters, and the values of steady_state(x).
    level: Array
    #: What messages call the first period. After a surprise it is not 1.
    first_period: int = 1

    def along(self, symbol: int, shift: int = 0) -> Array:
        """The values of x(shift) in the periods 1 to `periods`."""
        columns = self.first + shift + np.arange(self.periods)
        return self.paths[symbol, np.clip(columns, 0, self.paths.shape[1] - 1)]


class Stationary(Protocol):
    """The households of an economy that stays at `level`."""

    @property
    def level(self) -> Array: ...

    @property
    def sums(self) -> Array:
        """One value for each of the block's sums."""

    def by_age(self) -> Mapping[str, Array]:
        """The mean of each variable at each age, and under "population" the mass. It is empty if lives are endless."""


class Transition(Protocol):
    """The households along a path."""

    @property
    def sums(self) -> Array:
        """A row for each of the block's sums, and a column for each of the periods 1 to T."""

    def by_age(self) -> Mapping[str, Array]:
        """As for a Stationary, with a row for each of the periods 1 to T."""

    def after(self, period: int) -> Any:
        """What the households carry out of a period from 1 to T: the `start` of a path that follows a surprise."""


class Block(Protocol):
    #: A path is solved until no aggregate would change by more than this share. It has to be above the sums' own noise.
    accuracy: float
    #: The symbols of the aggregate variables, endogenous and exogenous, that the households read at any date.
    inputs: Sequence[int]
    #: The symbols of the variables that stand for its sums.
    sums: Sequence[int]

    def stationary(self, level: Array, guess: Any = None) -> Stationary:
        """`guess` is what an earlier call returned, at a level nearby."""

    def stationary_slopes(self, stationary: Any, symbols: Sequence[int]) -> Array:
        """The derivatives of the stationary sums (rows) by these variables or parameters (columns)."""

    def transition(self, aggregates: Aggregates, start: Any, end: Any, guess: Any = None) -> Transition:
        """One pass over the horizon.

        `start` is the Stationary of period 0, or what `Transition.after` returned. `end` is the Stationary that holds
        after the last period. `guess` is what an earlier call returned, for a path nearby.
        """

    def jacobians(self, stationary: Any, periods: int, symbols: Sequence[int]) -> Array:
        """Around a stationary state, the derivative of sum i in period t by the input symbols[j] in period s.

        The shape is (sums, symbols, periods, periods), in the order i, j, t, s. The change is known from period 1 on,
        and counts at every date at which the equations hold the input: r(+1) in period s - 1, and r in period s.
        """
