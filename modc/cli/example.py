"""`modc example`: lists the shipped models, or copies one out."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from itertools import takewhile
from pathlib import Path

from modc.cli.common import tell_written
from modc.core.errors import ModelError, Place
from modc.core.files import write_atomically
from modc.core.results import name_hint

_PACKAGE = Path(__file__).parent.parent
# A wheel has them inside the package, and a checkout beside it.
MODELS_FOLDER = _PACKAGE / "models" if (_PACKAGE / "models").is_dir() else _PACKAGE.parent / "models"


def run(arguments: Namespace) -> int:
    if arguments.name:
        tell_written(copy_example(arguments.name, arguments.out))
        return 0
    summaries = example_summaries()
    for name, summary in summaries.items():
        print(f"{name:{max(map(len, summaries))}}  {summary}")
    return 0


def example_summaries() -> dict[str, str]:
    """The first sentence of each model's opening comment."""
    summaries = {}
    for file in sorted(MODELS_FOLDER.glob("*.mod")):
        comment = takewhile(lambda line: line.startswith("// "), file.read_text(encoding="utf-8").splitlines())
        summaries[file.stem] = re.split(r"(?<=\w\w)\.(?: |$)|(?<=\"),", " ".join(line[3:] for line in comment))[0]
    return summaries


def copy_example(name: str, folder: Path) -> list[Path]:
    """A model's includes are in the folder of the same name. Nothing is written if anything is in the way."""
    name, known = name.removesuffix(".mod"), example_summaries()
    if name not in known:
        raise ModelError(f"there is no example '{name}'; {name_hint(name, known)}")
    sources = [MODELS_FOLDER / f"{name}.mod", *sorted((MODELS_FOLDER / name).rglob("*.*"))]
    copies = {folder / source.relative_to(MODELS_FOLDER): source for source in sources}
    for target in copies:
        if os.path.lexists(target):
            raise ModelError(
                "this file exists, and is not replaced: move it, or choose another --out", Place(str(target))
            )
    for target in copies:
        target.parent.mkdir(parents=True, exist_ok=True)
    for target, source in copies.items():
        write_atomically(target, source.read_bytes())
    return list(copies)
