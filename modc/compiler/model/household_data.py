"""The checked households of one dimension.

In its expressions the household's variables, its shocks, `age` and the profiles are Variables, like the aggregates.
`last_age` has become a Number, and `survival` its formula.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from modc.compiler.syntax.expressions import Expr, variables_in
from modc.compiler.syntax.source import Position

if TYPE_CHECKING:
    from modc.compiler.model.data import Equation, Symbol

AGE, LAST_AGE, SURVIVAL, GROWTH = "age", "last_age", "survival", "growth"


@dataclass(frozen=True)
class Profile:
    """A column of a table by age, and perhaps by year."""

    name: str
    file: str
    #: Empty for a table without years.
    years: tuple[int, ...]
    #: A row for each year, or a single one, with a value for each of the dimension's ages.
    values: tuple[tuple[float, ...], ...]
    at: Position


@dataclass(frozen=True)
class Case:
    """An equation, and the condition under which it holds. One without a condition holds wherever no namesake does."""

    equation: Equation
    when: Expr | None


@dataclass(frozen=True)
class Welfare:
    """The utility of one period, and the variable that a consumption equivalent scales."""

    utility: Expr
    discount: Expr
    consumption: str
    at: Position


@dataclass(frozen=True)
class Households:
    name: str
    at: Position
    #: The first and the last age. None if lives are endless.
    ages: tuple[int, int] | None
    variables: tuple[Symbol, ...]
    shocks: tuple[Symbol, ...]
    profiles: tuple[Profile, ...]
    #: The exogenous variable that holds the year, if a profile needs it.
    year: str | None
    #: As many groups of namesakes as there are variables.
    equations: tuple[tuple[Case, ...], ...]
    #: The chance to reach the next age, which is 0 at the last, and the growth of the newborn cohort.
    survival: Expr
    growth: Expr
    #: What the newborn bring, where it is not 0.
    newborn: Mapping[str, Expr]
    #: What the distribution block gives a variable or a shock, such as grid(0, 150, 500).
    distributions: Mapping[str, Expr]
    #: For each variable of the aggregate model that stands for a SUM: what is summed.
    sums: Mapping[str, Expr]
    #: From initval, in terms of the parameters and the aggregates.
    guesses: Mapping[str, Expr]
    welfare: Welfare | None

    @property
    def is_exact(self) -> bool:
        """A life cycle without shocks of its own needs no grid."""
        return self.ages is not None and not self.shocks

    @property
    def own_names(self) -> set[str]:
        """The Variables that are no aggregates."""
        names = {symbol.name for symbol in (*self.variables, *self.shocks)} | {each.name for each in self.profiles}
        return names | {AGE} if self.ages else names

    @property
    def states(self) -> list[str]:
        """The variables that have a lag."""
        roots = [*self.expressions(), *([self.welfare.utility] if self.welfare else [])]
        lagged = {found.name for found in variables_in(*roots) if found.shift < 0}
        return [symbol.name for symbol in self.variables if symbol.name in lagged]

    def expressions(self) -> Iterator[Expr]:
        """All on which the sums depend."""
        for case in (case for group in self.equations for case in group):
            bound = case.equation.bound
            limits = (bound.lower, bound.upper) if bound else ()
            yield from filter(None, (case.equation.left, case.equation.right, case.when, *limits))
        yield from (self.survival, self.growth, *self.newborn.values(), *self.sums.values())
        yield from self.distributions.values()
