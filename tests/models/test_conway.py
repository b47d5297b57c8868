"""models/conway.mod against an independent solution: benchmarks/conway_casadi.py with 1,600 segments."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import modc

FILE = Path(__file__).parents[2] / "models" / "conway.mod"
UTILITIES = {"N": -11.206458, "A": -46.396610, "NA": -71.738740, "NE": -19.815544}


@pytest.fixture(scope="module")
def results():
    return modc.load(FILE).solve()


def whole_years(path, name):
    return path[name][np.isin(path.time, np.arange(51))]


def test_utilities(results):
    assert {name: scenario.path.objective for name, scenario in results.items()} == pytest.approx(UTILITIES, rel=2e-5)


@pytest.mark.slow
def test_shooting_agrees_with_collocation(results):
    text = FILE.read_text(encoding="utf-8").replace(
        "optimal_control(", "optimal_control(method = rk4, tolerance = 1e-5, "
    )
    for name, scenario in modc.loads(text).solve().items():
        assert scenario.path.objective == pytest.approx(UTILITIES[name], rel=1e-4)
        for variable in ("K", "H", "psi", "C"):
            assert_allclose(whole_years(scenario.path, variable), whole_years(results[name].path, variable), rtol=5e-3)


@pytest.mark.parametrize(("surprised", "planned"), [("NA", "N"), ("NE", "A")])
def test_a_surprise_changes_nothing_before_it(results, surprised, planned):
    before, after = np.split(whole_years(results[surprised].path, "C") / whole_years(results[planned].path, "C"), [25])
    assert_allclose(before, 1, rtol=1e-6)
    assert (after < 0.9).all() if surprised == "NA" else (after > 1.1).all()


def test_a_plan_is_not_reused_for_other_parameters(results):
    model = modc.load(FILE)
    poor, rich = (model.solve({"K0": start}, scenarios=["N"])["N"].path for start in (0.99, 1.01))
    shadow_price = results["N"].path["shadow_K"][0]
    assert (rich.objective - poor.objective) / 0.02 == pytest.approx(shadow_price, rel=1e-3)


@pytest.mark.slow
def test_a_terminal_condition_on_human_capital():
    text = FILE.read_text(encoding="utf-8").replace("initval;", "constraints(terminal);  H = 1;  end;  initval;")
    path = modc.loads(text).solve(scenarios=["NE"])["NE"].path
    assert path["H"][-1] == pytest.approx(1)
    # From CasADi with IPOPT.
    assert path.objective == pytest.approx(-24.03, abs=0.01)


def test_episodes_of_reallocation(results):
    path = results["N"].path
    assert np.abs(path["dpsi"]).max() <= 0.05
    # As in the paper: towards production at full speed, back again, a long free spell, and towards production.
    (first, last), (back,) = path.binding["dot(psi) <= bpsi"], path.binding["-bpsi <= dot(psi)"]
    assert first[0] == 0 and first[1] <= back[0] and 9 < back[1] < 13 and 31 < last[0] < 35
    # The paper's interest rate of about 8% on that spell.
    assert_allclose(whole_years(path, "r")[15:30], 0.08, atol=0.003)
