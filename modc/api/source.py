"""Where a compiled model came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from modc.api.errors import in_users_terms
from modc.compiler.syntax.files import Files
from modc.core.errors import ModelError, Place


@dataclass(frozen=True)
class ModelSource:
    data: bytes
    file: str
    folder: Path
    include: Sequence[str]
    defines: dict[str, str]
    words: Sequence[str]
    #: A digest of each other file that was read or looked for.
    digests: dict[str, str | None]
    #: Files that were given beside the model, such as its data.
    beside: tuple[Path, ...] = ()

    def inputs(self) -> list[Path]:
        read = [name for name, digest in self.digests.items() if digest and name.isprintable()]
        return [*(self.folder / name for name in (self.file, *read)), *self.beside]

    def checked(self) -> Any:
        """The model as the compiler's later stages see it, for printing its equations."""
        from modc.compiler.codegen.pipeline import checked_model

        files = Files(self.folder, self.include)
        with in_users_terms(self.folder, self.file, self.data):
            for name, digest in self.digests.items():
                files.read(name)
                if files.digests[name] != digest and name.isprintable():
                    raise ModelError("this file has changed since the model was compiled: load it again", Place(name))
            return checked_model(self.data, self.file, files, self.defines, self.words)[0]
