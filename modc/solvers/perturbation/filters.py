"""Business-cycle filters: applied to the spectrum for theoretical moments, and to the series for simulated ones.

The spectrum of y = G s(-1) + H ε is T T*, with T = H + G (e^(iω) - A)^-1 B. Times a filter's squared gain, its
inverse Fourier transform on an even grid gives the autocovariances. See Uhlig (1999), "A toolkit for analysing nonlinear
dynamic stochastic models easily", and King and Rebelo (1993), "Low frequency filtering and real business cycles".
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.lapack import lapack_routines
from modc.solvers.perturbation.moments import MOST_CROSSED, SecondMoments
from modc.solvers.perturbation.schur import complex_schur

#: Baxter and King's moving average reaches this many periods each way.
BAND_PASS_REACH = 12
# A frequency of the grid that lies on the edge of the band but for rounding is inside it.
_EDGE = 1e-12


class LinearSystem(NamedTuple):
    """A is (states, states), B (states, draws), G (variables, states) and H (variables, draws). `units` are the states'."""

    transition: Array
    impact: Array
    by_states: Array
    by_draws: Array
    units: Array


def frequencies(grid: int) -> Array:
    """The half of the grid from 0 to π. The other half mirrors it."""
    return 2 * np.pi * np.arange(grid // 2 + 1) / grid


def hodrick_prescott_gain(angles: Array, smoothing: float) -> Array:
    roughness = 4 * smoothing * (1 - np.cos(angles)) ** 2
    return roughness / (1 + roughness)


def one_sided_gain(angles: Array, smoothing: float) -> Array:
    """Its cycle is the one-step forecast error over that error's variance, which a spectral factorisation gives."""
    roots = np.abs(np.roots([1, -4, 6 + 1 / smoothing, -4, 1]))
    return np.sqrt(hodrick_prescott_gain(angles, smoothing) / roots[roots > 1].prod())


def band_pass_gain(angles: Array, shortest: float, longest: float) -> Array:
    lowest, highest = 2 * np.pi / longest, 2 * np.pi / shortest
    return np.where((angles >= lowest - _EDGE) & (angles <= highest + _EDGE), 1.0, 0.0)


def transfers(system: LinearSystem, angles: Array) -> Iterator[Array]:
    """T at each angle, by triangular solves in the Schur basis."""
    if not (system.by_states.size and system.impact.size):
        yield from (system.by_draws.astype(complex) for _ in angles)
        return
    schur = complex_schur(system.transition, system.units)
    seen, driven = system.by_states @ schur.basis, schur.inverse @ system.impact
    shifted, solve = np.asfortranarray(-schur.form), lapack_routines().ztrtrs
    for angle in angles:
        np.fill_diagonal(shifted, np.exp(1j * angle) - np.diag(schur.form))
        if len(seen) < driven.shape[1]:
            yield system.by_draws + solve(shifted, seen.T, trans=1)[0].T @ driven
        else:
            yield system.by_draws + seen @ solve(shifted, driven)[0]


def filtered_moments(system: LinearSystem, gains: Array, grid: int, lags: int) -> tuple[SecondMoments, Array]:
    """The moments, and each variance by shock. `gains` are the filter's at `frequencies(grid)`."""
    angles, count = frequencies(grid), len(system.by_draws)
    # Every frequency but 0 and π stands for its mirror image too.
    is_single = (angles == 0) | (2 * np.arange(len(angles)) == grid)
    weights = gains**2 * np.where(is_single, 1, 2) / grid
    covariance, by_shock = np.zeros((count, count)), np.zeros(system.by_draws.shape)
    lagged = np.zeros((lags, count, count) if count <= MOST_CROSSED else (lags, count))
    angles, weights = angles[weights > 0], weights[weights > 0]
    for angle, weight, transfer in zip(angles, weights, transfers(system, angles), strict=True):
        spectrum = weight * transfer @ transfer.conj().T
        covariance += spectrum.real
        by_shock += weight * np.abs(transfer) ** 2
        turns = np.exp(1j * angle * np.arange(1, lags + 1))
        lagged += np.multiply.outer(turns, spectrum if lagged.ndim == 3 else np.diag(spectrum)).real
    return SecondMoments(covariance, list(lagged)), by_shock


def spectral_density(system: LinearSystem, gains: Array, angles: Array) -> Array:
    """A row for each variable, and a column for each of the angles. Its integral from -π to π is the variance."""
    densities, passed = np.zeros((len(system.by_draws), len(gains))), np.flatnonzero(gains)
    for column, transfer in zip(passed, transfers(system, angles[passed]), strict=True):
        densities[:, column] = gains[column] ** 2 * (np.abs(transfer) ** 2).sum(axis=1) / (2 * np.pi)
    return densities


def one_sided_cycle(series: Array, smoothing: float) -> Array:
    """In each period, the last point of the Hodrick-Prescott cycle of the series up to then, by Kalman's filter."""
    cycle = np.zeros_like(series)
    if series.shape[1] < 3:
        return cycle
    advance = np.array([[2.0, -1.0], [1.0, 0.0]])
    trend, variance = series[:, [1, 0]].T, np.eye(2)
    for period in range(2, series.shape[1]):
        trend, variance = advance @ trend, advance @ variance @ advance.T
        variance[0, 0] += 1 / smoothing
        gain = variance[:, :1] / (variance[0, 0] + 1)
        trend = trend + gain * (series[:, period] - trend[0])
        variance = variance - gain * variance[0]
        cycle[:, period] = series[:, period] - trend[0]
    return cycle


def band_pass_cycle(series: Array, shortest: float, longest: float) -> Array:
    """Baxter and King, "Measuring business cycles". It is shorter than the series by its reach at each end."""
    offsets = np.arange(-BAND_PASS_REACH, BAND_PASS_REACH + 1)
    weights = 2 / shortest * np.sinc(2 * offsets / shortest) - 2 / longest * np.sinc(2 * offsets / longest)
    return np.array([np.convolve(row, weights - weights.mean(), "valid") for row in series])
