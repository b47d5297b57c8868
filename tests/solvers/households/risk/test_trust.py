"""What the user is told when the answer is rough, and when there is none."""

import pytest

import modc

EULER = "c^(-gamma) = beta*(1 + r(+1))*c(+1)^(-gamma) _|_ a >= 0;"
BUDGET = "c + a = (1 + r)*a(-1) + w*e;"
CHAIN = "e = rouwenhorst(0.9, sigma, 3);"
GRID = "a = grid(0, 100, 60);"
REFORM = "steady; endval; w = 1.5; end; steady; perfect_foresight_setup(periods = {}); perfect_foresight_solver;"


def test_a_sound_model_gets_no_notice_and_its_errors_fall_with_the_square_of_the_step(solve, economy):
    coarse, fine = (solve(economy(grids=f"{CHAIN} a = grid(0, 100, {n});", more="steady;")) for n in (100, 1000))
    errors = [next(iter(each.distributions[0].euler_errors.values()))["mean"] for each in (coarse, fine)]
    assert not coarse.notices
    assert 30 < errors[0] / errors[1] < 300


@pytest.mark.slow
@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"grids": CHAIN + "a = grid(0, 8, 60);", "more": "steady;"}, "pile up at the top of the grid of a"),
        ({"grids": CHAIN + "a = grid(0, 100, 8);", "more": "steady;"}, "is coarse"),
        ({"more": REFORM.format(10)}, "the horizon is too short"),
        (
            {
                "more": "shocks; var w; stderr 0.1; end; heterogeneity_solve(truncation_horizon = 10); heterogeneity_simulate;"
            },
            "the horizon is too short",
        ),
    ],
)
def test_notices(solve, economy, parts, words):
    assert any(words in notice for notice in solve(economy(**parts)).notices)


@pytest.mark.slow
@pytest.mark.parametrize("beta", [1 / 1.02, 0.99, 1.05])
def test_households_that_are_too_patient(fails, economy, beta):
    assert "wealth has no limit" in fails(economy(more="steady;"), modc.SolveError, beta=beta).message


@pytest.mark.parametrize(
    ("parts", "line", "words"),
    [
        ({"equations": EULER.replace(">= 0", ">= -1") + BUDGET}, 4, "but its grid begins at 0"),
        ({"equations": EULER + BUDGET.replace("w*e", "w*e - 9")}, 6, "has no solution for households with e = "),
        ({"equations": EULER + BUDGET, "sums": "log(a)"}, 8, "SUM is infinite or undefined"),
        (
            {
                "equations": EULER.replace("r(+1)", "r(+1) - 0.8*(a < 1)")
                + BUDGET.replace("w*e", "w*e + 0.8*max(1 - a(-1), 0)"),
                "ages": "5",
            },
            6,
            "holds at several values of a",
        ),
    ],
)
def test_what_has_no_solution(fails, economy, parts, line, words):
    error = fails(economy(**parts, more="steady;"), modc.SolveError)
    assert words in error.message
    assert error.line == line


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"grids": CHAIN}, "'a' needs a line in a distribution block"),
        ({"grids": GRID}, "'e' needs a line in a distribution block"),
        ({"grids": CHAIN + "a = grid(5, 1, 9);"}, "not below its end"),
        ({"grids": CHAIN + "a = grid(0, 9, 2.5);"}, "the number of points is 2.5"),
        ({"grids": CHAIN + "a = grid(0, 9);"}, "write a = grid(0, 100, 300)"),
        ({"grids": CHAIN + "a = grid(0, w, 9);"}, "takes numbers and parameters, and not 'w'"),
        ({"grids": CHAIN + GRID + "c = grid(0, 9, 9);"}, "'c' is no state"),
        ({"grids": GRID + "e = grid(0, 9, 9);"}, "'e' is a shock"),
        ({"grids": GRID + "e = rouwenhorst(1.1, 0.2, 3);"}, "the persistence is 1.1"),
        ({"grids": GRID + "e = markov([1 2], [0.5 0.4; 0.5 0.5]);"}, "row 1 of the transition matrix adds up to 0.9"),
        ({"grids": GRID + "e = markov([1 2 3], [0.5 0.5; 0.5 0.5]);"}, "3 values, but the transition matrix is 2 by 2"),
        ({"grids": GRID + "e = markov([1 2], [0.5 0.5; 1]);"}, "not all of one length"),
        ({"grids": GRID + "e = types([1, 2], [1.5, -0.5]);"}, "has a negative entry"),
        ({"equations": EULER + BUDGET.replace("a(-1)", "a(-1) + a(-2)")}, "leads and lags are of one period"),
        ({"equations": EULER + BUDGET.replace("w*e", "w*e(-1)")}, "a household knows only e"),
        ({"equations": "log(c + c(+1)) = 1 _|_ a >= 0;" + BUDGET}, "cannot be taken, since c is no factor of it"),
        ({"ages": "4", "grids": CHAIN + GRID + "survival = 1.2;"}, "survival is 1.2 at age 1"),
        ({"ages": "4", "equations": f"[name = 's', when = 'age < 3'] {EULER} {BUDGET}"}, "holds at age 3"),
    ],
)
def test_bad_input(fails, economy, parts, words):
    error = fails(economy(**parts, more="steady;"), modc.ModcError)
    assert words in error.message
    assert error.line


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equation", "words"), [("x = 2*x(+1) + S0 + w;", "indeterminacy"), ("x = 2*x(-1) + S0 + w;", "instability")]
)
def test_determinacy_and_the_name_of_its_failure(fails, solve, economy, equation, words):
    text = economy(more=f"var x; model; {equation} end; steady;")
    assert words in fails(text + "heterogeneity_solve(truncation_horizon = 30);", modc.SolveError).message
    assert words in solve(text + "check;").checks[0].verdict
    assert solve(text.replace("2*x", "0.5*x") + "check;").checks[0].stable
