"""Paths without foresight, against closed forms and conserved quantities."""

import numpy as np
import pytest
from pytest import approx

import modc


def forward(variables, equations, start, more="", options="horizon = 10"):
    return f"var {variables}; varexo e; model(continuous); {equations} end; histval; {start} end; {more} forward_path({options});"


def test_solow(solve):
    path = solve(forward("k y", "y = k^0.3; dot(k) = 0.2*y - 0.1*k;", "k(0) = 0.01;", options="horizon = 100")).path
    exact = (2 + (0.01**0.7 - 2) * np.exp(-0.07 * path.time)) ** (1 / 0.7)
    assert path["k"] == approx(exact, rel=1e-8) and path["y"] == approx(exact**0.3, rel=1e-8)


def test_a_cycle_keeps_its_first_integral(solve):
    equations = "dot(x)/x = 1 - y; dot(y)/y = x - 1;"
    path = solve(forward("x y", equations, "x(0) = 2; y(0) = 1;", options="horizon = 50")).path
    assert path["x"] + path["y"] - np.log(path["x"] * path["y"]) == approx(3 - np.log(2), rel=1e-8)


def test_an_epidemic_from_one_case_in_a_billion(solve):
    path = solve(
        forward("s i", "dot(s) = -3*s*i; dot(i) = 3*s*i - i;", "s(0) = 1; i(0) = 1e-9;", options="horizon = 5")
    ).path
    assert path["i"] == approx(1e-9 * np.exp(2 * path.time), rel=1e-4, abs=0)


def test_robertsons_stiff_reactions_with_an_algebraic_equation(solve):
    equations = "dot(a) = -0.04*a + 1e4*b*c; dot(b) = 0.04*a - 1e4*b*c - 3e7*b^2; a + b + c = 1;"
    path = solve(forward("a b c", equations, "a(0) = 1; b(0) = 0;", options="horizon = 40")).path
    # Hairer and Wanner's test problem.
    assert [path[name][-1] for name in "abc"] == approx([0.7158270687, 9.185534765e-6, 0.2841637457], rel=1e-7)
    assert path.details["segments"] < 5000


def test_it_starts_again_at_each_shock_and_ignores_what_is_only_expected(solve):
    shocks = "shocks; var e; periods 2:2.001 6:9; values 1000 5; end; shocks(learnt_in = 4); var e; periods 6:9; values 0; end;"
    path = solve(forward("x y", "dot(x) = e + (t > 9); y^3 + y = 2*e/1000;", "x(0) = 0;", shocks)).path
    assert np.interp([2, 3, 9, 10], path.time, path["x"]) == approx([0, 1, 1, 2], abs=1e-8)
    assert path["y"][path.time == 2] == approx(1)


@pytest.mark.parametrize(
    ("equations", "words"),
    [
        ("dot(x) = -x; dot(y) = y^2;", "y blows up at t = 1"),
        ("dot(x) = 100*x; dot(y) = -y;", "x blows up at t = 6.9"),
        ("dot(x) = -1; dot(y) = sqrt(x);", "beyond t = 1, where x"),
    ],
)
def test_a_breakdown_names_the_variable_and_the_time(fails, equations, words):
    assert words in fails(forward("x y", equations, "x(0) = 1; y(0) = 1;"), modc.SolveError).message


@pytest.mark.slow
def test_chaos_is_not_passed_off_as_a_path(fails):
    lorenz = "dot(x) = 10*(y - x); dot(y) = x*(28 - z) - y; dot(z) = x*y - 8/3*z;"
    text = forward("x y z", lorenz, "x(0) = 1; y(0) = 1; z(0) = 20;", options="horizon = 25, tolerance = 1e-7")
    assert "small errors grow" in fails(text, modc.SolveError).message


def test_every_state_needs_a_start(fails):
    assert "no initial value for the state y" in fails(forward("x y", "dot(x) = y; dot(y) = -x;", "x(0) = 1;")).message
