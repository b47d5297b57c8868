"""Theoretical moments of the linear system s = A s(-1) + B ε, y = G s(-1) + H ε, and the mean at second order.

With V the variance of s, Var y = G V G' + H H' and Cov(y, y(-k)) = G A^(k-1) (A V G' + B H'). The part of a variance
that is due to one shock is the sum of the squared responses to it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.doubling import gramian
from modc.solvers.perturbation.polynomials import monomials
from modc.solvers.perturbation.stationary import StationaryPart

#: For more variables than this, only each one's covariances with its own past are worked out.
MOST_CROSSED = 300
# A variance below this share of what its terms could give is what rounding leaves of terms that cancel.
_CANCELLED = 1e-14
# A sum of squared responses is complete once it lacks only this share of the variance.
_COMPLETE = 1e-10
# One squaring for a Gramian costs about this many products of the transition with a matrix of its own size.
_PRODUCTS_IN_SQUARING = 8


class SecondMoments(NamedTuple):
    covariance: Array
    #: Cov(y, y(-k)) from k = 1: each a matrix, or only its diagonal.
    lagged: list[Array]

    def plus(self, other: SecondMoments) -> SecondMoments:
        return SecondMoments(self.covariance + other.covariance, list(map(np.add, self.lagged, other.lagged)))


def linear_moments(
    transition: Array, impact: Array, variance: Array, loadings: tuple[Array, Array], lags: int, crossed: bool = True
) -> SecondMoments:
    """A and V are (states, states), B is (states, draws), and `loadings` are G and H, with a row for each variable.

    Without `crossed`, only each variable's covariances with its own past are kept. See Hamilton (1994), "Time series
    analysis", section 10.2.
    """
    by_states, by_draws = loadings
    with_states = variance @ by_states.T
    covariance = by_states @ with_states + by_draws @ by_draws.T
    reach = np.abs(by_states) @ np.sqrt(np.abs(np.diag(variance)))
    constant = np.diag(covariance) <= _CANCELLED * reach**2
    covariance[constant] = covariance[:, constant] = 0.0
    carried, lagged = transition @ with_states + impact @ by_draws.T, []
    for lag in range(lags):
        if lag:
            carried = transition @ carried
        lagged.append(by_states @ carried if crossed else np.einsum("is,si->i", by_states, carried))
    return SecondMoments((covariance + covariance.T) / 2, lagged)


def first_order_moments(part: StationaryPart, rows: Array, lags: int) -> SecondMoments:
    crossed = len(rows) <= MOST_CROSSED
    return linear_moments(part.transition, part.impact, part.variance, part.loadings(rows), lags, crossed)


def variance_by_shock(part: StationaryPart, rows: Array, variances: Array) -> Array:
    """A row for each variable and a column for each draw. `variances` are the totals."""
    by_states, by_draws = part.loadings(rows)
    if by_draws.shape[1] == 1:
        return variances[:, None]
    size = len(part.transition)
    few, many = sorted(by_draws.shape)
    # The same sums come from the system run backwards, which is cheaper for fewer variables than shocks.
    backwards = len(rows) < by_draws.shape[1]
    start, seen = (by_states.T, part.impact.T) if backwards else (part.impact, by_states)
    powers = [power.T for power in part.powers] if backwards else part.powers
    sums = np.zeros((many, few))
    # Either a Gramian for each column, or the responses period by period, whichever costs less.
    if 2 ** len(powers) * (size + many) > _PRODUCTS_IN_SQUARING * len(powers) * size**2:
        for column, direction in enumerate(start.T):
            sums[:, column] = ((seen @ gramian(powers, direction[:, None])) * seen).sum(axis=1)
    else:
        wanted = (variances - (by_draws**2).sum(axis=1)) - _COMPLETE * variances
        for _ in range(2 ** len(powers) if powers else 0):
            sums += (seen @ start) ** 2
            if (sums.sum(axis=0 if backwards else 1) >= wanted).all():
                break
            start = powers[0] @ start
    return (sums.T if backwards else sums).clip(0) + by_draws**2


def forecast_variances(responses: Iterator[Array], horizons: list[int]) -> Array:
    """For each horizon, the variance of the forecast error that is due to each shock. `responses` run from impact."""
    total, kept = np.float64(0.0), {}
    for horizon, response in zip(range(1, max(horizons) + 1), responses, strict=False):
        total = total + response**2
        if horizon in horizons:
            kept[horizon] = total
    return np.array([kept[horizon] for horizon in horizons])


def second_order_mean(part: StationaryPart, rows: Array, variance_counts: bool = True) -> Array:
    """The mean's distance from the steady state; NaN where it drifts.

    Without `variance_counts` it is where the pruned system rests if no shock comes: its stochastic steady state.
    """
    rule, count = part.rule, len(part.rule.states)
    assert rule.quadratic is not None and rule.constant is not None
    forcing = rule.constant
    if variance_counts:
        spread = np.zeros((rule.width, rule.width))
        spread[:count, :count] = part.embedding @ part.variance @ part.embedding.T
        spread[count:, count:] = part.factor @ part.factor.T
        forcing = forcing + rule.quadratic @ monomials(rule.width, 2).packed(spread)
    mean = rule.by_states[rows] @ part.settled(forcing[rule.states]) + forcing[rows]
    return np.where(has_higher_moments(part, rows), mean, np.nan)


def has_higher_moments(part: StationaryPart, rows: Array) -> Array:
    """Whether no term of a variable's rule drifts, nor any term of a stable state on which it loads."""
    rule, found = part.rule, part.has_moments(rows)
    if not part.drift.size:
        return found
    higher = [rule.linear_risk] if rule.linear_risk is not None else []
    for degree, coefficients in enumerate((rule.quadratic, rule.cubic)[: rule.order - 1], 2):
        assert coefficients is not None
        higher.append(monomials(rule.width, degree).tensors(coefficients))
    for tensors in higher:
        found &= ~part.drifts(tensors[rows], rule.units[rows])
        passed_on, loadings = part.of_states(tensors[rule.states]), part.loadings(rows)[0]
        if not part.drifts(passed_on, np.ones(len(passed_on))).any():
            continue
        for _ in range(len(part.transition)):
            found &= ~part.drifts(np.tensordot(loadings, passed_on, 1), rule.units[rows])
            loadings = loadings @ part.transition
    return found
