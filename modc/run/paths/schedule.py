"""The table of a simulation: initial and terminal values, the guess, and the shocks as known in each period."""

from __future__ import annotations

import numpy as np

from modc.core.dates import Date
from modc.core.errors import ModelError
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.run.paths.data_rows import fill_from_file
from modc.run.state import RunState, Shock, Simulation

MAX_UNKNOWNS = 20_000_000
NEEDS_NEWS = "learnt_in needs perfect_foresight_with_expectation_errors_setup and _solver"


def starting_table(
    state: RunState, evaluator: Evaluator, periods: int, terminal: Array, first_date: Date | None = None
) -> Array:
    """Everything but the shocks. As in Dynare, what histval leaves out is zero."""
    lags = evaluator.lags
    table = np.repeat(terminal[:, None], lags + periods + evaluator.leads, axis=1)
    if state.experiment.path_file:
        fill_from_file(state, table, state.experiment.path_file, evaluator, periods, first_date)
    elif state.experiment.initial is not None:
        table[:, :lags] = state.experiment.initial[:, None]
    if state.experiment.history_file:
        fill_from_file(state, table, state.experiment.history_file, evaluator, None, first_date)
    elif state.experiment.history is not None:
        table[:, :lags] = 0.0
        for (name, date), value in state.experiment.history.items():
            if date > -lags:
                table[evaluator.index[name], lags - 1 + date] = value
        _derive_auxiliary_history(table, evaluator, state.parameters.array)
        # No equation reads these cells, and the solvers start better from a real value than from zero.
        for symbol in without_history(state, evaluator):
            table[symbol, :lags] = (terminal if state.experiment.initial is None else state.experiment.initial)[symbol]
    return table


def _derive_auxiliary_history(table: Array, evaluator: Evaluator, parameters: Array) -> None:
    """An expectation held before period 1 is what histval implies for it.

    One that concerns a later date keeps its place in the history, which is zero unless the smoother has filled it.
    """
    level = np.append(table[:, -1], parameters)
    for name, row in evaluator.equations.auxiliaries.items():
        z = evaluator.inputs_at(level, evaluator.lags)
        for position in np.flatnonzero(evaluator.input_dated):
            columns = np.arange(evaluator.lags) + evaluator.input_shifts[position]
            past = table[evaluator.input_symbols[position], columns.clip(0, evaluator.lags - 1)]
            z[position] = np.where((columns >= 0) & (columns < evaluator.lags), past, np.nan)
        implied, given = -evaluator.residuals(z, level)[row], table[evaluator.index[name], : evaluator.lags]
        given[:] = np.where(np.isnan(implied), given, np.nan_to_num(implied))


def without_history(state: RunState, evaluator: Evaluator) -> list[int]:
    """After histval, the variables that it leaves out and that are never lagged."""
    if state.experiment.history is None:
        return []
    lagged = set(evaluator.input_symbols[evaluator.input_shifts < 0].tolist())
    return sorted(
        set(range(evaluator.variable_count)) - lagged - {evaluator.index[name] for name, _ in state.experiment.history}
    )


def check_shocks(shocks: list[Shock], periods: int, with_news: bool) -> None:
    for shock in shocks:
        if fault := _fault_of(shock, periods, with_news):
            raise ModelError(fault, shock.place)


def _fault_of(shock: Shock, periods: int, with_news: bool) -> str | None:
    first, learnt = shock.first, shock.learnt_in
    last = first if shock.last is None else shock.last
    if first % 1 or last % 1 or not 0 <= first <= last:
        return "periods are whole numbers from 1, and a range goes upwards"
    if last > periods:
        return f"'{shock.name}' has a shock in period {last:g}, and the simulation has only {periods} periods"
    if len(shock.amounts) not in (1, last - first + 1):
        return f"'{shock.name}' has {len(shock.amounts)} values for {last - first + 1:g} periods"
    if learnt is not None and (learnt % 1 or not 1 <= learnt <= first):
        return f"a shock in period {first:g} cannot be learnt in period {learnt:g}"
    return NEEDS_NEWS if learnt not in (None, 1) and not with_news else None


def resized_table(simulation: Simulation, evaluator: Evaluator, periods: float) -> Array:
    """The table from the rows that MATLAB has given another length."""
    before, after = int((evaluator.input_shifts < 0).any()), int((evaluator.input_shifts > 0).any())
    if max(evaluator.lags, evaluator.leads) > 1:
        reason = "with leads or lags of more than one period, only perfect_foresight_setup can change the periods"
        raise ModelError(reason, simulation.resized_at)
    length = before + periods + after
    rows = [simulation.resized[symbol] for symbol in range(evaluator.variable_count)]
    if periods < 1 or periods % 1 or len(rows[0]) != length or min(map(len, rows)) < length:
        reason = f"options_.periods = {periods:g} needs {length:g} periods in oo_.endo_simul and oo_.exo_simul"
        raise ModelError(f"{reason}: change those too, or call perfect_foresight_setup again", simulation.resized_at)
    return np.pad(np.array([row[: int(length)] for row in rows]), ((0, 0), (1 - before, 1 - after)), "edge")


def news_dates(shocks: list[Shock]) -> list[int]:
    return sorted({1, *(int(shock.learnt_in or 1) for shock in shocks)})


def apply_shocks(table: Array, evaluator: Evaluator, shocks: list[Shock], date: int) -> None:
    """Adds what is learnt at `date`: lasting changes first, so that a temporary shock takes their place.

    After period 1, `add` and `multiply` change what was expected a period earlier.
    """
    expected = table.copy() if date > 1 else table
    learnt = [shock for shock in shocks if (shock.learnt_in or 1) == date]
    for shock in sorted(learnt, key=lambda shock: shock.last is not None):
        row = table[evaluator.index[shock.name]]
        history = row[evaluator.lags - 1]
        span = slice(
            evaluator.lags - 1 + int(shock.first), None if shock.last is None else evaluator.lags + int(shock.last)
        )
        if shock.kind in ("times_initial", "times_terminal"):
            base = row[0 if shock.kind == "times_initial" else -1]
        else:
            base = row[-1] if shock.last is None else expected[evaluator.index[shock.name], span]
        row[span] = {"values": shock.amounts, "add": base + shock.amounts}.get(shock.kind, base * shock.amounts)
        row[evaluator.lags - 1] = history
