"""One step forwards: the households' sums, and where their choices and their shocks take them.

A histogram has the shape (ages, shocks, points). Its masses are per newborn of the period, or add up to 1 if lives are
endless. What is *carried* into a period lacks the newborn, and is still per newborn of the period before. A choice
between grid points is a lottery over its neighbours, as in Young (2010).
"""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.household_risk import Key
from modc.numerics.arrays import Array
from modc.solvers.households.risk.failures import BadSetting, InfiniteSum
from modc.solvers.households.risk.setting import Given, Setting, at_ages
from modc.solvers.households.risk.space import Lottery, Space

#: A share of the households that no sum can show. It may stand where the equations have no solution.
NEGLIGIBLE_MASS = 1e-9


class Stranded(Exception):
    """Households stand at a point, given by its three positions, that has no policy."""

    def __init__(self, point: tuple[int, ...]) -> None:
        self.point = point


class Flow:
    """The movements of one period, at what is `given` then. Arrays may hold only the youngest ages."""

    def __init__(self, setting: Setting, space: Space, given: Given) -> None:
        self.setting, self.space, self.given = setting, space, given
        self.functions = setting.functions
        self.survival = np.broadcast_to(self.functions.survival.at(given), (len(setting.ages), 1, 1))
        self.growth = float(np.ravel(self.functions.growth.at(given))[0])
        impossible = np.flatnonzero(~((self.survival >= 0) & (self.survival <= 1)))
        if len(impossible):
            age, chance = setting.age_at(impossible[0]), self.survival.flat[impossible[0]]
            raise BadSetting(setting.place, f"survival is {chance:.6g} at age {age}, and has to lie between 0 and 1")
        if not self.growth > -1:
            raise BadSetting(setting.place, f"growth is {self.growth:.6g}, and has to be above -1")

    def newborn_holdings(self) -> dict[str, Array]:
        known, formulas = at_ages(self.given, slice(0, 1)) | self.space.arrival, self.functions.newborn
        brought = {state: formulas[state].at(known) if state in formulas else 0.0 for state in self.space.grids}
        return {state: np.broadcast_to(value, (1, *self.space.shape)) for state, value in brought.items()}

    def present(self, carried: Array) -> Array:
        """The period's histogram."""
        if not self.setting.has_ages:
            return carried
        histogram = carried / (1 + self.growth)
        newborn = np.zeros((1, *self.space.shape))
        newborn[0, :, 0] = self.space.shares
        lottery = self.space.lottery(list(self.newborn_holdings().values()), self.space.row_starts(1))
        histogram[:1] = lottery.scatter(newborn)
        return histogram

    def lottery(self, policies: Array) -> Lottery:
        holdings = [policies[self.setting.rows[state]] for state in self.space.grids]
        return self.space.lottery(holdings, self.space.row_starts(policies.shape[1]))

    def moved(self, histogram: Array, lottery: Lottery) -> Array:
        """The same households a period later, as if all lived."""
        return self.space.transition.T @ lottery.scatter(histogram)

    def carried(self, histogram: Array, policies: Array) -> Array:
        """What the next period starts from. With ages it has one more row, unless that would be past the last."""
        moved = self.moved(histogram, self.lottery(policies))
        if not self.setting.has_ages:
            return moved
        count = min(len(moved), len(self.survival) - 1)
        carried = np.zeros((count + 1, *self.space.shape))
        np.multiply(moved[:count], self.survival[:count], out=carried[1:])
        return carried

    def values(self, policies: Array) -> dict[Key, Any]:
        chosen = {(name, 0): policies[row] for name, row in self.setting.rows.items()}
        return at_ages(self.given, slice(0, policies.shape[1])) | self.space.arrival | chosen

    @np.errstate(all="ignore")
    def summands(self, policies: Array) -> list[Any]:
        """What each SUM adds up, in a shape that broadcasts to the histogram's."""
        values = self.values(policies)
        return [formula.at(values) for formula in self.functions.sums]

    @np.errstate(all="ignore")
    def sums(self, histogram: Array, policies: Array) -> Array:
        """Raises Stranded."""
        if np.isnan(policies.sum()):
            undefined = np.isnan(policies).any(axis=0) * histogram
            if undefined.sum() > NEGLIGIBLE_MASS:
                raise Stranded(tuple(map(int, np.unravel_index(undefined.argmax(), undefined.shape))))
        by_shock = histogram.sum(axis=2, keepdims=True)
        sums = np.empty(len(self.functions.sums))
        for number, summand in enumerate(self.summands(policies)):
            mass = by_shock if np.shape(summand)[2:] in ((), (1,)) else histogram
            sums[number] = np.vdot(mass, summand) if np.shape(summand) == mass.shape else np.sum(mass * summand)
            if not np.isfinite(sums[number]):
                if np.sum(mass * ~np.isfinite(summand)) > NEGLIGIBLE_MASS:
                    raise InfiniteSum(self.setting.place_of_sum(number))
                sums[number] = np.sum(mass * finite_part(summand))
        return sums

    @np.errstate(all="ignore")
    def means_by_age(self, histogram: Array, policies: Array) -> Array:
        """A row for each variable and one for the population, with a column for each age."""
        population = histogram.sum(axis=(1, 2))
        totals = np.einsum("asp,vasp->va", histogram, policies)
        if not np.isfinite(totals).all():
            totals = np.einsum("asp,vasp->va", histogram, finite_part(policies))
        return np.vstack([totals / population, population])


def finite_part(values: Any) -> Array:
    return np.where(np.isfinite(values), values, 0.0)
