"""Parameters that the planner chooses, against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

import modc

CART = """var x v u; varexo push; parameters T; T = 1;
model(continuous); dot(x) = v; dot(v) = u; end; planner_objective -1;
constraints; -1 <= u <= 1 + push; T >= 0.1; end; constraints(terminal); x = 0; v = 0; end;
histval; x(0) = 4; v(0) = 0; end; {} optimal_control(horizon = T, choose = (T){});"""


@pytest.mark.parametrize(
    ("guess", "options"), [pytest.param(0.2, "", marks=pytest.mark.slow), (30, ""), (3, ", method = rk4")]
)
def test_least_time(solve, guess, options):
    scenario = solve(CART.format("", options), T=guess)
    assert scenario.parameters["T"] == approx(4, rel=1e-4) and scenario.path.time[-1] == approx(
        scenario.parameters["T"]
    )
    assert np.interp([1, 3], scenario.path.time, scenario.path["x"]) == approx([3.5, 0.5], rel=2e-4)
    assert list(scenario.path) == ["x", "v", "u", "shadow_x", "shadow_v", "push"]


@pytest.mark.slow
def test_a_shock_keeps_its_date_when_the_horizon_moves(solve):
    text = """var x u; varexo speed; parameters T; T = 1;
    model(continuous); dot(x) = speed*u; end; planner_objective -1; constraints; 0 <= u <= 1; T >= 0.1; end;
    constraints(terminal); x >= 5; end; initval; speed = 1; end; histval; x(0) = 0; end;
    shocks; var speed; periods 2:3 20:21; values 2 3; end; optimal_control(horizon = T, choose = T);"""
    scenario = solve(text)
    assert scenario.parameters["T"] == approx(4, rel=1e-5)
    assert np.interp([2, 3], scenario.path.time, scenario.path["x"]) == approx([2, 4], rel=1e-5)


def test_the_horizon_is_chosen_again_after_news(solve):
    text = """var x u; varexo speed; parameters T; T = 1;
    model(continuous); dot(x) = speed*u; end; planner_objective -1; constraints; 0 <= u <= 1; T >= 0.1; end;
    constraints(terminal); x >= 5; end; initval; speed = 1; end; histval; x(0) = 0; end;
    endval(learnt_in = 3); speed = 0.5; end; optimal_control(horizon = T, choose = T);"""
    assert solve(text).parameters["T"] == approx(7, rel=1e-5)


TREE = """var x; parameters T; T = 5; model(continuous); dot(x) = {}; end; terminal_objective x;
histval; x(0) = 1; end; constraints; T >= 0.01; end; optimal_control(horizon = T, discount_rate = 0.05, choose = (T));"""


def test_a_tree_is_felled_when_it_grows_at_the_rate_of_interest(solve):
    scenario = solve(TREE.format("x/(1 + t)"))
    assert scenario.parameters["T"] == approx(19, rel=1e-4) and scenario.path.objective == approx(20 * np.exp(-0.95))


@pytest.mark.slow
def test_a_horizon_that_has_no_end_is_refused(fails):
    assert "keeps improving" in fails(TREE.format("0.08*x"), modc.SolveError).message


def test_a_free_start(solve):
    text = """var s c; parameters half; half = 1; model(continuous); dot(s) = -c; end;
    planner_objective log(c); terminal_objective -4*half; constraints; c >= 0.001; end; constraints(terminal); s >= 0; end;
    initval; c = 0.1; end; histval; s(0) = 2*half; end;
    scenario free; optimal_control(horizon = 10, choose = (half)); end;
    scenario given; optimal_control(horizon = 10); end;"""
    results = modc.loads(text).solve()
    assert results["free"].parameters["half"] == approx(2.5, rel=1e-5) and results["free"].path["c"] == approx(
        0.5, rel=1e-4
    )
    assert results["given"].parameters["half"] == 1 and results["given"].path["c"] == approx(0.2, rel=1e-4)


SAVING = """var k c; parameters s; s = 0.3; {}
model(continuous); dot(k) = s*k; c = (1 - s)*k; end; planner_objective c; constraints; 0 <= s <= 1; end;
histval; k(0) = 1; end; optimal_control(horizon = 4, choose = (s));"""


def test_a_constant_rate_with_no_other_control(solve):
    best = minimize_scalar(lambda s: -(1 - s) * np.expm1(4 * s) / s, bounds=(0.1, 1), options={"xatol": 1e-10})
    scenario = solve(SAVING.format(""))
    assert scenario.parameters["s"] == approx(best.x, rel=1e-5) and scenario.path.objective == approx(-best.fun)


def test_what_was_computed_from_the_guess_is_refused(fails):
    text = SAVING.format("parameters rest; rest = 1 - s;").replace("(1 - s)*k", "rest*k")
    assert "'rest' is computed from 's'" in fails(text).message
    assert "cannot choose the date" in fails(SAVING.format("").replace("s*k;", "(t < s)*k;")).message
