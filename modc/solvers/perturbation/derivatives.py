"""The model's sparse second and third derivatives at the steady state, applied to expansions of its inputs.

Each row, and each local variable or long sum, has small dense tensors in just the inputs in which it is not linear.
Expansions pass through the locals as in forward-mode differentiation, so a long sum inside a nonlinear function never
makes a dense Hessian.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from modc.core.linearisation import FIXED
from modc.numerics.arrays import Array, distinct
from modc.solvers.perturbation.failures import NoDerivative
from modc.solvers.perturbation.local_model import LocalModel


@dataclass(frozen=True, eq=False)
class Curvature:
    """The derivatives of one row or local by some rows of z."""

    target: int
    columns: Array
    second: Array
    third: Array | None


class Derivatives:
    """A `source` has a row for each generated row and then each local: what its own curvature adds to it."""

    def __init__(self, local: LocalModel, order: int) -> None:
        self._local, equations = local, local.evaluator.equations
        self._row_count, self._input_count = len(equations.rows), len(equations.inputs)
        z, parameters = local.evaluator.inputs_at(local.level), local.level[local.evaluator.variable_count :]
        self._moving = np.append(local.layout.input_dates != FIXED, np.ones(equations.local_count, dtype=bool))

        targets, columns = (np.array(part, dtype=int) for part in (equations.entry_rows, equations.entry_columns))
        slopes = np.where(self._moving[columns], np.nan_to_num(equations.jacobian(z, parameters)[:, 0]), 0.0)
        self._definitions = [
            (columns[targets == target], slopes[targets == target])
            for target in range(self._row_count, self._row_count + equations.local_count)
        ]
        #: The total derivative of each row by each local, and whether it holds that local at all.
        self._through = self._by_locals(targets, columns, slopes)
        self._holds = self._by_locals(targets, columns, np.ones(len(slopes))) != 0

        higher = local.perturbation.higher[: order - 1]
        self.curvatures = self._grouped([self._entries(function(z, parameters), at) for function, at in higher])

    def _by_locals(self, targets: Array, columns: Array, slopes: Array) -> Array:
        count, by_local = len(self._definitions), columns >= self._input_count
        direct = np.zeros((self._row_count + count, count))
        np.add.at(direct, (targets[by_local], columns[by_local] - self._input_count), slopes[by_local])
        among_locals = np.eye(count)
        for position, own in enumerate(direct[self._row_count :]):
            inner = np.flatnonzero(own)
            among_locals[position] += own[inner] @ among_locals[inner]
        return direct[: self._row_count] @ among_locals

    def _entries(self, values: Array, places: object) -> tuple[Array, Array]:
        """The derivatives that matter and are not zero, each with its target and its columns."""
        table, values = np.array(places, dtype=int).T, values[:, 0]
        counts = np.append(self._local.equation_of >= 0, self._holds[self._local.equation_of >= 0].any(axis=0))
        kept = (values != 0) & counts[table[:, 0]] & self._moving[table[:, 1:]].all(axis=1)
        broken = table[kept & ~np.isfinite(values), 0]
        if len(broken):
            row = broken[0]
            if row >= self._row_count:
                row = np.flatnonzero(self._holds[:, row - self._row_count])[0]
            raise NoDerivative(self._local.evaluator, int(row), table.shape[1] - 1)
        return table[kept], values[kept]

    def _grouped(self, by_order: list[tuple[Array, Array]]) -> list[Curvature]:
        curvatures = []
        for target in distinct(np.concatenate([table[:, 0] for table, _ in by_order])):
            own = [(table[table[:, 0] == target, 1:], values[table[:, 0] == target]) for table, values in by_order]
            columns = distinct(np.concatenate([table.ravel() for table, _ in own]))
            tensors = [np.zeros((len(columns),) * table.shape[1]) for table, _ in own]
            for tensor, (table, values) in zip(tensors, own, strict=True):
                for order in permutations(np.searchsorted(columns, table).T):
                    tensor[order] = values
            curvatures.append(Curvature(int(target), columns, tensors[0], tensors[1] if len(tensors) > 1 else None))
        return curvatures

    def curved_equations(self) -> Array:
        marks = self.source(1, lambda curvature: np.ones(1))[:, 0] > 0
        rows = marks[: self._row_count] | self._holds[:, marks[self._row_count :]].any(axis=1)
        return np.isin(np.arange(self._local.form.size), self._local.equation_of[rows])

    def source(self, width: int, term: Callable[[Curvature], Array]) -> Array:
        source = np.zeros((self._row_count + len(self._definitions), width))
        for curvature in self.curvatures:
            source[curvature.target] = term(curvature)
        return source

    def with_locals(self, inputs: Array, source: Array | None = None) -> Array:
        """A term of the expansion of z, from that of its inputs."""
        own = np.zeros((len(self._definitions), inputs.shape[1])) if source is None else source[self._row_count :]
        z = np.vstack([inputs, own])
        for row, (columns, slopes) in enumerate(self._definitions, self._input_count):
            z[row] += slopes @ z[columns]
        return z

    def in_equations(self, source: Array) -> Array:
        """What a source adds to each equation of the local model."""
        equation_of = self._local.equation_of
        rows, totals = np.flatnonzero(equation_of >= 0), np.zeros((self._local.form.size, source.shape[1]))
        totals[equation_of[rows]] = source[rows]
        if self._definitions:
            totals[equation_of[rows]] += self._through[rows] @ source[self._row_count :]
        return totals
