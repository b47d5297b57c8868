"""What `resid` needs of households."""

from __future__ import annotations

import numpy as np

from modc.core.compiled_model import At
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.notices import notice
from modc.run.state import RunState
from modc.solvers.households.block import HouseholdFailure
from modc.solvers.households.blocks import blocks_of, sum_rows
from modc.solvers.households.steady import Households


def with_sums(state: RunState, level: Array, at: At) -> tuple[Array, set[int]]:
    """The level with the households' sums, which are NaN if there are none, and the rows that so hold by themselves."""
    blocks, unknown = blocks_of(state.model), level.copy()
    rows = {row for block in blocks for row in sum_rows(evaluator_of(state.model), block)}
    unknown[[symbol for block in blocks for symbol in block.sums]] = np.nan
    if state.request.dry:
        return unknown, rows
    try:
        return Households(state.model, state.steady.households).with_sums(level), rows
    except HouseholdFailure as failure:
        notice(state, f"at these values the sums are unknown: {failure.error(state.model.place(at)).message}", at)
        return unknown, rows
