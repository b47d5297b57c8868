"""The functions that MATLAB code can call. Each module is a shelf: a table `FUNCTIONS` from names to functions.

A function takes values and returns one, a tuple of several, or None. It may return what NumPy gives it, such as an
integer or a one-dimensional array, which is a row. It refuses an option that it does not know, and never ignores one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from modc.matlab.interpreter import Interpreter


class Call(NamedTuple):
    run: Interpreter
    name: str
    #: How many results are asked for.
    nargout: int


@dataclass(frozen=True)
class Builtin:
    run: Callable[..., Any]
    #: It takes a Call first.
    in_context: bool = False
    ignores_arguments: bool = False
    #: What it may change besides its results: "variables" of its caller, the "model" too, or nothing.
    changes: str = ""


def in_context(function: Callable[..., Any], changes: str = "") -> Builtin:
    return Builtin(function, in_context=True, changes=changes)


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
    from modc.matlab.library import containers, lookup, strings

    yield from (strings.FUNCTIONS, containers.FUNCTIONS, lookup.FUNCTIONS)
    from modc.matlab.library import data, distributions, linear_algebra, series, solvers

    yield from (linear_algebra.FUNCTIONS, series.FUNCTIONS, data.FUNCTIONS, solvers.FUNCTIONS, distributions.FUNCTIONS)


@lru_cache(maxsize=2048)
def library_function(name: str) -> Builtin | None:
    found = next((shelf[name] for shelf in shelves() if name in shelf), None)
    return found if found is None or isinstance(found, Builtin) else Builtin(found)
