"""What a user of Dynare expects around a run: its options, its results file and its LaTeX files."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat

MODEL = """
var x $\\chi$ (long_name = 'gap & more') k; varexo e; varexo_det g;
parameters rho $\\varrho$ (long_name = 'root, 50% of \\input{x}');
predetermined_variables k;
rho = 0.5;
model; [name = 'law_1'] x = rho*x(-1) + e + g;  k(+1) = 0.5*k + x; end;
"""
PATH = "shocks; var e; periods 1; values 1; end; perfect_foresight_setup(periods = 4); perfect_foresight_solver;"


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda text: Path("m.mod").write_text(text)


def test_options_after_the_name_are_taken_anywhere(cli, write):
    write(MODEL + "steady;")
    status, out, err = cli("solve", "m", "nograph", "--json", "nolog", "output=second", "savemacro=long.mod")
    assert status == 0 and json.loads(out)["scenarios"] and Path("long.mod").exists()
    status, _, err = cli("solve", "m", "nogrph")
    assert status == 2 and "nogrph" in err
    status, _, err = cli("solve", "m", "onlymacro")
    assert status == 2 and "modc check FILE --savemacro" in err


def test_options_that_change_the_model_do_so_and_are_not_cached_together(cli, write):
    write("var x unused; model; x = 1; end; steady;")
    assert [cli("solve", "m", *words)[0] for words in ([], ["nostrict"], [])] == [2, 0, 2]


def test_the_results_file_of_a_simulation(cli, write):
    write(MODEL + PATH)
    assert cli("solve", "m", "--mat", "--set", "rho=0.25")[0] == 0
    saved = loadmat("m_results.mat", simplify_cells=True)
    assert saved["oo_"]["endo_simul"][0] == pytest.approx([0, 1, 0.25, 0.25**2, 0.25**3])
    assert saved["oo_"]["exo_simul"] == pytest.approx([0, 1, 0, 0, 0])
    model = saved["M_"]
    assert list(model["endo_names"]) == ["x", "k"] and list(model["endo_names_tex"]) == ["\\chi", "k"]
    assert (model["exo_names"], model["exo_det_names"], model["params"]) == ("e", "g", 0.25)
    assert saved["options_"]["periods"] == 4 and model["det_shocks"]["periods"] == 1


def test_each_scenario_of_a_stochastic_model_gets_its_results_file(cli, write):
    scenarios = "scenario low; rho = 0.2; end; scenario high; rho = 0.8; end;"
    write(MODEL + scenarios + "shocks; var e = 4; end; stoch_simul(order = 1, irf = 3);")
    assert cli("solve", "m", "--mat", "--out", "out")[0] == 0
    for name, rho in (("low", 0.2), ("high", 0.8)):
        results = loadmat(f"out/m_{name}_results.mat", simplify_cells=True)["oo_"]
        assert results["irfs"]["x_e"] == pytest.approx(2 * rho ** np.arange(3))
        assert results["var"][0, 0] == pytest.approx(4 / (1 - rho**2))


def test_latex_files(cli, write):
    commands = "write_latex_original_model(write_equation_tags); write_latex_dynamic_model; write_latex_static_model;"
    write(MODEL + commands + "\nwrite_latex_parameter_table;\nrho = 0.9;\ncollect_latex_files;\nsteady;")
    status, out, err = cli("solve", "m", "--json")
    assert status == 0 and "only with --out" in err and not json.loads(out)["skipped"]
    assert cli("solve", "m", "--out", "out")[0] == 0
    original, dynamic, static = (
        Path(f"out/m/latex/{kind}_content.tex").read_text() for kind in ("original", "dynamic", "static")
    )
    assert r"{k}_{t+1} = 0.5 \, {k}_{t} + {{\chi}}_{t}" in original and r"[law\_1]" in original
    assert r"{k}_{t} = 0.5 \, {k}_{t-1} + {{\chi}}_{t}" in dynamic and "law" not in dynamic
    assert r"k = 0.5 \, k + {\chi}" in static
    table = Path("out/m_latex_parameters.tex").read_text()
    assert r"${\varrho}$ & $0.5$ & root, 50\% of \textbackslash{}input\{x\}" in table
    binder = Path("out/m_TeX_binder.tex").read_text()
    assert all(part in binder for part in (original, dynamic, static, table))
