"""A write to M_, oo_ or options_ takes effect as in Dynare, or stops the next command that it would have changed."""

import numpy as np
import pytest
from pytest import approx
from scipy.io import loadmat

import modc
from modc.run.matlab.fields.access import TABLE
from modc.run.matlab.fields.kinds import Kind

MODEL = """var y x; varexo e; parameters rho seen; rho = 0.5;
model; x = rho*x(-1) + 0.2*x(-2) + e; y = 0.5*y(+1) + x; end;
shocks; var e; stderr 0.1; end;
"""
PLANNER = """var p x u; varexo e; parameters seen;
model(linear); p = 0.9*p(+1) + 0.2*x + u; u = 0.5*u(-1) + e; end;
shocks; var e; stderr 0.1; end;
planner_objective p^2 + 0.3*x^2;
ramsey_model(planner_discount = 0.9); stoch_simul(order = 1, irf = 0);
"""
COMMANDS = {
    "steady": "steady;",
    "stoch_simul": "stoch_simul(order = 1, irf = 0);",
    "extended_path": "extended_path(periods = 1, solver_periods = 40);",
    "perfect_foresight_setup": "simul(periods = 40);",
    "perfect_foresight_solver": "simul(periods = 40);",
    "shock_decomposition": "varobs y; shock_decomposition(datafile = 'y.csv');",
    "osr": "shocks; var e = 1; end; optim_weights; y 1; end; osr_params rho; osr(irf = 0);",
    "occbin_solver": "occbin_constraints; name 'c'; bind y < -9; end; occbin_solver;",
}


@pytest.fixture
def seen(solve):
    def run(text, expression):
        scenario = solve(f"{text}\nset_param_value('seen', {expression});")
        assert not [text for text in scenario.notices if "not run" in text]
        return scenario.parameters["seen"]

    return run


def test_no_fixed_field_takes_a_change_in_silence(write):
    """One model, in which a parameter chooses the field, saves compiling one for each."""
    paths = [path for path, field in TABLE.items() if field.kind is Kind.FIXED]
    for command, statement in COMMANDS.items():
        chosen = [path for path in paths if next(name for name in COMMANDS if name in TABLE[path].read_by) == command]
        cases = "".join(f"case {number}, {path} = 77;\n" for number, path in enumerate(chosen))
        model = modc.load(write(f"{MODEL}switch seen\n{cases}end\n{statement}", {"y.csv": "y\n0.1\n0.2\n"}))
        assert model.solve({"seen": -1})
        for number, path in enumerate(chosen):
            with pytest.raises(modc.ModelError, match=f"cannot honour a change to {path}\n"):
                model.solve({"seen": number})


def test_only_a_field_that_no_command_reads_may_ignore_a_write():
    for path, field in TABLE.items():
        assert bool(field.read_by) == (field.kind in (Kind.SETTING, Kind.FIXED)), path
        assert bool(field.write) == (field.kind is Kind.SETTING), path


def test_a_change_stops_only_the_commands_that_read_it_and_only_while_it_lasts(solve, fails, seen):
    change = "options_.bandpass.K = 3;\n"
    assert solve(f"{MODEL}{change}steady;").steady_states
    assert fails(f"{MODEL}{change}steady;\nstoch_simul;").line == 4
    assert solve(f"{MODEL}{change}options_.bandpass.K = 12;\nstoch_simul;").stochastic
    assert seen(MODEL + change, "options_.bandpass.K") == 3
    assert solve(f"{MODEL}perfect_foresight_setup(periods = 3);\noo_.endo_simul = 1;\nsimul(periods = 3);").paths


@pytest.mark.parametrize(
    "lines",
    [
        "M_.Sigma_e = eye(2);\nstoch_simul;",
        "options_.irf_shocks = {'u'};\nstoch_simul;",
        "options_.ep.innovation_distribution = 'uniform';\nextended_path(periods = 2);",
        "oo_.steady_state(3) = 1;\nsimul(periods = 3);",
    ],
)
def test_a_setting_that_cannot_be_honoured_stops_its_command(fails, lines):
    assert fails(MODEL + lines).line == 4


def test_a_function_refuses_what_the_statement_would(solve):
    lines = "given = options_; given.partial_information = 1;\n[info, other] = stoch_simul(M_, given, oo_, []);"
    with pytest.raises(modc.ModelError, match=r"cannot honour a change to options_\.partial_information"):
        solve(MODEL + lines)


def test_a_result_that_the_file_writes_lasts_until_it_is_computed_again(seen):
    lines = MODEL + "stoch_simul(order = 1, irf = 2);\noo_.mean(1) = 7; oo_.irfs.own = 3;\nforecast;\n"
    assert seen(lines, "oo_.mean(1)") == 7
    assert seen(lines + "stoch_simul(order = 1);", "oo_.mean(1) + oo_.irfs.own") == 3


def test_results_do_not_outlast_a_command_that_is_skipped(solve):
    scenario = solve(MODEL + "stoch_simul(order = 1);\nstoch_simul(order = 4);\ndisp(oo_.var)")
    assert "no value for oo_.var" in scenario.notices[-1]


def test_welfare_follows_a_rule_that_is_assigned_only_if_it_is_the_models(seen, fails):
    expected = seen(PLANNER + "evaluate_planner_objective;", "oo_.planner_objective_value.unconditional")
    again = "kept = oo_.dr; oo_.dr = []; oo_.dr = kept;\nevaluate_planner_objective;"
    assert seen(PLANNER + again, "oo_.planner_objective_value.unconditional") == approx(expected)
    assert "oo_.dr.ghx" in fails(PLANNER + "oo_.dr.ghx = 2*oo_.dr.ghx;\nevaluate_planner_objective;").message


def test_a_file_that_names_a_shadow_price_keeps_those_names(seen):
    assert seen(PLANNER, "find(strcmp(M_.endo_names, 'shadow_p'))") == 4


def test_check_as_a_function_gives_the_eigenvalues(seen):
    roots = "roots = check(M_, options_, oo_);"
    assert seen(MODEL + roots, "numel(roots) + prod(roots)") == approx(3 - 0.2 * 2)


def test_the_steady_state_file_sees_the_structures_that_a_function_is_given(solve_with):
    script = "function [ys, check] = m_steadystate(ys, exo)\nglobal M_\ncheck = 0; ys = M_.params(1);"
    model = """var y; varexo e; parameters mean_; mean_ = 1; model; y = 0.5*y(-1) + 0.5*mean_ + e; end;
        M = M_; M.params(1) = 3;
        dr = resol(0, M, options_, oo_);
        fprintf('%g %g', dr.ys, M_.params)"""
    assert solve_with(model, {"m_steadystate.m": script}).reports == ["3 1"]


def test_mat_has_the_same_structures_and_a_file_can_go_on_from_them(cli, write, tmp_path, solve_with):
    history = "histval; x(0) = 1; x(-1) = 2; end;\n"
    assert cli("solve", write(f"{MODEL}{history}stoch_simul(order = 1, irf = 0);"), "--mat", "--out", tmp_path)[0] == 0
    saved = loadmat(tmp_path / "m_results.mat", simplify_cells=True)
    assert list(saved["M_"]["endo_names"]) == ["y", "x", "AUX_ENDO_LAG_1_1"]
    assert list(saved["M_"]["endo_histval"]) == [0, 1, 2] and np.prod(saved["oo_"]["dr"]["eigval"]) == approx(-0.4)
    [forecast] = solve_with(MODEL + "load m_results\nforecast(periods = 1);").forecasts
    assert forecast.mean["x"][1] == approx(0.5 * 1 + 0.2 * 2)


def test_the_structures_of_another_model_can_be_read_and_stop_the_next_solve(cli, write, tmp_path, solve_with):
    other = "var a b; model; a = 1; b = 2; end; steady;"
    assert cli("solve", write(other), "--mat", "--out", tmp_path)[0] == 0
    lines = MODEL + "load m_results\nfprintf('%s %g %g', M_.endo_names{2}, oo_.steady_state)\n"
    assert solve_with(lines).reports == ["b 1 2"]
    with pytest.raises(modc.ModelError, match="load m_results"):
        solve_with(lines + "steady;")


def test_a_solve_that_is_refused_inside_a_matlab_line_ends_the_run(fails):
    assert "rho" in fails(MODEL + "set_param_value('rho', NaN); steady;").message


@pytest.mark.parametrize(
    "line", ["M_.params(1) = t(2, 2);", "oo_.exo_steady_state = t(2, 2);", "oo_.exo_simul(2) = t(2, 2);"]
)
def test_a_text_cell_that_is_written_to_a_field_is_named(solve_with, line):
    setup = "perfect_foresight_setup(periods = 2);\n"
    lines = f"{setup}{line}\n" if "simul" in line else f"{line}\n{setup}"
    with pytest.raises(modc.ModelError, match=r"values\.csv"):
        solve_with(
            f"{MODEL}t = readmatrix('values.csv');\n{lines}perfect_foresight_solver;", {"values.csv": "1,2\n3,n/a\n"}
        )


def test_an_option_that_modc_lacks_stays_set_until_the_file_turns_it_off(solve):
    lines = MODEL + "stoch_simul(partial_information);\nstoch_simul;\n"
    assert not solve(lines).stochastic
    assert solve(lines + "options_.partial_information = 0;\nstoch_simul;").stochastic


def test_a_rule_with_complex_eigenvalues_can_be_followed(seen):
    lines = MODEL.replace("+ 0.2*", "- 0.2*") + "stoch_simul(order = 1, irf = 0);\n"
    lines += "path = simult_(M_, options_, oo_.dr.ys, oo_.dr, [1; 0; 0], 1);"
    assert seen(lines, "path(2, 4) + abs(imag(oo_.dr.eigval(1)))") == approx(0.05 + 0.55**0.5 / 2)


def test_a_check_ends_where_a_simulation_is_read(write, cli):
    file = write(f"{MODEL}stoch_simul(order = 1, periods = 200);\nlast = oo_.endo_simul(2, 200);")
    assert cli("check", file)[0] == 0
