"""From the shocks of a continuous-time file to what agents expect, at the start and after each piece of news."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.core.errors import ModelError
from modc.numerics.arrays import Array
from modc.run.state import Shock
from modc.solvers.continuous.forecast import Forecast


def forecasts_from(names: Sequence[str], normal: Array, lasting: Array, shocks: Sequence[Shock]) -> list[Forecast]:
    """The forecast at time 0 and after each piece of news. `normal` is from initval, and `lasting` from endval."""
    for shock in shocks:
        _check_interval(shock)
    # Later news prevails, and of what is learnt together a temporary shock goes on top of a lasting one.
    ordered = sorted(shocks, key=lambda shock: (shock.learnt_in or 0.0, shock.last is not None))
    forecasts = []
    for now in sorted({0.0, *(shock.learnt_in or 0.0 for shock in shocks)}):
        known = [shock for shock in ordered if (shock.learnt_in or 0.0) <= now]
        edges = {date for shock in known for date in (shock.first, shock.last) if date and now < date < np.inf}
        starts = np.array([now, *sorted(edges)])
        levels = np.repeat(lasting[:, None], len(starts), axis=1)
        for shock in known:
            variable = names.index(shock.name)
            during = (shock.first <= starts) & (starts < (shock.last or np.inf))
            levels[variable, during] = _shocked(shock, levels[variable, during], normal[variable], levels[variable, -1])
        jumps = (levels[:, 1:] != levels[:, :-1]).any(axis=0)
        forecasts.append(Forecast(now, starts[1:][jumps], levels[:, np.r_[True, jumps]]))
    return forecasts


def _shocked(shock: Shock, expected: Array, normal: float, lasting: float) -> Array | float:
    amount = shock.amounts[0]
    if shock.kind == "values":
        return amount
    if shock.kind == "add":
        return expected + amount
    if shock.kind == "multiply":
        return expected * amount
    return (normal if shock.kind == "times_initial" else lasting) * amount


def _check_interval(shock: Shock) -> None:
    first, learnt = shock.first, shock.learnt_in or 0.0
    if not (first >= 0 and 0 <= learnt < np.inf):
        fault = "time starts at 0, so periods and learnt_in cannot be negative"
    elif shock.last is not None and not first < shock.last:
        fault = f"the shock to {shock.name} lasts no time: write an interval, such as periods {first:g}:{first + 1:g}"
    elif first < learnt:
        fault = f"the shock to {shock.name} starts at t = {first:g}, before it is learnt at t = {learnt:g}"
    elif len(shock.amounts) != 1:
        fault = f"the shock to {shock.name} takes one value for each interval"
    else:
        return
    raise ModelError(fault, shock.place)
