"""How long a piece of work still has to go."""

from __future__ import annotations

import time

# The pace is not believed before it has been watched for so many seconds.
_LEAST_SECONDS = 2


class Pace:
    """It is measured from the first report on, because starting the workers takes a time of its own."""

    def __init__(self) -> None:
        self._first: tuple[float, float] | None = None

    def time_left(self, remaining: float) -> str:
        """Words to add to a line of progress, or none."""
        now = time.monotonic()
        since, before = self._first = self._first or (now, remaining)
        if now - since < _LEAST_SECONDS or remaining >= before:
            return ""
        minutes, seconds = divmod(round((now - since) * remaining / (before - remaining)), 60)
        return f", about {minutes}:{seconds:02} left"
