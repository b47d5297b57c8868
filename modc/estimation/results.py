"""What estimation computes, by the economist's names. The fields are those of the JSON."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from modc.numerics.arrays import Array


@dataclass(eq=False)
class Estimation:
    """One `estimation`. Its quantities are named as "rho", "stderr e" and "corr e,u"."""

    #: The number of periods.
    observations: int
    #: Where the search starts: "values" by quantity, "log_likelihood", "log_prior" and "log_posterior".
    initial: dict[str, Any]
    #: "values", "std", "log_likelihood", "log_prior", "log_posterior" and "laplace". Then "covariance", a matrix in the
    #: order of the values; "at_bound", with "lower" or "upper" by quantity; and "ridges", lists of quantities.
    mode: dict[str, Any] | None = None
    posterior: dict[str, Any] | None = None
    #: By quantity: "shape" (None without a prior), "mean", "std", and the bounds "lower" and "upper" of the search.
    #: With a prior also "grid" and "density", to draw it by.
    priors: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: With mode_check, by quantity: a "grid" through the mode, with "log_posterior" and "log_likelihood" along it.
    slices: dict[str, dict[str, Array]] | None = None
    #: The observed variables. A "stderr" or "corr" of one of them is that of the error in measuring it.
    measured: list[str] = field(default_factory=list)
    #: The options that say what to print and to plot.
    display: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Smoothed:
    """One run of the smoother. Variables include their steady state and any trend, and are logs under loglinear."""

    #: From 1.
    time: Array
    dates: list[str] | None
    #: By name: the expectations given the whole sample.
    variables: dict[str, Array]
    shocks: dict[str, Array]
    measurement_errors: dict[str, Array] = field(default_factory=dict)
    #: The observations, in the units of `variables`. NaN is missing.
    data: dict[str, Array] = field(default_factory=dict)
    #: Each variable's steady state, and each observed variable's trend. With prefilter, the data's means are in them.
    constants: dict[str, float] = field(default_factory=dict)
    trends: dict[str, Array] = field(default_factory=dict)
    #: The expectation of each period given the data up to it.
    updated: dict[str, Array] = field(default_factory=dict)
    #: With filtered_vars, by the number of steps as text and then by variable: what each period expects so far ahead.
    filtered: dict[str, dict[str, Array]] = field(default_factory=dict)
    #: With smoothed_state_uncertainty: the standard deviation of each variable, given the whole sample.
    uncertainty: dict[str, Array] = field(default_factory=dict)
    display: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Decomposition:
    """One `shock_decomposition` or `initial_condition_decomposition`."""

    time: Array
    dates: list[str] | None
    #: By variable and then by shock or group, with "initial" for the state before the sample. The parts add up to
    #: `totals`, the smoothed variable's distance from its steady state and trend.
    series: dict[str, dict[str, Array]]
    totals: dict[str, Array] = field(default_factory=dict)
    display: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Identification:
    """One `identification`."""

    #: The point at which it was judged, by quantity.
    values: dict[str, float]
    #: The groups of quantities that the data cannot tell apart. A group of one does not show in the data at all.
    unidentified: list[list[str]]
    #: For the others: the standard error that a sample of `periods` would give, and the value's size next to it.
    std: dict[str, float]
    strength: dict[str, float]
    periods: int
    display: dict[str, Any] = field(default_factory=dict)
