"""Holds the table of statements to what modc does with each."""

import json
import re

import pytest

from modc.compiler.syntax.statement_table import STATEMENTS

VERDICTS = {name: entry.support.value for name, entry in STATEMENTS.items() if not entry.own}

DECLARED = "var y; varexo e; parameters rho; rho = 0.5;\n"
MODEL = DECLARED + "model; [name = 'law'] y = rho*y(-1) + e; end;\n"
SIMULATE = "perfect_foresight_setup(periods = 3); perfect_foresight_solver;\n"
RISK = "shocks; var e = 1; end;\n"
POLICY = "var y u; varexo e; model; y = 0.5*y(+1) + u + e; end; planner_objective -y^2 - u^2;\n" + RISK

#: Between them they use every statement that runs.
EXAMPLES = [
    MODEL + "initval; y = 1; end; resid; steady; check; model_info; model_diagnostics; endval; e = 1; end;" + SIMULATE,
    MODEL + "histval; y(0) = 1; end; shocks; var e; periods 1; values 1; end; periods 3; simul; dsample 2; rplot y;",
    MODEL + "mshocks; var e; periods 1; values 2; end; model_options(bytecode); verbatim;\nx = 1;\nend;\n" + SIMULATE,
    MODEL + "homotopy_setup; e, 1; end; steady(homotopy_mode = 1); load_params_and_steady_state('saved.txt');",
    MODEL + "initval_file(datafile = 'data.csv');" + SIMULATE,
    MODEL + "histval_file(datafile = 'data.csv');" + SIMULATE,
    MODEL + "model_replace('law'); y = e; end; var z; model; [name = 'z'] z = y; end; model_remove('z'); steady;",
    MODEL + "perfect_foresight_with_expectation_errors_setup(periods = 3);"
    "perfect_foresight_with_expectation_errors_solver;",
    MODEL + "database(datafile = 'data.csv') d; shock_paths; var e; periods 1; values d.e; end;"
    "perfect_foresight_controlled_paths; exogenize y; periods 2; values 1; endogenize e; end;" + SIMULATE,
    MODEL + SIMULATE + "dynasave(a) y; dynatype(b); save_params_and_steady_state('c.txt');",
    MODEL + "Sigma_e = [1];\nset_dynare_seed(1);\nstoch_simul; forecast; extended_path(periods = 2);",
    MODEL + "steady_state_model; y = 0; end; write_latex_original_model; write_latex_dynamic_model;"
    "write_latex_static_model; write_latex_steady_state_model;\n"
    "write_latex_parameter_table;\nwrite_latex_definitions;\ncollect_latex_files;\nsteady;",
    "var k x; varexo_det g; parameters z; change_type(var) z; var_remove x; predetermined_variables k;"
    "model_local_variable w; external_function(name = twice, nargs = 1);"
    "model; # w = twice(g); k(+1) = 0.5*k + w; z = k; end; steady;",
    "trend_var(growth_factor = 1.1) A; log_trend_var(log_growth_factor = 0.1) B;"
    "var(deflator = A) y; var(log_deflator = B) x; model; y = A; x = B; end; steady;",
    POLICY + "ramsey_model(planner_discount = 0.9); stoch_simul(order = 1); evaluate_planner_objective;",
    POLICY + "ramsey_model(planner_discount = 0.9); ramsey_constraints; u > -1; end; steady;",
    POLICY + "ramsey_policy(planner_discount = 0.9, order = 1);",
    POLICY + "discretionary_policy(planner_discount = 0.9, instruments = (u));",
    MODEL + "varobs y; unit_root_vars y; set_time(1990Q1); data(file = 'data.csv'); observation_trends; y (rho); end;"
    "estimated_params; rho, 0.5; stderr e, 1; end; estimated_params_init; rho, 0.4; end;"
    "estimated_params_bounds; rho, 0, 1; end; estimated_params_remove; stderr e; end;"
    "filter_initial_state; y(0) = rho; end; heteroskedastic_shocks; var e; periods 2; scales 2; end;"
    "irf_calibration; y(1), e, +; end; moment_calibration; y, y(1), +; end;",
    MODEL + RISK + "varobs y; estimated_params; rho, 0.5; end; identification;"
    "estimation(datafile = 'data.csv', mode_compute = 0); calib_smoother;",
    MODEL + RISK + "varobs y; estimated_params; rho, beta_pdf, 0.5, 0.1; end;\nwrite_latex_prior_table;\n"
    "shock_groups; all = e; end; shock_decomposition(datafile = 'data.csv'); plot_shock_decomposition;"
    "initial_condition_decomposition; smoother2histval;",
    "heterogeneity_dimension people; var(heterogeneity = people) x; var X;"
    "model(heterogeneity = people); x = x(-1)/2 + 1; end; model; X = SUM(x); end;"
    "\nverbatim;\nsteady_state.agg.X = 2;\nsteady_state.pol.grids.x = [0 4];\nend;\n"
    "heterogeneity_load_steady_state; heterogeneity_compute_steady_state;"
    "heterogeneity_solve(truncation_horizon = 40); heterogeneity_simulate;",
    "heterogeneity_dimension people(ages = 3); var(heterogeneity = people) x; var X;"
    "model(heterogeneity = people); x = x(-1) + 1; end; model; X = SUM(x); end;",
    MODEL + RISK + "varobs y; estimated_params; rho, beta_pdf, 0.5, 0.1; end;"
    "estimation(datafile = 'data.csv', mh_replic = 0); model_comparison m;",
    "var y; varexo e; model; [name = 'y', relax = 'c'] y = e; [name = 'y', bind = 'c'] y = 0; end;"
    "occbin_constraints; name 'c'; bind y < -1; end; occbin_setup; occbin_solver; occbin_graph; occbin_write_regimes;",
    MODEL + RISK + "conditional_forecast_paths; var y; periods 1; values 1; end;"
    "conditional_forecast(parameter_set = calibration, controlled_varexo = (e)); plot_conditional_forecast;",
    MODEL + RISK + "osr_params rho; osr_params_bounds; rho, 0.1, 0.9; end; optim_weights; y 1; end; osr;",
    MODEL + "rho.prior(shape = beta, mean = 0.5, stdev = 0.1);",
]


def with_verdict(*verdicts):
    return [name for name, verdict in VERDICTS.items() if verdict in verdicts]


@pytest.fixture
def run(cli, tmp_path):
    (tmp_path / "data.csv").write_text("y,e\n" + "0,0\n" * 5)
    (tmp_path / "saved.txt").write_text("rho 0.4\n")
    (tmp_path / "twice.m").write_text("function y = twice(x)\ny = 2*x;\nend\n")

    def solved(text, *words):
        (tmp_path / "m.mod").write_text(text)
        status, out, _ = cli("solve", tmp_path / "m.mod", "--json", *words)
        return status, json.loads(out)

    return solved


def test_each_statement_that_runs_has_an_example():
    assert {name.removeprefix("NAME.") for name in with_verdict("runs")} <= set(re.findall(r"\w+", " ".join(EXAMPLES)))


@pytest.mark.parametrize("text", EXAMPLES, ids=range(len(EXAMPLES)))
def test_an_example_runs_whole(run, text):
    status, document = run(text)
    assert (status, document["error"], document["skipped"]) == (0, None, [])


@pytest.mark.parametrize("name", with_verdict("skipped", "skipped, with what follows"))
def test_a_skipped_statement_is_named_and_the_rest_runs(run, name):
    if name.startswith("NAME."):
        statement, named = name.replace("NAME", "rho") + "(init = 1);", "prior"
    else:
        statement, named = name + ("; end;" if STATEMENTS[name].is_block else ";"), name
    status, document = run(f"{MODEL}steady;\n{statement}\n")
    assert (status, [entry["what"] for entry in document["skipped"]]) == (0, [named])
    assert run(f"{MODEL}steady;\n{statement}\n", "--strict")[0] == (2 if STATEMENTS[name].computes else 0)

    status, document = run(f"{MODEL}{statement}\nsteady;")
    if VERDICTS[name] == "skipped":
        assert status == 0 and document["scenarios"][0]["steady_states"] == [{"y": 0}]
    else:
        assert status == 2 and name in document["error"]["message"]


@pytest.mark.parametrize("name", with_verdict("refused"))
def test_a_refused_statement_is_named(run, name):
    word = name.removesuffix("()")
    text = f"{DECLARED}model; y = {word}(y); end;" if word != name else f"{word} households;\n{MODEL}"
    status, document = run(text + "steady;")
    assert status == 2 and "modc does not have" in document["error"]["message"]
