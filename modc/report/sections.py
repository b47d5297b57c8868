"""A titled table with remarks, which the terminal and the report each lay out in their own way."""

from __future__ import annotations

from math import isnan
from typing import NamedTuple

#: A table shows at most so many variables.
MOST_VARIABLES = 30


class Section(NamedTuple):
    title: str
    #: The rows of a table, from its headings on. Empty without one.
    cells: list[list[str]]
    remarks: list[str]


def number(value: float | None, digits: int = 4) -> str:
    return "-" if value is None or isnan(value) else f"{value + 0.0:.{digits}g}"
