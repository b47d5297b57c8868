"""Checks on what a command is given. A value that is unknown becomes an error only where a solve needs it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.matlab.traced_nan import traced_cell
from modc.run.notices import error_at
from modc.run.state import RunState


class AfterSkipped(ModelError):
    """A command such as estimation was skipped, and Dynare would go on from its results."""


def take_cause(state: RunState, at: At) -> ModelError | None:
    """Why the value just computed is unknown, if it is."""
    cause = state.causes.take()
    return error_at(state, cause.message, at, cause._subject) if cause and not cause.file else cause


def one_number(state: RunState, what: str, value: Any, at: At) -> tuple[float, ModelError | None]:
    cause = take_cause(state, at)
    if not cause and (isinstance(value, str) or np.size(value) != 1):
        kind = "text" if isinstance(value, str) else "a vector" if np.size(value) else "empty"
        cause = error_at(state, f"{what} needs one number, and this is {kind}", at)
    number = np.nan if cause else float(np.asarray(value).item())
    if not cause and math.isnan(number):
        reason = cell_behind(state, number) or "look for a log or power of a negative number, or 0/0"
        cause = error_at(state, f"{what} is not a number: {reason}", at)
    return number, cause


def first_nan(values: Any) -> float:
    """The first NaN among them, since that very one may tell which cell of a table it comes from."""
    numbers = np.zeros(0) if isinstance(values, str) else np.ravel(values)
    return next(iter(numbers[np.isnan(numbers)].tolist()), math.nan)


def cell_behind(state: RunState, values: Any) -> str:
    """In words, the cell of a table that MATLAB code read as NaN and that made one of the values NaN. Else empty."""
    if not (state.workspace.program and state.workspace.program.data):
        return ""
    return traced_cell(np.ravel(values), list(state.workspace.program.data))


def known_number(state: RunState, what: str, value: Any, at: At) -> float:
    """A number on which any later simulation depends."""
    number, cause = one_number(state, what, value, at)
    state.experiment.blocked = state.experiment.blocked or cause
    return number


def update_options(state: RunState, options: Mapping[str, Any], at: At) -> None:
    cause = take_cause(state, at)
    for name, value in options.items():
        if not isinstance(value, bool | str):
            value, fault = one_number(state, name, value, at)
            cause = cause or fault
        state.options[name] = value
    if cause:
        raise cause


def require_parameters(state: RunState, free: tuple[str, ...] = ()) -> None:
    """Raises the reason why the model cannot be solved as things stand, if there is one."""
    if state.blocked:
        raise state.blocked
    for name, at in state.model.needed.items() if state.parameters.unknown else ():
        if name in state.parameters.unknown and name not in free:
            raise state.parameters.unknown[name] or error_at(state, _no_value(state, name), at, name)


def require_values(state: RunState) -> None:
    state.values.require_known()


def _no_value(state: RunState, name: str) -> str:
    from difflib import get_close_matches

    if name in state.workspace.variables:
        return f"parameter '{name}' has no value: MATLAB sets only a variable of that name, so add set_param_value('{name}', {name})"
    strays = [other for other in state.workspace.variables if other not in state.parameters.index]
    message = f"parameter '{name}' has no value: write '{name} = ...;' after its declaration and before the first solve"
    nearest = get_close_matches(name, strays, 1)
    return f"{message}\n'{nearest[0]}' is assigned, but not declared" if nearest else message
