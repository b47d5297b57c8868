"""A perfect-foresight path as a function of the parameters and the shocks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from modc.core.bounds import bound_pairs
from modc.core.compiled_model import CompiledModel
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.numerics.linear import Workspace
from modc.numerics.tangent import Tangent, central_difference
from modc.solvers.paths.failures import WithoutHouseholds
from modc.solvers.paths.linear_solver import choose_workspace
from modc.solvers.paths.solution import Method, PathSolution, Solved
from modc.solvers.paths.stacked_system import PosedPath, Stack, Swaps
from modc.solvers.paths.strategies import solve_path


@dataclass(frozen=True)
class PathOptions:
    periods: int
    #: The option linear_solver, if it is given.
    linear_solver: str | None = None
    #: Whether the complementarity conditions on the model's equations are heeded.
    tagged: bool = False
    #: Whether the equations are linearised at the terminal steady state.
    linearised: bool = False
    #: Whether the model's terminal conditions are imposed.
    closed: bool = True


@dataclass(frozen=True, eq=False)
class Experiment:
    """What is given of a path, besides the parameters."""

    #: Of shape (variables, lags + periods + leads): the history, the exogenous and the terminal values, and the guess.
    table: Array
    #: Of shape (variables,): what steady_state() stands for.
    steady_state: Array
    #: For a controlled path: the swaps, and the value of each target.
    controls: tuple[Swaps, Array] | None = None
    #: What messages call the first period.
    first_period: int = 1
    #: For a planner: -1 if the objective is a loss, and whether the guess is a steady state.
    sense: float = 1.0
    from_rest: bool = True
    #: With households: what those of each dimension bring along, and their latest Stationary. Either may be empty.
    households: tuple[Sequence[Any], Sequence[Any]] = ((), ())


class PathProblem:
    """Finds y_1, ..., y_T with f(y(-1), y, y(+1), x, p) = 0 in each period. It never changes.

    `stacked_system.py` states the system, and `strategies.py` lists the ways to solve it.
    """

    def __init__(self, model: CompiledModel, options: PathOptions) -> None:
        self.options = options
        self.evaluator = evaluator_of(model)
        self.stack = Stack(self.evaluator, options.periods, options.closed)

    @np.errstate(all="ignore")
    def solve(
        self, parameters: Array, experiment: Experiment, hint: Array | None = None, workspace: Workspace | None = None
    ) -> PathSolution:
        """Raises a Failure. `hint` is the point of a path like this one, and `workspace` that of an earlier solve."""
        if self.evaluator.model.households:
            raise WithoutHouseholds
        free = self._with_solvers(self._free_path(parameters, experiment), workspace)
        if experiment.controls is None:
            return PathSolution(free, self._solved(free, experiment, hint))
        from modc.solvers.paths.controlled_path import solve_controlled_path

        path = self._with_solvers(self._controlled(free, experiment))
        return PathSolution(path, solve_controlled_path(path, free, hint))

    def tangent(self, solution: PathSolution) -> Tangent | None:
        """None unless the path is a root of the model's equations alone."""
        path = solution.path
        if path.pairs is not None or self.options.linearised:
            return None
        return Tangent(path.system, solution.solved.root.point, path.stack.block_edges)

    def along(self, tangent: Tangent, parameters: Array, experiment: Experiment) -> PathSolution | None:
        """The path for nearly the same parameters and experiment, by one linear step."""
        path = self._controlled(self._free_path(parameters, experiment), experiment)
        root = tangent.root_of(path.system, len(path.guess))
        return PathSolution(path, Solved(root, Method.TANGENT)) if root else None

    def derivatives(self, solution: PathSolution, experiment: Experiment, names: Sequence[str]) -> Array:
        """The table's derivative by each of these parameters, with the experiment as it is."""
        tangent, count = self.tangent(solution), self.evaluator.variable_count

        def solved(level: Array) -> Array:
            nearby = self.along(tangent, level[count:], experiment) if tangent else None
            return (nearby or self.solve(level[count:], experiment, solution.solved.root.point)).table

        level = solution.path.level
        return np.array([central_difference(solved, level, self.evaluator.index[name]) for name in names])

    def _solved(self, path: PosedPath, experiment: Experiment, hint: Array | None) -> Solved:
        if self.options.linearised:
            from modc.solvers.paths.linear_approximation import solve_linearised

            return solve_linearised(path)
        return solve_path(path, hint)

    def _free_path(self, parameters: Array, experiment: Experiment) -> PosedPath:
        level = np.concatenate([experiment.steady_state, parameters])
        pairs = bound_pairs(self.evaluator, level, experiment.sense, self.options.tagged)
        return PosedPath(self.stack, experiment.table.copy(), level, pairs, first_period=experiment.first_period)

    def _controlled(self, free: PosedPath, experiment: Experiment) -> PosedPath:
        if experiment.controls is None:
            return free
        swaps, values = experiment.controls
        stack, table = Stack(self.evaluator, self.options.periods, self.options.closed, swaps), free.table.copy()
        table[swaps.targets, stack.first + swaps.periods] = values
        return replace(free, stack=stack, table=table, workspace=Workspace())

    def _with_solvers(self, path: PosedPath, workspace: Workspace | None = None) -> PosedPath:
        return replace(path, workspace=workspace or choose_workspace(path, self.options.linear_solver))
