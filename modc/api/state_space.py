"""The linearised model as matrices."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.numerics.arrays import Array

if TYPE_CHECKING:
    from modc.solvers.perturbation.solution import Solution


@dataclass(frozen=True, eq=False)
class StateSpace:
    """variables = steady_state + transition @ states + impact @ shocks, to first order.

    The states are lagged distances from the steady state, with names such as "k(-1)". The arrays are in the order of
    the names, and `covariance` is that of the shocks.
    """

    variables: tuple[str, ...]
    states: tuple[str, ...]
    shocks: tuple[str, ...]
    steady_state: Array
    transition: Array
    impact: Array
    covariance: Array


def state_space_of(model: CompiledModel, solution: Solution) -> StateSpace:
    local, rule = solution.local, solution.rule
    names, reported = local.evaluator.names, set(model.reported_variables)
    states = rule.states.tolist()
    # An expectation that is a state has to be among the variables, or the next period's states could not be had.
    rows = [row for row in range(local.evaluator.size) if names[row] in reported or row in states]
    return StateSpace(
        variables=tuple(names[row] for row in rows),
        states=tuple(local.name(state, -1) for state in states),
        shocks=tuple(local.shock_names),
        steady_state=solution.steady_state[rows],
        transition=rule.by_states[rows],
        impact=rule.by_shocks[rows],
        covariance=np.asarray(solution.factor @ solution.factor.T),
    )
