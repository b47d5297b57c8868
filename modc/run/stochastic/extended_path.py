"""extended_path: in each period a shock is drawn, and the economy follows the plan that expects no further one.

This is Fair and Taylor's method, "Solution and maximum likelihood estimation of dynamic nonlinear rational expectations
models". It keeps the model's kinks and bounds, and leaves out the effect of future risk.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.bounds import bound_pairs
from modc.core.compiled_model import At
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.numerics.newton import NoConvergence
from modc.run.notices import error_at, notice
from modc.run.paths.results import make_path, unsettled
from modc.run.paths.schedule import MAX_UNKNOWNS, starting_table
from modc.run.state import RunState
from modc.run.steady.commands import find_steady_state
from modc.run.stochastic.forecast import given_number, scheduled_values
from modc.run.stochastic.settings import whole_number
from modc.run.stochastic.shocks import (
    checked_factor,
    draw_shocks,
    note_drawn_path,
    shock_names,
    stochastic_state,
)
from modc.run.stochastic.stoch_simul import is_skipped
from modc.solvers.paths.diagnosis import path_failure
from modc.solvers.paths.linear_solver import choose_linear_solver
from modc.solvers.paths.stacked_system import PathProblem, Stack
from modc.solvers.paths.strategies import solve_path


def extended_path(state: RunState, at: At, lacking: str = "", **options: Any) -> None:
    stochastic_state(state).latest.renew()
    order = given_number(state, options, "order", state.options.get("extended_path_order", 0), at)
    lacking = lacking or f"modc has it for order = 0, not {order:g}" * bool(order)
    if is_skipped(state, "extended_path", lacking, at):
        return
    periods = given_number(state, options, "periods", state.options.get("periods", 0), at)
    if not periods:
        raise error_at(state, "extended_path needs its length: write extended_path(periods = 100)", at)
    periods = whole_number(state, "periods", periods, at, least=1)
    horizon = given_number(state, options, "solver_periods", state.options.get("solver_periods", 200), at)
    horizon = whole_number(state, "solver_periods", horizon, at, least=1)
    if (periods + horizon) * evaluator_of(state.model).variable_count > MAX_UNKNOWNS:
        raise error_at(state, f"that is more than the limit of {MAX_UNKNOWNS:,} variables times periods", at)
    level, factor = find_steady_state(state, at), checked_factor(state)
    if state.request.dry or state.request.steady_only:
        return
    factor = factor[:, factor.any(axis=1)]
    shocks = factor @ draw_shocks(state, factor, 1, periods)[:, 0]
    _follow_plans(state, level, shocks, horizon, bool(options.get("lmmcp", state.options.get("lmmcp"))), at)


def _follow_plans(state: RunState, level: Array, shocks: Array, horizon: int, tagged: bool, at: At) -> None:
    """`shocks` has a column for each period. Each plan starts from what the last one left in the table."""
    evaluator, periods = evaluator_of(state.model), shocks.shape[1]
    if not tagged and any(pair.origin == "tag" for pair in evaluator.equations.pairs):
        notice(state, "as in Dynare, complementarity conditions are ignored without extended_path(lmmcp)", at)
    horizon = horizon if evaluator.looks_ahead else 1
    table, stack = _table_at_rest(state, level, periods + horizon), Stack(evaluator, horizon, closed=False)
    pairs = bound_pairs(evaluator, level, state.steady.sense, tagged)
    rows = [evaluator.index[name] for name in shock_names(state)]
    largest, iterations, short = 0.0, 0, False
    for period in range(periods):
        window = table[:, period : period + stack.end + evaluator.leads]
        window[rows, stack.first] += shocks[:, period]
        problem = PathProblem(stack, window, level, pairs)
        if not period:
            choose_linear_solver(problem, None)
        try:
            plan = solve_path(problem)
        except NoConvergence as failure:
            error = path_failure(problem, failure, period + 1)
            error.message = f"extended_path stops in period {period + 1}: {error.message}"
            raise error from None
        window[:] = stack.table_at(window, plan.root.point)
        largest, iterations = max(largest, plan.root.max_residual), iterations + plan.root.iterations
        short = short or (period in (0, periods - 1) and bool(unsettled(stack, window, True)))
    if short:
        notice(state, f"the plans have not settled within solver_periods = {horizon}, so that shapes the path", at)
    path = make_path(state, Stack(evaluator, periods, closed=False), table, [plan])
    series, exogenous = (
        {name: values[: periods + 1] for name, values in part.items()} for part in (path.series, path.exogenous)
    )
    details = path.details | {"method": "the extended path, with NumPy's draws"}
    path = replace(path, time=np.arange(periods + 1), series=series, exogenous=exogenous, details=details)
    state.results.paths.append(replace(path, objective=None, max_residual=largest, iterations=iterations))
    note_drawn_path(state, state.results.paths[-1])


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
