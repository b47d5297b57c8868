"""Steady states: the root of f(y, y, y, x) = 0, and the ways to find it from a poor guess.

Newton comes first, then the system block by block, a trust region, Newton's homotopy, and other starting values.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, as_equations, find_root
from modc.numerics.homotopy import between, follow, shrink_residuals
from modc.numerics.linear import Matrix, Sparsity
from modc.numerics.newton import NoConvergence, Root, System, finite_jacobian
from modc.numerics.trust_region import BlockUnsolved, solve_by_blocks, trust_region


class StaticProblem:
    """Some rows of the model with every date alike, to be solved for some entries of a level."""

    def __init__(self, evaluator: Evaluator, rows: Array, unknowns: Array, pairs: Pairs | None = None) -> None:
        self.evaluator, self.rows, self.unknowns, self.pairs = evaluator, rows, unknowns, pairs
        row_position = np.full(len(evaluator.equations.rows), -1)
        row_position[rows] = np.arange(len(rows))
        column_position = np.full(len(evaluator.names), -1)
        column_position[unknowns] = np.arange(len(unknowns))
        entry_rows, entry_columns = row_position[evaluator.rows], column_position[evaluator.symbols]
        self._entries = np.flatnonzero((entry_rows >= 0) & (entry_columns >= 0))
        self.sparsity = Sparsity(entry_rows[self._entries], entry_columns[self._entries], len(rows))
        if self.sparsity.method == "sparse":
            self.sparsity.keep_an_order()

    def level_at(self, level: Array, point: Array) -> Array:
        moved = level.copy()
        moved[self.unknowns] = point
        return moved

    def system(self, level: Array) -> System:
        evaluator = self.evaluator

        def residual(point: Array) -> Array:
            return evaluator.static_residuals(self.level_at(level, point))[self.rows]

        def jacobian(point: Array) -> Matrix:
            moved = self.level_at(level, point)
            return Matrix(self.sparsity, evaluator.derivatives(evaluator.inputs_at(moved), moved)[self._entries, 0])

        return System(residual, jacobian)

    def continued(self, solved: Array, level: Array) -> Root:
        """The root for `level` on the same branch as the steady state `solved`."""

        def solve_at(share: float, guess: Array) -> Root:
            return find_root(self.system(between(solved, level, share)), self.pairs, guess, 12, cautious=True)

        return _with_exact_zeros(follow(solve_at, solved[self.unknowns], first_step=1.0), self.system(level))

    def solve(self, level: Array, tolerance: float) -> tuple[Root, str]:
        """A root from the guesses in `level`, and what the user should know of how it was found."""
        system, guess = self.system(level), level[self.unknowns]
        try:
            return self._bounded(find_root(system, self.pairs, guess, 40), system, guess), ""
        except NoConvergence as fault:
            failure = fault
        for point in (guess, failure.point):
            if root := _nearly_consistent(as_equations(system, self.pairs), point, tolerance):
                return root, f"the equations are dependent, and hold together only to {root.max_residual:.1g}"
        for attempt, remark in self._attempts(as_equations(system, self.pairs), guess):
            try:
                return self._bounded(find_root(system, self.pairs, attempt()), system, guess), remark
            except NoConvergence as fault:
                if isinstance(fault, BlockUnsolved) and not remark and np.isfinite(fault.residual).all():
                    failure = NoConvergence(fault.reason, fault.point, fault.residual, failure.outside)
        raise failure

    def _attempts(self, system: System, guess: Array) -> Iterator[tuple[Callable[[], Array], str]]:
        if np.isfinite(system.residual(guess)).all():
            yield lambda: solve_by_blocks(system, guess), ""
            yield lambda: trust_region(system, guess), ""
            yield lambda: shrink_residuals(system, guess).point, ""
        remark = "the steady state was not found from the given guesses but from others: check that it is the one meant"
        random = np.random.default_rng(0)
        filled = np.where(guess == 0, 1.0, guess)
        starts = [guess + 1e-8 * (guess == 0), filled, np.where(guess == 0, 0.5, guess), np.full_like(guess, 0.3)]
        starts += [filled * np.exp(random.normal(-0.3, 0.7, len(guess))) for _ in range(8 if len(guess) < 200 else 0)]
        for start in starts:
            if not np.array_equal(start, guess):
                yield (lambda start=start: start), remark  # type: ignore[misc]
                yield (lambda start=start: solve_by_blocks(system, start)), remark  # type: ignore[misc]

    def _bounded(self, root: Root, system: System, guess: Array) -> Root:
        """x = x(-1) + 1/x has no steady state, yet holds to every digit once x has run far enough."""
        far = np.abs(root.point) > 1e5 * max(1.0, np.abs(guess).max())
        if far.any():
            jacobian = finite_jacobian(system, root.point)
            moved = np.abs(jacobian.solve(jacobian.row_sizes * jacobian.sparsity.probe)) / jacobian.sizes
            if (moved[far] > 1e10).any() or (jacobian.singular and (jacobian.null_directions()[1][far] > 1e-6).any()):
                raise NoConvergence("the values grow without bound", guess, system.residual(guess))
        return _with_exact_zeros(root, system)


def _with_exact_zeros(root: Root, system: System) -> Root:
    """Rounding leaves 1e-17 for a 0. A value that is truly so small differs in that an equation needs it."""
    tiny = (np.abs(root.point) < 1e-13) & (root.point != 0)
    if not tiny.any():
        return root
    point = np.where(tiny, 0.0, root.point)
    residual = system.residual(point)
    rounding = 4 * np.finfo(float).eps * root.jacobian.magnitude(np.abs(point))
    holds = (np.abs(residual) <= np.abs(root.residual) + rounding).all()
    return Root(point, residual, root.iterations, root.jacobian) if holds else root


def _nearly_consistent(system: System, point: Array, tolerance: float) -> Root | None:
    """With a unit root and rounded parameters there is no exact root, and Dynare accepts what is within `tolf`."""
    residual = system.residual(point)
    if not np.abs(residual).max() < tolerance:
        return None
    jacobian = finite_jacobian(system, point)
    small = np.abs(residual) <= 1e-5 * jacobian.magnitude(np.maximum(np.abs(point), 0.1))
    at_rest = (np.abs(jacobian.solve(residual)) <= 1e-5 * jacobian.sizes).all()
    return Root(point, residual, 0, jacobian) if jacobian.is_singular() and small.all() and at_rest else None
