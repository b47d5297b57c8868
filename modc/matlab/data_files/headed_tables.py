"""Files with a line of headings above their columns, as `readtable` and `importdata` read them."""

from __future__ import annotations

import json
import re
from collections.abc import Callable

from modc.core.errors import ModelError
from modc.core.tables.sheets import TEXT_MARK, Row
from modc.matlab.data_files.text_tables import Cells, cell_number, numbers_of
from modc.matlab.data_files.workbooks import area_slices, sheet_title
from modc.matlab.faults import CannotRun
from modc.matlab.tables import Table
from modc.matlab.values import Value, cell_column

#: What stands for a missing number.
_GAPS = ("", "NA", "N/A", "#N/A", ".")
_DATE = re.compile(r"\d{1,4}([-/.])\w{1,3}\1\d{1,4}")


def sheet_rows(data: bytes, file: str, sheet: str | int, area: str) -> list[Row]:
    """The rows of a workbook's sheet that are not empty, from the first column that is not."""
    sheets = json.loads(data)
    down, across = area_slices(area) if area else (slice(0, None), slice(0, None))
    if area and ":" not in area:
        down, across = slice(down.start, None), slice(across.start, None)
    numbered = enumerate(sheets[sheet_title(sheets, file, sheet)][down], down.start + 1)
    rows = [Row(line, [each.removeprefix(TEXT_MARK) for each in cells[across]]) for line, cells in numbered]
    rows = [row for row in rows if any(row.cells)]
    used = [place for row in rows for place, each in enumerate(row.cells) if each]
    return rows if ":" in area else [Row(row.line, row.cells[min(used) : max(used) + 1]) for row in rows]


def headed_table(
    rows: list[Row], file: str, has_headings: bool | None, keeps_names: bool, traced: Callable[[Cells], Value]
) -> Table:
    """With `has_headings` None, the first row is one of headings if it holds no number.

    MATLAB guesses where the data begin, and what kind each column is. Where that is in doubt, this makes no guess.
    """
    width = max((len(row.cells) for row in rows), default=0)
    if has_headings is None:
        has_headings = bool(rows) and all(cell_number(each) is None for each in rows[0].cells)
        if len(rows) > 1 and len(rows[0].cells) < width - 1:
            raise CannotRun(f"'{file}' has lines above its table: give readtable NumHeaderLines or a Range")
    headings = rows[0].cells if has_headings and rows else []
    body, columns = rows[int(has_headings) :], dict[str, Value]()
    for place in range(width):
        heading = headings[place] if place < len(headings) else ""
        name = (heading if keeps_names else _valid_name(heading)) or f"Var{place + 1}"
        repeats = (f"{name}_{number}" if number else name for number in range(width + 1))
        cells = [Row(row.line, [row.cells[place] if place < len(row.cells) else ""]) for row in body]
        columns[next(each for each in repeats if each not in columns)] = _column(cells, place, file, traced)
    return Table(columns, len(body))


def _column(cells: list[Row], place: int, file: str, traced: Callable[[Cells], Value]) -> Value:
    filled = [row for row in cells if row.cells[0] not in _GAPS]
    words = [row for row in filled if cell_number(row.cells[0]) is None]
    if not words:
        return traced(numbers_of(cells, place + 1))
    if all(_DATE.match(row.cells[0]) for row in words):
        return ModelError(f"column {place + 1} of '{file}' holds dates, and modc has no datetime")
    if len(words) < len(filled):
        first = words[0]
        return ModelError(
            f"column {place + 1} of '{file}' holds numbers, but '{first.cells[0][:30]}' in row {first.line}"
        )
    return cell_column(row.cells[0] for row in cells)


def _valid_name(heading: str) -> str:
    """MATLAB's rule: a letter after a blank becomes a capital, and any other sign an underscore."""
    joined = re.sub(r"\s+(\S)", lambda found: found[1].upper(), heading.strip())
    name = re.sub(r"[^A-Za-z0-9_]", "_", joined)
    return name if not name or name[0].isalpha() else "x" + name
