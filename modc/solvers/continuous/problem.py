"""A continuous-time model as generated code hands it over: functions of one instant, and their names."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from modc.core.errors import Place
from modc.numerics.arrays import Array

#: Takes time, the variables, the exogenous variables and the parameters; gives a number or an array for each entry.
PointFunction = Callable[[Any, Any, Any, Any], Sequence[Any]]


class Instants(NamedTuple):
    """What a model's functions need besides its variables. Each column of `exogenous` belongs to one time."""

    time: Array
    exogenous: Array
    parameters: Any

    def at(self, points: Any) -> Instants:
        return Instants(self.time[points], self.exogenous[:, points], self.parameters)


def evaluate_at(function: PointFunction, variables: Array, instants: Instants) -> Array:
    """One row for each of the function's entries, and one column for each instant."""
    with np.errstate(all="ignore"):
        entries = function(instants.time, variables, instants.exogenous, instants.parameters)
    table = np.empty((len(entries), len(instants.time)))
    for row, entry in enumerate(entries):
        table[row] = entry
    return table


def _no_entries(*_: Any) -> Sequence[Any]:
    return ()


@dataclass(frozen=True, eq=False)
class PointFunctions:
    """Some rows, with their derivatives: `first` by (row, variable), `second` by (row, variable, earlier variable)."""

    values: PointFunction
    first: PointFunction = _no_entries
    first_pattern: Sequence[tuple[int, int]] = ()
    second: PointFunction = _no_entries
    second_pattern: Sequence[tuple[int, int, int]] = ()

    @cached_property
    def first_index(self) -> Array:
        return np.array(self.first_pattern, dtype=int).reshape(-1, 2).T

    @cached_property
    def second_index(self) -> Array:
        return np.array(self.second_pattern, dtype=int).reshape(-1, 3).T

    def jacobians(self, variables: Array, instants: Instants, height: int) -> Array:
        """A dense matrix of `height` rows for each instant."""
        matrices = np.zeros((len(instants.time), height, len(variables)))
        matrices[:, self.first_index[0], self.first_index[1]] = evaluate_at(self.first, variables, instants).T
        return matrices

    def weighted_second(self, variables: Array, instants: Instants, weights: Array) -> Array:
        """Each second derivative times its row's weight. A row without weight may be undefined."""
        factors = weights[self.second_index[0]]
        return np.where(factors == 0, 0.0, factors * evaluate_at(self.second, variables, instants))


class Condition(NamedTuple):
    """Where a row comes from. An equality's row is zero, and an inequality's row is zero or more."""

    text: str
    place: Place
    equality: bool = True
    #: For a plain bound: the variable's index, and 1 if the bound is a lower one or -1 if it is an upper one.
    bound: tuple[int, int] | None = None
    #: Whether it holds at time 0 alone, and the state whose start it gives, if it does.
    initial: bool = False
    starts: int | None = None


@dataclass(frozen=True, eq=False)
class ContinuousModel:
    """The names, and the variables that are defined by others and so need no solving for."""

    #: The endogenous variables in the order of their declaration.
    declared: Sequence[str]
    states: Sequence[str]
    #: The other unknowns. A rate that the model does not give explicitly is one of them, named `dot(x)`.
    controls: Sequence[str]
    exogenous: Sequence[str]
    #: Those that the functions use. They are passed in this order, followed by the discount rate.
    parameters: Sequence[str]
    defined: Sequence[str]
    definitions: PointFunction
    #: Whether the equations, constraints or payoff mention t.
    timed: bool = False
    #: The comparisons of t with parameters. The functions of the path take their values after the exogenous ones.
    switches: PointFunction = _no_entries
    #: The comparisons and signs of variables in a planner's problem, whose jumps no derivative shows.
    steps: Sequence[Condition] = ()

    @property
    def variables(self) -> list[str]:
        return [*self.states, *self.controls]


@dataclass(frozen=True, eq=False)
class ControlProblem:
    """The rows of `running` are the payoff, each state's rate and the path conditions; `terminal` has no rates."""

    model: ContinuousModel
    running: PointFunctions
    #: One for each row of `running`.
    running_rows: Sequence[Condition]
    terminal: PointFunctions
    terminal_rows: Sequence[Condition]


@dataclass(frozen=True, eq=False)
class ChoiceProblem:
    """A problem whose last states are parameters to choose, and whose first exogenous variables are a clock.

    `modc/compiler/symbolic/choices.py` derives it.
    """

    problem: ControlProblem
    chosen: Sequence[str]
    in_horizon: Sequence[str]
    #: Those that bear only on how the plan ends, and so are chosen again when news arrives.
    revisable: Sequence[str]
    horizon: PointFunction = _no_entries


@dataclass(frozen=True, eq=False)
class CanonicalSystem:
    """Differential and algebraic equations: Pontryagin's conditions, or a model that has no planner.

    The unknowns are the states, their costates, the controls and the multipliers, and there is one row for each:
    a rate for the first two kinds, and otherwise an equation, or an inequality complementary to its multiplier.
    """

    model: ContinuousModel
    functions: PointFunctions
    rows: Sequence[Condition]
    #: The planner's payoff, of the model's own variables. Without it there are no costates or multipliers.
    payoff: PointFunction | None = None
    #: If others() makes the conditions those of an equilibrium: their slopes when one player alone moves.
    game: PointFunctions | None = None

    @property
    def differential(self) -> int:
        """How many of the unknowns have a rate."""
        return len(self.model.states) * (2 if self.payoff else 1)

    @cached_property
    def own(self) -> Array:
        """Where the model's own variables are among the unknowns."""
        return np.r_[0 : len(self.model.states), self.differential : self.differential + len(self.model.controls)]

    @cached_property
    def inequalities(self) -> Array:
        return np.flatnonzero([not row.equality for row in self.rows])


class CompiledContinuous(NamedTuple):
    """Each form is there only if one of the file's commands needs it."""

    model: ContinuousModel
    control_problem: ControlProblem | None
    canonical_system: CanonicalSystem | None
    #: For `steady` and `check`: the discount rate of the file's first solve, from the parameters by name.
    discount_rate: Callable[[Any], float] | None = None
    choice_problem: ChoiceProblem | None = None
