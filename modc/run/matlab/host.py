"""Ties the interpreter to a run: where its text goes, what its faults mean, and which of Dynare's names it has."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from modc.core.errors import ModelError, Place
from modc.matlab.environment import Host
from modc.matlab.interpreter import Interpreter
from modc.matlab.library import Builtin
from modc.matlab.program import Program
from modc.matlab.values import Value
from modc.matlab.views import View
from modc.run.matlab import fields, functions
from modc.run.notices import notice
from modc.run.state import RunState
from modc.run.stochastic import fields as stochastic_fields

#: Dynare's side: the fields of its structures, its functions, and the results that it puts into the workspace.
_FIELDS = stochastic_fields.FIRST_FIELDS | fields.FIELDS | stochastic_fields.FIELDS
_FUNCTIONS = functions.FUNCTIONS | stochastic_fields.FUNCTIONS
_RESULTS = [stochastic_fields.result_named, fields.result_named]
#: Statements that fail after this many are listed as skipped, without a notice each.
MOST_NOTICES = 8


def interpreter_of(state: RunState) -> Interpreter:
    workspace = state.workspace
    if workspace.interpreter is None:
        program = workspace.program = workspace.program or Program()
        workspace.interpreter = Interpreter(program, _RunHost(state), state.model.file, workspace.variables)
        workspace.interpreter.kept["seed"] = state.request.seed
    return workspace.interpreter


def dynare_structures(state: RunState) -> dict[str, View]:
    """M_, oo_ and options_. `copy()` gives each as a plain struct."""
    return {name: View(name, _FIELDS, state) for name in ("M_", "oo_", "options_")}


class _RunHost(Host):
    def __init__(self, state: RunState) -> None:
        self.state = state
        self.globals = dict(dynare_structures(state))
        self.pinned = state.request.overrides
        self.setters = {name: partial(setter, state) for name, setter in fields.SETTERS.items()}
        self._functions = {
            name: replace(builtin, run=partial(builtin.run, state)) for name, builtin in _FUNCTIONS.items()
        }
        self._notices: set[Place] = set()
        #: The position among the reports of the one that printing goes on with, and what had been solved before it.
        self._printing: tuple[int, int] | None = None
        self._held = ""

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
        if first_hand and place not in self._notices and len(self._notices) < MOST_NOTICES:
            self._notices.add(place)
            self.notice(f"this is not run: {cause.message}", place)

    def doubt(self) -> ModelError | None:
        return fields.doubt(self.state)

    def block(self, cause: ModelError) -> None:
        self.state.blocked = self.state.blocked or cause

    def forget_parameter(self, name: str, cause: ModelError) -> None:
        if name in self.state.parameters.index and name not in self.pinned:
            self.state.parameters.store(name, 0.0, cause)
            self.state.workspace.store(name, cause)

    def model_value(self, name: str) -> Value:
        values = self.state.parameters if name in self.state.parameters.index else self.state.values
        return values.cause(name) if name in values.unknown else float(values.array[values.index[name]])

    def result_named(self, name: str) -> Value | None:
        return next((found for named in _RESULTS if (found := named(self.state, name)) is not None), None)

    def function(self, name: str) -> Builtin | None:
        return self._functions.get(name)
