"""The loss of a simple policy rule as a function of its coefficients, and the search for the least one.

The loss is the sum of W_ij Cov(y_i, y_j) under the first-order rule. Its gradient runs backwards through the
covariances, the rule and the steady state, as the likelihood's does, and the search is the one for a posterior's mode.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.core.errors import ModcError, Place, SolveError, listing
from modc.core.failures import Failure
from modc.estimation.coordinates import Coordinates
from modc.estimation.likelihood import filter_model
from modc.estimation.mode import Peak, find_mode
from modc.estimation.start import Initialisation, Vector
from modc.estimation.state_space import LinearModel, Setting, StateSpaceMap
from modc.estimation.surface import Height, Surface
from modc.estimation.unknowns import Unknowns
from modc.numerics.arrays import Array
from modc.solvers.perturbation.moments import first_order_moments

# The merit is minus this number times the log of the loss, so that a gain of 1 is a loss that is 1% lower.
_PERCENT = 100.0
# A loss below this share of the first one is as good as none.
_NO_LOSS = 1e-8
# The search goes up to so many times a coefficient's size. Beyond the second number, it may be heading for infinity.
_FARTHEST, _FAR = 1e6, 100.0
# It is heading there if the loss is no higher, up to this share, with such coefficients so many times as large.
_SAME_LOSS, _FURTHER = 1e-4, 10.0


@dataclass(eq=False)
class NoVariance(Failure):
    names: list[str]

    def error(self, place: Place) -> ModcError:
        advice = "put the weight on a growth rate or a gap instead"
        return SolveError(f"the loss is infinite, since there is a unit root in {listing(self.names)}: {advice}", place)


class RuleLoss(Surface):
    @np.errstate(all="ignore")
    def __init__(self, setting: Setting, unknowns: Unknowns, weights: Array) -> None:
        """`weights` is W, for the variables that the setting observes. Raises a Failure if the first rule has no loss."""
        self.unknowns, self.space = unknowns, StateSpaceMap(setting, unknowns.quantities, unknowns.initial)
        weighted, states = self.space.observed, self.space.states
        self._vector = Vector(np.append(weighted, states), len(weighted), len(weighted) + np.arange(len(states)))
        self._weights = np.pad((weights + weights.T) / 2, (0, len(states)))
        self.sizes = np.maximum(np.abs(unknowns.initial), 1.0)
        self.initial_loss = self.loss(unknowns.initial)[0]
        self._least_loss = _NO_LOSS * (abs(self.initial_loss) or 1.0)

    def coordinates(self) -> Coordinates:
        return Coordinates(self.unknowns.lower, self.unknowns.upper, self.sizes, is_stretched=True)

    def is_within_bounds(self, point: Array) -> bool:
        return super().is_within_bounds(point) and bool((np.abs(point) < _FARTHEST * self.sizes).all())

    @np.errstate(all="ignore")
    def loss(self, point: Array) -> tuple[float, Callable[[], Array]]:
        """And a function for its exact gradient. Raises a Failure."""
        model, space_back = self.space(point)
        seen = filter_model(model, self._vector, Initialisation.DIFFUSE)
        if (drifts := seen.belief.is_diffuse[: self._vector.observed]).any():
            raise NoVariance([self.space.setting.errors.names[place] for place in np.flatnonzero(drifts).tolist()])

        def gradient() -> Array:
            by_start = seen.start.pullback(self._weights, None)
            by_impact = 2 * by_start.noise @ seen.impact @ model.shocks[0]
            by_model = LinearModel(*map(np.zeros_like, model))
            np.add.at(by_model.rule, self._vector.variables, np.hstack([by_start.by_states, by_impact]))
            return space_back(by_model)

        return float((self._weights * seen.start.covariance).sum()), gradient

    def reported_loss(self, point: Array) -> float:
        """From stoch_simul's own moments. They differ from those of `loss` by rounding, which extreme rules magnify."""
        rows = self.space.observed
        covariance = first_order_moments(self.space.solution_at(point).stationary, rows, 0).covariance
        return float((self._weights[: len(rows), : len(rows)] * covariance).sum())

    def strict_height(self, point: Array, with_gradient: bool = False) -> Height:
        loss, gradient = self.loss(point)
        slope = -_PERCENT / math.hypot(loss, self._least_loss)
        merit = -_PERCENT * math.asinh(loss / self._least_loss)
        return Height(merit, 0.0, lambda: self._exact_or_differenced(point, lambda: slope * gradient()))


class BestRule(NamedTuple):
    peak: Peak
    loss: float
    #: The places of the coefficients that would be larger still, without end.
    unbounded: list[int]
    #: Whether any is very large, next to where it started.
    is_extreme: bool


def best_rule(surface: RuleLoss) -> BestRule:
    """Raises a Failure if stoch_simul could not solve the model under it."""
    peak = find_mode(surface)[0]
    is_extreme = bool((np.abs(peak.point) > _FAR * surface.sizes).any())
    return BestRule(peak, surface.reported_loss(peak.point), _unbounded(surface, peak.point), is_extreme)


def _unbounded(surface: RuleLoss, point: Array) -> list[int]:
    is_open = np.where(point > 0, surface.unknowns.upper, -surface.unknowns.lower) == np.inf
    multiples = np.where(is_open, np.abs(point) / surface.sizes, 0.0)
    far, loss = np.flatnonzero(multiples > _FAR).tolist(), surface.loss(point)[0]
    if not far or multiples.max() > _FARTHEST / _FURTHER:
        return far
    # Smaller coefficients may grow along with the largest ones, or stay where they are.
    for least_growing in (_FAR, _FURTHER):
        with suppress(Failure, np.linalg.LinAlgError):
            further = surface.loss(np.where(multiples > least_growing, _FURTHER, 1.0) * point)[0]
            if further <= loss + _SAME_LOSS * abs(loss):
                return far
    return []
