"""Where modc keeps what it may reuse, and how it writes a file."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_PARTIAL = re.compile(r"\.[0-9a-f]{12}\.partial")
_ATTEMPTS = 5


def write_atomically(path: Path, data: bytes | str) -> None:
    """Whatever interrupts it, `path` is either as it was or complete."""
    data = data.encode("utf-8", "replace") if isinstance(data, str) else data
    for attempts_left in reversed(range(_ATTEMPTS)):
        try:
            with written_atomically(path) as stream:
                stream.write(data)
            return
        except FileNotFoundError:
            # Another run that writes to this folder may have taken the partial file for a leftover.
            if not attempts_left:
                raise


@contextmanager
def written_atomically(path: Path) -> Iterator[BinaryIO]:
    """A stream, for what is too large to hold twice in memory. It becomes `path` only once it is complete."""
    partial = path.with_name(f".{os.urandom(6).hex()}.partial")
    try:
        with partial.open("wb") as stream:
            yield stream
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def clear_out(folder: Path, stale: Callable[[str], object] = lambda name: False) -> None:
    """Removes the partial files that a killed run has left, and the files whose names are `stale`."""
    for file in folder.iterdir():
        if _PARTIAL.fullmatch(file.name) or stale(file.name):
            with suppress(OSError):
                file.unlink()


def cache_folder() -> Path:
    if chosen := os.environ.get("MODC_CACHE_DIR"):
        return Path(chosen)
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches" / "modc"
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return (Path(base) if base else Path.home() / ".cache") / "modc"
