"""What the commands of the forecasting round note down of their work. MATLAB code reads it as the fields of oo_."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from modc.numerics.arrays import Array

if TYPE_CHECKING:
    from modc.solvers.perturbation.conditional import Normal
    from modc.solvers.perturbation.solution import Solution
    from modc.solvers.regimes.search import RegimePath


@dataclass(frozen=True, eq=False)
class RegimesFound:
    solution: Solution
    path: RegimePath
    #: (periods, variables): the distances without the constraints.
    linear: Array
    #: A column for each of `shock_places` among the shocks.
    shock_table: Array
    shock_places: Sequence[int]


@dataclass(frozen=True, eq=False)
class ConditionalForecastFound:
    solution: Solution
    #: Of the rule's variables, in levels.
    conditional: Normal
    unconditional: Normal
    #: Of the controlled shocks, in the periods that have conditions.
    shocks: Normal
    held: Sequence[str]
    controlled: Sequence[str]
    coverage: float


@dataclass(frozen=True, eq=False)
class SimpleRuleFound:
    record: Mapping[str, Any]
