"""The ends of a life: terms that look beyond the last age, and lags that reach back before the first."""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import replace

from modc.compiler.model.data import Equation
from modc.compiler.model.household_data import AGE, Households
from modc.compiler.syntax.expressions import (
    ZERO,
    Call,
    Expr,
    Local,
    Negate,
    Number,
    Power,
    Product,
    Reciprocal,
    Sum,
    Variable,
    add,
    negate,
    rewriter,
    variables_in,
    walk,
)


def longest_lead(root: Expr, names: Container[str]) -> int:
    return max((found.shift for found in variables_in(root) if found.name in names), default=0)


def without_leads(root: Expr, names: Container[str], ages_left: int = 0) -> Expr:
    """The expression at an age with so many left, where a term is 0 if it holds one of `names` beyond the last.

    A factor in front of a sum counts as multiplied out: beta*(V(+1) + bequest) becomes beta*bequest.
    """

    def reaches_beyond(node: Expr) -> bool:
        return longest_lead(node, names) > ages_left

    def remainder(node: Expr) -> Expr:
        if not reaches_beyond(node):
            return node
        if isinstance(node, Sum | Local):
            return add(map(remainder, node.operands))
        if isinstance(node, Negate):
            return negate(remainder(node.operands[0]))
        if isinstance(node, Product) and sum(map(reaches_beyond, node.operands)) == 1:
            factors = tuple(map(remainder, node.operands))
            return ZERO if ZERO in factors else Product(factors)
        return ZERO

    return remainder(root)


def bases_in(root: Expr, names: Container[str]) -> dict[Expr, bool]:
    """The divisors and the bases of powers that hold one of `names`, each with whether it is like a marginal utility's.

    Those are the x of x^-g, of w/x with nothing of the household's above the line, and of any divisor with a lead.
    """

    def holds(node: Expr) -> bool:
        return any(found.name in names for found in variables_in(node))

    bases: dict[Expr, bool] = {}
    for node in walk(root):
        found = []
        if isinstance(node, Power):
            base, exponent = node.operands
            is_negative = isinstance(exponent.operands[0] if isinstance(exponent, Product) else exponent, Negate)
            # A square of a difference, as in a cost of adjustment, is meant to take either sign.
            found = [] if isinstance(base, Sum) and exponent == Number(2.0) else [(base, is_negative)]
        elif isinstance(node, Product):
            divisors = [factor.operands[0] for factor in node.operands if isinstance(factor, Reciprocal)]
            stands_alone = not any(holds(factor) for factor in node.operands if not isinstance(factor, Reciprocal))
            found = [(divisor, stands_alone or longest_lead(divisor, names) > 0) for divisor in divisors]
        for base, is_pole in found:
            if holds(base):
                bases[base] = is_pole or bases.get(base, False)
    return bases


class OnePeriodApart:
    """Rewrites expressions so that the household's variables are at most one period away, and 0 before birth.

    A longer lead or lag takes further variables, whose equations are collected in `added`.
    """

    def __init__(self, households: Households) -> None:
        assert households.ages
        self._households, self._first_age = households, households.ages[0]
        self._names = {symbol.name for symbol in households.variables}
        self.added: dict[str, Equation] = {}
        self.rewritten: Callable[[Expr], Expr] = rewriter(self._node)

    def _node(self, node: Expr) -> Expr:
        if not (isinstance(node, Variable) and node.name in self._names):
            return node
        near = self._near(node.name, node.shift)
        brought = self._households.newborn.get(node.name, ZERO)
        if node.shift >= 0 or brought == ZERO:
            return near
        is_before_birth = Call((Variable(AGE), Number(float(self._first_age - node.shift))), "<")
        return Sum((near, Product((is_before_birth, brought))))

    def _near(self, name: str, shift: int) -> Variable:
        near, step = Variable(name, max(-1, min(1, shift))), 1 if shift > 0 else -1
        for distance in range(step, shift, step) if shift else ():
            stand_in = f"{name}({distance:+})"
            label = f"the definition of {stand_in}"
            self.added.setdefault(stand_in, Equation.derived(Variable(stand_in), near, self._households.at, label))
            near = replace(near, name=stand_in)
        return near
