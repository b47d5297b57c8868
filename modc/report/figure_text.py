"""The labels of a file's own figures, whose TeX is shown as far as Matplotlib's mathtext can parse it."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

from matplotlib.mathtext import MathTextParser

#: Parsing takes ever longer as braces nest.
_MOST_BRACES = 12
_FONT_CHANGE = re.compile(r"\\(?:(?:fontsize|fontname|color)(?:\[\w+\])?\{[^{}]*\}|(?:bf|it|rm|sl))\s?")
_TEXT_COMMAND = re.compile(r"\\(?:textbf|textit|emph|textrm|text|mbox)\s*\{([^{}]*)\}")
_ESCAPED = re.compile(r"\\([%&#_{}])")
_GREEK = """alpha beta gamma delta varepsilon epsilon zeta eta vartheta theta iota kappa lambda mu nu xi pi rho sigma tau
    upsilon varphi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega""".split()
#: In MATLAB's own TeX: a symbol, or a subscript or superscript. A name such as y_obs is left as it is.
_SYMBOL = rf"\\(?:{'|'.join(_GREEK)}|[A-Za-z]+)"
_TEX_PIECE = re.compile(rf"(?:{_SYMBOL}|(?<!\\)[_^](?:\{{[^{{}}]*\}}|{_SYMBOL}|[A-Za-z0-9*](?![A-Za-z0-9_])))+")


def label_arguments(words: str, interpreter: str | None) -> tuple[str, dict[str, Any]]:
    """The text for Matplotlib, and the properties that say whether it holds mathematics."""
    words = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in words)
    if interpreter != "none":
        words = _TEXT_COMMAND.sub(r"\1", _FONT_CHANGE.sub("", words.replace("\\newline", "\n")))
        # A file may have chosen LaTeX for all its figures, by a default that modc does not follow.
        is_latex = interpreter == "latex" or (interpreter is None and words.count("$") in (2, 4, 6) and "\\" in words)
        marked = _from_latex(words) if is_latex else _from_tex(words)
        if marked and all(map(_is_readable, marked.split("\n"))):
            return marked, {"parse_math": True}
        words = _ESCAPED.sub(r"\1", words)
    return words, {"parse_math": False}


def _from_latex(words: str) -> str:
    pieces = words.replace("$$", "$").split("$")
    if len(pieces) == 1 or len(pieces) % 2 == 0:
        return ""
    return "$".join(piece if place % 2 else _ESCAPED.sub(r"\1", piece) for place, piece in enumerate(pieces))


def _from_tex(words: str) -> str:
    if not _TEX_PIECE.search(words):
        return ""

    def as_mathematics(found: re.Match[str]) -> str:
        spaced = re.sub(_SYMBOL, r"{\g<0>}", found[0].replace(" ", "\\ "))
        return rf"$\mathregular{{{spaced}}}$"

    return _ESCAPED.sub(r"\1", _TEX_PIECE.sub(as_mathematics, words.replace("$", "\0"))).replace("\0", "\\$")


@lru_cache(maxsize=512)
def _is_readable(line: str) -> bool:
    if line.count("{") > _MOST_BRACES * 3 or _depth(line) > _MOST_BRACES // 2:
        return False
    try:
        MathTextParser("path").parse(line or " ")
    except (ValueError, RecursionError):
        return False
    return True


def _depth(line: str) -> int:
    deepest = depth = 0
    for letter in line:
        depth += (letter == "{") - (letter == "}")
        deepest = max(deepest, depth)
    return deepest
