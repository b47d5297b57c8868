"""The exact diffuse Kalman filter, one observation at a time, with its derivatives.

The vector has the covariance V + U k, as k goes to infinity. An observation with a part in U uses up one of its
dimensions; any other is an ordinary one. See Koopman and Durbin, "Fast filtering and smoothing for multivariate state
space models". The likelihood needs this only for its first periods. The smoother uses it throughout.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.estimation.compiled.kalman import DETERMINED, DETERMINED_AT_START
from modc.numerics.arrays import Array


class Lesson(NamedTuple):
    """What one observation told."""

    position: int
    error: float
    #: Its column of V, and that of U if it had a part in that.
    column: Array
    diffuse_column: Array | None

    @property
    def variance(self) -> float:
        """Of the part that dominates."""
        return (self.column if self.diffuse_column is None else self.diffuse_column)[self.position]

    @property
    def gain(self) -> Array:
        return (self.column if self.diffuse_column is None else self.diffuse_column) / self.variance

    @property
    def log_density(self) -> float:
        square = self.error**2 / self.variance if self.diffuse_column is None else 0.0
        return -(math.log(2 * math.pi * self.variance) + square) / 2


@dataclass(frozen=True, eq=False)
class Belief:
    """About the vector. Derivatives by a belief have the same form."""

    mean: Array
    covariance: Array
    #: U, or None once it is used up; and its rank.
    diffuse: Array | None = None
    rank: int = 0
    #: A diagonal entry of U that is as good as zero.
    negligible: float = 0.0

    @property
    def is_diffuse(self) -> Array:
        """For each place."""
        return np.zeros(len(self.mean), bool) if self.diffuse is None else self.diffuse.diagonal() > self.negligible

    def after(self, observations: Array, first_variances: Array) -> tuple[Belief, list[Lesson]]:
        """NaN is missing. `first_variances` are those at the start of the sample, by which rounding is judged."""
        mean, covariance, diffuse, rank = self.mean, self.covariance, self.diffuse, self.rank
        floors = DETERMINED * np.diag(covariance) + DETERMINED_AT_START * first_variances
        lessons = []
        for position in np.flatnonzero(~np.isnan(observations)).tolist():
            error, column = observations[position] - mean[position], covariance[position].copy()
            if diffuse is not None and diffuse[position, position] > self.negligible:
                lesson = Lesson(position, error, column, diffuse[position].copy())
                crossed = np.outer(lesson.gain, column[position] * lesson.gain / 2 - column)
                covariance, rank = covariance + crossed + crossed.T, rank - 1
                diffuse = diffuse - np.outer(lesson.gain, diffuse[position]) if rank else None
            elif column[position] > floors[position]:
                lesson = Lesson(position, error, column, None)
                covariance = covariance - np.outer(lesson.gain, column)
            else:
                continue
            mean = mean + lesson.gain * error
            lessons.append(lesson)
        return Belief(mean, covariance, diffuse, rank, self.negligible), lessons

    def next_period(self, by_states: Array, states: Array, noise: Array) -> Belief:
        def carried(matrix: Array) -> Array:
            moved = by_states @ matrix[np.ix_(states, states)] @ by_states.T
            return (moved + moved.T) / 2

        diffuse = None if self.diffuse is None else carried(self.diffuse)
        return Belief(
            by_states @ self.mean[states], carried(self.covariance) + noise, diffuse, self.rank, self.negligible
        )


def before_lesson(weights: Belief, lesson: Lesson, counts: bool) -> float:
    """Turns the derivatives by the belief after a lesson into those by the one before. Gives that by the observation."""
    assert weights.diffuse is not None
    position, error, gain, variance = lesson.position, lesson.error, lesson.gain, lesson.variance
    weight, pulled = float(counts), weights.covariance @ gain
    by_error = weights.mean @ gain
    if lesson.diffuse_column is None:
        by_column = weights.mean * error / variance - 2 * pulled
        by_column[position] += gain @ pulled - (by_error * error + weight * (1 - error**2 / variance) / 2) / variance
        by_error -= weight * error / variance
    else:
        by_gain = weights.mean * error + 2 * (lesson.column[position] * pulled - weights.covariance @ lesson.column)
        by_column = -2 * pulled
        by_column[position] += gain @ pulled
        pulled = weights.diffuse @ gain
        by_diffuse_column = by_gain / variance - 2 * pulled
        by_diffuse_column[position] += gain @ pulled - (by_gain @ gain + weight / 2) / variance
        _add_column(weights.diffuse, position, by_diffuse_column)
    _add_column(weights.covariance, position, by_column)
    weights.mean[position] -= by_error
    return float(by_error)


def before_period(weights: Belief, earlier: Belief, by_states: Array, states: Array) -> tuple[Belief, Array]:
    """The derivatives by the `earlier` belief and by G, from those by the belief that `next_period` made of them."""
    assert weights.diffuse is not None
    among_states = np.ix_(states, states)
    by_rule = np.outer(weights.mean, earlier.mean[states])
    by_mean = np.zeros_like(weights.mean)
    by_mean[states] = weights.mean @ by_states
    by_matrices = []
    for by_later, matrix in ((weights.covariance, earlier.covariance), (weights.diffuse, earlier.diffuse)):
        by_matrices.append(np.zeros_like(by_later))
        if matrix is not None:
            by_rule += 2 * by_later @ by_states @ matrix[among_states]
            by_matrices[-1][among_states] = by_states.T @ by_later @ by_states
    return Belief(by_mean, by_matrices[0], by_matrices[1]), by_rule


def _add_column(symmetric: Array, position: int, column: Array) -> None:
    symmetric[position] += column / 2
    symmetric[:, position] += column / 2
