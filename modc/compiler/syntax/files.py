"""Reading files. What a compilation reads or looks for is noted, so that the cache knows when it is stale."""

from __future__ import annotations

import hashlib
import itertools
import os
from collections.abc import Sequence
from pathlib import Path

from modc.compiler.syntax.source import Location, SourceError

MAX_FILE_BYTES = 32 * 2**20
MAX_MATCHES = 5000
_DEEPEST_FOLDER = 6
#: Marks the entry for a pattern among the digests. No file has such a name.
_LISTING = "\0"


class Files:
    """Reads files relative to the model's folder, and keeps a digest of each: None for one that is absent."""

    def __init__(self, folder: Path, include_folders: Sequence[str] = ()) -> None:
        self.folder = folder
        #: Where else `@#include` looks.
        self.include_folders = include_folders
        self.digests: dict[str, str | None] = {}

    def read(self, name: str) -> bytes | None:
        data = self._load(name)
        self.digests[name] = None if data is None else hashlib.sha256(data).hexdigest()
        return data

    def has_script(self, name: str) -> bool:
        return self.read(f"{name}.m") is not None

    def matching(self, pattern: str) -> list[str]:
        """The paths that a glob pattern matches. The list is noted as a file is."""
        return (self.read(_LISTING + pattern) or b"").decode("utf-8", "surrogateescape").split("\0")[:-1]

    def _listing(self, pattern: str) -> bytes:
        import glob

        # A link can lead back up, so that ** would never end. It stands for a few levels instead.
        levels = [
            pattern.replace("**/", "*/" * depth, 1) for depth in range(_DEEPEST_FOLDER if "**/" in pattern else 1)
        ]
        try:
            found = itertools.chain.from_iterable(glob.iglob(level, root_dir=self.folder) for level in levels)
            paths = sorted({path.replace(os.sep, "/") for path in itertools.islice(found, MAX_MATCHES)})
        except (OSError, ValueError):
            paths = []
        return "".join(path + "\0" for path in paths).encode("utf-8", "surrogateescape")

    def _load(self, name: str) -> bytes | None:
        if name.startswith(_LISTING):
            return self._listing(name[1:])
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
