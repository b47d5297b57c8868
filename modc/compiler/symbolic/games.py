"""Symmetric games, in either kind of time."""

from __future__ import annotations

from collections.abc import Sequence

from modc.compiler.syntax.expressions import Expr, is_call, rewriter


def in_equilibrium(expressions: Sequence[Expr]) -> list[Expr]:
    """All players act alike, so others(u) is u."""
    symmetric = rewriter(lambda node: node.operands[0] if is_call(node, "others") else node)
    return [symmetric(expression) for expression in expressions]
