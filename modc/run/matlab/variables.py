"""The model's variables as Dynare lists them, with its multipliers and its auxiliary variables.

Dynare brings every model to one lead and one lag of endogenous variables alone. For x(-3) it adds two variables, which
hold x(-1) and x(-2), and for e(-1) one that holds e. So each variable of M_ is a variable of modc's at some date.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.core.evaluator import Evaluator, perturbation_evaluator_of
from modc.numerics.arrays import Array
from modc.run.state import RunState
from modc.run.stochastic.multipliers import numbered_multipliers


class Role(IntEnum):
    """Why a variable is there. From 0, these are the types of M_.aux_vars."""

    DECLARED = -1
    ENDO_LEAD = 0
    ENDO_LAG = 1
    EXO_LEAD = 2
    EXO_LAG = 3
    EXPECTATION = 4
    MULTIPLIER = 6


LEADS, LAGS = (Role.ENDO_LEAD, Role.EXO_LEAD), (Role.ENDO_LAG, Role.EXO_LAG)


@dataclass(frozen=True)
class Variable:
    name: str
    role: Role
    #: It holds `sign` times modc's variable `source`, led by `shift` periods. A multiplier may have no source.
    source: str | None
    shift: int = 0
    sign: float = 1.0

    @property
    def is_carrier(self) -> bool:
        return self.role in LEADS or self.role in LAGS


def declared(state: RunState, fact: str, default: Any = ()) -> Any:
    return state.workspace.program.declarations.get(fact, default)


def declared_count(state: RunState) -> int:
    return declared(state, "var", len(state.model.endogenous))


def names_of(state: RunState, kind: str) -> list[str]:
    """By Dynare's prefix: "endo", "exo", "exo_det" or "param"."""
    if kind == "endo":
        return variables_of(state).names
    if kind == "param":
        return list(state.model.parameters)
    return [name for name in state.model.exogenous if (name in declared(state, "varexo_det")) == (kind == "exo_det")]


def positions_of(state: RunState, kind: str) -> list[int]:
    """Where the variables of "exo" or "exo_det" are among the run's values."""
    return [state.values.index[name] for name in names_of(state, kind)]


def variables_of(state: RunState) -> DynareVariables:
    model, declarations = state.model, state.workspace.program.declarations
    # A module carries only the declarations that its MATLAB needs, and --mat brings the rest.
    return model.prepared(DynareVariables, tuple(declarations), lambda: DynareVariables(model, declarations))


class DynareVariables:
    """It depends on the model alone."""

    def __init__(self, model: CompiledModel, declarations: Mapping[str, Any]) -> None:
        self._model = model
        self._numbered = numbered_multipliers(model) if declarations.get("numbered") else {}
        count, deterministic = declarations.get("var", len(model.endogenous)), declarations.get("varexo_det", ())
        # The long leads and lags, in the order of the equations.
        dates = declarations.get("dates", ())
        equations = model.perturbation.equations if model.perturbation else model.equations
        #: The variables that stand for nonlinear terms with a long lead. Only a decision rule has them.
        self._terms = list(model.perturbation.expectations) if model.perturbation else []
        inputs = [(name, date) for name, date in (equations.inputs if equations else ()) if date is not None]
        self._inputs = set(inputs)
        self.has_lag = any(date < 0 for _, date in inputs)
        self.has_lead = any(date > 0 for _, date in inputs)
        self._lagged = {name for name, date in inputs if date < 0}
        self._leading = {name for name, date in inputs if date > 0}
        met = [(name, date) for name, date in (*dates, *inputs) if (name, date) in self._inputs]
        carriers = self._carriers([(name, date) for name, date in met if name not in deterministic])
        self.all = [*self._own(count), *carriers]
        self.names = [variable.name for variable in self.all]
        self.signs = np.array([variable.sign for variable in self.all])
        #: Where each source is in a level that has these terms after the endogenous variables; -1 if there is none.
        index = {name: place for place, name in enumerate([*model.endogenous, *self._terms, *model.exogenous])}
        self._places = np.array([index.get(variable.source or "", -1) for variable in self.all], dtype=int)
        #: For each of modc's endogenous variables that Dynare has: its position here.
        self.position = {
            variable.source: place
            for place, variable in enumerate(self.all)
            if variable.source and variable.source not in self._terms and not variable.is_carrier
        }

    def _own(self, count: int) -> Iterator[Variable]:
        model, numbered = self._model, self._numbered
        planner = model.equations.planner if model.equations else None
        prices = planner.multipliers if planner else {}
        yield from (Variable(name, Role.DECLARED, name) for name in model.endogenous[:count])
        added = [name for name in model.endogenous[count:] if name not in prices]
        added += [name for name in self._terms if name not in self._leading]
        yield from (Variable(name, Role.EXPECTATION, name) for name in added)
        # Dynare prices left - right, and modc right - left.
        yield from (Variable(name, Role.MULTIPLIER, price, sign=-1.0) for name, price in numbered.items())
        # Dynare has no price of an inequality, but a rule cannot do without one that is a state.
        for price in prices:
            is_dated = price in self._lagged or price in self._leading
            if price not in numbered.values() and (is_dated or not numbered):
                yield Variable(price, Role.MULTIPLIER, price)

    def _carriers(self, dates: list[tuple[str, int]]) -> Iterator[Variable]:
        exogenous = set(self._model.exogenous)
        wanted: dict[Role, dict[tuple[str, int], None]] = {role: {} for role in (*LEADS, *LAGS)}
        for name, date in dates:
            if date > 0:
                role = Role.EXO_LEAD if name in exogenous else Role.ENDO_LEAD
                shifts = range(0 if name in exogenous or name in self._terms else 1, date)
            else:
                role = Role.EXO_LAG if name in exogenous else Role.ENDO_LAG
                shifts = range(0 if name in exogenous else -1, date, -1)
            wanted[role] |= dict.fromkeys((name, shift) for shift in shifts)
        prices = set(self._numbered.values())
        declared_order = [name for name in self._model.endogenous if name not in prices]
        numbers = {name: number for number, name in enumerate([*declared_order, *self._model.exogenous])}
        for role, carried in wanted.items():
            for count, (name, shift) in enumerate(carried, 1):
                suffix = f"{numbers[name]}_{-shift}" if role in LAGS and name in numbers else str(count)
                yield Variable(f"AUX_{role.name}_{suffix}", role, name, shift, -1.0 if name in prices else 1.0)

    @cached_property
    def incidence(self) -> Array:
        """Whether each variable appears with a lag, without, and with a lead. Its shape is (3, variables)."""
        return np.array([self._appearances(variable) for variable in self.all], dtype=bool).reshape(-1, 3).T

    def _appearances(self, variable: Variable) -> tuple[bool, bool, bool]:
        if variable.is_carrier:
            return variable.role in LAGS, True, variable.role in LEADS
        if variable.source is None:
            # The multiplier of a process with one lag.
            return False, True, True
        name = variable.source
        return name in self._lagged, (name, 0) in self._inputs, name in self._leading

    @cached_property
    def kinds(self) -> Array:
        from modc.solvers.perturbation.dynare_layout import variable_kinds

        return variable_kinds(self.incidence[0], self.incidence[2])

    @cached_property
    def in_logs(self) -> Array:
        """Which variables loglinear takes in logs."""
        names = {variable.name for variable in self.all if variable.role is Role.DECLARED}
        return np.array([variable.source in names for variable in self.all])

    def at_rest(self, level: Array) -> Array:
        """Each variable's value in an economy that stays at `level`, which lists the variables and the parameters."""
        count = len(self._model.endogenous)
        level = np.insert(level, [count] * len(self._terms), 0.0)
        terms = slice(count, count + len(self._terms))
        if self._terms:
            # One term may hold another, and each round settles one more layer of them.
            for _ in self._terms:
                residuals = self._term_evaluator.static_residuals(level)[terms]
                if not np.nan_to_num(residuals).any():
                    break
                level[terms] -= np.nan_to_num(residuals)
        return np.where(self._places < 0, np.nan, self.signs * level[self._places]) + 0.0

    @cached_property
    def _term_evaluator(self) -> Evaluator:
        return perturbation_evaluator_of(self._model)
