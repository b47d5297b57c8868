"""Anderson's acceleration of the iteration x = G(x).

The next point is the combination of the last few images G(x) whose residuals G(x) - x cancel best. On a linear map this
is GMRES. See Walker and Ni (2011), "Anderson acceleration for fixed-point iterations".
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.systems import NoConvergence, Stop

# How many earlier steps are combined.
_MEMORY = 12
# Added to the diagonal of the normal equations, next to its own size, since the steps become nearly parallel.
_RIDGE = 1e-12
# A combination whose residual is this many times the smallest so far has gone astray.
_ASTRAY = 10.0
# So has the search, once this many combinations in a row have brought no new smallest residual.
_PATIENCE = 3 * _MEMORY
# After that, so many plain steps are taken. The number doubles each time.
_FIRST_PAUSE = 4


class _History:
    """The changes in the residual and in the image over the last steps."""

    def __init__(self, size: int) -> None:
        self._residuals, self._images = np.empty((2, _MEMORY, size))
        self._products = np.empty((_MEMORY, _MEMORY))
        self._last: tuple[Array, Array] | None = None
        self._steps = 0

    def combination(self, image: Array, residual: Array) -> Array:
        last, self._last = self._last, (image, residual)
        if last is None:
            return image
        slot, kept = self._steps % _MEMORY, min(self._steps + 1, _MEMORY)
        self._steps += 1
        self._images[slot], self._residuals[slot] = image - last[0], residual - last[1]
        residuals = self._residuals[:kept]
        self._products[slot, :kept] = self._products[:kept, slot] = residuals @ residuals[slot]
        self._products[slot, slot] = self._products[slot, slot] * (1 + _RIDGE) or 1.0
        weights = np.linalg.solve(self._products[:kept, :kept], residuals @ residual)
        return image - weights @ self._images[:kept]


@np.errstate(all="ignore")
def fixed_point(
    image_of: Callable[[Array], Array | None],
    guess: Array,
    sizes_of: Callable[[Array], Array | float],
    tolerance: float,
    most_steps: int,
    plain_steps: int = 0,
) -> Array:
    """An x of shape (n,) that G moves by at most `tolerance` times `sizes_of(x)`. Raises NoConvergence.

    The plain iteration must converge, since the search falls back on it, and begins with `plain_steps` of it.
    `image_of` returns None for a point that G cannot take. Entries that are not finite are carried along.
    """
    point, best, least = guess, guess, np.inf
    history: _History | None = None
    pause, idle = _FIRST_PAUSE, 0
    for _ in range(most_steps):
        image = image_of(point)
        if history is None:
            if image is None:
                raise NoConvergence(Stop.UNDEFINED_START, point, point)
            finite = np.isfinite(image)
            entries = slice(None) if finite.all() else finite
            sizes = sizes_of(image[entries])
        error = np.nan
        if image is not None and np.array_equal(np.isfinite(image), finite):
            residual = (image[entries] - point[entries]) / sizes
            error = np.abs(residual).max(initial=0.0)
            if error <= tolerance:
                return image

        if history is None and (plain_steps > 0 or np.isnan(error)):
            point, plain_steps = image, plain_steps - 1  # type: ignore[assignment]
        elif history is not None and (not error <= _ASTRAY * least or idle > _PATIENCE):
            point, history, plain_steps, pause = best, None, pause, 2 * pause
        else:
            assert image is not None
            if history is None:
                history, least = _History(len(residual)), np.inf
            best, least, idle = (image, error, 0) if error < least else (best, least, idle + 1)
            point = image.copy()
            point[entries] = history.combination(image[entries], residual)
    raise NoConvergence(Stop.ITERATION_LIMIT, point, point, iterations=most_steps)
