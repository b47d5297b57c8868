"""The parameters and the variables by name. A value may be unknown, and then remembers why."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.causes import Causes
from modc.numerics.arrays import Array


class Values:
    """Numbers by name, held in one array."""

    def __init__(self, names: Sequence[str], causes: Causes, start: float | None) -> None:
        self.index = {name: position for position, name in enumerate(names)}
        self.array = np.full(len(names), np.nan if start is None else start)
        #: Why a name has no value; None if it was never given one.
        self.unknown: dict[str, ModelError | None] = dict.fromkeys(names) if start is None else {}
        #: The names that a statement has read.
        self.read: set[str] = set()
        self._causes = causes

    def __getitem__(self, name: str) -> Any:
        self.read.add(name)
        if name in self.unknown:
            return self._causes.note(self.cause(name))
        return self.array[self.index[name]]

    def holding(self, numbers: Array) -> Values:
        """A copy with these numbers."""
        other = copy.copy(self)
        other.array, other.unknown = numbers.copy(), dict(self.unknown)
        return other

    def require_known(self) -> None:
        if self.unknown:
            raise self.cause(next(iter(self.unknown)))

    def cause(self, name: str) -> ModelError:
        return self.unknown[name] or ModelError(f"parameter '{name}' is used before it has a value", subject=name)

    def store(self, name: str, value: float, cause: ModelError | None = None) -> None:
        self.array[self.index[name]] = np.nan if cause else value
        if cause:
            self.unknown[name] = cause
        else:
            self.unknown.pop(name, None)
