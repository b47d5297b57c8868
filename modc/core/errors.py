"""The errors that a user sees."""

from __future__ import annotations

from typing import Any, NamedTuple


class Place(NamedTuple):
    """A line of a model file."""

    file: str
    line: int | None = None


class ModcError(Exception):
    """Something that stopped a run. `results` holds whatever was computed before it."""

    exit_status = 2

    def __init__(
        self,
        message: str,
        place: Place | None = None,
        *,
        column: int | None = None,
        source_line: str = "",
        subject: str = "",
    ) -> None:
        super().__init__(message)
        self.message = message
        self.file: str | None = place.file if place else None
        self.line = place.line if place else None
        self.column = column
        self.source_line = source_line
        self.results: Any = None
        # The word to point at, for an error raised where the file's text is not at hand.
        self._subject = subject

    def __str__(self) -> str:
        headline, *details = self.message.split("\n")
        lines = [headline]
        gutter = " " * len(str(self.line or ""))
        if self.file:
            lines.append(f"{gutter}--> " + ":".join(str(part) for part in (self.file, self.line, self.column) if part))
        if self.source_line.strip():
            text, offset = _excerpt(self.source_line, self.column)
            lines += [f"{gutter} |", f"{self.line or ''} | {text}", f"{gutter} | {' ' * offset}^"]
        return "\n".join(lines + details)


class ModelError(ModcError):
    """A fault in the model file or in the call."""


class SolveError(ModcError):
    """A solver found no answer."""

    exit_status = 1


def _excerpt(line: str, column: int | None, width: int = 110) -> tuple[str, int]:
    offset = column - 1 if column else len(line) - len(line.lstrip())
    text = "".join(character if character.isprintable() else " " for character in line).rstrip()
    if offset > width - 20:
        cut = offset - width // 2
        text, offset = "..." + text[cut:], offset - cut + 3
    return (text if len(text) <= width else text[:width] + "..."), offset


def counted(count: int, noun: str) -> str:
    """'1 period', '2 periods'."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def listing(words: list[str], most: int = 8) -> str:
    """Words joined for a message: 'a, b and c'."""
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)
