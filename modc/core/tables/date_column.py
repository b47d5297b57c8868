"""Finds the column of a table that holds its dates, whatever its heading and wherever it stands."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from modc.core.dates import date_label, is_number_label, label_form, time_of
from modc.core.errors import ModelError, Place
from modc.core.tables.sheets import DATE_HEADINGS, Row

#: Under a heading that does not say so, whole numbers between these may be years.
_LIKELY_YEARS = range(1800, 2601)
#: The usual distances between the years of a table.
_YEAR_STEPS = (1, 5, 10)
#: A spreadsheet stores a day as its distance from the epoch. These are the days from 1954 to 2119.
_SPREADSHEET_EPOCH, _LIKELY_DAY_NUMBERS = date(1899, 12, 30), range(20_000, 80_000)
_DATE_WORD = re.compile(r"year|date|period|time|quart|month|jahr|datum|ann[eé]e|a[ñn]o\b|anno|år|jaar|fecha|\byr", re.I)
_WITHIN_YEAR = {"quarter": "Q", "qtr": "Q", "month": "M"}


class DateColumn(NamedTuple):
    #: The column, or those of the year and of the quarter or month.
    columns: tuple[int, ...]
    labels: list[str]
    #: Neither its heading nor its place says that it holds the dates.
    is_guess: bool = False


def find_dates(file: str, header: Row, rows: Sequence[Row], free: Sequence[int]) -> DateColumn | None:
    """`free` lists the columns that hold no series. A date that cannot be read, or that stands twice, is an error."""
    headings = {column: header.cells[column].lower() for column in free}
    found = _year_and_part(headings, rows)
    if not found:
        cells = {column: [row.cells[column] for row in rows] for column in free}
        ranks = {column: _rank(column, headings[column], cells[column]) for column in free}
        best = max(free, key=ranks.__getitem__, default=None)
        if best is None or not any(ranks[best]):
            return None
        is_guess = best > 0 and not (headings[best] in DATE_HEADINGS or _DATE_WORD.search(headings[best]))
        written = _with_days_written(cells[best]) if headings[best] in ("date", "dates") else cells[best]
        found = DateColumn((best,), _labels(written), is_guess)
    _check(file, rows, found)
    return found


def _year_and_part(headings: dict[int, str], rows: Sequence[Row]) -> DateColumn | None:
    """One column has 2025, and another has 3 or Q3."""
    years = [column for column, heading in headings.items() if heading in ("year", "years")]
    for column, heading in headings.items():
        letter = _WITHIN_YEAR.get(heading, "")
        parts = [row.cells[column].upper().removeprefix(letter) for row in rows]
        if years and letter and all(re.fullmatch(r"\d\d?", part) for part in parts):
            written = [row.cells[years[0]] + letter + part for row, part in zip(rows, parts, strict=True)]
            return DateColumn((years[0], column), [date_label(text) for text in written])
    return None


def _rank(column: int, heading: str, cells: list[str]) -> tuple[bool, ...]:
    """How much speaks for a column, the weightiest reason first. Nothing does for one that holds no dates."""
    labels = [date_label(cell, day_first=True) or date_label(cell, day_first=False) for cell in cells]
    dates = [label for label in labels if label and not is_number_label(label)]
    years = [int(label) for label in labels if label.isdecimal() and int(label) in _LIKELY_YEARS]
    is_usual, is_hinted = heading in DATE_HEADINGS, bool(_DATE_WORD.search(heading))
    # One date in every row tells when the table was made.
    varies = len(set(labels)) > 1 or len(labels) == 1
    has_dates = varies and 2 * len(dates) > len(cells)
    has_years = varies and 2 * len(years) > len(cells) and (column == 0 or is_hinted or _are_spaced(years))
    is_calendar = has_dates or has_years
    # pandas and R write their row numbers or dates in a first column without a heading.
    is_index = column == 0 and not heading and all(labels)
    is_unique = is_calendar and len(set(labels)) == len(labels)
    return is_unique, is_calendar, is_usual, is_calendar and is_hinted, is_index


def _are_spaced(years: list[int]) -> bool:
    """Tells years from a series whose values happen to lie among them."""
    steps = Counter(later - earlier for earlier, later in pairwise(sorted(years)))
    return any(2 * steps[step] >= steps.total() > 0 for step in _YEAR_STEPS)


def _with_days_written(cells: list[str]) -> list[str]:
    """For days that are given as 20250331, or by a spreadsheet's number for them."""
    if all(re.fullmatch("[0-9]{8}", cell) for cell in cells):
        return [f"{cell[:4]}-{cell[4:6]}-{cell[6:]}" for cell in cells]
    if all(re.fullmatch("[0-9]{5}", cell) and int(cell) in _LIKELY_DAY_NUMBERS for cell in cells):
        return [(_SPREADSHEET_EPOCH + timedelta(int(cell))).isoformat() for cell in cells]
    return cells


def _labels(cells: list[str]) -> list[str]:
    """01/04/2025 is read in the one way that gives each row a month of its own."""
    readings = {tuple(date_label(cell, day_first) for cell in cells) for day_first in (True, False)}
    whole = [labels for labels in readings if all(map(label_form, labels))]
    if len(whole) > 1:
        whole = [labels for labels in whole if len(set(map(time_of, labels))) == len(labels)]
    return list(whole[0]) if len(whole) == 1 else [date_label(cell) for cell in cells]


def _check(file: str, rows: Sequence[Row], found: DateColumn) -> None:
    seen: set[str] = set()
    for row, label in zip(rows, found.labels, strict=True):
        if fault := _fault(label, found.labels[0], seen):
            written = " ".join(row.cells[column] for column in found.columns)
            raise ModelError(f"'{written}' {fault}", Place(file, row.line))
        seen.add(label)


def _fault(label: str, first: str, seen: set[str]) -> str:
    if not label_form(label):
        return "is no date, or is ambiguous: write it as in 2030, 2025Q1, 2025M3 or 2025-03-31"
    if label_form(label) != label_form(first):
        return f"is another kind of date than the first, {first}"
    return "stands twice" if label in seen else ""
