"""Dynare 7's commands and its steady-state structure."""

import numpy as np
import pytest
import scipy.io
from pytest import approx

import modc

MODEL = """
heterogeneity_dimension households;
var(heterogeneity = households) c a;  varexo(heterogeneity = households) e;
var K r w;  varexo z;
parameters beta;  beta = 0.94;
model(heterogeneity = households);
  beta*(1 + r(+1))/c(+1) - 1/c = 0 ⟂ a >= 0;
  c + a = (1 + r)*a(-1) + w*e;
end;
model;
  r = 0.3*exp(z)*K(-1)^(-0.7) - 0.1;
  w = 0.7*exp(z)*K(-1)^0.3;
  [name = 'assets']  K = SUM(a);
end;
verbatim;
s.agg = struct('K', 3, 'r', 0.3*3^(-0.7) - 0.1, 'w', 0.7*3^0.3);
s.shocks.grids.e = [0.5; 1.25];
s.shocks.Pi.e = [0.8 0.2; 0.1 0.9];
s.pol.grids.a = 40*linspace(0, 1, 40).^2;
{}
end;
"""
FREE = "s.free_parameters.beta = struct('initial_guess', 0.9, 'lower_bound', 0.5, 'upper_bound', 0.96);"
COMPUTE = "heterogeneity_compute_steady_state(variable = s);"
SOLVE = "heterogeneity_solve(truncation_horizon = 60);"


def model(lines="", commands=COMPUTE):
    return MODEL.replace("{}", lines) + commands


@pytest.mark.parametrize(
    "targets", ["", ", calibration_target_equations = ['assets']", ", calibration_target_equations = [3]"]
)
def test_free_parameters_meet_the_targets_at_the_given_aggregates(solve, targets):
    found = solve(model(FREE, f"heterogeneity_compute_steady_state(variable = s{targets}, forward_tol = 1e-9);"))
    [households] = found.distributions
    assert found.steady_state["K"] == 3
    assert (households.mass * households.policies["a"]).sum() == approx(3)
    assert found.calibrations == [{"beta": found.parameters["beta"]}]
    assert not found.notices


@pytest.mark.slow
@pytest.mark.parametrize("command", ["compute", "load"])
def test_aggregates_that_are_no_steady_state_are_a_guess(solve, command):
    found = solve(model(commands=f"heterogeneity_{command}_steady_state(variable = s);"))
    [households] = found.distributions
    assert found.steady_state["K"] == approx((households.mass * households.policies["a"]).sum())
    assert "are no steady state" in found.notices[0]


@pytest.mark.slow
def test_a_solved_structure_loads_again_in_any_order_of_its_axes(solve):
    again = """
        steady_state = oo_.heterogeneity.steady_state;
        steady_state.pol.values.c = steady_state.pol.values.c';
        steady_state.pol.values.a = steady_state.pol.values.a';
        steady_state.pol.order = {'a', 'e'};
        heterogeneity_load_steady_state;"""
    found = solve(model(FREE, COMPUTE + again))
    assert found.distributions[1].mass == approx(found.distributions[0].mass, abs=1e-9)
    assert not found.notices


@pytest.mark.slow
def test_a_mat_file_with_fixed_types_and_a_finer_grid_for_the_histogram(write, tmp_path):
    fine, masses = np.linspace(0, 9, 30), np.outer([0.2, 0.8], np.full(30, 1 / 30))
    structure = {
        "agg": {"K": 3.0, "r": 0.04, "w": 1.0},
        "shocks": {"grids": {"e": [0.5, 1.5]}, "Pi": {"e": np.eye(2)}},
        "pol": {"grids": {"a": np.linspace(0, 9, 10)}},
        "d": {"grids": {"a": fine}, "hist": masses},
    }
    scipy.io.savemat(tmp_path / "saved.mat", {"steady_state": structure})
    text = model(commands="heterogeneity_load_steady_state(filename = saved);").replace("K = SUM(a)", "K = 3 + SUM(a)")
    [households] = modc.load(write(text)).solve()["baseline"].distributions
    assert households.grids["a"] == approx(fine)
    assert households.mass.sum(axis=2)[0] == approx([0.2, 0.8])


def test_responses_simulations_and_the_jacobians_agree(solve):
    commands = """shocks; var z; stderr 0.01; end;
        heterogeneity_simulate(irf = 20, periods = 200) K;
        heterogeneity_simulate(irf = 20, relative_irf, irf_shocks = (z));
        G = oo_.heterogeneity.dr.G.K.z;
        parameters impact gap;
        impact = G(3, 1);
        gap = max(abs(oo_.irfs.K_z(:) - 100*G(1:20, 1)));"""
    found = solve(model(FREE, COMPUTE + SOLVE + commands))
    response = found.stochastic[0].irfs["z"]["K"]
    assert list(found.stochastic[0].irfs["z"]) == ["K"]
    assert found.stochastic[1].irfs["z"]["K"] == approx(1e4 * response)
    assert (found.parameters["impact"], found.parameters["gap"]) == approx((100 * response[2], 0), abs=1e-7)
    assert found.path["K"][1:21] - 3 == approx(np.convolve(found.path["z"][1:], 100 * response)[:20])


@pytest.mark.slow
def test_a_nonlinear_path_follows_from_the_structure_too(solve):
    path = (
        "shocks; var z; periods 2; values 1e-4; end; perfect_foresight_setup(periods = 60); perfect_foresight_solver;"
    )
    nonlinear, linear = solve(model(FREE, COMPUTE + path + SOLVE + "heterogeneity_simulate;")).paths
    assert nonlinear["K"][:61] - 3 == approx(linear["K"] - 3, abs=1e-7)


def test_rouwenhorst_gives_columns_and_a_matrix(solve):
    lines = "[e, p, P] = rouwenhorst(0.9, 0.5, 5, 1e-12, 1e5);\nparameters m v;\nm = p'*P*e;\nv = p'*(log(e) - p'*log(e)).^2;\n"
    found = solve(f"var x;\n{lines}model; x = m + v; end; steady;")
    assert (found.parameters["m"], found.parameters["v"]) == approx((1, 0.25))


@pytest.mark.parametrize(
    ("lines", "commands", "words"),
    [
        ("", "heterogeneity_load_steady_state;", "has no structure 'steady_state'"),
        ("", "heterogeneity_load_steady_state(filename = lost);", "cannot find the steady-state file"),
        ("s.agg = rmfield(s.agg, 'w');", COMPUTE, "s.agg lacks 'w'"),
        ("s.agg.K = [1 2];", COMPUTE, "s.agg.K has to be one number"),
        ("s.pol = struct;", COMPUTE, "s.pol.grids lacks 'a'"),
        ("s.pol.grids.a = [0 2 1];", COMPUTE, "in increasing order"),
        ("s.pol.values.c = ones(3, 40);", COMPUTE, "is 3 by 40, but the grids of e and a make it 2 by 40"),
        ("s.pol.order = {'e'};", COMPUTE, "has to list each shock and state once"),
        ("s.shocks.Pi.e(1) = 0.5;", COMPUTE, "row 1 of the transition matrix adds up to 0.7"),
        ("s.d.grids.a = [0 5];", COMPUTE, "has to begin and end where"),
        ("s.free_parameters.betta.initial_guess = 1;", COMPUTE, "did you mean 'beta'?"),
        (FREE.replace("0.96", "0.91"), COMPUTE, "the calibration failed, with beta from 0.5 to 0.91"),
        (FREE, COMPUTE.replace("s)", "s, calibration_target_equations = [1, 3])"), "2 target equations for 1 free"),
        (FREE, COMPUTE.replace("s)", "s, calibration_target_equations = ['asset'])"), "did you mean 'assets'?"),
        (FREE, COMPUTE + "heterogeneity_simulate;", "needs heterogeneity_solve before it"),
        (FREE, COMPUTE + SOLVE + "heterogeneity_simulate(irf = 61);", "beyond the horizon of 60"),
        (
            FREE,
            COMPUTE + SOLVE + "shocks; var z; periods 1; values 1; end; heterogeneity_simulate(irf = 9);",
            "irf does not",
        ),
    ],
)
def test_bad_input(fails, lines, commands, words):
    error = fails(model(lines, commands), modc.ModcError)
    assert words in error.message
    assert error.line
