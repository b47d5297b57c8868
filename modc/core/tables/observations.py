"""A table as time series: a row for each period, none left out, with dates if they follow one another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import pairwise

from modc.core.dates import Date, is_calendar_label, is_number_label, label_form, read_date, time_of
from modc.core.errors import ModelError, Place, listing
from modc.core.tables.sheets import Row
from modc.core.tables.table import NoHeader, Table, is_number, table_in

#: By the number of months from one row to the next.
_FREQUENCIES = {1: "M", 3: "Q", 6: "S", 12: "Y"}
#: A decimal year such as 1990.083 is a month if it is this near to one, in months.
_ROUNDED_MONTH = 0.1
_LIKE_A_NAME = 0.5
#: In rows.
_LONGEST_FOOTER = 6


def observed_table(
    readings: list[list[Row]], file: str, names: Sequence[str], others: Sequence[str], place: Place
) -> Table:
    """It has one column for each of `names`. `others` are the names of series that the readings leave out."""
    filled = [[row for row in rows if any(row.cells)] for rows in readings]
    try:
        table = table_in(filled, file, names, "variable")
    except NoHeader:
        headings = max((rows[0].cells for rows in filled if rows), key=len, default=[])
        raise _lacking(names[0], file, [*headings, *others], names, place) from None
    # A heading that is spelt exactly wins over one that differs in its capitals.
    exact = [
        None if name != heading and name in table.header.cells else name
        for heading, name in zip(table.header.cells, table.names, strict=True)
    ]
    for name in names:
        if name not in exact:
            raise _lacking(name, file, [*table.header.cells, *others], names, place)
        if exact.count(name) > 1:
            raise ModelError(f"more than one column is headed '{name}'", Place(file, table.header.line))
    reading = next(rows for rows in readings if any(row is table.header for row in rows))
    return _with_empty_rows(_without_footer(replace(table, names=exact)), reading)


def _lacking(name: str, file: str, headings: Sequence[str], observed: Sequence[str], place: Place) -> ModelError:
    words = [heading for heading in headings if heading and not is_number(heading)]
    free = [word for word in words if word not in observed]
    alike = [word for word in free if word.lower() == name.lower()] or get_close_matches(name, free, 1, _LIKE_A_NAME)
    if alike:
        hint = f"did you mean '{alike[0]}'?"
    elif words:
        hint = f"it has {listing([repr(word[:40]) for word in words])}"
    else:
        hint = "it names no series at all, as the first row of a table has to"
    return ModelError(f"the data file '{file}' has no series '{name}', which varobs lists; {hint}", place)


def _without_footer(table: Table) -> Table:
    """Below the last date may stand a total, a mean or a note, with words where the date would be."""
    for count in range(len(table.rows), max(1, len(table.rows) - _LONGEST_FOOTER - 1), -1):
        above = replace(table, rows=table.rows[:count])
        dated, footer = _dated(above), table.rows[count:]
        if not dated.dates:
            continue
        labels = [row.cells[dated.date_columns[0]] for row in footer]
        if not footer or not all(label and not any(map(str.isdigit, label[:4])) for label in labels):
            return table
        remark = f"{table.file}:{footer[0].line}: '{labels[0][:40]}' is no date, so the data end above it"
        return replace(above, notices=[*table.notices, remark])
    return table


def _with_empty_rows(table: Table, reading: Sequence[Row]) -> Table:
    """A row of empty cells among the data is a period in which nothing is observed. A blank line is only that where
    the table has one column."""
    if not table.rows:
        return table
    width, first, last = len(table.names), table.rows[0].line, table.rows[-1].line
    empty = [
        Row(row.line, [""] * width)
        for row in reading
        if first < row.line < last and not any(row.cells) and (len(row.cells) > 1 or width == 1)
    ]
    if not empty or _dated(table).dates:
        return table
    remark = f"{table.file}:{empty[0].line}: an empty row among the data counts as a period without observations"
    return replace(table, rows=sorted([*table.rows, *empty]), notices=[*table.notices, remark])


def _dated(table: Table) -> Table:
    try:
        return table.by_date()
    except ModelError:
        return table


def with_calendar(table: Table) -> tuple[Table, Date | None]:
    """The table from its earliest row, and that row's date. Unless its dates follow one another, it stays as it is."""
    try:
        dated = table.by_date()
    except ModelError as fault:
        remark = f"{table.file}:{fault.line}: the rows are taken in their order, without dates, since {fault.message}"
        return replace(table, notices=[*table.notices, remark]), None
    if not (dated.dates and is_calendar_label(dated.dates[0])):
        return table, None
    months = [12 * time_of(label) if is_number_label(label) else time_of(label) for label in dated.dates]
    steps = [round(later) - round(earlier) for earlier, later in pairwise(months)]
    form = label_form(dated.dates[0])
    usual = min(steps, default=12)
    # Days of one month are daily or weekly data, which have no dates in modc.
    if usual not in _FREQUENCIES or any(abs(month - round(month)) > _ROUNDED_MONTH for month in months):
        return table, None
    if set(steps) - {usual}:
        gap = next(position for position, step in enumerate(steps) if step != usual)
        remark = f"the dates jump from {dated.dates[gap]} to {dated.dates[gap + 1]}, and each row counts as one period"
        return replace(dated, notices=[*table.notices, f"{table.file}:{dated.rows[gap + 1].line}: {remark}"]), None
    if dated.rows != table.rows:
        dated = replace(dated, notices=[*dated.notices, f"{table.file}: the rows are put in the order of their dates"])
    if form not in ("number", "day") and not steps:
        return dated, read_date(dated.dates[0], None)
    return dated, Date(_FREQUENCIES[usual], round(months[0]) // usual)
