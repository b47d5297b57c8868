"""Finds a function of the library by its name."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from modc.matlab.library import Builtin

#: A function on the first shelves takes no longer than a few passes over its arguments.
_QUICK_SHELVES = 4


def shelves() -> Iterator[Mapping[str, Any]]:
    """Each is imported only once a name is not on those before it."""
    from modc.matlab.library import outside

    yield outside.FUNCTIONS
    from modc.matlab.library import elementary

    yield elementary.FUNCTIONS
    from modc.matlab.library import arrays

    yield arrays.FUNCTIONS
    from modc.matlab.library import language, reductions

    yield from (language.FUNCTIONS, reductions.FUNCTIONS)
    from modc.matlab.library import containers, lookup, patterns, strings

    yield from (strings.FUNCTIONS, patterns.FUNCTIONS, containers.FUNCTIONS, lookup.FUNCTIONS)
    from modc.matlab.library import markov

    yield markov.FUNCTIONS
    from modc.matlab.library import data, distributions, linear_algebra, series, solvers

    yield from (linear_algebra.FUNCTIONS, series.FUNCTIONS, data.FUNCTIONS, solvers.FUNCTIONS, distributions.FUNCTIONS)
    from modc.matlab.library import kernel_density, tables, time_series, writing

    yield from (writing.FUNCTIONS, tables.FUNCTIONS, time_series.FUNCTIONS, kernel_density.FUNCTIONS)
    from modc.matlab.library import charts, figures

    yield from (charts.FUNCTIONS, figures.FUNCTIONS)


@lru_cache(maxsize=2048)
def library_function(name: str) -> Builtin | None:
    for number, shelf in enumerate(shelves()):
        if name in shelf:
            found = shelf[name]
            return found if isinstance(found, Builtin) else Builtin(found, may_be_slow=number >= _QUICK_SHELVES)
    return None
