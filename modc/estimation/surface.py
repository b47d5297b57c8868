"""A function of bounded quantities that is to be made as high as possible, and that may have no value in places."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import inf, isfinite
from typing import NamedTuple

import numpy as np

from modc.core.failures import Failure
from modc.estimation.coordinates import Coordinates
from modc.estimation.state_space import StateSpaceMap
from modc.estimation.unknowns import Unknowns
from modc.numerics.arrays import Array
from modc.numerics.tolerances import DIFFERENCE_STEP, NEGLIGIBLE_SIZE


class Height(NamedTuple):
    log_likelihood: float
    log_prior: float
    #: Gives the gradient of their sum, if that was asked for.
    gradient: Callable[[], Array]
    #: The part of the log prior that endogenous_prior adds.
    log_variance_prior: float = 0.0

    @property
    def log_posterior(self) -> float:
        return self.log_likelihood + self.log_prior


class Surface:
    """A posterior is one, and so is the merit of a policy rule, which stands in the place of the likelihood."""

    unknowns: Unknowns
    space: StateSpaceMap

    def strict_height(self, point: Array, with_gradient: bool = False) -> Height:
        """It heeds no bounds, and raises a Failure where the model has no solution."""
        raise NotImplementedError

    def coordinates(self) -> Coordinates:
        """Those in which to climb."""
        return Coordinates(self.unknowns.lower, self.unknowns.upper, self.unknowns.initial)

    def __call__(self, point: Array) -> float:
        return self.height(point).log_posterior

    def is_within_bounds(self, point: Array) -> bool:
        return bool(((self.unknowns.lower <= point) & (point <= self.unknowns.upper)).all())

    def height(self, point: Array, with_gradient: bool = False) -> Height:
        """Minus infinity outside the bounds and where the model has no solution. The gradient is NaN there."""
        if self.is_within_bounds(point):
            with suppress(Failure, np.linalg.LinAlgError):
                found = self.strict_height(point, with_gradient)
                if isfinite(found.log_posterior):
                    return found
        return Height(-inf, -inf, lambda: np.full(len(point), np.nan))

    def gradient(self, point: Array) -> Array:
        return self.height(point, with_gradient=True).gradient()

    @np.errstate(all="ignore")
    def _exact_or_differenced(self, point: Array, exact: Callable[[], Array]) -> Array:
        if self.space.is_differentiable:
            with suppress(Failure, np.linalg.LinAlgError):
                slopes = exact()
                if np.isfinite(slopes).all():
                    return slopes
        return self._by_differences(point)

    def _by_differences(self, point: Array) -> Array:
        """Central ones, or one-sided ones at an edge."""
        here, slopes = self(point), np.zeros(len(point))
        for position, move in enumerate(np.diag(DIFFERENCE_STEP * np.maximum(np.abs(point), NEGLIGIBLE_SIZE))):
            changes = [change for change in (self(point + move) - here, here - self(point - move)) if isfinite(change)]
            slopes[position] = np.mean(changes) / move[position] if changes else 0.0
        return slopes
