"""The one reader of tables, as people and spreadsheets save them: for a model's data, and for a sweep's points."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from modc.core.dates import time_of
from modc.core.decoding import encoding_notice
from modc.core.errors import ModelError, Place
from modc.core.tables.date_column import find_dates
from modc.core.tables.sheets import Row, ScriptRunner, cell_in_words, is_text, readings_of

NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GAPS = {"", "nan", "na", "n/a", "#n/a", ".", "..", ":"}
# Titles and notes above the header take fewer lines than this.
_HEADER_WITHIN = 1000


class NoHeader(ModelError):
    """No line has any of the names that are looked for."""


@dataclass(frozen=True)
class Table:
    """Every row has a cell for each heading."""

    file: str
    header: Row
    #: For each heading, the name that it stands for, if any.
    names: list[str | None]
    rows: list[Row]
    notices: list[str]
    #: After `by_date`: each row's label, as modc.core.dates describes it, and the columns that they come from.
    dates: tuple[str, ...] = ()
    date_columns: tuple[int, ...] = ()

    def numbers(self, columns: Iterable[int], gaps: bool = True) -> dict[int, list[float]]:
        """With `gaps`, a cell may be empty, NaN or infinite. The columns together show what a comma means."""
        columns = list(columns)
        cells = [row.cells[column] for row in self.rows for column in columns if row.cells[column] not in _GAPS]
        decimal_comma = not any("." in cell for cell in cells) and any(
            "," in cell and not _COMMA_OR_THOUSANDS.fullmatch(cell) for cell in cells
        )
        by_row = [[self._number(row, column, decimal_comma, gaps) for column in columns] for row in self.rows]
        return {column: [values[place] for values in by_row] for place, column in enumerate(columns)}

    def by_date(self) -> Table:
        """With its rows from the earliest to the latest, and with their `dates`. Without a column of them, as it is."""
        free = [column for column, name in enumerate(self.names) if not name]
        found = find_dates(self.file, self.header, self.rows, free)
        if not found:
            return self
        ordered = sorted(zip(found.labels, self.rows, strict=True), key=lambda pair: (time_of(pair[0]), pair[0]))
        notices = list(self.notices)
        if found.is_guess:
            notices.append(f"{self.file}: the dates are taken from the column '{self.header.cells[found.columns[0]]}'")
        rows, dates = [row for _, row in ordered], tuple(label for label, _ in ordered)
        return replace(self, rows=rows, notices=notices, dates=dates, date_columns=found.columns)

    def labels(self) -> tuple[str, ...]:
        """The dates, or without them the rows' numbers from 1."""
        return self.dates or tuple(str(number) for number in range(1, len(self.rows) + 1))

    def gaps(self, columns: Mapping[int, Sequence[float]]) -> dict[tuple[str, int], str]:
        """For each name and row without a number, the cell in words. `columns` is what `numbers` gave."""
        return {
            (str(self.names[column]), position): cell_in_words(self.file, row.line, column + 1, row.cells[column])
            for column, values in columns.items()
            for position, row in enumerate(self.rows)
            if math.isnan(values[position])
        }

    def _number(self, row: Row, column: int, decimal_comma: bool, gaps: bool) -> float:
        cell, name = row.cells[column], self.names[column] or self.header.cells[column]
        text = cell.replace("−", "-")
        text = text.replace(",", ".") if decimal_comma else text
        if is_number(text) or (gaps and text.lower().lstrip("+-") in ("inf", "infinity")):
            return float(text)
        if gaps and text.lower() in _GAPS:
            return math.nan
        if not cell:
            raise ModelError(f"there is no value for '{name}'", Place(self.file, row.line))
        problem = "is ambiguous" if is_number(text.replace(",", ".")) else "is not a number"
        advice = "write it as in 1234.5, with no unit or separator"
        raise ModelError(f"'{cell}' for '{name}' {problem}: {advice}", Place(self.file, row.line))


def is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(text)) and math.isfinite(float(text))


def read_table(
    data: bytes,
    file: str,
    names: Collection[str],
    noun: str,
    sheet: str | None = None,
    run_script: ScriptRunner | None = None,
) -> Table:
    table = table_in(readings_of(data, file, names, sheet, run_script), file, names, noun)
    if not is_text(data, file):
        return table
    cells = (cell for row in [table.header, *table.rows] for cell in row.cells)
    return replace(table, notices=encoding_notice(data, file, cells))


def table_in(readings: list[list[Row]], file: str, names: Collection[str], noun: str) -> Table:
    """The header is the line that has most of `names`, each of which is a `noun`, under any reading of the file."""
    name_of = _heading_matcher(names)
    candidates = [
        (sum(bool(name_of(cell)) for cell in row.cells), -row.line, -order, start)
        for order, rows in enumerate(readings)
        for start, row in enumerate(rows[:_HEADER_WITHIN])
    ]
    named, _, order, start = max(candidates, default=(0, 0, 0, 0))
    if not named:
        raise NoHeader(f"no line names a {noun}, as the header has to; {_hint(readings, names)}", Place(file, 1))
    header, *below = readings[-order][start:]
    while not header.cells[-1]:
        header.cells.pop()
    # A header that is repeated further down comes from joining two files.
    rows = [_fitted(row, len(header.cells), file) for row in below]
    rows = [row for row in rows if row.cells != header.cells]
    return Table(file, header, [name_of(cell) for cell in header.cells], rows, [])


def _heading_matcher(names: Collection[str]) -> Callable[[str], str | None]:
    """Spreadsheets capitalise words. A single letter keeps its case: A and a are seldom the same thing."""
    exact, by_letters = set(names), dict[str, str | None]()
    for name in exact:
        by_letters[name.lower()] = None if name.lower() in by_letters or len(name) == 1 else name
    return lambda heading: heading if heading in exact else by_letters.get(heading.lower())


def _fitted(row: Row, width: int, file: str) -> Row:
    if beyond := [cell for cell in row.cells[width:] if cell]:
        message = f"'{beyond[0]}' stands in a column without a heading: is a comma a decimal point?"
        raise ModelError(message, Place(file, row.line))
    return Row(row.line, row.cells[:width] + [""] * (width - len(row.cells)))


def _hint(readings: list[list[Row]], names: Collection[str]) -> str:
    for heading in (cell for rows in readings for row in rows[:1] for cell in row.cells):
        if nearest := get_close_matches(heading, names, 1):
            return f"did you mean '{nearest[0]}'?"
    return "there are: " + (", ".join(list(names)[:20]) or "none")
