"""Second- and third-order rules against the Taylor coefficients of closed forms."""

import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from pytest import approx

import modc
from modc.solvers.perturbation.accuracy import normal_quadrature
from modc.solvers.perturbation.polynomials import monomials, substituted
from modc.solvers.perturbation.sylvester import Sylvester

BROCK_MIRMAN = """
var k c z; varexo e; parameters alpha beta rho s; alpha = 0.3; beta = 0.95; rho = 0.7; s = 0.05;
model;
  # yield = alpha*exp(z(+1))*k^(alpha - 1);
  # worth = beta*yield/c(+1);
  1/c = worth;
  c + k = exp(z)*k(-1)^alpha;
  z = rho*z(-1) + e;
end;
steady_state_model; k = (alpha*beta)^(1/(1 - alpha)); c = k^alpha - k; z = 0; end;
shocks; var e; stderr s; end;
"""
BURNSIDE = """
var y x; varexo e; parameters beta theta rho mu s; beta = 0.95; theta = -1.5; rho = 0.4; mu = 0.018; s = 0.035;
model; y = beta*exp(theta*x(+1))*(1 + y(+1)); x = (1 - rho)*mu + rho*x(-1) + e; end;
steady_state_model; x = mu; y = beta*exp(theta*mu)/(1 - beta*exp(theta*mu)); end;
shocks; var e; stderr s; end;
"""


def coefficients(result, name):
    """With how often each factor stands in the term."""
    terms = (Counter(term.split("*")) - Counter("1") for term in result.rule["terms"])
    return list(zip(terms, result.rule["coefficients"][name], strict=True))


def value_at(result, name, point):
    return sum(
        value * math.prod(point[factor] ** n for factor, n in term.items())
        for term, value in coefficients(result, name)
    )


def burnside_sum(s):
    """The price is the sum of weight*exp(risk + slope*(x - mu))."""
    beta, theta, rho, mu, i = 0.95, -1.5, 0.4, 0.018, np.arange(1, 2000)
    bracket = i - 2 * rho * (1 - rho**i) / (1 - rho) + rho**2 * (1 - rho ** (2 * i)) / (1 - rho**2)
    return (
        beta**i * np.exp(theta * mu * i),
        (theta * s / (1 - rho)) ** 2 / 2 * bracket,
        theta * rho * (1 - rho**i) / (1 - rho),
    )


@pytest.mark.parametrize("order", [2, 3])
def test_brock_and_mirman(solve, order):
    [result] = solve(BROCK_MIRMAN + f"stoch_simul(order = {order}, irf = 0);").stochastic
    k = result.steady_state["k"]
    assert len(result.rule["terms"]) == math.comb(3 + order, order)
    for term, value in coefficients(result, "k"):
        by_capital = math.prod((0.3 - n) / (n + 1) for n in range(term["k(-1)"])) * k ** (1 - term["k(-1)"])
        by_others = 0.7 ** term["z(-1)"] / math.factorial(term["z(-1)"]) / math.factorial(term["e"])
        assert value == approx(by_capital * by_others if term else 0, abs=1e-10)


@pytest.mark.parametrize("order", [2, 3])
def test_burnside(solve, order):
    [result] = solve(BURNSIDE + f"stoch_simul(order = {order}, irf = 0);").stochastic
    weight, risk, slope = burnside_sum(0.035)
    for term, value in coefficients(result, "y"):
        degree = term.total()
        size = (degree > 0) + risk * (degree + 2 <= order)
        divisor = math.factorial(term["x(-1)"]) * math.factorial(term["e"])
        assert value == approx((weight * size * slope**degree).sum() * 0.4 ** term["x(-1)"] / divisor, rel=1e-9)
    assert result.stochastic_steady_state["y"] == approx((weight * (1 + risk)).sum())


@pytest.mark.parametrize("order", [1, 2, 3])
def test_the_error_shrinks_at_the_rate_of_the_order(solve, order):
    errors, residuals = [], []
    for s in (0.002, 0.001):
        [result] = solve(BURNSIDE + f"stoch_simul(order = {order}, irf = 0, accuracy);", s=s).stochastic
        weight, risk, slope = burnside_sum(s)
        exact = (weight * np.exp(risk + slope * (0.4 * 3 * s + 2 * s))).sum()
        errors.append(abs(result.steady_state["y"] + value_at(result, "y", {"x(-1)": 3 * s, "e": 2 * s}) - exact))
        residuals.append(result.accuracy["mean"]["equation 1"])
    assert math.log2(errors[0] / errors[1]) == approx(order + 1, abs=0.1)
    assert math.log2(residuals[0] / residuals[1]) == approx(order + 1, abs=0.1)


@pytest.mark.parametrize(
    ("right", "slope", "variance"),
    [
        ("exp(x(+2))", 0.25, 1.25),
        ("exp(x)*exp(x(+3))/exp(x(+2))", 1 - 0.125, 1 + 0.25 + 0.0625),
        ("exp(x(+1))*ahead", 0.75, 1 + 1.5**2),
        ("exp(x + e(+1) + e(+2))", 1, 2),
    ],
)
def test_a_long_lead_in_a_nonlinear_term_has_its_own_expectation(solve, right, slope, variance):
    text = f"""var x y; varexo e; model; # ahead = exp(x(+2)); x = 0.5*x(-1) + e; y = {right}; end;
    initval; y = 1; end; shocks; var e = 0.01; end; stoch_simul(order = 3, irf = 0);"""
    [result] = solve(text).stochastic
    rule = dict(zip(result.rule["terms"], result.rule["coefficients"]["y"], strict=True))
    risk = 0.01 * variance / 2
    assert [rule[term] for term in ("1", "e", "e*e", "e*e*e")] == approx(
        [risk, slope * (1 + risk), slope**2 / 2, slope**3 / 6]
    )


def test_a_long_sum_inside_a_function_and_a_power_of_zero(solve):
    shocks = [f"e{n}" for n in range(20)]
    text = f"""var y w; varexo {" ".join(shocks)}; parameters a; a = 2;
    model; y = exp({" + ".join(f"{shock}^a + {shock}" for shock in shocks)}); w = (1 + e0)^(2 + e1); end;
    initval; y = 1; w = 1; end; shocks; var e0 = 1; end; stoch_simul(order = 3, irf = 0);"""
    [result] = solve(text).stochastic
    y, w = (dict(zip(result.rule["terms"], result.rule["coefficients"][name], strict=True)) for name in "yw")
    assert [y["e3*e3"], y["e3*e7"], y["e3*e3*e3"], y["e3*e3*e7"], y["e1*e3*e7"]] == approx([1.5, 1, 7 / 6, 1.5, 1])
    assert [w["e0*e0"], w["e0*e1"], w["e0*e0*e1"], w["e0*e1*e1"]] == approx([1, 1, 1.5, 0])


@pytest.mark.parametrize("right", ["inner*inner*(1 + w)", "(exp(e + u) - exp(w*e))^2*(1 + w)*exp(v - v)"])
def test_a_local_whose_slope_is_zero_still_curves_its_equation(solve, right):
    text = f"""var y; varexo e u w v; model; # inner = exp(e + u) - exp(w*e); y = {right}; end;
    shocks; var e = 1; end; stoch_simul(order = 3, irf = 0);"""
    [result] = solve(text).stochastic
    y = dict(zip(result.rule["terms"], result.rule["coefficients"]["y"], strict=True))
    assert [y["e*u"], y["e*e*e"], y["e*e*u"], y["e*e*w"], y["u*u*w"]] == approx([2, 1, 3, -1, 1])


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_sylvester_with_complex_roots(degree):
    random = np.random.default_rng(degree)
    left, right = random.normal(size=(3, 3)) / 3, random.normal(size=(4, 4)) / 3
    sides = (
        random.normal(size=(3, 4))
        if degree == 1
        else monomials(4, degree).tensors(random.normal(size=(3, monomials(4, degree).count)))
    )
    found = Sylvester(left, np.array([1, 10, 0.1]), right, np.arange(1.0, 5)).solve(sides)
    assert found + np.tensordot(left, substituted(found, right), 1) == approx(sides)


@pytest.mark.parametrize("count", [1, 3, 5, 13])
def test_quadrature_has_the_normal_moments(count):
    nodes, weights = normal_quadrature(count)
    assert (nodes * weights) @ nodes.T == approx(np.eye(count)) and weights.sum() == approx(1)
    assert count > 12 or (nodes**2 * weights) @ nodes.T**2 == approx(1 + 2 * np.eye(count))


@pytest.mark.parametrize("order", [2, 3])
def test_pruned_moments_are_those_of_the_pruned_simulation(solve, order):
    """With a short memory, quadrature over all the shocks that matter gives the moments exactly."""
    from modc.solvers.perturbation.pruned_moments import pruned_moments
    from modc.solvers.perturbation.rule import Rule
    from modc.solvers.perturbation.simulation import simulate
    from modc.solvers.perturbation.stationary import stationary_part

    random, rows = np.random.default_rng(1), np.arange(3)
    linear, quadratic, cubic = (random.normal(size=(3, width)) / 2 for width in (3, 6, 10))
    linear[:2, :2] = [[0, 0], [0.7, 0]]
    rule = Rule(rows[:2], np.ones(3), linear, random.normal(size=3), quadratic, random.normal(size=(3, 3)), cubic)
    rule = rule.to_order(order)
    nodes, weights = np.polynomial.hermite_e.hermegauss(4)
    chosen = np.array(list(product(range(4), repeat=8)))
    weights = (weights / weights.sum())[chosen].prod(axis=1)
    paths = simulate(rule, np.zeros((2, 1)), nodes[chosen][None], rows, pruning=True)[0]
    last, before = (paths[..., date] - (paths[..., date] @ weights)[:, None] for date in (-1, -2))
    moments = pruned_moments(stationary_part(rule, np.eye(1), margin=1e-6), rows, 1)
    assert moments.covariance == approx((last * weights) @ last.T)
    assert moments.lagged[0] == approx((last * weights) @ before.T)


@pytest.mark.parametrize("order", [2, 3])
def test_a_long_pruned_simulation_approaches_the_theoretical_moments(solve, order):
    text = """var x y; varexo e; model; x = 0.6*x(-1) + e; y = 0.5*y(-1) + x + x^2 + 0.3*x*y(-1) + 0.2*x^3; end;
    shocks; var e; stderr 0.4; end;"""
    text += f"stoch_simul(order = {order}, pruning, irf = 0); stoch_simul(order = {order}, periods = 400000, nodecomposition);"
    theory, sample = solve(text).stochastic
    assert theory.moments["mean"]["y"] == approx(2 * (0.25 + 0.3 * 0.6 * 0.25 / 0.7))
    assert sample.moments["variance"] == approx(theory.moments["variance"], rel=0.03)
    assert sample.moments["autocorrelation"]["y"] == approx(theory.moments["autocorrelation"]["y"], abs=0.01)


QUADRATIC = "var x; varexo e; parameters s; s = 0.02; model; x = 0.8*x(-1) + 0.3*x(-1)^2 + e; end; shocks; var e; stderr s; end;"


def test_without_pruning_a_path_follows_the_rule_itself(solve):
    for path in solve(QUADRATIC + "stoch_simul(periods = 7300, simul_replic = 2, irf = 0);").paths:
        assert path["x"][1:] == approx(0.8 * path["x"][:-1] + 0.3 * path["x"][:-1] ** 2 + path["e"][1:], abs=1e-14)


def test_an_explosion_is_reported_and_pruning_cures_it(solve):
    exploded = solve(QUADRATIC + "stoch_simul(periods = 6000);", s=0.3)
    assert len(exploded.notices) == 2 and all("explodes" in text and "pruning" in text for text in exploded.notices)
    assert (
        np.isnan(exploded.path["x"][-1]) and np.nanmax(exploded.path["x"]) < 1000 and not exploded.stochastic[0].moments
    )
    pruned = solve(QUADRATIC + "stoch_simul(periods = 6000, pruning);", s=0.3)
    assert not pruned.notices and np.isfinite(pruned.stochastic[0].irfs["e"]["x"]).all()


@pytest.mark.parametrize("pruning", ["", ", pruning"])
def test_generalised_responses(solve, pruning):
    text = "var x y; varexo e; model; x = 0.5*x(-1) + e; y = x^2 + x^3; end; shocks; var e; stderr 0.5; end;"
    [result] = solve(text + f"stoch_simul(order = 3, irf = 3, drop = 20, replic = 20000{pruning});").stochastic
    push = 0.5 * 0.5 ** np.arange(3)
    assert result.irfs["e"]["x"] == approx(push)
    assert result.irfs["e"]["y"] == approx(push**2 + push**3 + 3 * push / 3, rel=0.03)


def test_at_order_2_a_mean_that_drifts_is_null(solve):
    text = """var p d v w; varexo e; model; p = p(-1) + d; d = 0.5*d(-1) + e; v = d^2; w = 0.5*w(-1) + p(-1)^2; end;
    shocks; var e = 3; end; stoch_simul(irf = 0, pruning);"""
    moments = solve(text).stochastic[0].moments
    assert moments["mean"] == approx({"p": np.nan, "d": 0, "v": 4, "w": np.nan}, nan_ok=True)
    assert moments["variance"]["v"] == approx(32)


def test_a_kink_is_named(solve):
    text = QUADRATIC.replace("var x;", "var x y;").replace("model;", "model; y = max(x, -1) + abs(s);")
    [notice] = solve(text + "stoch_simul(order = 1);").notices
    assert "no effect on a local solution" in notice and "equation 1" in notice and "extended_path" in notice


def test_a_rule_beyond_the_limit_or_without_derivatives_is_refused(fails):
    assert (
        "coefficients, and the limit is"
        in fails(QUADRATIC.replace("+ e;", "+ e(-200);") + "stoch_simul(order = 3);").message
    )
    rough = QUADRATIC.replace("^2", "^1.5") + "stoch_simul;"
    assert "equation 1 (line 1) has no finite second derivative" in fails(rough, modc.SolveError).message


def test_higher_derivatives_are_generated_only_for_a_file_that_asks(tmp_path, cli):
    for order, present in ((1, []), (2, ["second"]), (3, ["second", "third"])):
        (tmp_path / "m.mod").write_text(BURNSIDE + f"stoch_simul(order = {order});")
        assert cli("compile", tmp_path / "m.mod", "--out", tmp_path)[0] == 0
        assert [
            word for word in ("second", "third") if f"def {word}_derivatives" in (tmp_path / "m.py").read_text()
        ] == present


def test_cutting_large_terms_into_parts_changes_no_coefficient(solve, monkeypatch):
    from modc.compiler.symbolic import templates

    text = """var a b c y; varexo e u;
    model;
      a = 0.5*a(-1) + e;  b = 0.3*b(-1) + 0.2*a(-1) + u;  c = exp(a)/(1 + b^2);
      y = 0.5*y(+1)*(c(+1)/c)^(1 + a*b)/(1 + a(+1)*b(-1)*c) + (c*exp(b(+1)) - exp(a(-1)*u))*a*c*c(+1)*(1 + e) + 1;
    end;
    initval; c = 1; y = 2; end; shocks; var e = 0.1; var u = 0.2; end; stoch_simul(order = 3, irf = 0);"""
    in_parts = solve(text).stochastic[0].rule["coefficients"]["y"]
    monkeypatch.setattr(templates, "MOST_IN_A_TERM", 100)
    assert in_parts == approx(solve(text + " // whole").stochastic[0].rule["coefficients"]["y"], abs=1e-11)


def test_as_in_dynare_the_order_is_2_again_in_each_statement(solve):
    results = solve(BURNSIDE + "stoch_simul(order = 1, irf = 0); stoch_simul;").stochastic
    assert [result.order for result in results] == [1, 2] and not results[1].irfs
