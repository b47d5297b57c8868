"""What each operator means for each kind of value."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from modc.compiler.syntax.macro.functions import divide, power
from modc.compiler.syntax.macro.limits import MAX_NESTING, MacroError, check_elements, check_string_length
from modc.compiler.syntax.macro.values import CASTS, Array, Collection, Tuple, Value, boolean, is_true, kind_of, show


def _concatenate(left: str, right: str) -> str:
    check_string_length(len(left) + len(right))
    return left + right


def _union(left: Array, right: Array) -> Array:
    # Like Dynare, this keeps the repeats that the left array already has.
    present = set(left.items)
    return Array([*left.items, *(item for item in dict.fromkeys(right.items) if item not in present)])


def _intersection(left: Array, right: Array) -> Array:
    present = set(left.items)
    return Array(item for item in right.items if item in present)


def _difference(left: Array, right: Array) -> Array:
    removed = set(right.items)
    return Array(item for item in left.items if item not in removed)


def _cartesian_product(left: Array, right: Array) -> Array:
    def parts(item: Value) -> tuple[Value, ...]:
        return item.items if isinstance(item, Tuple) else (item,)

    check_elements(left.size * len(right.items) + right.size * len(left.items))
    return Array(Tuple(parts(first) + parts(second)) for first in left.items for second in right.items)


def _cartesian_power(base: Array, exponent: float) -> Array:
    if not (exponent.is_integer() and 1 <= exponent <= MAX_NESTING):
        raise MacroError(f"the power of an array must be a whole number from 1 to {MAX_NESTING}, not {show(exponent)}")
    check_elements(exponent * len(base.items) ** exponent)
    result = base
    for _ in range(int(exponent) - 1):
        result = _cartesian_product(result, base)
    return result


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[[Any, Any], Value]:
    return lambda left, right: boolean(compare(left, right))


_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_BINARY: dict[tuple[type, str, type], Callable[[Any, Any], Value]] = {
    (float, "+", float): operator.add,
    (float, "-", float): operator.sub,
    (float, "*", float): operator.mul,
    (float, "/", float): divide,
    (float, "^", float): power,
    (str, "+", str): _concatenate,
    (Array, "+", Array): lambda left, right: Array(left.items + right.items),
    (Array, "-", Array): _difference,
    (Array, "|", Array): _union,
    (Array, "&", Array): _intersection,
    (Array, "*", Array): _cartesian_product,
    (Array, "^", float): _cartesian_power,
    **{(kind, sign, kind): _comparison(compare) for kind in (float, str) for sign, compare in _ORDERINGS.items()},
}


def binary(sign: str, left: Value, right: Value) -> Value:
    if meaning := _BINARY.get((type(left), sign, type(right))):
        return meaning(left, right)
    if sign in ("==", "!="):
        return boolean((left == right) == (sign == "=="))
    if sign == "in" and isinstance(right, Collection):
        return boolean(left in right.items)
    advice = ""
    if sign in ("&", "|"):
        advice = f": between conditions, write {sign * 2}"
    elif sign == "+" and {type(left), type(right)} == {str, float}:
        advice = ": write (string) before the number"
    raise MacroError(f"'{sign}' does not apply to {kind_of(left)} and {kind_of(right)}{advice}")


def prefix(sign: str, operand: Value) -> Value:
    if sign in CASTS:
        return CASTS[sign](operand)
    if sign == "!":
        return boolean(not is_true(operand))
    if not isinstance(operand, float):
        raise MacroError(f"'{sign}' does not apply to {kind_of(operand)}")
    return -operand if sign == "-" else operand


def _excerpt(value: Value) -> str:
    return show(value, quote='"')[:40]


def make_range(bounds: Sequence[Value]) -> Array:
    numbers = [bound for bound in bounds if isinstance(bound, float) and not math.isnan(bound)]
    if len(numbers) != len(bounds):
        raise MacroError(f"a range needs numbers, not {':'.join(map(_excerpt, bounds))}")
    value, stop = numbers[0], numbers[-1]
    step = numbers[1] if len(numbers) == 3 else 1.0
    items: list[float] = []
    if step:
        check_elements((stop - value) / step)
    # Dynare adds the step up, so its rounding decides whether 0:0.1:0.3 reaches its end.
    while (step > 0 and value <= stop) or (step < 0 and value >= stop):
        items.append(value)
        if value + step == value:
            raise MacroError(f"this range never ends: adding {show(step)} does not change {show(value)}")
        value += step
    return Array(items)


def subscript(name: str, value: Value, subscripts: Sequence[Value]) -> Value:
    if not isinstance(value, str | Collection):
        raise MacroError(f"{name} is {kind_of(value)}, which has no elements")
    if not subscripts:
        return value
    items = value if isinstance(value, str) else value.items
    chosen = []
    indices = Array(item for each in subscripts for item in (each.items if isinstance(each, Array) else [each]))
    for index in indices.items:
        if not (isinstance(index, float) and index.is_integer()):
            raise MacroError(f"an index must be a whole number, not {_excerpt(index)}")
        if not 1 <= index <= len(items):
            raise MacroError(f"{name} has no element {show(index)}: its length is {len(items)}, and indices start at 1")
        chosen.append(items[int(index) - 1])
    if isinstance(value, str):
        return "".join(map(show, chosen))
    # As in Dynare, v[2:2] is the element and not an array of one.
    return chosen[0] if len(chosen) == 1 else Array(chosen)
