"""The steady state as a differentiable function, from a level with new parameters to the level that solves the model."""

from __future__ import annotations

from collections.abc import Callable, Container
from contextlib import suppress
from typing import Any

import numpy as np

from modc.core.compiled_model import Formulas
from modc.core.failures import Failure
from modc.estimation.recording import Differentiable, Pullback, differenced, differences, differentiable
from modc.numerics.arrays import Array
from modc.numerics.tolerances import NEGLIGIBLE_SIZE
from modc.solvers.steady.problem import SteadyProblem
from modc.solvers.steady.solution import SteadySolution

# The old steady state still holds if the new parameters move no residual by more than this.
_UNMOVED = 1e-14
# To see what a steady-state file depends on, a parameter is moved by about this share of its size.
_PROBE = 1e-4


def steady_function(
    problem: SteadyProblem, level: Array, moving: Array, from_file: Callable[[Array], Array] | None = None
) -> Differentiable:
    """`level` has the guesses and the first parameters, of which those at `moving` are estimated. Raises a Failure.

    `from_file` stands for formulas that need the MATLAB interpreter.
    """
    evaluator = problem.evaluator
    formulas = evaluator.model.steady_state_model
    if from_file:
        return _FromFile(problem, from_file, level, moving)
    if isinstance(formulas, Formulas) and not (evaluator.equations.planner or evaluator.equations.pairs):
        return _FromFormulas(problem, formulas, level)
    return _Searched(problem, level, moving)


def _solved(problem: SteadyProblem, level: Array, previous: SteadySolution | None = None) -> SteadySolution:
    count = problem.evaluator.variable_count
    return problem.solve(level[count:], level[:count], previous)


class _Sheet(dict[str, Any]):
    def __init__(self, names: list[str], level: Array, pinned: Container[str]) -> None:
        super().__init__(zip(names, level, strict=True))
        self._pinned = pinned

    def __setitem__(self, name: str, value: Any) -> None:
        if name not in self._pinned:
            super().__setitem__(name, value)


class _FromFormulas:
    def __init__(self, problem: SteadyProblem, formulas: Formulas, level: Array) -> None:
        self._problem, self._formulas = problem, formulas
        _solved(problem, level)
        self._function = differentiable(self._level_and_residuals, level)

    def __call__(self, level: Array) -> tuple[Array, Pullback]:
        outputs, pullback = self._function(level)
        found, residuals = outputs[: len(level)], outputs[len(level) :]
        options = self._problem.options
        if not np.abs(residuals).max() <= (options.tolerance if options.verify else np.inf):
            # It says what is wrong, unless the residual is only the rounding error of large terms.
            _solved(self._problem, level)
        return found, lambda weights: pullback(np.append(weights, np.zeros(len(residuals))))

    def _level_and_residuals(self, level: Array) -> Array:
        evaluator = self._problem.evaluator
        sheet = _Sheet(evaluator.names, level, self._problem.options.pinned)
        self._formulas.function(sheet, sheet)
        found = evaluator.with_auxiliaries(np.array([sheet[name] for name in evaluator.names], dtype=level.dtype))
        return np.append(found, evaluator.static_residuals(found)[evaluator.static_rows])


class _Equations:
    """The static equations f(y, p) = 0. Where they determine y, a derivative w by y adds -w f_y^-1 f_p to that by p."""

    def __init__(self, problem: SteadyProblem, level: Array) -> None:
        self._static, evaluator = problem.static, problem.evaluator
        self.residuals = differentiable(lambda at: evaluator.static_residuals(at)[evaluator.static_rows], level)
        self.determine_variables = not (evaluator.equations.pairs or problem.static.dependence(level, None))

    def pull_back(self, level: Array, weights: Array) -> Array:
        static, size = self._static, len(self._static.unknowns)
        jacobian = static.system(level).jacobian(level[:size])
        by_residuals = np.linalg.solve(static.sparsity.dense(jacobian.values).T, weights[:size])
        return weights - self.residuals(level)[1](by_residuals)


class _Searched:
    """Every search starts from the first steady state, so that the result depends on the parameters alone."""

    def __init__(self, problem: SteadyProblem, level: Array, moving: Array) -> None:
        self._problem, self._moving = problem, moving
        self._first = first = _solved(problem, level)
        self._equations = _Equations(problem, first.level)
        self._first_residuals = self._equations.residuals(first.level)[0]
        # Formulas beside a planner may set parameters, and a bound may hold a variable.
        self._is_plain = not (problem.evaluator.model.steady_state_model or problem.evaluator.equations.pairs)

    def __call__(self, level: Array) -> tuple[Array, Pullback]:
        if not (self._is_plain and self._equations.determine_variables):
            return differenced(self._solve, self._moving)(level)
        found = self._solve(level)
        return found, lambda weights: self._equations.pull_back(found, weights)

    def _solve(self, level: Array) -> Array:
        size = self._problem.evaluator.size
        start = np.append(self._first.level[:size], level[size:])
        if self._is_plain:
            if np.abs(self._equations.residuals(start)[0] - self._first_residuals).max() <= _UNMOVED:
                return start
            if near := self._problem.nearby(start):
                return near.level
        return _solved(self._problem, start, self._first).level


class _FromFile:
    """MATLAB code is slow, so it is differenced only where the equations cannot say how its results move.

    That is where it sets parameters that matter. Even then, one joint move shows which parameters it passes over.
    """

    def __init__(self, problem: SteadyProblem, function: Callable[[Array], Array], level: Array, moving: Array) -> None:
        self._function, self._moving = function, moving
        first, evaluator = function(level), problem.evaluator
        self._equations = _Equations(problem, first)
        #: The parameters that it sets, and the estimated ones that it seems not to read.
        self._set, self._passed_over = np.arange(evaluator.variable_count, len(level)), moving[:0]
        with suppress(Failure):
            # A parameter that is zero could hide another, so all are moved first.
            moved = _nudged(level, moving)
            found = function(moved)
            self._passed_over = moving[[self._ignores(moved, found, moving[[one]]) for one in range(len(moving))]]
            self._set = np.intersect1d(self._set, np.flatnonzero(_differ(found, moved)))
        is_root = problem.options.verify and self._equations.determine_variables
        self._follows_equations = is_root and not np.isin(self._set, evaluator.needed).any()

    def __call__(self, level: Array) -> tuple[Array, Pullback]:
        found = self._function(level)

        def pullback(weights: Array) -> Array:
            if self._follows_equations and not weights[self._set].any():
                return self._equations.pull_back(found, weights)
            passed_over = self._passed_over if self._ignores(level, found, self._passed_over) else self._moving[:0]
            by_level = differences(self._function, level, np.setdiff1d(self._moving, passed_over), weights)
            by_level[passed_over] = weights[passed_over]
            return by_level

        return found, pullback

    def _ignores(self, level: Array, found: Array, parameters: Array) -> bool:
        return not np.delete(_differ(self._function(_nudged(level, parameters)), found), parameters).any()


def _nudged(level: Array, positions: Array) -> Array:
    """Each by a share of its own, so that the moves do not cancel."""
    moved = level.copy()
    moved[positions] -= _PROBE * (1 + np.cos(positions) / 2) * (level[positions] + NEGLIGIBLE_SIZE / 3)
    return moved


def _differ(one: Array, other: Array) -> Array:
    return (one != other) & ~(np.isnan(one) & np.isnan(other))
