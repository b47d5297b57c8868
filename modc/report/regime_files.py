"""The regimes that are expected along an OccBin path, as rows and as the workbook of occbin_write_regimes."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any

from modc.core.results import Path
from modc.report.cells import append_row


def regime_rows(path: Path, periods: Sequence[int] = ()) -> list[list[Any]]:
    """Under the headings, a row for each spell that is expected in these periods, or in each up to the last surprise."""
    spells = [
        [period, name, *spell]
        for name, expected in path.details["expected_binding"].items()
        for period, own in enumerate(expected, 1)
        if period in periods or not periods
        for spell in own
    ]
    return [["seen_from", "constraint", "first_period", "last_period"], *sorted(spells, key=lambda row: row[0])]


def regime_workbook(path: Path, periods: Sequence[int]) -> bytes:
    from openpyxl import Workbook

    workbook, stream = Workbook(), io.BytesIO()
    workbook.active.title = "regimes"
    for number, row in enumerate(regime_rows(path, periods), 1):
        append_row(workbook.active, number, row)
    workbook.save(stream)
    return stream.getvalue()
