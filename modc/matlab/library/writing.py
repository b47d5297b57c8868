"""Writing data files. The run keeps what a file holds: for whatever reads it later, and to be written under --out."""

from __future__ import annotations

import base64
import csv
import io
import json
import math
import posixpath
import zlib
from typing import Any

import numpy as np

from modc.core.tables.areas import read_area
from modc.core.tables.sheets import MAX_CELLS, TEXT_MARK, is_workbook
from modc.matlab.faults import CannotRun
from modc.matlab.formatting import formatted, unescaped
from modc.matlab.library import Builtin, Call
from modc.matlab.library.options import delimiter_of, named_options
from modc.matlab.tables import Table
from modc.matlab.values import (
    Value,
    as_array,
    integer,
    is_cell,
    is_empty,
    is_logical,
    is_numeric,
    is_text,
    is_true,
    reals,
    text,
)

#: As in Octave. MATLAB's csvwrite keeps only five digits.
_PRECISION = "%.16g"
_WRITING = "delimiter sheet range writemode writevariablenames writerownames quotestrings".split()
Sheets = dict[str, list[list[str]]]


def _start_writing(call: Call, name: str, appends: bool = False) -> bytes | None:
    return call.run.files.start_writing(name, call.name, call.run.place(), appends)


def _write_delimited(call: Call, name: Value, table: Value, *choices: Value) -> None:
    """csvwrite and dlmwrite, with a delimiter, a precision and -append. Other choices leave the file unknown."""
    files, words = call.run.files, [choice for choice in choices if not (is_text(choice) and text(choice) == "-append")]
    before = _start_writing(call, text(name), appends=len(words) < len(choices))
    if len(words) == 1:
        words.insert(0, "delimiter")
    keys = [text(key).lower() if is_text(key) else "" for key in words[::2]]
    is_understood = len(words) % 2 == 0 and set(keys) <= {"delimiter", "precision"}
    if is_understood and before is not None and _is_matrix(table):
        options = dict(zip(keys, words[1::2], strict=True))
        precision = options.get("precision", _PRECISION)
        template = text(precision) if is_text(precision) else f"%.{integer(precision)}g"
        delimiter = unescaped(text(options.get("delimiter", ",")))
        lines = [delimiter.join(formatted(template, [cell]) for cell in row) for row in _rows(table)]
        files.keep(text(name), before + "".join(line + "\n" for line in lines).encode())


def _is_matrix(table: Value) -> bool:
    return (is_numeric(table) or is_logical(table)) and np.ndim(table) <= 2


def _rows(table: Value) -> list[list[Any]]:
    return as_array(table if is_cell(table) else reals(table)).tolist()


def _xlswrite(call: Call, name: Value, table: Value, *choices: Value) -> Any:
    file = text(name) if posixpath.splitext(text(name))[1] else text(name) + ".xls"
    sheets = _sheets_before(call, file)
    _start_writing(call, file)
    given = [text(choice) if is_text(choice) else integer(choice) for choice in choices]
    if len(given) == 1 and ":" in str(given[0]):
        given.insert(0, 1)
    sheet, area = (*given, "", "")[:2]
    if sheets is not None and (is_cell(table) or _is_matrix(table)) and np.ndim(table) <= 2:
        _write_sheet(call, file, sheets, _rows(table), sheet, str(area))
    return (True,) * min(call.nargout, 1)


def _write_sheet(call: Call, file: str, sheets: Sheets, table: list[list[Any]], sheet: str | int, area: str) -> None:
    """The cells go into a sheet from the first corner of a range, and the rest of the workbook stays."""
    place = read_area(area or "A1")
    if not place:
        return
    cells = [list(map(_cell_text, row)) for row in table]
    (down, across), height, width = place, len(cells), max(map(len, cells), default=0)
    fits = ":" not in area or (down.stop, across.stop) == (down.start + height, across.start + width)
    if isinstance(sheet, int) and sheet <= len(sheets) + 100:
        for number in range(len(sheets) + 1, sheet + 1):
            sheets.setdefault(f"Sheet{number}", [])
    title = sheet if sheet and isinstance(sheet, str) else dict(enumerate(sheets, 1)).get(int(sheet or 1))
    if fits and title and (down.start + height) * (across.start + width) <= MAX_CELLS:
        rows = sheets.setdefault(title, [])
        rows += [[] for _ in range(down.start + height - len(rows))]
        for row, new in zip(rows[down.start :], cells, strict=False):
            row += [""] * (across.start - len(row))
            row[across.start : across.start + width] = new
        call.run.files.keep(file, json.dumps(sheets).encode())


def _sheets_before(call: Call, file: str) -> Sheets | None:
    """As modc.matlab.data_files.workbooks reads them. None if they are unknown."""
    files, program = call.run.files, call.run.program
    path = files.candidates(file)[0]
    if not is_workbook(file) or path in program.refused:
        return None
    if path in files.saved:
        contents = files.saved[path]
        return json.loads(contents) if isinstance(contents, bytes) else None
    if files.why_unknown(path):
        return None
    return json.loads(zlib.decompress(base64.b64decode(program.data[path]))) if path in program.data else {"Sheet1": []}


def _cell_text(value: Value) -> str:
    if is_text(value):
        return TEXT_MARK + text(value)
    number = math.nan if is_empty(value) else reals(value).item()
    return "" if math.isnan(number) else repr(float(number))


def _write_table(call: Call, table: Value, name: Value, *choices: Value) -> None:
    """writematrix, writecell and writetable: to a workbook, or as delimited text."""
    file = text(name) if posixpath.splitext(text(name))[1] else text(name) + ".txt"
    options = named_options(choices, _WRITING)
    mode = text(options.get("writemode", "overwrite")).lower()
    if isinstance(table, Table):
        has_headings = is_true(options.get("writevariablenames", mode != "append"))
        rows = table.rows(has_headings, is_true(options.get("writerownames", False)))
    else:
        rows = _rows(table)
    if not is_workbook(file):
        before = _start_writing(call, file, appends=mode == "append")
        if before is not None:
            call.run.files.keep(file, before + _delimited(rows, delimiter_of(options.get("delimiter", ","))))
        return
    if mode not in ("overwrite", "inplace", "replacefile"):
        raise CannotRun(f"modc's {call.name} has no WriteMode '{mode}' for a workbook", call.name)
    sheets = {"Sheet1": []} if mode == "replacefile" else _sheets_before(call, file)
    sheet = options.get("sheet", 1.0)
    _start_writing(call, file)
    if sheets is not None:
        # Unlike xlswrite, these make a new workbook with only the sheet that is named.
        sheets = {} if sheets == {"Sheet1": []} and is_text(sheet) else sheets
        title = text(sheet) if is_text(sheet) else integer(sheet)
        _write_sheet(call, file, sheets, rows, title, text(options.get("range", "")))


def _delimited(rows: list[list[Any]], delimiter: str) -> bytes:
    def written(value: Value) -> str:
        if is_text(value):
            return text(value)
        return "" if is_empty(value) else formatted("%.15g", [reals(value).item()])

    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(map(written, row) for row in rows)
    return stream.getvalue().encode()


FUNCTIONS = {
    **dict.fromkeys(("csvwrite", "dlmwrite"), Builtin(_write_delimited, in_context=True, writes=(0,))),
    "xlswrite": Builtin(_xlswrite, in_context=True, writes=(0,)),
    **dict.fromkeys(("writematrix", "writecell", "writetable"), Builtin(_write_table, in_context=True, writes=(1,))),
}
