"""The one reader of dates, such as 2030Y and 2025Q1, and the periods of a simulation that they stand for.

A table's row has a label: a date, a day such as 2025-03-31, or a plain number, which is a year or counts periods.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from modc.core.errors import ModelError, Place

PER_YEAR = {"Y": 1, "S": 2, "Q": 4, "M": 12}
_DATE = re.compile(r"(\d{1,9})([YSQM])(\d{0,2})")
_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
#: A whole number from this one is a year, and a smaller one counts periods.
FIRST_YEAR = 1000
#: Patterns in capitals, each with the label that it stands for.
_DATE_FORMS = (
    (r"(\d{1,9})[YA]", r"\1Y"),
    (r"(\d{1,9})[- :./_]?([QMS])0?(\d\d?)", r"\1\2\3"),
    (r"(\d{1,9})[- ]?H([12])", r"\1S\2"),
    (r"Q([1-4])[- /]?(\d{4})", r"\2Q\1"),
    (r"([1-4])Q[- ]?(\d{4})", r"\2Q\1"),
    (r"(\d{4})[-/]0?(\d\d?)", r"\1M\2"),
    (r"0?(\d\d?)[-/](\d{4})", r"\2M\1"),
)
_TIME_OF_DAY = r"(?:[ T][\d:.]*(?: ?[AP]M|Z|[-+][\d:]+)?)?"
_MONTHS = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER".split()


class Date(NamedTuple):
    frequency: str
    #: How many such periods have passed since the year 0.
    ordinal: int

    def __str__(self) -> str:
        year, within = divmod(self.ordinal, PER_YEAR[self.frequency])
        return f"{year}Y" if self.frequency == "Y" else f"{year}{self.frequency}{within + 1}"

    def later(self, periods: int) -> Date:
        return Date(self.frequency, self.ordinal + periods)


def date_label(cell: str, day_first: bool | None = None) -> str:
    """The label for a date as people write it, or nothing. 01/02/2024 is none unless `day_first` says how to read it."""
    text = cell.upper()
    if not text.isascii():
        return ""
    if re.fullmatch(r"\d{1,15}(\.\d*)?", text):
        return f"{float(text):.15g}"
    for pattern, form in _DATE_FORMS:
        if found := re.fullmatch(pattern, text):
            return found.expand(form)
    if found := re.fullmatch(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){_TIME_OF_DAY}", text):
        return _day_label(*map(int, found.groups()))
    if day_first is not None and (found := re.fullmatch(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}){_TIME_OF_DAY}", text)):
        first, second, year = map(int, found.groups())
        return _day_label(year, second, first) if day_first else _day_label(year, first, second)
    return _with_named_month(text)


def _day_label(year: int, month: int, day: int) -> str:
    return f"{year:04}-{month:02}-{day:02}" if 1 <= month <= 12 and 1 <= day <= 31 else ""


def _with_named_month(text: str) -> str:
    """Mar 2025, 31-Mar-2025 or March 31, 2025."""
    found = re.fullmatch(r"(?:(\d\d?)[-. ]*)?([A-Z]{3,9})[-. ]*(?:(\d\d?),? )?(\d{4})", text)
    months = [number for number, name in enumerate(_MONTHS, 1) if found and name.startswith(found[2])]
    if not (found and months):
        return ""
    day = found[1] or found[3]
    return _day_label(int(found[4]), months[0], int(day)) if day else f"{found[4]}M{months[0]}"


def is_number_label(label: str) -> bool:
    return label.replace(".", "", 1).isdecimal()


def is_calendar_label(label: str) -> bool:
    """False for a number that counts periods."""
    return not is_number_label(label) or float(label) >= FIRST_YEAR


def time_of(label: str) -> float:
    """Orders the labels of one table. For all but plain numbers it counts months, and leaves out the day."""
    if is_number_label(label):
        return float(label)
    if day := _DAY.fullmatch(label):
        return float(12 * int(day[1]) + int(day[2]) - 1)
    date = read_date(label, None)
    return float(date.ordinal * (12 // PER_YEAR[date.frequency]))


def label_at(time: float, like: str) -> str:
    """The inverse of `time_of`, in the form of another label of the table. A day's month stands for it."""
    if is_number_label(like):
        return f"{time:.15g}"
    frequency = "M" if _DAY.fullmatch(like) else read_date(like, None).frequency
    return str(Date(frequency, int(time) // (12 // PER_YEAR[frequency])))


def label_form(label: str) -> str:
    """ "number", "day" or a frequency. Empty for a label such as 2025Q7."""
    if is_number_label(label):
        return "number"
    if _DAY.fullmatch(label):
        return "day"
    found = _DATE.fullmatch(label)
    return found[2] if found and 1 <= int(found[3] or 1) <= PER_YEAR[found[2]] else ""


def read_date(text: Any, place: Place | None) -> Date:
    found = _DATE.fullmatch(str(text))
    if not found or not label_form(found[0]):
        raise ModelError(f"{text} is no date: write it as in 2030Y, 2025S2, 2025Q1 or 2025M12", place)
    return Date(found[2], int(found[1]) * PER_YEAR[found[2]] + int(found[3] or 1) - 1)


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
        per_year = PER_YEAR[first.frequency]
        return float(int(day[1]) * per_year + (int(day[2]) - 1) * per_year // 12 - first.ordinal + 1)
    if first and label.isdecimal() and int(label) >= FIRST_YEAR:
        return period_of(f"{label}Y", first, place)
    if first and is_number_label(label) and is_calendar_label(label):
        raise ModelError(f"{label} is no date: write it as in 2025Q2 or 2025M4", place)
    return float(label) if is_number_label(label) else period_of(label, first, place)


def rows_by_period(labels: Sequence[str], first: Date | None, place: Place | None) -> dict[float, int]:
    """For each period that a table has, the position of its row."""
    rows: dict[float, int] = {}
    for row, label in enumerate(labels):
        earlier = rows.setdefault(period_of_row(label, first, place), row)
        if earlier != row:
            raise ModelError(f"the rows for {labels[earlier]} and {label} fall in the same period", place)
    return rows
