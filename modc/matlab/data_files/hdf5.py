"""MATLAB's version 7.3, which is HDF5. Arrays are stored transposed, and a cell holds references to its contents."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any

import h5py
import numpy as np

from modc.core.errors import ModelError
from modc.matlab.limits import check_bytes, checked_shape
from modc.matlab.values import EMPTY, Value, cell, simplest, struct_array
from modc.numerics.arrays import Array

_NUMBERS = {"double", "single", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64))}
#: What a value takes in Python besides its numbers. It also ends a file whose cells refer to each other without end.
_BYTES_PER_VALUE = 2**11


def read_hdf5(data: bytes, is_wanted: Callable[[str], bool], unreadable: ModelError) -> dict[str, Value]:
    with h5py.File(io.BytesIO(data), "r") as file:
        reader = _Reader(file, unreadable)
        return {name: reader.member(file, name) for name in file if not name.startswith("#") and is_wanted(name)}


class _Reader:
    def __init__(self, file: Any, unreadable: ModelError) -> None:
        self._file, self._unreadable = file, unreadable
        self._bytes = 0

    def member(self, group: Any, name: str) -> Value:
        return self._value(_member(group, name))

    def _value(self, node: Any) -> Value:
        kind = node.attrs.get("MATLAB_class", b"")
        kind = kind.decode() if isinstance(kind, bytes) else kind
        if kind == "canonical empty":
            return EMPTY
        if kind not in (*_NUMBERS, "logical", "char", "cell", "struct"):
            return self._unreadable
        if node.attrs.get("MATLAB_empty"):
            return _empty(kind, checked_shape(self._array(node).ravel()), _field_names(node))
        if isinstance(node, h5py.Group):
            return self._struct(node) if kind == "struct" else self._sparse(node, kind)
        stored = self._array(node)
        if kind == "cell":
            return cell(self._referred(stored), stored.shape)
        return simplest(_typed(stored, kind))

    def _array(self, dataset: Any) -> Array:
        if dataset.external or dataset.is_virtual:
            raise ValueError("the numbers are in another file")
        self._bytes += _BYTES_PER_VALUE + 8 * dataset.size
        check_bytes(self._bytes)
        return np.atleast_2d(dataset[()]).T

    def _referred(self, references: Array) -> list[Value]:
        return [self._value(self._file[reference]) for reference in references.ravel("F")]

    def _struct(self, group: Any) -> Value:
        """In an array of structs, each field is an array of references that has no class of its own."""
        members = {name: _member(group, name) for name in _field_names(group) or group}
        if all("MATLAB_class" in member.attrs for member in members.values()):
            return {name: self._value(member) for name, member in members.items()}
        references = [self._array(member) for member in members.values()]
        rows = zip(*map(self._referred, references), strict=True)
        structs = (dict(zip(members, row, strict=True)) for row in rows)
        return simplest(struct_array(structs, list(members), references[0].shape))

    def _sparse(self, group: Any, kind: str) -> Value:
        """By columns: `jc` has where each column starts in `ir`, the rows, and in `data`."""
        starts = self._array(_member(group, "jc")).ravel().astype(int)
        shape = checked_shape([group.attrs["MATLAB_sparse"], len(starts) - 1])
        if "data" not in group:
            return simplest(np.zeros(shape, bool if kind == "logical" else float))
        count = starts[-1]
        entries = _typed(self._array(_member(group, "data")), kind).ravel()[:count]
        rows = self._array(_member(group, "ir")).ravel().astype(int)[:count]
        matrix = np.zeros(shape, entries.dtype)
        matrix[rows, np.searchsorted(starts, np.arange(len(entries)), "right") - 1] = entries
        return simplest(matrix)


def _member(group: Any, name: str) -> Any:
    """A model file reads no file that it does not name."""
    if not isinstance(group.get(name, getlink=True), h5py.HardLink):
        raise ValueError("this leads to another file")
    return group[name]


def _field_names(node: Any) -> list[str]:
    return [letters.tobytes().decode() for letters in node.attrs.get("MATLAB_fields", ())]


def _typed(stored: Array, kind: str) -> Array:
    if stored.dtype.names:
        return stored["real"] + 1j * stored["imag"]
    if kind == "char":
        return stored.astype(np.uint32).view("U1")
    return stored.astype(bool if kind == "logical" else float)


def _empty(kind: str, shape: tuple[int, ...], fields: list[str]) -> Value:
    """The file holds its shape. A struct without fields is stored so too."""
    if kind == "struct":
        return struct_array([], fields, shape) if 0 in shape else {}
    return cell([], shape) if kind == "cell" else simplest(_typed(np.zeros(shape), kind))
