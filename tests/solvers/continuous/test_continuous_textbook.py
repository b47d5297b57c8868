"""Problems as a newcomer writes them: without guesses, in any units, and sometimes ill posed."""

import numpy as np
import pytest
from numpy import exp
from numpy.testing import assert_allclose

import modc

RAMSEY = """var k c;  parameters unit;  unit = 1;
model(continuous);  dot(k) = unit^0.7*k^0.3 - c - 0.1*k;  end;
planner_objective -c^(-3)/3;
constraints;  dot(k) <= 0.1*k;  end;
histval;  k(0) = unit/2;  end;
"""
FISHERY = """var x e;
model(continuous);  dot(x) = x*(1 - log(x)/2 - e - 2*others(e));  end;
planner_objective {}log(e*x);
histval;  x(0) = 1;  end;
saddle_path(horizon = 20, discount_rate = 0.05);"""


def at_whole_times(path, name):
    return path[name][path.time == path.time.round()]


@pytest.mark.parametrize(
    ("rate", "start", "exact"),
    [
        ("0.2*x^0.5 - 0.1*x", 1, lambda t: (2 - exp(-0.05 * t)) ** 2),
        ("x*(1 - x)", 0.01, lambda t: 1 / (1 + 99 * exp(-t))),
    ],
)
def test_an_unstable_steady_state_at_zero_is_passed_over(solve, rate, start, exact):
    model = f"var x;  model(continuous);  dot(x) = {rate};  end;"
    path = solve(f"{model}  histval;  x(0) = {start};  end;  saddle_path(horizon = 30);").path
    assert_allclose(path["x"], exact(path.time), rtol=1e-6)


@pytest.mark.parametrize(
    "command",
    [
        "constraints(terminal);  k >= 0;  end;  optimal_control(horizon = 50, discount_rate = 0.05);",
        pytest.param(
            "initval;  k = 2*unit;  c = unit;  end;  saddle_path(horizon = 50, discount_rate = 0.05);",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_long_spell_at_a_limit_in_any_units(solve, command):
    plain, large = (solve(RAMSEY + command, unit=unit).path for unit in (1, 1e6))
    assert_allclose(at_whole_times(plain, "k")[:8], exp(0.1 * np.arange(8)) / 2, rtol=1e-5)
    assert_allclose(at_whole_times(large, "c"), 1e6 * at_whole_times(plain, "c"), rtol=1e-4)
    assert 1e18 * large.objective == pytest.approx(plain.objective, rel=1e-6)


@pytest.mark.parametrize(
    ("command", "accuracy"), [("optimal_control(horizon = 400", 1e-3), ("saddle_path(horizon = 50", 1e-6)]
)
def test_an_epidemic_from_a_tiny_seed_breaks_out_on_time(solve, command, accuracy):
    path = solve(
        f"""var x u;  model(continuous);  dot(x) = x*(1 - x)*(1 + u);  end;
        planner_objective -u^2;
        initval;  x = 0.9;  end;  histval;  x(0) = 1e-8;  end;
        {command}, discount_rate = 0);"""
    ).path
    assert_allclose(path["x"], 1 / (1 + (1e8 - 1) * exp(-path.time)), rtol=accuracy)


def test_a_state_too_small_to_resolve_gets_a_notice(solve):
    with pytest.warns(modc.ModcWarning, match="smaller units"):
        solve(
            "var x;  model(continuous);  dot(x) = -x;  end;  histval;  x(0) = 1e-13;  end;  saddle_path(horizon = 5);"
        )


def test_hotelling_exhausts_the_stock_on_time(solve):
    path = solve(
        """var S q;  model(continuous);  dot(S) = -q;  end;
        planner_objective q - q^2/2;
        constraints;  q >= 0;  S >= 0;  end;
        histval;  S(0) = 10*exp(-1);  end;
        optimal_control(horizon = 30, discount_rate = 0.1);"""
    ).path
    assert_allclose(path["q"], np.maximum(0, 1 - exp(0.1 * path.time - 1)), atol=1e-4)


def test_players_maximise(solve):
    path = solve(FISHERY.format("")).path
    assert_allclose(path["e"], 0.55, rtol=1e-7)
    assert_allclose(np.log(path["x"]), -1.3 * (1 - exp(-path.time / 2)), atol=1e-7)


@pytest.mark.slow
def test_players_who_would_minimise_are_refused(fails):
    assert "do not maximise" in str(fails(FISHERY.format("-"), modc.SolveError))


def test_a_terminal_condition_on_what_a_control_can_move_at_once(fails):
    error = fails(
        """var x u y;  model(continuous);  dot(x) = u;  y = u + x;  end;
        planner_objective -u^2 - y^2;
        constraints(terminal);  y = 3;  end;
        histval;  x(0) = 1;  end;  optimal_control(horizon = 5);"""
    )
    assert "depends on the control y" in str(error)


def test_a_prize_that_no_slope_shows_gets_a_notice(solve):
    with pytest.warns(modc.ModcWarning, match="cannot see what a change in `x > 1`"):
        solve(
            """var x u;  model(continuous);  dot(x) = u;  end;
            planner_objective 10*(x > 1) - u^2;
            histval;  x(0) = 0;  end;  optimal_control(horizon = 5);"""
        )
