"""The stable solution y = G y(-1) + H u of A y(-1) + B y + C E y(+1) + D u = 0.

All that is hard is the policy X, which gives the jumpers from the lagged states. With it the model is M y = -A y(-1) -
D u, where M = B + C X. The ordered QZ decomposition gives X from the stable subspace (Klein, "Using the generalized
Schur form to solve a multivariate linear rational expectations model"). A large model first tries doubling, which is
some thirty times as fast; its answer counts only once Blanchard and Kahn's conditions have been shown for it.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array
from modc.numerics.doubling import contracts, stable_policy
from modc.numerics.lapack import factor_dense
from modc.numerics.sparsity import Sparsity
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.stability import Decomposition, Verdict, decompose

#: From this many states and jumpers together, doubling is tried first.
DOUBLING_FROM = 100
#: From this many variables, a sparse factorisation repays the time to load it.
SPARSE_FROM = 1000
#: The largest residual of the rule in an equation, next to the terms of that equation.
TOLERANCE = 1e-7
# Doubling squares its error in each round, so it may stop at a change of the first share. Its rule must meet the second.
_DOUBLING_CHANGE, _DOUBLING_TOLERANCE = 1e-7, 1e-10
_DOUBLING_ROUNDS = 30


@dataclass(eq=False)
class Unstable(Exception):
    """Blanchard and Kahn's conditions fail."""

    decomposition: Decomposition


@dataclass(eq=False)
class Inexact(Exception):
    """The rule does not solve this row of the linearised model."""

    row: int
    misfit: float


def first_order_rule(form: FirstOrderForm, impact: Array, sizes: Array, threshold: float, eager: bool = False) -> Rule:
    """`form` holds A, B and C, and `impact` is D, of shape (variables, shocks).

    `sizes` has the rough size of each variable, such as its steady state. A root is stable if its modulus is below
    `threshold`. With `eager`, a model of any size tries doubling first.

    Raises Unstable or Inexact, or LinAlgError if the model is singular.
    """
    states, jumpers = form.dated(-1), form.dated(1)
    units = np.maximum(np.abs(sizes), 1.0)
    given = np.hstack([form.dense(-1, states), impact])
    if eager or len(states) + len(jumpers) >= DOUBLING_FROM:
        with suppress(np.linalg.LinAlgError, Inexact):
            rule = _by_doubling(form, given, units, threshold)
            verify(rule, form, impact, _DOUBLING_TOLERANCE)
            return rule
    decomposition = decompose(form, sizes, threshold)
    if decomposition.verdict is not Verdict.UNIQUE:
        raise Unstable(decomposition)
    # Subtracting from 0.0 leaves no negative zero.
    rule = Rule(states, units, 0.0 - period_solver(form, decomposition.policy(), units)(given))
    verify(rule, form, impact)
    return rule


def period_solver(form: FirstOrderForm, policy: Array, units: Array, lasting: bool = False) -> Callable[[Array], Array]:
    """Solves with M, for right sides of shape (variables, any). `policy` is X, of shape (jumpers, states).

    With `lasting` it solves with M + C, for a change that next period's variables have too.
    """
    matrix = form.dense(0)
    if policy.any():
        leading = form.dense(1, form.dated(1))
        looking_ahead = np.flatnonzero(leading.any(axis=1))
        matrix[np.ix_(looking_ahead, form.dated(-1))] += leading[looking_ahead] @ policy
    if lasting:
        matrix += form.dense(1)
    matrix *= units
    row_sizes = np.abs(matrix).max(axis=1, keepdims=True)
    matrix /= np.where(row_sizes > 0, row_sizes, 1.0)
    solve = factor_dense(matrix)
    if solve is None:
        raise np.linalg.LinAlgError
    return lambda sides: solve(sides / row_sizes) * units[:, None] if sides.size else np.zeros(sides.shape)


def _by_doubling(form: FirstOrderForm, given: Array, units: Array, threshold: float) -> Rule:
    """`given` is [A, D]. Raises LinAlgError unless the rule is shown to be the one stable solution."""
    states, jumpers = form.dated(-1), form.dated(1)
    # Only the sums C y(+1) look ahead, and there are often fewer equations with a lead than variables with one.
    leading = form.dense(1, jumpers)
    looking_ahead = np.flatnonzero(leading.any(axis=1))
    entering, expected = leading, np.eye(len(jumpers))
    if len(looking_ahead) < len(jumpers):
        entering = (np.arange(form.size)[:, None] == looking_ahead).astype(float)
        expected = leading[looking_ahead]

    # Within a period, the states s and the sums f follow from s(-1), the shocks and f(+1).
    within = _current_period_solver(form, units)
    solved = 0.0 - within(np.hstack([given, entering]))
    linear, by_sums = solved[:, : given.shape[1]], solved[:, given.shape[1] :]
    s_f, f_f = by_sums[states], expected @ by_sums[jumpers]
    if len(looking_ahead):
        s_s, f_s = linear[states, : len(states)], expected @ linear[jumpers, : len(states)]
        policy = stable_policy(s_s, s_f, f_s, f_f, _DOUBLING_ROUNDS, _DOUBLING_CHANGE)
        identity = np.eye(len(policy))
        feedback = np.linalg.solve(identity - policy @ s_f, np.hstack([policy @ linear[states], identity]))
        of_given, of_news = feedback[:, : given.shape[1]], feedback[:, given.shape[1] :]
        linear, f_f = linear + by_sums @ of_given, f_f @ of_news
    rule = Rule(states, units, linear)
    # The roots of the model are those of the transition, and the reciprocals of those with which news is discounted.
    if not (contracts(rule.transition / threshold) and contracts(f_f * threshold)):
        raise np.linalg.LinAlgError
    return rule


def _current_period_solver(form: FirstOrderForm, units: Array) -> Callable[[Array], Array]:
    """Solves with B."""
    if form.size < SPARSE_FROM:
        return period_solver(form, np.zeros(0), units)
    from scipy.sparse.linalg import splu

    current = form.shifts == 0
    matrix = Sparsity(form.rows[current], form.columns[current], form.size).compressed(form.values[current])
    try:
        return splu(matrix).solve
    except RuntimeError:
        raise np.linalg.LinAlgError from None


def verify(rule: Rule, form: FirstOrderForm, impact: Array, tolerance: float = TOLERANCE) -> None:
    """Raises Inexact unless the linearised equations hold along the rule, at a few points that are nothing special."""
    count = len(rule.states)
    points = np.cos(np.outer(np.arange(1, rule.width + 1), [1.0, 2.3, 3.7]))
    points[:count] *= rule.units[rule.states, None]
    # The variables at the dates -1, 0 and 1, at each point.
    dated = np.zeros((3, form.size, points.shape[1]))
    dated[0, rule.states] = points[:count]
    dated[1] = rule.linear @ points
    dated[2] = rule.by_states @ dated[1, rule.states]
    residuals = impact @ points[count:]
    for point, terms in enumerate(form.values * dated[form.shifts + 1, form.columns].T):
        residuals[:, point] += np.bincount(form.rows, terms, form.size)
    reach = np.maximum(np.abs(dated).max(axis=(0, 2)), rule.units)
    sizes = np.bincount(form.rows, np.abs(form.values) * reach[form.columns], form.size) + np.abs(impact).sum(axis=1)
    misfits = np.abs(residuals).max(axis=1) / np.where(sizes > 0, sizes, 1.0)
    if not misfits.max() <= tolerance:
        misfits[np.isnan(misfits)] = np.inf
        raise Inexact(int(misfits.argmax()), float(misfits.max()))
