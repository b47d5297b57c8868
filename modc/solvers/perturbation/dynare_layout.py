"""A rule as Dynare's `dr` holds it, and back.

Its rows are the static variables, then those with only a lag, with both, and with only a lead. Its higher terms are
derivatives in full Kronecker form, apart for the states x, the shocks u and the scale s of risk.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.perturbation.polynomials import monomials
from modc.solvers.perturbation.rule import Rule

#: The kinds of variable, in the order of the rows.
STATIC, LAG_ONLY, LAG_AND_LEAD, LEAD_ONLY = range(4)
#: A term with more numbers than this in its full form is left out.
_MOST_NUMBERS = 5_000_000


def variable_kinds(lagged: Array, leading: Array) -> Array:
    return np.select([lagged & leading, lagged, leading], [LAG_AND_LEAD, LAG_ONLY, LEAD_ONLY], STATIC)


def rearranged(rule: Rule, rows: Array, signs: Array, states: Array) -> Rule:
    """The same rule in other variables.

    New variable i is signs[i] times old variable rows[i], and NaN if that is -1. `states` gives the new variable that
    each of the rule's states becomes.
    """
    by_row = np.where(rows < 0, np.nan, signs)
    by_column = np.append(signs[states], np.ones(rule.width - len(states)))

    def term(coefficients: Array | None, degree: int) -> Array | None:
        if coefficients is None:
            return None
        if degree == 0:
            return coefficients[rows] * by_row
        of_monomials = by_column if degree == 1 else by_column[monomials(rule.width, degree).factors].prod(axis=0)
        return coefficients[rows] * by_row[:, None] * of_monomials

    linear = rule.linear[rows] * by_row[:, None] * by_column
    higher = term(rule.constant, 0), term(rule.quadratic, 2), term(rule.linear_risk, 1), term(rule.cubic, 3)
    return Rule(states, rule.units[rows], linear, *higher)


def dynare_rule(rule: Rule, kinds: Array) -> dict[str, Array]:
    """The coefficients of `dr`. `kinds` has the kind of each of the rule's variables."""
    rows = np.argsort(kinds, kind="stable")
    x = np.lexsort((rule.states, kinds[rule.states]))
    u = np.arange(len(rule.states), rule.width)
    w, linear = np.append(x, u), rule.linear[rows]
    fields = {"ghx": linear[:, x], "ghu": linear[:, u]}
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
    """Such as ghxu, with the columns of w along each of its axes."""
    return {
        "gh" + "x" * (degree - shocks) + "u" * shocks: [x] * (degree - shocks) + [u] * shocks
        for shocks in range(degree + 1)
    }


def rule_from_dynare(fields: Mapping[str, Array], order: int) -> Rule:
    """Raises KeyError for a term that is missing, and ValueError or IndexError for one that does not fit."""
    rows = fields["order_var"].ravel().astype(int) - 1
    states = fields["state_var"].ravel().astype(int) - 1
    back = rows.argsort()
    linear = np.hstack([fields["ghx"].reshape(len(rows), len(states)), fields["ghu"]])
    x, u = np.arange(len(states)), np.arange(len(states), linear.shape[1])
    higher = []
    for degree in range(2, order + 1):
        terms = monomials(linear.shape[1], degree)
        derivatives = np.zeros((len(rows), terms.count))
        for name, axes in _blocks(degree, x, u).items():
            derivatives[:, terms.positions[np.ix_(*axes)].ravel()] = fields[name]
        risk = fields["ghs2"][:, 0] if degree == 2 else np.hstack([fields["ghxss"], fields["ghuss"]])
        higher += [risk[back] / 2, derivatives[back] * terms.orderings / math.factorial(degree)]
    return Rule(states, np.maximum(np.abs(fields["ys"].ravel()), 1.0), linear[back], *higher)
