"""Continuation: from a problem whose answer is known to the one that was asked, in steps that Newton can take."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.newton import NoConvergence, Root, System, newton


class HomotopyStalled(NoConvergence):
    """The continuation got only as far as `reached`, between 0 and 1."""

    def __init__(self, reached: float, last: NoConvergence) -> None:
        super().__init__(f"homotopy got {reached:.1%} of the way", last.point, last.residual, last.outside)
        self.reached = reached


def follow(solve_at: Callable[[float, Array], Root], start: Array, first_step: float = 0.5) -> Root:
    """Carry `start`, the root at share 0, to share 1. `solve_at(share, guess)` may raise NoConvergence."""
    share, step, point, iterations = 0.0, first_step, start, 0
    direction = np.zeros_like(start)
    failure = NoConvergence("too many steps", start, np.zeros_like(start))
    for _ in range(200):
        target = min(1.0, share + step)
        try:
            root = solve_at(target, point + (target - share) * direction)
        except NoConvergence as fault:
            failure, step = fault, (target - share) / 3
            if step < max(1e-7, 1e-3 * min(share, 1 - share)):
                break
            continue
        iterations += root.iterations
        if target == 1.0:
            root.iterations = iterations
            return root
        direction = (root.point - point) / (target - share)
        share, point = target, root.point
        step *= 2 if root.iterations <= 6 else 1.2
    raise HomotopyStalled(share, failure)


def offset_system(system: System, offset: Array) -> System:
    return System(lambda point: system.residual(point) - offset, system.jacobian)


@np.errstate(all="ignore")
def shrink_residuals(system: System, guess: Array) -> Root:
    """Newton's homotopy: the guess solves the equations less its own residuals, which are then taken away."""
    offset = system.residual(guess)
    return follow(lambda share, start: newton(offset_system(system, (1 - share) * offset), start, 15), guess, 0.1)
