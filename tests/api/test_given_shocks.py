"""Exogenous paths and variances that are given to `solve`."""

import numpy as np
import pandas as pd
import pytest

import modc

MODEL = "var y; varexo e u; parameters rho; rho = 0.5; model; y = rho*y(-1) + e + u; end;\n"
PATH = (
    MODEL + "shocks; var e; periods 1:2; values 1; end;"
    "perfect_foresight_setup(periods = 4, first_simulation_period = 2030Q1); perfect_foresight_solver;"
)
RISK = MODEL + "shocks; var e; stderr 1; var u; stderr 1; corr e, u = 0.5; end; stoch_simul(order = 1);"


@pytest.mark.parametrize(
    "index", [[1, 2, 3], pd.period_range("2030Q1", periods=3, freq="Q"), ["2030Q1", "2030Q2", "2030Q3"]]
)
def test_a_frame_replaces_the_cells_that_it_fills(index):
    frame = pd.DataFrame({"e": [4, np.nan, 2]}, index)
    scenario = modc.loads(PATH).solve(exogenous=frame, sensitivity=["rho"])["baseline"]
    assert scenario.path["y"][1:5] == pytest.approx([4, 3, 3.5, 1.75])
    assert scenario.path.sensitivities["rho"]["series"]["y"][2] == pytest.approx(4)


@pytest.mark.parametrize(
    ("variances", "of_the_sum"),
    [
        ({"e": 4}, 4 + 1 + 2 * 0.5 * 2),
        ({("e", "u"): 0}, 2),
        (pd.DataFrame([[2, -1], [-1, 3]], ["e", "u"], ["e", "u"]), 3),
    ],
)
def test_variances_replace_the_files_and_correlations_stay(variances, of_the_sum):
    [result] = modc.loads(RISK).solve(variances=variances)["baseline"].stochastic
    assert result.moments["variance"]["y"] == pytest.approx(of_the_sum / 0.75)


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        (PATH, {"exogenous": pd.DataFrame({"e": [1.0]})}, "labelled 0: number its rows from 1"),
        (PATH, {"exogenous": pd.DataFrame({"y": [1.0]}, [1])}, "no exogenous variable 'y'"),
        (PATH, {"exogenous": pd.DataFrame({"e": ["a"]}, [1])}, "which is no number"),
        (PATH, {"exogenous": pd.DataFrame({"e": [1.0]}, [9])}, "only 4 periods"),
        (PATH, {"variances": {"e": 1}}, "this file runs none"),
        (RISK, {"exogenous": pd.DataFrame({"e": [1.0]}, [1])}, "this file sets up none"),
        (RISK, {"variances": {"e": -1}}, "negative"),
        (RISK, {"variances": {("e", "u"): 0, ("u", "e"): 1}}, "two different values"),
    ],
)
def test_what_cannot_be_used_is_refused(text, given, message):
    with pytest.raises(modc.ModelError, match=message):
        modc.loads(text).solve(**given)
