"""Exact derivatives of expressions and of shapes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache

from modc.compiler.symbolic.shapes import Slot, fill_and_fold, shape_of
from modc.compiler.symbolic.worker import slopes_by_sympy
from modc.compiler.syntax.expressions import ZERO, Call, Expr, Local, Negate, Operation, Reciprocal, rewriter, walk


def differentiate(expression: Expr, unknowns: Sequence[Expr], guard_powers: bool = False) -> list[Expr]:
    """The derivative with respect to each unknown: a Variable, a Parameter, or a whole Call such as dot(x).

    What stands inside dot() or others() is held fixed. With `guard_powers`, the slopes of a power are functions
    that stay finite at a base of zero.
    """
    wanted = set(unknowns)
    expression = rewriter(lambda node: node.operands[0] if isinstance(node, Local) else node)(expression)
    varying: set[int] = set()
    for node in reversed(list(walk(expression))):
        opaque = not isinstance(node, Operation) or (isinstance(node, Call) and node.function in ("dot", "others", "t"))
        if node in wanted if opaque else any(id(operand) in varying for operand in node.operands):  # type: ignore[attr-defined]
            varying.add(id(node))

    def classify(node: Expr) -> bool | None:
        if id(node) not in varying:
            return None if isinstance(node, Reciprocal | Negate) else False
        return True if not isinstance(node, Operation) or node in wanted else None

    shape, fillers = shape_of(expression, classify)
    slopes = {fillers[index]: slope for index, slope in differentiate_shape(shape, guard_powers).items()}
    return [fill_and_fold(slopes[unknown], fillers) if unknown in slopes else ZERO for unknown in unknowns]


@lru_cache(maxsize=4096)
def differentiate_shape(shape: Expr, guard_powers: bool) -> dict[int, Expr]:
    """The derivative with respect to each active slot on which the shape depends."""
    return slopes_by_sympy(shape, guard_powers)


def next_derivatives(lower: Mapping[tuple[int, ...], Expr]) -> dict[tuple[int, ...], Expr]:
    """From a shape's derivatives of one order, each under its slots, those of the next whose slots do not decrease."""
    higher: dict[tuple[int, ...], Expr] = {}
    for slots, derivative in lower.items():
        shape = _active_from(derivative, slots[-1])
        if any(isinstance(node, Slot) and node.active for node in walk(shape)):
            higher |= {(*slots, slot): slope for slot, slope in differentiate_shape(shape, True).items()}
    return higher


def _active_from(shape: Expr, first: int) -> Expr:
    return rewriter(lambda node: Slot(node.index, False) if isinstance(node, Slot) and node.index < first else node)(
        shape
    )
