"""The linearised model as matrices."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.numerics.arrays import Array

if TYPE_CHECKING:
    from modc.solvers.perturbation.local_model import LocalModel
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
    rows, variables, states, shocks = model.prepared(StateSpace, local.layout, lambda: _labels(model, local))
    return StateSpace(
        variables=variables,
        states=states,
        shocks=shocks,
        steady_state=solution.steady_state[rows],
        transition=rule.by_states[rows],
        impact=rule.by_shocks[rows],
        covariance=np.asarray(solution.factor @ solution.factor.T),
    )


def _labels(model: CompiledModel, local: LocalModel) -> tuple[Array, tuple[str, ...], tuple[str, ...], tuple[str, ...]]:
    """The variables' rows in the rule, and the names of the variables, the states and the shocks."""
    names, reported, states = local.evaluator.names, set(model.reported_variables), local.states.tolist()
    # An expectation that is a state has to be among the variables, or the next period's states could not be had.
    rows = [row for row in range(local.evaluator.size) if names[row] in reported or row in states]
    lagged = tuple(local.name(state, -1) for state in states)
    return np.array(rows, dtype=int), tuple(names[row] for row in rows), lagged, tuple(local.shock_names)
