"""A run as one Excel workbook: a list of contents, the parameters, and a sheet for each table of each scenario."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink

from modc.core.results import Run, Scenario
from modc.report.cells import append_row, sheet_title
from modc.report.relative import percentage_change
from modc.report.tables import Rows, fit_table, scenario_tables
from modc.report.terminal import run_notices

#: Excel's limit on columns, and the size beyond which a sheet takes too long to write.
_MOST_COLUMNS, _MOST_CELLS = 16_384, 1_000_000
#: The tables whose differences between scenarios mean something.
_COMPARED = re.compile(r"(steady|path|moments|irfs|forecast|steady_profiles|profiles|inequality)\d*")
#: A number format shows about so many digits of a column's largest number. Below the second, a number is rounding error.
_DIGITS, _ROUNDED_ZERO = 5, 1e-12
_WIDTH, _WIDEST = 13, 50
_PERCENT_FORMAT = "+0.000;-0.000;0.000"
_BOLD, _GREY = Font(bold=True), Font(italic=True, color="555555")


class _Sheet(NamedTuple):
    name: str
    caption: str
    table: Rows
    #: For all its numbers. Otherwise each column has one that suits it.
    number_format: str = ""


def workbook_bytes(run: Run, base: Scenario | None) -> bytes:
    """With a `base`, each other scenario also has its differences from that one."""
    workbook, stream = Workbook(), io.BytesIO()
    contents = workbook.active
    contents.title = "contents"
    append_row(contents, 1, [run.model])[0].font = _BOLD
    for line, sheet in enumerate(_sheets(run, base), 3):
        headings, rows, _ = sheet.table
        if len(headings) > _MOST_COLUMNS or len(headings) * len(rows) > _MOST_CELLS:
            append_row(contents, line, [None, f"{sheet.caption}: too large for a sheet, so see the CSV file of --out"])
            continue
        title = sheet_title(sheet.name, workbook.sheetnames)
        _fill(workbook.create_sheet(title), sheet, run.long_names)
        link = append_row(contents, line, [title, sheet.caption])[0]
        link.hyperlink = Hyperlink(link.coordinate, location="'{}'!A1".format(title.replace("'", "''")))
        link.font = Font(underline="single", color="00598C")
    remarks = [f"The run failed, and these results are incomplete: {run.error['message']}"] if run.error else []
    append_row(contents, 2, remarks)
    for line, notice in enumerate(run_notices(run), contents.max_row + 2):
        append_row(contents, line, ["notice", notice])
    contents.column_dimensions["A"].width, contents.column_dimensions["B"].width = 34, 90
    workbook.save(stream)
    return stream.getvalue()


def _sheets(run: Run, base: Scenario | None) -> Iterator[_Sheet]:
    names = list(run.scenarios[0].parameters) if run.scenarios else []
    if names:
        rows = [
            [name, run.long_names.get(name, ""), *(each.parameters[name] for each in run.scenarios)] for name in names
        ]
        headings = ["parameter", "long_name", *(each.name for each in run.scenarios)]
        yield _Sheet("parameters", "The parameters, at the end of each scenario", Rows(headings, rows, 2), "General")
    base_tables = dict(scenario_tables(run, base)) if base else {}
    unit = f", in % change from {run.relative_to}" if run.relative_to else ""
    for scenario in run.scenarios:
        for name, table in scenario_tables(run, scenario):
            # A long name of a scenario is cut, so that the table's own name stays to be seen.
            label = f"{scenario.name[:15]} {name}" if len(run.scenarios) > 1 else name
            caption = f"Scenario {scenario.name}: {name.replace('_', ' ')}"
            yield _Sheet(label, caption + unit, table)
            if base and scenario is not base and name in base_tables and _COMPARED.fullmatch(name):
                percent, points = (_differences(table, base_tables[name], how) for how in (_in_percent, _in_points))
                if percent.rows:
                    yield _Sheet(f"{label} %", f"{caption}, in % change from {base.name}", percent, _PERCENT_FORMAT)
                    yield _Sheet(f"{label} points", f"{caption}, less {base.name}, in each variable's units", points)
    if run.fit:
        yield _Sheet("fit", f"The targets of scenario {run.fit['scenario']}", fit_table(run.fit))


def _in_percent(value: float, base: float) -> float:
    return float(percentage_change(value, base))


def _in_points(value: float, base: float) -> float:
    return value - base


def _differences(table: Rows, base: Rows, difference: Callable[[float, float], float]) -> Rows:
    """For the rows and columns that both have. A base that has fewer steady states stays in its last."""
    keys = table.key_count
    base_rows = {tuple(row[:keys]): row for row in base.rows}
    places = {heading: place for place, heading in enumerate(base.headings) if place >= keys}
    if table.headings[-1].startswith("steady_state_") and table.headings[:2] == ["variable", "long_name"]:
        places = dict.fromkeys(table.headings[keys:], len(base.headings) - 1) | places
    pairs = [(own, places[heading]) for own, heading in enumerate(table.headings) if own >= keys and heading in places]
    rows = [
        [*row[:keys], *(difference(row[own], other[theirs]) for own, theirs in pairs)]
        for row in table.rows
        if (other := base_rows.get(tuple(row[:keys])))
    ]
    return Rows([*table.headings[:keys], *(table.headings[own] for own, _ in pairs)], rows, keys)


def _fill(page: Any, sheet: _Sheet, long_names: Mapping[str, str]) -> None:
    """The caption is in row 1, any long names of the columns in row 2, and the headings in row 3."""
    headings, rows, keys = _with_long_names(sheet.table, long_names)
    append_row(page, 1, [sheet.caption])[0].font = _BOLD
    for cell in append_row(
        page, 2, [long_names.get(name) if place >= keys else None for place, name in enumerate(headings)]
    ):
        cell.font, cell.alignment = _GREY, Alignment(horizontal="right", vertical="bottom", wrap_text=True)
    for place, cell in enumerate(append_row(page, 3, headings)):
        cell.font, cell.border = _BOLD, Border(bottom=Side(style="thin"))
        cell.alignment = Alignment(horizontal="left" if place < keys else "right")
    # Where each row is a variable, the rows differ in size and the columns do not.
    is_by_row = headings[:2] == ["variable", "long_name"] and headings[-1].startswith("steady_state_")
    formats = [sheet.number_format or _number_format([row[place] for row in rows]) for place in range(len(headings))]
    for line, row in enumerate(rows, 4):
        of_row = _number_format(row[keys:]) if is_by_row and not sheet.number_format else ""
        for cell, of_column in zip(append_row(page, line, row)[keys:], formats[keys:], strict=True):
            cell.number_format = of_row or of_column
    for place, heading in enumerate(headings):
        labels = [row[place] for row in rows if isinstance(row[place], str)] if place < keys else []
        longest = max(map(len, [str(heading), *labels])) + 2
        page.column_dimensions[get_column_letter(place + 1)].width = min(max(longest, _WIDTH), _WIDEST)
    page.freeze_panes = page.cell(4, min(keys, 3) + 1)


def _with_long_names(table: Rows, long_names: Mapping[str, str]) -> Rows:
    """A column of them after the keys, if the rows are named and the table has none."""
    headings, rows, keys = table
    named = (place for place in range(keys) if any(row[place] in long_names for row in rows))
    place = next(named, None)
    if place is None or "long_name" in headings:
        return table
    described = [[*row[:keys], long_names.get(row[place], ""), *row[keys:]] for row in rows]
    return Rows([*headings[:keys], "long_name", *headings[keys:]], described, keys + 1)


def _number_format(values: list[Any]) -> str:
    largest = max((abs(value) for value in values if isinstance(value, float) and math.isfinite(value)), default=0.0)
    decimals = _DIGITS - 1 - (math.floor(math.log10(largest)) if largest > _ROUNDED_ZERO else 0)
    if not -6 < decimals < 10:
        return "0.000E+00"
    return "#,##0." + "0" * decimals if decimals > 0 else "#,##0"
