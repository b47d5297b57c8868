"""The blocks of a model, one for each dimension."""

from __future__ import annotations

from modc.core.compiled_model import CompiledModel
from modc.core.evaluator import Evaluator
from modc.core.household_model import HouseholdModel
from modc.solvers.households.block import Block


def blocks_of(model: CompiledModel) -> list[Block]:
    return model.prepared(Block, None, lambda: [_block(model, households) for households in model.households])


def sum_rows(evaluator: Evaluator, block: Block) -> list[int]:
    """The rows of the aggregate model in which the block's sums have their equations."""
    return [evaluator.equations.auxiliaries[evaluator.names[symbol]] for symbol in block.sums]


def _block(model: CompiledModel, households: HouseholdModel) -> Block:
    if households.is_on_a_grid:
        from modc.solvers.households.risk.block import RiskBlock

        return RiskBlock(model, households)
    from modc.solvers.households.life_cycle.block import LifeCycle

    return LifeCycle(model, households)
