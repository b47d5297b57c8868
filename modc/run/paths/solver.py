"""`perfect_foresight_solver`: a plan after each piece of news, joined into one path."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import SolveError
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.arguments import require_parameters, update_options
from modc.run.notices import error_at, notice
from modc.run.paths.ends import move_terminal_state, needs_terminal_state, terminal_values
from modc.run.paths.plan import solve_plan, stack_for
from modc.run.paths.results import Effort, make_path, unsettled
from modc.run.paths.schedule import apply_shocks, news_dates, resized_table
from modc.run.state import FailedSimulation, RunState, Simulation
from modc.solvers.paths.stacked_system import Stack

if TYPE_CHECKING:
    from modc.run.households.history import History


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
        state.failure = FailedSimulation(error, at, in_loop=bool(workspace.interpreter and workspace.interpreter.loops))


def _simulate(state: RunState, simulation: Simulation, at: At) -> None:
    table, periods = simulation.table.copy(), simulation.periods
    plans: list[Effort] = []
    history = _history(state)
    for date in sorted({*news_dates(simulation.shocks), *(control.learnt_in for control in simulation.controls)}):
        if date > 1:
            if state.options.get("constant_simulation_length"):
                added = date - 1 + simulation.periods - periods
                table, periods = np.pad(table, ((0, 0), (0, added)), "edge"), periods + added
            apply_shocks(table, evaluator_of(state.model), simulation.shocks, date)
        if needs_terminal_state(state, simulation, table, date):
            move_terminal_state(state, table, periods, date, at)
        brought = history.starts_in(date) if history else ()
        plan = solve_plan(state, table[:, date - 1 :], periods - date + 1, date, at, simulation, brought)
        table[:, date - 1 :] = plan.table
        if history:
            history.add(date, plan.households)
        plans.append(Effort.of(plan))
    if simulation.with_news:
        simulation.realised = table
    else:
        simulation.table = table
    _record(state, simulation, stack_for(state, periods), table, plans, at)
    if history:
        from modc.run.households.records import with_households

        state.results.paths[-1] = with_households(state, state.results.paths[-1], history)


def _history(state: RunState) -> History | None:
    if not state.model.households:
        return None
    from modc.run.households.history import History

    return History(state.experiment.initial_households)


def _record(state: RunState, simulation: Simulation, stack: Stack, table: Array, plans: list[Effort], at: At) -> None:
    path = replace(make_path(state, stack, table, plans), terminal=terminal_values(state, stack, table))
    if simulation.controls:
        path.details["instruments"] = list(dict.fromkeys(control.instrument for control in simulation.controls))
    if first := simulation.first_date:
        path = replace(path, dates=[str(first.later(time - 1)) for time in path.time.tolist()])
    state.results.paths.append(path)
    if warning := unsettled(stack, table, state.steady.last is not None):
        notice(state, warning, at)
