"""The option mode_file: starting values from Dynare's or modc's file, or from an earlier estimation of this run."""

from __future__ import annotations

import posixpath
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import counted, listing
from modc.estimation.results import Estimation
from modc.estimation.saved_mode import FORMAT, in_dynare_order, is_name_of, mode_variables
from modc.matlab.environment import MODEL_FOLDER
from modc.matlab.values import is_cell, is_numeric, is_text, items, simplest, texts
from modc.numerics.arrays import Array
from modc.run.estimation.data_files import contents_of, find_file
from modc.run.estimation.kept import estimation_state
from modc.run.matlab.host import interpreter_of
from modc.run.notices import error_at, notice
from modc.run.state import RunState


def mode_file_values(state: RunState, options: Mapping[str, Any], names: Sequence[str], at: At) -> dict[str, float]:
    """The values that the file has, for the quantities of these names. As in Dynare, it may lack some only if the mode
    is to be searched for."""
    if not options.get("mode_file") or not names:
        return {}
    file = find_file(state, options["mode_file"], (".mat",), "mode file", at)
    values, saved_names = _saved_mode(state, file, at)
    return {name: values[row] for name, row in _rows(state, options, names, file, len(values), saved_names, at).items()}


def mode_file_curvature(state: RunState, options: Mapping[str, Any], names: Sequence[str], at: At) -> Array | None:
    """Minus the Hessian in the order of the names, if the mode file has one for just these quantities."""
    file = find_file(state, options["mode_file"], (".mat",), "mode file", at)
    values, saved_names = _saved_mode(state, file, at)
    rows, variables = _rows(state, options, names, file, len(values), saved_names, at), contents_of(state, file, at)
    saved = variables.get("hh") if isinstance(variables, dict) else None
    if saved is None or not (
        is_numeric(saved) and np.size(saved) == len(values) ** 2 and len(rows) == len(names) == len(values)
    ):
        return None
    order = [rows[name] for name in names]
    matrix = np.reshape(saved, (len(values), -1))[np.ix_(order, order)]
    return (matrix + matrix.T) / 2 if np.isrealobj(matrix) and np.isfinite(matrix).all() else None


def _rows(
    state: RunState,
    options: Mapping[str, Any],
    names: Sequence[str],
    file: str,
    count: int,
    saved_names: list[str] | None,
    at: At,
) -> dict[str, int]:
    """Where each quantity is among the file's `count` values."""
    if saved_names is None:
        if count != len(names):
            counts = f"has {counted(count, 'value')} and no names, and estimated_params has {len(names)}"
            raise error_at(state, f"the mode file '{file}' {counts}", at)
        return {name: row for row, name in enumerate(in_dynare_order(names, state.model.endogenous))}
    positions = {name: row for name in names for row, saved in enumerate(saved_names) if is_name_of(saved, name)}
    lacking = [f"'{name}'" for name in names if name not in positions]
    unused = [f"'{saved}'" for row, saved in enumerate(saved_names) if row not in positions.values()]
    if lacking and options.get("mode_compute") == 0:
        advice = "so it is not this model's mode: search from it, with mode_compute = 4"
        raise error_at(state, f"the mode file '{file}' has no value for {listing(lacking)}, {advice}", at)
    if lacking:
        notice(state, f"the mode file '{file}' has no value for {listing(lacking)}, so estimated_params gives it", at)
    if unused:
        notice(state, f"the mode file '{file}' also has {listing(unused)}, which estimated_params does not list", at)
    return positions


def _saved_mode(state: RunState, file: str, at: At) -> tuple[list[float], list[str] | None]:
    variables = contents_of(state, file, at)
    if not isinstance(variables, dict) or not is_numeric(variables.get("xparam1")):
        raise error_at(state, f"'{file}' is no mode file: it has no vector xparam1", at)
    version = variables.get("modc_format")
    if isinstance(version, float) and version > FORMAT:
        raise error_at(state, f"the mode file '{file}' is from a later release of modc", at)
    values, names = np.ravel(variables["xparam1"]), variables.get("parameter_names")
    if values.dtype.kind == "c" or not np.isfinite(values).all():
        raise error_at(state, f"xparam1 in the mode file '{file}' holds a value that is not a finite number", at)
    if names is None:
        return values.tolist(), None
    are_names = is_text(names) or (is_cell(names) and all(map(is_text, items(names))))
    if not are_names or len(texts(names)) != len(values):
        raise error_at(state, f"parameter_names in the mode file '{file}' is not a name for each value", at)
    return values.tolist(), [name.strip() for name in texts(names)]


def remember_mode(state: RunState, estimation: Estimation) -> None:
    """Keeps the mode where Dynare 4 and later versions write it. As in Dynare, mode_file counts for one estimation."""
    options, run, name = estimation_state(state).options, interpreter_of(state), state.model.name
    options.pop("mode_file", None)
    estimation.measured = list(estimation_state(state).observed)
    variables = {key: simplest(value) for key, value in mode_variables(estimation, estimation.measured).items()}
    folder = posixpath.normpath(options.get("dirname") or name)
    for path in (f"{name}_mode.mat", f"{folder}/Output/{name}_mode.mat"):
        # Without a search, a mode that is already there is the better one.
        if options.get("mode_compute") != 0 or not (path in run.files.saved or path in run.program.data):
            run.files.keep(f"{MODEL_FOLDER}/{path}", variables, "estimation writes its mode")
