"""Making arrays, rearranging them, and asking for their size and kind."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.indexing import folded_shape
from modc.matlab.library import Builtin, Call, in_context
from modc.matlab.limits import check_count, checked_shape
from modc.matlab.operators import EPSILON, concatenated, with_dimensions
from modc.matlab.values import (
    EMPTY,
    Handle,
    Value,
    as_array,
    class_of,
    flat,
    integer,
    is_cell,
    is_empty,
    is_equal,
    is_logical,
    is_numeric,
    is_struct,
    is_text,
    number,
    numbers,
    reals,
    shape_of,
    size_text,
    text,
)
from modc.numerics.arrays import Array


def _whole_numbers(values: Sequence[Value]) -> list[int]:
    return [integer(float(length)) for value in values for length in flat(value)]


def shape_from(sizes: Sequence[Value]) -> tuple[int, ...]:
    """The sizes as `zeros` takes them: n for a square, several numbers, or one vector."""
    lengths = _whole_numbers([size for size in sizes if not (isinstance(size, str) and size == "double")])
    if any(is_text(size) and size != "double" for size in sizes):
        raise TypeError
    return checked_shape(lengths * 2 if len(lengths) == 1 else lengths or [0 if sizes else 1] * 2)


def first_axis(matrix: Array, dimension: Value | None = None) -> int:
    """The axis along which a function works: the one given, or the first whose length is not 1."""
    if dimension is None:
        return next((axis for axis, length in enumerate(matrix.shape) if length != 1), 0)
    if not 1 <= integer(dimension) <= 32:
        raise MatlabError("a dimension is a whole number from 1")
    return integer(dimension) - 1


def _filled(value: Any) -> Callable[..., Any]:
    return lambda *sizes: np.full(shape_from(sizes), value) if sizes else value


def _eye(*sizes: Value) -> Array:
    rows, columns = shape_from(sizes)
    return np.eye(rows, columns)


def _eps(value: Value = 1.0) -> Any:
    return EPSILON if isinstance(value, str) and value == "double" else np.spacing(np.abs(reals(value)))


def _size(call: Call, value: Value, *dimensions: Value) -> Any:
    shape = shape_of(value)
    if dimensions:
        lengths = [(*shape, 1)[min(first_axis(EMPTY, float(k)), len(shape))] for k in _whole_numbers(dimensions)]
        return tuple(lengths) if call.nargout > 1 else lengths
    return folded_shape(shape, call.nargout) if call.nargout > 1 else list(shape)


def _linspace(first: Value, last: Value, count: Value = 100.0) -> Array:
    [length] = checked_shape([number(count)])
    return np.linspace(numbers(first).item(), numbers(last).item(), length) if length != 1 else numbers(last)


def _logspace(first: Value, last: Value, count: Value = 50.0) -> Array:
    """With pi as its second argument it ends at pi, and not at 10^pi."""
    return 10 ** _linspace(first, math.log10(math.pi) if is_equal(last, math.pi) else last, count)


def _reshape(value: Value, *sizes: Value) -> Array:
    whole = as_array(value)
    if any(length < 0 for length in _whole_numbers(sizes)):
        raise MatlabError("a size cannot be negative: write [] for the one that follows from the others")
    lengths = [n for size in sizes for n in ([-1] if is_empty(size) else _whole_numbers([size]))]
    try:
        return whole.reshape(lengths if len(lengths) > 1 else (), order="F")
    except ValueError:
        raise MatlabError(f"an array of {size_text(value)} cannot take this shape") from None


def _repmat(value: Value, *sizes: Value) -> Array:
    counts = shape_from(sizes)
    whole = with_dimensions(as_array(value), len(counts))
    counts += (1,) * (whole.ndim - len(counts))
    checked_shape(length * count for length, count in zip(whole.shape, counts, strict=True))
    return np.tile(whole, counts)


def _repelem(value: Value, *counts: Value) -> Array:
    whole = as_array(value)
    for axis, count in enumerate(counts) if len(counts) > 1 else [(int(whole.shape[0] == 1), counts[0])]:
        times = _whole_numbers([count])
        check_count(whole.size * max(times))
        whole = np.repeat(whole, times, axis)
    return whole


def _permute(value: Value, order: Value, inverse: bool = False) -> Array:
    axes = np.array(_whole_numbers([order])) - 1
    return with_dimensions(as_array(value), len(axes)).transpose(np.argsort(axes) if inverse else axes)


def _squeeze(value: Value) -> Value:
    if len(shape_of(value)) == 2:
        return value
    lengths = [length for length in value.shape if length != 1]
    return value.reshape(lengths + [1] * (2 - len(lengths)))


def _flip(value: Value, dimension: Value | None = None) -> Array:
    whole = as_array(value)
    axis = first_axis(whole, dimension)
    return np.flip(with_dimensions(whole, axis + 1), axis)


def _circshift(value: Value, shifts: Value, dimension: Value | None = None) -> Array:
    whole, steps = as_array(value), _whole_numbers([shifts])
    return np.roll(whole, steps, first_axis(whole, dimension) if len(steps) == 1 else tuple(range(len(steps))))


def _diag(value: Value, offset: Value = 0.0) -> Array:
    matrix, shift = as_array(value), integer(offset)
    if 1 not in matrix.shape:
        return matrix if matrix.shape == (0, 0) else np.diag(matrix, shift)[:, None]
    checked_shape([matrix.size + abs(shift)] * 2)
    return np.diag(matrix.ravel(), shift)


def _kron(first: Value, second: Value, *more: Value) -> Array:
    check_count(numbers(first).size * numbers(second).size)
    product = np.kron(numbers(first), numbers(second))
    return _kron(product, *more) if more else product


def _blkdiag(*blocks: Value) -> Array:
    matrices = list(map(numbers, blocks))
    whole = np.zeros(checked_shape(np.sum([matrix.shape for matrix in matrices], 0)), np.result_type(*matrices))
    row = column = 0
    for matrix in matrices:
        whole[row : row + len(matrix), column : column + matrix.shape[1]] = matrix
        row, column = row + len(matrix), column + matrix.shape[1]
    return whole


def _grid(call: Call, *vectors: Value) -> tuple[Array, ...]:
    axes = [flat(vector) for vector in (vectors if len(vectors) > 1 else vectors * max(2, call.nargout))]
    checked_shape(map(len, axes))
    return tuple(np.meshgrid(*axes, indexing="xy" if call.name == "meshgrid" else "ij"))


def _positions(index: Value) -> Array:
    if (reals(index) % 1 != 0).any():
        raise MatlabError("an index is a whole number from 1")
    return reals(index).astype(int) - 1


def _sub2ind(shape: Value, *indices: Value) -> Array:
    positions = [_positions(index) for index in indices]
    return np.ravel_multi_index(positions, folded_shape(_whole_numbers([shape]), len(indices)), order="F") + 1


def _ind2sub(call: Call, shape: Value, index: Value) -> tuple[Array, ...]:
    lengths = folded_shape(_whole_numbers([shape]), max(1, call.nargout))
    return tuple(axis + 1 for axis in np.unravel_index(_positions(index), lengths, "F"))


def _sparse(*arguments: Value) -> Array:
    """A full matrix stands in for it."""
    if len(arguments) <= 2:
        return as_array(arguments[0]) if len(arguments) == 1 else np.zeros(shape_from(arguments))
    rows, columns, entries = np.broadcast_arrays(*map(flat, arguments[:3]))
    matrix = np.zeros(shape_from(arguments[3:5] or [rows.max(), columns.max()]))
    np.add.at(matrix.reshape(-1), np.ravel_multi_index((_positions(rows), _positions(columns)), matrix.shape), entries)
    return matrix


def _toeplitz(first: Value, row: Value | None = None) -> Array:
    import scipy.linalg

    checked_shape([flat(first).size, flat(first if row is None else row).size])
    return (
        scipy.linalg.toeplitz(flat(first).conj(), flat(first))
        if row is None
        else scipy.linalg.toeplitz(flat(first), flat(row))
    )


def _isa(value: Value, kind: Value) -> bool:
    return is_numeric(value) if text(kind) in ("numeric", "float") else class_of(value) == text(kind)


def _shaped(test: Callable[..., bool]) -> Callable[[Value], bool]:
    return lambda value: len(shape_of(value)) == 2 and test(*shape_of(value))


_CONSTANTS = {"zeros": 0.0, "ones": 1.0, "true": True, "false": False, "pi": math.pi, "i": 1j, "j": 1j}
_CONSTANTS |= {"Inf": math.inf, "inf": math.inf, "NaN": math.nan, "nan": math.nan}
_CONSTANTS |= {"realmax": float(np.finfo(float).max), "realmin": float(np.finfo(float).tiny), "flintmax": 2.0**53}

FUNCTIONS = {
    **{name: _filled(value) for name, value in _CONSTANTS.items()},
    "eps": _eps,
    **dict.fromkeys(("eye", "speye"), _eye),
    "linspace": _linspace,
    "logspace": _logspace,
    "size": Builtin(_size, in_context=True, measures=True),
    "numel": Builtin(lambda value: float(math.prod(shape_of(value))), measures=True),
    "length": Builtin(lambda value: 0.0 if is_empty(value) else float(max(shape_of(value))), measures=True),
    "ndims": lambda value: len(shape_of(value)),
    "rows": lambda value: shape_of(value)[0],
    "columns": lambda value: shape_of(value)[1],
    "isempty": Builtin(is_empty, measures=True),
    "isscalar": lambda value: shape_of(value) == (1, 1),
    "isvector": _shaped(lambda rows, columns: 1 in (rows, columns)),
    "isrow": _shaped(lambda rows, columns: rows == 1),
    "iscolumn": _shaped(lambda rows, columns: columns == 1),
    "ismatrix": _shaped(lambda rows, columns: True),
    "issquare": _shaped(lambda rows, columns: rows == columns),
    "isnumeric": is_numeric,
    "isfloat": is_numeric,
    "isreal": lambda value: not isinstance(value, Handle) and as_array(value).dtype.kind in "fbU",
    "iscomplex": lambda value: is_numeric(value) and as_array(value).dtype.kind == "c",
    "islogical": is_logical,
    "ischar": is_text,
    "iscell": is_cell,
    "isstruct": is_struct,
    "isa": _isa,
    "class": class_of,
    "isequal": lambda first, second, *more: all(is_equal(first, other) for other in (second, *more)),
    "isequaln": lambda first, second, *more: all(is_equal(first, other, True) for other in (second, *more)),
    "horzcat": lambda *parts: concatenated(list(parts), 1),
    "vertcat": lambda *parts: concatenated(list(parts), 0),
    "cat": lambda dimension, *parts: concatenated(list(parts), first_axis(EMPTY, dimension)),
    "reshape": _reshape,
    "repmat": _repmat,
    "repelem": _repelem,
    "permute": lambda value, order: _permute(value, order),
    "ipermute": lambda value, order: _permute(value, order, inverse=True),
    "squeeze": _squeeze,
    "flip": _flip,
    "flipud": lambda value: _flip(value, 1.0),
    "fliplr": lambda value: _flip(value, 2.0),
    "rot90": lambda value, turns=1.0: np.rot90(as_array(value), integer(turns)),
    "circshift": _circshift,
    "diag": _diag,
    "tril": lambda value, offset=0.0: np.tril(as_array(value), integer(offset)),
    "triu": lambda value, offset=0.0: np.triu(as_array(value), integer(offset)),
    "kron": _kron,
    "blkdiag": _blkdiag,
    "toeplitz": _toeplitz,
    "meshgrid": in_context(_grid),
    "ndgrid": in_context(_grid),
    "sub2ind": _sub2ind,
    "ind2sub": in_context(_ind2sub),
    "vec": lambda value: as_array(value).reshape(-1, 1, order="F"),
    "vech": lambda value: numbers(value).T[np.triu_indices(len(numbers(value)))][:, None],
    "sparse": _sparse,
    "full": lambda value: value,
}
