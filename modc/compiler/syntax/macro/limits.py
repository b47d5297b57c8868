"""Bounds on an expansion, so that a runaway macro is refused before it hangs or fills memory."""

from __future__ import annotations

MAX_STEPS = 3_000_000
MAX_LINES = 1_000_000
MAX_CHARACTERS = 32_000_000
MAX_ELEMENTS = 1_000_000
MAX_STRING_LENGTH = 1_000_000
MAX_EXPRESSION_LENGTH = 200_000
MAX_MESSAGES = 10_000
MAX_NESTING = 50
MAX_CALL_DEPTH = 200
MAX_INCLUDE_DEPTH = 32

# Copying or comparing this many elements or characters takes about as long as one step.
ELEMENTS_PER_STEP = 4


class MacroError(Exception):
    """A fault whose place is not known yet. The expression or directive that meets it makes it a SourceError."""


class Budget:
    """Counts work of every kind, since nested loops multiply what each alone is allowed."""

    def __init__(self) -> None:
        self.steps_left = MAX_STEPS

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise MacroError(f"macro expansion exceeds the limit of {MAX_STEPS:,} steps: check the loops' ranges")


def check_elements(count: float) -> None:
    if count > MAX_ELEMENTS:
        raise MacroError(f"this array or range exceeds the limit of {MAX_ELEMENTS:,} elements")


def check_string_length(length: int) -> None:
    if length > MAX_STRING_LENGTH:
        raise MacroError(f"this string exceeds the limit of {MAX_STRING_LENGTH:,} characters")
