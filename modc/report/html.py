"""A run as one HTML page that needs no other file and no network."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from modc.core.results import Run
from modc.report.analysis_tables import elasticity_cells, fit_cells, fit_remarks
from modc.report.distribution_tables import distribution_sections
from modc.report.estimation_tables import estimation_sections
from modc.report.life_cycle_tables import profile_cells, steady_profile_cells, welfare_cells
from modc.report.panels import data_address
from modc.report.plots import MOST_IN_A_REPORT, plotted_variables, run_figures
from modc.report.stochastic_tables import forecast_table, stochastic_tables, stochastic_title, welfare_text
from modc.report.terminal import (
    calibration_cells,
    number_text,
    path_cells,
    path_facts,
    run_notices,
    simple_rule_cells,
    steady_state_cells,
)

#: Under each title, rows of a label and an equation in MathML.
EquationGroups = Mapping[str, Sequence[tuple[str, str]]]


def report_html(run: Run, equations: EquationGroups, variables: Iterable[str] | None, percent: bool) -> str:
    """Results that were read from a file have no `equations`."""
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
    environment.globals |= {
        "calibration_cells": calibration_cells,
        "simple_rule_cells": simple_rule_cells,
        "distribution_sections": distribution_sections,
        "estimation_sections": estimation_sections,
        "forecast_table": forecast_table,
        "profile_cells": profile_cells,
        "steady_profile_cells": steady_profile_cells,
        "welfare_cells": welfare_cells,
        "welfare_text": welfare_text,
    }
    return environment.get_template("report.html.j2").render(
        run=run,
        notices=run_notices(run),
        equations={title: [(label, Markup(math)) for label, math in rows] for title, rows in equations.items()},
        parameters=_parameter_cells(run),
        figures=run_figures(run, variables, percent, for_report=True),
        unplotted=0 if variables else max(len(plotted_variables(run, None)) - MOST_IN_A_REPORT, 0),
    )


def _parameter_cells(run: Run) -> list[list[str]]:
    """One column of values if the scenarios agree, and otherwise one for each."""
    columns = {scenario.name: scenario.parameters for scenario in run.scenarios}
    first = next(iter(columns.values()), {})
    if all(parameters == first for parameters in columns.values()):
        columns = {"value": first}
    rows = [[name, *(number_text(values.get(name), 8) for values in columns.values())] for name in first]
    return [["Parameter", *columns], *rows]
