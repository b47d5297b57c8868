"""Data files are read when the model is compiled. These commands keep a run from using one that it would have changed."""

from __future__ import annotations

import posixpath

from modc.core.compiled_model import At
from modc.run.matlab.host import interpreter_of
from modc.run.settings.assignments import block_solves
from modc.run.state import RunState


def skip_writing(state: RunState, command: str, file: str, at: At) -> None:
    interpreter_of(state).files.mark_changed(file, f"modc skips {command}")


def require_unchanged(state: RunState, file: str, at: At) -> None:
    interpreter = state.workspace.interpreter
    if interpreter and (reason := interpreter.files.why_unknown(posixpath.normpath(file.replace("\\", "/")))):
        block_solves(state, reason, at)
