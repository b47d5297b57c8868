"""`perfect_foresight_solver`: a plan after each piece of news, joined into one path."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import SolveError
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.arguments import (
    require_parameters,
    update_options,
)
from modc.run.notices import error_at, notice
from modc.run.paths.plan import solve_plan, stack_for
from modc.run.paths.results import make_path, unsettled
from modc.run.paths.schedule import (
    apply_shocks,
    news_dates,
    resized_table,
)
from modc.run.state import Failure, RunState, Simulation
from modc.run.steady.commands import settle
from modc.solvers.paths.strategies import SolvedPath


def perfect_foresight_solver(state: RunState, at: At, **options: Any) -> None:
    update_options(state, options, at)
    require_parameters(state)
    if state.experiment.blocked:
        raise state.experiment.blocked
    simulation = state.simulation
    if simulation is None:
        raise error_at(state, "perfect_foresight_setup(periods = ...) has to come before the solver", at)
    if fault := simulation.blocked or simulation.unheeded_news:
        raise fault
    if simulation.resized:
        periods = state.options.get("periods", 0.0)
        simulation.table = resized_table(simulation, evaluator_of(state.model), periods)
        simulation.periods, simulation.resized = int(periods), {}
    if state.request.dry:
        return
    try:
        _simulate(state, simulation, at)
        state.failure = None
    except SolveError as error:
        workspace = state.workspace
        if not (workspace.program and workspace.program.tests_status):
            raise
        # The next solve raises it, or the end of the run, unless the file has looked at the status by then.
        state.blocked = error
        state.failure = Failure(error, at, in_loop=bool(workspace.interpreter and workspace.interpreter.loops))


def _simulate(state: RunState, simulation: Simulation, at: At) -> None:
    evaluator = evaluator_of(state.model)
    table, periods = simulation.table.copy(), simulation.periods
    plans: list[SolvedPath] = []
    for date in sorted({*news_dates(simulation.shocks), *(control.learnt_in for control in simulation.controls)}):
        if date > 1:
            if state.options.get("constant_simulation_length"):
                added = date - 1 + simulation.periods - periods
                table, periods = np.pad(table, ((0, 0), (0, added)), "edge"), periods + added
            apply_shocks(table, evaluator, simulation.shocks, date)
        if _needs_terminal_state(state, simulation, table, date):
            _move_terminal_state(state, table, periods, date, at)
        plans.append(solve_plan(state, table[:, date - 1 :], periods - date + 1, date, at, simulation))
    if simulation.with_news:
        simulation.realised = table
    else:
        simulation.table = table
    stack = stack_for(state, periods)
    path, first = make_path(state, stack, table, plans), simulation.first_date
    if simulation.controls:
        path.details["instruments"] = list(dict.fromkeys(control.instrument for control in simulation.controls))
    state.results.paths.append(
        replace(path, dates=[str(first.later(time - 1)) for time in path.time.tolist()]) if first else path
    )
    if warning := unsettled(stack, table, state.steady.last is not None):
        notice(state, warning, at)


def _needs_terminal_state(state: RunState, simulation: Simulation, table: Array, date: int) -> bool:
    evaluator = evaluator_of(state.model)
    if evaluator.equations.terminal_rows or (evaluator.equations.planner and state.steady.last is None):
        return False
    if date > 1:
        return not np.array_equal(table[evaluator.size :, -1], state.values.array[evaluator.size :])
    is_implied = (simulation.with_news or simulation.ends_elsewhere) and evaluator.looks_ahead
    return bool(state.options.get("endval_steady") or is_implied)


def _move_terminal_state(state: RunState, table: Array, periods: int, date: int, at: At) -> None:
    size, lags = evaluator_of(state.model).size, evaluator_of(state.model).lags
    state.values.array[size:] = table[size:, -1]
    before = state.values.array[:size].copy()
    settle(state, at)
    if not np.array_equal(before, state.values.array[:size]):
        table[:size, lags + (0 if date == 1 else periods) :] = state.values.array[:size, None]
