"""Whether an economy with households has exactly one stable path, from the winding number of its Jacobian.

Far from the start, the slope of equation t by the aggregates of period t + k is a matrix A[k] that does not depend on t.
As z goes once round the unit circle, det(sum of A[k] z^k) winds round zero once for each stable root too many, and
backwards once for each too few. This stands in for Blanchard and Kahn's count, which would need every point of the
distribution as a state. See Onatski (2006), "Winding number criterion for existence and uniqueness of equilibrium in
linear rational expectations models".
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from modc.core.errors import ModcError, Place, SolveError, counted
from modc.core.evaluator import Evaluator
from modc.core.failures import RuleFailure
from modc.numerics.arrays import Array
from modc.solvers.households.blocks import blocks_of, sum_rows

#: The periods of the Jacobians, where the file does not say. It is Dynare's default.
HORIZON = 300
# The circle is this much wider than 1, so that a unit root counts as stable, as it does in Dynare.
_RADIUS = 1.000001
# Half the circle is first cut into so many arcs. One along which the angle turns by more than this is halved.
_FIRST_ARCS, _LARGEST_TURN = 256, np.pi / 4
_MOST_HALVINGS, _MOST_ARCS = 40, 20_000


@dataclass(eq=False)
class NotDeterminate(RuleFailure):
    #: None if the determinant is 0 all round the circle.
    winding: int | None

    @property
    def verdict(self) -> str:
        if self.winding is None:
            return "the linearised equations are dependent, so they do not determine the aggregates"
        turns = f"the Jacobian's winding number is {self.winding}, and has to be 0"
        if self.winding > 0:
            return (
                f"indeterminacy: there are many stable paths, with {counted(self.winding, 'free direction')} ({turns})"
            )
        return f"instability: there is no stable path, for {counted(-self.winding, 'root')} too many explode ({turns})"

    def error(self, place: Place) -> ModcError:
        return SolveError(self.verdict, place)


def require_determinacy(evaluator: Evaluator, level: Array, jacobians: Sequence[Array]) -> None:
    """`jacobians` are each block's by all its inputs. Raises NotDeterminate."""
    shifts, slopes = _slopes_by_distance(evaluator, level, jacobians)
    flat = slopes.reshape(len(shifts), -1)
    filled = np.flatnonzero(flat.any(axis=0))

    def directions(angles: Array) -> Array:
        matrices = np.zeros((len(angles), flat.shape[1]), dtype=complex)
        matrices[:, filled] = np.exp(np.outer(np.log(_RADIUS) + 1j * angles, shifts)) @ flat[:, filled]
        return np.linalg.slogdet(matrices.reshape(-1, *slopes.shape[1:]))[0]

    # The slopes are real, so the lower half of the circle mirrors the upper.
    angles = np.linspace(0, np.pi, _FIRST_ARCS + 1)
    found = directions(angles)
    for _ in range(_MOST_HALVINGS):
        turns = np.angle(found[1:] * found[:-1].conj())
        coarse = np.flatnonzero(np.abs(turns) > _LARGEST_TURN)
        if not len(coarse) or len(angles) > _MOST_ARCS:
            break
        middles = (angles[coarse] + angles[coarse + 1]) / 2
        angles, found = np.insert(angles, coarse + 1, middles), np.insert(found, coarse + 1, directions(middles))
    if len(coarse) or not (np.abs(found) > 0).all():
        raise NotDeterminate(None)
    if winding := round(turns.sum() / np.pi):
        raise NotDeterminate(winding)


def _slopes_by_distance(evaluator: Evaluator, level: Array, jacobians: Sequence[Array]) -> tuple[Array, Array]:
    """The distances k, and the matrices A[k] with the shape (distances, equations, variables)."""
    reach = max(evaluator.lags, evaluator.leads, *(slopes.shape[-1] - 1 for slopes in jacobians))
    matrices = np.zeros((2 * reach + 1, evaluator.size, evaluator.size))
    dynamic = evaluator.dynamic
    derivatives = evaluator.derivatives(evaluator.inputs_at(level), level)[:, 0]
    places = (reach + evaluator.shifts[dynamic], evaluator.rows[dynamic], evaluator.symbols[dynamic])
    np.add.at(matrices, places, derivatives[dynamic])
    for block, slopes in zip(blocks_of(evaluator.model), jacobians, strict=True):
        rows, last = sum_rows(evaluator, block), slopes.shape[-1] - 1
        matrices[reach, rows, list(block.sums)] = 1.0
        # The last row and the last column are the farthest from the start.
        by_distance = np.concatenate([slopes[:, :, last], slopes[:, :, :last, last][:, :, ::-1]], axis=2)
        for column, symbol in enumerate(block.inputs):
            if symbol < evaluator.size:
                matrices[reach - last : reach + last + 1, rows, symbol] -= by_distance[:, column].T
    return np.arange(-reach, reach + 1), matrices
