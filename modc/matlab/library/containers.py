"""Cell arrays and structs."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.indexing import blank_like, field_of, part_of, with_part
from modc.matlab.library import Call, in_context
from modc.matlab.library.arrays import shape_from
from modc.matlab.operators import concatenated
from modc.matlab.values import (
    Excerpt,
    Value,
    as_array,
    cell,
    cell_column,
    fields_of,
    integer,
    is_cell,
    is_struct,
    is_true,
    items,
    known,
    shape_of,
    simplest,
    struct_array,
    text,
    texts,
)


def _struct(*pairs: Value) -> Any:
    if len(pairs) == 1:
        return pairs[0] if is_struct(pairs[0]) else struct_array([], (), shape_of(pairs[0]))
    fields = dict(zip(map(text, pairs[::2]), pairs[1::2], strict=True))
    shapes = {value.shape for value in fields.values() if is_cell(value) and value.size != 1}
    if len(shapes) > 1:
        raise MatlabError("the cell arrays given to struct have different sizes")
    shape = shapes.pop() if shapes else (1, 1)
    columns = {name: items(value) if is_cell(value) else [value] for name, value in fields.items()}
    structs = ({name: column[k % len(column)] for name, column in columns.items()} for k in range(math.prod(shape)))
    return struct_array(structs, tuple(fields), shape)


def _isfield(value: Value, names: Value) -> Any:
    if is_cell(names):
        return np.array([_isfield(value, name) for name in items(names)], bool).reshape(names.shape, order="F")
    if not is_struct(value) or not isinstance(names, str):
        return False
    if isinstance(value, Excerpt):
        return known(field_of(value, names)[0]) is not None
    return names in fields_of(value)


def _keeping(value: Value, fields: list[str]) -> Any:
    return struct_array(({name: struct[name] for name in fields} for struct in items(value)), fields, shape_of(value))


def _rmfield(value: Value, names: Value) -> Any:
    # Files drop old results from oo_ before they solve again. Its other fields matter to a solve.
    if (
        isinstance(value, Excerpt)
        and value.name == "oo_"
        and not any(name.endswith(("_simul", "_state")) for name in texts(names))
    ):
        return Excerpt(value.name, {name: part for name, part in value.items() if name not in texts(names)})
    for name in texts(names):
        field_of(value, name)
    return _keeping(value, [name for name in fields_of(value) if name not in texts(names)])


def _struct2cell(value: Value) -> Any:
    fields = fields_of(value)
    return cell((struct[name] for struct in items(value) for name in fields), (len(fields), *shape_of(value)))


def _cell2struct(values: Value, names: Value, dimension: Value = 1.0) -> Any:
    fields = [name.rstrip() for name in texts(names)]
    rows = {1: values.T, 2: values}[integer(dimension)]
    return struct_array((dict(zip(fields, row, strict=True)) for row in rows), fields, (-1, 1))


def _cell2mat(value: Value) -> Value:
    if value.ndim > 2:
        raise TypeError
    return concatenated([concatenated(list(map(known, row)), 1) for row in value], 0)


def _elements(value: Value) -> list[Value]:
    return [part_of(value, [k + 1.0]) for k in range(as_array(value).size)]


def _mapped(call: Call, function: Value, columns: list[list[Value]], shape: tuple[int, ...], uniform: bool) -> Any:
    rows: list[list[Value]] = []
    for arguments in zip(*columns, strict=True):
        call.run.clock.check()
        rows.append(call.run.call(function, list(arguments), call.nargout))
        for value in rows[-1]:
            call.run.count_memory(value, rows)
    gathered = []
    for k in range(min(map(len, rows), default=max(1, call.nargout))):
        found = [row[k] for row in rows]
        if uniform and any(shape_of(value) != (1, 1) or is_cell(value) for value in found):
            raise MatlabError(f"each result of {call.name} has to be one value, unless 'UniformOutput' is false")
        gathered.append(as_array(concatenated(found, 0)).reshape(shape, order="F") if uniform else cell(found, shape))
    return tuple(gathered)


def _with_options(arguments: tuple[Value, ...]) -> tuple[tuple[Value, ...], bool]:
    if len(arguments) > 2 and isinstance(name := arguments[-2], str) and len(name) > 1:
        if "uniformoutput".startswith(name.lower()):
            return arguments[:-2], is_true(arguments[-1])
        if name == "ErrorHandler":
            raise TypeError
    return arguments, True


def _mapping(contents: Callable[[Value], list[Value]]) -> Callable[..., Any]:
    def apply(call: Call, function: Value, *arguments: Value) -> Any:
        arrays, uniform = _with_options(arguments)
        if len(set(map(shape_of, arrays))) != 1 or (call.name == "cellfun" and not all(map(is_cell, arrays))):
            kind = "cell arrays" if call.name == "cellfun" else "arrays"
            raise MatlabError(f"{call.name} takes {kind} of one size")
        return _mapped(call, function, list(map(contents, arrays)), shape_of(arrays[0]), uniform)

    return apply


def _structfun(call: Call, function: Value, *arguments: Value) -> Any:
    [value], uniform = _with_options(arguments)
    found = _mapped(call, function, [list(value.values())], (len(fields_of(value)), 1), uniform)
    return found if uniform else tuple(dict(zip(value, items(column), strict=True)) for column in found)


def _getfield(value: Value, *names: Value) -> Value:
    for name in names:
        [value] = field_of(value, text(name))
    return value


FUNCTIONS = {
    "cell": lambda *sizes: blank_like(cell([]), shape_from(sizes or (0.0,))),
    "struct": _struct,
    "fieldnames": lambda value: cell_column(fields_of(value)),
    "numfields": lambda value: len(fields_of(value)),
    "isfield": _isfield,
    "rmfield": _rmfield,
    "orderfields": lambda value: _keeping(value, sorted(fields_of(value))),
    "getfield": _getfield,
    "setfield": lambda value, *rest: with_part(value, [(".", text(name)) for name in rest[:-1]], rest[-1]),
    "struct2cell": _struct2cell,
    "struct2array": lambda value: concatenated(list(map(known, items(_struct2cell(value)))), 1),
    "cell2struct": _cell2struct,
    "cell2mat": _cell2mat,
    "num2cell": lambda value: cell(map(simplest, _elements(value)), shape_of(value)),
    "cellfun": in_context(_mapping(items), "variables"),
    "arrayfun": in_context(_mapping(_elements), "variables"),
    "structfun": in_context(_structfun),
}
