"""Whole economies: identities that no equation states, and agreement between solvers that share nothing."""

import numpy as np
import pytest
from pytest import approx

import modc

ECONOMY = """
heterogeneity_dimension households{ages};
var(heterogeneity = households) c a{more}; {shock}
var K Y C r w L; varexo z;
parameters alpha delta beta sigma points;
alpha = 0.33;  delta = 0.08;  beta = 0.94;  sigma = 0.6;  points = 50;
distribution(heterogeneity = households); {grids} end;
model(heterogeneity = households);
  c^(-2) = beta*(1 + r(+1))*c(+1)^(-2) _|_ a >= 0;
  c + a = (1 + r)*a(-1) + w*{labour};
  {equations}
end;
model;
  Y = exp(z)*K(-1)^alpha*L^(1 - alpha);  r = alpha*Y/K(-1) - delta;  w = (1 - alpha)*Y/L;
  K = SUM(a);  C = SUM(c);  L = SUM({labour});
end;
initval;  K = {capital};  L = {capital}/4;  end;
"""
RISK = {
    "shock": "varexo(heterogeneity = households) e;",
    "grids": "e = rouwenhorst(0.8, sigma, 3); a = grid(0, 60, points);",
}
PLAIN = {"more": "", "equations": ""}
ENDLESS = ECONOMY.format(ages="", labour="e", capital=4, **RISK, **PLAIN)
AGES = ECONOMY.format(ages="(ages = 12)", labour="(age < 9)*e", capital=20, **RISK, **PLAIN)
EXACT = ECONOMY.format(ages="(ages = 12)", labour="(age < 9)", capital=20, shock="", grids="", **PLAIN)
HOURS = ECONOMY.format(ages="", labour="e*h", capital=4, more=" h", equations="h^2 = w*e*c^(-2);", **RISK)
PATH = "perfect_foresight_setup(periods = 80); perfect_foresight_solver;"
REFORM = "steady; endval; z = 0.05; end; steady;" + PATH


@pytest.mark.parametrize(
    "economy", [ENDLESS, AGES, pytest.param(HOURS, marks=pytest.mark.slow)], ids=["endless", "ages", "hours"]
)
def test_the_goods_market_clears_along_a_reform(solve, economy):
    path = solve(economy + REFORM).path
    assert path["Y"][1:-1] == approx((path["C"] + path["K"])[1:-1] - 0.92 * path["K"][:-2], rel=1e-6)
    assert path["K"][-1] > 1.05 * path["K"][0]


@pytest.mark.slow
@pytest.mark.parametrize("economy", [ENDLESS, AGES], ids=["endless", "ages"])
def test_a_small_shock_has_the_linear_path(solve, economy):
    shock = "steady; shocks; var z; periods 3:4; values 1e-4; end;"
    nonlinear, linear = solve(
        f"{economy} {shock} {PATH} heterogeneity_solve(truncation_horizon = 80); heterogeneity_simulate;"
    ).paths
    for name in ("K", "C", "r"):
        response = linear[name] - linear[name][0]
        assert nonlinear[name][:81] - nonlinear[name][0] == approx(response, abs=1e-3 * np.abs(response).max())


@pytest.mark.slow
def test_without_risk_the_answer_is_the_exact_solvers(solve):
    exact, on_a_grid = solve(EXACT + REFORM).path, solve(AGES + REFORM, sigma=0, points=300).path
    assert on_a_grid["K"] == approx(exact["K"], rel=2e-5)
    assert on_a_grid.profiles["mean"]["c"] == approx(exact.profiles["mean"]["c"], rel=5e-4)


@pytest.mark.slow
def test_without_risk_each_cohort_gains_what_it_does_in_the_exact_solver(solve):
    welfare = "welfare(discount = beta) -1/c;"
    exact, on_a_grid = solve(EXACT + welfare + REFORM), solve(AGES + welfare + REFORM, sigma=0, points=300)
    gains = exact.path.welfare["households"]["gain"]
    assert on_a_grid.path.welfare["households"]["gain"] == approx(gains, rel=0.01)
    assert [row["gain"] for row in on_a_grid.incidence[0].groups["age"].values()] == approx(gains[11::-1], rel=0.01)


@pytest.mark.slow
def test_a_surprise_is_the_same_reform_a_few_periods_later(solve):
    news = "perfect_foresight_with_expectation_errors"
    late = (
        f"steady; shocks(learnt_in = 3); var z; periods 3; values 0.02; end; {news}_setup(periods = 42); {news}_solver;"
    )
    early = "steady; shocks; var z; periods 1; values 0.02; end;" + PATH.replace("80", "40")
    assert solve(AGES + late).path["K"][2:] == approx(solve(AGES + early).path["K"], rel=1e-6)


@pytest.mark.slow
def test_calibration_may_target_any_sum(solve):
    found = solve(ENDLESS + "calibration; parameters beta; SUM(a(-1) == 0) = 0.1; end;")
    assert found.distributions[0].mass[..., 0].sum() == approx(0.1)


@pytest.mark.slow
def test_stoch_simul_and_check_work_in_sequence_space(solve):
    shock = "steady; check; shocks; var z; stderr 0.01; end;"
    found = solve(
        ENDLESS + shock + "stoch_simul(order = 1, irf = 9) K; heterogeneity_solve; heterogeneity_simulate(irf = 9);"
    )
    assert found.checks[0].stable
    assert found.stochastic[0].irfs["z"]["K"] == approx(found.stochastic[1].irfs["z"]["K"])


@pytest.mark.slow
def test_all_gain_alike_when_all_incomes_rise_alike(solve, economy):
    """Without wealth at birth and with a limit of 0, a wage that is 10% higher for life buys 10% more of everything."""
    found = solve(
        economy(ages="6", more="welfare(discount = beta) -1/c; steady; endval; w = 1.32; end; steady;" + PATH)
    )
    assert found.path.welfare["households"]["gain"][5:] == approx(10, abs=0.02)
    [incidence] = found.incidence
    assert incidence.groups["all"]["all"]["winners"] == approx(1)
    assert incidence.groups["wealth"]["lowest fifth"]["gain"] > incidence.groups["wealth"]["highest fifth"]["gain"]


def test_propensities_to_consume_are_1_at_the_limit_and_those_of_certainty_for_the_rich(solve, economy):
    [found] = solve(economy(more="steady;")).distributions
    assert found.mpc[found.policies["a"] == 0] == approx(1)
    assert found.mpc[0, :, -1] == approx(1 - (0.95 * 1.02) ** 0.5 / 1.02, rel=0.25)
    assert found.inequality["a"]["at_limit"] == approx(found.mass[found.policies["a"] == 0].sum())


@pytest.mark.slow
def test_two_assets_with_a_cost_of_adjustment(solve, economy):
    equations = """# d = a - (1 + r)*a(-1);  # size = (1 + r)*a(-1) + 0.25;
        beta*Vb(+1) = c^(-gamma) _|_ b >= 0;
        c^(-gamma)*(1 + 2*d/size) = beta*Va(+1) _|_ a >= 0;
        c + a + b + d^2/size = (1 + r)*a(-1) + b(-1) + w*e;
        Va = (1 + r)*(1 + 2*d/size + (d/size)^2)*c^(-gamma);
        Vb = c^(-gamma);"""
    grids = "e = rouwenhorst(0.9, sigma, 3); a = grid(0, 100, 30); b = grid(0, 30, 25);"
    found = solve(economy(equations, "c a b Va Vb", grids=grids, sums="a b c d^2/size", more="steady;"))
    illiquid, liquid, consumption, cost = found.steady_state.values()
    assert consumption + cost == approx(1.2 + 0.02 * illiquid, rel=1e-5)
    assert illiquid > 2 * liquid > 0.2
    assert all(error["mean"] < 0.005 for error in found.distributions[0].euler_errors.values())


@pytest.mark.slow
def test_results_survive_saving_and_come_as_frames_plots_and_a_report(tmp_path):
    results = modc.loads(AGES + "welfare(discount = beta) -1/c;" + REFORM).solve({"points": 20})
    written = {path.name for path in results.save(tmp_path)}
    loaded = modc.load_results(next(tmp_path.glob("*.json")))
    assert loaded.to_json() == results.to_json()
    for table in ("inequality", "wealth", "policies", "mpc", "euler_errors", "winners"):
        assert loaded.to_frame(table).equals(results.to_frame(table))
        assert any(name.endswith(f"_{table}.csv") for name in written)
    assert results.to_frame("policies")["mass"].sum() == approx(12)
    assert "Winners and losers" in str(loaded)


@pytest.mark.slow
def test_the_report_has_the_tables_and_the_plots(tmp_path):
    results = modc.loads(AGES + "welfare(discount = beta) -1/c;" + REFORM).solve({"points": 20})
    page = results.report(tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(f"households_{plot}" in page for plot in ("policies", "wealth", "mpc", "winners"))
    assert all(title in page for title in ("Gini", "Some policies", "Winners and losers", "Marginal propensity"))


@pytest.mark.slow
def test_quantities_may_be_guessed_in_the_wrong_units(solve):
    hours = "[name = 'h'] h^2 = w*e*c^(-2); [name = 'h', when = 'age > 15'] h = 0;"
    text = ECONOMY.format(ages="(ages = 20)", labour="e*h", capital=45, more=" h", equations=hours, **RISK)
    per_head = solve(text + "initval; K = 5; L = 1; C = 1; Y = 1; r = 0.03; w = 1; end; steady;")
    assert per_head.steady_state == approx(solve(text + "steady;").steady_state)
