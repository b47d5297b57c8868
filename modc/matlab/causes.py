"""Why a value is unknown.

A file may compute something that modc cannot, and never use it. So reading an unknown value is no error: it gives NaN
and leaves its cause pending. The next assignment inherits the cause, and a solve that needs the value reports it.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.errors import ModelError


class Causes:
    def __init__(self) -> None:
        self.pending: ModelError | None = None

    def note(self, cause: ModelError) -> Any:
        self.pending = self.pending or cause
        return np.float64(np.nan)

    def take(self) -> ModelError | None:
        cause, self.pending = self.pending, None
        return cause
