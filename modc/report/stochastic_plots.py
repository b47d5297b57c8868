"""A page of impulse responses for each shock, and one of forecasts, with the scenarios as lines."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from modc.core.results import Run
from modc.report.panels import BAND, ZERO_LINE, Curve, Figures, Panel, line_style, panel_pages, variable_title
from modc.report.relative import ZERO_BASE
from modc.report.saving import file_stem
from modc.solvers.perturbation.results import ConditionalForecast

# Dynare's default for irf_plot_threshold.
_PLOT_THRESHOLD = 1e-10


def response_pages(run: Run, names: list[str], percent: bool) -> Figures:
    """A scenario's first stoch_simul shares its pages with the others' first, and so on."""
    figures = Figures()
    responding = {each.name: [result for result in each.stochastic if result.irfs] for each in run.scenarios}
    for suffix, results in _side_by_side(responding):
        for shock in dict.fromkeys(shock for result in results.values() for shock in result.irfs):
            panels = [panel for name in names if (panel := _response_panel(run, results, shock, name, percent))]
            unit = "% deviation from the steady state" if percent else "Deviation"
            unit += f" after a shock to {variable_title(shock, run.long_names)}"
            figures += panel_pages(file_stem(run, "irf" + suffix, shock), panels, _legend(results), "Period", unit)
    return figures


def forecast_pages(run: Run, names: list[str]) -> Figures:
    """A forecast from the end of a sample is left to the plots of the smoother, and a conditional one has its own."""
    figures, alone = Figures(), {}
    for scenario in run.scenarios:
        after_samples = {each.display.get("forecast") for each in scenario.smoothed}
        alone[scenario.name] = [
            each
            for place, each in enumerate(scenario.forecasts)
            if place not in after_samples and not isinstance(each, ConditionalForecast)
        ]
    for suffix, forecasts in _side_by_side(alone):
        panels = []
        for name in names:
            curves = [
                Curve(forecast.time, part[name], line_style(number) | style)
                for number, forecast in enumerate(forecasts.values())
                for part, style in ((forecast.mean, {}), (forecast.lower, BAND), (forecast.upper, BAND))
                if name in part
            ]
            if curves:
                panels.append(Panel(variable_title(name, run.long_names), curves))
        coverage = f"{100 * next(iter(forecasts.values())).coverage:g}% band"
        legend = _legend(forecasts) | {coverage: BAND | {"color": "0.35"}}
        figures += panel_pages(file_stem(run, "forecast" + suffix), panels, legend, "Period")
    return figures


def _side_by_side(drawn: dict[str, list[Any]]) -> Iterator[tuple[str, dict[str, Any]]]:
    for index in range(max(map(len, drawn.values()), default=0)):
        yield str(index + 1) if index else "", {name: own[index] for name, own in drawn.items() if own[index:]}


def _legend(results: dict[str, Any]) -> dict[str, Any]:
    return {name: line_style(number) for number, name in enumerate(results) if len(results) > 1}


def _response_panel(run: Run, results: dict[str, Any], shock: str, name: str, percent: bool) -> Panel | None:
    """None for a variable that does not respond."""
    having = [(number, each) for number, each in enumerate(results.values()) if name in each.irfs.get(shock, ())]
    if not any(
        (np.abs(each.irfs[shock][name]) > each.display.get("irf_plot_threshold", _PLOT_THRESHOLD)).any()
        for _, each in having
    ):
        return None
    bases = [1.0 if each.loglinear else abs(each.steady_state[name]) for _, each in having]
    from_zero = percent and min(bases) < ZERO_BASE
    curves = []
    for (number, each), base in zip(having, bases, strict=True):
        response = each.irfs[shock][name] * (100 / base if percent and not from_zero else 1)
        curves.append(Curve(np.arange(1, len(response) + 1), response, line_style(number)))
    zero = Curve(np.array([1, max(len(curve.across) for curve in curves)]), [0.0, 0.0], ZERO_LINE)
    title = variable_title(name, run.long_names)
    return Panel(f"{title}\n(difference, not %)" if from_zero else title, [*curves, zero])
