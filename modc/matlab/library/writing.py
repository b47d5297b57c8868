"""Writing data files. Nothing reaches the disk: the run keeps what a file would hold, for whatever reads it later."""

from __future__ import annotations

import base64
import json
import math
import posixpath
import zlib
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.core.tables.areas import read_area
from modc.core.tables.sheets import MAX_CELLS, TEXT_MARK
from modc.matlab.formatting import formatted, unescaped
from modc.matlab.library import Builtin, Call
from modc.matlab.values import Value, as_array, integer, is_cell, is_empty, is_numeric, is_text, reals, text

#: As in Octave. MATLAB keeps only five digits.
_PRECISION = "%.16g"


def _start_writing(call: Call, name: str) -> None:
    """Until its new contents are known, they are unknown."""
    call.run.host.skip(call.name, call.run.place())
    call.run.files.mark_changed(name, f"modc skips {call.name}")


def _no_results(call: Call) -> Any:
    return (ModelError(f"modc skips {call.name}, so it has no result", call.run.place()),) * call.nargout


def _write_delimited(call: Call, name: Value, table: Value, *choices: Value) -> Any:
    """csvwrite and dlmwrite, with a delimiter, a precision and -append. Other choices leave the file unknown."""
    files, words = call.run.files, [choice for choice in choices if not (is_text(choice) and text(choice) == "-append")]
    before = files.saved.get(files.candidates(text(name))[0]) if len(words) < len(choices) else b""
    _start_writing(call, text(name))
    if len(words) == 1:
        words.insert(0, "delimiter")
    keys = [text(key).lower() if is_text(key) else "" for key in words[::2]]
    is_understood = len(words) % 2 == 0 and set(keys) <= {"delimiter", "precision"}
    if is_understood and isinstance(before, bytes) and is_numeric(table) and np.ndim(table) <= 2:
        options = dict(zip(keys, words[1::2], strict=True))
        precision = options.get("precision", _PRECISION)
        template = text(precision) if is_text(precision) else f"%.{integer(precision)}g"
        delimiter = unescaped(text(options.get("delimiter", ",")))
        lines = [delimiter.join(formatted(template, [cell]) for cell in row) for row in _rows(reals(table))]
        files.keep(text(name), before + "".join(line + "\n" for line in lines).encode())
    return _no_results(call)


def _rows(table: Value) -> list[list[Any]]:
    return np.atleast_2d(as_array(table)).tolist()


def _xlswrite(call: Call, name: Value, table: Value, *choices: Value) -> Any:
    """The cells go into a sheet from the first corner of a range, and the rest of the workbook stays."""
    file = text(name) if posixpath.splitext(text(name))[1] else text(name) + ".xls"
    sheets = _sheets_before(call, file)
    _start_writing(call, file)
    given = [text(choice) if is_text(choice) else integer(choice) for choice in choices]
    if len(given) == 1 and ":" in str(given[0]):
        given.insert(0, 1)
    sheet, area = (*given, "", "")[:2]
    place = read_area(str(area or "A1"))
    if sheets is None or not place or not (is_cell(table) or is_numeric(table)) or np.ndim(table) > 2:
        return _no_results(call)
    cells = [list(map(_cell_text, row)) for row in _rows(table if is_cell(table) else reals(table))]
    (down, across), height, width = place, len(cells), max(map(len, cells), default=0)
    fits = ":" not in str(area) or (down.stop, across.stop) == (down.start + height, across.start + width)
    title = sheet if sheet and isinstance(sheet, str) else dict(enumerate(sheets, 1)).get(int(sheet or 1))
    if fits and title and (down.start + height) * (across.start + width) <= MAX_CELLS:
        rows = sheets.setdefault(title, [])
        rows += [[] for _ in range(down.start + height - len(rows))]
        for row, new in zip(rows[down.start :], cells, strict=False):
            row += [""] * (across.start - len(row))
            row[across.start : across.start + width] = new
        call.run.files.keep(file, json.dumps(sheets).encode())
    return _no_results(call)


def _sheets_before(call: Call, file: str) -> dict[str, list[list[str]]] | None:
    """As modc.matlab.data_files.workbooks reads them. None if they are unknown."""
    files, program = call.run.files, call.run.program
    path = files.candidates(file)[0]
    if not file.lower().endswith((".xls", ".xlsx")) or path in program.refused:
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


FUNCTIONS = {
    **dict.fromkeys(("csvwrite", "dlmwrite"), Builtin(_write_delimited, in_context=True, writes=(0,))),
    "xlswrite": Builtin(_xlswrite, in_context=True, writes=(0,)),
}
