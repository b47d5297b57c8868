"""Planners that Newton cannot solve from a flat guess, against closed forms."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

import modc

GROWTH = """var k c a; parameters alpha beta g k0 T;
model; k = a*k(-1)^alpha - c; a = (1 + g)*a(-1); end;
planner_objective log(c); constraints; k >= 0; end; ramsey_model(planner_discount = beta);
initval; k = 1; c = 0.5; a = 1; end; histval; k(0) = k0; a(0) = 1; end; simul(periods = T);"""


@settings(max_examples=20, phases=[Phase.generate])
@given(
    alpha=st.floats(0.2, 0.6),
    beta=st.floats(0.85, 0.99),
    g=st.floats(-0.01, 0.05),
    k0=st.floats(0.01, 50),
    T=st.integers(2, 200),
)
def test_brock_and_mirmans_finite_horizon(**parameters):
    path = modc.loads(GROWTH).solve(parameters)["baseline"].path
    alpha, periods = parameters["alpha"], parameters["T"]
    patience, left = alpha * parameters["beta"], periods - np.arange(1, periods + 1)
    saving = patience * (1 - patience**left) / (1 - patience ** (left + 1))
    capital = [parameters["k0"]]
    for period, rate in enumerate(saving, 1):
        capital.append(rate * (1 + parameters["g"]) ** period * capital[-1] ** alpha)
    assert path["k"][: periods + 1] == approx(capital, rel=1e-7)


@pytest.mark.parametrize(("gamma", "periods"), [(2, 150), (0.5, 100), (4, 300)])
def test_curved_utility_and_lasting_capital_meet_the_euler_equation(solve, gamma, periods):
    text = f"""var k c i y a; model; y = a*k(-1)^0.3; c + i = y; k = 0.9*k(-1) + i; a = 1.04*a(-1); end;
    planner_objective c^(1 - {gamma})/(1 - {gamma}); constraints; i >= 0; end; ramsey_model(planner_discount = 0.95);
    initval; k = 3; c = 1; i = 0.3; y = 1.3; a = 1; end; histval; k(0) = 3; a(0) = 1; end; simul(periods = {periods});"""
    path = solve(text).path
    now = np.flatnonzero((path["i"][1:periods] > 0) & (path["i"][2 : periods + 1] > 0)) + 1
    returns = 0.9 + 0.3 * path["y"][now + 1] / path["k"][now]
    assert len(now) > periods - 15 and path["i"][periods] == 0 and path["y"][periods] > 100
    assert (path["c"][now + 1] / path["c"][now]) ** gamma == approx(0.95 * returns, rel=1e-8)


TRACKING = """var x y; varexo low high; model; y = x; end; planner_objective log(y) - y; constraints; {} end;
ramsey_model(planner_discount = 0.9); initval; x = 5; y = 5; low = 0.1; high = 9; end;
shocks; var low; periods 2 3; values 3 0.5; var high; periods 2 3; values 3 0.5; end; simul(periods = 4);"""


@pytest.mark.parametrize("constraints", ["low <= x <= high;", "low*x <= x*y; 2*x*y <= 2*high*x;"])
def test_bounds_that_move_and_meet(solve, constraints):
    scenario = solve(TRACKING.format(constraints))
    path = scenario.path
    assert path["x"][1:5] == approx([1, 3, 0.5, 1]) and not any("singular" in notice for notice in scenario.notices)
    assert list(path.binding.values()) == [[[2, 2]], [[3, 3]]]
    assert min(path["shadow_constraint1"][1:5].min(), path["shadow_constraint2"][1:5].min()) == 0


def test_equal_plain_bounds(solve):
    path = solve(TRACKING.format("2 <= x <= 2;")).path
    assert path["x"][1:5].tolist() == [2] * 4 and path["shadow_x_min"][1:5] == approx(0.5)


def test_only_what_is_shown_is_called_infeasible(fails):
    shown = fails(TRACKING.format("x >= low; y <= 2;"), modc.SolveError).message
    assert "is infeasible" in shown and "x >= low" in shown and "period 2" in shown
    searched = fails(TRACKING.format("x >= low; y^2 <= 4;"), modc.SolveError).message
    assert "no path was found" in searched and "is infeasible" not in searched and "y^2 <= 4" in searched


def test_a_habit_leaves_no_trace_of_the_period_after_a_finite_horizon(solve):
    path = solve("""var k c felt; parameters h; h = 0.6;
        model; # surplus = c - h*c(-1); k = 1.05*k(-1) - c; felt = surplus; end;
        planner_objective log(surplus); constraints; k >= 0; end; ramsey_model(planner_discount = 0.95);
        initval; k = 5; c = 1; end; histval; k(0) = 8; c(0) = 0.5; end; simul(periods = 6);""").path
    # Consumption is linear in the surpluses, so each has a fixed price, and gets its discount factor's share of wealth.
    periods = np.arange(6)
    habit = np.tril(0.6 ** (periods[:, None] - periods).astype(float))
    present = 1.05 ** -(periods + 1.0)
    inherited = 0.5 * 0.6 ** (periods + 1)
    surplus = 0.95**periods / np.sum(0.95**periods) * (8 - present @ inherited) / (present @ habit)
    assert path["c"][1:7] == approx(inherited + habit @ surplus, rel=1e-9)
    assert path["felt"][1:7] == approx(surplus, rel=1e-9)
    assert path.objective == approx(0.95**periods @ np.log(surplus), rel=1e-9)
