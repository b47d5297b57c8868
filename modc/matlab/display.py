"""What `disp` prints, and a statement without a semicolon."""

from __future__ import annotations

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.formatting import number_text
from modc.matlab.values import (
    Handle,
    Object,
    Value,
    class_of,
    is_cell,
    is_empty,
    is_scalar,
    is_struct,
    is_text,
    numbers,
    shape_of,
    size_text,
    texts,
)

MOST_SHOWN = 10_000
#: The digits that are shown of a whole number, and of any other.
_WHOLE_DIGITS, _DIGITS = 10, 5


def named_text(name: str, value: Value) -> str:
    shown = value_text(value)
    on_one_line = is_scalar(value) or isinstance(value, str | Handle) or is_empty(value)
    if not on_one_line:
        return f"{name} =\n{shown}"
    return f"{name} = {shown}" if shown else f"{name} = {_brief(value)}\n"


def value_text(value: Value) -> str:
    if isinstance(value, Object):
        return value.shown()
    if isinstance(value, dict):
        return "".join(f"    {name}: {_brief(item)}\n" for name, item in value.items())
    if is_empty(value) and not isinstance(value, str):
        return ""
    if is_text(value) and len(shape_of(value)) == 2:
        return "\n".join(texts(value)) + "\n"
    if is_scalar(value) or isinstance(value, Handle) or is_struct(value) or value.size > MOST_SHOWN:
        return _brief(value) + "\n"
    whole = value if is_cell(value) else numbers(value)
    pages = whole.reshape(*whole.shape[:2], -1, order="F")
    return "\n".join(_table(pages[:, :, page]) for page in range(pages.shape[2]))


def _table(matrix: np.ndarray) -> str:
    cells = [[_brief(item) for item in row] for row in matrix.tolist()]
    width = max(len(item) for row in cells for item in row) + 3
    return "".join("".join(item.rjust(width) for item in row) + "\n" for row in cells)


def _brief(value: Value) -> str:
    if isinstance(value, ModelError):
        return "(not computed)"
    if isinstance(value, Handle):
        return f"@{value.name}" if value.name else f"@({', '.join(value.inputs)}) ..."
    if isinstance(value, str):
        return f"'{value}'"
    if is_scalar(value):
        is_whole = abs(value) < 10**_WHOLE_DIGITS and value == round(value.real)
        return number_text(value, _WHOLE_DIGITS if is_whole else _DIGITS)
    return "[]" if shape_of(value) == (0, 0) else f"[{size_text(value)} {class_of(value)}]"
