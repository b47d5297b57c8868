"""The decompositions and smoother2histval, on models whose smoother is exact. Dynare's own values are in
tests/data/dynare_structures."""

import numpy as np
import pytest
from pytest import approx

import modc

X, W = np.array([1.0, 0.2, -0.4, 0.6, 0.1]), np.array([0.5, -0.5, 1.0, 0.0, 0.3])
DATA = {"d.csv": "date,x,w\n" + "".join(f"{2000 + t // 4}Q{t % 4 + 1},{X[t]},{W[t]}\n" for t in range(5))}
MODEL = """var x w y; varexo e u v; parameters rho; rho = 0.5;
model; x = rho*x(-1) + e; w = u + v; y = 3 + x + w; end;
steady_state_model; x = 0; w = 0; y = 3; end;
shocks; var e = 1; var u = 3; var v = 1; end;
varobs x w;
"""
SMOOTHED = MODEL + "calib_smoother(datafile = 'd.csv');\n"
GROUPS = "shock_groups(name = kinds); 'short lived' = u, v; end;\n"


@pytest.fixture
def run(solve_with):
    return lambda text, data=DATA: solve_with(text, data)


@pytest.fixture
def message(run):
    def failing(text):
        with pytest.raises(modc.ModelError) as caught:
            run(text)
        return caught.value.message

    return failing


def test_each_shock_has_the_path_that_it_alone_brings_about(run):
    [found] = run(SMOOTHED + "shock_decomposition y;").decompositions
    # Given x in period 1, the state before it is expected at rho*x.
    initial = 0.5 * X[0] * 0.5 ** np.arange(1, 6)
    assert list(found.series["y"]) == ["e", "u", "v", "initial"]
    assert found.series["y"]["initial"] == approx(initial) and found.series["y"]["e"] == approx(X - initial)
    assert found.series["y"]["u"] == approx(0.75 * W) and found.totals["y"] == approx(X + W)
    assert found.dates[-1] == "2001Q1" and list(found.series) == ["x", "w", "y"]


def test_init_state_gives_the_first_period_to_the_initial_state(run):
    [found] = run(SMOOTHED + "shock_decomposition(init_state = 1);").decompositions
    assert found.series["x"]["initial"] == approx(0.5 ** np.arange(5))
    assert found.series["w"]["initial"] == approx([W[0], 0, 0, 0, 0])


def test_it_reads_its_own_sample(run):
    [found] = run(MODEL + "shock_decomposition(datafile = 'd.csv', first_obs = 2, nobs = 3);").decompositions
    assert found.totals["x"] == approx(X[1:4])


def test_a_parameter_set_changes_the_decomposition_and_not_the_parameters(run):
    prior = "estimated_params; rho, beta_pdf, 0.8, 0.1; end;"
    scenario = run(SMOOTHED + prior + "shock_decomposition(parameter_set = prior_mean);")
    assert scenario.decompositions[0].series["x"]["initial"][0] == approx(0.64)
    assert scenario.parameters["rho"] == 0.5


def test_groups_add_up_their_shocks_and_leave_the_rest_to_others(run):
    [found] = run(SMOOTHED + GROUPS + "shock_decomposition(use_shock_groups = kinds);").decompositions
    frame = found.to_frame("decomposition_by_group").loc["y"]
    assert list(frame.columns) == ["date", "short lived", "others", "initial"]
    assert frame["short lived"].to_numpy() == approx(W) and frame["others"].to_numpy() == approx(found.series["y"]["e"])


def test_groups_that_overlap_are_not_used(run):
    scenario = run(SMOOTHED + "shock_groups; a = e u; b = u; end; shock_decomposition(use_shock_groups);")
    assert not scenario.decompositions[0].groups and "'u' is in two groups" in scenario.notices[0]


def test_a_plot_adds_a_view_and_no_result(run):
    plot = "plot_shock_decomposition(use_shock_groups = kinds, diff, plot_init_date = 2000Q3) y;"
    [found] = run(SMOOTHED + GROUPS + "shock_decomposition(nograph);" + plot).decompositions
    view = {"variables": ["y"], "diff": True, "first": 3, "groups": {"short lived": ["u", "v"]}}
    assert found.display["plots"] == [{"nograph": True}, view]


def test_the_initial_conditions_are_those_of_the_first_period(run):
    [found] = run(SMOOTHED + "initial_condition_decomposition y;").decompositions
    parts = found.series["y"]
    assert parts["x"] == approx([0, 0.5, 0.25, 0.125, 0.0625]) and parts["initial"] == approx([1.5, 0, 0, 0, 0])
    assert sum(parts.values()) == approx(X + W) and found.series["x"]["x"][0] == approx(1)


@pytest.mark.parametrize(
    "command",
    [
        "shock_decomposition(with_epilogue)",
        "shock_decomposition(parameter_set = posterior_mean)",
        "plot_shock_decomposition(type = aoa)",
        "plot_shock_decomposition(realtime = 1)",
        "plot_shock_decomposition(init2shocks)",
    ],
)
def test_what_modc_lacks_skips_the_command(run, command):
    scenario = run(SMOOTHED + f"shock_decomposition; {command};")
    [found] = scenario.decompositions
    assert len(found.display["plots"]) == 1 and "is skipped" in scenario.notices[0]


@pytest.mark.parametrize("command", ["shock_decomposition(with_epilogue)", "squeeze_shock_decomposition y"])
def test_a_skipped_command_leaves_no_earlier_result_to_be_read(run, command):
    scenario = run(SMOOTHED + f"shock_decomposition; {command};\ndisp(size(oo_.shock_decomposition, 1))")
    assert not scenario.reports and "no value for oo_.shock_decomposition" in scenario.notices[-1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GROUPS + "shock_decomposition(use_shock_groups = kind);", "did you mean 'kinds'"),
        ("shock_groups; a = x; end; shock_decomposition;", "'x'"),
        ("shock_decomposition; plot_shock_decomposition(plot_end_date = 1990Q1);", "from 2000Q1 to 2001Q1"),
        ("smoother2histval(period = 6);", "the sample has 5 periods"),
        ("smoother2histval(invars = (x w), outvars = (y));", "invars has 2 names and outvars has 1"),
        ("smoother2histval(invars = (xx));", "did you mean 'x'"),
        ("\noo_.SmoothedVariables.x(5) = 7;\nsmoother2histval;", "a change to oo_.SmoothedVariables"),
    ],
)
def test_bad_input_is_named(message, text, words):
    assert words in message(SMOOTHED + text)


def test_a_variable_of_the_epilogue_is_left_out(run):
    commands = "epilogue; z = 2*y; end; shock_decomposition z y; plot_shock_decomposition z;"
    scenario = run(SMOOTHED + commands)
    assert scenario.decompositions[0].display["plots"] == [{"variables": ["y"]}]
    assert "leaves out 'z'" in scenario.notices[0]


def test_a_history_needs_a_smoother(message):
    assert "needs an estimation or a calib_smoother" in message(MODEL + "smoother2histval;")


def test_a_forecast_and_a_simulation_start_from_the_smoothed_state(run):
    calm = "shocks(overwrite); var e = 0; end; stoch_simul(order = 1, periods = 3, drop = 0, irf = 0, nomoments);"
    scenario = run(SMOOTHED + "smoother2histval(period = 3); forecast(periods = 2);" + calm)
    assert scenario.forecasts[0].mean["y"] == approx([3 + X[2] + W[2], 3 + 0.5 * X[2], 3 + 0.25 * X[2]])
    assert scenario.path["x"][scenario.path.time == 1] == approx(0.5 * X[2])


LAGS = """var x; varexo e u; model; x = 0.5*x(-1) + 0.2*x(-3) + e + u(-1); end;
shocks; var e = 1; var u = 1; end; varobs x; calib_smoother(datafile = 'd.csv');"""
SIMULATE = "perfect_foresight_setup(periods = 2); perfect_foresight_solver;"


@pytest.mark.parametrize("options", ["", ", invars = (x u)"])
def test_a_path_starts_from_the_long_lags_and_the_lagged_shocks(run, options):
    scenario = run(LAGS + f"smoother2histval(period = 4{options});" + SIMULATE)
    shock = scenario.smoothed[0].shocks["u"][3]
    assert abs(shock) > 0.01 and scenario.path["x"][1] == approx(0.5 * X[3] + 0.2 * X[1] + shock)


def test_lags_before_the_sample_are_the_smoothers_own(run):
    """The smoothed history obeys the model, so the path misses the next observation by its shock."""
    scenario = run(LAGS + "smoother2histval(period = 1);" + SIMULATE)
    assert scenario.path["x"][1] == approx(X[1] - scenario.smoothed[0].shocks["e"][1])


def test_outvars_get_the_history_and_the_rest_stay_where_they_are(run):
    scenario = run(SMOOTHED + "smoother2histval(invars = (w), outvars = (x)); forecast(periods = 1);")
    assert scenario.forecasts[0].mean["x"] == approx([W[-1], 0.5 * W[-1]])
    assert scenario.forecasts[0].mean["y"][0] == approx(3)


def test_a_history_from_a_file_is_skipped_with_what_follows(run):
    scenario = run(SMOOTHED + "smoother2histval(infile = 'old_results.mat'); forecast;")
    assert not scenario.forecasts and "forecast is skipped" in scenario.notices[-1]
