"""Complementarity conditions as equations, for semismooth Newton.

A pair ties an equation to a bounded unknown. Between the bounds the equation holds; at the lower bound its
residual may be positive, and at the upper bound negative. Fischer and Burmeister's a + b - sqrt(a^2 + b^2) is zero
just where a, b >= 0 and a b = 0. See Facchinei and Pang, "Finite-dimensional variational inequalities and
complementarity problems".
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.homotopy import follow
from modc.numerics.linear import Matrix
from modc.numerics.newton import newton
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import NoConvergence, Root, System

# Smoothing starts from a b = this, which keeps each unknown well inside its bounds.
_FIRST_SMOOTHING = 1e-2


@dataclass(frozen=True)
class Pairs:
    """Each array has an entry for each pair."""

    rows: Array
    unknowns: Array
    lower: Array
    upper: Array
    #: What brings the residual to the units of its unknown; negative where it counts with the opposite sign.
    signs: Array | float = 1.0
    #: Where the residual is just a multiplier, that unknown; and otherwise -1.
    multipliers: Array | int = -1


def fischer_burmeister(a: Array, b: Array, smoothing: float = 0.0) -> tuple[Array, Array, Array]:
    """A function that is zero just where a, b >= 0 and a*b = smoothing, and its two slopes. `a` may be infinite."""
    unbounded = np.isinf(a)
    a = np.where(unbounded, 1.0, a)
    radius = np.sqrt(a * a + b * b + 2 * smoothing)
    # The first form keeps its digits when one of the two is much the larger.
    value = np.where(a + b > 0, 2 * (a * b - smoothing) / (a + b + radius), a + b - radius)
    slope_a, slope_b = (np.where(radius > 0, 1 - part / radius, 1 - 0.5**0.5) for part in (a, b))
    return np.where(unbounded, b, value), np.where(unbounded, 0.0, slope_a), np.where(unbounded, 1.0, slope_b)


def minimum_with_slopes(a: Array, b: Array, smoothing: float = 0.0) -> tuple[Array, Array, Array]:
    return np.minimum(a, b), np.where(a < b, 1.0, 0.0), np.where(a >= b, 1.0, 0.0)


def complementary_system(system: System, pairs: Pairs, smoothing: float = 0.0, exact: bool = False) -> System:
    """The system with each pair's row replaced: by the Fischer-Burmeister function, or with `exact` by a minimum."""
    join = minimum_with_slopes if exact else fischer_burmeister
    sparsities: list[Sparsity] = []

    def conditions(point: Array, residuals: Array) -> tuple[Array, Array, Array]:
        value = point[pairs.unknowns]
        inner, by_room, by_residual = join(pairs.upper - value, -pairs.signs * residuals[pairs.rows], smoothing)
        outer, by_excess, by_inner = join(value - pairs.lower, -inner, smoothing)
        return outer, by_excess + by_inner * by_room, by_inner * by_residual * pairs.signs

    def residual(point: Array) -> Array:
        residuals = system.residual(point).copy()
        residuals[pairs.rows] = conditions(point, residuals)[0]
        return residuals

    def jacobian(point: Array) -> Matrix:
        plain = system.jacobian(point)
        _, by_unknown, by_residual = conditions(point, system.residual(point))
        if not sparsities:
            sparsities.append(plain.sparsity.extended(pairs.rows, pairs.unknowns))
        weights = np.ones(len(point))
        weights[pairs.rows] = by_residual
        values = np.concatenate([plain.values * weights[plain.sparsity.rows], by_unknown])
        return Matrix(sparsities[0], values, plain.workspace.for_other_entries())

    return System(residual, jacobian)


@np.errstate(all="ignore")
def solve_complementary(system: System, pairs: Pairs, guess: Array, max_iterations: int = 60) -> Root:
    """A root at which every bound holds exactly, from a `guess` of shape (n,). Raises NoConvergence."""
    root = newton(complementary_system(system, pairs), guess, max_iterations)
    exact = complementary_system(system, pairs, exact=True)
    # Newton leaves an unknown within rounding of its bound: put it on the bound, and check the whole again.
    final = newton(exact, _on_bounds(system, pairs, root.point))
    final.point = _on_bounds(system, pairs, final.point)
    final.residual = exact.residual(final.point)
    final.iterations += root.iterations
    return final


@np.errstate(all="ignore")
def solve_by_smoothing(system: System, pairs: Pairs, guess: Array) -> Root:
    """Approach the bounds from inside, as an interior-point method does, when the active set is hard to guess."""

    def solve_at(share: float, start: Array) -> Root:
        if share == 1:
            return solve_complementary(system, pairs, start, 30)
        return newton(complementary_system(system, pairs, _FIRST_SMOOTHING * (1 - share) ** 4), start, 30)

    try:
        return follow(solve_at, newton(complementary_system(system, pairs, _FIRST_SMOOTHING), guess).point)
    except NoConvergence as fault:
        fault.residual = complementary_system(system, pairs).residual(fault.point)
        raise


def _on_bounds(system: System, pairs: Pairs, point: Array) -> Array:
    value, residual = point[pairs.unknowns], pairs.signs * system.residual(point)[pairs.rows]
    point, free = point.copy(), np.broadcast_to(pairs.multipliers, value.shape) >= 0
    for bound, reached in (
        (pairs.lower, value - pairs.lower < np.maximum(residual, 0)),
        (pairs.upper, pairs.upper - value < np.maximum(-residual, 0)),
    ):
        point[pairs.unknowns[reached]] = bound[reached]
        free &= ~reached
    point[np.broadcast_to(pairs.multipliers, value.shape)[free]] = 0.0
    return point


def find_root(
    system: System, pairs: Pairs | None, guess: Array, max_iterations: int = 60, cautious: bool = False
) -> Root:
    if pairs is None:
        return newton(system, guess, max_iterations, cautious)
    return solve_complementary(system, pairs, guess, max_iterations)


def as_equations(system: System, pairs: Pairs | None) -> System:
    return system if pairs is None else complementary_system(system, pairs)
