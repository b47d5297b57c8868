"""Reading, writing and deleting parts of a value: `a(i, j)`, `c{i}` and `s.name`."""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.limits import MAX_ELEMENTS, checked_shape
from modc.matlab.operators import with_dimensions
from modc.matlab.values import (
    EMPTY,
    Excerpt,
    Object,
    StructArray,
    Value,
    as_array,
    cell,
    characters,
    describe,
    is_cell,
    is_empty,
    is_logical,
    is_struct,
    items,
    known,
    logicals,
    numbers,
    reals,
    shape_of,
    simplest,
    size_text,
    struct_array,
)
from modc.numerics.arrays import Array

#: "(" or "{" with the indices, or "." with the name of a field.
Step = tuple[str, Any]
#: Stands for the `[]` of `a(i) = []`.
DELETION = np.zeros((0, 0))
#: Copying fewer elements than this takes less time than the statement around it.
_ROOM_FROM = 64
#: The larger arrays that `_grown` has made. Outside its corner, each is blank.
_WITH_ROOM: WeakValueDictionary[int, Array] = WeakValueDictionary()


def folded_shape(shape: Sequence[int], count: int) -> tuple[int, ...]:
    """The lengths that `count` indices see: the last one runs through all the dimensions that are left."""
    if count >= len(shape):
        return (*shape, *(1,) * (count - len(shape)))
    return (*shape[: count - 1], math.prod(shape[count - 1 :]))


def _is_colon(index: Value) -> bool:
    return type(index) is str and index == ":"


def _positions(index: Value, length: int) -> Array:
    if _is_colon(index):
        return np.arange(length)
    if type(index) is float and index.is_integer() and 1 <= index <= MAX_ELEMENTS:
        return np.array([int(index) - 1])
    if is_logical(index):
        return np.flatnonzero(as_array(index).ravel("F"))
    listed = reals(index).ravel("F")
    wrong = listed[~((listed >= 1) & (listed == np.floor(listed)))]
    if wrong.size:
        raise MatlabError(f"an index is a whole number from 1 or a logical mask, and this is {wrong[0]:g}")
    return np.minimum(listed, 100 * MAX_ELEMENTS).astype(np.intp) - 1


def _single_place(shape: tuple[int, ...], indices: Sequence[Value]) -> tuple[int, int] | None:
    """The row and column, for the common case of one element that a matrix already has."""
    if len(shape) != 2 or not 0 < len(indices) <= 2:
        return None
    first, last = indices[0], indices[-1]
    if type(first) is not float or type(last) is not float or not (first.is_integer() and last.is_integer()):
        return None
    if len(indices) == 2:
        return (int(first) - 1, int(last) - 1) if 1 <= first <= shape[0] and 1 <= last <= shape[1] else None
    return divmod(int(first) - 1, shape[0])[::-1] if 1 <= first <= shape[0] * shape[1] else None


def _line(shape: tuple[int, ...], indices: Sequence[Value]) -> tuple[slice, slice] | None:
    """For the common case of one row or column that a matrix already has."""
    if len(shape) == len(indices) == 2:
        for axis, index in enumerate(indices):
            if (
                type(index) is float
                and index.is_integer()
                and 1 <= index <= shape[axis]
                and _is_colon(indices[1 - axis])
            ):
                one = slice(int(index) - 1, int(index))
                return (slice(None), one) if axis else (one, slice(None))
    return None


def _one_longer(shape: tuple[int, ...], indices: Sequence[Value]) -> tuple[int, int] | None:
    """The new shape, for the common case of `x(end+1)` on a vector."""
    if len(shape) != 2 or min(shape) != 1 or len(indices) != 1 or type(indices[0]) is not float:
        return None
    length = max(shape) + 1
    if indices[0] != length:
        return None
    return (1, length) if shape[0] == 1 else (length, 1)


def _is_vector(shape: Sequence[int]) -> bool:
    return sum(length != 1 for length in shape) == 1


def _within(positions: Array, length: int, whole: Array) -> Array:
    if positions.size and positions.max() >= length:
        raise MatlabError(f"the index {positions.max() + 1} is out of bounds: the size is {size_text(whole)}")
    return positions


def part_of(value: Value, indices: Sequence[Value]) -> Value:
    """`value(indices)`, which shares no memory with it."""
    whole = as_array(value)
    if whole.dtype.kind in "fb" and (place := _single_place(whole.shape, indices)):
        return whole.item(place)
    if line := _line(whole.shape, indices):
        return simplest(whole[line].copy())
    if not indices:
        return simplest(whole.copy())
    if len(indices) > 1:
        lengths = folded_shape(whole.shape, len(indices))
        chosen = [_within(_positions(i, n), n, whole) for i, n in zip(indices, lengths, strict=True)]
        checked_shape(map(len, chosen))
        return simplest(whole.reshape(lengths, order="F")[np.ix_(*chosen)])
    [index] = indices
    positions = _within(_positions(index, whole.size), whole.size, whole)
    picked = whole[np.unravel_index(positions, whole.shape, "F")] if whole.size else whole.ravel()
    shape = shape_of(index)
    if _is_colon(index):
        shape = (picked.size, 1)
    elif is_logical(index) and math.prod(shape) == 1:
        shape = (picked.size, picked.size)
    elif is_logical(index) and shape != (0, 0):
        shape = (1, picked.size) if shape[0] == 1 and len(shape) == 2 else (picked.size, 1)
    if not _is_colon(index) and _is_vector(whole.shape) and _is_vector(shape):
        shape = tuple(1 if length == 1 else picked.size for length in whole.shape)
    return simplest(picked.reshape(shape, order="F"))


def contents_of(value: Value, indices: Sequence[Value]) -> list[Value]:
    """`value{indices}`"""
    if not is_cell(known(value)):
        raise MatlabError(f"only a cell array takes {{ }}, and this is {describe(value)}")
    place = _single_place(value.shape, indices)
    return [value[place]] if place else items(part_of(value, indices))


def field_of(value: Value, name: str) -> list[Value]:
    """`value.name`, for each struct of an array."""
    if isinstance(value, dict) and name in value:
        return [value[name]]
    if isinstance(value, StructArray) and name in value.fields:
        return [struct[name] for struct in items(value)]
    if isinstance(value, Object):
        return [value.part((".", name))]
    if isinstance(value, Excerpt):
        raise CannotRun(f"modc has no value for {value.name}.{name}", name)
    if is_struct(known(value)):
        raise MatlabError(f"there is no field '{name}'", name)
    raise MatlabError(f"only a struct has fields such as '{name}', and this is {describe(value)}", name)


def step_into(value: Value, step: Step) -> list[Value]:
    if isinstance(value, Object):
        return [value.part(step)]
    kind, key = step
    return [part_of(value, key)] if kind == "(" else contents_of(value, key) if kind == "{" else field_of(value, key)


def with_part(whole: Value | None, steps: Sequence[Step], new: Value, in_place: bool = False) -> Value:
    """The value after an assignment to what the steps lead to. None stands for what does not exist yet.

    With `in_place`, nothing else holds the first array on the way, so that it need not be copied.
    """
    if not steps:
        return EMPTY if new is DELETION else new
    (kind, key), rest = steps[0], steps[1:]
    whole = EMPTY if whole is None else known(whole)
    if isinstance(whole, Object):
        return whole.with_part(steps, new)
    if kind == ".":
        if not isinstance(whole, dict) and not is_empty(whole):
            raise MatlabError(f"the field '{key}' cannot be set in {describe(whole)}", key)
        changed = whole.copy() if isinstance(whole, dict) else dict.fromkeys(getattr(whole, "fields", ()), EMPTY)
        if isinstance(whole, Excerpt) and key not in whole and rest:
            changed[key] = Excerpt(f"{whole.name}.{key}", {}) if rest[0][0] == "." else field_of(whole, key)
        changed[key] = with_part(changed.get(key), rest, new, in_place)
        return changed
    if kind == "{":
        if not is_cell(whole) and not is_empty(whole):
            raise MatlabError(f"only a cell array takes {{ }}, and this is {describe(whole)}")
        whole = whole if is_cell(whole) else cell([], shape_of(whole))
        inner = with_part(_existing(whole, (kind, key)) if rest else None, rest, new)
        return _with_elements(whole, key, cell([inner]), in_place)
    if rest:
        return _with_elements(whole, key, with_part(_existing(whole, (kind, key)), rest, new), in_place)
    return _without(whole, key) if new is DELETION else _with_elements(whole, key, known(new), in_place)


def _existing(whole: Value, step: Step) -> Value | None:
    """What an assignment starts from when it goes on past this step."""
    indices = step[1]
    lengths = folded_shape(shape_of(whole), len(indices) or 1)
    if any((_positions(index, length) >= length).any() for index, length in zip(indices, lengths, strict=False)):
        return dict.fromkeys(as_array(whole).fields, EMPTY) if is_struct(whole) else None  # type: ignore[attr-defined]
    found = step_into(whole, step)
    if len(found) != 1:
        raise MatlabError("this assignment has to pick one cell")
    return found[0]


def _of_common_kind(whole: Value, new: Value) -> tuple[Array, Array]:
    if is_cell(whole) or is_cell(new):
        if not is_cell(whole) and not is_empty(whole):
            raise MatlabError(f"a cell cannot be put into {describe(whole)}")
        return whole if is_cell(whole) else cell([], shape_of(whole)), new if is_cell(new) else cell([new])
    old, given = as_array(whole), as_array(new)
    if isinstance(old, StructArray) or isinstance(given, StructArray):
        if not isinstance(given, StructArray) or not (isinstance(old, StructArray) or not old.size):
            raise MatlabError(f"{describe(new)} cannot be put into {describe(whole)}")
        fields = tuple(dict.fromkeys((*getattr(old, "fields", ()), *given.fields)))
        return _with_fields(old, fields), _with_fields(given, fields)
    if old.dtype == given.dtype:
        return old, given
    if old.shape == (0, 0) and given.size:
        return old.astype(given.dtype), given
    if old.dtype.kind in "bU" and given.dtype.kind in "bf":
        return old, (logicals if old.dtype.kind == "b" else characters)(given)
    old, given = numbers(old), numbers(given)
    return old.astype(np.promote_types(old.dtype, given.dtype), copy=False), given


def _with_fields(structs: Array, fields: tuple[str, ...]) -> Array:
    if getattr(structs, "fields", None) == fields:
        return structs
    return struct_array((dict.fromkeys(fields, EMPTY) | struct for struct in items(structs)), fields, structs.shape)


def blank_like(model: Array, shape: Sequence[int]) -> Array:
    """Zeros, empty cells or empty structs."""
    blank = np.zeros_like(model, shape=checked_shape(shape))
    if model.dtype.kind == "O":
        # `fill` would spread an array over the elements, so the empty one comes in a cell.
        filler = dict.fromkeys(model.fields, EMPTY) if isinstance(model, StructArray) else EMPTY
        blank[...] = cell([filler]).reshape((1,) * blank.ndim)
    return blank


def _grown(old: Array, shape: Sequence[int], in_place: bool) -> Array:
    """An array that grows in place is the corner of a larger one, so that `x(end+1) = v` seldom copies it."""
    corner = tuple(map(slice, shape))
    room = old.base if in_place and has_room(old) else None
    if room is not None and room.ndim == len(shape) and all(map(operator.le, shape, room.shape)):
        return room[corner]
    padded = with_dimensions(old, len(shape))
    doubled = [max(new, 2 * length) if new > length else new for new, length in zip(shape, padded.shape, strict=True)]
    keeps_room = in_place and old.dtype.kind != "U" and _ROOM_FROM <= math.prod(doubled) <= MAX_ELEMENTS
    grown = blank_like(old, doubled if keeps_room else shape)
    if old.size:
        grown[tuple(map(slice, padded.shape))] = padded
    if not keeps_room:
        return grown
    _WITH_ROOM[id(grown)] = grown
    return grown[corner]


def has_room(value: Value) -> bool:
    return isinstance(value, np.ndarray) and value.base is not None and _WITH_ROOM.get(id(value.base)) is value.base


def _is_like(new: Value, old: Array) -> bool:
    return isinstance(new, np.ndarray) and new.shape == old.shape and new.dtype == old.dtype


def _with_elements(whole: Value, indices: Sequence[Value], new: Value, in_place: bool) -> Value:
    if type(whole) is np.ndarray and whole.dtype.kind == "f":
        place: Any = _single_place(whole.shape, indices) if type(new) is float else _line(whole.shape, indices)
        if place and (type(new) is float or _is_like(new, whole[place])):
            changed = whole if in_place else whole.copy()
            changed[place] = new
            return changed
        if type(new) is float and (longer := _one_longer(whole.shape, indices)):
            changed = _grown(whole, longer, in_place)
            changed[-1, -1] = new
            return changed
    if not indices:
        raise MatlabError("an assignment to a part needs an index")
    old, given = _of_common_kind(whole, new)
    lengths = folded_shape(old.shape, len(indices))
    if len(indices) > 1 and not any(old.shape):
        lengths = _lengths_from(indices, given)
    chosen = [_positions(index, length) for index, length in zip(indices, lengths, strict=True)]
    counts = checked_shape(map(len, chosen))
    fits = [n for n in counts if n != 1] == [n for n in given.shape if n != 1]
    if given.size != 1 and not (fits or (given.size == math.prod(counts) and (len(indices) == 1 or not given.size))):
        wanted = "x".join(map(str, counts if len(counts) > 1 else (1, *counts)))
        raise MatlabError(f"the left side of this assignment is {wanted}, and the right side {size_text(given)}")
    needed = tuple(max(n, int(at.max(initial=-1)) + 1) for n, at in zip(lengths, chosen, strict=True))
    if needed == folded_shape(old.shape, len(indices)):
        result = old if in_place else old.copy()
    elif len(indices) >= old.ndim:
        result = _grown(old, needed, in_place)
    elif len(indices) == 1 and old.ndim == 2 and (old.shape[0] <= 1 or old.shape[1] == 1):
        result = _grown(old, (1, *needed) if old.shape[0] <= 1 else (*needed, 1), in_place)
    else:
        raise MatlabError(f"these indices go past the end of an array of {size_text(old)}, which cannot grow that way")
    if math.prod(counts):
        block = given.reshape(counts if given.size != 1 else (1,) * len(counts), order="F")
        places = np.ix_(*chosen)
        if result.ndim > len(indices):
            # The last index runs through all the dimensions that are left.
            places = (*places[:-1], *np.unravel_index(places[-1].ravel(), result.shape[len(indices) - 1 :], "F"))
        with_dimensions(result, len(indices))[places] = block
    return simplest(result)


def _lengths_from(indices: Sequence[Value], given: Array) -> tuple[int, ...]:
    """In an assignment to what is still empty, a colon takes its length from the right side."""
    open_ones = [k for k, index in enumerate(indices) if _is_colon(index) or len(_positions(index, 0)) != 1]
    sizes = given.shape if len(open_ones) >= given.ndim else [length for length in given.shape if length != 1]
    offered = dict(zip(open_ones, sizes, strict=False))
    return tuple(offered.get(k, 1) if _is_colon(index) else 0 for k, index in enumerate(indices))


def _without(value: Value, indices: Sequence[Value]) -> Value:
    whole = as_array(value)
    if not indices:
        raise MatlabError("a deletion needs an index")
    if len(indices) == 1:
        gone = _within(_positions(indices[0], whole.size), whole.size, whole)
        if not gone.size:
            return simplest(whole.copy())
        kept = np.delete(whole.ravel("F"), gone)
        is_column = whole.ndim == 2 and whole.shape[1] == 1 != whole.shape[0]
        shape = (len(kept), 1) if is_column else (1, len(kept))
        return simplest(kept.reshape((0, 0) if _is_colon(indices[0]) else shape))
    lengths = folded_shape(whole.shape, len(indices))
    chosen = [_within(_positions(i, n), n, whole) for i, n in zip(indices, lengths, strict=True)]
    if not all(len(positions) for index, positions in zip(indices, chosen, strict=True) if not _is_colon(index)):
        return simplest(whole.copy())
    partial = [axis for axis, positions in enumerate(chosen) if len(np.unique(positions)) < lengths[axis]]
    if len(partial) > 1:
        raise MatlabError("a deletion takes whole rows or columns: all indices but one have to be ':'")
    axis = (partial or [k for k, index in enumerate(indices) if not _is_colon(index)] or [0])[0]
    return simplest(np.delete(whole.reshape(lengths, order="F"), chosen[axis], axis))


def with_unknown(whole: Value | None, fields: Sequence[str], cause: ModelError) -> Value:
    """The value once what stands at these fields is unknown. The other fields of a struct stay known."""
    if not fields or not (whole is None or isinstance(whole, dict)):
        return cause
    changed = {} if whole is None else whole.copy()
    changed[fields[0]] = with_unknown(changed.get(fields[0]), fields[1:], cause)
    return changed
