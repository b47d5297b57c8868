"""Writes the files that a model's own statements have made. They go into the output folder, and nowhere else."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from modc.core.files import write_atomically
from modc.core.results import Run, Scenario
from modc.core.tables.sheets import TEXT_MARK, is_workbook

#: What some file system does not allow in a name, and a leading dot, which would hide the file or set up a program.
_NOT_IN_A_NAME = re.compile(r'^\.|[<>:"|?*\x00-\x1f]|[. ]$')
_LONGEST_NAME = 200


def save_own_files(
    run: Run, folder: Path, inputs: Collection[Path], is_reserved: Callable[[str], object]
) -> list[Path]:
    """With several scenarios, each has a folder of its name. What is renamed or left out gets a notice.

    `inputs` are the files that the model was read from, and `is_reserved` tells the names of modc's own results.
    """
    written: list[Path] = []

    def is_taken(target: Path) -> bool:
        is_input = target.exists() and any(each.exists() and target.samefile(each) for each in inputs)
        return is_input or target in written or bool(target.parent == folder and is_reserved(target.name))

    for scenario in run.scenarios:
        home = [scenario.name] if len(run.scenarios) > 1 else []
        for name, contents in scenario._file_contents.items():
            wanted = folder.joinpath(*_plain_parts("/".join([*home, name])))
            wanted = wanted.with_suffix(".xlsx") if is_workbook(name) and isinstance(contents, bytes) else wanted
            target = next(each for each in _alternatives(wanted) if not is_taken(each))
            if obstacle := _obstacle(target, folder):
                _remark(scenario, f"'{name}' is not written: {obstacle}")
                continue
            if target != wanted:
                _remark(scenario, f"'{name}' is written as {target.name}, so that it replaces no input or other result")
            target.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(target, _file_bytes(name, contents))
            written.append(target)
    return written


def _plain_parts(name: str) -> list[str]:
    """Without what would lead upwards or to another drive."""
    parts = [part for part in re.sub(r"(^|/)[A-Za-z]:", "/", name).split("/") if part.strip(".")]
    return [_NOT_IN_A_NAME.sub("_", part[-_LONGEST_NAME:]) for part in parts] or ["_"]


def _alternatives(wanted: Path) -> Iterator[Path]:
    yield wanted
    number = 1
    while True:
        yield wanted.with_stem(f"{wanted.stem}_output{number if number > 1 else ''}")
        number += 1


def _obstacle(target: Path, folder: Path) -> str:
    steps = [target, *(parent for parent in target.parents if folder in parent.parents)]
    for step in steps:
        if step.is_symlink() or not step.resolve().is_relative_to(folder.resolve()):
            return f"{step} is a link, and modc writes only inside the output folder"
        if step.exists() and step.is_dir() == (step is target):
            return f"{step} is in the way"
    return ""


def _remark(scenario: Scenario, text: str) -> None:
    if text not in scenario.notices:
        scenario.notices.append(text)


def _file_bytes(name: str, contents: dict[str, Any] | bytes) -> bytes:
    if isinstance(contents, bytes):
        return _workbook(json.loads(contents)) if is_workbook(name) else contents
    if name.endswith(".m"):
        return "".join(map(_script_column, contents, contents.values())).encode()
    from modc.report.mat_file import variables_file

    return variables_file(contents)


def _script_column(name: str, values: Any) -> str:
    numbers = "".join(f"{value!r}\n" for value in np.ravel(values).tolist())
    return f"{name} = [\n{numbers}];\n"


def _workbook(sheets: dict[str, list[list[str]]]) -> bytes:
    from openpyxl import Workbook

    from modc.report.cells import append_row, sheet_title

    workbook, stream = Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(sheet_title(title, workbook.sheetnames))
        for number, row in enumerate(rows, 1):
            append_row(sheet, number, map(_cell_value, row))
    workbook.save(stream)
    return stream.getvalue()


def _cell_value(word: str) -> Any:
    try:
        return word.removeprefix(TEXT_MARK) if word.startswith(TEXT_MARK) else float(word)
    except ValueError:
        return word or None
