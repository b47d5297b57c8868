"""`perfect_foresight_setup`: the horizon, the terminal values, and the table that the solver starts from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.dates import Date, period_of, read_date
from modc.core.errors import ModelError
from modc.core.evaluator import evaluator_of
from modc.run.arguments import require_values, update_options
from modc.run.notices import error_at, notice
from modc.run.paths.schedule import (
    MAX_UNKNOWNS,
    NEEDS_NEWS,
    apply_shocks,
    check_shocks,
    starting_table,
)
from modc.run.settings.given import given_schedule
from modc.run.state import RunState, Shock, Simulation
from modc.run.steady.commands import settle
from modc.run.steady.start import adopt, has_formulas, starting_level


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
    shocks = [_on_calendar(shock, first_date) for shock in shocks + given_schedule(state)]
    check_shocks(shocks, periods, with_news=True)
    if any(shock.first == 0 for shock in shocks):
        notice(state, "as in Dynare, a shock in period 0 has no effect: give that value in histval", at)
    _prepare_terminal_values(state, at)
    require_values(state)
    if evaluator.equations.auxiliaries:
        adopt(state, evaluator.with_auxiliaries(state.level))
        if state.experiment.initial is not None:
            initial = evaluator.with_auxiliaries(np.append(state.experiment.initial, state.parameters.array))
            state.experiment.initial = initial[: evaluator.variable_count]
    table = starting_table(state, evaluator, periods, state.values.array, first_date)
    year_moves_end = False
    if state.model.households:
        from modc.run.households.years import fill_years

        year_moves_end = fill_years(state, table, periods, first_date, at)
        if experiment.initial is None:
            experiment.initial_households = state.steady.households
    apply_shocks(table, evaluator, shocks, 1)
    heeded = [shock for shock in shocks if with_news or shock.learnt_in in (None, 1)]
    state.simulation = Simulation(periods, table, heeded, with_news, first_date)
    news = [shock for shock in shocks if shock.learnt_in not in (None, 1)]
    if news and not with_news:
        state.simulation.unheeded_news = ModelError(NEEDS_NEWS, news[0].place)
    if state.experiment.paths:
        from modc.run.paths.given_paths import add_given_paths

        add_given_paths(state, state.simulation)
    state.simulation.ends_elsewhere |= year_moves_end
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
        # The solver finds it again, once it is known whether the bounds count.
        settle(state, at, keep_bounds=True)
    elif model.steady_state_model and not (evaluator_of(model).equations.planner and is_at_rest):
        before = state.parameters.array.copy()
        adopt(state, starting_level(state, at))
        if model.steady_state_file:
            # Only `steady` takes up the parameters that the file sets.
            state.parameters.array[:] = np.where(np.isnan(before), state.parameters.array, before)
    if model.steady_state_file and not has_formulas(state):
        settle(state, at)
