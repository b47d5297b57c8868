"""A file's first-order rule as a function of its parameters.

The file is read up to its first simulation or estimation, once. That gives the parameters, the guesses, the variances
and the options, and each call hands these to the prepared problems. Only where the file's statements themselves depend
on a parameter that the call changes, as `b = 2*a;` does, are they gone through again.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from modc.core.compiled_model import At, CompiledModel, Formulas
from modc.core.errors import ModcError
from modc.core.evaluator import evaluator_of
from modc.run.arguments import update_options
from modc.run.notices import failures_at
from modc.run.session import Session
from modc.run.start import starting_state
from modc.run.state import Request, RunState, Stopped
from modc.run.steady.search import doubts_about, solve_steady_state, steady_options
from modc.run.stochastic.shocks import checked_factor
from modc.run.stochastic.solution import rule_problem
from modc.solvers.perturbation.solution import Solution
from modc.solvers.prepare import steady_problem
from modc.solvers.steady.formulas import closed_form

#: The options of the first stochastic command that bear on its first-order rule.
_RULE_OPTIONS = ("qz_criterium", "loglinear", "discretion_maxit", "solve_algo")
#: Through these, MATLAB code reaches variables without naming them. So it does through `eval` and Dynare's functions.
_WHOLE_WORKSPACE = ("M_", "oo_", "options_", "save", "who", "whos", "feval", "str2func")


class FoundRule(NamedTuple):
    solution: Solution
    #: What is in doubt about its steady state, in words.
    doubts: list[str]


class RuleFunction:
    """It never changes, so threads may share it."""

    def __init__(self, model: CompiledModel, scenario: str) -> None:
        self._model, self._scenario = model, scenario
        self._state: RunState | None = None
        self._factor = np.zeros((0, 0))
        # A file may leave a parameter without a value, for the caller to give.
        with suppress(ModcError, _RestsOnSolves):
            state = self._until_rule(_WithoutSolves, {})
            if not (state.blocked or state.values.unknown or _matlab_reaches_all(state)):
                self._state, self._factor = state, checked_factor(state)

    def __call__(self, overrides: Mapping[str, float]) -> FoundRule:
        """Raises a ModcError where the model has no solution."""
        state = self._state
        if state is None or not self._suffices(state, overrides):
            return self._from_statements(overrides)
        parameters = state.parameters.array.copy()
        parameters[[state.parameters.index[name] for name in overrides]] = list(overrides.values())
        problem = steady_problem(self._model, replace(steady_options(state), pinned=frozenset(overrides)))
        with failures_at(state, None):
            steady = problem.solve(parameters, state.values.array)
            if np.isnan(steady.level[evaluator_of(self._model).needed]).any():
                return self._from_statements(overrides)
            solution = rule_problem(state, steady.level, order=1, eager=True).solve(steady.level, self._factor)
        return FoundRule(solution, doubts_about(self._model, steady))

    def _suffices(self, state: RunState, overrides: Mapping[str, float]) -> bool:
        """Whether the state that was read holds for these parameters too."""
        program = state.workspace.program
        if not state.parameters.read.isdisjoint(overrides) or (program and not program.words.isdisjoint(overrides)):
            return False
        lacking = state.parameters.unknown.keys() & self._model.needed.keys() - overrides.keys()
        return not lacking or isinstance(self._model.steady_state_model, Formulas)

    def _from_statements(self, overrides: Mapping[str, float]) -> FoundRule:
        try:
            state = self._until_rule(_WithoutSolves, overrides)
        except _RestsOnSolves:
            state = self._until_rule(_UntilRule, overrides)
        with failures_at(state, None), np.errstate(all="ignore"):
            steady = solve_steady_state(state, steady_problem(self._model, steady_options(state)), None)
            solution = rule_problem(state, steady.level, order=1, eager=True).solve(steady.level, checked_factor(state))
        return FoundRule(solution, doubts_about(self._model, steady))

    def _until_rule(self, kind: type[_UntilRule], overrides: Mapping[str, float]) -> RunState:
        session = kind(starting_state(self._model, Request(self._scenario, overrides)))
        with np.errstate(all="ignore"), suppress(Stopped):
            self._model.commands(session)
        session.finish()
        return session.state


def _matlab_reaches_all(state: RunState) -> bool:
    """Whether the file's MATLAB may depend on a parameter that it does not name, or takes part in the solve."""
    program, formulas = state.workspace.program, state.model.steady_state_model
    if not program:
        return False
    from modc.run.matlab.functions import FUNCTIONS

    if program.externals or state.model.steady_state_file or not (formulas is None or isinstance(formulas, Formulas)):
        return True
    return program.parse is not None or not program.words.isdisjoint({*_WHOLE_WORKSPACE, *FUNCTIONS})


class _UntilRule(Session):
    """Runs a file up to the first command that simulates or estimates."""

    def stoch_simul(self, *_: Any, at: At, **options: Any) -> None:
        update_options(self.state, {name: options[name] for name in _RULE_OPTIONS if name in options}, at)
        raise Stopped

    def perfect_foresight_setup(self, *_: Any, **options: Any) -> None:
        raise Stopped

    extended_path = estimation = calib_smoother = identification = perfect_foresight_setup

    def block_solves(self, reason: str, at: At, skips_stochastic: bool = False) -> None:
        if skips_stochastic:
            raise Stopped
        self.command("block_solves")(reason, at)

    def finish(self) -> None:
        pass


class _RestsOnSolves(Exception):
    """A statement before the rule may depend on a steady state that was found earlier."""


class _WithoutSolves(_UntilRule):
    """The same, without the commands that only look at the steady state, which the caller finds anyway."""

    #: These may follow `steady`, as long as they read nothing that it changes.
    _AFTER_STEADY = ("set_covariances", "clear_covariances", "shock", "notice", "write_latex", "set_option", "stop")
    _FOR_ESTIMATION = (
        "varobs",
        "estimated_params",
        "estimate",
        "amend_estimated",
        "remove_estimated",
        "use_calibration",
    )
    _LOOKING = ("steady", "check", "resid", "model_info", "model_diagnostics")

    def __init__(self, state: RunState) -> None:
        super().__init__(state)
        #: The parameters that were read before the first command that looks, once there has been one.
        self._read_before: set[str] | None = None

    def __getattr__(self, name: str) -> Any:
        if name in self._LOOKING:
            return self._look
        if name in self._FOR_ESTIMATION:
            return lambda *_, **__: None
        if name in ("calibrate", "homotopy_setup") or (
            self._read_before is not None and name not in self._AFTER_STEADY
        ):
            raise _RestsOnSolves
        return self.command(name)

    def _look(self, at: At, **options: Any) -> None:
        update_options(self.state, options, at)
        if self._read_before is None:
            self._read_before, self.state.parameters.read = self.state.parameters.read, set()
            self.state.values.read.clear()

    def finish(self) -> None:
        state = self.state
        if self._read_before is None:
            return
        if state.values.read or (state.parameters.read and state.parameters.read & self._set_by_formulas()):
            raise _RestsOnSolves
        state.parameters.read |= self._read_before

    def _set_by_formulas(self) -> set[str]:
        model = self.state.model
        if isinstance(model.steady_state_model, Formulas):
            return set(closed_form(evaluator_of(model), model.steady_state_model, self.state.level).assigned)
        return set(model.parameters) if model.steady_state_model else set()
