"""Faulty and unsolvable continuous-time files get a message in the model's terms, at the right line."""

import pytest

import modc

LINES = {
    "declare": "var x u;  varexo z;",
    "model": "model(continuous);  dot(x) = u + z;  end;",
    "objective": "planner_objective -x^2 - u^2;",
    "constraints": "",
    "more": "",
    "histval": "histval;  x(0) = 1;  end;",
    "command": "optimal_control(horizon = 2);",
}
SADDLE = "saddle_path(horizon = 2, discount_rate = 0.1);"


def check_refusal(kind, changes, line, message):
    with pytest.raises(kind, match=message) as caught:
        modc.loads("\n".join((LINES | changes).values())).solve()
    assert caught.value.line == 1 + list(LINES).index(line)


@pytest.mark.parametrize(
    ("changes", "line", "message"),
    [
        ({"model": "model(continuous);  dot(x) = u - x(-1);  end;"}, "model", "leads or lags"),
        ({"model": "model(continuous);  dot(2*x) = u;  end;"}, "model", r"dot\(\)"),
        ({"model": "model(continuous);  x = u;  end;"}, "model", "needs a state"),
        ({"model": "model(continuous);  dot(x) = u;  u = 1;  end;"}, "objective", "nothing to choose"),
        ({"declare": "var x u idle;  varexo z;"}, "declare", "nothing determines idle"),
        ({"histval": ""}, "command", "no initial value for the state x"),
        ({"histval": "histval;  x(0) = 1;  u(0) = 1;  end;"}, "histval", "only states"),
        ({"objective": "", "command": SADDLE}, "model", "1 equation for 2 variables"),
        ({"objective": "planner_objective -x^2 - u*others(u);"}, "objective", r"others\(\) needs saddle_path"),
        ({"more": "terminal_objective u;"}, "more", "depends on the control u"),
        ({"more": "terminal_objective x;", "command": SADDLE}, "more", "no last date"),
        ({"more": "shocks;  var z;  periods 1;  values 1;  end;"}, "more", "lasts no time"),
        ({"more": "shocks(learnt_in = 1);  var z;  periods 0:2;  values 1;  end;"}, "more", "before it is learnt"),
        ({"command": "optimal_control;"}, "command", "needs a horizon"),
        ({"command": "optimal_control(horizon = -1);"}, "command", "horizon must be"),
        ({"command": "optimal_control(horizon = 1, segments = 2.5);"}, "command", "whole number"),
        ({"command": "optimal_control(horizon = 1, method = collocation, steps = 2);"}, "command", "method = rk4"),
        ({"command": "saddle_path(horizon = 2);"}, "command", "discount_rate"),
        ({"command": "perfect_foresight_setup(periods = 3);"}, "command", "discrete time"),
    ],
)
def test_faults(changes, line, message):
    check_refusal(modc.ModelError, changes, line, message)


@pytest.mark.parametrize(
    ("changes", "line", "message"),
    [
        (
            {"constraints": "constraints;  u <= 1;  end;", "more": "constraints(terminal);  x >= 5;  end;"},
            "more",
            "no path was found.*`u <= 1`.*`x >= 5`",
        ),
        ({"constraints": "constraints;  2 <= u <= 1;  end;"}, "constraints", "infeasible.*no value of u"),
        ({"constraints": "constraints;  x >= 2;  end;"}, "constraints", "infeasible.*at the start.*x = 1"),
        ({"objective": "planner_objective u;"}, "objective", "unbounded.*u rises"),
        # The slope of these objectives vanishes, so a solver left to itself reports success at some large value.
        ({"objective": "planner_objective log(u);"}, "objective", "unbounded.*u rises"),
        (
            {"objective": "planner_objective -1/u^2;", "constraints": "constraints;  u >= 0;  end;"},
            "objective",
            "unbounded",
        ),
        # Zero meets the first-order conditions, and is the minimum.
        ({"objective": "planner_objective u^2;", "histval": "histval;  x(0) = 0;  end;"}, "objective", "unbounded"),
        ({"objective": "planner_objective log(-1 - u^2);"}, "objective", "cannot be evaluated"),
        ({"objective": "planner_objective x^2 + u^2;", "command": SADDLE}, "objective", "do not maximise"),
        ({"objective": "planner_objective u - x^2;", "command": SADDLE}, "command", "do not determine u"),
        (
            {"constraints": "constraints;  x >= 0.5;  end;", "command": SADDLE},
            "constraints",
            "bind at the steady state",
        ),
    ],
)
def test_problems_without_an_answer(changes, line, message):
    check_refusal(modc.SolveError, changes, line, message)
