"""Life-cycle profiles before and after a reform, and each cohort's gain from it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from modc.core.results import Run, Scenario
from modc.numerics.arrays import Array
from modc.numerics.tolerances import SAME_VALUE
from modc.report.life_cycle_tables import by_age
from modc.report.panels import (
    ZERO_LINE,
    Curve,
    Figures,
    Panel,
    line_style,
    panel_pages,
    plotted_time,
    variable_title,
)
from modc.report.saving import file_stem

_BEFORE = {"color": "0.45", "linestyle": "-", "linewidth": 2.4, "alpha": 0.5, "zorder": 1}
_REFORM = {"color": "0.35", "linestyle": (0, (1, 2)), "linewidth": 0.9, "zorder": 1}
_BORN_AT_REFORM = "alive at the reform, to the left"


def names_by_age(run: Run) -> list[str]:
    return next((list(columns) for scenario in run.scenarios for _, _, columns in _ends(scenario)), [])


def life_cycle_pages(run: Run, names: Iterable[str]) -> Figures:
    figures = _profile_pages(run, list(names))
    figures += _welfare_pages(run)
    return figures


def _ends(scenario: Scenario) -> Iterator[tuple[bool, Array, dict[str, Array]]]:
    """Whether it is the one before, the ages and the profiles: at the ends of the last path, or in the steady states."""
    path = scenario.paths[-1] if scenario.paths else None
    if path is not None and path.profiles:
        for row in (0, -1):
            yield row == 0, path.profiles["age"], {name: values[row] for name, values in by_age(path.profiles).items()}
    elif scenario.profiles:
        for profiles in scenario.profiles[:1] + scenario.profiles[1:][-1:]:
            yield profiles is scenario.profiles[0], profiles["age"], by_age(profiles)


def _profile_pages(run: Run, names: list[str]) -> Figures:
    ends = [(scenario.name, *end) for scenario in run.scenarios for end in _ends(scenario)]
    if not (ends and names):
        return Figures()
    starts = [np.array(list(columns.values())) for _, is_before, _, columns in ends if is_before]
    share_a_start = all(SAME_VALUE.holds(start, starts[0]) for start in starts)
    has_after = len(ends) > len(starts)
    lines: dict[str, tuple[Array, dict[str, Array]]] = {}
    for scenario, is_before, ages, columns in ends:
        words = ["before" if is_before else "after"] if has_after else []
        if len(run.scenarios) > 1 and not (is_before and share_a_start and has_after):
            words.insert(0, scenario)
        lines.setdefault(", ".join(words), (ages, columns))
    coloured = [label for label in lines if label != "before"]
    legend: dict[str, Any] = {
        label: line_style(coloured.index(label)) if label in coloured else _BEFORE for label in lines
    }
    panels = [
        Panel(
            variable_title(name, {"population": "people per newborn"} | run.long_names),
            [Curve(ages, columns[name], legend[label]) for label, (ages, columns) in lines.items()],
        )
        for name in names
    ]
    unit = f"% change from {run.relative_to}" if run.relative_to else ""
    return panel_pages(file_stem(run, "profiles"), panels, legend if len(legend) > 1 else {}, "Age", unit)


def _welfare_pages(run: Run) -> Figures:
    paths = {each.name: each.paths[-1] for each in run.scenarios if each.paths and each.paths[-1].welfare}
    if not paths:
        return Figures()
    legend: dict[str, Any] = {name: line_style(number) for number, name in enumerate(paths)}
    first = next(iter(paths.values()))
    panels = []
    for dimension in first.welfare or ():
        cohorts = {name: path.welfare[dimension] for name, path in paths.items() if path.welfare}
        curves = [
            Curve(plotted_time(paths[name], each["born"]), each["gain"], legend[name]) for name, each in cohorts.items()
        ]
        gains = np.nan_to_num(np.concatenate([[0.0], *(curve.values for curve in curves)]))
        curves.append(Curve(curves[0].across[[0, -1]], np.zeros(2), ZERO_LINE))
        curves.append(Curve(plotted_time(first, np.array([1, 1])), np.array([gains.min(), gains.max()]), _REFORM))
        panels.append(
            Panel(f"Welfare of the {dimension}, against {run.relative_to or 'the initial steady state'}", curves)
        )
    legend = (legend if len(legend) > 1 else {}) | {_BORN_AT_REFORM: _REFORM}
    across = "Date of the cohort's first age" if first.dates else "Period of the cohort's first age"
    unit = "Gain, % of consumption"
    return panel_pages(file_stem(run, "welfare"), panels, legend, across, unit)
