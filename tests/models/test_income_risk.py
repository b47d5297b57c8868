"""The gallery's models with income risk, against their papers and against sequence-jacobian 1.0.0."""

import runpy
from pathlib import Path

import pytest
from pytest import approx

import modc

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("sigma", "rho", "mu"), [(0.2, 0.6, 3), (0.4, 0.0, 3)])
def test_with_his_chain_the_interest_rate_is_aiyagaris(sigma, rho, mu):
    script = runpy.run_path(str(ROOT / "docs" / "scripts" / "aiyagari_table.py"))
    model, _ = script["with_tauchens_chain"](sigma, rho)
    assert script["rate"](model, mu=mu) == approx(script["TABLE_II"][sigma, rho][1], abs=0.01)


def test_hank_agrees_with_sequence_jacobian():
    found = modc.load(ROOT / "models" / "hank.mod").solve()["baseline"]
    responses = found.stochastic[0].irfs["easing"]
    assert found.calibrations == [approx({"beta": 0.98224355, "effort": 0.78643342}, rel=2e-4)]
    assert responses["Y"][[0, 1, 4]] == approx([0.00190791, 0.00115432, 0.00025728], rel=2e-3)
    assert responses["pi"][[0, 1, 4]] == approx([0.00172552, 0.00108123, 0.00029516], rel=2e-3)
    assert responses["C"] == approx(responses["Y"], abs=1e-8)


def test_hank_needs_the_taylor_principle():
    with pytest.raises(modc.SolveError, match="indeterminacy"):
        modc.load(ROOT / "models" / "hank.mod").solve({"phi": 0.8, "points": 30})


def test_krusell_and_smiths_economy_agrees_with_sequence_jacobian():
    found = modc.load(ROOT / "benchmarks" / "models" / "krusell_smith.mod").solve()["baseline"]
    capital = found.stochastic[0].irfs["u"]["K"]
    assert found.parameters["beta"] == approx(0.9819528, abs=1e-7)
    assert capital[[0, 1, 4, 11, 39]] == approx([0.006563463, 0.01121179, 0.01761491, 0.01507044, 0.00144753], rel=1e-3)


def test_the_goods_market_clears_along_the_pension_reform():
    path = (
        modc.load(ROOT / "models" / "pension_risk.mod").solve({"points": 30}, options={"periods": 60})["baseline"].path
    )
    investment = path["K"][1:-1] - 0.94 * path["K"][:-2] / 1.005
    assert path["Y"][1:-1] == approx(path["C"][1:-1] + investment, rel=1e-5)
