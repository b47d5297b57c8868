"""Text that remembers where each line came from, and the error that points into it."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1; `file` is relative to the model's folder."""

    file: str
    line: int | None = None
    column: int | None = None
    text: str = ""


class SourceError(Exception):
    """A fault in a model file. The message says what is wrong and, where it can, what to write instead."""

    def __init__(self, message: str, at: Location | Position | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.at = at.location if isinstance(at, Position) else at


class Source:
    """Text after macro expansion, with the original file and line of each of its lines."""

    def __init__(self, text: str, origins: Sequence[tuple[str, int]]) -> None:
        self.text = text
        self.origins = origins

    @classmethod
    def plain(cls, text: str, file: str) -> Source:
        return cls(text, [(file, line) for line in range(1, text.count("\n") + 2)])

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def locate(self, offset: int) -> Location:
        index = bisect_right(self._line_starts, offset) - 1
        start = self._line_starts[index]
        end = self.text.find("\n", start)
        file, line = self.origins[min(index, len(self.origins) - 1)]
        return Location(file, line, offset - start + 1, self.text[start : end if end >= 0 else None])


class Position(NamedTuple):
    """A location that costs nothing until it is asked for, so that every node can have one."""

    source: Source
    offset: int

    @property
    def location(self) -> Location:
        return self.source.locate(self.offset)
