"""The time-consistent policy for a quadratic objective and a linear model, by iterating backwards in time.

Given that tomorrow's variables will be G y and that the states left behind are worth y' P y, today's planner makes
the objective plus β y' P y stationary, subject to the model. That gives today's G and P. The limit is the Markov-perfect
equilibrium (Oudiz and Sachs, "International policy coordination in dynamic macroeconomic models"). A stationary point
serves for a loss and for a utility alike.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array
from modc.solvers.perturbation.derivatives import Derivatives
from modc.solvers.perturbation.local_model import LocalModel, with_welfare
from modc.solvers.perturbation.polynomials import monomials
from modc.solvers.perturbation.rule import Rule

# Least squares drop a singular value below this share of the largest, and the rule has settled at the second share.
_RANK_SHARE, _SETTLED = 1e-13, 1e-12
# The objective is at its best at the steady state if its slopes there are below this share of its curvature.
_FLAT = 1e-8


class NoEquilibrium(Exception):
    """With the reason, as the end of a sentence."""


def discretionary_rule(local: LocalModel, binding: Array, discount: float, most_rounds: int) -> Rule:
    """`binding`, of shape (variables,), marks the equations that constrain the planner. Raises NoEquilibrium."""
    states, size = local.states, local.form.size
    width, hessian = len(states) + len(local.shocks), _objective_hessian(local)
    current, leading = local.form.dense(0)[binding], local.form.dense(1)[binding]
    given = np.hstack([local.form.dense(-1, states), local.impact])[binding]
    linear, worth, quiet = np.zeros((size, width)), np.zeros((len(states), len(states))), 0
    for _ in range(most_rounds):
        curvature, constraints = hessian.copy(), current.copy()
        curvature[np.ix_(states, states)] += discount * worth
        constraints[:, states] += leading @ linear[:, : len(states)]
        conditions = np.block([[curvature[:size, :size], constraints.T], [constraints, np.zeros((len(given),) * 2)]])
        sides = -np.vstack([curvature[:size, size:], given])
        # Near the end of time an instrument may not matter yet.
        solution, _, rank, _ = np.linalg.lstsq(conditions, sides, rcond=_RANK_SHARE)
        change, linear = np.abs(solution[:size] - linear).max(initial=0), solution[:size]
        whole = np.vstack([linear, np.eye(width)])[:, : len(states)]
        worth = whole.T @ curvature @ whole
        worth = (worth + worth.T) / 2
        if not np.isfinite(worth).all():
            break
        # A chain of lags can hide an effect for as many rounds as there are states.
        quiet = quiet + 1 if change <= _SETTLED * np.abs(linear).max(initial=0) else 0
        if quiet > len(states):
            if rank < len(conditions):
                raise NoEquilibrium("the objective and the model leave a variable undetermined")
            return Rule(states, np.maximum(np.abs(local.steady_state), 1.0), linear + 0.0)
    raise NoEquilibrium(f"the iteration on the planner's problem did not settle in {most_rounds:,} rounds")


def _objective_hessian(local: LocalModel) -> Array:
    """By the variables, the lagged states and the shocks, scaled to a largest entry of 1."""
    size, valued = local.form.size, with_welfare(local, 0.0)
    valued = valued.with_equations(np.where(valued.equation_of == size, size, -1))
    derivatives, count = Derivatives(valued, 2), size + len(local.states) + len(local.shocks)
    current, lagged, shocks = np.split(np.eye(count), [size, size + len(local.states)])
    z = derivatives.with_locals(local.inputs(lagged, current, np.zeros((size, count)), shocks))
    pairs = monomials(count, 2)
    source = derivatives.source(pairs.count, lambda f: pairs.packed(z[f.columns].T @ f.second @ z[f.columns]))
    hessian = derivatives.in_equations(source)[size][pairs.positions]
    largest, form = np.abs(hessian).max(), valued.form
    own = (form.rows == size) & (form.columns < size)
    if np.abs(np.append(form.values[own], valued.impact[size])).max(initial=0) > _FLAT * largest or not largest:
        raise NoEquilibrium("planner_objective has to be quadratic, with its best value at the steady state")
    return hessian / largest


def following(local: LocalModel, rule: Rule) -> LocalModel:
    """The local model whose equations say only that the variables follow this first-order rule."""
    size, (rows, columns) = local.form.size, np.indices(rule.by_states.shape).reshape(2, -1)
    own = np.arange(size)
    # The variables that had a lead keep it, without weight, so that the inputs keep their places.
    jumpers = local.form.dated(1)
    entries = np.hstack(
        [
            [own, own, np.zeros(size), np.ones(size)],
            [rows, rule.states[columns], np.full(len(rows), -1), -rule.by_states.ravel()],
            [jumpers, jumpers, np.ones(len(jumpers)), np.zeros(len(jumpers))],
        ]
    )
    equations, variables, dates = entries[:3].astype(int)
    form = FirstOrderForm(size, equations, variables, dates, entries[3])
    return replace(local, form=form, impact=-rule.by_shocks).with_equations(np.full_like(local.equation_of, -1))
