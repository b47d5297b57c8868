"""A planner's path: that of the first-order conditions, with a test that it is a maximum."""

from __future__ import annotations

from dataclasses import replace

from modc.numerics.arrays import Array
from modc.numerics.linear import Workspace
from modc.numerics.tangent import Tangent
from modc.solvers.paths.problem import Experiment, PathProblem
from modc.solvers.paths.solution import PathSolution, Solved
from modc.solvers.paths.stacked_system import PosedPath
from modc.solvers.planner.failures import NoMaximum
from modc.solvers.planner.path import solve_planner_path


class PlannerPathProblem(PathProblem):
    def solve(
        self, parameters: Array, experiment: Experiment, hint: Array | None = None, workspace: Workspace | None = None
    ) -> PathSolution:
        solution = super().solve(parameters, experiment, hint, workspace)
        if experiment.controls is None:
            return solution
        # The planner takes the instruments as given, and has to be at a maximum given them.
        given = replace(experiment, table=solution.table, controls=None)
        checked = super().solve(parameters, given, self.stack.point_of(solution.table))
        return replace(solution, solved=solution.solved._replace(is_minimum=checked.solved.is_minimum))

    def tangent(self, solution: PathSolution) -> Tangent | None:
        return None

    def _solved(self, path: PosedPath, experiment: Experiment, hint: Array | None) -> Solved:
        if self.options.linearised:
            return super()._solved(path, experiment, hint)
        solved, curvature = solve_planner_path(path, hint, experiment.sense, experiment.from_rest)
        if curvature is None or curvature > 0:
            return solved
        if curvature < 0 and not any(pair.bounds_a_utility for pair in self.evaluator.equations.pairs):
            return solved._replace(is_minimum=True)
        raise NoMaximum(is_minimum=curvature < 0)
