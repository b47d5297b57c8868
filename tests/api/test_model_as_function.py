"""state_space, the warm start, and parameters from pandas."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas
import pytest
from pytest import approx

import modc
from modc.run import rule_function

PRICES = """var x p; varexo e u; parameters rho beta half size;
rho = 0.5; beta = 0.9; size = 0.1; {more}
model; x = rho*x(-1) + e; p = beta*p(+1) + x + half*x(-2) + u + 1; end;
{steady}
shocks; var e; stderr size; var u = 1; corr e, u = 0.5; end;
{last}"""


def prices(more="half = 0;", steady="steady;", last="stoch_simul(order = 2);"):
    return modc.loads(PRICES.format(more=more, steady=steady, last=last))


@pytest.mark.parametrize("last", ["stoch_simul(order = 2);", "", "simul(periods = 3);"])
def test_the_matrices_are_the_closed_form(last):
    linear = prices(last=last).state_space({"rho": 0.8})
    assert (linear.variables, linear.states, linear.shocks) == (("x", "p"), ("x(-1)", "x(-2)"), ("e", "u"))
    assert linear.steady_state == approx([0, 10])
    assert linear.transition == approx(np.array([[0.8, 0], [0.8 / 0.28, 0]]))
    assert linear.impact == approx(np.array([[1, 0], [1 / 0.28, 1]]))
    assert linear.covariance == approx(np.array([[0.01, 0.05], [0.05, 1]]))


@pytest.mark.parametrize(
    "parts",
    [
        {},
        {"more": "half = rho/2;"},
        {"more": "\nfor k = 1:2, h = rho/k; end\nhalf = h;"},
        {"steady": "steady_state_model; half = rho/2; x = 0; p = 1/(1 - beta); end;"},
        {"steady": "steady_state_model; size = rho; x = 0; p = 1/(1 - beta); end; steady;"},
        {"steady": "calibration; parameters beta; p = 10*rho; end;"},
        {"steady": "steady;\nhalf = oo_.steady_state(2)*rho/100;\n"},
    ],
)
@pytest.mark.parametrize("parameters", [{}, {"rho": 0.7}, {"size": 2.0, "half": 0.1}])
def test_it_agrees_with_a_run_of_the_file(parts, parameters):
    model = prices(**parts, last="stoch_simul(order = 1);")
    linear, result = model.state_space(parameters), model.solve(parameters)["baseline"].stochastic[0]
    assert ["1", *linear.states, *linear.shocks] == result.rule["terms"]
    assert linear.steady_state == approx(list(result.steady_state.values()))
    assert np.hstack([linear.transition, linear.impact]) == approx(
        np.array(list(result.rule["coefficients"].values()))[:, 1:]
    )
    assert linear.covariance[0, 0] ** 0.5 == approx(result.irfs["e"]["x"][0])


def test_the_file_is_read_again_only_for_a_parameter_that_its_statements_use(monkeypatch):
    model, runs = prices(), []
    model.state_space()
    start = rule_function.starting_state
    monkeypatch.setattr(rule_function, "starting_state", lambda *given: runs.append(given) or start(*given))
    model.state_space({"rho": 0.1, "beta": 0.5})
    assert not runs
    assert model.state_space({"size": 3}).covariance[0, 0] == approx(9) and len(runs) == 1


def test_a_parameter_that_the_file_leaves_open_can_be_given():
    model = prices(more="", last="varobs p; estimation(datafile = none);")
    assert model.state_space({"half": 0}).steady_state == approx([0, 10])
    with pytest.raises(modc.ModelError, match="'half' has no value"):
        model.state_space()


def test_no_solution_is_an_error_and_changes_nothing():
    model = prices()
    before = model.state_space().transition
    with pytest.raises(modc.SolveError, match="indeterminacy"):
        model.state_space({"beta": 1.5})
    with pytest.raises(modc.ModelError, match="did you mean 'rho'"):
        model.state_space({"rh": 1})
    assert (model.state_space().transition == before).all()


def test_threads_get_the_serial_matrices():
    model, points = (
        prices(),
        [{"rho": rho, "size" if index % 2 else "half": 1} for index, rho in enumerate(np.linspace(0, 0.9, 40))],
    )
    with ThreadPoolExecutor(4) as pool:
        for point, found in zip(points, pool.map(model.state_space, points), strict=True):
            assert (found.transition == model.state_space(point).transition).all()


def test_a_warm_start_gives_the_same_path_in_fewer_steps(tmp_path):
    model = modc.load(Path(__file__).parents[2] / "benchmarks/models/rbc.mod")
    [saved, *_] = model.solve({"kappa": 2.0}).save(tmp_path)
    cold, warm = (
        model.solve({"kappa": 2.001}, start=start)["baseline"].path for start in (None, modc.load_results(saved))
    )
    assert warm.iterations < cold.iterations
    for name in cold:
        assert warm[name] == approx(cold[name], rel=1e-9, abs=1e-12)


def test_a_warm_start_picks_its_steady_state_and_a_poor_one_does_no_harm():
    model = modc.loads(
        "var x; parameters a guess; a = 4; guess = 1; model; x^2 = a; end; initval; x = guess; end; steady;"
    )
    negative = model.solve({"guess": -1})
    assert model.solve({"a": 9}, start=negative)["baseline"].steady_state["x"] == approx(-3)
    logs = modc.loads("var x; model; log(x) = 1; end; initval; x = 1; end; steady;")
    scenario = logs.solve(start=negative)["baseline"]
    assert scenario.steady_state["x"] == approx(np.e) and not scenario.notices
    with pytest.raises(modc.ModelError, match="start takes"):
        model.solve(start={"x": 1})


def test_parameters_may_be_a_series():
    model, series = prices(), pandas.Series({"beta": 0.5, "half": 0})
    assert model.solve(series)["baseline"].steady_state["p"] == approx(2)
    assert model.state_space(series).steady_state[1] == approx(2)
    with pytest.raises(modc.ModelError, match="more than once"):
        model.solve(pandas.Series([0.1, 0.2], ["rho", "rho"]))
    with pytest.raises(modc.ModelError, match="by name"):
        model.solve(np.ones(2))
