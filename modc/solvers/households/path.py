"""A perfect-foresight path of an economy with households.

    f(y(-1), y, y(+1), S, x) = 0,   S_t - H_t(y_1, ..., y_T) = 0

The unknowns are the aggregates alone. An evaluation of H is one pass of each block over the horizon, and that is the
cost. The Jacobian of H is taken once, around the terminal state, and Anderson's method makes up for the difference. If
that fails, a homotopy moves the shocks and the terminal values from the initial state to where they are.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from modc.core.errors import ModcError, Place
from modc.core.failures import PathFailure
from modc.numerics.anderson import accelerate
from modc.numerics.arrays import Array
from modc.numerics.complementarity import as_equations, find_root
from modc.numerics.homotopy import between, follow
from modc.numerics.linear import Matrix, Workspace
from modc.numerics.systems import NoConvergence, Root, Stop, System, finite_jacobian, offset_system
from modc.numerics.tangent import Tangent
from modc.numerics.tolerances import LEAST_SIZE, SAME_VALUE
from modc.solvers.households.block import Aggregates, HouseholdFailure, Stationary, Transition
from modc.solvers.households.blocks import blocks_of, sum_rows
from modc.solvers.households.sequence_space import SumSlopes
from modc.solvers.households.steady import Households
from modc.solvers.paths.failures import NoPath
from modc.solvers.paths.problem import Experiment, PathProblem
from modc.solvers.paths.solution import Method, PathSolution, Solved
from modc.solvers.paths.stacked_system import PosedPath

# Where rounding keeps the search from its accuracy, this many times as much is accepted.
_ROUNDING_ROOM = 100.0
# The problems on the way of a homotopy are solved to this accuracy, in at most so many passes.
_ON_THE_WAY, _PASSES_ON_THE_WAY = 1e-4, 15
# No step of a homotopy begins after this many passes, of which one that fails counts as the second number.
_BUDGET, _FAILURE = 250, 40
_MOST_PASSES, _MOST_RESTARTS, _MOST_HOMOTOPY_STEPS = 60, 2, 20


@dataclass(eq=False)
class NoEconomyPath(PathFailure):
    """There is no path, and the households' own problem had a part in that."""

    households: HouseholdFailure
    #: None if the households had no solution even along the guess.
    search: NoPath | None = None

    def error(self, place: Place) -> ModcError:
        return self.households.error_after(self.search, place)


@dataclass(eq=False)
class Passes:
    """The households along any path, each found from the last. It belongs to one solve."""

    #: For each block: what the households bring into the first period, and how they live after the last.
    starts: Sequence[Any]
    ends: Sequence[Stationary]
    latest: Sequence[Transition] = ()
    count: int = 0
    budget: int = _BUDGET
    failure: HouseholdFailure | None = None
    _table: Array | None = None

    def along(self, path: PosedPath, table: Array) -> Sequence[Transition]:
        """Raises a HouseholdFailure."""
        if self._table is not None and np.array_equal(table, self._table):
            return self.latest
        stack, blocks = path.stack, blocks_of(path.stack.evaluator.model)
        aggregates = Aggregates(table, stack.first, stack.periods, path.level, path.first_period)
        guesses: Sequence[Any] = self.latest or [None] * len(blocks)
        given = zip(blocks, self.starts, self.ends, guesses, strict=True)
        self.count, self.budget = self.count + 1, self.budget - 1
        try:
            self.latest = [block.transition(aggregates, start, end, guess) for block, start, end, guess in given]
        except HouseholdFailure as failure:
            self.failure, self.budget = failure, self.budget - _FAILURE
            raise
        self._table = table
        return self.latest

    def heading_for(self, ends: Sequence[Stationary]) -> None:
        self.ends, self._table = ends, None


@dataclass(eq=False)
class EconomyPath(PosedPath):
    """The stacked system with the households' sums in it. Its Jacobian is exact only in the aggregate equations."""

    passes: Passes = field(kw_only=True)

    @cached_property
    def sum_slopes(self) -> SumSlopes:
        return SumSlopes(self.stack, self.passes.ends)

    def system_for(self, table: Array) -> System:
        aggregate = self.stack.system(table, self.level)

        def residual(point: Array) -> Array:
            residuals = aggregate.residual(point)
            gaps: Array | float = np.nan
            # A point at which other equations have no value is given up anyway.
            if np.isfinite(residuals).all():
                with suppress(HouseholdFailure):
                    gaps = self._gaps(self.stack.table_at(table, point))
            residuals[self._sum_rows] = gaps
            return residuals

        return System(residual, lambda point: self.sum_slopes.added_to(aggregate.jacobian(point)))

    def linear_in_households(self, table: Array, point: Array, residuals: Array, jacobian: Matrix) -> System:
        """The aggregate equations as they are, and those of the sums to first order around `point`."""
        aggregate, rows = self.stack.system(table, self.level), self._sum_rows
        whole = self.sum_slopes.added_to(jacobian)

        def residual(other: Array) -> Array:
            values = aggregate.residual(other)
            values[rows] = residuals[rows] + whole.dot(other - point)[rows]
            return values

        return System(residual, self.system_for(table).jacobian)

    @cached_property
    def _sum_rows(self) -> Array:
        evaluator = self.stack.evaluator
        rows = [row for block in blocks_of(evaluator.model) for row in sum_rows(evaluator, block)]
        return np.array(rows)[:, None] + evaluator.size * np.arange(self.stack.periods)

    def _gaps(self, table: Array) -> Array:
        stack = self.stack
        sums = [symbol for block in blocks_of(stack.evaluator.model) for symbol in block.sums]
        return table[sums, stack.first : stack.end] - np.vstack([each.sums for each in self.passes.along(self, table)])


@dataclass(frozen=True, eq=False)
class EconomySolution(PathSolution):
    @property
    def method_name(self) -> str:
        return f"{self.solved.method.value}, on the households' Jacobians"

    def dependence(self) -> None:
        """A singular Jacobian is a failure here, since the search could not have converged with it."""


class EconomyPathProblem(PathProblem):
    """An experiment's `households` are the blocks' starts and their terminal Stationary, and a solution's the Transitions.

    A solution's count of iterations is that of the passes over the horizon.
    """

    @np.errstate(all="ignore")
    def solve(
        self, parameters: Array, experiment: Experiment, hint: Array | None = None, workspace: Workspace | None = None
    ) -> PathSolution:
        posed = self._controlled(self._free_path(parameters, experiment), experiment)
        starts, known = experiment.households
        households = Households(self.evaluator.model, known)
        try:
            ends = households.at(np.concatenate([posed.table[:, -1], parameters]))
            starts = starts or Households(self.evaluator.model, ends).at(np.append(posed.table[:, 0], parameters))
            path = EconomyPath(**_fields(posed), passes=Passes(starts, ends))
            solved = _solve(path, households, hint)
            solved.root.iterations = path.passes.count
            transitions = path.passes.along(path, path.stack.table_at(path.table, solved.root.point))
        except HouseholdFailure as failure:
            raise NoEconomyPath(failure) from None
        return EconomySolution(path, solved, (tuple(starts), tuple(ends), tuple(transitions)))

    def tangent(self, solution: PathSolution) -> Tangent | None:
        """The Jacobian is not exact, so a nearby path is searched for anew."""
        return None


def _fields(path: PosedPath) -> dict[str, Any]:
    return {name: getattr(path, name) for name in ("stack", "table", "level", "period_pairs", "first_period")}


def _solve(path: EconomyPath, households: Households, hint: Array | None) -> Solved:
    accuracy = max(block.accuracy for block in blocks_of(path.stack.evaluator.model))
    if len(path.stack.swapped):
        from modc.solvers.paths.controlled_path import require_power

        require_power(path, path.table, path.guess)
    if hint is not None and hint.shape == path.guess.shape:
        with suppress(NoConvergence):
            return Solved(_root(path, path.table, hint, accuracy), Method.NEIGHBOUR)
    try:
        return Solved(_root(path, path.table, path.guess, accuracy), Method.QUASI_NEWTON)
    except NoConvergence as fault:
        failure, cause, ends = fault, path.passes.failure, path.passes.ends
    try:
        return Solved(_by_homotopy(path, households, accuracy), Method.HOMOTOPY)
    except NoConvergence as further:
        path.passes.heading_for(ends)
        residual = as_equations(path.system, path.pairs).residual(failure.point)
        # Where the households had no solution, their own failure says why a residual had no value.
        search = NoPath(path, failure.at(failure.point, residual, None if cause else failure.outside), further)
    if cause is None:
        raise search
    raise NoEconomyPath(cause, None if failure.stop is Stop.UNDEFINED_START else search)


def _root(path: EconomyPath, table: Array, guess: Array, accuracy: float, offset: Array | float = 0.0) -> Root:
    """A root of the system less `offset`, with the given values of `table`. Raises NoConvergence.

    A search that stalls after it has got somewhere starts again from there, with new slopes of the aggregate equations.
    """
    for _ in range(_MOST_RESTARTS if accuracy < _ON_THE_WAY else 0):
        try:
            return _with_one_jacobian(path, table, guess, accuracy, offset)
        except NoConvergence as fault:
            if fault.stop is not Stop.NO_CONTRACTION or SAME_VALUE.holds(fault.point, guess):
                raise
            guess = fault.point
    return _with_one_jacobian(path, table, guess, accuracy, offset)


def _with_one_jacobian(
    path: EconomyPath, table: Array, guess: Array, accuracy: float, offset: Array | float = 0.0
) -> Root:
    system = offset_system(path.system_for(table), np.asarray(offset))
    jacobian = finite_jacobian(path.stack.system(table, path.level), guess)
    sizes = _sizes(path, table)
    step_at = (
        _plain_steps(path, system, jacobian) if path.pairs is None else _bounded_steps(path, table, jacobian, offset)
    )
    most = _PASSES_ON_THE_WAY if accuracy == _ON_THE_WAY else _MOST_PASSES
    point, evaluations = accelerate(step_at, guess, sizes, accuracy, _ROUNDING_ROOM * accuracy, most)
    if path.pairs is not None:
        # The last step puts each variable exactly on the bound that it has reached.
        point = point + step_at(point)
    equations = as_equations(system, path.pairs)
    root = Root(point, equations.residual(point), evaluations, jacobian)
    # A short step proves nothing if the Jacobian is singular, or far from the true one.
    terms = jacobian.magnitude(sizes)
    terms[path.sum_slopes.rows] = path.sum_slopes.magnitude(sizes)
    if not (np.abs(root.residual) <= _ROUNDING_ROOM * accuracy * (terms + accuracy)).all():
        raise NoConvergence(Stop.SINGULAR, point, root.residual)
    return root


def _sizes(path: EconomyPath, table: Array) -> Array:
    """Each unknown is measured against the largest value of its variable."""
    largest = np.maximum(np.abs(table).max(axis=1), LEAST_SIZE)
    return path.stack.point_of(path.stack.flat_table(largest))


def _plain_steps(path: EconomyPath, system: System, jacobian: Matrix) -> Callable[[Array], Array]:
    solve = path.sum_slopes.solver(jacobian)

    def step_at(point: Array) -> Array:
        residual = system.residual(point)
        return -solve(residual) if np.isfinite(residual).all() else np.full(len(point), np.nan)

    return step_at


def _bounded_steps(
    path: EconomyPath, table: Array, jacobian: Matrix, offset: Array | float
) -> Callable[[Array], Array]:
    """No fixed matrix knows which bounds will bind, so each step solves the aggregate conditions in full."""

    def step_at(point: Array) -> Array:
        residuals = path.system_for(table).residual(point)
        if np.isfinite(residuals).all():
            system = offset_system(path.linear_in_households(table, point, residuals, jacobian), np.asarray(offset))
            with suppress(NoConvergence):
                return find_root(system, path.pairs, point).point - point
        return np.full(len(point), np.nan)

    return step_at


def _by_homotopy(path: EconomyPath, households: Households, accuracy: float) -> Root:
    """The households' start stays as it is. Any residual that is left at rest is taken away along the way."""
    stack, parameters = path.stack, path.level[path.stack.evaluator.variable_count :]
    flat = stack.flat_table(path.table[:, stack.first - 1])
    start = stack.point_of(flat)

    def head_for(table: Array) -> None:
        try:
            path.passes.heading_for(households.at(np.append(table[:, -1], parameters)))
        except HouseholdFailure:
            raise NoConvergence(Stop.HOMOTOPY_UNDEFINED, start, np.zeros_like(start)) from None

    head_for(flat)
    offset = path.system_for(flat).residual(start)
    if path.pairs is not None:
        offset[path.pairs.rows] = 0.0
    if not np.isfinite(offset).all():
        raise NoConvergence(Stop.HOMOTOPY_UNDEFINED, start, offset)

    def solve_at(share: float, guess: Array) -> Root:
        if path.passes.budget <= 0:
            raise NoConvergence(Stop.HOMOTOPY_STALLS, guess, np.zeros_like(guess))
        table = between(flat, path.table, share)
        head_for(table)
        return _root(path, table, guess, accuracy if share == 1 else _ON_THE_WAY, (1 - share) * offset)

    return follow(solve_at, start, first_step=0.25, tries=_MOST_HOMOTOPY_STEPS)
