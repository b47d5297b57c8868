"""The second- and third-order terms of the rule y = g(w, σ), by perturbation in the scale σ of future shocks.

With w = (lagged states, shocks) and h the states' rows of g, next period's variables are g(h(w, σ), σ η, σ). Each
derivative of E f = 0 is linear in the derivative of g of the same kind:

    M g_w..w + C g_x..x (h_w ⊗ ... ⊗ h_w) = -(terms of lower order)

Its jumpers' rows and states' columns form a Sylvester equation, and the rest follows by one solve with M. Shocks are
normal, so every term that is odd in σ is zero. See Schmitt-Grohé and Uribe, "Solving dynamic general equilibrium
models using a second-order approximation to the policy function", and Andreasen, "On the effects of rare disasters
and uncertainty shocks for risk premia in non-linear DSGE models".

In this module the names g_ww, z_ww and so on are derivatives, packed, and z holds the inputs of f.
A Rule holds the coefficients of monomials.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.derivatives import Curvature, Derivatives
from modc.solvers.perturbation.first_order import period_solver
from modc.solvers.perturbation.local_model import LocalModel
from modc.solvers.perturbation.polynomials import monomials, substituted
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.sylvester import Sylvester

MAX_COEFFICIENTS = 20_000_000


def coefficient_count(local: LocalModel, order: int) -> int:
    return local.form.size * math.comb(len(local.states) + len(local.shocks) + order, order)


def higher_order_rule(local: LocalModel, rule: Rule, derivatives: Derivatives, factor: Array, order: int) -> Rule:
    """The rule of order 2 or 3, from that of order 1, by the equations at the top of this module.

    `factor` is (shocks, draws): times independent standard normal draws, it gives the shocks.
    """
    expansion = _Expansion(local, rule, derivatives, factor)
    pairs = expansion.pairs
    rule = replace(rule, constant=expansion.g_ss[:, 0] / 2, quadratic=expansion.g_ww * (pairs.orderings / 2))
    if order == 2:
        return rule
    cubic = expansion.third_derivatives() * (monomials(rule.width, 3).orderings / 6)
    return replace(rule, linear_risk=expansion.slopes_of_risk() / 2, cubic=cubic)


class _Expansion:
    """Making one solves the second order. The suffix e is a derivative by next period's draws η, and s one by σ."""

    def __init__(self, local: LocalModel, rule: Rule, derivatives: Derivatives, factor: Array) -> None:
        self.local, self.rule, self.derivatives, self.factor = local, rule, derivatives, factor
        self.states, self.jumpers = rule.states, local.form.dated(1)
        self.count = len(self.states)
        self.pairs = monomials(rule.width, 2)
        self.policy = rule.by_states[self.jumpers]
        self.h_w = rule.linear[self.states]
        self.leading = local.form.dense(1, self.jumpers)
        self.solve = period_solver(local.form, self.policy, rule.units)
        self.anticipation = self.solve(self.leading)
        self.sylvester = Sylvester(
            self.anticipation[self.jumpers], rule.units[self.jumpers], rule.transition, rule.units[self.states]
        )

        lagged, shocks = np.split(np.eye(rule.width), [self.count])
        z_w = self.z_w = derivatives.with_locals(local.inputs(lagged, rule.linear, self.policy @ self.h_w, shocks))
        z_e = self.z_e = self._z(None, rule.by_shocks[self.jumpers] @ factor, None)

        self.source_ww = derivatives.source(self.pairs.count, lambda f: self.pairs.packed(_bilinear(f, z_w, z_w)))
        self.is_linear = _linear_processes(local, derivatives)
        self.g_ww = self._derivatives(derivatives.in_equations(self.source_ww), 2)
        #: The jumpers' second derivatives, in full.
        self.curved = self.g_ww[self.jumpers][:, self.pairs.positions]

        self.source_ss = derivatives.source(1, lambda f: np.trace(_bilinear(f, z_e, z_e)))
        self.covariance = factor @ factor.T
        self.spread = np.tensordot(self.curved[:, self.count :, self.count :], self.covariance)[:, None]
        known = derivatives.in_equations(self.source_ss) + self.leading @ self.spread
        self.g_ss = 0.0 - period_solver(local.form, self.policy, rule.units, lasting=True)(known)

    def _z(self, current: Array | None, leading: Array, source: Array | None) -> Array:
        """A derivative of z in which the lagged states and today's shocks have no part."""
        still = np.zeros((max(self.local.form.size, self.rule.width), leading.shape[1]))
        inputs = self.local.inputs(still, still if current is None else current, leading, still)
        return self.derivatives.with_locals(inputs, source)

    def _derivatives(self, known: Array, degree: int) -> Array:
        """g in M g + C g_x..x (h_w ⊗ ... ⊗ h_w) = -known."""
        direct = 0.0 - self.solve(known)
        if degree == 1:
            return direct - self.anticipation @ (self.sylvester.solve(direct[self.jumpers, : self.count]) @ self.h_w)
        terms = monomials(self.rule.width, degree)
        by_states = self.sylvester.solve(direct[self.jumpers][:, terms.positions[(slice(self.count),) * degree]])
        found = direct - self.anticipation @ terms.packed(substituted(by_states, self.h_w))
        return np.where(self.is_linear[:, None], 0.0, found)

    def third_derivatives(self) -> Array:
        pairs, triples, z_w = self.pairs, monomials(self.rule.width, 3), self.z_w
        h_ww, g_xx = self.g_ww[self.states], self.curved[:, : self.count, : self.count]
        leading_ww = pairs.packed(substituted(g_xx, self.h_w)) + self.policy @ h_ww
        z_ww = self._z(self.g_ww, leading_ww, self.source_ww)
        splits = [
            pairs.positions[tuple(np.delete(triples.factors, single, 0))] * self.rule.width + triples.factors[single]
            for single in range(3)
        ]

        def over_splits(of_pair: Array, of_single: Array) -> Array:
            """The sum over the three ways to part a triple into a pair and a single."""
            products = (of_pair.T @ of_single).ravel()
            return products[splits[0]] + products[splits[1]] + products[splits[2]]

        def own(f: Curvature) -> Array:
            assert f.third is not None
            of_pair = pairs.packed(substituted(f.third, z_w[f.columns])) / 3 + f.second @ z_ww[f.columns]
            return over_splits(of_pair, z_w[f.columns])

        known = self.derivatives.in_equations(self.derivatives.source(triples.count, own))
        crossed = np.reshape([over_splits(h_ww, hessian @ self.h_w) for hessian in g_xx], (len(g_xx), triples.count))
        self.g_www = self._derivatives(known + self.leading @ crossed, 3)
        return self.g_www

    def slopes_of_risk(self) -> Array:
        """g_wσσ. It needs the third derivatives."""
        count, width, draws = self.count, self.rule.width, self.factor.shape[1]
        z_w, z_e = self.z_w, self.z_e
        h_ss = self.g_ss[self.states]
        z_ss = self._z(self.g_ss, self.spread + self.policy @ h_ss + self.g_ss[self.jumpers], self.source_ss)
        leading_we = self.h_w.T @ self.curved[:, :count, count:] @ self.factor
        source_we = self.derivatives.source(width * draws, lambda f: _bilinear(f, z_w, z_e).ravel())
        z_we = self._z(None, leading_we.reshape(len(self.jumpers), width * draws), source_we)
        z_we = z_we.reshape(len(z_we), width, draws)

        def own(f: Curvature) -> Array:
            assert f.third is not None
            news = z_e[f.columns]
            weights = np.tensordot(f.third, news @ news.T) + f.second @ z_ss[f.columns, 0]
            return weights @ z_w[f.columns] + 2 * np.tensordot(z_we[f.columns], f.second @ news, ((0, 2), (0, 1)))

        g_xuu = self.g_www[self.jumpers][:, monomials(width, 3).positions[:count, count:, count:]]
        ahead = np.tensordot(g_xuu, self.covariance) + self.curved[:, :count, :count] @ h_ss[:, 0]
        known = self.derivatives.in_equations(self.derivatives.source(width, own))
        return self._derivatives(known + self.leading @ ahead @ self.h_w, 1)


def _linear_processes(local: LocalModel, derivatives: Derivatives) -> Array:
    """The variables that linear equations give from shocks and from the past of such variables alone.

    Their higher terms are zero. Left with rounding errors there, they would cost each simulation as much as the others.
    """
    form, curved = local.form, derivatives.curved_equations()
    # Start from all that an equation could define, and strike out those that rest on another variable.
    entries = form.values != 0
    rows, columns, shifts = form.rows[entries], form.columns[entries], form.shifts[entries]
    alone = (np.bincount(rows[shifts == 0], minlength=form.size) == 1) & ~curved
    alone[rows[shifts > 0]] = False
    while True:
        linear = np.bincount(columns[(shifts == 0) & alone[rows]], minlength=form.size) > 0
        if not (struck := rows[alone[rows] & ~linear[columns]]).size:
            return linear
        alone[struck] = False


def _bilinear(curvature: Curvature, left: Array, right: Array) -> Array:
    return left[curvature.columns].T @ curvature.second @ right[curvature.columns]
