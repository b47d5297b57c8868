"""The fields of oo_ that hold a forecast and a planner's welfare."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any

import numpy as np

from modc.matlab.values import Value, column
from modc.run.matlab.fields.kinds import Field, result
from modc.run.matlab.fields.moments import reported
from modc.run.matlab.fields.shocks import observed_names
from modc.run.state import RunState
from modc.run.stochastic.findings import ForecastFound, WelfareFound


def _note_forecast(state: RunState, found: ForecastFound) -> None:
    forecast, own_names = found.forecast, list(found.forecast.mean)
    observed = observed_names(state) if any(found.errors.values()) else []
    quantile = NormalDist().inv_cdf((1 + forecast.coverage) / 2)
    fields: dict[str, dict[str, Value]] = {}
    for place, name, sign in reported(state, own_names, found.is_listed):
        own = own_names[place]
        mean, width = sign * forecast.mean[own][1:], (forecast.upper[own] - forecast.mean[own])[1:]
        paths = {"Mean": mean, "HPDinf": mean - width, "HPDsup": mean + width}
        if name in observed:
            wider = np.sqrt(width**2 + quantile**2 * found.errors.get(name, 0.0))
            paths |= {"HPDinf_ME": mean - wider, "HPDsup_ME": mean + wider}
        for part, path in paths.items():
            fields.setdefault(part, {})[name] = column(path + 0.0)
    if found.announced:
        fields["Exogenous"] = {name: column(path) for name, path in found.announced.items()}
    state.structures.held["oo_.forecast"] = fields


def _note_welfare(state: RunState, found: WelfareFound) -> None:
    welfare = found.welfare
    conditional = welfare["conditional"]
    if "order" in welfare:
        at_zero = welfare.get("conditional_with_zero_multipliers", conditional)
        conditional = {"steady_initial_multiplier": conditional, "zero_initial_multiplier": at_zero}
    value = {"unconditional": welfare["unconditional"], "conditional": conditional}
    state.structures.held["oo_.planner_objective_value"] = value


FIELDS: dict[str, Field] = {
    "oo_.forecast": result(renewed_by=frozenset({"forecast", "estimation"})),
    "oo_.planner_objective_value": result(renewed_by=frozenset({"evaluate_planner_objective"})),
}
NEWS: dict[Any, Any] = {ForecastFound: _note_forecast, WelfareFound: _note_welfare}
