"""The variables of a `.m` or `.mat` file of data, for the reader of tables."""

from __future__ import annotations

from typing import Any

from modc.core.errors import ModelError, Place


def script_variables(data: bytes, file: str) -> dict[str, Any]:
    """Arrays of numbers, and texts."""
    from modc.matlab.data_files.saved_variables import read_mat_file
    from modc.matlab.data_files.series import series_among
    from modc.matlab.faults import Fault

    try:
        loaded = read_mat_file(data, file) if file.lower().endswith(".mat") else _run_script(data, file)
    except Fault as fault:
        raise fault.as_error(Place(file)) from None
    return series_among(loaded)


def _run_script(data: bytes, file: str) -> dict[str, Any]:
    """The script sees no model and no other file."""
    from modc.compiler.syntax.matlab.tables import parse_tables
    from modc.core.decoding import decode
    from modc.matlab.environment import Host
    from modc.matlab.interpreter import Interpreter
    from modc.matlab.program import Program
    from modc.matlab.syntax.blocks import parse_program

    run = Interpreter(Program(), Host(), file)
    with run.entered():
        run.block(parse_program(decode(data, file), parse_tables()))
    for value in run.base.variables.values():
        if isinstance(value, ModelError):
            raise ModelError(value.message, Place(value.file or file, value.line))
    return run.base.variables
