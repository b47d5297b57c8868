"""The statements of estimation, from a file's text to its results."""

import json

import numpy as np
import pytest

import modc

MODEL = """var y; varexo e; parameters rho; rho = 0.8;
model; y = rho*y(-1) + e; end; shocks; var e = 1; end;
varobs y; estimated_params; rho, 0.5, -0.99, 0.99; stderr e, 2, 0.01, 10; end;
"""
SERIES = np.array([0.5, 0.9, 0.2, -0.4, -1.1, -0.3, 0.6, 0.4])
FILES = {"d.csv": "y\n" + "\n".join(map(str, SERIES))}


def log_density(series, rho, deviation):
    errors = np.append(series[0] * np.sqrt(1 - rho**2), series[1:] - rho * series[:-1]) / deviation
    return (np.log(1 - rho**2) - errors @ errors) / 2 - len(series) * np.log(deviation * np.sqrt(2 * np.pi))


def test_options_of_every_shape_are_accepted(solve_with):
    options = """datafile = d, first_obs = start, nobs = [4:5], mode_compute = my_optimiser, xls_range = A1:B9,
        optim = ('MaxIter', 200, 'TolFun', 1e-5), posterior_sampler_options = ('optim', ('MaxIter', 3)),
        mh_tune_jscale, geweke_interval = [0.2 0.5], filter_step_ahead = [1, 3:4], graph_format = (eps, pdf),
        lyapunov = doubling, irf_shocks = (e), order = 1"""
    first, second = solve_with(f"{MODEL}start = 2;\nestimation({options}) y;", FILES).estimations
    assert (first.observations, second.observations) == (4, 5)
    assert first.initial["log_likelihood"] == pytest.approx(log_density(SERIES[1:5], 0.5, 2), abs=1e-9)


def test_options_from_outside(cli, write):
    path = write(MODEL + "estimation(datafile = none);", FILES)
    words = ["--option", "mode_compute=0", "--option", "datafile=d.csv", "--option", "nobs=3", "--option", "smoother"]
    [scenario] = json.loads(cli("solve", path, "--json", *words)[1])["scenarios"]
    assert scenario["estimations"][0]["mode"]["values"] == {"rho": 0.5, "stderr e": 2}
    assert scenario["smoothed"][0]["variables"]["y"] == pytest.approx(SERIES[:3])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("estimation(datafile = none, order = 2);", "particle filter"),
        ("estimation(datafile = none, dsge_var = 0.8);", "dsge_var"),
        ("occbin_constraints; name 'low'; bind y < 0; end; estimation(datafile = none);", "OccBin"),
    ],
)
def test_what_modc_cannot_estimate_is_skipped_with_what_rests_on_it(solve_with, text, words):
    scenario = solve_with(f"{MODEL}{text}\nstoch_simul(order = 1);")
    assert words in scenario.notices[0] and not scenario.estimations and not scenario.stochastic


def test_a_fault_in_a_block_stops_the_estimation_at_its_own_line(solve_with):
    with pytest.raises(modc.ModelError, match="did you mean 'rho'") as caught:
        solve_with(f"{MODEL}steady;\nestimated_params_init; rh, 1; end;\nestimation(datafile = d);", FILES)
    assert caught.value.line == 5 and caught.value.results["baseline"].steady_states


def test_a_saved_mode_is_loaded_again(cli, write, solve_with, tmp_path):
    again = "estimation(datafile = d, mode_compute = 0, mode_file = '{}');"
    path = write(f"{MODEL}estimation(datafile = d);\n{again.format('m/Output/m_mode')}", FILES)
    [scenario] = json.loads(cli("solve", path, "--json", "--out", tmp_path / "out")[1])["scenarios"]
    found, reused = scenario["estimations"]
    assert reused["initial"]["values"] == found["mode"]["values"] != found["initial"]["values"]
    assert solve_with(MODEL + again.format("out/m_mode")).estimations[0].initial["values"] == found["mode"]["values"]


def test_new_data_are_noticed(solve_with):
    text = MODEL + "calib_smoother(datafile = d);"
    smoothed = [solve_with(text, {"d.csv": f"y\n{value}"}).smoothed[0].variables["y"][0] for value in (1, 2)]
    assert smoothed == pytest.approx([1, 2])


def test_identification_after_check_in_a_file_without_matlab(solve_with):
    assert solve_with(MODEL + "check; identification;").identification[0].unidentified == []
