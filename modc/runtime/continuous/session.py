"""The commands of a continuous-time file: from what the file has set so far to results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.continuous.explicit_time import DISTANT_FUTURE, switches_at, with_switches
from modc.runtime.continuous.forecast import Forecast, forecasts_from
from modc.runtime.continuous.optimal_control import solve_optimal_control
from modc.runtime.continuous.options import checked_continuous_options
from modc.runtime.continuous.problem import CompiledContinuous
from modc.runtime.continuous.saddle_path import expected_rest_points, solve_saddle_path
from modc.runtime.continuous.saddle_point import RestPoint, StateConstraintBinds, find_rest_point
from modc.runtime.continuous.turnpike import solve_turnpike
from modc.runtime.errors import ModcError, ModelError, listing
from modc.runtime.model import At, CompiledModel
from modc.runtime.setting import Setting, Stopped


class ContinuousSession(Setting):
    def __init__(self, model: CompiledModel, scenario: str, overrides: Mapping[str, float]) -> None:
        super().__init__(model, scenario, overrides)
        self.compiled: CompiledContinuous = model.continuous
        self.names = self.compiled.model
        self._history_lines: dict[str, At] = {}

    def set_history(self, name: str, date: int, value: Any, at: At) -> None:
        if name not in self.names.states:
            raise self.error(
                f"histval can fix only states, and dot({name}) is nowhere in the model; "
                f"the states are {listing(list(self.names.states))}",
                at,
                name,
            )
        super().set_history(name, date, value, at)
        self._history_lines[name] = at

    def optimal_control(self, at: At, **options: Any) -> None:
        with self._command(at):
            options = checked_continuous_options("optimal_control", options)
            given, forecasts = self._given_states(), self._forecasts()
            if self.dry or self.steady_only:
                return
            assert self.compiled.control_problem
            parameters = self._parameter_values(options.get("discount_rate", 0.0))
            start = self._start(given, parameters)
            problem = self.compiled.control_problem
            forecasts = with_switches(self.names, parameters, forecasts, options["horizon"])
            self._warn_of_steps()
            path = solve_optimal_control(problem, parameters, forecasts, start, self._guess(), **options)
        self.results.paths.append(path)
        if "tolerance" not in options and (error := path.details["error_estimate"]) > 1e-3:
            advice = "leave `segments` out, or add `tolerance`, to have the mesh refined"
            self.notice(f"on this mesh the estimated relative error is {error:.1e}: {advice}", at)

    def saddle_path(self, at: At, **options: Any) -> None:
        with self._command(at):
            options = checked_continuous_options("saddle_path", options)
            if self._has_planner and "discount_rate" not in options:
                raise ModelError("a planner with an infinite horizon needs saddle_path(discount_rate = ...)")
            given, forecasts = self._given_states(), self._forecasts()
            if self.dry:
                return
            assert self.compiled.canonical_system
            parameters = self._parameter_values(options.get("discount_rate", 0.0))
            forecasts = with_switches(self.names, parameters, forecasts, DISTANT_FUTURE)
            self._warn_of_steps()
            points = expected_rest_points(self.compiled.canonical_system, parameters, forecasts, given, self._guess())
            self.results.steady_states.append(points[-1].steady_state)
            self.results.checks.append(points[-1].check(given))
            if self.steady_only:
                raise Stopped
            start = self._start(given, parameters)
            try:
                path = solve_saddle_path(points, forecasts, given, start, **options)
            except StateConstraintBinds:
                if self.compiled.canonical_system.game or not self.compiled.control_problem:
                    raise
                for point in points:
                    point.require_saddle(given)
                path = solve_turnpike(self.compiled.control_problem, points, forecasts, start, **options)
            self.results.paths.append(path)
        for name in (self.names.states[state] for state in given):
            stated = (self.history or {})[name, 0]
            if not callable(stated) and stated != 0 and np.abs(path[name]).max() < 1e-10:
                self.notice(f"{name} stays below 1e-10, where it counts as zero: measure it in smaller units", at)

    def steady(self, at: At, **_: Any) -> None:
        if point := self._present_rest(at):
            self.results.steady_states.append(point.steady_state)
            for name, value in point.steady_state.items():
                self.values.store(name, value)
            if self.steady_only:
                raise Stopped

    def check(self, at: At, **_: Any) -> None:
        if point := self._present_rest(at):
            given = np.arange(len(self.names.states)) if self._has_planner else self._given_states()
            self.results.checks.append(point.check(given))

    def _discrete_only(self, *arguments: Any, at: At = None, **_: Any) -> None:
        raise self.error(
            "this command is for discrete time; a continuous model has optimal_control and saddle_path",
            at or arguments[-1],
        )

    perfect_foresight_setup = perfect_foresight_solver = calibrate = _discrete_only
    resid = model_info = model_diagnostics = _discrete_only

    @contextmanager
    def _command(self, at: At) -> Iterator[None]:
        """Stop if the file has left something unknown, and give an error without a place that of the command."""
        try:
            if cause := self.cause(at) or self.paths_blocked:
                raise cause
            self.require_parameters()
            self.require_values()
            if self.path_file or self.history_file or self.welfare_measure:
                raise ModelError("initval_file, histval_file and welfare are for discrete time")
            yield
        except ModcError as error:
            if not error.file:
                error.file, error.line = self.model.place(at)
            raise

    def _warn_of_steps(self) -> None:
        for step in self.names.steps:
            self.notice(
                f"the planner cannot see what a change in `{step.text}` would gain or cost; "
                "if the model jumps there, the path need not be optimal",
                step.place,
            )

    @property
    def _has_planner(self) -> bool:
        return not self.compiled.canonical_system or bool(self.compiled.canonical_system.payoff)

    def _parameter_values(self, discount_rate: float) -> Array:
        return np.array([*(self.parameters[name] for name in self.names.parameters), discount_rate], dtype=float)

    def _guess(self) -> Array:
        return np.array([self.values[name] if name in self.values.index else 0.0 for name in self.names.variables])

    def _exogenous(self, normal: bool) -> Array:
        """As initval left them if `normal`, and otherwise as endval did."""
        values = self.initial if normal and self.initial is not None else self.values.array
        return values[[self.values.index[name] for name in self.names.exogenous]]

    def _forecasts(self) -> list[Forecast]:
        return forecasts_from(self.names.exogenous, self._exogenous(True), self._exogenous(False), self.shocks)

    def _given_states(self) -> Array:
        known = [(name, 0) in (self.history or {}) for name in self.names.states]
        if self._has_planner and not all(known):
            missing = [name for name, given in zip(self.names.states, known, strict=True) if not given]
            lines = " ".join(f"{name}(0) = ...;" for name in missing[:3])
            raise ModelError(f"there is no initial value for the state {listing(missing)}: write histval; {lines} end;")
        return np.flatnonzero(known)

    def _start(self, given: Array, parameters: Array) -> Array:
        """In histval, steady_state() is the one at the exogenous variables' normal values."""
        values = {name: (self.history or {})[name, 0] for name in (self.names.states[state] for state in given)}
        if any(map(callable, values.values())):
            normal = self._exogenous(True)
            steady = self._rest(parameters, normal).steady_state | dict(zip(self.names.exogenous, normal, strict=True))
            values = {name: value(steady) if callable(value) else value for name, value in values.items()}
        for name, value in values.items():
            at = self._history_lines[name]
            if not np.isfinite(value):
                raise self.cause(at) or self.error(f"{name}(0) is not a finite number", at)
        return np.array(list(values.values()), dtype=float)

    def _rest(self, parameters: Array, exogenous: Array) -> RestPoint:
        if not self.compiled.canonical_system:
            raise ModelError("the file asks for no steady state: add steady or saddle_path to it")
        given = np.arange(len(self.names.states)) if self._has_planner else None
        exogenous = np.append(exogenous, switches_at(self.names, parameters, np.array([DISTANT_FUTURE])))
        return find_rest_point(self.compiled.canonical_system, parameters, exogenous, self._guess(), given)

    def _present_rest(self, at: At) -> RestPoint | None:
        with self._command(at):
            rate = self.compiled.discount_rate(self.parameters) if self.compiled.discount_rate else np.nan
            if self._has_planner and not np.isfinite(rate):
                raise self.cause(at) or ModelError(
                    "a planner's steady state depends on the discount rate: add saddle_path(discount_rate = ...)"
                )
            self.causes.take()
            return None if self.dry else self._rest(self._parameter_values(rate), self._exogenous(False))
