"""The files that a model refers to, read when it is compiled so that the generated module stands alone."""

from __future__ import annotations

from dataclasses import replace
from pathlib import PurePath
from typing import Any

from modc.compiler.model.data_scripts import script_variables
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.source import Location, Position, SourceError
from modc.core.decoding import decode
from modc.core.tables.sheets import SUFFIXES
from modc.core.tables.table import Table, date_label, read_table


class NoDataFile(SourceError):
    """The data are not in a file that is there."""


def data_table(files: Files, options: dict[str, Any], names: list[str], at: Position) -> Table:
    file = options.get("datafile") or options.get("filename") or ""
    for name in [file] if PurePath(file).suffix else [file + suffix for suffix in SUFFIXES] * bool(file):
        if (data := files.read(name)) is not None:
            return read_table(data, name, names, "variable", options.get("xls_sheet"), script_variables)
    fault = f"'{options['series']}' would be a dseries" if "series" in options else f"cannot find '{file}'"
    raise NoDataFile(f"{fault}: modc takes these values from a CSV, .xlsx, .mat or .m file", at)


def read_expectations(table: Table) -> list[tuple[str, int, tuple[float, ...]]]:
    """Each column: an exogenous variable, the period of the news, and its expected path with the terminal value."""
    columns, count = table.numbers(range(1, len(table.names))), len(table.rows)
    if count < 3 or not all(1 <= values[0] <= count - 2 and values[0] % 1 == 0 for values in columns.values()):
        layout = "a row of names, a row with the period of each column's news, and then values"
        raise SourceError(f"expected {layout}", Location(table.file, table.header.line + 1))
    return [
        (table.names[column] or table.header.cells[column], int(values[0]), tuple(values[1:]))
        for column, values in columns.items()
    ]


def read_series(
    table: Table, options: dict[str, Any], names: list[str], at: Position
) -> tuple[dict[str, tuple[float, ...]], int | None]:
    """The columns for `names`, and the row of period 1 if the options give it."""
    file, header, rows = table.file, table.names, table.rows
    for name in names:
        if header.count(name) != 1:
            raise SourceError(f"'{file}' needs one column headed '{name}'", at)

    def row_of(option: str) -> int | None:
        if option not in options:
            return None
        value = options[option]
        dates = [] if value.isdecimal() else [label + "Y" * label.isdecimal() for label in table.dates()]
        value = value if value.isdecimal() else date_label(value)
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
    columns = replace(table, rows=rows[first : last + 1]).numbers(map(header.index, names))
    series = dict(zip(names, map(tuple, columns.values()), strict=True))
    return series, None if start is None else start - first


def _cell(text: str, file: str, line: int) -> float:
    try:
        return float(text)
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
