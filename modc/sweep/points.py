"""The sets of parameters that a sweep solves for: a grid, the rows of a CSV file, or each row at each grid point."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import NamedTuple

from modc.compiler.model.data_scripts import script_variables
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.source import SourceError
from modc.core.errors import ModelError, Place
from modc.core.results import name_hint
from modc.core.tables.table import Table, is_number, read_table

MAX_POINTS = 1_000_000

Point = tuple[float, ...]


class Points(NamedTuple):
    names: tuple[str, ...]
    values: list[Point]
    #: One for each point, if the file has a column of them.
    labels: list[str]
    notices: tuple[str, ...] = ()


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
    return Points(names, [row + point for row in listed.values for point in grid], labels, listed.notices)


def _axis(text: str) -> tuple[str, list[float]]:
    name, _, values = text.partition("=")
    words = [word.strip() for word in values.split(":" if ":" in values else ",")]
    if not all(map(is_number, words)) or (":" in values and len(words) != 3):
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
        table = read_table(data, str(file), parameters, "parameter", run_script=script_variables)
        if not table.rows:
            raise ModelError("there are no rows below the header", Place(str(file), table.header.line))
        words = _label_columns(table, parameters)
        columns = {column: name for column, name in enumerate(table.names) if name}
        values = list(zip(*table.numbers(columns, gaps=False).values(), strict=True))
    except SourceError as fault:
        raise ModelError(fault.message, Place(str(file), fault.at.line if fault.at else None)) from None
    labels = [", ".join(filter(None, (row.cells[column] for column in words))) for row in table.rows] if words else []
    return Points(tuple(columns.values()), values, labels, tuple(table.notices))


def _label_columns(table: Table, parameters: Collection[str]) -> list[int]:
    """The columns that name no parameter. One of numbers is more likely a misspelt parameter than a label."""
    labels = []
    for column, heading in enumerate(table.header.cells):
        filled = [row for row in table.rows if row.cells[column]]
        if table.names[column]:
            continue
        # pandas and R write the rows' names in a first column without a heading.
        if heading.lower() == "label" or not (heading or column):
            labels.append(column)
        elif heading and any(re.match(r"[-+−.,]*\d", row.cells[column]) for row in filled):
            message = f"there is no parameter '{heading}'; {name_hint(heading, parameters)}"
            advice = "A column of numbers that only names the rows takes the heading 'label'"
            raise ModelError(f"{message}\n{advice}", Place(table.file, table.header.line))
        elif heading:
            labels.append(column)
        elif filled:
            message = f"'{filled[0].cells[column]}' stands in a column without a heading: is a comma a decimal point?"
            raise ModelError(message, Place(table.file, filled[0].line))
    return labels
