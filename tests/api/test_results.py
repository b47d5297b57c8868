"""Results in Python: DataFrames, notebook tables, and saving and loading."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import modc

DATA = Path(__file__).parents[1] / "data"
MINIMAL = {
    "format": 1,
    "model": "small",
    "scenarios": [
        {
            "name": "tuition",
            "parameters": {"alpha": 0.309},
            "steady_states": [{"y": 0.197}, {"y": 0.199}],
            "checks": [{"moduli": [0.31, 1.48], "stable": True}],
            "paths": [
                {"time": [0, 1, 2], "series": {"y": [0.197, 0.198, 0.199]}, "objective": None, "max_residual": 1e-13}
            ],
        }
    ],
    "skipped": [{"line": 40, "what": "stoch_simul"}],
    "error": None,
}


@pytest.fixture(scope="module")
def results():
    return modc.load(DATA / "harvest.mod").solve()


@pytest.fixture
def reload(tmp_path):
    def load(text):
        (tmp_path / "saved.json").write_text(text, encoding="utf-8")
        return modc.load_results(tmp_path / "saved.json")

    return load


def test_paths_as_a_frame(results):
    frame = results.to_frame()
    assert (frame.index.names, list(frame)) == (["scenario", "time"], ["x", "p", "gap", "a"])
    assert_allclose(frame.loc["rise", "x"], 3 - 0.5 ** np.arange(62))
    assert frame.loc["fall"].equals(results["fall"].path.to_frame())


def test_steady_states_as_a_frame(results):
    assert_allclose(results.to_frame("steady_states")["p"], [4, 6, 4, 2 * 3**0.5])
    assert results["rise"].steady_state.to_frame().loc["p", "value"] == pytest.approx(6)
    static = modc.loads("var x; model; x = 5; end; steady;").solve()
    assert static.to_frame().loc[("baseline", 1), "x"] == 5
    with pytest.raises(LookupError, match="no paths"):
        static.to_frame("paths")


def test_notebook_tables(results):
    scenario = results["rise"]
    assert [each._repr_html_().count("<table") for each in (results, scenario, scenario.path)] == [4, 2, 1]
    assert "<td>6</td>" in scenario.steady_state._repr_html_()


def test_names_stay_text_in_notebooks_and_file_names(reload, tmp_path):
    text = json.dumps(MINIMAL).replace('"y"', '"<b>"').replace("tuition", "<i>").replace("small", "../up")
    assert "<b>" not in reload(text)._repr_html_() and "<i>" not in reload(text)._repr_html_()
    assert {file.parent for file in reload(text).save(tmp_path / "out")} == {tmp_path / "out"}


def test_saved_results_come_back_whole(results, reload):
    failing = "var x y; model; x = x(-1) - 0.5*y(-1); y = x(-1) + 0.5*y(-1); end; resid; steady; check; rplot x;"
    with pytest.raises(modc.ModelError) as caught:
        modc.loads(failing + "perfect_foresight_solver;").solve()
    assert caught.value.results["baseline"].checks[0].eigenvalues.imag.any()
    for original in (results, results.relative_to("fall"), caught.value.results):
        loaded = reload(original.to_json())
        assert (loaded.to_json(), str(loaded)) == (original.to_json(), str(original))
    assert pickle.loads(pickle.dumps(results)).to_json() == results.to_json()


def test_a_file_saved_in_format_1():
    scenario = modc.load_results(DATA / "results_format_1.json")["rise"]
    assert_allclose(scenario.path["x"], 3 - 0.5**scenario.path.time)
    assert_allclose(scenario.checks[0].moduli, [0.5, 2])
    assert (scenario.steady_state["p"], scenario.parameters["beta"]) == (pytest.approx(6), 0.5)


def test_the_minimal_document(reload, tmp_path):
    loaded = reload(json.dumps(MINIMAL))
    assert list(loaded.to_frame()["y"]) == [0.197, 0.198, 0.199]
    assert list(loaded["tuition"].checks[0].moduli) == [0.31, 1.48]
    assert "+1.015%" in str(loaded)
    assert "skipped stoch_simul" in loaded.report(tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(MINIMAL | {"format": 2}), "format 2.*upgrade modc"),
        (json.dumps(MINIMAL)[:100], "not a JSON document"),
        ("[1, 2]", "no format number"),
        (json.dumps(MINIMAL).replace("0.198, ", ""), "'y' has 2 values for 3 dates"),
        (json.dumps(MINIMAL).replace("series", "serie"), "'series' is missing"),
    ],
    ids=["later", "cut", "foreign", "short", "missing"],
)
def test_files_that_cannot_be_loaded(reload, text, cause):
    with pytest.raises(modc.ModelError, match=cause) as caught:
        reload(text)
    assert caught.value.file.endswith("saved.json")
