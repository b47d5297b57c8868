"""Gives a nonlinear term with a lead beyond one period an expectation of its own.

A perturbation takes one expectation, over next period's shocks. That is enough for x(+2) alone, or times what is known
by next period, since E x(+2) = E [E x(+1)](+1). But f(x(+2)) is not f of that expectation, so it becomes a(+1), with
the new equation a = f(x(+1)).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from modc.compiler.model.data import Equation, Symbol, unused_name
from modc.compiler.syntax.expressions import (
    COMPARISONS,
    ONE,
    Call,
    Expr,
    Local,
    Negate,
    Operation,
    Product,
    Reciprocal,
    Sum,
    Variable,
    shifted,
    walk,
)


def with_expectations(equations: Sequence[Equation], taken: set[str]) -> tuple[list[Equation], list[Symbol]]:
    """The equations, then one for each added variable, and those variables."""
    rewriting = _Rewriting(taken)
    rewritten = [
        replace(equation, left=rewriting.term(equation.left, equation), right=rewriting.term(equation.right, equation))
        for equation in equations
    ]
    return [*rewritten, *rewriting.equations], rewriting.symbols


class _Rewriting:
    def __init__(self, taken: set[str]) -> None:
        self._taken = taken
        self._leads: dict[Local, int] = {}
        self._done: dict[Expr, Expr] = {}
        self.equations: list[Equation] = []
        self.symbols: list[Symbol] = []

    def lead(self, node: Expr) -> int:
        if not isinstance(node, Operation):
            return node.shift if isinstance(node, Variable) else 0
        if not isinstance(node, Local):
            return max(map(self.lead, node.operands), default=0)
        if node not in self._leads:
            self._leads[node] = self.lead(node.operands[0])
        return self._leads[node]

    def term(self, node: Expr, owner: Equation) -> Expr:
        if not isinstance(node, Operation) or self.lead(node) <= 1:
            return node
        if node not in self._done:
            self._done[node] = self._far_term(node, owner)
        return self._done[node]

    def _far_term(self, node: Operation, owner: Equation) -> Expr:
        far = [operand for operand in node.operands if self.lead(operand) > 1]
        plain_factor = isinstance(node, Product) and len(far) == 1 and not isinstance(far[0], Reciprocal)
        if plain_factor or isinstance(node, Sum | Negate | Local):
            return replace(node, operands=tuple(self.term(operand, owner) for operand in node.operands))
        if not isinstance(node, Product):
            return self._expectation(node, owner)
        near = [operand for operand in node.operands if self.lead(operand) <= 1]
        return Product((self._expectation(Product((ONE, *far)), owner), *near))

    def _expectation(self, node: Expr, owner: Equation) -> Variable:
        name, ahead = unused_name(f"AUX_LEAD_{len(self.symbols) + 1}", self._taken), self.lead(node) - 1
        self.symbols.append(Symbol(name, owner.at))
        label = f"expectation {len(self.symbols)}, in {owner.label}"
        self.equations.append(Equation.derived(Variable(name), shifted(node, -ahead), owner.at, label))
        return Variable(name, ahead)


def _moves(node: Expr) -> bool:
    return any(isinstance(part, Variable) and not part.steady for part in walk(node))


def has_kink(root: Expr) -> bool:
    kinked = ("max", "min", "abs", "sign", *COMPARISONS)
    return any(isinstance(node, Call) and node.function in kinked and _moves(node) for node in walk(root))


def is_linear(root: Expr) -> bool:
    """Whether no variable stands in a function, a power or a divisor, or in a product with another."""
    curved = (node for node in walk(root) if isinstance(node, Operation) and not isinstance(node, Sum | Negate | Local))
    return all(sum(map(_moves, node.operands)) <= isinstance(node, Product) for node in curved)
