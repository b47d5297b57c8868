"""What households take as given in one period, and the grids and chains that the parameters make."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from modc.core.compiled_model import At, CompiledModel
from modc.core.errors import Place
from modc.core.evaluator import evaluator_of
from modc.core.household_model import HouseholdModel
from modc.core.household_risk import Key, RiskFunctions
from modc.numerics.arrays import Array
from modc.numerics.markov import Chain
from modc.solvers.households.risk.failures import BadSetting
from modc.solvers.households.risk.processes import BadProcess, process_from
from modc.solvers.households.risk.space import Space

#: Numbers, and for what varies with age arrays of the shape (ages, 1, 1).
Given = dict[Key, Any]
# More points than this would not fit in memory along a path.
_MOST_POINTS = 20_000_000


@dataclass(frozen=True)
class Supplied:
    """What Dynare's steady-state structure gives. It takes the place of the distribution block's lines."""

    chains: Mapping[str, Chain] = field(default_factory=dict)
    grids: Mapping[str, Array] = field(default_factory=dict)
    #: Where the histogram has grids of its own.
    histogram_grids: Mapping[str, Array] = field(default_factory=dict)
    #: A first guess of each variable, with the shape (shocks, points).
    policies: Mapping[str, Array] = field(default_factory=dict)


def at_ages(given: Given, ages: slice) -> Given:
    return {key: value[ages] if isinstance(value, np.ndarray) else value for key, value in given.items()}


class Setting:
    """It never changes once it is made. Endless lives count as a single age, which follows itself."""

    def __init__(self, model: CompiledModel, households: HouseholdModel, supplied: Supplied) -> None:
        self.model, self.households, self.supplied = model, households, supplied
        self.functions: RiskFunctions = households.functions
        self.symbols = evaluator_of(model).index
        self.has_ages = households.ages is not None
        first, last = households.ages or (0, 0)
        self.ages = np.arange(first, last + 1)
        self.place = model.place(households.at)
        names = {*households.inputs, *(name for name, _ in self.functions.given)}
        #: The symbols of the aggregates and the parameters on which the households depend.
        self.read = [symbol for name, symbol in self.symbols.items() if name in names]
        #: The position of each variable among the policies.
        self.rows = {name: row for row, name in enumerate(self.functions.variables)}

    def age_at(self, position: int) -> int | None:
        return int(self.ages[position]) if self.has_ages else None

    def place_of(self, at: At) -> Place:
        return self.model.place(at) if at else self.place

    def place_of_grid(self, state: str) -> Place:
        process = self.functions.processes.get(state)
        return self.place_of(process.at if process else None)

    def place_of_sum(self, number: int) -> Place:
        return evaluator_of(self.model).place_of(self.symbols[self.households.sums[number]])

    def given(self, level: Array, dated: Callable[[int, int], float] | None = None) -> Given:
        """`dated` has the value of a symbol so many periods from now. Without it the economy stays at `level`."""

        def aggregate(name: str, date: int | None) -> Any:
            symbol = self.symbols[name]
            return level[symbol] if date is None or dated is None else np.float64(dated(symbol, date))

        given: Given = {}
        for name, date in self.functions.given:
            if name in self.households.profiles:
                year = aggregate(self.households.year, date) if self.households.year else 0.0
                positions = np.arange(len(self.ages)) + (date or 0)
                given[name, date] = self.households.profiles[name].lookup(positions, year).reshape(-1, 1, 1)
            elif name == "age" and self.has_ages:
                given[name, date] = self.ages.reshape(-1, 1, 1) + float(date or 0)
            else:
                given[name, date] = aggregate(name, date)
        return given

    def dates_of(self, symbol: int) -> list[int]:
        """At which the households read an aggregate variable."""
        profiles, year = self.households.profiles, self.households.year
        names = [(year if name in profiles else name, date) for name, date in self.functions.given]
        return [date for name, date in names if date is not None and self.symbols.get(name or "") == symbol]

    def spaces(self, level: Array) -> tuple[Space, Space]:
        """That of the policies, and that of the histogram."""
        given = self.given(level)
        made: dict[str, Any] = {**self.supplied.chains, **self.supplied.grids}
        for name in (*self.households.shocks, *self.functions.states):
            if name not in made:
                made[name] = self._process(name, given)
        grids = {name: made[name] for name in self.functions.states}
        chains = {name: made[name] for name in self.households.shocks}
        sizes = [len(self.ages), *map(len, grids.values()), *(len(chain.values) for chain in chains.values())]
        if (points := np.prod(sizes, dtype=float)) > _MOST_POINTS:
            raise BadSetting(self.place, f"the households have {points:,.0f} points, and {_MOST_POINTS:,} is the limit")
        space = Space(chains, grids)
        finer = self.supplied.histogram_grids
        return space, space.with_grids(grids | dict(finer)) if finer else space

    def _process(self, name: str, given: Given) -> Chain | Array:
        process = self.functions.processes.get(name)
        if process is None:
            example = "grid(0, 100, 300)" if name in self.functions.states else "rouwenhorst(0.9, 0.5, 7)"
            raise BadSetting(self.place, f"'{name}' needs a line in a distribution block, such as {name} = {example};")
        try:
            return process_from(process.kind, process.arguments.at(given))
        except BadProcess as fault:
            raise BadSetting(self.place_of(process.at), f"in the distribution of '{name}', {fault}") from None
