"""Keeps compiled modules between runs. A cache that is missing, damaged or read-only only costs time."""

from __future__ import annotations

import hashlib
import marshal
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType
from typing import NamedTuple

from modc.compiler.syntax.files import Files
from modc.compiler.syntax.grammars import GRAMMAR_FOLDER
from modc.core.files import cache_folder, write_atomically

MAX_ENTRIES = 500
#: The packages that compiling may run: it reads tables, and runs the MATLAB scripts that hold data.
COMPILING_PACKAGES = ("numerics", "core", "matlab", "compiler")


class Compiled(NamedTuple):
    source: str
    code: CodeType
    #: What the compiler had to say.
    messages: list[str]
    #: A digest of each other file that was read or looked for.
    digests: dict[str, str | None]


@cache
def _compiler_digest() -> bytes:
    digest = hashlib.sha256(sys.version.encode())
    package = Path(__file__).parents[2]
    for top in (GRAMMAR_FOLDER, *(package / name for name in COMPILING_PACKAGES)):
        for folder, subfolders, names in os.walk(top):
            subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
            for name in sorted(name for name in names if name.endswith((".py", ".j2", ".lark", ".json"))):
                # Every run does this, and pathlib would take twice as long.
                with open(os.path.join(folder, name), "rb", buffering=0) as file:
                    digest.update(file.read())
    return digest.digest()


def cache_key(
    data: bytes, file: str, defines: Mapping[str, str], include_folders: Sequence[str] = (), words: Sequence[str] = ()
) -> str:
    settings = ascii((file, list(defines.items()), list(include_folders), list(words)))
    return _key_prefix(data) + hashlib.sha256(_compiler_digest() + settings.encode() + data).hexdigest()


def _key_prefix(data: bytes) -> str:
    return hashlib.sha256(_compiler_digest() + data).hexdigest()[:12]


def is_new_to_cache(file: str) -> bool:
    """Whether this text has to be compiled whatever its settings are. It can be asked before they have been read."""
    try:
        if not os.path.isfile(file):
            return False
        prefix, folder = _key_prefix(Path(file).read_bytes()), cache_folder()
        return not (folder.is_dir() and any(name.startswith(prefix) for name in os.listdir(folder)))
    except (OSError, RuntimeError):
        return False


def load_entry(key: str, folder: Path) -> Compiled | None:
    """The entry, if it is whole and the files that went into it, looked up in `folder`, are unchanged."""
    try:
        stored = (cache_folder() / f"{key}.modc").read_bytes()
    except (OSError, RuntimeError):
        return None
    if hashlib.sha256(stored[32:]).digest() != stored[:32]:
        return None
    entry, files = Compiled(*marshal.loads(stored[32:])), Files(folder)
    for name in entry.digests:
        files.read(name)
    return entry if files.digests == entry.digests else None


def store_entry(key: str, entry: Compiled) -> None:
    payload = marshal.dumps(tuple(entry))
    with suppress(OSError, RuntimeError):
        folder = cache_folder()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_atomically(folder / f"{key}.modc", hashlib.sha256(payload).digest() + payload)
        entries = list(folder.glob("*.modc"))
        for old in sorted(entries, key=os.path.getmtime)[:-MAX_ENTRIES] if len(entries) > MAX_ENTRIES else ():
            old.unlink()
