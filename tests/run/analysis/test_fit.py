"""Fitting recovers parameters that are known."""

import json

import numpy as np
import pytest
from pytest import approx

import modc

GROWTH = """var c k; varexo a; parameters alpha beta delta idle; alpha = 0.33; beta = 0.96; delta = 0.1; idle = 1;
model; c + k = a*k(-1)^alpha + (1 - delta)*k(-1); 1/c = beta*(alpha*a(+1)*k^(alpha - 1) + 1 - delta)/c(+1); end;
initval; a = 1; c = 1; k = 3; end; steady; shocks; var a; periods 1:3; values 1.1; end;
simul(periods = 80, first_simulation_period = 2030Y);"""
LINE = "var y; parameters a b; a = 1; b = 1; model; y = {}; end; steady; targets; {} end;"


def test_known_parameters_come_back_from_a_simulated_path_with_gaps(tmp_path):
    truth = {"alpha": 0.4, "beta": 0.93, "delta": 0.06}
    model = modc.loads(GROWTH + "targets; parameters alpha beta delta; 0 < beta < 1; end;")
    frame = model.solve(truth)["baseline"].path.to_frame()[["c", "k"]].iloc[1:20]
    frame.iloc[::3, 0] = np.nan
    frame.to_csv(tmp_path / "seen.csv")
    for data in (frame, tmp_path / "seen.csv"):
        results = model.fit(data=data)
        assert results.fit["parameters"] == approx(truth, rel=1e-8) and not results.fit["undetermined"]
        assert len(results.fit["targets"]) == 31 and results["baseline"].parameters["beta"] == approx(0.93)


def test_dated_values_and_steady_states_from_the_command(cli, tmp_path):
    block = "targets; parameters alpha delta; steady_state(k/(c + delta*k)) = 3; c(2090Y)/k(60) = 0.25; end;"
    (tmp_path / "m.mod").write_text(GROWTH + block)
    fitted = json.loads(cli("fit", tmp_path / "m.mod", "--json")[1])["fit"]["parameters"]
    assert fitted == approx({"delta": 1 / 12, "alpha": 3 * (1 / 0.96 - 1 + 1 / 12)}, rel=2e-3)
    assert f"alpha = {fitted['alpha']:.12g};" in cli("fit", tmp_path / "m.mod", "--report", "--out", tmp_path)[1]
    assert modc.load_results(tmp_path / "m.json").fit["parameters"] == fitted
    assert json.loads(cli("solve", tmp_path / "m.mod", "--json")[1])["scenarios"][0]["parameters"]["alpha"] == 0.33


def test_weights_multiply_the_squares():
    block = "parameters a; steady_state(y) = 1; [weight = 3] steady_state(y) = 5;"
    assert modc.loads(LINE.format("a", block)).fit().fit["parameters"]["a"] == approx(4)


def test_moments():
    text = """var y; varexo e; parameters rho s; rho = 0.5; s = 1; model; y = rho*y(-1) + s*e; end; shocks; var e = 1; end;
    stoch_simul(order = 1); targets; parameters rho s; autocorr(y, 2) = 0.9801; std(y) = 2; end;"""
    assert modc.loads(text).fit().fit["parameters"] == approx({"rho": 0.99, "s": 2 * 0.0199**0.5})


def test_a_trial_that_fails_shortens_the_step():
    fit = modc.loads(LINE.format("sqrt(a - 0.9)", "parameters a; steady_state(y) = 0.01;")).fit().fit
    assert fit["parameters"]["a"] == approx(0.9001)


def test_what_the_targets_leave_open_is_said(cli, tmp_path):
    (tmp_path / "m.mod").write_text(
        LINE.format("a + 2*b", "parameters a b; steady_state(y) = 6; steady_state(y)^2 = 36;")
    )
    status, out, _ = cli("fit", tmp_path / "m.mod")
    assert status == 0 and "do not determine a move of a by +1 and b by -0.5 together" in out
    idle = modc.loads(GROWTH + "targets; parameters alpha idle; k(1) = 4; end;").fit().fit
    assert idle["undetermined"] == [{"idle": 1}]


def test_as_many_targets_as_parameters_left_unmet_is_a_failure(cli, tmp_path):
    (tmp_path / "m.mod").write_text(LINE.format("a", "parameters a; a <= 2; steady_state(y) = 3;"))
    status, out, errors = cli("fit", tmp_path / "m.mod")
    assert status == 1 and "with a at a bound" in errors and "// at its bound" in out


def test_continuous_time():
    text = """var x; parameters a; a = 1; model(continuous); dot(x) = -a*x; end; histval; x(0) = 1; end;
    forward_path(horizon = 5); targets; parameters a; x(2.5) = 0.5; end;"""
    assert modc.loads(text).fit().fit["parameters"]["a"] == approx(np.log(2) / 2.5, rel=1e-5)


@pytest.mark.parametrize(
    ("block", "words"),
    [
        ("parameters a; y = 1;", "say which value"),
        ("parameters a; y(3) = 1;", "needs a simulation"),
        ("parameters a;", "targets to reach"),
    ],
)
def test_faults(block, words):
    with pytest.raises(modc.ModelError, match=words):
        modc.loads(LINE.format("a", block)).fit()


TWO_SCENARIOS = """var y; varexo e; parameters a b; a = 1; b = 1; model; y = a + b^2*e; end;
scenario base; initval; e = 1; end; end; scenario reform; initval; e = 3; end; end;
steady; welfare(discount = 1) y; simul(periods = 2); targets; parameters a b; b > 0; {} end;"""


@pytest.mark.parametrize(
    "targets",
    [
        "reform.y(1)/base.y(1) = 2; y(2) = 8;",
        "reform.steady_state(y - a) - steady_state(y - a) = 8; reform.objective = 8*a;",
    ],
)
def test_a_target_may_compare_two_scenarios(targets):
    results = modc.loads(TWO_SCENARIOS.format(targets)).fit(scenarios=["base"])
    assert results.fit["parameters"] == approx({"a": 4, "b": 2}) and not results.fit["undetermined"]
    assert list(results) == ["base", "reform"] and results["reform"].steady_state["y"] == approx(16)


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("refrom.y(1) = 2;", "did you mean 'reform'"),
        ("reform.a = 2;", "'a' is no result"),
        ("reform.y = 2;", "which value"),
    ],
)
def test_a_scenario_stands_only_in_front_of_one_of_its_results(target, words):
    with pytest.raises(modc.ModelError, match=words):
        modc.loads(TWO_SCENARIOS.format(target)).fit()
