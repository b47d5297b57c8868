"""From shock_paths and the controlled paths to shocks and controls, period by period and news by news."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from modc.core.dates import FIRST_YEAR, is_calendar_label, period_of, rows_by_period
from modc.core.errors import ModelError, Place
from modc.core.evaluator import Evaluator, evaluator_of
from modc.numerics.arrays import Array
from modc.run.arguments import cell_behind
from modc.run.notices import notice
from modc.run.paths.schedule import apply_shocks, news_dates
from modc.run.state import Control, GivenPath, RunState, Shock, Simulation


@dataclass
class _Known:
    """What the values of a path may refer to. The period after the last stands for the terminal values."""

    state: RunState
    evaluator: Evaluator
    simulation: Simulation
    #: The table as it was expected at each date of news so far. The last is being filled in.
    tables: dict[int, Array] = field(default_factory=dict)
    period: int = 0
    place: Place | None = None
    #: For each column of a database: the row of each period, and the values.
    _columns: dict[tuple[str, str], tuple[dict[float, int], tuple[float, ...]]] = field(default_factory=dict)

    def initial(self, name: str) -> Any:
        initial = self.state.experiment.initial
        return (self.state.values.array if initial is None else initial)[self.evaluator.index[name]]

    def own(self, name: str, shift: int) -> Any:
        return self._expected(max(self.tables), name, shift)

    def previous(self, name: str, shift: int) -> Any:
        return self.learnt(name, shift, max(self.tables) - 1)

    def learnt(self, name: str, shift: int, when: Any) -> Any:
        date = period_of(when, self.simulation.first_date, self.place)
        if not 1 <= date < max(self.tables):
            raise ModelError("prev and learnt_in() refer to what was learnt earlier, and nothing was then", self.place)
        return self._expected(max(earlier for earlier in self.tables if earlier <= date), name, shift)

    def column(self, database: str, name: str, shift: int, in_matlab: Any = None) -> Any:
        """The terminal value is that of the last period. A column of one row is a constant."""
        period = min(self.period, self.simulation.periods) + shift
        if (database, name) not in self._columns:
            self._columns[database, name] = self._read_column(database, name, in_matlab)
        rows, values = self._columns[database, name]
        row = 0 if list(rows) == [1] else rows.get(period)
        value = np.nan if row is None else values[row]
        if np.isnan(value) and not self.state.causes.pending:
            reason = self.state.experiment.column_gaps.get((database, name, row or 0)) if row is not None else None
            reason = reason or cell_behind(self.state, value)
            if not reason and not self.simulation.first_date and min(rows, default=0) >= FIRST_YEAR:
                reason = "is first_simulation_period missing?"
            message = f"{database}.{name} has no value for {self.described(period)}"
            raise ModelError(f"{message}: {reason}" if reason else message, self.place)
        return np.float64(value)

    def _read_column(self, database: str, name: str, in_matlab: Any) -> tuple[dict[float, int], tuple[float, ...]]:
        if in_matlab is None:
            labels, values = self.state.experiment.columns[database, name]
        else:
            values = tuple(np.ravel(in_matlab).tolist())
            labels = tuple(str(row) for row in range(1, len(values) + 1))
        first = self.simulation.first_date
        if first and len(labels) > 1 and not is_calendar_label(labels[0]):
            remark = f"{database} has no dates, so its rows are taken in their order, with row 1 for {first}"
            notice(self.state, remark, (self.place.file, self.place.line or 0) if self.place else None)
        return rows_by_period(labels, first, self.place), values

    def described(self, period: int) -> str:
        first = self.simulation.first_date
        return str(first.later(period - 1)) if first else f"period {period}"

    def _expected(self, date: int, name: str, shift: int) -> Any:
        row = self.tables[date][self.evaluator.index[name]]
        return row[np.clip(self.evaluator.lags - 1 + self.period + shift, 0, len(row) - 1)]


def add_given_paths(state: RunState, simulation: Simulation) -> None:
    """The simulation's table comes with the shocks that are known at the start, and leaves with these paths too."""
    evaluator = evaluator_of(state.model)
    known, table = _Known(state, evaluator, simulation), simulation.table
    dated = [(_news_date(known, path), path) for path in state.experiment.paths]
    for date in sorted({*news_dates(simulation.shocks), *(date for date, _ in dated)}):
        if date > 1:
            table = table.copy()
            apply_shocks(table, evaluator, simulation.shocks, date)
        known.tables[date], before = table, table.copy()
        for path in (path for learnt, path in dated if learnt == date):
            known.place = path.place
            (_add_control if path.instrument else _fill_in)(known, path, date)
        if date == 1:
            simulation.ends_elsewhere = not np.array_equal(table[:, -1], before[:, -1], equal_nan=True)
        else:
            simulation.shocks += _as_news(known, before, date)


def _news_date(known: _Known, path: GivenPath) -> int:
    date = period_of(path.learnt_in or 1, known.simulation.first_date, path.place)
    if date % 1 or not 1 <= date <= known.simulation.periods:
        raise ModelError(f"learnt_in = {path.learnt_in} is no period of the simulation", path.place)
    if date > 1 and not known.simulation.with_news:
        raise ModelError("learnt_in needs perfect_foresight_with_expectation_errors_setup and _solver", path.place)
    return int(date)


def _periods(known: _Known, path: GivenPath, date: int) -> range:
    count = known.simulation.periods
    first, last = (
        count + 1 if when == "end" else period_of(when, known.simulation.first_date, path.place)
        for when in (path.first, path.last)
    )
    if first % 1 or last % 1 or not 1 <= first <= last:
        fault = f"periods are whole numbers from {known.described(1)}, and a range goes upwards"
    elif last > count and path.last != "end":
        fault = f"'{path.name}' has a value for {known.described(int(last))}, and the simulation ends in {known.described(count)}"
    elif first < date:
        fault = f"a value for {known.described(int(first))} cannot be learnt in {known.described(date)}"
    elif first > count and path.instrument:
        fault = "a terminal value cannot be controlled"
    else:
        return range(int(first), int(min(last, count) if path.instrument else last) + 1)
    raise ModelError(fault, path.place)


def _value(known: _Known, path: GivenPath, periods: range, period: int) -> float:
    known.period = period
    values = np.ravel(path.values(known) if callable(path.values) else path.values)
    if cause := known.state.causes.take():
        raise cause if cause.file else ModelError(cause.message, path.place)
    if len(values) not in (1, len(periods)):
        raise ModelError(f"'{path.name}' has {len(values)} values for {len(periods)} periods", path.place)
    value = float(values[(period - periods[0]) % len(values)])
    if not np.isfinite(value):
        message, cell = (
            f"the value of '{path.name}' for {known.described(period)} is not a number",
            cell_behind(known.state, value),
        )
        raise ModelError(f"{message}: {cell}" if cell else message, path.place)
    return value


def _fill_in(known: _Known, path: GivenPath, date: int) -> None:
    row, periods = known.tables[date][known.evaluator.index[path.name]], _periods(known, path, date)
    for period in periods:
        column = known.evaluator.lags - 1 + period
        row[column : None if period > known.simulation.periods else column + 1] = _value(known, path, periods, period)


def _add_control(known: _Known, path: GivenPath, date: int) -> None:
    assert path.instrument
    controls, periods = known.simulation.controls, _periods(known, path, date)
    for other in controls:
        if (
            other.learnt_in == date
            and other.period in periods
            and (other.target == path.name) != (other.instrument == path.instrument)
        ):
            pairs = f"'{other.instrument}' holds '{other.target}' and '{path.instrument}' holds '{path.name}'"
            raise ModelError(
                f"in {known.described(other.period)}, {pairs}: each target needs one instrument of its own", path.place
            )
    controls += [
        Control(path.name, path.instrument, period, _value(known, path, periods, period), date, path.place)
        for period in periods
    ]


def _as_news(known: _Known, before: Array, date: int) -> list[Shock]:
    """Whole rows, which replace whatever the shocks blocks of that date did."""
    table, lags, count = known.tables[date], known.evaluator.lags, known.simulation.periods
    shocks = []
    for symbol in np.flatnonzero((table != before).any(axis=1) & ~np.isnan(before).any(axis=1)):
        name, row, place = known.evaluator.names[symbol], table[symbol], known.place or Place("")
        shocks.append(Shock(name, date, None, row[-1:], "values", date, place))
        shocks.append(Shock(name, date, count, row[lags - 1 + date : lags + count].copy(), "values", date, place))
    return shocks
