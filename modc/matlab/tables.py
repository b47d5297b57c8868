"""MATLAB's table: named columns of one height, and perhaps names for the rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from modc.matlab.display import value_text
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.formatting import number_text
from modc.matlab.indexing import DELETION, part_of, with_part
from modc.matlab.operators import concatenated
from modc.matlab.values import (
    Object,
    Value,
    as_array,
    cell,
    cell_column,
    flat,
    is_cell,
    is_text,
    known,
    shape_of,
    texts,
)

_SHOWN_DIGITS = 5


@dataclass(frozen=True, eq=False)
class Table(Object):
    #: A column may be a matrix, a cell array, or the reason why it is unknown.
    columns: dict[str, Value]
    height: int
    row_names: tuple[str, ...] = ()

    class_name = "table"

    @property
    def shape(self) -> tuple[int, ...]:
        return self.height, len(self.columns)

    def part(self, step: tuple[str, Any]) -> Value:
        kind, key = step
        if kind == ".":
            return self._field(key)
        if len(key) != 2:
            raise MatlabError("a table takes two indices: its rows and its variables")
        rows, names = _positions(key[0], self.row_names, self.height), list(self.columns)
        chosen = [names[place] for place in _positions(key[1], names, len(names))]
        index = np.array(rows, float)[:, None] + 1
        columns = {name: part_of(known(self.columns[name]), [index, ":"]) for name in chosen}
        row_names = tuple(self.row_names[row] for row in rows) if self.row_names else ()
        table = Table(columns, len(rows), row_names)
        return table if kind == "(" else table.joined()

    def _field(self, name: str) -> Value:
        if name in self.columns:
            return self.columns[name]
        if name == "Properties":
            return {"VariableNames": cell(self.columns), "RowNames": cell_column(self.row_names)}
        if name == "Variables":
            return self.joined()
        raise MatlabError(f"the table has no variable '{name}'; there are: {', '.join(self.columns)}", name)

    def joined(self) -> Value:
        """The columns side by side."""
        columns = [known(column) for column in self.columns.values()]
        if len({is_cell(column) for column in columns}) > 1:
            raise MatlabError("columns of text and of numbers cannot be joined into one array")
        return concatenated(columns, 1)

    def with_part(self, steps: Sequence[tuple[str, Any]], new: Value) -> Value:
        (kind, name), rest = steps[0], steps[1:]
        if kind != "." or name == "Variables" or new is DELETION:
            raise CannotRun("modc changes a table only by its variables' names, as in T.x = ...")
        if name == "Properties":
            properties = with_part(self._field(name), rest, new)
            return self.named(texts(properties["VariableNames"]), texts(properties["RowNames"]))
        if not rest and shape_of(new) == (0, 0):
            return replace(self, columns={other: each for other, each in self.columns.items() if other != name})
        column = with_part(self.columns.get(name), rest, new)
        if self.columns and shape_of(column)[0] != self.height:
            raise CannotRun(f"the table has {self.height} rows, and '{name}' would have {shape_of(column)[0]}")
        return Table(self.columns | {name: column}, shape_of(column)[0], self.row_names)

    def named(self, variables: Sequence[str], rows: Sequence[str]) -> Table:
        if len(set(variables)) != len(self.columns) or len(variables) != len(self.columns):
            raise MatlabError(f"the table needs {len(self.columns)} different names for its variables")
        if rows and len(rows) != self.height:
            raise MatlabError(f"the table needs {self.height} names for its rows")
        return Table(dict(zip(variables, self.columns.values(), strict=True)), self.height, tuple(rows))

    def rows(self, with_headings: bool, with_row_names: bool) -> list[list[Value]]:
        """As they are written to a file. A variable that is a matrix takes several columns."""
        headings, columns = [], []
        if with_row_names and self.row_names:
            headings, columns = ["Row"], [list(self.row_names)]
        for name, column in self.columns.items():
            own = [texts(column)] if is_text(column) else as_array(column).T.tolist()
            headings += [name] if len(own) == 1 else [f"{name}_{number}" for number in range(1, len(own) + 1)]
            columns += own
        rows = [list(row) for row in zip(*columns, strict=True)]
        return [headings, *rows] if with_headings else rows

    def shown(self) -> str:
        cells = [list(map(_shown_cell, row)) for row in self.rows(True, True)]
        widths = [max(map(len, column)) + 3 for column in zip(*cells, strict=True)]
        return "".join("".join(map(str.rjust, row, widths)) + "\n" for row in cells)


def _shown_cell(value: Value) -> str:
    return number_text(value, _SHOWN_DIGITS) if type(value) is float else value_text(value).strip()


def _positions(index: Value, names: Sequence[str], count: int) -> list[int]:
    """Counted from 0. The index is a colon, names, numbers or truth values."""
    if isinstance(index, str) and index == ":":
        return list(range(count))
    if is_text(index) or is_cell(index):
        for name in texts(index):
            if name not in names:
                raise MatlabError(f"the table has no row or variable '{name}'", name)
        return [list(names).index(name) for name in texts(index)]
    return flat(part_of(np.arange(float(count))[:, None], [index])).astype(int).tolist()
