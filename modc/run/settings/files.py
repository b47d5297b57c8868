"""The commands that write files. Data files are read when the model is compiled, so none may be used once it changes."""

from __future__ import annotations

import posixpath
from contextlib import suppress

from modc.core.compiled_model import At
from modc.matlab.faults import Fault
from modc.run.matlab.host import interpreter_of
from modc.run.matlab.simulated_data import save_paths, type_paths
from modc.run.settings.assignments import block_solves
from modc.run.state import RunState


def skip_writing(state: RunState, command: str, file: str, at: At) -> None:
    interpreter_of(state).files.mark_changed(file, f"modc skips {command}")


def dynasave(state: RunState, file: str, names: tuple[str, ...], at: At) -> None:
    """Where there are no paths to save, the file stays unknown."""
    run = interpreter_of(state)
    with suppress(Fault), run.entered():
        save_paths(state, run, file, names, state.model.place(at))


def dynatype(state: RunState, file: str, names: tuple[str, ...], at: At) -> None:
    run = interpreter_of(state)
    with suppress(Fault), run.entered():
        type_paths(state, run, file, names, state.model.place(at))


def save_params_and_steady_state(state: RunState, file: str, names: tuple[str, ...], at: At) -> None:
    """A line with the name and the value of each parameter and variable. If one is unknown, so is the file."""
    files = interpreter_of(state).files
    files.start_writing(file, "save_params_and_steady_state", state.model.place(at))
    if state.blocked or state.parameters.unknown or state.values.unknown:
        return
    values = dict(zip(state.model.parameters, state.parameters.array.tolist(), strict=True))
    for name in (*state.model.reported_variables, *state.model.exogenous):
        values[name] = float(state.values.array[state.values.index[name]])
    files.keep(
        file, "".join(f"{name} {value:.16g}\n" for name, value in values.items()).replace(" nan\n", " NaN\n").encode()
    )


def require_unchanged(state: RunState, file: str, at: At) -> None:
    interpreter = state.workspace.interpreter
    if interpreter and (reason := interpreter.files.why_unknown(posixpath.normpath(file.replace("\\", "/")))):
        block_solves(state, reason, at)
