"""The limits and ticks of an axis, for code that asks for them before anything is drawn.

They are round numbers around the data. They need not be those that MATLAB would choose for its window.
"""

from __future__ import annotations

import math

import numpy as np

from modc.matlab.graphics.scene import Graphic
from modc.matlab.values import flat, is_numeric
from modc.numerics.arrays import Array

_MOST_INTERVALS = 6
#: A value this near to a tick, as a share of the step, is on it.
_ON_A_TICK = 1e-9


def axis_limits(axes: Graphic, axis: str) -> Array:
    """`axis` is "x", "y" or "z"."""
    low, high = _extent(axes, axis)
    if not axes.properties.get(f"_{axis}tight"):
        step = _tick_step(low, high)
        low, high = step * math.floor(low / step + _ON_A_TICK), step * math.ceil(high / step - _ON_A_TICK)
    given = axes.properties.get(f"{axis}lim", "auto")
    if is_numeric(given) and np.size(given) == 2:
        return np.where(np.isfinite(flat(given)), flat(given), [low, high])
    return np.array([low, high])


def axis_ticks(axes: Graphic, axis: str) -> Array:
    given = axes.properties.get(f"{axis}tick")
    if is_numeric(given):
        return flat(given)
    low, high = axis_limits(axes, axis)
    step = _tick_step(low, high)
    return step * np.arange(math.ceil(low / step - _ON_A_TICK), math.floor(high / step + _ON_A_TICK) + 1)


def _extent(axes: Graphic, axis: str) -> tuple[float, float]:
    charts = [chart for chart in axes.children if chart.kind != "text"]
    data = [chart.properties.get(f"{axis}data") for chart in charts]
    has_base = axis == "y" and any(chart.kind in ("bar", "area", "stem") for chart in charts)
    values = np.concatenate([np.zeros(int(has_base)), *(flat(each).real for each in data if is_numeric(each))])
    values = values[np.isfinite(values)]
    if not values.size:
        return 0.0, 1.0
    low, high = float(values.min()), float(values.max())
    return (low, high) if low < high else (low - 1, high + 1)


def _tick_step(low: float, high: float) -> float:
    least = abs(high - low) / _MOST_INTERVALS or 1.0
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= least * (1 - _ON_A_TICK))
