"""The cells of a data file as text: CSV under each delimiter, a workbook sheet by sheet, MATLAB's vectors as columns."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections.abc import Callable, Collection
from datetime import date
from itertools import islice, zip_longest
from pathlib import PurePath
from typing import Any, NamedTuple

from modc.core.decoding import decode
from modc.core.errors import ModelError, Place

SUFFIXES = (".csv", ".xlsx", ".mat", ".m")
DATE_HEADINGS = ("date", "dates", "year", "quarter", "month", "period", "periods", "time", "time_", "t")
MAX_CELLS = 20_000_000
_PER_YEAR = {"S": 2, "H": 2, "Q": 4, "M": 12}


#: Takes the bytes and the name of a `.m` or `.mat` file, and gives its vectors of numbers and its texts by name.
ScriptRunner = Callable[[bytes, str], dict[str, Any]]


class Row(NamedTuple):
    line: int
    cells: list[str]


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
    readings = []
    for delimiter in ";,\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            readings.append([Row(reader.line_num, list(map(_cell_text, cells))) for cells in reader])
        except csv.Error as fault:
            raise ModelError(f"this is not a CSV file: {fault}", Place(file, reader.line_num)) from None
    return readings


def workbook_sheets(data: bytes, file: str, wanted: str | None = None) -> dict[str, list[Row]]:
    """By title. A formula counts with the value that the spreadsheet last saved for it."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            titles = [sheet.title for sheet in sheets]
            readings = {
                sheet.title: _sheet_rows(sheet)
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


def _sheet_rows(sheet: Any) -> list[Row]:
    # Some programs write wrong dimensions.
    sheet.reset_dimensions()
    rows, count = [], 0
    for line, cells in enumerate(islice(sheet.iter_rows(values_only=True), 2**20), 1):
        if (count := count + len(cells)) > MAX_CELLS:
            raise MemoryError
        rows.append(Row(line, list(map(_cell_text, cells))))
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
    if first := re.fullmatch(r"(\d+)(?:[YA]?|([SHQM])(\d+))", str(variables.get("INIT__", "")).strip().upper()):
        columns = {"date": [_date_after(first, step) for step in range(count)]} | columns
    rows = zip_longest(*columns.values(), fillvalue="")
    return [Row(1, list(columns)), *(Row(line, list(cells)) for line, cells in enumerate(rows, 1))]


def _date_after(first: re.Match[str], steps: int) -> str:
    if not first[2]:
        return str(int(first[1]) + steps)
    years, within = divmod(int(first[3]) - 1 + steps, _PER_YEAR[first[2]])
    return f"{int(first[1]) + years}{first[2]}{within + 1}"
