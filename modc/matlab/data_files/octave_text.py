"""Octave's default format for `save`: lines such as `# name: x` and `# type: matrix`, and then the value."""

from __future__ import annotations

import io
import math
import re

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.limits import check_bytes, checked_shape
from modc.matlab.operators import range_of
from modc.matlab.values import Value, cell, items, simplest, struct_array, text_rows
from modc.numerics.arrays import Array

_KEYWORD = re.compile(rb"[#%] ([a-z ,]+?)(?:: ?(.*?))?\s*")
#: The first variable's name follows at most a few lines of comments.
_START = re.compile(rb"(?:[#%].*\n|\s*\n){0,5}[#%] name: .*\n[#%] type: ")


def is_octave_text(data: bytes) -> bool:
    return bool(_START.match(data[:1000]))


def read_octave_text(data: bytes, unreadable: ModelError) -> dict[str, Value]:
    reader, variables = _Reader(data.replace(b"\r\n", b"\n"), unreadable), {}
    while (name := reader.next_name()) is not None:
        variables[name] = reader.value()
    return variables


class _Reader:
    def __init__(self, data: bytes, unreadable: ModelError) -> None:
        self._stream, self._unreadable = io.BytesIO(data), unreadable
        self._bytes = 0

    def next_name(self) -> str | None:
        for line in self._stream:
            if (found := _KEYWORD.fullmatch(line)) and found[1] == b"name":
                return found[2].decode()
        return None

    def value(self) -> Value:
        kind = self._required("type").removeprefix("global ").replace("float ", "").replace("null_", "")
        if kind in ("string", "sq_string"):
            return self._text()
        if kind in ("cell", "struct", "scalar struct"):
            return self._cell() if kind == "cell" else self._struct(is_array=kind == "struct")
        if kind in ("range", "double_range"):
            self._stream.readline()
            first, last, step = self._numbers(3).tolist()
            return range_of(first, step, last)
        if kind == "bool" or kind.endswith(("scalar", "matrix")):
            numbers = self._matrix(kind) if kind.endswith("matrix") else self._numbers(1)
            return simplest(numbers != 0 if "bool" in kind else numbers)
        self._pass_over(kind)
        return self._unreadable

    def _keyword(self, wanted: str) -> str | None:
        """The value on the next line that is not blank, if that has this keyword. Otherwise nothing is taken."""
        before = self._stream.tell()
        found = _KEYWORD.fullmatch(next((line for line in self._stream if line.strip()), b""))
        if found and found[1].decode() == wanted:
            return (found[2] or b"").decode()
        self._stream.seek(before)
        return None

    def _required(self, wanted: str) -> str:
        value = self._keyword(wanted)
        if value is None:
            raise ValueError(f"'{wanted}' is missing")
        return value

    def _numbers(self, count: int) -> Array:
        """A complex one reads (1,2)."""
        words: list[bytes] = []
        while len(words) < count and (line := self._stream.readline()):
            words += line.split()
        parts = [
            [math.nan if part == b"NA" else float(part) for part in word.strip(b"()").split(b",")] for word in words
        ]
        return np.array([complex(*part) if len(part) == 2 else part[0] for part in parts]).reshape(count)

    def _shape(self) -> tuple[tuple[int, ...], bool]:
        """The lengths, and whether the elements follow column after column."""
        if count := self._keyword("ndims"):
            shape, by_columns = checked_shape(self._numbers(int(count))), True
        else:
            shape, by_columns = checked_shape([self._required("rows"), self._required("columns")]), False
        self._bytes += 8 * math.prod(shape)
        check_bytes(self._bytes)
        return shape, by_columns

    def _matrix(self, kind: str) -> Array:
        if kind.startswith("permutation"):
            size, _ = checked_shape([self._required("size")] * 2)
            by_columns = self._required("orient") == "c"
            matrix = np.eye(size)[self._numbers(size).astype(int) - 1]
            return matrix.T if by_columns else matrix
        stored = self._keyword("nnz")
        shape, by_columns = self._shape()
        if stored is not None:
            rows, columns, entries = self._numbers(3 * int(stored)).reshape(-1, 3).T
            places = rows.real.astype(int) - 1, columns.real.astype(int) - 1
        elif "diagonal" in kind:
            entries, places = self._numbers(min(shape)), (np.arange(min(shape)), np.arange(min(shape)))
        else:
            return self._numbers(math.prod(shape)).reshape(shape, order="F" if by_columns else "C")
        matrix = np.zeros(shape, entries.dtype)
        matrix[places] = entries
        return matrix

    def _text(self) -> Value:
        """Lengths count bytes, and a text may hold line breaks."""
        if (count := self._keyword("elements")) is None:
            shape, _ = self._shape()
            letters = list(self._stream.read(math.prod(shape)).decode("latin-1"))
            return simplest(np.array(letters, "U1").reshape(shape, order="F"))
        rows = [self._stream.read(int(self._required("length"))).decode("utf-8", "replace") for _ in range(int(count))]
        return text_rows(rows)

    def _members(self, count: int) -> list[tuple[str, Value]]:
        return [(self._required("name"), self.value()) for _ in range(count)]

    def _cell(self) -> Value:
        shape, _ = self._shape()
        return cell((value for _, value in self._members(math.prod(shape))), shape)

    def _struct(self, is_array: bool) -> Value:
        """Each field of an array of structs is a cell array."""
        shape, _ = self._shape()
        fields = dict(self._members(int(self._required("length"))))
        if not is_array:
            return fields
        columns = {name: items(values) for name, values in fields.items()}
        structs = ({name: values[k] for name, values in columns.items()} for k in range(math.prod(shape)))
        return simplest(struct_array(structs, list(fields), shape))

    def _pass_over(self, kind: str) -> None:
        """A function or an object. The values that it holds must not pass for variables."""
        while True:
            if (count := self._keyword("length")) is not None and kind in ("function handle", "class"):
                self._members(int(count))
                return
            before = self._stream.tell()
            if self._keyword("name") is not None or not self._stream.readline():
                self._stream.seek(before)
                return
