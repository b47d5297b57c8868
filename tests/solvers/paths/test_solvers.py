"""Steady states, eigenvalues and paths against closed forms, and the traps that give a wrong answer quietly."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import modc

ROOT = Path(__file__).parents[3]
GROWTH = """var c k; parameters alpha beta A k0; alpha = 0.3; beta = 0.95; A = 1; k0 = 0.1;
model; c + k = A*k(-1)^alpha; 1/c = beta*alpha*A*k^(alpha - 1)/c(+1); end;
initval; c = 0.5*A^1.4; k = 0.2*A^1.4; end; steady; check;
histval; k(0) = k0*k; end; simul(periods = 60);"""


@pytest.mark.parametrize(("productivity", "start"), [(1, 0.1), (1e9, 0.1), (1e-7, 0.1), (1, 1e-6), (1, 1e4)])
def test_log_utility_with_full_depreciation_in_any_units(solve, productivity, start):
    scenario = solve(GROWTH, A=productivity, k0=start)
    capital = scenario.path["k"]
    assert scenario.steady_state["k"] == approx((0.285 * productivity) ** (1 / 0.7), rel=1e-9, abs=0)
    assert capital[1:40] == approx(0.285 * productivity * capital[:39] ** 0.3, rel=1e-8, abs=0)
    assert scenario.checks[0].moduli == approx([0.3, 1 / 0.285]) and scenario.checks[0].stable
    assert not scenario.notices


def test_an_equation_between_tiny_numbers_is_still_solved(solve):
    text = "var c m; model; m = c^-5; m*c = 2*m*1000; end; initval; c = 1000; m = 1e-15; end; steady;"
    assert solve(text).steady_state["c"] == approx(2000)


@pytest.mark.parametrize("guess", ["1", "c^-5", "0"])
def test_a_marginal_utility_of_1e_minus_29_gives_the_same_economy(solve, guess):
    text = f"""var k c m; parameters A; model; k = A*k(-1)^0.3 + 0.9*k(-1) - c; m = c^-5;
    m = 0.95*m(+1)*(0.3*A*k^-0.7 + 0.9); end; initval; k = 2*A^(1/0.7); c = k/2; m = {guess}; end;
    steady; check; histval; k(0) = k/2; end; simul(periods = 300);"""
    plain, large = solve(text, A=1), solve(text, A=1e4)
    assert large.steady_state["k"] == approx((3000 / (1 / 0.95 - 0.9)) ** (1 / 0.7))
    assert large.path["c"][1:] == approx(1e4 ** (1 / 0.7) * plain.path["c"][1:])
    assert large.checks[0].moduli == approx(plain.checks[0].moduli) and large.checks[0].stable


@pytest.mark.parametrize(
    "equation", ["x = x(-1) + 1/x", "exp(x) = 0", "sqrt(x) + 1 = 0", "x^2 + 1e-4 = 0", "1/(x - 1 - 1e-14) = 0"]
)
def test_no_root_is_no_success(fails, equation):
    assert (
        "no steady state"
        in fails(f"var x; model; {equation}; end; initval; x = 1; end; steady;", modc.SolveError).message
    )


@pytest.mark.parametrize(
    ("equation", "guess", "root"),
    [("atan(x) = 0", 50, 0), ("log(x) = 5", 0, np.exp(5)), ("x^3 - 2*x + 2 = 0", 0, -1.76929235)],
)
def test_poor_guesses(solve, equation, guess, root):
    assert solve(f"var x; model; {equation}; end; initval; x = {guess}; end; steady;").steady_state["x"] == approx(root)


def test_the_terminal_steady_state_stays_on_its_branch(solve):
    text = "var x; varexo e; model; sin(x - e) = 0; end; steady; endval; e = 2; end; steady;"
    assert solve(text).steady_state["x"] == approx(2)


def test_new_guesses_can_pick_another_root_with_a_notice(solve):
    scenario = solve("var x; model; x^2 = 4; end; initval; x = 1; end; steady; endval; x = -3; end; steady;")
    assert scenario.steady_state["x"] == approx(-2) and "more than one" in scenario.notices[0]


def test_a_unit_root_keeps_its_guess_with_a_notice(solve):
    scenario = solve("var p y; model; p = p(-1) + y - 1; y^3 = 1; end; initval; p = 7; y = 2; end; steady;")
    assert scenario.steady_state == approx({"p": 7, "y": 1}) and "leaves p undetermined" in scenario.notices[0]


@pytest.mark.parametrize(
    ("equations", "moduli", "verdict"),
    [
        ("x = x(-2)/4; y = y(+1)/3", [0.5, 0.5, 3], "one stable path"),
        ("x = 2*x(-1); y = y(+1)/3", [2, 3], "no stable path"),
        ("x = x(-1)/2; y = 4*y(+2)", [0.5, 0.5, 0.5], "indeterminacy"),
        ("x = 2*x(-1); y = 2*y(+1)", [0.5, 2], "rank condition fails"),
    ],
)
def test_blanchard_kahn(solve, equations, moduli, verdict):
    [check] = solve(f"var x y; model; {equations}; end; check;").checks
    assert check.moduli == approx(moduli) and verdict in check.verdict
    assert check.stable == (verdict == "one stable path")


def test_a_singular_but_consistent_system_is_solved_with_a_notice():
    singular = modc.load(ROOT / "tests/data/accolley_singular.mod").solve()
    cured = modc.load(ROOT / "models/accolley.mod").solve()
    for name, scenario in singular.items():
        assert any("singular" in notice for notice in scenario.notices)
        assert scenario.path["y"][:6] == approx(cured[name].path["y"][:6], rel=1e-4)


def test_a_short_horizon_is_warned_of(solve):
    assert "has not settled by period 2" in solve(GROWTH.replace("periods = 60", "periods = 2")).notices[0]


@pytest.mark.parametrize(
    ("law", "step"),
    [("3.2*x(-1)*(1 - x(-1)) + 0*x(+1)", lambda x: 3.2 * x * (1 - x)), ("1.5*x(-1)", lambda x: 1.5 * x)],
)
def test_backward_maps_that_never_settle(solve, law, step):
    path = solve(f"var x; model; x = {law}; end; initval; x = 0.3; end; simul(periods = 120);").path["x"]
    assert path[1:121] == approx(step(path[:120]))


UNIT_ROOT = """var c b; varexo y; model; c = c(+1); b = 1.05*b(-1) + y - c; end;
shocks; var y; periods 1; values 1; end; initval; c = 0; end;"""
BINDING = """var r p w; varexo e; model; [mcp = 'r > -0.1'] r = 1.5*p; p = p(+1)/2 + w(-1)/4 - r/5 + e; w = w(-2)/2 + p/9; end;
shocks; var e; periods 2:4; values -1; end;"""
PRICE_LEVEL = (
    "var p i; varexo e; model; p = p(-1) + i; i = i(+1)/2 + exp(e) - 1; end; shocks; var e; periods 3; values 1; end;"
)


@pytest.mark.parametrize(
    "model", [GROWTH.replace("simul(periods = 60);", ""), UNIT_ROOT, BINDING, PRICE_LEVEL], ids=range(4)
)
@pytest.mark.parametrize("solver", ["banded", "sparse", "gmres"])
def test_every_linear_solver_gives_the_same_path(solve, model, solver):
    dense, path = (
        solve(f"{model} simul(periods = 40, lmmcp, linear_solver = {name});").path for name in ("dense", solver)
    )
    assert solver in path.details["method"].lower()
    assert path.binding == dense.binding and bool(path.binding) == (model == BINDING)
    for name in dense:
        assert path[name] == approx(dense[name], abs=1e-9)


def test_gmres_falls_back_to_the_direct_solver(solve):
    # Within one period nothing determines x, so there is no preconditioner.
    text = "var x y; varexo e; model; y = x(+1) + x(-1); y = e; end; shocks; var e; periods 2; values 1; end;"
    path = solve(text + "simul(periods = 4, linear_solver = gmres);").path
    assert "LU" in path.details["method"] and path["x"][1:5] == approx([1, 0, 0, 0])


def test_a_looped_model_is_solved_by_gmres_as_by_the_band():
    text = (ROOT / "benchmarks/models/countries.mod").read_text()
    paths = [
        modc.loads(text.replace("tolx = 1e-9", option), {"COUNTRIES": 7, "PERIODS": 30}).solve()["baseline"].path
        for option in ("tolx = 1e-9", "linear_solver = banded")
    ]
    assert "GMRES" in paths[0].details["method"]
    assert paths[0]["c1"] == approx(paths[1]["c1"], rel=1e-9)
