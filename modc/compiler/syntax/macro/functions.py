"""The built-in functions. As in C, a result out of range is infinite and one out of the domain is NaN."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from modc.compiler.syntax.macro.limits import MacroError
from modc.compiler.syntax.macro.values import Array, Boolean, Collection, Tuple, Value, boolean, kind_of


def divide(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else numerator * math.copysign(math.inf, denominator)


def power(base: float, exponent: float) -> float:
    if base < 0 and math.isfinite(exponent) and not exponent.is_integer():
        return math.nan
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        return math.copysign(math.inf, base) if exponent % 2 == 1 else math.inf


def _whole(rounding: Callable[[float], int]) -> Callable[[float], float]:
    return lambda x: math.copysign(rounding(x), x) if math.isfinite(x) else x


def _round_half_away(x: float) -> int:
    fraction, whole = math.modf(abs(x))
    return int(whole) + (fraction >= 0.5)


def _normpdf(x: float, mean: float = 0.0, deviation: float = 1.0) -> float:
    z = divide(x - mean, deviation)
    return divide(math.exp(-z * z / 2), deviation * math.sqrt(2 * math.pi))


def _normcdf(x: float, mean: float = 0.0, deviation: float = 1.0) -> float:
    return 0.5 * (1 + math.erf(divide(x - mean, deviation) / math.sqrt(2)))


def _sum(value: Value) -> float:
    if not isinstance(value, Array):
        raise MacroError(f"sum needs an array, not {kind_of(value)}")
    total = 0.0
    for item in value.items:
        if not isinstance(item, float):
            raise MacroError(f"sum needs an array of numbers, and this one holds {kind_of(item)}")
        total += item
    return total


def _length(value: Value) -> float:
    if not isinstance(value, str | Collection):
        raise MacroError(f"{kind_of(value)} has no length")
    return float(len(value if isinstance(value, str) else value.items))


_OF_NUMBERS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in ("exp", "sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: getattr(math, name) for name in ("sqrt", "cbrt", "erf", "erfc")},
    "log": lambda x: math.log(x) if x else -math.inf,
    "ln": lambda x: math.log(x) if x else -math.inf,
    "log10": lambda x: math.log10(x) if x else -math.inf,
    "gamma": lambda x: math.gamma(x) if x else math.copysign(math.inf, x),
    "lgamma": lambda x: math.inf if x <= 0 and x.is_integer() else math.lgamma(x),
    "sign": lambda x: float((x > 0) - (x < 0)),
    "abs": abs,
    "floor": _whole(math.floor),
    "ceil": _whole(math.ceil),
    "trunc": _whole(math.trunc),
    "round": _whole(_round_half_away),
    "max": max,
    "min": min,
    "mod": math.fmod,
    "normpdf": _normpdf,
    "normcdf": _normcdf,
}
_OF_ANY_VALUE: dict[str, Callable[[Value], Value]] = {
    "length": _length,
    "sum": _sum,
    "empty": lambda value: boolean(_length(value) == 0),
    "isempty": lambda value: boolean(_length(value) == 0),
    "isboolean": lambda value: boolean(isinstance(value, Boolean)),
    "isreal": lambda value: boolean(isinstance(value, float)),
    "isstring": lambda value: boolean(isinstance(value, str)),
    "istuple": lambda value: boolean(isinstance(value, Tuple)),
    "isarray": lambda value: boolean(isinstance(value, Array)),
}
_ARGUMENT_COUNTS = {"max": (2,), "min": (2,), "mod": (2,), "normpdf": (1, 3), "normcdf": (1, 3)}
BUILT_IN = frozenset(_OF_NUMBERS) | frozenset(_OF_ANY_VALUE)


def check_argument_count(name: str, allowed: Sequence[int], given: int) -> None:
    if given not in allowed:
        noun = "argument" if tuple(allowed) == (1,) else "arguments"
        raise MacroError(f"{name} takes {' or '.join(map(str, allowed))} {noun}, not {given}")


def call_built_in(name: str, arguments: Sequence[Value]) -> Value:
    check_argument_count(name, _ARGUMENT_COUNTS.get(name, (1,)), len(arguments))
    if name in _OF_ANY_VALUE:
        return _OF_ANY_VALUE[name](arguments[0])
    for argument in arguments:
        if not isinstance(argument, float):
            raise MacroError(f"{name} needs a number, not {kind_of(argument)}")
    try:
        return _OF_NUMBERS[name](*arguments)
    except OverflowError:
        return math.inf
    except ValueError:
        return math.nan
