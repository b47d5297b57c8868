"""A part of a sheet, such as B2:C9."""

from __future__ import annotations

import re

_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?(\d{0,7})")


def read_area(area: str) -> tuple[slice, slice] | None:
    """The rows and the columns of B2:C9, B:C, 2:9 or B2, counted from 0. None for any other text."""
    corners = [_CORNER.fullmatch(corner.strip()) for corner in area.upper().split(":")]
    first, last = corners[0], corners[-1]
    if len(corners) > 2 or not (first and last):
        return None
    rows = slice(max(1, int(first[2] or 1)) - 1, int(last[2]) if last[2] else None)
    return rows, slice(_column_number(first[1] or "A") - 1, _column_number(last[1]) or None)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
