"""Derivatives by parameters, against closed forms and differences of full solves."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import modc

ROOT = Path(__file__).parents[3]
GROWTH = """var c k; varexo a; parameters alpha rho beta size; alpha = 0.33; rho = 0.04; beta = 1/(1 + rho); size = 0.1;
model; c + k = a*k(-1)^alpha; 1/c = beta*alpha*a(+1)*k^(alpha - 1)/c(+1); end; welfare(discount = beta) log(c);
initval; a = 1; c = 0.4; k = 0.2; end; steady; shocks; var a; periods 1; values (1 + size); end; simul(periods = 60);"""


def closed_form(alpha=0.33, rho=0.04, size=0.1):
    """Complex parameters give its derivatives to the last digit."""
    saving = alpha / (1 + rho)
    capital = saving ** (1 / (1 - alpha)) * np.append(1, (1 + size) ** alpha ** np.arange(60))
    return capital, np.log(capital[1:] * (1 / saving - 1)) @ (1 + rho) ** -np.arange(60.0)


@pytest.mark.parametrize(("name", "value"), [("alpha", 0.33), ("rho", 0.04), ("size", 0.1)])
def test_through_derived_parameters_steady_states_and_shocks(name, value):
    scenario = modc.loads(GROWTH).solve(sensitivity=[name])["baseline"]
    capital, welfare = (np.imag(part) / 1e-30 for part in closed_form(**{name: value + 1e-30j}))
    slopes = scenario.path.sensitivities[name]
    assert slopes["series"]["k"][:61] == approx(capital, rel=1e-7, abs=1e-8) and slopes["objective"] == approx(
        welfare, rel=1e-7
    )
    assert scenario.sensitivities[name]["steady_states"][0]["k"] == approx(capital[0], rel=1e-7, abs=1e-8)


@pytest.mark.slow
def test_a_large_model_under_gmres_agrees_with_full_solves():
    model = modc.load(ROOT / "benchmarks/models/countries.mod")
    scenario = model.solve(sensitivity="alpha3")["baseline"]
    value = scenario.parameters["alpha3"]
    near = [model.solve({"alpha3": value + step * 1e-3})["baseline"].path for step in (-2, -1, 1, 2)]
    for name, slopes in scenario.path.sensitivities["alpha3"]["series"].items():
        expected = np.array([1, -8, 8, -1]) @ [path[name] for path in near] / 12e-3
        assert slopes == approx(expected, abs=1e-6 * max(np.abs(expected).max(), 0.01))


def test_a_planner_at_a_bound():
    text = """var w c; parameters beta floor; beta = 0.9; floor = 0.2; model; w = w(-1) - c; end; planner_objective log(c);
    constraints; w >= floor; end; ramsey_model(planner_discount = beta); initval; w = 0.5; c = 0.1; end; histval; w(0) = 1; end;
    simul(periods = 2);"""
    slopes = modc.loads(text).solve(sensitivity=["floor", "beta"])["baseline"].path.sensitivities
    assert slopes["floor"]["objective"] == approx(-1.9 / 0.8) and slopes["beta"]["series"]["c"][1] == approx(
        -0.8 / 1.9**2
    )


def test_continuous_time():
    text = "var x; parameters a; a = 0.5; model(continuous); dot(x) = -a*x; end; histval; x(0) = 1; end; forward_path(horizon = 5);"
    path = modc.loads(text).solve(sensitivity="a")["baseline"].path
    assert path.sensitivities["a"]["series"]["x"] == approx(-path.time * np.exp(-path.time / 2), abs=1e-6)


def test_moments():
    text = "var y; varexo e; parameters rho; rho = 0.8; model; y = rho*y(-1) + e; end; shocks; var e = 1; end; stoch_simul(order = 1);"
    slopes = modc.loads(text).solve(sensitivity="rho")["baseline"].sensitivities["rho"]["stochastic"][0]
    assert slopes["moments"]["variance"]["y"] == approx(1.6 / 0.36**2) and slopes["irfs"]["e"]["y"][2] == approx(1.6)


def test_a_parameter_with_two_values_has_no_derivative():
    with pytest.raises(modc.ModelError, match="no derivative by 'alpha'"):
        modc.loads(GROWTH.replace("steady;", "steady; alpha = 0.4; endval; end; steady;")).solve(sensitivity="alpha")


def test_the_command_prints_draws_and_saves_them(cli, tmp_path):
    (tmp_path / "m.mod").write_text(GROWTH)
    status, out, _ = cli(
        "solve", tmp_path / "m.mod", "--sensitivity", "size,alpha", "--plot", "--report", "--out", tmp_path
    )
    rows = out[out.index("Sensitivity of") :].splitlines()[1:]
    sizes = [abs(float(row.split()[-2])) for row in rows]
    assert status == 0 and sizes == sorted(sizes, reverse=True) and len(sizes) > 4
    assert (tmp_path / "m_baseline_elasticities.png").exists() and (tmp_path / "m_baseline_path_by_alpha.csv").exists()
    assert str(modc.load_results(tmp_path / "m.json")).endswith(rows[-1])
    assert "did you mean 'alpha'" in cli("solve", tmp_path / "m.mod", "--sensitivity", "alpah")[2]
