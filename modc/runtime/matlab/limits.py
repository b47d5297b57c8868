"""Bounds on time, depth and memory, so that a runaway program is refused before it hangs or fills the machine."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Iterable
from typing import Any

import numpy as np

from modc.runtime.matlab.faults import CannotRun, Exhausted

MAX_ELEMENTS = 10_000_000
MAX_BYTES = 2**30
MAX_CALL_DEPTH = 256
MAX_PRINTED_CHARACTERS = 1_000_000
DEFAULT_SECONDS = 40.0
#: A `for` with more turns than this is timed with the solves in it, as a `while` is.
MOST_UNTIMED_TURNS = 10_000


def checked_shape(lengths: Iterable[Any]) -> tuple[int, ...]:
    sizes = [max(0.0, float(length)) for length in lengths]
    if not math.prod(max(1.0, size) for size in sizes) <= MAX_ELEMENTS or len(sizes) > 32:
        raise CannotRun(f"this would have more elements than the limit of {MAX_ELEMENTS:,}")
    return tuple(map(int, sizes))


def check_count(count: float) -> None:
    if count > MAX_ELEMENTS:
        checked_shape([count])


class Clock:
    """The time left to the outermost statement or call."""

    def __init__(self) -> None:
        try:
            self.seconds = float(os.environ.get("MODC_MATLAB_SECONDS") or DEFAULT_SECONDS)
        except ValueError:
            self.seconds = DEFAULT_SECONDS
        self.deadline = math.inf

    def start(self) -> None:
        self.deadline = time.monotonic() + self.seconds

    def check(self) -> None:
        if time.monotonic() > self.deadline:
            raise Exhausted(
                f"this MATLAB code is still running after the limit of {self.seconds:g} seconds: is a loop endless? "
                "If it only needs longer, set MODC_MATLAB_SECONDS"
            )


class Memory:
    """Counts what is stored. Only when that could matter does it go through the variables to see what is still held."""

    def __init__(self) -> None:
        self._stored = 0

    def is_due(self, value: Any) -> bool:
        self._stored += value.nbytes if isinstance(value, np.ndarray) else len(value) if type(value) is str else 64
        return self._stored > MAX_BYTES // 4

    def check(self, roots: list[Any]) -> None:
        self._stored, total, seen = 0, 0, set()
        while roots:
            value = roots.pop()
            if isinstance(value, np.ndarray) and isinstance(value.base, np.ndarray):
                value = value.base
            if id(value) in seen:
                continue
            seen.add(id(value))
            total += 64 + (value.nbytes if isinstance(value, np.ndarray) else len(value) if type(value) is str else 0)
            if isinstance(value, np.ndarray) and value.dtype == object:
                roots.extend(value.flat)
            elif isinstance(value, list):
                roots.extend(value)
            else:
                roots.extend((value if isinstance(value, dict) else getattr(value, "captured", {})).values())
        if total > MAX_BYTES:
            raise Exhausted(f"MATLAB's variables take more memory than the limit of {MAX_BYTES // 2**30} GB")
