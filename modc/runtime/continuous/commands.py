"""The commands of a continuous-time file: from what the file has set so far to results."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.continuous.forecast import Forecast, Spell, forecasts_from
from modc.runtime.continuous.optimal_control import solve_optimal_control
from modc.runtime.continuous.problem import CompiledContinuous
from modc.runtime.continuous.saddle_path import expected_rest_points, solve_saddle_path
from modc.runtime.continuous.saddle_point import RestPoint, find_rest_point
from modc.runtime.errors import ModelError, listing
from modc.runtime.results import Scenario


class Setting(NamedTuple):
    """What the file has set when a command runs."""

    parameters: Mapping[str, float | None]
    #: Guesses of the endogenous variables, and the normal values of the exogenous ones.
    initval: Mapping[str, float]
    #: The states at time 0, given the steady state at the normal values.
    histval: Callable[[Mapping[str, float]], Mapping[str, float]]
    #: An exogenous variable, from when and until when it has a value, that value, and when agents learn of it.
    spells: Sequence[tuple[str, float, float, float, float]] = ()


def optimal_control(compiled: CompiledContinuous, setting: Setting, scenario: Scenario, **options: Any) -> None:
    options = _checked_continuous_options("optimal_control", options)
    situation = _Situation(compiled, setting, options.get("discount_rate", 0.0))
    assert compiled.control_problem
    start = situation.start(every_state=True)[1]
    path = solve_optimal_control(
        compiled.control_problem, situation.parameters, situation.forecasts, start, situation.guess, **options
    )
    if "tolerance" not in options and (error := path.details["error_estimate"]) > 1e-3:
        scenario.notices.append(
            f"with segments = {options['segments']} the estimated relative error is {error:.1e}; "
            "leave `segments` out, or add `tolerance`, to have the mesh refined"
        )
    scenario.paths.append(path)


def saddle_path(compiled: CompiledContinuous, setting: Setting, scenario: Scenario, **options: Any) -> None:
    options = _checked_continuous_options("saddle_path", options)
    system = compiled.canonical_system
    assert system
    situation = _Situation(compiled, setting, options.get("discount_rate"))
    given, start = situation.start(every_state=bool(system.payoff))
    rest_points = expected_rest_points(system, situation.parameters, situation.forecasts, given, situation.guess)
    scenario.steady_states.append(rest_points[-1].steady_state)
    scenario.checks.append(rest_points[-1].check(given))
    scenario.paths.append(solve_saddle_path(rest_points, situation.forecasts, given, start, **options))


def continuous_steady(
    compiled: CompiledContinuous, setting: Setting, scenario: Scenario, discount_rate: float | None = None
) -> None:
    """The steady state at the exogenous variables' latest lasting values."""
    scenario.steady_states.append(_Situation(compiled, setting, discount_rate).final_rest.steady_state)


def continuous_check(
    compiled: CompiledContinuous, setting: Setting, scenario: Scenario, discount_rate: float | None = None
) -> None:
    situation = _Situation(compiled, setting, discount_rate)
    given = situation.every_state if situation.has_planner else situation.start(every_state=False)[0]
    scenario.checks.append(situation.final_rest.check(given))


class _Situation(Mapping[str, float]):
    """A setting as arrays. As a mapping it is the steady state for histval, which is found only if it is read."""

    def __init__(self, compiled: CompiledContinuous, setting: Setting, discount_rate: float | None) -> None:
        self.model, self.system, self.setting = compiled.model, compiled.canonical_system, setting
        self.has_planner = self.system is None or bool(self.system.payoff)
        if self.has_planner and discount_rate is None:
            raise ModelError("a planner's steady state depends on its patience: write saddle_path(discount_rate = ...)")
        values = np.array([setting.parameters.get(name) for name in self.model.parameters], dtype=float)
        if unset := [name for name, value in zip(self.model.parameters, values, strict=True) if math.isnan(value)]:
            raise ModelError(f"no value has been given to {listing(unset)}")
        self.parameters = np.append(values, discount_rate or 0.0)
        self.guess = np.array([setting.initval.get(name, 0.0) for name in self.model.variables], dtype=float)
        self.normal = np.array([setting.initval.get(name, 0.0) for name in self.model.exogenous], dtype=float)
        self.every_state = np.arange(len(self.model.states))

    @cached_property
    def forecasts(self) -> list[Forecast]:
        for name, start, end, value, learnt in self.setting.spells:
            if not 0 <= learnt < math.inf or not math.isfinite(value):
                raise ModelError(f"a shock to {name} needs a finite value, and a learnt_in that is not negative")
            if not start < end:
                raise ModelError(
                    f"the shock to {name} at t = {start:g} lasts no time; "
                    f"in continuous time write an interval, such as `periods {start:g}:{start + 1:g}`"
                )
            if start < learnt:
                raise ModelError(f"the shock to {name} starts at t = {start:g}, before it is learnt at t = {learnt:g}")
        spells = [Spell(list(self.model.exogenous).index(name), *rest) for name, *rest in self.setting.spells]
        return forecasts_from(self.normal, spells)

    @cached_property
    def final_rest(self) -> RestPoint:
        return self._rest(self.forecasts[-1].levels[:, -1])

    def start(self, every_state: bool) -> tuple[Array, Array]:
        """Which states histval fixes, and their values."""
        values, states = self.setting.histval(self), self.model.states
        if others := [name for name in values if name not in states]:
            raise ModelError(
                f"histval can fix only states, and dot({others[0]}) is nowhere in the model; "
                f"the states are {listing(list(states))}"
            )
        if every_state and (missing := [name for name in states if name not in values]):
            lines = " ".join(f"{name}(0) = ...;" for name in missing[:3])
            raise ModelError(
                f"the state{'s' * (len(missing) > 1)} {listing(missing)} must be given an initial value: "
                f"write histval; {lines} end;"
            )
        if undefined := [name for name, value in values.items() if not math.isfinite(value)]:
            raise ModelError(f"histval gives {listing(undefined)} a value that is not a finite number")
        given = np.flatnonzero([name in values for name in states])
        return given, np.array([values[name] for name in states if name in values], dtype=float)

    def _rest(self, exogenous: Array) -> RestPoint:
        assert self.system
        given = self.every_state if self.has_planner else None
        return find_rest_point(self.system, self.parameters, exogenous, self.guess, given)

    @cached_property
    def _normal_values(self) -> dict[str, float]:
        return self._rest(self.normal).steady_state | dict(zip(self.model.exogenous, self.normal, strict=True))

    def __getitem__(self, name: str) -> float:
        return self._normal_values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._normal_values)

    def __len__(self) -> int:
        return len(self._normal_values)


def _checked_continuous_options(command: str, options: dict[str, Any]) -> dict[str, Any]:
    def whole(limit: int) -> tuple[Callable[[float], bool], str]:
        return lambda value: 1 <= value <= limit and value == int(value), f"a whole number from 1 to {limit:,}"

    finite = command == "optimal_control"
    rules = {
        "horizon": (lambda value: 0 < value <= 1e6, "above 0 and at most 1,000,000"),
        "discount_rate": (
            lambda value: math.isfinite(value) and (finite or value >= 0),
            "a number" if finite else "0 or more",
        ),
        "tolerance": (lambda value: 1e-12 <= value < 1, "at least 1e-12 and below 1"),
        "segments": whole(100_000),
        **({"steps": whole(50)} if finite else {}),
    }
    known = [*rules, "method"] if finite else list(rules)
    for name, value in options.items():
        if name not in known:
            raise ModelError(f"{command} has no option '{name}'; it has {listing(known)}", subject=name)
        if name in rules and (isinstance(value, str | bool) or not rules[name][0](value)):
            raise ModelError(f"{name} must be {rules[name][1]}, and it is {value}", subject=name)
    if "horizon" not in options:
        raise ModelError(f"{command} needs a horizon, as in {command}(horizon = 50)")
    checked = {name: int(value) if name in ("segments", "steps") else value for name, value in options.items()}
    if finite:
        method = checked.setdefault("method", "rk4" if "steps" in options else "collocation")
        if method not in ("collocation", "rk4"):
            raise ModelError(f"method must be collocation or rk4, and it is {method}", subject="method")
        if method == "collocation" and "steps" in options:
            raise ModelError("steps counts Runge-Kutta steps, so it needs method = rk4", subject="steps")
    return checked | {"horizon": float(options["horizon"])}
