"""Text: comparing, searching, splitting, and converting to and from numbers."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.formatting import formatted, num2str, number_text, unescaped
from modc.matlab.library import Call, in_context
from modc.matlab.library.language import run_text
from modc.matlab.limits import check_count
from modc.matlab.operators import aligned, as_strings
from modc.matlab.values import (
    EMPTY,
    Quoted,
    StringArray,
    Value,
    as_array,
    cell,
    cell_column,
    characters,
    integer,
    is_cell,
    is_logical,
    is_text,
    items,
    known,
    numbers,
    shape_of,
    simplest,
    text,
    text_rows,
    texts,
)

_NUMBER = re.compile(r"[-+]? *(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?|inf|nan)", re.IGNORECASE | re.ASCII)
_BLANKS = " \t\n\r\f\v\0"


def each_text(change: Callable[..., Any]) -> Callable[..., Any]:
    """Applies to a string, to each row of a character array, or to each string of a cell array."""

    def apply(value: Value, *rest: Value) -> Any:
        if is_cell(value):
            return cell((simplest(apply(item, *rest)) for item in items(value)), value.shape)
        if is_text(value) and shape_of(value)[0] > 1:
            return text_rows([change(row, *rest) for row in texts(value)])
        return change(text(value), *rest)

    return apply


def _test(holds: Callable[[str, str], bool]) -> Callable[..., Any]:
    def apply(value: Value, patterns: Value, option: str = "IgnoreCase", ignore: Value = False) -> Any:
        fold = {"ignorecase": str.lower if ignore else str}[option.lower()]
        found = [any(holds(fold(line), fold(pattern)) for pattern in texts(patterns)) for line in texts(value)]
        return np.array(found, bool).reshape(value.shape if is_cell(value) else (-1, 1), order="F")

    return apply


def _comparison(fold: Callable[[str], str], counted: bool) -> Callable[..., Any]:
    def same(left: Value, right: Value, count: int | None) -> bool:
        if not (is_text(known(left)) and is_text(known(right))):
            return False
        first, second = ("\n".join(texts(side)) for side in (left, right))
        return min(len(first), len(second)) >= (count or 0) and fold(first[:count]) == fold(second[:count])

    def apply(left: Value, right: Value, *length: Value) -> Any:
        [count] = map(integer, length) if counted or length else [None]
        if not (is_cell(left) or is_cell(right)):
            return same(left, right, count)
        sides = [
            side if is_cell(side) else cell_column(texts(side) if is_text(side) else [side]) for side in (left, right)
        ]
        if sides[0].shape != sides[1].shape and 1 not in (sides[0].size, sides[1].size):
            raise MatlabError("the cell arrays to compare have different sizes")
        return np.frompyfunc(lambda one, other: same(one, other, count), 2, 1)(*sides).astype(bool)

    return apply


def _strmatch(wanted: Value, among: Value, exact: str = "") -> Any:
    [start] = texts(wanted)
    if exact not in ("", "exact"):
        raise TypeError
    lines = enumerate(texts(among), 1)
    found = [
        k
        for k, line in lines
        if (line.rstrip() == start.rstrip() if exact else line.ljust(len(start)).startswith(start))
    ]
    return np.array(found)[:, None] if found else EMPTY if not len(texts(among)) else np.zeros((0, 1))


def _starts(line: str, part: str) -> list[int]:
    """Of every occurrence, also those that overlap."""
    starts = [line.find(part) if part else -1]
    while starts[-1] >= 0:
        starts.append(line.find(part, starts[-1] + 1))
    return starts[:-1]


def _strfind(line: str, pattern: Value) -> Any:
    return [start + 1 for start in _starts(line, text(pattern))] if line else EMPTY


def _strrep(line: str, old: Value, new: Value) -> str:
    """Unlike `replace`, it puts the new text in for each of the occurrences that overlap."""
    starts = _starts(line, text(old))
    check_count(len(line) + len(starts) * len(text(new)))
    ends = [0, *(start + len(text(old)) for start in starts)]
    return text(new).join(line[end:start] for end, start in zip(ends, [*starts, len(line)], strict=True))


def _replaced(line: str, old: Value, new: Value) -> str:
    check_count(len(line) + line.count(text(old)) * len(text(new)))
    return line.replace(text(old), text(new)) if text(old) else line


def _strtrim(value: Value) -> Any:
    """A character array loses only the columns that are blank in every row."""
    if not (is_text(value) and shape_of(value)[0] > 1):
        return each_text(lambda line: line.strip(_BLANKS))(value)
    rows = [row.rstrip(_BLANKS) for row in texts(value)]
    indent = min((len(row) - len(row.lstrip(_BLANKS)) for row in rows if row), default=0)
    return text_rows([row[indent:] for row in rows])


def _strcat(*parts: Value) -> Value:
    if not any(map(is_cell, parts)):
        columns = [[row.rstrip() for row in texts(characters(part))] or [""] for part in parts]
        joined = _joined([cell_column(column) for column in columns])
        return text_rows(items(joined))
    return _joined([part if is_cell(part) else cell([text(part).rstrip()]) for part in parts])


def _joined(cells: list[Any]) -> Any:
    grids = np.broadcast_arrays(*aligned(*cells))
    check_count(sum(len(line) for grid in grids for line in texts(grid.copy())))
    return cell(map("".join, zip(*(texts(grid.copy()) for grid in grids), strict=True)), grids[0].shape)


def _char(*parts: Value) -> Value:
    if len(parts) == 1 and not is_cell(parts[0]):
        return characters(parts[0])
    rows = [row for part in parts for item in (items(part) if is_cell(part) else [part]) for row in texts(item) or [""]]
    check_count(len(rows) * max(map(len, rows), default=0))
    return text_rows(rows)


def _strsplit(line: Value, delimiters: Value = " ", option: str = "CollapseDelimiters", collapse: Value = True) -> Any:
    any_of = "|".join(re.escape(unescaped(delimiter)) for delimiter in sorted(texts(delimiters), key=len, reverse=True))
    if option.lower() != "collapsedelimiters":
        raise TypeError
    return cell(re.split(f"(?:{any_of})+" if collapse else any_of, text(line)))


def _strjoin(parts: Value, delimiter: Value = " ") -> str:
    check_count(sum(len(part) + len(text(delimiter)) for part in texts(parts)))
    return unescaped(text(delimiter)).join(texts(parts))


def _strtok(line: Value, delimiters: Value = " \t\n") -> tuple[str, str]:
    rest = text(line).lstrip(text(delimiters))
    end = next((k for k, letter in enumerate(rest) if letter in text(delimiters)), len(rest))
    return rest[:end], rest[end:]


def _str2double(value: Value) -> Any:
    if is_cell(value):
        return np.array(list(map(_str2double, items(value)))).reshape(value.shape, order="F")
    written = value.replace(",", "").strip() if isinstance(known(value), str) else ""
    if re.search(r"\d[ij]$", written) or (is_text(value) and shape_of(value)[0] > 1):
        raise TypeError
    return float(written.lower().replace("d", "e").replace(" ", "")) if _NUMBER.fullmatch(written) else np.nan


def _str2num(call: Call, value: Value) -> Any:
    return run_text(call._replace(nargout=1), "[" + ";".join(texts(value)) + "]", call.run.frame)


def _mat2str(value: Value, digits: Value = 15.0) -> str:
    if isinstance(value, str):
        return f"'{value}'"
    matrix = numbers(value)
    if not matrix.size:
        return f"zeros({matrix.shape[0]},{matrix.shape[1]})"
    write = (lambda x: "true" if x else "false") if is_logical(value) else lambda x: number_text(x, integer(digits))
    rows = ";".join(" ".join(map(write, row)) for row in matrix.tolist())
    return rows if matrix.size == 1 else f"[{rows}]"


def _letter_test(test: Callable[[str], bool]) -> Callable[[Value], Any]:
    return lambda value: (
        np.vectorize(test, otypes=[bool])(as_array(value)) if is_text(value) else np.zeros(shape_of(value), bool)
    )


def _blanks(count: Value) -> str:
    check_count(integer(count))
    return " " * integer(count)


FUNCTIONS = {
    "sprintf": lambda template, *arguments: formatted(text(template), arguments),
    "num2str": num2str,
    "int2str": lambda value: num2str(simplest(np.trunc(numbers(value) + np.copysign(0.5, numbers(value))))),
    "mat2str": _mat2str,
    "str2double": _str2double,
    "str2num": in_context(_str2num),
    **dict.fromkeys(("char", "str2mat"), _char),
    "isstr": is_text,
    "string": as_strings,
    "isstring": lambda value: isinstance(value, Quoted | StringArray),
    "strlength": lambda value: np.reshape(list(map(len, texts(value))), as_strings(value).shape, order="F"),
    "strvcat": lambda *parts: _char(cell(row for part in parts for row in texts(part) if row)),
    "cellstr": lambda value: (
        np.asarray(value) if is_cell(value) else cell_column(row.rstrip() for row in texts(value) or [""])
    ),
    "iscellstr": lambda value: is_cell(value) and all(map(is_text, items(value))),
    "blanks": _blanks,
    "newline": lambda: "\n",
    "strcmp": _comparison(str, False),
    "strcmpi": _comparison(str.lower, False),
    "strncmp": _comparison(str, True),
    "strncmpi": _comparison(str.lower, True),
    "strmatch": _strmatch,
    "strfind": each_text(_strfind),
    "findstr": lambda *pair: _strfind(*sorted(map(text, pair), key=len, reverse=True)),
    "contains": _test(str.__contains__),
    "startsWith": _test(str.startswith),
    "endsWith": _test(str.endswith),
    "strrep": each_text(_strrep),
    "replace": each_text(_replaced),
    "erase": each_text(lambda line, old: _replaced(line, old, "")),
    "upper": each_text(lambda line: line.upper()),
    "lower": each_text(lambda line: line.lower()),
    "strtrim": _strtrim,
    "deblank": each_text(lambda line: line.rstrip(_BLANKS)),
    "strcat": _strcat,
    "strsplit": _strsplit,
    "strjoin": _strjoin,
    "strtok": _strtok,
    "isspace": _letter_test(str.isspace),
    "isletter": _letter_test(str.isalpha),
    "cellofchararraymaxlength": lambda value: max(map(len, texts(value))),
}
