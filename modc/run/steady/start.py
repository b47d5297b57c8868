"""Where the search for a steady state starts: the current values, passed through steady_state_model."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModcError, SolveError
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.arguments import (
    require_parameters,
    require_values,
    take_cause,
)
from modc.run.notices import error_at
from modc.run.settings.assignments import assign
from modc.run.state import RunState


def starting_level(state: RunState, free: tuple[str, ...] = ()) -> Array:
    """The current values, passed through steady_state_model if there is one, and checked to be known."""
    if state.blocked:
        raise state.blocked
    kept = state.values.array.copy()
    if state.model.steady_state_model:
        state.model.steady_state_model(state.model.session(state))
    require_parameters(state, free)
    require_values(state)
    level = state.level
    state.values.array[:] = kept
    return with_auxiliaries(state, level)


def has_formulas(state: RunState) -> bool:
    """Whether `starting_level` gives the steady state itself, from steady_state_model or the steady-state file."""
    return bool(state.model.steady_state_model) and not state.steady.file_fault


def formula(state: RunState, name: str, value: Any, at: At) -> Any:
    """One assignment of steady_state_model, to a variable, a parameter or a temporary."""
    cause: ModcError | None = take_cause(state, at)
    if not cause and np.size(value) != 1:
        cause, value = error_at(state, f"'{name}' needs one number, and this has {np.size(value)}", at), np.nan
    if not cause and np.isnan(value) and not state.request.dry:
        message = f"steady_state_model gives '{name}' no number: look for a log or power of a negative number"
        cause = state.steady.formula_fault or SolveError(message, state.model.place(at))
    # A temporary may go unused, so its fault counts only once it reaches the model.
    if cause and name not in state.request.overrides and (name in state.values.index or name in state.model.needed):
        raise cause
    state.steady.formula_fault = cause or state.steady.formula_fault
    if name in state.parameters.index:
        assign(state, name, value, at, workspace=False)
    elif name in state.values.index:
        state.values.store(name, value)
    return np.float64(value)


def with_auxiliaries(state: RunState, level: Array) -> Array:
    for name, row in evaluator_of(state.model).equations.auxiliaries.items():
        level[evaluator_of(state.model).index[name]] -= np.nan_to_num(
            evaluator_of(state.model).static_residuals(level)[row]
        )
    return level


def adopt(state: RunState, level: Array) -> None:
    state.values.array[:] = level[: evaluator_of(state.model).variable_count]
