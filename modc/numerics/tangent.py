"""How a root moves when its equations change a little, by the implicit function theorem.

If F(x, p) = 0 and J is the Jacobian there, then x - J^-1 F(x, p + h) is the root for p + h up to terms in h^2. These
are the same for p - h, so the central difference of two such steps is a derivative. J is factored once for all of them.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.block_tridiagonal import factor_by_blocks
from modc.numerics.lapack import LinearSolve
from modc.numerics.systems import Root, System, finite_jacobian
from modc.numerics.tolerances import DIFFERENCE_STEP

# A parameter near zero moves as if it had the first of these sizes, unless it is below the second and so has small units.
_LEAST_PARAMETER, _SMALL_BY_RIGHT = 0.05, 1e-4
# A step is refined until it leaves this share of the change in the residuals.
_STEP_ACCURACY = 1e-9


class Tangent:
    """At the root `point`, of shape (n,). If the Jacobian is block tridiagonal, `edges` say where its blocks start."""

    def __init__(self, system: System, point: Array, edges: Array | None = None) -> None:
        self._point = point
        self._residual = system.residual(point)
        self._jacobian = finite_jacobian(system, point)
        self._edges = edges

    def root_of(self, nearby: System, size: int) -> Root | None:
        """The root of a nearby system in `size` unknowns, to first order. None if that system is not nearby."""
        if size != len(self._point):
            return None
        change = nearby.residual(self._point) - self._residual
        if not np.isfinite(change).all():
            return None
        return Root(self._point + self.step(change), self._residual, 1, self._jacobian)

    def step(self, change: Array) -> Array:
        """-J^-1 change. GMRES and the elimination by blocks are rough, so the step is refined on its residual."""
        jacobian, rows = self._jacobian, self._jacobian.row_sizes
        step = np.zeros(len(change))
        scale = np.abs(change / rows).max()
        if not scale:
            return step
        misfit = change / scale
        for solve in self._solvers:
            trial = step - solve(misfit)
            left = change / scale + jacobian.dot(trial)
            if np.linalg.norm(left / rows) < np.linalg.norm(misfit / rows):
                step, misfit = trial, left
            if np.abs(misfit / rows).max() < _STEP_ACCURACY:
                break
        return scale * step

    @cached_property
    def _solvers(self) -> list[LinearSolve]:
        """One for each round. GMRES suits a few rough solves; for many exact ones, a large matrix is worth factoring."""
        jacobian = self._jacobian
        usual: list[LinearSolve] = [jacobian.solve] * 3
        if self._edges is None or not jacobian.workspace.iterative:
            return usual
        factors = factor_by_blocks(jacobian.sparsity, jacobian.equilibrated().values, self._edges)
        if factors is None:
            return usual

        def by_blocks(side: Array) -> Array:
            return factors(side / jacobian.row_sizes) * jacobian.sizes

        return [by_blocks, by_blocks, *usual]


def central_difference(function: Callable[[Array], Array], point: Array, position: int) -> Array:
    """The derivative of a function by one entry of its argument."""
    step = np.zeros(len(point))
    step[position] = DIFFERENCE_STEP * natural_size(point[position])
    return (function(point + step) - function(point - step)) / (2 * step[position])


def natural_size(value: float) -> float:
    """The change that is large for a parameter. What counts of a discount factor or a persistence is its gap to 1."""
    size = abs(value)
    if 0 < size < _SMALL_BY_RIGHT:
        return size
    return max(min(size, 10 * abs(1 - size)), _LEAST_PARAMETER)
