"""Which quantities the observed variables' means and autocovariances can tell apart, and how well.

The spectral density f holds the autocovariances at all lags, and exists with unit roots too. Whittle's form of the
information in T periods is T/2 times the mean over frequencies of tr(f^-1 df_i f^-1 df_j), plus T dm_i' f(0)^-1 dm_j for
the means m. It is singular exactly where the derivatives of the moments are dependent. See Iskrev, "Local
identification in DSGE models", and Qu and Tkachenko, "Identification and frequency domain quasi-maximum likelihood
estimation of linearized dynamic stochastic general equilibrium models".
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from modc.core.failures import Failure
from modc.estimation.curvature import Spectrum
from modc.estimation.state_space import LinearModel, StateSpaceMap
from modc.numerics.arrays import Array
from modc.numerics.tolerances import LEAST_SIZE

# A rational function of the states' degree is known from twice as many frequencies. More make the mean accurate.
_LEAST_FREQUENCIES = 256
# The differences have the fourth order, so this relative step leaves errors near 1e-12. At an edge it is cut tenfold.
_STEPS = (1e-3, 1e-4, 1e-5, 1e-6)
_STENCIL = {-2: 1 / 12, -1: -8 / 12, 1: 8 / 12, 2: -1 / 12}
# With a diagonal of ones, information below this is rounding error. So is a quantity's own, for a move by its size.
_NO_INFORMATION = 1e-13
# This share of its diagonal is added to a spectral density, so that one with more series than shocks has an inverse.
_PADDING = 1e-8


class Verdict(NamedTuple):
    #: Positions among the quantities.
    unidentified: list[list[int]]
    #: The standard errors that the sample would give; NaN for the unidentified.
    deviations: Array


@np.errstate(all="ignore")
def identify(space: StateSpaceMap, point: Array, periods: int, with_means: bool = True) -> Verdict:
    """Raises a Failure if the model has no solution on both sides of `point`."""
    model, count = space(point)[0], max(_LEAST_FREQUENCIES, 2 * len(space.states) + 1)
    frequencies = np.pi * (np.arange(count) + 0.5) / count
    spectra = _Spectra(space, model, frequencies)
    time = np.arange(periods) - (periods - 1) / 2
    rows = []
    for position in range(len(point)):
        change = _derivative(space, point, position)
        of_spectra = spectra.whitened_change(change).ravel() * np.sqrt(periods / 2 / count)
        of_means = spectra.whitening[0] @ change.constants * np.sqrt(periods)
        of_trends = spectra.whitening[0] @ change.slopes * np.sqrt(time @ time)
        rows.append(np.concatenate([of_spectra, of_trends, of_means] if with_means else [of_spectra, of_trends]))
    information = (np.array(rows) @ np.array(rows).conj().T).real
    is_idle = np.diag(information) * np.maximum(np.abs(point), LEAST_SIZE) ** 2 < _NO_INFORMATION * periods
    information[is_idle] = information[:, is_idle] = 0.0
    spectrum = Spectrum(information, _NO_INFORMATION)
    groups, deviations = spectrum.ridges(), np.sqrt(np.diag(spectrum.inverse()))
    deviations[[position for group in groups for position in group]] = np.nan
    return Verdict(groups, deviations)


def _derivative(space: StateSpaceMap, point: Array, position: int) -> LinearModel:
    def with_step(step: float) -> LinearModel:
        move = step * np.eye(len(point))[position]
        models = [space(point + multiple * move)[0] for multiple in _STENCIL]
        weights = np.array(list(_STENCIL.values())) / step
        return LinearModel(
            *(np.tensordot(weights, np.array(parts) - parts[0], 1) for parts in zip(*models, strict=True))
        )

    size = max(abs(point[position]), LEAST_SIZE)
    for share in _STEPS[:-1]:
        with suppress(Failure):
            return with_step(share * size)
    return with_step(_STEPS[-1] * size)


class _Spectra:
    """f = Z S Z* + R, where Z = H_o + z G_o (I - z G_s)^-1 H_s takes the shocks to the observed variables."""

    def __init__(self, space: StateSpaceMap, model: LinearModel, frequencies: Array) -> None:
        self._observed, self._states, self._shocks = space.observed, space.states, model.shocks[0]
        count, lag = len(space.states), np.exp(-1j * frequencies)[:, None, None]
        by_states, impact = np.hsplit(model.rule, [count])
        resolvent = lag * np.linalg.inv(np.eye(count) - lag * by_states[space.states])
        #: From a push on the states to the observed variables, and from the shocks to the rule's inputs.
        self._from_states = by_states[space.observed] @ resolvent
        own = np.broadcast_to(np.eye(len(self._shocks)), (len(frequencies), *self._shocks.shape))
        self._to_inputs = np.concatenate([resolvent @ impact[space.states], own], axis=1)
        self._transfer = model.rule[space.observed] @ self._to_inputs
        density = self._transfer @ self._shocks @ _adjoint(self._transfer) + model.errors
        diagonal = np.diagonal(density, axis1=1, axis2=2).real
        padding = np.where(diagonal > 0, _PADDING * diagonal, 1.0)[:, None] * np.eye(len(space.observed))
        self.whitening = np.linalg.inv(np.linalg.cholesky(density + padding))

    def whitened_change(self, change: LinearModel) -> Array:
        of_transfer = (change.rule[self._observed] + self._from_states @ change.rule[self._states]) @ self._to_inputs
        crossed = of_transfer @ self._shocks @ _adjoint(self._transfer)
        of_shocks = self._transfer @ change.shocks[0] @ _adjoint(self._transfer)
        return self.whitening @ (crossed + _adjoint(crossed) + of_shocks + change.errors) @ _adjoint(self.whitening)


def _adjoint(matrices: Array) -> Array:
    return matrices.conj().swapaxes(-1, -2)
