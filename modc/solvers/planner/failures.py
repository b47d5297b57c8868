"""The ways in which a planner's problem fails. Each may happen to a steady state or to a path."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from modc.core.errors import Place, SolveError, listing
from modc.core.evaluator import Evaluator
from modc.core.failures import PathFailure, SteadyStateFailure
from modc.numerics.arrays import Array

# A message lists up to this many misses, if they have this share of the largest.
_MOST_LISTED, _LISTED_SHARE = 4, 0.01


class UnsettledFormulas(SteadyStateFailure):
    def error(self, place: Place) -> SolveError:
        return SolveError("the parameters that steady_state_model sets do not settle", place)


@dataclass(eq=False)
class NoMaximum(PathFailure):
    is_minimum: bool

    def error(self, place: Place) -> SolveError:
        kind = "a minimum" if self.is_minimum else "a saddle point"
        message = f"the path satisfies the planner's conditions but is not a local maximum: it is {kind}"
        return SolveError(f"{message}. Check the sign and the curvature of planner_objective", place)


@dataclass(eq=False)
class RisingObjective(SteadyStateFailure, PathFailure):
    """The objective kept rising as these symbols ran away."""

    evaluator: Evaluator
    symbols: Array
    in_steady_state: bool = False

    @property
    def reason(self) -> str:
        verdict = "seems unbounded, or the economy grows for ever" if self.in_steady_state else "seems unbounded"
        names = listing([self.evaluator.names[symbol] for symbol in self.symbols])
        return f"the planner's problem {verdict}: the objective keeps rising with no limit on {names}. Is a constraint missing?"

    def error(self, place: Place) -> SolveError:
        assert self.evaluator.equations.planner
        return SolveError(self.reason, self.evaluator.place_of(self.evaluator.equations.planner.objective))


@dataclass(eq=False)
class Infeasible(SteadyStateFailure, PathFailure):
    """These linear rows cannot all hold: by `period`, or without one in a steady state."""

    evaluator: Evaluator
    rows: Array
    period: int | None

    def error(self, place: Place) -> SolveError:
        names = listing([self.evaluator.describe(row) for row in self.rows])
        verb = "cannot all hold" if len(self.rows) > 1 else "cannot hold"
        when = "in a steady state" if self.period is None else f"by period {self.period}"
        message = f"the planner's problem is infeasible: {names} {verb} {when}"
        return SolveError(message, self.evaluator.place_of(self.rows[-1]))


@dataclass(eq=False)
class NearestMiss(SteadyStateFailure, PathFailure):
    """No point was found that meets all equations and constraints."""

    evaluator: Evaluator
    rows: Array
    #: A row for each of `rows`, and a column for each period.
    violations: Array
    #: None for a steady state.
    first_period: int | None
    #: The constraints that bind at the nearest point.
    held: Sequence[int] | Array = ()

    def error(self, place: Place) -> SolveError:
        evaluator, largest = self.evaluator, self.violations.max(axis=1)
        worst = [row for row in np.argsort(-largest)[:_MOST_LISTED] if largest[row] > _LISTED_SHARE * largest.max()]
        sought = "path" if self.first_period else "steady state"
        lines = [f"no {sought} was found that meets all equations and constraints", "The nearest one misses:"]
        for index in worst:
            when = f" in period {self.violations[index].argmax() + self.first_period}" if self.first_period else ""
            lines.append(f"  {largest[index]:10.3g}  {evaluator.describe(self.rows[index])}{when}")
        if others := [row for row in self.held if row not in self.rows[worst]]:
            lines.append(f"It is held back by {listing([evaluator.describe(row) for row in others])}.")
        lines.append("The problem may be infeasible, or need other guesses in initval.")
        return SolveError("\n".join(lines), evaluator.place_of(self.rows[max(worst)]))
