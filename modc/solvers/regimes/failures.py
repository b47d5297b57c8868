"""How the search for a path's regimes fails."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from modc.core.errors import ModcError, ModelError, Place, SolveError, listing
from modc.core.failures import Failure

#: For each constraint by its name, the first and the last period of some spells.
Spells = Mapping[str, Sequence[Sequence[int]]]


def spells_text(spells: Spells) -> str:
    parts = []
    for name, spans in spells.items():
        periods = listing([str(first) if first == last else f"{first} to {last}" for first, last in spans], 4)
        is_once = len(spans) == 1 and spans[0][0] == spans[0][1]
        parts.append(f"'{name}' in period {periods}" if is_once else f"'{name}' in periods {periods}")
    return ", and ".join(parts)


@dataclass(eq=False)
class BindsAtRest(Failure):
    name: str

    def error(self, place: Place) -> ModcError:
        rule = "the steady state has to be in the regime whose equations have the tag relax"
        advice = "if this constraint holds with equality there, let bind say when it is slack"
        return ModelError(f"the bind condition of '{self.name}' is true at the steady state\n{rule}: {advice}", place)


@dataclass(eq=False)
class UndefinedCondition(Failure):
    name: str
    period: int

    def error(self, place: Place) -> ModcError:
        advice = "the linear path may make a log or a power undefined, so write the condition without one"
        return SolveError(f"a condition of '{self.name}' is not a number in period {self.period}: {advice}", place)


@dataclass(eq=False)
class RegimesCycle(Failure):
    #: When the shocks came, and the periods whose regime keeps changing.
    period: int
    unsettled: Spells
    #: The constraints among those that have no relax condition of their own.
    without_relax: Sequence[str]

    def error(self, place: Place) -> ModcError:
        fact = f"as seen from period {self.period}, the regimes cycle for {spells_text(self.unsettled)}"
        reason = "each guess of when it binds gives a path that contradicts that guess"
        advice = "such shocks may leave no solution. If rounding is to blame, leave a small gap between bind and relax"
        if self.without_relax:
            advice = f"give {listing(list(map(repr, self.without_relax)))} a relax condition on a variable that is free while it binds"
        return SolveError(f"{fact}: {reason}\n{advice}", place)


@dataclass(eq=False)
class NeverReleased(Failure):
    period: int
    binding: Spells

    def error(self, place: Place) -> ModcError:
        fact = f"as seen from period {self.period}, the path does not return to the regime of the steady state"
        advice = "the shocks may be too large for there to be a solution, or the relax condition may never hold"
        return SolveError(f"{fact}, with {spells_text(self.binding)} and beyond\n{advice}", place)


@dataclass(eq=False)
class NoPath(Failure):
    period: int
    #: The constraints that bind in the regime at fault, and the guess in which it came up.
    names: Sequence[str]
    binding: Spells

    def error(self, place: Place) -> ModcError:
        regime = f"while {listing(list(map(repr, self.names)))} binds" if self.names else "in a period before a spell"
        fact = f"the equations have no unique solution {regime}"
        guess = f"as seen from period {self.period}, that is needed for {spells_text(self.binding)}"
        return SolveError(
            f"{fact}\n{guess}: check that the equations with the tag bind determine every variable", place
        )
