"""The shape of an expression: what is left when its names, dates and constants are taken out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from modc.compiler.syntax.expressions import (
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
    multiply,
    negate,
    power,
)


@dataclass(frozen=True, slots=True)
class Slot(Expr):
    """A hole in a shape. Derivatives are taken with respect to the active ones."""

    index: int
    active: bool


def shape_of(root: Expr, classify: Callable[[Expr], bool | None]) -> tuple[Expr, list[Expr]]:
    """The shape, and what fills each slot.

    `classify` says whether a node becomes an active slot (True), a passive one (False), or stays (None).
    Equal active nodes share a slot. Passive ones never do, so that two constants that happen to be equal in one
    equation do not give it a shape of its own.
    """
    fillers: list[Expr] = []
    active: dict[Expr, Slot] = {}

    def visit(node: Expr) -> Expr:
        kind = classify(node)
        if kind is None:
            return _with_operands(node, visit)
        if kind and node in active:
            return active[node]
        slot = Slot(len(fillers), kind)
        fillers.append(node)
        if kind:
            active[node] = slot
        return slot

    return visit(root), fillers


def fill(shape: Expr, fillers: Sequence[Expr]) -> Expr:
    """The shape with its slots filled, exactly as written."""
    if isinstance(shape, Slot):
        return fillers[shape.index]
    return _with_operands(shape, lambda operand: fill(operand, fillers))


def fill_and_fold(shape: Expr, fillers: Sequence[Expr]) -> Expr:
    """A derived shape with its slots filled, and the constants that then meet folded: x^(2 - 1) is x."""
    if isinstance(shape, Slot):
        return fillers[shape.index]
    if not isinstance(shape, Operation):
        return shape
    operands = tuple(fill_and_fold(operand, fillers) for operand in shape.operands)
    match shape:
        case Sum():
            return add(operands)
        case Product():
            return multiply(operands)
        case Negate():
            return negate(operands[0])
        case Power():
            return power(*operands)
        case Call(function="power_slope") if isinstance(operands[1], Number):
            exponent, times = operands[1].value, int(getattr(operands[-1], "value", 1)) if operands[2:] else 1
            falling = [Number(exponent - step) for step in range(times)]
            return multiply([*falling, power(operands[0], Number(exponent - times))])
    return replace(shape, operands=operands)


def _with_operands(node: Expr, change: Callable[[Expr], Expr]) -> Expr:
    if not isinstance(node, Operation):
        return node
    operands = tuple([change(operand) for operand in node.operands])
    if isinstance(node, Call):
        return Call(operands, node.function)
    return type(node)(operands) if isinstance(node, Sum | Product | Negate | Power | Reciprocal) else node
