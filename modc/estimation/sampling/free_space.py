"""The posterior as a density of coordinates without bounds, in which it is nearer to a normal distribution."""

from __future__ import annotations

import numpy as np

from modc.estimation.coordinates import Coordinates
from modc.estimation.posterior import Posterior
from modc.numerics.arrays import Array

# A point on a bound is taken to lie this far inside it, as a share of the prior's width.
_ON_BOUND = 1e-14


class FreeSpace(Coordinates):
    def __init__(self, posterior: Posterior) -> None:
        unknowns = posterior.unknowns
        super().__init__(unknowns.lower, unknowns.upper, np.array([prior.width for prior in unknowns.priors]))

    def of(self, points: Array) -> Array:
        """The coordinates of a point, or of each row."""
        return self.free(points, _ON_BOUND)

    def log_volume(self, free: Array) -> Array:
        """What the change of coordinates adds to the log density, for a point or for each row."""
        return np.log(np.abs(self.slopes(free))).sum(axis=-1)

    def covariance_of(self, center: Array, covariance: Array) -> Array:
        """From that of the quantities around `center`. Near a bound, a coordinate's deviation is about 1."""
        deviations = np.sqrt(np.diag(covariance))
        room = np.minimum(deviations, (self._upper - self._lower) / 4) / 2
        slopes = self.slopes(self.of(np.clip(center, self._lower + room, self._upper - room)))
        precision = np.linalg.inv(covariance / np.outer(deviations, deviations))
        sizes = slopes / deviations
        return np.linalg.inv(precision * np.outer(sizes, sizes) + np.eye(len(center)) / 2)
