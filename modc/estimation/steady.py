"""The steady state as a differentiable function, from a level with new parameters to the level that solves the model."""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import Any

import numpy as np

from modc.core.compiled_model import Formulas
from modc.estimation.recording import Differentiable, Pullback, differenced, differentiable
from modc.numerics.arrays import Array
from modc.solvers.steady.problem import SteadyProblem
from modc.solvers.steady.solution import SteadySolution

# The old steady state still holds if the new parameters move no residual by more than this.
_UNMOVED = 1e-14


def steady_function(
    problem: SteadyProblem, level: Array, moving: Array, from_file: Callable[[Array], Array] | None = None
) -> Differentiable:
    """`level` has the guesses and the first parameters, of which those at `moving` are estimated. Raises a Failure.

    `from_file` stands for formulas that need the MATLAB interpreter.
    """
    evaluator = problem.evaluator
    formulas = evaluator.model.steady_state_model
    if from_file:
        return differenced(from_file, moving)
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


class _Searched:
    """Every search starts from the first steady state, so that the result depends on the parameters alone.

    Where f(y, p) = 0 determines y, a derivative w by y adds -w f_y^-1 f_p to that by p.
    """

    def __init__(self, problem: SteadyProblem, level: Array, moving: Array) -> None:
        self._problem, self._moving = problem, moving
        self._first = first = _solved(problem, level)
        evaluator = problem.evaluator
        self._residuals = differentiable(lambda at: evaluator.static_residuals(at)[evaluator.static_rows], first.level)
        self._first_residuals = self._residuals(first.level)[0]
        # Formulas beside a planner may set parameters, and a bound may hold a variable.
        self._is_plain = not (evaluator.model.steady_state_model or evaluator.equations.pairs)

    def __call__(self, level: Array) -> tuple[Array, Pullback]:
        if not self._is_plain or self._first.dependence:
            return differenced(self._solve, self._moving)(level)
        found = self._solve(level)
        return found, lambda weights: self._pull_back(found, weights)

    def _solve(self, level: Array) -> Array:
        size = self._problem.evaluator.size
        start = np.append(self._first.level[:size], level[size:])
        if self._is_plain:
            if np.abs(self._residuals(start)[0] - self._first_residuals).max() <= _UNMOVED:
                return start
            if near := self._problem.nearby(start):
                return near.level
        return _solved(self._problem, start, self._first).level

    def _pull_back(self, level: Array, weights: Array) -> Array:
        static, size = self._problem.static, self._problem.evaluator.size
        jacobian = static.system(level).jacobian(level[:size])
        by_residuals = np.linalg.solve(static.sparsity.dense(jacobian.values).T, weights[:size])
        return weights - self._residuals(level)[1](by_residuals)
