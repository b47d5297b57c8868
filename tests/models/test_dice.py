"""DICE-2016R against Nordhaus's figures and an independent program in CasADi."""

import runpy
from pathlib import Path

import pytest
from pytest import approx

import modc

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def results():
    return modc.load(ROOT / "models" / "dice.mod").solve()


@pytest.mark.parametrize(("scenario", "cap"), [("optimal", 12), ("capped", 2.5)])
def test_it_agrees_with_casadi(results, scenario, cap):
    welfare, table = runpy.run_path(str(ROOT / "benchmarks" / "dice_casadi.py"))["solve"](cap, 1e-12)
    path = results[scenario].path
    assert path.objective == approx(welfare, rel=1e-10)
    for column, name in enumerate(["miu", "k", "mat", "mup", "mlo", "tatm"], 1):
        assert path[name][1:81] == approx(table[:80, column], rel=1e-5)


def test_nordhauss_welfare_and_social_cost_of_carbon(results):
    optimal, capped = (results[name].path for name in ("optimal", "capped"))
    assert 5 * 0.0302455265681763 * optimal.objective - 10993.704 == approx(4517.3, abs=0.05)
    for path, costs in ((optimal, [30.7, 36.7]), (capped, [184.4, 229.1])):
        assert -1000 * path["shadow_emissions"][1:3] / path["shadow_goods"][1:3] == approx(costs, abs=0.05)
    assert capped["tatm"].max() == 2.5
