"""Accolley's two models against the paper's tables, its closed forms, and Dynare 5.3's solution of the same files."""

import runpy
from math import exp
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import modc

ROOT = Path(__file__).parents[2]
TABLES = runpy.run_path(str(ROOT / "docs" / "scripts" / "accolley_tables.py"))


@pytest.fixture(scope="module")
def stationary():
    return modc.load(ROOT / "models" / "accolley.mod").solve()


@pytest.fixture(scope="module")
def growing():
    return modc.load(ROOT / "models" / "accolley_growth.mod").solve()


@pytest.mark.parametrize(
    ("scenario", "dynare"), [("tuition", [0.175524, 0.951768, 0.998411]), ("ability", [0.550701, 0.979211, 0.994154])]
)
def test_table_4_2(scenario, dynare):
    correlations = TABLES["correlations"](scenario)
    assert_allclose(correlations, dynare, atol=1e-5)
    # The paper prints its parameters to three digits, which is what keeps this from being exact.
    assert_allclose(correlations, TABLES["PAPER_TABLE_4_2"][scenario], atol=0.003)


@pytest.mark.parametrize("rise", TABLES["PAPER_TABLE_4_3"])
def test_table_4_3(rise):
    assert_allclose(TABLES["long_run_effects"](rise), TABLES["PAPER_TABLE_4_3"][rise], rtol=0.04)


def test_the_docs_show_the_current_tables():
    page = (ROOT / "docs" / "models" / "accolley.md").read_text(encoding="utf-8")
    assert TABLES["table_4_2"]() in page
    assert TABLES["table_4_3"]() in page


@pytest.mark.parametrize(("model", "psi"), [("stationary", 1.201), ("growing", 1.313)])
def test_balanced_paths_obey_the_closed_forms(request, model, psi):
    states = request.getfixturevalue(model)["ability"].steady_states
    for state, ability in zip(states, [psi, 1.01 * psi], strict=True):
        nu = state.get("nu", 1)
        gross_interest = 1.379 * 1.107 * nu * exp(0.03)
        assert state["r"] == pytest.approx(gross_interest - 1)  # (3.4a)
        assert state["w"] == pytest.approx(0.691 * (0.309 / gross_interest) ** (0.309 / 0.691))  # (3.4b)
        assert state["e0"] == pytest.approx((1.027 / 0.79 * nu - 1) / ability)  # (3.4e)


def test_human_capital_is_proportional_to_tuition(stationary):
    assert [state["h1"] for state in stationary["tuition"].steady_states] == pytest.approx([1, 1.01])


def test_ability_ends_at_the_root_that_continues_the_first(stationary):
    assert stationary["ability"].steady_state["h1"] == pytest.approx(0.33936, abs=1e-5)


def test_ability_raises_growth_as_in_the_paper(growing):
    before, after = growing["ability"].steady_states
    assert before["nu"] == pytest.approx(1.022)
    assert after["nu"] == pytest.approx(1.03, abs=0.0005)


def test_there_is_one_stable_root(stationary, growing):
    check = stationary["tuition"].checks[0]
    roots = sorted(modulus for modulus in check.moduli if 1e-6 < modulus < 1e6)
    assert roots == pytest.approx([0.306784, 1.003744, 1.480876, 4.845162], abs=1e-5)
    assert check.stable and growing["tuition"].checks[0].stable
