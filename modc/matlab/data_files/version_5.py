"""Checks the layout of a .mat file of versions 5 to 7, since a damaged one can crash SciPy's reader.

After a header of 128 bytes, the file is a list of elements, each with a type and a length. An array is an element that
holds others: its flags, its shape, its name, and then its numbers or further arrays. See MathWorks, "MAT-File Format".
"""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator

from modc.matlab.limits import MAX_BYTES, check_bytes

_HEADER_BYTES = 128
_ARRAY, _COMPRESSED = 14, 15
_PLAIN_TYPES = frozenset([1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18])
#: The classes of arrays that hold other arrays: cells, structs, objects and functions.
_CONTAINERS = frozenset([1, 2, 3, 16, 17])
_SPARSE, _COMPLEX_FLAG = 5, 0x800


def check_layout(data: bytes) -> None:
    """Raises ValueError or struct.error. A file of version 4 has a zero among its first bytes, and passes."""
    if 0 in data[:4]:
        return
    order = "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    for kind, content in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if kind == _COMPRESSED:
            unpacked = zlib.decompressobj().decompress(content, MAX_BYTES + 1)
            check_bytes(len(unpacked))
            kind, content = next(_elements(memoryview(unpacked), order))
        _check_array(kind, content, order)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    start = 0
    while start < len(data):
        kind, length = struct.unpack_from(order + "II", data, start)
        if small_length := kind >> 16:
            # Up to four bytes share eight with their type and length.
            yield kind & 0xFFFF, data[start + 4 : start + 4 + small_length]
            start += 8
        else:
            yield kind, data[start + 8 : start + 8 + length]
            start += 8 + length + (0 if kind == _COMPRESSED else -length % 8)


def _check_array(kind: int, content: memoryview, order: str) -> None:
    if kind != _ARRAY:
        raise ValueError("an array is missing")
    if not content:
        return
    parts = list(_elements(content, order))
    if len(parts[0][1]) != 8:
        raise ValueError("the flags are missing")
    [flags] = struct.unpack_from(order + "I", parts[0][1])
    array_class = flags & 0xFF
    if array_class in _CONTAINERS:
        for part_kind, part in parts:
            if part_kind not in _PLAIN_TYPES:
                _check_array(part_kind, part, order)
        return
    expected = (6 if array_class == _SPARSE else 4) + bool(flags & _COMPLEX_FLAG)
    if len(parts) != expected or len(parts[1][1]) < 8 or any(part_kind not in _PLAIN_TYPES for part_kind, _ in parts):
        raise ValueError("the numbers are damaged")
