"""The one reader of tables, as people and spreadsheets save them: for a model's data, and for a sweep's points."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from modc.syntax.decoding import decode, encoding_notice
from modc.syntax.source import Location, SourceError

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GAPS = {"", "nan", "na", "n/a", "#n/a"}
# Titles and notes above the header take fewer lines than this.
_HEADER_WITHIN = 1000


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """Every row has a cell for each heading."""

    file: str
    header: Row
    #: For each heading, the name that it stands for, if any.
    names: list[str | None]
    rows: list[Row]
    notices: list[str]

    def numbers(self, columns: Iterable[int], gaps: bool = True) -> dict[int, list[float]]:
        """With `gaps`, a cell may be empty, NaN or infinite. The columns together show what a comma means."""
        columns = list(columns)
        cells = [row.cells[column] for row in self.rows for column in columns]
        decimal_comma = not any("." in cell for cell in cells) and any(
            "," in cell and not _COMMA_OR_THOUSANDS.fullmatch(cell) for cell in cells
        )
        by_row = [[self._number(row, column, decimal_comma, gaps) for column in columns] for row in self.rows]
        return {column: [values[place] for values in by_row] for place, column in enumerate(columns)}

    def _number(self, row: Row, column: int, decimal_comma: bool, gaps: bool) -> float:
        cell, name = row.cells[column], self.names[column] or self.header.cells[column]
        text = cell.replace("−", "-")
        text = text.replace(",", ".") if decimal_comma else text
        if is_number(text) or (gaps and text.lower().lstrip("+-") in ("inf", "infinity")):
            return float(text)
        if gaps and text.lower() in _GAPS:
            return math.nan
        if not cell:
            raise SourceError(f"there is no value for '{name}'", Location(self.file, row.line))
        problem = "is ambiguous" if is_number(text.replace(",", ".")) else "is not a number"
        advice = "write it as in 1234.5, with no unit or separator"
        raise SourceError(f"'{cell}' for '{name}' {problem}: {advice}", Location(self.file, row.line))


def is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(text)) and math.isfinite(float(text))


def read_table(data: bytes, file: str, names: Collection[str], noun: str) -> Table:
    """The header is the line that has most of `names`, each of which is a `noun`, under any reading of the file."""
    name_of = _heading_matcher(names)
    readings = _text_readings(data, file)
    candidates = [
        (sum(bool(name_of(cell)) for cell in row.cells), -row.line, -order, start)
        for order, rows in enumerate(readings)
        for start, row in enumerate(rows[:_HEADER_WITHIN])
    ]
    named, _, order, start = max(candidates, default=(0, 0, 0, 0))
    if not named:
        raise SourceError(f"no line names a {noun}, as the header has to; {_hint(readings, names)}", Location(file, 1))
    header, *below = readings[-order][start:]
    while not header.cells[-1]:
        header.cells.pop()
    # A header that is repeated further down comes from joining two files.
    rows = [_fitted(row, len(header.cells), file) for row in below]
    rows = [row for row in rows if row.cells != header.cells]
    notices = encoding_notice(data, file, (cell for row in [header, *rows] for cell in row.cells))
    return Table(file, header, [name_of(cell) for cell in header.cells], rows, notices)


def _heading_matcher(names: Collection[str]) -> Callable[[str], str | None]:
    """Spreadsheets capitalise words. A single letter keeps its case: A and a are seldom the same thing."""
    exact, by_letters = set(names), dict[str, str | None]()
    for name in exact:
        by_letters[name.lower()] = None if name.lower() in by_letters or len(name) == 1 else name
    return lambda heading: heading if heading in exact else by_letters.get(heading.lower())


def _text_readings(data: bytes, file: str) -> list[list[Row]]:
    """The rows that are not empty, under each delimiter."""
    try:
        text = decode(data, file)
    except SourceError as fault:
        raise SourceError(
            fault.message.replace("a model file is plain text", "save the sheet as CSV"), fault.at
        ) from None
    readings = []
    for delimiter in ";,\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [Row(reader.line_num, [cell.strip().strip("\u200b") for cell in cells]) for cells in reader]
        except csv.Error as fault:
            raise SourceError(f"this is not a CSV file: {fault}", Location(file, reader.line_num)) from None
        readings.append([row for row in rows if any(row.cells)])
    return readings


def _fitted(row: Row, width: int, file: str) -> Row:
    for cell in filter(None, row.cells[width:]):
        message = f"'{cell}' stands in a column without a heading: is a comma a decimal point?"
        raise SourceError(message, Location(file, row.line))
    return Row(row.line, row.cells[:width] + [""] * (width - len(row.cells)))


def _hint(readings: list[list[Row]], names: Collection[str]) -> str:
    for heading in (cell for rows in readings for row in rows[:1] for cell in row.cells):
        for nearest in get_close_matches(heading, names, 1):
            return f"did you mean '{nearest}'?"
    return "there are: " + (", ".join(list(names)[:20]) or "none")
