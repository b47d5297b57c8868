"""Continuation: from a problem whose answer is known to the one that was asked, in steps that Newton can take."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, Root, Stop, System, offset_system
from modc.numerics.tolerances import ROUNDED_ZERO

# The search ends at a step below the first of these, or below the second times the distance to the nearer end.
_LEAST_STEP, _LEAST_SHARE_OF_WAY = 1e-7, 1e-3
# A step is easy if Newton takes at most this many iterations.
_EASY_ITERATIONS = 6
# A value that changes by a factor between these is extrapolated in logs, over up to twice the last step.
_MODERATE_FACTORS, _MODERATE_REACH = (0.05, 4), 2.01
# Ends that differ by more than this factor are joined geometrically.
_FAR_APART = 10


class HomotopyStalled(NoConvergence):
    """The continuation got only as far as `reached`, between 0 and 1."""

    def __init__(self, reached: float, last: NoConvergence) -> None:
        super().__init__(Stop.HOMOTOPY_STALLS, last.point, last.residual, last.outside)
        self.reached = reached

    @property
    def reason(self) -> str:
        return f"homotopy got {min(self.reached, 0.999):.1%} of the way"


def follow(solve_at: Callable[[float, Array], Root], start: Array, first_step: float = 0.5, tries: int = 200) -> Root:
    """Follows the root of H(x, s) = 0 from `start`, of shape (n,), at s = 0 to s = 1. Raises HomotopyStalled.

    A secant predicts each root, and `solve_at(s, guess)` corrects it or raises NoConvergence. An easy step is doubled,
    and one that fails is cut to a third (Allgower and Georg, "Numerical continuation methods").
    """
    share, point = 0.0, start
    before, last_step = start, 1.0
    step, iterations = first_step, 0
    failure = NoConvergence(Stop.HOMOTOPY_STALLS, start, np.zeros_like(start))
    for _ in range(tries):
        target = min(1.0, share + step)
        try:
            root = solve_at(target, _extrapolate(before, point, (target - share) / last_step))
        except NoConvergence as fault:
            failure, step = fault, (target - share) / 3
            if step < max(_LEAST_STEP, _LEAST_SHARE_OF_WAY * min(share, 1 - share)):
                break
            continue
        iterations += root.iterations
        if target == 1.0:
            root.iterations = iterations
            return root
        before, last_step = point, target - share
        share, point = target, root.point
        step *= 2 if root.iterations <= _EASY_ITERATIONS else 1.2
    raise HomotopyStalled(share, failure)


@np.errstate(all="ignore")
def _extrapolate(before: Array, point: Array, reach: float) -> Array:
    """Along the secant; in logs for what moves by a moderate factor, so that it keeps its sign and its growth."""
    ratio = point / before
    least, most = _MODERATE_FACTORS
    in_logs = (ratio > least) & (ratio < most) & (reach <= _MODERATE_REACH)
    return np.where(in_logs, point * ratio**reach, point + reach * (point - before))


@np.errstate(all="ignore")
def between(start: Array, end: Array, share: float) -> Array:
    """A step from `start` to `end`, geometric where they differ by orders of magnitude."""
    ratio = end / start
    grows = (ratio > _FAR_APART) & (np.abs(start) > ROUNDED_ZERO)
    shrinks = (ratio > 0) & (ratio < 1 / _FAR_APART) & (np.abs(end) > ROUNDED_ZERO)
    moved = np.where(grows | shrinks, start * ratio**share, start + share * (end - start))
    return np.where((start == end) | (share == 1), end, moved)


@np.errstate(all="ignore")
def shrink_residuals(system: System, guess: Array) -> Root:
    """Newton's homotopy, H(x, s) = F(x) - (1 - s) F(guess), of which the guess is a root at s = 0."""
    offset = system.residual(guess)

    def solve_at(share: float, start: Array) -> Root:
        return newton(offset_system(system, (1 - share) * offset), start, max_iterations=15)

    return follow(solve_at, guess, first_step=0.1)
