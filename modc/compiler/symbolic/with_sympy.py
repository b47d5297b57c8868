"""This is the only module that imports SymPy, and SymPy only applies the chain rule.

Every function and every power goes to SymPy as an opaque function with a known slope, and every constant as a
symbol. So it cannot turn sqrt(x^2) into x, exp(log(x)) into x, or the slope of x^a into a*x^a/x.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import sympy

from modc.compiler.symbolic.shapes import Slot
from modc.compiler.syntax.expressions import (
    COMPARISONS,
    ONE,
    ZERO,
    Call,
    Expr,
    Negate,
    Number,
    Operation,
    Power,
    Product,
    Reciprocal,
    Sum,
    add,
    external_name,
    external_parts,
    multiply,
    walk,
)

_PI = sympy.Symbol("pi")
_REPEATED_SLOPES = {"second_power_slope": 2.0, "third_power_slope": 3.0}


def warm_up() -> None:
    """SymPy loads more of itself at its first derivative."""
    x = Slot(0, True)
    slopes_of(Product((x, Power((Sum((x, ONE)), x)))), True)


def slopes_of(shape: Expr, guard_powers: bool) -> dict[int, Expr]:
    translation = _Translation(guard_powers)
    terms = shape.operands if isinstance(shape, Sum) else (shape,)
    parts: dict[int, list[Expr]] = {}
    # Term by term, so that a sum costs its length and not the square of it.
    for term in terms:
        converted = translation.to_sympy(term)
        for slot in dict.fromkeys(node for node in walk(term) if isinstance(node, Slot) and node.active):
            slope = converted.diff(translation.symbol(slot))
            parts.setdefault(slot.index, []).append(translation.from_sympy(slope))
    slopes = {index: add(parts[index]) for index in sorted(parts)}
    return {index: slope for index, slope in slopes.items() if slope != ZERO}


class _Translation:
    def __init__(self, guard_powers: bool) -> None:
        self.power = _function("guarded_power" if guard_powers else "power")
        self.symbols: dict[Expr, Any] = {}
        self.nodes: dict[Any, Expr] = {_PI: Number(math.pi)}

    def symbol(self, node: Expr) -> Any:
        if node not in self.symbols:
            # Numbered in reading order, which is then the order in which SymPy keeps them.
            self.symbols[node] = symbol = sympy.Symbol(f"s{len(self.symbols):05}")
            self.nodes[symbol] = node
        return self.symbols[node]

    def to_sympy(self, node: Expr) -> Any:
        if isinstance(node, Negate):
            return -self.to_sympy(node.operands[0])
        if isinstance(node, Reciprocal):
            return 1 / self.to_sympy(node.operands[0])
        if not isinstance(node, Operation) or not any(isinstance(part, Slot) and part.active for part in walk(node)):
            return self.symbol(node)
        operands = [self.to_sympy(operand) for operand in node.operands]
        if isinstance(node, Call) and node.function == "power_slope" and len(operands) == 3:
            return _call("second_power_slope", *operands[:2])
        if isinstance(node, Call):
            return _function(node.function)(*operands)
        if isinstance(node, Power):
            return self.power(*operands)
        return _unless_zero(sympy.Add(*operands), operands) if isinstance(node, Sum) else sympy.Mul(*operands)

    def from_sympy(self, node: Any) -> Expr:
        if node.is_Symbol:
            return self.nodes[node]
        if node.is_Rational:
            return multiply([Number(float(node.p)), Reciprocal((Number(float(node.q)),))])
        operands = [self.from_sympy(operand) for operand in node.args]
        if node.is_Add:
            return add(sorted(operands, key=lambda term: isinstance(term, Negate)))
        if node.is_Mul:
            return multiply(operands)
        if node.is_Pow:
            base, exponent = operands[0], Number(abs(float(node.exp)))
            raised = base if exponent == ONE else Power((base, exponent))
            return raised if node.exp > 0 else Product((ONE, Reciprocal((raised,))))
        name = node.func.label
        if name in _REPEATED_SLOPES:
            return Call((*operands, Number(_REPEATED_SLOPES[name])), "power_slope")
        return Power(tuple(operands)) if name in ("power", "guarded_power") else Call(tuple(operands), name)


def _unless_zero(total: Any, terms: list[Any]) -> Any:
    """x - x stays a term: as the number zero, dividing by it would give SymPy's complex infinity."""
    return total if total != 0 else _function("!=")(terms[0], terms[0])


@cache
def _function(name: str) -> Any:
    def fdiff(self: Any, argindex: int = 1) -> Any:
        if external := external_parts(name):
            return _call(external_name(external[0], (*external[1], argindex - 1)), *self.args)
        return sympy.S.One * _SLOPES[name](*self.args)[argindex - 1]

    # Saying that it commutes spares SymPy a search through its assumptions.
    members = {"fdiff": fdiff, "label": name, "is_commutative": True}
    return type(f"modc_{name}", (sympy.Function,), members)


def _call(name: str, *arguments: Any) -> Any:
    return _function(name)(*arguments)


def _normal_slopes(density: Any, by_point: Any, by_spread: Any) -> tuple[Any, ...]:
    return density * by_point, -density * by_point, density * by_spread


def _slope_by_both(x: Any, a: Any) -> Any:
    return _call("guarded_power", x, a - 1) + a * _call("exponent_slope", x, a - 1)


def _curvature_by_exponent(x: Any, a: Any) -> Any:
    return (2 * a - 1) * _call("guarded_power", x, a - 2) + a * (a - 1) * _call("exponent_slope", x, a - 2)


_SLOPES: dict[str, Callable[..., tuple[Any, ...]]] = {
    "power": lambda x, a: (a * _call("power", x, a - 1), _call("power", x, a) * _call("log", x)),
    "guarded_power": lambda x, a: (_call("power_slope", x, a), _call("exponent_slope", x, a)),
    "power_slope": lambda x, a: (_call("second_power_slope", x, a), _slope_by_both(x, a)),
    "second_power_slope": lambda x, a: (_call("third_power_slope", x, a), _curvature_by_exponent(x, a)),
    "exponent_slope": lambda x, a: (_slope_by_both(x, a), _call("exponent_slope", x, a) * _call("log", x)),
    "exp": lambda x: (_call("exp", x),),
    "log": lambda x: (1 / x,),
    "log10": lambda x: (1 / (x * _call("log", 10)),),
    "sqrt": lambda x: (1 / (2 * _call("sqrt", x)),),
    "cbrt": lambda x: (1 / (3 * _call("cbrt", x) ** 2),),
    "abs": lambda x: (_call("sign", x),),
    "sign": lambda x: (0,),
    "sin": lambda x: (_call("cos", x),),
    "cos": lambda x: (-_call("sin", x),),
    "tan": lambda x: (1 + _call("tan", x) ** 2,),
    "asin": lambda x: (1 / _call("sqrt", 1 - x**2),),
    "acos": lambda x: (-1 / _call("sqrt", 1 - x**2),),
    "atan": lambda x: (1 / (1 + x**2),),
    "sinh": lambda x: (_call("cosh", x),),
    "cosh": lambda x: (_call("sinh", x),),
    "tanh": lambda x: (1 - _call("tanh", x) ** 2,),
    "asinh": lambda x: (1 / _call("sqrt", 1 + x**2),),
    "acosh": lambda x: (1 / _call("sqrt", x**2 - 1),),
    "atanh": lambda x: (1 / (1 - x**2),),
    "erf": lambda x: (2 * _call("exp", -(x**2)) / _call("sqrt", _PI),),
    "erfc": lambda x: (-2 * _call("exp", -(x**2)) / _call("sqrt", _PI),),
    # At a tie the second argument counts, as in Dynare.
    "max": lambda a, b: (_call(">", a, b), _call("<=", a, b)),
    "min": lambda a, b: (_call("<", a, b), _call(">=", a, b)),
    "normcdf": lambda x, m, s: _normal_slopes(_call("normpdf", x, m, s), 1, (m - x) / s),
    "normpdf": lambda x, m, s: _normal_slopes(_call("normpdf", x, m, s), (m - x) / s**2, ((x - m) ** 2 / s**2 - 1) / s),
    **dict.fromkeys(COMPARISONS, lambda a, b: (0, 0)),
}
