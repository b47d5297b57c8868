"""A sweep's plot: each variable against one parameter, with a line for each scenario and value of the others."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from modc.report.panels import Curve, Figures, Panel, house_style, line_style, panel_pages, variable_title
from modc.sweep.table import Row, SweepTable

MOST_LABELLED_LINES = 8
#: Beyond this many, a panel shows a sample of the lines.
MOST_LINES = 300
_MARKERS = "os^vDP*"
_UNITS = {
    "steady": "Steady state",
    "change": "% change between the first and the last steady state",
    "std": "Standard deviation",
    "impact": "Value on impact",
    "final": "Value at the end of the path",
    "mode": "Estimate",
}


def sweep_figures(table: SweepTable, stem: str, long_names: Mapping[str, str], percent: bool) -> Figures:
    """Empty if no point was solved. A failed point leaves a gap."""
    statistic = table.main_statistic(percent)
    if statistic is None:
        return Figures()
    counts = [len({row.point[column] for row in table.rows}) for column in range(len(table.names))]
    across, *others = sorted(range(len(counts)), key=lambda column: -counts[column])
    others = [column for column in others if counts[column] > 1]
    scenarios = list(dict.fromkeys(row.outcome["scenario"] for row in table.rows))
    lines: dict[tuple[Any, ...], list[Row]] = {}
    for row in sorted(table.rows, key=lambda row: row.point[across]):
        key: Any = (scenarios.index(row.outcome["scenario"]), *(row.point[column] for column in others))
        lines.setdefault(key, []).append(row)
    keys = sorted(lines)[:: 1 + (len(lines) - 1) // MOST_LINES]

    shades: Any = None
    if others and len(lines) > MOST_LABELLED_LINES:
        shades = ScalarMappable(Normalize(min(key[1] for key in keys), max(key[1] for key in keys)), "viridis")
    styles, legend = {}, {}
    for number, key in enumerate(keys):
        marker = {"marker": _MARKERS[key[0] % len(_MARKERS)], "markersize": 2.5 if len(lines[key]) <= 40 else 1}
        words = [scenarios[key[0]]] if len(scenarios) > 1 else []
        if shades:
            styles[key] = line_style(key[0]) | marker | {"color": shades.to_rgba(key[1]), "linewidth": 0.8}
        else:
            styles[key] = line_style(number) | marker
            words += [f"{table.names[column]} = {value:.6g}" for column, value in zip(others, key[1:], strict=True)]
        if words:
            legend[", ".join(words)] = styles[key] | ({"color": "0.3"} if shades else {})

    def panel(title: str, variable: str | None) -> Panel:
        curves = []
        for key in keys:
            values = [
                row.value(statistic, variable) if variable else row.outcome.get("objective") for row in lines[key]
            ]
            curves.append(Curve([row.point[across] for row in lines[key]], np.array(values, dtype=float), styles[key]))
        return Panel(title, curves)

    panels = [panel("Objective (level)", None)] if table.has("objective") else []
    panels += [panel(variable_title(name, long_names), name) for name in table.variables[statistic]]
    label = variable_title(table.names[across], long_names)
    if len(keys) < len(lines):
        label += f"; {len(keys)} of {len(lines)} lines are drawn"
    figures = panel_pages(stem, panels, legend, label, _UNITS.get(statistic, f"Value at time {statistic[3:]}"))
    with house_style():
        for figure in figures if shades else ():
            figure.colorbar(shades, ax=figure.axes, label=table.names[others[0]], shrink=0.6, aspect=35)
    return figures
