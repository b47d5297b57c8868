"""Priors, slices through the mode, what the smoother found, and the strength of identification."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from modc.core.results import Run, Scenario
from modc.estimation.results import Estimation, Identification, Smoothed
from modc.numerics.arrays import Array
from modc.numerics.tolerances import ROUNDED_ZERO
from modc.report.decomposition_plots import decomposition_pages
from modc.report.panels import (
    BAND,
    COLOURS,
    DATA_POINTS,
    ZERO_LINE,
    Curve,
    Figures,
    Panel,
    house_style,
    in_pages,
    line_style,
    panel_pages,
    plotted_time,
    variable_title,
)
from modc.report.posterior_plots import MODE, band_curves, band_label, posterior_pages, response_pages, trace_pages
from modc.report.saving import file_stem
from modc.solvers.perturbation.results import Forecast

_NO_SOLUTION = {"color": "#b00020", "linestyle": "none", "marker": "x", "markersize": 3}
_SMOOTHED = line_style(0) | {"linewidth": 1.0}
_FORECAST: dict[str, Any] = {"color": COLOURS[2], "linestyle": "-"}
#: Before a forecast, the sample is shown for so many times its length.
_HISTORY_SHOWN = 4
_BARS_ON_A_PAGE = 50


@dataclass(frozen=True)
class _Choice:
    """What the person asks for, over what the file does."""

    run: Run
    names: list[str]
    #: Whether the person has named them, so that a command's own list does not count.
    are_chosen: bool

    def variables(self, known: Sequence[str], listed: Sequence[str]) -> list[str]:
        if listed and not self.are_chosen:
            return [name for name in dict.fromkeys(listed) if name in known]
        return [name for name in self.names if name in known]

    def title(self, name: str) -> str:
        return variable_title(name, self.run.long_names)


def estimation_pages(run: Run, names: list[str], are_chosen: bool, heed_options: bool) -> Figures:
    """With `heed_options`, nograph and plot_priors = 0 leave plots out."""
    figures, choice = Figures(), _Choice(run, names, are_chosen)

    def drawn(options: dict[str, Any]) -> bool:
        return not (heed_options and options.get("nograph"))

    for scenario in run.scenarios:
        stem = file_stem(run, scenario.name) if len(run.scenarios) > 1 else file_stem(run)
        for number, estimation in _numbered(scenario.estimations):
            if drawn(estimation.display):
                if estimation.display.get("plot_priors", 1) or not heed_options:
                    figures += _prior_pages(f"{stem}_priors{number}", estimation)
                figures += _slice_pages(f"{stem}_mode_check{number}", estimation)
            if estimation.posterior and drawn(estimation.display):
                figures += posterior_pages(f"{stem}_posterior{number}", estimation)
                figures += trace_pages(f"{stem}_traces{number}", estimation.posterior)
                responding = list(next(iter(estimation.posterior.get("irfs", {}).values()), ()))
                listed = choice.variables(responding, estimation.display.get("variables", ()))
                titles = {name: choice.title(name) for name in listed}
                figures += response_pages(f"{stem}_posterior_irfs{number}", estimation.posterior, titles)
        for number, smoothed in _numbered(scenario.smoothed):
            if drawn(smoothed.display):
                figures += _shock_pages(f"{stem}_smoothed_shocks{number}", smoothed, choice)
                figures += _variable_pages(f"{stem}_smoothed{number}", smoothed, choice)
                figures += _forecast_pages(f"{stem}_smoothed_forecast{number}", smoothed, scenario, choice)
        views = [(each, view) for each in scenario.decompositions for view in each.display.get("plots", [{}])]
        for number, (decomposition, view) in _numbered([pair for pair in views if drawn(pair[1])]):
            variables = choice.variables(list(decomposition.series), view.get("variables", ()))
            titles = {name: choice.title(name) for name in variables}
            figures += decomposition_pages(f"{stem}_decomposition{number}", decomposition, view, titles)
        for number, identification in _numbered(scenario.identification):
            if drawn(identification.display):
                figures += _strength_pages(f"{stem}_identification{number}", identification)
    return figures


def _numbered(records: Sequence[Any]) -> Iterator[tuple[str, Any]]:
    return ((str(number) if number > 1 else "", record) for number, record in enumerate(records, 1))


def _upright(position: float, values: Array) -> Curve:
    """A line at the mode, as tall as the values."""
    finite = values[np.isfinite(values)]
    return Curve([position, position], [finite.min(), finite.max()] if finite.size else [np.nan, np.nan], MODE)


def _prior_pages(stem: str, estimation: Estimation) -> Figures:
    panels, modes = [], estimation.at_mode("values")
    for name, prior in estimation.priors.items():
        if prior.get("grid") is not None:
            curves = [Curve(prior["grid"], prior["density"], line_style(0))]
            panels.append(Panel(name, [*curves, _upright(modes[name], np.append(prior["density"], 0.0))]))
    legend = {"prior": line_style(0)} | ({"posterior mode": MODE} if estimation.mode else {})
    return panel_pages(stem, panels, legend, "Value", "Density")


def _slice_pages(stem: str, estimation: Estimation) -> Figures:
    """Both curves are measured from their values at the mode, so that they share a scale."""
    mode = estimation.mode or estimation.initial
    parts = ["log_posterior", "log_likelihood"] if estimation.has_priors else ["log_likelihood"]
    legend = {part.replace("_", " "): line_style(number) for number, part in enumerate(parts)} | {"mode": MODE}
    panels = []
    for name, cut in (estimation.slices or {}).items():
        changes = [np.where(np.isfinite(cut[part]), cut[part] - mode[part], np.nan) for part in parts]
        curves = [Curve(cut["grid"], change, line_style(number)) for number, change in enumerate(changes)]
        heights, unsolved = np.concatenate([[0.0], *changes]), cut["grid"][np.isnan(changes[0])]
        if unsolved.size:
            curves.append(Curve(unsolved, np.full(unsolved.size, np.nanmin(heights)), _NO_SOLUTION))
            legend["no solution"] = _NO_SOLUTION
        panels.append(Panel(name, [*curves, _upright(mode["values"][name], heights)]))
    return panel_pages(stem, panels, legend, "Value", "Change from the mode")


def _time_label(smoothed: Smoothed) -> str:
    return "Date" if smoothed.dates else "Period"


def _shock_pages(stem: str, smoothed: Smoothed, choice: _Choice) -> Figures:
    time = plotted_time(smoothed)
    series = {choice.title(name): values for name, values in smoothed.shocks.items()}
    bands = {
        choice.title(name): band_curves(time, each, _SMOOTHED)
        for name, each in smoothed.bands.get("shocks", {}).items()
    }
    series |= {f"Error in measuring {name}": values for name, values in smoothed.measurement_errors.items()}
    panels = [
        Panel(
            title, [Curve(time, values, _SMOOTHED), Curve(time[[0, -1]], [0.0, 0.0], ZERO_LINE), *bands.get(title, ())]
        )
        for title, values in series.items()
        if (np.abs(values) > ROUNDED_ZERO).any()
    ]
    legend = {"posterior mean": _SMOOTHED, band_label(smoothed.coverage): _SMOOTHED | BAND} if smoothed.coverage else {}
    return panel_pages(stem, panels, legend, _time_label(smoothed), "Smoothed shock")


def _history(smoothed: Smoothed, name: str, first: int = 0) -> list[Curve]:
    time = plotted_time(smoothed)[first:]
    curves = [Curve(time, smoothed.variables[name][first:], _SMOOTHED)]
    return [*curves, Curve(time, smoothed.data[name][first:], DATA_POINTS)] if name in smoothed.data else curves


def _legend(smoothed: Smoothed, names: list[str]) -> dict[str, Any]:
    return {"smoothed": _SMOOTHED} | ({"data": DATA_POINTS} if smoothed.data.keys() & names else {})


def _variable_pages(stem: str, smoothed: Smoothed, choice: _Choice) -> Figures:
    """The observed variables come first, whatever the command lists."""
    listed = smoothed.display.get("variables") or [name for name in choice.names if name in smoothed.variables]
    names = choice.variables(list(smoothed.variables), [*smoothed.data, *listed])
    panels, legend, band = [], _legend(smoothed, names), _SMOOTHED | BAND
    for name in names:
        curves = _history(smoothed, name)
        if name in smoothed.uncertainty:
            time, values, width = curves[0].across, curves[0].values, 2 * smoothed.uncertainty[name]
            curves += [Curve(time, values - width, band), Curve(time, values + width, band)]
            legend["two standard deviations"] = band
        elif smoothed.coverage and name in smoothed.bands["variables"]:
            curves += band_curves(curves[0].across, smoothed.bands["variables"][name], _SMOOTHED)
            legend[band_label(smoothed.coverage)] = band
        panels.append(Panel(choice.title(name), curves))
    return panel_pages(stem, panels, legend, _time_label(smoothed))


def _forecast_pages(stem: str, smoothed: Smoothed, scenario: Scenario, choice: _Choice) -> Figures:
    position = smoothed.display.get("forecast", -1)
    if position not in range(len(scenario.forecasts)):
        return Figures()
    forecast: Forecast = scenario.forecasts[position]
    known = [name for name in forecast.mean if name in smoothed.variables]
    names = choice.variables(known, smoothed.display.get("variables", ()))
    ahead = plotted_time(smoothed, smoothed.time[-1] + forecast.time)
    first = max(0, len(smoothed.time) - _HISTORY_SHOWN * len(ahead))
    band, panels = _FORECAST | BAND, []
    for name in names:
        parts = ((forecast.mean, _FORECAST), (forecast.lower, band), (forecast.upper, band))
        curves = [Curve(ahead, part[name], style) for part, style in parts]
        panels.append(Panel(choice.title(name), _history(smoothed, name, first) + curves))
    legend = _legend(smoothed, names) | {"forecast": _FORECAST, f"{100 * forecast.coverage:g}% band": band}
    return panel_pages(stem, panels, legend, _time_label(smoothed))


def _strength_pages(stem: str, identification: Identification) -> Figures:
    """The strongest first, on a scale of logs. A quantity without a strength has words in place of its bar."""
    strengths = {name: value for name, value in identification.strength.items() if 0 < value < np.inf}
    if not strengths:
        return Figures()
    unidentified = {name for group in identification.unidentified for name in group}
    limits = min(*strengths.values(), 1.0) / 3, 3 * max(*strengths.values(), 1.0)
    figures = Figures()
    for page in in_pages(sorted(identification.values, key=lambda name: -strengths.get(name, 0.0)), _BARS_ON_A_PAGE):
        with house_style():
            figure = Figure(figsize=(6.0, 1.0 + 0.2 * len(page)), layout="constrained", label=stem)
            axes = figure.subplots()
            axes.barh(range(len(page)), [strengths.get(name, np.nan) for name in page], 0.7, color=COLOURS[0])
            for row, name in enumerate(page):
                if name not in strengths:
                    words = "not identified" if name in unidentified else "identified, at a value of zero"
                    axes.annotate(words, (limits[0], row), (3, 0), textcoords="offset points", va="center", fontsize=7)
            axes.axvline(1.0, **MODE)
            axes.set(xscale="log", xlim=limits, ylim=(len(page) - 0.5, -0.5))
            axes.set_xlabel(f"Strength: the value over its standard error in {identification.periods} periods")
            axes.set_yticks(range(len(page)), page)
            axes.xaxis.set_major_formatter("{x:g}")
            axes.tick_params(axis="x", which="minor", labelbottom=False)
        figures.append(figure)
    return figures
