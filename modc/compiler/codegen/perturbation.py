"""The generated functions for a decision rule: the derivatives by shocks too, up to the order that the file asks for."""

from __future__ import annotations

from dataclasses import replace

from modc.compiler.codegen.equations import EquationCode
from modc.compiler.codegen.layout import place_text, wrapped
from modc.compiler.codegen.printer import comment
from modc.compiler.codegen.rendering import template_named
from modc.compiler.model.data import Equation, Model, Symbol
from modc.compiler.symbolic.dynare_variables import has_expectations
from modc.compiler.symbolic.expectations import has_kink, is_linear, with_expectations
from modc.compiler.syntax.expressions import ZERO


def perturbation_source(model: Model) -> str:
    assert model.stochastic
    order, instruments = model.stochastic.order, model.stochastic.instruments
    valued = model.objective is not None and bool(model.planner or instruments)
    linear = valued and all(is_linear(equation.residual) for equation in model.equations)
    rows, added = list(model.equations), list[Symbol]()
    if has_expectations(model):
        rows, added = with_expectations(rows, {s.name for s in model.symbols})
    if valued and model.objective is not None:
        rows.append(Equation.derived(model.objective, ZERO, model.objective.at or rows[0].at, "planner_objective"))
        # A linear rule needs the objective's curvature: to be found under discretion, and to be valued.
        order = max(order, 2) if linear or instruments else order
    code = EquationCode(replace(model, endogenous=(*model.endogenous, *added)), rows, order)
    fields = {
        "order": order,
        "expectations": [symbol.name for symbol in added],
        "objective": len(rows) - 1 if valued else None,
        "linear": linear,
        "deterministic": list(model.stochastic.deterministic),
        "instruments": list(instruments),
        "kinks": [index for index, equation in enumerate(model.equations) if has_kink(equation.residual)],
    }
    more = (
        f"Row({row.label!r}, {place_text(row.at, model.file)}, {comment(row.text, 72)!r})"
        for row in rows[len(model.equations) :]
    )
    described = f"EQUATIONS.rows[:{len(model.equations)}]"
    return template_named("perturbation.py.j2").render(
        code=code,
        row_count=len(rows),
        rows=wrapped([f"*{described}", *more], indent=8) if len(rows) > len(model.equations) else described,
        inputs=wrapped((repr((found.name, None if found.steady else found.shift)) for found in code.inputs), indent=8),
        numbers=lambda numbers, indent: wrapped(map(str, numbers), indent=indent),
        fields={name: repr(value) for name, value in fields.items() if value is not None and value != []},
    )
