"""The cells of a data file as text: CSV under each delimiter, a workbook sheet by sheet, MATLAB's vectors as columns."""

from __future__ import annotations

import csv
import io
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import date
from itertools import islice, zip_longest
from pathlib import PurePath
from typing import Any, NamedTuple, TypeVar

from modc.core.dates import Date, date_label, label_form, read_date
from modc.core.decoding import decode
from modc.core.errors import ModelError, Place

SUFFIXES = (".csv", ".xlsx", ".xls", ".mat", ".m")
#: How the files of Excel start, from 2007 and before it.
_XLSX_START, _XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DATE_HEADINGS = ("date", "dates", "year", "quarter", "month", "period", "periods", "time", "time_", "t")
MAX_CELLS = 20_000_000
#: Starts a cell that is stored as text, as it does when a number is typed into a spreadsheet as text.
TEXT_MARK = "'"


#: Takes the bytes and the name of a `.m` or `.mat` file, and gives its vectors of numbers and its texts by name.
ScriptRunner = Callable[[bytes, str], dict[str, Any]]


_Sheet = TypeVar("_Sheet")


class Row(NamedTuple):
    line: int
    cells: list[str]


def cell_in_words(file: str, row: int, column: int, content: str | None = None) -> str:
    holds = "holds no number" if content is None else f"holds '{content}'" if content else "is empty"
    return f"the cell in row {row}, column {column} of '{file}' {holds}"


def spellings_of(name: str, suffixes: Sequence[str] = SUFFIXES) -> list[str]:
    """The files that a name may stand for, which may lack its suffix."""
    return [name] if PurePath(name).suffix.lower() in suffixes else [name + suffix for suffix in suffixes]


def is_workbook(file: str) -> bool:
    return file.lower().endswith((".xlsx", ".xls"))


def is_text(data: bytes, file: str) -> bool:
    return not data.startswith((_XLSX_START, _XLS_START)) and PurePath(file).suffix.lower() not in (".mat", ".m")


def readings_of(
    data: bytes, file: str, names: Collection[str], sheet: str | None, run_script: ScriptRunner | None
) -> list[list[Row]]:
    """Each way to see the file as rows, without the empty ones."""
    suffix = PurePath(file).suffix.lower()
    if is_text(data, file):
        readings = text_readings(data, file)
    elif suffix in (".m", ".mat") and run_script:
        readings = [columns_of(run_script(data, file), names)]
    else:
        readings = list(workbook_sheets(data, file, sheet).values())
    return [[row for row in rows if any(row.cells)] for rows in readings]


def text_readings(data: bytes, file: str) -> list[list[Row]]:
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
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _old_sheets(data) if data.startswith(_XLS_START) else _new_sheets(data)
            chosen = chosen_sheets(sheets, wanted, file)
            return {title: _sheet_rows(cells, marks_text) for title, cells in chosen.items()}
    except ModelError:
        raise
    except Exception:  # A damaged workbook fails in many ways.
        kind = ".xls" if file.lower().endswith(".xls") else ".xlsx"
        message = f"this is no {kind} workbook, or it is damaged: save the sheet as CSV or as .xlsx"
        raise ModelError(message, Place(file)) from None


def chosen_sheets(sheets: Mapping[str, _Sheet], wanted: str | None, file: str) -> dict[str, _Sheet]:
    """All of them, or the one with this title, or else with this number."""
    if wanted is None:
        return dict(sheets)
    titles = {str(number): title for number, title in enumerate(sheets, 1)} | {title.lower(): title for title in sheets}
    if wanted.lower() not in titles:
        raise ModelError(f"there is no sheet '{wanted}'; there are: {', '.join(sheets)}", Place(file))
    return {titles[wanted.lower()]: sheets[titles[wanted.lower()]]}


def _new_sheets(data: bytes) -> dict[str, Iterable[Sequence[Any]]]:
    from openpyxl import load_workbook

    sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    for sheet in sheets:
        # Some programs write wrong dimensions.
        sheet.reset_dimensions()
    return {sheet.title: sheet.iter_rows(values_only=True) for sheet in sheets}


def _old_sheets(data: bytes) -> dict[str, Iterable[Sequence[Any]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def content(cell: Any) -> Any:
        match cell.ctype:
            case xlrd.XL_CELL_DATE:
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
            case xlrd.XL_CELL_NUMBER if cell.value.is_integer():
                return int(cell.value)
        return None if cell.value == "" else cell.value

    return {sheet.name: (list(map(content, row)) for row in sheet.get_rows()) for sheet in book.sheets()}


def _sheet_rows(sheet: Iterable[Sequence[Any]], marks_text: bool) -> list[Row]:
    rows, count = [], 0
    for line, cells in enumerate(islice(sheet, 2**20), 1):
        if (count := count + len(cells)) > MAX_CELLS:
            raise MemoryError
        texts = [TEXT_MARK + cell if marks_text and isinstance(cell, str) else _cell_text(cell) for cell in cells]
        rows.append(Row(line, texts))
    return rows


def _cell_text(value: Any) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    return "" if value is None else str(value).strip().strip("\u200b")


def columns_of(variables: dict[str, Any], names: Collection[str]) -> list[Row]:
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
