"""Sensitivities and a fit, as cells for the terminal and the report."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from modc.core.errors import listing
from modc.core.results import Scenario

MOST_ELASTICITIES = 20


class Elasticity(NamedTuple):
    """The percentage by which a result moves for one percent more of a parameter."""

    result: str
    where: str
    parameter: str
    derivative: float
    #: NaN if the result or the parameter is zero.
    value: float


def elasticities(scenario: Scenario) -> list[Elasticity]:
    """Largest first. A path counts where it moves most, and against its largest size, since it may pass through zero."""
    found = [each for parameter in scenario.sensitivities for each in _by(scenario, parameter) if each.derivative]
    return sorted(found, key=lambda each: (-np.nan_to_num(abs(each.value), nan=-1), -abs(each.derivative)))


def _by(scenario: Scenario, parameter: str) -> Iterator[Elasticity]:
    size, slopes = abs(scenario.parameters[parameter] or np.nan), scenario.sensitivities[parameter]

    def entry(result: str, where: str, derivative: float, level: float) -> Elasticity:
        derivative = 0.0 if abs(derivative) < 1e-8 * abs(level) or derivative != derivative else float(derivative)
        return Elasticity(
            result, where, parameter, derivative, derivative * size / abs(level) if abs(level) > 1e-12 else np.nan
        )

    for state in slopes["steady_states"][-1:]:
        yield from (entry(name, "steady state", slope, scenario.steady_state[name]) for name, slope in state.items())
    for path in scenario.paths[-1:]:
        of_path = path.sensitivities[parameter]
        if path.objective is not None:
            yield entry("objective", "", of_path["objective"], path.objective)
        for name in [*path.series, *path.details.get("instruments", ())]:
            derivatives, levels = of_path["series" if name in path.series else "exogenous"][name], path.shown(name)
            keeps_sign = np.nanmin(levels) * np.nanmax(levels) > 0 and np.nanmin(np.abs(levels)) > 1e-6 * np.nanmax(
                np.abs(levels)
            )
            sizes = np.abs(levels) if keeps_sign else np.where(np.isnan(levels), np.nan, np.nanmax(np.abs(levels)))
            peak = int(np.nan_to_num(np.abs(derivatives) / np.maximum(sizes, 1e-300)).argmax())
            when = path.dates[peak] if path.dates else f"{'t =' if path.continuous else 'period'} {path.time[peak]:.4g}"
            yield entry(name, when, derivatives[peak], sizes[peak])
    for result, of_result in zip(scenario.stochastic[-1:], slopes["stochastic"][-1:], strict=True):
        for moment in ("mean", "standard_deviation"):
            for name, slope in of_result["moments"].get(moment, {}).items():
                yield entry(name, moment.replace("_", " "), slope, result.moments[moment][name])


def elasticity_cells(scenario: Scenario) -> list[list[str]]:
    """The largest, with each parameter's own largest among them."""
    ranked = elasticities(scenario)
    leaders = {each.parameter: each for each in reversed(ranked)}
    shown = [each for rank, each in enumerate(ranked) if rank < MOST_ELASTICITIES or leaders[each.parameter] is each]
    cells = [
        [
            each.result,
            each.where,
            each.parameter,
            "-" if np.isnan(each.value) else f"{each.value:+.4g}",
            f"{each.derivative:+.6g}",
        ]
        for each in shown
    ]
    idle = [
        ["nothing moves", "", parameter, "0", "0"] for parameter in scenario.sensitivities if parameter not in leaders
    ]
    return [["Sensitivity of", "where", "to", "elasticity", "derivative"], *cells, *idle]


def fit_cells(fit: dict[str, Any]) -> list[list[str]]:
    def row(target: dict[str, Any]) -> list[str]:
        wanted, reached = (np.nan if target[key] is None else target[key] for key in ("wanted", "reached"))
        miss = 0.0 if abs(reached - wanted) <= 1e-9 * abs(wanted) + 1e-13 else reached - wanted
        return [target["target"], f"{wanted:.6g}", f"{reached:.6g}", f"{miss:.2g}", f"{target['weight']:g}"]

    return [["Target", "wanted", "reached", "miss", "weight"], *map(row, fit["targets"])]


def fit_remarks(fit: dict[str, Any]) -> list[str]:
    lines = [
        f"{name} = {value:.12g};" + "  // at its bound" * (name in fit["at_bound"])
        for name, value in fit["parameters"].items()
    ]
    for change in fit["undetermined"]:
        parts = listing([f"{name} by {part:+.3g}" for name, part in change.items()], 12)
        what = f"a move of {parts} together" if len(change) > 1 else next(iter(change))
        lines.append(f"// The targets do not determine {what}.")
    return lines
