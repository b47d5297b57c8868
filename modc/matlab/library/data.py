"""Reading data files. `save` writes nothing, but a later `load` gets what it would have written."""

from __future__ import annotations

import base64
import posixpath
import zlib
from fnmatch import fnmatchcase
from typing import Any

from modc.matlab.data_files import read_mat_file, read_numbers, read_sheet
from modc.matlab.faults import CannotRun, MatlabError, Missing
from modc.matlab.library import Call, in_context
from modc.matlab.values import Value, fields_of, integer, is_text, known, text
from modc.matlab.views import View


def _contents(call: Call, names: list[str]) -> tuple[str, bytes | dict[str, Value]]:
    files, program = call.run.files, call.run.program
    for file in (file for name in names for file in files.candidates(name)):
        if isinstance(saved := files.saved.get(file), CannotRun):
            raise CannotRun(saved.message, call.name)
        if isinstance(saved, dict):
            return file, saved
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
    file, contents = _contents(call, [name] if posixpath.splitext(name)[1] else [name + ".mat", name])
    if isinstance(contents, bytes):
        contents = (
            read_mat_file(contents, file, call.run.place(), wanted) if _is_mat(file, contents, flags) else contents
        )
    if isinstance(contents, bytes):
        matrix = read_numbers(contents, file)
        if call.nargout:
            return matrix
        stem = "".join(
            letter if letter.isalnum() else "_" for letter in posixpath.splitext(posixpath.basename(file))[0]
        )
        contents, wanted = {stem if stem[0].isalpha() else "X" + stem: matrix}, []
    if call.nargout:
        return _chosen(contents, wanted)
    for variable, value in _chosen(contents, wanted).items():
        call.run.store(variable, value)
    return None


def _is_mat(file: str, contents: bytes, flags: set[str]) -> bool:
    return "-ascii" not in flags and ("-mat" in flags or file.endswith(".mat") or contents.startswith(b"MATLAB"))


def _save(call: Call, *arguments: Value) -> None:
    run, words = call.run, [text(argument) for argument in arguments]
    flags = {word for word in words if word.startswith("-")}
    name, *wanted = [word for word in words if word not in flags] or ["matlab"]
    file = run.files.candidates(name if posixpath.splitext(name)[1] or "-ascii" in flags else name + ".mat")[0]
    run.host.skip("save", run.place())
    before = run.files.saved.get(file) if "-append" in flags else {}
    run.files.saved[file] = CannotRun(f"modc skips save, which would have written '{file}'")
    if flags & {"-ascii", "-regexp"} or not isinstance(before, dict):
        return
    if "-struct" in flags:
        struct = known(run.variable(wanted.pop(0)))
        variables = {field: struct[field] for field in fields_of(struct)}
    else:
        variables = {name: run.variable(name) for name in (*run.frame.variables, *run.frame.linked)}
    run.frame.owned.clear()
    kept = {
        name: value.copy() if isinstance(value, View) else value for name, value in _chosen(variables, wanted).items()
    }
    if all(name in kept or "*" in name for name in wanted):
        run.files.saved[file] = before | kept


def _bytes(call: Call, name: Value) -> tuple[bytes, str]:
    file, contents = _contents(call, [text(name)])
    if not isinstance(contents, bytes):
        raise TypeError
    return contents, file


def _text_file(call: Call, name: Value) -> tuple[bytes, str]:
    if text(name).lower().endswith((".xls", ".xlsx")):
        raise CannotRun(f"modc's {call.name} reads only text files: use xlsread for a workbook", call.name)
    return _bytes(call, name)


def _dlmread(call: Call, name: Value, *rest: Value) -> Any:
    row, column = map(integer, [value for value in rest if not is_text(value)] or (0.0, 0.0))
    return read_numbers(*_text_file(call, name), skipped_rows=row, skipped_columns=column, blank=0.0)


def _xlsread(call: Call, name: Value, *choices: Value) -> Any:
    """A sheet, an area, or both. Alone, a text is an area if it has a colon."""
    wanted = text(name) if posixpath.splitext(text(name))[1] else text(name) + ".xlsx"
    if not wanted.lower().endswith(".xlsx"):
        raise CannotRun(f"modc's xlsread reads only .xlsx workbooks: save '{wanted}' as one", call.name)
    given = [text(choice) if is_text(choice) else integer(choice) for choice in choices]
    sheet, area = (*([1] if len(given) == 1 and ":" in str(given[0]) else []), *(given or [1]), "")[:2]
    return read_sheet(
        *_bytes(call, wanted), sheet or 1, str(area) if ":" in str(area) or not area else f"{area}:{area}"
    )


FUNCTIONS = {
    "load": in_context(_load, "variables"),
    "save": in_context(_save),
    "csvread": in_context(_dlmread),
    "dlmread": in_context(_dlmread),
    "readmatrix": in_context(lambda call, name: read_numbers(*_text_file(call, name), headed=True)),
    "xlsread": in_context(_xlsread),
    "fileread": in_context(lambda call, name: _text_file(call, name)[0].decode("utf-8-sig", "replace")),
}
