"""`modc compile`: writes the generated modules."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from modc.cli.common import load_model, tell_written
from modc.cli.standalone import standalone_source
from modc.core.errors import ModelError, Place
from modc.core.files import write_atomically


def run(arguments: Namespace) -> int:
    sources: dict[Path, str] = {}
    for file in arguments.files:
        model = load_model(file, arguments)
        target = arguments.out / f"{model.name}.py"
        if target in sources:
            raise ModelError(f"two of these files would both be written to {target}", Place(str(file)))
        if target.exists() and not target.read_bytes().startswith(b"# Compiled by modc"):
            raise ModelError(
                "this file was not written by modc, so it is not replaced: choose another --out", Place(str(target))
            )
        sources[target] = (
            standalone_source(model._compiled.source, model._model) if arguments.standalone else model._compiled.source
        )
    arguments.out.mkdir(parents=True, exist_ok=True)
    for target, source in sources.items():
        write_atomically(target, source)
    tell_written(list(sources))
    return 0
