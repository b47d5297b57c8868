"""What agents expect of the exogenous variables, and when they change their minds."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array


class Forecast(NamedTuple):
    """Step functions, held from `learnt` on. `levels` has one column more than there are `dates` of a jump."""

    learnt: float
    dates: Array
    levels: Array

    def at(self, time: Array) -> Array:
        return self.levels[:, np.searchsorted(self.dates, time, side="right")]
