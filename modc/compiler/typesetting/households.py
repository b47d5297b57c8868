"""A model with households as its author wrote it, with their equations and with each SUM."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from modc.compiler.model.data import Equation, Model
from modc.compiler.model.household_data import Households
from modc.compiler.syntax.expressions import Call, Expr, Variable, rewriter, shifted
from modc.compiler.syntax.writing import as_text


def household_equations(households: Households) -> Iterator[Equation]:
    """The label and the name of each say when it holds."""
    for case in (case for group in households.equations for case in group):
        equation, when = case.equation, f", when {as_text(case.when)}" if case.when else ""
        yield replace(equation, label=equation.label + when, name=equation.name and equation.name + when)


def is_own(equation: Equation, model: Model) -> bool:
    """False for the equation that only keeps the place of a sum's."""
    left = equation.left
    is_sum = isinstance(left, Variable) and any(left.name in each.sums for each in model.households)
    return not is_sum or equation.as_written is not None


def sums_spelled_out(model: Model) -> Callable[[Expr], Expr]:
    summed = {name: value for households in model.households for name, value in households.sums.items()}

    def spelled(node: Expr) -> Expr:
        if not (isinstance(node, Variable) and node.name in summed):
            return node
        total = Call((shifted(rewrite(summed[node.name]), node.shift),), "SUM")
        return Call((total,), "steady_state") if node.steady else total

    rewrite = rewriter(spelled)
    return rewrite
