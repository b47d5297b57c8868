"""The solvers for large stacked systems give what the banded solver gives, and the same doubts."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import modc
from modc.core.linearisation import FirstOrderForm
from modc.numerics import direct as direct_solvers
from modc.solvers.paths import iterative, strategies
from modc.solvers.paths.circulant import CirculantPreconditioner

MODELS = Path(__file__).parents[3] / "benchmarks/models"


def solved(text, option, defines):
    return modc.loads(text.replace("tolx = 1e-9", option), defines).solve()["baseline"].path


@pytest.fixture
def dense_sweeps(monkeypatch):
    """Makes every model start with the circulant preconditioner, and lists the times that it gave way."""
    built, build = [], iterative.SteadyPreconditioner
    monkeypatch.setattr(iterative, "CIRCULANT_FROM", 0)
    monkeypatch.setattr(iterative, "SteadyPreconditioner", lambda *given: built.append(given) or build(*given))
    return built


def test_the_circulant_preconditioner_inverts_the_model_on_a_circle():
    random, shifts = np.random.default_rng(0), np.repeat([-1, 0, 1], 9)
    rows, columns = np.tile(np.divmod(np.arange(9), 3), 3)
    form = FirstOrderForm(3, rows, columns, shifts, random.normal(size=27))
    lead = np.eye(8, k=1) - np.eye(8, k=-7)
    stacked = np.kron(lead.T, form.dense(-1)) + np.kron(np.eye(8), form.dense(0)) + np.kron(lead, form.dense(1))
    side = random.normal(size=24)
    assert CirculantPreconditioner(form, 8).solve(side) == approx(np.linalg.solve(stacked, side))


@pytest.mark.parametrize("periods", [60, 61])
def test_neighbouring_countries_need_no_dense_sweeps(dense_sweeps, periods):
    text, defines = (MODELS / "countries.mod").read_text(), {"COUNTRIES": 7, "PERIODS": periods}
    path, direct = (solved(text, option, defines) for option in ("tolx = 1e-9", "linear_solver = banded"))
    assert "GMRES" in path.details["method"] and not dense_sweeps
    for name in direct:
        assert path[name] == approx(direct[name], abs=1e-9)


def test_cohorts_fall_back_on_the_dense_sweeps(dense_sweeps):
    path = modc.load(MODELS / "cohorts.mod").solve()["baseline"].path
    assert "GMRES" in path.details["method"] and len(dense_sweeps) == 1 and path.max_residual < 1e-9


def test_a_stall_leads_to_homotopy_before_a_slow_factorisation(monkeypatch):
    text = (MODELS / "countries.mod").read_text().replace("values -0.05", "values -0.3")
    defines = {"COUNTRIES": 7, "PERIODS": 60}
    direct = solved(text, "linear_solver = banded", defines)
    # The first step stalls, in a model that counts as too large to factor.
    calls, gmres = itertools.count(), iterative.gmres
    monkeypatch.setattr(iterative, "gmres", lambda *given: gmres(*given) if next(calls) else None)
    monkeypatch.setattr(strategies, "is_slow_to_factor", lambda path: True)
    monkeypatch.setattr(direct_solvers, "factor_band", lambda *_: pytest.fail("the stacked Jacobian was factored"))
    path = solved(text, "tolx = 1e-9", defines)
    assert path.details["method"] == "homotopy, GMRES"
    for name in direct:
        assert path[name] == approx(direct[name], abs=1e-8)


# x is free in the one period in which s is zero, though nothing is amiss at the steady state.
FREE_ONCE = """var x y; varexo s e; model; s*(x - 0.5*x(-1) - y) = 0; y = 0.5*y(+1) + e + 0.1*y^2; end;
initval; s = 1; end; steady; shocks; var s; periods 5; values {gap}; var e; periods 2; values {shock}; end;
simul(periods = 30, linear_solver = {solver});"""


@pytest.mark.parametrize("shock", [0, 0.1])
@pytest.mark.parametrize("solver", ["banded", "sparse", "gmres"])
def test_every_linear_solver_reports_a_singular_jacobian(solve, solver, shock):
    singular, regular = (solve(FREE_ONCE.format(gap=gap, shock=shock, solver=solver)) for gap in (0, 0.01))
    assert any("singular" in str(notice) and "leaves x undetermined" in str(notice) for notice in singular.notices)
    assert not regular.notices and solver in regular.path.details["method"].lower()


# Each economy saves a fixed share, and grows towards a level that the file does not state.
GROWING = """@#define N = 60
@#for j in 1:N
var k@{j} p@{j};
@#endfor
varexo a;
model;
@#for j in 1:N
k@{j} = a*(1 + @{j/N})*k@{j}(-1)^0.5;
log(p@{j}) = 0.9*log(p@{j}(+1)) + 0.1*log(k@{j});
@#endfor
end;
terminal_conditions;
@#for j in 1:N
p@{j}(+1) = p@{j};
@#endfor
end;
initval; a = 1;
@#for j in 1:N
k@{j} = 1; p@{j} = 1;
@#endfor
end;
shocks; var a; periods 1:50; values 30; end;
simul(periods = 50);"""


def test_a_large_path_with_terminal_conditions_that_ends_far_away(solve):
    path = solve(GROWING).path
    assert path.details["method"] == "homotopy, sparse LU"
    log_k = 2 * np.log(60) * (1 - 0.5 ** np.arange(1, 51))
    assert np.log(path["k60"][1:51]) == approx(log_k, rel=1e-10)
    assert np.log(path["p60"][1]) == approx(0.1 * 0.9 ** np.arange(49) @ log_k[:49] + 0.9**49 * log_k[49], rel=1e-10)


def test_the_sweeps_invert_the_model_up_to_its_last_period():
    random, shifts = np.random.default_rng(0), np.repeat([-1, 0, 1], 9)
    rows, columns = np.tile(np.divmod(np.arange(9), 3), 3)
    form = FirstOrderForm(3, rows, columns, shifts, random.normal(size=27) + 6 * (rows == columns) * (shifts == 0))
    stacked = sum(np.kron(np.eye(21, k=shift), form.dense(shift)) for shift in (-1, 0, 1))
    side = random.normal(size=63)
    assert iterative.SteadyPreconditioner(form, 21).solve(side) == approx(np.linalg.solve(stacked, side), abs=1e-6)
