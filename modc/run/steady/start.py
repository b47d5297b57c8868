"""Where the search for a steady state starts: the current values, passed through steady_state_model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.core.compiled_model import At, Formulas
from modc.core.errors import ModcError, Place, SolveError
from modc.core.evaluator import evaluator_of
from modc.core.failures import Failure, SteadyStateFailure
from modc.numerics.arrays import Array
from modc.run.arguments import require_parameters, take_cause
from modc.run.named_values import Values
from modc.run.notices import error_at, failures_at
from modc.run.settings.assignments import assign
from modc.run.state import RunState
from modc.solvers.steady.failures import UndefinedFormula, UnknownInput
from modc.solvers.steady.formulas import closed_form


@dataclass(eq=False)
class FileFails(SteadyStateFailure):
    """The steady-state file gives up, or gives no real numbers."""

    cause: SolveError

    def error(self, place: Place) -> SolveError:
        return self.cause


def starting_level(state: RunState, at: At = None) -> Array:
    with failures_at(state, at):
        return through_formulas(state, state.values.array)


def through_formulas(state: RunState, guesses: Array) -> Array:
    """The level that the formulas make of these variables, checked to be known. Raises a Failure if they fail.

    As in Dynare, the parameters that the formulas set keep their new values. The run's variables do not change.
    """
    if state.blocked:
        raise state.blocked
    values, formulas = state.values.holding(guesses), state.model.steady_state_model
    if isinstance(formulas, Formulas):
        _run_plain_formulas(state, formulas, values)
    elif formulas:
        _run_with_matlab(state, formulas, values)
    require_parameters(state)
    values.require_known()
    return evaluator_of(state.model).with_auxiliaries(np.concatenate([values.array, state.parameters.array]))


def has_formulas(state: RunState) -> bool:
    """Whether `starting_level` gives the steady state itself, from steady_state_model or the steady-state file."""
    return bool(state.model.steady_state_model) and not state.steady.file_fault


def adopt(state: RunState, level: Array) -> None:
    """Makes these the run's variables. One that had no value has one now."""
    state.values.array[:] = level[: len(state.values.array)]
    state.values.unknown.clear()


def _run_plain_formulas(state: RunState, formulas: Formulas, values: Values) -> None:
    evaluator = evaluator_of(state.model)
    level = np.concatenate([values.array, state.parameters.array])
    found = closed_form(evaluator, formulas, level, state.request.overrides)
    for fault in found.faults:
        if isinstance(fault, UnknownInput):
            cause = state.parameters.unknown.get(fault.name) or values.unknown.get(fault.name)
            raise cause or fault.error(state.model.place(None))
        # A dry run has solved nothing, so its values need make no sense.
        if not state.request.dry:
            raise fault
    state.parameters.read |= found.read
    for name in found.assigned:
        _store(state, values, name, found.level[evaluator.index[name]], None)


def _run_with_matlab(state: RunState, formulas: Callable[[Any], None], values: Values) -> None:
    state.steady.draft, state.steady.formula_fault = values, None
    try:
        formulas(state.model.session(state))
    except SolveError as error:
        raise FileFails(error) from None
    finally:
        state.steady.draft = None


def formula(state: RunState, name: str, value: Any, at: At) -> Any:
    """One assignment of a steady_state_model with MATLAB in it, to a variable, a parameter or a temporary."""
    cause: ModcError | Failure | None = take_cause(state, at)
    if not cause and np.size(value) != 1:
        cause, value = error_at(state, f"'{name}' needs one number, and this has {np.size(value)}", at), np.nan
    if not cause and np.isnan(value) and not state.request.dry:
        cause = state.steady.formula_fault or UndefinedFormula(state.model, name, at)
    # A temporary may go unused, so its fault counts only once it reaches the model.
    reaches_model = name in state.values.index or name in state.model.needed
    if cause and reaches_model and name not in state.request.overrides:
        raise cause
    state.steady.formula_fault = cause or state.steady.formula_fault
    _store(state, state.current_values, name, value, at)
    return np.float64(value)


def _store(state: RunState, values: Values, name: str, value: Any, at: At) -> None:
    if name in state.parameters.index:
        assign(state, name, value, at, workspace=False)
    elif name in values.index:
        values.store(name, value)
