"""The files that a model refers to, read when it is compiled so that the generated module stands alone."""

from __future__ import annotations

from dataclasses import replace
from pathlib import PurePath
from typing import Any

from modc.compiler.model.data_scripts import script_variables
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.source import Location, Position, SourceError
from modc.core.dates import FIRST_YEAR, date_label, is_calendar_label, label_form, read_date, rows_by_period
from modc.core.decoding import decode
from modc.core.errors import ModelError, Place
from modc.core.tables.sheets import SUFFIXES
from modc.core.tables.table import Table, read_table

_ROW_OPTIONS = ("first_obs", "last_obs", "first_simulation_period")


class NoDataFile(SourceError):
    """The data are not in a file that is there."""


def data_table(files: Files, options: dict[str, Any], names: list[str], at: Position) -> Table:
    file = options.get("datafile") or options.get("filename") or ""
    spellings = [file] if PurePath(file).suffix else [file + suffix for suffix in SUFFIXES]
    for name in spellings if file else ():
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


def in_order_of_dates(table: Table, options: dict[str, Any]) -> Table:
    """Dates that cannot be read are an error if an option names a date. Otherwise the rows stay as they are."""
    try:
        return table.by_date()
    except ModelError as fault:
        if not all(options.get(option, "1").isdecimal() for option in _ROW_OPTIONS):
            raise
        notice = f"the rows of '{table.file}' are taken in their order, since on line {fault.line} {fault.message}"
        return replace(table, notices=[*table.notices, notice])


def read_series(
    table: Table, options: dict[str, Any], names: list[str], at: Position
) -> tuple[tuple[Any, ...], dict[str, Any]]:
    """The arguments and the options of initval_file or histval_file in a run. DataFile in run/state.py has them."""
    for name in names:
        if table.names.count(name) != 1:
            raise SourceError(f"'{table.file}' needs one column headed '{name}'", at)
    first, last = (_row_of(table, options, option, at) for option in ("first_obs", "last_obs"))
    count = _row_count(table, options, at)
    if count is not None and first is not None and last is not None and last - first + 1 != count:
        raise SourceError("first_obs, last_obs and nobs disagree: give two of them", at)
    if first is None and last is not None and count is not None:
        first = max(0, last - count + 1)
    if last is None and count is not None and "first_simulation_period" not in options:
        last = (first or 0) + count - 1
    window = slice(first, None if last is None else last + 1)
    chosen = replace(table, rows=table.rows[window], dates=table.dates[window])
    columns = chosen.numbers(map(table.names.index, names))

    start: int | str | None = _date_of(table, options.get("first_simulation_period", ""), at)
    if start is None and (row := _row_of(table, options, "first_simulation_period", at)) is not None:
        start = row - (first or 0)
    details = {"file": table.file, "dates": chosen.dates, "gaps": chosen.gaps(columns), "is_placed": first is not None}
    series = dict(zip(names, map(tuple, columns.values()), strict=True))
    return (series, start), {name: value for name, value in details.items() if value}


def _row_count(table: Table, options: dict[str, Any], at: Position) -> int | None:
    if "nobs" in options and not (options["nobs"].isdecimal() and 1 <= float(options["nobs"]) <= len(table.rows)):
        raise SourceError(f"nobs = {options['nobs']} is not among the {len(table.rows)} rows of '{table.file}'", at)
    return int(options["nobs"]) if "nobs" in options else None


def _date_of(table: Table, value: str, at: Position) -> str | None:
    """The date that an option names, if the table has dates. A number is a year only if it cannot be a row."""
    if not (value and table.dates and is_calendar_label(table.dates[0])):
        return None
    if value.isdecimal():
        return f"{value}Y" if float(value) >= max(FIRST_YEAR, len(table.rows) + 2) else None
    if label_form(date_label(value)) in ("", "number", "day"):
        raise SourceError(f"{value} is no date: write it as in 2030Y, 2025S2, 2025Q1 or 2025M12", at)
    return date_label(value)


def _row_of(table: Table, options: dict[str, Any], option: str, at: Position) -> int | None:
    """Rows count in the order of their dates. In a table without any, as in Dynare, row 3 is also 3Y."""
    if option not in options:
        return None
    value, row = options[option], -1
    if date := _date_of(table, value, at):
        place = Place(at.location.file, at.location.line)
        row = rows_by_period(table.dates, read_date(date, place), place).get(1, -1)
    elif (number := date_label(value).removesuffix("Y")).isdecimal():
        row = int(number) - 1
    # Period 1 itself may lie just past the table's end.
    if not 0 <= row < len(table.rows) + (option == "first_simulation_period"):
        extent = f"run from {table.dates[0]} to {table.dates[-1]}" if table.dates else "have no dates"
        rows = f"the {len(table.rows)} rows of '{table.file}', which {extent}"
        raise SourceError(f"{option} = {value} is not among {rows}", at)
    return row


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
