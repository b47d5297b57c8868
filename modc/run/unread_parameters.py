"""The notice for a parameter that the caller sets and nothing in the run reads."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.core.evaluator import evaluator_of
from modc.run.notices import notice
from modc.run.state import RunState

#: MATLAB code that names one of these can reach any parameter without naming it.
_REACH_ALL = {"params", "param_names"}


def unread_parameters(state: RunState) -> set[str]:
    """Those of the overrides that no equation holds, and that no command of this scenario has looked at."""
    model = state.model
    unread = set(state.request.overrides) - set(model.needed) - state.parameters.read
    # Targets are evaluated only by a fit, after the run.
    if not unread or state.targets.rows:
        return set()
    if state.workspace.program:
        words = state.workspace.program.words
        unread = set() if words & _REACH_ALL else unread - words
    return {name for name in unread if not _is_in_extra_row(state, name)}


def remark_on_unread(state: RunState, by_scenario: Sequence[set[str]]) -> None:
    for name in state.request.overrides:
        if all(name in unread for unread in by_scenario):
            notice(state, f"'{name}' is set, but nothing in this run reads it, so that changes no result")


def _is_in_extra_row(state: RunState, name: str) -> bool:
    """Whether welfare or a calibration's target holds it, and so is no number without it."""
    equations = state.model.equations
    if not (equations and equations.extra_rows):
        return False
    evaluator, level = evaluator_of(state.model), state.level
    level[evaluator.index[name]] = np.nan
    with np.errstate(all="ignore"):
        return bool(np.isnan(evaluator.static_residuals(level)[list(equations.extra_rows)]).any())
