"""A compiled module on its own."""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import modc

MODELS = Path(__file__).parents[3] / "models"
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


def test_standalone_has_the_model_first_and_only_the_parts_that_it_uses(cli, tmp_path):
    cli("compile", MODELS / "accolley.mod", "--standalone", "--out", tmp_path)
    text = (tmp_path / "accolley.py").read_text(encoding="utf-8")
    assert text.index("def residuals") < text.index("def commands") < text.index("def newton")
    cli(
        "compile",
        MODELS / "dice.mod",
        MODELS / "bethmann.mod",
        MODELS / "business_cycle.mod",
        "--standalone",
        "--out",
        tmp_path,
    )
    others = "".join(
        (tmp_path / f"{name}.py").read_text(encoding="utf-8") for name in ("dice", "bethmann", "business_cycle")
    )
    assert "def solve_path" in text
    for solver in ("solve_planner_path", "run_ipopt", "solve_saddle_path", "first_order_rule"):
        assert f"def {solver}(" in others and f"def {solver}(" not in text
    assert "def gmres(" not in text


@pytest.mark.parametrize(
    ("count", "option", "method"),
    [(60, "", "GMRES"), (2, "linear_solver = gmres", "GMRES"), (2, "linear_approximation", "linear approximation")],
)
def test_standalone_carries_the_solver_that_its_size_or_options_call_for(cli, tmp_path, count, option, method):
    laws = "".join(f"var y{i}; model; y{i} = 0.3*y{i}(-1) + 0.3*y{i}(+1) + e; end;" for i in range(count))
    run = f"steady; shocks; var e; periods 1; values 1; end; simul(periods = 30{', ' * bool(option)}{option});"
    (tmp_path / "m.mod").write_text(f"varexo e; {laws} {run}")
    cli("compile", tmp_path / "m.mod", "--standalone", "--out", tmp_path)
    command = [sys.executable, "-c", WITHOUT_MODC, tmp_path / "m.py"]
    assert method in subprocess.run(command, capture_output=True, check=True, text=True).stdout


@pytest.mark.slow
def test_two_standalone_modules_share_a_process(cli, tmp_path):
    cli("compile", MODELS / "accolley.mod", MODELS / "bethmann.mod", "--standalone", "--out", tmp_path)
    script = "import accolley, bethmann; print(accolley.steady_state()['h1'], bethmann.steady_state()['u'])"
    printed = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, check=True).stdout
    expected = [1, modc.load(MODELS / "bethmann.mod").solve()["scarce"].steady_state["u"]]
    assert list(map(float, printed.split())) == pytest.approx(expected)


@pytest.mark.slow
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
