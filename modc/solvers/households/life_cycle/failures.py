"""The ways in which a life cycle has no solution. Each names the age, and along a path the period."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from modc.core.errors import ModelError, Place, SolveError, listing
from modc.numerics.arrays import Array
from modc.solvers.households.block import HouseholdFailure
from modc.solvers.households.life_cycle.lives import Sheet


@dataclass(eq=False)
class _InACell(HouseholdFailure):
    sheet: Sheet
    row: int
    age: int
    lane: int

    @property
    def where(self) -> str:
        return self.sheet.lives.where(self.age, self.lane)

    @property
    def place(self) -> Place:
        functions = self.sheet.functions
        return functions.model.place(functions.equations.rows[self.row].at)

    @property
    def equation(self) -> str:
        return self.sheet.functions.describe(self.row)


@dataclass(eq=False)
class NoEquation(_InACell):
    """None of the conditions of a group of namesakes holds, and each has one."""

    def error(self, place: Place) -> ModelError:
        advice = "add one of that name without 'when', or widen a condition"
        return ModelError(f"no equation stands in for {self.equation} {self.where}: {advice}", self.place)


@dataclass(eq=False)
class TwoEquations(_InACell):
    other: int

    def error(self, place: Place) -> ModelError:
        both = f"{self.sheet.functions.describe(self.other)} and {self.equation}"
        return ModelError(
            f"two equations of one name hold {self.where}: {both}. Narrow one of their conditions", self.place
        )


@dataclass(eq=False)
class OutOfRange(_InACell):
    """Survival, growth, or a condition is not a number that it can be."""

    value: float
    allowed: str

    def error(self, place: Place) -> ModelError:
        label = self.sheet.functions.equations.rows[self.row].label
        return ModelError(f"{label} is {self.value:.6g} {self.where}, and has to be {self.allowed}", self.place)


@dataclass(eq=False)
class EmptyLimits(_InACell):
    text: str

    def error(self, place: Place) -> ModelError:
        return ModelError(f"no value satisfies {self.text} {self.where}", self.place)


class Trouble(Enum):
    """Each with the words for its equation."""

    UNDEFINED = "has no value"
    SINGULAR = "determines nothing"
    UNMET = "cannot be met"
    BEYOND_POLE = "holds only with a negative number as a divisor, or under a negative power,"


@dataclass(eq=False)
class NoPlan(_InACell):
    """The search for the households' choices failed. That is no proof that there are none."""

    trouble: Trouble

    def __post_init__(self) -> None:
        # Another search may go on to use the sheet.
        self._inputs = self.sheet.inputs[:, self.age, self.lane].copy()

    def error(self, place: Place) -> SolveError:
        functions = self.sheet.functions
        lines = [
            f"no plan was found for the {functions.households.name}: {self.equation} {self.trouble.value} {self.where}",
        ]
        own = {position for row, position in functions.entries if row == self.row and position in functions.own}
        if own:
            lines.append(f"The search ended there at {self._values(sorted(own))}.")
        if prices := [position for position, (_, shift) in functions.given.items() if shift == 0]:
            lines.append(f"The households took {self._values(prices)} as given.")
        cases = [case for group in functions.households.functions.equations for case in group]
        if any(self.row in case.rows[:-1] and not case.limits for case in cases):
            lines.append("At the last age a term with a lead is 0. Give that age its own equation, or a bound.")
        return SolveError("\n".join(lines), self.place)

    def _values(self, positions: list[int]) -> str:
        inputs, values = self.sheet.functions.equations.inputs, self._inputs
        names = (f"{name}({shift:+})" if shift else name for name, shift in (inputs[each] for each in positions))
        return listing([f"{name} = {values[each]:.4g}" for name, each in zip(names, positions, strict=True)], 12)


def first_cell(cells: Array, sheet: Sheet) -> tuple[int, int]:
    """The age and the lane of the earliest, and then the youngest, of the marked cells."""
    ages, lanes = np.nonzero(np.broadcast_to(cells, sheet.lives.shape))
    first = int(sheet.lives.periods[ages, lanes].argmin())
    return int(ages[first]), int(lanes[first])
