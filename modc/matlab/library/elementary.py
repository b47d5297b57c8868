"""Functions of each element, and the operators by their names."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.library import Call, in_context
from modc.matlab.operators import BINARY, EPSILON, UNARY, aligned, elementwise, range_of
from modc.matlab.values import Value, integer, logicals, numbers, reals, simplest
from modc.numerics.arrays import Array

#: Python's own exp, sinh and cosh raise an exception a little above this, where NumPy's give Inf.
_OVERFLOWS_FROM = 700


def _each(function: Callable[[Array], Any], convert: Callable[[Value], Array] = numbers) -> Callable[[Value], Any]:
    return lambda value: function(convert(value))


def _analytic(name: str, on_float: str, lowest: float = -math.inf, highest: float = math.inf) -> Callable[[Value], Any]:
    """Outside these bounds its value is complex."""
    function, quick = getattr(np, name), getattr(math, on_float)

    def apply(value: Value) -> Any:
        if type(value) is float and lowest < value < highest and abs(value) < _OVERFLOWS_FROM:
            return quick(value)
        matrix = numbers(value)
        outside = (matrix < lowest) | (matrix > highest) if matrix.dtype.kind == "f" else np.False_
        if not outside.any():
            return function(matrix)
        # On the cut of these two, MATLAB takes the value from below for positive numbers.
        turned = matrix + 0j if name not in ("arcsin", "arccos") else np.where(matrix > 0, (matrix + 0j).conj(), matrix)
        return np.where(outside, function(turned), function(matrix))

    return apply


def _by_parts(function: Callable[[Array], Array]) -> Callable[[Value], Any]:
    def apply(value: Value) -> Any:
        matrix = numbers(value)
        return function(matrix) if matrix.dtype.kind == "f" else function(matrix.real) + 1j * function(matrix.imag)

    return apply


def _nearest(matrix: Array) -> Array:
    """A half goes away from zero."""
    whole = np.trunc(matrix)
    return np.where(np.abs(matrix - whole) >= 0.5, whole + np.sign(matrix), whole)


def _round(value: Value, digits: Value = 0.0) -> Any:
    scale = 10.0 ** integer(digits)
    return _by_parts(lambda matrix: _nearest(matrix * scale) / scale)(value)


def _remainder(value: Array, divisor: Array, floored: bool) -> Array:
    # A quotient within rounding error of a whole number counts as one, so that mod(0.3, 0.1) is 0.
    quotient = value / divisor
    divides = (divisor % 1 != 0) & (np.abs(quotient - np.rint(quotient)) < EPSILON * np.abs(np.rint(quotient)))
    rest = np.where(divides, 0.0, np.mod(value, divisor) if floored else np.fmod(value, divisor))
    return np.where(divisor == 0, value, rest) if floored else rest


def _sign(matrix: Array) -> Array:
    return np.sign(matrix) if matrix.dtype.kind == "f" else np.where(matrix == 0, 0, matrix / np.abs(matrix))


def special(name: str, count: int = 1) -> Callable[..., Any]:
    def apply(*values: Value) -> Any:
        import scipy.special

        if len(values) != count:
            raise TypeError
        return getattr(scipy.special, name)(*aligned(*map(reals, values)))

    return apply


def _gamma(value: Value) -> Any:
    matrix = reals(value)
    return np.where((matrix < 0) & (matrix % 1 == 0), np.inf, special("gamma")(matrix))


def _whole(value: Value) -> Array:
    matrix = reals(value)
    if not ((matrix % 1 == 0) & (np.abs(matrix) < 2**53)).all():
        raise MatlabError("whole numbers are needed here")
    return matrix.astype(np.int64)


def _factorial(value: Value) -> Array:
    if (_whole(value) < 0).any():
        raise MatlabError("factorial takes whole numbers from 0")
    return np.rint(special("gamma")(_whole(value) + 1.0))


def _nthroot(value: Array, degree: Array) -> Array:
    if ((value < 0) & (degree % 2 != 1)).any():
        raise MatlabError("nthroot of a negative number needs an odd degree")
    root = np.sign(value) * np.abs(value) ** (1 / degree)
    return np.where(np.rint(root) ** degree == value, np.rint(root), root)


def _gammainc(value: Value, shape: Value, tail: str = "lower") -> Any:
    return special({"lower": "gammainc", "upper": "gammaincc"}[tail], 2)(shape, value)


def _log2(call: Call, value: Value) -> Any:
    return np.frexp(reals(value)) if call.nargout == 2 else _analytic("log2", "log2", 0)(value)


def _bsxfun(call: Call, function: Value, left: Value, right: Value) -> Value:
    first, second = np.broadcast_arrays(*aligned(numbers(left), numbers(right)))
    return call.run.value_of(function, simplest(first.copy()), simplest(second.copy()))


def _folded(sign: str) -> Callable[..., Value]:
    return lambda first, second, *more: reduce(BINARY[sign], (second, *more), first)


_OPERATORS = {"plus": "+", "minus": "-", "times": ".*", "rdivide": "./", "ldivide": ".\\", "power": ".^", "mtimes": "*"}
_OPERATORS |= {"mrdivide": "/", "mldivide": "\\", "mpower": "^", "and": "&", "or": "|", "eq": "==", "ne": "~="}
_OPERATORS |= {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}

FUNCTIONS = {
    **{name: _folded(sign) for name, sign in _OPERATORS.items()},
    **{name: UNARY[sign] for name, sign in {"uminus": "-", "uplus": "+", "not": "~", "transpose": ".'"}.items()},
    "ctranspose": UNARY["'"],
    "colon": lambda first, *rest: range_of(first, rest[0] if len(rest) == 2 else 1.0, rest[-1]),
    "xor": elementwise(np.logical_xor, logicals),
    **{name: _analytic(name, name) for name in "exp expm1 sin cos tan sinh cosh tanh".split()},
    **{name: _analytic(name, name, 0) for name in ("sqrt", "log", "log10")},
    "log2": in_context(_log2),
    "log1p": _analytic("log1p", "log1p", -1),
    **{"a" + name: _analytic("arc" + name, "a" + name, -1, 1) for name in ("sin", "cos", "tanh")},
    **{"a" + name: _analytic("arc" + name, "a" + name) for name in ("tan", "sinh")},
    "acosh": _analytic("arccosh", "acosh", 1),
    "sec": _each(lambda matrix: 1 / np.cos(matrix)),
    "csc": _each(lambda matrix: 1 / np.sin(matrix)),
    "cot": _each(lambda matrix: 1 / np.tan(matrix)),
    "abs": lambda value: abs(value) if type(value) is float else np.abs(numbers(value)),
    **{name: _each(getattr(np, name)) for name in "real imag conj angle isnan isinf isfinite".split()},
    **{name: _each(getattr(np, name), reals) for name in ("cbrt", "deg2rad", "rad2deg")},
    "sign": _each(_sign),
    "floor": _by_parts(np.floor),
    "ceil": _by_parts(np.ceil),
    "fix": _by_parts(np.trunc),
    "round": _round,
    "mod": elementwise(partial(_remainder, floored=True), reals),
    "rem": elementwise(partial(_remainder, floored=False), reals),
    "atan2": elementwise(np.arctan2, reals),
    "hypot": elementwise(lambda left, right: np.hypot(np.abs(left), np.abs(right))),
    "nthroot": elementwise(_nthroot, reals),
    "gcd": elementwise(np.gcd, _whole),
    "lcm": elementwise(np.lcm, _whole),
    "complex": elementwise(lambda real, imaginary: real + 1j * imaginary, reals),
    **{name: special(name) for name in "erf erfc erfcx erfinv erfcinv gammaln psi".split()},
    "gamma": _gamma,
    "factorial": _factorial,
    "beta": special("beta", 2),
    "betaln": special("betaln", 2),
    "betainc": lambda value, first, second: special("betainc", 3)(first, second, value),
    "gammainc": _gammainc,
    "double": numbers,
    "logical": logicals,
    "bsxfun": in_context(_bsxfun),
}
