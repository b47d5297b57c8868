"""The command line as a user meets it. tests/data/harvest.mod has an exact solution."""

import csv
import json
import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

import modc

ROOT = Path(__file__).parents[2]
HARVEST = ROOT / "tests" / "data" / "harvest.mod"
NO_ROOT = (
    "var x;\nvarexo e;\nmodel; x^2 = e; end;\ninitval; x = 1; e = 4; end;\nsteady;\nendval; e = -1; end;\nsteady;\n"
)

pytestmark = pytest.mark.usefixtures("empty_folder")


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def strict(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def written(text, name="model.mod"):
    Path(name).write_text(text, encoding="utf-8")
    return name


def test_solve_prints_tables_and_writes_nothing(cli):
    status, out, err = cli("solve", HARVEST)
    assert (status, err, os.listdir()) == (0, "", [])
    assert re.search(r"^p +4 +6 +\+50\.000%$", out, re.MULTILINE)


def test_set_and_scenario(cli):
    status, out, _ = cli("solve", HARVEST, "--json", "--set", "rho=0.75", "--set", "size=2", "--scenario", "rise")
    [scenario] = strict(out)["scenarios"]
    assert (status, scenario["name"], scenario["parameters"]["rho"]) == (0, "rise", 0.75)
    assert scenario["paths"][0]["series"]["x"][:4] == pytest.approx([4 - 2 * 0.75**t for t in range(4)])


def test_macro_variables_and_their_messages(cli):
    file = written('@#echo "hello"\nvar x; model; x = @{N}; end; steady;')
    status, out, err = cli("solve", file, "-D", "N=7", "--json")
    assert (status, strict(out)["scenarios"][0]["steady_states"]) == (0, [{"x": 7}])
    assert err.count("hello") == 1
    with pytest.warns(modc.ModcWarning, match="hello"):
        modc.load(file, {"N": 7})


def test_a_failed_solve_keeps_what_came_before(cli):
    status, out, err = cli("solve", written(NO_ROOT), "--json", "--out", "results")
    document = strict(out)
    assert status == 1
    assert document["scenarios"][0]["steady_states"] == [{"x": pytest.approx(2)}]
    assert document["error"]["file"] == "model.mod" and document["error"]["line"]
    assert strict(Path("results/model.json").read_text()) == document
    assert "error: " in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["absent.mod"], "no such file"),
        ([HARVEST, "--set", "bet=1"], "did you mean 'beta'"),
        ([HARVEST, "--set", "beta=0,5"], "decimal point"),
        ([HARVEST, "--scenario", "rize"], "did you mean 'rise'"),
        ([HARVEST, "--plot", "--vars", "gapp"], "did you mean 'gap'"),
        ([HARVEST, "--percent"], "add --plot"),
        ([HARVEST, "--plot", "--format", "bmp"], "invalid choice"),
        ([HARVEST, "--frobnicate"], "unrecognized"),
    ],
)
def test_a_faulty_call_gives_status_2_and_json(cli, words, cause):
    status, out, err = cli("solve", *words, "--json")
    assert (status, os.listdir()) == (2, [])
    assert cause in strict(out)["error"]["message"] and cause in err


def test_out_writes_json_and_csv_in_which_labels_stay_text(cli):
    file = written(HARVEST.read_text().replace("'Stock'", "'=1+1, \"big\"'"))
    status, _, err = cli("solve", file, "--scenario", "rise", "--out", "a/b")
    assert sorted(os.listdir("a/b")) == ["model.json", "model_rise_path.csv", "model_rise_steady.csv"]
    assert (status, err.count("wrote ")) == (0, 3)
    steady, path = (
        list(csv.DictReader(Path(f"a/b/model_rise_{kind}.csv").read_text().splitlines())) for kind in ("steady", "path")
    )
    assert (steady[0]["long_name"], float(steady[0]["steady_state_2"])) == ('\'=1+1, "big"', pytest.approx(3))
    assert (path[1]["time"], float(path[1]["x"]), float(path[1]["a"])) == ("1", pytest.approx(2.5), 3)


def test_results_are_printed_even_if_they_cannot_be_saved(cli):
    status, out, err = cli("solve", HARVEST, "--out", written("", "taken"))
    assert status == 2 and "Steady state" in out and "cannot write here" in err


def test_ctrl_c_while_writing_leaves_the_old_file(cli, monkeypatch):
    def interrupted(partial, path):
        raise KeyboardInterrupt

    written("old", "harvest.json")
    modc.load(HARVEST)
    monkeypatch.setattr(os, "replace", interrupted)
    assert cli("solve", HARVEST, "--out", ".") == (130, "", "interrupted\n")
    assert os.listdir() == ["harvest.json"] and Path("harvest.json").read_text() == "old"


def test_ctrl_c_counts_even_if_a_solver_swallows_it(cli, monkeypatch):
    def deaf_solver(*_, **__):
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr("modc.run.paths.solver.perfect_foresight_solver", deaf_solver)
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert cli("solve", HARVEST, "--out", ".") == (130, "", "interrupted\n")
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, inherited)


def test_relative_to_leaves_out_a_steady_state_that_does_not_differ(cli):
    assert "Steady state" in cli("solve", HARVEST, "--relative-to", "fall")[1]
    status, out, _ = cli("solve", HARVEST, "--relative-to", "fall", "--set", "size=0")
    assert status == 0 and "Period" in out and "Steady state" not in out


def test_check_solves_nothing(cli):
    assert cli("check", written(NO_ROOT)) == (0, "model.mod: no faults; 1 variables, scenarios baseline\n", "")


def test_a_failing_check_prints_no_results(cli):
    status, out, err = cli("check", written("var x; model; x = 1; end; steady;\nperfect_foresight_solver;"))
    assert (status, out) == (2, "") and "model.mod:2" in err


def test_compile_writes_a_script_and_replaces_only_its_own(cli):
    assert cli("compile", HARVEST)[0] == cli("compile", HARVEST)[0] == 0
    ran = subprocess.run([sys.executable, "harvest.py", "--json"], capture_output=True, text=True, check=True)
    assert strict(ran.stdout)["scenarios"][0]["steady_states"][1]["p"] == pytest.approx(6)
    written("mine = 1", "harvest.py")
    assert cli("compile", HARVEST)[0] == 2 and Path("harvest.py").read_text() == "mine = 1"


def test_example_lists_the_shipped_models(cli):
    status, out, _ = cli("example")
    listed = dict(line.split(maxsplit=1) for line in out.splitlines())
    assert status == 0 and sorted(listed) == sorted(file.stem for file in (ROOT / "models").glob("*.mod"))


@pytest.mark.parametrize("model", sorted((ROOT / "models").glob("*.mod")), ids=lambda file: file.stem)
def test_example_copies_a_model_with_its_includes(cli, model):
    assert cli("example", model.stem, "--out", "mine")[0] == 0
    for name in [model.name, *re.findall(r'@#include "(.*)"', model.read_text(encoding="utf-8"))]:
        assert Path("mine", name).read_bytes() == (model.parent / name).read_bytes()


def test_example_never_overwrites(cli):
    Path("bye_faehn").mkdir()
    written("mine", "bye_faehn/table.inc")
    status, _, err = cli("example", "bye_faehn")
    assert status == 2 and "table.inc" in err
    assert [file.read_text() for file in Path().rglob("*.*")] == ["mine"]
    assert "did you mean 'conway'" in cli("example", "conwy")[2]


def test_a_warm_solve_imports_nothing_heavy():
    modc.load(HARVEST)
    script = "import sys; from modc.cli import main; main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    ran = subprocess.run([sys.executable, "-c", script, "solve", HARVEST, "--out", "."], capture_output=True, text=True)
    loaded = set(ran.stderr.split())
    assert "modc.report.saving" in loaded
    assert not loaded & {"matplotlib", "pandas", "jinja2", "lark", "sympy", "multiprocessing", "distributed"}


def test_progress_shows_on_a_terminal_and_wipes_itself(monkeypatch):
    from modc.report.progress import Progress

    reader, writer = pytest.importorskip("pty").openpty()
    with open(writer, "w") as terminal, open(reader, "rb", buffering=0) as screen, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        patch.setattr("modc.report.progress.QUIET_SECONDS", 0)
        with Progress("solving \x1b[2J"):
            shown = screen.read(200)
        while not shown.endswith(b" \r"):
            shown += screen.read(200)
    assert re.fullmatch(rb"(\r\[\d:\d\d\] solving  \[2J)+\r +\r", shown)


def test_progress_is_quiet_in_a_pipe(cli, monkeypatch):
    monkeypatch.setattr("modc.report.progress.QUIET_SECONDS", 0)
    assert cli("solve", HARVEST)[2] == ""


def test_a_loop_of_steady_states_prints_the_first_few_and_the_last(cli, tmp_path):
    text = "var y; parameters a; model; y = a; end;\nfor k = 1:50\na = k;\nsteady;\nend\n"
    (tmp_path / "m.mod").write_text(text)
    status, out, _ = cli("solve", tmp_path / "m.mod")
    row = next(line for line in out.splitlines() if line.startswith("y "))
    assert status == 0 and "44 more" in out
    assert [word for word in row.split() if word.isdigit()] == ["1", "2", "3", "4", "5", "50"]


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_ctrl_c_during_start_up_prints_no_traceback():
    script = """import os, signal, sys
def interrupt(event, arguments):
    if event == "import" and arguments[0] == "numpy":
        os.kill(os.getpid(), signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(interrupt)
from modc.__main__ import start
start()"""
    run = subprocess.run([sys.executable, "-c", script, "example"], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (130, "interrupted\n")
