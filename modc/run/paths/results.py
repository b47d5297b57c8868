"""From a solved table to the path that is reported."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from modc.core.bounds import limits_at
from modc.core.errors import listing
from modc.core.results import Path
from modc.numerics.arrays import Array, distinct
from modc.run.notices import notice
from modc.run.paths.ends import initial_values
from modc.run.paths.schedule import without_history
from modc.run.state import RunState
from modc.solvers.paths.solution import PathSolution
from modc.solvers.paths.stacked_system import Stack

# The last period's gap to a terminal value counts if it is above this share of that value, plus the second share of the
# largest move of any variable, plus rounding error.
_GAP_TO_VALUE, _GAP_TO_LARGEST_MOVE, _GAP_ROUNDING = 1e-4, 1e-6, 1e-12
# The variable has not settled if that gap is this share of its own whole move.
_UNSETTLED_SHARE = 0.01


class Effort(NamedTuple):
    """What is kept of each plan of a simulation."""

    method: str
    max_residual: float
    iterations: int

    @classmethod
    def of(cls, plan: PathSolution) -> Effort:
        return cls(plan.method_name, plan.solved.root.max_residual, plan.solved.root.iterations)


def make_path(state: RunState, stack: Stack, table: Array, plans: Sequence[Effort]) -> Path:
    evaluator, equations = stack.evaluator, stack.evaluator.equations
    # As in Dynare, a model without leads has no terminal period. Adding 0.0 leaves no negative zero.
    has_terminal = bool((evaluator.input_shifts > 0).any())
    shown = table[:, stack.first - 1 : stack.end + 1 if has_terminal else stack.end] + 0.0
    blank = without_history(state, evaluator)
    shown[blank, 0] = 0.0
    details: dict[str, Any] = {"method": plans[0].method, "without_history": [evaluator.names[each] for each in blank]}
    if state.experiment.history is not None or state.experiment.history_file:
        details["from_history"] = True
    if has_terminal and equations.planner and state.steady.last is None and not len(stack.closed):
        details["finite_horizon"] = True
    return Path(
        time=np.arange(shown.shape[1]),
        series={name: shown[evaluator.index[name]] for name in state.model.reported_variables},
        exogenous={name: shown[evaluator.index[name]] for name in state.model.exogenous},
        objective=_objective(state, stack, table),
        max_residual=max(plan.max_residual for plan in plans),
        iterations=sum(plan.iterations for plan in plans),
        binding=_binding(stack, table, state.level),
        details=details,
        initial=initial_values(state, stack, table),
    )


def _objective(state: RunState, stack: Stack, table: Array) -> float | None:
    """The discounted sum of welfare's utility, or else of the planner's objective."""
    equations = stack.evaluator.equations
    if state.experiment.welfare:
        extra, discount = state.experiment.welfare
        row = equations.extra_rows[extra]
    elif equations.planner:
        row, discount = equations.planner.objective, state.parameters[equations.planner.discount]
    else:
        return None
    objective = float(stack.all_rows(table, state.level)[row] @ discount ** np.arange(stack.periods))
    if not np.isfinite(objective):
        utility = stack.evaluator.describe(row)
        notice(state, f"{utility} is not a number along this path: has each parameter in it a value?")
    return objective


def _binding(stack: Stack, table: Array, level: Array) -> dict[str, list[list[float]]]:
    """A condition binds where its variable is on the bound and its equation is slack, or where its price is not zero."""
    evaluator, equations = stack.evaluator, stack.evaluator.equations
    if not equations.pairs:
        return {}
    rows, spells = stack.all_rows(table, level), {}
    for pair, (lower, upper) in zip(equations.pairs, limits_at(evaluator, level), strict=True):
        values = table[evaluator.index[pair.variable], stack.first : stack.end]
        on_bound = (values == lower) | (values == upper)
        is_price = equations.planner is not None and pair.variable in equations.planner.slacks
        binds = ~on_bound if is_price else on_bound & (rows[pair.row] != 0)
        edges = np.flatnonzero(np.diff(np.concatenate([[0], binds, [0]]))).reshape(-1, 2)
        if len(edges):
            spells[pair.text] = (edges + [1, 0]).tolist()
    return spells


def unsettled(stack: Stack, table: Array, after_steady: bool) -> str:
    """A warning if the last period is still far from the terminal one, next to how far the path has moved."""
    evaluator = stack.evaluator
    # A planner's finite horizon is meant to shape the answer.
    if not evaluator.looks_ahead or len(stack.closed) or (evaluator.equations.planner and not after_steady):
        return ""
    dated = distinct(evaluator.symbols[evaluator.dynamic & (evaluator.shifts != 0)])
    path = table[dated, stack.first - 1 : stack.end + 1]
    gap, reach = np.abs(path[:, -2] - path[:, -1]), np.ptp(path, axis=1)
    negligible = _GAP_TO_VALUE * np.abs(path[:, -1]) + _GAP_TO_LARGEST_MOVE * min(1.0, reach.max()) + _GAP_ROUNDING
    share = np.where(gap > negligible, gap / reach, 0.0)
    moving = [index for index in np.argsort(-share, kind="stable") if share[index] > _UNSETTLED_SHARE]
    if not moving:
        return ""
    names, worst = [evaluator.names[dated[index]] for index in moving], path[moving[0]]
    return (
        f"the path has not settled by period {stack.periods}, so the horizon shapes the answer: {listing(names, 5)} "
        f"{'are' if len(names) > 1 else 'is'} still away from the terminal value ({names[0]} = {worst[-2]:.6g}, "
        f"against {worst[-1]:.6g}). Raise periods, or check that the terminal values are a steady state"
    )
