"""Terminal conditions, calibration, welfare and percentage changes, on models with closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import modc

# Permanent income: wealth has a unit root, so there is no steady state to compute first.
SAVER = """
var c wealth;  varexo y;  parameters r windfall;
r = 0.05;  windfall = 2.1;
model;
  c = c(+1);
  wealth = (1 + r)*wealth(-1) + y - c;
end;
terminal_conditions;  c(+1) = y + r*wealth;  end;
initval;  y = 1;  c = 1;  wealth = 0;  end;
scenario plain;  end;
scenario lucky;  shocks;  var y;  periods 1;  values (1 + windfall);  end;  end;
welfare(discount = 1/(1 + r)) c;
perfect_foresight_setup(periods = 20);
perfect_foresight_solver;
"""

SOLOW = """
var k y;  varexo saving;  parameters alpha delta ratio;
alpha = 0.3;  delta = 0.1;  ratio = 4;
model;
  y = k(-1)^alpha;
  k = (1 - delta)*k(-1) + saving*y;
end;
initval;  saving = 0.2;  k = 3;  y = 1.4;  end;
calibration;  parameters delta;  k/y = ratio;  end;
endval;  saving = 0.3;  end;
steady;
"""


def test_a_terminal_condition_finds_the_long_run_that_the_path_leads_to():
    path = modc.loads(SAVER).solve()["lucky"].path
    # The windfall of 2.1 is worth 0.1 a year for ever, and 2 of it is kept.
    assert_allclose(path["c"][1:], 1.1)
    assert_allclose(path["wealth"][1:], 2)


def test_a_terminal_condition_may_describe_growth():
    text = """
    var dividend price;
    model;  dividend = 1.02*dividend(-1);  price = dividend + price(+1)/1.1;  end;
    terminal_conditions;  price(+1) = 1.02*price;  end;
    initval;  dividend = 1;  price = 1;  end;
    perfect_foresight_setup(periods = 5);  perfect_foresight_solver;
    """
    path = modc.loads(text).solve()["baseline"].path
    assert_allclose(path["price"][1:], 1.02 ** np.arange(1, 7) / (1 - 1.02 / 1.1))


def test_welfare_is_the_discounted_sum_from_period_1():
    assert modc.loads(SAVER).solve()["lucky"].path.objective == pytest.approx(1.1 * (1.05 ** -np.arange(20)).sum())


def test_percentage_changes_from_another_scenario():
    changes = modc.loads(SAVER).solve().relative_to("plain")
    path = changes["lucky"].path
    assert list(changes) == ["lucky"]
    assert_allclose(path["c"], [0] + [10] * 21, atol=1e-9)
    assert path.objective == pytest.approx(10)
    assert np.isnan(path["wealth"]).all()


def test_a_scenario_needs_another_to_be_compared_with():
    with pytest.raises(modc.ModelError, match="no other scenario"):
        modc.loads(SAVER).solve(scenarios=["plain"]).relative_to("plain")


@pytest.mark.parametrize("ratio", [4, 2.5])
def test_calibration_meets_its_target_and_keeps_the_parameter(ratio):
    results = modc.loads(SOLOW).solve({"ratio": ratio})["baseline"]
    assert results.parameters["delta"] == pytest.approx(0.2 / ratio)
    assert [state["k"] for state in results.steady_states] == pytest.approx(
        [ratio ** (1 / 0.7), (1.5 * ratio) ** (1 / 0.7)]
    )


def test_a_calibrated_parameter_cannot_be_set():
    with pytest.raises(modc.ModelError, match="'delta' is calibrated"):
        modc.loads(SOLOW).solve({"delta": 0.2})


def test_a_target_out_of_reach_is_a_failure():
    with pytest.raises(modc.SolveError):
        modc.loads(SOLOW.replace("k/y = ratio;", "y^2 = -1;")).solve()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (SAVER.replace("c(+1) = y + r*wealth;", "wealth = 0;"), 8, "0 variables with a lead"),
        (SAVER.replace("(1 + r)) c;", "(1 + r));"), 12, "discount"),
        (SOLOW.replace("parameters delta;", "parameters delta alpha;"), 9, "one parameter for each target"),
        (SOLOW.replace("parameters delta;", "parameters detla;"), 9, "detla"),
    ],
    ids=["no lead", "no utility", "too few targets", "misspelt parameter"],
)
def test_faults_have_a_line_and_a_cause(text, line, cause):
    with pytest.raises(modc.ModelError, match=cause) as caught:
        modc.loads(text).solve()
    assert caught.value.line == line
