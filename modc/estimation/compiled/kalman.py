"""The loops of the Kalman filter, and the same loops backwards for its derivatives.

A period's vector v has the p observations first, and then the n states s. It is G s(-1) plus noise of covariance W. If
s(-1) has the covariance P given the past, then v has V = G P G' + W. The first p rows R of Cholesky's factor of V say
all there is to learn from the observations, one after the other: the innovation of number i is e = (y_i - v_i) / R_ii,
it moves v by R_i e, and what is left for the states is P = V_ss - R_s' R_s. An observation that is missing, or that the
others determine, has a row of zeros. This is the univariate filter of Koopman and Durbin, "Fast filtering and smoothing
for multivariate state space models".

R does not depend on the data's values, and soon stops changing. Later periods then use the rows of an earlier one,
their `source`. A name that starts with `by_` is the derivative of the log likelihood by the rest of the name.
"""

from __future__ import annotations

import math

import numpy as np

from modc.estimation.compiled import compiled
from modc.numerics.arrays import Array

#: An observation is determined by the others if they leave it this share of its variance in the period, plus the
#: second share of its variance at the start, which bounds the rounding error.
DETERMINED, DETERMINED_AT_START = 1e-11, 1e-14
# P has settled once a period changes it by this share of the states' variances, plus the second share as above.
_SETTLED, _SETTLED_AT_START = 1e-10, 1e-15
_LOG_OF_ROOT_2_PI = math.log(2 * math.pi) / 2


@compiled
def _factor_rows(covariance: Array, is_observed: Array, start: Array, rows: Array) -> None:
    count, size = rows.shape
    for i in range(count):
        row = rows[i]
        for j in range(size):
            row[j] = covariance[i, j]
        for earlier in range(i):
            other, overlap = rows[earlier], rows[earlier, i]
            for j in range(size):
                row[j] -= overlap * other[j]
        tells = is_observed[i] and row[i] > DETERMINED * covariance[i, i] + DETERMINED_AT_START * start[i, i]
        scale = 1 / math.sqrt(row[i]) if tells else 0.0
        for j in range(size):
            row[j] *= scale
        for j in range(i):
            row[j] = 0.0


@compiled
def _has_settled(new: Array, old: Array, covariance: Array, start: Array) -> bool:
    first = len(covariance) - len(new)
    for i in range(len(new)):
        room_i = _SETTLED * covariance[first + i, first + i] + _SETTLED_AT_START * start[first + i, first + i]
        for j in range(i + 1):
            room_j = _SETTLED * covariance[first + j, first + j] + _SETTLED_AT_START * start[first + j, first + j]
            if not (new[i, j] - old[i, j]) ** 2 <= abs(room_i * room_j):
                return False
    return True


@compiled
def find_gains(
    by_states: Array,
    noises: Array,
    noise_of: Array,
    is_observed: Array,
    is_repeat: Array,
    start: Array,
    rows: Array,
    left: Array,
    source: Array,
) -> None:
    """Fills `rows` with R, of shape (periods, p, p + n), `left` with P, of shape (any, n, n), and `source`.

    `by_states` is G, `noises[noise_of[t]]` is W, and `start` is V in the first period. `is_repeat` marks a period with
    the noise and the missing values of the one before. If `left` is too short for all periods, it is used in turns.
    """
    periods, count, size = rows.shape
    states = size - count
    covariance, turned = start.copy(), by_states.T.copy()
    carried, on_states, explained = np.empty((size, states)), np.empty((count, states)), np.empty((states, states))
    latest, is_settled = 0, False
    for period in range(periods):
        if is_settled and is_repeat[period]:
            source[period] = latest
            continue
        old = left[latest % len(left)]
        if period > 0:
            np.dot(by_states, old, carried)
            np.dot(carried, turned, covariance)
            noise = noises[noise_of[period]]
            for i in range(size):
                for j in range(size):
                    covariance[i, j] += noise[i, j]
        _factor_rows(covariance, is_observed[period], start, rows[period])
        for i in range(count):
            for j in range(states):
                on_states[i, j] = rows[period, i, count + j]
        np.dot(on_states.T, on_states, explained)
        # After a settled stretch, the turn may fall on the old matrix. The period is no repeat then, and is not compared.
        new = left[period % len(left)]
        for i in range(states):
            for j in range(i + 1):
                new[i, j] = new[j, i] = covariance[count + i, count + j] - explained[i, j]
        is_settled = period > 1 and is_repeat[period] and _has_settled(new, old, covariance, start)
        source[period] = latest = period


@compiled
def find_innovations(
    by_states: Array, rows: Array, source: Array, data: Array, start: Array, skipped: int, errors: Array, states: Array
) -> tuple[float, int]:
    """The log likelihood of the periods from `skipped` on, and how many observations told something.

    `data` is (periods, p), and `start` is the first period's expected v. It fills `errors` with the innovations, and
    `states`, of shape (periods, n), with the states' expectations after each period.
    """
    periods, count, size = rows.shape
    mean, turned = start.copy(), by_states.T.copy()
    total, used, constant = 0.0, 0, 0.0
    for period in range(periods):
        factor, squares = rows[source[period]], 0.0
        if source[period] == period:
            constant = 0.0
            for i in range(count):
                if factor[i, i] != 0:
                    constant += math.log(factor[i, i]) + _LOG_OF_ROOT_2_PI
        for i in range(count):
            row, error = factor[i], 0.0
            if row[i] != 0:
                error, used = (data[period, i] - mean[i]) / row[i], used + 1
                for j in range(size):
                    mean[j] += row[j] * error
            errors[period, i] = error
            squares += error * error
        if period >= skipped:
            total -= constant + squares / 2
        for j in range(size - count):
            states[period, j] = mean[count + j]
        np.dot(states[period], turned, mean)
    return total, used


@compiled
def innovations_backwards(
    by_states: Array,
    rows: Array,
    source: Array,
    errors: Array,
    skipped: int,
    by_rows: Array,
    by_data: Array,
    by_means: Array,
    by_last: Array,
) -> None:
    """Fills `by_rows`, `by_data` and `by_means`, which start as zeros, given the derivative by the last states.

    `by_means` is by each period's expected v, before its observations.
    """
    periods, count, size = rows.shape
    by_after = by_last.copy()
    for period in range(periods - 1, -1, -1):
        by_mean, weight = by_means[period], 1.0 if period >= skipped else 0.0
        for j in range(size - count):
            by_mean[count + j] = by_after[j]
        for i in range(count - 1, -1, -1):
            row, by_row, error = rows[source[period], i], by_rows[source[period], i], errors[period, i]
            if row[i] == 0:
                continue
            by_error = -weight * error
            for j in range(size):
                by_error += by_mean[j] * row[j]
            for j in range(size):
                by_row[j] += by_mean[j] * error
            by_row[i] -= (weight + by_error * error) / row[i]
            by_data[period, i] = by_error / row[i]
            by_mean[i] -= by_error / row[i]
        np.dot(by_mean, by_states, by_after)


@compiled
def _factor_rows_backwards(rows: Array, by_rows: Array, by_covariance: Array) -> None:
    """Fills the first rows and columns of `by_covariance`, and leaves it symmetric."""
    count, size = rows.shape
    for i in range(count - 1, -1, -1):
        row, by_row = rows[i], by_rows[i]
        scale = 1 / row[i] if row[i] != 0 else 0.0
        for j in range(i + 1, size):
            by_row[i] -= by_row[j] * row[j] * scale
        by_row[i] /= 2
        for j in range(i, size):
            by_row[j] *= scale
            by_covariance[i, j] = by_covariance[j, i] = by_row[j] / 2
        by_covariance[i, i] = by_row[i]
        for earlier in range(i):
            other, by_other, by_overlap = rows[earlier], by_rows[earlier], 0.0
            for j in range(i, size):
                by_overlap += by_row[j] * other[j]
                by_other[j] -= by_row[j] * other[i]
            by_other[i] -= by_overlap


@compiled
def gains_backwards(
    by_states: Array,
    noise_of: Array,
    rows: Array,
    left: Array,
    source: Array,
    by_rows: Array,
    by_rule: Array,
    by_noises: Array,
    by_last: Array,
) -> Array:
    """From the derivative by the last P, gives that by the first V. Adds to `by_rule`, which is by G, and `by_noises`."""
    periods, count, size = rows.shape
    states, turned = size - count, by_states.T.copy()
    by_left, by_covariance = by_last.copy(), np.zeros((size, size))
    on_states, pulled = np.empty((count, states)), np.empty((count, states))
    carried, moved = np.empty((size, states)), np.empty((size, states))
    for period in range(periods - 1, -1, -1):
        if source[period] != period:
            continue
        for i in range(count):
            for j in range(states):
                on_states[i, j] = rows[period, i, count + j]
        np.dot(on_states, by_left, pulled)
        for i in range(count):
            for j in range(states):
                by_rows[period, i, count + j] -= 2 * pulled[i, j]
        for i in range(states):
            for j in range(i + 1):
                by_covariance[count + i, count + j] = by_covariance[count + j, count + i] = by_left[i, j]
        _factor_rows_backwards(rows[period], by_rows[period], by_covariance)
        if period > 0:
            np.dot(by_covariance, by_states, carried)
            np.dot(turned, carried, by_left)
            np.dot(carried, left[source[period - 1]], moved)
            by_noise = by_noises[noise_of[period]]
            for i in range(size):
                for j in range(states):
                    by_rule[i, j] += 2 * moved[i, j]
                for j in range(size):
                    by_noise[i, j] += by_covariance[i, j]
    return by_covariance


@compiled
def linear_recursion(step: Array, inputs: Array, start: Array) -> Array:
    """The rows x_0 = start and x_t = x_t-1 step + inputs_t. `inputs` is (periods, n), and the result one row longer."""
    rows = np.empty((len(inputs) + 1, len(start)))
    for j in range(len(start)):
        rows[0, j] = start[j]
    for period in range(len(inputs)):
        np.dot(rows[period], step, rows[period + 1])
        for j in range(len(start)):
            rows[period + 1, j] += inputs[period, j]
    return rows
