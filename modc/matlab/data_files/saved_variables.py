"""What `load` finds in a file of variables: MATLAB's versions 4 to 7.3, and Octave's text."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from modc.core.errors import ModelError, Place
from modc.matlab.data_files.octave_text import is_octave_text, read_octave_text
from modc.matlab.data_files.version_5 import check_layout
from modc.matlab.faults import CannotRun, Fault
from modc.matlab.limits import check_bytes, checked_shape
from modc.matlab.values import Value, cell, simplest, struct_array

_HDF5_SIGNATURE, _HDF5_START = b"\x89HDF", 512


def holds_variables(data: bytes) -> bool:
    return data.startswith(b"MATLAB") or is_octave_text(data)


def read_mat_file(data: bytes, file: str, place: Place | None = None, wanted: Sequence[str] = ()) -> dict[str, Value]:
    """The variables that match one of the `wanted` patterns, or all. One of a kind that modc lacks is unknown."""

    def is_wanted(name: str) -> bool:
        return any(fnmatchcase(name, pattern) for pattern in wanted or "*")

    if data.startswith(b"version https://git-lfs"):
        raise CannotRun(f"'{file}' is only a Git LFS pointer: fetch the file with git lfs pull")
    unreadable = ModelError(f"'{file}' holds a kind of value that modc cannot read", place)
    try:
        if is_octave_text(data):
            return {name: value for name, value in read_octave_text(data, unreadable).items() if is_wanted(name)}
        if data.startswith(_HDF5_SIGNATURE, _HDF5_START):
            from modc.matlab.data_files.hdf5 import read_hdf5

            return read_hdf5(data, is_wanted, unreadable)
        return _read_with_scipy(data, is_wanted, unreadable)
    except ImportError as fault:
        raise CannotRun(f"reading '{file}' needs the Python package {fault.name}") from None
    except Fault:
        raise
    except Exception:  # The readers fail in many ways on a damaged file.
        raise CannotRun(f"'{file}' is no .mat file, or is damaged") from None


def _read_with_scipy(data: bytes, is_wanted: Callable[[str], bool], unreadable: ModelError) -> dict[str, Value]:
    from scipy.io import loadmat, whosmat

    check_layout(data)
    sizes = {name: math.prod(shape) for name, shape, _ in whosmat(io.BytesIO(data)) if is_wanted(name)}
    check_bytes(8 * sum(sizes.values()))
    options = {"chars_as_strings": False, "variable_names": list(sizes)}
    # Only the first way keeps logicals apart from numbers, and only the second keeps imaginary parts.
    typed, raw = (loadmat(io.BytesIO(data), mat_dtype=as_typed, **options) for as_typed in (True, False))
    return {name: _converted(typed[name], raw[name], unreadable) for name in sizes if name in typed and name[0] != "_"}


def _converted(typed: Any, raw: Any, unreadable: ModelError) -> Value:
    if hasattr(raw, "toarray"):
        checked_shape(raw.shape)
        return simplest(raw.toarray())
    if type(typed) is not np.ndarray:
        return unreadable
    if typed.dtype.kind not in "OV":
        return simplest(raw if raw.dtype.kind == "c" else typed.astype("U1") if typed.dtype.kind == "U" else typed)
    pairs = list(zip(typed.ravel("F"), raw.ravel("F"), strict=True))
    if fields := typed.dtype.names:
        structs = ({name: _converted(one[name], other[name], unreadable) for name in fields} for one, other in pairs)
        return simplest(struct_array(structs, fields, typed.shape))
    if pairs and pairs[0][0] is None:
        return {}
    return cell((_converted(one, other, unreadable) for one, other in pairs), typed.shape)
