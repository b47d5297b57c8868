"""A small residual counts only next to the terms of its equation."""

import pytest
from pytest import approx

import modc

TRENDING = """var c k x g; model; 1/c = 0.96/c(+1)*(0.9 + 0.3*(x(+1)/k)^0.7); c + k = k(-1)^0.3*x^0.7 + 0.9*k(-1);
g = 1.02; {} end; initval; c = 1; k = 3; x = 1; end; steady;"""


@pytest.mark.parametrize(
    "law", ["x = 1.019*x(-1);", "x = g*x(-1);", "x = 0.98*x(-1);", "log(x) = log(x(-1)) + 0.01;", "x/x(-1) = g;"]
)
def test_a_trend_is_named_and_not_solved_by_vanishing(fails, law):
    error = fails(TRENDING.format(law), modc.SolveError)
    assert "x has a trend, by equation 4" in error.message and error.line == 2


def test_a_true_zero_passes(solve):
    text = "var x y; model; x = 1.5*x(-1) + 0.1*x^2; y = sqrt(abs(x)) + x^2; end; initval; x = 0.3; y = 1; end; steady;"
    assert solve(text).steady_state == approx({"x": 0, "y": 0}, abs=1e-7)


def test_a_truly_tiny_value_is_found(solve):
    text = """var y; varexo e; model; y = y(-1)/2 + y(+1)/4 + e; end; initval; e = 1e-18; end; steady;"""
    assert solve(text).steady_state["y"] == approx(4e-18, rel=1e-9, abs=0)
