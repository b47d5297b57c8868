"""The blocks of a model, one for each dimension."""

from __future__ import annotations

from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModelError
from modc.core.household_model import HouseholdModel
from modc.solvers.households.block import Block


def blocks_of(model: CompiledModel) -> list[Block]:
    return model.prepared(Block, None, lambda: [_block(model, households) for households in model.households])


def _block(model: CompiledModel, households: HouseholdModel) -> Block:
    if households.shocks or not households.ages:
        from modc.solvers.households.risk.block import RiskBlock

        return RiskBlock(model, households)
    raise ModelError("modc cannot solve these households", model.place(households.at))
