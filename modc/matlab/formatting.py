"""The formats of `sprintf` and `fprintf`, and numbers as text."""

from __future__ import annotations

import math
import re
from collections import deque
from collections.abc import Sequence

import numpy as np

from modc.matlab.limits import check_count
from modc.matlab.values import Value, flat, is_cell, is_empty, is_text, items, joined_text, numbers, text_rows

_CONVERSION = re.compile(r"(%%|%[-+ 0#]*(?:\d+|\*)?(?:\.(?:\d+|\*)?)?l?[diufFeEgGxXocs])")
_PARTS = re.compile(r"%([-+ 0#]*)(\d*)(\.\d*)?l?(.)")
#: From this size, `num2str` gives a whole number an exponent.
_WHOLE_IN_FULL = 1e15
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "a": "\a", "b": "\b", "f": "\f", "v": "\v", "\\": "\\"}


def unescaped(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        if found["hex"] or found["octal"]:
            return chr(int(found["hex"], 16) if found["hex"] else int(found["octal"], 8))
        return _ESCAPES.get(found["letter"], found.group())

    return re.sub(r"\\(?:x(?P<hex>[0-9a-fA-F]{1,2})|(?P<octal>[0-7]{1,3})|(?P<letter>.))", character, text)


def formatted(template: str, arguments: Sequence[Value]) -> str:
    """The template is used again while arguments are left, and ends at the first conversion that has none."""
    pieces = _CONVERSION.split(unescaped(template))
    waiting: deque[str | float] = deque()
    for argument in arguments:
        if is_text(argument):
            waiting.append("".join(items(argument)))
        elif is_cell(argument) and argument.size:
            waiting.append(joined_text(argument))
        elif is_empty(argument) and len(arguments) > 1:
            waiting.append("")
        else:
            waiting.extend(flat(argument).real.tolist())
    has_arguments = bool(waiting)
    written: list[str] = []
    length = 0
    while True:
        left = len(waiting)
        for index, piece in enumerate(pieces):
            if index % 2 and piece != "%%":
                if has_arguments and not waiting:
                    return "".join(written)
                while "*" in piece and waiting:
                    piece = piece.replace("*", str(int(waiting.popleft())), 1)
                piece = _converted(piece.replace("*", ""), waiting)
            written.append("%" if index % 2 and pieces[index] == "%%" else piece)
            length += len(piece)
        check_count(length)
        if not waiting or (len(waiting) == left and len(pieces) == 1 + 2 * pieces.count("%%")):
            return "".join(written)


def _converted(conversion: str, waiting: deque[str | float]) -> str:
    parts = _PARTS.fullmatch(conversion)
    assert parts
    flags, width, precision, kind = (part or "" for part in parts.groups())
    check_count(max(int(width or 0), int(precision[1:] or 0)))
    as_text = f"%-{width}" if "-" in flags else f"%{width}"
    value = waiting.popleft() if waiting else ""
    if isinstance(value, str) and (kind == "s" or not value):
        return f"{as_text}{precision}s" % value
    if isinstance(value, str):
        waiting.extendleft(float(ord(letter)) for letter in reversed(value[1:]))
        value = float(ord(value[0]))
    if not math.isfinite(value):
        sign = "-" if value < 0 else "+" if "+" in flags else ""
        return f"{as_text}s" % ("NaN" if math.isnan(value) else f"{sign}Inf")
    if kind in "sc" and value.is_integer() and 0 <= value < 0xD800:
        return f"{as_text}s" % chr(int(value))
    if kind in "diuxXo" and value.is_integer():
        return f"%{flags}{width}{precision}{kind.replace('u', 'd')}" % int(value)
    if kind not in "fFeEgG":
        # The conversion cannot show this number.
        kind = "g" if kind in "sc" else "e"
    return f"%{flags}{width}{precision}{kind}" % value


def number_text(value: complex, digits: int) -> str:
    if value.imag:
        sign = "" if value.imag < 0 else "+"
        return f"{number_text(value.real, digits)}{sign}{number_text(value.imag, digits)}i"
    return formatted(f"%.{digits}g", [float(value.real) + 0.0])


def num2str(value: Value, precision: Value | None = None) -> Value:
    # Loops that build code for eval ask for this over and over.
    if precision is None and isinstance(value, float) and value.is_integer() and abs(value) < _WHOLE_IN_FULL:
        return str(int(value))
    if is_text(value) or is_empty(value):
        return value if is_text(value) else ""
    matrix = numbers(value)
    rows = matrix.reshape(len(matrix), -1, order="F")
    if isinstance(precision, str):
        return text_rows(_trimmed([formatted(precision, [row[None]]) for row in rows]))
    finite = matrix[np.isfinite(matrix)]
    largest = float(np.abs(finite).max(initial=0))
    magnitude = math.floor(math.log10(largest)) + 1 if largest else 1
    if precision is not None:
        digits, width = int(precision), int(precision) + 7
    elif (finite == np.round(finite)).all() and largest < _WHOLE_IN_FULL:
        extremes = (finite.real.min(initial=0), finite.real.max(initial=0))
        longest = max(magnitude, *(len(f"{extreme:.0f}") for extreme in extremes))
        digits, width = 16, (longest if finite.size == matrix.size else max(longest, len("NaN"))) + 2
    else:
        digits = min(max(magnitude + 4, 5), 16)
        width = digits + 7 + bool((finite.real < 0).any())
    return text_rows(_trimmed(["".join(number_text(x, digits).rjust(width) for x in row.tolist()) for row in rows]))


def _trimmed(lines: list[str]) -> list[str]:
    indent = min(len(line) - len(line.lstrip()) for line in lines)
    return [line[indent:].rstrip() for line in lines]
