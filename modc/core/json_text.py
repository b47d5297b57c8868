"""Strict JSON for results, in pieces: a long simulation takes hundreds of megabytes as text."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

# From this many numbers, orjson is worth loading. It writes them ten times as fast.
_LONG = 10_000
_encode = json.JSONEncoder(allow_nan=False).encode


def json_pieces(value: Any) -> Iterator[str]:
    """A number that is not finite becomes null."""
    if isinstance(value, dict) and any(isinstance(item, dict | list | np.ndarray) for item in value.values()):
        yield "{"
        for position, (key, item) in enumerate(value.items()):
            if position:
                yield ", "
            yield f"{_encode(str(key))}: "
            yield from json_pieces(item)
        yield "}"
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for position, item in enumerate(value):
            yield ", " if position else "["
            yield from json_pieces(item)
        yield "]"
    elif isinstance(value, np.ndarray) and value.size >= _LONG:
        yield _long_array(value)
    else:
        yield _encode(_plain(value))


def _long_array(array: np.ndarray) -> str:
    try:
        import orjson
    except ImportError:  # It is not there for a standalone module, nor for every Python.
        return _encode(_plain(array))
    return orjson.dumps(np.ascontiguousarray(array), default=_plain, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist() if value.dtype.kind != "f" or np.isfinite(value).all() else _plain(value.tolist())
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
