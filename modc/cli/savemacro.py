"""`savemacro`: writes a model's text as it is after the macro processor, before anything in it can fail."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from modc.api.errors import in_users_terms
from modc.api.model import include_folders, read_model_file
from modc.compiler.syntax.files import Files
from modc.core.errors import ModelError, Place
from modc.core.files import write_atomically
from modc.report.script import tell

_MARK = "// Expanded by modc."


def save_expansion(file: Path, defines: Mapping[str, str], include: list[str], wanted: str | None) -> None:
    """`wanted` is from the command line: a file, empty for the usual one, or None to leave it to the first line."""
    file, data = read_model_file(file)
    if wanted is None and b"savemacro" not in data[:4096].replace(b"\0", b""):
        return
    from modc.compiler.codegen.pipeline import expanded_source

    with in_users_terms(file.parent, file.name, data):
        source, options, _ = expanded_source(
            data, file.name, Files(file.parent, include_folders(file, include)), defines
        )
    if wanted is None and options.savemacro is None:
        return
    target = Path(wanted) if wanted else file.with_name(f"{file.stem}-macroexp.mod")
    if wanted is None and options.savemacro:
        # A model file chooses no folder and no kind of file, and replaces nothing of the user's.
        if re.fullmatch(r"\w[\w -]*\.mod", options.savemacro):
            target = file.with_name(options.savemacro)
        else:
            tell("notice: in the first line, savemacro takes only a plain name that ends in .mod")
    if wanted is None and (target.is_dir() or target.exists() and _MARK.encode() not in target.read_bytes()):
        tell(f"notice: modc did not write {target}, so savemacro does not replace it")
        return
    if target.exists() and target.samefile(file):
        raise ModelError("savemacro would replace the model file: choose another name", Place(str(target)))
    write_atomically(target, f"{source.text.rstrip()}\n{_MARK}\n")
    tell(f"wrote {target}")
