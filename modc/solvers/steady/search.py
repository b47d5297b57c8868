"""The search for a root of the static equations, from a poor guess or from the steady state before."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, as_equations, find_root
from modc.numerics.homotopy import between, follow, shrink_residuals
from modc.numerics.systems import NoConvergence, Root, Stop, System, finite_jacobian
from modc.numerics.tolerances import EPSILON, LEAST_SIZE, SAME_ROOT
from modc.numerics.trust_region import BlockUnsolved, solve_by_blocks, trust_region
from modc.solvers.steady.solution import Doubt
from modc.solvers.steady.static_system import StaticSystem

# A guess of zero is first moved by this, which takes it off a singular point such as that of a root.
_NUDGE = 1e-8
# Random guesses are tried, so many of them, for a model with fewer variables than this.
_RANDOM_GUESSES, _RANDOM_BELOW = 8, 200
# A root this many times as large as the guesses is suspect. It is a runaway if a change in the residuals moves it by
# the second factor, or if it has the third share of a null direction.
_FAR, _FEEBLY_HELD, _FREE_SHARE = 1e5, 1e10, 1e-6
# Rounding leaves up to this for a zero.
_ROUNDING_RESIDUE = 1e-13
# Dependent equations may miss by this share of their terms, if Newton's step is as small next to the unknowns.
_NEARLY_CONSISTENT = 1e-5


class Found(NamedTuple):
    root: Root
    doubt: Doubt | None = None


class Search:
    """One search, for the parameters and the exogenous values of `level`, which also holds the guesses.

    A residual within `tolerance` is accepted from equations that are dependent. Each method raises NoConvergence.
    """

    def __init__(self, static: StaticSystem, level: Array, pairs: Pairs | None, tolerance: float) -> None:
        self._static = static
        self._level = level
        self._pairs = pairs
        self._tolerance = tolerance
        self._workspace = static.new_workspace()
        self._system = static.system(level, self._workspace)
        self._equations = as_equations(self._system, pairs)
        self._guess = level[static.unknowns]

    def nearest(self, previous: Array | None) -> Found:
        """Continues from the level of the `previous` steady state. New guesses may pick another root."""
        if previous is None:
            return self.from_guess()
        try:
            continued = self.continued(previous)
        except NoConvergence:
            return Found(self.from_guess().root, Doubt.OTHER_BRANCH)
        if not np.array_equal(self._guess, previous[self._static.unknowns]):
            with suppress(NoConvergence):
                guessed = self.from_guess().root
                if SAME_ROOT.holds(guessed.point, continued.point):
                    return Found(guessed)
                return Found(min(guessed, continued, key=self._distance_from_guess), Doubt.ONE_OF_SEVERAL)
        return Found(continued)

    def continued(self, previous: Array) -> Root:
        """The root on the same branch as `previous`, by homotopy in the parameters and the exogenous values."""

        def solve_at(share: float, guess: Array) -> Root:
            system = self._static.system(between(previous, self._level, share), self._workspace)
            return find_root(system, self._pairs, guess, max_iterations=12, cautious=True)

        root = follow(solve_at, previous[self._static.unknowns], first_step=1.0)
        return with_exact_zeros(root, self._system)

    def from_guess(self) -> Found:
        """Newton comes first. Then other methods, and other guesses, propose starts for it."""
        try:
            return Found(self._root_from(self._guess, max_iterations=40))
        except NoConvergence as fault:
            failure = fault
        for point in (self._guess, failure.point):
            if root := _nearly_consistent(self._equations, point, self._tolerance):
                return Found(root, Doubt.NEARLY_CONSISTENT)
        for method in self._other_methods():
            try:
                return Found(self._root_from(method(self._equations, self._guess)))
            except BlockUnsolved as block:
                # The residuals of one block show the trouble better than those of the whole.
                if np.isfinite(block.residual).all():
                    failure = block.at(block.point, block.residual, failure.outside)
            except NoConvergence:
                continue
        for start in self._other_guesses():
            with suppress(NoConvergence):
                return Found(self._root_from(start), Doubt.OTHER_GUESSES)
            with suppress(NoConvergence):
                return Found(self._root_from(solve_by_blocks(self._equations, start)), Doubt.OTHER_GUESSES)
        raise failure

    def _other_methods(self) -> list[Callable[[System, Array], Array]]:
        if not np.isfinite(self._equations.residual(self._guess)).all():
            return []
        return [solve_by_blocks, trust_region, lambda system, guess: shrink_residuals(system, guess).point]

    def _other_guesses(self) -> Iterator[Array]:
        guess = self._guess
        starts = [np.where(guess == 0, filling, guess) for filling in (_NUDGE, 1.0, 0.5)]
        starts.append(np.full_like(guess, 0.3))
        if len(guess) < _RANDOM_BELOW:
            random = np.random.default_rng(0)
            starts += [starts[1] * np.exp(random.normal(-0.3, 0.7, len(guess))) for _ in range(_RANDOM_GUESSES)]
        return (start for start in starts if not np.array_equal(start, guess))

    def _root_from(self, start: Array, max_iterations: int = 60) -> Root:
        root = find_root(self._system, self._pairs, start, max_iterations)
        if self._has_run_away(root.point):
            raise NoConvergence(Stop.RUNAWAY, self._guess, self._system.residual(self._guess))
        return with_exact_zeros(root, self._system)

    def _has_run_away(self, point: Array) -> bool:
        """x = x(-1) + 1/x has no steady state, yet holds to every digit once x has run far enough."""
        far = np.abs(point) > _FAR * max(1.0, np.abs(self._guess).max())
        if not far.any():
            return False
        jacobian = finite_jacobian(self._system, point)
        moved = np.abs(jacobian.solve(jacobian.row_sizes * jacobian.sparsity.probe)) / jacobian.sizes
        if (moved[far] > _FEEBLY_HELD).any():
            return True
        return jacobian.singular and bool((jacobian.null_directions()[1][far] > _FREE_SHARE).any())

    def _distance_from_guess(self, root: Root) -> float:
        return float(np.linalg.norm((root.point - self._guess) / np.maximum(np.abs(self._guess), LEAST_SIZE)))


def with_exact_zeros(root: Root, system: System) -> Root:
    """Rounding leaves 1e-17 for a 0. A value that is truly so small differs in that an equation needs it."""
    tiny = (np.abs(root.point) < _ROUNDING_RESIDUE) & (root.point != 0)
    if not tiny.any():
        return root
    point = np.where(tiny, 0.0, root.point)
    residual = system.residual(point)
    rounding = 4 * EPSILON * root.jacobian.magnitude(np.abs(point))
    holds = (np.abs(residual) <= np.abs(root.residual) + rounding).all()
    return Root(point, residual, root.iterations, root.jacobian) if holds else root


def _nearly_consistent(system: System, point: Array, tolerance: float) -> Root | None:
    """With a unit root and rounded parameters there is no exact root, and Dynare accepts what is within `tolf`."""
    residual = system.residual(point)
    if not np.abs(residual).max() < tolerance:
        return None
    jacobian = finite_jacobian(system, point)
    is_small = (np.abs(residual) <= _NEARLY_CONSISTENT * jacobian.magnitude(jacobian.sizes)).all()
    is_at_rest = (np.abs(jacobian.solve(residual)) <= _NEARLY_CONSISTENT * jacobian.sizes).all()
    return Root(point, residual, 0, jacobian) if jacobian.is_singular() and is_small and is_at_rest else None
