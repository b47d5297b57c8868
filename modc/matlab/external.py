"""A MATLAB function in the model's equations, evaluated one period at a time.

A derivative that the user does not supply is a five-point central difference of the one below it,
    f'(x) = (8 (f(x + h) - f(x - h)) - (f(x + 2h) - f(x - 2h))) / (12 h) + O(h^4).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.interpreter import Interpreter
from modc.matlab.values import Handle, known, numbers

#: The relative step, by how many differences are nested: rounding error grows with each.
_STEPS = (1e-4, 1e-3, 5e-3, 1e-2)
#: Near zero, the step is relative to these sizes: for one difference, and for several that are nested.
_LEAST_SCALE, _LEAST_NESTED_SCALE = 1e-2, 0.1
#: A one-sided difference is less accurate, so its step is this many times shorter.
_ONE_SIDED_SHORTENING = 1000


def external_values(run: Interpreter, name: str, by: tuple[int, ...], arguments: Sequence[Any]) -> Any:
    columns = np.broadcast_arrays(*(np.asarray(argument, float) for argument in arguments))
    points = list(zip(*(column.ravel().tolist() for column in columns), strict=True))
    supplied = _supplied_order(run, name, len(by))
    step = _STEPS[min(len(_STEPS), max(1, len(by) - supplied)) - 1]
    values = {point: _derivative(run, name, by, point, supplied, step) for point in dict.fromkeys(points)}
    return np.array([values[point] for point in points]).reshape(columns[0].shape)[()]


def _supplied_order(run: Interpreter, name: str, wanted: int) -> int:
    sources = (name, *run.program.externals[name])
    return max(order for order, source in enumerate(sources[: wanted + 1]) if source)


def _derivative(
    run: Interpreter, name: str, by: tuple[int, ...], point: tuple[float, ...], supplied: int, step: float
) -> float:
    if len(by) <= supplied:
        return _supplied(run, name, by, point)
    *rest, position = by

    def moved(distance: float) -> float:
        there = (*point[:position], point[position] + distance, *point[position + 1 :])
        return _derivative(run, name, tuple(rest), there, supplied, step)

    h = step * max(abs(point[position]), _LEAST_SCALE if len(by) - supplied == 1 else _LEAST_NESTED_SCALE)
    slope = (8 * (moved(h) - moved(-h)) - (moved(2 * h) - moved(-2 * h))) / (12 * h)
    # At the edge of the function's domain, only one side has values.
    for side in (h / _ONE_SIDED_SHORTENING, -h / _ONE_SIDED_SHORTENING):
        slope = slope if math.isfinite(slope) else (moved(side) - moved(0.0)) / side
    return slope


def _supplied(run: Interpreter, name: str, by: tuple[int, ...], point: tuple[float, ...]) -> float:
    if not all(map(math.isfinite, point)):
        return math.nan
    source = (name, *run.program.externals[name])[len(by)]
    count = len(by) + 1 if source == name else 1
    results = run.call(Handle(str(source), home=run.base), list(point), count)
    found = numbers(known(results[-1])).ravel("F") if len(results) == count else np.empty(0)
    if found.size != len(point) ** len(by):
        what = ("value", "first derivatives", "second derivatives")[len(by)]
        raise MatlabError(f"{source} gives {found.size} numbers for the {what} of {name}, not {len(point) ** len(by)}")
    value = found.reshape((len(point),) * len(by))[by]
    return math.nan if value.imag else float(value.real)
