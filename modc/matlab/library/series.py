"""Polynomials, filters and interpolation."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.library import Call, in_context
from modc.matlab.library.arrays import first_axis
from modc.matlab.limits import check_count, checked_shape
from modc.matlab.operators import solution
from modc.matlab.values import Value, flat, integer, is_empty, number, numbers, reals
from modc.numerics.arrays import Array
from modc.numerics.hodrick_prescott import hodrick_prescott_cycle

#: One convolution may take this many products for each element of the largest array, since nothing interrupts it.
_MOST_PRODUCTS = 1000
#: The roots of a polynomial up to this degree take less than a second.
_QUICK_DEGREE = 300


def _roots(call: Call, coefficients: Value) -> Array:
    """They are the eigenvalues of a matrix with as many rows as there are coefficients."""
    checked_shape([flat(coefficients).size] * 2)
    if flat(coefficients).size > _QUICK_DEGREE:
        return call.run.clock.watched(np.roots, flat(coefficients))[:, None]
    return np.roots(flat(coefficients))[:, None]


def _poly(value: Value) -> Array:
    matrix = numbers(value)
    checked_shape([max(matrix.shape)] * 2)
    return np.poly(matrix.ravel() if 1 in matrix.shape else matrix)


def _polyfit(points: Value, values: Value, degree: Value) -> Array:
    checked_shape([flat(points).size, integer(degree) + 1])
    return solution(np.vander(flat(points), integer(degree) + 1), flat(values)[:, None]).T


def _polyval(coefficients: Value, points: Value) -> Array:
    check_count(flat(coefficients).size * flat(points).size / _MOST_PRODUCTS)
    return np.polyval(flat(coefficients), numbers(points))


def _conv(left: Value, right: Value, part: str = "full") -> Array:
    first, second = flat(left), flat(right)
    check_count(first.size * second.size / _MOST_PRODUCTS)
    start, count = {
        "full": (0, first.size + second.size - 1),
        "same": (second.size // 2, first.size),
        "valid": (second.size - 1, max(0, first.size - second.size + 1)),
    }[part]
    found = np.convolve(first, second)[start : start + count]
    like = left if first.size > second.size or part != "full" else right
    return found[:, None] if len(numbers(like)) > 1 else found


def _filter(
    above: Value, below: Value, value: Value, start: Value | None = None, dimension: Value | None = None
) -> Any:
    from scipy.signal import lfilter

    signal = numbers(value)
    check_count((flat(above).size + flat(below).size) * signal.size / _MOST_PRODUCTS)
    axis = first_axis(signal, dimension)
    if start is None or is_empty(start):
        return lfilter(flat(above), flat(below), signal, axis)
    found, state = lfilter(flat(above), flat(below), flat(signal).reshape(signal.shape[axis]), zi=flat(start))
    return found.reshape(signal.shape), state[:, None]


def _interp1(
    points: Value, values: Value, wanted: Value, method: str = "linear", outside: Value | None = None
) -> Array:
    from scipy import interpolate

    order, table, at = np.argsort(flat(reals(points))), reals(values), flat(reals(wanted))
    heights = flat(table) if 1 in table.shape else table
    if len(heights) != len(order):
        raise MatlabError(f"there are {len(order)} points to interpolate between, and {len(heights)} values")
    knots, heights = flat(points)[order], heights[order]
    checked_shape([at.size, heights[0].size])
    if method in ("spline", "pchip"):
        found = (interpolate.CubicSpline if method == "spline" else interpolate.PchipInterpolator)(knots, heights)(at)
    else:
        kind = {"linear": "linear", "nearest": "nearest-up", "previous": "previous", "next": "next"}[method]
        found = interpolate.interp1d(knots, heights, kind, 0, fill_value="extrapolate")(at)
    if outside != "extrap" and (outside is not None or method not in ("spline", "pchip")):
        found[(at < knots[0]) | (at > knots[-1])] = np.nan if outside is None else number(outside)
    return found.reshape(numbers(wanted).shape, order="F") if found.ndim == 1 else found


def _vector(values: Value) -> Array:
    """`spline` and `pchip` take a matrix by its rows, where `interp1` takes it by its columns."""
    if 1 not in numbers(values).shape:
        raise TypeError
    return numbers(values)


def _spline(points: Value, values: Value, wanted: Value) -> Array:
    """With two more values than points, the outer two are the slopes at the ends."""
    from scipy.interpolate import CubicSpline

    knots, heights = flat(reals(points)), flat(_vector(values))
    if len(heights) != len(knots) + 2:
        return _interp1(points, values, wanted, "spline")
    order = np.argsort(knots)
    return CubicSpline(knots[order], heights[1:-1][order], bc_type=((1, heights[0]), (1, heights[-1])))(reals(wanted))


def _hodrick_prescott(value: Value, smoothing: Value = 1600.0) -> tuple[Array, Array]:
    series = reals(value).T if len(reals(value)) == 1 else reals(value)
    cycle = hodrick_prescott_cycle(series.T, number(smoothing)).T
    return series - cycle, cycle


def _detrend(value: Value, degree: Value = 1.0) -> Array:
    series = reals(value).T if len(reals(value)) == 1 else reals(value)
    order = {"constant": 0, "linear": 1}[degree] if isinstance(degree, str) else integer(degree)
    checked_shape([len(series), order + 1])
    powers = np.vander(np.linspace(-1, 1, len(series)), order + 1)
    return (series - powers @ solution(powers, series)).reshape(reals(value).shape)


def _lagmatrix(value: Value, lags: Value) -> Array:
    series = reals(value).T if len(reals(value)) == 1 else reals(value)
    checked_shape([series.size, flat(lags).size])
    padded = np.vstack([series, np.full(series.shape[1], np.nan)])
    sources = [np.arange(len(series)) - integer(lag) for lag in flat(lags).tolist()]
    return np.hstack([padded[np.where((rows >= 0) & (rows < len(series)), rows, -1)] for rows in sources])


FUNCTIONS = {
    "roots": in_context(_roots),
    "poly": _poly,
    "polyval": _polyval,
    "polyfit": _polyfit,
    "polyder": lambda coefficients: np.polyder(flat(coefficients)) if flat(coefficients).size > 1 else 0.0,
    "polyint": lambda coefficients: np.polyint(flat(coefficients)),
    "conv": _conv,
    "filter": _filter,
    "interp1": _interp1,
    "spline": _spline,
    "pchip": lambda points, values, wanted: _interp1(points, _vector(values), wanted, "pchip"),
    "detrend": _detrend,
    "demean": lambda value: reals(value) - np.nanmean(reals(value), first_axis(reals(value)), keepdims=True),
    "lagmatrix": _lagmatrix,
    **dict.fromkeys(("hpfilter", "sample_hp_filter"), _hodrick_prescott),
}
