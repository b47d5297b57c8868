"""The first line's options, declarations in passing, and results in which modc once differed from Dynare."""

import numpy as np
import pytest
from pytest import approx

import modc

SIZED = "@#ifndef N\n@#define N = 1\n@#endif\nvar y; model; y = @{N}; end; steady;"


def test_the_first_line_defines_macro_variables_and_the_caller_wins():
    text = "// --+ options: nolog, -DN=3 json=compute +--\n" + SIZED
    assert modc.loads(text).solve()["baseline"].steady_state["y"] == 3
    assert modc.loads(text, {"N": 4}).solve()["baseline"].steady_state["y"] == 4


def test_nostrict(solve, fails):
    text = "var y idle; model; y = 1 + e + u(-1); end; initval; old = 3; e = 2; idle = 1; end; steady;"
    scenario = solve("// --+ options: nostrict +--\n" + text)
    assert scenario.steady_state == {"y": 3} and len(scenario.notices) == 4
    assert "not declared" in fails(text).message


@pytest.mark.parametrize("option", ["exclude_eqs=[rule]", "include_eqs=[name=y]"])
def test_the_first_line_chooses_equations(solve, option):
    text = "var y r; model; y = 2*r; [name = 'rule'] r = 1; end; initval; r = 4; end; steady;"
    assert solve(f"// --+ options: {option} +--\n{text}").steady_state == {"y": 8}


def test_include_folders(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder, size in {"one": 1, "two": 2, "own/three": 3}.items():
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "size.inc").write_text(f"@#define N = {size}")
    file = tmp_path / "own/m.mod"
    file.write_text('// --+ options: -Ithree +--\n@#include "size.inc"\n' + SIZED)
    assert '{"y": 3.0}' in cli("solve", file, "--json")[1]
    assert '{"y": 1.0}' in cli("solve", file, "--json", "-Ione")[1]
    assert modc.load(file, include=["two"]).solve()["baseline"].steady_state["y"] == 2


def test_savemacro(cli, tmp_path):
    file = tmp_path / "m.mod"
    file.write_text(SIZED + "\nvar ?")
    assert cli("check", file, "-DN=7", "--savemacro")[0] == 2
    assert "y = 7;" in (tmp_path / "m-macroexp.mod").read_text()
    (tmp_path / "mine.mod").write_text("kept")
    for name in ("mine.mod", "../outside.mod", "run.sh", "fresh.mod"):
        file.write_text(f"// --+ options: savemacro={name} +--\n{SIZED}")
        assert cli("solve", file)[0] == 0
    assert {path.name for path in tmp_path.iterdir()} == {"m.mod", "m-macroexp.mod", "mine.mod", "fresh.mod"}
    assert (tmp_path / "mine.mod").read_text() == "kept" and not (tmp_path.parent / "outside.mod").exists()


def test_declarations_inside_the_model(solve):
    text = "model; [endogenous = 'k'] k = 2*y; y|e = a|p + u|x; end;\na = 3; initval; u = 1; end; steady;"
    assert list(solve(text).steady_state.items()) == [("k", 8), ("y", 4)]


def test_an_announced_local_may_be_used_before_its_definition(solve, fails):
    text = "var y; model_local_variable q r; model; y = q; # q = 2*r; # r = {}; end; steady;"
    assert solve(text.format(3)).steady_state["y"] == 6
    assert "'q'" in fails(text.format("q")).message


def test_var_log_adds_the_logarithm(solve):
    text = "var(log) y; model; y = 2*y(-1)^0.5; end; initval; y = 3; end; steady; histval; y(0) = 1; end;"
    assert solve(text).steady_state == approx({"y": 4, "LOG_y": np.log(4)})
    assert list(solve(text + "simul(periods = 2);").path["LOG_y"]) == approx(np.log(2) * np.array([0, 1, 1.5]))


def test_the_planners_discount_can_be_set_later(solve):
    # With x = 0.5 x(+1) + u, the conditions give x - 1 = -(1 - 0.5/b) u at rest, where u = x/2.
    text = "var x u; model; x = 0.5*x(+1) + u; end; planner_objective -(x - 1)^2 - u^2; ramsey_model(planner_discount = 0.9);"
    state = solve(text + "\noptimal_policy_discount_factor = 0.6; steady;").steady_state
    assert state["x"] == approx(1 / (1 + (1 - 0.5 / 0.6) / 2))


def test_predetermined_variables_leaves_the_objective_alone(solve):
    problem = "planner_objective -(k - 4)^2 - (c - 1)^2; ramsey_model(planner_discount = 0.9); steady;"
    moved = solve(f"var k c; predetermined_variables k; model; k(+1) = 0.8*k + 1 - c; end; {problem}")
    assert moved.steady_state == approx(solve(f"var k c; model; k = 0.8*k(-1) + 1 - c; end; {problem}").steady_state)


def test_a_planners_terminal_values_pass_through_steady_state_model(solve):
    scenario = solve("""var x u; varexo e; model; x = 0.5*x(+1) + u + e; end; planner_objective -(x - 1)^2 - u^2;
        steady_state_model; x = 2*(u + e); end; ramsey_model(planner_discount = 0.9, instruments = (u));
        steady; endval; e = 0.1; end; simul(periods = 4);""")
    assert scenario.path["x"][-1] == approx(scenario.steady_state["x"] + 0.2)


def test_add_changes_what_was_expected_a_period_earlier(solve):
    path = solve("""var y; varexo e; model; y = e; end; initval; e = 1; end;
        endval(learnt_in = 2); e = 5; end; shocks(learnt_in = 2); var e; periods 3; add 0.5; end;
        perfect_foresight_with_expectation_errors_setup(periods = 4);
        perfect_foresight_with_expectation_errors_solver;""").path
    assert list(path["y"][1:]) == [1, 5, 1.5, 5]
