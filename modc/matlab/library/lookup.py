"""Finding, sorting, and arrays as sets."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.library import Call, in_context
from modc.matlab.library.arrays import first_axis
from modc.matlab.limits import check_count
from modc.matlab.operators import concatenated, with_dimensions
from modc.matlab.values import (
    Value,
    as_array,
    cell,
    cell_column,
    flat,
    integer,
    is_cell,
    is_text,
    numbers,
    reals,
    shape_of,
    texts,
)
from modc.numerics.arrays import Array


def _find(call: Call, value: Value, count: Value | None = None, end: str = "first") -> Any:
    matrix = numbers(value)
    found = np.flatnonzero(matrix.ravel("F"))
    if count is not None:
        found = {"first": found[: integer(count)], "last": found[-integer(count) :]}[end]
    is_row = matrix.ndim == 2 and matrix.shape[0] == 1 != matrix.shape[1]
    if matrix.shape in ((0, 0), (1, 1)) and not found.size:
        shape = (0, 0)
    else:
        shape = (1, len(found)) if is_row else (len(found), 1)
    if call.nargout < 2:
        return (found + 1).reshape(shape)
    columns, rows = np.divmod(found, max(1, len(matrix)))
    return tuple(part.reshape(shape) for part in (rows + 1, columns + 1, as_array(value).ravel("F")[found]))


def _ranks(value: Value) -> Array:
    """Numbers that are ordered as the elements are: text by its letters, complex numbers by modulus and then angle."""
    if is_cell(value):
        return np.unique(np.array(texts(value), str), return_inverse=True)[1].reshape(value.shape, order="F")
    matrix = numbers(value)
    if matrix.dtype.kind == "f":
        return matrix
    return np.unique(np.abs(matrix) + 1j * np.angle(matrix), return_inverse=True)[1].reshape(matrix.shape)


def _sort(value: Value, *options: Value) -> tuple[Array, Array]:
    [descending] = [{"ascend": False, "descend": True}[o.lower()] for o in options if isinstance(o, str)] or [False]
    whole = as_array(value)
    axis = first_axis(whole, *(option for option in options if not isinstance(option, str)))
    ranks = with_dimensions(_ranks(value), axis + 1)
    if descending:
        order = ranks.shape[axis] - 1 - np.flip(np.argsort(np.flip(ranks, axis), axis, "stable"), axis)
    else:
        order = np.argsort(ranks, axis, "stable")
    return np.take_along_axis(with_dimensions(whole, axis + 1), order, axis), order + 1


def _sortrows(value: Value, columns: Value | None = None) -> tuple[Array, Array]:
    ranks = _ranks(value)
    chosen = range(1, ranks.shape[1] + 1) if columns is None else flat(columns).astype(int)
    # NaN counts as the largest, and so comes first where the order descends.
    places = np.searchsorted(np.sort(ranks, None), ranks)
    order = np.lexsort([np.sign(k) * places[:, abs(k) - 1] for k in reversed(chosen)])
    return as_array(value)[order], order[:, None] + 1


def _issorted(value: Value) -> bool:
    """A matrix is sorted if each of its columns is."""
    ranks = _ranks(value)
    return np.array_equal(ranks, np.sort(ranks, first_axis(ranks)), equal_nan=True)


def _keys(value: Value, as_text: bool, by_rows: bool) -> list[Any]:
    if as_text:
        return texts(value) if is_cell(value) or is_text(value) or as_array(value).size else []
    return list(map(tuple, reals(value).tolist())) if by_rows else reals(value).ravel("F").tolist()


def _set_options(values: tuple[Value, ...], options: tuple[str, ...]) -> tuple[list[list[Any]], bool]:
    if set(options) - {"rows", "stable", "sorted", "first"}:
        raise TypeError
    as_text = any(map(is_cell, values))
    return [_keys(value, as_text, "rows" in options and not as_text) for value in values], as_text


def _first_places(keys: list[Any]) -> dict[Any, int]:
    places: dict[Any, int] = {}
    for place, key in enumerate(keys):
        places.setdefault(key, place)
    return places


def _in_order(places: dict[Any, int], options: tuple[str, ...]) -> list[Any]:
    return list(places) if "stable" in options else sorted(places, key=lambda key: (key != key, key))


def _picked(value: Value, places: list[int], as_text: bool, as_row: bool, options: tuple[str, ...]) -> Array:
    if "rows" in options and not as_text:
        return as_array(value)[places]
    pool = cell(_keys(value, True, False)) if as_text else as_array(value)
    return pool.ravel("F")[places].reshape((1, len(places)) if as_row else (len(places), 1))


def _is_row(value: Value) -> bool:
    return shape_of(value)[0] == 1 and len(shape_of(value)) == 2


def _counted(places: list[int]) -> Array:
    return np.array(places).reshape(len(places), 1) + 1


def _unique(value: Value, *options: str) -> tuple[Value, ...]:
    [keys], as_text = _set_options((value,), options)
    if shape_of(value) == (0, 0):
        return value, np.zeros((0, 0)), np.zeros((0, 0))
    first = _first_places(keys)
    ordered = _in_order(first, options)
    places, rank = [first[key] for key in ordered], _first_places(ordered)
    return _picked(value, places, as_text, _is_row(value), options), _counted(places), _counted([rank[k] for k in keys])


def _ismember(value: Value, among: Value, *options: str) -> tuple[Array, Array]:
    (keys, pool), as_text = _set_options((value, among), options)
    first = _first_places(pool)
    places = np.array([first.get(key, -1) + 1 for key in keys])
    by_line = "rows" in options and not is_cell(value) or (as_text and is_text(value))
    places = places.reshape((len(keys), 1) if by_line else shape_of(value), order="F")
    return places > 0, places


def _selection(shared: bool) -> Callable[..., tuple[Value, ...]]:
    def apply(left: Value, right: Value, *options: str) -> tuple[Value, ...]:
        (keys, pool), as_text = _set_options((left, right), options)
        first, other = _first_places(keys), _first_places(pool)
        kept = [key for key in _in_order(first, options) if (key in other) == shared]
        places, as_row = [first[key] for key in kept], _is_row(left) and (not shared or _is_row(right))
        found = _picked(left, places, as_text, as_row, options), _counted(places)
        return (*found, _counted([other[key] for key in kept])) if shared else found

    return apply


def _union(left: Value, right: Value, *options: str) -> Value:
    if "rows" in options:
        return _unique(concatenated([left, right], 0), *options)[0]
    as_text = is_cell(left) or is_cell(right)
    columns = [
        cell_column(_keys(side, True, False)) if as_text else as_array(side).reshape(as_array(side).size, 1, order="F")
        for side in (left, right)
    ]
    found = as_array(_unique(concatenated(columns, 0), *options)[0])
    return found.T if all(_is_row(side) or shape_of(side) == (0, 0) for side in (left, right)) else found


def _nchoosek(value: Value, count: Value) -> Any:
    pool, chosen = flat(value), integer(count)
    if pool.size == 1:
        if not 0 <= chosen <= integer(value):
            raise MatlabError("nchoosek(n, k) needs k between 0 and n")
        check_count(1000 * min(chosen, integer(value) - chosen))
        return float(math.comb(integer(value), chosen))
    check_count(math.comb(pool.size, chosen) * chosen)
    return np.array(list(itertools.combinations(pool, chosen)))


FUNCTIONS = {
    "find": in_context(_find),
    "sort": _sort,
    "sortrows": _sortrows,
    "issorted": _issorted,
    "unique": _unique,
    "ismember": _ismember,
    "intersect": _selection(shared=True),
    "setdiff": _selection(shared=False),
    "union": _union,
    "nchoosek": _nchoosek,
}
