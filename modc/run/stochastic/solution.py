"""From the state of a run to its decision rule, and to the variables and the start that a command asks for."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.notices import error_at, notice
from modc.run.paths.schedule import starting_table
from modc.run.state import RunState
from modc.run.steady.search import problem_of
from modc.solvers.perturbation.problem import DISCRETION_ROUNDS, LinearOptions, LinearProblem
from modc.solvers.perturbation.solution import Solution
from modc.solvers.perturbation.stability import DEFAULT_THRESHOLD
from modc.solvers.prepare import linear_problem


def rule_problem(state: RunState, level: Array, order: int, announced: int = 0, eager: bool = False) -> LinearProblem:
    """The problem at the steady state `level`, with the run's options."""
    has_bounds = bool(evaluator_of(state.model).equations.pairs)
    options = LinearOptions(
        order=order,
        threshold=state.options.get("qz_criterium") or DEFAULT_THRESHOLD,
        loglinear=bool(state.options.get("loglinear")),
        pruning=bool(state.options.get("pruning")),
        discretion_rounds=int(state.options.get("discretion_maxit", 0)) + DISCRETION_ROUNDS,
        held=problem_of(state).held(level, state.steady.sense) if has_bounds else {},
        announced=announced,
        eager=eager,
        households=state.steady.households,
    )
    return linear_problem(state.model, options)


def listed_rows(state: RunState, names: tuple[str, ...], at: At) -> tuple[list[str], Array]:
    """The variables that a command lists, or all, and their rows in the rule."""
    known, evaluator = state.model.reported_variables, evaluator_of(state.model)
    if strangers := [name for name in names if name not in known]:
        prices = list(evaluator.equations.planner.multipliers) if evaluator.equations.planner else []
        notice(state, f"there is no variable {listing(strangers)}: the multipliers are called {listing(prices)}", at)
    chosen = [name for name in names if name in known] or known
    return chosen, np.array([evaluator.index[name] for name in chosen], dtype=int)


def starting_values(state: RunState, solution: Solution, at: At) -> Array:
    """Each variable's distance from the steady state in period 0: as histval has it, or else none."""
    local, experiment, evaluator = solution.local, state.experiment, evaluator_of(state.model)
    values = local.steady_state
    if experiment.history is not None or experiment.history_file:
        if experiment.blocked:
            raise experiment.blocked
        bare = replace(state, experiment=replace(experiment, initial=None, path_file=None))
        table = starting_table(bare, evaluator, 0, solution.level[: evaluator.variable_count])
        for variable, (symbol, shift) in enumerate(local.carried):
            row = evaluator.index.get(local.evaluator.names[symbol])
            if row is not None and -evaluator.lags < shift <= 0:
                values[variable] = table[row, evaluator.lags - 1 + shift]
    distances = solution.in_own_units(values) - solution.steady_state
    undefined = np.flatnonzero(~np.isfinite(distances))
    if len(undefined):
        name = local.name(undefined[0])
        raise error_at(state, f"under loglinear, histval has to give '{name}' a positive value", at)
    return distances
