"""Several steady states: the best is taken, and the others are named."""

import pytest
from pytest import approx

LAKE = """var x a {}; parameters b c x0 guess; b = 0.65; c = 0.5; guess = 1.5;
model(continuous); dot(x) = a - b*x + x^2/(1 + x^2); {} end; planner_objective log(a) - c*x^2;
initval; x = guess; a = 0.2; end; histval; x(0) = x0; {} end; saddle_path(horizon = 100, discount_rate = 0.03);"""
CLEAR, TURBID = 0.4530098, 1.4369612


# The values are from a direct transcription in CasADi.
@pytest.mark.parametrize(
    ("start", "guess", "rest", "value"),
    [(0.2, 1.5, CLEAR, -71.360435), (0.8, 1.5, CLEAR, -76.43651), (0.9, 0.4, TURBID, -77.03992)],
)
def test_the_lake_goes_to_the_better_steady_state_whatever_the_guess(solve, start, guess, rest, value):
    scenario = solve(LAKE.format("", "", ""), x0=start, guess=guess)
    assert scenario.steady_state["x"] == approx(rest, rel=1e-5) and scenario.path.objective == approx(value)
    assert "0.45301" in scenario.notices[0] and "1.43696" in scenario.notices[0]
    assert 0.8 < scenario.path.details["indifference"][0] < 0.9


def test_with_two_states_another_steady_state_turns_up_and_is_compared(solve):
    scenario = solve(LAKE.format("z", "dot(z) = x - z;", "z(0) = 1;"), x0=0.8)
    assert scenario.steady_state["x"] == approx(CLEAR, rel=1e-5) and "worth -76.54" in scenario.notices[0]


def test_a_symmetric_problem_is_indifferent_in_the_middle(solve):
    text = """var x u; model(continuous); dot(x) = u; end; planner_objective -(x^2 - 1)^2 - u^2;
    initval; x = 1; end; histval; x(0) = -0.1; end; saddle_path(horizon = 10, discount_rate = 0.1);"""
    scenario = solve(text)
    assert scenario.steady_state["x"] == approx(-1) and scenario.path.details["indifference"] == approx([0], abs=1e-6)


def test_a_game_keeps_the_guess_and_names_the_other(solve):
    text = LAKE.format("", "", "").replace("= a -", "= a + 0.01*others(a) -")
    scenario = solve(text, x0=0.8)
    assert scenario.steady_state["x"] > 1 and "a path leads there too" in scenario.notices[0]
