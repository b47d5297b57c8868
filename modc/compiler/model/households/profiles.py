"""Reads the tables of profiles: a row for each age, or for each age and year."""

from __future__ import annotations

from dataclasses import replace

from modc.compiler.model.data_files import data_table
from modc.compiler.model.household_data import AGE, Profile
from modc.compiler.model.options import read_options
from modc.compiler.model.scope import Scope, suggestion
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.source import Location, SourceError
from modc.compiler.syntax.statements import Statement
from modc.core.errors import listing
from modc.core.tables.sheets import Row
from modc.core.tables.table import Table

YEAR = "year"
#: The row of the table for each year and age. Without years, the year is None.
_Rows = dict[tuple[int | None, int], Row]


def read_profiles(statement: Statement, ages: range, files: Files) -> tuple[list[Profile], list[str]]:
    """The profiles, and notices about their file."""
    options, names = read_options(statement, Scope()), [item.name for item in statement.rows]
    if "datafile" not in options:
        raise SourceError(
            "write profiles(heterogeneity = NAME, datafile = 'ages.csv') and then the names", statement.at
        )
    table = data_table(files, options, [AGE, YEAR, *names], statement.at)
    if len(names) == 1 and names[0] not in table.names:
        table = _with_years_in_a_column(table, names[0])
    for name in (AGE, *names):
        if table.names.count(name) != 1:
            hint = "" if name in table.names else suggestion(name, table.header.cells)
            raise SourceError(f"'{table.file}' needs one column headed '{name}'{hint}", statement.at)
    rows = _rows_by_year_and_age(table)
    years = sorted({year for year, _ in rows if year is not None})
    each_year: list[int | None] = [*years] if years else [None]
    for year in each_year:
        if lacking := [str(age) for age in ages if (year, age) not in rows]:
            which = f"age {lacking[0]}" if len(lacking) == 1 else f"the ages {listing(lacking, 6)}"
            raise SourceError(f"'{table.file}' has no row for {which}{f' in {year}' if years else ''}", statement.at)
    needed = replace(table, rows=[rows[year, age] for year in each_year for age in ages])
    columns = needed.numbers(map(table.names.index, names), gaps=False).values()
    profiles = [
        Profile(item.name, table.file, tuple(years), _in_rows(column, len(ages)), item.at)
        for item, column in zip(statement.rows, columns, strict=True)
    ]
    return profiles, table.notices


def _in_rows(values: list[float], width: int) -> tuple[tuple[float, ...], ...]:
    return tuple(tuple(values[start : start + width]) for start in range(0, len(values), width))


def _with_years_in_a_column(table: Table, name: str) -> Table:
    """Projections often come with a column for each year. Any other table stays as it is."""
    years = [(column, cell) for column, cell in enumerate(table.header.cells) if cell.isdecimal()]
    if not years or AGE not in table.names:
        return table
    age, headings = table.names.index(AGE), [AGE, YEAR, name]
    rows = [Row(row.line, [row.cells[age], year, row.cells[column]]) for row in table.rows for column, year in years]
    return replace(table, header=Row(table.header.line, headings), names=list(headings), rows=rows)


def _rows_by_year_and_age(table: Table) -> _Rows:
    ages = _whole_numbers(table, AGE)
    years: list[int] | list[None] = _whole_numbers(table, YEAR) if YEAR in table.names else [None] * len(ages)
    rows: _Rows = {}
    for year, age, row in zip(years, ages, table.rows, strict=True):
        if rows.setdefault((year, age), row) is not row:
            hint = f" in {year}" if year is not None else ": a table that changes over time needs a column 'year'"
            raise SourceError(f"this is a second row for age {age}{hint}", Location(table.file, row.line))
    return rows


def _whole_numbers(table: Table, name: str) -> list[int]:
    [values] = table.numbers([table.names.index(name)], gaps=False).values()
    broken = [(value, row) for value, row in zip(values, table.rows, strict=True) if value % 1]
    if broken:
        value, row = broken[0]
        raise SourceError(f"the {name} {value:g} is not a whole number", Location(table.file, row.line))
    return [int(value) for value in values]
