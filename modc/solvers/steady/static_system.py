"""The static equations f(y, y, y, x) = 0: some rows of the model with every date alike."""

from __future__ import annotations

import numpy as np

from modc.core.diagnosis import Dependence, LocatedSystem
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, as_equations
from modc.numerics.direct import Factorisation, cheapest_factorisation
from modc.numerics.linear import Matrix, Workspace
from modc.numerics.sparse_lu import OrderedLU
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import System, finite_jacobian


class StaticSystem:
    """Which rows are solved for which entries of a level. This is structure, and never changes."""

    def __init__(self, evaluator: Evaluator, rows: Array, unknowns: Array) -> None:
        self.evaluator = evaluator
        self.rows = rows
        self.unknowns = unknowns
        row_position = np.full(len(evaluator.equations.rows), -1)
        row_position[rows] = np.arange(len(rows))
        column_position = np.full(len(evaluator.names), -1)
        column_position[unknowns] = np.arange(len(unknowns))
        entry_rows, entry_columns = row_position[evaluator.rows], column_position[evaluator.symbols]
        self._entries = np.flatnonzero((entry_rows >= 0) & (entry_columns >= 0))
        self.sparsity = Sparsity(entry_rows[self._entries], entry_columns[self._entries], len(rows))

    def level_at(self, level: Array, point: Array) -> Array:
        moved = level.copy()
        moved[self.unknowns] = point
        return moved

    def new_workspace(self) -> Workspace:
        is_sparse = cheapest_factorisation(self.sparsity) is Factorisation.SPARSE
        return Workspace(ordered=OrderedLU(self.sparsity) if is_sparse else None)

    def system(self, level: Array, workspace: Workspace | None = None) -> System:
        """The equations in the unknowns, with everything else as in `level`."""
        workspace = workspace or self.new_workspace()

        def residual(point: Array) -> Array:
            return self.evaluator.static_residuals(self.level_at(level, point))[self.rows]

        def jacobian(point: Array) -> Matrix:
            derivatives = self.evaluator.static_derivatives(self.level_at(level, point))
            return Matrix(self.sparsity, derivatives[self._entries], workspace)

        return System(residual, jacobian)

    def located(self, level: Array) -> LocatedSystem:
        def inputs_at(point: Array, period: int | None) -> tuple[Array, Array]:
            moved = self.level_at(level, point)
            return self.evaluator.inputs_at(moved), moved

        def locate(position: int) -> tuple[int, None]:
            return int(self.rows[position]), None

        return LocatedSystem(self.evaluator, self.system(level), locate, inputs_at, self.unknowns)

    def dependence(self, level: Array, pairs: Pairs | None) -> Dependence | None:
        """What is redundant and undetermined at this steady state; None if its Jacobian has full rank."""
        located = self.located(level)
        return located.dependence(finite_jacobian(as_equations(located.system, pairs), level[self.unknowns]))
