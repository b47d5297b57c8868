"""Prior distributions, from the mean, the standard deviation and the shifts that estimated_params gives.

Each is `lower + scale * X` for a standard X, so a shape needs only the log density and the quantiles of that.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isnan, lgamma, log
from typing import Any

import numpy as np
from scipy import special

from modc.estimation.failures import BadRow
from modc.estimation.inputs import EstimatedRow

# The shapes of the inverse gamma and Weibull distributions are sought between these logarithms.
_LOG_SHAPES = (-30.0, 30.0)
# A mode is sought without this much probability in each tail, and to this share of the scale.
_OUTERMOST = 1e-10
# At a pole, the log density rises by more than the second number within this share of the scale.
_POLE_WIDTH, _POLE_RISE = 1e-4, 0.1
_BEYOND_ONE_DEVIATION = 0.1587
# One for each binary digit of a probability.
_BISECTIONS = 52


@dataclass(frozen=True)
class Prior:
    mean: float
    deviation: float
    #: The ends of the support.
    lower: float
    upper: float
    shift: float
    scale: float
    standard_log_density: Callable[[Any], Any]
    #: The values that X stays below, and above, with a given probability.
    standard_tails: Callable[[float], tuple[float, float]]

    def log_density(self, value: Any) -> Any:
        """For values within the support. They may be recorded."""
        return self.standard_log_density((value - self.shift) / self.scale) - log(self.scale)

    def mode(self) -> float:
        """The mean, for a prior that is as high there as anywhere."""
        from scipy.optimize import minimize_scalar

        def depth(value: float) -> float:
            return -self.log_density(value)

        found = minimize_scalar(depth, bounds=self.tails(_OUTERMOST), options={"xatol": _OUTERMOST * self.scale})
        return float(found.x if found.fun < depth(self.mean) else self.mean)

    def is_at_pole(self, value: float) -> bool:
        """Whether the value is next to an end at which the density is infinite, as that of a wide beta prior is."""
        gap = min(value - self.lower, self.upper - value)
        inwards = self.scale * _POLE_WIDTH * (1 if value - self.lower == gap else -1)
        return bool(
            gap < abs(inwards) / 100 and self.log_density(value) > self.log_density(value + inwards) + _POLE_RISE
        )

    @property
    def width(self) -> float:
        """A measure of spread that every prior has. It is two standard deviations of a normal one."""
        low, high = self.standard_tails(_BEYOND_ONE_DEVIATION)
        return float(min(self.scale * (high - low), self.upper - self.lower))

    def quantile(self, probability: Any) -> Any:
        """Of the whole distribution, before a normal one's tails are cut off."""
        with np.errstate(divide="ignore"):
            return self.shift + self.scale * self.standard_tails(probability)[0]

    def probability_below(self, value: float) -> float:
        """The inverse of `quantile`, by bisection."""
        low, high = 0.0, 1.0
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.quantile(middle) < value else (low, middle)
        return (low + high) / 2

    def tails(self, probability: float) -> tuple[float, float]:
        with np.errstate(divide="ignore"):
            low, high = (self.shift + self.scale * end for end in self.standard_tails(probability))
        return max(low, self.lower), min(high, self.upper)


def prior_of(row: EstimatedRow) -> Prior:
    """Raises BadRow if there is no such distribution."""
    if row.shape == "uniform":
        return _uniform(row)
    if not math.isfinite(row.mean) or isnan(row.deviation):
        raise BadRow(row, "its prior needs a mean and a standard deviation")
    if not row.deviation > 0:
        raise BadRow(row, f"its prior's standard deviation has to be positive, and is {row.deviation:g}")
    if row.deviation == inf and row.shape not in ("inv_gamma1", "inv_gamma2"):
        raise BadRow(row, "only an inverse gamma prior can have an infinite standard deviation")
    return _SHAPES[row.shape](row)


def _given(number: float, default: float) -> float:
    return default if isnan(number) else number


def _times_log(factor: float, value: Any) -> Any:
    """Zero for a factor of zero, even at a value of zero."""
    return factor * np.log(value) if factor else 0.0


def _normal(row: EstimatedRow) -> Prior:
    """As in Dynare, the third and fourth parameters cut off the tails and leave the density as it is."""
    return Prior(
        *(row.mean, row.deviation, _given(row.third, -inf), _given(row.fourth, inf)),
        shift=row.mean,
        scale=row.deviation,
        standard_log_density=lambda x: -(x * x + log(2 * math.pi)) / 2,
        standard_tails=lambda tail: (special.ndtri(tail), -special.ndtri(tail)),
    )


def _uniform(row: EstimatedRow) -> Prior:
    if isnan(row.third) or isnan(row.fourth):
        lower, upper = row.mean - math.sqrt(3) * row.deviation, row.mean + math.sqrt(3) * row.deviation
    else:
        lower, upper = row.third, row.fourth
    if not -inf < lower < upper < inf:
        raise BadRow(row, "a uniform prior needs a mean and a positive standard deviation, or two ends in rising order")
    width = upper - lower
    return Prior(
        *((lower + upper) / 2, width / math.sqrt(12), lower, upper),
        shift=lower,
        scale=width,
        standard_log_density=lambda x: 0.0 * x,
        standard_tails=lambda tail: (tail, 1 - tail),
    )


def _beta(row: EstimatedRow) -> Prior:
    lower, upper = _given(row.third, 0.0), _given(row.fourth, 1.0)
    if not -inf < lower < row.mean < upper < inf:
        raise BadRow(row, f"a beta prior's mean has to lie between {lower:g} and {upper:g}, and is {row.mean:g}")
    widest = math.sqrt((row.mean - lower) * (upper - row.mean))
    if row.deviation >= widest:
        limit = f"with the mean {row.mean:g}, a beta prior's standard deviation has to be below {widest:.4g}"
        raise BadRow(row, f"{limit}, and is {row.deviation:g}")
    share, weight = (row.mean - lower) / (upper - lower), (widest / row.deviation) ** 2 - 1
    a, b = share * weight, (1 - share) * weight
    return Prior(
        *(row.mean, row.deviation, lower, upper),
        shift=lower,
        scale=upper - lower,
        standard_log_density=lambda x: _times_log(a - 1, x) + _times_log(b - 1, 1 - x) - special.betaln(a, b),
        standard_tails=lambda tail: (special.betaincinv(a, b, tail), 1 - special.betaincinv(b, a, tail)),
    )


def _on_half_line(row: EstimatedRow) -> tuple[float, float]:
    """Where the support starts, and the mean's distance from there."""
    lower = _given(row.third, 0.0)
    if not -inf < lower < row.mean:
        raise BadRow(row, f"its prior starts at {lower:g}, so the mean has to be above that, and is {row.mean:g}")
    return lower, row.mean - lower


def _gamma(row: EstimatedRow) -> Prior:
    lower, mean = _on_half_line(row)
    shape = (mean / row.deviation) ** 2
    return Prior(
        *(row.mean, row.deviation, lower, inf),
        shift=lower,
        scale=mean / shape,
        standard_log_density=lambda x: _times_log(shape - 1, x) - x - lgamma(shape),
        standard_tails=lambda tail: (special.gammaincinv(shape, tail), special.gammainccinv(shape, tail)),
    )


def _inverse_gamma_2(row: EstimatedRow) -> Prior:
    """1 / X has a gamma distribution."""
    lower, mean = _on_half_line(row)
    shape = 2 + (mean / row.deviation) ** 2
    return Prior(
        *(row.mean, row.deviation, lower, inf),
        shift=lower,
        scale=mean * (shape - 1),
        standard_log_density=lambda x: -(shape + 1) * np.log(x) - 1 / x - lgamma(shape),
        standard_tails=lambda tail: (1 / special.gammainccinv(shape, tail), 1 / special.gammaincinv(shape, tail)),
    )


def _inverse_gamma_1(row: EstimatedRow) -> Prior:
    """1 / X^2 has a gamma distribution of shape 1 + k. X then has the mean G(k + 1/2) / G(k + 1), and X^2 has 1 / k."""
    lower, mean = _on_half_line(row)

    def standard_mean(excess: float) -> float:
        return 1 / special.poch(excess + 0.5, 0.5)

    shape = 1.0
    if row.deviation < inf:
        shape += _shape_for(row, mean, lambda excess: -log(excess) - 2 * log(standard_mean(excess)))
    return Prior(
        *(row.mean, row.deviation, lower, inf),
        shift=lower,
        scale=mean / standard_mean(shape - 1),
        standard_log_density=lambda x: log(2) - (2 * shape + 1) * np.log(x) - 1 / (x * x) - lgamma(shape),
        standard_tails=lambda tail: (
            special.gammainccinv(shape, tail) ** -0.5,
            special.gammaincinv(shape, tail) ** -0.5,
        ),
    )


def _weibull(row: EstimatedRow) -> Prior:
    lower, mean = _on_half_line(row)
    shape = _shape_for(row, mean, lambda shape: lgamma(1 + 2 / shape) - 2 * lgamma(1 + 1 / shape))
    return Prior(
        *(row.mean, row.deviation, lower, inf),
        shift=lower,
        scale=mean / math.exp(lgamma(1 + 1 / shape)),
        standard_log_density=lambda x: log(shape) + _times_log(shape - 1, x) - x**shape,
        standard_tails=lambda tail: ((-np.log1p(-tail)) ** (1 / shape), (-np.log(tail)) ** (1 / shape)),
    )


def _shape_for(row: EstimatedRow, mean: float, log_spread: Callable[[float], float]) -> float:
    """The shape at which `log_spread`, the log of E X^2 / (E X)^2, is what the row asks for."""
    from scipy.optimize import brentq

    wanted = math.log1p((row.deviation / mean) ** 2)
    try:
        return math.exp(brentq(lambda log_shape: log_spread(math.exp(log_shape)) - wanted, *_LOG_SHAPES))
    except ValueError:
        raise BadRow(row, "no prior of this shape has so extreme a standard deviation next to its mean") from None


_SHAPES = {
    "normal": _normal,
    "beta": _beta,
    "gamma": _gamma,
    "inv_gamma1": _inverse_gamma_1,
    "inv_gamma2": _inverse_gamma_2,
    "weibull": _weibull,
}
