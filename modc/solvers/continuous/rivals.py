"""The other steady states that a path could head for, and which of them is best.

With one state x, all conditions but one are solved on a grid of x; a steady state lies where the last one changes
sign or comes nearest to zero. With more states, Newton starts from scattered points. Where a planner has several
saddles, the path with the highest value is the optimum, and Skiba's point is the start at which two are worth the same.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from modc.core.errors import SolveError
from modc.numerics.arrays import Array
from modc.numerics.complementarity import complementary_system
from modc.numerics.linear import Matrix
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, System
from modc.solvers.continuous.instant import active_jacobians, instant_equations, solve_paired
from modc.solvers.continuous.problem import evaluate_at
from modc.solvers.continuous.saddle_point import RestPoint, is_saddle, require_slack, with_multipliers

# The grid reaches this factor beyond the start and the known steady state, in steps of at most this ratio.
_REACH, _RATIO = 50.0, 1.2
_SCATTERED_STARTS = 16
_MOST_GRID_POINTS = 120
# The scattered starts have the states, or all variables, at these multiples.
_FACTORS = (0.1, 0.3, 3, 10)
# Newton's steps from a guess, and from the neighbour on the grid. After so many misses in a row, the grid is left.
_STEPS_FROM_GUESS, _STEPS_ALONG_GRID = 15, 8
_MOST_MISSES = 12
# Two values, and two steady states, are the same within these shares.
_SAME_VALUE, _SAME_POINT = 1e-9, 1e-5
# With a larger condition number, the balanced Jacobian is singular but for rounding.
_SINGULAR_CONDITION = 1e9
# A value below this, or below this share of the others, gives the search no scale.
_NO_SCALE = 1e-9


class Comparison(NamedTuple):
    best: RestPoint
    #: For each saddle, the value of the path to it: NaN without an objective, and None if no path was found.
    values: dict[RestPoint, float | None]
    #: Unstable steady states with no saddle beyond them.
    thresholds: list[RestPoint]
    unstable: list[RestPoint]


class Landscape(NamedTuple):
    #: The one that the guesses lead to comes first, if it is a saddle.
    saddles: list[RestPoint]
    unstable: list[RestPoint]

    def compared(self, values: dict[RestPoint, float | None]) -> Comparison:
        """Without one objective, or between equals, the guesses decide."""
        reached = {point: value for point, value in values.items() if value is not None}
        best = next(iter(reached))
        if not best.system.game:
            for point, value in reached.items():
                if value > reached[best] + _SAME_VALUE * abs(value):
                    best = point
        return Comparison(best, values, self._thresholds(), self.unstable)

    def _thresholds(self) -> list[RestPoint]:
        system = self.saddles[0].system
        if len(system.model.states) > 1 or not system.payoff or system.game:
            return []
        places = [point.unknowns[0, 0] for point in self.saddles]
        return [point for point in self.unstable if not min(places) < point.unknowns[0, 0] < max(places)]


@np.errstate(all="ignore")
def landscape(rest: RestPoint, given: Array, start: Array) -> Landscape:
    """The steady states that are found around `rest`. `given` and `start` are the given states' indices and values.

    Raises SolveError, with what is wrong with `rest`, if none is a saddle. For the choice among several, see Skiba
    (1978), "Optimal growth with a convex-concave production function".
    """
    system, points = rest.system, [rest]
    guesses = (
        _along_the_state(rest, start[0])
        if len(system.model.states) == len(given) == 1
        else _scattered(rest, given, start)
    )
    for guess in guesses if len(given) else ():
        with suppress(NoConvergence, SolveError):
            equations, pairs = instant_equations(system, guess[:, None], rest.instant, 0)
            near = newton(complementary_system(equations, pairs), guess, _STEPS_FROM_GUESS).point
            point = RestPoint(system, rest.instant, solve_paired(equations, pairs, near).point[:, None])
            if _is_new(point, points) and _is_proper(point) and _is_isolated(point):
                points.append(point)
    saddles = [point for point in points if is_saddle(point, given)]
    if not saddles:
        rest.require_saddle(given)
    return Landscape(saddles, [point for point in points[1:] if _repels(point)])


def _is_new(point: RestPoint, known: list[RestPoint]) -> bool:
    own = point.system.own
    scale = np.maximum(known[0].sizes[own], point.sizes[own])
    return all((np.abs(point.unknowns - other.unknowns)[own, 0] > _SAME_POINT * scale).any() for other in known)


def _is_proper(point: RestPoint) -> bool:
    """The equations may hold where the objective has no meaning, as at negative consumption."""
    system = point.system
    require_slack(system, point.unknowns, point.instant)
    return not system.payoff or bool(
        np.isfinite(evaluate_at(system.payoff, point.unknowns[system.own], point.instant)).all()
    )


def _is_isolated(point: RestPoint) -> bool:
    """On a curve of steady states one root is zero, and only rounding gives it a sign."""
    jacobian = active_jacobians(point.system, point.unknowns, point.instant)[0] * point.sizes
    for axis in (1, 0):
        jacobian = jacobian / np.abs(jacobian).max(axis=axis, keepdims=True)
    return bool(np.isfinite(jacobian).all() and np.linalg.cond(jacobian) < _SINGULAR_CONDITION)


def _repels(point: RestPoint) -> bool:
    try:
        return bool((point.roots.real > 0).all())
    except SolveError:
        return False


def _along_the_state(rest: RestPoint, start: float) -> Iterator[Array]:
    centre = rest.unknowns[0, 0]
    largest = max(abs(centre), abs(start))
    sizes = [abs(value) for value in (centre, start) if abs(value) > _NO_SCALE * largest] or [1.0]
    low, high = min(sizes) / _REACH, max(sizes) * _REACH
    side = np.geomspace(low, high, min(_MOST_GRID_POINTS, int(np.log(high / low) / np.log(_RATIO))))
    grid = np.concatenate([-side[::-1], side])
    for places in (grid[grid > centre], grid[grid < centre][::-1]):
        points, misfits = _profile(rest, places)
        size = np.abs(misfits)
        crossing = np.flatnonzero(misfits[:-1] * misfits[1:] <= 0)
        dips = 1 + np.flatnonzero((size[1:-1] < size[:-2]) & (size[1:-1] < size[2:]))
        # Two roots may lie between neighbours, so a dip is approached from both sides.
        near = sorted({0, *crossing, *(crossing + 1), *(dips - 1), *(dips + 1)})
        if points:
            yield from (points[index] for index in near)


def _profile(rest: RestPoint, places: Array) -> tuple[list[Array], Array]:
    """At each place, the unknowns that meet all conditions but the last rate's, and that rate."""
    system, row = rest.system, rest.system.differential - 1
    equations = complementary_system(*instant_equations(system, rest.unknowns, rest.instant, 0))
    sparsity = equations.jacobian(rest.unknowns[:, 0]).sparsity
    others, pinned = sparsity.rows != row, sparsity.extended(np.array([row]), np.array([0]))

    def held_at(place: float) -> System:
        def residual(point: Array) -> Array:
            values = equations.residual(point)
            values[row] = point[0] - place
            return values

        return System(
            residual,
            lambda point: Matrix(pinned, np.append(np.where(others, equations.jacobian(point).values, 0), 1.0)),
        )

    def solved_at(place: float, neighbour: Array) -> Array | None:
        # After a miss the neighbour may be far off, as beyond a pole of the costate.
        afresh = with_multipliers(system, rest.instant, np.append(place, rest.unknowns[system.own[1:], 0]))
        for attempt in (np.append(place, neighbour[1:]), afresh):
            with suppress(NoConvergence):
                return newton(held_at(place), attempt, _STEPS_ALONG_GRID).point
        return None

    points: list[Array] = []
    misses = 0
    for place in places:
        point = solved_at(place, points[-1] if points else rest.unknowns[:, 0])
        misses = misses + 1 if point is None else 0
        if point is not None:
            points.append(point)
        if misses > _MOST_MISSES:
            break
    misfits = [equations.residual(point)[row] for point in points]
    return points, np.array(misfits)


def _scattered(rest: RestPoint, given: Array, start: Array) -> Iterator[Array]:
    system, random = rest.system, np.random.default_rng(0)
    own, states = rest.unknowns[system.own, 0], len(system.model.states)
    at_start = own.copy()
    at_start[given] = start
    base = np.where(np.abs(own) > _NO_SCALE, own, np.where(at_start == 0, 1.0, at_start))
    is_state = np.arange(len(own)) < states
    guesses = [at_start, *(base * np.where(is_state, factor, 1) for factor in (*_FACTORS, -1))]
    guesses += [base * factor for factor in _FACTORS]
    guesses += [base * np.exp(random.normal(0, 1, len(own))) for _ in range(_SCATTERED_STARTS - len(guesses))]
    return (with_multipliers(system, rest.instant, guess) for guess in guesses)
