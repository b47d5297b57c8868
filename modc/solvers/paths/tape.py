"""Answers the solves of a run from those of a run with nearly the same parameters, by the implicit function theorem.

If F(x, p) = 0 and J is its Jacobian there, then x - J^-1 F(x, p + h) is the root for p + h up to terms in h^2. These
are the same for p - h, so a central difference of two such runs is a derivative, and J is factored once for all.
"""

from __future__ import annotations

import copy
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.block_tridiagonal import factor_by_blocks
from modc.numerics.lapack import LinearSolve
from modc.numerics.linear import Matrix
from modc.numerics.newton import Root, System, finite_jacobian


@dataclass
class _Solve:
    point: Array
    residual: Array
    jacobian: Matrix
    #: Of a path's blocks.
    edges: Array | None

    def step(self, change: Array) -> Array:
        jacobian, step = self.jacobian, np.zeros(len(change))
        size = np.abs(change / jacobian.row_sizes).max()
        if not size:
            return step
        # GMRES and the elimination by blocks both need their residual looked at.
        misfit = change / size
        for solve in (*self._quick, *[jacobian.solve] * 3):
            trial = step - solve(misfit)
            left = change / size + jacobian.dot(trial)
            if np.linalg.norm(left / jacobian.row_sizes) < np.linalg.norm(misfit / jacobian.row_sizes):
                step, misfit = trial, left
            if np.abs(misfit / jacobian.row_sizes).max() < 1e-9:
                break
        return size * step

    @cached_property
    def _quick(self) -> list[LinearSolve]:
        """GMRES suits a few rough solves. For many exact ones, a large path's Jacobian is worth factoring."""
        jacobian = self.jacobian
        if self.edges is None or not jacobian.sparsity.iterative:
            return []
        solve = factor_by_blocks(jacobian.sparsity, jacobian.equilibrated().values, self.edges)
        return [lambda side: solve(side / jacobian.row_sizes) * jacobian.sizes] * 2 if solve else []


@dataclass
class Tape:
    #: None for a solve that has to be done again.
    solves: list[_Solve | None] = field(default_factory=list)
    #: None while recording.
    position: int | None = None

    def rewound(self) -> Tape:
        return Tape(self.solves, 0)

    def record(self, system: System, point: Array, edges: Array | None = None, unique: bool = True) -> None:
        if self.position is not None:
            return
        jacobian = finite_jacobian(system, point)
        # The layout is shared with later solves, which choose their own linear solver.
        jacobian.sparsity = copy.copy(jacobian.sparsity)
        self.solves.append(_Solve(point, system.residual(point), jacobian, edges) if unique else None)

    def replayed(self, system: System, guess: Array) -> Root | None:
        if self.position is None or self.position >= len(self.solves):
            return None
        solve, self.position = self.solves[self.position], self.position + 1
        if solve is None or solve.point.shape != guess.shape:
            return None
        change = system.residual(solve.point) - solve.residual
        if not np.isfinite(change).all():
            return None
        return Root(solve.point + solve.step(change), solve.residual, 1, solve.jacobian)
