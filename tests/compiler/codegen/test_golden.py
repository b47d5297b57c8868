"""The compiler's output and the printed results for the shipped models. `pytest --refresh-golden` rewrites them.

These guard against change. That the numbers are right is shown by each model's own tests.
"""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
MODELS = sorted(path.stem for path in (ROOT / "models").glob("*.mod"))
NUMBER = re.compile(r"(?<![\w.])[-+]?\d+\.?\d*(?:e[-+]?\d+)?")
# All four scenarios of the largest model are solved in its own tests. A sampler's draws depend on the processor.
ARGUMENTS = {"bye_faehn": ["--scenario", "benchmark"], "new_keynesian": ["--option", "mh_replic=0"]}
ARGUMENTS["auerbach_kotlikoff"] = ["--scenario", "later_retirement"]
# Models with income risk are solved here on a few grid points, and in their own tests in full.
ARGUMENTS["aiyagari"] = ["--scenario", "steady", "--set", "points=40"]
ARGUMENTS["hank"] = ["--set", "points=20", "--option", "truncation_horizon=40"]
ARGUMENTS["pension_risk"] = ["--set", "points=12", "--option", "periods=20"]


def golden(request, path, text):
    if request.config.getoption("--refresh-golden"):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode())
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", MODELS)
def test_generated_code(request, cli, tmp_path, name):
    assert cli("compile", ROOT / f"models/{name}.mod", "--out", tmp_path)[0] == 0
    code = (tmp_path / f"{name}.py").read_text(encoding="utf-8")
    assert code == golden(request, ROOT / f"generated/{name}.py", code)


@pytest.mark.parametrize("name", MODELS)
def test_printed_results(request, cli, name):
    status, printed, _ = cli("solve", ROOT / f"models/{name}.mod", *ARGUMENTS.get(name, []))
    # The count of iterations and the last digits of a residual depend on the processor.
    printed = re.sub(r"(?m)^Solved by .*", "Solved", printed)
    expected = golden(request, ROOT / f"tests/golden/{name}.txt", printed)
    assert status == 0
    assert NUMBER.sub("#", printed).split() == NUMBER.sub("#", expected).split()
    found, wanted = (list(map(float, NUMBER.findall(text))) for text in (printed, expected))
    assert found == pytest.approx(wanted, rel=2e-4, abs=1e-7)
