"""Wherever a table has dates, its rows are found by date."""

import random
from contextlib import suppress

import pandas
import pytest

import modc
from modc.core.tables.table import read_table

MODEL = "var k; varexo g; model; k = 0.5*k(-1) + g; end;\n"
SETUP = "perfect_foresight_setup(periods = 2, first_simulation_period = 2021Y); perfect_foresight_solver;"
BACKWARDS = "year,k,g\n2023,23,3\n2022,22,2\n2021,21,1\n2020,20,0\n2019,19,0\n"
DATABASE = "database(datafile = 'd.csv') d; shock_paths; var g; periods 1:2; values d.g; end;" + SETUP


@pytest.fixture
def run(tmp_path):
    def solved(commands, table):
        (tmp_path / "m.mod").write_text(MODEL + commands)
        (tmp_path / "d.csv").write_text(table)
        return modc.load(tmp_path / "m.mod").solve()["baseline"]

    return solved


def dates_of(text):
    return read_table(text.encode(), "d.csv", ["k"], "variable").by_date().dates


@pytest.mark.parametrize(
    ("table", "dates"),
    [
        ("country,Years,k\nNO,2021,1\nNO,2020,2", "2020 2021"),
        ("k,population,when\n1,1900,2020\n2,2117,2021\n3,2400,2022", "2020 2021 2022"),
        ("k,population\n1,1900\n2,2117\n3,2400", ""),
        ("vintage,k,obs\n2024Q1,1,2020-Q2\n2024Q1,2,Q1 2020", "2020Q1 2020Q2"),
        ("t,k,Jahr\n1,1,2021\n2,2,2020", "2020 2021"),
        ("year,quarter,k\n2020,4,1\n2021,Q1,2", "2020Q4 2021Q1"),
        ("month,year,k\n1,2021,1\n12,2020,2", "2020M12 2021M1"),
        ("date,k\n01/04/2020,1\n01/01/2020,2", "2020-01-01 2020-04-01"),
        ("date,k\n3/31/2020,1\n6/30/2020,2", "2020-03-31 2020-06-30"),
        ("Tag;k\n31.12.2020;1\n31.12.2019;2", "2019-12-31 2020-12-31"),
        ("x,k\nFeb 2020,1\nJanuary 2020,2", "2020M1 2020M2"),
        ("date,k\n44012,1\n43921,2", "2020-03-31 2020-06-30"),
        ("date,k\n20200331,1", "2020-03-31"),
        ("period,k\n10,1\n9,2", "9 10"),
        (",k\nfirst,1\nsecond,2", ""),
    ],
)
def test_the_column_of_dates_is_found(table, dates):
    assert dates_of(table) == tuple(dates.split())


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("date,k\n01/02/2020,1\n03/04/2020,2", "ambiguous"),
        ("k,Years\n1,2020\n2,2021\n3,2021", "twice"),
        ("k,obs\n1,2020Q3\n2,2020Q4\n3,2020Q5", "no date"),
        ("date,k\n2020,1\n2021Q1,2", "another kind"),
    ],
)
def test_dates_that_cannot_be_trusted_are_refused(table, said):
    with pytest.raises(modc.ModelError, match=said):
        dates_of(table)


@pytest.mark.parametrize(
    ("commands", "path"),
    [
        ("histval_file(datafile = d.csv, first_simulation_period = 2021Y); simul(periods = 2);", [20, 10, 5]),
        ("histval_file(datafile = d.csv, first_simulation_period = 2024Y); simul(periods = 2);", [23, 11.5, 5.75]),
        ("histval_file(datafile = d.csv); simul(periods = 2);", [19, 9.5, 4.75]),
        ("histval_file(datafile = d.csv);" + SETUP, [20, 10, 5]),
        ("initval_file(datafile = d.csv);" + SETUP, [20, 11, 7.5]),
        ("initval_file(datafile = d.csv, first_obs = 2020Y); simul(periods = 2);", [20, 11, 7.5]),
        ("initval_file(datafile = d.csv, first_obs = 2020); simul(periods = 2);", [20, 11, 7.5]),
        ("initval_file(datafile = d.csv, last_obs = 2022Y, nobs = 3); simul(periods = 2);", [20, 11, 7.5]),
        ("simul(periods = 2, datafile = d.csv);", [19, 9.5, 5.75]),
        (DATABASE, [0, 1, 2.5]),
    ],
)
def test_a_table_that_runs_backwards(run, commands, path):
    scenario = run(commands, BACKWARDS)
    assert list(scenario.path["k"]) == pytest.approx(path) and not scenario.notices


def test_days_stand_for_their_quarters(run):
    table = "date,k,g\n2020-12-31,8,0\n2020-09-30,4,0\n"
    assert (
        run("histval_file(datafile = d.csv, first_simulation_period = 2021Q1); simul(periods = 1);", table).path["k"][1]
        == 4
    )


@pytest.mark.parametrize(
    "commands",
    [
        "histval_file(datafile = d.csv, first_simulation_period = 2021Y); simul(periods = 2);",
        "histval_file(datafile = d.csv, first_simulation_period = 2); simul(periods = 2);",
        "histval_file(datafile = d.csv);" + SETUP,
        "initval_file(datafile = d.csv); simul(periods = 2);",
        "initval_file(datafile = d.csv, first_obs = 2020Y); simul(periods = 2);",
        DATABASE.replace("d.g", "d.g(-1)"),
    ],
)
def test_a_missing_year_is_named(run, commands):
    with pytest.raises(modc.ModelError, match="2020"):
        run(commands, BACKWARDS.replace("2020,20,0\n", ""))


def test_rows_five_years_apart_are_periods(run):
    table = "year,k,g\n2020,8,0\n2025,0,1\n2030,0,0\n"
    assert list(run("initval_file(datafile = d.csv); simul(periods = 2);", table).path["k"]) == pytest.approx(
        [8, 5, 2.5]
    )


@pytest.mark.parametrize(
    ("commands", "table", "said"),
    [
        ("histval_file(datafile = d.csv);" + SETUP, "k,g\n1,0\n", "has no dates"),
        (DATABASE, "k,g\n1,0\n1,0\n", "has no dates"),
        ("histval_file(datafile = d.csv, first_obs = 1);" + SETUP, BACKWARDS, "2019 in 'd.csv' is taken for 2020Y"),
        ("histval_file(datafile = d.csv); simul(periods = 1);", "date,k,g\nspring,1,0\n", "in their order"),
    ],
)
def test_falling_back_on_the_order_of_rows_is_said(run, commands, table, said):
    assert said in run(commands, table).notices[0]


@pytest.mark.parametrize("commands", ["initval_file(datafile = d.csv);" + SETUP, DATABASE])
def test_a_cell_without_a_number_is_named_if_it_is_used(run, commands):
    with pytest.raises(modc.ModelError, match="row 3, column 3 of 'd.csv' holds '#N/A'"):
        run(commands, BACKWARDS.replace("22,2\n", "22,#N/A\n"))
    assert run(commands, BACKWARDS.replace("20,0", "20,#N/A")).path["g"][2] == 2


def test_a_fit_finds_its_observations_by_date():
    text = "var k; varexo g; parameters rho; rho = 0.3; model; k = rho*k(-1) + g; end; histval; k(0) = 1; end;"
    model = modc.loads(text + "targets; parameters rho; end;" + SETUP)
    results = model.fit(data=pandas.DataFrame({"k": [0.64, 0.8], "Jahr": [2022, 2021]}))
    assert results["baseline"].parameters["rho"] == pytest.approx(0.8) and not results["baseline"].notices


PIECES = [*"k g year date quarter 2020 2021 2020Q1 1Q2020 2020-03-31 01/02/2020 Jan 1 0 1,5 1e999 NA é ²".split()]
PIECES += [*",,,;;\t\n\n\n\"'. -\0\r", "9" * 30]


def test_garbled_tables_give_numbers_or_a_message(count=1000):
    draw, read = random.Random(1), 0
    for _ in range(count):
        letters = list(draw.choice([BACKWARDS, "date;k\n2020Q1;1,5\n2020Q2;2\n", "year,quarter,k\n2020,1,1\n"]))
        for _ in range(draw.randint(1, 4)):
            place = draw.randrange(len(letters) + 1)
            letters[place : place + draw.randint(0, 4)] = draw.choice(PIECES)
        with suppress(modc.ModelError):
            data = "".join(letters).encode(draw.choice(["utf-8", "utf-16", "cp1252"]))
            table = read_table(data, "d.csv", ["k", "g"], "variable").by_date()
            table.gaps(table.numbers(column for column, name in enumerate(table.names) if name))
            read += 1
    assert read > count // 10
