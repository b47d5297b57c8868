"""First-order rules, responses and moments against closed forms."""

import json

import numpy as np
import pytest
from pytest import approx

import modc
from modc.solvers.perturbation import first_order

AR = "var x; varexo e; parameters rho; rho = 0.8; model; x = rho*x(-1) + e; end; shocks; var e; stderr 2; end;"
PAIR = "var x y; varexo e u; model; x = e; y = u; end;"
NEW_KEYNESIAN = """
var x p i v; varexo e; parameters phi rho; phi = 1.5; rho = 0.5;
model(linear);
  x = x(+1) - (i - p(+1));  p = 0.99*p(+1) + 0.1*x;  i = phi*p + v;  v = rho*v(-1) + e;
end;
shocks; var e = 1; end;
stoch_simul;
"""


def rule_of(result, name):
    return dict(zip(result.rule["terms"], result.rule["coefficients"][name], strict=True))


def test_an_autoregression(solve):
    [result] = solve(AR + "stoch_simul(irf = 3, ar = 2);").stochastic
    assert result.order == 1
    assert rule_of(result, "x") == approx({"1": 0, "x(-1)": 0.8, "e": 1})
    assert result.irfs["e"]["x"] == approx([2, 1.6, 1.28])
    assert result.moments["variance"]["x"] == approx(4 / 0.36)
    assert result.moments["autocorrelation"]["x"] == approx([0.8, 0.64])


def test_the_new_keynesian_model_has_its_undetermined_coefficients(solve):
    [result] = solve(NEW_KEYNESIAN).stochastic
    scale = 1 / ((1 - 0.99 * 0.5) * 0.5 + 0.1 * (1.5 - 0.5))
    assert rule_of(result, "p") == approx({"1": 0, "v(-1)": -0.05 * scale, "e": -0.1 * scale})
    assert rule_of(result, "x")["e"] == approx(-(1 - 0.99 * 0.5) * scale)


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y = x(+3)", {"x(-1)": 0.8**4, "e": 0.8**3}),
        ("y = x(-3) + 2*e(-2) + 5*e(+2)", {"x(-3)": 1, "e(-2)": 2}),
        ("y = 0.5*y(+1) + e", {"e": 1}),
        ("y = 0.5*y(+2) + x", {"x(-1)": 0.8 / 0.68, "e": 1 / 0.68}),
    ],
)
def test_long_leads_and_lags_and_dated_shocks(solve, equation, expected):
    text = AR.replace("var x;", "var x y;").replace("model;", f"model; {equation};")
    rule = rule_of(solve(text + "stoch_simul;").stochastic[0], "y")
    assert {term: value for term, value in rule.items() if abs(value) > 1e-12} == approx(expected)


def test_an_expectation_formed_earlier_misses_the_news(solve):
    text = AR.replace("var x;", "var x y;").replace("model;", "model; y = expectation(-2)(x);")
    [result] = solve(text + "stoch_simul(irf = 4);").stochastic
    assert list(result.irfs["e"]) == ["x", "y"]
    assert result.irfs["e"]["y"] == approx([0, 0, 1.28, 1.024])


def test_models_without_states_or_without_shocks(solve):
    assert solve(PAIR + "shocks; var e = 4; end; stoch_simul;").stochastic[0].moments["variance"] == {"x": 4, "y": 0}
    calm = solve("var x; model; x = 0.5*x(-1)^2; end; stoch_simul(order = 3, periods = 200);")
    assert rule_of(calm.stochastic[0], "x")["x(-1)*x(-1)"] == approx(0.5)
    assert "no shock has a variance" in calm.notices[0]


def test_loglinear_with_a_predetermined_stock(solve):
    text = """var k c; varexo e; predetermined_variables k;
    model; 1/c = 0.95*0.3*exp(e(+1))*k(+1)^(-0.7)/c(+1); c + k(+1) = exp(e)*k^0.3; end;
    initval; k = 0.2; c = 0.4; end; shocks; var e; stderr 0.1; end;
    stoch_simul(order = 1, loglinear, periods = 300);"""
    scenario = solve(text)
    [result] = scenario.stochastic
    assert rule_of(result, "c") == approx({"1": 0, "k(-1)": 0.3, "e": 1})
    assert result.steady_state["k"] == approx(np.log(0.285) / 0.7)
    assert scenario.path["k"][1:] == approx(np.log(0.285) + 0.3 * scenario.path["k"][:-1] + scenario.path["e"][1:])


def test_units_do_not_matter(solve):
    text = """var k c; varexo e; parameters A; A = 1;
    model; 1/c = 0.95*0.3*A*k^(-0.7)/c(+1); c + k = A*exp(e)*k(-1)^0.3; end;
    steady_state_model; k = (0.285*A)^(1/0.7); c = A*k^0.3 - k; end; shocks; var e; stderr 0.1; end;
    stoch_simul(order = 1);"""
    for scale in (1e-5, 1e7):
        [result] = solve(text, A=scale).stochastic
        assert result.moments["variance"]["c"] / result.steady_state["c"] ** 2 == approx(0.01 / 0.91)


UNIT_ROOT = """var p d g; varexo e; model; p = p(-1) + d; d = 0.5*d(-1) + e; g = p - p(-1); end;
shocks; var e = 3; end;"""


def test_a_unit_root_takes_the_moments_of_its_own_variables_only(solve):
    moments = solve(UNIT_ROOT + "stoch_simul;").stochastic[0].moments
    assert moments["variance"] == approx({"p": np.nan, "d": 4, "g": 4}, nan_ok=True)
    assert np.isnan(moments["mean"]["p"]) and moments["correlation"]["d"]["g"] == approx(1)


@pytest.mark.parametrize("sparse_from", [1, 1000])
def test_doubling_and_qz_agree_and_doubling_lets_no_indeterminacy_through(solve, fails, monkeypatch, sparse_from):
    monkeypatch.setattr(first_order, "SPARSE_FROM", sparse_from)
    text = NEW_KEYNESIAN.replace("x = x(+1)", "x = 0.3*x(-2) + 0.7*x(+1)").replace("+ e;", "+ e + 0.1*p(-1);")
    by_qz = solve(text).stochastic[0]
    monkeypatch.setattr(first_order, "DOUBLING_FROM", 1)
    assert "indeterminacy" in fails(text, modc.SolveError, phi=0.5).message
    assert "no stable path" in fails(NEW_KEYNESIAN, modc.SolveError, rho=1.001).message
    monkeypatch.setattr(first_order, "decompose", None)
    assert rule_of(solve(text).stochastic[0], "x") == approx(rule_of(by_qz, "x"), abs=1e-11)
    assert solve(UNIT_ROOT + "stoch_simul;").stochastic[0].moments["variance"]["g"] == approx(4)


def test_a_model_without_one_stable_solution_names_the_root_and_its_variables(fails):
    explosive = fails(NEW_KEYNESIAN, modc.SolveError, rho=1.2)
    assert explosive.exit_status == 1 and explosive.message.splitlines()[1] == "the explosive root 1.2 weighs most on v"
    root_line = fails(NEW_KEYNESIAN, modc.SolveError, phi=0.5).message.splitlines()[1]
    assert root_line.startswith("the stable root 0.82") and {"x", "p"} <= set(root_line.split())


def test_a_rule_that_misses_the_equations_is_not_reported(fails, monkeypatch):
    from modc.solvers.perturbation.stability import Decomposition

    monkeypatch.setattr(Decomposition, "policy", lambda found: np.ones((2, 1)))
    assert "is not reported" in fails(NEW_KEYNESIAN, modc.SolveError).message


@pytest.mark.parametrize(
    "shocks",
    [
        "shocks; corr e, u = 0.25; var e; stderr 2; var u = 9; end;",
        "shocks; var e = 7; var u, e = 3; end; shocks(overwrite); var e = 4; var u = 9; var u, e = 1.5; end;",
        "Sigma_e = [4 1.5; 9];",
        "Sigma_e = [4; (3/2), 9];",
    ],
)
def test_correlated_shocks_are_orthogonalised_in_their_declared_order(solve, shocks):
    [result] = solve(PAIR + shocks + "stoch_simul(irf = 1);").stochastic
    impacts = [[result.irfs[shock][name][0] for shock in "eu"] for name in "xy"]
    assert impacts == approx(np.linalg.cholesky([[4, 1.5], [1.5, 9]]))
    assert result.moments["variance_decomposition"]["y"] == approx({"e": 6.25, "u": 93.75})


def test_perfectly_correlated_shocks(solve):
    [result] = solve(PAIR + "shocks; var e = 1; var u = 4; corr e, u = -1; end; stoch_simul(irf = 1);").stochastic
    assert [result.irfs["e"]["y"][0], result.irfs["u"]["y"][0]] == approx([-2, 0])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            "var e = 1; var u = 1; var w = 1; var u, w = 2;",
            "'u' and 'w' have a covariance that makes their correlation 2",
        ),
        ("var e = 1; var e, w = 0.1;", "'e' and 'w' have a covariance, and one"),
        ("var e = 1; var u = 1; var w = 1; corr e, u = 0.6; corr e, w = 0.6; corr u, w = -0.9;", "'u' and 'w' cannot"),
        ("var e = -1;", "the variance of 'e' is negative"),
        ("var e = 1; var u = 1; corr e, u = 1.5;", "from -1 to 1"),
        ("var e; stderr s;", "'s' is used before it has a value"),
    ],
)
def test_an_impossible_covariance_matrix_names_the_pair(fails, rows, words):
    error = fails(f"var x; varexo e u w; parameters s; model; x = e + u + w; end;\nshocks; {rows} end;\nstoch_simul;")
    assert words in error.message and error.line == 2


def test_options_choose_the_responses_and_stay_set(solve):
    text = PAIR + "shocks; var e = 4; var u = 9; end; stoch_simul(irf = 2, irf_shocks = (u), relative_irf) y;"
    first, second = solve(text + "stoch_simul x;").stochastic
    assert list(first.irfs) == list(second.irfs) == ["u"] and list(first.irfs["u"]) == ["y"]
    assert first.irfs["u"]["y"] == approx([100, 0]) and len(second.irfs["u"]["x"]) == 2


@pytest.mark.parametrize("rho", [0.5, 0.9999])
@pytest.mark.parametrize("listed", ["y", ""])
def test_variance_decompositions(solve, rho, listed):
    text = f"""var x y; varexo e u; model; x = {rho}*x(-1) + e; y = x + u; end; shocks; var e = 1; var u = 2; end;
    stoch_simul(conditional_variance_decomposition = [1:2 5]) {listed};"""
    moments = solve(text).stochastic[0].moments
    assert moments["variance_decomposition"]["y"]["u"] == approx(200 / (2 + 1 / (1 - rho**2)))
    from_e = (1 - rho ** (2 * np.array([1, 2, 5]))) / (1 - rho**2)
    assert moments["conditional_variance_decomposition"]["y"]["e"] == approx(100 * from_e / (from_e + 2))


@pytest.mark.parametrize("option", ["", ", hp_filter = 1600", ", one_sided_hp_filter = 1600"])
def test_a_long_simulation_approaches_the_theoretical_moments(solve, option):
    text = AR.replace("var x;", "var x y;").replace("model;", "model; y = 3 + x(-1) - e;")
    theory, sample = solve(
        text + f"stoch_simul(irf = 0{option}); stoch_simul(periods = 50000, nodecomposition);"
    ).stochastic
    assert sample.moments["variance"] == approx(theory.moments["variance"], rel=0.03)
    assert sample.moments["mean"] == approx(theory.moments["mean"], abs=0.15)
    assert sample.moments["autocorrelation"]["y"] == approx(theory.moments["autocorrelation"]["y"], abs=0.02)
    assert sample.moments["correlation"]["x"] == approx(theory.moments["correlation"]["x"], abs=0.02)


def test_the_band_pass_filter_keeps_its_share_of_white_noise(solve):
    text = PAIR + "shocks; var e = 1; end; stoch_simul(bandpass_filter = [4 16], hp_ngrid = 8192, spectral_density) x;"
    theory, sample = solve(text + "stoch_simul(periods = 50000) x;").stochastic
    assert theory.moments["variance"]["x"] == approx(2 / 4 - 2 / 16, rel=1e-3)
    assert max(theory.moments["spectral_density"]["x"]) == approx(1 / (2 * np.pi))
    assert sample.moments["variance"]["x"] == approx(0.375, rel=0.08)


def test_the_hp_cycle_of_a_random_walk_has_moments(solve):
    text = UNIT_ROOT + "stoch_simul(hp_filter = 1600); stoch_simul(periods = 50000);"
    theory, sample = solve(text).stochastic
    assert sample.moments["variance"] == approx(theory.moments["variance"], rel=0.05)
    assert theory.moments["mean"] == approx(dict(theory.steady_state))


def test_draws_follow_the_seed_and_replications_extend_them():
    model = modc.loads(AR + "histval; x(0) = 5; end; stoch_simul(periods = 1500, simul_replic = 3);")
    first, second, _ = model.solve()["baseline"].paths
    assert first["x"][0] == 5 and first["x"][1:] == approx(0.8 * first["x"][:-1] + first["e"][1:])
    assert not np.allclose(first["e"], second["e"])
    alone = modc.loads(AR + "stoch_simul(periods = 1500);")
    assert np.array_equal(alone.solve()["baseline"].path["e"], first["e"])
    assert not np.allclose(alone.solve(seed=3)["baseline"].path["e"], first["e"])


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("stoch_simul(partial_information); stoch_simul;", "no option 'partial_information'"),
        ("stoch_simul(order = 4);", "up to order 3"),
        ("estimation(datafile = d, order = 2); stoch_simul;", "estimation is skipped"),
        ("extended_path(periods = 5, order = 1);", "order = 0"),
    ],
)
def test_what_modc_lacks_is_skipped_with_a_notice(solve, command, words):
    scenario = solve(AR + command)
    assert not scenario.stochastic and not scenario.paths and words in scenario.notices[0]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("stoch_simul(irf = -1);", "irf is a whole number"),
        ("stoch_simul(irf_shocks = (x));", "is an endogenous variable"),
        ("stoch_simul z;", "'z' is not declared"),
        ("stoch_simul(periods = 1e8);", "the limit is"),
        ("stoch_simul(hp_filter = 1600, bandpass_filter);", "one filter"),
        ("stoch_simul(bandpass_filter = [32 6]);", "shortest and the longest"),
        ("stoch_simul(loglinear);", "x has none"),
    ],
)
def test_bad_options(fails, command, words):
    error = fails(f"{AR}\n{command}")
    assert words in error.message and error.line == 2


@pytest.mark.parametrize("phi", [0.5, 1.5])
def test_the_schur_form_of_a_large_pencil_gives_what_qz_gives(solve, monkeypatch, phi):
    from modc.solvers.perturbation import stability

    text = NEW_KEYNESIAN.replace("x = x(+1)", "x = 0.3*x(-2) + 0.7*x(+1)")
    text = text.replace("stoch_simul;", "check;" + "stoch_simul;" * (phi > 1))
    by_qz = solve(text, phi=phi)
    monkeypatch.setattr(stability, "SCHUR_FROM", 1)
    monkeypatch.setattr(stability, "_ordered_qz", None)
    # The search for repairs closes in on a unit root, which only QZ may decide.
    monkeypatch.setattr("modc.run.repairs._tried_repairs", lambda state, level: [])
    by_schur = solve(text, phi=phi)
    assert by_schur.checks[0].verdict == by_qz.checks[0].verdict
    assert by_schur.checks[0].eigenvalues == approx(by_qz.checks[0].eigenvalues)
    assert phi < 1 or rule_of(by_schur.stochastic[0], "x") == approx(rule_of(by_qz.stochastic[0], "x"))


def test_a_command_that_rests_on_a_skipped_one_is_listed_as_skipped():
    results = modc.loads(AR + "\nvarobs x;\nestimation(datafile = d, order = 2);\nstoch_simul;\nforecast;").solve()
    assert [(entry["what"], entry["line"]) for entry in json.loads(results.to_json())["skipped"]][-2:] == [
        ("stoch_simul", 4),
        ("forecast", 5),
    ]


def test_what_a_written_zero_multiplies_needs_no_value(solve):
    text = AR.replace("parameters rho;", "parameters rho unset;").replace("+ e;", "+ e + 0*unset*log(x(-2)) - 0/unset;")
    assert solve(text + "stoch_simul(irf = 2);").stochastic[0].irfs["e"]["x"] == approx([2, 1.6])


def test_a_parameter_may_come_from_conjugate_roots(solve):
    lines = "\nr = roots([1 -0.6 0.25]); z = isreal(r(1)*r(2));\nrho = z*prod([r(1) 0.7 r(2)]);\nstoch_simul(irf = 2);"
    assert solve(AR + lines).stochastic[0].irfs["e"]["x"] == approx([2, 0.35])


def test_unit_root_vars_lets_a_drifting_model_keep_its_given_steady_state(solve):
    text = """var y g; varexo e; model; y = y(-1) + 0.1 + e; g = 2*(y - y(-1)); end; shocks; var e = 1; end;
        steady_state_model; y = 1; g = 0.2; end; unit_root_vars y; stoch_simul(order = 1);"""
    assert solve(text).stochastic[0].moments["variance"]["g"] == approx(4)
