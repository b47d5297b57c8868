"""Brings equations to one convention: stocks dated when chosen, trends divided out, no expectation operator."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from modc.compiler.model.data import Equation, Symbol
from modc.compiler.model.declarations import Timing
from modc.compiler.model.scope import ENDOGENOUS, Scope, whole_number
from modc.compiler.syntax.expressions import (
    ONE,
    ZERO,
    Call,
    Expr,
    Negate,
    Product,
    Reciprocal,
    Sum,
    Variable,
    rewriter,
    shifted,
)
from modc.compiler.syntax.source import SourceError


class Retiming:
    """Call it on each expression of the model. It collects the variables that expectations need."""

    def __init__(self, scope: Scope, timing: Timing) -> None:
        self._scope = scope
        self._timing = timing
        self._open_trends: list[str] = []
        self.auxiliaries: dict[str, Equation] = {}
        self._detrend = rewriter(self._without_trend)
        self._redate = rewriter(self._dated_when_chosen)
        self._steps: list[Callable[[Expr], Expr]] = [self._detrend] if timing.growth_factors else []
        self._steps.append(rewriter(self._without_expectation))

    def __call__(self, root: Expr, redate: bool = True) -> Expr:
        """Without `redate`, a predetermined variable is already dated by the period that chose it."""
        root = self._redate(root) if redate and self._timing.predetermined else root
        for step in self._steps:
            root = step(root)
        return root

    def _dated_when_chosen(self, node: Expr) -> Expr:
        moves = isinstance(node, Variable) and node.name in self._timing.predetermined
        return shifted(node, -1) if moves else node

    def _without_trend(self, node: Expr) -> Expr:
        """With today's trend set to 1, what is left of it at another date is its growth in between."""
        if not isinstance(node, Variable):
            return node
        if node.name in self._timing.deflators and not node.steady:
            deflator, in_logs = self._timing.deflators[node.name]
            return (Sum if in_logs else Product)((node, self._trend_part(node, deflator, node.shift)))
        if node.name not in self._timing.growth_factors:
            return node
        growth, in_logs = self._timing.growth_factors[node.name]
        dates = range(1, node.shift + 1) if node.shift > 0 else range(node.shift + 1, 1)
        factors = [self._trend_part(node, growth, date) for date in dates]
        if node.shift < 0:
            factors = [(Negate if in_logs else Reciprocal)((factor,)) for factor in factors]
        neutral = ZERO if in_logs else ONE
        return (Sum if in_logs else Product)((neutral, *factors)) if factors else neutral

    def _trend_part(self, owner: Variable, definition: Expr, shift: int) -> Expr:
        if owner.name in self._open_trends:
            raise SourceError(f"the trend of '{owner.name}' is defined by '{owner.name}' itself", definition.at)
        self._open_trends.append(owner.name)
        part = self._detrend(shifted(self._scope.in_model(definition), shift))
        self._open_trends.pop()
        return part

    def _without_expectation(self, node: Expr) -> Expr:
        """An expectation takes a variable of its own.

        What was expected before period 1 is an initial condition, and f(E x) is not E f(x) beyond the first order.
        """
        if not (isinstance(node, Call) and node.function == "expectation"):
            return node
        date, operand = whole_number(node.operands[0]) or 0, node.operands[1]
        if not date and self._scope.continuous:
            return operand
        assert node.at
        name = f"AUX_EXPECTATION_{len(self.auxiliaries) + 1}"
        self._scope.declare(Symbol(name, node.at), ENDOGENOUS)
        self._scope.added.add(name)
        label = f"the expectation on line {node.at.location.line}"
        self.auxiliaries[name] = Equation.derived(Variable(name), shifted(operand, -date), node.at, label)
        return replace(Variable(name, date), at=node.at)
