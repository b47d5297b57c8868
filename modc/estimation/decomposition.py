"""The parts of a smoothed history. The rule is linear, y = G s(-1) + H e, so the effects of its inputs add up."""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.rule import Rule


def effects_of_shocks(rule: Rule, shocks: Array, from_first_period: bool = False) -> Array:
    """The path that each shock's values alone bring about, from the steady state.

    `shocks` is (periods, shocks), and the result (periods, variables, shocks). With `from_first_period`, the first
    period belongs to the initial state, and so its shocks have no part.
    """
    effects = rule.by_shocks * shocks[:, None, :]
    if from_first_period:
        effects[0] = 0.0
    return _carried_on(rule, effects)


def effects_of_states(rule: Rule, first: Array, periods: int) -> Array:
    """The path that each state's value in the first period alone brings about.

    `first` has a value for each variable, and the result is (periods, variables, states).
    """
    effects = np.zeros((periods, len(first), len(rule.states)))
    effects[0, rule.states, np.arange(len(rule.states))] = first[rule.states]
    return _carried_on(rule, effects)


def _carried_on(rule: Rule, effects: Array) -> Array:
    """Adds to each period's own effects what the rule carries over from the period before."""
    for period in range(1, len(effects)):
        effects[period] += rule.by_states @ effects[period - 1, rule.states]
    return effects
