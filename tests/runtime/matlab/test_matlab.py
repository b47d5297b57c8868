"""MATLAB lines are evaluated if they are arithmetic, skipped if they are harmless, and otherwise stop the run."""

import pytest
from pytest import approx

HEAD = "var y; parameters a;\na = 1;\nmodel; y = a; end;\n"


@pytest.mark.parametrize(
    ("lines", "value"),
    [
        ("h = 2^3^2;", 64),
        ("h = -2^2 + 2^-1", -3.5),
        ("v = [1 -2, 3 - 1]; h = sum(v.^2) + numel(v); % note", 12),
        ("v = [1; 2; 3];\nh = v'*v + v(end) + v(end - 1);", 19),
        ("v = 0.5.^(0:2); h = v*ones(3, 1);", 1.75),
        ("v = zeros(1, 2); v(2) = 4; v(4) = 1; h = mean(v);", 1.25),
        ("m = [1 2\n 3 4]; h = m(2, 1) + sum(m(:, 2));", 9),
        ("h = 1 + ...\n 2;", 3),
        ("h = round(2.5) + floor(-0.5) + mod(7, 4) + max([1 5 2]) + cos(pi);", 9),
        ("par.x = 3; h = par.x*a;", 3),
        ("set_param_value('a', 4); h = a + get_param_by_name('a');", 8),
        ("verbatim;\nh = 7;\nend;", 7),
        ("steady;\nh = 5*oo_.steady_state(1);", 5),
        ("h = 2; disp('h = 3; % not code'); figure; plot(h, 'r--')\nif h > 1\n  fprintf('%d', h);\nend", 2),
        ("junk = mystery(3);\nh = 2;", 2),
    ],
)
def test_arithmetic(solve, lines, value):
    assert solve(f"{HEAD}{lines}\na = h;\nsteady;").steady_state["y"] == approx(value)


@pytest.mark.parametrize(
    "lines",
    [
        "a = calibrate(0.9);",
        "h = calibrate(0.9);\na = 2*h;",
        "h = calibrate(0.9);\na = (h > 0);",
        "load calibration.mat",
        "my_script",
        "estimation(datafile = data);",
    ],
)
def test_a_line_that_could_change_a_solve_stops_before_it(fails, lines):
    error = fails(f"{HEAD}steady;\n{lines}\nsteady;")
    assert error.line == 5
    assert len(error.results["baseline"].steady_states) == 1


def test_set_stands_in_for_what_cannot_be_computed(solve):
    assert solve(HEAD + "a = calibrate(0.9);\nsteady;", a=3).steady_state["y"] == 3


def test_after_the_last_solve_anything_is_skipped(solve):
    assert solve(HEAD + "steady;\nmy_script\nsystem('echo');").steady_state["y"] == 1


def test_a_slip_after_a_solve_keeps_what_was_solved(fails):
    error = fails(HEAD + "steady;\nperfect_foresight_slover;")
    assert "did you mean 'perfect_foresight_solver'" in error.message and error.results["baseline"].steady_states


def test_an_assignment_inside_a_matlab_line_leaves_the_parameter(solve):
    scenario = solve(HEAD + "h = 2; a = 3;\nsteady;")
    assert scenario.steady_state["y"] == 1 and "unchanged" in scenario.notices[0]
