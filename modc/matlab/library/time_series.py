"""Making Dynare's dates and dseries. Their methods are with their classes."""

from __future__ import annotations

import json
import posixpath
from typing import Any

import numpy as np

from modc.core.dates import date_label, is_number_label
from modc.core.errors import ModelError
from modc.core.tables.observations import observed_table, with_calendar
from modc.core.tables.sheets import DATE_HEADINGS, TEXT_MARK, Row, columns_of, is_workbook, spellings_of, text_readings
from modc.matlab.data_files.saved_variables import read_mat_file
from modc.matlab.data_files.series import series_among
from modc.matlab.dates import Dates, date_in, new_dates
from modc.matlab.dseries import FIRST_DATE, Dseries
from modc.matlab.environment import Frame
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.library import Call, in_context
from modc.matlab.library.data import file_contents
from modc.matlab.values import EMPTY, Value, is_empty, is_text, known, reals, text, texts


def _dseries(call: Call, source: Value = EMPTY, start: Value = EMPTY, names: Value = EMPTY, _tex: Value = EMPTY) -> Any:
    first = None if is_empty(start) else date_in(start)
    if is_text(source):
        series = _from_file(call, text(source))
        return Dseries(series.names, series.data, first or series.start)
    data = reals(source)
    headings = [f"Variable_{number + 1}" for number in range(data.shape[1])]
    if not is_empty(names):
        headings = [name.strip() for name in texts(names)]
    if data.ndim > 2 or len(set(headings)) != data.shape[1]:
        raise MatlabError(f"dseries has {len(set(headings))} different names for {data.shape[1]} columns")
    return Dseries(headings, data.copy(), first or FIRST_DATE)


def _from_file(call: Call, name: str) -> Dseries:
    """The first row names the series, and a column of dates gives the first of them."""
    try:
        file, readings = _readings(call, name)
        header, *rows = max(([row for row in rows if any(row.cells)] for rows in readings), key=_width)
        has_dates = _is_date(header.cells[0], rows[0].cells[0])
        names = [cell for cell in header.cells[has_dates:] if cell]
        table, start = with_calendar(observed_table(readings, file, names, (), call.run.place()))
        columns = table.numbers(map(table.names.index, names))
    except ModelError as error:
        raise CannotRun(error.message, call.name) from None
    for remark in table.notices:
        call.run.host.notice(remark, call.run.place())
    return Dseries(names, np.array(list(columns.values())).T, start or FIRST_DATE)


def _width(rows: list[Row]) -> int:
    return len(rows[0].cells) if rows else 0


def _is_date(heading: str, cell: str) -> bool:
    label = date_label(cell)
    return heading.lower() in ("", *DATE_HEADINGS) or bool(label and not is_number_label(label))


def _readings(call: Call, name: str) -> tuple[str, list[list[Row]]]:
    """The file's path, and each way to see it as rows."""
    run, spellings = call.run, [name] if posixpath.splitext(name)[1] else spellings_of(name)
    scripts = [path for each in spellings for path in run.files.candidates(each) if path in run.program.sources]
    if scripts:
        file, frame = scripts[0], Frame({}, {}, caller=run.frame)
        run.files.require_unchanged(file)
        with run.inside(frame, run.file):
            run.call_function(run.files.script_at(file), [], 0, frame)
        contents: Any = {variable: known(value) for variable, value in frame.variables.items()}
    else:
        file, contents = file_contents(call, spellings)
    if isinstance(contents, bytes) and file.lower().endswith(".mat"):
        contents = read_mat_file(contents, file, run.place())
    if isinstance(contents, dict):
        variables = series_among(contents)
        listed = [each.strip() for each in np.ravel(variables.get("NAMES__", []))]
        vectors = [key for key, value in variables.items() if np.size(value) > 1 and not key.endswith("__")]
        return file, [columns_of(variables, listed or vectors)]
    if is_workbook(file):
        sheet = next(iter(json.loads(contents).values()))
        return file, [
            [Row(line, [each.removeprefix(TEXT_MARK).strip() for each in cells]) for line, cells in enumerate(sheet, 1)]
        ]
    return file, text_readings(contents, file)


FUNCTIONS = {
    "dates": new_dates,
    "dseries": in_context(_dseries),
    "isdates": lambda value: isinstance(value, Dates),
    "isdseries": lambda value: isinstance(value, Dseries),
}
