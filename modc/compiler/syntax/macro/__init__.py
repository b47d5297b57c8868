"""Dynare's macro language: `@#` directives and `@{}` substitutions, expanded before the model is parsed."""

from __future__ import annotations

from collections.abc import Mapping

from modc.compiler.syntax.files import Files
from modc.compiler.syntax.source import Source


def expand(text: str, file: str, files: Files, defines: Mapping[str, str]) -> tuple[Source, list[str]]:
    """The expanded text and the messages for the user. `defines` holds the `-D` names and their expressions."""
    if not defines and "@#" not in text and "@{" not in text:
        return Source.plain(text, file), []

    # Imported here so that a file without macros does not pay for Lark and a second grammar.
    from modc.compiler.syntax.macro.expansion import Expansion

    return Expansion(file, files).run(text, defines)
