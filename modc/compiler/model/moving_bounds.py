"""Turns a bound that moves, such as a >= -0.5*w, into a constant one on a variable of its own.

With the slack s = a + 0.5*w, the condition F ⟂ a >= -0.5*w is F ⟂ s >= 0. A variable between two bounds gets a slack
for each, and a price m for the upper one: F + m ⟂ a - lower >= 0, and m ⟂ upper - a >= 0. Where the conditions are
ignored, both forms come down to F = 0.
"""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from modc.compiler.model.data import Bound, Equation, Model, Symbol, unused_name
from modc.compiler.syntax.expressions import ZERO, Expr, Parameter, Sum, Variable, subtract, walk
from modc.compiler.syntax.writing import as_text


def moves(side: Expr | None, freed: Container[str]) -> bool:
    """Whether a bound holds a variable, or a parameter that a calibration solves for."""
    nodes = () if side is None else walk(side)
    return any(isinstance(node, Variable) or (isinstance(node, Parameter) and node.name in freed) for node in nodes)


def with_constant_bounds(model: Model) -> Model:
    rewriting = _Rewriting(model)
    equations = [rewriting.with_constant_bound(equation) for equation in model.equations]
    added = {symbol.name: row for row, symbol in enumerate(rewriting.symbols, len(equations))}
    return replace(
        model,
        endogenous=(*model.endogenous, *rewriting.symbols),
        equations=(*equations, *rewriting.equations),
        auxiliaries={**model.auxiliaries, **added},
    )


class _Rewriting:
    def __init__(self, model: Model) -> None:
        self._freed = model.freed
        self._taken = {symbol.name for symbol in model.symbols}
        self.symbols: list[Symbol] = []
        self.equations: list[Equation] = []

    def with_constant_bound(self, equation: Equation) -> Equation:
        bound = equation.bound
        if not (bound and (moves(bound.lower, self._freed) or moves(bound.upper, self._freed))):
            return equation
        variable = Variable(bound.variable)
        if bound.upper is None:
            return replace(equation, bound=self._slack(variable, bound.lower, bound.text, equation))
        if bound.lower is None:
            excess = self._added(subtract(variable, bound.upper), equation)
            return replace(equation, bound=Bound(excess.name, None, ZERO, bound.text))
        below = self._slack(bound.upper, variable, f"{bound.variable} <= {as_text(bound.upper)}", equation)
        price = self._added(ZERO, equation, below)
        above = self._slack(variable, bound.lower, f"{bound.variable} >= {as_text(bound.lower)}", equation)
        return replace(equation, left=Sum((equation.left, price)), bound=above)

    def _slack(self, larger: Expr, smaller: Expr | None, text: str, owner: Equation) -> Bound:
        assert smaller is not None
        return Bound(self._added(subtract(larger, smaller), owner).name, ZERO, None, text)

    def _added(self, value: Expr, owner: Equation, bound: Bound | None = None) -> Variable:
        name = unused_name(f"AUX_BOUND_{len(self.symbols) + 1}", self._taken)
        self.symbols.append(Symbol(name, owner.at))
        self.equations.append(Equation.derived(Variable(name), value, owner.at, f"the bound of {owner.label}", bound))
        return Variable(name)
