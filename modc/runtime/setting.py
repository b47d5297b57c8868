"""The commands that solve nothing: they set parameters, starting values, history and shocks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.errors import ModelError, Place
from modc.runtime.model import At, CompiledModel
from modc.runtime.results import Scenario
from modc.runtime.values import Causes, Values
from modc.runtime.workspace import Workspace


@dataclass(frozen=True)
class Shock:
    """New values for an exogenous variable from `first` to `last`; with no `last`, from `first` for good."""

    name: str
    first: float
    last: float | None
    amounts: Array
    #: "values", "add", "multiply", "times_initial" or "times_terminal".
    kind: str
    learnt_in: float | None
    place: Place


@dataclass(frozen=True)
class DataFile:
    series: Mapping[str, tuple[float, ...]]
    #: The row of period 1, if the file's options give it.
    start: int | None
    place: Place


class Stopped(Exception):
    """The file says `return`."""


class Setting:
    """The state that a file's statements build up, in one scenario."""

    def __init__(self, model: CompiledModel, scenario: str, overrides: Mapping[str, float]) -> None:
        #: Look for faults, and solve nothing.
        self.dry = False
        #: End the run once there is a steady state.
        self.steady_only = False
        #: Solutions of a run like this one, to start from, and this run's own, each with whether it was hard to find.
        self.hints: Mapping[Any, Array] = {}
        self.solutions: dict[Any, tuple[Array, bool]] = {}
        self.model = model
        self.scenario = scenario
        self.results = Scenario(scenario)
        self.overrides = overrides
        self.causes = Causes()
        self.parameters = Values(model.parameters, self.causes, None)
        #: The current values of the endogenous and then the exogenous variables, as initval, endval and steady leave them.
        self.values = Values([*model.endogenous, *model.exogenous], self.causes, 0.0)
        self.workspace = Workspace(self.causes, self._dynare_field)
        #: The names that initval and endval have given a value.
        self.given: set[str] = set()
        #: What `values` held when the last endval began.
        self.initial: Array | None = None
        #: From histval, by name and date. In continuous time a value may be a function of the steady state.
        self.history: dict[tuple[str, int], Any] | None = None
        self.history_file: DataFile | None = None
        self.path_file: DataFile | None = None
        self.shocks: list[Shock] = []
        self.homotopy: list[tuple[str, float | None, float]] = []
        self.welfare_measure: tuple[int, float] | None = None
        #: As in Dynare, an option stays set for the commands that follow.
        self.options: dict[str, Any] = {}
        #: Why nothing more can be solved, or simulated.
        self.blocked: ModelError | None = None
        self.paths_blocked: ModelError | None = None
        for name, value in overrides.items():
            self.assign(name, value, None)

    def notice(self, text: str, at: At = None) -> None:
        place = self.model.place(at)
        text = f"{place.file}:{place.line}: {text}" if at else text
        if text not in self.results.notices:
            self.results.notices.append(text)

    def error(self, message: str, at: At, subject: str = "") -> ModelError:
        return ModelError(message, self.model.place(at), subject=subject)

    def cause(self, at: At) -> ModelError | None:
        """Why the value just computed is unknown, if it is."""
        cause = self.causes.take()
        return self.error(cause.message, at, cause._subject) if cause and not cause.file else cause

    def number(self, what: str, value: Any, at: At) -> tuple[float, ModelError | None]:
        cause = self.cause(at)
        if not cause and (isinstance(value, str) or np.size(value) != 1):
            cause = self.error(
                f"{what} needs one number, and this is {'text' if isinstance(value, str) else 'a vector'}", at
            )
        number = np.nan if cause else float(np.asarray(value).item())
        if not cause and number != number:
            cause = self.error(f"{what} is not a number: look for a log or power of a negative number, or 0/0", at)
        return number, cause

    def known(self, what: str, value: Any, at: At) -> float:
        """A number on which any later simulation depends."""
        number, cause = self.number(what, value, at)
        self.paths_blocked = self.paths_blocked or cause
        return number

    def assign(self, name: str, value: Any, at: At, workspace: bool = True) -> None:
        if name in self.overrides:
            self.causes.take()
            value = self.overrides[name]
        number, cause = self.number(f"the value of '{name}'", value, at)
        self.parameters.store(name, number, cause)
        if workspace:
            self.workspace.variables[name] = cause or np.float64(number)

    def assign_helper(self, name: str, value: Any, indices: tuple[Any, ...] = (), *, at: At) -> None:
        if name in self.overrides:
            self.assign(name, value, at)
            return
        value = self.workspace.with_elements(name, indices, value) if indices else value
        plain = np.float64(value) if isinstance(value, int | float) else value
        self.workspace.variables[name] = self.cause(at) or plain
        if name in self.parameters.index:
            self.notice(
                f"as in Dynare, this MATLAB line leaves the parameter '{name}' unchanged: start a line with it", at
            )

    def forget(self, name: str, line: str, *, at: At, parameter: bool = False) -> None:
        if name not in self.overrides:
            cause = self.error(f"modc cannot compute '{name}', since it does not run this MATLAB line: {line}", at)
            self.workspace.variables[name] = cause
            if parameter:
                self.parameters.store(name, np.nan, cause)

    def block(self, reason: str, at: At) -> None:
        self.blocked = self.blocked or self.error(reason, at)

    def refuse(self, reason: str, at: At) -> None:
        raise self.error(reason, at)

    def stop(self, at: At) -> None:
        raise Stopped

    def set_option(self, name: str, value: Any, at: At) -> None:
        self.options[name] = self.known(name, value, at)

    def update_options(self, options: Mapping[str, Any], at: At) -> None:
        cause = self.cause(at)
        for name, value in options.items():
            if not isinstance(value, bool | str):
                value, fault = self.number(name, value, at)
                cause = cause or fault
            self.options[name] = value
        if cause:
            raise cause

    def initval(self, at: At) -> None:
        self.path_file = None

    def endval(self, at: At) -> None:
        self.initial = self.values.array.copy()
        for name in self.values.unknown:
            self.paths_blocked = self.paths_blocked or self.values.cause(name)

    def set(self, name: str, value: Any, at: At) -> None:
        self.values.store(name, *self.number(f"the value of '{name}'", value, at))
        self.given.add(name)

    def histval(self, at: At) -> None:
        self.history, self.history_file = {}, None

    def set_history(self, name: str, date: int, value: Any, at: At) -> None:
        assert self.history is not None
        self.history[name, date] = value if callable(value) else self.known(f"{name}({date})", value, at)

    def initval_file(self, series: Mapping[str, tuple[float, ...]], start: int | None, at: At) -> None:
        self.path_file = DataFile(series, start, self.model.place(at))
        for name, column in series.items():
            self.set(name, np.nan_to_num(column[0]) if column else 0.0, at)

    def histval_file(self, series: Mapping[str, tuple[float, ...]], start: int | None, at: At) -> None:
        self.history, self.history_file = None, DataFile(series, start, self.model.place(at))

    def shock(
        self, name: str, first: Any, last: Any, amounts: Any, *, at: At, kind: str = "values", learnt_in: Any = None
    ) -> None:
        self.paths_blocked = self.paths_blocked or self.cause(at)
        self.causes.take()
        if np.size(first) > 1 and np.array_equal(first, last) and np.size(amounts) in (1, np.size(first)):
            for period, amount in zip(*np.broadcast_arrays(np.ravel(first), np.ravel(amounts)), strict=True):
                self.shock(name, period, period, amount, at=at, kind=kind, learnt_in=learnt_in)
            return
        if isinstance(amounts, str) or not np.isfinite(amounts).all():
            amounts = self.known(f"the shock to '{name}'", np.nan, at)
        first, last = (None if end is None else self.known("a period", end, at) for end in (first, last))
        news = None if learnt_in is None else self.known("learnt_in", learnt_in, at)
        self.shocks.append(Shock(name, first, last, np.ravel(amounts).astype(float), kind, news, self.model.place(at)))

    def learn_endval(self, name: str, value: Any, *, at: At, kind: str, learnt_in: Any) -> None:
        self.shock(name, learnt_in, None, value, at=at, kind=kind, learnt_in=learnt_in)

    def expectations_file(self, columns: tuple[tuple[str, int, tuple[float, ...]], ...], at: At) -> None:
        """The file takes the place of all shocks blocks."""
        self.shocks = []
        for name, date, values in columns:
            self.learn_endval(name, values[-1], at=at, kind="values", learnt_in=date)
            self.shock(name, date, len(values) - 1, np.array(values[date - 1 : -1]), at=at, learnt_in=date)

    def clear_shocks(self, *, at: At, learnt_in: Any = None) -> None:
        dates = (None, 1) if learnt_in in (None, 1) else (learnt_in,)
        self.shocks = [shock for shock in self.shocks if shock.last is None or shock.learnt_in not in dates]

    def homotopy_setup(self, rows: tuple[tuple[str, Any, Any], ...], at: At) -> None:
        self.blocked = self.blocked or self.cause(at)
        self.homotopy = [
            (name, None if start is None else self.known(name, start, at), self.known(name, end, at))
            for name, start, end in rows
        ]

    def welfare(self, extra: int, discount: Any, at: At) -> None:
        self.welfare_measure = (extra, self.known("the discount factor", discount, at))

    def rplot(self, names: tuple[str, ...], at: At) -> None:
        self.results.plots.append(list(names))

    def require_parameters(self, free: tuple[str, ...] = ()) -> None:
        """Raises the reason why the model cannot be solved as things stand, if there is one."""
        if self.blocked:
            raise self.blocked
        for name, at in self.model.needed.items() if self.parameters.unknown else ():
            if name in self.parameters.unknown and name not in free:
                raise self.parameters.unknown[name] or self.error(self._no_value(name), at, name)

    def require_values(self) -> None:
        for name in self.values.unknown:
            raise self.values.cause(name)

    def _no_value(self, name: str) -> str:
        from difflib import get_close_matches

        strays = [other for other in self.workspace.variables if other not in self.parameters.index]
        message = (
            f"parameter '{name}' has no value: write '{name} = ...;' after its declaration and before the first solve"
        )
        return message + "".join(
            f"\n'{stray}' is assigned, but not declared" for stray in get_close_matches(name, strays, 1)
        )

    def _dynare_field(self, name: str) -> Any:
        size = len(self.model.endogenous)
        columns = {
            "M_.params": self.parameters.array,
            "oo_.steady_state": self.values.array[:size],
            "oo_.exo_steady_state": self.values.array[size:],
        }
        if name in columns:
            return columns[name][:, None].copy()
        return np.float64(self.options["periods"]) if name == "options_.periods" and "periods" in self.options else None
