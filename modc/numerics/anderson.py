"""Anderson's acceleration of a quasi-Newton iteration, for equations whose every evaluation is dear.

With an approximate Jacobian M, the step s(x) = -M^-1 F(x) converges only linearly. Anderson's method combines all points
so far with the weights that make their combined step shortest, which corrects M along the directions that it has seen.
See Walker and Ni, "Anderson acceleration for fixed-point iterations".
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.systems import NoConvergence, Stop

# Older points say little of a nonlinear system.
_MEMORY = 25
# A point is given up if its step is this many times the shortest so far.
_WORST_GROWTH = 2.0
# From the best point, the plain step is then cut to a third each time, down to this fraction.
_LEAST_FRACTION = 0.03
# The search has stalled once so many evaluations in a row have not halved the step.
_PATIENCE = 8
# Directions of the history that are this weak next to the strongest are rounding error.
_WEAKEST_DIRECTION = 1e-8


class Accelerated(NamedTuple):
    #: The point at which `step_at` was last called.
    point: Array
    evaluations: int


def accelerate(
    step_at: Callable[[Array], Array], guess: Array, sizes: Array, accuracy: float, tolerated: float, most: int = 60
) -> Accelerated:
    """From a `guess` of shape (n,), until the step is below `accuracy` times `sizes`. Raises NoConvergence.

    `step_at` gives NaN where F has no value. A step below `tolerated` is accepted once rounding stops all progress.
    """
    points: list[Array] = []
    steps: list[Array] = []
    point = best_point = guess / sizes
    best_step, best, halved = np.zeros_like(guess), np.inf, np.inf
    fraction, waited, outside = 1.0, 0, None
    for evaluations in range(1, most + 1):
        step = step_at(point * sizes) / sizes
        length, largest = float(np.linalg.norm(step)), float(np.abs(step).max())
        halved, waited = (length, 0) if length < halved / 2 else (halved, waited + 1)
        if largest <= accuracy or (largest <= tolerated and waited >= 2):
            return Accelerated(point * sizes, evaluations)
        if outside is None and not np.isfinite(length):
            outside = point * sizes
        if length < best:
            best_point, best_step, best = point, step, length
        if waited >= _PATIENCE or not np.isfinite(best):
            break
        if length <= _WORST_GROWTH * best:
            points, steps = [*points[-_MEMORY:], point], [*steps[-_MEMORY:], step]
            point = _combined(np.array(points), np.array(steps))
        elif (fraction := fraction / 3) >= _LEAST_FRACTION:
            points, steps = [best_point], [best_step]
            point = best_point + fraction * best_step
        else:
            break
    stop = Stop.NO_CONTRACTION if np.isfinite(best) else Stop.UNDEFINED_START
    raise NoConvergence(stop, best_point * sizes, best_step * sizes, outside)


def _combined(points: Array, steps: Array) -> Array:
    """The next point. Each argument has a row for each point so far."""
    if len(points) == 1:
        return points[0] + steps[0]
    moves, changes = np.diff(points, axis=0), np.diff(steps, axis=0)
    lengths = np.maximum(np.linalg.norm(changes, axis=1), np.finfo(float).tiny)
    weights = np.linalg.lstsq(changes.T / lengths, steps[-1], rcond=_WEAKEST_DIRECTION)[0] / lengths
    return points[-1] + steps[-1] - weights @ (moves + changes)
