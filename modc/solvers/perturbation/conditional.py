"""A forecast in which some shocks are chosen, period by period, so that some variables follow given paths.

The rule is y = G s(-1) + H u. If the variables c are held at their targets by the shocks k, then

    u_k = H_ck^-1 (targets - G_c s(-1) - H_c u_free).

Nobody foresees those shocks. They are linear in the lagged states and the free shocks, so the forecast is normal, and
its mean and variance follow exactly from one period to the next. As in Dynare, a controlled shock is zero whenever it
holds no variable.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.rule import Rule

# The shocks cannot move the variables apart if a change of one unit needs shocks that move some other by this many.
_OUT_OF_REACH = 1e10


@dataclass(eq=False)
class Uncontrollable(Exception):
    """In this period, from 1, the shocks at these places among the conditions cannot move their variables."""

    period: int
    places: Array


class Normal(NamedTuple):
    """Each has a row for each period from 0."""

    mean: Array
    deviation: Array


def conditional_forecast(
    rule: Rule, covariance: Array, start: Array, held: Array, controlled: Array, targets: Array
) -> tuple[Normal, Normal]:
    """The distances of the n variables from their steady state, and the shocks.

    `covariance` is that of the shocks, and `start`, of shape (n,), is known. The shock `controlled[j]` holds the variable
    `held[j]` at `targets[t, j]`, unless that is NaN. `targets` has a row for each period from 1. Raises Uncontrollable.
    """
    count, shock_count = len(rule.states), len(covariance)
    is_free = ~np.isin(np.arange(shock_count), controlled)
    # The mean and the covariance of w = (s(-1), u_free).
    mean, spread = np.zeros(rule.width), np.zeros((rule.width, rule.width))
    mean[:count], spread[count:, count:] = start[rule.states], covariance * np.outer(is_free, is_free)
    means, variances = [np.append(start, np.zeros(shock_count))], [np.zeros(len(start) + shock_count)]
    for period, wanted in enumerate(targets, 1):
        places = np.flatnonzero(~np.isnan(wanted))
        rows, columns = held[places], count + controlled[places]
        # From w to (s(-1), u), with the controlled shocks filled in.
        filled, constant = np.eye(rule.width), np.zeros(rule.width)
        if len(places):
            inverse = _inverse_impact(rule, rows, columns, Uncontrollable(period, places))
            filled[columns], constant[columns] = -inverse @ rule.linear[rows], inverse @ wanted[places]
        loadings = np.vstack([rule.linear @ filled, filled[count:]])
        loadings[rows] = 0.0
        inputs = filled @ mean + constant
        means.append(np.append(rule.linear @ inputs, inputs[count:]))
        variances.append(((loadings @ spread) * loadings).sum(axis=1))
        mean[:count] = means[-1][rule.states]
        spread[:count, :count] = loadings[rule.states] @ spread @ loadings[rule.states].T
    centers, deviations = np.array(means), np.sqrt(np.maximum(variances, 0.0))
    variables, shocks = slice(len(start)), slice(len(start), None)
    return Normal(centers[:, variables], deviations[:, variables]), Normal(centers[:, shocks], deviations[:, shocks])


def _inverse_impact(rule: Rule, rows: Array, columns: Array, fault: Uncontrollable) -> Array:
    try:
        inverse = np.linalg.inv(rule.linear[np.ix_(rows, columns)])
    except np.linalg.LinAlgError:
        raise fault from None
    side_effects = rule.linear[:, columns] @ inverse * rule.units[rows] / rule.units[:, None]
    if not np.abs(side_effects).max() < _OUT_OF_REACH:
        raise fault
    return inverse
