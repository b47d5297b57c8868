"""What the stochastic commands note down of their work. MATLAB code reads it as the fields of oo_."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from modc.numerics.arrays import Array

if TYPE_CHECKING:
    from modc.run.stochastic.moments import Moments
    from modc.run.stochastic.settings import Settings
    from modc.solvers.perturbation.results import Forecast
    from modc.solvers.perturbation.solution import Solution


@dataclass(frozen=True)
class Skipped:
    """The command was not run, so the results that it would have replaced are unknown."""

    command: str


@dataclass(frozen=True)
class Listed:
    """A stoch_simul starts, for these variables."""

    names: tuple[str, ...]
    periods: int


@dataclass(frozen=True, eq=False)
class RuleFound:
    solution: Solution
    #: Under loglinear, stoch_simul leaves the steady state in logs, and the commands of estimation in levels.
    rests_in_levels: bool = False


@dataclass(frozen=True, eq=False)
class NoRule:
    """The steady state and the finite eigenvalues, as far as the solve got."""

    level: Array | None
    eigenvalues: Array | None


@dataclass(frozen=True, eq=False)
class MomentsFound:
    solution: Solution
    settings: Settings
    #: The variables, their rows in the rule, and whether the command listed them.
    names: list[str]
    rows: Array
    is_listed: bool
    moments: Moments | None
    #: The measurement errors' variances at the time, by variable.
    errors: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class ResponsesFound:
    #: By shock and then by variable.
    responses: Mapping[str, Mapping[str, Array]]
    is_listed: bool


@dataclass(frozen=True, eq=False)
class PathDrawn:
    #: Gives the path of a variable or a shock, led by some periods, for a list of such pairs.
    paths: Callable[[list[tuple[str, int]]], Array]
    #: Gives a row for each period and a column for each shock.
    shocks: Callable[[], Array]


@dataclass(frozen=True, eq=False)
class ForecastFound:
    forecast: Forecast
    is_listed: bool
    #: The path of each variable of varexo_det, from period 1.
    announced: Mapping[str, Array]
    errors: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class WelfareFound:
    welfare: Mapping[str, Any]
