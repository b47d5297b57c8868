"""Optimal policy, welfare, forecasts and the extended path."""

import numpy as np
import pytest
from pytest import approx

import modc

PHILLIPS = """
var p x u; varexo e; parameters beta kappa weight rho; beta = 0.99; kappa = 0.2; weight = 0.25; rho = 0.5;
model(linear); p = beta*p(+1) + kappa*x + u; u = rho*u(-1) + e; end;
shocks; var e = 1; end;
planner_objective p^2 + weight*x^2;
"""


def test_discretion_leans_against_the_wind(solve):
    scenario = solve(PHILLIPS + "discretionary_policy(instruments = (x), planner_discount = beta, irf = 3);")
    share = 1 / (0.2**2 + 0.25 * (1 - 0.99 * 0.5))
    responses = scenario.stochastic[0].irfs["e"]
    assert responses["p"] == approx(0.25 * share * 0.5 ** np.arange(3))
    assert responses["x"] == approx(-0.2 * share * 0.5 ** np.arange(3))
    loss = share**2 * (0.25**2 + 0.25 * 0.2**2)
    [welfare] = scenario.planner_welfare
    assert welfare["unconditional"] == approx(loss / 0.75 / 0.01)
    assert welfare["conditional"] == approx(loss * 0.99 / 0.01 / (1 - 0.99 * 0.25))


def test_discretion_over_a_backward_model_is_the_linear_regulator(solve):
    from scipy.linalg import solve_discrete_are

    text = """var y i; varexo e; model; y = 1.1*y(-1) + 0.5*i(-1) + e; end; shocks; var e = 1; end;
    planner_objective -y^2 - 0.3*i^2; discretionary_policy(instruments = (i), planner_discount = 0.9, irf = 1);"""
    worth = solve_discrete_are(1.1 * 0.9**0.5, 0.5 * 0.9**0.5, 1, 0.3).item()
    assert solve(text).stochastic[0].irfs["e"]["i"] == approx([-0.9 * 0.55 * worth / (0.3 + 0.9 * 0.25 * worth)])


def test_what_discretion_refuses(fails):
    command = "discretionary_policy(instruments = (x), planner_discount = beta);"
    biased = PHILLIPS.replace("weight*x^2", "weight*(x - 1)^2")
    assert "best value at the steady state" in fails(biased + command, modc.SolveError).message
    assert "2 instruments" in fails(PHILLIPS + command.replace("(x)", "(x, p)")).message
    assert "cannot stand" in fails(PHILLIPS + command + "simul(periods = 5);").message


@pytest.mark.parametrize(
    "commands",
    [
        "ramsey_policy(planner_discount = beta);",
        "ramsey_model(planner_discount = beta); stoch_simul; evaluate_planner_objective;",
    ],
)
def test_commitment_returns_the_price_level(solve, commands):
    scenario = solve(PHILLIPS + commands)
    a = 0.25 / (0.25 * 1.99 + 0.04)
    root = (1 - (1 - 4 * 0.99 * a**2) ** 0.5) / (2 * a * 0.99)
    responses = scenario.stochastic[0].irfs["e"]
    assert responses["p"][0] == approx(root / (1 - root * 0.99 * 0.5))
    assert responses["x"] == approx(-0.2 / 0.25 * responses["p"].cumsum())
    variances = scenario.stochastic[0].moments["variance"]
    assert scenario.planner_welfare[0]["unconditional"] == approx((variances["p"] + 0.25 * variances["x"]) / 0.01)


GROWTH = """var k c; varexo e; model; c + k = exp(e)*k(-1)^0.3; end; initval; k = 0.2; c = 0.4; end;
planner_objective log(c); ramsey_model(planner_discount = 0.95); steady; histval; k(0) = 0.168; end;"""
STEADY_WELFARE = (np.log(0.715) + 0.3 / 0.7 * np.log(0.285)) / 0.05


def test_welfare_in_the_growth_model(solve):
    shocks = "shocks; var e; stderr 0.1; var e; periods 1; values 0.01; end;"
    [welfare] = solve(GROWTH + shocks + "stoch_simul(order = 3, irf = 0); evaluate_planner_objective;").planner_welfare
    assert welfare["unconditional"] == approx(STEADY_WELFARE)
    gain = (0.3 * np.log(0.168 / 0.285 ** (1 / 0.7)) + 0.01) / 0.715
    assert welfare["conditional"] - STEADY_WELFARE == approx(gain, rel=1e-5)


def test_welfare_after_a_perfect_foresight_path(solve):
    [welfare] = solve(
        GROWTH + "stoch_simul(order = 1); simul(periods = 60); evaluate_planner_objective;"
    ).planner_welfare
    assert welfare["conditional"] - STEADY_WELFARE == approx(0.3 * np.log(0.168 / 0.285 ** (1 / 0.7)) / 0.715)


def test_a_forecast_and_its_bands(solve):
    text = """var x; varexo e; model; x = 1 + 0.5*x(-1) + 0.2*x(-2) + e; end; shocks; var e; stderr 2; end;
    histval; x(0) = 1; x(-1) = 5; end; stoch_simul(irf = 0); forecast(periods = 3, conf_sig = 0.95);"""
    [forecast] = solve(text).forecasts
    assert forecast.mean["x"] == approx([1, 2.5, 2.45, 2.725])
    assert forecast.upper["x"] - forecast.mean["x"] == approx(1.959964 * 2 * np.sqrt(np.cumsum([0, 1, 0.25, 0.45**2])))


ANNOUNCED = """var y k; varexo e; varexo_det tax;
model; y = 0.5*y(+1) + tax(+1) + 0.3*tax(-1) - 0.1*k(-1)^2 + e; k = 0.6*k(-1) + y*exp(tax); end;
initval; tax = 0.1; end; steady; shocks; var tax; periods 2:3 7; values 0.11 0.08; end;"""


def test_announced_values_give_the_perfect_foresight_path_ever_more_closely(solve):
    exact = solve(ANNOUNCED + "simul(periods = 100);").path["k"][:6]
    errors = [
        np.abs(solve(ANNOUNCED + f"stoch_simul(order = {order}); forecast;").forecasts[0].mean["k"] - exact).max()
        for order in (1, 2, 3)
    ]
    assert errors[0] < 1e-3 and errors[1] < errors[0] / 20 and errors[2] < errors[1] / 20


def test_the_extended_path_is_exact_where_risk_does_not_matter(solve):
    text = """var k c z; varexo e;
    model; 1/c = 0.285*exp(z(+1))*k^(-0.7)/c(+1); c + k = exp(z)*k(-1)^0.3; z = 0.5*z(-1) + e; end;
    initval; k = 0.2; c = 0.4; end; shocks; var e; stderr 0.3; end; histval; k(0) = 0.1; end;
    extended_path(periods = 20, solver_periods = 50);"""
    path = solve(text).path
    assert len(path.time) == 21 and path["k"][0] == 0.1 and path["e"][1:].std() > 0.1
    assert path["k"][1:] == approx(0.285 * np.exp(path["z"][1:]) * path["k"][:-1] ** 0.3)


def test_the_extended_path_keeps_a_bound(solve):
    text = """var x i y; varexo e; model; x = 0.5*x(-1) + e; [mcp = 'i > -0.5'] i = x; y = i(+1); end;
    shocks; var e = 1; end; extended_path(periods = 40, solver_periods = 30, lmmcp);"""
    path = solve(text).path
    assert path["i"] == approx(np.maximum(path["x"], -0.5)) and path.binding
    assert path["y"] == approx(np.maximum(path["x"] / 2, -0.5))


def test_discretion_in_logs_has_the_welfare_that_it_has_in_levels(solve):
    text = """var y i; varexo e; model; y = 2*(y(-1)/2)^0.8*i(-1)^0.5*exp(e); end; shocks; var e = 0.01; end;
    steady_state_model; y = 2; i = 1; end; planner_objective (y - 2)^2 + (i - 1)^2;
    discretionary_policy(instruments = (i), planner_discount = 0.9);
    discretionary_policy(instruments = (i), planner_discount = 0.9, loglinear);"""
    scenario = solve(text)
    in_levels, in_logs = scenario.stochastic
    assert in_logs.irfs["e"]["y"] == approx(in_levels.irfs["e"]["y"] / 2)
    assert scenario.planner_welfare[1] == approx(scenario.planner_welfare[0])
