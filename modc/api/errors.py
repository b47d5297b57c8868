"""Errors as a user of Python sees them: with the path as the user wrote it, the source line, and the results so far."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from modc.api.results import Results
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.source import SourceError
from modc.core.errors import ModcError, ModelError, Place
from modc.core.results import Run
from modc.run.runner import with_results

if TYPE_CHECKING:
    from modc.api.source import ModelSource


@contextmanager
def in_users_terms(folder: Path, file: str, data: bytes | None, source: ModelSource | None = None) -> Iterator[None]:
    """Gives every error the path as the user wrote it, its source line, and the results so far."""
    try:
        try:
            yield
        except SourceError as fault:
            at = fault.at
            if at is None:
                raise ModelError(fault.message, Place(file)) from None
            raise ModelError(fault.message, Place(at.file, at.line), column=at.column, source_line=at.text) from None
    except ModcError as error:
        error.file = error.file or file
        if error.line and not error.source_line:
            with suppress(SourceError, ModelError, IndexError):
                _attach_source_line(error, data if error.file == file else Files(folder).read(error.file))
        error.file = str(folder / error.file)
        run = error.results if isinstance(error.results, Run) else Run(Path(file).stem)
        with_results(error, run).results = Results(run, source)
        raise


def _attach_source_line(error: ModcError, data: bytes | None) -> None:
    from modc.core.decoding import decode

    error.source_line = decode(data or b"", "").split("\n")[(error.line or 1) - 1]
    if error._subject and (found := re.search(rf"(?<!\w){re.escape(error._subject)}(?!\w)", error.source_line)):
        error.column = found.start() + 1
