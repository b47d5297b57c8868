"""Two ways up a function of free coordinates that may be minus infinity anywhere.

SciPy's searches stop at the first infinite value that they meet, and a model's solution ends without warning.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array

#: Gives the value at a point, and a function for the gradient there.
Hill = Callable[[Array], tuple[float, Callable[[], Array]]]

# A step must gain this share of what the slope promises, and leave at most the second share of the slope.
_ENOUGH_GAIN, _SLOPE_LEFT = 1e-4, 0.9
# No coordinate moves by more than this at the first try, since a logit that has run far out hardly comes back.
_LONGEST_STEP = 1.0
_MOST_TRIALS = 30
# A step that promises less than this share of the value is not tried, since rounding error would decide whether it gains.
_LEAST_PROMISE = 1e-15
# The climb ends once so many steps together gain less than this.
_LAST_STEPS, _LEAST_GAIN = 5, 1e-6
# A climb goes on in rounds, until a whole round gains less than this.
_MOST_ROUNDS, _WORTH_A_ROUND = 10, 1e-3
# The step of the differences that give each coordinate's curvature, and the least curvature that is believed.
_PROBE, _LEAST_CURVATURE = 1e-4, 1.0
# The random climb ends once its steps are this small.
_SMALLEST_SPREAD = 1e-7


class Foothold(NamedTuple):
    point: Array
    value: float
    gradient: Array


def quasi_newton(hill: Hill, start: Array, most_steps: int, inverse: Array | None = None) -> tuple[Array, float]:
    """The highest point that BFGS reaches, and its value. `inverse` is that of the curvature at the start, if known.

    It often runs against an edge, such as a persistence of 1. It then goes on without the coordinates that are stuck
    there, and tries them again afterwards.
    """
    value, gradient = hill(start)
    here = Foothold(start, value, gradient())
    if not np.isfinite(here.gradient).all():
        return start, value
    if inverse is not None:
        here = _bfgs(hill, here, inverse, most_steps)
    for _ in range(_MOST_ROUNDS):
        curvatures = _curvatures(hill, here)
        before, here = here.value, _bfgs(hill, here, np.diag(1 / curvatures), most_steps)
        # An edge that lies across most coordinates cannot be followed this way.
        if here.value < before + _WORTH_A_ROUND or np.isinf(curvatures).mean() > 1 / 2:
            break
    return here.point, here.value


def _bfgs(hill: Hill, here: Foothold, inverse: Array, most_steps: int) -> Foothold:
    """The line search brackets the weak Wolfe conditions, as in Lewis and Overton, "Nonsmooth optimization via
    quasi-Newton methods"."""
    values = [here.value]
    for _ in range(most_steps):
        there = _line_search(hill, here, inverse @ here.gradient)
        step, bend = there.point - here.point, here.gradient - there.gradient
        if step @ bend > 0:
            turn = np.eye(len(step)) - np.outer(step, bend) / (step @ bend)
            inverse = turn @ inverse @ turn.T + np.outer(step, step) / (step @ bend)
        values.append(there.value)
        if there is here or (len(values) > _LAST_STEPS and there.value - values[-1 - _LAST_STEPS] < _LEAST_GAIN):
            return there
        here = there
    return here


def _curvatures(hill: Hill, here: Foothold) -> Array:
    """Infinite for a coordinate that cannot move uphill."""
    moves = np.diag(np.copysign(_PROBE, here.gradient))
    ahead = np.array([hill(here.point + move)[0] for move in moves])
    curvatures = 2 * np.abs(ahead - here.value - moves @ here.gradient) / _PROBE**2
    return np.maximum(curvatures, np.abs(here.gradient) + _LEAST_CURVATURE)


def _line_search(hill: Hill, here: Foothold, direction: Array) -> Foothold:
    """`here` itself if no step gains anything."""
    slope, best = here.gradient @ direction, here
    if not slope > 0:
        return here
    longest = _LONGEST_STEP / np.abs(direction).max()
    short, long, length, met_edge = 0.0, np.inf, min(1.0, longest), False
    for _ in range(_MOST_TRIALS):
        if length * slope < _LEAST_PROMISE * abs(here.value):
            break
        point = here.point + length * direction
        value, gradient = hill(point)
        if value > here.value + _ENOUGH_GAIN * length * slope:
            best = Foothold(point, value, gradient())
            # Closing in on an edge would leave the next step no room.
            if best.gradient @ direction <= _SLOPE_LEFT * slope or length >= longest or met_edge:
                break
            short = length
        else:
            long, met_edge = length, met_edge or value == -np.inf
        length = min(2 * length, longest) if long == np.inf else (short + long) / 2
    return best


def random_climb(
    height: Callable[[Array], float], start: Array, factor: Array, trials: int, generator: np.random.Generator
) -> tuple[Array, float]:
    """For an edge or a kink, where the gradient misleads. Steps are drawn, and their covariance learns from each.

    It grows along the steps that gained, and shrinks across those that left the model's region. See Arnold and Hansen,
    "A (1+1)-CMA-ES for constrained optimisation", whose rates these are. `factor` times its transpose is the first
    covariance, and the climb goes on for as long as so many `trials` gain something.
    """
    size = len(start)
    point, value, last_look = start, height(start), -np.inf
    scale, success, path, edge = 1.0, 2 / 11, np.zeros(size), np.zeros(size)
    path_rate, growth, edge_rate, shrinkage = 2 / (size + 2), 2 / (size**2 + 6), 1 / (size + 2), 0.1 / (size + 2)
    for trial in range(_MOST_ROUNDS * trials):
        if trial % trials == 0:
            if value < last_look + _WORTH_A_ROUND:
                break
            last_look = value
        step = factor @ generator.standard_normal(size)
        tried = height(point + scale * step)
        if tried == -np.inf:
            edge += edge_rate * (step - edge)
            across = np.linalg.solve(factor, edge)
            factor = factor - shrinkage * np.outer(edge, across) / (across @ across)
            continue
        if tried > value:
            point, value = point + scale * step, tried
            path = (1 - path_rate) * path + np.sqrt(path_rate * (2 - path_rate)) * step
            along = np.linalg.solve(factor, path)
            stretch = (np.sqrt(1 + growth * (along @ along) / (1 - growth)) - 1) / (along @ along)
            factor = np.sqrt(1 - growth) * (factor + stretch * np.outer(path, along))
        success += (float(tried >= value) - success) / 12
        scale *= np.exp((success - 2 / 11) / (1 - 2 / 11) / (1 + size / 2))
        if scale * np.abs(factor).max() < _SMALLEST_SPREAD:
            break
    return point, value
