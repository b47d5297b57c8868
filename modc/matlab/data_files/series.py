"""The variables of a `.m` or `.mat` file of data, as the reader of tables takes them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from modc.matlab.values import Value, is_cell, is_logical, is_numeric, is_text, items, texts


def series_among(loaded: Mapping[str, Value]) -> dict[str, Any]:
    """Arrays of numbers, and texts. Series are often kept as the fields of one struct."""
    fields = {name: inner for value in loaded.values() if isinstance(value, dict) for name, inner in value.items()}
    variables: dict[str, Any] = {}
    for name, value in {**fields, **loaded}.items():
        if is_numeric(value) or is_logical(value):
            variables[name] = value
        elif is_text(value) or (is_cell(value) and all(isinstance(item, str) for item in items(value))):
            variables[name] = value if isinstance(value, str) else texts(value)
    return variables
