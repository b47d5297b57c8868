"""Turns an object into bytes for another process, with its closures and generated code."""

from __future__ import annotations

import io
import threading
from typing import Any

import cloudpickle

_LOCK = type(threading.Lock())


class _Packer(cloudpickle.Pickler):
    def reducer_override(self, item: Any) -> Any:
        if isinstance(item, _LOCK):
            return threading.Lock, ()
        if isinstance(item, threading.local):
            return type(item), (), vars(item)
        return super().reducer_override(item)


def packed(item: Any) -> bytes:
    """`pickle.loads` gives the copy, which has locks of its own."""
    stream = io.BytesIO()
    _Packer(stream).dump(item)
    return stream.getvalue()
