"""MATLAB's values from the bytes of a `.mat` file, a text file of numbers, or a workbook's cells."""

from __future__ import annotations

import io
import json
import math
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from modc.core.errors import ModelError, Place
from modc.matlab.faults import CannotRun, Fault, MatlabError
from modc.matlab.limits import MAX_BYTES, checked_shape
from modc.matlab.values import EMPTY, Value, cell, simplest, struct_array

_PLAIN_NUMBER = re.compile(r"-?\d+\.?\d*(e[-+]\d+)?")


def read_mat_file(data: bytes, file: str, place: Place | None = None, wanted: Sequence[str] = ()) -> dict[str, Value]:
    """The variables of a file of version 4 to 7. One of a kind that modc lacks is unknown."""
    from scipy.io import loadmat, whosmat

    if data.startswith((b"MATLAB 7.3", b"# Created by Octave")):
        raise CannotRun(f"modc cannot read the format of '{file}': save it with the option -v7")
    if data.startswith(b"version https://git-lfs"):
        raise CannotRun(f"'{file}' is only a Git LFS pointer: fetch the file with git lfs pull")
    try:
        sizes = {name: math.prod(shape) for name, shape, _ in whosmat(io.BytesIO(data))}
        names = [name for name in sizes if any(fnmatchcase(name, pattern) for pattern in wanted or "*")]
        if 8 * sum(sizes[name] for name in names) > MAX_BYTES:
            raise CannotRun(f"'{file}' holds more than the limit of {MAX_BYTES // 2**30} GB")
        options = {"chars_as_strings": False, "variable_names": names}
        # Only the first way keeps logicals apart from numbers, and only the second keeps imaginary parts.
        typed, raw = (loadmat(io.BytesIO(data), mat_dtype=as_typed, **options) for as_typed in (True, False))
    except Fault:
        raise
    except Exception:  # SciPy's reader fails in many ways on a damaged file.
        raise CannotRun(f"'{file}' is no .mat file, or is damaged") from None
    unreadable = ModelError(f"'{file}' holds a kind of value that modc cannot read", place)
    return {name: _converted(typed[name], raw[name], unreadable) for name in names if name in typed and name[0] != "_"}


def _converted(typed: Any, raw: Any, unreadable: ModelError) -> Value:
    if hasattr(raw, "toarray"):
        checked_shape(raw.shape)
        return simplest(raw.toarray())
    if type(typed) is not np.ndarray:
        return unreadable
    if typed.dtype.kind not in "OV":
        return simplest(raw if raw.dtype.kind == "c" else typed.astype("U1") if typed.dtype.kind == "U" else typed)
    pairs = list(zip(typed.ravel("F"), raw.ravel("F"), strict=True))
    if fields := typed.dtype.names:
        structs = ({name: _converted(one[name], other[name], unreadable) for name in fields} for one, other in pairs)
        return simplest(struct_array(structs, fields, typed.shape))
    if pairs and pairs[0][0] is None:
        return {}
    return cell((_converted(one, other, unreadable) for one, other in pairs), typed.shape)


def read_numbers(
    data: bytes,
    file: str,
    skipped_rows: int = 0,
    skipped_columns: int = 0,
    blank: float = math.nan,
    headed: bool = False,
) -> Value:
    """A table with spaces, tabs, commas or semicolons between its cells. If `headed`, lines of text may come first."""
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    rows: list[list[float]] = []
    for number, line in list(enumerate(data.decode(encoding, "replace").splitlines(), 1))[skipped_rows:]:
        line = re.split("[%#]", line)[0].strip()
        words = re.split(r"\s*[,;]\s*|\s+", line.removesuffix(";"))[skipped_columns:]
        cells = [_number(word) if word else blank for word in words]
        if not line or (headed and not rows and all(found is None or found != found for found in cells)):
            continue
        if None in cells and not headed:
            raise CannotRun(f"'{words[cells.index(None)][:30]}' on line {number} of '{file}' is not a number")
        if re.search(r"\d,\d", line) and re.search(r"[;\t]|\d +[-\d]", line.rstrip(";")):
            raise CannotRun(f"line {number} of '{file}' seems to have decimal commas: write numbers with a point")
        if rows and len(cells) != len(rows[0]):
            raise CannotRun(f"line {number} of '{file}' has {len(cells)} numbers, and the first has {len(rows[0])}")
        rows.append([math.nan if found is None else found for found in cells])
    return simplest(np.array(rows) if rows else np.zeros((0, 0)))


def read_sheet(data: bytes, file: str, sheet: str | int, area: str) -> Value:
    """The numbers in an area such as B2:C9, less the outer rows and columns that have none. Other cells are NaN.

    `data` has the cells as JSON, as the compiler left them.
    """
    sheets = json.loads(data)
    titles = {key: title for number, title in enumerate(sheets, 1) for key in (number, title)}
    if sheet not in titles:
        raise MatlabError(f"'{file}' has no sheet '{sheet}'; there are: {', '.join(sheets)}")
    rows = sheets[titles[sheet]]
    if area:
        (left, top), (right, bottom) = re.findall(r"([A-Z]*)(\d*)(?::|$)", area.upper())[:2]
        columns = slice(_column_number(left or "A") - 1, _column_number(right) or None)
        rows = [row[columns] for row in rows[int(top or 1) - 1 : int(bottom) if bottom else None]]
    table = np.full(checked_shape([len(rows), max(map(len, rows), default=0)]), math.nan)
    for filled, row in zip(table, rows, strict=True):
        # MATLAB takes these for numbers on some systems and for text on others, which shifts the columns.
        for word in (word for word in row if re.fullmatch(r"\d{4}-\d\d-\d\d|True|False", word)):
            raise CannotRun(f"modc's xlsread takes no date or truth value, such as {word}: give a range without it")
        filled[: len(row)] = [float(word) if _PLAIN_NUMBER.fullmatch(word) else math.nan for word in row]
    down, across = np.nonzero(~np.isnan(table))
    return simplest(table[down.min() : down.max() + 1, across.min() : across.max() + 1]) if down.size else EMPTY


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _number(word: str) -> float | None:
    try:
        return float(word.strip('"').lower().replace("d", "e"))
    except ValueError:
        return None
