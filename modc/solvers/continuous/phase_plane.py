"""For a model with one state: the policy function, and the nullclines of its phase diagram.

The policy is the stable arm. A nullcline, on which one rate is zero, is traced by pseudo-arclength continuation:
see Allgower and Georg (1990), "Numerical continuation methods".
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from modc.core.errors import SolveError
from modc.numerics.arrays import Array
from modc.numerics.linear import Matrix
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import NoConvergence, System
from modc.solvers.continuous.boundary_value import Approach, furthest_start, solve_arm
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.instant import canonical_values, instant_equations, solve_paired
from modc.solvers.continuous.problem import evaluate_at
from modc.solvers.continuous.reporting import named_values
from modc.solvers.continuous.rivals import Comparison
from modc.solvers.continuous.saddle_point import RestPoint

_NULLCLINE_STEP = 0.04
_MOST_NULLCLINE_POINTS = 120
# The relative step of the central difference for the policy's slopes.
_SLOPE_STEP = 1e-6
# A steady state is at zero if it is this share of the path's range.
_AT_ZERO = 1e-9
# The relative precision of the point of indifference.
_BORDER_PRECISION = 1e-12
# As shares of the way to an arm's far end: a visit this near the steady state is none, and points this near it are
# left out of the policy.
_NO_VISIT, _LEFT_OUT = 1e-6, 1e-4
# An arm may break a constraint by this share of the states' size.
_ALLOWED_BREACH = 1e-7


@np.errstate(all="ignore")
def phase_plane(comparison: Comparison, given: Array, visited: Array, tolerance: float) -> dict[str, Any]:
    """Details for a path whose one predetermined state took the values `visited`; none if the model depends on t."""
    rest, state = comparison.best, int(given[0])
    system = rest.system
    if system.model.timed:
        return {}
    saddles = sorted(comparison.values, key=lambda point: point.unknowns[state, 0])
    arms = {
        point: _whole_arm(point, saddles, given, visited if point is rest else None, tolerance) for point in saddles
    }
    arm = arms[rest]
    rivals = _rivals(comparison, arms, state) if len(saddles) > 1 else {}

    direction = rest.subspaces[0] / rest.subspaces[0][state]
    step = _SLOPE_STEP * rest.sizes[state]
    nearby = rest.unknowns + np.vstack([direction, rest.linearisation[1] @ direction]) * [-step, step]
    slopes = {name: float(values[1] - values[0]) / (2 * step) for name, values in _by_name(rest, nearby).items()}
    policy = {"state": system.model.states[state], "series": _by_name(rest, arm), "slopes": slopes}
    if system.differential != 2:
        return {"policy": policy, **rivals}

    span = np.hstack(list(arms.values()))
    span = span[:, np.argsort(span[state], kind="stable")]
    others = [point for point in arms if point is not rest]
    for other, point in zip(rivals.get("other_arms", ()), others, strict=True):
        other["nullclines"] = _nullclines(point, state, span)
    return {"policy": policy, "nullclines": _nullclines(rest, state, span), **rivals}


def _nullclines(rest: RestPoint, state: int, span: Array) -> list[dict[str, Any]]:
    system, nullclines = rest.system, []
    for row in range(2):
        curve = np.hstack([_trace(rest, row, state, span, -1)[:, ::-1], _trace(rest, row, state, span, 1)[:, 1:]])
        is_costate = bool(system.payoff and row)
        name = f"shadow_{system.model.states[0]}" if is_costate else system.model.states[row]
        nullclines.append({"constant": name, "series": _by_name(rest, curve)})
    return nullclines


def _whole_arm(
    rest: RestPoint, saddles: list[RestPoint], given: Array, visited: Array | None, tolerance: float
) -> Array:
    """In the order of the state. Towards a neighbouring saddle it runs as far as it can."""
    centre, position = rest.unknowns[given[0], 0], saddles.index(rest)
    visited = np.array([centre]) if visited is None else visited
    spread = np.abs(visited - centre).max() or 1.0
    ends = [-spread, spread] if abs(centre) < _AT_ZERO * spread else sorted([centre / 4, centre * 2])
    for side, neighbour in enumerate((position - 1, position + 1)):
        if 0 <= neighbour < len(saddles):
            ends[side] = furthest_start(_from(rest, given, saddles[neighbour].unknowns[given[0], 0]))[0]
    below = _branch(rest, given, min(ends[0], visited.min()), visited.min(), tolerance)
    above = _branch(rest, given, max(ends[1], visited.max()), visited.max(), tolerance)
    return np.hstack([below, rest.unknowns, above[:, ::-1]])


def _from(rest: RestPoint, given: Array, start: float) -> Approach:
    return Approach(rest, Forecast(0.0, np.empty(0), rest.instant.exogenous), given, np.array([start]))


def _rivals(comparison: Comparison, arms: dict[RestPoint, Array], state: int) -> dict[str, Any]:
    others = [
        {"steady_state": dict(point.steady_state), "series": _by_name(point, arm)}
        for point, arm in arms.items()
        if point is not comparison.best
    ]
    system, rate = comparison.best.system, comparison.best.instant.parameters[-1]
    if not system.payoff or system.game or not rate > 0:
        return {"other_arms": others}
    borders = [_indifference(left, right, arms, comparison.unstable) for left, right in pairwise(arms)]
    return {"other_arms": others, "indifference": [border for border in borders if border is not None]}


def _indifference(
    left: RestPoint, right: RestPoint, arms: dict[RestPoint, Array], unstable: list[RestPoint]
) -> float | None:
    """Where the two arms are worth the same. If they only meet, that is at the unstable steady state between them."""
    from scipy.optimize import brentq

    low, high = max(arms[right][0, 0], arms[left][0, 0]), min(arms[left][0, -1], arms[right][0, -1])
    if low < high:
        on_left, on_right = (_value_function(point, arms[point]) for point in (left, right))
        if on_left(low) > on_right(low) and on_left(high) < on_right(high):
            precision = _BORDER_PRECISION * abs(high)
            return float(brentq(lambda place: on_left(place) - on_right(place), low, high, xtol=precision))
        return None
    return next((float(point.unknowns[0, 0]) for point in unstable if high <= point.unknowns[0, 0] <= low), None)


def _value_function(rest: RestPoint, arm: Array) -> Any:
    """On a stable arm the value is the Hamiltonian over the discount rate, and its slope is the costate."""
    from scipy.interpolate import CubicHermiteSpline

    system, arm = rest.system, arm[:, np.unique(arm[0], return_index=True)[1]]
    assert system.payoff
    instants = rest.instant.at(np.zeros(arm.shape[1], dtype=int))
    hamiltonian = (
        evaluate_at(system.payoff, arm[system.own], instants)[0] + arm[1] * canonical_values(system, arm, instants)[0]
    )
    return CubicHermiteSpline(arm[0], hamiltonian / rest.instant.parameters[-1], arm[1])


def _by_name(rest: RestPoint, unknowns: Array) -> dict[str, Array]:
    instants = rest.instant.at(np.zeros(unknowns.shape[1], dtype=int))
    system = rest.system
    costates = unknowns[len(system.model.states) : system.differential]
    return named_values(system.model, unknowns[system.own], instants, costates)


def _branch(rest: RestPoint, given: Array, far: float, visited: float, tolerance: float) -> Array:
    """One side of the stable arm, from its far end inward, or as much of it as can be had."""
    centre = rest.unknowns[given[0], 0]
    fallback = [visited] if (visited - centre) * (far - centre) > _NO_VISIT * (far - centre) ** 2 else []
    for start in dict.fromkeys([far, *fallback, centre + (far - centre) / 8]):
        try:
            unknowns = solve_arm(_from(rest, given, start), tolerance, patience=4 if start == visited else 0).unknowns
        except SolveError:
            continue
        if _meets_constraints(rest, unknowns).all():
            return unknowns[:, np.abs(unknowns[given[0]] - centre) > _LEFT_OUT * abs(start - centre)]
    return np.empty((len(rest.unknowns), 0))


def _meets_constraints(rest: RestPoint, unknowns: Array) -> Array:
    values = canonical_values(rest.system, unknowns, rest.instant.at(np.zeros(unknowns.shape[1], dtype=int)))
    return values[rest.system.inequalities] >= -_ALLOWED_BREACH * rest.sizes[: len(rest.system.model.states)].max()


def _trace(rest: RestPoint, row: int, state: int, arm: Array, sense: int) -> Array:
    """Follow the curve on which one rate is zero, from the steady state to the edge of the arm's range."""
    equations, pairs = instant_equations(rest.system, rest.unknowns, rest.instant, 0)
    other, width = 1 - state, len(rest.unknowns)
    scale = np.ones(2)
    scale[state] = np.ptp(arm[state]) or 1.0
    least = np.abs(arm[other, [0, -1]] - rest.unknowns[other, 0]).min() or rest.sizes[other]
    slopes = rest.linearisation[0][row]
    points, heading = [rest.unknowns[:, 0]], sense * np.array([-slopes[1], slopes[0]])
    sparsity = Sparsity(np.repeat(np.arange(width), width), np.tile(np.arange(width), width), width)
    while len(points) < _MOST_NULLCLINE_POINTS and arm[state, 0] <= points[-1][state] <= arm[state, -1]:
        scale[other] = max(2 * abs(points[-1][other]), 2 * least)
        length = np.linalg.norm(heading / scale)
        normal = heading / scale**2 / length
        target = points[-1][:2] + _NULLCLINE_STEP * heading / length

        # The other rate's row gives way to one that keeps the new point a step ahead.
        def residual(point: Array, normal: Array = normal, target: Array = target) -> Array:
            values = equations.residual(point)
            values[1 - row] = normal @ (point[:2] - target)
            return values

        def jacobian(point: Array, normal: Array = normal) -> Matrix:
            matrix = equations.jacobian(point).dense()
            matrix[1 - row] = np.append(normal, np.zeros(width - 2))
            return Matrix(sparsity, matrix.ravel())

        try:
            points.append(solve_paired(System(residual, jacobian), pairs, points[-1]).point)
        except NoConvergence:
            break
        heading = (points[-1] - points[-2])[:2]
    return np.array(points).T
