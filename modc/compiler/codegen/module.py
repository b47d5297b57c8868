"""Fills the template of the generated module."""

from __future__ import annotations

import re
from typing import Any

from modc.compiler.codegen.commands import CommandCode
from modc.compiler.codegen.equations import EquationCode
from modc.compiler.codegen.formulas import formula_code
from modc.compiler.codegen.layout import place_text, wrapped
from modc.compiler.codegen.matlab import program_source
from modc.compiler.codegen.printer import RUNTIME_FUNCTIONS, comment
from modc.compiler.codegen.rendering import template_named
from modc.compiler.model.data import PLANNER_DISCOUNT, Equation, Model
from modc.compiler.syntax.expressions import ZERO, Expr, Parameter, walk


def module_source(model: Model) -> str:
    commands = CommandCode(model)
    formulas = formula_code(model, commands)
    if model.continuous:
        from modc.compiler.codegen.continuous import continuous_source

        definitions = continuous_source(model)
    else:
        definitions = _discrete_source(model, commands)
    if model.stochastic:
        from modc.compiler.codegen.perturbation import perturbation_source

        definitions += perturbation_source(model)
    if model.households:
        from modc.compiler.codegen.households import households_source

        definitions += households_source(model)
    labelled = [*model.symbols, *(symbol for each in model.households for symbol in (*each.variables, *each.shocks))]
    fields = {
        "name": repr(model.name),
        "file": repr(model.file),
        **{
            kind: wrapped(repr(symbol.name) for symbol in getattr(model, kind))
            for kind in ("endogenous", "exogenous", "parameters")
        },
        "scenarios": wrapped(map(repr, model.scenarios)),
        "needed": wrapped((f"{name!r}: {place}" for name, place in _first_uses(model).items()), "{}"),
        "commands": "commands",
        "long_names": wrapped((f"{s.name!r}: {s.long_name!r}" for s in labelled if s.long_name), "{}"),
        "skipped": wrapped(f"({what!r}, {place_text(at, model.file)})" for what, at in model.skipped),
        "equations": "" if model.continuous else "EQUATIONS",
        "perturbation": "PERTURBATION" if model.stochastic else "",
        "households": "HOUSEHOLDS" if model.households else "",
        "continuous": "CONTINUOUS" if model.continuous else "",
        "steady_state_model": formulas.field,
        "steady_state_file": repr(model.steady_state_file) if model.steady_state_file else "",
    }
    code = "\n".join([definitions, *commands.command_lines, *formulas.lines])
    return template_named("module.py.j2").render(
        file=comment(model.file),
        functions=[name for name in RUNTIME_FUNCTIONS if re.search(rf"\b{name}\(", code)],
        continuous=model.continuous,
        definitions=definitions.strip("\n"),
        commands=commands.command_lines,
        formulas=formulas,
        matlab=model.matlab and program_source(model, model.matlab),
        fields=_given(fields),
    )


def _given(fields: dict[str, Any]) -> dict[str, Any]:
    required = ("exogenous", "parameters", "needed", "inputs", "entry_rows", "entry_columns", "local_count")
    return {name: text for name, text in fields.items() if name in required or text not in ("", "[]", "{}")}


def _first_uses(model: Model) -> dict[str, str]:
    equations = (*model.equations, *model.static_equations.values(), *model.terminal_conditions)
    roots: list[Expr | None] = [side for equation in equations for side in (equation.left, equation.right)]
    roots += [side for equation in equations if equation.bound for side in (equation.bound.lower, equation.bound.upper)]
    if model.continuous or model.planner or (model.stochastic and model.stochastic.instruments):
        roots += [model.objective, model.terminal_objective, Parameter(PLANNER_DISCOUNT) if model.planner else None]
        roots += [side for row in model.constraints + model.terminal_constraints for side in (row.larger, row.smaller)]
    roots += [root for households in model.households for root in households.expressions()]
    roots += [
        root for each in model.households if each.welfare for root in (each.welfare.utility, each.welfare.discount)
    ]
    uses: dict[str, str] = {}
    for node in walk(*filter(None, roots)):
        if isinstance(node, Parameter) and node.name not in uses:
            uses[node.name] = place_text(node.at, model.file) if node.at else "None"
    return uses


def _discrete_source(model: Model, commands: CommandCode) -> str:
    rows = list(model.equations)

    def appended(more: Any) -> list[int]:
        first = len(rows)
        rows.extend(more)
        return list(range(first, len(rows)))

    static_rows = dict(zip(model.static_equations, appended(model.static_equations.values()), strict=True))
    terminal_rows, extra_rows = appended(model.terminal_conditions), appended(model.extras)
    planner = ""
    if model.planner and model.objective is not None:
        at = model.objective.at or model.equations[0].at
        [objective] = appended([Equation.derived(model.objective, ZERO, at, "planner_objective")])
        slacks = dict(zip(model.planner.slacks, appended(model.planner.slacks.values()), strict=True))
        tables = [dict(model.planner.conditions), dict(model.planner.multipliers), slacks]
        parts = [wrapped((f"{name!r}: {row}" for name, row in table.items()), "{}", 8) for table in tables]
        planner = "PlannerRows" + wrapped(
            [
                str(objective),
                repr(PLANNER_DISCOUNT),
                *parts,
                str(model.planner.game),
                wrapped(map(repr, model.planner.linear), "[]", 8),
            ],
            "()",
        )
    bounds = {index: equation.bound for index, equation in enumerate(model.equations) if equation.bound}
    code = EquationCode(model, rows)
    described = (f"Row({row.label!r}, {place_text(row.at, model.file)}, {comment(row.text, 72)!r})" for row in rows)
    fields = {
        "rows": wrapped(described, used=200),
        "inputs": wrapped(repr((found.name, None if found.steady else found.shift)) for found in code.inputs),
        "local_count": code.local_count,
        "residuals": "residuals",
        "jacobian": "jacobian",
        "entry_rows": wrapped(map(str, code.entry_rows)),
        "entry_columns": wrapped(map(str, code.entry_columns)),
        "static_rows": repr(static_rows),
        "terminal_rows": repr(terminal_rows),
        "extra_rows": repr(extra_rows),
        "pairs": wrapped(f"Pair({row}, {b.variable!r}, {b.text!r}, {b.origin!r})" for row, b in bounds.items()),
        "bounds": "bounds" if bounds else "",
        "auxiliaries": repr(dict(model.auxiliaries)),
        "planner": planner,
    }
    used = {"Equations": True, "Pair": bounds, "Perturbation": model.stochastic, "PlannerRows": planner, "Row": True}
    return template_named("discrete.py.j2").render(
        imports=[name for name, is_used in used.items() if is_used],
        code=code,
        row_count=len(rows),
        bounds=[
            (commands.bound(bound.lower, "-np.inf"), commands.bound(bound.upper, "np.inf"), comment(bound.text))
            for bound in bounds.values()
        ],
        fields=_given(fields),
    )
