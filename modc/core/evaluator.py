"""A discrete model's generated functions by position: residuals and their total derivatives, in any periods."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from modc.core.compiled_model import CompiledModel, Equations, Perturbation
from modc.core.errors import Place
from modc.numerics.arrays import Array
from modc.numerics.chain_rule import ChainRule


class Evaluator:
    """It never changes once it is made.

    The endogenous variables, the exogenous ones and the parameters are numbered in that order, and the number is a
    name's `symbol`. A `level` is an array with a value for each symbol.
    """

    def __init__(self, model: CompiledModel, equations: Equations) -> None:
        self.model = model
        self.equations = equations
        self.names = [*model.endogenous, *model.exogenous, *model.parameters]
        self.index = {name: position for position, name in enumerate(self.names)}
        #: How many endogenous variables there are, and so how many equations.
        self.size = len(model.endogenous)
        self.variable_count = self.size + len(model.exogenous)
        #: The parameters without which nothing can be solved.
        self.needed = np.array([self.index[name] for name in model.needed], dtype=int)
        #: The row that stands for each equation in a steady state.
        self.static_rows = np.array([equations.static_rows.get(row, row) for row in range(self.size)], dtype=int)

        #: For each input of the generated functions: its symbol, whether it has a date, and which.
        self.input_symbols = np.array([self.index[name] for name, _ in equations.inputs], dtype=int)
        self.input_dated = np.array([date is not None for _, date in equations.inputs], dtype=bool)
        self.input_shifts = np.array([date or 0 for _, date in equations.inputs], dtype=int)
        self.lags = max(1, -int(self.input_shifts.min(initial=0)))
        self.leads = max(1, int(self.input_shifts.max(initial=0)))

        self._chain = ChainRule(
            equations.entry_rows, equations.entry_columns, len(equations.rows), len(equations.inputs)
        )
        #: For each derivative: its row, and the input, the symbol and the date by which it is taken.
        self.rows = self._chain.rows
        self.derivative_inputs = self._chain.columns
        self.symbols = self.input_symbols[self.derivative_inputs]
        self.shifts = self.input_shifts[self.derivative_inputs]
        has_date = self.input_dated[self.derivative_inputs]
        #: Which derivatives are by an endogenous variable at a date, and which of those belong to the model's equations.
        self.dated = has_date & (self.symbols < self.size)
        self.dynamic = self.dated & (self.rows < self.size)
        #: Slopes by an exogenous variable exist only if it is the instrument of a controlled path.
        self.by_instrument = has_date & (self.symbols >= self.size)
        self.looks_ahead = bool((self.shifts[self.dynamic] > 0).any())
        self.looks_back = bool((self.shifts[self.dynamic] < 0).any())

    def inputs_at(self, level: Array, periods: int = 1) -> Array:
        """`z` for an economy that stays at `level`."""
        z = np.empty((len(self.input_symbols) + self.equations.local_count, periods), level.dtype)
        z[: len(self.input_symbols)] = level[self.input_symbols, None]
        return z

    def residuals(self, z: Array, level: Array) -> Array:
        return self.equations.residuals(z, level[self.variable_count :])

    def derivatives(self, z: Array, level: Array) -> Array:
        return self._chain.totals(self.equations.jacobian(z, level[self.variable_count :]))

    def static_residuals(self, level: Array) -> Array:
        return self.residuals(self._static_inputs(level), level).ravel()

    def static_derivatives(self, level: Array) -> Array:
        return self.derivatives(self._static_inputs(level), level).ravel()

    def _static_inputs(self, level: Array) -> Array:
        z = self.inputs_at(level)
        return z[:, 0] if self.equations.takes_one_period else z

    def with_auxiliaries(self, level: Array) -> Array:
        """The level in which each variable that the compiler added has the value that its equation gives it."""
        level = level.copy()
        for name, row in self.equations.auxiliaries.items():
            level[self.index[name]] -= np.nan_to_num(self.static_residuals(level)[row])
        return level

    def place_of(self, row: int) -> Place:
        return self.model.place(self.equations.rows[row].at)

    def describe(self, row: int) -> str:
        place = self.place_of(row)
        where = f"line {place.line}" if place.file == self.model.file else f"{place.file}:{place.line}"
        return f"{self.equations.rows[row].label} ({where})"

    def dated_name(self, symbol: int, shift: int) -> str:
        return f"{self.names[symbol]}({shift:+})" if shift else self.names[symbol]


def evaluator_of(model: CompiledModel) -> Evaluator:
    equations = model.equations
    assert equations
    return model.prepared(Evaluator, None, lambda: Evaluator(model, equations))


def perturbation_evaluator_of(model: CompiledModel) -> Evaluator:
    """For the functions of a decision rule, whose variables include those for nonlinear terms with a long lead."""
    perturbation = model.perturbation
    assert perturbation

    def evaluator() -> Evaluator:
        return Evaluator(
            replace(model, endogenous=[*model.endogenous, *perturbation.expectations]), perturbation.equations
        )

    return model.prepared(Perturbation, None, evaluator)
