"""Dates, such as 2030Y and 2025Q1, and the periods of a simulation that they stand for."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from modc.core.errors import ModelError, Place

_PER_YEAR = {"Y": 1, "S": 2, "Q": 4, "M": 12}
_DATE = re.compile(r"(\d+)([YSQM])(\d*)")
_DAY = re.compile(r"(\d{4})-(\d\d)-\d\d")


class Date(NamedTuple):
    frequency: str
    #: How many such periods have passed since the year 0.
    ordinal: int

    def __str__(self) -> str:
        year, within = divmod(self.ordinal, _PER_YEAR[self.frequency])
        return f"{year}Y" if self.frequency == "Y" else f"{year}{self.frequency}{within + 1}"

    def later(self, periods: int) -> Date:
        return Date(self.frequency, self.ordinal + periods)


def read_date(text: Any, place: Place | None) -> Date:
    found = _DATE.fullmatch(str(text))
    if not found or not 1 <= int(found[3] or 1) <= _PER_YEAR[found[2]]:
        raise ModelError(f"{text} is no date: write it as in 2030Y, 2025S2, 2025Q1 or 2025M12", place)
    return Date(found[2], int(found[1]) * _PER_YEAR[found[2]] + int(found[3] or 1) - 1)


def period_of(when: Any, first: Date | None, place: Place | None) -> Any:
    """A number stays as it is. `first` is the date of period 1."""
    if not isinstance(when, str):
        return when
    if first is None:
        raise ModelError(f"the date {when} needs perfect_foresight_setup(first_simulation_period = ...)", place)
    date = read_date(when, place)
    if date.frequency != first.frequency:
        raise ModelError(f"{when} has another frequency than the simulation, which starts in {first}", place)
    return float(date.ordinal - first.ordinal + 1)


def period_of_row(label: str, first: Date | None, place: Place | None) -> float:
    """For the date of a table's row. With dates in use, a number from 1000 is a year, and a day stands for its period."""
    if first and (day := _DAY.fullmatch(label)):
        per_year = _PER_YEAR[first.frequency]
        return float(int(day[1]) * per_year + (int(day[2]) - 1) * per_year // 12 - first.ordinal + 1)
    if first and label.isdecimal() and int(label) >= 1000:
        return period_of(f"{label}Y", first, place)
    return float(label) if label.replace(".", "", 1).isdecimal() else period_of(label, first, place)
