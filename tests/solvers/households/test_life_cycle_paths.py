"""A life cycle gives what the same model gives when it is written out age by age."""

from dataclasses import replace

import numpy as np
import pytest

from .age_by_age import Life, assert_same_paths, both_forms

EULER = "c^(-gamma) = beta*survival*(1 + r(+1))*c(+1)^(-gamma)"
SAVING = (EULER, "age == last_age", "a = 0")
WORK = ("2*h^2 = (1 - tau)*w*(age - 20)/c^gamma", "age >= retire", "h = 0")
BUDGET = "c + a = (1 + r)*a(-1) + (1 - tau)*w*(age - 20)*h + (age >= retire)*pension + bequest"
PEOPLE = Life("people", range(21, 27), "c a h", [SAVING, WORK, BUDGET], {0: "a = 0"}, "1 - death*(age - 20)", "n")
DECLARED = """var Y K L C r w tau bequest left; varexo z n death retire pension;
parameters alpha delta beta gamma; alpha = 0.3; delta = 0.3; beta = 0.9; gamma = 2;
"""
ECONOMY = """model;
  # k = K(-1)/(1 + n);
  Y = exp(z)*k^alpha*L^(1 - alpha);  r = alpha*Y/k - delta;  w = (1 - alpha)*Y/L;
  tau*w*L = pension*SUM{age >= retire};
  bequest*SUM{1} = (1 + r)*left(-1)/(1 + n);
  K = SUM{a};  L = SUM{(age - 20)*h};  C = SUM{c};  left = SUM{(1 - survival)*a};
end;
"""
START = "initval; n = 0.05; death = 0.02; retire = 25; pension = 0.2; K = 2; L = 8; end;\n"
REST = START + "steady;\n"
SOLVE = "perfect_foresight_setup(periods = 25); perfect_foresight_solver;"
REFORM = "endval; n = 0; death = 0.01; retire = 26; end; steady; shocks; var retire; periods 1:3; values 25; end;"
BOUNDED = (
    (START + "steady;" + REFORM + SOLVE)
    .replace("steady;", "steady(solve_algo = 10);")
    .replace("solver", "solver(lmmcp)")
)


def same_paths(commands, people=PEOPLE, economy=ECONOMY, declared=DECLARED):
    short, long = both_forms([people], declared, economy, commands)
    assert_same_paths([people], short, long)
    return short


def test_a_reform_and_a_change_of_demography_give_the_written_out_path_and_clear_the_goods_market():
    path = same_paths(REST + REFORM + SOLVE).path
    investment = path["K"][1:] - 0.7 * path["K"][:-1] / (1 + path["n"][1:])
    assert np.ptp(path["K"]) > 0.1
    np.testing.assert_allclose((path["C"][1:] + investment)[:-1], path["Y"][1:-1], rtol=1e-10)


def test_a_borrowing_limit_that_moves_with_the_wage():
    limit = "_|_ a >= -0.05*w*(age < last_age)"
    people = replace(PEOPLE, equations=[f"{EULER} {limit}", WORK, BUDGET], last={0: f"c^(-gamma) = 0 {limit}"})
    path = same_paths(BOUNDED, people).path
    np.testing.assert_allclose(path.profiles["mean"]["a"][:, 0], -0.05 * path["w"], rtol=1e-12)
    assert (path.profiles["mean"]["a"][:, -1] == 0).all()


def test_a_bounded_equation_may_be_written_either_way_round(solve):
    def path(euler):
        people = replace(PEOPLE, equations=[f"{euler} _|_ a >= 0", WORK, BUDGET])
        economy = ECONOMY.replace("{", "(").replace("}", ")")
        return solve(DECLARED + people.in_the_language() + economy + REST + REFORM + SOLVE).path

    usual, turned = path(EULER), path(" = ".join(reversed(EULER.split(" = "))))
    assert (usual.profiles["mean"]["a"][:, 0] == 0).all() and (usual.profiles["mean"]["a"][:, 3] > 0).all()
    np.testing.assert_allclose(turned.profiles["mean"]["a"], usual.profiles["mean"]["a"], atol=1e-9)


def test_surprises_start_from_what_each_cohort_has_by_then():
    news = """shocks(learnt_in = 3); var z; periods 4:6; values 0.1; end; endval(learnt_in = 5); retire = 24; end;
    perfect_foresight_with_expectation_errors_setup(periods = 25); perfect_foresight_with_expectation_errors_solver;"""
    same_paths(REST + "endval; death = 0.03; end; steady;" + news)


def test_a_controlled_path_holds_the_contribution_rate_by_the_pension():
    control = "perfect_foresight_controlled_paths; exogenize tau; periods 1:8; values 0.03; endogenize pension; end;"
    assert same_paths(REST + control + SOLVE).path["tau"][1:9] == pytest.approx(0.03)


@pytest.mark.slow
def test_long_leads_and_lags_habits_and_what_the_newborn_bring():
    equations = [
        "m = (c - 0.3*c(-1))^(-gamma)",
        "m = beta*survival*(1 + r(+1))*m(+1)",
        "c + a = (1 + r)*a(-1) + (1 - tau)*w*(age - 20)*h + (age >= retire)*pension*w(-2)/steady_state(w) + bequest",
        ("h = 0.5 + 0.1*w(+2) + 0.05*c(-2)", "age >= retire", "h = 0"),
        "v = c + 0.5*v(+2)",
    ]
    people = replace(
        PEOPLE, variables="c a h m v", equations=equations, last={1: "a = 0"}, newborn={"a": "0.01*Y", "c": "0.1"}
    )
    people.equations[1] = (equations[1], "age == last_age", "a = 0")
    economy = ECONOMY.replace("C = SUM{c}", "C = SUM{v + c(+1)*w + a(-1)^2}")
    same_paths(REST + REFORM + SOLVE, people, economy)


@pytest.mark.slow
def test_two_dimensions_with_their_own_ages():
    equations = ["1/x = 0.95*(1 + r(+1))/x(+1)", "x + b = (1 + r)*b(-1) + (age < 25)*w"]
    others = Life(
        "others", range(23, 29), "x b", [(equations[0], "age == last_age", "b = 0"), equations[1]], {0: "b = 0"}
    )
    economy = ECONOMY.replace("SUM{1}", "SUM{1, people}").replace("SUM{age >= retire}", "SUM{age >= retire, people}")
    economy = economy.replace("K = SUM{a}", "K = SUM{a} + SUM{b, others}").replace(
        "*h};", "*h} + SUM{age < 25, others};"
    )
    short, long = both_forms([PEOPLE, others], DECLARED, economy, REST + REFORM + SOLVE)
    assert_same_paths([PEOPLE, others], short, long)
    assert np.isnan(short.path.profiles["mean"]["x"][:, :2]).all()


@pytest.mark.slow
def test_a_bound_in_the_aggregate_model():
    economy = ECONOMY.replace("end;", "g = z + 0.3*(Y/steady_state(Y) - 1) _|_ g >= -0.02; end;")
    people = replace(PEOPLE, equations=[SAVING, WORK, BUDGET + " + g"])
    commands = REST + "shocks; var z; periods 2:4; values -0.1; end;" + SOLVE.replace("solver", "solver(lmmcp)")
    assert same_paths(commands, people, economy, DECLARED + "var g;").path.binding == {"g >= -0.02": [[2, 4]]}


def test_a_parameter_that_changes_after_the_first_steady_state_leaves_that_one_as_it_was():
    same_paths(REST + "beta = 0.8; endval; end; steady;" + SOLVE)


def test_a_calibration_may_target_any_sum():
    short, long = both_forms([PEOPLE], DECLARED, ECONOMY, START + "calibration; parameters beta; SUM{a^2} = 1; end;")
    profiles = short.profiles[0]
    assert profiles["population"]["people"] @ profiles["mean"]["a"] ** 2 == pytest.approx(1, rel=1e-10)
    assert short.parameters["beta"] == pytest.approx(long.parameters["beta"], rel=1e-9)


def test_a_first_order_rule_gives_the_written_out_responses_moments_and_eigenvalues():
    risk = "shocks; var z; stderr 0.01; var death; stderr 0.002; var n; stderr 0.01; end;"
    short, long = both_forms(
        [PEOPLE], DECLARED, ECONOMY, REST + risk + "check; stoch_simul(order = 1, irf = 15) Y K r tau;"
    )
    [own], [other] = short.stochastic, long.stochastic
    for table in ("irfs", "moments", "correlation", "variance_decomposition"):
        np.testing.assert_allclose(own.to_frame(table), other.to_frame(table), rtol=1e-7, atol=1e-12)
    own_roots, other_roots = (each.checks[0].moduli for each in (short, long))
    assert short.checks[0].stable
    np.testing.assert_allclose(
        own_roots[(own_roots > 0.1) & (own_roots < 50)],
        other_roots[(other_roots > 0.1) & (other_roots < 50)],
        rtol=1e-6,
    )
    assert "a[23](-1)" in own.rule["terms"]
