"""The stable solution y = G y(-1) + H u of A y(-1) + B y + C E y(+1) + D u = 0.

All that is hard is the policy X, which gives the jumpers from the lagged states. With it the model is M y = -A y(-1) -
D u, where M = B + C X. The ordered QZ decomposition gives X from the stable subspace (Klein, "Using the generalized
Schur form to solve a multivariate linear rational expectations model"). A large model first tries doubling, which is
some thirty times as fast; its answer counts only once Blanchard and Kahn's conditions have been shown for it.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array
from modc.numerics.doubling import contracts, stable_policy
from modc.numerics.lapack import factor_dense
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.stability import Decomposition, decompose

#: From this many states and jumpers together, doubling is tried first.
DOUBLING_FROM = 100
#: From this many variables, a sparse factorisation repays the time to load it.
SPARSE_FROM = 1000
#: The largest residual of the rule in an equation, next to the terms of that equation.
TOLERANCE = 1e-7


class NoUniqueSolution(Exception):
    """Without a decomposition, the linearised model is singular."""

    def __init__(self, decomposition: Decomposition | None = None) -> None:
        self.decomposition = decomposition


class Inexact(Exception):
    """The rule does not solve this row of the linearised model."""

    def __init__(self, row: int, misfit: float) -> None:
        self.row, self.misfit = row, misfit


def first_order_rule(form: FirstOrderForm, impact: Array, steady_state: Array, threshold: float) -> Rule:
    """A root is stable if its modulus is below `threshold`."""
    states, jumpers = form.dated(-1), form.dated(1)
    units = np.maximum(np.abs(steady_state), 1.0)
    if len(states) + len(jumpers) >= DOUBLING_FROM:
        with suppress(np.linalg.LinAlgError, Inexact):
            return _by_doubling(form, impact, units, threshold)
    try:
        decomposition = decompose(form, steady_state, threshold)
        if not decomposition.check.stable:
            raise NoUniqueSolution(decomposition)
        solve = period_solver(form, decomposition.policy(), units)
    except np.linalg.LinAlgError:
        raise NoUniqueSolution from None
    rule = Rule(states, units, 0.0 - solve(np.hstack([form.dense(-1, states), impact])))
    verify(rule, form, impact)
    return rule


def period_solver(form: FirstOrderForm, policy: Array, units: Array, lasting: bool = False) -> Callable[[Array], Array]:
    """Solves with M. With `lasting` it solves with M + C, for a change that next period's variables have too."""
    matrix, leading = form.dense(0), form.dense(1, form.dated(1))
    moving = np.flatnonzero(leading.any(axis=1))
    if policy.any():
        matrix[np.ix_(moving, form.dated(-1))] += leading[moving] @ policy
    if lasting:
        matrix[:, form.dated(1)] += leading
    matrix *= units
    sizes = np.abs(matrix).max(axis=1, keepdims=True)
    matrix /= np.where(sizes > 0, sizes, 1.0)
    solve = factor_dense(matrix)
    if solve is None:
        raise np.linalg.LinAlgError
    return lambda sides: solve(sides / sizes) * units[:, None] if sides.size else np.zeros(sides.shape)


def _by_doubling(form: FirstOrderForm, impact: Array, units: Array, threshold: float) -> Rule:
    states, jumpers = form.dated(-1), form.dated(1)
    # Only the sums C y(+1) look ahead, and there are often fewer equations with a lead than variables with one.
    leading = form.dense(1, jumpers)
    moving = np.flatnonzero(leading.any(axis=1))
    entering, expected = leading, np.eye(len(jumpers))
    if len(moving) < len(jumpers):
        entering, expected = 1.0 * (np.arange(form.size)[:, None] == moving), leading[moving]
    within = _current_period_solver(form, units)
    linear, by_sums = 0.0 - within(np.hstack([form.dense(-1, states), impact])), -within(entering)
    s_f, f_f = by_sums[states], expected @ by_sums[jumpers]
    if len(moving):
        s_s, f_s = linear[states, : len(states)], expected @ linear[jumpers, : len(states)]
        sums = stable_policy(s_s, s_f, f_s, f_f, rounds=30, tolerance=1e-9)
        feedback = np.linalg.solve(
            np.eye(len(sums)) - sums @ s_f, np.hstack([sums @ linear[states], np.eye(len(sums))])
        )
        linear, f_f = linear + by_sums @ feedback[:, : linear.shape[1]], f_f @ feedback[:, linear.shape[1] :]
    rule = Rule(states, units, linear)
    verify(rule, form, impact, 1e-10)
    # The roots of the model are those of the transition, and the reciprocals of those with which news is discounted.
    if not (contracts(rule.transition / threshold) and contracts(f_f * threshold)):
        raise np.linalg.LinAlgError
    return rule


def _current_period_solver(form: FirstOrderForm, units: Array) -> Callable[[Array], Array]:
    """Solves with B."""
    if form.size < SPARSE_FROM:
        return period_solver(form, np.zeros(0), units)
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import splu

    current = form.shifts == 0
    try:
        return splu(
            csc_matrix((form.values[current], (form.rows[current], form.columns[current])), (form.size,) * 2)
        ).solve
    except RuntimeError:
        raise np.linalg.LinAlgError from None


def verify(rule: Rule, form: FirstOrderForm, impact: Array, tolerance: float = TOLERANCE) -> None:
    """Raises Inexact unless the linearised equations hold along the rule, at a few points that are nothing special."""
    count = len(rule.states)
    points = np.cos(np.outer(np.arange(1, rule.width + 1), [1.0, 2.3, 3.7]))
    points[:count] *= rule.units[rule.states, None]
    dated = np.zeros((3, form.size, 3))
    dated[0, rule.states], dated[1] = points[:count], rule.linear @ points
    dated[2] = rule.by_states @ dated[1, rule.states]
    residuals = impact @ points[count:]
    np.add.at(residuals, form.rows, form.values[:, None] * dated[form.shifts + 1, form.columns])
    reach = np.maximum(np.abs(dated).max(axis=(0, 2)), rule.units)
    terms = np.bincount(form.rows, np.abs(form.values) * reach[form.columns], form.size) + np.abs(impact).sum(axis=1)
    misfits = np.nan_to_num(np.abs(residuals).max(axis=1) / np.where(terms > 0, terms, 1.0), nan=np.inf)
    if misfits.max() > tolerance:
        raise Inexact(int(misfits.argmax()), float(misfits.max()))
