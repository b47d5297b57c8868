"""M_, oo_ and options_ as the file NAME_results.mat, and other variables as a file that MATLAB and Octave load."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.io import savemat

from modc.core.errors import ModelError
from modc.matlab.values import EMPTY, Handle, Object, StructArray, Value
from modc.run.matlab.fields.access import dynare_structures
from modc.run.matlab.host import interpreter_of
from modc.run.state import RunState

#: MATLAB's limit for the name of a field.
_LONGEST_NAME = 63


def results_file(state: RunState, declarations: Mapping[str, Any]) -> bytes:
    """The structures as the run leaves them. A file without MATLAB was compiled without its `declarations`."""
    state.workspace.program = replace(interpreter_of(state).program, declarations=declarations)
    with np.errstate(all="ignore"):
        return variables_file({name: view.copy() for name, view in dynare_structures(state).items()})


def variables_file(variables: dict[str, Value]) -> bytes:
    stream = io.BytesIO()
    savemat(stream, _saved(variables), long_field_names=True, do_compression=True)
    return stream.getvalue()


def _saved(value: Value) -> Any:
    """What modc has not computed is left out of a struct, so that a script that needs it stops there."""
    if isinstance(value, dict):
        return {
            name: _saved(field)
            for name, field in value.items()
            if not isinstance(field, ModelError | Handle | Object) and len(name) <= _LONGEST_NAME
        }
    if isinstance(value, StructArray):
        records = np.empty(value.shape, dtype=[(name, object) for name in value.fields])
        for place, struct in np.ndenumerate(value):
            for name in value.fields:
                records[name][place] = _saved(struct[name])
        return records
    if isinstance(value, np.ndarray) and value.dtype == object:
        cells = np.empty(value.shape, dtype=object)
        for place, item in np.ndenumerate(value):
            cells[place] = _saved(item)
        return cells
    if isinstance(value, np.ndarray) and value.dtype.kind == "U":
        return np.array(["".join(row) for row in value])
    if isinstance(value, str):
        # Octave counts the bytes of a text where MATLAB counts its letters, and would cut off the end.
        return value.ljust(len(value.encode()))
    return EMPTY if isinstance(value, ModelError | Handle | Object) else value
