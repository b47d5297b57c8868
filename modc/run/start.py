"""The state in which a run starts."""

from __future__ import annotations

from modc.core.compiled_model import CompiledModel
from modc.core.results import Scenario
from modc.matlab.causes import Causes
from modc.run.named_values import Values
from modc.run.settings.assignments import assign
from modc.run.state import Request, RunState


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
