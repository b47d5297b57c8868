"""Regular expressions. Matching can take all but for ever, so it is done by the `regex` package, which has a timeout."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from modc.matlab.faults import CannotRun
from modc.matlab.library import Call, in_context
from modc.matlab.library.strings import each_text
from modc.matlab.limits import check_count
from modc.matlab.values import EMPTY, Value, cell, is_cell, items, simplest, text, texts

_MATCH_FLAGS = ("once", "ignorecase", "lineanchors", "dotexceptnewline")
#: Compiling has no timeout, and writes out each counted repetition. This bounds the pattern's length after that.
_LONGEST_PATTERN = 20_000


def _compiled(pattern: Value, options: list[str]) -> Any:
    try:
        import regex
    except ImportError:
        raise CannotRun("regular expressions need the Python package regex") from None

    written = re.sub(r"\\.", lambda sign: {r"\<": r"\m", r"\>": r"\M"}.get(sign[0], sign[0]), text(pattern))
    if _length_written_out(written) > _LONGEST_PATTERN:
        raise CannotRun("this pattern is too long, or repeats its parts too often")
    flags = 0 if "dotexceptnewline" in options else regex.DOTALL
    flags |= regex.IGNORECASE if "ignorecase" in options else 0
    flags |= regex.MULTILINE if "lineanchors" in options else 0
    try:
        return regex.compile(_with_outer_groups_only(written), flags)
    except (regex.error, RecursionError):
        raise TypeError from None


def _with_outer_groups_only(pattern: str) -> str:
    """In MATLAB, parentheses inside a token make no token, and each side of the outermost `|` counts its own."""
    pieces, captures, has_sides = [], list[bool](), False
    for piece in re.findall(r"\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^]])*+\]|\(\?<?[=!]|\(\?<?|.", pattern, re.DOTALL):
        is_nested = any(captures)
        if piece.startswith("("):
            captures.append(piece in ("(", "(?<"))
        elif piece == ")" and captures:
            captures.pop()
        has_sides |= piece == "|" and not captures
        pieces.append("(?:" if piece == "(" and is_nested else piece)
    return f"(?|{''.join(pieces)})" if has_sides and "(?<" not in pieces else "".join(pieces)


def _length_written_out(pattern: str) -> float:
    """At most. Only the count after a group can multiply others."""
    counts = re.findall(r"(\)?)\{(\d+)", pattern)
    length = len(pattern) + sum(float(count) for after_group, count in counts if not after_group)
    return length * math.prod(max(1.0, float(count)) for after_group, count in counts if after_group)


@contextmanager
def _time_left(call: Call) -> Iterator[float]:
    call.run.clock.check()
    try:
        yield call.run.clock.seconds_left()
    except TimeoutError:
        raise call.run.clock.exhausted() from None


def _matches(call: Call, compiled: Any, line: str, once: bool) -> list[Any]:
    """As in MATLAB, one without any characters does not count."""
    found = []
    with _time_left(call) as seconds:
        for match in compiled.finditer(line, timeout=seconds):
            call.run.clock.check()
            call.run.memory.check_process()
            if match.group():
                found.append(match)
                if once:
                    break
    return found


def _regexp(call: Call, value: Value, pattern: Value, *given: str) -> tuple[Value, ...]:
    if is_cell(value):
        each = [_regexp(call, item, pattern, *given) for item in items(value)]
        return tuple(cell((found[k] for found in each), value.shape) for k in range(max(1, call.nargout)))
    line, options = text(value), [option.lower() for option in given]
    if call.name == "regexpi":
        options.append("ignorecase")
    once = "once" in options
    matches = _matches(call, _compiled(pattern, options), line, once)
    tokens = [cell(match.groups("") or [match.group()]) for match in matches]
    edges = [0, *(edge for match in matches for edge in match.span()), len(line)]
    outputs: dict[str, Any] = {
        "start": [match.start() + 1 for match in matches] if matches or not once else EMPTY,
        "end": [match.end() for match in matches] if matches or not once else EMPTY,
        "match": (matches[0].group() if matches else "") if once else cell(match.group() for match in matches),
        "tokens": (tokens[0] if tokens else cell([], (0, 0))) if once else cell(tokens),
        "split": cell(line[first:last] for first, last in zip(edges[::2], edges[1::2], strict=True)),
    }
    if len(matches) == 1:
        outputs["names"] = matches[0].groupdict("")
    wanted = [option for option in options if option not in _MATCH_FLAGS] or ["start", "end"]
    return tuple(simplest(outputs[name]) for name in wanted)


def _regexprep(line: str, call: Call, patterns: Value, replacements: Value, *given: str) -> str:
    options, news = [option.lower() for option in given], texts(replacements)
    if set(options) - set(_MATCH_FLAGS) or any("${" in new for new in news):
        raise TypeError
    for pattern, new in zip(texts(patterns), news * len(texts(patterns)) if len(news) == 1 else news, strict=True):
        pieces, kept_from, length = [], 0, len(line)
        for match in _matches(call, _compiled(pattern, options), line, "once" in options):
            call.run.clock.check()
            check_count(length := length + len(new) + new.count("$") * len(match.group()))
            pieces += [line[kept_from : match.start()], _expanded(new, match)]
            kept_from = match.end()
        line = "".join(pieces) + line[kept_from:]
    return line


def _expanded(replacement: str, match: Any) -> str:
    """$1 is the first group, and a backslash makes the next character an escape or a plain one."""

    def part(found: re.Match[str]) -> str:
        if found[2]:
            return match.group(int(found[2])) or ""
        return {"n": "\n", "t": "\t", "r": "\r"}.get(found[1], found[1])

    return re.sub(r"\\(.)|\$(\d)", part, replacement)


FUNCTIONS = {
    "regexp": in_context(_regexp),
    "regexpi": in_context(_regexp),
    "regexprep": in_context(lambda call, value, *rest: each_text(_regexprep)(value, call, *rest)),
}
