"""The posterior's curvature at a point, and what it says: standard deviations, and ridges along which it is flat."""

from __future__ import annotations

from math import isfinite
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from modc.estimation.surface import Surface
from modc.numerics.arrays import Array
from modc.numerics.tolerances import DIFFERENCE_STEP, NEGLIGIBLE_SIZE

# A difference of gradients spans this share of a quantity's standard deviation, given the others. A gradient that is
# itself a difference needs the wider one.
_SHARE, _WIDER_SHARE = 1e-3, 2e-2
# A step is taken again if it missed that share by more than this factor. It never exceeds this share of the size.
_STEP_SLACK, _LONGEST_STEP = 10.0, 1e-2
#: With a diagonal of ones, a curvature below this is flat: along it the deviation is 1,000 times that of each quantity.
FLAT = 1e-6
# A root below this is all rounding error.
_LEAST_ROOT = 1e-8
# Two quantities belong to one ridge if their entry in the projector on the flat directions is above this.
_ON_RIDGE = 1e-4
# A quantity has no curvature of its own if the posterior falls by less than this when it moves by its size.
_NO_EFFECT = 1e-9


class Curvature(NamedTuple):
    #: Minus the Hessian of the log posterior.
    matrix: Array
    #: For each quantity that cannot move a little, though its bounds would allow it: the point without a value.
    beyond_edge: dict[int, Array]


def curvature_at(posterior: Surface, point: Array, gradient: Array, deviations: Array | None = None) -> Curvature:
    """By differences of the gradient. `deviations` are those that an earlier curvature gave, if there is one."""
    share = _SHARE if posterior.space.is_differentiable else _WIDER_SHARE
    sizes = np.maximum(np.abs(point), NEGLIGIBLE_SIZE)
    longest = np.minimum(_LONGEST_STEP * sizes, (posterior.unknowns.upper - posterior.unknowns.lower) / 4)
    steps = np.minimum(10 * DIFFERENCE_STEP * sizes if deviations is None else share * deviations, longest)
    matrix, beyond_edge = np.zeros((len(point),) * 2), {}
    for position in range(len(point)):
        row, beyond = _row(posterior, point, gradient, position, steps[position])
        fitting = min(share / np.sqrt(abs(row[position])), longest[position])
        if not 1 / _STEP_SLACK < fitting / steps[position] < _STEP_SLACK:
            row, beyond = _row(posterior, point, gradient, position, fitting)
        matrix[position] = row
        if beyond is not None:
            beyond_edge[position] = beyond
    matrix = (matrix + matrix.T) / 2
    is_idle = np.abs(matrix).max(axis=1, initial=0) * np.maximum(sizes, 1.0) ** 2 < _NO_EFFECT
    matrix[is_idle] = matrix[:, is_idle] = 0.0
    return Curvature(matrix, beyond_edge)


def _row(posterior: Surface, point: Array, gradient: Array, position: int, step: float) -> tuple[Array, Array | None]:
    """Central where both sides have a value. Also the side within the bounds that has none, if there is one."""
    slopes, beyond = [], None
    for signed in (step, -step):
        moved = point.copy()
        moved[position] += signed
        height = posterior.height(moved, with_gradient=True)
        if isfinite(height.log_posterior):
            slopes.append((gradient - height.gradient()) / signed)
        elif posterior.unknowns.lower[position] < moved[position] < posterior.unknowns.upper[position]:
            beyond = moved
    return np.mean(slopes, axis=0) if slopes else np.zeros(len(point)), beyond


class Spectrum:
    """A symmetric matrix, scaled to a diagonal of ones so that its eigenvalues do not depend on units."""

    def __init__(self, matrix: Array, flat: float = FLAT) -> None:
        diagonal = np.abs(np.diag(matrix))
        self.scales = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
        self.roots, self.vectors = np.linalg.eigh(matrix * np.outer(self.scales, self.scales))
        self.is_flat = np.abs(self.roots) < flat

    @property
    def is_definite(self) -> bool:
        return bool(((self.roots > 0) & ~self.is_flat).all())

    @property
    def has_negative_root(self) -> bool:
        return bool(((self.roots < 0) & ~self.is_flat).any())

    def inverse(self) -> Array:
        """Without the flat directions, and with each root's absolute value."""
        columns = self.scales[:, None] * self.vectors[:, ~self.is_flat] / np.sqrt(np.abs(self.roots[~self.is_flat]))
        return columns @ columns.T

    def damped_inverse(self) -> Array:
        """For a step uphill. A direction that is nearly flat may still have a slope, so none is left out."""
        columns = self.scales[:, None] * self.vectors / np.sqrt(np.maximum(np.abs(self.roots), _LEAST_ROOT))
        return columns @ columns.T

    def ridges(self) -> list[list[int]]:
        """The smallest groups of positions such that every flat direction is a sum of flat ones within groups."""
        flat = self.vectors[:, self.is_flat]
        is_linked = np.abs(flat @ flat.T) > _ON_RIDGE
        groups: dict[int, list[int]] = {}
        for position, label in enumerate(connected_components(is_linked, directed=False)[1].tolist()):
            if is_linked[position].any():
                groups.setdefault(label, []).append(position)
        return list(groups.values())
