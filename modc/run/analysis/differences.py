"""Derivatives by parameters, as central differences of whole runs.

A run at p + h or p - h goes through every statement again, so derived parameters, MATLAB and shocks all count. In
discrete time its solves are linear steps along the prepared problems' tangents, so h can be tiny. Adaptive meshes need a larger one.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModcError, ModelError, Place, SolveError
from modc.numerics.tangent import natural_size
from modc.numerics.tolerances import DIFFERENCE_STEP
from modc.run.runner import run_model
from modc.run.state import RunState
from modc.run.tape import Tape

# A smaller relative step would drown in the error of an adaptive mesh.
_CONTINUOUS_STEP = 2e-4


@dataclass
class BaseRun:
    """One scenario's finished run, with what its neighbours start from."""

    state: RunState
    tape: Tape
    solutions: dict[Any, Any] = field(default_factory=dict)


def base_run(
    model: CompiledModel, parameters: Mapping[str, float], scenario: str, seed: int | None, near: BaseRun | None = None
) -> BaseRun:
    states: list[RunState] = []
    tape, neighbour = Tape(), {scenario: near.solutions if near else {}}
    run_model(
        model, parameters, scenario, seed=seed, neighbour=neighbour, tapes={scenario: tape}, finished=states.append
    )
    return BaseRun(states[0], tape, neighbour[scenario])


def stencil(base: BaseRun, name: str) -> list[tuple[float, RunState]]:
    """Runs with weights, such that the weighted sum of any result is its derivative by the parameter."""
    state, model = base.state, base.state.model
    value = state.results.parameters[name]
    if value is None or not math.isfinite(value):
        raise ModelError(f"'{name}' has no finite value to move from", Place(model.file))
    step = (_CONTINUOUS_STEP if model.continuous else DIFFERENCE_STEP) * natural_size(value)
    runs: dict[int, RunState] = {}
    failure = None
    for multiple in (1, -1):
        try:
            runs[multiple] = _moved(base, name, value + multiple * step)
        except ModcError as fault:
            failure = fault
    if failure is None:
        return [(0.5 / step, runs[1]), (-0.5 / step, runs[-1])]
    if not runs:
        kind_of_error = SolveError if isinstance(failure, SolveError) else ModelError
        raise kind_of_error(
            f"with '{name}' moved a little from {value:g}, {failure.message}",
            Place(failure.file or model.file, failure.line),
        )
    # The model ends on one side, as it does at a share of 1.
    [(side, near)] = runs.items()
    far = _moved(base, name, value + 2 * side * step)
    return [(weight * side / step, run) for weight, run in ((2.0, near), (-0.5, far), (-1.5, state))]


def _moved(base: BaseRun, name: str, value: float) -> RunState:
    request, states = base.state.request, list[RunState]()
    run_model(
        base.state.model,
        {**request.overrides, name: value},
        request.scenario,
        seed=request.seed,
        given=request.given,
        neighbour={request.scenario: base.solutions},
        tapes={request.scenario: base.tape.rewound()},
        finished=states.append,
    )
    return states[0]
