"""The results of estimation in the terminal, in plots, in files and in sweeps."""

import csv
import json
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import modc
from modc.estimation.results import Estimation, Identification
from modc.report.decomposition_plots import transformed
from modc.report.estimation_tables import estimates, largest_parts

VALUES = [2.3, 2.6, 2.2, "", 1.3, 1.8, 2.1, 2.5]
DATA = "date,y\n" + "".join(f"{2000 + row // 4}Q{row % 4 + 1},{value}\n" for row, value in enumerate(VALUES))
TEXT = r"""var y x; varexo e u; parameters rho $\rho$ a b; rho = 0.5; a = 1; b = 1;
model; y = a + b + x + u; x = rho*x(-1) + e; end;
steady_state_model; x = 0; y = a + b; end;
shocks; var e = 0.1; var u = 0.02; end;
varobs y;
estimated_params;
  rho, beta_pdf, 0.5, 0.1; stderr e, inv_gamma_pdf, 0.3, inf; a, normal_pdf, 1, 0.2; b, normal_pdf, 1, 0.3;
end;
write_latex_prior_table;
identification;
estimation(datafile = 'd.csv', mh_replic = 0, mode_check, forecast = 3, filter_step_ahead = [1 2], tex,
           smoothed_state_uncertainty) x;
shock_groups; all = e u; end;
shock_decomposition(use_shock_groups) y;
"""
PLOTS = "priors mode_check smoothed_shocks smoothed smoothed_forecast decomposition identification".split()


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("estimated")
    (folder / "d.csv").write_text(DATA)
    (folder / "m.mod").write_text(TEXT)
    return folder / "m.mod"


@pytest.fixture(scope="module")
def results(file):
    return modc.load(file).solve()


def by_label(figures):
    return {figure.get_label().removeprefix("m_"): figure for figure in figures}


def test_the_terminal_has_the_estimates_and_what_follows(results):
    text, mode = str(results), results["baseline"].estimations[0].mode
    rows = [line.split() for line in text.splitlines()]
    assert ["rho", "beta", "0.5", "0.1", f"{mode['values']['rho']:.5g}", f"{mode['std']['rho']:.4g}"] in rows
    assert f"Log posterior: {mode['log_posterior']:.4f}" in text and f"approximation: {mode['laplace']:.4f}" in text
    assert "from 2000Q1 to 2001Q4" in text and "with 1 value missing" in text
    assert "cannot tell these apart: a, b" in text and ["all", "initial", "total"] in rows


def test_maximum_likelihood_has_t_statistics_and_marks():
    mode = {"values": {"a": 0.6, "b": 1.0, "c": 2.0, "d": 3.0}, "std": {"a": 0.2}, "log_likelihood": -7.0}
    mode |= {"at_bound": {"b": "upper"}, "ridges": [["c", "d"]]}
    section = estimates(Estimation(10, {"values": dict.fromkeys("abcd", 0.0)}, mode))
    assert section.cells[1:3] == [["a", "0.6", "0.2", "3", ""], ["b", "1", "-", "-", "at its upper bound"]]
    assert section.cells[3][-1] == "on a ridge with d" and section.remarks == ["Log likelihood: -7.0000"]


def test_the_plots_show_the_results(results):
    figures, scenario = by_label(results.plot()), results["baseline"]
    assert list(figures) == PLOTS
    assert figures["priors"].axes[0].lines[1].get_xdata()[0] == scenario.estimations[0].mode["values"]["rho"]
    assert [axes.get_title() for axes in figures["smoothed"].axes] == ["y", "x"]
    dates, data = figures["smoothed"].axes[0].lines[1].get_data()
    assert dates[[0, -1]] == approx([2000, 2001.75]) and np.isnan(data[3]) and data[0] == 2.3
    assert figures["smoothed_forecast"].axes[0].lines[1].get_xdata() == approx([2001.75, 2002, 2002.25, 2002.5])
    [bars] = figures["decomposition"].axes
    assert bars.lines[-1].get_ydata() == approx(scenario.decompositions[0].totals["y"])
    assert [axes.get_title() for axes in by_label(results.plot(["x"], percent=True))["decomposition"].axes] == ["x"]


def test_options_turn_tables_and_plots_off_but_not_in_the_report(file, tmp_path):
    model = modc.load(file)
    assert list(by_label(model.solve(options={"plot_priors": 0}).plot())) == PLOTS[1:]
    quiet = model.solve(options={"nograph": True, "noprint": True})
    assert not quiet.plot() and "Posterior mode" not in str(quiet) and "Forecast" not in str(quiet)
    page = quiet.report(tmp_path / "m.html").read_text()
    assert page.count("<img") == len(PLOTS) and "Posterior mode, from 8 periods" in page


def test_a_view_differences_before_it_flips_and_sums_quarters():
    values = np.array([1.0, 3, 6, 10, 15])
    assert transformed(values, {"diff": True, "flip": True}) == approx([np.nan, -2, -3, -4, -5], nan_ok=True)
    assert transformed(values, {"type": "yoy"})[2:] == approx([np.nan, 20, 34], nan_ok=True)


def test_the_smallest_parts_are_merged():
    parts = {name: np.array([size]) for name, size in {"a": 1.0, "b": -9.0, "c": 2.0, "d": 5.0}.items()}
    assert {name: value[0] for name, value in largest_parts(parts, 3).items()} == {"b": -9, "d": 5, "2 more": 3}


def test_data_frames(results):
    scenario = results["baseline"]
    row = results.to_frame("estimates").loc["baseline", "rho"]
    assert (row["prior"], row["prior_std"], row["mode"]) == ("beta", 0.1, scenario.parameters["rho"])
    assert scenario.smoothed[0].to_frame().loc["2000Q2", "y"] == approx(2.6)
    assert results.to_frame("filtered").loc["baseline", 2, 8]["x"] == approx(scenario.forecasts[0].mean["x"][2])
    assert list(results.to_frame("identification")["group"]) == [0, 0, 1, 1]
    assert "prior_mean" in results._repr_html_()
    with pytest.raises(LookupError, match="did you mean 'updated'"):
        scenario.smoothed[0].to_frame("update")


def test_saved_results_load_again_whole(results, tmp_path):
    written = {path.name for path in results.save(tmp_path)}
    tables = "estimates mode_check smoothed updated filtered smoothed_std decomposition_by_group identification"
    assert written >= {f"m_baseline_{table}.csv" for table in tables.split()}
    first = next(csv.DictReader((tmp_path / "m_baseline_smoothed.csv").open()))
    assert (first["time"], first["date"], float(first["y"])) == ("1", "2000Q1", approx(2.3))
    loaded = modc.load_results(tmp_path / "m.json")
    assert json.loads(loaded.to_json()) == json.loads(results.to_json()) and str(loaded) == str(results)
    assert list(by_label(loaded.plot())) == PLOTS
    assert isinstance(loaded["baseline"].identification[0], Identification)


def test_damaged_results_are_refused(results, tmp_path):
    document = json.loads(results.to_json())
    document["scenarios"][0]["smoothed"][0]["variables"]["x"].pop()
    (tmp_path / "m.json").write_text(json.dumps(document))
    with pytest.raises(modc.ModelError, match="damaged"):
        modc.load_results(tmp_path / "m.json")


def test_latex_has_the_priors_and_the_estimates(results, tmp_path):
    results.save(tmp_path)
    assert r"${\rho}$ & beta & $0.5$ & $0.5$ & $0.1$ &" in (tmp_path / "m_priors_table.tex").read_text()
    assert r"stderr $e$ & inv\_gamma1 & $0.3$ & $\infty$ &" in (tmp_path / "m_estimates_table.tex").read_text()


def test_a_sweep_has_the_mode(file, cli, tmp_path):
    assert cli("sweep", file, "--over", "b=1,1.1", "--jobs", "1", "--out", tmp_path)[0] == 0
    low, high = csv.DictReader((tmp_path / "m_sweep.csv").open())
    assert float(low["a.mode"]) > float(high["a.mode"])


def test_reading_results_loads_no_solver(results, tmp_path):
    results.save(tmp_path)
    code = "import modc, sys; print(modc.load_results('m.json')); assert 'numba' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True, capture_output=True)
