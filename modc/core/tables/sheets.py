"""The cells of a data file as text: CSV under each delimiter, a workbook sheet by sheet, MATLAB's vectors as columns."""

from __future__ import annotations

import csv
import io
import warnings
from collections.abc import Callable, Collection
from datetime import date
from itertools import islice, zip_longest
from pathlib import PurePath
from typing import Any, NamedTuple

from modc.core.dates import Date, date_label, label_form, read_date
from modc.core.decoding import decode
from modc.core.errors import ModelError, Place

SUFFIXES = (".csv", ".xlsx", ".mat", ".m")
DATE_HEADINGS = ("date", "dates", "year", "quarter", "month", "period", "periods", "time", "time_", "t")
MAX_CELLS = 20_000_000
#: Starts a cell that is stored as text, as it does when a number is typed into a spreadsheet as text.
TEXT_MARK = "'"


#: Takes the bytes and the name of a `.m` or `.mat` file, and gives its vectors of numbers and its texts by name.
ScriptRunner = Callable[[bytes, str], dict[str, Any]]


class Row(NamedTuple):
    line: int
    cells: list[str]


def cell_in_words(file: str, row: int, column: int, content: str | None = None) -> str:
    holds = "holds no number" if content is None else f"holds '{content}'" if content else "is empty"
    return f"the cell in row {row}, column {column} of '{file}' {holds}"


def is_text(data: bytes, file: str) -> bool:
    return not data.startswith(b"PK\x03\x04") and PurePath(file).suffix.lower() not in (".mat", ".m")


def readings_of(
    data: bytes, file: str, names: Collection[str], sheet: str | None, run_script: ScriptRunner | None
) -> list[list[Row]]:
    """Each way to see the file as rows, without the empty ones."""
    suffix = PurePath(file).suffix.lower()
    if is_text(data, file):
        readings = _text_readings(data, file)
    elif suffix in (".m", ".mat") and run_script:
        readings = [_columns(run_script(data, file), names)]
    else:
        readings = list(workbook_sheets(data, file, sheet).values())
    return [[row for row in rows if any(row.cells)] for rows in readings]


def _text_readings(data: bytes, file: str) -> list[list[Row]]:
    try:
        text = decode(data, file)
    except ModelError as fault:
        message = fault.message.replace("a model file is plain text", "save the sheet as CSV or as .xlsx")
        raise ModelError(message, Place(file, fault.line)) from None
    return [delimited_rows(text, delimiter, file) for delimiter in ";,\t|"]


def delimited_rows(text: str, delimiter: str, file: str) -> list[Row]:
    """A cell may stand in double quotes."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")
    try:
        return [Row(reader.line_num, list(map(_cell_text, cells))) for cells in reader]
    except csv.Error as fault:
        raise ModelError(f"this is not a CSV file: {fault}", Place(file, reader.line_num)) from None


def workbook_sheets(
    data: bytes, file: str, wanted: str | None = None, marks_text: bool = False
) -> dict[str, list[Row]]:
    """By title. A formula counts with the value that the spreadsheet last saved for it.

    With `marks_text`, each cell that is stored as text starts with TEXT_MARK.
    """
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            titles = [sheet.title for sheet in sheets]
            readings = {
                sheet.title: _sheet_rows(sheet, marks_text)
                for number, sheet in enumerate(sheets, 1)
                if wanted in (None, sheet.title, str(number))
            }
    except Exception:  # A damaged workbook fails in many ways.
        raise ModelError(
            "this is no .xlsx workbook, or it is damaged: save the sheet as CSV or as .xlsx", Place(file)
        ) from None
    if not readings:
        raise ModelError(f"there is no sheet '{wanted}'; there are: {', '.join(titles)}", Place(file))
    return readings


def _sheet_rows(sheet: Any, marks_text: bool) -> list[Row]:
    # Some programs write wrong dimensions.
    sheet.reset_dimensions()
    rows, count = [], 0
    for line, cells in enumerate(islice(sheet.iter_rows(values_only=True), 2**20), 1):
        if (count := count + len(cells)) > MAX_CELLS:
            raise MemoryError
        texts = [TEXT_MARK + cell if marks_text and isinstance(cell, str) else _cell_text(cell) for cell in cells]
        rows.append(Row(line, texts))
    return rows


def _cell_text(value: Any) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    return "" if value is None else str(value).strip().strip("\u200b")


def _columns(variables: dict[str, Any], names: Collection[str]) -> list[Row]:
    """Dynare's dseries saves its first date as INIT__, and may keep all series in DATA__ under NAMES__."""
    import numpy as np

    if "DATA__" in variables and "NAMES__" in variables:
        headings = [str(name).strip() for name in np.ravel(variables["NAMES__"])]
        variables = variables | dict(zip(headings, np.reshape(variables["DATA__"], (-1, len(headings))).T, strict=True))
    columns = {}
    for name, value in variables.items():
        vector = np.squeeze(value) if isinstance(value, float | int | np.ndarray) else np.array("")
        if vector.dtype.kind in "biuf" and vector.ndim <= 1 and (name in names or name.lower() in DATE_HEADINGS):
            columns[name] = [repr(float(number)) for number in vector.ravel()]
    count = max(map(len, columns.values()), default=0)
    first = date_label(str(variables.get("INIT__", "")).strip())
    first += "Y" if first.isdecimal() else ""
    if label_form(first) not in ("", "number", "day"):
        start = read_date(first, None)
        # dseries starts in the year 1 if it is given no date.
        if start != Date("Y", 1):
            columns = {"date": [str(start.later(step)) for step in range(count)]} | columns
    rows = zip_longest(*columns.values(), fillvalue="")
    return [Row(1, list(columns)), *(Row(line, list(cells)) for line, cells in enumerate(rows, 1))]
