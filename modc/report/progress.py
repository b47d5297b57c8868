"""One line on a terminal that says what is taking time. For quick work it says nothing."""

from __future__ import annotations

import os
import sys
import threading
import time

from modc.report.script import printable

QUIET_SECONDS = 0.7
#: In a pipe, a log or a notebook, work that reports its progress gets a new line every so many seconds.
LOG_SECONDS = 30.0


class Progress:
    """A thread keeps the clock going through a long solve. The line is wiped when the work ends.

    Without a first `activity`, nothing is shown until the work reports one.
    """

    def __init__(self, activity: str = "") -> None:
        self.activity = activity
        self._started = self._logged = time.monotonic()
        self._over = threading.Event()
        self._ticker: threading.Thread | None = None

    def __enter__(self) -> Progress:
        if self.activity:
            self.say(self.activity)
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        if self._ticker and self._ticker.is_alive():
            self._ticker.join()

    def say(self, activity: str) -> None:
        self.activity = activity
        if not sys.stderr or self._ticker:
            return
        if sys.stderr.isatty():
            self._ticker = threading.Thread(target=self._tick, daemon=True)
            self._ticker.start()
        elif time.monotonic() > self._logged + LOG_SECONDS:
            self._logged = time.monotonic()
            print(self._line(), file=sys.stderr, flush=True)

    def _line(self) -> str:
        minutes, seconds = divmod(int(time.monotonic() - self._started), 60)
        return f"[{minutes}:{seconds:02}] {printable(self.activity)}"

    def _tick(self) -> None:
        width = 0
        while not self._over.wait(0.2 if width else QUIET_SECONDS):
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            line = self._line().ljust(width)[: columns - 1]
            width = len(line)
            print("\r" + line, end="", file=sys.stderr, flush=True)
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)
