"""Where the filter starts: the covariance of the first period's vector, for each lik_init.

The vector has the observed variables and then some others, among them the states. It is G s(-1) plus noise of
covariance W. A variable may stand in it twice. See Durbin and Koopman, "Time series analysis by state space methods",
chapter 5.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import schur, solve_sylvester

from modc.estimation.compiled.doubling import contracts, stein_solution
from modc.estimation.failures import NoSettledFilter, UnitRoot
from modc.numerics.arrays import Array

#: The variance that stands for ignorance, as in Harvey and Phillips, "Maximum likelihood estimation of regression
#: models with autoregressive-moving average disturbances".
WIDE_VARIANCE = 10.0
#: A root this near the unit circle is a unit root.
UNIT_ROOT_MARGIN = 1e-6
# A variable has a part in the unit roots if its entry in the diffuse part is above rounding error. The difference of a
# root of 0.9999999 has a tiny part too, and is stationary. So the limit grows with the roots' distance from the circle,
# as if differences were multiplied by the second number, up to the third.
_LEAST_DIFFUSE, _LARGEST_MULTIPLE, _SURELY_DIFFUSE = 1e-11, 1e4, 1e-6
# The filter's variances have settled once a period changes them by this share.
_SETTLED, _MOST_PERIODS = 1e-13, 20_000


class Initialisation(IntEnum):
    """The values of lik_init."""

    STATIONARY = 1
    WIDE = 2
    DIFFUSE = 3
    SETTLED = 4
    WIDE_FOR_UNIT_ROOTS = 5


@dataclass(frozen=True, eq=False)
class Vector:
    """Which variables the filter follows."""

    #: Their rows in the rule, and how many at the front are observed.
    variables: Array
    observed: int
    #: Where the states are in it.
    states: Array

    @cached_property
    def is_same(self) -> Array:
        """1 for each pair of places that hold one variable."""
        return np.equal.outer(self.variables, self.variables).astype(float)


class Weights(NamedTuple):
    """Derivatives by G, by W and by the measurement errors' covariance."""

    by_states: Array
    noise: Array
    errors: Array | float = 0.0


class Start(NamedTuple):
    #: Without the measurement errors.
    covariance: Array
    #: From the derivatives by the covariance and by the diffuse part.
    pullback: Callable[[Array, Array | None], Weights]
    #: The part that is multiplied by infinity, and its rank.
    diffuse: Array | None = None
    unit_roots: int = 0
    #: A diagonal entry of the diffuse part that is as good as zero.
    negligible: float = 0.0


def start_of(kind: Initialisation, vector: Vector, by_states: Array, noise: Array, errors: Array) -> Start:
    """Raises NoLikelihood."""
    if kind is Initialisation.SETTLED:
        return _settled(vector, by_states, noise, errors)
    return _STARTS[kind](vector, by_states, noise)


def _stationary(vector: Vector, by_states: Array, noise: Array) -> Start:
    """The states have the covariance P = T P T' + W_ss, and the vector has G P G' + W."""
    among_states = np.ix_(vector.states, vector.states)
    transition = by_states[vector.states]
    of_states = stein_solution(transition, noise[among_states], transition.T.copy())
    carried = by_states @ of_states
    if not np.isfinite(carried).all():
        raise UnitRoot

    def pullback(weights: Array, _: Array | None) -> Weights:
        by_source = stein_solution(transition.T.copy(), by_states.T @ weights @ by_states, transition)
        total = weights.copy()
        total[among_states] += by_source
        return Weights(2 * total @ carried, total)

    return Start(carried @ by_states.T + noise, pullback)


def _wide(vector: Vector, by_states: Array, noise: Array) -> Start:
    return Start(WIDE_VARIANCE * vector.is_same, lambda *_: Weights(np.zeros_like(by_states), np.zeros_like(noise)))


def _diffuse(vector: Vector, by_states: Array, noise: Array) -> Start:
    """The lagged states' diffuse part is the projector on the space of the unit roots. The rest of them is stationary."""
    among_states = np.ix_(vector.states, vector.states)
    transition, source = by_states[vector.states], noise[among_states]
    if contracts(transition / (1 - UNIT_ROOT_MARGIN)):
        return _stationary(vector, by_states, noise)
    triangle, basis, count = schur(transition, sort=_is_unit_root)
    trending, others = basis[:, :count], basis[:, count:]
    without = others @ others.T
    stable = without @ transition
    of_states = stein_solution(stable, without @ source @ without, stable.T.copy())
    carried, loadings = by_states @ of_states, by_states @ trending

    def pullback(weights: Array, by_diffuse: Array | None) -> Weights:
        by_diffuse = np.zeros_like(weights) if by_diffuse is None else by_diffuse
        by_source = stein_solution(stable.T.copy(), by_states.T @ weights @ by_states, stable)
        by_stable = 2 * by_source @ stable @ of_states
        found = Weights(2 * (weights @ carried + by_diffuse @ loadings @ trending.T), weights.copy())
        found.by_states[vector.states] += without @ by_stable
        found.noise[among_states] += without @ by_source @ without
        if count < len(basis):
            by_without = by_stable @ transition.T + 2 * by_source @ without @ source
            by_projector = by_states.T @ by_diffuse @ by_states - by_without
            # The space turns by the X with X T_11 - T_22 X = dT_21.
            by_turn = others.T @ (by_projector + by_projector.T) @ trending
            adjoint = solve_sylvester(-triangle[count:, count:].T, triangle[:count, :count].T, by_turn)
            found.by_states[vector.states] += others @ adjoint @ trending.T
        return found

    gap = np.abs(1 - np.abs(np.linalg.eigvals(triangle[:count, :count]))).max(initial=0)
    negligible = min(_LEAST_DIFFUSE + (_LARGEST_MULTIPLE * gap) ** 2, _SURELY_DIFFUSE)
    diffuse = loadings @ loadings.T if count else None
    return Start(carried @ by_states.T + noise, pullback, diffuse, count, negligible)


def _is_unit_root(real: float, imaginary: float) -> bool:
    return np.hypot(real, imaginary) > 1 - UNIT_ROOT_MARGIN


def _wide_for_unit_roots(vector: Vector, by_states: Array, noise: Array) -> Start:
    exact = _diffuse(vector, by_states, noise)
    if exact.diffuse is None:
        return exact
    is_stationary = np.diag(exact.diffuse) <= exact.negligible
    kept = np.outer(is_stationary, is_stationary)
    covariance = np.where(kept, exact.covariance, WIDE_VARIANCE * vector.is_same)
    return Start(covariance, lambda weights, _: exact.pullback(np.where(kept, weights, 0.0), None))


def _settled(vector: Vector, by_states: Array, noise: Array, errors: Array) -> Start:
    """The fixed point of V = G L V L' G' + W, where L takes from the states what the observations tell of them."""
    count = vector.observed
    padded = np.pad(errors, (0, len(noise) - count))
    covariance = noise + padded + np.abs(noise).max() * np.eye(len(noise))
    for _ in range(_MOST_PERIODS):
        learning = np.eye(len(noise))[vector.states]
        learning[:, :count] -= covariance[vector.states, :count] @ np.linalg.pinv(covariance[:count, :count])
        left = learning @ covariance @ learning.T
        old, covariance = covariance, by_states @ left @ by_states.T + noise + padded
        if np.abs(covariance - old).max() <= _SETTLED * np.abs(old).max():
            break
    else:
        raise NoSettledFilter

    def pullback(weights: Array, _: Array | None) -> Weights:
        step = by_states @ learning
        total = stein_solution(step.T.copy(), weights, step)
        return Weights(2 * total @ by_states @ left, total, (total - weights)[:count, :count])

    return Start(covariance - padded, pullback)


_STARTS = {
    Initialisation.STATIONARY: _stationary,
    Initialisation.WIDE: _wide,
    Initialisation.DIFFUSE: _diffuse,
    Initialisation.WIDE_FOR_UNIT_ROOTS: _wide_for_unit_roots,
}
