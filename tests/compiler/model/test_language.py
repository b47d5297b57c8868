"""Each statement against an answer worked out by hand."""

import math

import numpy as np
import pytest
from pytest import approx

import modc

SIMULATE = "perfect_foresight_setup(periods = {}); perfect_foresight_solver;".format
ECHO = "var y; varexo e; model; y = e; end;"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^-1*4", 2),
        ("1/2*3", 1.5),
        ("8/2/2 - 1 - 1", 0),
        ("1d-1 + .5 + 5. + 1E1", 15.6),
        ("2 + (3 > 2) - (1 == 2) + (1 != 2) + (2 <= 2)", 5),
        ("1 < 2 == 1", 1),
        ("(1 > 0) + (1 > 0)", 2),
        ("ln(exp(2)) + LOG10(1000) + sqrt(9) + cbrt(-8)", 6),
        ("max(1, 2) + min(1, 2) + abs(-3) + sign(-2)", 5),
        ("normcdf(0) + normcdf(1, 1, 3) + erf(0) + erfc(0)", 2),
        ("normpdf(1, 1, 2)", 1 / math.sqrt(8 * math.pi)),
        ("10^30/10^29 + 2^-2", 10.25),
        ("min(1/0, 3)", 3),
    ],
)
def test_expressions_mean_the_same_in_and_out_of_the_model(solve, text, value):
    state = solve(f"var x y; parameters a; a = {text}; model; x = {text}; y = a; end; steady;").steady_state
    assert (state["x"], state["y"]) == approx((value, value))


def test_names_that_python_uses_are_ordinary(solve):
    names = "lambda np z p out None def session residuals k k_lag erf_ total periods".split()
    equations = "".join(f"{name} = {n} + 0*k(-1);" for n, name in enumerate(names))
    assert list(solve(f"var {' '.join(names)}; model; {equations} end; steady;").steady_state.values()) == list(
        range(14)
    )


def test_comments_labels_and_capitals(solve):
    results = modc.loads(
        """/* var x; */ VAR y $y_t$ (long_name = 'output; 5% // real', unit = 'bn'), w; % end;
        Parameters a; a = 2; // a = 3;
        MODEL(linear, use_dll); [name = 'end;', other] y = a; /* end; */ w - y; END; Steady(solve_algo = 2);"""
    ).solve()
    assert results["baseline"].steady_state == {"y": 2, "w": 2}
    assert "output; 5% // real" in results.to_json()


def test_long_lags_take_their_own_history_and_what_is_left_out_is_zero(solve):
    path = solve(
        "var y; model; y = y(-1) + 10*y(-2) + 100*y(-3); end; histval; y(0) = 1; y(-2) = 3; end;" + SIMULATE(2)
    ).path
    assert path.time.tolist() == [0, 1, 2]
    assert path["y"] == approx([1, 301, 311])


def test_exogenous_leads_and_lags_reach_the_initial_and_terminal_values(solve):
    text = "var y; varexo e; model; y = e(+2) + 10*e(-2); end; initval; e = 1; end; endval; e = 2; end;"
    assert solve(text + SIMULATE(3)).path["y"][1:4] == approx([12, 12, 22])


def test_a_predetermined_stock_carries_the_date_that_chose_it(solve):
    text = "var k y; predetermined_variables k; model; k(+1) = k/2; y = k; end; histval; k(0) = 8; end;"
    path = solve(text + SIMULATE(2)).path
    assert (path["k"][1:], path["y"][1:]) == (approx([4, 2]), approx([8, 4]))


def test_steady_state_operator_is_the_terminal_one(solve):
    text = """var y gap; varexo e; model; y = y(-1)/2 + e; gap = y - steady_state(y); end;
    steady; endval; e = 1; end; steady;"""
    assert solve(text + SIMULATE(3)).path["gap"][1:] == approx([-1, -0.5, -0.25])


def test_locals_that_double_at_each_level_stay_small(solve):
    chain = "# a0 = x;" + "".join(f"# a{n} = (a{n - 1} + a{n - 1})/2;" for n in range(1, 200))
    assert solve(f"var x; model; {chain} a199^3 = 8; end; initval; x = 1; end; steady;").steady_state["x"] == approx(2)


def test_a_sum_of_5000_terms(solve):
    terms = " + ".join(f"{n}*x^2" for n in range(1, 5001))
    text = f"var x; parameters a; a = {' + '.join(['1'] * 5000)}; model; {terms} = a*5001*2; end; initval; x = 1; end; steady;"
    assert solve(text).steady_state["x"] == approx(2)


def test_shocks_take_lists_ranges_vectors_and_factors(solve):
    text = """initval; e = 1; end;
    v = [7 8 -9]';
    shocks; var e; periods 1 2:3, 4:6; values -1 (1 + 1) (v); var e = 0.1; end;
    mshocks; var e; periods 7; values 3; end;"""
    assert solve(ECHO + text.replace("v = ", "\nv = ") + SIMULATE(8)).path["y"][1:] == approx(
        [-1, 2, 2, 7, 8, -9, 3, 1]
    )


def test_several_simulations_and_overwrite(solve):
    shock = "shocks{}; var e; periods {}; values 1; end; simul(periods = 3);".format
    paths = solve(ECHO + shock("", 1) + shock("", 2) + shock("(overwrite)", 3)).paths
    assert [path["y"][1:].tolist() for path in paths] == [[1, 0, 0], [1, 1, 0], [0, 0, 1]]


def test_steady_state_model_sets_parameters_and_is_verified(solve, fails):
    text = "var y; parameters a b; b = 3; model; y = a*b; end; steady_state_model; h = 6; a = h/b; y = h; end; steady;"
    assert solve(text).parameters == {"a": 2, "b": 3}
    assert solve(text, b=2).parameters["a"] == 3
    assert "gives no steady state" in fails(text, modc.SolveError, a=1).message
    assert solve(text.replace("steady;", "steady(nocheck);"), a=1).notices


def test_set_replaces_every_assignment_and_what_is_derived_follows(solve):
    text = "var y; parameters a b; a = 1; b = 2*a; model; y = a + b; end; steady; a = 5; steady;"
    assert [state["y"] for state in solve(text).steady_states] == [3, 7]
    assert [state["y"] for state in solve(text, a=10).steady_states] == [30, 30]


def test_each_scenario_leaves_the_others_out():
    text = ECHO + "scenario a; end; scenario b; initval; e = 2; end; end; steady;"
    results = modc.loads(text).solve()
    assert {name: scenario.steady_state["y"] for name, scenario in results.items()} == {"a": 0, "b": 2}
    assert list(modc.loads(text).solve(scenarios=["b"])) == ["b"]


def test_static_and_dynamic_tags(solve):
    text = "var y; varexo_det e; model; [static] y = 4; [dynamic] y = y(-1) + e; end; steady;"
    scenario = solve(text + "shocks; var e; periods 2; values 1; end;" + SIMULATE(2))
    assert scenario.path["y"] == approx([4, 4, 5])


@pytest.mark.parametrize(
    ("declarations", "equation", "level"),
    [
        ("trend_var(growth_factor = g) A; var(deflator = A) k;", "k = k(-1)/2 + A(+1)", 1.25 / (1 - 0.4)),
        ("log_trend_var(log_growth_factor = g) A; var(log_deflator = A) k;", "k = k(-1)/2 + A/2", -1.25),
    ],
)
def test_trends_are_divided_out(solve, declarations, equation, level):
    text = f"parameters g; g = 1.25; {declarations} model; {equation}; end; steady;"
    assert solve(text).steady_state["k"] == approx(level)


def test_diff_and_expectation(solve):
    text = """var d x y; varexo e; model; y = e; d = diff(2*y); x = expectation(-1)(y); end;
    initval; e = 1; end; steady; shocks; var e; periods 1:2; values 3; end;"""
    path = solve(text + SIMULATE(3)).path
    assert list(path.series) == ["d", "x", "y"]
    assert (path["d"][1:4], path["x"][1:4]) == (approx([4, 0, -4]), approx([1, 3, 1]))


def test_history_sets_past_expectations_and_a_shock_in_period_zero_does_not(solve):
    text = """var x y; varexo e; model; y = e(-1); x = expectation(-1)(y(-1) + 1); end;
    histval; y(0) = 3; e(0) = 2; end; shocks; var e; periods 0; values 9; end;"""
    scenario = solve(text + SIMULATE(2))
    assert (scenario.path["x"][1], scenario.path["y"][1]) == (4, 2) and "period 0" in scenario.notices[0]


def test_differentiate_forward_vars_ends_flat(solve):
    text = "var p; varexo e; model(differentiate_forward_vars); p = p(+1)/2 + e; end; shocks; var e; periods 2; values 1; end;"
    assert solve(text + SIMULATE(2)).path["p"][1:] == approx([1, 2, 2])


def test_change_type_and_model_editing(solve):
    swapped = (
        "var y; parameters a; a = 1; change_type(var) a; change_type(parameters) y; y = 6; model; y = 2*a; end; steady;"
    )
    assert solve(swapped).steady_state == {"a": 3}
    edited = """var x y w; model; [name = 'x'] x = 1; [name = 'y'] y = x + w; w = 5; end;
    model_replace('x'); x = 2; end; model_remove('w'); initval; w = 7; end; steady;"""
    assert solve(edited).steady_state == {"x": 2, "y": 9}


def test_homotopy_setup_ends_at_the_final_values(solve):
    text = "var y; parameters a; model; y^2 = a; end; initval; y = -1; end; homotopy_setup; a, 1, 400; end;"
    scenario = solve(text + "steady(homotopy_mode = 1, homotopy_steps = 5);")
    assert (scenario.steady_state["y"], scenario.parameters["a"]) == (approx(-20), 400)


def test_endval_steady(solve):
    text = "var p; varexo e; model; p = p(+1)/2 + e; end; endval; e = 1; end;"
    assert solve(text + "perfect_foresight_setup(periods = 2, endval_steady); perfect_foresight_solver;").path["p"][
        1:
    ] == approx([2] * 3)


def test_linear_approximation(solve):
    text = "var y; varexo e; model; y = exp(e); end; steady; shocks; var e; periods 1; values 2; end;"
    assert solve(text + "simul(periods = 2, linear_approximation);").path["y"][1:] == approx([3, 1])


def test_values_from_csv(tmp_path):
    (tmp_path / "data.csv").write_text("date;e;y\r\n2000Q1;0;9\r\n2000Q2;0;4\r\n2000Q3;1;0\r\n2000Q4;2;0\r\n")
    model = "var y; varexo e; model; y = y(-1)/2 + e; end;"
    (tmp_path / "a.mod").write_text(model + "initval_file(datafile = data.csv, first_obs = 2000Q2);" + SIMULATE(2))
    (tmp_path / "b.mod").write_text(
        model + "histval_file(datafile = 'data.csv', first_simulation_period = 2);" + SIMULATE(1)
    )
    assert modc.load(tmp_path / "a.mod").solve()["baseline"].path["y"] == approx([4, 3, 3.5])
    assert modc.load(tmp_path / "b.mod").solve()["baseline"].path["y"] == approx([9, 4.5])
    (tmp_path / "data.csv").write_text("date;e;y\n2000Q1;0;9\n2000Q2;0,5;4.5\n")
    with pytest.raises(modc.ModelError, match="ambiguous") as caught:
        modc.load(tmp_path / "a.mod")
    assert caught.value.line == 3


@pytest.mark.parametrize("equation", ["[mcp = 'r > 0'] r = 1 + e", "r = 1 + e ⟂ r > 0", "r = 1 + e _|_ 0 < r < 9"])
def test_a_floor_holds_exactly_under_lmmcp_only(solve, equation):
    text = f"var r; varexo e; model; {equation}; end; shocks; var e; periods 2; values -3; end;"
    path = solve(text + "simul(periods = 3, lmmcp);").path
    assert path["r"][2] == 0 and path["r"][[1, 3]] == approx([1, 1]) and list(path.binding.values()) == [[[2, 2]]]
    ignored = solve(text + "simul(periods = 3);")
    assert ignored.path["r"][2] == approx(-2) and "lmmcp" in ignored.notices[0]


def test_a_ceiling_and_max_agree(solve):
    text = "var a b; varexo e; model; [mcp = 'a < 1'] a = a(+1)/2 + e; b = min(1, b(+1)/2 + e); end;"
    path = solve(text + "shocks; var e; periods 3; values 5; end; simul(periods = 5, lmmcp);").path
    assert path["a"][1:5] == approx([0.25, 0.5, 1, 0]) and path["b"] == approx(path["a"])


NEWS = "perfect_foresight_with_expectation_errors_setup(periods = 6); perfect_foresight_with_expectation_errors_solver;"


@pytest.mark.parametrize(
    ("blocks", "prices"),
    [
        ("shocks(learnt_in = 3); var d; periods 5; values 1; end;", [0, 0, 0.25, 0.5, 1, 0]),
        ("endval(learnt_in = 3); d = 1; end;", [0, 0, 2, 2, 2, 2]),
        ("endval; d = 1; end; endval(learnt_in = 4); d *= 2; end;", [2, 2, 2, 4, 4, 4]),
        (
            "shocks; var d; periods 3; values 4; end; shocks(learnt_in = 2); var d; periods 3; values 0; end;",
            [1, 0, 0, 0, 0, 0],
        ),
        (
            "shocks; var d; periods 3; values 4; end; shocks(learnt_in = 3); var d; periods 3; add 1; end;",
            [1, 2, 5, 0, 0, 0],
        ),
    ],
)
def test_surprises(solve, blocks, prices):
    path = solve("var p; varexo d; model; p = p(+1)/2 + d; end;" + blocks + NEWS).path
    assert path["p"][1:7] == approx(prices, abs=1e-12)


def test_surprises_from_a_file_and_plans_of_full_length(tmp_path):
    (tmp_path / "news.csv").write_text("name,d,d\nnews,1,2\n1,0,\n2,4,0\n3,0,0\nend,0,8\n")
    commands = NEWS.replace("6", "3, datafile = 'news.csv'").replace("solver", "solver(constant_simulation_length)")
    (tmp_path / "m.mod").write_text("var p; varexo d; model; p = p(+1)/2 + d; end;" + commands)
    assert modc.load(tmp_path / "m.mod").solve()["baseline"].path["p"][1:] == approx([2, 4, 8, 16, 16])


def test_skipped_statements_are_named_and_the_rest_runs():
    text = ECHO + "\nshocks; var e; stderr 0.1; end;\nmatched_moments; y*y; end;\nstoch_simul(order = 1) y;\nsteady;"
    results = modc.loads(text).solve()
    assert results["baseline"].steady_state == {"y": 0}
    assert '{"line": 3, "what": "matched_moments"' in results.to_json()


def test_resid_and_reports(solve):
    scenario = solve("var x y; model; [name = 'walk'] x = x(-1); y = 3; end; resid; model_info; model_diagnostics;")
    assert scenario.residuals == [{"equation 1 'walk'": 0, "equation 2": -3}]
    assert "1 with a lag: x" in scenario.reports[0] and "leaves x undetermined" in scenario.reports[1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    path = tmp_path / "modèle à moi.mod"
    path.write_bytes("// é\nvar\ty;\nmodel; y\u00a0=\u00a02; end;\nsteady;".replace("\n", newline).encode(encoding))
    assert np.isclose(modc.load(path).solve()["baseline"].steady_state["y"], 2)
