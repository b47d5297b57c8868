"""MATLAB's operators: arithmetic that turns complex where it must, comparison, ranges and concatenation."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.formatting import num2str
from modc.matlab.limits import check_count, checked_shape
from modc.matlab.values import (
    EMPTY,
    Handle,
    Object,
    Quoted,
    StringArray,
    Value,
    as_array,
    by_method,
    cell,
    characters,
    fields_of,
    flat,
    is_cell,
    is_empty,
    is_scalar,
    is_struct,
    is_text,
    items,
    logicals,
    numbers,
    simplest,
    size_text,
    struct_array,
    texts,
)
from modc.numerics.arrays import Array

EPSILON = 2.0**-52


def with_dimensions(matrix: Array, count: int) -> Array:
    return matrix if matrix.ndim >= count else matrix.reshape(matrix.shape + (1,) * (count - matrix.ndim))


def aligned(*matrices: Array) -> list[Array]:
    """Ready for NumPy's broadcasting, which adds dimensions at the front where MATLAB adds them at the back."""
    if len({matrix.shape for matrix in matrices if matrix.size != 1}) <= 1:
        return list(matrices)
    padded = [with_dimensions(matrix, max(other.ndim for other in matrices)) for matrix in matrices]
    try:
        checked_shape(np.broadcast_shapes(*(matrix.shape for matrix in padded)))
    except ValueError:
        raise MatlabError(f"the sizes {' and '.join(map(size_text, matrices))} do not agree") from None
    return padded


def elementwise(function: Callable[..., Any], convert: Callable[[Value], Array] = numbers) -> Callable[..., Value]:
    return lambda left, right: simplest(function(*aligned(convert(left), convert(right))))


def _real_part(value: Value) -> Array:
    return numbers(value).real


def _product(left: Array, right: Array) -> Array:
    """NumPy may fuse a multiplication with an addition, and then a number times its conjugate is not quite real."""
    product = left * right
    if left.dtype.kind == right.dtype.kind == "c":
        product.imag = left.real * right.imag + left.imag * right.real
    return product


def _power(base: Array, exponent: Array) -> Array:
    if base.dtype.kind == "c" or exponent.dtype.kind == "c":
        return np.power(base, exponent)
    turns = (base < 0) & (exponent % 1 > 0)
    return np.where(turns, np.power(base + 0j, exponent), np.power(base, exponent)) if turns.any() else base**exponent


def _matrices(left: Value, right: Value, axes: tuple[int, int], sign: str) -> tuple[Array, Array]:
    first, second = numbers(left), numbers(right)
    if first.ndim > 2 or second.ndim > 2 or first.shape[axes[0]] != second.shape[axes[1]]:
        hint = f": for each element, write .{sign}" if first.shape == second.shape else ""
        raise MatlabError(f"the sizes {size_text(left)} and {size_text(right)} do not agree for '{sign}'{hint}")
    check_count(first.shape[1 - axes[0]] * second.shape[1 - axes[1]])
    return first, second


def _is_one(value: Value) -> bool:
    return is_scalar(value) or numbers(value).size == 1


def _times(left: Value, right: Value) -> Value:
    if _is_one(left) or _is_one(right):
        return BINARY[".*"](left, right)
    return simplest(np.matmul(*_matrices(left, right, (1, 0), "*")))


def solution(matrix: Array, right: Array) -> Array:
    """Of a square system; for any other, or a singular one, the least-squares solution of least length."""
    if matrix.shape[0] == matrix.shape[1]:
        try:
            return np.linalg.solve(matrix, right)
        except np.linalg.LinAlgError:
            pass
    if not (np.isfinite(matrix).all() and np.isfinite(right).all()):
        return np.full((matrix.shape[1], right.shape[1]), np.nan)
    return np.linalg.lstsq(matrix, right, rcond=None)[0]


def _divided_from_left(left: Value, right: Value) -> Value:
    return BINARY["./"](right, left) if _is_one(left) else simplest(solution(*_matrices(left, right, (0, 0), "\\")))


def _divided(left: Value, right: Value) -> Value:
    if _is_one(right):
        return BINARY["./"](left, right)
    first, second = _matrices(left, right, (1, 1), "/")
    return simplest(solution(second.T, first.T).T)


def square(value: Value) -> Array:
    matrix = numbers(value)
    if matrix.ndim > 2 or matrix.shape[0] != matrix.shape[1]:
        raise MatlabError(f"a square matrix is needed here, not one of {size_text(value)}")
    return matrix


def inverse(matrix: Array) -> Array:
    try:
        return np.linalg.inv(matrix)
    except np.linalg.LinAlgError:
        return np.full(matrix.shape, np.inf)


def _matrix_power(base: Value, exponent: Value) -> Value:
    if _is_one(base) and _is_one(exponent):
        return BINARY[".^"](base, exponent)
    matrix = numbers(exponent if _is_one(base) else base)
    if not (_is_one(base) or _is_one(exponent)) or matrix.shape != (len(matrix),) * 2:
        raise MatlabError("'^' takes a square matrix and a number: for each element, write .^")
    power = numbers(base if _is_one(base) else exponent).item()
    if _is_one(exponent) and isinstance(power, float) and power.is_integer():
        return simplest(np.linalg.matrix_power(matrix if power >= 0 else inverse(matrix), abs(int(power))))
    import scipy.linalg

    if not (np.isfinite(matrix).all() and np.isfinite(power)):
        return np.full(matrix.shape, np.nan)
    if _is_one(base):
        return simplest(scipy.linalg.expm(np.emath.log(power) * matrix))
    if isinstance(power, complex):
        raise CannotRun("modc does not raise a matrix to a complex power")
    return simplest(scipy.linalg.fractional_matrix_power(matrix, power))


_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
BINARY: dict[str, Callable[[Value, Value], Value]] = {
    "+": elementwise(np.add),
    "-": elementwise(np.subtract),
    ".*": elementwise(_product),
    "./": elementwise(np.divide),
    ".\\": elementwise(lambda left, right: right / left),
    ".^": elementwise(_power),
    "*": _times,
    "/": _divided,
    "\\": _divided_from_left,
    "^": _matrix_power,
    "==": elementwise(np.equal),
    "~=": elementwise(np.not_equal),
    **{sign: elementwise(compare, _real_part) for sign, compare in _ORDERS.items()},
    "&": elementwise(np.logical_and, logicals),
    "|": elementwise(np.logical_or, logicals),
}
#: Python's own arithmetic is many times faster on two numbers. Where it raises an exception, NumPy's takes over.
_ON_FLOATS: dict[str, Callable[[float, float], Value]] = {
    **_ORDERS,
    "+": operator.add,
    "-": operator.sub,
    "==": operator.eq,
    "~=": operator.ne,
    "*": operator.mul,
    ".*": operator.mul,
    "/": operator.truediv,
    "./": operator.truediv,
    "^": math.pow,
    ".^": math.pow,
}
_ON_STRINGS = {"+": operator.add, "==": operator.eq, "~=": operator.ne}


def binary(sign: str, left: Value, right: Value) -> Value:
    if type(left) is float and type(right) is float and sign in _ON_FLOATS:
        try:
            return _ON_FLOATS[sign](left, right)
        except (ArithmeticError, ValueError):
            pass
    if (isinstance(left, Object) or isinstance(right, Object)) and (
        found := by_method(sign, [left, right])
    ) is not None:
        return simplest(found)
    if sign in _ON_STRINGS and {type(left), type(right)} & {Quoted, StringArray}:
        return _on_strings(sign, left, right)
    return BINARY[sign](left, right)


def as_strings(value: Value) -> Array:
    if is_cell(value) or isinstance(value, str):
        return cell(texts(value), value.shape if is_cell(value) else (1, 1)).view(StringArray)
    return cell(map(num2str, items(numbers(value))), numbers(value).shape).view(StringArray)


def _on_strings(sign: str, left: Value, right: Value) -> Value:
    if sign != "+" and not all(is_cell(side) or is_text(side) for side in (left, right)):
        return BINARY[sign](left, right)
    sides = [np.asarray(side) for side in np.broadcast_arrays(*aligned(as_strings(left), as_strings(right)))]
    check_count(sum(len(item) for side in sides for item in side.flat))
    found = np.frompyfunc(_ON_STRINGS[sign], 2, 1)(*sides)
    return simplest(found.view(StringArray) if sign == "+" else found.astype(bool))


def _transposed(value: Value, conjugate: bool) -> Value:
    matrix = as_array(value)
    if matrix.ndim > 2:
        raise MatlabError("only a matrix can be transposed: use permute")
    return simplest(matrix.T.conj() if conjugate and matrix.dtype.kind == "c" else matrix.T)


UNARY: dict[str, Callable[[Value], Value]] = {
    "-": lambda value: -value if type(value) is float else by_method("uminus", [value]) or simplest(-numbers(value)),
    "+": lambda value: simplest(numbers(value)),
    "~": lambda value: not value if type(value) is bool else simplest(~logicals(value)),
    "'": lambda value: _transposed(value, True),
    ".'": lambda value: _transposed(value, False),
}


def range_parts(first: Value, step: Value, last: Value) -> tuple[float, float, float, float]:
    """The first value, the step, the bound and the number of values, which forgives a rounding error at the end."""
    if is_empty(first) or is_empty(step) or is_empty(last):
        return 0.0, 1.0, 0.0, 0
    start, stride, stop = (part if type(part) is float else float(flat(part)[0].real) for part in (first, step, last))
    steps = (stop - start) / stride if stride else -1.0
    if steps != steps:
        return math.nan, 1.0, math.nan, 1
    if math.isinf(steps):
        return start, stride, stop, max(0.0, steps)
    count = round(steps)
    overshoot = (start + count * stride - stop) * math.copysign(1, stride) if count else -steps
    reaches_last = overshoot <= 2 * EPSILON * max(abs(start), abs(stop))
    return start, stride, stop, max(0, count + 1 if reaches_last else count)


def range_of(first: Value, step: Value, last: Value) -> Value:
    if dates := by_method(":", [first, step, last]):
        return dates
    start, stride, stop, count = range_parts(first, step, last)
    check_count(count)
    values = start + stride * np.arange(count) if count != 1 else np.array([start])
    if count > 1:
        values[-1] = (min if stride > 0 else max)(values[-1], stop)
    return simplest(characters(values[None]) if is_text(first) and is_text(last) else values)


def concatenated(parts: list[Value], axis: int) -> Value:
    if len(parts) == 1:
        return parts[0]
    if parts and axis == 1 and all(isinstance(part, str) for part in parts):
        check_count(sum(map(len, parts)))
        return "".join(parts)
    if parts and axis < 2 and all(type(part) is float for part in parts):
        return np.array(parts).reshape((1, -1) if axis else (-1, 1))
    if axis < 2 and (joined_objects := by_method("horzcat" if axis else "vertcat", parts)) is not None:
        return joined_objects
    matrices = _of_one_kind(parts)
    if not matrices:
        return EMPTY
    count = max(axis + 1, *(matrix.ndim for matrix in matrices))
    filled = [with_dimensions(matrix, count) for matrix in matrices if matrix.shape != (0, 0)] or matrices[:1]

    def across(group: list[Array]) -> set[tuple[int, ...]]:
        return {matrix.shape[:axis] + matrix.shape[axis + 1 :] for matrix in group}

    if len(across(filled)) > 1:
        filled = [matrix for matrix in filled if matrix.size] or [matrices[0].reshape(0, 0)]
    if len(across(filled)) > 1:
        sizes = " and ".join(dict.fromkeys(map(size_text, filled)))
        raise MatlabError(f"arrays of {sizes} cannot be joined {'side by side' if axis else 'one above the other'}")
    check_count(sum(matrix.size for matrix in filled))
    joined = filled[0] if len(filled) == 1 else np.concatenate(filled, axis)
    if is_struct(matrices[0]):
        return simplest(struct_array(items(joined), fields_of(matrices[0]), joined.shape))
    return simplest(joined.view(StringArray) if StringArray in map(type, parts) else joined)


def _of_one_kind(parts: list[Value]) -> list[Array]:
    if any(map(is_cell, parts)):
        return [part if is_cell(part) else cell([part]) for part in parts if is_cell(part) or not is_empty(part)]
    if any(isinstance(part, Handle) for part in parts):
        raise MatlabError("function handles cannot be joined: put them in a cell array")
    if any(map(is_struct, parts)):
        structs = [as_array(part) for part in parts if is_struct(part) or not is_empty(part)]
        if len({frozenset(fields_of(part)) for part in structs}) > 1:
            raise MatlabError("structs with different fields cannot be joined")
        return structs
    matrices = list(map(characters if any(map(is_text, parts)) else as_array, parts))
    kind = reduce(np.promote_types, (matrix.dtype for matrix in matrices)) if matrices else float
    return [matrix.astype(kind, copy=False) for matrix in matrices]
