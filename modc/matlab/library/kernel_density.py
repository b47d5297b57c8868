"""ksdensity: a density estimated with a normal kernel, by Silverman's rule of thumb for its width."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.functions import normpdf
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.limits import check_count
from modc.matlab.values import Value, flat, integer, is_empty, is_text, number, reals, text
from modc.numerics.arrays import Array

#: The median absolute deviation of a standard normal variable.
_NORMAL_DEVIATION = 0.6745
#: The default points reach this many widths beyond the sample.
_REACH = 3
_DEFAULTS: dict[str, Value] = {"support": "unbounded", "bandwidth": None, "numpoints": 100.0}
_OLD_NAMES = {"width": "bandwidth", "npoints": "numpoints"}


def _settings(pairs: tuple[Value, ...]) -> dict[str, Value]:
    if len(pairs) % 2:
        raise MatlabError("the options of ksdensity come in pairs of a name and a value")
    names = [text(name).lower() for name in pairs[::2]]
    given = {_OLD_NAMES.get(name, name): value for name, value in zip(names, pairs[1::2], strict=True)}
    if others := given.keys() - _DEFAULTS.keys():
        raise CannotRun(f"modc's ksdensity has no option '{min(others)}'", "ksdensity")
    settings = _DEFAULTS | given
    if not is_text(settings["support"]) or text(settings["support"]) not in ("unbounded", "positive"):
        raise CannotRun("modc's ksdensity has the support 'unbounded' or 'positive'", "ksdensity")
    return settings


def _width(sample: Array) -> float:
    spread = np.median(np.abs(sample - np.median(sample))) / _NORMAL_DEVIATION or np.ptp(sample)
    return float(spread * (4 / (3 * len(sample))) ** 0.2 or 1.0)


def _density(sample: Array, width: float, points: Array) -> Array:
    return np.reshape([normpdf(sample, point, width).mean() for point in points.flat], points.shape)


def _ksdensity(values: Value, *rest: Value) -> Any:
    has_points = bool(rest) and not is_text(rest[0])
    settings, matrix = _settings(rest[has_points:]), reals(values)
    if matrix.size != max(matrix.shape):
        raise CannotRun("modc's ksdensity takes one vector", "ksdensity")
    sample, in_logs = flat(matrix[~np.isnan(matrix)][:, None]), text(settings["support"]) == "positive"
    if not sample.size or (in_logs and sample.min() <= 0):
        raise MatlabError("ksdensity needs a sample that lies within its support")
    sample = np.log(sample) if in_logs else sample
    width = _width(sample) if settings["bandwidth"] is None else number(settings["bandwidth"])
    if not width > 0:
        raise MatlabError("the bandwidth of ksdensity must be positive")
    if has_points and not is_empty(rest[0]):
        points = reals(rest[0])
    else:
        check_count(count := integer(settings["numpoints"]))
        ends = np.array([sample.min() - _REACH * width, sample.max() + _REACH * width])
        first, last = np.exp(ends) if in_logs else ends
        points = np.linspace(first, last, count)[None]
    if not in_logs:
        return _density(sample, width, points), points, width
    inside = np.where(points <= 0, 1.0, points)
    return (points > 0) * _density(sample, width, np.log(inside)) / inside, points, width


FUNCTIONS = {"ksdensity": _ksdensity}
