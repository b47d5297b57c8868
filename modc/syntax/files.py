"""Reading and writing files. What a compilation reads or looks for is noted, so that the cache knows when it is stale."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

from modc.syntax.source import Location, SourceError

MAX_FILE_BYTES = 32 * 2**20


class Files:
    """Reads files relative to the model's folder, and keeps a digest of each: None for one that is absent."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.digests: dict[str, str | None] = {}

    def read(self, name: str) -> bytes | None:
        data = self._load(name)
        self.digests[name] = None if data is None else hashlib.sha256(data).hexdigest()
        return data

    def _load(self, name: str) -> bytes | None:
        path = self.folder / name
        try:
            if not path.is_file():
                return None
            with path.open("rb") as stream:
                data = stream.read(MAX_FILE_BYTES + 1)
        except (OSError, ValueError) as fault:
            raise SourceError(f"cannot read the file: {getattr(fault, 'strerror', fault)}", Location(name)) from None
        if len(data) > MAX_FILE_BYTES:
            raise SourceError(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB", Location(name))
        return data


def write_atomically(path: Path, data: bytes | str) -> None:
    """Whatever interrupts it, `path` is either as it was or complete."""
    partial = path.with_name(f".{os.urandom(6).hex()}.partial")
    try:
        partial.write_bytes(data.encode("utf-8", "replace") if isinstance(data, str) else data)
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)
