"""Rewritings that are exact only at order 1 would lose a term in the variance. Each mean here is a closed form.

With x = e and var(e) = v, E exp(x) is 1 + v/2 to second order.
"""

import numpy as np
import pytest
from pytest import approx

VARIANCE = 0.04


def stochastic(solve, equation, order):
    text = f"""var x r; varexo e; model; x = e; {equation}; end; initval; r = 1; end;
    shocks; var e = {VARIANCE}; end; stoch_simul(order = {order}, irf = 0, pruning);"""
    return solve(text).stochastic[0]


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize(
    ("equation", "at_rest", "per_variance"),
    [
        ("r = 1/expectation(0)(exp(x(+1)))", 1, -0.5),
        ("r = expectation(0)(1/exp(x(+1)))", 1, 0.5),
        ("r = log(expectation(0)(exp(x(+2) + x(+1))))", 0, 1),
        ("r = expectation(0)(x(+1))^2", 0, 0),
        ("r = expectation(0)(x)^2", 0, 1),
        ("r = expectation(-1)(x)^2 + expectation(-1)(x^2)", 0, 1),
        ("r = expectation(1)(x(+1) + x(+2))^2", 0, 1),
        ("# m = expectation(0)(exp(x(+1))); r = 1/m + 1/m^2", 2, -1.5),
        ("r = expectation(0)(1/expectation(1)(exp(x(+2))))", 1, -0.5),
        ("r = exp(x(+2))", 1, 0.5),
        ("r = exp(x(+1) + x(+2) + x(+3))", 1, 1.5),
        ("r = x(+2)*x(+2) + x(+1)*x(+2) + x(+1)*(x(+1) + x(+3))", 0, 2),
        ("r = 1/(1 + x(+2))", 1, 1),
        ("r = exp(e(+1)) + exp(e(+2)) + exp(e(-2))", 3, 1.5),
        ("# m = x(+2); # n = 1 + m; r = n + n^2 + m*n", 2, 2),
        ("r = diff(x(+2))^2", 0, 2),
        ("r = diff(exp(x(+2))) + diff(x)^2", 0, 2),
        # The difference of an expectation is today's less yesterday's.
        ("r = diff(expectation(0)(x(+1)))^2", 0, 0),
        ("r = diff(expectation(0)(x(+1) + x))^2", 0, 2),
        ("r = steady_state(exp(x(+2)))*exp(x)", 1, 0.5),
    ],
)
def test_the_mean_has_its_term_in_the_variance(solve, equation, at_rest, per_variance, order):
    mean = stochastic(solve, equation, order).moments["mean"]["r"]
    assert mean == approx(at_rest + per_variance * VARIANCE, abs=1e-12)


def test_the_difference_of_an_expectation_is_right_at_order_1_too(solve):
    assert stochastic(solve, "r = diff(expectation(0)(x(+1)))", 1).moments["variance"]["r"] == 0


def test_a_risky_asset_earns_a_premium_over_the_safe_rate(solve):
    # With independent lognormal growth, the premium on a claim to consumption is gamma times the variance, in gross terms.
    text = """var g p premium; varexo e; parameters beta gamma; beta = 0.96; gamma = 5;
    model; g = exp(e); # m = beta*g(+1)^(-gamma); p = m*g(+1)*(1 + p(+1));
    premium = expectation(0)(g(+1)*(1 + p(+1))/p) - 1/expectation(0)(m); end;
    initval; g = 1; p = 20; end; shocks; var e = 0.0004; end; stoch_simul(order = 2, irf = 0);"""
    assert solve(text).stochastic[0].moments["mean"]["premium"] == approx(5 * 0.0004 / 0.96)


def test_under_perfect_foresight_an_expectation_comes_true(solve):
    text = """var x r; varexo e; model; x = e; r = 1/expectation(0)(exp(x(+1))); end; initval; r = 1; end; steady;
    shocks; var e; periods 2; values 1; end; simul(periods = 3);"""
    path = solve(text).path
    assert list(path.series) == ["x", "r"] and path["r"] == approx([1, np.exp(-1), 1, 1, 1])


@pytest.mark.parametrize(
    ("equations", "variance"),
    [
        ("Y = Y(-1) + 1e12*e; y = Y/1e12;", 1),
        ("Y = Y(-1) + e; y = Y/1e12;", 1e24),
        ("Y = Y(-1) + e; y = Y/1e12;", 1),
        ("Y = Y(-1) + 1e-12*e; y = 1e12*Y;", 1),
        ("Y = Y(-1) + 1e20*e; y = 0.5*y(-1) + Y(-1)/1e20 + e;", 1),
        ("Y = Y(-1) + 1e12*e; y = 0.5*y(+1) + Y/1e12 + s;", 1),
        ("Y = Y(-1) + e; y = 0.5*y(-1) + Y/1e13;", 1),
    ],
)
def test_a_unit_root_is_found_whatever_the_scales(solve, equations, variance):
    text = f"""var Y y s gap; varexo e u; model; {equations} s = 0.5*s(+1) + u; gap = Y - Y(-1); end;
    shocks; var e = {variance}; var u = 1; end; stoch_simul(order = 1, irf = 0);"""
    found = solve(text).stochastic[0].moments["variance"]
    assert np.isnan([found["Y"], found["y"]]).all()
    assert found["s"] == approx(1) and found["gap"] > 0


def test_what_cancels_a_drift_has_moments(solve):
    text = """var a b gap; varexo e; model; a = a(-1) + 1e9*e; b = (0.1 + 0.2)*a; gap = b - 0.3*a + e; end;
    shocks; var e = 1; end; stoch_simul(order = 1, irf = 0);"""
    assert solve(text).stochastic[0].moments["variance"]["gap"] == approx(1, rel=1e-6)
