"""A discrete model's generated functions by position: residuals and their total derivatives, in any periods."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import CompiledModel, Equations
from modc.numerics.arrays import Array
from modc.numerics.chain_rule import ChainRule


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
        #: For each derivative: its row, and the input, the symbol and the date by which it is taken.
        self.rows = self._chain.rows
        self.derivative_inputs = self._chain.columns
        self.symbols = self.input_symbols[self._chain.columns]
        self.shifts = self.input_shifts[self._chain.columns]
        dated = self.input_dated[self._chain.columns]
        #: Slopes by an exogenous variable exist only if it is the instrument of a controlled path.
        self.dated, self.by_instrument = dated & (self.symbols < self.size), dated & (self.symbols >= self.size)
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


def evaluator_of(model: CompiledModel) -> Evaluator:
    if "evaluator" not in model.prepared:
        assert model.equations
        model.prepared["evaluator"] = Evaluator(model, model.equations)
    return model.prepared["evaluator"]
