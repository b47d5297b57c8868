"""A path's real ends, in the results, the tables, the plots and a sweep."""

import csv

import numpy as np
import pytest
from pytest import approx

import modc

SOLOW = """var y k; varexo s; parameters delta reform; delta = 0.1; reform = 0.3;
model; y = k(-1)^0.3; k = (1 - delta)*k(-1) + s*y; end; initval; s = 0.2; k = 3; y = 1; end; steady;"""
CALIBRATE = "calibration; parameters delta; k/y = 4; end;"
REFORM = f"{SOLOW} {CALIBRATE} shock_paths; var s; periods 1:end; values reform; end; simul(periods = 10);"
BEFORE, AFTER = 4 ** (3 / 7), 6 ** (3 / 7)


def test_a_path_starts_at_the_calibration_and_heads_for_the_reform(solve):
    path = solve(REFORM).path
    assert path.initial == approx({"y": BEFORE, "k": 4 * BEFORE, "s": 0.2})
    assert path.terminal == approx({"y": AFTER, "k": 6 * AFTER, "s": 0.3}) and path["y"][-1] < 0.95 * AFTER


def test_the_table_shows_those_ends_and_what_was_calibrated():
    rows = [line.split() for line in str(modc.loads(REFORM).solve()).splitlines()]
    assert ["delta", "0.05"] in rows and ["y", "1.81145", "2.15523", "+18.978%"] in rows


def test_percentages_are_measured_from_the_start():
    [figure] = modc.loads(REFORM).solve().plot(["y"], percent=True)
    path, initial, terminal = (line.get_ydata() for line in figure.axes[0].lines)
    assert path[0] == approx(0) and initial == approx([0, 0]) and terminal == approx([100 * (AFTER / BEFORE - 1)] * 2)


def test_a_sweep_takes_the_same_ends(cli, tmp_path):
    (tmp_path / "m.mod").write_text(REFORM)
    assert cli("sweep", tmp_path / "m.mod", "--over", "reform=0.2,0.3", "--jobs", 1, "--out", tmp_path)[0] == 0
    rows = list(csv.DictReader(next(tmp_path.glob("*.csv")).read_text().splitlines()))
    assert [float(row["y.initial"]) for row in rows] == approx([BEFORE] * 2)
    assert [float(row["y.change"]) for row in rows] == approx([0, 100 * (AFTER / BEFORE - 1)], abs=1e-9)


def test_the_ends_are_saved_and_compared(tmp_path):
    two = REFORM.replace("shock_paths;", "scenario same; reform = 0.2; end; scenario more; end; shock_paths;")
    modc.loads(two).solve().save(tmp_path)
    path = modc.load_results(tmp_path / "model.json").relative_to("same")["more"].path
    assert path.initial["y"] == approx(0) and path.terminal["y"] == approx(100 * (AFTER / BEFORE - 1))


def test_after_histval_a_path_is_still_compared_with_the_steady_state():
    results = modc.loads(f"{SOLOW} histval; k(0) = 1; end; simul(periods = 10);").solve()
    scenario = results["baseline"]
    assert scenario.path.initial["k"] == 1 and np.isnan(scenario.path.initial["y"])
    assert scenario.path.terminal["k"] == approx(scenario.steady_state["k"])
    line = results.plot(["k"], percent=True)[0].axes[0].lines[0]
    assert line.get_ydata()[0] == approx(100 * (1 / scenario.steady_state["k"] - 1))


@pytest.mark.parametrize(
    "text",
    [
        "var k; model; k = 1.1*k(-1); end; histval; k(0) = 1; end;",
        "var k; model; k = k(-1) + 1; end;",
        "var p; model; p = 0.5*p(+1) + 1; end; terminal_conditions; p(+1) = p; end;",
    ],
)
def test_a_path_that_heads_for_no_steady_state_has_no_terminal_values(solve, text):
    assert solve(f"{text} simul(periods = 5);").path.terminal is None
