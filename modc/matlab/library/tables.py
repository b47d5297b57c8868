"""Making tables, and reading files that have headings."""

from __future__ import annotations

import posixpath
from typing import Any

import numpy as np

from modc.core.tables.sheets import is_workbook
from modc.matlab.data_files.headed_tables import headed_table, sheet_rows
from modc.matlab.data_files.saved_variables import read_mat_file
from modc.matlab.data_files.text_tables import cell_number, numbers_of, text_rows
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.formatting import unescaped
from modc.matlab.indexing import part_of
from modc.matlab.library import Builtin, Call, in_context
from modc.matlab.library.data import file_bytes, file_contents, traced_numbers
from modc.matlab.library.options import delimiter_of, named_options
from modc.matlab.tables import Table
from modc.matlab.values import (
    Value,
    cell,
    column,
    integer,
    is_scalar,
    is_text,
    is_true,
    items,
    shape_of,
    text,
    texts,
)

_NAMING = ("variablenames", "rownames")
_READING = """delimiter sheet range readvariablenames readrownames headerlines numheaderlines variablenamingrule
    preservevariablenames""".split()


def _made(columns: list[Value], usual_names: list[str], options: dict[str, Value]) -> Table:
    heights = {shape_of(each)[0] for each in columns}
    if len(heights) > 1:
        raise MatlabError("a table's variables need the same number of rows")
    table = Table({str(place): each for place, each in enumerate(columns)}, max(heights, default=0))
    names = texts(options["variablenames"]) if "variablenames" in options else usual_names
    return table.named(names, texts(options["rownames"]) if "rownames" in options else [])


def _table(call: Call, *arguments: Value) -> Table:
    """A column is named after the variable that gives it."""
    count = next((place for place, each in enumerate(arguments) if type(each) is str), len(arguments))
    given = [*call.run.argument_names, *[""] * count][:count]
    names = [name or f"Var{number}" for number, name in enumerate(given, 1)]
    return _made(list(arguments[:count]), names, named_options(arguments[count:], _NAMING))


def _from_array(call: Call, matrix: Value, *options: Value) -> Table:
    columns = [part_of(matrix, [":", float(number)]) for number in range(1, shape_of(matrix)[1] + 1)]
    if call.name == "cell2table":
        columns = [column(items(each)) if all(map(is_scalar, items(each))) else each for each in columns]
    stem = "".join(call.run.argument_names[:1]) or "Var"
    is_alone = len(columns) == 1 and stem != "Var"
    names = [stem] if is_alone else [f"{stem}{number}" for number in range(1, len(columns) + 1)]
    return _made(columns, names, named_options(options, _NAMING))


def _readtable(call: Call, name: Value, *choices: Value) -> Table:
    options = named_options(choices, _READING)
    suffixes = [""] if posixpath.splitext(text(name))[1] else [".txt", ".csv", ".xls", ".xlsx"]
    contents, file = file_bytes(call, *(text(name) + suffix for suffix in suffixes))
    if is_workbook(file):
        sheet = options.get("sheet", 1.0)
        area = text(options.get("range", ""))
        rows = sheet_rows(contents, file, text(sheet) if is_text(sheet) else integer(sheet), area)
    elif "range" in options:
        raise CannotRun("modc's readtable takes a Range only for a workbook", call.name)
    else:
        rows = text_rows(contents, file, delimiter_of(options.get("delimiter", "")))
    skipped = integer(options.get("numheaderlines", options.get("headerlines", 0.0)))
    has_headings = is_true(options["readvariablenames"]) if "readvariablenames" in options else None
    keeps_names = text(options.get("variablenamingrule", "")).lower() == "preserve"
    keeps_names |= is_true(options.get("preservevariablenames", False))
    rows = [row for row in rows if row.line > skipped]
    table = headed_table(rows, file, has_headings, keeps_names, lambda cells: traced_numbers(call, cells, file))
    if not is_true(options.get("readrownames", False)):
        return table
    (_, labels), *rest = table.columns.items()
    return Table(dict(rest), table.height, tuple(texts(labels)))


def _importdata(call: Call, name: Value, delimiter: Value = "", headings: Value | None = None) -> Value:
    """A .mat file, or a text file of numbers under lines of text."""
    file, contents = file_contents(call, [text(name)])
    if isinstance(contents, bytes) and file.lower().endswith(".mat"):
        contents = read_mat_file(contents, file, call.run.place(), [])
    if isinstance(contents, dict):
        return next(iter(contents.values())) if len(contents) == 1 else dict(contents)
    if is_workbook(file):
        rows = sheet_rows(contents, file, 1, "")
    else:
        rows = text_rows(contents, file, unescaped(text(delimiter)))
    has_number = [any(cell_number(each) is not None for each in row.cells) for row in rows]
    first = has_number.index(True) if headings is None else sum(row.line <= integer(headings) for row in rows)
    labelled = _leading_texts(rows[first].cells)
    cells = numbers_of([row._replace(cells=row.cells[labelled:]) for row in rows[first:]], labelled + 1)
    if cells.text:
        raise CannotRun(f"modc's importdata finds the text '{cells.text[0][:30]}' among the numbers of '{file}'")
    data = traced_numbers(call, cells, file)
    if not (first or labelled):
        return data
    width = max([labelled, *(len(row.cells) for row in rows[:first])])
    words = np.full((len(rows) if labelled else first, width), "", object)
    for position, (filled, row) in enumerate(zip(words, rows, strict=False)):
        own = row.cells if position < first else row.cells[:labelled]
        filled[: len(own)] = own
    found = {"data": data, "textdata": words}
    if not labelled and len(rows[first - 1].cells) == cells.numbers.shape[1]:
        found["colheaders"] = cell(rows[first - 1].cells)
    if labelled == 1 and not first:
        found["rowheaders"] = words
    return found


def _leading_texts(cells: list[str]) -> int:
    return next((place for place, each in enumerate(cells) if not each or cell_number(each) is not None), len(cells))


def _as_table(value: Value) -> Table:
    if not isinstance(value, Table):
        raise TypeError
    return value


FUNCTIONS: dict[str, Any] = {
    "table": Builtin(_table, in_context=True, names_arguments=True),
    **dict.fromkeys(("array2table", "cell2table"), Builtin(_from_array, in_context=True, names_arguments=True)),
    "table2array": lambda table: _as_table(table).joined(),
    "istable": lambda value: isinstance(value, Table),
    "height": lambda value: shape_of(value)[0],
    "width": lambda value: shape_of(value)[1],
    "readtable": in_context(_readtable),
    "importdata": in_context(_importdata),
}
