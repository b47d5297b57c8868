"""Broyden's method, to come near a root with few factorisations. Only Newton says that a root has been reached.

After a Newton step, each further step solves with the same factors and corrects for the steps so far, which amounts
to a secant update of rank one. The Jacobian is renewed when a step is no longer half of the one before. See
Kelley, "Iterative methods for linear and nonlinear equations".
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix
from modc.numerics.systems import NoConvergence, Root, Stop, System, finite_jacobian

MOST_JACOBIANS = 8
# A step this short that is not followed by a shorter one is rounding error.
_ROUNDING_STEP = 1e-7


@np.errstate(all="ignore")
def approach_root(system: System, guess: Array, accuracy: float) -> Root:
    """From a `guess` of shape (n,), until a step is below `accuracy` next to each unknown.

    Raises NoConvergence early if the guess is far off.
    """
    point, residual = guess, system.residual(guess)
    for jacobians in range(1, MOST_JACOBIANS + 1):
        if not np.isfinite(residual).all() or (jacobian := finite_jacobian(system, point)).may_be_singular():
            break
        steps = [-jacobian.solve(residual) / jacobian.sizes]
        while True:
            trial = point + steps[-1] * jacobian.sizes
            trial_residual = system.residual(trial)
            if not np.isfinite(trial_residual).all():
                break
            step = _secant_step(-jacobian.solve(trial_residual) / jacobian.sizes, steps)
            contraction = np.linalg.norm(step) / np.linalg.norm(steps[-1])
            if np.abs(steps[-1]).max() < (accuracy if contraction < 0.5 else _ROUNDING_STEP):
                return Root(trial, trial_residual, jacobians, jacobian)
            if not (contraction < 1 or _is_lower(trial_residual, residual, jacobian)):
                break
            point, residual = trial, trial_residual
            steps.append(step)
            if not contraction <= 0.5:
                break
        if len(steps) == 1:
            point, residual = _shortened(system, jacobian, point, residual, steps[0] * jacobian.sizes)
    raise NoConvergence(Stop.NO_CONTRACTION, point, residual)


def _shortened(system: System, jacobian: Matrix, point: Array, residual: Array, step: Array) -> tuple[Array, Array]:
    """Where a part of Newton's step leads, when the whole of it is no help."""
    for fraction in (0.5, 0.25, 0.125):
        trial = point + fraction * step
        if _is_lower(trial_residual := system.residual(trial), residual, jacobian):
            return trial, trial_residual
    raise NoConvergence(Stop.NO_DESCENT, point, residual)


def _is_lower(residual: Array, before: Array, jacobian: Matrix) -> bool:
    return bool(np.linalg.norm(residual / jacobian.row_sizes) < np.linalg.norm(before / jacobian.row_sizes))


def _secant_step(step: Array, steps: list[Array]) -> Array:
    """From the step that the first Jacobian gives, by Sherman and Morrison's formula for each update since."""
    for earlier, later in zip(steps, steps[1:], strict=False):
        step += later * (earlier @ step / (earlier @ earlier))
    return step / (1 - steps[-1] @ step / (steps[-1] @ steps[-1]))
