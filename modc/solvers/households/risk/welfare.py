"""Expected lifetime utility at each point, and a reform's worth to each household as a share of its consumption."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from modc.numerics.arrays import Array
from modc.numerics.fixed_point import fixed_point
from modc.numerics.systems import NoConvergence
from modc.solvers.households.risk.choices import Choices
from modc.solvers.households.risk.failures import Unsettled
from modc.solvers.households.risk.histogram import NEGLIGIBLE_MASS, Flow
from modc.solvers.households.risk.setting import at_ages
from modc.solvers.households.risk.stationary import StationaryHouseholds
from modc.solvers.households.risk.transition import Walk

# Lifetime utility has settled when a round of so many steps changes it by this share of its mean size.
_STEPS, _CHANGE, _MOST_ROUNDS = 10, 1e-11, 2000
# Its dependence on the logarithm of the factor on consumption is fitted by a polynomial of this degree.
_DEGREE = 8
# The polynomial reaches this many times as far as the largest equivalent would if that dependence were a line.
_ROOM = 2.0
# The step of the difference that gives the line, which is also the polynomial's least reach.
_LEAST_REACH = 1e-3
# Beyond this reach, a factor of 4 on consumption, the polynomial would not fit.
_MOST_REACH = 1.4
# Halving the interval of a root this often leaves a billionth of it.
_HALVINGS = 32


class _Valuation:
    """V = u + discount * E V(+1), for the policies of one period at some of the ages."""

    def __init__(self, choices: Choices, policies: Array, ages: slice, factor: float) -> None:
        functions, space, rows = choices.functions, choices.space, choices.setting.rows
        assert functions.utility and functions.consumption
        values = at_ages(choices.given, ages) | space.arrival | {(x, 0): policies[row, ages] for x, row in rows.items()}
        holdings = [values[state, 0] for state in space.grids]
        self._space, self._lottery = space, space.lottery(holdings, space.row_starts(len(policies[0, ages])), True)
        self.discount = functions.utility.discount.at(values)
        values[functions.consumption, 0] = factor * values[functions.consumption, 0]
        self.flow = functions.utility.flow.at(values)

    def given(self, ahead: Array) -> Array:
        return self.flow + self.discount * self._lottery.interpolate(self._space.expected(ahead))


@np.errstate(all="ignore")
def stationary_utility(stationary: StationaryHouseholds, factor: float = 1.0) -> Array:
    """With consumption multiplied by `factor` at every age and in every state, and all else as it is."""
    choices, shape = stationary.choices, stationary.policies.shape[1:]
    if stationary.setting.has_ages:
        utility = np.zeros((shape[0] + 1, *shape[1:]))
        for age in reversed(range(shape[0])):
            valuation = _Valuation(choices, stationary.policies, slice(age, age + 1), factor)
            utility[age] = valuation.given(utility[age + 1 : age + 2])[0]
        return utility[:-1]
    valuation = _Valuation(choices, stationary.policies, slice(None), factor)

    if np.min(valuation.discount) >= 1:
        raise Unsettled(stationary.setting.place, "lifetime utility")

    def image_of(utility: Array) -> Array:
        for _ in range(_STEPS):
            utility = valuation.given(utility.reshape(shape))
        return utility.ravel()

    def sizes_of(utility: Array) -> Array:
        return np.abs(utility) + np.abs(utility).mean()

    try:
        return fixed_point(image_of, np.zeros(shape).ravel(), sizes_of, _CHANGE, _MOST_ROUNDS).reshape(shape)
    except NoConvergence:
        raise Unsettled(stationary.setting.place, "lifetime utility") from None


def path_utilities(walk: Walk) -> Iterator[tuple[int, Array]]:
    """Each period from the last to the first, with the lifetime utility of those who live in it."""
    utility = stationary_utility(walk.end)
    for period, policies in walk.backwards(walk.aggregates.periods, walk.end.policies):
        if walk.end.setting.has_ages:
            utility = np.concatenate([utility[1:], np.zeros_like(utility[:1])])
        with np.errstate(all="ignore"):
            utility = _Valuation(walk.choices(period), policies, slice(None), 1.0).given(utility)
        yield period, utility


class Gains(NamedTuple):
    """In percent of consumption in the steady state that the path starts from. NaN where no change would make up."""

    #: At each point of the policies' grids, in period 1.
    by_point: Array
    #: With ages: from those at the last age in period 1 to those born in the last period, before they know their luck.
    by_cohort: Array


@np.errstate(all="ignore")
def gains_from(walk: Walk, before: StationaryHouseholds) -> Gains:
    """The two have to share their grids."""
    masses = before.choices.space.regridded(before.histogram, before.flow.space)
    weights = np.where(masses > NEGLIGIBLE_MASS, masses, 0.0)

    def by_age(utility: Array, ages: slice) -> Array:
        totals = np.where(weights[ages] > 0, weights[ages] * utility[ages], 0.0)
        return totals.sum(axis=(1, 2)) / weights[ages].sum(axis=(1, 2))

    newborn = []
    for period, utility in path_utilities(walk):
        histogram = Flow(walk.end.setting, before.choices.space, walk.given(period)).present(masses[:1])
        newborn.append(float(utility[:1][histogram > 0] @ histogram[histogram > 0]))

    def listed(utility: Array, later_born: Sequence[float] | Array) -> Array:
        cohorts = [by_age(utility, slice(None))[::-1], later_born] if before.setting.has_ages else []
        return np.concatenate([utility.ravel(), *cohorts])

    def at_rest(factor: float) -> Array:
        utility = stationary_utility(before, factor)
        return listed(utility, np.repeat(by_age(utility, slice(1)), len(newborn) - 1))

    after = listed(utility, newborn[-2::-1])
    gains = 100 * _equivalents(at_rest, after, np.append(weights > 0, np.ones(len(after) - weights.size, dtype=bool)))
    return Gains(gains[: masses.size].reshape(masses.shape), gains[masses.size :])


def _equivalents(utilities_at: Callable[[float], Array], wanted: Array, counted: Array) -> Array:
    """For each entry, the x at which `utilities_at(1 + x)` is the `wanted` one. The `counted` ones set the reach."""
    base = utilities_at(1.0)
    slopes = (utilities_at(np.exp(_LEAST_REACH)) - base) / _LEAST_REACH
    linear = np.abs((wanted - base) / slopes)[counted]
    reach = min(_ROOM * linear[np.isfinite(linear)].max(initial=_LEAST_REACH), _MOST_REACH)
    nodes = chebyshev.chebpts1(_DEGREE + 1)
    utilities = np.array([utilities_at(np.exp(reach * node)) for node in nodes])
    coefficients = np.linalg.inv(chebyshev.chebvander(nodes, _DEGREE)) @ utilities

    def is_too_low(place: Array) -> Array:
        return chebyshev.chebval(place, coefficients, tensor=False) < wanted

    place = np.zeros(len(wanted))
    for halving in range(1, _HALVINGS):
        place += np.where(is_too_low(place), 1, -1) * 0.5**halving
    is_in_reach = is_too_low(np.full(len(wanted), -1.0)) & ~is_too_low(np.ones(len(wanted)))
    return np.where(is_in_reach, np.expm1(reach * place), np.nan)
