"""The steady state as a function of the parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from modc.core.bounds import bound_pairs, broken_tags, has_tags, held_on_bounds
from modc.core.compiled_model import CompiledModel, Formulas
from modc.core.evaluator import evaluator_of
from modc.core.failures import SteadyStateFailure
from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, as_equations, find_root
from modc.numerics.systems import NoConvergence, finite_jacobian
from modc.numerics.tangent import Tangent, central_difference
from modc.numerics.tolerances import EPSILON
from modc.solvers.steady.failures import FormulasMiss, NoSteadyState
from modc.solvers.steady.formulas import closed_form
from modc.solvers.steady.search import Found, Search, with_exact_zeros
from modc.solvers.steady.solution import Doubt, SteadySolution
from modc.solvers.steady.static_system import StaticSystem

#: Dynare's default for tolf.
DEFAULT_TOLERANCE = EPSILON ** (1 / 3)
# Beyond the tolerance, formulas may miss an equation by this share of its terms, which is their rounding error.
_FORMULA_ROUNDING = 1e-13

#: From the guesses and the parameters, as a level, to the level that steady_state_model or a steady-state file gives.
LevelFormulas = Callable[[Array], Array]


class Tags(Enum):
    """What becomes of the complementarity conditions on the model's equations."""

    #: As in Dynare. The solution lists those that it breaks.
    IGNORED = auto()
    #: The steady state is that of the equations alone if it breaks none. A bound often adds a second one, of its own.
    KEPT = auto()
    IMPOSED = auto()


@dataclass(frozen=True)
class SteadyOptions:
    #: The residual that is accepted from formulas, and from equations that are dependent.
    tolerance: float = DEFAULT_TOLERANCE
    tags: Tags = Tags.IGNORED
    #: Whether formulas that miss the equations are a failure, or only a doubt.
    verify: bool = True
    #: The parameters that the formulas must leave as they are.
    pinned: frozenset[str] = frozenset()
    #: For a calibration: the parameters to solve for, and their targets' positions among the extra rows.
    freed: tuple[str, ...] = ()
    targets: tuple[int, ...] = ()


class SteadyProblem:
    """Finds y with f(y, y, y, x, p) = 0, for the exogenous variables x and the parameters p. It never changes.

    If the model has formulas for y, they are only checked. Otherwise `search.py` finds it.
    """

    def __init__(self, model: CompiledModel, options: SteadyOptions) -> None:
        self.options = options
        self.evaluator = evaluator = evaluator_of(model)
        rows = [*evaluator.static_rows, *(evaluator.equations.extra_rows[target] for target in options.targets)]
        unknowns = [*range(evaluator.size), *(evaluator.index[name] for name in options.freed)]
        self.static = StaticSystem(evaluator, np.array(rows, dtype=int), np.array(unknowns, dtype=int))

    def solve(self, parameters: Array, guess: Array, previous: SteadySolution | None = None) -> SteadySolution:
        """`guess` has a value for each endogenous and then each exogenous variable. Raises a Failure.

        Given a `previous` solution, the new one is sought on the same branch.
        """
        level = np.concatenate([guess, parameters])
        formulas = self._own_formulas if isinstance(self.evaluator.model.steady_state_model, Formulas) else None
        start = formulas(level) if formulas else self.evaluator.with_auxiliaries(level)
        return self.solve_from(start, formulas, previous)

    @np.errstate(all="ignore")
    def solve_from(
        self, start: Array, formulas: LevelFormulas | None, previous: SteadySolution | None
    ) -> SteadySolution:
        """As `solve`, from a level that has been through the `formulas`, if there are any."""
        if formulas and not self.options.freed:
            return self._verified(start)
        return self._searched(start, previous)

    @np.errstate(all="ignore")
    def nearby(self, level: Array) -> SteadySolution | None:
        """The steady state that Newton's method finds from `level` without help, if it finds one."""
        pairs = self.pairs(level)
        try:
            root = find_root(self.static.system(level), pairs, level[self.static.unknowns], max_iterations=20)
        except NoConvergence:
            return None
        return self._solution(level, pairs, Found(with_exact_zeros(root, self.static.system(level))))

    def pairs(self, level: Array, sense: float = 1.0) -> Pairs | None:
        """The complementarity conditions that hold whatever the solution is."""
        return bound_pairs(self.evaluator, level, sense, tagged=self.options.tags is Tags.IMPOSED)

    def held(self, level: Array, sense: float = 1.0) -> dict[int, int]:
        """For each row that is slack at this steady state, the variable that stays on its bound instead."""
        return held_on_bounds(self.evaluator, level, self.pairs(level, sense))

    def tangent(self, solution: SteadySolution) -> Tangent | None:
        """None unless the solution is a regular root of the equations alone."""
        if not solution.is_plain_root or solution.dependence:
            return None
        return Tangent(self.static.system(solution.level), solution.level[self.static.unknowns])

    def along(self, tangent: Tangent, level: Array) -> SteadySolution | None:
        """The steady state for a `level` with nearly the same parameters, by one linear step."""
        root = tangent.root_of(self.static.system(level), len(self.static.unknowns))
        return SteadySolution(self.static.level_at(level, root.point), is_plain_root=True) if root else None

    def derivatives(self, solution: SteadySolution, names: Sequence[str]) -> Array:
        """The level's derivative by each of these parameters, in a row for each."""
        tangent, count = self.tangent(solution), self.evaluator.variable_count

        def solved(level: Array) -> Array:
            nearby = self.along(tangent, level) if tangent else None
            return (nearby or self.solve(level[count:], level[:count], solution)).level

        return np.array([central_difference(solved, solution.level, self.evaluator.index[name]) for name in names])

    def _own_formulas(self, level: Array) -> Array:
        formulas = self.evaluator.model.steady_state_model
        assert isinstance(formulas, Formulas)
        found = closed_form(self.evaluator, formulas, level, self.options.pinned)
        if found.faults:
            raise found.faults[0]
        return self.evaluator.with_auxiliaries(found.level)

    def _verified(self, level: Array) -> SteadySolution:
        broken = broken_tags(self.evaluator, level)
        heeds_tags = self.options.tags is not Tags.IGNORED
        pairs = bound_pairs(self.evaluator, level, 1.0, tagged=heeds_tags)
        system, point = as_equations(self.static.system(level), pairs), level[self.static.unknowns]
        residual = system.residual(point)
        excess = np.abs(residual) - self.options.tolerance
        if not (excess <= 0).all():
            excess -= _FORMULA_ROUNDING * finite_jacobian(system, point).magnitude(np.abs(point))
        if (excess <= 0).all():
            return SteadySolution(level, broken=broken)
        if self.options.verify:
            raise FormulasMiss(self.static, level, residual)
        return SteadySolution(level, (Doubt.UNVERIFIED,), broken=broken)

    def _searched(self, level: Array, previous: SteadySolution | None, sense: float = 1.0) -> SteadySolution:
        tags, before = self.options.tags, previous.level if previous else None
        if tags is Tags.KEPT and has_tags(self.evaluator) and not self._is_on_a_bound(before):
            with suppress(SteadyStateFailure):
                free = self._found(level, before, sense, tagged=False)
                if not free.broken:
                    return free
        return self._found(level, before, sense, tagged=tags is not Tags.IGNORED)

    def _is_on_a_bound(self, level: Array | None) -> bool:
        if level is None:
            return False
        return bool(held_on_bounds(self.evaluator, level, bound_pairs(self.evaluator, level, 1.0, tagged=True)))

    def _found(self, level: Array, before: Array | None, sense: float, tagged: bool) -> SteadySolution:
        pairs = bound_pairs(self.evaluator, level, sense, tagged)
        return replace(self._solution(level, pairs, self._root(level, pairs, before)), sense=sense)

    def _root(self, level: Array, pairs: Pairs | None, before: Array | None) -> Found:
        try:
            return Search(self.static, level, pairs, self.options.tolerance).nearest(before)
        except NoConvergence as cause:
            raise NoSteadyState(self.static, level, cause) from None

    def _solution(self, level: Array, pairs: Pairs | None, found: Found) -> SteadySolution:
        solved = self.static.level_at(level, found.root.point)
        return SteadySolution(
            solved,
            doubts=(found.doubt,) if found.doubt else (),
            misfit=found.root.max_residual,
            dependence=self.static.dependence(solved, pairs),
            broken=broken_tags(self.evaluator, solved),
            is_plain_root=pairs is None,
        )
