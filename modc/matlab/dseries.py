"""As much of Dynare's dseries as hands data to an estimation: making one, and choosing its series and its dates.

To all other code a dseries is an unknown value. A statement that fails on one may have changed it in place.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from modc.core.dates import date_label, label_form, read_date
from modc.core.errors import ModelError, Place
from modc.matlab.faults import MatlabError
from modc.matlab.machine import Machine
from modc.matlab.trees import Node, call_of
from modc.matlab.values import Value, integer, is_numeric, is_text, reals, text, texts


class Dseries(ModelError):
    def __init__(self, place: Place, source: str | dict[str, Value], start: str, written: Mapping[str, Any]) -> None:
        super().__init__("modc uses a dseries only as the data of an estimation", place)
        #: The name of a file, or the series by name.
        self.source = source
        #: The date of the first row, if it is given, and the first and the last date that have been chosen.
        self.start = start
        self.window: tuple[str, str] | None = None
        #: What the run had written when it was made.
        self.written = dict(written)
        #: Why it may have changed since.
        self.doubt: ModelError | None = None

    def __copy__(self) -> Dseries:
        other = Dseries(Place(self.file or "", self.line), self.source, self.start, self.written)
        other.window, other.doubt = self.window, self.doubt
        return other


def dseries_in(run: Machine, node: Node, evaluate: Callable[[Machine, Node], Value]) -> Dseries | None:
    """For `dseries(file)`, `dseries(file, date)`, `dseries(matrix, date, names)` and `ts{'y', 'c'}(first:last)`."""

    def date(given: Node) -> str:
        if given[0] == "binary" and len(given) == 4 and given[2] in ("+", "-"):
            periods = integer(evaluate(run, given[3]))
            return str(read_date(date(given[1]), run.place()).later(periods if given[2] == "+" else -periods))
        name, arguments = call_of(given)
        value = evaluate(run, arguments[0] if name == "dates" and len(arguments) == 1 else given)
        label = date_label(text(value)) if is_text(value) else ""
        if label_form(label) in ("", "number", "day"):
            raise MatlabError("a dseries needs a date here, such as '1950Q1'")
        return label

    if node[0] != "index" or node[1][0] != "name":
        return None
    found, steps = run.variable(node[1][1]), node[2]
    if found is None and node[1][1] == "dseries" and steps[0][0] == "(" and 1 <= len(steps[0][1]) <= 3:
        (_, (first, *rest)), *steps = steps
        source = _source(evaluate(run, first), *(evaluate(run, names) for names in rest[1:]))
        found = Dseries(run.place(), source, date(rest[0]) if rest else "", run.files.saved) if source else None
    if not isinstance(found, Dseries):
        return None
    found = copy.copy(found)
    for kind, inner in steps:
        if kind == "(" and len(inner) == 1 and inner[0][0] == "range" and not (inner[0][2] or found.window):
            found.window = date(inner[0][1]), date(inner[0][3])
        elif kind != "{":
            # Braces only leave out series, and an estimation takes its own by their names.
            return None
    return found


def _source(first: Value, names: Value | None = None) -> str | dict[str, Value] | None:
    if names is None:
        return text(first) if is_text(first) else None
    if not is_numeric(first):
        return None
    columns, headings = np.atleast_2d(reals(first)).T, [name.strip() for name in texts(names)]
    if len(headings) != len(columns):
        raise MatlabError(f"dseries has {len(headings)} names for {len(columns)} columns")
    return dict(zip(headings, columns.copy(), strict=True))
