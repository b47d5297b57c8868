"""Named values that may be unknown, and remember why.

A file may compute something that modc cannot, and never use it. So reading an unknown value is no error: it gives NaN
and leaves its cause pending. The next assignment inherits the cause, and a solve that needs the value reports it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from modc.runtime.errors import ModelError


class Causes:
    def __init__(self) -> None:
        self.pending: ModelError | None = None

    def note(self, cause: ModelError) -> Any:
        self.pending = self.pending or cause
        return np.float64(np.nan)

    def take(self) -> ModelError | None:
        cause, self.pending = self.pending, None
        return cause


class Values:
    """Numbers by name, held in one array."""

    def __init__(self, names: Sequence[str], causes: Causes, start: float | None) -> None:
        self.index = {name: position for position, name in enumerate(names)}
        self.array = np.full(len(names), np.nan if start is None else start)
        #: Why a name has no value; None if it was never given one.
        self.unknown: dict[str, ModelError | None] = dict.fromkeys(names) if start is None else {}
        self._causes = causes

    def __getitem__(self, name: str) -> Any:
        if name in self.unknown:
            return self._causes.note(self.cause(name))
        return self.array[self.index[name]]

    def cause(self, name: str) -> ModelError:
        return self.unknown[name] or ModelError(f"parameter '{name}' is used before it has a value", subject=name)

    def store(self, name: str, value: float, cause: ModelError | None = None) -> None:
        self.array[self.index[name]] = np.nan if cause else value
        if cause:
            self.unknown[name] = cause
        else:
            self.unknown.pop(name, None)
