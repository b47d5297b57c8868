"""Welfare by cohort, as a consumption equivalent.

A cohort's utility is the sum of u over what is left of its life from period 1 on, weighted by the discount factor and the
chance to be alive. Its consumption equivalent is the x for which the base, with all its consumption times 1 + x, gives the
same utility as the reform. Both are weighted by the reform's survival, since the value of a longer life would rest on
the level of u, which is arbitrary.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.tolerances import DIFFERENCE_STEP, ROUNDING_ERROR
from modc.solvers.households.block import Aggregates
from modc.solvers.households.life_cycle.block import LifeCycle
from modc.solvers.households.life_cycle.lives import AgeFunctions, Lives, Sheet, picked
from modc.solvers.households.life_cycle.population import SURVIVAL

# The log of 1 + x is found to this accuracy by Newton's method, in steps of at most the second length.
_ACCURACY, _LONGEST_STEP, _MOST_STEPS = 1e-12, 0.5, 50


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """What came about, for one dimension. After the last period everything stays as it ends."""

    block: LifeCycle
    #: Of shape (periods + 2, variables, ages), from period 0.
    choices: Array
    aggregates: Aggregates

    def laid_out(self, periods: int) -> tuple[Lives, Array]:
        """The lives and the choices over so many periods."""
        by_period = self.choices[np.minimum(np.arange(1, periods + 1), len(self.choices) - 1)].transpose(1, 2, 0)
        aggregates = Aggregates(self.aggregates.paths, self.aggregates.first, periods, self.aggregates.level)
        lives = Lives(*self.block.ages, aggregates, self.choices[0], self.choices[-1])
        return lives, lives.in_lanes(by_period)


class _Utility:
    """Lifetime utility, as a function of a factor on each cohort's consumption."""

    def __init__(self, lifetimes: Lifetimes, periods: int) -> None:
        block, functions = lifetimes.block, lifetimes.block.functions
        assert functions.utility and functions.consumption
        self.lives, self._choices = lifetimes.laid_out(periods)
        self._sheet = Sheet(AgeFunctions(block.choices.model, block.households, functions.utility), self.lives)
        self._rows = self.lives.rows_by_age(functions.utility_rows)
        self._consumption = functions.variables.index(functions.consumption)
        #: The cohort of each cell, from 0 for the oldest in period 1.
        self.cohorts = self.lives.periods - self.lives.positions + self.lives.age_count - 1

    def of_cohorts(self, weights: Array, log_factors: Array) -> Array:
        choices = self._choices.copy()
        choices[self._consumption] *= np.exp(log_factors)[self.cohorts]
        flows = np.where(weights > 0, weights * picked(self._sheet.values(choices), self._rows), 0.0)
        return np.bincount(self.cohorts.ravel(), flows.ravel())


@np.errstate(all="ignore")
def consumption_equivalents(reform: Lifetimes, base: Lifetimes) -> Array:
    """For each cohort from the oldest in period 1 to the newborn of the last period. NaN where there is none."""
    age_count = reform.block.ages[1]
    # The horizon is long enough for the last cohort to die.
    count = reform.aggregates.periods + age_count - 1
    own, other = _Utility(reform, count), _Utility(base, count)
    weights, logs = _weights(reform.block, own.lives), np.zeros(count + age_count - 1)
    wanted = own.of_cohorts(weights, logs)
    for _ in range(_MOST_STEPS):
        reached = other.of_cohorts(weights, logs)
        slopes = (other.of_cohorts(weights, logs + DIFFERENCE_STEP) - reached) / DIFFERENCE_STEP
        steps = np.clip((wanted - reached) / slopes, -_LONGEST_STEP, _LONGEST_STEP)
        logs += steps
        if not (np.abs(steps[:count]) > _ACCURACY).any():
            break
    return np.where(np.abs(steps) <= ROUNDING_ERROR, np.expm1(logs), np.nan)[:count]


def _weights(block: LifeCycle, lives: Lives) -> Array:
    """What each cell counts for its cohort, next to the cohort's first."""
    known = Sheet(block.setting, lives).values()
    onwards, weights = known[block.functions.discount] * known[SURVIVAL], np.ones(lives.shape)
    for age in range(1, lives.age_count):
        weights[age] = np.where(lives.periods[age] == 0, 1.0, weights[age - 1] * onwards[age - 1])
    return weights
