"""Names the equation that fails at a point where households have no policy."""

from __future__ import annotations

import numpy as np

from modc.core.household_risk import PointEquation
from modc.numerics.arrays import Array
from modc.solvers.households.risk.choices import Choices, Guesses
from modc.solvers.households.risk.failures import Unsolvable
from modc.solvers.households.risk.pointwise import solve_stages
from modc.solvers.households.risk.space import Space


@np.errstate(all="ignore")
def unsolvable(
    choices: Choices, histogram_space: Space, ahead: Array, point: tuple[int, ...], period: int | None = None
) -> Unsolvable:
    """`point` is a position in the histogram, and `ahead` has the next period's policies from the second age on."""
    position, shock, column = point
    ages = range(position, position + 1)
    [(_, regime)] = choices.parts(ages)
    points = choices.arrivals(ages, regime, ahead[:, position : position + 1])
    points.update(histogram_space.arrival)
    points.shape = (1, *histogram_space.shape)
    stages = regime.stages or []
    solve_stages(stages, points, [Guesses(choices, points, None).plain(1.0, 1.0)])

    def fails(equation: PointEquation) -> bool:
        residual = np.broadcast_to(equation.residual.at(points), points.shape)[0, shock, column]
        beyond = np.broadcast_to(equation.beyond_pole.at(points) if equation.beyond_pole else 0, points.shape)
        return bool(np.isnan(residual) or beyond[0, shock, column] > 0)

    in_order = [equation for stage in stages for equation in stage.equations[::-1]]
    equation = next(filter(fails, in_order), in_order[0])
    setting = choices.setting
    words = histogram_space.describe(shock, column)
    return Unsolvable(setting.place_of(equation.at), equation.label, words, setting.age_at(position), period)
