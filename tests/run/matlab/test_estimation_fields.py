"""What a write to the structures does to an estimation, and what stays unknown."""

import pytest
from pytest import approx
from scipy.io import loadmat

import modc

DATA = {"d.csv": "y\n0.3\n0.6\n0.2\n-0.4\n-0.7\n-0.2\n0.1\n0.5\n"}
MODEL = """var y; varexo e; parameters rho; rho = 0.5;
model; y = rho*y(-1) + e; end;
shocks; var e = 0.1; end;
varobs y;
estimated_params; rho, beta_pdf, 0.5, 0.1; end;
"""
ESTIMATE = "\nestimation(datafile = 'd.csv', mh_replic = 0);\n"


@pytest.mark.parametrize(
    ("change", "option"),
    [
        ("options_.first_obs = 3; options_.nobs = 4;", "first_obs = 3, nobs = 4"),
        ("options_.presample = 2; options_.prefilter = 1;", "presample = 2, prefilter = 1"),
        ("options_.lik_init = 2;", "lik_init = 2"),
        ("options_.mode_compute = 0;", "mode_compute = 0"),
        ("saved = options_; options_.nobs = 4; options_.lik_init = 2; options_ = saved;", "lik_init = 1"),
    ],
)
def test_a_written_option_counts_as_a_given_one(solve_with, change, option):
    written, given = (
        solve_with(MODEL + text, DATA).estimations[0].mode["log_posterior"]
        for text in (change + ESTIMATE, ESTIMATE.replace("mh_replic", f"{option}, mh_replic"))
    )
    plain = solve_with(MODEL + ESTIMATE, DATA).estimations[0].mode["log_posterior"]
    assert written == given and (written == plain) == (option == "lik_init = 1")


@pytest.mark.parametrize(
    "change",
    [
        "estim_params_.param_vals(1, 2) = 0.7;",
        "global estim_params_\nestim_params_.param_vals(1, 2) = 0.7;",
        "options_.dsge_var = 1;",
        "options_.Harvey_scale_factor = 100;",
        "options_.prior_restrictions.status = 1;",
        "M_.Correlation_matrix = 0.5;",
        "options_.nobs = 2.5;",
    ],
)
def test_a_write_that_cannot_be_honoured_stops_only_an_estimation(solve_with, change):
    assert solve_with(MODEL + change + "\nsteady;", DATA).steady_states
    with pytest.raises(modc.ModelError, match="cannot honour|takes"):
        solve_with(MODEL + change + ESTIMATE, DATA)


def test_a_declaration_alone_does_not_empty_estim_params(solve_with):
    assert solve_with(MODEL + "global estim_params_ bayestopt_" + ESTIMATE, DATA).estimations[0].mode


def test_a_block_replaces_what_was_written_to_estim_params(solve_with):
    text = MODEL + "estim_params_ = [];\nestimated_params; stderr e, 0.3; end;" + ESTIMATE
    assert list(solve_with(text, DATA).estimations[0].mode["values"]) == ["stderr e"]


@pytest.mark.parametrize(
    "value", ["bayestopt_.p1", "estim_params_.np", "oo_.prior.mean", "oo_.MarginalDensity.ModifiedHarmonicMean"]
)
def test_what_modc_does_not_show_is_unknown(solve_with, value):
    scenario = solve_with(MODEL + "bayestopt_.p1 = 7;" + ESTIMATE + f"disp({value})", DATA)
    assert not scenario.reports and "this is not run" in scenario.notices[-1]


def test_a_changed_mode_stops_the_command_that_would_run_at_it(solve_with):
    text = MODEL + ESTIMATE + "oo_.posterior_mode.parameters.rho = 0.9;\nshock_decomposition(parameter_set = {});"
    assert solve_with(text.format("calibration"), DATA).decompositions
    with pytest.raises(modc.ModelError, match="oo_.posterior_mode"):
        solve_with(text.format("posterior_mode"), DATA)


def test_get_smooth_gives_a_column_for_each_name(solve_with):
    text = MODEL + "calib_smoother(datafile = 'd.csv');\ns = get_smooth('y', 'e'); fprintf('%.2f %.2f', s(2, :))"
    assert solve_with(text, DATA).reports == ["0.60 0.45"]


def test_the_mat_file_has_the_estimates(write, cli, tmp_path):
    file = write(MODEL + ESTIMATE + "shock_decomposition;", DATA)
    assert cli("solve", file, "--mat", "--out", tmp_path)[0] == 0
    saved = loadmat(tmp_path / "m_results.mat", simplify_cells=True)
    mode = modc.load(file).solve()["baseline"].estimations[0].mode
    assert saved["oo_"]["posterior_mode"]["parameters"]["rho"] == saved["M_"]["params"] == approx(mode["values"]["rho"])
    assert saved["oo_"]["SmoothedVariables"]["y"][:2] == approx([0.3, 0.6])
    assert saved["oo_"]["shock_decomposition"].shape == (3, 8)
