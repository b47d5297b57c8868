"""Turns what the parser did not expect into what the writer should fix."""

from __future__ import annotations

import re
import unicodedata

from lark import UnexpectedInput

from modc.compiler.syntax.keywords import BLOCK_RULES, COMMENT_PATTERN, KEYWORDS, UNSUPPORTED_OPERATORS
from modc.compiler.syntax.source import Position, Source, SourceError

_LOOKALIKES = {
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"),
    **dict.fromkeys("\u2018\u2019\u201a\u201c\u201d\u201e\u00b4`", "'"),
    **dict.fromkeys("\u00d7\u00b7\u2217", "*"),
    "\u00f7": "/",
    "\u02c6": "^",
    "\u2264": "<=",
    "\u2265": ">=",
}
_EXPECTED = {
    "NAME": "a name",
    "NUMBER": "a number",
    "SEMICOLON": "';'",
    "LPAR": "'('",
    "RPAR": "')'",
    "RSQB": "']'",
    "COMMA": "','",
    "EQUAL": "'='",
    "END": "'end'",
    "VAR": "'var'",
    "PERIODS": "'periods'",
    "VALUES": "'values'",
    "STDERR": "'stderr'",
}
_COMMENTS = re.compile(COMMENT_PATTERN)


class AmbiguousPower(SourceError):
    """a^b^c, which MATLAB would take and Dynare does not."""


def describe_character(character: str) -> str:
    name = unicodedata.name(character, "a control character").lower()
    described = f"the character {character!r} (U+{ord(character):04X}, {name})"
    if character in _LOOKALIKES:
        kind = {"-": "minus sign", "'": "quote"}.get(_LOOKALIKES[character], "sign")
        return f"{described} is a typographic {kind}: type {_LOOKALIKES[character]} instead"
    advice = ": names are made of a-z, A-Z, 0-9 and _" if character.isalpha() else ""
    return f"{described} has no meaning here{advice}"


def explain_syntax_error(fault: UnexpectedInput, rule: str, source: Source, start: int, end: int) -> SourceError:
    token = getattr(fault, "token", None)
    finished = token is not None and token.type == "$END"
    offset = end if finished else start + (fault.pos_in_stream or 0)
    before = _COMMENTS.sub(lambda comment: re.sub(".", " ", comment.group()), source.text[start:offset]).rstrip()
    after_previous = Position(source, start + len(before))
    here = Position(source, offset)
    found = str(token) if token else source.text[offset : offset + 1]
    expected = set(getattr(fault, "expected", None) or getattr(fault, "allowed", None) or ())
    current = before[before.rfind(";") + 1 :]
    unclosed = current.count("(") - current.count(")")
    keyword = re.split(r"\W", source.text[start:end], maxsplit=1)[0]

    if rule in BLOCK_RULES and ";" in before:
        first_word = re.match(r"\s*(\w*)", source.text[start + before.rfind(";") + 1 : end])
        word = first_word[1] if first_word else ""
        if (finished and not current) or (word.lower() in KEYWORDS and rule != "shocks" and current.strip() == word):
            return SourceError(f"the {keyword} block is not closed: 'end;' is missing", after_previous)
    if operators := [name for name in re.findall(r"(\w+)\s*\(", current) if name in UNSUPPORTED_OPERATORS]:
        return SourceError(f"modc does not have Dynare's operator {operators[0]}()", here)
    if not finished and (not found.isascii() or not found.isprintable() or found == "`") and len(found) == 1:
        return SourceError(describe_character(found), here)
    if found == "," and re.fullmatch(r"\d,\d", source.text[offset - 1 : offset + 2]):
        return SourceError("a decimal comma: write numbers with a point, as in 0.5", here)
    if found in ("'", '"', "$"):
        return SourceError(f"this {found} is never closed", here)
    if found == "^" and "^" in current:
        return AmbiguousPower("a^b^c is ambiguous: write (a^b)^c or a^(b^c)", here)
    if found == "*" and before.endswith("*"):
        return SourceError("write a power with ^, not **", here)
    if found == ")" and unclosed <= 0:
        return SourceError("this ')' closes nothing", here)
    if unclosed > 0 and (finished or found in (";", "=")) and not before.endswith(tuple("+-*/^(,")):
        return SourceError("')' is missing", after_previous)
    starts_anew = finished or "\n" in source.text[start + len(before) : offset] or found.lower() == "end"
    if "SEMICOLON" in expected and not unclosed and starts_anew:
        return SourceError("';' is missing at the end of this statement", after_previous)
    if finished:
        return SourceError("the file ends in the middle of this statement: is ';' missing?", after_previous)
    if "STAR" in expected and re.match(r"[\w(]", found):
        return SourceError(f"an operator such as '*', or a ';', is missing before '{found[:30]}'", here)
    if found == "=" and "=" in current:
        return SourceError("a second '=': is a ';' missing before it?", here)
    wanted = "a name, a number or '('" if {"NUMBER", "LPAR"} <= expected else ""
    wanted = wanted or " or ".join(text for kind, text in _EXPECTED.items() if kind in expected)
    return SourceError(f"unexpected '{found[:30]}'" + (f": expected {wanted}" if wanted else ""), here)
