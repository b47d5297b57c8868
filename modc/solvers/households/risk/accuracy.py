"""Euler errors: how well the interpolated policies meet the first-order conditions halfway between grid points."""

from __future__ import annotations

import numpy as np

from modc.core.household_risk import Key, PointEquation
from modc.numerics.arrays import Array
from modc.solvers.households.risk.histogram import NEGLIGIBLE_MASS
from modc.solvers.households.risk.setting import Given, at_ages
from modc.solvers.households.risk.space import Space
from modc.solvers.households.risk.stationary import StationaryHouseholds

# Interpolation between two choices at a limit misses it by rounding error, of at most this share of the limit or of 1.
_AT_LIMIT = 1e-12


@np.errstate(all="ignore")
def euler_errors(stationary: StationaryHouseholds) -> dict[str, dict[str, float]]:
    """For each Euler equation, the "mean" and the "largest" gap between its sides, next to their size.

    The mean is over the households that are at no limit, and the largest over the points where any stand.
    """
    choices, setting = stationary.choices, stationary.setting
    grids = choices.space.grids
    if min(map(len, grids.values()), default=0) < 3:
        return {}
    halfway = choices.space.with_grids({state: (grid[1:] + grid[:-1]) / 2 for state, grid in grids.items()})
    policies = choices.space.resampled(stationary.policies, halfway)
    masses = halfway.regridded(stationary.histogram, stationary.flow.space)
    found: dict[str, list[tuple[Array, Array]]] = {}
    for ages, regime in choices.regimes:
        rows = slice(ages.start, ages.stop)
        equations = [one for one in regime.equations if regime.looks_ahead(one) and not regime.only_reports(one)]
        if not equations:
            continue
        values = at_ages(choices.given, rows) | halfway.arrival
        values |= {(name, 0): policies[row, rows] for name, row in setting.rows.items()}
        values |= _expectations(stationary, halfway, values, stationary.ahead[:, rows])
        for equation in equations:
            errors = 2 * np.abs(equation.residual.at(values)) / equation.size.at(values)
            counts = (masses[rows] > NEGLIGIBLE_MASS) & ~at_a_limit(equation, values) & np.isfinite(errors)
            found.setdefault(equation.label, []).append((errors[counts], masses[rows][counts]))
    joined: dict[str, Array] = {label: np.concatenate(parts, axis=1) for label, parts in found.items()}
    return {
        label: {"mean": float(np.average(errors, weights=weights)), "largest": float(errors.max())}
        for label, (errors, weights) in joined.items()
        if len(errors)
    }


def at_a_limit(equation: PointEquation, values: Given) -> Array:
    at_limit = np.zeros(1, dtype=bool)
    if equation.limits:
        variable, *formulas = equation.limits
        for limit in (formula.at(values) for formula in formulas if formula):
            at_limit = at_limit | (np.abs(values[variable, 0] - limit) <= _AT_LIMIT * np.maximum(np.abs(limit), 1.0))
    return at_limit


def _expectations(stationary: StationaryHouseholds, halfway: Space, today: Given, ahead: Array) -> dict[Key, Array]:
    """From tomorrow's policies at the very states that are chosen, with no table between."""
    space, setting = stationary.choices.space, stationary.setting
    shape = (ahead.shape[1], *halfway.shape)
    tables = {key: np.empty(shape) for key in setting.functions.expectations}
    for shock, chances in enumerate(space.transition):
        chosen = {(state, 0): today[state, 0][:, shock : shock + 1] for state in space.grids}
        lottery = space.lottery(list(chosen.values()), space.row_starts(shape[0]), extrapolate=True)
        values = today | space.departure | chosen
        values |= {(name, 0): states.flat[shock] for name, states in space.shocks.items()}
        values |= {(name, 1): lottery.interpolate(ahead[row]) for name, row in setting.rows.items()}
        for key, formula in setting.functions.expectations.items():
            tables[key][:, shock] = chances[chances > 0] @ np.broadcast_to(formula.at(values), shape)[:, chances > 0]
    return tables
