"""What `xlsread` gives for a sheet. The compiler has left the workbook's cells as JSON, by sheet and row."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Collection

import numpy as np

from modc.core.tables.areas import read_area
from modc.core.tables.sheets import TEXT_MARK
from modc.matlab.data_files.text_tables import Cells
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.limits import checked_shape
from modc.matlab.values import Value, cell
from modc.numerics.arrays import Array

_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d*)?(e[-+]\d+)?")


def read_sheet(data: bytes, file: str, sheet: str | int, area: str) -> tuple[Cells, Value, Value]:
    """The numbers, the texts and all cells of an area such as B2:C9, less the outer rows and columns that have none.

    Among the numbers, any other cell is NaN, and that includes a number that is stored as text.
    """
    sheets = json.loads(data)
    down, across = area_slices(area) if area else (slice(0, None), slice(0, None))
    rows = [row[across] for row in sheets[sheet_title(sheets, file, sheet)][down]]
    words = np.full(checked_shape([len(rows), max(map(len, rows), default=0)]), "", object)
    for filled, row in zip(words, rows, strict=True):
        filled[: len(row)] = row
    # MATLAB takes these for numbers on some systems and for text on others, which shifts the columns.
    if doubtful := [word for word in words.flat if re.fullmatch(r"\d{4}-\d\d-\d\d|True|False", word)]:
        raise CannotRun(f"modc's xlsread takes no date or truth value, such as {doubtful[0]}: give a range without it")
    raw = cell(map(_content, words.ravel("F")), words.shape)
    is_text = np.vectorize(lambda value: isinstance(value, str), otypes=[bool])(raw)
    numbers = np.where(is_text, math.nan, raw).astype(float)
    used_rows, used_columns = _extent(~np.isnan(numbers))
    lines = [down.start + row + 1 for row in range(used_rows.start, used_rows.stop)]
    found = Cells(numbers[used_rows, used_columns], lines, across.start + used_columns.start + 1)
    return found, np.where(is_text, raw, "")[_extent(is_text)], raw if area else raw[_extent(words != "")]


def sheet_title(sheets: Collection[str], file: str, sheet: str | int) -> str:
    titles = {key: title for number, title in enumerate(sheets, 1) for key in (number, title)}
    if sheet not in titles:
        raise MatlabError(f"'{file}' has no sheet '{sheet}'; there are: {', '.join(sheets)}")
    return titles[sheet]


def area_slices(area: str) -> tuple[slice, slice]:
    """The rows and the columns of B2:C9, B:C, 2:9 or B2, counted from 0."""
    if not (slices := read_area(area)):
        raise MatlabError(f"'{area}' is no range: write it as in B2:C9")
    return slices


def _content(word: str) -> float | str:
    if _PLAIN_NUMBER.fullmatch(word):
        return float(word)
    return word.removeprefix(TEXT_MARK) or math.nan


def _extent(is_used: Array) -> tuple[slice, slice]:
    rows, columns = np.nonzero(is_used)
    if not rows.size:
        return slice(0, 0), slice(0, 0)
    return slice(rows.min(), rows.max() + 1), slice(columns.min(), columns.max() + 1)
