"""Finds a data file or a mode file: among those that the run has written, or else those that the module carries."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Sequence
from typing import Any

from modc.core.compiled_model import At
from modc.core.errors import ModelError, listing
from modc.core.tables.sheets import spellings_of
from modc.matlab.data_files.saved_variables import read_mat_file
from modc.matlab.environment import Frame, Function
from modc.matlab.faults import Fault
from modc.run.matlab.host import interpreter_of
from modc.run.notices import error_at
from modc.run.state import RunState


def find_file(state: RunState, name: str, suffixes: Sequence[str], noun: str, at: At) -> str:
    """Its path from the model's folder. The name may lack its suffix, if only one file has it."""
    run, spellings = interpreter_of(state), spellings_of(name, suffixes)
    files, program = run.files, run.program
    for paths in zip(*map(files.candidates, spellings), strict=True):
        if written := [path for path in files.saved if path in paths]:
            return written[-1]
        if reasons := [reason for reason in map(files.why_unknown, paths) if reason]:
            raise error_at(state, reasons[0], at)
        found = [path for path in paths if path in program.data or path in program.sources or path in program.refused]
        if len(found) > 1:
            choice = f"write the one that is meant in quotes, as in '{found[0]}'"
            raise error_at(state, f"the {noun} '{name}' may be {listing(found)}: {choice}", at)
        if found and found[0] in program.refused:
            raise error_at(state, f"cannot read the {noun} '{found[0]}': {program.refused[found[0]]}", at)
        if found:
            return found[0]
    endings = f", with any of the endings {', '.join(suffixes)}" if len(spellings) > 1 else ""
    raise error_at(state, f"cannot find the {noun} '{name if endings else spellings[0]}'{endings}", at)


def contents_of(state: RunState, path: str, at: At) -> bytes | dict[str, Any]:
    """The variables of a `.m` or `.mat` file, and the bytes of any other. A workbook's are its cells, as JSON."""
    run = interpreter_of(state)
    try:
        written = run.files.saved.get(path)
        if isinstance(written, bytes) and path.endswith(".m") and run.program.parse:
            return _script_variables(state, Function(path, state.model.file, run.program.parse(written.decode())), at)
        if written is not None:
            return written
        if path in run.program.sources:
            return _script_variables(state, run.files.script_at(path), at)
        data = zlib.decompress(base64.b64decode(run.program.data[path]))
        return read_mat_file(data, path, state.model.place(at)) if path.lower().endswith(".mat") else data
    except Fault as fault:
        raise fault.as_error(state.model.place(at)) from None


def _script_variables(state: RunState, script: Function, at: At) -> dict[str, Any]:
    """As in Dynare, the script starts in an empty workspace of its own."""
    run = interpreter_of(state)
    frame = Frame({}, {}, caller=run.base)
    if script.inputs is not None:
        raise error_at(state, f"'{script.file}' is a function: a data file is a script that assigns each series", at)
    blocked = state.blocked
    with run.entered(), run.inside(frame, state.model.file):
        run.at = at
        run.call_function(script, [], 0, frame)
    # A statement of the script was not run, and may have changed any series.
    if isinstance(state.blocked, ModelError) and state.blocked is not blocked:
        raise state.blocked
    return frame.variables
