"""A rule as Dynare's `dr` holds it, and back.

Its rows are the static variables, then those with only a lag, with both, and with only a lead. Its higher terms are
derivatives in full Kronecker form, apart for the states x, the shocks u and the scale s of risk.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.local_model import LocalModel
from modc.solvers.perturbation.polynomials import monomials
from modc.solvers.perturbation.rule import Rule

#: A term with more numbers than this in its full form is left out.
_MOST_NUMBERS = 5_000_000


def variable_kinds(local: LocalModel) -> Array:
    return kinds_from(*(np.bincount(local.form.dated(date), minlength=local.form.size) > 0 for date in (-1, 1)))


def kinds_from(lagged: Array, leading: Array) -> Array:
    """0 for static, 1 for a lag only, 2 for both, and 3 for a lead only."""
    return np.where(leading, 3 - lagged, lagged)


def dynare_rule(local: LocalModel, rule: Rule, steady_state: Array) -> dict[str, Array]:
    kinds, count = variable_kinds(local), len(rule.states)
    rows = np.argsort(kinds, kind="stable")
    x, u = np.argsort(kinds[rule.states], kind="stable"), np.arange(count, rule.width)
    w, linear = np.append(x, u), rule.linear[rows]
    fields = {"ys": steady_state[:, None], "order_var": rows[:, None] + 1, "inv_order_var": rows.argsort()[:, None] + 1}
    fields |= {"state_var": rule.states[None, x] + 1, "ghx": linear[:, x], "ghu": linear[:, u]}
    whole = rule.polynomial(rows).by_degree
    if rule.constant is not None:
        fields |= {"ghs2": 2 * whole[0], "g_0": whole[0], "g_1": whole[1][:, w]}
    if rule.linear_risk is not None:
        fields |= {"ghxss": 2 * rule.linear_risk[rows][:, x], "ghuss": 2 * rule.linear_risk[rows][:, u]}
    for degree, coefficients in enumerate(whole[2:], 2):
        terms = monomials(rule.width, degree)
        entries = coefficients / terms.orderings
        fields[f"g_{degree}"] = entries[:, terms.positions[tuple(w[terms.factors])]]
        for name, axes in _blocks(degree, x, u).items():
            if len(rows) * math.prod(map(len, axes)) <= _MOST_NUMBERS:
                fields[name] = math.factorial(degree) * entries[:, terms.positions[np.ix_(*axes)].ravel()]
    return fields


def _blocks(degree: int, x: Array, u: Array) -> dict[str, list[Array]]:
    return {
        "gh" + "x" * (degree - shocks) + "u" * shocks: [x] * (degree - shocks) + [u] * shocks
        for shocks in range(degree + 1)
    }


def rule_from_dynare(fields: Mapping[str, Array], order: int) -> Rule:
    """Raises KeyError for a term that is missing, and ValueError or IndexError for one that does not fit."""
    rows, states = (fields[name].ravel().astype(int) - 1 for name in ("order_var", "state_var"))
    back, linear = rows.argsort(), np.hstack([fields["ghx"], fields["ghu"]])
    x, u, higher = np.arange(len(states)), np.arange(len(states), linear.shape[1]), []
    for degree in range(2, order + 1):
        terms = monomials(linear.shape[1], degree)
        derivatives = np.zeros((len(rows), terms.count))
        for name, axes in _blocks(degree, x, u).items():
            derivatives[:, terms.positions[np.ix_(*axes)].ravel()] = fields[name]
        risk = fields["ghs2"][:, 0] if degree == 2 else np.hstack([fields["ghxss"], fields["ghuss"]])
        higher += [risk[back] / 2, derivatives[back] * terms.orderings / math.factorial(degree)]
    return Rule(states, np.maximum(np.abs(fields["ys"].ravel()), 1.0), linear[back], *higher)
