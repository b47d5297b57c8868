"""GMRES for the stacked Jacobian, with the cheapest preconditioner under which it converges."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from modc.core.evaluator import Evaluator
from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array
from modc.numerics.gmres import gmres
from modc.numerics.lapack import LinearSolve
from modc.numerics.linear import Matrix
from modc.numerics.systems import NoConvergence, Stop
from modc.numerics.tolerances import ROUNDED_ZERO, SINGULAR_GROWTH
from modc.solvers.paths.preconditioner import SteadyPreconditioner

# From this many lagged and leading variables together, dense sweeps over them cost more than sparse factors.
CIRCULANT_FROM = 450
# What may be left of a right side with entries near 1, for it to count as within the matrix's range.
PROBE_RESIDUAL = 1e-3
# A Newton step needs its system solved only to this share, since the next step mends the rest.
_STEP_ACCURACY = 1e-4
# After this many stalls, the direct solver takes over for good.
_MOST_STALLS = 2
# An equation is between tiny numbers if its terms are below the first of these, and it misses by the second share of them.
_TINY_TERMS, _TINY_MISS = 1e-8, 1e-3
# The rough solve of a probe shows a matrix to be regular only if it stays well short of what counts as singular.
_REGULAR_GROWTH = SINGULAR_GROWTH / 1e3
# Instruments whose responses have a larger condition number than this are left to the direct solver.
_WORST_CONDITION = 1e10


def has_tiny_units(evaluator: Evaluator, level: Array) -> bool:
    """Whether an equation is between tiny numbers that are not rounding error. GMRES's norm would overlook it."""
    cleaned = np.where(np.abs(level) < ROUNDED_ZERO, 0.0, level)
    misfit = np.abs(evaluator.static_residuals(cleaned))
    terms = np.abs(evaluator.static_derivatives(cleaned) * cleaned[evaluator.symbols])
    magnitude = np.bincount(evaluator.rows, terms, len(misfit))
    return bool(((misfit > _TINY_MISS * magnitude) & (magnitude > 0) & (magnitude < _TINY_TERMS)).any())


class SteadyGmres:
    """Call it with a matrix and a right side. None means that it stalled, and the direct solver takes over.

    It belongs to one solve. `linearise` gives the model at its terminal steady state, from which the preconditioners
    are made when they are first needed. `swapped` are the unknowns at which an instrument stands for a target.
    """

    def __init__(self, linearise: Callable[[], FirstOrderForm], periods: int, swapped: Array) -> None:
        self._untried, self._swapped = _preconditioners(linearise, periods), swapped
        self._inverse: LinearSolve | None = None
        #: Whether the preconditioner in use has a better one behind it, and so is dropped at its first stall.
        self._on_trial = False
        self.solves = self.stalls = 0
        #: While this is set, a stall ends Newton's run instead.
        self.alone = False

    def __call__(self, matrix: Matrix, right_side: Array, tolerance: float = _STEP_ACCURACY) -> Array | None:
        scale = matrix.row_sizes
        while self.stalls < _MOST_STALLS and (inverse := self._inverse or self._next_inverse(matrix)):
            # Preconditioned on the right, so that the tolerance is on the true residual.
            precondition = partial(_unscaled, inverse, scale)
            found = gmres(lambda x: matrix.dot(x) / scale, precondition, right_side / scale, tolerance, self._on_trial)
            if found is not None:
                self.solves += 1
                return found
            if self._on_trial:
                self._inverse = None
            elif self.alone:
                point = np.zeros_like(right_side) if matrix.point is None else matrix.point
                raise NoConvergence(Stop.GMRES_STALLS, point, right_side)
            else:
                self.stalls += 1
                break
        return None

    @np.errstate(all="ignore")
    def shows_regular(self, matrix: Matrix) -> bool:
        """Newton's right sides may all lie in the range of a singular matrix. A vector without a pattern does not.

        Its part outside the range is about 1 however long it is, so the tolerance is absolute.
        """
        probe = matrix.sparsity.probe
        found = self(matrix, probe * matrix.row_sizes, PROBE_RESIDUAL / float(np.linalg.norm(probe)))
        if found is None or not np.abs(found / matrix.sizes).max() < _REGULAR_GROWTH:
            return False
        return bool(np.linalg.norm(matrix.dot(found) / matrix.row_sizes - probe) < 2 * PROBE_RESIDUAL)

    def _next_inverse(self, matrix: Matrix) -> LinearSolve | None:
        for solve, on_trial in self._untried:
            self._inverse, self._on_trial = _with_instruments(solve, matrix, self._swapped), on_trial
            if self._inverse:
                break
        return self._inverse


def _unscaled(inverse: LinearSolve, scale: Array, vector: Array) -> Array:
    return inverse(vector * scale)


def _preconditioners(linearise: Callable[[], FirstOrderForm], periods: int) -> Iterator[tuple[LinearSolve, bool]]:
    """Each one that exists, and whether another follows it."""
    form = linearise()
    if len(form.dated(-1)) + len(form.dated(1)) >= CIRCULANT_FROM:
        from modc.solvers.paths.circulant import CirculantPreconditioner

        with suppress(np.linalg.LinAlgError):
            yield CirculantPreconditioner(form, periods).solve, True
    with suppress(RuntimeError, ValueError, np.linalg.LinAlgError):
        yield SteadyPreconditioner(form, periods).solve, False


def _with_instruments(inverse: LinearSolve, matrix: Matrix, swapped: Array) -> LinearSolve | None:
    """Woodbury's identity, for the columns in which an instrument has taken a target's place. None if it is singular."""
    if not len(swapped):
        return inverse
    place = np.full(matrix.sparsity.size, -1)
    place[swapped] = np.arange(len(swapped))
    own = np.flatnonzero(place[matrix.sparsity.columns] >= 0)
    rows, columns, slopes = matrix.sparsity.rows[own], place[matrix.sparsity.columns[own]], matrix.values[own]

    def effect(instruments: Array) -> Array:
        return inverse(np.bincount(rows, slopes * instruments[columns], len(place)))

    responses = np.array([effect(unit)[swapped] for unit in np.eye(len(swapped))]).T
    sizes = np.abs(responses).max(axis=0)
    if not (sizes.all() and np.isfinite(sizes).all() and np.linalg.cond(responses / sizes) < _WORST_CONDITION):
        return None
    to_instruments = np.linalg.inv(responses)

    def solve(right_side: Array) -> Array:
        free = inverse(right_side)
        instruments = to_instruments @ free[swapped]
        solution = free - effect(instruments)
        solution[swapped] = instruments
        return solution

    return solve
