"""The filter's last stretch in closed form, where there are just as many shocks as observed series.

If the states were known, each period's observations y would then reveal its shocks, and so the next states:

    v = y - G_o s(-1),  s = G_s s(-1) + K v = L s(-1) + K y,  with K = W_so F^-1 and F = W_oo.

All that is uncertain is the state before the stretch, which has the mean a and the covariance P. It enters the errors v
linearly, so it can be integrated out at the end, as in de Jong, "The diffuse Kalman filter":

    log density = log density given a - log det(I + P S) / 2 + r' (I + P S)^-1 P r / 2,

where r and -S are the gradient and the Hessian of the first term by a. No period needs a product of matrices. This is
the very case in which the ordinary filter's gain may never settle.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgesv, dposv

from modc.estimation.compiled.doubling import finite_stein_sum
from modc.estimation.compiled.kalman import DETERMINED, linear_recursion
from modc.numerics.arrays import Array

# The terms cancel, so they must not be larger than this. They are if the shocks cannot be recovered from the past.
_LARGEST_TERM = 1e8


class NotInvertible(Exception):
    """The ordinary filter has to do this stretch."""


class StretchWeights(NamedTuple):
    """The log density's derivatives."""

    by_states: Array
    noise: Array
    data: Array
    mean: Array
    covariance: Array


class _Errors(NamedTuple):
    """Given the first state. The first two have a row for each period, and the last has one more."""

    lagged_states: Array
    errors: Array
    #: The derivatives by each period's lagged state.
    slopes: Array
    squares: float


class Inversion:
    def __init__(self, by_states: Array, noise: Array, data: Array, mean: Array, covariance: Array) -> None:
        """`by_states` is G, `noise` is W, and `data` is complete, of shape (periods, p). Raises NotInvertible."""
        periods, count = data.shape
        self._data, self._seen, self._crossed = data, by_states[:count], noise[count:, :count]
        factor, self._precision, fault = dposv(noise[:count, :count], np.eye(count))
        pivots = factor.diagonal() ** 2
        if fault or not (pivots > DETERMINED * noise.diagonal()[:count]).all():
            raise NotInvertible
        self._gain = self._crossed @ self._precision
        self._step = by_states[count:] - self._gain @ self._seen
        self._step_back = self._step.T.copy()
        self._whitened = self._precision @ self._seen
        self._information = finite_stein_sum(self._step_back, self._seen.T @ self._whitened, self._step, periods)
        self._widening = np.eye(len(mean)) + covariance @ self._information
        given = self._errors_from(mean)
        if not (np.abs(self._widening).max() < _LARGEST_TERM and given.squares < _LARGEST_TERM):
            raise NotInvertible
        triangles, _, correction, _ = dgesv(self._widening, covariance @ given.slopes[0])
        self._best_mean, self._covariance = mean + correction, covariance
        spread = periods * np.log(2 * math.pi * pivots).sum() + np.log(np.abs(triangles.diagonal())).sum()
        self.log_density = float(given.slopes[0] @ correction - given.squares - spread) / 2

    def _errors_from(self, mean: Array) -> _Errors:
        lagged = linear_recursion(self._step_back, self._data @ self._gain.T, mean)[:-1]
        errors = self._data - lagged @ self._seen.T
        backwards = linear_recursion(self._step, (errors @ self._whitened)[::-1].copy(), np.zeros(len(mean)))
        return _Errors(lagged, errors, backwards[::-1], float(np.vdot(errors @ self._precision, errors)))

    def weights(self) -> StretchWeights:
        """The terms with the data are a maximum over the first state, so their derivatives are those at the best one."""
        (periods, count), precision = self._data.shape, self._precision
        lagged, errors, slopes, _ = self._errors_from(self._best_mean)
        by_errors = slopes[1:] @ self._gain - errors @ precision
        narrowing = np.linalg.inv(self._widening)
        by_information = -_symmetric(narrowing @ self._covariance) / 2
        by_step, by_source = _sum_backwards(self._step, self._seen.T @ self._whitened, periods, by_information)

        by_gain = slopes[1:].T @ errors - by_step @ self._seen.T
        by_seen = 2 * self._whitened @ by_source - by_errors.T @ lagged - self._gain.T @ by_step
        by_precision = self._seen @ by_source @ self._seen.T + self._crossed.T @ by_gain - errors.T @ errors / 2
        by_noise = np.zeros((count + len(by_step),) * 2)
        by_noise[:count, :count] = -precision @ by_precision @ precision - periods * precision / 2
        by_noise[count:, :count] = by_gain @ precision
        by_covariance = (np.outer(slopes[0], slopes[0]) - _symmetric(self._information @ narrowing)) / 2
        by_rule = np.vstack([by_seen, slopes[1:].T @ lagged + by_step])
        return StretchWeights(by_rule, _symmetric(by_noise), by_errors, slopes[0].copy(), by_covariance)


def _symmetric(matrix: Array) -> Array:
    return (matrix + matrix.T) / 2


def _sum_backwards(step: Array, source: Array, terms: int, by_total: Array) -> tuple[Array, Array]:
    """The derivatives by L and by Q, from that by the sum of L'^k Q L^k. It retraces `finite_stein_sum`."""
    total, rounds = np.zeros_like(source), []
    while terms:
        rounds.append((terms % 2, step, source, total))
        if terms % 2:
            total = source + step.T @ total @ step
        source, step, terms = source + step.T @ source @ step, step @ step, terms // 2
    by_step, by_source = np.zeros_like(source), np.zeros_like(source)
    for is_odd, step, source, total in reversed(rounds):
        carried = step @ by_source
        by_step = by_step @ step.T + step.T @ by_step + 2 * source @ carried
        by_source = by_source + carried @ step.T
        if is_odd:
            carried = step @ by_total
            by_step, by_source, by_total = by_step + 2 * total @ carried, by_source + by_total, carried @ step.T
    return by_step, by_source
