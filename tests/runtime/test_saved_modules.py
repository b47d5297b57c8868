"""Modules that earlier releases compiled, kept as they were in tests/data."""

import runpy
from pathlib import Path

import pytest


def saved(name):
    return runpy.run_path(str(Path(__file__).parents[1] / "data" / f"interface_1{name}.py.txt"))


def test_a_module_compiled_by_the_saved_still_runs():
    assert saved("")["perfect_foresight"](scenario="ability")["h1"][-1] == pytest.approx(0.33936, rel=1e-5)


def test_so_does_its_planner():
    saving = saved("_planner")["perfect_foresight"]({"K0": 150})["s"]
    assert not saving[1:11].any() and saving[50] > 0.1


def test_so_does_its_optimal_control():
    assert saved("_control")["perfect_foresight"](scenario="N").objective == pytest.approx(-11.2065, rel=1e-4)


def test_so_does_its_saddle_path():
    path = saved("_saddle")["perfect_foresight"]({"gamma": 0, "N": 1})
    assert path.details["policy"]["slopes"]["q"] == pytest.approx(0.144737, rel=1e-5)


def test_so_does_its_matlab():
    module = saved("_matlab")
    assert module["steady_state"]() == pytest.approx({"y": 16})
    assert module["perfect_foresight"]()["y"] == pytest.approx([16, 17, 19.5, 17.75])


def test_a_later_module_with_matlab_eval_and_stoch_simul_still_runs():
    # Brock and Mirman's model: log k = alpha log k(-1) + e. The file's last solve has alpha*beta > 1.
    scenario = saved("_stochastic")["solve"]().scenarios[0]
    expected = {"slope": 0.3, "spread": 0.01 / (1 - 0.3**2) ** 0.5, "code": 4}
    assert {name: scenario.parameters[name] for name in expected} == pytest.approx(expected)
    assert scenario.stochastic[0].steady_state["k"] == pytest.approx(0.285 ** (1 / 0.7))
