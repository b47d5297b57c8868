"""A model's equations as the HTML report lists them."""

from __future__ import annotations

from collections.abc import Iterable

from modc.compiler.model.data import PLANNER_DISCOUNT, Constraint, Equation, Model
from modc.compiler.syntax.expressions import Expr, Local, Name, walk
from modc.compiler.typesetting.households import household_equations, is_own, sums_spelled_out
from modc.compiler.typesetting.mathml import MathWriter

_STATIC = "In the steady state only"


def equation_groups(model: Model) -> dict[str, list[tuple[str, str]]]:
    """Under each title, rows of a label and an equation in MathML."""

    def equalities(equations: Iterable[Equation]) -> list[tuple[str, Expr, str, Expr]]:
        return [
            (each.label + (f", unless {each.bound.text} binds" if each.bound else ""), each.left, "=", each.right)
            for each in equations
        ]

    def inequalities(constraints: Iterable[Constraint]) -> list[tuple[str, Expr, str, Expr]]:
        return [(each.name or "", each.larger, "=" if each.equality else "≥", each.smaller) for each in constraints]

    aims = {"objective": model.objective, "terminal objective": model.terminal_objective}
    aims |= {PLANNER_DISCOUNT: model.planner.discount} if model.planner else {}
    stand_ins = len(model.stochastic.instruments) if model.stochastic else 0
    spelled = sums_spelled_out(model)
    groups: dict[str, list[tuple[str, Expr, str, Expr]]] = {
        "Objective": [("", Name(name), "=", aim) for name, aim in aims.items() if aim is not None],
        **{f"The {each.name}": equalities(household_equations(each)) for each in model.households},
        "Model": equalities(
            each for each in model.equations[: len(model.equations) - stand_ins] if is_own(each, model)
        ),
        "Constraints": inequalities(model.constraints),
        _STATIC: equalities(model.static_equations.values()),
        "At the horizon": equalities(model.terminal_conditions) + inequalities(model.terminal_constraints),
    }
    for rows in groups.values() if model.households else ():
        rows[:] = [(label, spelled(left), sign, spelled(right)) for label, left, sign, right in rows]
    sides = [side for rows in groups.values() for _, left, _, right in rows for side in (left, right)]
    groups["Definitions"] = [("", node, "=", node.operands[0]) for node in walk(*sides) if isinstance(node, Local)]
    typeset = {}
    for title, rows in groups.items():
        writer = MathWriter(dated=not model.continuous and title != _STATIC)
        typeset[title] = [(label, writer.relation(left, sign, right)) for label, left, sign, right in rows]
    return {title: rows for title, rows in typeset.items() if rows}
