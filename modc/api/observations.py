"""The observed series that a fit is given, from a file or a DataFrame."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from modc.compiler.model.data_scripts import script_variables
from modc.compiler.syntax.files import Files
from modc.core.errors import ModelError, Place, listing
from modc.core.tables.sheets import DATE_HEADINGS
from modc.core.tables.table import read_table
from modc.run.analysis.targets import Observations


def read_observations(source: Any, variables: Sequence[str]) -> tuple[Observations, list[str]]:
    """The series, and the notices of reading them."""
    if isinstance(source, str | os.PathLike):
        file, data = os.fspath(source), Files(Path()).read(os.fspath(source))
        if data is None:
            raise ModelError("there is no such file", Place(file))
    elif hasattr(source, "to_csv"):
        # An index that pandas made up counts from 0, and says nothing of dates.
        is_dated = bool(source.index.name) or list(source.index) != list(range(len(source)))
        file, data = "the DataFrame", source.to_csv(index=is_dated, index_label="date").encode()
    else:
        raise ModelError(f"data is a file's path or a pandas DataFrame, and not {type(source).__name__}")
    table = read_table(data, file, variables, "variable", run_script=script_variables).by_date()
    columns = {column: name for column, name in enumerate(table.names) if name}
    if repeated := [name for name in columns.values() if table.names.count(name) > 1]:
        raise ModelError(f"two columns are headed '{repeated[0]}'", Place(file, table.header.line))
    others = [column for column in range(1, len(table.names)) if column not in (*columns, *table.date_columns)]
    headings = [table.header.cells[column] for column in others]
    notices = list(table.notices)
    if unused := [heading for heading in headings if heading and heading.lower() not in DATE_HEADINGS]:
        notices.append(f"{file}: the model has no variable {listing(unused)}, so the fit leaves that out")
    series = dict(zip(columns.values(), table.numbers(columns).values(), strict=True))
    path = os.path.abspath(file) if os.path.exists(file) else file
    return Observations(path, list(table.labels()), series), notices
