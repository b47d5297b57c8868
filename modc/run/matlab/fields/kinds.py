"""The kinds of field. Each says what a write does."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun
from modc.matlab.values import Value, describe, reals
from modc.matlab.views import is_same
from modc.numerics.arrays import Array
from modc.run.arguments import cell_behind
from modc.run.state import RunState, Stopped
from modc.run.structures import COMMANDS_ON_STRUCTURES, Unheeded

Read = Callable[[RunState], Any]


class Kind(Enum):
    #: A write changes the run. If it cannot, it stops the next command that reads the field.
    SETTING = auto()
    #: It describes the model, or chooses what modc lacks. Another value stops the next command that reads it.
    FIXED = auto()
    #: Commands leave it behind. What the file writes stays until a command replaces it.
    RESULT = auto()
    #: It only tunes an algorithm or a display. A write is held, and has no effect.
    TUNING = auto()
    #: Only commands that modc skips read it. A write is held.
    UNREAD = auto()


@dataclass(frozen=True)
class Field:
    kind: Kind
    #: Gives the value unless one is held, or None while there is none. Without it, the field is not shown.
    read: Read | None = None
    #: Raises a MATLAB fault if it cannot honour the value.
    write: Callable[[RunState, Value], None] | None = None
    #: The commands that a write would change in Dynare, and those that replace the value.
    read_by: frozenset[str] = frozenset()
    renewed_by: frozenset[str] = frozenset()
    #: Whether another value, given second, means the same as the current one.
    agrees: Callable[[RunState, Value, Value], bool] = lambda state, current, new: is_same(current, new)
    #: Takes note that the value has become unknown. A setting without it allows no solve after that.
    forget: Callable[[RunState, ModelError], None] | None = None
    #: Why a part of the value is unknown, if one is.
    doubt: Callable[[RunState], ModelError | None] | None = None
    #: The file may leave out its auxiliary variables. A struct from elsewhere has to have them.
    may_be_short: bool = False
    #: Takes note that the file has changed a field that is only held, such as a result that a later command reads.
    changed: Callable[[RunState], None] | None = None


def setting(
    read: Read, write: Callable[[RunState, Value], None], read_by: frozenset[str] = COMMANDS_ON_STRUCTURES, **more: Any
) -> Field:
    return Field(Kind.SETTING, read, write, read_by, **more)


def fixed(read: Read | None = None, read_by: frozenset[str] = COMMANDS_ON_STRUCTURES, **more: Any) -> Field:
    return Field(Kind.FIXED, read, read_by=read_by, **more)


def result(read: Read | None = None, **more: Any) -> Field:
    return Field(Kind.RESULT, read, doubt=doubt, **more)


def followed(path: str, read_by: frozenset[str], renewed_by: frozenset[str]) -> Field:
    """A result that Dynare's later commands read. modc's have their own record of it, so a change stops them."""

    def changed(state: RunState) -> None:
        cause = ModelError(f"modc cannot honour a change to {path}", state.workspace.interpreter.place())
        state.structures.unheeded[path] = Unheeded(cause, read_by, renewed_by)

    return result(renewed_by=renewed_by, changed=changed)


def tuning(read: Read | None = None) -> Field:
    return Field(Kind.TUNING, read)


UNREAD = Field(Kind.UNREAD)


def always(value: Value) -> Read:
    return lambda state: value


def each(structure: str, names: str, field: Field) -> dict[str, Field]:
    return {f"{structure}.{name}": field for name in names.split()}


def doubt(state: RunState) -> ModelError | None:
    """After something that may have changed the model and was not run, the state need not be Dynare's."""
    return state.blocked if isinstance(state.blocked, ModelError) else None


def require_solved(state: RunState) -> None:
    """A run that only looks for faults has no results, and so ends where MATLAB first reads one."""
    if state.request.dry and (state.steady.last is not None or state.simulation):
        raise Stopped


def fitted(value: Value, shape: tuple[int, int], name: str) -> Array:
    """A matrix of that shape. A row may stand for a column."""
    matrix = reals(value)
    is_turned = matrix.size == math.prod(shape) and min(shape) <= 1 and min(matrix.shape) <= 1
    if matrix.shape != shape and not is_turned:
        raise CannotRun(f"{name} is {shape[0]}x{shape[1]}, and modc cannot make it {describe(value)}")
    return matrix.reshape(shape)


def no_number(state: RunState, what: str, values: Any) -> ModelError:
    """Names the cell of a table that the NaN comes from, if it does."""
    cell = cell_behind(state, values)
    return ModelError(f"{what} no number: {cell}" if cell else f"{what} no number", state.workspace.interpreter.place())


def require_no_text_cell(state: RunState, name: str, values: Array) -> None:
    if cell := cell_behind(state, values):
        raise CannotRun(f"a value of {name} is no number: {cell}")


def differs(old: Array, new: Array) -> Array:
    return (old != new) & ~(np.isnan(old) & np.isnan(new))
