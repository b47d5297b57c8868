"""How many there are of each age, per newborn of the period.

m(j, t) = m(j - 1, t - 1) survival(j - 1, t - 1) / (1 + growth(t)),   m(first age, t) = 1
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.households.life_cycle.failures import OutOfRange, first_cell
from modc.solvers.households.life_cycle.lives import Sheet

#: Their rows in the setting.
SURVIVAL, GROWTH = 0, 1


def masses(setting: Sheet, values: Array, survivors: Array | None) -> Array:
    """`values` are the setting's. Along a path, `survivors` is the mass of each age that lives on into period 1."""
    lives, survival = setting.lives, values[SURVIVAL]
    # Growth is that of the newborn, who are in lane t in period t.
    growth = values[GROWTH, :1]
    require(setting, SURVIVAL, survival, (survival >= 0) & (survival <= 1), "between 0 and 1")
    require(setting, GROWTH, growth, np.isfinite(growth) & (growth > -1), "above -1")
    shrinking = 1 / (1 + growth[0, lives.periods])
    mass = np.ones(lives.shape)
    if survivors is None:
        mass[1:] = np.cumprod(survival[:-1] * shrinking[1:], axis=0)
        return mass
    for age in range(1, lives.age_count):
        mass[age] = mass[age - 1] * survival[age - 1]
        mass[age, -age % lives.aggregates.periods] = survivors[age - 1]
        mass[age] *= shrinking[age]
    return mass


def require(sheet: Sheet, row: int, values: Array, is_allowed: Array, allowed: str) -> None:
    if not is_allowed.all():
        age, lane = first_cell(np.pad(~is_allowed, ((0, sheet.lives.age_count - len(values)), (0, 0))), sheet)
        raise OutOfRange(sheet, row, age, lane, float(values[age, lane]), allowed)
