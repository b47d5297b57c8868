"""The files that a model refers to, read when it is compiled so that the generated module stands alone."""

from __future__ import annotations

import csv
import io
import math
import re
from pathlib import PurePath
from typing import Any

from modc.model.scope import PARAMETER, Scope
from modc.syntax.decoding import decode
from modc.syntax.files import Files
from modc.syntax.source import Location, Position, SourceError


class NoDataFile(SourceError):
    """The data are not in a CSV file that is there."""


def _read_table(
    files: Files, options: dict[str, Any], at: Position
) -> tuple[str, list[str], list[tuple[int, list[str]]]]:
    """The file's name, its header, and its rows with their lines."""
    file = options.get("datafile") or options.get("filename") or ""
    file = file if PurePath(file).suffix else file + ".csv"
    data = files.read(file) if file.lower().endswith(".csv") else None
    if data is None:
        raise NoDataFile(f"cannot read '{options.get('series', file)}': modc takes these values from a CSV file", at)
    text = decode(data, file).lstrip("\n")
    delimiter = max(",;\t", key=text.split("\n", 1)[0].count)
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()]
    except csv.Error as fault:
        raise SourceError(f"this is no CSV file: {fault}", Location(file)) from None
    header, rows = (rows[0][1] if rows else []), rows[1:]
    while header and not header[-1]:
        header.pop()
    for line, row in rows:
        if len(row) < len(header) or any(row[len(header) :]):
            raise SourceError(f"this row has {len(row)} cells and the header {len(header)}", Location(file, line))
    return file, header, rows


def read_expectations(files: Files, options: dict[str, Any], at: Position) -> list[tuple[str, int, tuple[float, ...]]]:
    """Each column: an exogenous variable, the period of the news, and its expected path with the terminal value."""
    file, header, rows = _read_table(files, options, at)
    columns = [[_cell(row[index], file, line) for line, row in rows] for index in range(1, len(header))]
    if len(rows) < 3 or not all(1 <= column[0] <= len(rows) - 2 and column[0] % 1 == 0 for column in columns):
        raise SourceError(
            "expected a row of names, a row with the period of each column's news, and then values", Location(file, 2)
        )
    return [(name, int(column[0]), tuple(column[1:])) for name, column in zip(header[1:], columns, strict=True)]


def read_series(
    files: Files, options: dict[str, Any], names: list[str], at: Position
) -> tuple[dict[str, tuple[float, ...]], int | None]:
    """The columns for `names`, and the row of period 1 if the options give it."""
    file, header, rows = _read_table(files, options, at)
    for name in names:
        if header.count(name) != 1:
            raise SourceError(f"'{file}' needs one column headed '{name}' in its first line", at)

    def row_of(option: str) -> int | None:
        if option not in options:
            return None
        dates = [row[0].upper() for _, row in rows]
        value = options[option]
        index = int(value) - 1 if value.isdecimal() else dates.index(value) if value in dates else -1
        if not 0 <= index < len(rows) + (option == "first_simulation_period"):
            raise SourceError(f"{option} = {value} is not among the {len(rows)} rows of '{file}'", at)
        return index

    first, last, start, count = map(row_of, ("first_obs", "last_obs", "first_simulation_period", "nobs"))
    if count is not None and first is not None and last is not None and last - first != count:
        raise SourceError("first_obs, last_obs and nobs disagree: give two of them", at)
    if first is None:
        first = max(0, last - count) if last is not None and count is not None else 0
    if last is None:
        last = first + count if count is not None and start is None else len(rows) - 1
    kept = rows[first : last + 1]
    series = {name: tuple(_cell(row[header.index(name)], file, line) for line, row in kept) for name in names}
    return series, None if start is None else start - first


def _cell(text: str, file: str, line: int) -> float:
    try:
        return float(text) if text else math.nan
    except ValueError:
        hint = ": write numbers with a decimal point" if "," in text else ""
        raise SourceError(f"'{text}' is not a number{hint}", Location(file, line)) from None


def read_saved_values(files: Files, file: str, at: Position) -> list[tuple[str, float]]:
    """The `name value` lines that Dynare's save_params_and_steady_state writes."""
    data = files.read(file)
    if data is None:
        raise SourceError(f"cannot find '{file}' beside the model", at)
    values = []
    for line, text in enumerate(decode(data, file).split("\n"), 1):
        words = text.split()
        if len(words) not in (0, 2):
            raise SourceError("expected a name and a number", Location(file, line, None, text))
        values += [(words[0], _cell(words[1], file, line))] if words else []
    return values


def parameters_set_by(script: str, scope: Scope) -> list[str]:
    """What a `_steadystate.m` file may change besides the steady state. If nothing, Newton can stand in for it."""
    code = re.sub(r"%[^\n]*", "", script)
    targets = re.findall(r"(?<![\w.])(\w+)\s*=(?!=)|\[([^][=]*)\]\s*=(?!=)|set_param_value\s*\(\s*'(\w+)", code)
    names = [name for target in targets for name in re.findall(r"\w+", " ".join(target))]
    # Reading a parameter into a variable of the same name changes nothing.
    for name in re.findall(r"(\w+)\s*=\s*(?:M_?\.params\([^;\n]*\)|params\(\d+\)|get_param_by_name\('\1'\))\s*;", code):
        names.remove(name) if name in names else None
    changed = [name for name in dict.fromkeys(names) if scope.kinds.get(name) == PARAMETER]
    direct = re.search(r"params\s*\([^'\n=]*(?:'\w+'[^'\n=]*)*\)\s*=(?!=)(?!\s*eval)", code)
    return changed or ["M_.params"] * bool(direct)
