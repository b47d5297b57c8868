"""Newton's method at all points of the grid at once. Each point has a few unknowns, and a step length of its own.

A complementarity condition F _|_ l <= x <= u is the equation mid(x - u, F, x - l) = 0, with F scaled to the units of x
and turned so that it rises with x. That is why either sign of an Euler equation gives the same answer.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from modc.core.household_risk import Key
from modc.numerics.arrays import Array
from modc.solvers.households.risk.ordering import Stage, limit_formulas
from modc.solvers.households.risk.points import Points

# Steps are measured next to the unknown, which counts as at least this share of its mean, and at least this large.
_LEAST_SIZE = 0.01
# The step of a forward difference, near the square root of the machine's precision.
_DIFFERENCE = 1e-8
# A step this short leaves an error near the machine's precision.
_LAST_STEP = 3e-8
# An unknown this near to a limit is at it, but for rounding.
_AT_LIMIT = 1e-13
_MOST_STEPS = 80
# A step is halved at most this often to stay where the equations are defined.
_MOST_HALVINGS = 30
# From this halving on it need not lower the residual, since at a kink no short step may.
_HALVINGS_TO_DESCEND = 6

Guess = Mapping[Key, Any]


def solve_stages(stages: Sequence[Stage], points: Points, guesses: Iterable[Guess]) -> None:
    """Adds the stages' unknowns to `points`, as NaN where they have no value. Each guess is for where the last failed."""
    for stage in stages:
        if stage.searched:
            points.update(zip(stage.searched, _searched_values(stage, points, guesses), strict=True))
        for key, equation in stage.solved:
            points[key] = equation.solutions[key].at(points)


def _searched_values(stage: Stage, points: Points, guesses: Iterable[Guess]) -> Array:
    formulas = [formula for one in stage.equations for formula in (one.residual, *limit_formulas(one))]
    states = [(state, 0) for state in points.outlook.space.grids]
    known = points.flattened({key for formula in formulas for key in formula.reads}.union(states))
    search = _Search(stage)
    roots = np.full((len(stage.searched), *known.shape), np.nan)
    unsolved = np.arange(known.shape[0])
    for guess in guesses:
        start = np.array([points.flat(guess[key])[unsolved] for key in stage.searched], dtype=float)
        roots[:, unsolved] = search.roots(known.only(unsolved), start)
        unsolved = np.flatnonzero(np.isnan(roots[0]))
        if not len(unsolved):
            break
    return roots.reshape(-1, *points.shape)


class _Search:
    """For m unknowns at n points. An evaluation has the shape (3, m, n): residuals, lower limits and upper limits."""

    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.count = len(stage.searched)
        self.bounded = [row for row, equation in enumerate(stage.checked) if equation.limits]
        #: Whether each residual rises with its own variable (1) or falls (-1).
        self.signs: Array | None = None

    def evaluate(self, known: Points, x: Array) -> Array:
        points = known.with_values(zip(self.stage.searched, x, strict=True))
        for key, equation in self.stage.solved:
            points[key] = equation.solutions[key].at(points)
        values = np.empty((3, *x.shape))
        for row, equation in enumerate(self.stage.checked):
            _, lower, upper = equation.limits or (None, None, None)
            values[0, row] = equation.residual.at(points)
            values[1, row] = lower.at(points) if lower else -np.inf
            values[2, row] = upper.at(points) if upper else np.inf
        for equation in self.stage.equations:
            if equation.beyond_pole:
                np.copyto(values[0], np.nan, where=equation.beyond_pole.at(points) > 0)
        return values

    def roots(self, known: Points, x: Array) -> Array:
        roots = np.full(x.shape, np.nan)
        typical = np.array([[np.abs(row[np.isfinite(row)]).sum() / len(row)] for row in x])
        least_sizes = _LEAST_SIZE * np.maximum(typical, 1.0)
        values = self.evaluate(known, x)
        if ((x < values[1]) | (x > values[2])).any():
            x = _within_limits(x, values)
            values = self.evaluate(known, x)
        positions = np.arange(x.shape[1])
        going = np.isfinite(values[0]).all(axis=0)
        for _ in range(_MOST_STEPS):
            if not going.all():
                kept = np.flatnonzero(going)
                known, positions, x, values = known.only(kept), positions[kept], x[:, kept], values[:, :, kept]
            if not len(positions):
                break
            sizes = np.abs(x) + least_sizes
            step, weights = self._newton_step(known, x, values, sizes)
            length = (np.abs(step) / sizes).max(axis=0)
            done = length <= _LAST_STEP
            if done.any():
                roots[:, positions[done]] = (_snapped(x + step, values, sizes) if self.bounded else x + step)[:, done]
            going = np.isfinite(length) & ~done
            if not going.any():
                break
            x, values = self._line_search(known, x, values, step, weights, sizes, np.flatnonzero(going))
            going &= np.isfinite(values[0]).all(axis=0)
        return roots

    def _newton_step(self, known: Points, x: Array, values: Array, sizes: Array) -> tuple[Array, Array]:
        """The step, and the weights that give each residual the units and the direction of its unknown."""
        slopes = np.empty((3, self.count, *x.shape))
        for column in range(self.count):
            moved = x.copy()
            change = _DIFFERENCE * sizes[column]
            moved[column] += np.where(x[column] + change > values[2, column], -change, change)
            slopes[:, :, column] = (self.evaluate(known, moved) - values) / (moved[column] - x[column])
        if self.signs is None:
            self.signs = self._directions(slopes[0], values)
        reach = (np.abs(slopes[0]) * sizes).sum(axis=1)
        # A residual that nothing moves is met at a limit or not at all.
        weights = self.signs * sizes / np.maximum(reach, _DIFFERENCE * np.abs(values[0]) + np.finfo(float).tiny ** 0.5)
        matrix, residual = slopes[0] * weights[:, None], values[0] * weights
        for row in self.bounded:
            own = (np.arange(self.count) == row)[:, None]
            gaps = x[row] - values[1:, row]
            for side, binds in enumerate((residual[row] >= gaps[0], residual[row] <= gaps[1])):
                np.copyto(matrix[row], own - slopes[1 + side, row], where=binds)
                np.copyto(residual[row], gaps[side], where=binds)
        return -_solve_each(matrix, residual), weights

    def _directions(self, slopes: Array, values: Array) -> Array:
        """By the slope at most points, once the unknowns without limits have adjusted."""
        signs = np.ones((self.count, 1))
        free = list(range(len(self.bounded), self.count))
        for row in self.bounded:
            both = [row, *free]
            slope = _determinants(slopes[np.ix_(both, both)]) * _determinants(slopes[np.ix_(free, free)])
            votes = np.nansum(np.sign(slope))
            if not votes:
                votes = np.nansum(np.sign(values[0, row])) * (1 if np.isfinite(values[1, row]).all() else -1)
            signs[row] = -1 if votes < 0 else 1
        return signs

    def _line_search(
        self, known: Points, x: Array, values: Array, step: Array, weights: Array, sizes: Array, trying: Array
    ) -> tuple[Array, Array]:
        """The next point and its evaluation, which is NaN where no part of the step can be taken."""

        def merit(x: Array, values: Array, chosen: Array) -> Array:
            errors = np.clip(values[0] * weights[:, chosen], x - values[2], x - values[1])
            return np.square(errors / sizes[:, chosen]).sum(axis=0)

        next_x, next_values = x.copy(), np.full(values.shape, np.nan)
        for halvings in range(_MOST_HALVINGS):
            if not len(trying):
                break
            start, start_values = x[:, trying], values[:, :, trying]
            trial = start + 0.5**halvings * step[:, trying]
            if not self._limits_move():
                trial = _within_limits(trial, start_values)
            trial_values = self.evaluate(known.only(trying), trial)
            accepted = np.isfinite(trial_values[0]).all(axis=0)
            if halvings < _HALVINGS_TO_DESCEND:
                accepted &= merit(trial, trial_values, trying) < merit(start, start_values, trying)
            next_x[:, trying[accepted]] = trial[:, accepted]
            next_values[:, :, trying[accepted]] = trial_values[:, :, accepted]
            trying = trying[~accepted]
        return next_x, next_values

    def _limits_move(self) -> bool:
        limits = [formula for equation in self.stage.checked for formula in limit_formulas(equation)]
        return any(key in self.stage.unknowns for formula in limits for key in formula.reads)


def _within_limits(x: Array, values: Array) -> Array:
    return np.where(x < values[1], values[1], np.where(x > values[2], values[2], x))


def _snapped(x: Array, values: Array, sizes: Array) -> Array:
    """A household that is at a limit but for rounding is put exactly there, so that `a == 0` finds it."""
    for limit in values[1:]:
        x = np.where(np.abs(x - limit) < _AT_LIMIT * sizes, limit, x)
    return x


def _determinants(matrices: Array) -> Array:
    """Of n matrices, given with the shape (m, m, n)."""
    return matrices[0, 0] if len(matrices) == 1 else np.linalg.det(np.moveaxis(matrices, 2, 0))


def _solve_each(matrices: Array, right: Array) -> Array:
    """Solves n systems, given with the shapes (m, m, n) and (m, n). One that is singular has no finite answer."""
    if len(right) == 1:
        return np.where(right == 0, 0.0, right / matrices[0])
    if len(right) == 2:
        (a, b), (c, d) = matrices
        return np.array([d * right[0] - b * right[1], a * right[1] - c * right[0]]) / (a * d - b * c)
    regular = np.abs(_determinants(matrices)) > 0
    answers = np.full(right.shape, np.nan)
    stacked = np.moveaxis(matrices[:, :, regular], 2, 0)
    answers[:, regular] = np.linalg.solve(stacked, right.T[regular, :, None])[:, :, 0].T
    return answers
