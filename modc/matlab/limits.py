"""Bounds on time, depth and memory, so that a runaway program is refused before it hangs or fills the machine."""

from __future__ import annotations

import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from modc.matlab.faults import CannotRun, Exhausted

if sys.platform != "win32":
    import resource

MAX_ELEMENTS = 10_000_000
MAX_BYTES = 2**30
MAX_CALL_DEPTH = 256
MAX_PRINTED_CHARACTERS = 1_000_000
DEFAULT_SECONDS = 40.0
#: A `for` with more turns than this is timed with the solves in it, as a `while` is.
MOST_UNTIMED_TURNS = 10_000
MOST_FAILURES_IN_LOOP = 200
MAX_NESTING = 1000
#: Starting a thread costs as much as a sum of this many elements, and no call on fewer takes more than seconds.
_WATCHED_FROM = 100_000
#: In seconds. Libraries take no infinite timeout.
_LONGEST_WAIT = 1e6
#: Asking the system for the size of the process takes longer than a call, and little can be filled in this time.
_SECONDS_BETWEEN_LOOKS = 1e-3
#: What storing a value counts for besides its elements. A container counts for far more than it takes, so that one
#: nested too deeply is found in time.
_VALUE_BYTES, _CONTAINER_BYTES = 64, 2**16
_TOO_MUCH = f"MATLAB's values take more memory than the limit of {MAX_BYTES // 2**30} GB"


def checked_shape(lengths: Iterable[Any]) -> tuple[int, ...]:
    sizes = [max(0.0, float(length)) for length in lengths]
    if not math.prod(max(1.0, size) for size in sizes) <= MAX_ELEMENTS or len(sizes) > 32:
        raise CannotRun(f"this would have more elements than the limit of {MAX_ELEMENTS:,}")
    return tuple(map(int, sizes))


def check_count(count: float) -> None:
    if count > MAX_ELEMENTS:
        checked_shape([count])


def check_bytes(count: float) -> None:
    if count > MAX_BYTES:
        raise CannotRun(f"this file holds more than the limit of {MAX_BYTES // 2**30} GB")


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

    def seconds_left(self) -> float:
        return min(max(0.0, self.deadline - time.monotonic()), _LONGEST_WAIT)

    def check(self) -> None:
        if time.monotonic() > self.deadline:
            raise self.exhausted()

    def exhausted(self) -> Exhausted:
        return Exhausted(
            f"this MATLAB code is still running after the limit of {self.seconds:g} seconds: is a loop endless? "
            "If it only needs longer, set MODC_MATLAB_SECONDS"
        )

    def watched(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Calls it in another thread, and waits only until the limit, since nothing can interrupt LAPACK.

        A call that is given up goes on unseen until it ends, so it has to be one that changes nothing.
        """
        from concurrent.futures import Future, wait

        outcome: Future[Any] = Future()

        def work() -> None:
            try:
                with np.errstate(all="ignore"):
                    outcome.set_result(function(*arguments))
            except Exception as fault:
                outcome.set_exception(fault)

        self.check()
        threading.Thread(target=work, daemon=True).start()
        # In short waits, since on Windows a wait does not notice Ctrl-C.
        while not wait([outcome], min(self.seconds_left(), 0.2)).done:
            self.check()
        return outcome.result()


def is_large(value: Any) -> bool:
    """Whether a call with it could take long enough to be worth watching."""
    size = value.size if isinstance(value, np.ndarray) else len(value) if isinstance(value, str) else 0
    return size >= _WATCHED_FROM


class Memory:
    """Counts what is stored. Only when that could matter does it go through the variables to see what is still held."""

    def __init__(self) -> None:
        self._stored = 0
        self._peak_before = 0
        self._next_look = 0.0

    def start(self) -> None:
        self._peak_before = _peak_bytes()

    def check_process(self) -> None:
        """What a recursion holds on its way is in no variable, and shows only in the size of the process."""
        if (now := time.monotonic()) < self._next_look:
            return
        self._next_look = now + _SECONDS_BETWEEN_LOOKS
        if _peak_bytes() - self._peak_before > 2 * MAX_BYTES:
            raise Exhausted(_TOO_MUCH)

    def is_due(self, value: Any) -> bool:
        self._stored += _own_bytes(value) + (_CONTAINER_BYTES if _parts(value) is not None else _VALUE_BYTES)
        return self._stored > MAX_BYTES // 4

    def check(self, level: list[Any]) -> None:
        total, seen = 0, set[int]()
        for _ in range(MAX_NESTING):
            fresh = {id(value): value for value in level if type(value) is not float and id(value) not in seen}
            seen.update(fresh)
            total += 32 * len(level) + sum(map(_own_bytes, fresh.values()))
            if total > MAX_BYTES:
                raise Exhausted(_TOO_MUCH)
            level = [part for value in fresh.values() if (parts := _parts(value)) is not None for part in parts]
            if not level:
                # The next look waits the longer, the more there is to go through.
                self._stored = -min(len(seen) * 2**12, MAX_BYTES // 4)
                return
        raise Exhausted(f"cells, structs or handles are nested deeper than the limit of {MAX_NESTING:,}")


def _own_bytes(value: Any) -> int:
    return value.nbytes if isinstance(value, np.ndarray) else len(value) if isinstance(value, str) else 0


def _parts(value: Any) -> Iterable[Any] | None:
    if isinstance(value, np.ndarray):
        return value.flat if value.dtype.kind == "O" else None
    held = getattr(value, "captured", value)
    return held.values() if isinstance(held, dict) else held if isinstance(held, list) else None


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return 0
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
