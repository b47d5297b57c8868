"""Every steady state respects the bounds or says that it does not, and a bound may be any expression."""

import pytest
from pytest import approx

FLOORED = "var a y; varexo x; parameters b; b = 0.5; model; [mcp = 'a > 0'] a = x; y = 0.5*y(+1) + b + a; end;"
SIMULATE = "perfect_foresight_setup(periods = 5); perfect_foresight_solver(lmmcp);"


def test_a_calibration_keeps_the_bounds(solve):
    scenario = solve(f"{FLOORED} initval; x = -1; end; calibration; parameters b; y = 2; end; {SIMULATE}")
    assert scenario.calibrations == [{"b": approx(1)}] and scenario.steady_state["a"] == 0
    assert scenario.path["y"] == approx(2) and not scenario.notices


def test_a_bound_may_hold_the_parameter_that_is_calibrated(solve):
    text = "var a; varexo x; parameters limit; limit = 0; model; a = x _|_ a >= limit; end; initval; x = -5; end;"
    assert solve(f"{text} calibration; parameters limit; a = -2; end;").parameters["limit"] == approx(-2)


@pytest.mark.parametrize(
    "reform",
    [
        f"shock_paths; var x; periods 1:end; values -1; end; {SIMULATE}",
        "endval; x = -1; end; perfect_foresight_setup(periods = 5, endval_steady); perfect_foresight_solver(lmmcp);",
        "endval(learnt_in = 2); x = -1; end; perfect_foresight_with_expectation_errors_setup(periods = 5);"
        "perfect_foresight_with_expectation_errors_solver(lmmcp);",
    ],
)
def test_a_terminal_state_that_modc_finds_keeps_the_bounds(solve, reform):
    scenario = solve(f"{FLOORED} initval; x = 1; end; steady; {reform}")
    assert scenario.path.terminal == approx({"a": 0, "y": 1, "x": -1}) and scenario.path["y"][2:] == approx(1)
    assert not scenario.notices


def test_of_two_steady_states_the_one_off_the_bound_is_kept(solve):
    # The Taylor rule and its lower bound also meet at i = 0.
    text = """var i p; parameters r; r = 0.01; model; i = r + p; i = r + 0.02 + 2*(p - 0.02) _|_ i >= 0; end;
    initval; p = -0.02; end; calibration; parameters r; i - p = 0.015; end;"""
    assert solve(text).steady_state == approx({"i": 0.035, "p": 0.02})


@pytest.mark.parametrize("command", ["steady;", "check;", "stoch_simul(order = 1);"])
@pytest.mark.parametrize("formulas", ["", "steady_state_model; a = x; y = 2*(b + a); end;"])
def test_a_steady_state_that_breaks_a_bound_says_so(solve, command, formulas):
    broken, kept = (solve(f"{FLOORED} {formulas} initval; x = {x}; end; {command}").notices for x in (-1, 1))
    assert any("breaks a > 0" in notice for notice in broken) and not any("breaks" in notice for notice in kept)


def test_formulas_may_put_a_variable_on_its_bound(solve):
    formulas = "steady_state_model; a = max(x, 0); y = 2*(b + a); end;"
    assert solve(f"{FLOORED} {formulas} initval; x = -1; end; steady(solve_algo = 10);").steady_state == {
        "a": 0,
        "y": 1,
    }


@pytest.mark.parametrize(
    ("bound", "expected", "binding"),
    [
        ("a >= -0.5*w", [-0.3, -0.1, 3], {"a >= -0.5*w": [[1, 1]]}),
        ("-0.5*w <= a", [-0.3, -0.1, 3], {"-0.5*w <= a": [[1, 1]]}),
        ("a <= w", [-2, -0.1, 1.6], {"a <= w": [[3, 3]]}),
        ("a >= -w(+1)", [-0.98, -0.1, 3], {"a >= -w(1)": [[1, 1]]}),
        ("a >= a(-1) - 1", [-1, -0.1, 3], {"a >= a(-1) - 1": [[1, 1], [4, 5]]}),
        ("a <= x/2", [-2, -0.1, 1.5], {"a <= x/2": [[3, 3]]}),
        ("-w < a < 2*steady_state(w)", [-0.6, -0.1, 2], {"a >= -w": [[1, 1]], "a <= 2*steady_state(w)": [[3, 3]]}),
        ("-1 < a < w", [-1, -0.1, 1.6], {"a >= -1": [[1, 1]], "a <= w": [[3, 3]]}),
    ],
)
def test_a_bound_may_move(solve, bound, expected, binding):
    text = f"""var a w; varexo x; model; a = x _|_ {bound}; w = 1 + 0.2*x; end; initval; w = 1; end; steady;
    shocks; var x; periods 1 2 3; values -2 -0.1 3; end; {SIMULATE}"""
    path = solve(text).path
    assert list(path.series) == ["a", "w"] and path["a"][1:4] == approx(expected) and path.binding == binding
    assert solve(text.replace("(lmmcp)", "")).path["a"][1:4] == approx([-2, -0.1, 3])


@pytest.mark.parametrize("bound", ["2*a > w + 1", "a = w", "w < a > 0", "x > 0"])
def test_a_bound_needs_its_variable(fails, bound):
    assert fails(f"var a w; varexo x; model; w = 1;\n[mcp = '{bound}'] a = x; end;").line == 2
