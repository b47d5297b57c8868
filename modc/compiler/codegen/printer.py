"""Expressions as NumPy source text."""

from __future__ import annotations

import keyword
import math
import re
from collections.abc import Callable, Iterable

from modc.compiler.syntax.expressions import (
    COMPARISONS,
    Call,
    Expr,
    Number,
    Product,
    Reciprocal,
    Sum,
    external_parts,
    walk,
)
from modc.compiler.syntax.writing import ATOM, POWER, PRODUCT, SUM, Writer, Written

_NUMPY_NAMES = {
    **{name: name for name in ("exp", "log", "log10", "sqrt", "cbrt", "abs", "sign")},
    **{name: name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{"a" + name: "arc" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "max": "maximum",
    "min": "minimum",
}
#: Functions that generated code imports from modc.runtime.functions.
RUNTIME_FUNCTIONS = ("erf", "erfc", "exponent_slope", "normcdf", "normpdf", "power_slope")
# Python's compiler recurses once for each operator in a chain.
_LONGEST_CHAIN = 100


class NumpyPrinter(Writer):
    """`leaf` gives the text for a name, and for a call that is no function of numbers, such as dot(x)."""

    times, divided_by, to_the = " * ", " / ", "**"

    def __init__(self, leaf: Callable[[Expr], str]) -> None:
        self._leaf = leaf

    def leaf(self, node: Expr) -> str:
        return self._leaf(node)

    def number(self, value: float) -> str:
        return super().number(value) if math.isfinite(value) else f"np.{value}"

    def written(self, node: Expr) -> Written:
        if isinstance(node, Product) and len(node.operands) > 2 and _is_literal(node):
            # Python would multiply whole numbers exactly, to a size that NumPy cannot take.
            return self.product(Product((Call(node.operands[:1], "float64"), *node.operands[1:]))), PRODUCT
        return super().written(node)

    def sum(self, node: Sum) -> str:
        return super().sum(Sum(_in_groups(node.operands, Sum)))

    def product(self, node: Product) -> str:
        factors = _in_groups(node.operands, Product)
        divisors = [factor.operands[0] for factor in factors if isinstance(factor, Reciprocal)]
        if any(_is_literal(divisor) and (not isinstance(divisor, Number) or not divisor.value) for divisor in divisors):
            # Python's own numbers raise an exception on division by zero, where NumPy's give infinity.
            first = Product(factors[:1])
            factors = (Call((first,), "float64"), *factors[1:])
        return super().product(Product(factors))

    def power(self, base: Expr, exponent: Expr) -> Written:
        if _is_literal(base) and _is_literal(exponent):
            # Python's own numbers would give a complex number, an exception, or an integer of any length.
            return f"np.float64({self.write(base)})**{self.write(exponent, ATOM)}", POWER
        return super().power(base, exponent)

    def call(self, node: Call) -> Written:
        if node.function in COMPARISONS:
            comparison = f" {node.function} ".join(self.write(operand, SUM) for operand in node.operands)
            return f"np.float64({comparison})", ATOM
        if external := external_parts(node.function):
            return f"MATLAB.external({', '.join([*map(repr, external), *map(self.write, node.operands)])})", ATOM
        if node.function in RUNTIME_FUNCTIONS:
            return super().call(node)
        if node.function in _NUMPY_NAMES or node.function == "float64":
            return super().call(Call(node.operands, "np." + _NUMPY_NAMES.get(node.function, "float64")))
        return self.leaf(node), ATOM


def _is_literal(node: Expr) -> bool:
    return all(isinstance(part, Number) or getattr(part, "operands", None) for part in walk(node))


def _in_groups(operands: tuple[Expr, ...], kind: type[Sum | Product]) -> tuple[Expr, ...]:
    while len(operands) > _LONGEST_CHAIN:
        operands = tuple(kind(operands[i : i + _LONGEST_CHAIN]) for i in range(0, len(operands), _LONGEST_CHAIN))
    return operands


class Identifiers:
    """Python names for the model's, kept as they are unless Python or the generated code needs them."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._taken = {"np", "__debug__", "MATLAB", *RUNTIME_FUNCTIONS, *keyword.kwlist, *reserved}
        self._given: dict[object, str] = {}

    def name(self, key: object, wanted: str) -> str:
        if key not in self._given:
            name = re.sub(r"\W", "_", wanted, flags=re.ASCII)
            stem, count = name.rstrip("_") + "_", 1
            while name in self._taken:
                name, count = stem + (str(count) if count > 1 else ""), count + 1
            self._taken.add(name)
            self._given[key] = name
        return self._given[key]


def comment(text: str, width: int = 400) -> str:
    """Text from a model file, made safe to follow a `#`."""
    line = " ".join("".join(character if character.isprintable() else " " for character in text).split())
    return line if len(line) <= width else line[: width - 4] + " ..."
