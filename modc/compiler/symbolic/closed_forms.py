"""Solves an equation for a variable, where that takes no more than undoing one operation after another."""

from __future__ import annotations

from modc.compiler.syntax.expressions import (
    ONE,
    ZERO,
    Call,
    Expr,
    Negate,
    Number,
    Power,
    Product,
    Reciprocal,
    Sum,
    Variable,
    add,
    multiply,
    negate,
    subtract,
    walk,
)


def holds(root: Expr, part: Expr) -> bool:
    return any(node == part for node in walk(root))


def solved_for(left: Expr, right: Expr, unknown: Variable) -> Expr | None:
    """From left = right, where only `left` holds the unknown. It calls root(y, p) for the x with x^p = y."""
    if left == unknown:
        return right
    operands = getattr(left, "operands", ())
    holders = [operand for operand in operands if holds(operand, unknown)]
    others = [operand for operand in operands if not holds(operand, unknown)]
    if len(holders) > 1:
        return _solved_by_collecting(left, right, unknown)
    [inner] = holders
    match left:
        case Sum():
            return solved_for(inner, add([right, *map(negate, others)]), unknown)
        case Negate():
            return solved_for(inner, negate(right), unknown)
        case Product():
            return solved_for(inner, multiply([right, *map(_inverse, others)]), unknown)
        case Reciprocal():
            return solved_for(inner, multiply([ONE, _inverse(right)]), unknown)
        case Power(operands=(base, exponent)) if inner is base and not _has_two_roots(base, exponent):
            return solved_for(inner, Call((right, exponent), "root"), unknown)
        case Call(function="sqrt"):
            return solved_for(inner, Call((right, Number(0.5)), "root"), unknown)
        case Call(function="exp" | "log"):
            return solved_for(inner, Call((right,), "log" if left.function == "exp" else "exp"), unknown)
    return None


def linear_parts(root: Expr, part: Expr) -> tuple[Expr, Expr] | None:
    """The a and b for which `root` is a*part + b, if neither holds the part."""
    if root == part:
        return ONE, ZERO
    if not holds(root, part):
        return ZERO, root
    if isinstance(root, Sum | Negate):
        pairs = [pair for operand in root.operands if (pair := linear_parts(operand, part))]
        if len(pairs) < len(root.operands):
            return None
        slope, rest = (add(column) for column in zip(*pairs, strict=True))
        return (slope, rest) if isinstance(root, Sum) else (negate(slope), negate(rest))
    if isinstance(root, Product):
        holders = [factor for factor in root.operands if holds(factor, part)]
        others = [factor for factor in root.operands if not holds(factor, part)]
        if len(holders) == 1 and (pair := linear_parts(holders[0], part)):
            return multiply([*others, pair[0]]), multiply([*others, pair[1]])
    return None


def _solved_by_collecting(left: Expr, right: Expr, unknown: Variable) -> Expr | None:
    """The unknown may stand in several terms, if always as itself or as the same power."""
    powers = [node for node in walk(left) if isinstance(node, Power) and node.operands[0] == unknown]
    for part in (unknown, *powers[:1]):
        pair = linear_parts(left, part)
        if pair and pair[0] != ZERO and not any(holds(each, unknown) for each in pair):
            return solved_for(part, multiply([subtract(right, pair[1]), _inverse(pair[0])]), unknown)
    return None


def _inverse(factor: Expr) -> Expr:
    return factor.operands[0] if isinstance(factor, Reciprocal) else Reciprocal((factor,))


def _has_two_roots(base: Expr, exponent: Expr) -> bool:
    """In hours^2 the positive root is meant, but in (c - bliss)^2 only a guess can tell."""
    return not isinstance(base, Variable) and isinstance(exponent, Number) and exponent.value % 2 == 0
