"""The linear responses of an economy with households, from its Jacobians in sequence space.

With F(y, x) = 0 for the stacked paths, dy = -F_y^-1 F_x dx. The change dx is known from period 1 on, and the economy is
at its steady state before that period and after the last.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.numerics.systems import finite_jacobian
from modc.numerics.tolerances import DIFFERENCE_STEP, LEAST_SIZE
from modc.solvers.households.block import Stationary
from modc.solvers.households.blocks import blocks_of, sum_rows
from modc.solvers.households.determinacy import require_determinacy
from modc.solvers.households.sequence_space import SumSlopes
from modc.solvers.paths.stacked_system import Stack


class LinearResponses:
    """Around the steady state `level`, at which the blocks are as in `stationary`."""

    @np.errstate(all="ignore")
    def __init__(self, model: CompiledModel, level: Array, stationary: Sequence[Stationary], periods: int) -> None:
        self._evaluator, self._level, self._blocks = evaluator_of(model), level, blocks_of(model)
        self._stack = stack = Stack(self._evaluator, periods)
        self._table = stack.flat_table(level)
        #: For each block, its Jacobians by all its inputs.
        self.jacobians = [
            block.jacobians(around, periods, block.inputs)
            for block, around in zip(self._blocks, stationary, strict=True)
        ]
        require_determinacy(self._evaluator, level, self.jacobians)
        point = stack.point_of(self._table)
        aggregate = finite_jacobian(stack.system(self._table, level), point)
        self._solve = SumSlopes(stack, stationary, self.jacobians).solver(aggregate)

    @np.errstate(all="ignore")
    def to(self, changes: Array) -> Array:
        """From the changes of the exogenous variables, of shape (exogenous, periods), to those of the endogenous ones."""
        size = self._evaluator.size
        effects = self._direct_effects(changes)
        for block, jacobians in zip(self._blocks, self.jacobians, strict=True):
            for column, symbol in enumerate(block.inputs):
                if symbol >= size:
                    effects[sum_rows(self._evaluator, block)] -= jacobians[:, column] @ changes[symbol - size]
        return -self._solve(effects.T.ravel()).reshape(-1, size).T

    def _direct_effects(self, changes: Array) -> Array:
        """On each aggregate equation in each period. Generated code has no slopes by exogenous variables."""
        stack, size = self._stack, self._evaluator.size
        effects = np.zeros((size, stack.periods))
        for symbol, change in enumerate(changes, size):
            if change.any():
                step = DIFFERENCE_STEP * max(abs(self._level[symbol]), LEAST_SIZE) / np.abs(change).max()
                moved = np.zeros_like(self._table)
                moved[symbol, stack.first : stack.end] = step * change
                ahead, behind = (stack.all_rows(self._table + side * moved, self._level)[:size] for side in (1, -1))
                effects += (ahead - behind) / (2 * step)
        return effects
