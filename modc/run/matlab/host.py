"""Ties the interpreter to a run: where its text goes, what its faults mean, and which of Dynare's names it has."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

from modc.core.errors import ModelError, Place
from modc.matlab.environment import Host
from modc.matlab.interpreter import Interpreter
from modc.matlab.library import Builtin
from modc.matlab.program import Program
from modc.matlab.values import EMPTY, Value, cell_column
from modc.run.estimation.matlab_variables import UNSHOWN_VARIABLES
from modc.run.matlab.fields.access import catch_up, dynare_structures
from modc.run.matlab.fields.kinds import doubt
from modc.run.matlab.fields.paths import path_named
from modc.run.matlab.fields.values import SETTERS, initial_values
from modc.run.matlab.functions import FUNCTIONS
from modc.run.matlab.pins import Pins
from modc.run.notices import notice
from modc.run.state import RunState, Stopped
from modc.run.stochastic.shocks import stochastic_state

#: Statements that fail after this many are listed as skipped, without a notice each.
MOST_NOTICES = 8


def interpreter_of(state: RunState) -> Interpreter:
    workspace = state.workspace
    if workspace.interpreter is None:
        program = workspace.program = workspace.program or Program()
        workspace.interpreter = Interpreter(program, _RunHost(state), state.model.file, workspace.variables)
        workspace.interpreter.kept["seed"] = state.request.seed
    return workspace.interpreter


def matlab_on(state: RunState) -> AbstractContextManager[None]:
    """While it lasts, MATLAB code sees this state, which may be a branch of the run's."""
    interpreter = state.workspace.interpreter
    return interpreter.host.working_on(state) if interpreter else nullcontext()


def _may_be_stochastic_result(state: RunState, name: str) -> bool:
    variable, _, shock = name.rpartition("_")
    is_response = bool(shock) and variable.startswith(tuple(state.model.endogenous))
    return is_response or name == "info" or name in state.model.endogenous


class _RunHost(Host):
    def __init__(self, state: RunState) -> None:
        self.state = state
        self._facts: dict[str, Value] = {}
        self.pins: Pins | None = None
        self.globals = dict(dynare_structures(state, self._facts))
        self.pinned = state.request.overrides
        self.setters = {name: partial(self._on_state, setter) for name, setter in SETTERS.items()}
        self.unshown = UNSHOWN_VARIABLES
        self.draws = not (state.request.dry or state.request.steady_only)
        self._functions = {
            name: replace(builtin, run=partial(self._on_state, builtin.run)) for name, builtin in FUNCTIONS.items()
        }
        self._notices: set[Place] = set()
        #: The position among the reports of the one that printing goes on with, and what had been solved before it.
        self._printing: tuple[int, int] | None = None
        self._held = ""

    def _on_state(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return function(self.state, *arguments)

    @contextmanager
    def working_on(self, state: RunState) -> Iterator[None]:
        """MATLAB code that a function's solve runs, such as the steady-state file, sees that function's state."""
        names = self.state.workspace.interpreter.globals
        outer, views = self.state, {name: names[name] for name in self.globals}
        self.state = state
        names.update(dynare_structures(state, self._facts))
        try:
            yield
        finally:
            self.state = outer
            names.update(views)

    def overrule(self, name: str, number: float) -> None:
        """MATLAB code has tried to give this value to a parameter that `--set` has fixed."""
        if self.pins:
            self.pins.overrule(name, number)

    def print(self, text: str) -> None:
        reports = self.state.results.reports
        if self._printing != (len(reports), len(self.state.results.paths)):
            reports.append("")
            self._printing, self._held = (len(reports), len(self.state.results.paths)), ""
        # A report ends without a line break, so that waits for whatever follows it.
        text = self._held + text
        shown = text.rstrip("\n")
        self._held = text[len(shown) :]
        reports[-1] += shown if reports[-1] else shown.lstrip("\n")

    def notice(self, text: str, place: Place) -> None:
        notice(self.state, text, (place.file, place.line or 0))

    def skip(self, what: str, place: Place) -> None:
        self.state.skipped[what, place] = None

    def not_run(self, cause: ModelError, place: Place, first_hand: bool) -> None:
        self.skip("MATLAB", place)
        if first_hand:
            self._notice_once(f"this is not run: {cause.message}", place)

    def not_drawn(self, function: str, cause: ModelError, place: Place) -> None:
        self.skip(function, place)
        if (cause.file, cause.line) == (place.file, place.line):
            self._notice_once(f"this is not drawn: {cause.message}", place)

    def _notice_once(self, text: str, place: Place) -> None:
        if place not in self._notices and len(self._notices) < MOST_NOTICES:
            self._notices.add(place)
            self.notice(text, place)

    def doubt(self) -> ModelError | None:
        return doubt(self.state)

    def block(self, cause: ModelError) -> None:
        self.state.blocked = self.state.blocked or cause

    def forget_parameter(self, name: str, cause: ModelError) -> None:
        if name in self.state.parameters.index and name not in self.pinned:
            self.state.parameters.store(name, 0.0, cause)
            self.state.workspace.store(name, cause)

    def model_value(self, name: str) -> Value:
        values = self.state.parameters if name in self.state.parameters.index else self.state.current_values
        return values.cause(name) if name in values.unknown else float(values.array[values.index[name]])

    def result_named(self, name: str) -> Value | None:
        """As in Dynare 5: responses such as y_e, simulated variables, info, var_list_, ys0_ and ex0_."""
        state = self.state
        if name in SETTERS:
            return initial_values(state, name)
        catch_up(state)
        if state.request.dry and "oo_.irfs" in state.structures.held and _may_be_stochastic_result(state, name):
            raise Stopped
        latest = stochastic_state(state).latest
        if name == "info":
            return latest.info
        if name == "var_list_" and latest.listed is not None:
            return cell_column(latest.listed) if latest.listed else EMPTY
        found = state.structures.variables.get(name)
        if found is None:
            return path_named(state, name)
        return found() if callable(found) else found

    def result_names(self) -> list[str]:
        catch_up(self.state)
        return [*self.state.structures.variables, *self.state.model.endogenous]

    def function(self, name: str) -> Builtin | None:
        return self._functions.get(name)
