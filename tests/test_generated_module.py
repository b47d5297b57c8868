"""A compiled module on its own."""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import modc

MODELS = Path(__file__).parent.parent / "models"
# Runs a script as if modc and its compiler were not installed.
WITHOUT_MODC = """import runpy, sys
sys.modules.update(dict.fromkeys(["modc", "lark", "sympy", "jinja2", "matplotlib", "pandas"]))
sys.argv = sys.argv[1:]
runpy.run_path(sys.argv[0], run_name="__main__")"""


@pytest.mark.parametrize(
    ("name", "scenario"),
    [("accolley", "ability"), ("optimal_growth", "baseline"), ("conway", "N"), ("bethmann", "scarce")],
)
def test_standalone_needs_no_modc(cli, tmp_path, name, scenario):
    assert cli("compile", MODELS / f"{name}.mod", "--standalone", "--out", tmp_path)[0] == 0
    command = [sys.executable, "-c", WITHOUT_MODC, tmp_path / f"{name}.py", "--json", "--scenario", scenario]
    alone = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["scenarios"][0]["paths"][0]
    for variable, values in modc.load(MODELS / f"{name}.mod").solve(scenarios=[scenario])[scenario].path.series.items():
        assert alone["series"][variable] == pytest.approx(values, rel=1e-6, abs=1e-8)


def test_its_solvers_take_parameters(cli, tmp_path):
    text = (
        "var y; parameters a; a = 1; model; y = y(-1)/2 + a; end; steady; histval; y(0) = 0; end; simul(periods = 2);"
    )
    (tmp_path / "m.mod").write_text(text)
    cli("compile", tmp_path / "m.mod", "--out", tmp_path)
    module = runpy.run_path(str(tmp_path / "m.py"))
    assert module["steady_state"]({"a": 4}) == {"y": 8}
    assert module["perfect_foresight"]({"a": 4})["y"] == pytest.approx([0, 4, 6])


def test_a_module_compiled_by_the_first_release_still_runs():
    module = runpy.run_path(str(Path(__file__).parent / "data" / "interface_1.py.txt"))
    assert module["perfect_foresight"](scenario="ability")["h1"][-1] == pytest.approx(0.33936, rel=1e-5)


def test_the_code_is_the_same_in_every_process(tmp_path):
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "MODC_CACHE_DIR": str(tmp_path / seed)}
        command = [sys.executable, "-m", "modc", "compile", MODELS / "optimal_growth.mod", "--out", tmp_path / seed]
        subprocess.run(command, env=environment, check=True, capture_output=True)
    assert (tmp_path / "1/optimal_growth.py").read_bytes() == (tmp_path / "2/optimal_growth.py").read_bytes()


def test_text_from_the_file_stays_text():
    label = '"""\nraise SystemExit(9) # {{ 7*7 }} \\'
    model = modc.loads(f"var y (long_name = '{label}'); model; [name = '{label}'] y = 1; end; steady;", name='"""\n')
    assert json.loads(model.solve().to_json())["long_names"] == {"y": label}
