"""What a set of draws says of each quantity."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array

_DECILES = np.arange(1, 10) / 10
#: A density is given at so many points, as in Dynare.
_DENSITY_POINTS = 512
# It leaves out this share of the draws in each tail, and reaches so many bandwidths beyond the rest.
_DENSITY_TAIL, _DENSITY_MARGIN = 5e-4, 3.0


class Spread(NamedTuple):
    """Each has the shape of one draw. `deciles` has nine rows of that shape."""

    mean: Array
    variance: Array
    deciles: Array
    #: The ends of the interval of highest posterior density: the shortest that holds a given share of the draws.
    lower: Array
    upper: Array

    @property
    def median(self) -> Array:
        return self.deciles[4]

    def part(self, *index: int | slice) -> Spread:
        """That of `draw[index]`."""
        deciles = self.deciles[(slice(None), *index)]
        return Spread(self.mean[index], self.variance[index], deciles, self.lower[index], self.upper[index])

    def times(self, factor: float) -> Spread:
        ends, deciles = (self.lower, self.upper), self.deciles
        if factor < 0:
            ends, deciles = ends[::-1], deciles[::-1]
        return Spread(
            factor * self.mean, factor**2 * self.variance, factor * deciles, factor * ends[0], factor * ends[1]
        )


@np.errstate(all="ignore")
def spread_of(draws: Array, coverage: float) -> Spread:
    """`draws` has one draw in each row, of any shape. What is NaN in any draw is NaN here."""
    count, ordered = len(draws), np.sort(draws, axis=0)
    np.copyto(ordered, np.nan, where=np.isnan(ordered[-1:]))
    inside = min(count, max(1, round(coverage * count)))
    first = np.argmin(ordered[inside - 1 :] - ordered[: count - inside + 1], axis=0)[None]
    lower, upper = (np.take_along_axis(ordered, row, axis=0)[0] for row in (first, first + inside - 1))
    deciles = ordered[np.rint(_DECILES * (count - 1)).astype(int)]
    return Spread(draws.mean(axis=0), draws.var(axis=0), deciles, lower, upper)


def density_of(draws: Array, sample_size: float, lower: float, upper: float) -> tuple[Array, Array]:
    """A grid, and a normal kernel's estimate of the density on it, which is reflected at the bounds.

    The bandwidth is that of Silverman, "Density estimation for statistics and data analysis", for the effective
    `sample_size`.
    """
    from scipy.ndimage import gaussian_filter1d

    low, first_quartile, third_quartile, high = np.quantile(draws, [_DENSITY_TAIL, 0.25, 0.75, 1 - _DENSITY_TAIL])
    if not low < high:
        return np.full(_DENSITY_POINTS, low), np.full(_DENSITY_POINTS, np.nan)
    size = sample_size if math.isfinite(sample_size) else len(draws)
    deviation = min(draws.std(), (third_quartile - first_quartile) / 1.34 or math.inf)
    bandwidth = 0.9 * deviation * size**-0.2
    ends = max(lower, low - _DENSITY_MARGIN * bandwidth), min(upper, high + _DENSITY_MARGIN * bandwidth)
    counts, edges = np.histogram(draws, _DENSITY_POINTS, ends)
    step = edges[1] - edges[0]
    return edges[:-1] + step / 2, gaussian_filter1d(counts / (len(draws) * step), bandwidth / step, mode="reflect")
