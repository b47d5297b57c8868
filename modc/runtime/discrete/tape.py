"""Answers the solves of a run from those of a run with nearly the same parameters, by the implicit function theorem.

If F(x, p) = 0 and J is its Jacobian there, then x - J^-1 F(x, p + h) is the root for p + h up to terms in h^2. These
are the same for p - h, so a central difference of two such runs is a derivative, and J is factored once for all.
"""

from __future__ import annotations

import copy
from dataclasses import dataclass, field

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.discrete.preconditioner import SteadyGmres
from modc.runtime.numerics.linear import Matrix
from modc.runtime.numerics.newton import Root, System, finite_jacobian


@dataclass
class _Solve:
    point: Array
    residual: Array
    jacobian: Matrix
    #: The change in the residual and in the root, in the last run that was not a mirror image.
    last: tuple[Array, Array] | None = None

    def step(self, change: Array, tolerance: float) -> Array:
        if isinstance(self.jacobian.sparsity.iterative, SteadyGmres):
            self.jacobian.sparsity.iterative.tolerance = tolerance
        size = np.abs(change / self.jacobian.row_sizes).max()
        return -size * self.jacobian.solve(change / size) if size else change


@dataclass
class Tape:
    #: None for a solve that has to be done again.
    solves: list[_Solve | None] = field(default_factory=list)
    #: None while recording.
    position: int | None = None
    mirrored: bool = False

    def rewound(self, mirrored: bool) -> Tape:
        """A `mirrored` run has the opposite change of the one before it, and so needs only a rough correction."""
        return Tape(self.solves, 0, mirrored)

    def record(self, system: System, point: Array, unique: bool = True) -> None:
        if self.position is not None:
            return
        jacobian = finite_jacobian(system, point)
        # The layout is shared with later solves, which choose their own linear solver.
        jacobian.sparsity = copy.copy(jacobian.sparsity)
        self.solves.append(_Solve(point, system.residual(point), jacobian) if unique else None)

    def replayed(self, system: System, guess: Array) -> Root | None:
        if self.position is None or self.position >= len(self.solves):
            return None
        solve, self.position = self.solves[self.position], self.position + 1
        if solve is None or solve.point.shape != guess.shape:
            return None
        change = system.residual(solve.point) - solve.residual
        if not np.isfinite(change).all():
            return None
        if self.mirrored and solve.last:
            step = solve.step(change + solve.last[0], 1e-2) - solve.last[1]
        else:
            step = solve.step(change, 1e-9)
            solve.last = change, step
        return Root(solve.point + step, solve.residual, 1, solve.jacobian)
