"""Households on a grid, as the block that the aggregate solvers see."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.core.household_model import HouseholdModel
from modc.numerics.arrays import Array
from modc.numerics.tolerances import LEAST_SIZE
from modc.solvers.households.block import Aggregates
from modc.solvers.households.risk.fake_news import jacobians
from modc.solvers.households.risk.setting import Setting, Supplied
from modc.solvers.households.risk.stationary import StationaryHouseholds, solve_stationary
from modc.solvers.households.risk.transition import HouseholdPath, Walk, solve_transition

# The relative step of the difference that gives a steady state's slopes. Wealth bends sharply as patience rises.
_DIFFERENCE = 1e-5
# Slopes need only three digits, so the moved households are solved this much more loosely.
_LOOSENESS = 100.0


class RiskBlock:
    # The stationary policies and distribution are found by iteration, to about a hundredth of this.
    accuracy = 1e-8

    def __init__(self, model: CompiledModel, households: HouseholdModel) -> None:
        self.setting = Setting(model, households, households.supplied or Supplied())
        symbols = self.setting.symbols
        self.inputs: Sequence[int] = [symbols[name] for name in households.inputs]
        self.sums: Sequence[int] = [symbols[name] for name in households.sums]

    def stationary(self, level: Array, guess: Any = None) -> StationaryHouseholds:
        return solve_stationary(self.setting, level, guess)

    def stationary_slopes(self, stationary: StationaryHouseholds, symbols: Sequence[int]) -> Array:
        slopes = np.zeros((len(self.sums), len(symbols)))
        for column, symbol in enumerate(symbols):
            if symbol in self.setting.read:
                level = stationary.level.copy()
                step = _DIFFERENCE * max(abs(level[symbol]), LEAST_SIZE)
                level[symbol] += step
                moved = solve_stationary(self.setting, level, stationary, _LOOSENESS)
                slopes[:, column] = (moved.sums - stationary.sums) / step
        return slopes

    def transition(self, aggregates: Aggregates, start: Any, end: Any, guess: Any = None) -> HouseholdPath:
        return solve_transition(Walk(aggregates, start, end))

    def jacobians(self, stationary: StationaryHouseholds, periods: int, symbols: Sequence[int]) -> Array:
        return jacobians(stationary, periods, symbols)
