"""Dynare's class `dates`: a list of periods of one frequency."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.core.dates import PER_YEAR, Date, date_label, label_form, read_date
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.indexing import part_of
from modc.matlab.limits import check_count
from modc.matlab.values import Object, Value, cell, column, flat, integer, is_numeric, is_text, reals, text
from modc.numerics.arrays import Array

_COMPARISONS = {
    "==": operator.eq,
    "~=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True, eq=False)
class Dates(Object):
    class_name = "dates"

    frequency: str
    #: For each, how many such periods have passed since the year 0.
    ordinals: Array

    @classmethod
    def following(cls, first: Date, count: int) -> Dates:
        return cls(first.frequency, first.ordinal + np.arange(count))

    @property
    def shape(self) -> tuple[int, ...]:
        return len(self.ordinals), 1

    @property
    def only(self) -> Date:
        if len(self.ordinals) != 1:
            raise MatlabError(f"one date is needed here, and there are {len(self.ordinals)}")
        return Date(self.frequency, int(self.ordinals[0]))

    def labels(self) -> list[str]:
        return [str(Date(self.frequency, ordinal)) for ordinal in self.ordinals.tolist()]

    def shown(self) -> str:
        return f"<dates: {', '.join(self.labels())}>"

    def part(self, step: tuple[str, Any]) -> Value:
        kind, key = step
        if kind == "(" and len(key) == 1:
            return Dates(self.frequency, flat(part_of(column(self.ordinals), key)).astype(int))
        if kind == "." and key in _METHODS:
            return self.applied(key, [self])
        raise CannotRun(f"modc's dates have no {f'property {key}' if kind == '.' else 'such index'}")

    def has_method(self, name: str) -> bool:
        return name in _METHODS and name not in ("freq", "ndat")

    def applied(self, name: str, arguments: Sequence[Value]) -> Value | None:
        if any(each.frequency != self.frequency for each in arguments if isinstance(each, Dates) and each.shape[0]):
            raise MatlabError("these dates have different frequencies")
        if name in ("horzcat", "vertcat") and all(isinstance(each, Dates) for each in arguments):
            return Dates(self.frequency, np.concatenate([each.ordinals for each in arguments]))
        if name == ":":
            return _range(*arguments)
        if name in (*_COMPARISONS, "+", "-"):
            return _operated(name, *arguments)
        if name == "isequal":
            return all(isinstance(each, Dates) and each.labels() == self.labels() for each in arguments)
        if name in ("size", "numel"):
            raise CannotRun(f"{name} does not count dates: use length")
        return _METHODS[name](self) if name in _METHODS and len(arguments) == 1 else None


def new_dates(*arguments: Value) -> Dates:
    """`dates('1990Q1', '1990Q2')`, `dates('Q', years, quarters)` or `dates(4, years, quarters)`."""
    if len(arguments) == 1 and isinstance(arguments[0], Dates):
        return arguments[0]
    if arguments and all(map(is_text, arguments)) and len(text(arguments[0])) > 1:
        each = [Dates.following(date_in(argument), 1) for argument in arguments]
        return each[0].applied("horzcat", each)  # type: ignore[return-value]
    if not 2 <= len(arguments) <= 3:
        raise TypeError
    given = text(arguments[0]).upper().replace("A", "Y") if is_text(arguments[0]) else integer(arguments[0])
    [frequency] = [letter for letter, count in PER_YEAR.items() if given in (letter, count)]
    years, within = _whole(arguments[1]), _whole(arguments[2]) if arguments[2:] else np.ones(1, int)
    if not ((within >= 1) & (within <= PER_YEAR[frequency])).all():
        raise MatlabError(f"the part of the year is a number from 1 to {PER_YEAR[frequency]}")
    return Dates(frequency, years * PER_YEAR[frequency] + within - 1)


def date_in(value: Value) -> Date:
    """One date, given as such, as text, or as the number of a year."""
    if isinstance(value, Dates):
        return value.only
    label = date_label(text(value)) if is_text(value) else f"{integer(value)}Y"
    if label_form(label) not in PER_YEAR:
        raise CannotRun(f"modc takes dates such as '1950Y', '1950Q1' and '1950M12', and not '{text(value)[:30]}'")
    return read_date(label, None)


def _whole(value: Value) -> Array:
    numbers = flat(reals(value))
    if (numbers % 1 != 0).any():
        raise MatlabError("dates are counted in whole numbers")
    return numbers.astype(int)


def _range(first: Value, step: Value, last: Value) -> Dates:
    if not (isinstance(first, Dates) and isinstance(last, Dates) and integer(step) > 0):
        raise MatlabError("a range of dates has a date at each end, and a positive step")
    if last.only < first.only:
        raise MatlabError(f"the range of dates ends in {last.only}, before it begins in {first.only}")
    check_count(last.only.ordinal - first.only.ordinal)
    return Dates(first.frequency, np.arange(first.only.ordinal, last.only.ordinal + 1, integer(step)))


def _operated(sign: str, left: Value, right: Value) -> Value | None:
    are_dates = isinstance(left, Dates) and isinstance(right, Dates)
    if are_dates and 1 not in (left.shape[0], right.shape[0]) and left.shape != right.shape:
        raise MatlabError("these lists of dates have different lengths")
    if are_dates and sign in _COMPARISONS:
        return _COMPARISONS[sign](left.ordinals, right.ordinals)[:, None]
    if are_dates and sign == "-":
        return column(left.ordinals - right.ordinals)
    dates, periods = (right, left) if sign == "+" and isinstance(right, Dates) else (left, right)
    if not (
        isinstance(dates, Dates) and is_numeric(periods) and sign in "+-" and 1 in (dates.shape[0], np.size(periods))
    ):
        return None
    return Dates(dates.frequency, dates.ordinals + (1 if sign == "+" else -1) * _whole(periods))


_METHODS: dict[str, Callable[[Dates], Any]] = {
    "freq": lambda dates: float(PER_YEAR[dates.frequency]),
    **dict.fromkeys(("ndat", "length"), lambda dates: float(len(dates.ordinals))),
    "isempty": lambda dates: not len(dates.ordinals),
    "double": lambda dates: column(dates.ordinals / PER_YEAR[dates.frequency]),
    "year": lambda dates: column(dates.ordinals // PER_YEAR[dates.frequency]),
    "subperiod": lambda dates: column(dates.ordinals % PER_YEAR[dates.frequency] + 1),
    **dict.fromkeys(("char", "date2string"), lambda dates: str(dates.only)),
    "strings": lambda dates: cell(dates.labels()),
    "min": lambda dates: Dates(dates.frequency, np.sort(dates.ordinals)[:1]),
    "max": lambda dates: Dates(dates.frequency, np.sort(dates.ordinals)[-1:]),
    "sort": lambda dates: Dates(dates.frequency, np.sort(dates.ordinals)),
}
