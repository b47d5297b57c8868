import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

import modc
from modc.run.policy import simple_rule

#: y has the variance 1/(1 - (0.9 - a)^2). The level of `total` has a unit root.
BACKWARD = """var y r total; varexo e; parameters a; a = 0.1;
    model(linear); y = 0.9*y(-1) - r + e; r = a*y(-1); total = total(-1) + y; end;
    shocks; var e = 1; end;
    osr_params a;
"""
#: p = e/a, with one stable solution only beyond a = 1.
FORWARD = """var p r; varexo e; parameters a; a = 1.5;
    model(linear); r = p(+1) + e; r = a*p; end;
    shocks; var e = 1; end;
    osr_params a;
"""
RUN = "osr(irf = 0);\n"


def test_the_best_rule_is_that_of_the_closed_form(solve):
    reading = "fprintf('%.12g ', oo_.osr.objective_function, oo_.osr.optim_params.a, M_.osr.variable_weights(1, 2));"
    scenario = solve(BACKWARD + "optim_weights; y 1; r 2; y, r 0.5; end;" + RUN + reading)
    best = minimize_scalar(
        lambda a: (1 + 2 * a**2 + 0.5 * a * (0.9 - a)) / (1 - (0.9 - a) ** 2), (0.1, 0.3, 0.9), tol=1e-12
    )
    rule = scenario.simple_rules[0]
    assert rule["loss"] == approx(best.fun, rel=1e-10) and rule["parameters"]["a"] == approx(best.x, abs=1e-6)
    assert scenario.stochastic[0].moments["variance"]["y"] == approx(1 / (1 - (0.9 - best.x) ** 2))
    assert list(map(float, scenario.reports[0].split())) == approx([best.fun, best.x, 0.5], abs=1e-6)


def test_the_gradient_is_exact_through_the_steady_state(solve, monkeypatch):
    surfaces, search = [], simple_rule.best_rule
    monkeypatch.setattr(simple_rule, "best_rule", lambda surface: surfaces.append(surface) or search(surface))
    solve("""var c k; varexo e; parameters tax b; tax = 0.1; b = 0.1;
        model; c + k = exp(e)*k(-1)^0.3; c(+1)/c = 0.3*(1 - tax - b*e)*exp(e(+1))*k^(-0.7); end;
        initval; k = 0.15; c = 0.4; end; shocks; var e = 0.01; end;
        optim_weights; c 1; k 3; end; osr_params tax b; osr_params_bounds; tax, 0, 0.5; end; osr(irf = 0);""")
    point, loss = np.array([0.2, 0.3]), surfaces[0].loss
    differences = [(loss(point + step)[0] - loss(point - step)[0]) / 2e-5 for step in 1e-5 * np.eye(2)]
    assert loss(point)[1]() == approx(differences, rel=1e-6)


def test_at_a_bound(solve):
    scenario = solve(FORWARD + "optim_weights; p 1; end; osr_params_bounds; a, 1.1, 4; end;" + RUN)
    assert scenario.simple_rules[0]["loss"] == approx(1 / 16) and "'a' at its upper bound, 4" in scenario.notices[0]


def test_at_no_finite_value(solve):
    scenario = solve(FORWARD + "optim_weights; p 1; r 1; end;" + RUN)
    assert scenario.simple_rules[0]["unbounded"] == ["a"] and scenario.simple_rules[0]["loss"] == approx(1, abs=1e-6)
    assert "no finite value" in scenario.notices[0]


def test_it_stays_within_the_region_of_determinacy(solve):
    """The loss (1/a - 2)^2 would be least at a = 0.5."""
    text = FORWARD.replace("var p r;", "var p r gap;").replace("r = a*p;", "r = a*p; gap = p - 2*e;")
    scenario = solve(text + "optim_weights; gap 1; end; osr_params_bounds; a, 0, 5; end;" + RUN)
    assert 1 < scenario.parameters["a"] < 1.001 and "edge of determinacy" in scenario.notices[0]


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        (BACKWARD + "optim_weights; total 1; end;", modc.SolveError, "unit root in total"),
        (FORWARD + "a = 0.5; optim_weights; p 1; end;", modc.SolveError, "at the rule that osr starts from"),
        (FORWARD, modc.ModelError, "optim_weights"),
        (FORWARD + "optim_weights; q 1; end;", modc.ModelError, "'q' is not declared"),
        (FORWARD + "optim_weights; p 1; end; osr_params_bounds; a, 3, 2; end;", modc.ModelError, "below the upper"),
    ],
)
def test_a_fault_is_named(fails, text, kind, words):
    assert words in fails(text + RUN, kind).message
