import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar

import modc
from modc.run.runner import run_model

MODEL = """var y; varexo e; parameters a b; a = 0.5; b = 1;
model; {equation} end; shocks; var e; stderr 0.5; end;
varobs y; estimated_params; {rows} end;
estimation(datafile = d, mh_replic = 0 {options}); {after}"""


def text(rows, equation="y = a*b*y(-1) + e;", options="", after=""):
    return MODEL.format(rows=rows, equation=equation, options=options, after=after)


def least_squares(series):
    """With a wide start and a presample, the likelihood is that of a regression."""
    slope = series[2:] @ series[1:-1] / (series[1:-1] @ series[1:-1])
    return slope, np.sqrt(np.mean((series[2:] - slope * series[1:-1]) ** 2))


CONDITIONAL = ", lik_init = 2, presample = 2"


@pytest.mark.parametrize(
    "start", ["a, 0; stderr e, 1;", "a, -0.99, -1, 1; stderr e, 300;", "a, 0, 0, 1e4; stderr e, 1e-4, 0, 50;"]
)
def test_maximum_likelihood_is_least_squares_from_any_start(estimate, autoregression, start):
    mode = estimate(text(start, options=CONDITIONAL), y=autoregression).estimations[0].mode
    slope, deviation = least_squares(autoregression)
    assert list(mode["values"].values()) == pytest.approx([slope, deviation], abs=1e-5)
    expected = [deviation / np.linalg.norm(autoregression[1:-1]), deviation / np.sqrt(2 * 118)]
    assert list(mode["std"].values()) == pytest.approx(expected, rel=1e-4)
    assert (mode["laplace"], mode["at_bound"], mode["ridges"]) == (None, {}, [])


def test_a_normal_posterior_is_exact(estimate, autoregression):
    from scipy.stats import multivariate_normal

    mode = estimate(text("a, normal_pdf, 1, 0.2;", "y = a + e;"), y=autoregression).estimations[0].mode
    precision = 25 + 120 * 4
    assert mode["values"]["a"] == pytest.approx((25 + 4 * autoregression.sum()) / precision, abs=1e-5)
    assert mode["std"]["a"] == pytest.approx(precision**-0.5)
    assert mode["laplace"] == pytest.approx(
        multivariate_normal(np.ones(120), 0.25 * np.eye(120) + 0.04).logpdf(autoregression)
    )


def test_a_bound_is_named(estimate, autoregression):
    scenario = estimate(text("a, 0.1, 0, 0.3; stderr e, 1;"), y=autoregression)
    mode = scenario.estimations[0].mode
    assert mode["values"]["a"] == pytest.approx(0.3, abs=1e-7)
    assert mode["at_bound"] == {"a": "upper"}
    assert "a is at its upper bound, 0.3," in scenario.notices[0]


def test_a_ridge_is_named_and_has_no_standard_errors(estimate, autoregression):
    scenario = estimate(text("a, 0.5; b, 0.5; stderr e, 1;", options=CONDITIONAL), y=autoregression)
    mode, (slope, deviation) = scenario.estimations[0].mode, least_squares(autoregression)
    assert mode["values"]["a"] * mode["values"]["b"] == pytest.approx(slope, abs=1e-5)
    assert mode["ridges"] == [["a", "b"]]
    assert list(mode["std"].values()) == pytest.approx(
        [np.nan, np.nan, deviation / np.sqrt(236)], rel=1e-4, nan_ok=True
    )
    assert "ridge: a and b" in scenario.notices[0]


def test_a_parameter_without_effect_is_named(estimate, autoregression):
    scenario = estimate(text("a, 0.5; b, 0.5;", "y = a*y(-1) + e;"), y=autoregression)
    assert scenario.estimations[0].mode["values"]["b"] == pytest.approx(0.5)
    assert "b has no effect on the likelihood" in scenario.notices[0]


def test_the_search_follows_the_edge_of_determinacy(estimate, autoregression):
    # The shocks' size is 0.5 / a, and the data would like a + b to be below 1.
    model = text("a, normal_pdf, 1, 0.3; b, normal_pdf, 0.2, 0.3;", "y = b*y(-1)*0 + (1/(a + b))*y(+1) + e/a;")
    scenario = estimate(model, y=2 * autoregression)
    posterior = modc.loads(model).posterior(data={"y": 2 * autoregression})
    best = minimize_scalar(lambda a: -posterior([a, 1 - a + 1e-9]), bounds=(0.1, 1))
    assert scenario.estimations[0].mode["log_posterior"] == pytest.approx(-best.fun, abs=1e-3)
    assert "edge of the region" in scenario.notices[0]


def test_what_follows_runs_at_the_estimates(estimate, autoregression):
    scenario = estimate(text("a, 0; stderr e, 1;", after="stoch_simul(irf = 2);"), y=autoregression)
    slope, deviation = scenario.estimations[0].mode["values"].values()
    assert scenario.parameters["a"] == slope
    assert scenario.stochastic[0].irfs["e"]["y"] == pytest.approx([deviation, deviation * slope])


def test_a_parameter_that_is_set_is_not_estimated(estimate, autoregression):
    scenario = estimate(text("a, 0; stderr e, 1;"), {"a": 0.1}, y=autoregression)
    assert list(scenario.estimations[0].mode["values"]) == ["stderr e"]
    assert scenario.parameters["a"] == 0.1


def test_mode_check_slices_peak_at_the_mode(estimate, autoregression):
    record = estimate(text("a, beta_pdf, 0.5, 0.2;", options=", mode_check"), y=autoregression).estimations[0]
    grid, heights = record.slices["a"]["grid"], record.slices["a"]["log_posterior"]
    assert grid[np.nanargmax(heights)] == pytest.approx(record.mode["values"]["a"])
    assert grid[-1] - grid[0] == pytest.approx(6 * record.mode["std"]["a"])


def test_each_sample_of_a_recursive_estimation_has_its_record(estimate, autoregression):
    records = estimate(text("a, 0;", options=CONDITIONAL + ", nobs = [100 110]"), y=autoregression).estimations
    assert [record.observations for record in records] == [100, 110]
    assert records[0].mode["values"]["a"] == pytest.approx(least_squares(autoregression[:100])[0], abs=1e-5)


@pytest.mark.parametrize(
    ("model", "kind", "words"),
    [
        (text("a, 1.5;"), modc.SolveError, ["starting values", "Blanchard-Kahn", "a = 1.5"]),
        (text("a, 1;"), modc.SolveError, ["unit root", "diffuse_filter"]),
        (text("a, beta_pdf, 0.9, 0.5;"), modc.ModelError, ["a cannot be estimated", "below 0.3"]),
        (text("a, 0, , , beta_pdf, 0.5, 0.1;"), modc.ModelError, ["a starts at 0"]),
        (text("a, 0.5; b, normal_pdf, 1, 1;"), modc.ModelError, ["no prior"]),
        (text("stderr e, 0;"), modc.ModelError, ["only 0 shocks"]),
        (text("a, 0.5;", options=", loglinear"), modc.ModelError, ["logarithm of the data", "logdata"]),
        (text("a, 0.5;", options=", presample = 120"), modc.ModelError, ["no observation after presample"]),
        (
            text("b, 0.5;").replace("shocks;", "steady_state_model; b = 1; y = 0; end; shocks;"),
            modc.ModelError,
            ["formulas set b"],
        ),
    ],
)
def test_bad_input_is_named(estimate, autoregression, model, kind, words):
    with pytest.raises(kind) as caught:
        estimate(model, y=autoregression)
    assert [word for word in words if word not in caught.value.message] == []
    assert caught.value.line


def test_a_wrong_observation_equation_is_remarked_on(estimate, autoregression):
    assert "check the constant" in estimate(text("a, 0.5;"), y=autoregression + 10).notices[0]
    assert estimate(text("a, 0.5;", options=", prefilter = 1"), y=autoregression + 10).notices == []


def test_without_a_search_only_a_mode_file_gives_standard_deviations(estimate, autoregression):
    again = "estimation(datafile = d, mode_compute = 0, mode_file = m_mode);"
    after = again + "estimation(datafile = d, mode_compute = 0);" + "b = 0.1;" + again
    scenario = estimate(text("a, 0; stderr e, 1;", after=after), y=autoregression)
    sought, loaded, given, _ = (record.mode["std"] for record in scenario.estimations)
    assert loaded == pytest.approx(sought)
    assert np.isnan(given["a"])
    assert len(scenario.notices) == 1 and "is not a mode" in scenario.notices[0]


def test_sensitivities_do_not_difference_a_mode(write, autoregression):
    path = write(text("a, 0.5;", after="stoch_simul;"), {"d.csv": "\n".join(map(str, ["y", *autoregression]))})
    scenario = modc.load(path).solve(sensitivity=["b"])["baseline"]
    assert (scenario.estimations, scenario.stochastic) == ([], [])
    assert "estimation is skipped" in scenario.notices[0]


def test_the_data_may_be_a_data_frame(autoregression):
    frame = pd.DataFrame({"y": autoregression}, pd.period_range("1990Q1", periods=120, freq="Q"))
    scenario = modc.loads(text("a, 0;", options=CONDITIONAL)).solve(data=frame)["baseline"]
    assert scenario.estimations[0].mode["values"]["a"] == pytest.approx(least_squares(autoregression)[0], abs=1e-5)
    assert scenario.smoothed[0].dates[-1] == "2019Q4"


def test_the_search_says_how_far_it_is(autoregression):
    model, lines = modc.loads(text("a, 0;")), []
    record = run_model(model._model, data={"y": autoregression}, say=lines.append).scenarios[0].estimations[0]
    assert lines[-1] == f"seeking the mode: log likelihood {record.mode['log_likelihood']:.4f}"
