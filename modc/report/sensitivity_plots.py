"""The figures of a run's sensitivities: the largest elasticities as bars, and the paths' derivatives over time."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from modc.core.results import Run, Scenario
from modc.report.analysis_tables import MOST_ELASTICITIES, elasticities
from modc.report.panels import (
    COLOURS,
    Curve,
    Figures,
    Panel,
    add_legend,
    house_style,
    line_style,
    panel_pages,
    plotted_time,
    variable_title,
)
from modc.report.saving import file_stem
from modc.report.terminal import time_title


def sensitivity_pages(run: Run, names: list[str]) -> Figures:
    figures = Figures()
    for scenario in (scenario for scenario in run.scenarios if scenario.sensitivities):
        figures += _bars(run, scenario, names)
        figures += _over_time(run, scenario, names) if scenario.paths else []
    return figures


def _bars(run: Run, scenario: Scenario, names: list[str]) -> list[Figure]:
    ranked = [
        each for each in elasticities(scenario) if each.result in (*names, "objective") and not np.isnan(each.value)
    ]
    if not (shown := ranked[:MOST_ELASTICITIES]):
        return []
    colours = {parameter: COLOURS[number % len(COLOURS)] for number, parameter in enumerate(scenario.sensitivities)}
    with house_style():
        label = file_stem(run, scenario.name, "elasticities")
        figure = Figure(figsize=(6.5, 1.0 + 0.22 * len(shown)), layout="constrained", label=label)
        axes = figure.subplots()
        bars = axes.barh(
            range(len(shown)), [each.value for each in shown], color=[colours[each.parameter] for each in shown]
        )
        axes.bar_label(bars, [f"{each.value:+.3g}" for each in shown], padding=2, fontsize=7)
        axes.set_yticks(
            range(len(shown)),
            [", ".join(filter(None, [each.result, each.where, f"to {each.parameter}"])) for each in shown],
        )
        axes.axvline(0, color="0.35", linewidth=0.6)
        axes.margins(x=0.15)
        axes.set(xlabel="Elasticity: % change for 1% more of the parameter", ylim=(len(shown) - 0.5, -0.5))
        add_legend(figure, {each.parameter: bar for each, bar in zip(shown, bars, strict=True)})
    return [figure]


def _over_time(run: Run, scenario: Scenario, names: list[str]) -> Figures:
    path, panels = scenario.path, []
    legend = {parameter: line_style(number) for number, parameter in enumerate(path.sensitivities)}
    for name in (name for name in names if name in path.series or name in path.details.get("instruments", ())):
        curves = []
        for parameter, slopes in path.sensitivities.items():
            derivatives = slopes["series" if name in path.series else "exogenous"][name]
            one_percent = abs(scenario.parameters[parameter] or 1) / 100
            change = np.where(np.isnan(path.shown(name)), np.nan, derivatives * one_percent)
            curves.append(Curve(plotted_time(path), change, legend[parameter]))
        panels.append(Panel(variable_title(name, run.long_names), curves))
    unit = "Change for 1% more of the parameter"
    if not all(scenario.parameters[parameter] for parameter in legend):
        unit += ", or 0.01 more from zero"
    return panel_pages(file_stem(run, scenario.name, "sensitivity"), panels, legend, time_title(path), unit)
