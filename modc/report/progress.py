"""One line on a terminal that says what is taking time. In a pipe, and for quick work, it says nothing."""

from __future__ import annotations

import os
import sys
import threading
import time

from modc.report.script import printable

QUIET_SECONDS = 0.7


class Progress:
    """A thread keeps the clock going through a long solve. The line is wiped when the work ends."""

    def __init__(self, activity: str) -> None:
        self.activity = activity
        self._started = time.monotonic()
        self._over = threading.Event()
        self._ticker = threading.Thread(target=self._tick, daemon=True)

    def __enter__(self) -> Progress:
        if sys.stderr and sys.stderr.isatty():
            self._ticker.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        if self._ticker.is_alive():
            self._ticker.join()

    def say(self, activity: str) -> None:
        self.activity = activity

    def _tick(self) -> None:
        width = 0
        while not self._over.wait(0.2 if width else QUIET_SECONDS):
            minutes, seconds = divmod(int(time.monotonic() - self._started), 60)
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            line = f"[{minutes}:{seconds:02}] {printable(self.activity)}".ljust(width)[: columns - 1]
            width = len(line)
            print("\r" + line, end="", file=sys.stderr, flush=True)
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)


class Forecast:
    """Measures the pace from the first report on, because starting the workers takes a time of its own."""

    def __init__(self) -> None:
        self._first: tuple[float, int] | None = None

    def time_left(self, remaining: int) -> str:
        now = time.monotonic()
        since, before = self._first = self._first or (now, remaining)
        if now - since < 2:
            return ""
        minutes, seconds = divmod(round((now - since) * remaining / (before - remaining)), 60)
        return f", about {minutes}:{seconds:02} left"
