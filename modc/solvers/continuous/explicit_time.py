"""For a model that mentions t: what happens between the points of a mesh, or after its end, and would be missed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from modc.core.errors import SolveError
from modc.numerics.arrays import Array
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.problem import ContinuousModel, Instants, PointFunction, evaluate_at
from modc.solvers.continuous.scales import JUST_INSIDE

# The value of t in the long run. A model that has not settled by then has no steady state.
DISTANT_FUTURE = 1e9
_SCANNED_TIMES = 20_000
_MOST_SWITCHES = 5_000
# Comparisons of t are scanned evenly up to this time, and in equal ratios from this share of the first unit on.
_EVENLY_UNTIL = 100
_EARLIEST_SWITCH = 1e-6
_SCANNED_RATIOS = 200_000
# Enough to narrow any cell of the scan to neighbouring numbers.
_BISECTIONS = 60
# Two dates this near, relatively, differ only by rounding, and would leave a segment without width.
_SAME_DATE = 1e-11
# A function of time has settled within this share of its range. The search for that starts at this time.
_SETTLED = 1e-9
_EARLIEST_MOVEMENT = 1e-3


def switches_at(model: ContinuousModel, parameters: Any, time: Array) -> Array:
    """Whether each comparison of t holds."""
    return evaluate_at(model.switches, np.empty(0), Instants(time, np.empty(0), parameters))


def with_switches(model: ContinuousModel, parameters: Any, forecasts: list[Forecast], end: float) -> list[Forecast]:
    """Each comparison of t as one more exogenous variable, so that meshes have a node wherever it changes."""
    if not len(switches_at(model, parameters, np.zeros(1))):
        return forecasts
    switch_dates, extended = _switch_dates(model, parameters, end), []
    for forecast in forecasts:
        others = np.array([end, *forecast.dates, *(each.learnt for each in forecasts)])
        nearest = others[np.abs(switch_dates[:, None] - others).argmin(axis=1)]
        dates = np.where(np.abs(switch_dates - nearest) <= _SAME_DATE * np.maximum(nearest, 1), nearest, switch_dates)
        dates = np.union1d(forecast.dates, dates[(forecast.learnt < dates) & (dates < end)])
        edges = np.concatenate([[forecast.learnt], dates, [end]])
        between = (edges[:-1] + edges[1:]) / 2
        levels = np.vstack([forecast.at(edges[:-1]), switches_at(model, parameters, between)])
        extended.append(Forecast(forecast.learnt, dates, levels))
    return extended


def _switch_dates(model: ContinuousModel, parameters: Any, end: float) -> Array:
    evenly = np.linspace(0, min(end, _EVENLY_UNTIL), _SCANNED_TIMES)
    time = np.union1d(evenly, np.geomspace(_EARLIEST_SWITCH * min(end, 1), end, _SCANNED_RATIOS))
    holds = switches_at(model, parameters, time)
    switch, cell = np.nonzero(np.diff(holds))
    if len(cell) > _MOST_SWITCHES:
        raise SolveError(f"the comparisons of t change more than {_MOST_SWITCHES:,} times before t = {end:g}")
    before, after = time[cell], time[cell + 1]
    for _ in range(_BISECTIONS):
        middle = (before + after) / 2
        same = switches_at(model, parameters, middle)[switch, np.arange(len(cell))] == holds[switch, cell]
        before, after = np.where(same, middle, before), np.where(same, after, middle)
    # So that `t > 5` changes at 5, and not at the next number after it.
    return np.unique([float(f"{date:.13g}") for date in after])


def missed_means(function: PointFunction, variables: Array, mesh: Mesh, instants: Instants) -> Array:
    """How far Simpson's rule is from each row's mean over each interval, with the variables held at its centre."""
    panels = max(4, _SCANNED_TIMES // (2 * len(mesh.widths)))
    shares = np.linspace(JUST_INSIDE, 1 - JUST_INSIDE, 2 * panels + 1)
    # Simpson's rule on many panels, less the rule on one.
    weights = np.r_[1, np.tile([4, 2], panels)[:-1], 1] / (6 * panels)
    weights[[0, panels, -1]] -= np.array([1, 4, 1]) / 6
    centres = np.repeat(mesh.left + 1, len(shares))
    time = (mesh.edges[:-1, None] + mesh.widths[:, None] * shares).ravel()
    values = evaluate_at(function, variables[:, centres], instants.at(centres)._replace(time=time))
    values = values.reshape(len(values), len(mesh.widths), len(shares))
    with np.errstate(all="ignore"):
        return np.nan_to_num(np.abs((values - values[:, :, panels, None]) @ weights), posinf=0.0)


@np.errstate(all="ignore")
def last_movement(rows_at: Callable[[Array], Array], rounding: Array) -> float:
    """The time after which some functions of time stay at their long-run values."""
    time = np.append(0, np.geomspace(_EARLIEST_MOVEMENT, DISTANT_FUTURE, 5 * _SCANNED_TIMES))
    values = rows_at(time)
    distance = np.nan_to_num(np.abs(values - values[:, -1:]), posinf=0.0)
    moving = (distance > np.maximum(_SETTLED * distance.max(axis=1), rounding)[:, None]).any(axis=0)
    return float(time[moving].max(initial=0.0))
