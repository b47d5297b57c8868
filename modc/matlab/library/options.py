"""Options that are given as names and values in turn."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from modc.matlab.faults import CannotRun
from modc.matlab.formatting import unescaped
from modc.matlab.values import Value, text

_DELIMITERS = {"comma": ",", "tab": "\t", "space": " ", "semi": ";", "bar": "|"}


def named_options(pairs: Sequence[Value], known: Collection[str]) -> dict[str, Value]:
    """By their names in small letters. One that is not `known` is refused."""
    options = {text(name).lower(): value for name, value in zip(pairs[::2], pairs[1::2], strict=True)}
    for name in options:
        if name not in known:
            raise CannotRun(f"modc does not have the option '{name}' here")
    return options


def delimiter_of(value: Value) -> str:
    return _DELIMITERS.get(text(value).lower(), unescaped(text(value)))
