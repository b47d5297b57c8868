"""Text files of numbers, as `load`, `dlmread`, `csvread` and `readmatrix` each read them."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from modc.core.decoding import decode
from modc.core.errors import ModelError
from modc.core.tables.sheets import Row, delimited_rows
from modc.matlab.faults import CannotRun
from modc.matlab.limits import checked_shape
from modc.numerics.arrays import Array


class Cells(NamedTuple):
    """Numbers, with NaN for text, and where they stand in the file, counted from 1."""

    numbers: Array
    lines: list[int]
    first_column: int = 1
    #: The first text, with its row and column.
    text: tuple[str, int, int] | None = None


def read_ascii(data: bytes, file: str) -> Cells:
    """For `load`: `%` starts a comment, and every row has as many numbers as the first."""
    rows = []
    for number, line in enumerate(file_text(data, file).split("\n"), 1):
        if line := re.split(r"%|#(?![A-Z])", line)[0].strip().removesuffix(";"):
            _refuse_decimal_commas(line, number, file)
            rows.append(Row(number, re.split(r" ?[,;] ?| ", " ".join(line.split()))))
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            counts = f"{len(row.cells)} numbers, and the first has {len(rows[0].cells)}"
            raise CannotRun(f"line {row.line} of '{file}' has {counts}")
    cells = _cells(rows, math.nan)
    if cells.text:
        raise CannotRun(f"'{cells.text[0][:30]}' on line {cells.text[1]} of '{file}' is not a number")
    return cells


def read_delimited(data: bytes, file: str, delimiter: str, rows: slice, columns: slice) -> Cells:
    """For `dlmread`: an empty cell is 0, and so is what a short row lacks. The slices count from 0."""
    text, skipped = file_text(data, file), rows.start or 0
    # The lines that are skipped stay as empty ones, so that the others keep their numbers.
    below = "\n".join(line if number >= skipped else "" for number, line in enumerate(text.split("\n")))
    found = [row for row in _rows(below, delimiter, file, joins_tabs=True) if row.cells not in ([], [""])]
    found = found[: None if rows.stop is None else rows.stop - skipped]
    return _cells([Row(row.line, row.cells[columns]) for row in found], 0.0, (columns.start or 0) + 1)


def read_matrix(data: bytes, file: str) -> Cells:
    """For `readmatrix`: the lines before the first number are a header, and an empty cell is NaN."""
    rows = text_rows(data, file, "")
    first = next(
        (k for k, row in enumerate(rows) if any(cell_number(cell) is not None for cell in row.cells)), len(rows)
    )
    return numbers_of(rows[first:])


def text_rows(data: bytes, file: str, delimiter: str) -> list[Row]:
    """Those that are not empty."""
    return [
        row for row in _rows(file_text(data, file), delimiter, file, joins_tabs=False) if row.cells not in ([], [""])
    ]


def numbers_of(rows: list[Row], first_column: int = 1) -> Cells:
    return _cells(rows, math.nan, first_column)


def file_text(data: bytes, file: str) -> str:
    try:
        return decode(data, file)
    except ModelError:
        raise CannotRun(f"'{file}' is no text file, or is damaged") from None


def _rows(text: str, delimiter: str, file: str, joins_tabs: bool) -> list[Row]:
    """A delimiter that is not given is told from the last line. Blanks, and with `joins_tabs` tabs, then count as one."""
    is_given, lines = bool(delimiter), text.split("\n")
    last = re.sub(r'"[^"]*"', "", text.rstrip("\n ").rpartition("\n")[2])
    delimiter = delimiter or next((sign for sign in ";\t," if sign in last), "")
    if delimiter == "" and "," in text:
        delimiter = ","
    if delimiter == "" or (delimiter == "\t" and joins_tabs and not is_given):
        rows = [Row(number, line.split()) for number, line in enumerate(lines, 1)]
    else:
        try:
            rows = delimited_rows(text, delimiter, file)
        except ModelError as fault:
            raise CannotRun(f"on line {fault.line} of '{file}', {fault.message}") from None
    for row in rows:
        if any(cell_number(cell) is None for cell in row.cells) and not re.search("[A-Za-z]{2}", lines[row.line - 1]):
            _refuse_decimal_commas(lines[row.line - 1], row.line, file)
    return rows


def _refuse_decimal_commas(line: str, number: int, file: str) -> None:
    if re.search(r"\d,\d", line) and re.search(r"[;\t]|\d +[-\d]", line.rstrip(";")):
        raise CannotRun(f"line {number} of '{file}' seems to have decimal commas: write numbers with a point")


def _cells(rows: list[Row], blank: float, first_column: int = 1) -> Cells:
    numbers = np.full(checked_shape([len(rows), max((len(row.cells) for row in rows), default=0)]), blank)
    first_text = None
    for filled, row in zip(numbers, rows, strict=True):
        for column, cell in enumerate(row.cells):
            value = cell_number(cell) if cell else blank
            filled[column] = math.nan if value is None else value
            if value is None and not first_text:
                first_text = cell, row.line, column + first_column
    return Cells(numbers, [row.line for row in rows], first_column, first_text)


def cell_number(word: str) -> float | None:
    # Python would take 1_000 and other scripts' digits.
    if "_" in word or not word.isascii():
        return None
    try:
        return float(word.strip('"').lower().replace("d", "e"))
    except ValueError:
        return None
