"""The one Newton: steady states, paths, complementarity and boundary-value problems all end here.

Damped Newton's method for F(x) = 0. Each step solves J dx = -F, and is halved until it lowers the scaled residual or
passes Deuflhard's natural monotonicity test. A row is judged against the size of its terms, |J| |x|.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix

# A residual is judged against the size of its equation's terms, so the units of a model do not matter.
TARGET_ERROR = 1e-12
# What is still accepted once rounding keeps Newton from doing better.
ROUNDING_ERROR = 1e-9
# Below this an unknown counts as zero when its accuracy is judged.
NEGLIGIBLE_SIZE = 1e-3


class System(NamedTuple):
    """As many equations as unknowns."""

    residual: Callable[[Array], Array]
    jacobian: Callable[[Array], Matrix]


@dataclass
class Root:
    point: Array
    residual: Array
    iterations: int
    #: The last Jacobian that was solved with, or the one at the root if the guess was right.
    jacobian: Matrix

    @property
    def max_residual(self) -> float:
        return float(np.abs(self.residual).max(initial=0.0))


class NoConvergence(Exception):
    """Newton gave up at `point`. `outside` is the first point it met at which a residual is not a number."""

    def __init__(self, reason: str, point: Array, residual: Array, outside: Array | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.point = point
        self.residual = residual
        self.outside = outside


@np.errstate(all="ignore")
def newton(system: System, guess: Array, max_iterations: int = 60, cautious: bool = False) -> Root:
    """Find a root, or raise NoConvergence.

    A `cautious` run takes only full steps that shrink quickly, so it finds the root nearest the guess or none.
    """
    point, residual = guess, system.residual(guess)
    if not np.isfinite(residual).all():
        raise NoConvergence("the equations cannot be evaluated at the starting values", point, residual, point)
    outside: Array | None = None
    previous: Matrix | None = None
    best_error, stalls, short_steps, last_length = np.inf, 0, 0, np.inf
    reason = f"no convergence in {max_iterations} iterations"

    for iteration in range(max_iterations + 1):
        jacobian = finite_jacobian(system, point)
        misfit, magnitude = np.abs(residual), jacobian.magnitude(np.abs(point))
        slope = jacobian.magnitude(np.ones_like(point))
        root = Root(point, residual, iteration, previous or jacobian)
        at_rounding = bool((misfit <= ROUNDING_ERROR * (magnitude + np.minimum(slope, 1.0)) + 1e-14).all())
        unmet = misfit > 1e-6 * magnitude
        at_rounding = at_rounding and not _tiny_and_unmet(system, point, unmet, jacobian)
        at_rounding = at_rounding and _zero_if_unmet(system, point, unmet, jacobian)
        error = (misfit / (magnitude + NEGLIGIBLE_SIZE * slope + (slope == 0))).max(initial=0.0)
        # Where the terms are large, one more step takes the residual as low as rounding lets it go.
        polished = misfit.max(initial=0.0) < 1e-10 or error < 1e-15 or best_error <= TARGET_ERROR
        # A guess of zero for a value that is truly tiny looks like rounding error, until a step is taken.
        untried = iteration == 0 and bool((misfit[magnitude == 0] > 0).any())
        if at_rounding and error <= TARGET_ERROR and (polished or iteration == max_iterations) and not untried:
            # An equation between tiny quantities passes on the floor alone, so ask what a step would still change.
            exact = (misfit <= TARGET_ERROR * magnitude).all()
            if (exact or _length(root.jacobian.solve(residual), point) < 1e-9) and _clear_of_poles(system, root):
                return root

        step = -jacobian.solve(residual)
        length = _length(step, point, 1.0)
        settled = at_rounding and length < 1e-5 and _clear_of_poles(system, root)
        stalls = stalls + 1 if error > best_error / 2 else 0
        best_error = min(best_error, error)
        if settled and (stalls >= 2 or iteration == max_iterations):
            return root
        if iteration == max_iterations:
            break
        if cautious and not at_rounding and length > 1e-7 and length > 0.6 * last_length:
            reason = "the steps do not shrink"
            break

        fraction, trial, trial_residual, undefined = _line_search(system, jacobian, root, step, cautious)
        outside = undefined if outside is None else outside
        if not fraction:
            if settled:
                return root
            reason = "the Jacobian is singular" if jacobian.singular else "no step reduces the residuals"
            break
        point, residual, previous, last_length = trial, trial_residual, jacobian, length
        short_steps = short_steps + 1 if fraction < 2e-3 else 0
        if short_steps == 5:
            reason = "the steps became too short"
            break
    raise NoConvergence(reason, point, residual, outside)


def finite_jacobian(system: System, point: Array) -> Matrix:
    """The Jacobian, taken a hair away where a slope such as that of sqrt at zero is infinite."""
    jacobian = system.jacobian(point)
    broken = ~np.isfinite(jacobian.values)
    if broken.any():
        nearby = system.jacobian(point + 1e-9 * np.maximum(np.abs(point), 1.0)).values
        jacobian.values = np.where(broken, np.where(np.isfinite(nearby), nearby, 0.0), jacobian.values)
    jacobian.sizes, jacobian.point = np.maximum(np.abs(point), 0.1), point
    return jacobian


def _length(step: Array, point: Array, floor: float = NEGLIGIBLE_SIZE) -> float:
    return float((np.abs(step) / np.maximum(np.abs(point), floor)).max(initial=0.0))


def _tiny_and_unmet(system: System, point: Array, unmet: Array, jacobian: Matrix) -> bool:
    """Whether one of these rows is tiny because of unknowns that are not, as m = c^-5, and not from rounding error."""
    if not unmet.any():
        return False
    size = np.abs(point)
    unmet = unmet & (jacobian.magnitude(size * (size > NEGLIGIBLE_SIZE)) > 0)
    unmet &= jacobian.magnitude(size * ((size > 1e-9) & (size <= NEGLIGIBLE_SIZE))) == 0
    return bool(unmet.any() and system.residual(point * (size > 1e-9))[unmet].any())


def _zero_if_unmet(system: System, point: Array, unmet: Array, jacobian: Matrix) -> bool:
    """A residual as large as its own terms is rounding error only if its unknowns could as well be zero."""
    if not unmet.any():
        return True
    size, sparsity = np.abs(point), jacobian.sparsity
    involved = np.bincount(sparsity.columns, unmet[sparsity.rows] & (jacobian.values != 0), len(point)) > 0
    # The second try takes along what follows from such a zero, as its square root does.
    for vanishing in (involved & (size < 1e-5), size < 1e-5):
        allowed = 1e-5 * (jacobian.magnitude(size * ~vanishing) + 1)
        if (np.abs(system.residual(point * ~vanishing)) <= allowed).all():
            return True
    return False


def _clear_of_poles(system: System, root: Root) -> bool:
    """Beside a pole the slope dwarfs even a huge residual. At a root, a small move outweighs the residual."""
    large = np.abs(root.residual) > 1e-7
    if not large.any():
        return True
    probe = root.jacobian.sparsity.probe
    moves = (probe, -probe, probe[::-1], np.ones_like(probe))
    changes = [np.abs(system.residual(root.point * (1 + 1e-6 * move)) - root.residual) for move in moves]
    return bool((np.fmax.reduce(changes)[large] > 10 * np.abs(root.residual[large])).all())


def _line_search(
    system: System, jacobian: Matrix, start: Root, step: Array, cautious: bool
) -> tuple[float, Array, Array, Array | None]:
    """The fraction of the step taken (0 for none), where it leads, and the first undefined point that was tried."""
    merit = np.linalg.norm(start.residual / jacobian.row_sizes)
    distance = np.linalg.norm(step / jacobian.sizes)
    undefined = None
    fraction = 1.0
    while fraction > (0.9 if cautious else 1e-7) and 0 < distance < np.inf:
        point = start.point + fraction * step
        residual = system.residual(point)
        if not np.isfinite(residual).all():
            undefined = point if undefined is None else undefined
        elif np.linalg.norm(residual / jacobian.row_sizes) <= (1 - 1e-4 * fraction) * merit or (
            # Deuflhard's test looks at the next step instead, which no scaling of the equations can distort.
            fraction > 0.2
            and not jacobian.singular
            and np.linalg.norm(jacobian.solve(residual) / jacobian.sizes) <= (1 - fraction / 2) * distance
        ):
            return fraction, point, residual, undefined
        fraction /= 2
    return 0.0, start.point, start.residual, undefined
