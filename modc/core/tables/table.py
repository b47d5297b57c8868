"""The one reader of tables, as people and spreadsheets save them: for a model's data, and for a sweep's points."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from modc.core.decoding import encoding_notice
from modc.core.errors import ModelError, Place
from modc.core.tables.sheets import DATE_HEADINGS, Row, ScriptRunner, is_text, readings_of

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_DATE_FORMS = (
    (r"(\d+)[YA]", r"\1Y"),
    (r"(\d+)[- :]?([QMS])0?(\d\d?)", r"\1\2\3"),
    (r"(\d+)[- ]?H([12])", r"\1S\2"),
    (r"Q([1-4])[- /]?(\d{4})", r"\2Q\1"),
    (r"(\d{4})-0?(\d\d?)", r"\1M\2"),
    (r"(\d{4}-\d\d-\d\d)([ T][\d:.]*)?", r"\1"),
)
_GAPS = {"", "nan", "na", "n/a", "#n/a", ".", "..", ":"}
# Titles and notes above the header take fewer lines than this.
_HEADER_WITHIN = 1000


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
        cells = [row.cells[column] for row in self.rows for column in columns if row.cells[column] not in _GAPS]
        decimal_comma = not any("." in cell for cell in cells) and any(
            "," in cell and not _COMMA_OR_THOUSANDS.fullmatch(cell) for cell in cells
        )
        by_row = [[self._number(row, column, decimal_comma, gaps) for column in columns] for row in self.rows]
        return {column: [values[place] for values in by_row] for place, column in enumerate(columns)}

    def dates(self) -> list[str]:
        """Each row's date, as in 2030, 2030Y, 2025Q1, 2025M3 or 2025-03-31. Without a column of them, rows count from 1."""
        headings = [heading.lower() for heading in self.header.cells]
        columns = [at for at, heading in enumerate(headings) if heading in DATE_HEADINGS and not self.names[at]]
        first = (
            [0]
            if not self.names[0] and (not headings[0] or all(_looks_dated(row.cells[0]) for row in self.rows))
            else []
        )
        for column in (columns or first)[:1]:
            labels = [date_label(row.cells[column]) for row in self.rows]
            seen: set[str] = set()
            for row, label in zip(self.rows, labels, strict=True):
                if not label or label in seen:
                    fault = "stands twice" if label else "is no date: write it as in 2030, 2025Q1, 2025M3 or 2025-03-31"
                    raise ModelError(f"'{row.cells[column]}' {fault}", Place(self.file, row.line))
                seen.add(label)
            return labels
        return [str(number) for number in range(1, len(self.rows) + 1)]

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


def date_label(cell: str) -> str:
    """Empty for what is no date. 01/02/2024 is none, since it could be either of two."""
    text = cell.upper()
    if re.fullmatch(r"\d+(\.\d*)?", text):
        return f"{float(text):.15g}"
    for pattern, form in _DATE_FORMS:
        if found := re.fullmatch(pattern, text):
            return found.expand(form)
    return ""


def _looks_dated(cell: str) -> bool:
    """Under a heading in any language."""
    label = date_label(cell)
    return bool(label) and (not is_number(label) or (label.isdecimal() and 1800 <= int(label) <= 2600))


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
    """The header is the line that has most of `names`, each of which is a `noun`, under any reading of the file."""
    name_of = _heading_matcher(names)
    readings = readings_of(data, file, names, sheet, run_script)
    candidates = [
        (sum(bool(name_of(cell)) for cell in row.cells), -row.line, -order, start)
        for order, rows in enumerate(readings)
        for start, row in enumerate(rows[:_HEADER_WITHIN])
    ]
    named, _, order, start = max(candidates, default=(0, 0, 0, 0))
    if not named:
        raise ModelError(f"no line names a {noun}, as the header has to; {_hint(readings, names)}", Place(file, 1))
    header, *below = readings[-order][start:]
    while not header.cells[-1]:
        header.cells.pop()
    # A header that is repeated further down comes from joining two files.
    rows = [_fitted(row, len(header.cells), file) for row in below]
    rows = [row for row in rows if row.cells != header.cells]
    notices = (
        encoding_notice(data, file, (cell for row in [header, *rows] for cell in row.cells))
        if is_text(data, file)
        else []
    )
    return Table(file, header, [name_of(cell) for cell in header.cells], rows, notices)


def _heading_matcher(names: Collection[str]) -> Callable[[str], str | None]:
    """Spreadsheets capitalise words. A single letter keeps its case: A and a are seldom the same thing."""
    exact, by_letters = set(names), dict[str, str | None]()
    for name in exact:
        by_letters[name.lower()] = None if name.lower() in by_letters or len(name) == 1 else name
    return lambda heading: heading if heading in exact else by_letters.get(heading.lower())


def _fitted(row: Row, width: int, file: str) -> Row:
    for cell in filter(None, row.cells[width:]):
        message = f"'{cell}' stands in a column without a heading: is a comma a decimal point?"
        raise ModelError(message, Place(file, row.line))
    return Row(row.line, row.cells[:width] + [""] * (width - len(row.cells)))


def _hint(readings: list[list[Row]], names: Collection[str]) -> str:
    for heading in (cell for rows in readings for row in rows[:1] for cell in row.cells):
        for nearest in get_close_matches(heading, names, 1):
            return f"did you mean '{nearest}'?"
    return "there are: " + (", ".join(list(names)[:20]) or "none")
