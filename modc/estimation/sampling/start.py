"""Where chains start, the covariance that their first steps follow, and draws from the priors."""

from __future__ import annotations

import math

import numpy as np

from modc.estimation.curvature import Spectrum
from modc.estimation.mode import Peak
from modc.estimation.posterior import Posterior
from modc.estimation.unknowns import Unknowns
from modc.numerics.arrays import Array

# A start is drawn up to so many times, each time nearer to the center by this factor.
_MOST_TRIES, _NEARER = 200, 0.95


def covariance_at(peak: Peak, unknowns: Unknowns) -> Array:
    """The inverse of the curvature, as in Dynare, if the peak is an ordinary one.

    Otherwise the priors say how far a flat direction reaches. Against a bound or an edge the density falls off at the
    rate of its slope, so the square of the slope counts as curvature too.
    """
    widths, spectrum = np.array([prior.width for prior in unknowns.priors]), Spectrum(peak.curvature.matrix)
    is_inside = not (peak.sides.any() or peak.curvature.beyond_edge)
    if is_inside and spectrum.is_definite and (np.diag(spectrum.inverse()) < widths**2).all():
        return spectrum.inverse()
    columns = spectrum.vectors * np.sqrt(np.abs(spectrum.roots)) / spectrum.scales[:, None]
    slopes = np.nan_to_num(peak.gradient)
    at_bounds, at_edge = np.where(peak.sides, slopes, 0.0), np.where(peak.sides, 0.0, slopes)
    precision = columns @ columns.T + np.diag(4 / widths**2 + at_bounds**2) + np.outer(at_edge, at_edge)
    return Spectrum(precision).damped_inverse()


def scattered_start(posterior: Posterior, center: Array, factor: Array, generator: np.random.Generator) -> Array:
    """A normal draw around the center, with the covariance factor factor', at which the posterior has a value."""
    for tries in range(_MOST_TRIES):
        point = center + _NEARER**tries * (factor @ generator.standard_normal(len(center)))
        if math.isfinite(posterior(point)):
            return point
    return center


def prior_draws(unknowns: Unknowns, count: int, generator: np.random.Generator) -> tuple[Array, float]:
    """Rows from the priors within the bounds, and the log of the probability that the priors give to that region."""
    columns, log_mass = [], 0.0
    for prior, lower, upper in zip(unknowns.priors, unknowns.lower, unknowns.upper, strict=True):
        below, up_to = prior.probability_below(lower), prior.probability_below(upper)
        columns.append(np.clip(prior.quantile(generator.uniform(below, up_to, count)), lower, upper))
        log_mass += math.log(up_to - below)
    return np.column_stack(columns), log_mass
