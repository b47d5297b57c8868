"""A NaN that remembers the cell of a table that it was read from.

A NaN has 51 spare bits, which IEEE 754 arithmetic hands on to its result. They hold the file's number, the row and the
column. Where an operation loses them, the NaN is an ordinary one.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.numerics.arrays import Array

_QUIET_NAN = 0x7FF8 << 48
_FILE_BITS, _ROW_BITS, _COLUMN_BITS = 11, 24, 16


def with_traced_nan(table: Array, file_number: int, rows: Sequence[int], first_column: int) -> Array:
    """`rows` has the number in the file of each row of the table. They and `first_column` count from 1."""
    columns = first_column + np.arange(table.shape[1])
    if (
        file_number >= 2**_FILE_BITS
        or max(rows, default=0) >= 2**_ROW_BITS
        or columns.max(initial=0) >= 2**_COLUMN_BITS
    ):
        return table
    places = ((file_number << _ROW_BITS) + np.array(rows, np.int64)[:, None] << _COLUMN_BITS) + columns
    return np.where(np.isnan(table), (places + _QUIET_NAN).view(float), table)


def traced_cell(values: Array, files: Sequence[str]) -> str:
    """The first cell that one of the values comes from, in words. Empty if none does."""
    from modc.core.tables.sheets import cell_in_words

    numbers = np.asarray(values, float)
    for bits in numbers[np.isnan(numbers)].view(np.int64).tolist():
        rest, column = divmod(bits % 2 ** (_FILE_BITS + _ROW_BITS + _COLUMN_BITS), 2**_COLUMN_BITS)
        file_number, row = divmod(rest, 2**_ROW_BITS)
        if row and column and file_number < len(files):
            return cell_in_words(files[file_number], row, column)
    return ""
