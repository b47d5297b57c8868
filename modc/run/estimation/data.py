"""The sample: the observed series of a data file, over the periods that the options choose."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.dates import FIRST_YEAR, Date, read_date
from modc.core.errors import ModelError, Place, counted
from modc.core.tables.areas import read_area
from modc.core.tables.observations import observed_table, with_calendar
from modc.core.tables.sheets import (
    DATE_HEADINGS,
    SUFFIXES,
    TEXT_MARK,
    Row,
    ScriptRunner,
    chosen_sheets,
    columns_of,
    is_workbook,
    text_readings,
    workbook_sheets,
)
from modc.core.tables.table import Table
from modc.estimation.inputs import Sample
from modc.matlab.data_files.series import series_among
from modc.matlab.dseries import FIRST_DATE, Dseries
from modc.matlab.faults import Fault
from modc.run.estimation.data_files import contents_of, find_file
from modc.run.estimation.kept import estimation_state
from modc.run.notices import error_at, notice
from modc.run.state import RunState

_WINDOW = ("first_obs", "last_obs", "nobs")


@dataclass(frozen=True)
class _Source:
    file: str
    #: Each way to see the file as rows.
    readings: list[list[Row]]
    #: The names of its series that the rows leave out.
    others: Sequence[str] = ()
    #: For a dseries: the date that it gives to the first row.
    start: str = ""


def sample_of(state: RunState, options: Mapping[str, Any], at: At) -> Sample:
    """From the datafile option, or else from the data command. `first_obs` and `nobs` are one value each."""
    if state.request.data is not None:
        return sample_from(state.request.data, state, options, at)
    names, options = _observed(state, at), _chosen_options(state, options, at)
    if "series" in options:
        return _sample(state, _from_dseries(state, options["series"], names, at), names, options, at)
    if not options.get("datafile"):
        raise error_at(state, "there are no data: name their file, as in datafile = 'us.csv'", at)
    file = find_file(state, options["datafile"], SUFFIXES, "data file", at)
    return _sample(state, _from_file(state, file, names, options, at), names, options, at)


def sample_from(
    data: Any, state: RunState, options: Mapping[str, Any], at: At, run_script: ScriptRunner | None = None
) -> Sample:
    """From a DataFrame, a mapping of series or a file's name, in place of the model file's data.

    The options still choose the periods. Only the compiler can parse a `.m` file, so that needs `run_script`.
    """
    names, options = _observed(state, at), _chosen_options(state, options, at)
    if isinstance(data, str | os.PathLike):
        source = _from_path(state, os.fspath(data), names, options, at, run_script)
    elif hasattr(data, "to_csv"):
        source = _Source("the DataFrame", text_readings(_as_csv(data), "the DataFrame"))
    elif isinstance(data, Mapping):
        variables = {str(name): np.asarray(series) for name, series in data.items()}
        source = _Source("the data", [columns_of(variables, names)], list(variables))
    else:
        raise ModelError(f"the data have to be a DataFrame or a file's name, and are of type {type(data).__name__}")
    return _sample(state, source, names, options, at)


def _observed(state: RunState, at: At) -> list[str]:
    kept = estimation_state(state)
    if not kept.observed:
        raise kept.blocked or error_at(state, "no variable is observed: list them, as in 'varobs y c;'", at)
    return list(kept.observed)


def _chosen_options(state: RunState, options: Mapping[str, Any], at: At) -> Mapping[str, Any]:
    """As in Dynare, the data command chooses its own periods, and a trend then starts with the first of them."""
    given = estimation_state(state).data
    if not given or options.get("datafile"):
        return options
    for name in _WINDOW:
        if name in options and not np.array_equal(options[name], given.get(name, ())):
            notice(state, f"as in Dynare, the data command chooses the sample, so {name} does not change it", at)
    first = options.get("first_obs", 1)
    return given | {"datafile": given.get("file"), "counted_from": first if isinstance(first, int | float) else 1}


def _as_csv(frame: Any) -> bytes:
    """An index of dates becomes the first column. Any other only counts the rows."""
    has_dates = not all(isinstance(label, int | np.integer) and label < FIRST_YEAR for label in frame.index)
    return frame.to_csv(index=has_dates, index_label="date", na_rep="NaN").encode()


def _from_file(state: RunState, file: str, names: list[str], options: Mapping[str, Any], at: At) -> _Source:
    contents = contents_of(state, file, at)
    if isinstance(contents, dict):
        return _from_variables(state, contents, file, names, at)
    if is_workbook(file):
        return _from_sheets(state, _carried_sheets(contents), file, options, at)
    return _Source(file, text_readings(contents, file))


def _from_dseries(state: RunState, series: Any, names: list[str], at: At) -> _Source:
    if not isinstance(series, Dseries):
        raise series if isinstance(series, ModelError) else error_at(state, "the series of data is no dseries", at)
    if series.doubt:
        raise series.doubt
    source = _from_variables(state, dict(zip(series.names, series.data.T, strict=True)), "the dseries", names, at)
    return source if series.start == FIRST_DATE else replace(source, start=str(series.start))


def _from_path(
    state: RunState, file: str, names: list[str], options: Mapping[str, Any], at: At, run_script: ScriptRunner | None
) -> _Source:
    try:
        data = Path(file).read_bytes()
    except (OSError, ValueError) as fault:
        raise ModelError(f"cannot read the data file: {getattr(fault, 'strerror', fault)}", Place(file)) from None
    if is_workbook(file):
        sheets = {title: [row.cells for row in rows] for title, rows in workbook_sheets(data, file).items()}
        return _from_sheets(state, sheets, file, options, at)
    if file.lower().endswith(".mat"):
        from modc.matlab.data_files.saved_variables import read_mat_file

        try:
            return _from_variables(state, read_mat_file(data, file), file, names, at)
        except Fault as fault:
            raise fault.as_error(Place(file)) from None
    if not file.lower().endswith(".m"):
        return _Source(file, text_readings(data, file))
    if not run_script:
        raise ModelError("a .m file has to be named in the model file, by the option datafile", Place(file))
    return _from_variables(state, run_script(data, file), file, names, at)


def _carried_sheets(contents: bytes) -> dict[str, list[list[str]]]:
    return {
        title: [[cell.removeprefix(TEXT_MARK).strip() for cell in cells] for cells in rows]
        for title, rows in json.loads(contents).items()
    }


def _from_sheets(
    state: RunState, sheets: dict[str, list[list[str]]], file: str, options: Mapping[str, Any], at: At
) -> _Source:
    """Without xls_sheet, the first of the sheets that have most of the series."""
    area = read_area(options["xls_range"]) if options.get("xls_range") else (slice(0, None), slice(0, None))
    if area is None:
        raise error_at(state, f"'{options['xls_range']}' is no range: write it as in xls_range = B1:D200", at)
    down, across = area
    readings = []
    for rows in chosen_sheets(sheets, options.get("xls_sheet") or None, file).values():
        # A sheet has no blank lines, only rows of empty cells.
        readings.append([Row(line, cells[across] + ["", ""]) for line, cells in enumerate(rows[down], down.start + 1)])
    return _Source(file, readings)


def _from_variables(state: RunState, loaded: Mapping[str, Any], file: str, names: list[str], at: At) -> _Source:
    variables = series_among(loaded)
    for name in names:
        if isinstance(loaded.get(name), ModelError):
            raise loaded[name]
        if name in loaded and not _is_series(variables.get(name)):
            raise error_at(state, f"'{name}' in the data file '{file}' is not a vector of real numbers", at)
    lengths = {name: np.size(variables[name]) for name in names if name in variables}
    if len(set(lengths.values())) > 1:
        short, long = min(lengths, key=lengths.__getitem__), max(lengths, key=lengths.__getitem__)
        counts = f"'{short}' has {counted(lengths[short], 'value')} in '{file}', and '{long}' has {lengths[long]}"
        notice(state, f"{counts}: they start in the same period, and the shorter one ends in missing values", at)
    others = [
        name for name, value in variables.items() if name not in names and _is_series(value) and np.size(value) > 1
    ]
    # A vector called `time` or `t` holds the dates only if it is as long as the series.
    longest = max(lengths.values(), default=0)
    fitting = {
        name: value
        for name, value in variables.items()
        if name in names or name.lower() not in DATE_HEADINGS or np.size(value) == longest
    }
    return _Source(file, [columns_of(fitting, names)], others)


def _is_series(value: Any) -> bool:
    is_real = isinstance(value, float | int | np.ndarray) and np.asarray(value).dtype.kind in "biuf"
    return is_real and np.squeeze(value).ndim <= 1


def _sample(state: RunState, source: _Source, names: list[str], options: Mapping[str, Any], at: At) -> Sample:
    table = observed_table(source.readings, source.file, names, source.others, state.model.place(at))
    table, start = with_calendar(table)
    for text in table.notices:
        notice(state, text)
    start = read_date(source.start, None) if source.start else start or _given_start(state, options, source.file, at)
    rows = _window(state, table, start, options, at)
    values = _values(table, rows, names)
    for name in np.array(names)[np.isnan(values).all(axis=0)]:
        notice(state, f"'{name}' has no observation in the sample of '{source.file}'", at)
    dates = [str(start.later(row)) for row in rows] if start else None
    return Sample(names, values, int(options.get("counted_from", rows.start + 1)), dates, source.file)


def _given_start(state: RunState, options: Mapping[str, Any], file: str, at: At) -> Date | None:
    """The date of the first row, for a file without dates."""
    if date := estimation_state(state).first_date:
        return read_date(date, state.model.place(at))
    if isinstance(date := options.get("first_obs"), str):
        notice(state, f"'{file}' has no dates, so its first row is taken to be {date}: set_time names another", at)
        return read_date(date, state.model.place(at))
    return None


def _window(state: RunState, table: Table, start: Date | None, options: Mapping[str, Any], at: At) -> range:
    count = len(table.rows)
    dates = f", from {start} to {start.later(count - 1)}" if start else ""
    extent = f"the data file '{table.file}' has {counted(count, 'row')}{dates}"
    first, last, length = (_whole_number(state, options, name, start, at) for name in _WINDOW)
    if first is not None and last is not None and length not in (None, last - first + 1):
        raise error_at(state, "first_obs, last_obs and nobs disagree: give two of them", at)
    if first is None:
        first = 1 if last is None or length is None else last - length + 1
    if last is None:
        last = count if length is None else first + length - 1
    if not 1 <= first <= last <= count:
        asked = " and ".join(f"{name} = {_shown(options[name])}" for name in _WINDOW if name in options)
        raise error_at(state, f"{extent}, and {asked} would take rows {first} to {last}" if asked else extent, at)
    return range(first - 1, last)


def _shown(value: Any) -> str:
    return value if isinstance(value, str) else f"{np.ravel(value)[0]:g}"


def _whole_number(state: RunState, options: Mapping[str, Any], name: str, start: Date | None, at: At) -> int | None:
    """An option's number. For a date that is its row, from 1."""
    value = options.get(name)
    if value is None:
        return None
    if isinstance(value, str) and name != "nobs":
        date = read_date(value, state.model.place(at))
        if not start or start.frequency != date.frequency:
            calendar = f"start in {start}" if start else "have no dates: give the first with set_time"
            raise error_at(state, f"{name} = {value} is not a date of the data, which {calendar}", at)
        return date.ordinal - start.ordinal + 1
    number = math.nan if isinstance(value, str) or np.size(value) != 1 else float(np.ravel(value)[0])
    if not (number >= 1 and number.is_integer()):
        raise error_at(state, f"{name} has to be one whole number from 1", at)
    return int(number)


def _values(table: Table, rows: range, names: list[str]) -> Any:
    """Only the sample's cells have to be numbers."""
    chosen = Table(table.file, table.header, table.names, table.rows[rows.start : rows.stop], [])
    values = np.array(list(chosen.numbers(map(table.names.index, names)).values())).T
    if np.isinf(values).any():
        row, column = np.argwhere(np.isinf(values))[0]
        message = f"'{names[column]}' is infinite in row {rows[row] + 1} of the data: write NaN for a missing value"
        is_script = table.file.lower().endswith((".m", ".mat"))
        raise ModelError(message, Place(table.file, None if is_script else chosen.rows[row].line))
    return np.ascontiguousarray(values)
