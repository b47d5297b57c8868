"""A decision rule, with the model and the shocks that it is for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.local_model import LocalModel
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.stationary import StationaryPart, stationary_part


@dataclass(frozen=True, eq=False)
class Solution:
    #: The level of the model's own steady state.
    level: Array
    local: LocalModel
    rule: Rule
    #: From independent standard normal draws to the shocks, and the shock that each draw belongs to.
    factor: Array
    drawn: Array
    pruning: bool
    #: Which variables are in logs, and the rule as it was before they were.
    logged: Array
    in_levels: Rule
    #: A root this near the unit circle is a unit root.
    margin: float

    @property
    def steady_state(self) -> Array:
        return self.in_own_units(self.local.steady_state)

    def in_own_units(self, values: Array) -> Array:
        return np.log(values, out=values + 0.0, where=self.logged)

    @cached_property
    def stationary(self) -> StationaryPart:
        # The equations are in levels, and under discretion some are missing.
        fits_rule = not (self.logged.any() or self.local.perturbation.instruments)
        return stationary_part(self.rule, self.factor, self.margin, self.local.form if fits_rule else None)
