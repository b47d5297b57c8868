"""What an estimation is given, as plain data."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from math import nan
from typing import Any, NamedTuple

from modc.core.compiled_model import At
from modc.numerics.arrays import Array

#: An expression of the parameters, which it is given by name. It does nothing but NumPy's arithmetic on them.
OfParameters = Callable[[Mapping[str, Any]], Any]


class Kind(Enum):
    PARAMETER = "parameter"
    #: Of shocks, or of the errors in measuring endogenous variables.
    STDERR = "stderr"
    CORRELATION = "corr"


class Quantity(NamedTuple):
    """Something that can be estimated."""

    kind: Kind
    first: str
    second: str = ""

    @property
    def name(self) -> str:
        if self.kind is Kind.PARAMETER:
            return self.first
        return f"stderr {self.first}" if self.kind is Kind.STDERR else f"corr {self.first},{self.second}"


@dataclass(frozen=True)
class EstimatedRow:
    """A line of estimated_params, as the blocks after it have amended it. NaN stands for a number that is not given."""

    quantity: Quantity
    at: At = None
    initial: float = nan
    lower: float = nan
    upper: float = nan
    #: "beta", "gamma", "normal", "uniform", "inv_gamma1", "inv_gamma2" or "weibull". Empty for maximum likelihood.
    shape: str = ""
    mean: float = nan
    deviation: float = nan
    third: float = nan
    fourth: float = nan
    #: The size of its steps in a random walk, next to the others'.
    jump_scale: float = nan


@dataclass(frozen=True, eq=False)
class Sample:
    """The observations that first_obs and nobs choose, as the file has them: no logarithm is taken, and no mean."""

    #: The observed variables, in the order of varobs.
    names: Sequence[str]
    #: Of shape (periods, names), with NaN for a missing value.
    values: Array
    #: The number of its first period among the file's, from 1.
    first_observation: int = 1
    dates: list[str] | None = None
    file: str = "the data"


class ShockSize(NamedTuple):
    """A line of heteroskedastic_shocks. Its periods count from 1 among the data file's, and include the last."""

    shock: str
    first: int
    last: int
    amount: float
    #: Whether the amount multiplies the standard deviation, or replaces it.
    is_scale: bool
    at: At = None


class Restriction(NamedTuple):
    """A line of irf_calibration or moment_calibration: the interval in which something must lie.

    That is the response of `first` to the shock `second`, where period 1 is the impact. For a moment it is the
    correlation of `first` with `second` so many periods later, or the variance of a variable that is paired with itself
    at 0. It is enough that it lies strictly inside the interval in one of `periods`.
    """

    is_response: bool
    first: str
    second: str
    periods: tuple[int, ...]
    lower: float
    upper: float
    #: Whether the response is to a shock of size 1, and not of one standard deviation.
    is_relative: bool = False
    at: At = None
