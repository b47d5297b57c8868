"""How a generated module describes households that live on a grid.

Every function works on all points of the grid at once. Its arguments are numbers, or arrays whose axes are the age, the
state of the shocks and the point of the grid.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from modc.core.compiled_model import At

#: A name and a date, such as ("a", -1). A parameter or a steady-state value has no date.
Key = tuple[str, int | None]


class Formula(NamedTuple):
    #: The function's arguments.
    reads: tuple[Key, ...]
    function: Callable[..., Any]

    def at(self, values: Mapping[Key, Any]) -> Any:
        return self.function(*[values[key] for key in self.reads])


class PointLimits(NamedTuple):
    """The bounds of a complementarity condition."""

    variable: str
    lower: Formula | None
    upper: Formula | None


@dataclass(frozen=True, eq=False)
class PointEquation:
    """An equation in which each expectation is one more argument."""

    label: str
    at: At
    residual: Formula
    #: The sum of the sizes of its terms.
    size: Formula
    #: The equation solved for each variable that it can be solved for.
    solutions: Mapping[Key, Formula] = field(default_factory=dict)
    #: The solutions that divide by something that may be 0 for some households.
    fragile: Sequence[Key] = ()
    limits: PointLimits | None = None
    #: Positive beyond a pole, as where c < 0 under c^(-2). The equation has roots there, but they mean nothing.
    beyond_pole: Formula | None = None


class PointCase(NamedTuple):
    when: Formula | None
    equation: PointEquation
    #: Without the terms that hold a lead, if it has any.
    at_last_age: PointEquation | None = None


class Process(NamedTuple):
    """A line of the distribution block: "grid", "rouwenhorst", "markov" or "types", with its arguments."""

    kind: str
    at: At
    arguments: Formula


class Utility(NamedTuple):
    flow: Formula
    discount: Formula


@dataclass(frozen=True, eq=False)
class RiskFunctions:
    #: The file's variables, then one for each SUM that holds a lead.
    variables: Sequence[str]
    #: Those that have a lag.
    states: Sequence[str]
    #: A group of namesakes for each variable.
    equations: Sequence[Sequence[PointCase]]
    #: What is averaged over tomorrow's shocks. It reads tomorrow's variables and shocks, and today's states.
    expectations: Mapping[Key, Formula]
    sums: Sequence[Formula]
    processes: Mapping[str, Process]
    survival: Formula
    growth: Formula
    newborn: Mapping[str, Formula]
    guesses: Mapping[str, Formula]
    #: The aggregates, parameters, ages and profiles that any formula reads.
    given: Sequence[Key]
    #: True beyond a pole of any equation, since c < 0 is no more possible at an age whose equations do not divide by c.
    beyond_pole: Formula | None = None
    consumption: str | None = None
    utility: Utility | None = None


def power(base: Any, exponent: Any) -> Any:
    """base^exponent. The exponents that are usual in utility take a tenth of the time of any other."""
    if isinstance(exponent, float | int):
        if exponent == -2:
            return np.divide(1.0, base * base)
        if exponent == -1:
            return np.divide(1.0, base)
        if exponent == -0.5:
            return 1 / np.sqrt(base)
    return np.asarray(base, dtype=float) ** exponent


def root(value: Any, exponent: Any) -> Any:
    """The x for which x^exponent is `value`: the positive one if there are two, and NaN if there is none."""
    if np.min(value) >= 0:
        return power(value, np.divide(1.0, exponent))
    size = power(np.abs(value), np.divide(1.0, exponent))
    return np.where(value >= 0, size, np.where(exponent % 2 == 1, -size, np.nan))
