"""Dates, dseries and csminwel. The values of dates and dseries are those of Dynare 5.3 in Octave."""

import pytest

import modc

MODEL = "var y; parameters p; p = 0; model; y = p; end;\n"
SERIES = (
    "a = dseries([1 2; 2 5; 4 7; 9 8; 10 13; 15 14], 1990Q1, {'y', 'c'});\nb = dseries([1; 3; 5], '1991Q1', 'z');\n"
)
#: Each expression with its names, its first date and its data, a series to a row.
DSERIES = {
    "dseries([1 2; 3 4])": ("Variable_1 Variable_2", "1Y", "1 3; 2 4"),
    "dseries([1; 2], 1990, 'x')": ("x", "1990Y", "1 2"),
    "a{'c', 'y'}(1990Q2:1990Q2 + 1)": ("c y", "1990Q2", "5 7; 2 4"),
    "dseries(1:4, 1Y, {'b1', 'a2', 'a1', 'b2'}){'@a,b@@1,2@'}": ("a1 a2 b1 b2", "1Y", "3; 2; 1; 4"),
    "dseries(1:4, 1Y, {'b1', 'a2', 'ab1', 'b2'}){'[b[0-9]]'}": ("b1 b2", "1Y", "1; 4"),
    "a.y(-1)": ("y", "1990Q1", "NaN 1 2 4 9 10"),
    "a{2}.lead": ("c", "1990Q1", "5 7 8 13 14 NaN"),
    "a.y.lag(2)": ("y", "1990Q1", "NaN NaN 1 2 4 9"),
    "lag(b, 2)": ("z", "1991Q1", "NaN NaN 1"),
    "a.y + b": ("y", "1990Q1", "NaN NaN NaN NaN 11 18 NaN"),
    "-(a - a.y)^2/2": ("y c", "1990Q1", "0 0 0 0 0 0; -0.5 -4.5 -4.5 -0.5 -4.5 -0.5"),
    "a + [1 2]": ("y c", "1990Q1", "2 3 5 10 11 16; 4 7 9 10 15 16"),
    "cumsum(a.y.diff)": ("y", "1990Q1", "NaN 1 3 8 9 14"),
    "ygrowth(a)": ("y c", "1990Q1", "NaN NaN NaN NaN 9 6.5; NaN NaN NaN NaN 5.5 1.8"),
    "exp(log(center(b) + 3))": ("z", "1991Q1", "1 3 5"),
    "hpcycle(a.y, 1600)": ("y", "1990Q1", "1.237 -0.5902 -1.418 0.7535 -1.076 1.094"),
    "[b, a.y.rename('y', 'x')]": ("z x", "1990Q1", "NaN NaN NaN NaN 1 3 5; 1 2 4 9 10 15 NaN"),
    "dseries('d.csv')": ("y c", "1990Q1", "1 3; 2 NaN"),
    "dseries('plain', 2000M12)": ("y c", "2000M12", "1 3; 2 4"),
    "dseries('script.m')": ("y", "1950Q2", "1 3"),
}
FILES = {
    "d.csv": "date,y,c\n1990Q1,1,2\n1990Q2,3,\n",
    "plain.csv": "y;c\n1;2\n3;4\n",
    "script.m": "INIT__ = '1950Q2';\nNAMES__ = {'y'};\ny = [1; 3];\n",
}
VALUES = {
    "[size(a), a.nobs, vobs(a), a.freq, length(a.dates), a.dates.ndat]": "[6 2 6 2 4 6 6]",
    "[mean(a), a.y.data(2), double(a.dates(2))]": "[41/6, 49/6, 2, 1990.25]",
    "[a.dates(1:3) - a.init, a.dates(1:3) == 1990Q2, year(b.dates), subperiod(b.dates)]": "[0 0 1991 1; 1 1 1991 2; 2 0 1991 3]",
    "strings(1990Q1:2:dates(4, 1991, 1))": "{'1990Q1', '1990Q3', '1991Q1'}",
    "{char(a.dates(end)), char(max([dates('M', 1990, 2); 1989M12])), isdseries(a), class(a.dates)}": "{'1991Q2', '1990M2', true, 'dates'}",
}


def failing(solve_with, lines, tests):
    """The tests that leave `ok` false. Each stands for a binary digit of the steady state."""
    marks = "".join(f"\n{test}\nfailed = failed + 2^{number}*~ok;" for number, test in enumerate(tests))
    text = f"{MODEL}{lines}\nfailed = 0;{marks}\nset_param_value('p', failed); steady;"
    failed = round(solve_with(text, FILES).steady_state["y"])
    return [test for number, test in enumerate(tests) if failed >> number & 1]


def test_dseries(solve_with):
    tests = [
        f"s = {expression}; wanted = [{data}]';\n"
        f"ok = strcmp(strjoin(s.name'), '{names}') && s.init == {first} && isequal(isnan(s.data), isnan(wanted));\n"
        "ok = ok && ~any(abs(s.data(:) - wanted(:)) > 1e-3);"
        for expression, (names, first, data) in DSERIES.items()
    ]
    assert failing(solve_with, SERIES, [*tests, "ok = false;"]) == ["ok = false;"]


def test_dates_and_properties(solve_with):
    tests = [f"ok = isequal({found}, {wanted});" for found, wanted in VALUES.items()]
    tests.append("c = a; c.w = b;\nok = isequal(c.name', {'c', 'w', 'y'}) && c.nobs == 7 && a.vobs == 2;")
    assert failing(solve_with, SERIES, tests) == []


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("x = a(1989Q2:1990Q3);", "runs from 1990Q1 to 1991Q2"),
        ("x = a + dseries([1; 2], 1990M1);", "different frequencies"),
        ("x = [a, a];", "cannot share a name"),
        ("x = log(a - 2);", "needs positive values"),
        ("a.exp_(); x = a;", "exp_"),
        ("x = lag(3);", "finds no lag.m"),
    ],
)
def test_what_cannot_be_computed_stops_the_solve_that_needs_it(fails, line, words):
    assert words in fails(f"{MODEL}{SERIES}{line}\nset_param_value('p', x.nobs); steady;", modc.ModcError).message


def test_csminwel(solve_with):
    tests = [
        "[f, x, g, H] = csminwel(@(x, k) k*(x(2) - x(1)^2)^2 + (1 - x(1))^2 + 3, [-1; 1], 1e-2*eye(2), [], 1e-7, 500, 100);\n"
        "ok = abs(f - 3) < 1e-9 && norm(x - 1) < 1e-4 && isequal(size(g), size(x), [2 1]) && all(eig(H) > 0);",
        "[f, x] = csminwel1(@(x, k) k*x - log(x) + 1e8*(x > 0.6), 0.01, 1, [], 1e-7, 500, 2, 1e-6, 0, 0, 2);\n"
        "ok = abs(x - 0.5) < 1e-5;",
    ]
    assert failing(solve_with, "", tests) == []


def test_ksdensity(solve_with):
    tests = [
        "[f, x, h] = ksdensity([1; 2; NaN; 4]);\n"
        "ok = abs(h - (4/9)^0.2/0.6745) < 1e-12 && isequal(size(f), [1 100]) && abs(x(1) - 1 + 3*h) < 1e-12;",
        "ok = abs(trapz(x, f) - 1) < 2e-3;",
        "ok = norm(ksdensity([0 1], [0; 2], 'Bandwidth', 2) - (normpdf([0; 2], 0, 2) + normpdf([0; 2], 1, 2))/2) < 1e-12;",
        "ok = norm(ksdensity([1 1], [-1 2], 'Support', 'positive', 'width', 0.5) - [0 lognpdf(2, 0, 0.5)]) < 1e-12;",
    ]
    assert failing(solve_with, "", tests) == []


def test_the_extended_path_is_a_dseries_and_needs_no_stoch_simul(solve_with):
    found = solve_with(
        "var x y; varexo e; parameters p; p = 0; model; x = 0.5*x(-1) + e; y = p; end; varobs y;\n"
        "s = extended_path([], 3, [1; 0; 0], options_, M_, oo_);\n"
        "set_param_value('p', s.x(4Y).data + options_.varobs_id); steady;",
        {},
    )
    assert found.steady_state["y"] == pytest.approx(2.25)
