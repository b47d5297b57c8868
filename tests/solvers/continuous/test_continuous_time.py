"""Continuous models that mention t, against closed forms."""

import numpy as np
import pytest
from numpy import clip, exp, maximum
from numpy.testing import assert_allclose
from scipy.special import erf

import modc

IDLE = "var x u;  model(continuous);  dot(x) = u + {};  end;  planner_objective -u^2;  histval;  x(0) = 1;  end;"
DECAY = "var x;  model(continuous);  dot(x) = {} - x;  end;  histval;  x(0) = 0;  end;  saddle_path(horizon = 100);"
AT_REST = """var x u;  model(continuous);  dot(x) = u;  end;  planner_objective {} - x^2 - u^2;
histval;  x(0) = 0;  end;  saddle_path(horizon = 10, discount_rate = 0.05);"""


@pytest.mark.parametrize("options", ["method = collocation", "method = rk4", "segments = 5"])
def test_a_comparison_of_time_gets_a_node(solve, options):
    path = solve(IDLE.format("(t > 37.2)*(t <= 37.201)") + f"optimal_control(horizon = 100, {options});").path
    assert_allclose(path["x"], 1 + clip(path.time - 37.2, 0, 0.001), atol=1e-9)
    assert {37.2, 37.201} <= set(path.time)


def test_a_comparison_on_the_date_of_news_and_at_the_horizon(solve):
    path = solve(
        """var x u;  varexo a;  parameters T;  T = 0.1*3;
        model(continuous);  dot(x) = u;  end;
        planner_objective -(u - a - (t >= T) - (t >= 1))^2;
        terminal_objective 2*x*(t >= 1);
        histval;  x(0) = 0;  end;
        endval(learnt_in = 0.3);  a = 2;  end;
        optimal_control(horizon = 1);"""
    ).path
    assert_allclose(path["u"], np.where(path.time < 0.3, 1, 4), atol=1e-6)


def test_a_short_smooth_pulse_is_not_stepped_over(solve):
    path = solve(IDLE.format("exp(-((t - 37.3)/0.05)^2)") + "optimal_control(horizon = 100);").path
    assert_allclose(path["x"], 1 + 0.025 * np.pi**0.5 * (1 + erf((path.time - 37.3) / 0.05)), atol=1e-5)


def test_a_saddle_path_waits_for_a_late_window(solve):
    path = solve(DECAY.format("(t >= 60)*(t < 70)")).path
    assert_allclose(path["x"], (1 - exp(-clip(path.time - 60, 0, 10))) * exp(-maximum(path.time - 70, 0)), atol=1e-7)


@pytest.mark.parametrize("through_an_equation", [False, True])
def test_a_saddle_path_waits_for_a_late_pulse(solve, through_an_equation):
    pulse = "exp(-(10*(t - 80))^2)"
    text = DECAY.format(pulse)
    if through_an_equation:
        text = DECAY.format("y").replace("var x", "var x y").replace("end;", f"2*y = 2*{pulse};  end;", 1)
    path = solve(text).path
    since = path.time - 80
    assert_allclose(path["x"], 0.05 * np.pi**0.5 * exp(0.0025 - since) * (1 + erf(10 * since - 0.05)), atol=1e-7)


@pytest.mark.parametrize(
    ("payoff", "value"), [("exp(-0.01*t)", 1 / 0.06), ("t", 400), ("(t < 90.1)", 20 * (1 - exp(-0.05 * 90.1)))]
)
def test_the_objective_follows_time_after_the_path_has_settled(solve, payoff, value):
    assert solve(AT_REST.format(payoff)).path.objective == pytest.approx(value, rel=1e-9)


def test_what_never_settles_is_refused(fails):
    assert "never stops changing" in str(fails(DECAY.format("sin(t)"), modc.SolveError))
    assert "no finite value" in str(fails(AT_REST.format("exp(0.05*t)"), modc.SolveError))
