"""The state on which one of Dynare's functions works: that of the M_, options_ and oo_ that it is given."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from modc.core.compiled_model import At
from modc.matlab.faults import CannotRun, Unknown
from modc.matlab.library import Call
from modc.matlab.values import Excerpt, Value, known
from modc.run.matlab.fields.access import catch_up
from modc.run.matlab.fields.kinds import doubt
from modc.run.state import RunState
from modc.run.stochastic.shocks import stochastic_state
from modc.run.structures import Structures


@contextmanager
def separate_run(state: RunState, call: Call, given: Mapping[str, Value]) -> Iterator[RunState]:
    """A state of its own, with these structures assigned to it. Inside, M_, oo_ and options_ are those of that state.

    It shares the results, the random draws and MATLAB's workspace with the run, and can change nothing else of it.
    """
    if cause := doubt(state):
        raise Unknown(cause)
    if not all(isinstance(known(structure), dict) for structure in given.values()):
        raise CannotRun(f"modc runs {call.name} only on M_, options_ and oo_, or on copies of them", call.name)
    own, host = branch(state), state.workspace.interpreter.host
    with host.working_on(own):
        for name, structure in given.items():
            call.run.globals[name].assign([], structure)
        # A function that solves no path only passes it on, whatever options_.periods says.
        own.simulation = state.simulation
        yield own
        catch_up(own)


def with_fields(call: Call, name: str, **fields: Value) -> Excerpt:
    """A copy of one of the structures with some fields replaced, for a function that takes those one by one."""
    return Excerpt(name, call.run.globals[name].copy() | fields)


def branch(state: RunState) -> RunState:
    # Without a program there is no MATLAB code to read the fields.
    if state.workspace.program:
        catch_up(state)
    stochastic, structures = stochastic_state(state), state.structures
    return replace(
        state,
        parameters=state.parameters.holding(state.parameters.array),
        values=state.values.holding(state.values.array),
        options=dict(state.options),
        experiment=replace(state.experiment),
        steady=replace(state.steady, draft=None),
        simulation=None,
        estimation=state.estimation and replace(state.estimation, options=dict(state.estimation.options)),
        policy=state.policy and replace(state.policy, occbin_options=dict(state.policy.occbin_options)),
        stochastic=replace(
            stochastic,
            covariances=dict(stochastic.covariances),
            measurement_errors=dict(stochastic.measurement_errors),
            latest=replace(stochastic.latest),
        ),
        structures=Structures(dict(structures.held), dict(structures.unheeded), variables=structures.variables),
    )


@contextmanager
def solving(call: Call, charged: float = 0.0) -> Iterator[At]:
    """Gives the place of the call. Only `charged` seconds of the solve count against MATLAB's limit of time."""
    place, started = call.run.place(), time.monotonic()
    try:
        yield place.file, place.line or 0
    finally:
        call.run.excuse(max(0.0, time.monotonic() - started - charged))


def copies(call: Call, *names: str) -> list[Any]:
    return [call.run.globals[name].copy() for name in names]
