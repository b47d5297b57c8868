"""Runs each model here in Dynare, and keeps M_, oo_ and options_ at each `record`: python regenerate.py [NAME ...]

It needs Octave with Dynare on its path, or another command for that in OCTAVE. Each NAME.json has one entry for each
`record`, with the fields that differ from the entry before it, and null for one that has gone.
"""

import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from modc.run.matlab.fields.access import TABLE
from modc.run.matlab.fields.kinds import Kind

HERE = Path(__file__).parent


def plain(value):
    """Text, a struct, or an array with its shape and its elements row after row."""
    if not isinstance(value, np.ndarray):
        return None
    if value.dtype.kind == "U":
        return "".join(value.flat)
    if value.dtype.names:
        structs = [{name: plain(struct[name]) for name in value.dtype.names} for struct in value.flat]
        return {"struct": structs[0]} if len(structs) == 1 else {"shape": value.shape, "structs": structs}
    if value.dtype == object:
        return {"shape": value.shape, "cells": [plain(item) for item in value.flat]}
    if value.dtype.kind == "c":
        return plain(np.abs(value))
    return {"shape": value.shape, "numbers": [float(f"{number:.11g}") for number in value.flat]}


def fields(path, value):
    """A field that modc does not show is only named."""
    if path in TABLE or not any(other.startswith(path + ".") for other in TABLE):
        is_shown = path in TABLE and (TABLE[path].read or TABLE[path].kind is Kind.RESULT)
        yield path, plain(value) if is_shown else "not shown"
    elif value.dtype.names:
        for name in value.dtype.names:
            yield from fields(f"{path}.{name}", value[0, 0][name])


def regenerate(name):
    with tempfile.TemporaryDirectory() as folder:
        for file in (f"{name}.mod", "record.m", "observed.m"):
            shutil.copy(HERE / file, folder)
        command = shlex.split(os.environ.get("OCTAVE", "octave-cli -q --eval"))
        code = f"dynare {name} nolog; save -v7 all.mat recorded"
        subprocess.run([*command, code], cwd=folder, check=True, capture_output=True)
        recorded = loadmat(Path(folder) / "all.mat")["recorded"]
    entries, before = [], {}
    for record in recorded.flat:
        now = {path: value for top in record.dtype.names for path, value in fields(top, record[0, 0][top])}
        # The names of the fields that are not shown are much the same for every model, so one keeps them all.
        now = {
            path: value for path, value in now.items() if value != "not shown" or name == "plain" or path not in TABLE
        }
        changed = {path: value for path, value in now.items() if json.dumps(value) != json.dumps(before.get(path))}
        entries.append(changed | dict.fromkeys(sorted(before.keys() - now.keys())))
        before = now
    (HERE / f"{name}.json").write_text("[\n" + ",\n".join(map(json.dumps, entries)) + "\n]\n")


if __name__ == "__main__":
    for model in sys.argv[1:] or sorted(file.stem for file in HERE.glob("*.mod")):
        regenerate(model)
