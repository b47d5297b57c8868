import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

import modc

MODEL = """var y z; varexo e u v; parameters rho; rho = 0.5;
    model(linear); y = 1 + rho*y(-1) + e + v/2; z = 0.8*z(-1) + y + u; end;
    shocks; var e = 1; var u = 0.25; var v = 4; corr u, v = 0.5; end;
"""
PATHS = "conditional_forecast_paths; var y; periods 1 3; values 1 0.5; end;\n"
FORECAST = "conditional_forecast(parameter_set = calibration, controlled_varexo = (e), periods = 4);\n"


def test_the_mean_and_the_bands_are_exact(solve):
    """In period 2 the variable is free, and the controlled shock is zero."""
    scenario = solve(MODEL + PATHS + FORECAST)
    forecast, quantile = scenario.forecasts[0], norm.ppf(0.9)
    assert forecast.mean["y"] == approx([2, 1, 1.5, 0.5, 1.25]) and forecast.shocks["e"] == approx([0, -1, 0, -1.25, 0])
    assert forecast.upper["y"] - forecast.mean["y"] == approx(quantile * np.array([0, 0, 1, 0, 1]))
    assert forecast.mean["z"][2] - forecast.lower["z"][2] == approx(quantile * np.sqrt(0.64 * 0.25 + 1.75))
    assert forecast.unconditional["mean"]["z"] == approx(10) and scenario.notices == []


def test_shocks_are_paired_with_the_variables_as_those_are_declared(solve):
    paths = "histval; y(0) = 4; z(0) = 10; end; conditional_forecast_paths; var z; periods 1; values 20; var y; periods 1:2; values 3; end;"
    reading = "cf = oo_.conditional_forecast; fprintf('%g ', cf.controlled_variables, cf.controlled_exo_variables.Mean.v, size(cf.cond.ci.z), cf.uncond.Mean.y(2));"
    scenario = solve(MODEL + paths + FORECAST.replace("(e)", "(v, u)") + reading)
    assert (
        scenario.forecasts[0].shocks["u"][:3] == approx([0, 9, 0])
        and "'u' of 18.0 standard deviations in period 1" in scenario.notices[0]
    )
    assert list(map(float, scenario.reports[0].split())) == approx([1, 2, 0, 1, 2, 5, 3])


def test_it_goes_on_from_the_data_and_its_trend(write, tmp_path):
    estimated = """varobs y; observation_trends; y (0.1); end; estimated_params; rho, beta_pdf, 0.25, 0.1; end;
        estimation(datafile = 'd.csv', mh_replic = 0);"""
    text = (
        MODEL
        + estimated
        + PATHS
        + FORECAST.replace("calibration", "prior_mean")
        + "plot_conditional_forecast(periods = 3) y;"
    )
    results = modc.load(write(text, {"d.csv": "date,y\n2020Q1,1\n2020Q2,3\n2020Q3,2\n"})).solve()
    scenario = results["baseline"]
    forecast, at_rest = scenario.forecasts[0], 4 / 3
    assert scenario.parameters["rho"] == approx(0.25) and forecast.mean["y"][[0, 1, 3]] == approx([2, 1, 0.5])
    assert forecast.unconditional["mean"]["y"][1] == approx(at_rest + 0.4 + 0.25 * (2 - 0.3 - at_rest))
    results.save(tmp_path)
    loaded = modc.load_results(tmp_path / "m.json")
    assert loaded.to_json() == results.to_json()
    [figure] = (figure for figure in loaded.plot(["y"]) if figure.get_label() == "m_conditional_forecast")
    assert figure.axes[0].lines[1].get_xydata()[0] == approx(figure.axes[0].lines[-1].get_xydata()[-1]) == (2020.5, 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FORECAST, "needs a conditional_forecast_paths"),
        (PATHS + FORECAST.replace("(e)", "(e, u)"), "one shock for each variable"),
        (PATHS + FORECAST.replace("(e)", "(u)"), "in period 1, u cannot move y"),
        (PATHS + FORECAST.replace("= 4", "= 2"), "periods, 1 to 2"),
        (PATHS.replace("var y", "var e") + FORECAST, "'e' is an exogenous variable"),
    ],
)
def test_a_fault_is_named(fails, text, words):
    assert words in fails(MODEL + text).message
