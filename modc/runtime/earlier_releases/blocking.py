"""`session.block`, which saved modules call with nothing but a sentence."""

from __future__ import annotations

from modc.core.compiled_model import At
from modc.run.settings.assignments import block_solves
from modc.run.state import RunState


def block(state: RunState, reason: str, at: At) -> None:
    block_solves(state, reason, at, skips_stochastic=reason.endswith("what Dynare would solve next"))
