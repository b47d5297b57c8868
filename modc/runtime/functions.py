"""The functions of the model language that NumPy lacks."""

from modc.core.functions import erf, erfc, exponent_slope, normcdf, normpdf, power_slope

__all__ = ["erf", "erfc", "exponent_slope", "normcdf", "normpdf", "power_slope"]
