"""Stochastic results in the terminal, in plots, in files and in sweeps."""

import csv
import json
import subprocess
import sys

import pytest
from pytest import approx

import modc

TEXT = """
var x y p; varexo e u; parameters rho; rho = 0.5;
model; x = rho*x(-1) + e; y = exp(x + u); p = p(-1) + u; end;
initval; y = 1; end;
shocks; var e = 0.01; var u = 0.04; end;
scenario low; end;
scenario high; rho = 0.9; end;
stoch_simul(irf = 6, accuracy, conditional_variance_decomposition = [1 4]);
forecast;
"""


@pytest.fixture(scope="module")
def results():
    return modc.loads(TEXT).solve()


@pytest.fixture
def file(tmp_path):
    (tmp_path / "m.mod").write_text(TEXT)
    return tmp_path / "m.mod"


def test_the_json_has_the_promised_form(results):
    [entry] = json.loads(results.to_json())["scenarios"][0]["stochastic"]
    assert entry["order"] == 2 and entry["steady_state"]["y"] == 1
    assert entry["rule"]["terms"][:7] == ["1", "x(-1)", "p(-1)", "e", "u", "x(-1)*x(-1)", "x(-1)*p(-1)"]
    assert entry["irfs"]["e"]["x"][:2] == approx([0.1, 0.05])
    assert entry["moments"]["variance"]["p"] is None and entry["moments"]["variance_decomposition"]["y"]["u"] == approx(
        75
    )


@pytest.mark.parametrize(
    ("option", "absent"),
    [
        ("nofunctions", ["Decision rule"]),
        ("nocorr", ["Correlation"]),
        ("nodecomposition", ["Variance decomposition"]),
        ("nomoments", ["Moments", "Correlation", "Variance decomposition"]),
        ("noprint", ["Decision rule", "Moments", "Correlation", "Variance decomposition"]),
    ],
)
def test_the_terminal_heeds_the_options(cli, file, option, absent):
    file.write_text(TEXT.split("stoch_simul")[0] + f"stoch_simul({option});")
    status, out, err = cli("solve", file)
    tables = ["Decision rule", "Moments", "Correlation", "Variance decomposition"]
    assert status == 0 and [table for table in tables if table not in out] == absent and "nothing was" not in err


def test_saved_results_open_whole(results, tmp_path):
    results.save(tmp_path)
    loaded = modc.load_results(tmp_path / "model.json")
    assert loaded.to_json() == results.to_json() and str(loaded) == str(results)
    with (tmp_path / "model_high_irfs.csv").open() as stream:
        second = list(csv.DictReader(stream))[1]
    assert (second["shock"], second["period"], float(second["x"])) == ("e", "2", approx(0.09))
    (tmp_path / "model.json").write_text(results.to_json().replace('"terms": ["1", ', '"terms": ['))
    with pytest.raises(modc.ModelError, match="damaged"):
        modc.load_results(tmp_path / "model.json")


def test_frames(results):
    assert results.to_frame().loc[("high", "x"), "variance"] == approx(0.01 / 0.19)
    assert results.to_frame("irfs").loc[("low", "e", 2), "x"] == approx(0.05)
    assert results.to_frame("rule").loc[("low", "e*u"), "y"] == approx(1)
    assert results.to_frame("forecast").loc[("low", "x", 1), "upper"] == approx(0.1644854)
    assert results.relative_to("low").to_frame().loc[("high", "x"), "variance"] == approx(100 * (0.75 / 0.19 - 1))


def test_a_page_for_each_shock_with_a_line_for_each_scenario(results, tmp_path):
    figures = results.plot()
    assert [figure.get_label() for figure in figures] == ["model_irf_e", "model_irf_u", "model_forecast"]
    assert [axes.get_title() for axes in figures[0].axes] == ["x", "y"]
    assert [line.get_ydata()[1] for line in figures[0].axes[0].lines[:2]] == approx([0.05, 0.09])
    page = results.report(tmp_path / "m.html", ["y"]).read_text()
    assert all(words in page for words in ("Stochastic solution of order 2", "Errors of the equations", "90% band"))


def test_a_standalone_module_gives_the_same(cli, file):
    assert cli("compile", file, "--standalone", "--out", file.parent)[0] == 0
    script = f"import runpy, sys; sys.modules['modc'] = None; runpy.run_path({str(file.with_suffix('.py'))!r}, run_name='__main__')"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == cli("solve", file)[1]
    )


def test_a_sweep_has_moments_as_columns(cli, file):
    assert (
        cli("sweep", file, "--over", "rho=0.2:0.6:2", "--scenario", "low", "--jobs", "1", "--out", file.parent)[0] == 0
    )
    with next(file.parent.glob("*.csv")).open() as stream:
        rows = list(csv.DictReader(stream))
    assert [float(row["x.std"]) for row in rows] == approx([0.1 / 0.96**0.5, 0.125])
    assert float(rows[1]["x.autocorrelation"]) == approx(0.6) and rows[1]["p.mean"] == ""
