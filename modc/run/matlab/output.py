"""What the file's MATLAB code leaves at the end of a scenario: its figures, and the files that it has written."""

from __future__ import annotations

from modc.core.errors import ModelError, listing
from modc.matlab.machine import Machine
from modc.matlab.values import Object
from modc.run.notices import notice
from modc.run.state import RunState


def record_output(state: RunState, run: Machine) -> None:
    """A file whose contents are not known counts as skipped."""
    if "scene" in run.kept:
        from modc.matlab.graphics.records import scene_records

        state.results.figures = scene_records(run.kept["scene"])
    run.files.close(list(run.files.open))
    for path, (command, place) in run.files.outputs.items():
        contents = run.files.written(path)
        if contents is None:
            state.skipped[command, place] = None
            continue
        state.results.files.append(path)
        state.results._file_contents[path] = contents
        variables = contents if isinstance(contents, dict) else {}
        if unknown := [name for name, value in variables.items() if isinstance(value, ModelError | Object)]:
            notice(
                state,
                f"'{path}' lacks {listing(unknown)}, which modc could not compute or cannot save",
                (place.file, place.line or 0),
            )
