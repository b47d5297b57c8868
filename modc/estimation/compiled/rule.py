"""The first-order rule by doubling. `estimation/rule.py` has the mathematics."""

from __future__ import annotations

import numpy as np

from modc.estimation.compiled import compiled
from modc.estimation.compiled.doubling import contracts, stable_policy
from modc.numerics.arrays import Array

# Doubling squares its error in each round, so it may stop at a change of the first share. Its X must meet the second.
_CHANGE, _TOLERANCE = 1e-6, 1e-10
_ROUNDS = 30


@compiled
def _block(matrix: Array, rows: Array, first: int, last: int) -> Array:
    """These rows, from one column up to another."""
    block = np.empty((len(rows), last - first))
    for i in range(len(rows)):
        for j in range(last - first):
            block[i, j] = matrix[rows[i], first + j]
    return block


@compiled
def stable_rule(within: Array, guess: Array, states: Array, jumpers: Array, threshold: float) -> tuple[Array, bool]:
    """The variables from s(-1), u and news of the jumpers, and whether that is shown to be the one stable solution.

    `within` gives them from s(-1), u and f(+1), where f is the jumpers' distance from the `guess` of X.
    """
    count, end = len(states), within.shape[1]
    width, policy = end - len(jumpers), guess
    if guess.size:
        s_s, s_f = _block(within, states, 0, count), _block(within, states, width, end)
        f_s, f_f = _block(within, jumpers, 0, count) - guess, _block(within, jumpers, width, end)
        correction = stable_policy(s_s, s_f, f_s, f_f, _ROUNDS, _CHANGE)
        # Now f(+1) is the correction times s, plus the news.
        feedback = np.dot(np.linalg.inv(np.eye(len(jumpers)) - np.dot(correction, s_f)), correction)
        by_f = _block(within, np.arange(len(within)), width, end)
        within = within + np.dot(by_f, np.dot(feedback, _block(within, states, 0, end)))
        policy = guess + correction
    miss = _block(within, jumpers, 0, count) - policy
    is_solution = (miss * miss).sum() <= _TOLERANCE**2 * (policy * policy).sum() and np.isfinite(within.sum())
    # The roots of the model are those of the transition, and the reciprocals of those with which news is discounted.
    transition, discounting = _block(within, states, 0, count), _block(within, jumpers, width, end)
    return within, is_solution and contracts(transition / threshold) and contracts(discounting * threshold)
