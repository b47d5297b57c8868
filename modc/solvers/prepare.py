"""Prepares the problems of a model in discrete time. A solver is loaded only when it is asked for.

    problem = steady_problem(model, options)       # once: structure, orderings, sparsity
    solution = problem.solve(parameters, guess)    # as often as needed, from any thread

A problem never changes, and `solve` changes none of its arguments. It gives a solution, or raises a Failure.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from modc.core.compiled_model import CompiledModel
from modc.solvers.steady.problem import SteadyOptions, SteadyProblem

if TYPE_CHECKING:
    from modc.solvers.paths.problem import PathOptions, PathProblem
    from modc.solvers.perturbation.problem import LinearOptions, LinearProblem


def steady_problem(model: CompiledModel, options: SteadyOptions) -> SteadyProblem:
    kind = SteadyProblem
    if model.households:
        from modc.solvers.households.steady import EconomySteadyProblem

        kind = EconomySteadyProblem
    if _has_planner(model):
        from modc.solvers.planner.steady_problem import PlannerSteadyProblem

        kind = PlannerSteadyProblem
    return model.prepared(SteadyProblem, options, lambda: kind(model, options))


def path_problem(model: CompiledModel, options: PathOptions) -> PathProblem:
    from modc.solvers.paths.problem import PathProblem

    kind = PathProblem
    if model.households:
        from modc.solvers.households.path import EconomyPathProblem

        kind = EconomyPathProblem
    if _has_planner(model):
        from modc.solvers.planner.path_problem import PlannerPathProblem

        kind = PlannerPathProblem
    return model.prepared(PathProblem, options, lambda: kind(model, options))


def linear_problem(model: CompiledModel, options: LinearOptions) -> LinearProblem:
    from modc.solvers.perturbation.problem import LinearProblem

    if model.households:
        from modc.solvers.households.written_out import WrittenOutProblem

        return WrittenOutProblem(model, options)
    return model.prepared(LinearProblem, options, lambda: LinearProblem(model, options))


def _has_planner(model: CompiledModel) -> bool:
    return model.equations is not None and model.equations.planner is not None
