"""What a file with households may not say, and the place that the error points at."""

import pytest

import modc

MODEL = """heterogeneity_dimension people(ages = 21:24);
var(heterogeneity = people) c a;
var A; varexo r retire; parameters beta; beta = 0.9;
profiles(heterogeneity = people, datafile = 'ages.csv') income death;
distribution(heterogeneity = people); survival = 1 - death; end;
model(heterogeneity = people);
  [name = 'saving'] 1/c = beta*survival*(1 + r(+1))/c(+1);
  [name = 'saving', when = 'age == last_age'] a = 0;
  c + a = (1 + r)*a(-1) + income;
end;
model; A = SUM(a); end;
initval; r = 0.1; retire = 23; end;
steady;
"""
TABLE = "age,income,death\n21,2,0.1\n22,2,0.1\n23,1,0.2\n24,0,1\n"
SIMULATE = "steady; shocks; var retire; periods 3; values 22; end; simul(periods = 5);"
SECOND = "heterogeneity_dimension others(ages = 3); var(heterogeneity = others) x; model(heterogeneity = others); x = 1; end;"


@pytest.mark.parametrize(
    ("changes", "words", "line"),
    [
        ({"A = SUM(a)": "A = a"}, "as in SUM(a)", 11),
        ({"A = SUM(a)": "A = SUM(a) + c(-1)"}, "as in SUM(c)", 11),
        ({"A = SUM(a)": "A = SUM(a)*age"}, "as in SUM(age)", 11),
        ({"A = SUM(a); end;": f"A = SUM(a + x); end; {SECOND}"}, "mixes the households of several dimensions", 11),
        ({"A = SUM(a); end;": f"A = SUM(1); end; {SECOND}"}, "write SUM(1, people)", 11),
        ({"A = SUM": "[when = 'retire > 1'] A = SUM"}, "'when' belongs in a household's equations", 11),
        ({"[name = 'saving']": "[name = 'saving', when = 'age < 23']"}, "(line 7) at age 23 in a steady state", 7),
        ({"[name = 'saving']": "[name = 'saving', when = '21 <= age <= 24']"}, "one name hold at age 24", 8),
        (
            {"[name = 'saving']": "[name = 'saving', when = 'age <= retire']", "steady;": SIMULATE},
            "at age 23 in period 3",
            7,
        ),
        ({", when = 'age == last_age'": ""}, "two are named 'saving'", 7),
        ({"'saving', when": "'savng', when"}, "'savng' replaces none; did you mean 'saving'?", 8),
        ({"name = 'saving', when": "when"}, "with the name of what it replaces", 8),
        ({"age == last_age": "a > 0"}, "and not 'a'", 8),
        ({"age == last_age": "age = = 3"}, "is no condition", 8),
        ({"  c + a = (1 + r)*a(-1) + income;\n": ""}, "has 1 equation for 2 variables", 7),
        ({"1 - death": "1.15 - death"}, "survival is 1.05 at age 21 in a steady state", 5),
        ({"1 - death": "1 - a"}, "cannot depend on 'a'", 5),
        ({"survival = 1 - death": "growth = -1"}, "growth is -1", 5),
        ({"survival = 1 - death": "survivl = 1"}, "did you mean 'survival'?", 5),
        ({"survival = 1 - death": "a = 1"}, "write a(0)", 5),
        ({"a = 0;": "1/c = 0 _|_ 1 <= a <= 0;"}, "no value satisfies 1 <= a <= 0 at age 24", 8),
        ({"21:24": "21:25"}, "'ages.csv' has no row for age 25", 4),
        ({"21:24": "24:21"}, "write ages = 21:80", 1),
        ({"income death;": "income deaths;", "1 - death": "1"}, "did you mean 'death'?", 4),
        ({"(heterogeneity = people) c": "(heterogeneity = peple) c"}, "did you mean 'people'?", 2),
        ({"var A;": "var A c;"}, "'c' is also declared on line 3", 2),
        ({"parameters beta;": "parameters beta age;"}, "'age' already has a meaning", 3),
        ({"+ income;": "+ steady_state(c);"}, "steady_state() takes only aggregates", 9),
        ({"steady;": "histval; a(0) = 1; end;"}, "'a' differs from one of the people to the next", 13),
        ({"steady;": "stoch_simul;"}, "write order = 1", 13),
        ({"steady;": "extended_path(periods = 3);"}, "no extended_path for a model with households", 13),
        ({"steady;": "steady; simul(periods = 3, linear_approximation);"}, "no linear_approximation", 13),
        ({"steady;": "welfare(discount = beta, consumption = x) log(c);"}, "which variable of the utility", 13),
        ({" beta = 0.9;": ""}, "'beta'", 7),
    ],
)
def test_a_fault_is_named_at_its_line(solve_with, changes, words, line):
    text = MODEL
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    with pytest.raises(modc.ModelError) as caught:
        solve_with(text, {"ages.csv": TABLE})
    assert (words in caught.value.message, caught.value.line) == (True, line), str(caught.value)


@pytest.mark.parametrize(
    ("table", "words", "line"),
    [
        (TABLE + "22,1,0\n", "a second row for age 22", 6),
        (TABLE.replace("23,1", "23,"), "no value for 'income'", 4),
        (TABLE.replace("23,", "23.5,"), "the age 23.5 is not a whole number", 4),
    ],
)
def test_a_fault_of_the_table_is_named_at_its_row(solve_with, table, words, line):
    with pytest.raises(modc.ModelError, match=words) as caught:
        solve_with(MODEL, {"ages.csv": table})
    assert caught.value.file.endswith("ages.csv") and caught.value.line == line


def test_an_euler_equation_that_is_left_at_the_last_age_is_named_with_its_remedy(solve_with):
    with pytest.raises(modc.SolveError, match=r"(?s)'saving' \(line 7\) .* at age 24 .* its own equation, or a bound"):
        solve_with(MODEL.replace("[name = 'saving', when = 'age == last_age'] a = 0;", ""), {"ages.csv": TABLE})


def test_a_profile_that_is_called_survival_is_the_chance_to_survive(solve_with):
    text = MODEL.replace("income death;", "income survival;").replace("survival = 1 - death;", "")
    scenario = solve_with(text, {"ages.csv": TABLE.replace("death", "survival")})
    assert scenario.profiles[0]["population"]["people"] == pytest.approx([1, 0.1, 0.01, 0.002])


def test_a_term_beside_a_lead_stays_at_the_last_age_and_conditions_may_be_joined(solve):
    scenario = solve("""heterogeneity_dimension people(ages = 4); var(heterogeneity = people) v x;
        model(heterogeneity = people); v = 0.5*(v(+1) + 2);
        [name = 'x'] x = 0; [name = 'x', when = 'age == 1 || 2 < age <= 4 && age != 4'] x = 1; end; steady;""")
    assert scenario.profiles[0]["mean"]["v"] == pytest.approx([1.875, 1.75, 1.5, 1])
    assert scenario.profiles[0]["mean"]["x"].tolist() == [1, 0, 1, 0]
