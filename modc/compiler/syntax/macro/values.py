"""The values of the macro language, how they print, and the casts between them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from enum import Enum

from modc.compiler.syntax.macro.limits import (
    ELEMENTS_PER_STEP,
    MAX_NESTING,
    MacroError,
    check_elements,
    check_string_length,
)


class Boolean(Enum):
    """Not Python's bool, because `true == 1` is false in the macro language."""

    FALSE = "false"
    TRUE = "true"


class Collection:
    """Knows its full size, since `a = [a, a]` doubles the cost of printing `a` and takes no memory."""

    __slots__ = ("depth", "items", "size")

    def __init__(self, items: Iterable[Value]) -> None:
        kept = []
        size = depth = 0
        for item in items:
            kept.append(item)
            if isinstance(item, float):
                size += 1
            else:
                size += max(size_of(item), 1)
                depth = max(depth, item.depth) if isinstance(item, Collection) else depth
                check_elements(size)
        check_elements(size)
        if depth >= MAX_NESTING:
            raise MacroError(f"arrays are nested deeper than the limit of {MAX_NESTING}")
        self.items: tuple[Value, ...] = tuple(kept)
        self.size: int = size
        self.depth: int = depth + 1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self.items == other.items

    def __hash__(self) -> int:
        return hash(self.items)


class Array(Collection):
    __slots__ = ()


class Tuple(Collection):
    __slots__ = ()


Value = float | str | Boolean | Collection

_KINDS = {float: "a number", str: "a string", Boolean: "a boolean", Array: "an array", Tuple: "a tuple"}
_NUMERAL = re.compile(r"\s*[-+]?((\d++\.?\d*+|\.\d+)(e[-+]?\d+)?|inf|nan)", re.IGNORECASE | re.ASCII)


def kind_of(value: Value) -> str:
    return _KINDS[type(value)]


def size_of(value: Value) -> int:
    if isinstance(value, Collection):
        return value.size
    return len(value) // (8 * ELEMENTS_PER_STEP) if isinstance(value, str) else 0


def boolean(condition: bool) -> Boolean:
    return Boolean.TRUE if condition else Boolean.FALSE


def is_true(value: Value) -> bool:
    if isinstance(value, Boolean):
        return value is Boolean.TRUE
    if isinstance(value, float):
        return value != 0
    raise MacroError(f"a condition must be a boolean or a number, not {kind_of(value)}")


def show(value: Value, quote: str = "") -> str:
    """The text that `@{value}` stands for. Numbers have 15 significant digits, as in Dynare."""
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, str):
        return quote + value + quote
    if isinstance(value, Boolean):
        return value.value
    inside = ", ".join([show(item, quote) for item in value.items])
    return f"[{inside}]" if isinstance(value, Array) else f"({inside})"


def _to_real(value: Value) -> float:
    if isinstance(value, Collection):
        return _to_real(_only_item(value))
    if isinstance(value, Boolean):
        return float(value is Boolean.TRUE)
    if isinstance(value, str) and not _NUMERAL.fullmatch(value):
        raise MacroError(f'the string "{value[:40]}" is not a number')
    return float(value)


def _to_boolean(value: Value) -> Boolean:
    if isinstance(value, Collection):
        return _to_boolean(_only_item(value))
    if isinstance(value, str) and value.lower() in ("true", "false"):
        return Boolean(value.lower())
    return boolean(_to_real(value) != 0)


def _to_string(value: Value) -> str:
    text = show(value)
    check_string_length(len(text))
    return text


def _only_item(value: Collection) -> Value:
    if len(value.items) != 1:
        raise MacroError(f"this cast needs {kind_of(value)} of one element, and this one has {len(value.items)}")
    return value.items[0]


def _items(value: Value) -> tuple[Value, ...]:
    return value.items if isinstance(value, Collection) else (value,)


CASTS: dict[str, Callable[[Value], Value]] = {
    "bool": _to_boolean,
    "real": _to_real,
    "string": _to_string,
    "tuple": lambda value: Tuple(_items(value)),
    "array": lambda value: Array(_items(value)),
}
