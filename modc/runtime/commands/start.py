"""The state in which a run starts."""

from __future__ import annotations

from modc.runtime.commands.assignments import assign
from modc.runtime.commands.named_values import Values
from modc.runtime.commands.state import Request, RunState
from modc.runtime.matlab.causes import Causes
from modc.runtime.model import CompiledModel
from modc.runtime.results import Scenario


def starting_state(model: CompiledModel, request: Request) -> RunState:
    causes = Causes()
    state = RunState(
        model,
        request,
        Scenario(request.scenario),
        causes,
        parameters=Values(model.parameters, causes, None),
        values=Values([*model.endogenous, *model.exogenous], causes, 0.0),
    )
    for name, value in request.overrides.items():
        assign(state, name, value, None)
    return state
