"""MATLAB's values as Python's. None is ever changed in place once a second holder could see it.

| MATLAB                  | Python                                                      |
|-------------------------|-------------------------------------------------------------|
| one number or logical   | float, complex, bool                                        |
| any other matrix        | ndarray of those, with at least two dimensions              |
| a row of characters, '' | str; other character arrays are ndarrays of dtype U1        |
| "text", ["a", "b"]      | Quoted, which is a str; StringArray, which is a cell array  |
| cell array              | ndarray of objects                                          |
| one struct              | dict; several are a StructArray                             |
| function handle         | Handle                                                      |
| table, and the like     | a subclass of Object                                        |
| not computed            | the ModelError that says why                                |
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun, MatlabError, Unknown
from modc.numerics.arrays import Array

Value = Any
EMPTY: Array = np.zeros((0, 0))
_SCALARS = (float, bool, complex)


class StructArray(np.ndarray[Any, Any]):
    """An array of dicts with the same keys, which it knows even when it is empty."""

    fields: tuple[str, ...]

    def __array_finalize__(self, source: Any) -> None:
        self.fields = getattr(source, "fields", ())


class Quoted(str):
    """Text in double quotes. It is characters, as in Octave, but `+` and `==` take it whole, as in MATLAB."""

    __slots__ = ()


class StringArray(np.ndarray[Any, Any]):
    """A cell array of text, but that one element of it is the text itself."""


class Excerpt(dict[str, Any]):
    """A copy of one of Dynare's structures. It has only some of their fields, so a missing one proves nothing."""

    def __init__(self, name: str, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        self.name = name

    def copy(self) -> Excerpt:
        return Excerpt(self.name, self)


@dataclass(eq=False)
class Handle:
    """`@name`, or an anonymous function with the variables that it captured."""

    name: str = ""
    inputs: Sequence[str] = ()
    body: Any = None
    captured: dict[str, Value] = field(default_factory=dict)
    #: The frame in which it was made, whose file's subfunctions it sees.
    home: Any = None


class Object(ABC):
    """A value of a class that has its own rules for indexing, such as a table. It is never changed in place.

    A step of an index is "(" or "{" with a list of indices, or "." with a name.
    """

    class_name: ClassVar[str]

    @property
    @abstractmethod
    def shape(self) -> tuple[int, ...]: ...

    @abstractmethod
    def part(self, step: tuple[str, Any]) -> Value: ...

    @abstractmethod
    def shown(self) -> str:
        """What `disp` prints."""

    def with_part(self, steps: Sequence[tuple[str, Any]], new: Value) -> Value:
        raise CannotRun(f"modc cannot change a part of a {self.class_name}")

    def has_method(self, name: str) -> bool:
        """Whether `value.name(x)` calls a method, and does not index a property."""
        return False

    def applied(self, name: str, arguments: Sequence[Value]) -> Value | None:
        """Its own form of a function or an operator, of whose arguments it is one. None if it has none."""
        return None


def by_method(name: str, arguments: Sequence[Value]) -> Value | None:
    """As in MATLAB, the first object among the arguments decides what a function or an operator does."""
    owner = next((argument for argument in arguments if isinstance(argument, Object)), None)
    return None if owner is None else owner.applied(name, arguments)


def known(value: Value) -> Value:
    if isinstance(value, ModelError):
        raise Unknown(value)
    return value


def simplest(value: Any) -> Value:
    """What NumPy or Python computed, in the one form that the table above gives it. A list is a row."""
    if type(value) is float or isinstance(value, bool | dict | Handle | ModelError | Object):
        return value
    if type(value) is np.ndarray and value.ndim == 2 and value.size != 1 and value.dtype == np.float64:
        return value
    if isinstance(value, str):
        return value if type(value) is Quoted else str(value)
    matrix = value if isinstance(value, np.ndarray) else np.asarray(value)
    if matrix.ndim < 2:
        matrix = matrix.reshape(1, -1)
    while matrix.ndim > 2 and matrix.shape[-1] == 1:
        matrix = matrix.reshape(matrix.shape[:-1])
    kind = matrix.dtype.kind
    if isinstance(matrix, StringArray) and matrix.size == 1:
        return Quoted(text(matrix.item()))
    if kind == "O":
        return matrix.item() if matrix.size == 1 and isinstance(matrix, StructArray) else matrix
    if kind == "U":
        is_row = matrix.ndim == 2 and (matrix.shape[0] == 1 and matrix.size > 0 or matrix.shape == (0, 0))
        return matrix.tobytes().decode("utf-32-le", "replace") if is_row else matrix
    if kind == "c":
        matrix = matrix.astype(complex, copy=False) if matrix.imag.any() else matrix.real.astype(float)
    elif kind != "b" and matrix.dtype != np.float64:
        matrix = matrix.astype(float)
    return matrix.item() if matrix.size == 1 else matrix


def as_array(value: Value) -> Array:
    """Any value as an array of its own kind."""
    if isinstance(value, np.ndarray):
        return value
    if isinstance(value, str):
        letters = np.frombuffer(value.encode("utf-32-le", "replace"), "U1")
        return letters.reshape(1 if value else 0, len(value))
    if isinstance(value, dict):
        return struct_array([value], tuple(value))
    if isinstance(value, Object):
        raise CannotRun(f"modc cannot use a {value.class_name} in this way")
    if isinstance(known(value), Handle):
        raise MatlabError("a function handle is no array")
    return np.array([[value]])


def numbers(value: Value) -> Array:
    """An array of real or complex numbers, from numbers, logicals or characters."""
    matrix = as_array(value)
    kind = matrix.dtype.kind
    if kind == "O":
        raise MatlabError(f"numbers are needed here, not a {class_of(value)}")
    return matrix if kind in "fc" else (matrix.view(np.uint32) if kind == "U" else matrix).astype(float)


def reals(value: Value) -> Array:
    matrix = numbers(value)
    if matrix.dtype.kind == "c":
        raise MatlabError("real numbers are needed here, not complex ones")
    return matrix


def flat(value: Value) -> Array:
    """The numbers in MATLAB's order, column after column."""
    return numbers(value).ravel("F")


def number(value: Value) -> float:
    if type(value) is float:
        return value
    matrix = reals(value)
    if matrix.size != 1:
        raise MatlabError(f"one number is needed here, not {describe(value)}")
    return float(matrix.item())


def integer(value: Value) -> int:
    found = number(value)
    if not found.is_integer():
        raise MatlabError(f"a whole number is needed here, not {found:g}")
    return int(found)


def characters(value: Value) -> Array:
    matrix = as_array(value)
    if matrix.dtype.kind == "U":
        return matrix
    codes = reals(matrix)
    if not ((codes >= 0) & (codes < 0xD800)).all():
        raise MatlabError("these numbers are no character codes")
    return codes.astype(np.uint32).view("U1")


def text(value: Value) -> str:
    if isinstance(value, str):
        return value
    matrix = as_array(value)
    if matrix.size and not (matrix.dtype.kind == "U" and matrix.shape[0] == 1):
        raise MatlabError(f"text is needed here, not {describe(value)}")
    return "".join(matrix.flat)


def joined_text(value: Value) -> str:
    """For where MATLAB refuses a cell. Until Dynare 4.5, `['x_' M_.endo_names(i, :)]` was text, and now it is one."""
    return "".join(texts(value)) if is_cell(value) and len(value) == 1 else text(value)


def texts(value: Value) -> list[str]:
    """The strings of a cell array, or the rows of a character array."""
    if is_cell(value):
        return [text(item) for item in items(value)]
    if isinstance(value, str):
        return [value]
    return ["".join(row) for row in characters(value)]


def text_rows(rows: Sequence[str]) -> Value:
    """A character array, padded with spaces."""
    width = max(map(len, rows), default=0)
    return simplest(as_array("".join(row.ljust(width) for row in rows)).reshape(len(rows) if width else 0, width))


def cell(contents: Iterable[Value], shape: Sequence[int] = (1, -1)) -> Array:
    """A cell array, filled column after column."""
    listed = list(contents)
    filled = np.fromiter(listed, object, len(listed))
    return filled.reshape([len(listed) if length < 0 else length for length in shape], order="F")


def cell_column(contents: Iterable[Value]) -> Array:
    return cell(contents, (-1, 1))


def column(values: Any) -> Value:
    return simplest(np.array(values).reshape(np.size(values), 1))


def struct_array(structs: Iterable[dict[str, Value]], fields: Sequence[str], shape: Sequence[int] = (1, -1)) -> Array:
    made = cell(structs, shape).view(StructArray)
    made.fields = tuple(fields)
    return made


def items(value: Value) -> list[Value]:
    """What a cell array holds, the structs of a struct array, or the elements of a matrix, column after column."""
    return as_array(value).ravel("F").tolist()


def is_cell(value: Value) -> bool:
    return type(value) in (np.ndarray, StringArray) and value.dtype.kind == "O"


def is_struct(value: Value) -> bool:
    return isinstance(value, dict | StructArray)


def is_text(value: Value) -> bool:
    return isinstance(value, str) or (isinstance(value, np.ndarray) and value.dtype.kind == "U")


def is_logical(value: Value) -> bool:
    return type(value) is bool or (isinstance(value, np.ndarray) and value.dtype.kind == "b")


def is_numeric(value: Value) -> bool:
    return type(value) in (float, complex) or (isinstance(value, np.ndarray) and value.dtype.kind in "fc")


def is_empty(value: Value) -> bool:
    return 0 in shape_of(value)


def shape_of(value: Value) -> tuple[int, ...]:
    if isinstance(value, np.ndarray | Object):
        return value.shape
    return (1 if value else 0, len(value)) if isinstance(known(value), str) else (1, 1)


def fields_of(value: Value) -> tuple[str, ...]:
    if isinstance(value, Excerpt):
        raise CannotRun(f"modc keeps only some of the fields of {value.name}")
    if isinstance(value, Object):
        raise CannotRun(f"modc cannot list the fields of a {value.class_name}")
    if not is_struct(value):
        raise MatlabError(f"a struct is needed here, not {describe(value)}")
    return tuple(value) if isinstance(value, dict) else value.fields


def class_of(value: Value) -> str:
    if isinstance(value, Object):
        return value.class_name
    tests = {"double": is_numeric, "logical": is_logical, "char": is_text, "cell": is_cell, "struct": is_struct}
    return next((name for name, test in tests.items() if test(known(value))), "function_handle")


def size_text(value: Value) -> str:
    return "x".join(map(str, shape_of(value)))


def describe(value: Value) -> str:
    return f"a {size_text(value)} {class_of(value)}"


def logicals(value: Value) -> Array:
    if is_logical(value):
        return as_array(value)
    matrix = numbers(value)
    if np.isnan(matrix).any():
        raise MatlabError("NaN is neither true nor false")
    return matrix != 0


def is_true(value: Value) -> bool:
    if type(value) is bool:
        return value
    truths = logicals(value)
    return truths.size > 0 and bool(truths.all())


def is_equal(left: Value, right: Value, equal_nan: bool = False) -> bool:
    # Values share their parts, so a pair may be reached in more ways than could be gone through.
    pending, seen = [(left, right)], dict[tuple[int, int], Any]()
    while pending:
        one, other = pair = pending.pop()
        if (id(one), id(other)) in seen:
            continue
        seen[id(one), id(other)] = pair
        if shape_of(one) != shape_of(other) or is_cell(one) != is_cell(other) or is_struct(one) != is_struct(other):
            return False
        if isinstance(one, Handle) or isinstance(other, Handle):
            if one is not other and not (getattr(one, "name", "") and one.name == getattr(other, "name", None)):
                return False
        elif isinstance(one, dict):
            if one.keys() != other.keys():
                return False
            pending += [(one[name], other[name]) for name in one if not (equal_nan and one[name] is other[name])]
        elif is_cell(one) or is_struct(one):
            pending += zip(items(one), items(other), strict=True)
        elif not np.array_equal(numbers(one), numbers(other), equal_nan):
            return False
    return True


def is_scalar(value: Value) -> bool:
    return type(value) in _SCALARS
