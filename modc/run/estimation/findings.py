"""What the estimation commands note down of their work. MATLAB code reads it as the fields of oo_."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from modc.estimation.results import Comparison, Estimation
    from modc.estimation.sampling.summary import Spread
    from modc.run.estimation.over_draws import Question
    from modc.run.estimation.smoother import Smoothing


@dataclass(frozen=True, eq=False)
class ModeFound:
    estimation: Estimation
    #: False if it comes from a mode file.
    was_sought: bool


@dataclass(frozen=True, eq=False)
class PosteriorSampled:
    estimation: Estimation
    options: Mapping[str, Any]
    question: Question
    #: As Predictions has them.
    spreads: Mapping[str, Spread]
    shocks: list[str]
    observed: Sequence[str]


@dataclass(frozen=True, eq=False)
class ModelsCompared:
    comparison: Comparison


@dataclass(frozen=True, eq=False)
class SmootherRan:
    smoothing: Smoothing
    options: Mapping[str, Any]
    #: The variables that the command lists.
    names: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class ShocksDecomposed:
    smoothing: Smoothing
    from_first_period: bool


@dataclass(frozen=True, eq=False)
class InitialConditionsDecomposed:
    smoothing: Smoothing
