"""The sets of parameters that a sweep solves for: a grid, the rows of a CSV file, or each row at each grid point."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Collection
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import NamedTuple

from modc.runtime.errors import ModelError, Place
from modc.runtime.results import name_hint
from modc.syntax.decoding import decode
from modc.syntax.files import Files
from modc.syntax.source import SourceError

MAX_POINTS = 1_000_000
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")

Point = tuple[float, ...]
#: A line of a CSV file, and its cells.
_Line = tuple[int, list[str]]


class Points(NamedTuple):
    names: tuple[str, ...]
    values: list[Point]
    #: One for each point, if the file has a column of them.
    labels: list[str]


def sweep_points(ranges: list[str], file: Path | None, parameters: Collection[str]) -> Points:
    if not ranges and not file:
        raise ModelError("a sweep needs its points: give --over NAME=START:STOP:COUNT or --points FILE.csv")
    listed = _read_points(file, parameters) if file else Points((), [()], [])
    axes = [_axis(text) for text in ranges]
    names = (*listed.names, *(name for name, _ in axes))
    for name in names:
        if names.count(name) > 1:
            raise ModelError(f"'{name}' is swept twice")
    size = math.prod(len(values) for _, values in axes)
    if size * len(listed.values) > MAX_POINTS:
        raise ModelError(f"{size * len(listed.values):,} points are more than the limit of {MAX_POINTS:,}")
    grid = list(product(*(values for _, values in axes)))
    labels = [label for label in listed.labels for _ in grid]
    return Points(names, [row + point for row in listed.values for point in grid], labels)


def _is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text)) and math.isfinite(float(text))


def _axis(text: str) -> tuple[str, list[float]]:
    name, _, values = text.partition("=")
    words = [word.strip() for word in values.split(":" if ":" in values else ",")]
    if not all(map(_is_number, words)) or (":" in values and len(words) != 3):
        raise ModelError(f"--over {text}: write NAME=START:STOP:COUNT or NAME=A,B,C, as in --over beta=0.9:0.99:10")
    if ":" not in values:
        return name.strip(), [float(word) for word in words]
    # In fractions, so that 0:1:11 has 0.3 and not 0.30000000000000004.
    start, stop, count = map(Fraction, words)
    if count.denominator != 1 or not 1 <= count <= MAX_POINTS:
        raise ModelError(f"--over {text}: the last number counts the points, so it is whole, from 1 to {MAX_POINTS:,}")
    return name.strip(), [float(start + (stop - start) * step / (count - 1 or 1)) for step in range(int(count))]


def _read_points(file: Path, parameters: Collection[str]) -> Points:
    try:
        data = Files(Path()).read(str(file))
        if data is None:
            raise ModelError("there is no such file", Place(str(file)))
        text = decode(data, str(file))
    except SourceError as fault:
        message = fault.message.replace("a model file is plain text", "save the sheet as CSV")
        raise ModelError(message, Place(str(file), fault.at.line if fault.at else None)) from None
    (line, header), *rows = _from_header(text, parameters, str(file))
    if not rows:
        raise ModelError("there are no rows below the header", Place(str(file), line))
    columns, words = {}, []
    for at, heading in enumerate(header):
        if name := _parameter_named(heading, parameters):
            columns[at] = name
        # pandas and R write the rows' names in a first column without a heading.
        elif heading.lower() == "label" or not (heading or at):
            words.append(at)
        elif heading and any(re.match(r"[-+−.,]*\d", cell) for _, cells in rows for cell in cells[at : at + 1]):
            message = f"there is no parameter '{heading}'; {name_hint(heading, parameters)}"
            advice = "A column of numbers that only names the rows takes the heading 'label'"
            raise ModelError(f"{message}\n{advice}", Place(str(file), line))
        elif heading:
            words.append(at)
    numbers = [cell for _, cells in rows for at, cell in enumerate(cells) if at in columns]
    decimal_comma = not any("." in cell for cell in numbers) and any(
        "," in cell and not _COMMA_OR_THOUSANDS.fullmatch(cell) for cell in numbers
    )
    values, labels = [], []
    for line, cells in rows:
        place = Place(str(file), line)
        for at, cell in enumerate(cells):
            if cell and at not in columns and at not in words:
                raise ModelError(f"'{cell}' stands in a column without a heading: is a comma a decimal point?", place)
        cells += [""] * len(header)
        values.append(tuple(_cell_value(cells[at], name, decimal_comma, place) for at, name in columns.items()))
        labels += [", ".join(cells[at] for at in words if cells[at])] if words else []
    return Points(tuple(columns.values()), values, labels)


def _parameter_named(heading: str, parameters: Collection[str]) -> str | None:
    """Spreadsheets capitalise words. A single letter keeps its case: A and a are seldom the same thing."""
    if heading in parameters:
        return heading
    alike = [name for name in parameters if name.lower() == heading.lower()]
    return alike[0] if len(alike) == 1 and len(heading) > 1 else None


def _from_header(text: str, parameters: Collection[str], file: str) -> list[_Line]:
    """The header is the first line that names a parameter, and the delimiter is the one that makes it name most."""
    readings = []
    for delimiter in ";,\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            lines = [(reader.line_num, [cell.strip().strip("\u200b") for cell in cells]) for cells in reader]
        except csv.Error as fault:
            raise ModelError(f"this is not a CSV file: {fault}", Place(file, reader.line_num)) from None
        lines = [(line, cells) for line, cells in lines if any(cells)]
        for start, (line, cells) in enumerate(lines):
            if named := sum(bool(_parameter_named(cell, parameters)) for cell in cells):
                # A header that is repeated further down comes from joining two files.
                rows = [row for row in lines[start + 1 :] if row[1] != cells]
                readings.append(((named, -line), [lines[start], *rows]))
                break
    if not readings:
        hint = name_hint(re.split(r"[;,\t\n]", text.strip())[0], parameters)
        raise ModelError(f"no line names a parameter, as the header has to; {hint}", Place(file, 1))
    return max(readings, key=lambda reading: reading[0])[1]


def _cell_value(cell: str, name: str, decimal_comma: bool, place: Place) -> float:
    text = cell.replace("−", "-")
    text = text.replace(",", ".") if decimal_comma else text
    if not cell:
        raise ModelError(f"there is no value for '{name}'", place)
    if not _is_number(text):
        problem = "is ambiguous" if _is_number(text.replace(",", ".")) else "is not a number"
        raise ModelError(f"'{cell}' for '{name}' {problem}: write it as in 1234.5, with no unit or separator", place)
    return float(text)
