"""Expressions back to text in the model language. Subclasses write other notations."""

from __future__ import annotations

from modc.compiler.syntax.expressions import (
    COMPARISONS,
    Call,
    Expr,
    Local,
    Matlab,
    Name,
    Negate,
    Number,
    Parameter,
    Power,
    Product,
    Reciprocal,
    Sum,
    Text,
    Variable,
    external_parts,
)

COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM = range(6)
#: A whole number from this size is written as a float.
_WRITTEN_IN_FULL = 1e9
#: Text, and how tightly its outermost operator binds.
Written = tuple[str, int]


class Writer:
    times, divided_by, to_the = "*", "/", "^"

    def write(self, node: Expr, at_least: int = COMPARISON) -> str:
        text, binding = self.written(node)
        return text if binding >= at_least else self.bracket(text)

    def written(self, node: Expr) -> Written:
        match node:
            case Number():
                text = self.number(abs(node.value))
                return ("-" + text, SIGN) if node.value < 0 else (text, ATOM)
            case Sum():
                return self.sum(node), SUM
            case Negate():
                operand = node.operands[0]
                return ("-" + self.write(operand, PRODUCT), PRODUCT if isinstance(operand, Product) else SIGN)
            case Product():
                return self.product(node), PRODUCT
            case Reciprocal():
                return self.product(Product((node,))), PRODUCT
            case Power():
                return self.power(*node.operands)
            case Call():
                return self.call(node)
        return self.leaf(node), ATOM

    def bracket(self, text: str) -> str:
        return f"({text})"

    def number(self, value: float) -> str:
        return str(int(value)) if value < _WRITTEN_IN_FULL and value == int(value) else repr(value)

    def sum(self, node: Sum) -> str:
        parts = [self.write(node.operands[0], SUM)]
        for term in node.operands[1:]:
            subtracted = isinstance(term, Negate)
            parts.append(" - " if subtracted else " + ")
            parts.append(self.write(term.operands[0] if isinstance(term, Negate) else term, PRODUCT))
        return "".join(parts)

    def product(self, node: Product) -> str:
        text = self.number(1.0) if isinstance(node.operands[0], Reciprocal) else ""
        for factor in node.operands:
            if isinstance(factor, Reciprocal):
                text += self.divided_by + self.write(factor.operands[0], POWER)
            else:
                text += self.times + self.write(factor, POWER) if text else self.write(factor, PRODUCT)
        return text

    def power(self, base: Expr, exponent: Expr) -> Written:
        return self.write(base, ATOM) + self.to_the + self.write(exponent, ATOM), POWER

    def call(self, node: Call) -> Written:
        if node.function in COMPARISONS:
            return f" {node.function} ".join(self.write(operand, SUM) for operand in node.operands), COMPARISON
        arguments = ", ".join(self.write(operand) for operand in node.operands)
        name, by = external_parts(node.function) or (node.function, ())
        name += "".join(f"_{position + 1}" for position in by)
        return (f"{name}({arguments})" if node.operands else name), ATOM

    def leaf(self, node: Expr) -> str:
        if isinstance(node, Variable):
            if node.steady:
                return f"steady_state({node.name})"
            return f"{node.name}({node.shift:+})" if node.shift else node.name
        if isinstance(node, Text | Matlab):
            return f"'{node.value}'" if isinstance(node, Text) else node.text
        assert isinstance(node, Name | Parameter | Local), node
        return node.name


def as_text(node: Expr) -> str:
    return Writer().write(node)
