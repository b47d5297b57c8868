"""A steady state, and what is in doubt about it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from modc.core.compiled_model import Pair
from modc.core.diagnosis import Dependence
from modc.numerics.arrays import Array


class Doubt(Enum):
    #: It was found from other guesses than the given ones.
    OTHER_GUESSES = auto()
    #: The equations are dependent, and hold together only up to the solution's `misfit`.
    NEARLY_CONSISTENT = auto()
    #: The guesses and the steady state before lead to different ones.
    ONE_OF_SEVERAL = auto()
    #: It could not be reached from the steady state before.
    OTHER_BRANCH = auto()
    #: Formulas gave it, and it does not solve the equations.
    UNVERIFIED = auto()
    #: The planner's objective has no maximum there.
    MINIMUM = auto()
    SADDLE = auto()


@dataclass(frozen=True, eq=False)
class SteadySolution:
    #: The variables and then the parameters, some of which formulas or a calibration may have set.
    level: Array
    doubts: tuple[Doubt, ...] = ()
    #: The largest residual.
    misfit: float = 0.0
    #: Why it is not unique, if it is not.
    dependence: Dependence | None = None
    #: The bounds that it breaks, since they were not to be heeded.
    broken: Sequence[Pair] = ()
    #: Whether a search found it and no bound was imposed, so that the equations alone say how it moves.
    is_plain_root: bool = False
    #: 1 if a planner maximises, and -1 if the objective has shown itself to be a loss.
    sense: float = 1.0
    #: With households, the Stationary of each dimension.
    households: tuple[Any, ...] = ()
