"""Text: comparing, searching, splitting, and converting to and from numbers."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from modc.matlab.faults import CannotRun, MatlabError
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

_NUMBER = r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?|[Ii]nf|NaN|nan)"
#: A repeated group that itself ends in a repetition, for which matching can take exponential time.
_EXPLOSIVE = re.compile(r"\([^()]*(?:[*+}]\??|\|[^()]*)\)+[*+{]")


def _each_text(change: Callable[..., Any]) -> Callable[..., Any]:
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


def _strfind(line: str, pattern: Value) -> Any:
    found = [match.start() + 1 for match in re.finditer(f"(?={re.escape(text(pattern))})", line) if text(pattern)]
    return found if line else EMPTY


def _replaced(line: str, old: Value, new: Value) -> str:
    check_count(len(line) + line.count(text(old)) * len(text(new)))
    return line.replace(text(old), text(new)) if text(old) else line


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
    return cell(re.split(f"(?:{any_of})" + {"collapsedelimiters": "+" * bool(collapse)}[option.lower()], text(line)))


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
    return float(re.sub("[dD]", "e", written)) if re.fullmatch(_NUMBER, written) else np.nan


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


def _compiled(pattern: Value, options: list[str]) -> re.Pattern[str]:
    written = re.sub(r"\(\?<(?=[A-Za-z])", "(?P<", text(pattern)).replace(r"\<", r"\b").replace(r"\>", r"\b")
    if _EXPLOSIVE.search(re.sub(r"\\.|\[[^]]*\]", "x", written)):
        raise CannotRun("modc matches no pattern that repeats a repetition or a choice, since that may never end")
    flags = re.IGNORECASE * ("ignorecase" in options) | re.MULTILINE * ("lineanchors" in options)
    try:
        return re.compile(written, flags | re.DOTALL * ("dotexceptnewline" not in options))
    except re.error:
        raise TypeError from None


_MATCH_FLAGS = ("once", "ignorecase", "lineanchors", "dotexceptnewline")


def _regexp(call: Call, value: Value, pattern: Value, *given: str) -> tuple[Value, ...]:
    if is_cell(value):
        each = [_regexp(call, item, pattern, *given) for item in items(value)]
        return tuple(cell((found[k] for found in each), value.shape) for k in range(max(1, call.nargout)))
    line, options = text(value), [option.lower() for option in given] + ["ignorecase"] * (call.name == "regexpi")
    once, compiled = "once" in options, _compiled(pattern, options)
    matches = [match for match in compiled.finditer(line) if match.group()][: 1 if once else None]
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


def _regexprep(line: str, patterns: Value, replacements: Value, *given: str) -> str:
    options, news = [option.lower() for option in given], texts(replacements)
    if set(options) - set(_MATCH_FLAGS) or any("${" in new for new in news):
        raise TypeError
    for pattern, new in zip(texts(patterns), news * len(texts(patterns)) if len(news) == 1 else news, strict=True):
        compiled, template = _compiled(pattern, options), re.sub(r"\\([^nt\\])|\$(\d)", _template_part, new)
        check_count(len(line) * max(1, len(new)))
        line = compiled.sub(partial(_expanded, template), line, "once" in options)
    return line


def _expanded(template: str, match: re.Match[str]) -> str:
    return match.expand(template) if match.group() else ""


def _template_part(part: re.Match[str]) -> str:
    return rf"\g<{part[2]}>" if part[2] else part[1]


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
    "strfind": _each_text(_strfind),
    "findstr": lambda *pair: _strfind(*sorted(map(text, pair), key=len, reverse=True)),
    "contains": _test(str.__contains__),
    "startsWith": _test(str.startswith),
    "endsWith": _test(str.endswith),
    "strrep": _each_text(_replaced),
    "replace": _each_text(_replaced),
    "erase": _each_text(lambda line, old: _replaced(line, old, "")),
    "upper": _each_text(lambda line: line.upper()),
    "lower": _each_text(lambda line: line.lower()),
    "strtrim": _each_text(lambda line: line.strip(" \t\n\r\f\v\0")),
    "deblank": _each_text(lambda line: line.rstrip(" \t\n\r\f\v\0")),
    "strcat": _strcat,
    "strsplit": _strsplit,
    "strjoin": _strjoin,
    "strtok": _strtok,
    "regexp": in_context(_regexp),
    "regexpi": in_context(_regexp),
    "regexprep": _each_text(_regexprep),
    "isspace": _letter_test(str.isspace),
    "isletter": _letter_test(str.isalpha),
    "cellofchararraymaxlength": lambda value: max(map(len, texts(value))),
}
