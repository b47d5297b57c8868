"""The one Newton: steady states, paths, complementarity and boundary-value problems all end here."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix
from modc.numerics.stopping import Fit, relative_length
from modc.numerics.systems import NoConvergence, Root, Stop, System, finite_jacobian
from modc.numerics.tolerances import TARGET_ERROR

# Steps are measured next to the unknowns. Below these lengths, one is too short to matter, or is rounding error.
_NEGLIGIBLE_STEP, _ROUNDING_STEP = 1e-5, 1e-7
# A cautious run asks each step to be at most this share of the one before.
_CAUTIOUS_CONTRACTION = 0.6
# Newton has reached the limit of rounding once this many steps in a row have failed to halve the error.
_MOST_STALLS = 2
# It is creeping, and gives up, once this many steps in a row have been cut to less than this fraction.
_MOST_SHORT_STEPS, _SHORT_FRACTION = 5, 2e-3
# The line search halves a step down to this fraction.
_LEAST_FRACTION = 1e-7
# Armijo's constant: the share of the predicted fall in the residual that a step has to achieve.
_SUFFICIENT_FALL = 1e-4
# The monotonicity test would pass almost any short step, so it is only for those above this fraction.
_MONOTONICITY_FROM = 0.2


class _Move(NamedTuple):
    #: The part of Newton's step that was taken; 0 if no part of it helps.
    fraction: float
    point: Array
    residual: Array
    #: The first point that was tried at which a residual is not a number.
    outside: Array | None


@np.errstate(all="ignore")
def newton(system: System, guess: Array, max_iterations: int = 60, cautious: bool = False) -> Root:
    """A root of F(x) = 0 by the damped Newton method, from a `guess` of shape (n,). Raises NoConvergence.

    Each step solves J dx = -F. It is halved until it lowers the scaled residual or passes the natural monotonicity
    test (Deuflhard, "Newton methods for nonlinear problems"). `stopping.py` says when a point is a root.

    A `cautious` run takes only full steps that shrink quickly, so it finds the root nearest the guess or none.
    """
    point, residual = guess, system.residual(guess)
    if not np.isfinite(residual).all():
        raise NoConvergence(Stop.UNDEFINED_START, point, residual, point)
    previous: Matrix | None = None
    outside: Array | None = None
    best_error = last_length = np.inf
    stalls = short_steps = 0

    for iteration in range(max_iterations + 1):
        jacobian = finite_jacobian(system, point)
        candidate = Root(point, residual, iteration, previous or jacobian)
        fit = Fit(system, candidate, jacobian)
        is_last = iteration == max_iterations
        takes_one_more = fit.could_be_polished() and best_error > TARGET_ERROR and not is_last
        if not takes_one_more and fit.is_root():
            return candidate

        step = -jacobian.solve(residual)
        length = relative_length(step, point, 1.0)
        stalls = stalls + 1 if fit.error > best_error / 2 else 0
        best_error = min(best_error, fit.error)
        is_good_enough = length < _NEGLIGIBLE_STEP and fit.is_root_but_for_rounding()
        if is_good_enough and (stalls >= _MOST_STALLS or is_last):
            return candidate
        if is_last:
            break
        if cautious and length > max(_ROUNDING_STEP, _CAUTIOUS_CONTRACTION * last_length) and not fit.is_near_root():
            raise NoConvergence(Stop.NO_CONTRACTION, point, residual, outside)

        move = _line_search(system, jacobian, candidate, step, 1.0 if cautious else _LEAST_FRACTION)
        outside = move.outside if outside is None else outside
        if not move.fraction:
            if is_good_enough:
                return candidate
            raise NoConvergence(Stop.SINGULAR if jacobian.singular else Stop.NO_DESCENT, point, residual, outside)
        point, residual = move.point, move.residual
        previous, last_length = jacobian, length
        short_steps = short_steps + 1 if move.fraction < _SHORT_FRACTION else 0
        if short_steps == _MOST_SHORT_STEPS:
            raise NoConvergence(Stop.SHORT_STEPS, point, residual, outside)

    raise NoConvergence(Stop.ITERATION_LIMIT, point, residual, outside, max_iterations)


def _line_search(system: System, jacobian: Matrix, start: Root, step: Array, least_fraction: float) -> _Move:
    merit = np.linalg.norm(start.residual / jacobian.row_sizes)
    distance = np.linalg.norm(step / jacobian.sizes)

    def lowers_residual(residual: Array, fraction: float) -> bool:
        return bool(np.linalg.norm(residual / jacobian.row_sizes) <= (1 - _SUFFICIENT_FALL * fraction) * merit)

    def shortens_next_step(residual: Array, fraction: float) -> bool:
        """No scaling of the equations can distort this test."""
        if fraction <= _MONOTONICITY_FROM or jacobian.singular:
            return False
        return bool(np.linalg.norm(jacobian.solve(residual) / jacobian.sizes) <= (1 - fraction / 2) * distance)

    outside = None
    fraction = 1.0
    while fraction >= least_fraction and 0 < distance < np.inf:
        point = start.point + fraction * step
        residual = system.residual(point)
        if not np.isfinite(residual).all():
            outside = point if outside is None else outside
        elif lowers_residual(residual, fraction) or shortens_next_step(residual, fraction):
            return _Move(fraction, point, residual, outside)
        fraction /= 2
    return _Move(0.0, start.point, start.residual, outside)
