"""A fault gets its line and its cause."""

import contextlib
import random
import re
from pathlib import Path

import pytest

import modc

BASE = "var y;\nvarexo e;\nparameters alpha;\nalpha = 0.5;\nmodel;\ny = alpha*y(-1) + e;\nend;\nsteady;\n"
SHOCK = "shocks; var e; periods {}; values {}; end; simul(periods = 3);".format


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("alpha*y", "alhpa*y", 6, "'alhpa' is not declared; did you mean 'alpha'"),
        ("+ e;", "+ e", 6, "';' is missing"),
        ("alpha = 0.5;", "alpha = 0.5", 4, "';' is missing"),
        ("alpha = 0.5;", "", 6, "'alpha' has no value"),
        ("alpha = 0.5;", "alhpa = 0.5;", 6, "'alhpa' is assigned, but not declared"),
        ("alpha = 0.5;", "alpha = log(-1);", 4, "not a number"),
        ("0.5", "0,5", 4, "decimal comma"),
        ("+ e", "\u2212 e", 6, "typographic minus"),
        ("var y;", "var y (long_name = \u2018output\u2019);", 1, "typographic quote"),
        ("var y;", "var y w;", 1, "1 equation for 2 variables, and no equation holds 'w'"),
        ("+ e;", "+ e; y = 1;", 5, "2 equations for 1 variable"),
        ("varexo e;", "varexo e y;", 2, "already declared"),
        ("end;\n", "", 7, "'end;' is missing"),
        ("alpha*y(-1)", "(alpha*y(-1)", 6, "')' is missing"),
        ("alpha*y(-1)", "alpha y(-1)", 6, "operator"),
        ("alpha*y(-1)", "y(alpha)", 6, "whole number"),
        ("alpha*y(-1)", "2^3^2", 6, "ambiguous"),
        ("alpha*y(-1)", "lgo(y)", 6, "did you mean 'log'"),
        ("alpha*y(-1)", "dot(y)", 6, "model(continuous)"),
        ("alpha*y(-1)", "y(-99999)", 6, "limit"),
        ("alpha*y(-1)", "exp(" * 5000 + "y" + ")" * 5000, 6, "limit"),
        ("alpha*y(-1)", "diff(" * 60 + "y" + ")" * 60, 6, "limit"),
        ("y(-1) + e;\nend;\nsteady;", "y(-9000) + e;\nend;\ncheck;", 8, "limit"),
        ("steady;", "stedy;", 8, "did you mean 'steady'"),
        ("steady;", "steady(maxiter = 3);", 8, "did you mean 'maxit'"),
        ("steady;", "steady\ncheck;", 8, "';' is missing"),
        ("steady;", "stoch_simul(order = 1)\nsteady;", 8, "';' missing"),
        ("steady;", "/* steady;", 8, "never closed"),
        ("steady;", "y = 1;", 8, "initval"),
        ("steady;", "initval; alpha = 1; end;", 8, "is a parameter"),
        ("steady;", "perfect_foresight_solver;", 8, "perfect_foresight_setup"),
        ("steady;", "simul(periods = 1e9);", 8, "limit"),
        ("steady;", SHOCK(5, 1), 8, "only 3 periods"),
        ("steady;", SHOCK(1, "0,5"), 8, "decimal point"),
        ("steady;", SHOCK(2, 1).replace("shocks", "shocks(learnt_in = 2)"), 8, "expectation_errors"),
        ("steady;", "scenario a; steady;", 8, "not closed"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_faults_in_a_file(fails, old, new, line, words):
    error = fails(BASE.replace(old, new))
    assert (error.line, error.exit_status) == (line, 2)
    assert words in error.message


def test_an_error_shows_the_line_with_a_caret(fails):
    for text in (BASE.replace("alpha*y", "alhpa*y"), BASE.replace("alpha = 0.5;", "")):
        *_, source, caret = str(fails(text)).splitlines()
        assert source.startswith("6 | y = al") and caret == "  |     ^"


def test_no_steady_state_names_the_equation(fails):
    error = fails("var y d;\nmodel;\ny = 1;\n[name = 'budget'] d = d(-1) + y;\nend; steady;", modc.SolveError)
    assert (
        (error.exit_status, error.line) == (1, 4) and "'budget'" in error.message and "d has a trend" in error.message
    )


@pytest.mark.parametrize(
    ("function", "words"), [("log(1 + e)", "log of a negative"), ("(1 + e)^0.3", "fractional power")]
)
def test_a_nan_is_traced_to_its_equation_and_period(fails, function, words):
    text = f"var x y; varexo e; model; x = x(-1)/2 + y(+1)/4;\n[name = 'here'] y = {function}; end;" + SHOCK(2, -3)
    error = fails(text, modc.SolveError)
    assert "'here' (line 2) in period 2" in error.message and words in error.message and error.line == 2


@pytest.mark.slow
def test_any_text_gives_a_result_or_a_located_error():
    seeds = [BASE + SHOCK("1:2", 1) + "\nv = [1 2]';\nh = v(1)*3;\nscenario a; endval; e = 1; end; end; check;"]
    seeds.append((Path(__file__).parents[3] / "benchmarks/models/rbc.mod").read_text().replace("200", "5"))
    pieces = [re.findall(r"\w+|\s+|.", seed) for seed in seeds]
    extras = (
        "( ) [ ] ; , = ' $ # @ { } % \\ \0 é ⟂ 1e999 0 -1 end for if var model histval constraints ramsey_model".split()
    )
    draw = random.Random(0)
    for _ in range(500):
        words = list(draw.choices(pieces, [9, 1])[0])
        for _ in range(draw.randint(1, 3)):
            position = draw.randrange(len(words))
            words[position : position + draw.randint(0, 2)] = [draw.choice([*extras, "", draw.choice(words)])]
        with contextlib.suppress(modc.SolveError):
            try:
                modc.loads("".join(words)).solve()
            except modc.ModelError as error:
                assert error.line or re.search("no model block|binary file", error.message), "".join(words)
