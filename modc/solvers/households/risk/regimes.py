"""Which equations hold at each age, and how each such set is solved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from modc.core.household_risk import Key, PointCase, PointEquation, RiskFunctions
from modc.solvers.households.risk.failures import BadSetting
from modc.solvers.households.risk.ordering import Stage, in_stages, limit_formulas, needed_for
from modc.solvers.households.risk.setting import Given, Setting


class Inversion(NamedTuple):
    """The two halves of the method of endogenous grid points."""

    state: str
    euler: PointEquation
    #: From the state that is chosen to the state that was brought.
    backward: list[Stage]
    #: From both to everything else, without the Euler equation.
    rest: list[Stage]


class Regime:
    """One equation for each variable."""

    def __init__(self, equations: Sequence[PointEquation], functions: RiskFunctions) -> None:
        self.equations, self.functions = equations, functions
        self.unknowns: list[Key] = [(name, 0) for name in functions.variables]
        #: None if the equations cannot determine the variables.
        self.stages = in_stages(equations, self.unknowns, functions)
        #: The expectations that weigh saving against spending.
        self.marginal = {
            key
            for stage in self.stages or ()
            if any(name in functions.states for name, _ in stage.searched)
            for equation in stage.equations
            for key in equation.residual.reads
        }

    @cached_property
    def euler_equations(self) -> dict[str, PointEquation]:
        """The condition by which each state is chosen. A state that only follows a law of motion has none."""
        found: dict[str, PointEquation] = {}
        limited = {equation.limits.variable: equation for equation in self.equations if equation.limits}
        looking_ahead = [one for one in self.equations if self.looks_ahead(one) and not one.limits]
        for state in sorted(self.functions.states, key=lambda state: state not in limited):
            for equation in [limited[state]] if state in limited else looking_ahead:
                if equation not in found.values() and self._without({**found, state: equation}) is not None:
                    found[state] = equation
                    break
        return found

    @cached_property
    def given_choices(self) -> list[Stage]:
        """For the other variables, once the states that have an Euler equation are known."""
        return self._without(self.euler_equations) or []

    @cached_property
    def inversion(self) -> Inversion | None:
        """It takes a single state, whose limits are known before the household chooses."""
        if len(self.functions.states) != 1 or not self.euler_equations:
            return None
        [(state, euler)] = self.euler_equations.items()
        if any(key in self.unknowns for formula in limit_formulas(euler) for key in formula.reads):
            return None
        interior = replace(euler, limits=None)
        equations = [interior if equation is euler else equation for equation in self.equations]
        unknowns = [(state, -1) if key == (state, 0) else key for key in self.unknowns]
        stages = in_stages(equations, unknowns, self.functions)
        if stages is None:
            return None
        backward = needed_for(stages, [(state, -1)], self.functions)
        # A limit may also be written with a multiplier, as a = 0 _|_ mu >= 0, which leaves mu open at the limit.
        for reads in (equation.residual.reads for stage in backward for equation in stage.checked):
            if (state, 0) in reads and (state, -1) not in reads and not euler.limits and reads != euler.residual.reads:
                return None
        return Inversion(state, euler, backward, self.given_choices)

    def looks_ahead(self, equation: PointEquation) -> bool:
        return any(key in self.functions.expectations for key in equation.residual.reads)

    def only_reports(self, equation: PointEquation) -> bool:
        """Whether the states and consumption are chosen without it, as they are without a value function."""
        chosen = [(name, 0) for name in (*self.functions.states, self.functions.consumption) if name]
        needed = needed_for(self.stages or (), chosen, self.functions)
        return not any(equation in stage.equations for stage in needed)

    def _without(self, dropped: dict[str, PointEquation]) -> list[Stage] | None:
        equations = [equation for equation in self.equations if equation not in dropped.values()]
        return in_stages(equations, [key for key in self.unknowns if key[0] not in dropped], self.functions)


_regime = lru_cache(maxsize=256)(Regime)


def regimes_by_age(setting: Setting, given: Given) -> Iterator[tuple[range, Regime]]:
    """Runs of ages, by their positions, at which the same equations hold."""
    groups, count = setting.functions.equations, len(setting.ages)
    table = np.zeros((count, len(groups) + 1), dtype=int)
    table[-1, -1] = setting.has_ages
    for column, group in enumerate(groups):
        if len(group) > 1 or group[0].when:
            table[:, column] = _cases_by_age(setting, group, given)
    first = 0
    for (*numbers, is_last), run in groupby(table.tolist()):
        cases = [group[number] for group, number in zip(groups, numbers, strict=True)]
        equations = tuple(case.at_last_age or case.equation if is_last else case.equation for case in cases)
        regime = _regime(equations, setting.functions)
        if regime.stages is None:
            raise BadSetting(setting.place, _undetermined(regime, setting.age_at(first)))
        length = len(list(run))
        yield range(first, first + length), regime
        first += length


def _cases_by_age(setting: Setting, group: Sequence[PointCase], given: Given) -> list[int]:
    holds = np.zeros((len(group), len(setting.ages)), dtype=bool)
    for number, case in enumerate(group):
        if case.when:
            holds[number] = np.ravel(case.when.at(given)) != 0
    holds[[case.when is None for case in group]] = ~holds.any(axis=0)
    counts = holds.sum(axis=0)
    if (counts != 1).any():
        position = int(np.flatnonzero(counts != 1)[0])
        where = f" at age {setting.age_at(position)}" if setting.has_ages else ""
        how_many = "more than one" if counts[position] else "none"
        equation = group[-1].equation
        raise BadSetting(setting.place_of(equation.at), f"{how_many} of the forms of {equation.label} holds{where}")
    return holds.argmax(axis=0).tolist()


def _undetermined(regime: Regime, age: int | None) -> str:
    where = "" if age is None else f" at age {age}"
    return f"the households' equations do not determine each of {', '.join(regime.functions.variables)}{where}"
