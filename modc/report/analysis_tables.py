"""Sensitivities and a fit, as cells for the terminal and the report."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from modc.core.errors import listing
from modc.core.results import Path, Scenario
from modc.numerics.arrays import Array
from modc.numerics.tolerances import LEAST_UNIT, SAME_VALUE
from modc.report.relative import ZERO_BASE

MOST_ELASTICITIES = 20
# A derivative below this share of its result is what a central difference leaves of zero.
_DIFFERENCE_NOISE = 1e-8
# A path that comes within this share of its largest value of zero is taken to pass through it.
_NEAR_ZERO = 1e-6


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
    """Of the last steady state, the last path and the last moments."""
    size, slopes = abs(scenario.parameters[parameter] or np.nan), scenario.sensitivities[parameter]

    def entry(result: str, where: str, derivative: float, level: float) -> Elasticity:
        if not abs(derivative) >= _DIFFERENCE_NOISE * abs(np.nan_to_num(level)):
            derivative = 0.0
        value = derivative * size / abs(level) if abs(level) > ZERO_BASE else np.nan
        return Elasticity(result, where, parameter, float(derivative), value)

    if scenario.steady_states:
        for name, slope in slopes["steady_states"][-1].items():
            yield entry(name, "steady state", slope, scenario.steady_state[name])
    if scenario.paths:
        path, of_path = scenario.path, scenario.path.sensitivities[parameter]
        if path.objective is not None:
            yield entry("objective", "", of_path["objective"], path.objective)
        for name in [*path.series, *path.details.get("instruments", ())]:
            derivatives = of_path["series" if name in path.series else "exogenous"][name]
            sizes = _sizes_along(path.shown(name))
            peak = int(np.nan_to_num(np.abs(derivatives) / np.maximum(sizes, LEAST_UNIT)).argmax())
            yield entry(name, _when(path, peak), derivatives[peak], sizes[peak])
    if scenario.stochastic:
        for moment in ("mean", "standard_deviation"):
            for name, slope in slopes["stochastic"][-1]["moments"].get(moment, {}).items():
                yield entry(name, moment.replace("_", " "), slope, scenario.stochastic[-1].moments[moment][name])


def _sizes_along(levels: Array) -> Array:
    sizes = np.abs(levels)
    keeps_sign = np.nanmin(levels) * np.nanmax(levels) > 0 and np.nanmin(sizes) > _NEAR_ZERO * np.nanmax(sizes)
    return sizes if keeps_sign else np.where(np.isnan(levels), np.nan, np.nanmax(sizes))


def _when(path: Path, column: int) -> str:
    if path.dates:
        return path.dates[column]
    return f"t = {path.time[column]:.4g}" if path.continuous else f"period {path.time[column]:.4g}"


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
        miss = 0.0 if SAME_VALUE.holds(reached, wanted) else reached - wanted
        return [target["target"], f"{wanted:.6g}", f"{reached:.6g}", f"{miss:.2g}", f"{target['weight']:g}"]

    return [["Target", "wanted", "reached", "miss", "weight"], *map(row, fit["targets"])]


def fit_remarks(fit: dict[str, Any]) -> list[str]:
    lines = [
        f"{name} = {value:.12g};  // at its bound" if name in fit["at_bound"] else f"{name} = {value:.12g};"
        for name, value in fit["parameters"].items()
    ]
    for change in fit["undetermined"]:
        parts = listing([f"{name} by {part:+.3g}" for name, part in change.items()], 12)
        what = f"a move of {parts} together" if len(change) > 1 else next(iter(change))
        lines.append(f"// The targets do not determine {what}.")
    return lines
