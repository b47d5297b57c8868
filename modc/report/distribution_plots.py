"""Plots of households with risk: their policies, their wealth, their propensities to consume, and who gains."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from modc.core.results import Run
from modc.numerics.arrays import Array
from modc.report.distribution_tables import spread
from modc.report.panels import ZERO_LINE, Curve, Figures, Panel, line_style, panel_pages, variable_title
from modc.report.saving import file_stem
from modc.solvers.households.risk.results import ByGroup, Distribution

# A grid reaches far beyond most households, so a plot ends where this share of them is passed.
_SHOWN_SHARE = 0.99
_MOST_SHOCK_STATES, _AGES_SHOWN = 3, 3
_GROUPS = {"age": "age", "wealth": "fifth of wealth", "income": "fifth of income"}


def distribution_pages(run: Run) -> Figures:
    figures = Figures()
    for dimension in dict.fromkeys(each.dimension for scenario in run.scenarios for each in scenario.distributions):
        compared: dict[str, Distribution] = {}
        reforms: dict[str, ByGroup] = {}
        for scenario in run.scenarios:
            prefix = [scenario.name] if len(run.scenarios) > 1 else []
            own = [each for each in scenario.distributions if each.dimension == dimension and each.grids]
            for each in dict.fromkeys(own[:1] + own[-1:]):
                if not any(np.array_equal(each.mass, other.mass) for other in compared.values()):
                    compared[", ".join([*prefix, f"steady state {each.steady_state}"])] = each
            for reform in (each for each in scenario.incidence if each.dimension == dimension):
                reforms[", ".join([*prefix, f"simulation {reform.path}"])] = reform.groups
        if compared:
            figures += _policy_pages(run, next(iter(compared.values())))
            figures += _wealth_pages(run, dimension, compared)
        propensities = {label: each.mpc_by_group for label, each in compared.items() if each.mpc_by_group}
        figures += _group_pages(file_stem(run, dimension, "mpc"), propensities, {"mpc": "propensity to consume, %"})
        measures = {"gain": "gain, % of consumption", "winners": "winners, %"}
        figures += _group_pages(file_stem(run, dimension, "winners"), reforms, measures)
    return figures


def _legend(labels: Mapping[str, Any]) -> dict[str, Any]:
    return {label: line_style(number) for number, label in enumerate(labels) if len(labels) > 1}


def _shown_points(distribution: Distribution, state: str) -> int:
    return int(np.searchsorted(np.cumsum(distribution.holdings[state]), _SHOWN_SHARE)) + 2


def _policy_pages(run: Run, distribution: Distribution) -> Figures:
    """Against the first state. Any other is held at its median."""
    (state, grid), *others = distribution.grids.items()
    medians = {name: int(np.searchsorted(np.cumsum(distribution.holdings[name]), 0.5)) for name, _ in others}
    shown = slice(_shown_points(distribution, state))
    ages, shocks, _ = distribution.mass.shape
    states = {
        ", ".join(f"{name} = {values[row]:.3g}" for name, values in distribution.shocks.items()): row
        for row in spread(shocks, _MOST_SHOCK_STATES)
    }
    # The first and the last age are the least typical.
    positions = dict.fromkeys(((2 * part + 1) * ages) // (2 * _AGES_SHOWN) for part in range(_AGES_SHOWN))
    panels = []
    for name, values in distribution.policies.items():
        by_state = values.reshape(ages, shocks, *map(len, distribution.grids.values()))
        for age in positions:
            curves = [
                Curve(grid[shown], by_state[(age, row, shown, *medians.values())], line_style(number))
                for number, row in enumerate(states.values())
            ]
            when = "" if distribution.ages is None else f", age {distribution.ages[age]:g}"
            panels.append(Panel(variable_title(name, run.long_names) + when, curves))
    held = "".join(f", with {name} at {distribution.grids[name][point]:.3g}" for name, point in medians.items())
    across = f"{variable_title(state, run.long_names)} as the period begins{held}"
    return panel_pages(file_stem(run, distribution.dimension, "policies"), panels, _legend(states), across)


def _wealth_pages(run: Run, dimension: str, compared: Mapping[str, Distribution]) -> Figures:
    panels = []
    for state in next(iter(compared.values())).grids:
        shares, lorenz = [], [Curve(np.array([0.0, 100.0]), [0.0, 100.0], ZERO_LINE)]
        for number, each in enumerate(compared.values()):
            grid, shown = each.grids[state], slice(_shown_points(each, state))
            poorer, held = np.cumsum(each.holdings[state]), np.cumsum(each.holdings[state] * grid)
            shares.append(Curve(grid[shown], 100 * poorer[shown], line_style(number)))
            if held[-1] > 0:
                lorenz.append(
                    Curve(100 * np.append(0, poorer), 100 * np.append(0, held) / held[-1], line_style(number))
                )
        title = variable_title(state, run.long_names)
        panels.append(Panel(f"% of {dimension} with at most this much of {title}", shares))
        panels += [Panel(f"Lorenz curve: % of {title} that the poorest % hold", lorenz)] if lorenz[1:] else []
    return panel_pages(file_stem(run, dimension, "wealth"), panels, _legend(compared), "")


def _group_pages(stem: str, compared: Mapping[str, ByGroup], measures: Mapping[str, str]) -> Figures:
    panels = []
    for measure, unit in measures.items():
        for kind, title in _GROUPS.items():
            curves = [
                _group_curve(groups[kind], kind, measure, line_style(number))
                for number, groups in enumerate(compared.values())
                if kind in groups
            ]
            if curves:
                zero = Curve(curves[0].across[[0, -1]], [0.0, 0.0], ZERO_LINE)
                panels.append(Panel(f"{unit}, by {title}", [*curves, zero]))
    return panel_pages(stem, panels, _legend(compared), "")


def _group_curve(groups: Mapping[str, Mapping[str, float]], kind: str, measure: str, style: dict[str, Any]) -> Curve:
    values: Array = np.array([row[measure] for row in groups.values()]) * (1 if measure == "gain" else 100)
    if kind == "age":
        return Curve(np.array(list(map(int, groups))), values, style)
    return Curve(np.arange(1, len(values) + 1), values, style | {"marker": "o", "markersize": 3})
