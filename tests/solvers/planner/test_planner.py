"""A planner's problem in discrete time, against closed forms and a direct maximisation."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

import modc

GROWTH_FILE = Path(__file__).parents[3] / "models/optimal_growth.mod"
RAMSEY = """var k c; varexo a; parameters alpha beta delta k0; alpha = 0.3; beta = 0.95; delta = 1; k0 = 0.05;
model; k = exp(a)*k(-1)^alpha + (1 - delta)*k(-1) - c; end;
planner_objective {objective}; {constraints} ramsey_model(planner_discount = beta);
initval; k = 1; c = 0.5; end; {steady} histval; k(0) = k0; end; {run}"""


def ramsey(objective="log(c)", constraints="", steady="steady;", run="simul(periods = 150);"):
    return RAMSEY.format(objective=objective, constraints=constraints, steady=steady, run=run)


def test_log_utility_with_full_depreciation(solve):
    scenario = solve(ramsey(steady="steady; check;"))
    path = scenario.path
    assert path["k"][1:100] == approx(0.285 * path["k"][:99] ** 0.3)
    assert path["shadow_k"][1:] == approx(1 / path["c"][1:])
    assert path.objective == approx(np.log(path["c"][1:151]) @ 0.95 ** np.arange(150))
    assert scenario.checks[0].stable and not scenario.notices


@pytest.mark.parametrize(
    ("constraint", "roots"),
    [("c >= 0.1*k(-1)", [0.3, 1 / 0.285]), ("k >= 0.01", [0.3, 1 / 0.285]), ("k <= 0.1", []), ("2*k <= 0.2", [])],
)
def test_check_counts_a_constraint_only_if_it_binds(solve, constraint, roots):
    [check] = solve(ramsey(constraints=f"constraints; {constraint}; end;", steady="steady; check;", run="")).checks
    assert [modulus for modulus in check.moduli if modulus > 1e-6] == approx(roots) and check.stable


def test_the_discount_factor_follows_a_scenario_and_otherwise_stays(solve):
    in_scenario = solve(ramsey(steady="scenario impatient; beta = 0.5; end; steady;", run=""))
    assert in_scenario.steady_state["k"] == approx(0.15 ** (1 / 0.7))
    plain = solve(ramsey(steady="beta = 0.5; steady;", run=""))
    assert plain.steady_state["k"] == approx(0.285 ** (1 / 0.7)) and "planner_discount" in plain.notices[0]


def test_a_floor_on_investment_binds_exactly(solve):
    path = solve(ramsey(constraints="constraints; k >= (1 - delta)*k(-1); end;"), delta=0.1, k0=60).path
    [[[first, last]]] = path.binding.values()
    capital = 60 * 0.9 ** np.arange(last + 1)
    assert first == 1 and last > 3
    assert path["k"][: last + 1] == approx(capital, rel=1e-13) and path["c"][1 : last + 1] == approx(
        capital[:-1] ** 0.3
    )
    assert (path["shadow_constraint1"][1 : last + 1] > 0).all() and not path["shadow_constraint1"][last + 1 :].any()


def test_a_short_problem_agrees_with_direct_maximisation(solve):
    def consumption(capital):
        before = np.append(8, capital[:-1])
        return before**0.3 + 0.9 * before - capital

    direct = minimize(
        lambda capital: (1 / consumption(capital)) @ 0.95 ** np.arange(6),
        np.linspace(7, 3, 6),
        method="SLSQP",
        bounds=[(2, None)] * 6,
        constraints={"type": "ineq", "fun": lambda capital: 2.1 - consumption(capital)},
        tol=1e-14,
    )
    text = ramsey("-1/c", "constraints; k >= 2; c <= 2.1; end;", "", "simul(periods = 6);")
    path = solve(text, delta=0.1, k0=8).path
    assert path.objective == approx(-direct.fun, rel=1e-8) and path["c"][1:7] == approx(consumption(direct.x), abs=1e-5)


def test_a_surprise_keeps_the_closed_form(solve):
    run = """shocks(learnt_in = 4); var a; periods 4; values 0.3; end;
    perfect_foresight_with_expectation_errors_setup(periods = 60); perfect_foresight_with_expectation_errors_solver;"""
    path = solve(ramsey(run=run)).path
    assert path["a"][4] == 0.3 and path["k"][1:30] == approx(0.285 * np.exp(path["a"][1:30]) * path["k"][:29] ** 0.3)


@pytest.mark.parametrize("players", [1, 3])
def test_others_gives_the_nash_equilibrium(solve, players):
    text = """var q P; parameters N; model; P = 12 - q - (N - 1)*others(q); end;
    planner_objective P*q; ramsey_model(planner_discount = 0.9); steady;"""
    assert solve(text, N=players).steady_state["q"] == approx(12 / (players + 1))


LOSS = """var p x; varexo u; model; p = 0.99*p(+1) + 0.2*x + u; end; planner_objective .5*x^2 + p^2;
ramsey_model(planner_discount = 0.99); {} steady; shocks; var u; periods 1; values 1; end; simul(periods = 80);"""


def test_commitment_follows_the_targeting_rule_and_says_that_it_minimises(solve):
    scenario = solve(LOSS.format(""))
    assert scenario.path["p"][1:80] == approx(-0.5 / 0.2 * np.diff(scenario.path["x"])[:79], abs=1e-10)
    assert "not a local maximum" in scenario.notices[0]


def test_ramsey_constraints_bound_a_loss(solve):
    path = solve(LOSS.format("ramsey_constraints; x > -0.2; end;")).path
    assert path["x"].min() == -0.2 and path.binding["x > -0.2"][0][0] == 1


@pytest.mark.parametrize(
    ("objective", "constraints", "words"),
    [
        ("x^2 - y^2", "", "not a local maximum: it is a saddle"),
        ("x^2 + y^2", "constraints; x <= 5; end;", "not a local maximum: it is a minimum"),
        ("-x^2 - y^2", "constraints; x >= 1; y >= 1; w <= 1; end;", "infeasible"),
        ("x - y^2", "constraints; x >= 0; end;", "unbounded"),
    ],
)
@pytest.mark.parametrize("command", ["simul(periods = 3);", "steady; simul(periods = 3);"])
def test_problems_without_a_maximum(fails, objective, constraints, words, command):
    text = f"var x y w; model; w = x + y; end; planner_objective {objective}; {constraints} ramsey_model(planner_discount = 0.9);"
    assert words in fails(text + command, modc.SolveError).message


def test_a_cake_is_shared_out_by_the_discount_factor_and_needs_its_constraint(solve, fails):
    text = """var w c; model; w = w(-1) - c; end; planner_objective log(c); {} ramsey_model(planner_discount = 0.9);
    initval; w = 0.5; c = 0.1; end; histval; w(0) = 1; end; simul(periods = 5);"""
    shares = 0.9 ** np.arange(5)
    assert solve(text.format("constraints; w >= 0; end;")).path["c"][1:6] == approx(shares / shares.sum())
    assert "unbounded" in fails(text.format(""), modc.SolveError).message


def test_a_binding_constraint_does_not_depend_on_the_units(solve):
    text = """var k c; parameters A; model; k = A*k(-1)^0.3 + 0.9*k(-1) - c; end; planner_objective -c^-2;
    constraints; k >= 0.9*k(-1); end; ramsey_model(planner_discount = 0.95);
    initval; k = 2*A^(1/0.7); c = k/2; end; steady; histval; k(0) = 100*k; end; simul(periods = 200);"""
    plain, large = solve(text, A=1).path, solve(text, A=1e5).path
    assert large.binding == plain.binding != {} and large["c"] == approx(1e5 ** (1 / 0.7) * plain["c"])


def test_conditions_are_printed(cli, tmp_path):
    (tmp_path / "m.mod").write_text(ramsey())
    assert "c:  1/c - shadow_k = 0" in cli("check", tmp_path / "m.mod", "--conditions")[1]
    assert r"\frac{1}{{c}_{t}}" in cli("check", tmp_path / "m.mod", "--conditions", "latex")[1]


@pytest.mark.parametrize(
    ("capital", "gamma", "growth"),
    [(0.1, 0.5, 0), (200, 1, 0), (200, 5, 0), (0.1, 5, 1), pytest.param(200, 1, 1, marks=pytest.mark.slow)],
)
def test_the_shipped_model_satisfies_the_euler_equation(capital, gamma, growth):
    parameters = {"K0": capital, "gamma": gamma, "gA": 0.015 * growth, "lg": 0.0268 * growth}
    path = modc.load(GROWTH_FILE).solve(parameters)["baseline"].path
    per_head, saving = path["C"][1:202] / path["L"][:201], path["s"][1:202]
    returns = (0.94 + 0.3 * path["Y"][2:202] / path["K"][1:201]) / 1.015
    interior = (saving[:-1] > 0) & (saving[1:] > 0)
    assert saving.min() >= 0 and interior.sum() > 100
    assert ((per_head[1:] / per_head[:-1]) ** gamma)[interior] == approx(returns[interior], rel=1e-8)


def test_the_first_hundred_periods_do_not_depend_on_the_horizon():
    paths = [
        modc.load(GROWTH_FILE, {"PERIODS": periods}).solve({"gA": 0.015})["baseline"].path for periods in (600, 900)
    ]
    assert paths[0]["C"][1:101] == approx(paths[1]["C"][1:101], rel=1e-9)
