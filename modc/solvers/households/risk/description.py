"""Turns solved households into the records that a person reads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from modc.core.results import ByName
from modc.numerics.arrays import Array
from modc.solvers.households.risk.accuracy import at_a_limit
from modc.solvers.households.risk.inequality import fifths, inequality, mean_over
from modc.solvers.households.risk.propensities import propensities_to_consume
from modc.solvers.households.risk.regimes import Regime
from modc.solvers.households.risk.results import Distribution, Incidence
from modc.solvers.households.risk.setting import Given, at_ages
from modc.solvers.households.risk.stationary import StationaryHouseholds

# A group's mean is given if no more than this share of it lacks a value.
_UNKNOWN_SHARE = 1e-6
# A smaller gain, in percent of consumption, is the solver's own error and makes no winner.
_LEAST_GAIN = 1e-5


@np.errstate(all="ignore")
def describe_stationary(stationary: StationaryHouseholds, number: int, errors: dict[str, Any]) -> Distribution:
    """`number` counts the scenario's steady states, and `errors` are the Euler errors."""
    setting, space, masses = stationary.setting, stationary.flow.space, stationary.histogram
    policies = ByName((name, stationary.sampled[setting.rows[name]]) for name in setting.households.variables)
    consumption = setting.functions.consumption
    measured = dict.fromkeys([*space.grids, *([consumption] if consumption else [])])
    statistics = {name: inequality(policies[name], masses) for name in measured}
    for name, row in statistics.items():
        row["at_limit"] = _share_at_limit(stationary, name)
    held = stationary.flow.lottery(stationary.sampled).scatter(masses).sum(axis=(0, 1)) / masses.sum()
    held = held.reshape([len(grid) for grid in space.grids.values()])
    propensities = propensities_to_consume(stationary)
    return Distribution(
        dimension=setting.households.name,
        steady_state=number,
        ages=setting.ages if setting.has_ages else None,
        shocks=ByName((name, values.ravel()) for name, values in space.shocks.items()),
        grids=ByName(space.grids),
        mass=masses,
        policies=policies,
        holdings=ByName(
            (state, np.moveaxis(held, axis, 0).reshape(len(grid), -1).sum(axis=1))
            for axis, (state, grid) in enumerate(space.grids.items())
        ),
        inequality=ByName(statistics),
        euler_errors=ByName(errors),
        mpc=propensities,
        mpc_by_group={} if propensities is None else _by_group(stationary, {"mpc": propensities}),
    )


@np.errstate(all="ignore")
def describe_reform(before: StationaryHouseholds, gains: Array, number: int) -> Incidence:
    """For the households of `before`, with their `gains` from path `number` at each point of the policies."""
    gains = before.choices.space.resampled(gains[None], before.flow.space)[0]
    measures = {"gain": gains, "winners": np.where(np.isnan(gains), np.nan, gains > _LEAST_GAIN)}
    return Incidence(before.setting.households.name, number, _by_group(before, measures), gains)


def _by_group(stationary: StationaryHouseholds, measures: Mapping[str, Array]) -> dict[str, Any]:
    """By kind of group and then by group: its share of the households, and the mean of each measure."""
    table: dict[str, Any] = ByName()
    total = stationary.histogram.sum()
    for kind, group, part, masses in _groups(stationary):
        means = {name: mean_over(values[part], masses, _UNKNOWN_SHARE) for name, values in measures.items()}
        table.setdefault(kind, ByName())[group] = {"share": float(masses.sum() / total), **means}
    return table


def _groups(stationary: StationaryHouseholds) -> Iterator[tuple[str, str, Any, Array]]:
    """Each group's kind and name, the part of an array that holds it, and its masses there."""
    setting, space, masses = stationary.setting, stationary.flow.space, stationary.histogram
    yield "all", "all", ..., masses
    for position, age in enumerate(setting.ages.tolist() if setting.has_ages else ()):
        yield "age", str(age), position, masses[position]
    values = stationary.flow.values(stationary.sampled)
    assets = [state for state in space.grids if any(state in r.euler_equations for _, r in stationary.choices.regimes)]
    rankings = {}
    if assets:
        rankings["wealth"] = wealth = np.sum([values[state, -1] for state in assets], axis=0)
        if setting.functions.consumption:
            # What a household could consume and keep its wealth, whatever the file calls the parts of it.
            rankings["income"] = sum(values[name, 0] for name in (setting.functions.consumption, *assets)) - wealth
    for kind, ranking in rankings.items():
        for group, group_masses in fifths(ranking, masses).items():
            yield kind, group, ..., group_masses
    for shock, states in space.shocks.items():
        labels = np.array([f"{value:.4g}" for value in states.flat])
        for label in dict.fromkeys(labels.tolist()):
            yield f"shock {shock}", label, np.s_[:, labels == label], masses[:, labels == label]


def _by_regime(stationary: StationaryHouseholds) -> Iterator[tuple[slice, Regime, Given]]:
    for ages, regime in stationary.choices.regimes:
        rows = slice(ages.start, ages.stop)
        values = at_ages(stationary.choices.given, rows) | stationary.flow.space.arrival
        chosen = {(name, 0): stationary.sampled[row, rows] for name, row in stationary.setting.rows.items()}
        yield rows, regime, values | chosen


def _share_at_limit(stationary: StationaryHouseholds, name: str) -> float:
    masses = [
        np.sum(stationary.histogram[rows] * at_a_limit(equation, values))
        for rows, regime, values in _by_regime(stationary)
        for equation in regime.equations
        if equation.limits and equation.limits.variable == name
    ]
    return float(sum(masses) / stationary.histogram.sum()) if masses else np.nan
