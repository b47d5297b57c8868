"""How a generated module describes its model to the runtime."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.chain_rule import ChainRule
from modc.runtime.errors import ModelError, Place

#: Raised whenever generated code and the runtime no longer fit as before.
RUNTIME_INTERFACE = 1

#: A line of the main file, or a file and a line.
At = int | tuple[str, int] | None


class Row(NamedTuple):
    """One of the expressions that `residuals` evaluates."""

    label: str
    at: At
    text: str


class Pair(NamedTuple):
    """A complementarity condition: a row, and the variable whose bounds `Equations.bounds` gives."""

    row: int
    variable: str
    text: str
    origin: str


@dataclass(frozen=True)
class PlannerRows:
    """Where a planner's problem is among the rows."""

    objective: int
    discount: str
    #: The first-order condition of each choice, the row of each multiplier, and the slack of each inequality.
    conditions: Mapping[str, int]
    multipliers: Mapping[str, int]
    slacks: Mapping[str, int]
    #: With others(), the conditions are those of an equilibrium, and their Jacobian is no Hessian.
    game: bool = False


@dataclass(frozen=True)
class Equations:
    """The generated functions of a discrete model. The first rows are its dynamic equations, one for each variable.

    `z` has a row for each of `inputs` (a name and a date; no date for a value that is the same in every period),
    then `local_count` rows that the functions fill, and a column for each period.
    """

    rows: Sequence[Row]
    inputs: Sequence[tuple[str, int | None]]
    local_count: int
    residuals: Callable[[Array, Array], Array]
    jacobian: Callable[[Array, Array], Array]
    #: For each row of `jacobian`: what is differentiated (rows, then locals), and by which row of z.
    entry_rows: Sequence[int]
    entry_columns: Sequence[int]
    static_rows: Mapping[int, int] = field(default_factory=dict)
    terminal_rows: Sequence[int] = ()
    extra_rows: Sequence[int] = ()
    pairs: Sequence[Pair] = ()
    bounds: Callable[[Array], Any] | None = None
    auxiliaries: Mapping[str, int] = field(default_factory=dict)
    planner: PlannerRows | None = None


@dataclass(frozen=True)
class CompiledModel:
    interface: int
    #: The class of what `commands` runs on.
    session: Any
    name: str
    file: str
    endogenous: Sequence[str]
    exogenous: Sequence[str]
    parameters: Sequence[str]
    scenarios: Sequence[str]
    #: The parameters without which nothing can be solved, and where each is first used.
    needed: Mapping[str, At]
    commands: Callable[[Any], None]
    long_names: Mapping[str, str] = field(default_factory=dict)
    skipped: Sequence[tuple[str, At]] = ()
    equations: Equations | None = None
    continuous: Any = None
    steady_state_model: Callable[[Any], None] | None = None
    steady_state_file: str | None = None

    def __post_init__(self) -> None:
        if self.interface > RUNTIME_INTERFACE:
            raise ModelError("this module was compiled by a later modc: upgrade modc, or compile it again")

    def place(self, at: At) -> Place:
        return Place(*at) if isinstance(at, tuple) else Place(self.file, at)

    @cached_property
    def evaluator(self) -> Evaluator:
        assert self.equations
        return Evaluator(self, self.equations)


class Evaluator:
    """The generated functions by position. A `level` lists the endogenous, the exogenous and the parameters."""

    def __init__(self, model: CompiledModel, equations: Equations) -> None:
        self.model = model
        self.equations = equations
        self.names = [*model.endogenous, *model.exogenous, *model.parameters]
        self.index = {name: position for position, name in enumerate(self.names)}
        self.size = len(model.endogenous)
        self.variable_count = self.size + len(model.exogenous)
        self.input_symbols = np.array([self.index[name] for name, _ in equations.inputs], dtype=int)
        self.input_dated = np.array([date is not None for _, date in equations.inputs], dtype=bool)
        self.input_shifts = np.array([date or 0 for _, date in equations.inputs], dtype=int)
        self.lags = max(1, -int(self.input_shifts.min(initial=0)))
        self.leads = max(1, int(self.input_shifts.max(initial=0)))
        self._chain = ChainRule(
            equations.entry_rows, equations.entry_columns, len(equations.rows), len(equations.inputs)
        )
        #: For each derivative: its row, and the symbol and date by which it is taken.
        self.rows = self._chain.rows
        self.symbols = self.input_symbols[self._chain.columns]
        self.shifts = self.input_shifts[self._chain.columns]
        self.dated = self.input_dated[self._chain.columns]
        self.dynamic = self.dated & (self.rows < self.size)
        self.looks_ahead = bool((self.shifts[self.dynamic] > 0).any())
        self.looks_back = bool((self.shifts[self.dynamic] < 0).any())
        self.static_rows = np.array([equations.static_rows.get(row, row) for row in range(self.size)], dtype=int)
        #: Layouts that depend on the model alone, kept from one run to the next.
        self.layouts: dict[Any, Any] = {}

    def inputs_at(self, level: Array, periods: int = 1) -> Array:
        """`z` for an economy that stays at `level`."""
        z = np.empty((len(self.input_symbols) + self.equations.local_count, periods))
        z[: len(self.input_symbols)] = level[self.input_symbols, None]
        return z

    def residuals(self, z: Array, level: Array) -> Array:
        return self.equations.residuals(z, level[self.variable_count :])

    def derivatives(self, z: Array, level: Array) -> Array:
        return self._chain.totals(self.equations.jacobian(z, level[self.variable_count :]))

    def static_residuals(self, level: Array) -> Array:
        return self.residuals(self.inputs_at(level), level)[:, 0]

    def describe(self, row: int) -> str:
        label, at, _ = self.equations.rows[row]
        place = self.model.place(at)
        return f"{label} ({'line ' if place.file == self.model.file else place.file + ':'}{place.line})"
