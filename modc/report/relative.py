"""A run as percentage changes from one of its scenarios."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.core.results import ESTIMATION_RESULTS, HOUSEHOLD_RESULTS, ByName, Path, Run, Scenario, SteadyState

#: A base below this is a zero with rounding error, from which no change is a percentage.
ZERO_BASE = 1e-12


def percentage_change(value: Any, base: Any) -> Any:
    """Positive for a rise, also from a negative base; NaN where the base is zero."""
    with np.errstate(all="ignore"):
        return np.where(np.abs(base) > ZERO_BASE, 100 * np.subtract(value, base) / np.abs(base), np.nan)[()]


def relative_run(run: Run, base: Scenario) -> Run:
    others = [scenario for scenario in run.scenarios if scenario is not base]
    if run.relative_to or not others:
        raise ModelError(f"there is no other scenario in levels to compare with '{base.name}'")
    return replace(run, scenarios=[_relative_scenario(scenario, base) for scenario in others], relative_to=base.name)


def _relative_scenario(scenario: Scenario, base: Scenario) -> Scenario:
    counts = [(len(each.paths), len(each.stochastic), len(each.planner_welfare)) for each in (scenario, base)]
    if counts[0] != counts[1] or (scenario.steady_states and not base.steady_states):
        raise ModelError(
            f"'{scenario.name}' and '{base.name}' do not run the same commands, so they cannot be compared"
        )
    #: A base that never leaves its steady state has only that one to compare with.
    bases = base.steady_states + base.steady_states[-1:] * len(scenario.steady_states)
    states = [
        SteadyState((name, float(percentage_change(value, other[name]))) for name, value in state.items())
        for state, other in zip(scenario.steady_states, bases, strict=False)
    ]
    paths = [_relative_path(path, other, base.name) for path, other in zip(scenario.paths, base.paths, strict=True)]
    notices = list(dict.fromkeys(scenario.notices + base.notices))
    stochastic = list(map(_relative_stochastic, scenario.stochastic, base.stochastic))
    welfare = [
        own | _changes(own, other, "conditional")
        for own, other in zip(scenario.planner_welfare, base.planner_welfare, strict=True)
    ]
    changed: dict[str, Any] = {
        "stochastic": stochastic,
        "forecasts": [],
        "simple_rules": [],
        "figures": [],
        "files": [],
        "_file_contents": {},
        "planner_welfare": welfare,
        "sensitivities": {},
    }
    starts = base.profiles + base.profiles[-1:] * len(scenario.profiles)
    changed["profiles"] = list(map(_relative_profiles, scenario.profiles, starts))
    changed |= {kind: [] for kind in (*ESTIMATION_RESULTS, *HOUSEHOLD_RESULTS)}
    return replace(scenario, steady_states=states, paths=paths, notices=notices, **changed)


def _changes(own: dict[str, Any], base: dict[str, Any], word: str = "") -> dict[str, float]:
    """Of the numbers that both have, and whose name holds the word."""
    numbers = {name: np.array([own[name], base[name]], dtype=float) for name in own if name in base and word in name}
    return {name: float(percentage_change(*pair)) for name, pair in numbers.items()}


def _relative_stochastic(result: Any, base: Any) -> Any:
    """Only levels and spreads have a percentage change that means something."""
    compared = [
        name for name in ("mean", "standard_deviation", "variance") if name in result.moments.keys() & base.moments
    ]
    moments = ByName((name, ByName(_changes(result.moments[name], base.moments[name]))) for name in compared)
    steady_state = SteadyState(_changes(result.steady_state, base.steady_state))
    moments.update({"method": result.moments["method"]} if compared else {})
    return replace(
        result,
        steady_state=steady_state,
        moments=moments,
        rule={},
        irfs={},
        stochastic_steady_state=None,
        accuracy=None,
    )


def _relative_profiles(own: dict[str, Any], base: dict[str, Any], periods: int | None = None) -> dict[str, Any]:
    """Along a path, for its first so many `periods`."""
    changes = {
        part: ByName(
            (name, percentage_change(values[:periods], base[part][name][:periods]))
            for name, values in own[part].items()
        )
        for part in ("mean", "population")
    }
    return own | changes


def _gains_against(welfare: dict[str, Any], scenario: str) -> dict[str, Any]:
    """A consumption equivalent is a percentage already."""
    compared = {name: cohorts for name, cohorts in welfare.items() if scenario in cohorts["against"]}
    return ByName(
        (name, cohorts | {"gain": cohorts["against"][scenario], "against": {}}) for name, cohorts in compared.items()
    )


def _relative_path(path: Path, base: Path, base_name: str) -> Path:
    if (path.dates or [])[:1] != (base.dates or [])[:1]:
        raise ModelError("the two paths start at different dates, so they cannot be compared")
    time, own, other = np.intersect1d(path.time, base.time, return_indices=True)
    series, exogenous = (
        {name: percentage_change(values[own], base[name][other]) for name, values in table.items()}
        for table in (path.series, path.exogenous)
    )
    comparable = path.objective is not None and base.objective is not None and path.time[-1] == base.time[-1]
    objective = float(percentage_change(path.objective, base.objective)) if comparable else None
    details = {name: value for name, value in path.details.items() if isinstance(value, str | int | float)}
    details |= {"instruments": path.details["instruments"]} if "instruments" in path.details else {}
    if path.initial and base.initial:
        terminal = SteadyState(_changes(path.terminal, base.terminal)) if path.terminal and base.terminal else None
        path = replace(path, initial=SteadyState(_changes(path.initial, base.initial)), terminal=terminal)
    if path.profiles and base.profiles:
        welfare = path.welfare and _gains_against(path.welfare, base_name)
        path = replace(path, profiles=_relative_profiles(path.profiles, base.profiles, len(time)), welfare=welfare)
    path = replace(path, linear=None, dates=path.dates and [path.dates[index] for index in own], sensitivities={})
    return replace(path, time=time, series=series, exogenous=exogenous, objective=objective, details=details)
