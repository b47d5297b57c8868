"""Sums, extremes and statistics along a dimension."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.library import Call, in_context
from modc.matlab.library.arrays import first_axis
from modc.matlab.limits import checked_shape
from modc.matlab.operators import aligned, with_dimensions
from modc.matlab.values import EMPTY, Value, flat, integer, is_empty, is_logical, number, numbers, reals
from modc.numerics.arrays import Array


def along(value: Value, options: tuple[Value, ...], allowed: tuple[str, ...] = ()) -> tuple[Array, int, set[str]]:
    """The numbers, the axis to work along, and the options given in words."""
    matrix, words = numbers(value), {option for option in options if isinstance(option, str)}
    dimensions = [option for option in options if not isinstance(option, str)]
    if len(dimensions) > 1 or words - set(allowed):
        raise TypeError
    if "all" in words or (matrix.shape == (0, 0) and not dimensions):
        return matrix.reshape(matrix.size, 1, order="F"), 0, words
    axis = first_axis(matrix, *dimensions)
    return with_dimensions(matrix, axis + 1), axis, words


def _reduction(plain: Callable[..., Array], without_nan: Callable[..., Array] | None = None) -> Callable[..., Array]:
    def apply(value: Value, *options: Value) -> Array:
        matrix, axis, words = along(value, options, ("all", "omitnan", "includenan"))
        return (without_nan if without_nan and "omitnan" in words else plain)(matrix, axis=axis, keepdims=True)

    return apply


def _running(accumulate: Callable[..., Array]) -> Callable[..., Array]:
    def apply(value: Value, *options: Value) -> Array:
        matrix, axis, words = along(value, options, ("reverse",))
        order = slice(None, None, -1 if words else 1)
        turned = (slice(None),) * axis + (order,)
        return accumulate(matrix[turned], axis=axis)[turned] if matrix.size else numbers(value)

    return apply


def _extreme(call: Call, value: Value, other: Value | None = None, *options: Value) -> Any:
    largest = call.name.endswith("max")
    if type(value) is float and type(other) is float and not options and value == value and other == other:
        return max(value, other) if largest else min(value, other)
    if other is not None and not options:
        left, right = aligned(numbers(value), numbers(other))
        if "c" in (left.dtype.kind, right.dtype.kind):
            return np.where(
                (np.abs(left) >= np.abs(right)) if largest else (np.abs(left) <= np.abs(right)), left, right
            )
        return (np.fmax if largest else np.fmin)(left, right)
    if other is not None and not is_empty(other):
        raise TypeError
    matrix, axis, _ = along(value, options, ("all", "omitnan"))
    if not matrix.shape[axis]:
        return (matrix if numbers(value).shape != (0, 0) else EMPTY,) * 2
    keys = (np.abs(matrix) if matrix.dtype.kind == "c" else matrix) * (1 if largest else -1)
    best = (keys == np.fmax.reduce(keys, axis, keepdims=True)).argmax(axis, keepdims=True)
    found = np.take_along_axis(matrix, best, axis)
    return found != 0 if is_logical(value) else found, best + 1


def _var(value: Value, weight: Value = 0.0, *options: Value) -> Array:
    matrix, axis, words = along(value, options, ("all", "omitnan"))
    is_of_population = {0: False, 1: True}[0 if is_empty(weight) else integer(weight)]
    lost = 0 if is_of_population or matrix.shape[axis] <= 1 else 1
    return (np.nanvar if "omitnan" in words else np.var)(matrix, axis=axis, ddof=lost, keepdims=True)


def _moment(order: int) -> Callable[..., Array]:
    def apply(value: Value, biased: Value = 1.0, *options: Value) -> Array:
        if not is_empty(biased) and number(biased) != 1:
            raise TypeError
        matrix, axis, _ = along(value, options)
        centred = matrix - np.nanmean(matrix, axis, keepdims=True)
        spread = np.nanmean(centred**2, axis, keepdims=True)
        return np.nanmean(centred**order, axis, keepdims=True) / spread ** (order / 2)

    return apply


def _mode(matrix: Array, axis: int, keepdims: bool) -> Array:
    def commonest(line: Array) -> float:
        values, counts = np.unique(line[line == line], return_counts=True)
        return values[counts.argmax()] if values.size else np.nan

    return np.expand_dims(np.apply_along_axis(commonest, axis, matrix), axis)


def _quantile(value: Value, shares: Value, *options: Value) -> Array:
    matrix, axis, _ = along(reals(value), options)
    checked_shape([matrix.size // max(1, matrix.shape[axis]), flat(shares).size])
    found = np.moveaxis(np.nanquantile(matrix, flat(shares), axis, method="hazen"), 0, axis)
    return found.reshape(numbers(shares).shape) if matrix.size == matrix.shape[axis] and not options else found


def _observations(value: Value) -> Array:
    matrix = numbers(value)
    checked_shape([min(matrix.shape) if 1 in matrix.shape else matrix.shape[1]] * 2)
    return matrix.T if len(matrix) == 1 else matrix


def _cov(value: Value, *more: Value) -> Array:
    biased = bool(more) and numbers(more[-1]).size == 1 and bool(integer(more[-1]))
    others = [other for other in more if numbers(other).size != 1]
    data = np.column_stack([flat(value), *map(flat, others)]) if others else _observations(value)
    return np.atleast_2d(np.cov(data.conj(), rowvar=False, bias=biased or len(data) == 1))


def _corrcoef(value: Value, other: Value | None = None) -> Array:
    covariance = _cov(value) if other is None else _cov(value, other)
    spread = np.sqrt(np.diag(covariance))
    return covariance / np.outer(spread, spread)


def _corr(value: Value, other: Value | None = None) -> Array:
    left = _observations(value)
    if other is None:
        return _corrcoef(left)
    return _corrcoef(np.hstack([left, _observations(other)]))[: left.shape[1], left.shape[1] :]


def _diff(value: Value, order: Value = 1.0, dimension: Value | None = None) -> Array:
    matrix = numbers(value)
    for _ in range(min(1 if is_empty(order) else integer(order), matrix.size)):
        if matrix.size == 1 and dimension is None:
            return EMPTY
        axis = first_axis(matrix, dimension)
        matrix = np.diff(with_dimensions(matrix, axis + 1), axis=axis)
    return matrix


def _dot(left: Value, right: Value, *options: Value) -> Any:
    first, second = numbers(left), numbers(right)
    if 1 in first.shape and 1 in second.shape and not options:
        return np.vdot(first, second)
    return _sum(first.conj() * second.reshape(first.shape if first.shape == second.shape else ()), *options)


def _trapz(first: Value, second: Value | None = None, *options: Value) -> Array:
    heights, axis, _ = along(first if second is None else second, options)
    lines = np.moveaxis(heights, axis, -1)
    points = numbers(1.0 if second is None else first)
    if points.size == 1:
        widths = points.item()
    else:
        widths = np.diff(np.moveaxis(points, axis, -1) if points.shape == heights.shape else flat(points))
        if widths.shape[-1] != lines.shape[-1] - 1:
            raise MatlabError("trapz needs a point for each value")
    return np.expand_dims(((lines[..., 1:] + lines[..., :-1]) / 2 * widths).sum(-1), axis)


_sum = _reduction(np.sum, np.nansum)

FUNCTIONS = {
    "sum": _sum,
    "prod": _reduction(np.prod, np.nanprod),
    "mean": _reduction(np.mean, np.nanmean),
    "median": _reduction(np.median, np.nanmedian),
    "mode": _reduction(_mode),
    "nansum": _reduction(np.nansum),
    "nanmean": _reduction(np.nanmean),
    "nanmedian": _reduction(np.nanmedian),
    "all": _reduction(np.all),
    "any": _reduction(lambda matrix, **how: np.any((matrix != 0) & (matrix == matrix), **how)),
    "sumsq": lambda value, *options: _sum(np.abs(numbers(value)) ** 2, *options),
    "cumsum": _running(np.cumsum),
    "cumprod": _running(np.cumprod),
    "cummax": _running(lambda matrix, axis: np.fmax.accumulate(reals(matrix), axis)),
    "cummin": _running(lambda matrix, axis: np.fmin.accumulate(reals(matrix), axis)),
    **dict.fromkeys(("max", "min", "nanmax", "nanmin"), in_context(_extreme)),
    "var": _var,
    "std": lambda *arguments: np.sqrt(_var(*arguments)),
    "nanstd": lambda value, weight=0.0, *options: np.sqrt(_var(value, weight, *options, "omitnan")),
    "skewness": _moment(3),
    "kurtosis": _moment(4),
    "quantile": _quantile,
    "prctile": lambda value, percent, *options: _quantile(value, numbers(percent) / 100, *options),
    "cov": _cov,
    "corr": _corr,
    "corrcoef": _corrcoef,
    "diff": _diff,
    "dot": _dot,
    "trapz": _trapz,
    "nnz": lambda value: np.count_nonzero(numbers(value)),
    "nonzeros": lambda value: flat(value)[flat(value) != 0][:, None],
}
