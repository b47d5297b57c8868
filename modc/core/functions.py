"""The functions of the model language that NumPy lacks."""

from __future__ import annotations

import math
from operator import methodcaller
from typing import Any

import numpy as np


def power_slope(base: Any, exponent: Any, times: int = 1) -> Any:
    """A derivative of base^exponent by its base. At zero it is finite for a whole exponent, or one of `times` or more."""
    lowered = exponent - 1.0 * (exponent != 0)
    return exponent * (base**lowered if times == 1 else power_slope(base, lowered, times - 1))


def exponent_slope(base: Any, exponent: Any) -> Any:
    """The derivative of base^exponent by its exponent, which is zero at a base of zero."""
    return np.float_power(base, exponent) * np.log(base + 1.0 * (base == 0))


def _special(name: str, value: Any) -> Any:
    # Estimation runs the model on objects that record what is done to them. They have a method for each function.
    if np.asarray(value).dtype == object:
        return np.frompyfunc(methodcaller(name), 1, 1)(value)
    # A steady state is often all that is asked, and it is done before SciPy has loaded.
    if np.size(value) <= 16:
        return np.vectorize(getattr(math, name), otypes=[float])(value)[()]
    import scipy.special

    return getattr(scipy.special, name)(value)


def erf(value: Any) -> Any:
    return _special("erf", value)


def erfc(value: Any) -> Any:
    return _special("erfc", value)


def normcdf(value: Any, mean: Any = 0.0, deviation: Any = 1.0) -> Any:
    return erfc(np.divide(mean - value, deviation * 2**0.5)) / 2


def normpdf(value: Any, mean: Any = 0.0, deviation: Any = 1.0) -> Any:
    return np.exp(-(np.divide(value - mean, deviation) ** 2) / 2) / (deviation * (2 * math.pi) ** 0.5)
