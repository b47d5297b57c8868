"""The steady state of an economy with households: the static equations, with each sum's own in its row.

    f(y, S) = 0,   S - H(y) = 0

H is what the blocks give for the aggregates y. The search is that of any model, and sees only the aggregates.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModcError, Place
from modc.core.evaluator import Evaluator
from modc.core.failures import SteadyStateFailure
from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix, Workspace
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, System
from modc.numerics.tangent import Tangent
from modc.numerics.tolerances import Closeness
from modc.solvers.households.block import Block, HouseholdFailure, Stationary
from modc.solvers.households.blocks import blocks_of, sum_rows
from modc.solvers.steady.failures import NoSteadyState
from modc.solvers.steady.problem import LevelFormulas, SteadyProblem
from modc.solvers.steady.solution import SteadySolution
from modc.solvers.steady.static_system import StaticSystem

# A search tries many methods and guesses, and here each point is dear. So it ends after this many solves of a block, in
# which a failure counts as the second number, or as the third while the block has not been solved once.
_BUDGET, _FAILURE, _FAILURE_FROM_THE_START = 400, 20, 70
# A second search is worth its time if the households' sums move some guess by more than this share.
_OTHER_UNITS = 2.0
# The households' slopes are taken anew only after a step of this size. Newton's last steps lose little by that.
_SAME_SLOPES = Closeness(2e-3, 1e-7)


@dataclass(eq=False)
class NoStationaryEconomy(SteadyStateFailure):
    """The search for a steady state failed, and the households' own problem had a part in that."""

    households: HouseholdFailure
    #: None if the households had no solution even at the guesses.
    search: SteadyStateFailure | None = None

    def error(self, place: Place) -> ModcError:
        return self.households.error_after(self.search, place)


class Households:
    """The stationary households at any level, each found from the last. It belongs to one solve."""

    def __init__(self, model: CompiledModel, known: Sequence[Stationary] = ()) -> None:
        self._blocks = blocks_of(model)
        self._first_parameter = len(model.endogenous) + len(model.exogenous)
        self._latest: list[Stationary | None] = [*known] or [None] * len(self._blocks)
        #: The last failure, for the message if the search fails too.
        self.failure: HouseholdFailure | None = None
        self._failed_at: Array | None = None
        self._budget = _BUDGET * len(self._blocks)

    @property
    def is_spent(self) -> bool:
        return self._budget <= 0

    def at(self, level: Array) -> tuple[Stationary, ...]:
        """Raises a HouseholdFailure."""
        found = []
        for number, (block, latest) in enumerate(zip(self._blocks, self._latest, strict=True)):
            if latest is None or not self._is_same(block, latest.level, level):
                latest = self._latest[number] = self._solved(block, level.copy(), latest)
            found.append(latest)
        return tuple(found)

    def with_sums(self, level: Array) -> Array:
        """The level in which each sum is what the households make it. Raises a HouseholdFailure."""
        summed = level.copy()
        for block, stationary in zip(self._blocks, self.at(level), strict=True):
            summed[list(block.sums)] = stationary.sums
        return summed

    def _solved(self, block: Block, level: Array, guess: Stationary | None) -> Stationary:
        failed_at = self._failed_at
        if self.failure and failed_at is not None and all(self._is_same(b, failed_at, level) for b in self._blocks):
            raise self.failure
        self._budget -= 1
        try:
            return block.stationary(level, guess)
        except HouseholdFailure as failure:
            self.failure, self._failed_at = failure, level
            self._budget -= _FAILURE if guess else _FAILURE_FROM_THE_START
            raise

    def _is_same(self, block: Block, one: Array, other: Array) -> bool:
        read = [*block.inputs, *range(self._first_parameter, len(one))]
        return np.array_equal(one[read], other[read], equal_nan=True)


class _EconomySystem(StaticSystem):
    """The static system with the households' sums in it. Unlike its parent, it belongs to one solve."""

    def __init__(self, aggregate: StaticSystem, households: Households) -> None:
        super().__init__(aggregate.evaluator, aggregate.rows, aggregate.unknowns)
        self._aggregate, self._households = aggregate, households
        self._blocks = blocks_of(self.evaluator.model)
        self._sums = [symbol for block in self._blocks for symbol in block.sums]
        self._sum_rows = [row for block in self._blocks for row in sum_rows(self.evaluator, block)]
        freed = self.unknowns[self.evaluator.size :].tolist()
        #: For each block, the unknowns that it may depend on.
        self._read = [[each for each in block.inputs if each < self.evaluator.size] + freed for block in self._blocks]
        column = {symbol: position for position, symbol in enumerate(self.unknowns.tolist())}
        places = list(zip(self._sum_rows, self._sums, strict=True))
        for block, read in zip(self._blocks, self._read, strict=True):
            places += [(row, column[symbol]) for row in sum_rows(self.evaluator, block) for symbol in read]
        self._last_slopes: tuple[Array, list[Array]] | None = None
        self.sparsity = aggregate.sparsity.extended(*np.array(places).T)

    def system(self, level: Array, workspace: Workspace | None = None) -> System:
        aggregate, workspace = self._aggregate.system(level, Workspace()), workspace or self.new_workspace()

        def residual(point: Array) -> Array:
            residuals, moved = aggregate.residual(point), self.level_at(level, point)
            gaps: Array | float = np.nan
            # Households are dear to solve, and a point at which other equations have no value is given up anyway.
            if np.isfinite(residuals).all() and not self._households.is_spent:
                with suppress(HouseholdFailure):
                    gaps = (moved - self._households.with_sums(moved))[self._sums]
            residuals[self._sum_rows] = gaps
            return residuals

        def jacobian(point: Array) -> Matrix:
            slopes = [aggregate.jacobian(point).values, np.ones(len(self._sums))]
            slopes += [-part.ravel() for part in self._slopes(self.level_at(level, point))]
            return Matrix(self.sparsity, np.concatenate(slopes), workspace)

        return System(residual, jacobian)

    def _slopes(self, level: Array) -> list[Array]:
        shapes = [(len(block.sums), len(read)) for block, read in zip(self._blocks, self._read, strict=True)]
        slopes = [np.full(shape, np.nan) for shape in shapes]
        if self._last_slopes and _SAME_SLOPES.holds(level, self._last_slopes[0]):
            return self._last_slopes[1]
        with suppress(HouseholdFailure):
            for number, stationary in enumerate(() if self._households.is_spent else self._households.at(level)):
                if self._read[number]:
                    slopes[number] = self._blocks[number].stationary_slopes(stationary, self._read[number])
            self._last_slopes = level, slopes
        return slopes


class EconomySteadyProblem(SteadyProblem):
    """A solution's `households` has the Stationary of each block."""

    def solve_from(
        self, start: Array, formulas: LevelFormulas | None, previous: SteadySolution | None
    ) -> SteadySolution:
        households = Households(self.evaluator.model, previous.households if previous else ())
        one_solve = self._one_solve(households)
        with np.errstate(all="ignore"):
            if formulas or previous is None:
                start = self._completed(start, households, by_equations=not formulas)
            try:
                solution = one_solve.solve_from(start, formulas, previous)
                return replace(solution, households=households.at(solution.level))
            except SteadyStateFailure as failure:
                if previous is None and not formulas and (found := self._from_prices(start)):
                    return found
                raise self._explained(failure, start, households) from None

    def _from_prices(self, start: Array) -> SteadySolution | None:
        """Keeps only the guesses that households read. The quantities are often guessed in the wrong units."""
        model = self.evaluator.model
        households, blocks = Households(model), blocks_of(model)
        known = {symbol for block in blocks for symbol in (*block.inputs, *block.sums)}
        with suppress(HouseholdFailure, SteadyStateFailure):
            level = _filled_in(self.evaluator, households.with_sums(start), set(range(self.evaluator.size)) - known)[0]
            if not np.allclose(level, start, rtol=_OTHER_UNITS, equal_nan=True):
                solution = self._one_solve(households).solve_from(level, None, None)
                return replace(solution, households=households.at(solution.level))
        return None

    def nearby(self, level: Array) -> SteadySolution | None:
        return self._one_solve(Households(self.evaluator.model)).nearby(level)

    def tangent(self, solution: SteadySolution) -> Tangent | None:
        """A nearby steady state needs its own households, so it is searched for anew."""
        return None

    def _one_solve(self, households: Households) -> SteadyProblem:
        problem = SteadyProblem(self.evaluator.model, self.options)
        problem.static = _EconomySystem(self.static, households)
        return problem

    def _completed(self, start: Array, households: Households, by_equations: bool) -> Array:
        """The guesses with their sums. A variable without a guess takes what an equation makes of the others."""
        evaluator, blocks = self.evaluator, blocks_of(self.evaluator.model)
        sums = {symbol for block in blocks for symbol in block.sums}
        unset = {symbol for symbol in range(evaluator.size) if by_equations and start[symbol] == 0} - sums
        # Households may read a sum, as for a variance, and divide by it.
        start = np.where(np.isin(np.arange(len(start)), list(sums)) & (start == 0), 1.0, start)
        # If the prices have nothing to go on, the quantities start from 1.
        quantities = unset - {symbol for block in blocks for symbol in block.inputs}
        with_ones = np.where(np.isin(np.arange(len(start)), list(quantities)), 1.0, start)
        for level, missing in ((start, unset), (with_ones, unset - quantities)):
            level, missing = _filled_in(evaluator, level, missing | sums)
            with suppress(HouseholdFailure):
                level = households.with_sums(level)
                if np.isfinite(evaluator.static_residuals(level)).all():
                    return level
                return households.with_sums(_filled_in(evaluator, level, missing - sums)[0])
        return _filled_in(evaluator, start, unset | sums)[0]

    def _explained(self, failure: SteadyStateFailure, start: Array, households: Households) -> SteadyStateFailure:
        on_the_way = households.failure
        try:
            at_the_start = households.at(start)
        except HouseholdFailure as cause:
            return NoStationaryEconomy(cause)
        if self.evaluator.model.has_households_on_a_grid:
            from modc.solvers.households.risk.review import reason_for_no_steady_state

            if reason := reason_for_no_steady_state(at_the_start):
                return NoStationaryEconomy(reason)
        if not isinstance(failure, NoSteadyState):
            return failure
        # The message evaluates the equations again, which takes a budget of its own.
        failure.static = _EconomySystem(self.static, Households(self.evaluator.model, at_the_start))
        outside = failure.cause.outside
        if on_the_way and outside is not None and np.isfinite(self.static.system(start).residual(outside)).all():
            failure.cause.outside = None
            return NoStationaryEconomy(on_the_way, failure)
        return failure


def _filled_in(evaluator: Evaluator, level: Array, unset: set[int]) -> tuple[Array, set[int]]:
    """Solves each equation that holds just one of the `unset` variables, until none does. Returns those that are left."""
    own_rows = [row for row in evaluator.static_rows.tolist() if row not in evaluator.equations.auxiliaries.values()]
    held = {row: set(evaluator.symbols[evaluator.rows == row].tolist()) for row in own_rows}
    hidden = {evaluator.index[name] for name in evaluator.equations.auxiliaries}
    unset = set(unset)
    while ready := [row for row in held if len(held[row] & unset) == 1]:
        [symbol] = held.pop(ready[0]) & unset
        if symbol not in hidden and (value := _root_of_one(evaluator, ready[0], symbol, level)) is not None:
            level = np.where(np.arange(len(level)) == symbol, value, level)
            unset.remove(symbol)
    return level, unset


def _root_of_one(evaluator: Evaluator, row: int, symbol: int, level: Array) -> float | None:
    system = StaticSystem(evaluator, np.array([row]), np.array([symbol])).system(level)
    for guess in (1.0, 0.0):
        with suppress(NoConvergence):
            root = newton(system, np.array([guess]), max_iterations=30)
            if not root.jacobian.is_singular():
                return float(root.point[0])
    return None
