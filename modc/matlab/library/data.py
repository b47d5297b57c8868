"""Reading data files, and `save`, whose variables the run keeps for a later `load` and for --out."""

from __future__ import annotations

import base64
import posixpath
import zlib
from fnmatch import fnmatchcase
from typing import Any

from modc.core.tables.sheets import cell_in_words, is_workbook
from modc.matlab.data_files.saved_variables import holds_variables, read_mat_file
from modc.matlab.data_files.text_tables import Cells, read_ascii, read_delimited, read_matrix
from modc.matlab.data_files.workbooks import area_slices, read_sheet
from modc.matlab.environment import MODEL_FOLDER
from modc.matlab.faults import CannotRun, MatlabError, Missing
from modc.matlab.formatting import formatted, unescaped
from modc.matlab.library import Builtin, Call, in_context
from modc.matlab.traced_nan import with_traced_nan
from modc.matlab.values import Value, fields_of, flat, integer, is_empty, is_text, known, reals, simplest, text
from modc.matlab.views import View


def file_contents(call: Call, names: list[str]) -> tuple[str, bytes | dict[str, Value]]:
    files, program = call.run.files, call.run.program
    for file in (file for name in names for file in files.candidates(name)):
        if file in files.saved:
            return file, files.saved[file]
        files.require_unchanged(file)
        if file in program.refused:
            raise CannotRun(f"modc cannot read '{file}': {program.refused[file]}", call.name)
        if file in program.data:
            return file, zlib.decompress(base64.b64decode(program.data[file]))
    is_absent = files.candidates(names[0])[0] in program.absent
    raise (MatlabError if is_absent else Missing)(f"cannot find the file '{names[0]}' for {call.name}", call.name)


def _chosen(variables: dict[str, Value], patterns: list[str]) -> dict[str, Value]:
    return {name: value for name, value in variables.items() if any(fnmatchcase(name, p) for p in patterns or "*")}


def _load(call: Call, *arguments: Value) -> Any:
    words = [text(argument) for argument in arguments]
    flags = {word for word in words if word.startswith("-")}
    name, *wanted = [word for word in words if word not in flags]
    if flags - {"-mat", "-ascii"}:
        raise TypeError
    file, contents = file_contents(call, [name] if posixpath.splitext(name)[1] else [name + ".mat", name])
    if isinstance(contents, bytes) and _is_mat(file, contents, flags):
        contents = read_mat_file(contents, file, call.run.place(), wanted)
    elif isinstance(contents, bytes):
        matrix = traced_numbers(call, read_ascii(contents, file), file)
        if call.nargout:
            return matrix
        contents, wanted = {_variable_name(file): matrix}, []
    if call.nargout:
        return _chosen(contents, wanted)
    for variable, value in _chosen(contents, wanted).items():
        call.run.store(variable, value)
    return None


def _is_mat(file: str, contents: bytes, flags: set[str]) -> bool:
    return "-ascii" not in flags and ("-mat" in flags or file.endswith(".mat") or holds_variables(contents))


def _variable_name(file: str) -> str:
    stem = posixpath.splitext(posixpath.basename(file))[0]
    name = "".join(letter if letter.isalnum() else "_" for letter in stem)
    return name if name[0].isalpha() else "X" + name


def traced_numbers(call: Call, cells: Cells, file: str) -> Value:
    """Each NaN tells which cell it was, in case it reaches a solve."""
    if file in call.run.files.saved:
        return simplest(cells.numbers)
    file_number = list(call.run.program.data).index(file)
    return simplest(with_traced_nan(cells.numbers, file_number, cells.lines, cells.first_column))


def _save(call: Call, *arguments: Value) -> None:
    run, words = call.run, [text(argument) for argument in arguments]
    flags = {word for word in words if word.startswith("-")}
    name, *wanted = [word for word in words if word not in flags] or ["matlab"]
    file = run.files.candidates(name if posixpath.splitext(name)[1] or "-ascii" in flags else name + ".mat")[0]
    before = run.files.saved.get(file) if "-append" in flags else {}
    run.files.start_writing(MODEL_FOLDER + "/" + file, "save", run.place())
    if "-regexp" in flags or not isinstance(before, dict):
        return
    if "-struct" in flags:
        struct = known(run.variable(wanted.pop(0)))
        variables = {field: struct[field] for field in fields_of(struct)}
    else:
        of_dynare = run.host.result_names() if run.frame is run.base else []
        names = dict.fromkeys([*run.frame.variables, *run.frame.linked, *of_dynare, *wanted])
        found = {name: run.variable(name) for name in _chosen(names, wanted)}
        variables = {name: value for name, value in found.items() if value is not None}
    run.frame.owned.clear()
    kept = {
        name: value.copy() if isinstance(value, View) else value for name, value in _chosen(variables, wanted).items()
    }
    if all(name in kept or "*" in name for name in wanted):
        in_order = [name for pattern in wanted or "*" for name in sorted(_chosen(kept, [pattern]))]
        run.files.saved[file] = (
            _ascii_text([kept[name] for name in in_order], flags) if "-ascii" in flags else before | kept
        )


def _ascii_text(matrices: list[Value], flags: set[str]) -> bytes:
    """With 8 digits, or 17 under -double."""
    template, delimiter = "% .16e" if "-double" in flags else "% .7e", "\t" if "-tabs" in flags else "  "
    rows = [row for matrix in matrices for row in reals(matrix).tolist()]
    return "".join(delimiter.join(formatted(template, [cell]) for cell in row) + "\n" for row in rows).encode()


def file_bytes(call: Call, *spellings: Value) -> tuple[bytes, str]:
    file, contents = file_contents(call, list(map(text, spellings)))
    if not isinstance(contents, bytes):
        raise TypeError
    return contents, file


def _text_file(call: Call, name: Value) -> tuple[bytes, str]:
    if is_workbook(text(name)):
        raise CannotRun(f"modc's {call.name} reads only text files: use xlsread for a workbook", call.name)
    return file_bytes(call, name)


def _dlmread(call: Call, name: Value, delimiter: Value = "", *place: Value) -> Any:
    """`place` is a first row and column counted from 0, a range of four such numbers or as 'B2..C9', or both."""
    sign = "" if is_empty(delimiter) else unescaped(text(delimiter))
    if len(sign) > 1 or len(place) > 3:
        raise TypeError
    if len(place) in (0, 2):
        row, column = map(integer, place or (0.0, 0.0))
        rows, columns = slice(row, None), slice(column, None)
    elif is_text(place[-1]):
        rows, columns = area_slices(text(place[-1]).replace("..", ":"))
    else:
        top, left, bottom, right = map(integer, flat(place[-1]).tolist())
        rows, columns = slice(top, bottom + 1), slice(left, right + 1)
    if min(rows.start, columns.start) < 0:
        raise MatlabError(f"{call.name} counts rows and columns from 0")
    contents, file = _text_file(call, name)
    cells = read_delimited(contents, file, sign, rows, columns)
    if cells.text:
        word, line, column = cells.text
        remark = f"{cell_in_words(file, line, column, word[:30])}, which MATLAB's {call.name} refuses: here text is NaN"
        call.run.host.notice(remark, call.run.place())
    return traced_numbers(call, cells, file)


def _csvread(call: Call, name: Value, *place: Value) -> Any:
    return _dlmread(call, name, ",", *place, *([0.0] if len(place) == 1 else []))


def _readmatrix(call: Call, name: Value) -> Any:
    contents, file = _text_file(call, name)
    return traced_numbers(call, read_matrix(contents, file), file)


def _xlsread(call: Call, name: Value, *choices: Value) -> Any:
    """A sheet, an area, or both. Alone, a text is an area if it has a colon."""
    wanted = [text(name)] if posixpath.splitext(text(name))[1] else [text(name) + ".xls", text(name) + ".xlsx"]
    if not is_workbook(wanted[0]):
        raise CannotRun(f"modc's xlsread reads only .xlsx and .xls workbooks: save '{wanted[0]}' as one", call.name)
    given = [text(choice) if is_text(choice) else integer(choice) for choice in choices]
    if len(given) == 1 and ":" in str(given[0]):
        given.insert(0, 1)
    sheet, area = (*given, "", "")[:2]
    contents, file = file_bytes(call, *wanted)
    cells, texts, raw = read_sheet(contents, file, sheet or 1, str(area))
    return traced_numbers(call, cells, file), texts, raw


FUNCTIONS = {
    "load": in_context(_load, "variables"),
    "save": Builtin(_save, in_context=True, writes=(0,)),
    "csvread": in_context(_csvread),
    "dlmread": in_context(_dlmread),
    "readmatrix": in_context(_readmatrix),
    "xlsread": in_context(_xlsread),
    "fileread": in_context(lambda call, name: _text_file(call, name)[0].decode("utf-8-sig", "replace")),
}
