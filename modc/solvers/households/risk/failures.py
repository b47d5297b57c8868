"""The ways in which households on a grid can fail to be solved."""

from __future__ import annotations

from dataclasses import dataclass

from modc.core.errors import ModcError, ModelError, Place, SolveError, listing
from modc.solvers.households.block import HouseholdFailure


def _when(age: int | None, period: int | None = None) -> str:
    return ("" if age is None else f" at age {age}") + ("" if period is None else f" in period {period}")


@dataclass(eq=False)
class Unsolvable(HouseholdFailure):
    """Households reach a point at which an equation has no solution."""

    place: Place
    equation: str
    point: list[str]
    age: int | None
    period: int | None = None

    def error(self, place: Place) -> ModcError:
        where = f" with {listing(self.point)}" if self.point else ""
        return SolveError(
            f"{self.equation} has no solution for households{where}{_when(self.age, self.period)}\n"
            "They may be unable to pay for any consumption. Check their income and the borrowing limit.",
            self.place,
        )


@dataclass(eq=False)
class InfiniteSum(HouseholdFailure):
    place: Place

    def error(self, place: Place) -> ModcError:
        return SolveError("this SUM is infinite or undefined for some of the households", self.place)


@dataclass(eq=False)
class SeveralChoices(HouseholdFailure):
    """The endogenous grid folds back on itself."""

    place: Place
    equation: str
    state: str
    age: int | None

    def error(self, place: Place) -> ModcError:
        return SolveError(
            f"{self.equation} holds at several values of {self.state} for the same household{_when(self.age)}\n"
            "The problem is not concave, as with a means test or a falling marginal tax, so its first-order conditions "
            "do not tell which choice is best.",
            self.place,
        )


@dataclass(eq=False)
class Unsettled(HouseholdFailure):
    """An iteration towards the steady state did not converge."""

    place: Place
    what: str

    def error(self, place: Place) -> ModcError:
        return SolveError(
            f"no stationary {self.what} of the households could be found\n"
            "Check that they discount the future, and that they are not so patient that their wealth has no limit.",
            self.place,
        )


@dataclass(eq=False)
class UnlimitedWealth(HouseholdFailure):
    place: Place
    state: str

    def error(self, place: Place) -> ModcError:
        return SolveError(
            f"the households are so patient that their wealth has no limit: {self.state} piles up at the top of any grid\n"
            "With endless lives, the discount factor times the gross return has to be below 1. "
            "If the return is set by a market, a longer grid may let it fall that far.",
            self.place,
        )


@dataclass(eq=False)
class NoRisk(HouseholdFailure):
    place: Place

    def error(self, place: Place) -> ModcError:
        return SolveError(
            "no steady state was found, and these households face no risk\n"
            "With endless lives and no risk, they run down their wealth, or save without limit, or keep whatever they "
            "have, so nothing determines its distribution. Give them risk or ages, or write one household into the "
            "aggregate model.",
            self.place,
        )


@dataclass(eq=False)
class BelowGrid(HouseholdFailure):
    place: Place
    state: str
    lowest_point: float
    lowest_choice: float
    period: int | None = None

    def error(self, place: Place) -> ModcError:
        return SolveError(
            f"households choose {self.state} = {self.lowest_choice:.4g} or less{_when(None, self.period)}, "
            f"but its grid begins at {self.lowest_point:.4g}\n"
            f"Begin the grid lower, or give them a limit, as in _|_ {self.state} >= {self.lowest_point:.4g}.",
            self.place,
        )


@dataclass(eq=False)
class BadSetting(HouseholdFailure):
    """Something that the file gives the households cannot be. A search may have led there, so it is a failure."""

    place: Place
    fault: str

    def error(self, place: Place) -> ModcError:
        return ModelError(self.fault, self.place)
