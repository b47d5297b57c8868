"""From a solved table to the path that is reported."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.errors import listing
from modc.core.results import Path
from modc.numerics.arrays import Array, distinct
from modc.run.notices import notice
from modc.run.paths.schedule import without_history
from modc.run.state import RunState
from modc.solvers.paths.stacked_system import Stack
from modc.solvers.paths.strategies import SolvedPath


def make_path(state: RunState, stack: Stack, table: Array, plans: list[SolvedPath]) -> Path:
    evaluator, equations = stack.evaluator, stack.evaluator.equations
    # As in Dynare, a model without leads has no terminal period.
    has_terminal = bool((evaluator.input_shifts > 0).any())
    shown = table[:, stack.first - 1 : stack.end + has_terminal] + 0.0
    blank = without_history(state, evaluator)
    shown[blank, 0] = 0.0
    named = dict(zip(evaluator.names, shown, strict=False))
    level = state.level
    valued = equations.planner or state.experiment.welfare
    rows = stack.all_rows(table, level) if valued or equations.bounds else np.empty(0)
    objective = None
    if valued:
        if state.experiment.welfare:
            row, discount = equations.extra_rows[state.experiment.welfare[0]], state.experiment.welfare[1]
        elif equations.planner:
            row, discount = equations.planner.objective, state.parameters[equations.planner.discount]
        objective = float(rows[row] @ discount ** np.arange(stack.periods))
        if not np.isfinite(objective):
            notice(
                state, f"{evaluator.describe(row)} is not a number along this path: has each parameter in it a value?"
            )
    details: dict[str, Any] = {
        "method": plans[0].method,
        "without_history": [evaluator.names[symbol] for symbol in blank],
    }
    if has_terminal and equations.planner and state.steady.last is None and not len(stack.closed):
        details["finite_horizon"] = True
    return Path(
        time=np.arange(shown.shape[1]),
        series={name: named[name] for name in state.model.endogenous if name not in equations.auxiliaries},
        exogenous={name: named[name] for name in state.model.exogenous},
        objective=objective,
        max_residual=max(plan.root.max_residual for plan in plans),
        iterations=sum(plan.root.iterations for plan in plans),
        binding=_binding(stack, table, level, rows),
        details=details,
    )


def _binding(stack: Stack, table: Array, level: Array, rows: Array) -> dict[str, list[list[float]]]:
    """A condition binds where its variable is on the bound and its equation is slack."""
    evaluator, equations = stack.evaluator, stack.evaluator.equations
    if not equations.bounds:
        return {}
    spells = {}
    for pair, bounds in zip(equations.pairs, equations.bounds(level[evaluator.variable_count :]), strict=True):
        values = table[evaluator.index[pair.variable], stack.first : stack.end]
        on_bound = (values == bounds[0]) | (values == bounds[1])
        priced = equations.planner is not None and pair.variable in equations.planner.slacks
        binds = ~on_bound if priced else on_bound & (rows[pair.row] != 0)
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
    share = np.where(gap > 1e-4 * np.abs(path[:, -1]) + 1e-6 * min(1.0, reach.max()) + 1e-12, gap / reach, 0.0)
    moving = [index for index in np.argsort(-share, kind="stable") if share[index] > 0.01]
    if not moving:
        return ""
    names, worst = [evaluator.names[dated[index]] for index in moving], path[moving[0]]
    return (
        f"the path has not settled by period {stack.periods}, so the horizon shapes the answer: {listing(names, 5)} "
        f"{'are' if len(names) > 1 else 'is'} still away from the terminal value ({names[0]} = {worst[-2]:.6g}, "
        f"against {worst[-1]:.6g}). Raise periods, or check that the terminal values are a steady state"
    )
