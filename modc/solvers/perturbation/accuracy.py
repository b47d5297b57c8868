"""How well a rule solves the model's own equations: E f at simulated states, with the expectation by quadrature.

An error is given next to the largest term of its equation, where a term is a variable's slope times its size: the
steady state or the standard deviation, whichever is larger. So 1e-4 is what a slip of 0.01% in that variable makes.
"""

from __future__ import annotations

from itertools import combinations, product

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.local_model import SHOCK, LocalModel
from modc.solvers.perturbation.rule import Rule

# An equation whose terms are all below this stands between zeros, and has none to be measured against.
_NO_TERM = 1e-12
# Up to so many draws take the product rule, with this many nodes for each. Up to the last take the rule of degree 5.
_FEW_DRAWS, _NODES = 3, 5
_MANY_DRAWS = 12


def normal_quadrature(count: int) -> tuple[Array, Array]:
    """Nodes, one in each column, and weights for `count` standard normal draws.

    Up to three take Gauss and Hermite's product rule, of degree 9. Up to twelve take a monomial rule of degree 5, and
    more take one of degree 3 (Judd, Maliar and Maliar, "Numerically stable and accurate stochastic simulation
    approaches for solving dynamic economic models").
    """
    if count <= _FEW_DRAWS:
        nodes, weights = np.polynomial.hermite_e.hermegauss(_NODES)
        chosen = np.array(list(product(range(_NODES), repeat=count)), dtype=int).T
        return nodes[chosen], (weights / weights.sum())[chosen].prod(axis=0)
    axes = np.hstack([np.eye(count), -np.eye(count)])
    if count > _MANY_DRAWS:
        return count**0.5 * axes, np.full(2 * count, 0.5 / count)
    diagonals = np.array([one + other for one, other in combinations(axes.T, 2) if (one + other).any()]).T
    spread = count + 2
    nodes = np.hstack([np.zeros((count, 1)), spread**0.5 * axes, (spread / 2) ** 0.5 * diagonals])
    weights = np.repeat([2 / spread, (4 - count) / (2 * spread**2), 1 / spread**2], [1, 2 * count, diagonals.shape[1]])
    return nodes, weights


def equation_errors(local: LocalModel, rule: Rule, factor: Array, points: Array, logged: Array) -> Array:
    """A row for each equation of the model, and a column for each w in `points`. `logged` marks the variables in logs."""
    evaluator, count = local.evaluator, len(rule.states)
    nodes, weights = normal_quadrature(factor.shape[1])
    current = rule.polynomial()(points)
    ahead = rule.polynomial(local.form.dated(1))
    steady = evaluator.inputs_at(local.level, points.shape[1])
    expected, deviations = np.zeros((evaluator.size, points.shape[1])), np.zeros(len(local.layout.input_dates))
    in_logs = np.flatnonzero((local.layout.input_dates < SHOCK) & logged[local.layout.input_columns % len(logged)])
    for node, weight in zip(nodes.T, weights, strict=True):
        news = np.repeat(factor @ node[:, None], points.shape[1], axis=1)
        moves = local.inputs(points[:count], current, ahead(np.vstack([current[rule.states], news])), points[count:])
        moves[in_logs] = steady[in_logs] * np.expm1(moves[in_logs])
        z = steady.copy()
        z[: len(moves)] += moves
        expected += weight * evaluator.residuals(z, local.level)[: evaluator.size]
        deviations += weight * (moves**2).mean(axis=1)
    sizes = np.maximum(np.abs(steady[: len(deviations), 0]), np.sqrt(deviations.clip(0)))
    slopes = evaluator.derivatives(evaluator.inputs_at(local.level), local.level)[:, 0]
    terms = np.zeros(len(evaluator.equations.rows))
    np.maximum.at(terms, evaluator.rows, np.abs(slopes) * sizes[evaluator.derivative_inputs])
    return np.abs(expected) / np.where(terms > _NO_TERM, terms, 1.0)[: evaluator.size, None]
