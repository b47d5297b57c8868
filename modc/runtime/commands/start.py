"""The state in which a run starts."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.runtime.commands.assignments import assign
from modc.runtime.commands.named_values import Values
from modc.runtime.commands.state import Request, RunState
from modc.runtime.matlab.causes import Causes
from modc.runtime.matlab.workspace import Workspace
from modc.runtime.model import CompiledModel
from modc.runtime.results import Scenario


def starting_state(model: CompiledModel, request: Request) -> RunState:
    causes = Causes()
    state: RunState = RunState(
        model,
        request,
        Scenario(request.scenario),
        causes,
        parameters=Values(model.parameters, causes, None),
        values=Values([*model.endogenous, *model.exogenous], causes, 0.0),
        workspace=Workspace(causes, lambda name: _dynare_field(state, name)),
    )
    for name, value in request.overrides.items():
        assign(state, name, value, None)
    return state


def _dynare_field(state: RunState, name: str) -> Any:
    size = len(state.model.endogenous)
    columns = {
        "M_.params": state.parameters.array,
        "oo_.steady_state": state.values.array[:size],
        "oo_.exo_steady_state": state.values.array[size:],
    }
    if name in columns:
        return columns[name][:, None].copy()
    return np.float64(state.options["periods"]) if name == "options_.periods" and "periods" in state.options else None
