"""Dynare's class `dseries`: named series over consecutive dates.

Dynare's methods that end in an underscore change a dseries in place. modc lacks them, so a statement that fails on a
dseries leaves it in doubt.
"""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.core.dates import PER_YEAR, Date
from modc.core.errors import ModelError
from modc.matlab.dates import Dates
from modc.matlab.faults import CannotRun, MatlabError, Unknown
from modc.matlab.limits import checked_shape
from modc.matlab.values import (
    Object,
    Value,
    cell_column,
    integer,
    is_numeric,
    is_text,
    number,
    reals,
    simplest,
    text,
)
from modc.numerics.arrays import Array

#: Where a dseries starts if it is given no date.
FIRST_DATE = Date("Y", 1)
_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
# Dynare's default for the Hodrick-Prescott filter.
_SMOOTHING = 1600.0
# Without groups, with few repetitions and on short names, matching cannot take long.
_PLAIN_PATTERN, _MOST_REPETITIONS, _LONGEST_NAME = re.compile(r"\[[^(){}]{1,200}\]"), 3, 64


@dataclass(eq=False)
class Dseries(Object):
    class_name = "dseries"

    names: Sequence[str]
    #: A row for each date, and a column for each name.
    data: Array
    start: Date
    #: Why it may have changed since it was made.
    doubt: ModelError | None = None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.known().data.shape

    @property
    def dates(self) -> Dates:
        return Dates.following(self.start, len(self.data))

    def known(self) -> Dseries:
        if self.doubt:
            raise Unknown(self.doubt)
        return self

    def holding(self, data: Array) -> Dseries:
        return Dseries(self.names, data, self.start)

    def shown(self) -> str:
        rows = [["", *self.known().names]]
        rows += [[label, *(f"{x:.5g}" for x in row)] for label, row in zip(self.dates.labels(), self.data, strict=True)]
        widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
        return "\n".join(" | ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def part(self, step: tuple[str, Any]) -> Value:
        kind, key = step
        self.known()
        if kind == "." and key in _PROPERTIES:
            return _PROPERTIES[key](self)
        if kind == "." and self.has_method(key):
            return self.applied(key, [self])
        if kind in ".{":
            names = [key] if kind == "." else [name for given in key for name in _spelled_out(given, self.names)]
            columns = [self._column(name) for name in names]
            return Dseries([self.names[position] for position in columns], self.data[:, columns], self.start)
        if len(key) != 1:
            raise CannotRun("modc indexes a dseries by dates, or by a lead or a lag")
        return self._within(key[0]) if isinstance(key[0], Dates) else _lag(self, -integer(key[0]))

    def with_part(self, steps: Sequence[tuple[str, Any]], new: Value) -> Value:
        """As in Dynare, the names are then in alphabetical order."""
        kind, key = steps[0]
        names = [key] if kind == "." else key
        if steps[1:] or kind == "(" or not (isinstance(new, Dseries) and all(map(is_text, names))):
            raise CannotRun("modc changes a dseries only by whole series, as in ts.y = log(ts.y)")
        if len(names) != len(new.names) or any(name in _PROPERTIES or "@" in name or "[" in name for name in names):
            raise CannotRun(f"modc cannot give {len(new.names)} series the names {', '.join(names)}")
        start, (old, added) = aligned([self, new])
        columns = dict(zip(self.names, old.T, strict=True)) | dict(zip(names, added.T, strict=True))
        return Dseries(sorted(columns), np.array([columns[name] for name in sorted(columns)]).T, start)

    def has_method(self, name: str) -> bool:
        return name in _METHODS and name not in self.names

    @np.errstate(all="ignore")
    def applied(self, name: str, arguments: Sequence[Value]) -> Value | None:
        self.known()
        if name in _OPERATORS:
            return _operated(name, *arguments)
        if name == "horzcat" and all(isinstance(each, Dseries) for each in arguments):
            return _side_by_side(arguments)
        if name in ("length", "numel"):
            raise CannotRun(f"{name} does not count a dseries: use nobs or vobs")
        if name in ("nobs", "vobs", "firstdate", "lastdate", "frequency"):
            return _PROPERTIES[name](self)
        return simplest(_METHODS[name](*arguments)) if name in _METHODS and arguments[0] is self else None

    def _column(self, name: Value) -> int:
        if not is_text(name) and 1 <= integer(name) <= len(self.names):
            return integer(name) - 1
        if not is_text(name) or text(name) not in self.names:
            # It may be a pattern that modc does not read, or one of Dynare's methods.
            raise CannotRun(f"the dseries has no series '{name}', and modc no such method", str(name))
        return self.names.index(text(name))

    def _within(self, wanted: Dates) -> Dseries:
        rows = wanted.ordinals - self.start.ordinal
        if not len(rows) or (np.diff(rows) != 1).any():
            raise CannotRun("modc takes only consecutive dates from a dseries")
        if wanted.frequency != self.start.frequency or rows[0] < 0 or rows[-1] >= len(self.data):
            asked, held = (" to ".join(each.labels()[:1] + each.labels()[-1:]) for each in (wanted, self.dates))
            raise MatlabError(f"the dseries runs from {held}, so it lacks some of {asked}")
        return Dseries(self.names, self.data[rows], self.start.later(int(rows[0])))


def _spelled_out(name: Value, known_names: Sequence[str]) -> list[Value]:
    """'g@p,y@_obs' stands for gp_obs and gy_obs, and '[g.*]' for every name that the regular expression matches whole."""
    if not isinstance(name, str):
        return [name]
    if _PLAIN_PATTERN.fullmatch(name) and sum(map(name.count, "*+?")) <= _MOST_REPETITIONS:
        with suppress(re.error):
            return [each for each in known_names if re.fullmatch(name[1:-1], each[:_LONGEST_NAME])] or [name]
    pieces = [piece.split(",") if place % 2 else [piece] for place, piece in enumerate(name.split("@"))]
    if len(pieces) % 2 == 0 or math.prod(map(len, pieces)) > len(known_names):
        return [name]
    return ["".join(map(str.strip, choice)) for choice in itertools.product(*pieces)]


def aligned(series: Sequence[Dseries]) -> tuple[Date, list[Array]]:
    """The first of all their dates, and the data of each over all of them, with NaN where it has none."""
    filled = [each for each in series if each.known().data.size] or series
    if len({each.start.frequency for each in filled}) > 1:
        raise MatlabError("these dseries have different frequencies")
    start = min(each.start for each in filled)
    count = max(each.start.ordinal + len(each.data) for each in filled) - start.ordinal
    tables = [np.full(checked_shape([count, len(each.names)]), np.nan) for each in series]
    for table, each in zip(tables, series, strict=True):
        if each.data.size:
            table[each.start.ordinal - start.ordinal :][: len(each.data)] = each.data
    return start, tables


def _side_by_side(series: Sequence[Dseries]) -> Dseries:
    names = [name for each in series for name in each.names]
    if len(set(names)) < len(names):
        raise MatlabError("dseries that are joined cannot share a name")
    start, tables = aligned(series)
    return Dseries(names, np.hstack(tables), start)


def _operated(sign: str, left: Value, right: Value) -> Dseries | None:
    """A number stands for each date and each series, a row for each date, and a single series for each series."""
    series = [side for side in (left, right) if isinstance(side, Dseries)]
    if not all(isinstance(side, Dseries) or is_numeric(side) for side in (left, right)):
        return None
    start, tables = aligned(series)
    sides = [tables.pop(0) if isinstance(side, Dseries) else reals(side) for side in (left, right)]
    names = max(series, key=lambda each: len(each.names)).names
    shape = (max(len(side) for side in sides), len(names))
    if any(side.ndim > 2 or len(side) not in (1, shape[0]) or side.shape[1] not in (1, shape[1]) for side in sides):
        raise MatlabError(f"the two sides of {sign} have different numbers of series or of dates")
    if sign == "^" and ((sides[0] < 0) & (sides[1] % 1 > 0)).any():
        raise CannotRun("modc's dseries hold no complex numbers")
    return Dseries(names, _OPERATORS[sign](*sides), start)


def _lag(series: Dseries, periods: Value = 1.0) -> Dseries:
    rows = np.arange(len(series.data)) - integer(float(periods))
    is_there = (rows >= 0) & (rows < len(series.data))
    return series.holding(np.where(is_there[:, None], series.data.take(rows, axis=0, mode="clip"), np.nan))


def _change(per_year: int | None, growth: bool) -> Callable[[Dseries], Dseries]:
    """From one period, month, quarter or year before."""

    def change(series: Dseries) -> Dseries:
        periods = PER_YEAR[series.start.frequency] / per_year if per_year else 1.0
        if periods % 1:
            raise MatlabError("the dseries has too low a frequency for this change")
        before = _lag(series, periods).data
        return series.holding(series.data / before - 1 if growth else series.data - before)

    return change


def _log(series: Dseries) -> Dseries:
    if (series.data <= 0).any():
        raise MatlabError("the logarithm of a dseries needs positive values")
    return series.holding(np.log(series.data))


def _cumsum(series: Dseries) -> Dseries:
    """It starts at the first date at which all series have a value."""
    first = int(np.isfinite(series.data).all(axis=1).argmax())
    return series.holding(np.vstack([series.data[:first], np.cumsum(series.data[first:], axis=0)]))


def _cycle(series: Dseries, smoothing: Value = _SMOOTHING) -> Dseries:
    from modc.numerics.hodrick_prescott import hodrick_prescott_cycle

    return series.holding(hodrick_prescott_cycle(series.data.T, number(smoothing)).T)


def _renamed(series: Dseries, old: Value, new: Value) -> Dseries:
    if text(old) not in series.names or text(new) in series.names:
        raise MatlabError(f"the dseries has no '{text(old)}', or has '{text(new)}' already")
    return Dseries([text(new) if name == text(old) else name for name in series.names], series.data, series.start)


_PROPERTIES: dict[str, Callable[[Dseries], Value]] = {
    "data": lambda series: simplest(series.data.copy()),
    "name": lambda series: cell_column(series.names),
    "dates": lambda series: series.dates,
    "nobs": lambda series: float(len(series.data)),
    "vobs": lambda series: float(len(series.names)),
    **dict.fromkeys(("freq", "frequency"), lambda series: float(PER_YEAR[series.start.frequency])),
    **dict.fromkeys(("init", "first", "firstdate"), lambda series: Dates.following(series.start, 1)),
    **dict.fromkeys(("last", "lastdate"), lambda series: Dates.following(series.start.later(len(series.data) - 1), 1)),
}
_METHODS: dict[str, Callable[..., Any]] = {
    "uminus": lambda series: series.holding(-series.data),
    "log": _log,
    "exp": lambda series: series.holding(np.exp(series.data)),
    "abs": lambda series: series.holding(np.abs(series.data)),
    "lag": _lag,
    "lead": lambda series, periods=1.0: _lag(series, -periods),
    "diff": _change(None, growth=False),
    **{f"{unit}diff": _change(per_year, growth=False) for unit, per_year in (("m", 12), ("q", 4), ("y", 1))},
    **{f"{unit}growth": _change(per_year, growth=True) for unit, per_year in (("m", 12), ("q", 4), ("y", 1))},
    "cumsum": _cumsum,
    "mean": lambda series: series.data.mean(axis=0),
    "std": lambda series: series.data.std(axis=0, ddof=1),
    "center": lambda series: series.holding(series.data - series.data.mean(axis=0)),
    "hpcycle": _cycle,
    "hptrend": lambda series, *smoothing: series.holding(series.data - _cycle(series, *smoothing).data),
    "rename": _renamed,
    "copy": lambda series: series.holding(series.data),
    "isempty": lambda series: not series.data.size,
}
#: The functions that exist only for a dseries or for dates.
ONLY_METHODS = """lag lead mdiff qdiff ydiff mgrowth qgrowth ygrowth hpcycle hptrend nobs vobs firstdate lastdate frequency
    date2string subperiod center rename copy year strings""".split()
