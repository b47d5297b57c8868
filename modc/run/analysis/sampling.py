"""A path's values at other times than its own."""

from __future__ import annotations

import numpy as np

from modc.core.results import Path
from modc.numerics.arrays import Array

# The two times of a jump are closer than this share of the horizon, or of a unit of time.
_MOMENT = 2e-7


def values_at(path: Path, name: str, time: Array) -> Array:
    """In continuous time, by a cubic spline between each two jumps. NaN outside the path, and between periods."""
    known, values = path.time, path[name]
    if time.shape == known.shape and (time == known).all():
        return values
    nearest = np.searchsorted(known, time).clip(max=len(known) - 1)
    found = np.where(known[nearest] == time, values[nearest], np.nan)
    if not path.continuous or not np.isnan(found).any() or not np.isfinite(values).all():
        return found
    from scipy.interpolate import CubicSpline

    # A jump shows as two times a moment apart.
    edges = [0, *(1 + np.flatnonzero(np.diff(known) < _MOMENT * min(known[-1], 1.0))), len(known)]
    for first, end in zip(edges, edges[1:], strict=False):
        # A horizon that is chosen may lie a little beyond this path's.
        limit = known[end] if end < len(known) else 1.01 * known[-1]
        inside = np.isnan(found) & (known[first] <= time) & (time < limit)
        if inside.any():
            found[inside] = (
                CubicSpline(known[first:end], values[first:end])(time[inside]) if end - first > 1 else values[first]
            )
    return found
