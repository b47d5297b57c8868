"""Which row of initval_file or histval_file belongs to which period."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from modc.core.dates import Date, is_calendar_label, label_at, period_of_row, read_date, rows_by_period, time_of
from modc.core.errors import ModelError
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.run.notices import notice
from modc.run.state import DataFile, RunState

#: Dates written as 2025.083 are rounded, so a step counts as longer than the shortest only from this ratio.
_LONGER_STEP = 1.25


def fill_from_file(
    state: RunState, table: Array, file: DataFile, evaluator: Evaluator, periods: int | None, first_date: Date | None
) -> None:
    """Without `periods`, only the history. `first_date` is that of period 1, if the simulation has dates."""
    lags = max(0, -int(evaluator.input_shifts.min(initial=0)))
    leads = max(0, int(evaluator.input_shifts.max(initial=0)))
    wanted = range(1 - lags, 1 if periods is None else periods + leads + 1)
    if not wanted:
        return
    has_calendar = bool(file.dates) and is_calendar_label(file.dates[0])
    if isinstance(file.start, str):
        rows = _rows_by_date(file, wanted, read_date(file.start, file.place))
    elif first_date and has_calendar and file.start is None and not file.is_placed:
        rows = _rows_by_date(file, wanted, first_date)
    else:
        rows = _rows_in_order(file, wanted)
    if first_date and (remark := _disagreement(file, rows[0], wanted[0], first_date)):
        notice(state, remark, (file.place.file, file.place.line or 0))
    columns = slice(evaluator.lags - lags, evaluator.lags - lags + len(wanted))
    for name, values in file.series.items():
        table[evaluator.index[name], columns] = np.array(values)[rows]
    _refuse_gaps(state, file, evaluator, dict(zip(rows, wanted, strict=True)), periods)


def _rows_by_date(file: DataFile, wanted: range, first: Date) -> list[int]:
    rows = rows_by_period(file.dates, first, file.place)
    if absent := [period for period in wanted if period not in rows]:
        raise ModelError(f"'{file.file}' has no row for {first.later(absent[0] - 1)}", file.place)
    return [rows[period] for period in wanted]


def _rows_in_order(file: DataFile, wanted: range) -> list[int]:
    first = file.start - 1 + wanted[0] if isinstance(file.start, int) else 0
    if first < 0 or any(len(values) < first + len(wanted) for values in file.series.values()):
        raise ModelError(f"the data file has too few rows: the lags, periods and leads take {len(wanted)}", file.place)
    # A row that the options name as period 1 has to follow on from the history.
    count = max(len(wanted), 2 - wanted[0]) if isinstance(file.start, int) else len(wanted)
    times = [time_of(label) for label in file.dates]
    step = min((later - earlier for earlier, later in pairwise(times)), default=0.0)
    for earlier, later in pairwise(times[first : first + count]):
        # Days within one month have no step that could be told.
        if step and later - earlier > _LONGER_STEP * step:
            raise ModelError(f"'{file.file}' has no row for {label_at(earlier + step, file.dates[0])}", file.place)
    return list(range(first, first + len(wanted)))


def _disagreement(file: DataFile, row: int, period: int, first_date: Date) -> str:
    """What a simulation with dates has to be told of the row that it takes for this period."""
    date = first_date.later(period - 1)
    if not (file.dates and is_calendar_label(file.dates[0])):
        return f"'{file.file}' has no dates, so its rows are taken in their order from {date}"
    try:
        agrees = period_of_row(file.dates[row], first_date, file.place) == period
    except ModelError:
        agrees = False
    return "" if agrees else f"as the options say, the row for {file.dates[row]} in '{file.file}' is taken for {date}"


def _refuse_gaps(
    state: RunState, file: DataFile, evaluator: Evaluator, period_at: dict[int, int], periods: int | None
) -> None:
    """A cell without a number matters only if an equation reads it."""
    experiment = state.experiment
    has_other_history = periods is not None and (experiment.history is not None or experiment.history_file)
    for (name, row), cell in file.gaps.items():
        period = period_at.get(row)
        shifts = evaluator.input_shifts[evaluator.input_symbols == evaluator.index[name]]
        if period is None or not shifts.size or (period < 1 and has_other_history):
            continue
        is_read = period >= 1 + shifts.min() and (periods is None or period <= periods + shifts.max())
        is_given = any(path.name == name for path in experiment.paths) or any(
            shock.name == name and (shock.dates or shock.first <= period <= (shock.last or period))
            for shock in experiment.shocks
        )
        if is_read and not (is_given and period >= 1):
            raise ModelError(f"'{name}' has no value for period {period}: {cell}", file.place)
