"""Continuation: from a problem whose answer is known to the one that was asked, in steps that Newton can take.

A secant predictor and a Newton corrector follow the root of H(x, s) = 0 from s = 0 to 1. An easy step is doubled, and
one that fails is cut to a third.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.newton import NoConvergence, Root, System, newton


class HomotopyStalled(NoConvergence):
    """The continuation got only as far as `reached`, between 0 and 1."""

    def __init__(self, reached: float, last: NoConvergence) -> None:
        super().__init__(f"homotopy got {min(reached, 0.999):.1%} of the way", last.point, last.residual, last.outside)
        self.reached = reached


def follow(solve_at: Callable[[float, Array], Root], start: Array, first_step: float = 0.5, tries: int = 200) -> Root:
    """Carry `start`, the root at share 0, to share 1. `solve_at(share, guess)` may raise NoConvergence."""
    share, step, point, iterations = 0.0, first_step, start, 0
    before, last_step = start, 1.0
    failure = NoConvergence("too many steps", start, np.zeros_like(start))
    for _ in range(tries):
        target = min(1.0, share + step)
        try:
            root = solve_at(target, _extrapolate(before, point, (target - share) / last_step))
        except NoConvergence as fault:
            failure, step = fault, (target - share) / 3
            if step < max(1e-7, 1e-3 * min(share, 1 - share)):
                break
            continue
        iterations += root.iterations
        if target == 1.0:
            root.iterations = iterations
            return root
        before, point, last_step, share = point, root.point, target - share, target
        step *= 2 if root.iterations <= 6 else 1.2
    raise HomotopyStalled(share, failure)


@np.errstate(all="ignore")
def _extrapolate(before: Array, point: Array, reach: float) -> Array:
    """Along the secant; in logs for what moves by a moderate factor, so that it keeps its sign and its growth."""
    ratio = point / before
    return np.where(
        (ratio > 0.05) & (ratio < 4) & (reach <= 2.01), point * ratio**reach, point + reach * (point - before)
    )


def between(start: Array, end: Array, share: float) -> Array:
    """A step from `start` to `end`, geometric where they differ by orders of magnitude."""
    with np.errstate(all="ignore"):
        ratio = end / start
        far = ((ratio > 10) & (np.abs(start) > 1e-9)) | ((ratio > 0) & (ratio < 0.1) & (np.abs(end) > 1e-9))
        moved = np.where(far, start * ratio**share, start + share * (end - start))
    return np.where((start == end) | (share == 1), end, moved)


def offset_system(system: System, offset: Array) -> System:
    return System(lambda point: system.residual(point) - offset, system.jacobian)


@np.errstate(all="ignore")
def shrink_residuals(system: System, guess: Array) -> Root:
    """Newton's homotopy: the guess solves the equations less its own residuals, which are then taken away."""
    offset = system.residual(guess)
    return follow(lambda share, start: newton(offset_system(system, (1 - share) * offset), start, 15), guess, 0.1)
