"""The three prepared problems, called without a run, on Brock and Mirman's model, which has a closed form."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import modc
from modc.solvers.paths.failures import NoPath
from modc.solvers.paths.problem import Experiment, PathOptions
from modc.solvers.perturbation.failures import NoUniqueSolution
from modc.solvers.perturbation.problem import LinearOptions
from modc.solvers.perturbation.stability import Verdict
from modc.solvers.prepare import linear_problem, path_problem, steady_problem
from modc.solvers.steady.failures import FormulasMiss, NoSteadyState, UndefinedFormula
from modc.solvers.steady.problem import SteadyOptions

MODEL = """var k c; varexo e; parameters alpha beta;
model; k + c = exp(e)*k(-1)^alpha; c(+1) = alpha*beta*exp(e(+1))*k^(alpha - 1)*c; end;"""
FORMULAS = "steady_state_model; saving = alpha*beta; k = saving^(1/(1 - alpha)); c = k^alpha - k; end;"
ALPHA, BETA = PARAMETERS = np.array([0.3, 0.95])
GUESS = np.array([0.2, 0.4, 0.0])
CAPITAL = (ALPHA * BETA) ** (1 / (1 - ALPHA))
for shared in (PARAMETERS, GUESS):
    shared.flags.writeable = False


def compiled(text):
    return modc.loads(f"{text} stoch_simul(order = 1);")._model


@pytest.fixture(params=["searched", "formulas"])
def model(request):
    return compiled(MODEL + FORMULAS if request.param == "formulas" else MODEL)


def test_the_steady_state_and_its_derivatives(model):
    problem = steady_problem(model, SteadyOptions())
    solution = problem.solve(PARAMETERS, GUESS)
    assert solution.level == approx([CAPITAL, CAPITAL**ALPHA - CAPITAL, 0, ALPHA, BETA])
    by_alpha, by_beta = problem.derivatives(solution, ["alpha", "beta"])
    assert by_beta[[0, 3, 4]] == approx([CAPITAL / (BETA * (1 - ALPHA)), 0, 1], rel=1e-8)
    assert by_alpha[0] == approx(CAPITAL * (1 / ALPHA + np.log(CAPITAL)) / (1 - ALPHA), rel=1e-8)


def test_the_rule_and_its_derivatives(model):
    steady, linear = steady_problem(model, SteadyOptions()), linear_problem(model, LinearOptions())
    rest = steady.solve(PARAMETERS, GUESS)
    solution = linear.solve(rest.level, np.eye(1))
    assert solution.rule.linear[0] == approx([ALPHA, CAPITAL])
    by_alpha, by_beta = linear.derivatives(solution, steady.derivatives(rest, ["alpha", "beta"]))
    assert by_alpha[0, 0] == approx(1, rel=1e-7)
    assert by_beta[0] == approx([0, CAPITAL / (BETA * (1 - ALPHA))], abs=1e-7)


def test_the_path_and_its_derivatives(model):
    problem, level = (
        path_problem(model, PathOptions(60)),
        steady_problem(model, SteadyOptions()).solve(PARAMETERS, GUESS).level,
    )
    table = problem.stack.flat_table(level)
    table[0, 0] = 0.05
    table.flags.writeable = False
    experiment = Experiment(table, level[:3])
    solution = problem.solve(PARAMETERS, experiment)
    first = ALPHA * BETA * 0.05**ALPHA
    assert solution.table[0, 1:3] == approx([first, ALPHA * BETA * first**ALPHA])
    assert problem.derivatives(solution, experiment, ["beta"])[0, 0, 1] == approx(first / BETA, rel=1e-7)


def test_failures_are_types_with_data():
    with pytest.raises(NoSteadyState):
        steady_problem(compiled("var y; varexo e; model; y^2 = e - 1; end;"), SteadyOptions()).solve(
            np.zeros(0), np.ones(2) / 2
        )
    with pytest.raises(UndefinedFormula) as undefined:
        steady_problem(compiled(MODEL + FORMULAS), SteadyOptions()).solve(np.array([0.3, -1.0]), GUESS)
    assert undefined.value.name == "k"
    with pytest.raises(FormulasMiss):
        steady_problem(compiled(MODEL + "steady_state_model; k = 1; c = 1; end;"), SteadyOptions()).solve(
            PARAMETERS, GUESS
        )
    explosive = compiled("var y; varexo e; parameters a; model; y = a*y(-1) + sqrt(1 + e) - 1; end;")
    with pytest.raises(NoUniqueSolution) as unstable:
        linear_problem(explosive, LinearOptions()).solve(np.array([0.0, 0.0, 2.0]), np.eye(1))
    assert unstable.value.decomposition.verdict is Verdict.EXPLOSIVE
    with pytest.raises(NoPath):
        path_problem(explosive, PathOptions(2)).solve(np.ones(1), Experiment(np.full((2, 4), -2.0), np.zeros(2)))


@pytest.mark.parametrize(
    ("text", "value", "code"),
    [
        ("model; y = 0.5*y(-1) + log(a) + e; end; steady_state_model; y = 2*log(a); end;", -1, 20),
        ("model; y = 0.5*y(-1) + a + e; end; steady_state_model; y = 1; end;", 2, 19),
        ("model; y^2 = a + e; end; initval; y = 1; end;", -1, 20),
        ("model; y = a*y(-1) + e; end;", 2, 3),
        ("model; y = a*y(+1) + e; end;", 2, 4),
        ("model; y = sqrt(a + e); end;", 0, 10),
    ],
)
def test_dynares_info_follows_from_the_type(solve, text, value, code):
    lines = (
        f"set_param_value('a', {value});\n[dr, info] = resol(0, M_, options_, oo_);\nset_param_value('code', info(1));"
    )
    start = "var y; varexo e; parameters a code; a = 0.5;"
    assert solve(f"{start} {text} shocks; var e = 1; end; stoch_simul(order = 1);\n{lines}").parameters["code"] == code


@pytest.mark.parametrize("option", ["tolx = 1e-9", "linear_solver = sparse"])
def test_threads_that_share_a_model_get_the_serial_results(option):
    text = (Path(__file__).parents[2] / "benchmarks/models/countries.mod").read_text().replace("tolx = 1e-9", option)
    shared = modc.loads(text, {"COUNTRIES": 7, "PERIODS": 40})
    points = [{"beta": beta} for beta in np.linspace(0.97, 0.99, 12)]

    def solved(point):
        return shared.solve(point).to_json()

    serial = list(map(solved, points))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solved, points)) == serial
    assert len(set(serial)) == len(points)
