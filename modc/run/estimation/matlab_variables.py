"""Dynare's variables of estimation that modc does not show, such as estim_params_ and bayestopt_."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.run.estimation.kept import estimation_state
from modc.run.notices import error_at
from modc.run.state import RunState

#: Dynare makes these anew for each command, so what the file has put there is gone after it.
_RENEWED = ("bayestopt_", "dataset_", "dataset_info", "estimation_info")
UNSHOWN_VARIABLES = ("estim_params_", *_RENEWED)


def _taken(state: RunState, name: str) -> list[Any]:
    """Removes the variable from the base workspace and from the global ones, and gives what it held there."""
    interpreter = state.workspace.interpreter
    tables = [state.workspace.variables, *([interpreter.globals] if interpreter else [])]
    return [table.pop(name) for table in tables if name in table]


def start_estimated_params(state: RunState) -> None:
    """As in Dynare 5, the block replaces whatever the file has put into estim_params_."""
    if _taken(state, "estim_params_"):
        estimation_state(state).rows = []


def require_own_variables(state: RunState, at: At) -> None:
    """Of all changes to estim_params_, modc can honour only that which empties it."""
    for name in _RENEWED:
        _taken(state, name)
    written = _taken(state, "estim_params_")
    if any(not isinstance(value, np.ndarray) or value.size for value in written):
        advice = "write it as an estimated_params, estimated_params_init or estimated_params_bounds block"
        raise error_at(state, f"the file has changed estim_params_, and modc cannot honour that: {advice}", at)
    if written:
        estimation_state(state).rows = []
