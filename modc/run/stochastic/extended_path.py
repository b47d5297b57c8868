"""extended_path: in each period a shock is drawn, and the economy follows the plan that expects no further one.

This is Fair and Taylor's method, "Solution and maximum likelihood estimation of dynamic nonlinear rational expectations
models". It keeps the model's kinks and bounds, and leaves out the effect of future risk.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from modc.core.bounds import has_tags
from modc.core.compiled_model import At
from modc.core.evaluator import Evaluator, evaluator_of
from modc.core.failures import Failure
from modc.numerics.arrays import Array
from modc.run.notices import error_at, notice
from modc.run.paths.results import Effort, make_path, unsettled
from modc.run.paths.schedule import MAX_UNKNOWNS, starting_table
from modc.run.state import RunState
from modc.run.steady.search import COMPLEMENTARITY_ALGORITHMS, find_steady_state
from modc.run.stochastic.findings import PathDrawn
from modc.run.stochastic.forecast import given_number, scheduled_values
from modc.run.stochastic.settings import DEFAULT_HORIZON, whole_number
from modc.run.stochastic.shocks import (
    checked_factor,
    draw_shocks,
    shock_names,
)
from modc.run.stochastic.skipping import is_skipped
from modc.solvers.paths.problem import Experiment, PathOptions, PathProblem
from modc.solvers.paths.stacked_system import Stack


def extended_path(state: RunState, at: At, lacking: str = "", **options: Any) -> None:
    order = given_number(state, options, "order", state.options.get("extended_path_order", 0), at)
    if is_skipped(state, "extended_path", lacking or unsupported_order(order), at):
        return
    periods = given_number(state, options, "periods", state.options.get("periods", 0), at)
    if not periods:
        raise error_at(state, "extended_path needs its length: write extended_path(periods = 100)", at)
    if "solver_periods" in options:
        state.options["solver_periods"] = given_number(state, options, "solver_periods", DEFAULT_HORIZON, at)
    if "lmmcp" in options:
        state.options["lmmcp"] = options["lmmcp"]
    follow_extended_path(state, periods, None, at)


def unsupported_order(order: float) -> str:
    return f"modc has it for order = 0, not {order:g}" if order else ""


def follow_extended_path(state: RunState, length: float, values: Array | None, at: At) -> None:
    """`values` has a row for each shock and a column for each period. Without them they are drawn, or scheduled."""
    evaluator = evaluator_of(state.model)
    periods = whole_number(state, "periods", length, at, least=1)
    horizon = whole_number(state, "solver_periods", state.options.get("solver_periods", DEFAULT_HORIZON), at, least=1)
    if (periods + horizon) * evaluator.variable_count > MAX_UNKNOWNS:
        raise error_at(state, f"that is more than the limit of {MAX_UNKNOWNS:,} variables times periods", at)
    level, factor = find_steady_state(state, at, keep_bounds=_heeds_tags(state)), checked_factor(state)
    if state.request.dry or state.request.steady_only:
        return
    rows = [evaluator.index[name] for name in shock_names(state)]
    method = "the extended path"
    if values is None and state.options.get("scheduled_surprises"):
        values = scheduled_values(state, level, shock_names(state), periods)[rows, :periods]
    elif values is None:
        factor = factor[:, factor.any(axis=1)]
        values = level[rows, None] + factor @ draw_shocks(state, factor, 1, periods)[:, 0]
        method += ", with NumPy's draws"
    _follow_plans(state, level, values[:, :periods], horizon if evaluator.looks_ahead else 1, method, at)


def _heeds_tags(state: RunState) -> bool:
    return (
        bool(state.options.get("lmmcp")) or state.options.get("extended_path_solve_algo") in COMPLEMENTARITY_ALGORITHMS
    )


def _follow_plans(state: RunState, level: Array, values: Array, horizon: int, method: str, at: At) -> None:
    """Each plan starts from what the last one left in the table."""
    evaluator, periods = evaluator_of(state.model), values.shape[1]
    problem = PathProblem(state.model, PathOptions(horizon, tagged=_heeds_tags(state), closed=False))
    if has_tags(evaluator) and not problem.options.tagged:
        notice(state, "as in Dynare, complementarity conditions are ignored without extended_path(lmmcp)", at)
    table, stack = _table_at_rest(state, level, periods + horizon), problem.stack
    steady_state, parameters = np.split(level, [evaluator.variable_count])
    rows = [evaluator.index[name] for name in shock_names(state)]
    # What each plan expects of the periods that a long lead reaches, by period, variable and lead.
    expected = np.empty((periods, evaluator.variable_count, evaluator.leads - 1))
    plans: list[Effort] = []
    workspace, is_short = None, False
    for period in range(periods):
        window = table[:, period : period + stack.end + evaluator.leads]
        window[rows, stack.first] = values[:, period]
        experiment = Experiment(window, steady_state, first_period=period + 1, sense=state.steady.sense)
        try:
            plan = problem.solve(parameters, experiment, workspace=workspace)
        except Failure as failure:
            error = failure.error(state.model.place(at))
            error.message = f"extended_path stops in period {period + 1}: {error.message}"
            raise error from None
        window[:], workspace = plan.table, plan.path.workspace
        expected[period] = window[:, stack.first + 1 : stack.first + evaluator.leads]
        plans.append(Effort.of(plan))
        if period in (0, periods - 1) and unsettled(stack, window, True):
            is_short = True
    if is_short:
        notice(state, f"the plans have not settled within solver_periods = {horizon}, so that shapes the path", at)
    path = make_path(state, Stack(evaluator, periods, closed=False), table, plans)
    state.results.paths.append(
        replace(
            path,
            time=np.arange(periods + 1),
            series={name: row[: periods + 1] for name, row in path.series.items()},
            exogenous={name: row[: periods + 1] for name, row in path.exogenous.items()},
            details=path.details | {"method": method},
            objective=None,
        )
    )
    state.structures.news.append(PathDrawn(partial(_carried_paths, evaluator, table, expected), lambda: values.T))


def _carried_paths(evaluator: Evaluator, table: Array, expected: Array, wanted: list[tuple[str, int]]) -> Array:
    """From period 0. A lead is what was expected at the time, and NaN stands for a term that the plans do not hold."""
    paths = np.full((len(wanted), len(expected) + 1), np.nan)
    for path, (name, shift) in zip(paths, wanted, strict=True):
        row = evaluator.index.get(name)
        if row is not None and shift > 0:
            path[0], path[1:] = table[row, evaluator.lags - 1], expected[:, row, shift - 1]
        elif row is not None:
            path[:] = table[row, evaluator.lags - 1 + shift :][: len(path)]
    return paths


def _table_at_rest(state: RunState, level: Array, periods: int) -> Array:
    """The steady state, but for histval and the path of `varexo_det`, which is known from the start."""
    evaluator, experiment = evaluator_of(state.model), state.experiment
    if experiment.blocked and experiment.history is not None:
        raise experiment.blocked
    bare = replace(state, experiment=replace(experiment, initial=None, path_file=None))
    table = starting_table(bare, evaluator, periods, level[: evaluator.variable_count])
    deterministic = [name for name in state.model.exogenous if name not in shock_names(state)]
    scheduled = scheduled_values(state, level, deterministic)[evaluator.size :, :periods]
    table[evaluator.size :, evaluator.lags : evaluator.lags + scheduled.shape[1]] = scheduled
    return table
