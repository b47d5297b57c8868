"""The units in which a rule's variables are measured, where their steady states are no guide.

Rounding error is judged next to a variable's unit, which is its steady state, or 1 if that is smaller. A variable of a
linear model may move by 1e12, or by 1e-12, around a steady state of zero. Its unit then has to come from its motion.
"""

from __future__ import annotations

import numpy as np

from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array
from modc.solvers.perturbation.first_order import period_solver
from modc.solvers.perturbation.rule import Rule

# A variable's motion is its largest response to a shock of the usual size, within this many periods.
_PERIODS = 8
# A unit is too small if the variable moves by this many times as much.
_FAR_MORE = 1e4


def responses_to(rule: Rule, factor: Array) -> Array:
    """Of each variable to each column of `factor`, in the first periods, side by side."""
    responses, by_states = [rule.by_shocks @ factor], np.ascontiguousarray(rule.by_states)
    for _ in range(_PERIODS - 1):
        responses.append(np.dot(by_states, responses[-1].take(rule.states, axis=0)))
    return np.hstack(responses)


def units_of_large_movers(rule: Rule, form: FirstOrderForm, factor: Array) -> Array | None:
    """The units, raised to the size of each variable's motion and of its terms. None if they are fit as they are."""
    responses = responses_to(rule, factor)
    motion = np.abs(responses).max(axis=1, initial=0)
    if not (motion > _FAR_MORE * rule.units).any():
        return None
    return np.max([rule.units, motion, cancelling_terms(rule, form, responses[rule.states])], axis=0)


def cancelling_terms(rule: Rule, form: FirstOrderForm, moves: Array) -> Array:
    """How far each variable would move if none of its terms cancelled, when the lagged states move by `moves`.

    That is |M^-1| (|A| |y(-1)| + |B| |y| + |C| |y(+1)|), the bound on a solution's rounding error in Skeel, "Scaling
    for numerical stability in Gaussian elimination". `moves` has the shape (states, any), and the result (variables,).
    """
    dated = np.zeros((3, form.size, moves.shape[1]))
    dated[0, rule.states] = moves
    dated[1] = rule.by_states @ moves
    dated[2] = rule.by_states @ dated[1, rule.states]
    reach = np.abs(dated).max(axis=2)
    terms = np.bincount(form.rows, np.abs(form.values) * reach[form.shifts + 1, form.columns], form.size)
    inverse = period_solver(form, rule.by_states[form.dated(1)], rule.units)(np.eye(form.size))
    return np.abs(inverse) @ terms
