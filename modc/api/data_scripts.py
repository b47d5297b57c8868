"""Runs a `.m` file of data, for the reader of tables."""

from __future__ import annotations

from typing import Any

from modc.runtime.errors import ModelError, Place


def script_variables(data: bytes, file: str) -> dict[str, Any]:
    """The script sees no model and no other file."""
    from modc.runtime.matlab.environment import Host
    from modc.runtime.matlab.faults import Fault
    from modc.runtime.matlab.interpreter import Interpreter
    from modc.runtime.matlab.program import Program
    from modc.runtime.matlab.values import is_numeric, is_text, text
    from modc.syntax.decoding import decode
    from modc.syntax.matlab.blocks import parse_program
    from modc.syntax.matlab.tables import parse_tables

    run = Interpreter(Program(), Host(), file)
    try:
        with run.entered():
            run.block(parse_program(decode(data, file), parse_tables()))
    except Fault as fault:
        raise fault.as_error(run.place()) from None
    variables: dict[str, Any] = {}
    for name, value in run.base.variables.items():
        if isinstance(value, ModelError):
            raise ModelError(value.message, Place(value.file or file, value.line))
        if is_numeric(value):
            variables[name] = value
        elif is_text(value):
            variables[name] = text(value)
    return variables
