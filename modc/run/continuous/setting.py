"""What a continuous-time solver needs of the run: parameters, guesses, forecasts and the starting states."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModcError, ModelError, listing
from modc.numerics.arrays import Array
from modc.run.arguments import (
    require_parameters,
    require_values,
    take_cause,
)
from modc.run.continuous.shocks import forecasts_from
from modc.run.notices import error_at, notice
from modc.run.state import RunState
from modc.solvers.continuous.explicit_time import DISTANT_FUTURE, switches_at
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.problem import ContinuousModel
from modc.solvers.continuous.saddle_point import RestPoint, find_rest_point


@contextmanager
def solving(state: RunState, at: At) -> Iterator[None]:
    """Stop if the file has left something unknown, and give an error without a place that of the command."""
    try:
        if cause := take_cause(state, at) or state.experiment.blocked:
            raise cause
        require_parameters(state)
        require_values(state)
        if state.experiment.path_file or state.experiment.history_file or state.experiment.welfare:
            raise ModelError("initval_file, histval_file and welfare are for discrete time")
        yield
    except ModcError as error:
        if not error.file:
            error.file, error.line = state.model.place(at)
        raise


def names_of(state: RunState) -> ContinuousModel:
    return state.model.continuous.model


def has_planner(state: RunState) -> bool:
    return not state.model.continuous.canonical_system or bool(state.model.continuous.canonical_system.payoff)


def parameter_values(state: RunState, discount_rate: float, names: ContinuousModel | None = None) -> Array:
    values = [state.parameters[name] for name in (names or names_of(state)).parameters]
    return np.array([*values, discount_rate], dtype=float)


def guessed_values(state: RunState) -> Array:
    return np.array([state.values[name] if name in state.values.index else 0.0 for name in names_of(state).variables])


def exogenous_values(state: RunState, normal: bool) -> Array:
    """As initval left them if `normal`, and otherwise as endval did."""
    values = state.experiment.initial if normal and state.experiment.initial is not None else state.values.array
    return values[[state.values.index[name] for name in names_of(state).exogenous]]


def known_forecasts(state: RunState) -> list[Forecast]:
    return forecasts_from(
        names_of(state).exogenous,
        exogenous_values(state, normal=True),
        exogenous_values(state, normal=False),
        state.experiment.shocks,
    )


def given_states(state: RunState, all_needed: bool = False) -> Array:
    known = [(name, 0) in (state.experiment.history or {}) for name in names_of(state).states]
    if (all_needed or has_planner(state)) and not all(known):
        missing = [name for name, given in zip(names_of(state).states, known, strict=True) if not given]
        lines = " ".join(f"{name}(0) = ...;" for name in missing[:3])
        raise ModelError(f"there is no initial value for the state {listing(missing)}: write histval; {lines} end;")
    return np.flatnonzero(known)


def starting_states(state: RunState, given: Array, parameters: Array) -> Array:
    """In histval, steady_state() is the one at the exogenous variables' normal values."""
    names, history = names_of(state), state.experiment.history or {}
    values = {names.states[index]: history[names.states[index], 0] for index in given}
    if any(map(callable, values.values())):
        normal = exogenous_values(state, normal=True)
        steady = rest_point(state, parameters, normal).steady_state | dict(zip(names.exogenous, normal, strict=True))
        values = {name: value(steady) if callable(value) else value for name, value in values.items()}
    for name, value in values.items():
        at = state.experiment.history_lines[name]
        if not np.isfinite(value):
            raise take_cause(state, at) or error_at(state, f"{name}(0) is not a finite number", at)
    return np.array(list(values.values()), dtype=float)


def rest_point(state: RunState, parameters: Array, exogenous: Array) -> RestPoint:
    if not state.model.continuous.canonical_system:
        raise ModelError("the file asks for no steady state: add steady or saddle_path to it")
    given = np.arange(len(names_of(state).states)) if has_planner(state) else None
    exogenous = np.append(exogenous, switches_at(names_of(state), parameters, np.array([DISTANT_FUTURE])))
    return find_rest_point(state.model.continuous.canonical_system, parameters, exogenous, guessed_values(state), given)


def warn_of_steps(state: RunState) -> None:
    for step in names_of(state).steps:
        notice(
            state,
            f"the planner cannot see what a change in `{step.text}` would gain or cost; "
            "if the model jumps there, the path need not be optimal",
            step.place,
        )
