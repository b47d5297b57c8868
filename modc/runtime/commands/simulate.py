"""The commands of a perfect-foresight simulation: the setup, and a plan after each piece of news."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.commands.arguments import (
    require_parameters,
    require_values,
    update_options,
)
from modc.runtime.commands.calendar import Date, period_of, read_date
from modc.runtime.commands.notices import error_at, notice
from modc.runtime.commands.path_results import make_path, unsettled
from modc.runtime.commands.schedule import (
    MAX_UNKNOWNS,
    NEEDS_NEWS,
    apply_shocks,
    check_shocks,
    news_dates,
    resized_table,
    starting_table,
)
from modc.runtime.commands.simulate_plan import solve_plan, stack_for
from modc.runtime.commands.state import Failure, RunState, Shock, Simulation
from modc.runtime.commands.steady import settle
from modc.runtime.commands.steady_start import adopt, has_formulas, starting_level, with_auxiliaries
from modc.runtime.discrete.evaluator import evaluator_of
from modc.runtime.discrete.path_solver import SolvedPath
from modc.runtime.errors import ModelError, SolveError
from modc.runtime.model import At


def perfect_foresight_setup(state: RunState, at: At, with_news: bool = False, **options: Any) -> None:
    update_options(state, options, at)
    experiment = state.experiment
    shocks = list(experiment.shocks)
    if experiment.shocks_set_aside is not None:
        experiment.shocks, experiment.shocks_set_aside = experiment.shocks_set_aside, None
    if options.get("endval_steady_nocheck"):
        state.options["nocheck"] = True
    if state.blocked or state.experiment.blocked:
        state.simulation = None
        return
    periods, first_date = _horizon(state, options, at)
    evaluator = evaluator_of(state.model)
    if (periods + evaluator.lags + evaluator.leads) * evaluator.variable_count > MAX_UNKNOWNS:
        size = f"{evaluator.variable_count} variables over {periods:,.0f} periods"
        raise error_at(state, f"{size} are more than the limit of {MAX_UNKNOWNS:,} variables times periods", at)
    shocks = [_on_calendar(shock, first_date) for shock in shocks]
    check_shocks(shocks, periods, with_news=True)
    if any(shock.first == 0 for shock in shocks):
        notice(state, "as in Dynare, a shock in period 0 has no effect: give that value in histval", at)
    _prepare_terminal_values(state, at)
    require_values(state)
    if evaluator.equations.auxiliaries:
        adopt(state, with_auxiliaries(state, state.level))
        if state.experiment.initial is not None:
            initial = with_auxiliaries(state, np.append(state.experiment.initial, state.parameters.array))
            state.experiment.initial = initial[: evaluator.variable_count]
    table = starting_table(state, evaluator, periods, state.values.array)
    apply_shocks(table, evaluator, shocks, 1)
    heeded = [shock for shock in shocks if with_news or shock.learnt_in in (None, 1)]
    state.simulation = Simulation(periods, table, heeded, with_news, first_date)
    for shock in [shock for shock in shocks if not with_news and shock.learnt_in not in (None, 1)][:1]:
        state.simulation.unheeded_news = ModelError(NEEDS_NEWS, shock.place)
    if state.experiment.paths:
        from modc.runtime.commands.given_paths import add_given_paths

        add_given_paths(state, state.simulation)
        if state.simulation.ends_elsewhere and state.experiment.initial is None:
            state.experiment.initial = state.values.array.copy()


def _horizon(state: RunState, given: Mapping[str, Any], at: At) -> tuple[int, Date | None]:
    """The number of periods, and the date of the first. Any two of the three options give the third."""
    place, periods = state.model.place(at), state.options.get("periods")
    if "periods" in given and "last_simulation_period" not in given and "first_simulation_period" in state.options:
        state.options.pop("last_simulation_period", None)
    first, last = (
        read_date(state.options[name], place) if name in state.options else None
        for name in ("first_simulation_period", "last_simulation_period")
    )
    if first and last:
        between = period_of(str(last), first, place)
        if given.get("periods", between) != between:
            raise error_at(state, f"{first} to {last} are {between:g} periods, and not {periods:g}", at)
        periods = state.options["periods"] = between
    if periods is None or not (periods >= 1 and periods % 1 == 0):
        raise error_at(state, "the simulation needs its length, a whole number: write periods = 100", at)
    return int(periods), first or (last and last.later(1 - int(periods)))


def _on_calendar(shock: Shock, first: Date | None) -> Shock:
    periods = {part: period_of(date, first, shock.place) for part, date in shock.dates.items()}
    for part, period in periods.items():
        if period < 1:
            raise ModelError(f"{shock.dates[part]} is before the simulation, which starts in {first}", shock.place)
    return replace(shock, **periods) if periods else shock


def _prepare_terminal_values(state: RunState, at: At) -> None:
    """As in Dynare, they pass through steady_state_model or the steady-state file."""
    model, last = state.model, state.steady.last
    # With a planner, the formulas leave the instruments where they are, and have nothing to add to a steady state.
    is_at_rest = last is not None and np.array_equal(last, state.level, equal_nan=True)
    if state.options.get("endval_steady"):
        settle(state, at)
    elif model.steady_state_model and not (evaluator_of(model).equations.planner and is_at_rest):
        before = state.parameters.array.copy()
        adopt(state, starting_level(state))
        if model.steady_state_file:
            # Only `steady` takes up the parameters that the file sets.
            state.parameters.array[:] = np.where(np.isnan(before), state.parameters.array, before)
    if model.steady_state_file and not has_formulas(state):
        settle(state, at)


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
