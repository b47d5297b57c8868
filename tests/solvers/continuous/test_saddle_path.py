"""saddle_path against closed forms."""

import numpy as np
import pytest
from numpy import exp
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.linalg import expm, solve_continuous_are

import modc
from modc.report.phase_diagram import draw_phase_diagram

# With the curvature of utility equal to capital's share, the planner consumes 0.4 of capital.
RAMSEY = """
var k c;  varexo A;
model(continuous);  dot(k) = A*k^0.3 - c - 0.1*k;  end;
planner_objective c^0.7/0.7;
initval;  A = 1;  k = 1;  c = 1;  end;
"""
EULER = """
var k c;
model(continuous);  dot(k) = k^0.3 - c - 0.1*k;  dot(c)/c = (0.3*k^(-0.7) - 0.15)/0.3;  end;
initval;  k = 2;  c = 1;  end;
"""
STEADY_K = 2 ** (1 / 0.7)


def capital(time, start, technology=1):
    return (2 * technology + (start**0.7 - 2 * technology) * exp(-0.35 * time)) ** (1 / 0.7)


def solve(text, horizon=40, rate=0.05):
    return modc.loads(f"{text} saddle_path(horizon = {horizon}, discount_rate = {rate});").solve()["baseline"]


@pytest.mark.parametrize("start", [1e-4, 1, 1000])
def test_closed_form_path_from_near_and_far(start):
    scenario = solve(RAMSEY + f"histval;  k(0) = {start};  end;")
    path, exact = scenario.path, capital(scenario.path.time, start)
    assert scenario.steady_state == pytest.approx({"k": STEADY_K, "c": 0.4 * STEADY_K})
    assert_allclose(scenario.checks[0].eigenvalues, [-0.35, 0.4])
    assert set(range(41)) <= set(path.time) and path.time[-1] == 40
    assert_allclose(path["k"], exact, rtol=1e-5)
    assert_allclose(path["c"], 0.4 * exact, rtol=1e-5)
    assert_allclose(path["shadow_k"], path["c"] ** -0.3, rtol=1e-9)
    utility = quad(lambda t: exp(-0.05 * t) * (0.4 * capital(t, start)) ** 0.7 / 0.7, 0, np.inf, epsrel=1e-11)[0]
    assert path.objective == pytest.approx(utility, rel=1e-8)


def test_the_horizon_does_not_affect_the_answer():
    short, long = (solve(RAMSEY + "histval;  k(0) = 1;  end;", horizon).path for horizon in (2, 5000))
    assert short.objective == long.objective
    assert_allclose(short["c"], long["c"][np.isin(long.time, short.time)], rtol=1e-11)
    assert long["k"][-1] == pytest.approx(STEADY_K, rel=1e-8)


def test_a_system_as_written():
    path = solve(EULER + "histval;  k(0) = 0.1;  end;").path
    assert_allclose(path["c"], 0.4 * capital(path.time, 0.1), rtol=1e-6)
    assert path.objective is None


@pytest.mark.parametrize(
    ("histval", "message"),
    [("k(0) = 1;  c(0) = 1;", "1 stable root for 2 predetermined.*too few"), ("", "1 stable root for 0.*too many")],
)
def test_the_wrong_count_of_stable_roots(histval, message):
    with pytest.raises(modc.SolveError, match=message + r"(.|\n)*roots are -0.35 and 0.4") as caught:
        solve(EULER + f"histval;  {histval}  end;")
    assert not caught.value.results["baseline"].checks[0].stable


def test_a_zero_root_is_refused():
    with pytest.raises(modc.SolveError, match="real part of zero"):
        solve(
            """var a c;  model(continuous);  dot(a) = 0.05*a + 1 - c;  end;  planner_objective log(c);
            initval;  c = 1;  end;  histval;  a(0) = 1;  end;"""
        )


def test_two_states_against_the_riccati_equation():
    path = solve(
        """var x v u;
        model(continuous);  dot(x) = v;  dot(v) = u - 0.5*x;  end;
        planner_objective -x^2 - 0.1*v^2 - u^2;
        histval;  x(0) = 1;  v(0) = -2;  end;""",
        rate=0.2,
    ).path
    drift, push, start = np.array([[0, 1], [-0.5, 0]]), np.array([[0], [1]]), np.array([1, -2])
    cost = solve_continuous_are(drift - 0.1 * np.eye(2), push, np.diag([1, 0.1]), np.eye(1))
    exact = np.array([expm((drift - push @ push.T @ cost) * time) @ start for time in path.time])
    assert_allclose(np.column_stack([path["x"], path["v"]]), exact, atol=1e-7)
    assert path.objective == pytest.approx(-start @ cost @ start, rel=1e-8)


def test_a_bound_that_binds_at_first():
    path = solve(
        """var x u;  model(continuous);  dot(x) = u;  end;  planner_objective -(x^2 + u^2)/2;
        constraints;  -1 <= u <= 1;  end;  histval;  x(0) = 3.5;  end;""",
        rate=0,
    ).path
    assert_allclose(path["x"], np.where(path.time < 2.5, 3.5 - path.time, exp(2.5 - path.time)), atol=1e-7)
    assert path["u"].min() == pytest.approx(-1, abs=1e-12)
    assert_allclose(path.binding["-1 <= u"], [[0, 2.5]], atol=0.01)


def test_a_constraint_on_the_state_that_binds_for_a_while():
    # The floor holds x up at 1 from t = 4 to t = 6. Before it x is a sum of exponentials, and after it x decays.
    path = solve(
        """var x u;  varexo lowest;  model(continuous);  dot(x) = u;  end;  planner_objective -(x^2 + u^2)/2;
        constraints;  x >= lowest;  end;  initval;  lowest = -1;  end;  histval;  x(0) = 0;  end;
        shocks;  var lowest;  periods 4:6;  values 1;  end;""",
        horizon=9.5,
        rate=0,
    ).path
    assert path.time[-1] == 9.5 and set(range(10)) <= set(path.time)
    assert_allclose(
        path["x"], np.minimum(np.sinh(path.time) / np.sinh(4), np.minimum(1, exp(6 - path.time))), atol=2e-5
    )
    assert_allclose(path.binding["x >= lowest"], [[4, 6]], atol=0.02)


def test_a_constraint_that_barely_binds_leaves_the_objective_as_it_was():
    text = RAMSEY + "histval;  k(0) = 2.69;  end;  shocks(learnt_in = 2);  var A;  periods 5:10;  values 0.5;  end;"
    free = solve(text).path
    held = solve(text + f"constraints;  k >= {free['k'].min() + 1e-3};  end;").path
    assert held["k"].min() == pytest.approx(free["k"].min() + 1e-3, abs=1e-5)
    assert held.objective == pytest.approx(free.objective, rel=1e-6)


def test_an_anticipated_shock():
    path = solve(
        """var p;  varexo d;  model(continuous);  dot(p) = 0.1*p - d;  end;
        shocks;  var d;  periods 5:60;  values 1;  end;"""
    ).path
    assert_allclose(
        path["p"], 10 * (exp(-0.1 * np.maximum(5 - path.time, 0)) - exp(-0.1 * (60 - path.time))), rtol=1e-7
    )


def test_a_lasting_surprise():
    scenario = solve(RAMSEY + "endval(learnt_in = 5);  A = 1.2;  end;  histval;  k(0) = steady_state(k);  end;")
    exact = capital(np.maximum(scenario.path.time - 5, 0), STEADY_K, 1.2)
    assert_allclose(scenario.path["k"], exact, rtol=1e-7)
    assert scenario.steady_state["k"] == pytest.approx(2.4 ** (1 / 0.7))


def test_steady_before_and_after_endval():
    scenario = solve(
        RAMSEY + "steady;  endval;  A = 1.2;  end;  steady;  check;  histval;  k(0) = steady_state(k);  end;"
    )
    assert_allclose([state["k"] for state in scenario.steady_states], np.array([2, 2.4, 2.4]) ** (1 / 0.7))
    assert_allclose(scenario.path["k"], capital(scenario.path.time, STEADY_K, 1.2), rtol=1e-7)


def test_time_may_enter_if_its_effect_fades():
    path = solve("var x;  model(continuous);  dot(x) = exp(-0.1*t) - x;  end;  histval;  x(0) = 0;  end;").path
    assert_allclose(path["x"], (exp(-0.1 * path.time) - exp(-path.time)) / 0.9, atol=1e-7)


@pytest.mark.parametrize("players", [1, 2, 30])
def test_open_loop_game_of_pollution(players):
    # Each player's costate is -x/(rho + 1 - root), so the equilibrium's root solves a quadratic.
    scenario = solve(
        f"""var x u;  parameters N;  N = {players};
        model(continuous);  dot(x) = u + (N - 1)*others(u) - x;  end;
        planner_objective u - u^2/2 - x^2/2;
        histval;  x(0) = 0;  end;"""
    )
    steady, root = 1.05 * players / (1.05 + players), np.roots([1, -0.05, -1.05 - players]).min()
    assert_allclose(scenario.path["x"], steady * (1 - exp(root * scenario.path.time)), atol=1e-7)


def test_policy_function_and_phase_diagram():
    scenario = solve(RAMSEY + "histval;  k(0) = 1;  end;")
    policy, (of_state, of_costate) = scenario.path.details["policy"], scenario.path.details["nullclines"]
    k = policy["series"]["k"]
    assert k[0] < STEADY_K / 2 and k[-1] > 1.5 * STEADY_K and (np.diff(k) > 0).all()
    assert_allclose(policy["series"]["c"], 0.4 * k, rtol=1e-5)
    assert policy["slopes"]["c"] == pytest.approx(0.4)
    k = of_state["series"]["k"]
    assert_allclose(of_state["series"]["c"], k**0.3 - 0.1 * k)
    assert_allclose(of_costate["series"]["k"], STEADY_K)
    axes = draw_phase_diagram(scenario.path, scenario.steady_state).axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("k", "c")
    assert {"dot(k) = 0", "dot(shadow_k) = 0", "stable arm", "steady state"} <= {
        line.get_label() for line in axes.lines
    }


def test_check_prints_the_conditions(tmp_path, cli):
    file = tmp_path / "ramsey.mod"
    file.write_text(RAMSEY + "histval;  k(0) = 1;  end;  saddle_path(horizon = 9, discount_rate = 0.05);")
    printed = cli("check", file, "--conditions")[1]
    assert "H = c^0.7/0.7 + shadow_k*(A*k^0.3 - c - 0.1*k)" in printed
    assert "dot(shadow_k) = discount_rate*shadow_k - " in printed
    latex = cli("check", file, "--conditions", "latex")[1]
    assert r"\mathcal{H} = \frac{{c}^{0.7}}{0.7} + \lambda^{k}" in latex and r"\dot{\lambda^{k}} = " in latex
