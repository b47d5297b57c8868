"""Values as a spreadsheet's cells. Text stays text, whatever it starts with."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable
from itertools import count
from typing import Any

#: Excel's limits.
_LONGEST_TITLE, _LONGEST_TEXT = 31, 32767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def append_row(sheet: Any, row: int, values: Iterable[Any]) -> list[Any]:
    """Fills a row of an openpyxl sheet, counted from 1, and gives its cells. NaN leaves a cell empty."""
    cells = []
    for column, value in enumerate(values, 1):
        if isinstance(value, float) and not math.isfinite(value):
            value = None if math.isnan(value) else "Inf" if value > 0 else "-Inf"
        is_text = isinstance(value, str)
        cell = sheet.cell(row, column, _NOT_IN_XML.sub(" ", value)[:_LONGEST_TEXT] if is_text else value)
        if is_text:
            cell.data_type = "s"
        cells.append(cell)
    return cells


def sheet_title(wanted: str, taken: Collection[str]) -> str:
    """One that Excel allows, and that no other sheet has."""
    plain = re.sub(r"[\[\]:*?/\\]|^'|'$", "_", _NOT_IN_XML.sub(" ", wanted)) or "Sheet"
    endings = (f" {number}" if number > 1 else "" for number in count(1))
    titles = (plain[: _LONGEST_TITLE - len(ending)] + ending for ending in endings)
    return next(title for title in titles if title.lower() not in map(str.lower, taken))
