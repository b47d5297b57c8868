"""The stochastic results and functions as a file's MATLAB lines see them."""

import numpy as np
import pytest
from pytest import approx

import modc

MODEL = """
var y x s; varexo e; parameters rho seen; rho = 0.5;
model; y = 0.5*y(+1) + x; x = rho*x(-1) + e; s = 1 + x^2 + x(-2)^3; end;
shocks; var e; stderr 2; end;
"""


@pytest.fixture
def value(solve):
    def run(lines, expression):
        scenario = solve(f"{MODEL}{lines}\nset_param_value('seen', {expression});")
        assert not [text for text in scenario.notices if "not run" in text]
        return scenario.parameters["seen"]

    return run


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("oo_.irfs.x_e(2) + x_e(3)", 1.5),
        ("oo_.var(2, 2)", 16 / 3),
        ("oo_.mean(3)", 1 + 16 / 3),
        ("oo_.autocorr{2}(1, 2)", 0.25),
        ("oo_.dr.ghx(oo_.dr.inv_order_var(1), oo_.dr.state_var == 2)", 2 / 3),
        ("oo_.dr.ghuu(oo_.dr.inv_order_var(3))", 2),
        ("oo_.dr.order_var(1) + 10*oo_.dr.order_var(end) + 100*M_.nspred", 213),
        ("M_.Sigma_e + options_.irf + info", 7),
    ],
)
def test_results_are_where_dynare_leaves_them(value, expression, expected):
    assert value("stoch_simul(irf = 3);", expression) == approx(expected)


def test_a_loop_over_parameters_variances_and_options(solve):
    lines = """stoch_simul(order = 1, irf = 0) x;
    options_.irf = 2;
    for value = [0.1 0.9]
      set_param_value('rho', value); M_.Sigma_e(1, 1) = value^2;
      [info, oo_, options_, M_] = stoch_simul(M_, options_, oo_, var_list_);
    end"""
    _, first, second = solve(MODEL + lines).stochastic
    assert first.irfs["e"] == {"x": approx([0.1, 0.01])} and second.irfs["e"]["x"] == approx([0.9, 0.81])


def test_under_noprint_a_file_may_read_a_failure_from_info(value, fails):
    lines = "set_param_value('rho', 1.5);\ncode = stoch_simul(M_, options_, oo_, []);"
    assert value("options_.noprint = 1;\n" + lines, "code(1)") == 3
    assert value("rho = 1.5; stoch_simul(noprint);", "info(1)") == 3
    assert "Blanchard" in fails(MODEL + lines, modc.SolveError).message
    assert "Blanchard" in fails(MODEL + "rho = 1.5; stoch_simul(noprint);", modc.SolveError).message


@pytest.mark.parametrize("options", ["order = 1", "order = 2", "order = 3", "order = 3, pruning"])
def test_simult_repeats_the_simulation(value, options):
    lines = f"""stoch_simul({options}, irf = 0, periods = 30, nomoments);
    path = simult_(M_, options_, oo_.dr.ys, oo_.dr, oo_.exo_simul, options_.order);"""
    assert value(lines, "max(max(abs(path(:, 2:end) - oo_.endo_simul))) + max(abs(path(3, 2:end)' - s))") < 1e-10


def test_simult_follows_the_rule_that_it_is_given(value):
    lines = "stoch_simul(order = 3, irf = 0);\nold = oo_.dr;\nrho = 0.1; stoch_simul;\n"
    lines += "path = simult_(M_, options_, [0; 0; 1], old, [2; 0; 0], 3);"
    assert value(lines, "path(3, 4)") == approx(1 + 0.25 + 8)


def test_set_dynare_seed_starts_the_draws_again(solve):
    simulation = "stoch_simul(order = 1, periods = 200, irf = 0);\n"
    lines = f"set_dynare_seed(5);\n{simulation}{simulation}set_dynare_seed('reset');\n{simulation}"
    first, second, third = (path["e"] for path in solve(MODEL + lines).paths)
    assert np.array_equal(first, third) and not np.allclose(first, second)
    assert np.array_equal(first, modc.loads(MODEL + simulation).solve(seed=5)["baseline"].path["e"])


def test_a_function_works_on_its_copies_and_leaves_the_run_as_it_was(value):
    lines = """stoch_simul(order = 1, irf = 0) x;
    M = M_; M.params(1) = 0.8; M.Sigma_e = 1;
    [info, other] = stoch_simul(M, options_, oo_, var_list_);
    """
    assert value(lines, "other.var") == approx(1 / 0.36)
    assert value(lines, "oo_.var + M_.params(1) + M_.Sigma_e") == approx(16 / 3 + 4.5)
    assert value(lines + "oo_ = other;\nforecast;", "oo_.var + oo_.forecast.HPDsup.x(1)") == approx(
        1 / 0.36 + 2 * 1.644854
    )
    assert value(lines + "[dr, info] = resol(0, M, options_, oo_);", "dr.ghx(dr.inv_order_var(2), 1)") == approx(0.8)


def test_the_timing_of_the_variables_is_known_before_a_solve(solve):
    scenario = solve("""var y x s; varexo e; model; y = 0.5*y(+1) + x; x = 0.5*x(-1) + e; s = 2*x; end;
        fprintf('%g ', M_.lead_lag_incidence', M_.nstatic, M_.nspred, M_.nboth)
        stoch_simul(order = 1);
        [A, B] = kalman_transition_matrix(oo_.dr, [1; 2], 2, M_.exo_nbr);
        fprintf('%g ', A', B)""")
    assert " ".join(scenario.reports).split() == "0 1 0 2 3 4 5 0 0 1 1 0 0 1 0 0.5 2 1".split()


def test_loglinear_leaves_logs_in_the_steady_state_until_steady_runs_again(solve):
    scenario = solve("""var y; varexo e; model; log(y/4) = 0.5*log(y(-1)/4) + e; end; initval; y = 3; end; steady;
        options_.order = 1; options_.loglinear = 1; before = oo_; settings = options_;
        for k = 1:2
          [info, oo_, options_] = stoch_simul(M_, options_, oo_, []); fprintf('%g ', exp(oo_.steady_state))
        end
        [info, other] = stoch_simul(M_, settings, before, []); fprintf('%g ', exp(other.steady_state))
        options_ = settings; oo_ = before; fprintf('%g ', oo_.steady_state)
        stoch_simul(order = 1);
        fprintf('%g ', exp(oo_.steady_state))
        steady;
        fprintf('%g ', oo_.steady_state)""")
    assert " ".join(scenario.reports).split() == ["4"] * 6


@pytest.mark.parametrize(
    "line",
    [
        "resid",
        "resid(1) % it's no statement in Dynare 5",
        "model_diagnostics(M_, options_, oo_)",
        "options_.dynatol = 1e-8;",
        "oo_.dr = []; oo_ = rmfield(oo_, 'irfs');",
        "home; hline(0); disp_th_moments(oo_.dr, [], M_, options_, oo_);",
    ],
)
def test_old_habits_between_two_solves_change_nothing(value, line):
    lines = f"stoch_simul(irf = 2);\n{line}\nrho = 0.25;\n[info, oo_] = stoch_simul(M_, options_, oo_, []);"
    assert value(lines, "oo_.irfs.x_e(2) + oo_.dr.ghx(oo_.dr.inv_order_var(2), oo_.dr.state_var == 2)") == approx(0.75)


@pytest.mark.parametrize(("rho", "expected"), [(0.5, 10), (1.5, 3)])
def test_check_as_a_function_gives_its_verdict(value, rho, expected):
    assert value(f"rho = {rho};\n[~, holds, code] = check(M_, options_, oo_);", "10*holds + code(1)") == expected


@pytest.mark.parametrize("setting", ["options_.forecasts.conf_sig = 0.5;", "forecast(conf_sig = 0.5);"])
def test_the_coverage_of_forecasts_stays_set(value, setting):
    assert value(f"stoch_simul;\n{setting}\nforecast;", "oo_.forecast.HPDsup.x(1)") == approx(2 * 0.67448975)


def test_the_steady_state_model_cannot_be_switched_off(solve, fails):
    lines = "options_.steadystate_flag = 0;\nstoch_simul;"
    assert solve(MODEL + lines).stochastic
    assert "cannot honour" in fails(MODEL + "steady_state_model; s = 1; end;\n" + lines).message


def test_a_drawn_path_is_sent_to_the_workspace(value):
    lines = """[x, e] = deal(7);
    stoch_simul(periods = 200);
    send_endogenous_variables_to_workspace; send_exogenous_variables_to_workspace;"""
    assert value(lines, "numel(x) + norm(x(2:end) - 0.5*x(1:end-1) - e(2:end))") == approx(200)
