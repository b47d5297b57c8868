"""How a generated module describes its households to the runtime."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from modc.core.compiled_model import At, Equations
from modc.numerics.arrays import Array

#: The rows that stand for one expression: at the last age, at the age before it, and so on. The final one holds at all
#: younger ages. They differ in that a term is 0 if its lead lies beyond the end of life.
ByAgesLeft = Sequence[int]


@dataclass(frozen=True)
class Profile:
    file: str
    at: At
    #: Empty for a table without years.
    years: Sequence[int]
    #: A row for each year, or a single one, with a value for each age.
    values: Sequence[Sequence[float]]

    @cached_property
    def _table(self) -> Array:
        return np.array(self.values, dtype=float)

    def lookup(self, positions: Array, years: Array | float) -> Array:
        """The values at these positions among the ages. Between two years they are interpolated.

        Beyond the table's ages and years, its outermost values hold.
        """
        table = self._table
        positions = np.clip(positions, 0, table.shape[1] - 1)
        if len(table) == 1:
            return table[0, positions]
        place = np.interp(np.nan_to_num(years), self.years, np.arange(len(table)))
        before = np.minimum(place.astype(int), len(table) - 2)
        share = place - before
        earlier, later = table[before, positions], table[before + 1, positions]
        # Written so, a value that does not change stays exact, which a comparison may need.
        return np.where(share == 1, later, earlier + share * (later - earlier))


class Limits(NamedTuple):
    """The bounds that go with an equation."""

    variable: str
    lower: ByAgesLeft | None
    upper: ByAgesLeft | None
    text: str


class Case(NamedTuple):
    """One of the equations that share a name. Its rows, and those of its limits, are among the `choices`."""

    rows: ByAgesLeft
    #: The row of its condition in the `setting`. Without one it holds wherever no namesake does.
    when: int | None = None
    limits: Limits | None = None


class Guard(NamedTuple):
    """A divisor, or the base of a power. An equation may have a second root at which it is negative."""

    #: Its row among the `choices`, and that of the equation which holds it.
    row: int
    owner: int
    #: Whether it is like the c of a marginal utility, so that such a root is no solution.
    is_pole: bool


@dataclass(frozen=True)
class LifeCycleFunctions:
    """The generated functions of a life cycle without risk. Their `z` has a column for each age of each cohort.

    Among their inputs are the household's variables, `age`, the profiles and the aggregates. A lag at the first age has
    to be 0.
    """

    #: The household's own variables, then those that stand for leads and lags of more than one period.
    variables: Sequence[str]
    choices: Equations
    #: For each variable, a group of namesakes.
    equations: Sequence[Sequence[Case]]
    #: What is known before anyone chooses. Its first two rows are survival and growth.
    setting: Equations
    #: What each SUM adds up.
    summed: Equations
    sum_rows: Sequence[ByAgesLeft]
    guards: Sequence[Guard] = ()
    #: The rows of the `setting` that have initval's guesses.
    guesses: Mapping[str, int] = field(default_factory=dict)
    #: With a welfare statement: the utility, the row of the `setting` with its discount factor, and what is consumed.
    utility: Equations | None = None
    utility_rows: ByAgesLeft = ()
    discount: int | None = None
    consumption: str | None = None


@dataclass(frozen=True)
class HouseholdModel:
    """One dimension."""

    name: str
    at: At
    #: The first and the last age. None if lives are endless.
    ages: tuple[int, int] | None
    variables: Sequence[str]
    shocks: Sequence[str]
    #: The variables of the aggregate model that stand for its sums.
    sums: Sequence[str]
    #: The aggregate variables that it reads.
    inputs: Sequence[str]
    #: LifeCycleFunctions, or their like for households with risk.
    functions: Any
    profiles: Mapping[str, Profile] = field(default_factory=dict)
    #: The exogenous variable that holds the year, if a profile needs it.
    year: str | None = None
    #: The grids and chains of Dynare's steady-state structure, in a run that has read one.
    supplied: Any = None

    @property
    def is_on_a_grid(self) -> bool:
        """Only a life cycle without shocks of its own is solved exactly."""
        return bool(self.shocks) or not self.ages
