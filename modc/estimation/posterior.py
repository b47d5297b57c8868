"""The log posterior and its gradient, as functions of the estimated quantities.

The gradient runs backwards through the filter, the rule and the steady state, so its cost does not grow with the
number of quantities.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from math import isfinite

import numpy as np

from modc.estimation.failures import Singular
from modc.estimation.inputs import Restriction
from modc.estimation.likelihood import Likelihood, Observations
from modc.estimation.moment_priors import VariancePrior, require_restrictions
from modc.estimation.recording import differentiable
from modc.estimation.start import Initialisation
from modc.estimation.state_space import Setting, StateSpaceMap
from modc.estimation.surface import Height, Surface
from modc.estimation.unknowns import Unknowns
from modc.numerics.arrays import Array


class Posterior(Surface):
    """It never changes, so threads may share it. Without priors it is the likelihood."""

    @np.errstate(all="ignore")
    def __init__(
        self,
        setting: Setting,
        unknowns: Unknowns,
        observations: Observations,
        initialisation: Initialisation = Initialisation.STATIONARY,
        variance_prior: VariancePrior | None = None,
        restrictions: Sequence[Restriction] = (),
    ) -> None:
        """Raises a Failure if there is no likelihood at the initial values."""
        self.unknowns, self._variance_prior, self.restrictions = unknowns, variance_prior, restrictions
        self.space = StateSpaceMap(setting, unknowns.quantities, unknowns.initial)
        self.likelihood = Likelihood(observations, self.space.observed, self.space.states, initialisation)
        self._log_priors = differentiable(self._prior_terms, unknowns.initial)
        #: How many observations tell something at the initial values. Dropping more would raise the likelihood for free.
        self.informative = self.likelihood(self.space(unknowns.initial)[0], False).informative
        self.initial_height = self.strict_height(unknowns.initial)._replace(gradient=self._initial_gradient)

    def _initial_gradient(self) -> Array:
        return self.gradient(self.unknowns.initial)

    def over_support(self) -> Posterior:
        """The posterior that samplers draw from, which heeds only the priors' own bounds."""
        wider, (lower, upper) = copy(self), self.unknowns.support
        wider.unknowns = replace(self.unknowns, lower=lower, upper=upper)
        return wider

    @np.errstate(all="ignore")
    def strict_height(self, point: Array, with_gradient: bool = False) -> Height:
        model, space_back = self.space(point)
        if self.restrictions:
            require_restrictions(self.restrictions, self.space, model)
        density = self.likelihood(model, with_gradient)
        if density.informative < self.informative or not isfinite(density.log_likelihood):
            raise Singular
        log_priors, priors_back = self._log_priors(point)
        of_variances, by_variances = self._variance_prior(density.variances) if self._variance_prior else (0.0, 0.0)

        def exact_gradient() -> Array:
            assert with_gradient
            return space_back(density.pullback(by_variances)) + priors_back(np.ones(len(log_priors)))

        gradient = partial(self._exact_or_differenced, point, exact_gradient)
        return Height(density.log_likelihood, float(log_priors.sum() + of_variances), gradient, float(of_variances))

    def _prior_terms(self, point: Array) -> Array:
        terms = [prior.log_density(value) for prior, value in zip(self.unknowns.priors, point, strict=False)]
        return np.array(terms or [0.0], dtype=point.dtype)
