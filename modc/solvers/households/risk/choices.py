"""One step backwards: today's policies from tomorrow's.

Policies are an array of the shape (variables, ages, shocks, points). They are NaN at a point where the equations have
no solution, which matters only if a household ever stands there.

With a single state the step is Carroll's (2006) method of endogenous grid points, for any equations. Each grid point is
taken as the state that is chosen, where the expectations are known exactly, and the equations are solved for the state
that was brought. Interpolation turns that round, the limits cut it off, and the other equations give the other
variables, so the budget holds exactly. Any other household is left to Newton's method at each point.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from modc.core.household_risk import Formula, Key
from modc.numerics.arrays import Array
from modc.solvers.households.risk.failures import SeveralChoices
from modc.solvers.households.risk.points import ROW_START, Outlook, Points
from modc.solvers.households.risk.pointwise import Guess, solve_stages
from modc.solvers.households.risk.regimes import Inversion, Regime, regimes_by_age
from modc.solvers.households.risk.setting import Given, Setting, at_ages
from modc.solvers.households.risk.space import Space

# So many points are solved together: enough to hide Python's overhead, and few enough for the processor's cache.
_POINTS_TOGETHER = 16_000
# An endogenous grid is continued in a straight line for these multiples of the grid's length. A choice below the grid
# is an error if anyone makes it, so there a little is enough to show it, and more would keep policies from settling.
_REACH_BELOW, _REACH_ABOVE = 1e-3, 10.0
# Where Newton's method fails from nearby policies, it starts from these: the share of its states that the household
# keeps, and a factor on the guess of every other variable.
_FRESH_STARTS = ((1.0, 1.0), (0.0, 0.5), (0.9, 0.05), (0.0, 10.0))
# The iteration for endless lives starts from households that keep the first of these shares that they can afford.
_FIRST_SHARES_KEPT = (0.9, 0.99, 0.0)
# They do so for this many periods, so that what they expect fits what they do.
_FIRST_PERIODS = 3


class Choices:
    """The households' problem in one period, at what is `given` then."""

    def __init__(self, setting: Setting, space: Space, given: Given) -> None:
        self.setting, self.space, self.given = setting, space, given
        self.functions = setting.functions
        self.regimes = list(regimes_by_age(setting, given))

    @np.errstate(all="ignore")
    def step(self, ahead: Array | None, guess: Array | None, ages: range) -> Array:
        """The policies at the positions `ages`. `ahead` has those of the next period, from the next age on."""
        policies = np.empty((len(self.functions.variables), len(ages), *self.space.shape))
        for part, regime in self.parts(ages):
            rows = slice(part.start - ages.start, part.stop - ages.start)
            points = self.arrivals(part, regime, None if ahead is None else ahead[:, rows])
            guesses = Guesses(self, points, None if guess is None else guess[:, rows])
            solved = regime.inversion and self._by_endogenous_grid(regime.inversion, points, guesses, part)
            if not solved:
                solved = points
                solve_stages(regime.stages or (), solved, guesses)
            self._store(solved, policies[:, rows])
        return policies

    @np.errstate(all="ignore")
    def first_guess(self) -> Array:
        """Policies from which to iterate: each household spends its income and a part of its wealth."""
        [(ages, regime)] = self.regimes
        policies = np.empty((len(self.functions.variables), 1, *self.space.shape))
        guesses = Guesses(self, self.arrivals(ages, regime, None), None)
        for name, row in self.setting.rows.items():
            policies[row] = guesses.plain(1.0, 1.0)[name, 0]
        candidates = []
        for share in _FIRST_SHARES_KEPT:
            candidate = policies
            for _ in range(_FIRST_PERIODS):
                points = self.arrivals(ages, regime, candidate)
                for state, euler in regime.euler_equations.items():
                    points[state, 0] = _within(guesses.plain(share, 1.0)[state, 0], euler.limits, points, regime)
                solve_stages(regime.given_choices, points, guesses)
                candidate = self._store(points, np.empty_like(policies))
            candidates.append(candidate)
            if np.isfinite(candidates[-1]).all():
                break
        return max(candidates, key=lambda candidate: np.isfinite(candidate).sum())

    def parts(self, ages: range) -> Iterator[tuple[range, Regime]]:
        together = max(1, _POINTS_TOGETHER // (self.space.shape[0] * self.space.shape[1]))
        for run, regime in self.regimes:
            stop = min(run.stop, ages.stop)
            for start in range(max(run.start, ages.start), stop, together):
                yield range(start, min(start + together, stop)), regime

    def arrivals(self, ages: range, regime: Regime, ahead: Array | None) -> Points:
        """What households know before they choose. At the last age there is nothing `ahead`."""
        given, space = at_ages(self.given, slice(ages.start, ages.stop)), self.space
        shape = (len(ages), *space.shape)
        tables = {}
        if ahead is not None and ahead.size:
            tomorrow = given | space.departure | {(name, 1): ahead[row] for name, row in self.setting.rows.items()}
            for key, formula in self.functions.expectations.items():
                tables[key] = self._expectation(formula, tomorrow, shape)
        known = given | space.arrival | {ROW_START: space.row_starts(len(ages))}
        return Points(known, shape, Outlook(space, tables, regime.marginal))

    def _expectation(self, formula: Formula, tomorrow: Given, shape: tuple[int, ...]) -> Array:
        space = self.space
        if not any((shock, 0) in formula.reads for shock in space.shocks):
            return space.expected(_in_shape(formula.at(tomorrow), shape))
        # What is averaged depends on today's shocks, as where risk aversion is a type.
        table = np.empty(shape)
        for state, chances in enumerate(space.transition):
            today = {(shock, 0): values.flat[state] for shock, values in space.shocks.items()}
            table[:, state] = chances[chances > 0] @ _in_shape(formula.at(tomorrow | today), shape)[:, chances > 0]
        return table

    def _by_endogenous_grid(self, inversion: Inversion, points: Points, guesses: Guesses, ages: range) -> Points | None:
        """None where the Euler equation cannot be turned round, as at an age after which nothing matters."""
        if not points.outlook.tables:
            return None
        state = inversion.state
        nodes = points.with_values([((state, 0), self.space.states[state]), *points.outlook.tables.items()])
        solve_stages(inversion.backward, nodes, guesses.for_choosing(state))
        brought = _in_shape(nodes[state, -1], points.shape)
        for equation in (equation for stage in inversion.backward for equation in stage.equations):
            if equation.beyond_pole and (beyond := equation.beyond_pole.at(nodes)).any():
                brought = np.where(beyond > 0, np.nan, brought)
        try:
            chosen = _turned_round(brought.reshape(-1, points.shape[2]), self.space.grids[state])
        except _Folded as folded:
            euler, age = inversion.euler, self.setting.age_at(ages[folded.row // points.shape[1]])
            raise SeveralChoices(self.setting.place_of(euler.at), euler.label, state, age) from None
        if chosen is None:
            return None
        points[state, 0] = _within(chosen.reshape(points.shape), inversion.euler.limits, points)
        solve_stages(inversion.rest, points, guesses)
        return points

    def _store(self, points: Points, policies: Array) -> Array:
        for name, row in self.setting.rows.items():
            policies[row] = points[name, 0]
        if self.functions.beyond_pole and (beyond := self.functions.beyond_pole.at(points)).any():
            np.copyto(policies, np.nan, where=beyond)
        return policies


class Guesses:
    """Where Newton's method starts, from the best place to the last resort. Each is made only when it is needed."""

    def __init__(self, choices: Choices, points: Points, nearby: Array | None) -> None:
        self.choices, self.points, self.nearby = choices, points, nearby

    def __iter__(self) -> Iterator[Guess]:
        if self.nearby is not None:
            brought = {key: values for key, values in self.choices.space.arrival.items() if key[1] == -1}
            yield brought | {(name, 0): self.nearby[row] for name, row in self.choices.setting.rows.items()}
        for share, factor in _FRESH_STARTS:
            yield self.plain(share, factor)

    def for_choosing(self, state: str) -> Iterator[Guess]:
        """For the households that choose each grid point, where the others are for those that bring it."""
        if self.nearby is not None:
            rows, grid = self.choices.setting.rows, self.choices.space.grids[state]
            chosen = self.nearby[rows[state]].reshape(-1, len(grid))
            places = np.reshape([np.interp(grid, row, grid) for row in chosen], self.points.shape)
            lottery = self.choices.space.lottery([places], self.points[ROW_START])
            yield {(state, -1): places} | {
                (name, 0): lottery.interpolate(self.nearby[row]) for name, row in rows.items()
            }
        yield from self

    def plain(self, share_kept: float, factor: float) -> Guess:
        formulas = self.choices.functions.guesses
        guess: dict[Key, Any] = {}
        for name in self.choices.functions.variables:
            if name in self.choices.space.grids:
                lowest, brought = self.choices.space.grids[name][0], self.points[name, -1]
                guess[name, -1], guess[name, 0] = brought, lowest + share_kept * (brought - lowest)
            else:
                guess[name, 0] = factor * (formulas[name].at(self.points) if name in formulas else 1.0)
        return guess


class _Folded(Exception):
    def __init__(self, row: int) -> None:
        self.row = row


def _turned_round(brought: Array, grid: Array) -> Array | None:
    """What is chosen at each grid point, where `brought[i, j]` is what makes household i choose `grid[j]`."""
    chosen = np.empty(brought.shape)
    if (brought[:, 1:] > brought[:, :-1]).all() and np.isfinite(brought[:, [0, -1]]).all():
        far_brought, far_grid = _continued(brought, grid)
        for row, nodes in enumerate(far_brought):
            chosen[row] = np.interp(grid, nodes, far_grid)
        return chosen
    for row, nodes in enumerate(brought):
        usable = np.flatnonzero(np.isfinite(nodes))
        rises = np.diff(nodes[usable]) > 0
        if not rises.any() or usable[-1] - usable[0] >= len(usable):
            return None
        if not rises.all():
            raise _Folded(row)
        far_brought, far_grid = _continued(nodes[None, usable], grid[usable])
        chosen[row] = np.interp(grid, far_brought[0], far_grid)
        # Below the first usable point, the household might be unable to go on. That is its natural limit.
        if usable[0]:
            np.maximum(chosen[row], grid[usable[0]], out=chosen[row])
    return chosen


def _continued(brought: Array, grid: Array) -> tuple[Array, Array]:
    """With one more node beyond each end, since np.interp does not extrapolate."""
    below, above = (reach * (grid[-1] - grid[0]) for reach in (_REACH_BELOW, _REACH_ABOVE))
    nodes = np.empty((len(brought), len(grid) + 2))
    nodes[:, 1:-1] = brought
    nodes[:, 0] = brought[:, 0] - (brought[:, 1] - brought[:, 0]) * (below / (grid[1] - grid[0]))
    nodes[:, -1] = brought[:, -1] + (brought[:, -1] - brought[:, -2]) * (above / (grid[-1] - grid[-2]))
    return nodes, np.concatenate([[grid[0] - below], grid, [grid[-1] + above]])


def _within(values: Array, limits: Any, points: Points, regime: Regime | None = None) -> Array:
    """With a `regime`, a limit that depends on the household's choices is passed over."""
    for formula, cut in zip(limits[1:], (np.maximum, np.minimum), strict=True) if limits else ():
        if formula and not (regime and set(formula.reads) & set(regime.unknowns)):
            values = cut(values, formula.at(points))
    return values


def _in_shape(values: Any, shape: tuple[int, ...]) -> Array:
    return values if np.shape(values) == shape else np.broadcast_to(values, shape)
