"""Marginal propensities to consume: the share of a small, unexpected windfall that is consumed in the same period."""

from __future__ import annotations

from copy import copy
from dataclasses import replace

import numpy as np

from modc.core.household_risk import Formula, Key, PointEquation
from modc.numerics.arrays import Array
from modc.solvers.households.risk.regimes import Regime
from modc.solvers.households.risk.stationary import StationaryHouseholds

# The windfall, next to mean consumption.
_WINDFALL = 1e-6


def propensities_to_consume(stationary: StationaryHouseholds) -> Array | None:
    """At each point of the histogram. None unless one equation can be told to be the budget at every age.

    The period is solved once more, with a budget in which a little consumption is free.
    """
    choices, name = stationary.choices, stationary.setting.functions.consumption
    if name is None:
        return None
    row, consumption = stationary.setting.rows[name], (name, 0)
    windfall = (
        _WINDFALL * np.nansum(stationary.histogram * np.abs(stationary.sampled[row])) / stationary.histogram.sum()
    )
    lucky = copy(choices)
    lucky.regimes = []
    for ages, regime in choices.regimes:
        budget = _budget(regime, consumption)
        if budget is None:
            return None
        equations = [_with_windfall(one, consumption, windfall) if one is budget else one for one in regime.equations]
        lucky.regimes.append((ages, Regime(equations, choices.functions)))
    every_age = range(len(stationary.setting.ages))
    before, after = (each.step(stationary.ahead, stationary.policies, every_age)[row] for each in (choices, lucky))
    return choices.space.resampled((after - before)[None] / windfall, stationary.flow.space)[0]


def _budget(regime: Regime, consumption: Key) -> PointEquation | None:
    """It holds consumption, but no marginal utility and no expectation, and a state both as brought and as left."""
    plain = [
        equation
        for equation in regime.equations
        if consumption in equation.residual.reads
        and not (equation.limits or regime.looks_ahead(equation) or regime.only_reports(equation))
        and not (equation.beyond_pole and consumption in equation.beyond_pole.reads)
    ]
    # Cash in hand may have an equation of its own, and then the budget holds only what is left.
    for dates in ((0, -1), (0,)):
        wanted = [{(state, date) for date in dates} for state in regime.functions.states]
        if found := [equation for equation in plain if any(keys <= set(equation.residual.reads) for keys in wanted)]:
            return found[0] if len(found) == 1 else None
    return None


def _with_windfall(budget: PointEquation, consumption: Key, windfall: float) -> PointEquation:
    def paying_less(formula: Formula) -> Formula:
        def function(*arguments: Array) -> Array:
            values = dict(zip(formula.reads, arguments, strict=True))
            if consumption not in values:
                return formula.at(values) + windfall
            return formula.at(values | {consumption: values[consumption] - windfall})

        return Formula(formula.reads, function)

    solutions = {key: paying_less(formula) for key, formula in budget.solutions.items()}
    return replace(budget, residual=paying_less(budget.residual), solutions=solutions)
