"""Data files are read when the model is compiled. These commands keep a run from using one that it would have changed."""

from __future__ import annotations

import posixpath
from contextlib import suppress

from modc.core.compiled_model import At
from modc.matlab.faults import Fault
from modc.run.matlab.host import interpreter_of
from modc.run.matlab.simulated_data import save_paths
from modc.run.settings.assignments import block_solves
from modc.run.state import RunState


def skip_writing(state: RunState, command: str, file: str, at: At) -> None:
    interpreter_of(state).files.mark_changed(file, f"modc skips {command}")


def dynasave(state: RunState, file: str, names: tuple[str, ...], at: At) -> None:
    """Where there are no paths to save, the file stays unknown."""
    run = interpreter_of(state)
    with suppress(Fault), run.entered():
        save_paths(state, run, file, names)


def require_unchanged(state: RunState, file: str, at: At) -> None:
    interpreter = state.workspace.interpreter
    if interpreter and (reason := interpreter.files.why_unknown(posixpath.normpath(file.replace("\\", "/")))):
        block_solves(state, reason, at)
