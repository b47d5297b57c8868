"""OccBin's paths with and without the constraints, and the fan charts of conditional forecasts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import NormalDist
from types import SimpleNamespace
from typing import Any

import numpy as np

from modc.core.results import Path, Run
from modc.report.panels import (
    COLOURS,
    DATA_POINTS,
    Area,
    Curve,
    Figures,
    Panel,
    line_style,
    panel_pages,
    plotted_time,
    variable_title,
)
from modc.report.saving import file_stem
from modc.solvers.perturbation.results import ConditionalForecast

_SPELL_COLOURS = ("0.5", COLOURS[4], COLOURS[2], COLOURS[3])
_HISTORY = line_style(0) | {"linewidth": 1.0}
_FORECAST: dict[str, Any] = {"color": COLOURS[2], "linestyle": "-"}
_UNCONDITIONAL: dict[str, Any] = {"color": "0.3", "linestyle": (0, (4, 1.5)), "linewidth": 0.9}
_CONDITION: dict[str, Any] = {"color": "0.1", "linestyle": "none", "marker": "D", "markersize": 2.5}
# A fan has bands of these shares of the forecast's coverage, each of which darkens it by the second number.
_FAN_SHARES, _FAN_SHADE = (1.0, 2 / 3, 1 / 3), 0.16
# Before a forecast, the sample is shown for so many times its length.
_HISTORY_SHOWN = 2


def policy_pages(run: Run, names: list[str], are_chosen: bool) -> Figures:
    """A file's own lists of variables count, unless the person has chosen the `names`."""
    figures = Figures()
    for scenario in run.scenarios:
        stem = file_stem(run, scenario.name) if len(run.scenarios) > 1 else file_stem(run)
        paths = [(path, view) for path in scenario.paths if path.linear for view in path.details.get("graphs", [{}])]
        for number, (path, view) in enumerate(paths, 1):
            shown = [name for name in _listed(view, names, are_chosen) if name in path]
            label = f"{stem}_occbin{number if number > 1 else ''}"
            figures += _regime_pages(label, path, _titles(run, shown), view.get("noconstant", False))
        forecasts = [each for each in scenario.forecasts if isinstance(each, ConditionalForecast)]
        views = [(forecast, view) for forecast in forecasts for view in forecast.display.get("plots", [{}])]
        for number, (forecast, view) in enumerate(views, 1):
            shown = [name for name in _listed(view, names, are_chosen) if name in forecast.mean]
            label = f"{stem}_conditional_forecast{number if number > 1 else ''}"
            figures += _fan_pages(label, forecast, _titles(run, shown), view.get("periods", forecast.time[-1]))
    return figures


def _listed(view: Mapping[str, Any], names: list[str], are_chosen: bool) -> Sequence[str]:
    return names if are_chosen else view.get("variables") or names


def _titles(run: Run, names: Sequence[str]) -> dict[str, str]:
    return {name: variable_title(name, run.long_names) for name in names}


def _regime_pages(stem: str, path: Path, titles: Mapping[str, str], is_from_rest: bool) -> Figures:
    assert path.linear and path.terminal
    legend = {"with the constraints": line_style(0), "without": line_style(1)}
    spells = []
    for number, (name, spans) in enumerate(path.binding.items()):
        style = {"color": _SPELL_COLOURS[number % len(_SPELL_COLOURS)], "alpha": 0.2}
        legend[f"{name} binds"] = style | {"linewidth": 7}
        spells += [Area(plotted_time(path, np.add(span, [-0.5, 0.5])), None, None, style) for span in spans]
    panels, time = [], plotted_time(path)
    for name, title in titles.items():
        base = path.terminal[name] if is_from_rest else 0.0
        curves = [Curve(time, path[name] - base, line_style(0))]
        if name in path.linear:
            curves.append(Curve(time, path.linear[name] - base, line_style(1)))
        panels.append(Panel(title, curves, spells))
    unit = "Distance from the steady state" if is_from_rest else ""
    return panel_pages(stem, panels, legend, "Date" if path.dates else "Period", unit)


def _fan_pages(stem: str, forecast: ConditionalForecast, titles: Mapping[str, str], periods: int) -> Figures:
    history, ahead = forecast.history, slice(periods + 1)
    calendar = SimpleNamespace(time=history["time"], dates=history["dates"]) if history else SimpleNamespace(dates=None)
    time, coverages = plotted_time(calendar, forecast.time[ahead]), [share * forecast.coverage for share in _FAN_SHARES]
    quantiles = np.array([NormalDist().inv_cdf((1 + coverage) / 2) for coverage in coverages])
    shade = {"color": _FORECAST["color"], "alpha": _FAN_SHADE}
    legend = {"conditional forecast": _FORECAST, f"bands up to {100 * forecast.coverage:g}%": shade | {"linewidth": 7}}
    legend |= {"conditions": _CONDITION, "without them": _UNCONDITIONAL}
    panels = []
    for name, title in titles.items():
        mean = forecast.mean[name][ahead]
        widths = np.outer(quantiles / quantiles[0], forecast.upper[name][ahead] - mean)
        curves = [
            Curve(time, forecast.unconditional["mean"][name][ahead], _UNCONDITIONAL),
            Curve(time, mean, _FORECAST),
        ]
        if name in forecast.conditions:
            curves.append(Curve(time, forecast.conditions[name][ahead], _CONDITION))
        for part, label, style in (("variables", "smoothed", _HISTORY), ("data", "data", DATA_POINTS)):
            if history and name in history[part]:
                shown = slice(-_HISTORY_SHOWN * len(time), None)
                curves.append(Curve(plotted_time(calendar)[shown], history[part][name][shown], style))
                legend[label] = style
        panels.append(Panel(title, curves, [Area(time, mean - width, mean + width, shade) for width in widths]))
    return panel_pages(stem, panels, legend, "Date" if calendar.dates else "Period")
