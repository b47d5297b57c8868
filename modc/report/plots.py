"""The figures of a run: its paths, `rplot` commands, phase diagrams, responses, forecasts and estimates, or else its steady states."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from modc.core.errors import ModelError
from modc.core.results import Path, Run, Scenario
from modc.numerics.arrays import Array
from modc.numerics.tolerances import SAME_VALUE
from modc.report.distribution_plots import distribution_pages
from modc.report.ends import Ends, ends_of
from modc.report.estimation_plots import estimation_pages
from modc.report.life_cycle_plots import life_cycle_pages, names_by_age
from modc.report.panels import (
    COLOURS,
    DASHES,
    Curve,
    Figures,
    Panel,
    add_legend,
    house_style,
    in_pages,
    line_style,
    panel_pages,
    plotted_time,
    variable_title,
)
from modc.report.phase_diagram import draw_phase_diagram
from modc.report.policy_plots import policy_pages
from modc.report.relative import percentage_change
from modc.report.saving import file_stem
from modc.report.selection import chosen_variables
from modc.report.sensitivity_plots import sensitivity_pages
from modc.report.stochastic_plots import forecast_pages, response_pages
from modc.report.terminal import number_text, time_title

#: Beyond this many variables, plots would make the page slow to write and to open.
MOST_IN_A_REPORT = 200
_STEADY = {"color": "0.35", "linestyle": (0, (1, 2)), "linewidth": 0.9, "zorder": 1}
_INITIAL = {"color": "0.75", "linestyle": "-", "linewidth": 0.6, "zorder": 0}
_REFERENCES = {"steady state": _STEADY, "initial steady state": _INITIAL}


class _Simulation(NamedTuple):
    label: str
    scenario: Scenario
    path: Path
    ends: Ends

    def base(self, name: str) -> float:
        """What deviations are measured from: where the path starts from, or failing that its first value."""
        start = (self.ends.initial or {}).get(name, np.nan)
        if np.isnan(start):
            return self.path[name][1 if name in self.path.details.get("without_history", ()) else 0]
        return start


def run_figures(
    run: Run, variables: Iterable[str] | None = None, percent: bool = False, for_report: bool = False
) -> Figures:
    """Empty if there is nothing to draw. A report also has the plots that the file's options turn off."""
    percent = percent and not run.relative_to
    variables = [variables] if isinstance(variables, str) else variables and list(variables)
    names, by_age = plotted_variables(run, variables), names_by_age(run)
    if variables and by_age:
        by_age = [name for name in chosen_variables(variables, [*names, *by_age]) if name in by_age]
    if for_report and not variables:
        names = names[:MOST_IN_A_REPORT]
    figures = _simulation_figures(run, names, percent)
    figures += estimation_pages(run, names, are_chosen=bool(variables), heed_options=not for_report)
    figures += response_pages(run, names, percent) + forecast_pages(run, names)
    figures += policy_pages(run, names, are_chosen=bool(variables))
    solved: dict[str, float] = next((scenario.steady_state for scenario in run.scenarios if scenario.steady_states), {})
    if not (figures or any(scenario.has_estimation_results for scenario in run.scenarios)):
        figures = _steady_state_pages(run, [name for name in names if name in solved], percent)
    figures += life_cycle_pages(run, by_age) + distribution_pages(run) + sensitivity_pages(run, names)
    return _after_own_figures(run, figures)


def _after_own_figures(run: Run, figures: Figures) -> Figures:
    if not any(scenario.figures for scenario in run.scenarios):
        return figures
    from modc.report.own_figures import own_figures

    return Figures([*own_figures(run), *figures])


def _simulation_figures(run: Run, names: list[str], percent: bool) -> Figures:
    simulations = []
    for scenario in run.scenarios:
        paths = [path for path in scenario.paths if path.details.get("replication", 1) == 1]
        for number, path in enumerate(paths, 1):
            label = f"{scenario.name}, simulation {number}" if len(paths) > 1 else scenario.name
            # A path in logs does not share the steady states' scale.
            ends = Ends(None, None, False) if path.details.get("loglinear") else ends_of(scenario, path)
            simulations.append(_Simulation(label, scenario, path, ends))
    if not simulations:
        return Figures()
    figures = _path_pages(run, simulations, names, percent)
    requests = dict.fromkeys(tuple(names) for scenario in run.scenarios for names in scenario.plots)
    for number, together in enumerate(requests, 1):
        asking = [each for each in simulations if list(together) in each.scenario.plots]
        figures += _rplot(run, number, asking, together, percent) if asking else []
    for scenario in run.scenarios:
        if scenario.paths and "policy" in scenario.path.details:
            with house_style():
                figures.append(draw_phase_diagram(scenario.path, scenario.steady_state))
            figures[-1].set_label(file_stem(run, scenario.name, "phase"))
    return figures


def plotted_variables(run: Run, wanted: Iterable[str] | None) -> list[str]:
    """Unless others are wanted: the endogenous variables, and the exogenous ones that move."""
    paths = [path for scenario in run.scenarios for path in scenario.paths]
    if not paths:
        names = next((list(scenario.steady_state) for scenario in run.scenarios if scenario.steady_states), [])
        listed = [each.steady_state for scenario in run.scenarios for each in scenario.stochastic]
        listed += [each.mean for scenario in run.scenarios for each in scenario.forecasts]
        listed += [each.variables | each.shocks for scenario in run.scenarios for each in scenario.smoothed]
        listed += [each.series for scenario in run.scenarios for each in scenario.decompositions]
        names = list(dict.fromkeys([*(name for each in listed for name in each), *names]))
        return _chosen_aggregates(run, wanted, names) if wanted and names else names
    if wanted:
        return _chosen_aggregates(run, wanted, list(paths[0]))
    moving = [name for name in paths[0].exogenous if _moves(np.concatenate([path.shown(name) for path in paths]))]
    instruments = [name for path in paths for name in path.details.get("instruments", ())]
    return list(dict.fromkeys([*paths[0].series, *moving, *instruments]))


def _chosen_aggregates(run: Run, wanted: Iterable[str], names: list[str]) -> list[str]:
    """The households' variables may be wanted too, and have plots of their own."""
    return [name for name in chosen_variables(wanted, [*names, *names_by_age(run)]) if name in names]


def _moves(values: Array) -> bool:
    return len(np.unique(values[np.isfinite(values)])) > 1


def _unit(run: Run, simulations: list[_Simulation], percent: bool) -> str:
    if not percent:
        return f"% change from {run.relative_to}" if run.relative_to else ""
    at_rest = [each.ends.starts_at_rest for each in simulations]
    if not any(at_rest):
        return "% deviation from the first value"
    if not all(at_rest):
        return "% deviation from the steady state, or else the first value"
    moves = any(each.ends.differ for each in simulations)
    return "% deviation from the initial steady state" if moves else "% deviation from the steady state"


def _time_label(simulations: list[_Simulation]) -> str:
    return time_title(simulations[0].path)


def _starts_at_zero(simulations: list[_Simulation], name: str) -> bool:
    return any(np.isnan(percentage_change(0.0, each.base(name))) for each in simulations)


def _measured(values: Any, base: float, percent: bool, from_zero: bool) -> Any:
    if not percent:
        return values
    return np.subtract(values, base) if from_zero else percentage_change(values, base)


def _path_pages(run: Run, simulations: list[_Simulation], names: list[str], percent: bool) -> Figures:
    legend = {each.label: line_style(number) for number, each in enumerate(simulations) if len(simulations) > 1}
    panels = [_path_panel(run, simulations, name, percent) for name in names]
    drawn = {curve.reference for panel in panels for curve in panel.curves}
    legend |= {label: style for label, style in _REFERENCES.items() if label in drawn}
    return panel_pages(file_stem(run), panels, legend, _time_label(simulations), _unit(run, simulations, percent))


def _path_panel(run: Run, simulations: list[_Simulation], name: str, percent: bool) -> Panel:
    """One variable in each simulation, with a level line for each steady state."""
    from_zero = percent and _starts_at_zero(simulations, name)
    curves, marks = [], []
    for number, each in enumerate(simulations):
        time, base, style = plotted_time(each.path), each.base(name), line_style(number)
        curves.append(Curve(time, _measured(each.path.shown(name), base, percent, from_zero), style))
        ends, span = each.ends, time[[0, -1]]
        # Without an end, as along a path with random draws, the line is that of the start.
        resting = ends.terminal or (ends.initial if ends.starts_at_rest else None)
        if run.relative_to:
            curves.append(Curve(span, [0.0, 0.0], _INITIAL))
        elif resting and name in resting and each.scenario.steady_states:
            last = _measured(np.full(2, resting[name]), base, percent, from_zero)
            marks.append(Curve(span, last, _STEADY | {"color": style["color"]}, "steady state"))
            if ends.differ and ends.starts_at_rest:
                first = _measured(np.full(2, base), base, percent, from_zero)
                curves.append(Curve(span, first, _INITIAL, "initial steady state"))
    if marks and SAME_VALUE.holds([mark.values for mark in marks], marks[0].values):
        marks = [marks[0]._replace(style=_STEADY)]
    title = variable_title(name, run.long_names)
    if from_zero:
        title += "\n(difference, not %)"
    if percent and not marks and any(each.ends.starts_at_rest for each in simulations):
        title += "\n(from its first value)"
    return Panel(title, curves + marks)


def _rplot(run: Run, count: int, simulations: list[_Simulation], names: tuple[str, ...], percent: bool) -> Figures:
    """As in Dynare, the variables share one pair of axes."""
    curves, legend = [], {}
    for position, name in enumerate(chosen_variables(names, simulations[0].path)):
        from_zero = percent and _starts_at_zero(simulations, name)
        title = variable_title(name, run.long_names)
        if from_zero:
            title += ", difference"
        for number, each in enumerate(simulations):
            style = {"color": COLOURS[position % len(COLOURS)], "linestyle": DASHES[number % len(DASHES)]}
            legend[f"{title}, {each.label}" if len(simulations) > 1 else title] = style
            values = _measured(each.path.shown(name), each.base(name), percent, from_zero)
            first, last = each.path.details.get("plotted_periods", {}).get(" ".join(names), (-np.inf, np.inf))
            shown = (first <= each.path.time) & (each.path.time <= last)
            curves.append(Curve(np.asarray(plotted_time(each.path))[shown], values[shown], style))
    stem, unit = file_stem(run, f"rplot{count}"), _unit(run, simulations, percent)
    return panel_pages(stem, [Panel("", curves)], legend, _time_label(simulations), unit)


def _steady_state_bars(run: Run, names: list[str], percent: bool) -> dict[str, Array]:
    bars = {}
    for scenario in run.scenarios:
        states = [np.array([state[name] for name in names]) for state in scenario.steady_states]
        for number, state in enumerate(states, 1):
            if percent and number == 1:
                continue
            values = percentage_change(state, states[0]) if percent else state
            label = f"{scenario.name}, steady state {number}" if len(states) > 1 else scenario.name
            # Rounding error would be drawn as a change.
            bars[label] = values.round(9) if percent or run.relative_to else values
    if not bars:
        raise ModelError("with one steady state and no path there are no deviations to plot: plot the levels")
    return bars


def _steady_state_pages(run: Run, names: list[str], percent: bool) -> Figures:
    figures = Figures()
    unit = f", % change from {run.relative_to or 'the first'}" if percent or run.relative_to else ""
    for page in in_pages(names, 25):
        bars = _steady_state_bars(run, list(page), percent)
        with house_style():
            height = 1.0 + len(page) * (0.16 + 0.12 * len(bars))
            figure = Figure(figsize=(6.5, height), layout="constrained", label=file_stem(run))
            axes, thickness, handles = figure.subplots(), 0.8 / len(bars), {}
            for number, (label, values) in enumerate(bars.items()):
                places = np.arange(len(page)) - 0.4 + thickness * (number + 0.5)
                drawn = axes.barh(places, np.nan_to_num(values), thickness, color=COLOURS[number % len(COLOURS)])
                axes.bar_label(drawn, [number_text(value, 4) for value in values], padding=2, fontsize=7)
                handles[label] = drawn
            axes.set_yticks(
                range(len(page)), [textwrap.fill(variable_title(name, run.long_names), 50) for name in page]
            )
            axes.margins(x=0.15)
            axes.set(xlabel="Steady state" + unit, ylim=(len(page) - 0.5, -0.5))
            add_legend(figure, handles if len(handles) > 1 else {})
        figures.append(figure)
    return figures
