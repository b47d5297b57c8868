import json
from pathlib import Path

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

NOTEBOOK = Path(__file__).parents[2] / "examples" / "growth.ipynb"


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    yield InteractiveShell.instance()
    InteractiveShell.clear_instance()


def test_the_example_notebook_runs_and_shows_tables_and_plots(shell):
    cells = [cell for cell in json.loads(NOTEBOOK.read_text())["cells"] if cell["cell_type"] == "code"]
    with capture_output() as captured:
        for cell in cells:
            shell.run_cell("".join(cell["source"])).raise_error()
    pages = "".join(output.data.get("text/html", "") for output in captured.outputs)
    assert "<table" in pages and "<img" in pages
    closed_form = {beta: (1.1 * 0.33 / (1 / beta - 0.9)) ** (1 / 0.67) for beta in (0.94, 0.96, 0.98)}
    assert shell.user_ns["capital"] == pytest.approx(closed_form)


def test_a_fault_names_the_line_of_the_cell_and_leaves_no_old_results(shell):
    shell.run_cell("%load_ext modc")
    cell = "%%modc --set a=3 --no-plot\nvar x; parameters a; a = 2;\nmodel; x = {}; end;\nsteady;"
    with capture_output():
        shell.run_cell(cell.format("a")).raise_error()
    assert shell.user_ns["results"]["baseline"].steady_state["x"] == 3
    with capture_output() as captured:
        assert not shell.run_cell(cell.format("b")).success
    assert "cell.mod:3" in captured.stderr and "Traceback" not in captured.stdout + captured.stderr
    assert "results" not in shell.user_ns
