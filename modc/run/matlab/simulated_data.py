"""datatomfile, dynasave and dynatype. The run keeps what they write, for an estimation or a `load`, and for --out."""

from __future__ import annotations

import posixpath
from collections.abc import Sequence

import numpy as np

from modc.core.errors import Place
from modc.matlab.faults import MatlabError
from modc.matlab.library import Call
from modc.matlab.machine import Machine
from modc.matlab.values import EMPTY, Value, column, is_empty, known, reals, text, texts
from modc.run.matlab.variables import declared_count, names_of
from modc.run.state import RunState

#: Dynare writes a data file's numbers with so many digits.
_DIGITS = 8


def datatomfile(state: RunState, call: Call, name: Value, listed: Value = EMPTY, headings: Value = EMPTY) -> None:
    """`headings` are other names for the variables in the file."""
    run, file = call.run, text(name).removesuffix(".m") + ".m"
    run.files.start_writing(file, "datatomfile", run.place())
    paths = _paths(state, run, _names(listed))
    names = _names(headings) or list(paths)
    if len(names) != len(paths):
        raise MatlabError("datatomfile needs one name for each variable")
    rounded = (column([float(f"{value:.{_DIGITS}g}") for value in np.ravel(path)]) for path in paths.values())
    run.files.keep(file, dict(zip(names, rounded, strict=True)))


def dynasave(state: RunState, call: Call, name: Value, listed: Value = EMPTY) -> None:
    save_paths(state, call.run, text(name), _names(listed), call.run.place())


def save_paths(state: RunState, run: Machine, name: str, listed: Sequence[str], place: Place) -> None:
    file = name if posixpath.splitext(name)[1] else name + ".mat"
    run.files.start_writing(file, "dynasave", place)
    run.files.keep(file, _paths(state, run, listed))


def type_paths(state: RunState, run: Machine, file: str, listed: Sequence[str], place: Place) -> None:
    """Each variable's name, and under it its values."""
    run.files.start_writing(file, "dynatype", place)
    lines = []
    for name, path in _paths(state, run, listed).items():
        lines += [name, *(f"{value:15.{_DIGITS}g}" for value in np.ravel(path))]
    run.files.keep(file, "".join(line + "\n" for line in lines).encode())


def _names(value: Value) -> list[str]:
    return [] if is_empty(value) else [name.strip() for name in texts(value)]


def _paths(state: RunState, run: Machine, listed: Sequence[str]) -> dict[str, Value]:
    """Columns of the last simulation. Without a list, those of all the declared endogenous variables."""
    endogenous, exogenous, results = names_of(state, "endo"), names_of(state, "exo"), run.globals["oo_"]
    simulated = np.atleast_2d(reals(known(results.field("endo_simul"))))
    if not simulated.size:
        raise MatlabError("nothing has been simulated: give stoch_simul the option periods")
    paths = {}
    for name in listed or endogenous[: declared_count(state)]:
        if name in endogenous:
            paths[name] = column(simulated[endogenous.index(name)])
        elif name in exogenous:
            paths[name] = column(np.atleast_2d(reals(known(results.field("exo_simul"))))[:, exogenous.index(name)])
        else:
            raise MatlabError(f"there is no variable '{name}' to write", name)
    return paths
