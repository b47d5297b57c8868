"""The ways in which a path is not found."""

from __future__ import annotations

from dataclasses import dataclass

from modc.core.errors import ModelError, Place, SolveError
from modc.core.failures import PathFailure
from modc.numerics.systems import NoConvergence
from modc.solvers.paths.stacked_system import PosedPath


@dataclass(eq=False)
class NoPath(PathFailure):
    """Every strategy failed. That is no proof that there is no path."""

    path: PosedPath
    #: The failure that tells most, and one that adds to it.
    cause: NoConvergence
    further: NoConvergence | None = None

    def error(self, place: Place) -> SolveError:
        reason = f"{self.cause.reason}; {self.further.reason}" if self.further else self.cause.reason
        return self.path.located().error(f"no perfect-foresight path was found: {reason}", self.cause)


@dataclass(eq=False)
class Powerless(PathFailure):
    """In a controlled path, an instrument cannot move its target."""

    #: Its position among the swaps.
    swap: int
    instrument: str
    target: str
    #: The period, or its date, in words.
    when: str

    def error(self, place: Place) -> SolveError:
        return SolveError(
            f"the instrument '{self.instrument}' cannot move its target '{self.target}' in {self.when}\n"
            "It may act only with a lag, or the target may be fixed by the past or by another target.",
            place,
        )


class NotAtRest(PathFailure):
    """There is no terminal steady state to linearise at."""

    def error(self, place: Place) -> SolveError:
        return SolveError("linear_approximation needs a steady state: put steady before it", place)


class NotLinear(PathFailure):
    """A linear approximation is asked to keep bounds."""

    def error(self, place: Place) -> ModelError:
        return ModelError("linear_approximation cannot keep bounds: leave it out", place)


class WithoutHouseholds(PathFailure):
    """The plain stacked system would leave the households' sums without an equation."""

    def error(self, place: Place) -> ModelError:
        return ModelError("with households, only perfect_foresight_solver finds a path", place)
