"""Coordinates in which the estimated quantities have no bounds: a logit between two bounds, and a log beside one."""

from __future__ import annotations

import numpy as np
from scipy.special import expit, logit

from modc.numerics.arrays import Array
from modc.numerics.tolerances import LEAST_SIZE


class Coordinates:
    def __init__(self, lower: Array, upper: Array, typical: Array, is_stretched: bool = False) -> None:
        """A quantity without bounds is measured in units of its `typical` size.

        With `is_stretched` it is the hyperbolic sine of its coordinate, so that a few steps take it very far.
        """
        self._is_stretched = is_stretched
        has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
        self._has_two, self._has_one = has_lower & has_upper, has_lower ^ has_upper
        self._lower, self._upper = lower, upper
        self._origin = np.select([has_lower, has_upper], [lower, upper], 0.0)
        sizes = np.maximum(np.abs(typical), LEAST_SIZE)
        self._unit = np.select([self._has_two, has_lower, has_upper], [upper - lower, sizes, -sizes], sizes)
        self._least_gap = np.minimum(sizes / np.abs(self._unit), 1.0)

    def _chosen(self, for_two: Array, for_one: Array, for_none: Array | float) -> Array:
        return np.where(self._has_two, for_two, np.where(self._has_one, for_one, for_none))

    def point(self, free: Array) -> Array:
        point = self._origin + self._unit * self._chosen(
            expit(free), np.exp(free), np.sinh(free) if self._is_stretched else free
        )
        return np.minimum(np.maximum(point, self._lower), self._upper)

    def slopes(self, free: Array) -> Array:
        """Of each quantity by its coordinate."""
        return self._unit * self._chosen(
            expit(free) * expit(-free), np.exp(free), np.cosh(free) if self._is_stretched else 1.0
        )

    def bends(self, free: Array) -> Array:
        """The derivative of the log of each slope's size."""
        return self._chosen(1 - 2 * expit(free), np.ones_like(free), np.tanh(free) if self._is_stretched else 0.0)

    def free(self, point: Array, gap: float) -> Array:
        """A quantity is first moved off its bound, by this share of its size. On the bound no search could move it."""
        share, gaps = (point - self._origin) / self._unit, gap * self._least_gap
        unbounded = np.arcsinh(share) if self._is_stretched else share
        return self._chosen(logit(np.clip(share, gaps, 1 - gaps)), np.log(np.maximum(share, gaps)), unbounded)
