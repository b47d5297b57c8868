"""When a point counts as a root.

A residual is judged against the terms of its equation, |J| |x|, so that the units of a model do not matter. That is
not enough where an equation's terms are all near zero, or where a pole makes them huge. The tests here tell those
cases apart.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix
from modc.numerics.systems import Root, System
from modc.numerics.tolerances import NEGLIGIBLE_SIZE, ROUNDED_ZERO, ROUNDING_ERROR, TARGET_ERROR

# A residual below this is rounding error even in an equation that has no slope.
_ABSOLUTE_ROUNDING = 1e-14
# An equation with a residual above this share of its terms does not hold by itself.
_UNMET_SHARE = 1e-6
# An unknown below this may be a zero that Newton approaches slowly, as it does a double root.
_NEARLY_ZERO = 1e-5
# One more step cannot improve on a residual, or on a relative error, as small as these.
_POLISHED_RESIDUAL, _POLISHED_ERROR = 1e-10, 1e-15
# A root is settled if the next step would change no unknown by this share of its size.
_SETTLED_STEP = 1e-9
# A residual above this is looked at for a pole, by moving the point by a share of its size.
_SUSPECT_RESIDUAL, _PROBING_MOVE = 1e-7, 1e-6


class Fit:
    """How well the equations hold at a candidate. `jacobian` is the one taken there."""

    def __init__(self, system: System, candidate: Root, jacobian: Matrix) -> None:
        self._system = system
        self._candidate = candidate
        self._jacobian = jacobian
        self._misfit = np.abs(candidate.residual)
        self._sizes = np.abs(candidate.point)
        self._terms = jacobian.magnitude(self._sizes)
        self._slopes = jacobian.magnitude(np.ones_like(self._sizes))
        scale = self._terms + NEGLIGIBLE_SIZE * self._slopes + (self._slopes == 0)
        #: The largest residual, next to the terms of its equation.
        self.error = float((self._misfit / scale).max(initial=0.0))

    def is_root(self) -> bool:
        if not (self.error <= TARGET_ERROR and self._is_rounding_error):
            return False
        # A guess of zero for a value that is truly tiny looks like rounding error, until a step has been taken.
        if self._candidate.iterations == 0 and self._misfit[self._terms == 0].any():
            return False
        return self._is_settled() and self._is_clear_of_poles()

    def is_root_but_for_rounding(self) -> bool:
        """What is asked of a point on which Newton cannot improve."""
        return self._is_rounding_error and self._is_clear_of_poles()

    def is_near_root(self) -> bool:
        return self._is_rounding_error

    def could_be_polished(self) -> bool:
        """Where the terms are large, one more step takes the residual as low as rounding lets it go."""
        return self._misfit.max(initial=0.0) >= _POLISHED_RESIDUAL and self.error >= _POLISHED_ERROR

    @cached_property
    def _is_rounding_error(self) -> bool:
        allowed = ROUNDING_ERROR * (self._terms + np.minimum(self._slopes, 1.0)) + _ABSOLUTE_ROUNDING
        if not (self._misfit <= allowed).all():
            return False
        unmet = self._misfit > _UNMET_SHARE * self._terms
        return not unmet.any() or (not self._are_truly_tiny(unmet) and self._hold_at_zero(unmet))

    def _are_truly_tiny(self, rows: Array) -> bool:
        """Whether one of these rows is tiny because of unknowns that are not, as m = c^-5 is."""
        sizes, magnitude = self._sizes, self._jacobian.magnitude
        ordinary = sizes > NEGLIGIBLE_SIZE
        small = (sizes > ROUNDED_ZERO) & ~ordinary
        rows = rows & (magnitude(np.where(ordinary, sizes, 0.0)) > 0) & (magnitude(np.where(small, sizes, 0.0)) == 0)
        if not rows.any():
            return False
        cleaned = np.where(sizes > ROUNDED_ZERO, self._candidate.point, 0.0)
        return bool(self._system.residual(cleaned)[rows].any())

    def _hold_at_zero(self, rows: Array) -> bool:
        """A residual as large as its own terms is rounding error only if its unknowns could as well be zero."""
        jacobian, sparsity = self._jacobian, self._jacobian.sparsity
        entries = rows[sparsity.rows] & (jacobian.values != 0)
        involved = np.bincount(sparsity.columns, entries, sparsity.size) > 0
        nearly_zero = self._sizes < _NEARLY_ZERO
        # The second try takes along what follows from such a zero, as its square root does.
        for vanishing in (involved & nearly_zero, nearly_zero):
            point = np.where(vanishing, 0.0, self._candidate.point)
            allowed = _NEARLY_ZERO * (jacobian.magnitude(np.abs(point)) + 1)
            if (np.abs(self._system.residual(point)) <= allowed).all():
                return True
        return False

    def _is_settled(self) -> bool:
        """An equation between tiny quantities has a small error whatever they are, so ask what a step would change."""
        if (self._misfit <= TARGET_ERROR * self._terms).all():
            return True
        step = self._candidate.jacobian.solve(self._candidate.residual)
        return relative_length(step, self._candidate.point, NEGLIGIBLE_SIZE) < _SETTLED_STEP

    def _is_clear_of_poles(self) -> bool:
        """Beside a pole the slope dwarfs even a huge residual. At a root, a small move outweighs the residual."""
        suspect = self._misfit > _SUSPECT_RESIDUAL
        if not suspect.any():
            return True
        point, residual, probe = self._candidate.point, self._candidate.residual, self._jacobian.sparsity.probe
        moves = (probe, -probe, probe[::-1], np.ones_like(probe))
        changes = [np.abs(self._system.residual(point * (1 + _PROBING_MOVE * move)) - residual) for move in moves]
        return bool((np.fmax.reduce(changes)[suspect] > 10 * self._misfit[suspect]).all())


def relative_length(step: Array, point: Array, least_size: float) -> float:
    """The largest change of an unknown, next to its size."""
    return float((np.abs(step) / np.maximum(np.abs(point), least_size)).max(initial=0.0))
