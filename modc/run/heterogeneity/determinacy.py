"""`check` for households with risk, who have too many states for eigenvalues."""

from __future__ import annotations

import numpy as np

from modc.core.compiled_model import At
from modc.core.evaluator import evaluator_of
from modc.core.results import Check
from modc.numerics.arrays import Array
from modc.run.notices import error_at, failures_at, notice
from modc.run.state import RunState
from modc.solvers.households.blocks import blocks_of
from modc.solvers.households.determinacy import HORIZON, NotDeterminate, require_determinacy
from modc.solvers.perturbation.stability import Verdict


def check_determinacy(state: RunState, level: Array, at: At) -> Verdict:
    no_roots = np.zeros(0, dtype=complex)
    with failures_at(state, at):
        solved = zip(blocks_of(state.model), state.steady.households, strict=True)
        jacobians = [block.jacobians(around, HORIZON, block.inputs) for block, around in solved]
    try:
        require_determinacy(evaluator_of(state.model), level, jacobians)
    except NotDeterminate as failure:
        if failure.winding is None:
            raise error_at(state, failure.verdict, at) from None
        state.results.checks.append(Check(no_roots, False, failure.verdict))
        notice(state, failure.verdict, at)
        return Verdict.INDETERMINATE if failure.winding > 0 else Verdict.EXPLOSIVE
    state.results.checks.append(Check(no_roots, True, "there is one stable path: the Jacobian's winding number is 0"))
    return Verdict.UNIQUE
