"""Every age in every period, laid out so that a life runs down a column.

Arrays end in the two axes (ages, lanes). Lane c has age j in period (c + j) mod T, counted from 0. It so holds one cohort
after another, and a new one starts wherever the periods wrap around. A stationary economy is a single lane.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modc.core.compiled_model import CompiledModel, Equations
from modc.core.household_model import ByAgesLeft, HouseholdModel
from modc.numerics.arrays import Array
from modc.numerics.chain_rule import ChainRule
from modc.solvers.households.block import Aggregates


@dataclass(frozen=True, eq=False)
class Lives:
    first_age: int
    age_count: int
    aggregates: Aggregates
    #: Along a path, of shape (variables, ages): the values before the first period, and after the last.
    before: Array | None = None
    after: Array | None = None

    @property
    def is_stationary(self) -> bool:
        return self.before is None

    @property
    def shape(self) -> tuple[int, int]:
        return self.age_count, self.aggregates.periods

    @cached_property
    def positions(self) -> Array:
        """Each age's position among the ages, as a column."""
        return np.arange(self.age_count)[:, None]

    @cached_property
    def periods(self) -> Array:
        return (self.positions + np.arange(self.aggregates.periods)) % self.aggregates.periods

    def has_neighbour(self, shift: int) -> Array:
        """Where the same household a period ago (-1) or a period on (+1) is the next cell of the lane."""
        within_life = self.positions != (0 if shift < 0 else self.age_count - 1)
        within_horizon = self.periods != (0 if shift < 0 else self.aggregates.periods - 1)
        return within_life & (within_horizon | self.is_stationary)

    def dated(self, values: Array, variable: int, shift: int, out: Array) -> None:
        """Fills `out` with the variable a period ago or a period on. That is 0 before birth and after death."""
        outside = self.before if shift < 0 else self.after
        target, source = (slice(1, None), slice(-1)) if shift < 0 else (slice(-1), slice(1, None))
        out[0 if shift < 0 else -1] = 0.0
        out[target] = values[variable, source]
        if outside is not None:
            ages = self.positions[target, 0]
            period = 0 if shift < 0 else self.aggregates.periods - 1
            out[ages, (period - ages) % self.aggregates.periods] = outside[variable, source]

    def by_period(self, cells: Array) -> Array:
        """The same values, with the axes (ages, periods)."""
        lanes = (np.arange(self.aggregates.periods) - self.positions) % self.aggregates.periods
        return cells[..., self.positions, lanes]

    def in_lanes(self, by_period: Array) -> Array:
        return by_period[..., self.positions, self.periods]

    def rows_by_age(self, rows: ByAgesLeft) -> Array:
        """The row that holds at each age, as a column."""
        return np.array(rows)[np.minimum(self.age_count - 1 - self.positions, len(rows) - 1)]

    def where(self, age: int, lane: int) -> str:
        """For a message."""
        if self.is_stationary:
            return f"at age {self.first_age + age} in a steady state"
        return f"at age {self.first_age + age} in period {self.periods[age, lane] + self.aggregates.first_period}"


class AgeFunctions:
    """Generated functions of a life cycle, with what each of their inputs is. It never changes."""

    def __init__(self, model: CompiledModel, households: HouseholdModel, equations: Equations) -> None:
        self.model, self.households, self.equations = model, households, equations
        self.symbols = {name: at for at, name in enumerate([*model.endogenous, *model.exogenous, *model.parameters])}
        variables: Sequence[str] = households.functions.variables
        #: For each input that is a household's variable: which, and at what date.
        self.own = {
            position: (variables.index(name), shift or 0)
            for position, (name, shift) in enumerate(equations.inputs)
            if name in variables
        }
        #: For each that is an aggregate or a parameter: its symbol, and its date if it has one.
        self.given = {
            position: (self.symbols[name], shift)
            for position, (name, shift) in enumerate(equations.inputs)
            if name in self.symbols
        }
        self.chain = ChainRule(
            equations.entry_rows, equations.entry_columns, len(equations.rows), len(equations.inputs)
        )
        #: For each derivative: its row, and the input by which it is taken.
        self.entries = list(zip(self.chain.rows.tolist(), self.chain.columns.tolist(), strict=True))

    def describe(self, row: int) -> str:
        place = self.model.place(self.equations.rows[row].at)
        where = f"line {place.line}" if place.file == self.model.file else f"{place.file}:{place.line}"
        return f"{self.equations.rows[row].label} ({where})"


class Sheet:
    """Generated functions in every cell of some lives. It belongs to one solve."""

    def __init__(self, functions: AgeFunctions, lives: Lives) -> None:
        self.functions, self.lives = functions, lives
        model, equations = functions.model, functions.equations
        self._parameters = lives.aggregates.level[len(model.endogenous) + len(model.exogenous) :]
        self.inputs = np.zeros((len(equations.inputs) + equations.local_count, *lives.shape))
        self._z = self.inputs.reshape(len(self.inputs), lives.shape[0] * lives.shape[1])
        for position, (name, shift) in enumerate(equations.inputs):
            if position not in functions.own:
                self.inputs[position] = self._given(name, shift)

    def values(self, choices: Array | None = None) -> Array:
        """Each row in each cell. `choices` has the shape (variables, ages, lanes)."""
        self._fill(choices)
        return self.functions.equations.residuals(self._z, self._parameters).reshape(-1, *self.lives.shape)

    def slopes(self, choices: Array | None = None) -> Array:
        """Each of the functions' `entries` in each cell."""
        self._fill(choices)
        partials = self.functions.equations.jacobian(self._z, self._parameters)
        return self.functions.chain.totals(partials).reshape(-1, *self.lives.shape)

    def _fill(self, choices: Array | None) -> None:
        if choices is None:
            return
        for position, (variable, shift) in self.functions.own.items():
            if shift:
                self.lives.dated(choices, variable, shift, self.inputs[position])
            else:
                self.inputs[position] = choices[variable]

    def _given(self, name: str, shift: int | None) -> Array:
        lives, households, symbols = self.lives, self.functions.households, self.functions.symbols
        if name in households.profiles:
            years = self._given(households.year, shift) if households.year else 0.0
            return households.profiles[name].lookup(lives.positions + (shift or 0), years)
        if name not in symbols:
            return lives.first_age + lives.positions
        if shift is None:
            return lives.aggregates.level[symbols[name]]
        return lives.aggregates.along(symbols[name], shift)[lives.periods]


def picked(values: Array, rows: Array) -> Array:
    """In each cell, the value of the row that `rows` names there. Its last two axes broadcast to the cells."""
    _, ages, lanes = values.shape
    return values.reshape(-1)[rows * (ages * lanes) + np.arange(ages * lanes).reshape(ages, lanes)]
