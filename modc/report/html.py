"""A run as one HTML page that needs no other file and no network."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from modc.compiler.model.data import PLANNER_DISCOUNT, Constraint, Equation, Model
from modc.compiler.syntax.expressions import Expr, Local, Name, walk
from modc.core.results import Run
from modc.report.analysis_tables import elasticity_cells, fit_cells, fit_remarks
from modc.report.mathml import MathWriter
from modc.report.panels import data_address
from modc.report.plots import plotted_variables, run_figures
from modc.report.stochastic_tables import forecast_table, stochastic_tables, stochastic_title, welfare_text
from modc.report.terminal import number_text, path_cells, path_facts, run_notices, steady_state_cells

#: Beyond this many, plots would make the page slow to write and to open.
MOST_PLOTTED = 200
_STATIC = "In the steady state only"


def report_html(run: Run, model: Model | None, variables: Iterable[str] | None, percent: bool) -> str:
    """Without `model`, as for results read from a file, the equations are left out."""
    names = plotted_variables(run, variables)
    shown = names if variables else names[:MOST_PLOTTED]
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": number_text, "data_address": data_address}
    environment.globals |= {"steady_state_cells": steady_state_cells, "path_cells": path_cells, "facts": path_facts}
    environment.globals |= {"stochastic_title": stochastic_title, "stochastic_tables": stochastic_tables}
    environment.globals |= {"elasticity_cells": elasticity_cells, "fit_cells": fit_cells, "fit_remarks": fit_remarks}
    environment.globals |= {"forecast_table": forecast_table, "welfare_text": welfare_text}
    return environment.get_template("report.html.j2").render(
        run=run,
        notices=run_notices(run),
        equations=_equation_groups(model) if model else {},
        parameters=_parameter_cells(run),
        figures=run_figures(run, shown, percent),
        unplotted=len(names) - len(shown),
    )


def _parameter_cells(run: Run) -> list[list[str]]:
    """One column of values if the scenarios agree, and otherwise one for each."""
    columns = {scenario.name: scenario.parameters for scenario in run.scenarios}
    first = next(iter(columns.values()), {})
    if all(parameters == first for parameters in columns.values()):
        columns = {"value": first}
    rows = [[name, *(number_text(values.get(name), 8) for values in columns.values())] for name in first]
    return [["Parameter", *columns], *rows]


def _equation_groups(model: Model) -> dict[str, list[tuple[str, Markup]]]:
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
    groups: dict[str, list[tuple[str, Expr, str, Expr]]] = {
        "Objective": [("", Name(name), "=", aim) for name, aim in aims.items() if aim is not None],
        "Model": equalities(model.equations[: len(model.equations) - stand_ins]),
        "Constraints": inequalities(model.constraints),
        _STATIC: equalities(model.static_equations.values()),
        "At the horizon": equalities(model.terminal_conditions) + inequalities(model.terminal_constraints),
    }
    sides = [side for rows in groups.values() for _, left, _, right in rows for side in (left, right)]
    groups["Definitions"] = [("", node, "=", node.operands[0]) for node in walk(*sides) if isinstance(node, Local)]
    typeset = {}
    for title, rows in groups.items():
        writer = MathWriter(dated=not model.continuous and title != _STATIC)
        typeset[title] = [(label, Markup(writer.relation(left, sign, right))) for label, left, sign, right in rows]
    return {title: rows for title, rows in typeset.items() if rows}
