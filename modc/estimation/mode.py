"""The search for the posterior's mode.

BFGS climbs in coordinates without bounds, from the initial values and from a few points around them. Newton's method
then finishes the highest climb in the quantities' own units, where it can put one on its bound, and shows by the
gradient and the Hessian that the point is a peak. Where it cannot, the search has stalled. BFGS then starts again
with that Hessian, or else from where a random climb leads.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from modc.estimation.climbing import quasi_newton, random_climb
from modc.estimation.curvature import Curvature, Spectrum, curvature_at
from modc.estimation.surface import Height, Surface
from modc.numerics.arrays import Array

# So many further starts are tried, for each of which so many draws may fail to have a solution.
_OTHER_STARTS, _DRAWS_FOR_A_START = 3, 20
# They are drawn this far from the initial values, in the free coordinates, or in priors' deviations if that is less.
_START_SPREAD = 0.7
# A start is moved this far off a bound, and a restart much less, as shares of the quantity's size.
_START_GAP, _RESTART_GAP = 1e-3, 1e-7
_MOST_STEPS, _MOST_NEWTON_STEPS, _MOST_HALVINGS, _MOST_RESTARTS = 2000, 12, 20, 8
# The random climb has so many trials for each quantity in a round, or the second number if they are slow. It starts with this
# share of their deviations.
_TRIALS_EACH, _SLOW_TRIALS_EACH, _RANDOM_SPREAD = 60, 15, 0.1
#: The point is a peak once Newton's step promises less than this in the log posterior.
PEAK_GAIN = 1e-9
# What rounding may keep Newton's method from gaining, and the least gain that is worth another start.
_ROUNDING_GAIN, _WORTHWHILE = 1e-5, 1e-3
# A quantity is on its bound if the slope leads there, and the way there gains less than this.
_BOUND_GAIN = 1e-6
#: Two peaks are different ones if their heights differ by this much.
OTHER_PEAK = 0.01


@dataclass(frozen=True, eq=False)
class Peak:
    """A point, with what is known of the posterior around it."""

    point: Array
    height: Height
    gradient: Array
    curvature: Curvature
    #: -1 for a quantity that presses on its lower bound, 1 for the upper, and else 0.
    sides: Array

    @property
    def free(self) -> Array:
        return np.flatnonzero(self.sides == 0)

    @property
    def spectrum(self) -> Spectrum:
        """Of the curvature among the quantities that are not on a bound."""
        return Spectrum(self.curvature.matrix[np.ix_(self.free, self.free)])

    @property
    def newton_step(self) -> Array:
        step = np.zeros(len(self.point))
        step[self.free] = self.spectrum.damped_inverse() @ self.gradient[self.free]
        return step

    @property
    def promised_gain(self) -> float:
        return float(self.gradient @ self.newton_step / 2)

    @property
    def is_shown(self) -> bool:
        """Whether the gradient and the Hessian show that no point nearby is higher."""
        return self.promised_gain < _ROUNDING_GAIN and not self.spectrum.has_negative_root

    @property
    def ridges(self) -> list[list[int]]:
        if self.curvature.beyond_edge:
            return []
        return [self.free[group].tolist() for group in self.spectrum.ridges()]

    def covariance(self) -> Array:
        """The inverse of the curvature. Where that is not definite, NaN for what is on a bound or on a ridge."""
        whole = Spectrum(self.curvature.matrix)
        if whole.is_definite:
            return whole.inverse()
        covariance = np.full_like(self.curvature.matrix, np.nan)
        if not self.spectrum.has_negative_root:
            covariance[np.ix_(self.free, self.free)] = self.spectrum.inverse()
            on_ridges = self.free[[position for ridge in self.spectrum.ridges() for position in ridge]]
            covariance[on_ridges] = covariance[:, on_ridges] = np.nan
        return covariance

    def laplace(self) -> float:
        """The log density of the data, if the posterior were the normal one with this curvature. NaN if none has it."""
        if not Spectrum(self.curvature.matrix).is_definite:
            return math.nan
        log_determinant = np.linalg.slogdet(self.curvature.matrix)[1]
        return float(self.height.log_posterior + (len(self.point) * math.log(2 * math.pi) - log_determinant) / 2)


@np.errstate(all="ignore")
def peak_at(posterior: Surface, point: Array, near: Peak | None = None, known: Curvature | None = None) -> Peak:
    """A peak `near` it gives the steps for the curvature, unless that is `known`."""
    height = posterior.height(point, with_gradient=True)
    gradient = height.gradient()
    deviations = 1 / np.sqrt(np.abs(np.diag(near.curvature.matrix))) if near else None
    curvature = known or curvature_at(posterior, point, gradient, deviations)
    room = np.where(gradient > 0, posterior.unknowns.upper - point, point - posterior.unknowns.lower)
    # Near a peak the slope is nothing too, but there the curvature turns it before the bound is reached.
    presses = (np.abs(gradient) * room < _BOUND_GAIN) & (np.abs(gradient) > np.diag(curvature.matrix) * room)
    return Peak(point, height, gradient, curvature, np.where(presses, np.sign(gradient), 0).astype(int))


@np.errstate(all="ignore")
def find_mode(posterior: Surface, tell: Callable[[float], None] | None = None) -> tuple[Peak, float]:
    """The highest peak found, and the height of the climb from the initial values alone.

    `tell` is given each new highest value. The draws are seeded, so the result is always the same.
    """
    search = _Search(posterior, tell)
    start = search.coordinates.free(posterior.unknowns.initial, _START_GAP)
    climbs = [search.climb(start)]
    for point, height in map(search.climb, search.other_starts(start)):
        # Where a prior is infinite the posterior is too, whatever the data say. That is no peak to go looking for.
        if not any(prior.is_at_pole(value) for prior, value in zip(posterior.unknowns.priors, point, strict=False)):
            climbs.append((point, height))
    first_height = climbs[0][1]
    climbs.append((posterior.unknowns.initial, posterior(posterior.unknowns.initial)))
    highest = max(height for _, height in climbs)
    # Along a ridge all ends are equally high, and that of the user's own start is the one to report.
    peak = search.finished(next(point for point, height in climbs if height > highest - _BOUND_GAIN))
    for _ in range(_MOST_RESTARTS):
        if peak.is_shown:
            break
        before, peak = peak.height.log_posterior, search.restarted(peak)
        if peak.height.log_posterior < before + _WORTHWHILE:
            break
    return peak, first_height


class _Search:
    def __init__(self, posterior: Surface, tell: Callable[[float], None] | None) -> None:
        self.coordinates = posterior.coordinates()
        self._posterior, self._tell, self._highest = posterior, tell, -math.inf
        self._generator = np.random.default_rng(0)

    def _hill(self, free: Array, with_gradient: bool = True) -> tuple[float, Callable[[], Array]]:
        height = self._posterior.height(self.coordinates.point(free), with_gradient)
        if self._tell and height.log_posterior > self._highest:
            self._highest = height.log_posterior
            self._tell(self._highest)
        return height.log_posterior, lambda: height.gradient() * self.coordinates.slopes(free)

    def _height(self, free: Array) -> float:
        return self._hill(free, with_gradient=False)[0]

    def climb(self, free: Array, inverse: Array | None = None) -> tuple[Array, float]:
        reached, height = quasi_newton(self._hill, free, _MOST_STEPS, inverse)
        return self.coordinates.point(reached), height

    def other_starts(self, start: Array) -> list[Array]:
        spread, priors = np.ones(len(start)), self._posterior.unknowns.priors
        if priors:
            spread = np.minimum(spread, [prior.deviation for prior in priors] / np.abs(self.coordinates.slopes(start)))
        starts = []
        for _ in range(_OTHER_STARTS if self._posterior.space.is_quick else 0):
            # Each draw is nearer than the one before, so that one is likely to have a solution.
            shares = np.geomspace(_START_SPREAD, _START_SPREAD / 100, _DRAWS_FOR_A_START)
            draws = (start + share * spread * self._generator.standard_normal(len(start)) for share in shares)
            starts.append(next((draw for draw in draws if self._height(draw) > -math.inf), start))
        return starts

    def finished(self, point: Array) -> Peak:
        """Newton's method, projected on the bounds as in Bertsekas, "Projected Newton methods"."""
        unknowns, peak = self._posterior.unknowns, peak_at(self._posterior, point)
        for _ in range(_MOST_NEWTON_STEPS):
            if peak.curvature.beyond_edge or not peak.promised_gain > PEAK_GAIN:
                break
            steps = np.outer(0.5 ** np.arange(_MOST_HALVINGS), peak.newton_step)
            tries = np.clip(peak.point + steps, unknowns.lower, unknowns.upper)
            higher = next((tried for tried in tries if self._posterior(tried) > peak.height.log_posterior), None)
            if higher is None:
                break
            peak = peak_at(self._posterior, higher, peak)
        return peak

    def restarted(self, peak: Peak) -> Peak:
        free = self.coordinates.free(peak.point, _RESTART_GAP)
        slopes = self.coordinates.slopes(free)
        curvature = peak.curvature.matrix * np.outer(slopes, slopes)
        point, height = self.climb(free, Spectrum(curvature).damped_inverse())
        if height < peak.height.log_posterior + _WORTHWHILE:
            # A little more curvature keeps the steps short along a ridge, and where a logit has run far out.
            factor = _RANDOM_SPREAD * np.linalg.cholesky(Spectrum(curvature + np.eye(len(free))).damped_inverse())
            trials = len(free) * (_TRIALS_EACH if self._posterior.space.is_quick else _SLOW_TRIALS_EACH)
            point, height = self.climb(random_climb(self._height, free, factor, trials, self._generator)[0])
        return self.finished(point) if height > peak.height.log_posterior else peak


@np.errstate(all="ignore")
def slice_through(posterior: Surface, point: Array, position: int, grid: Array) -> tuple[Array, Array]:
    """The log posterior and the log likelihood as one quantity runs through the grid. NaN where there is none."""
    points = np.tile(point, (len(grid), 1))
    points[:, position] = grid
    heights = np.array([(height.log_posterior, height.log_likelihood) for height in map(posterior.height, points)])
    heights[~np.isfinite(heights)] = np.nan
    return heights[:, 0], heights[:, 1]
