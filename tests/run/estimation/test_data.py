"""The sample, from files of each kind and from what the run has written."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook
from scipy.io import savemat

import modc
from modc.run.estimation.data import sample_from, sample_of

DATA = Path(__file__).parents[2] / "data" / "estimation"
VALUES = np.array([[1, 0.5], [2, np.nan], [3, -1.25], [4, 2]])
QUARTERS = ["1990Q1", "1990Q2", "1990Q3", "1990Q4"]
PLAIN = "y,x\n1,0.5\n2,\n3,-1.25\n4,2\n"
SIMULATE = "stoch_simul(order = 1, periods = 6, drop = 0, irf = 0, nomoments);\n"


def dated(*dates):
    return "".join(f"{date},{line}\n" for date, line in zip(["date", *dates], PLAIN.split(), strict=True))


def mat_file(**variables):
    stream = io.BytesIO()
    savemat(stream, variables)
    return stream.getvalue()


def workbook(**sheets):
    book, stream = Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


@pytest.fixture
def sample(state_after):
    """`before` comes before the command that names the file."""

    def read(files, name="d", before="", observed="y x", **options):
        state = state_after(f"varobs {observed};\n{before}\ndata(file = '{name}');", files)
        return sample_of(state, {"datafile": name, **options}, 5)

    return read


@pytest.mark.parametrize(
    ("file", "contents", "dates"),
    [
        ("d.csv", PLAIN, None),
        ("d.csv", "Title\n\nx;other;Y ;y\n0,5;a;9;1\nNaN;b;9;2\n-1,25;c;9;3\n2;d;9;4\n", None),
        ("d.csv", dated(*QUARTERS), QUARTERS),
        ("d.csv", dated("1990-03-31", "1990-06-30", "1990-09-30", "1990-12-31"), QUARTERS),
        ("d.csv", dated(*QUARTERS) + "Total,10,1.25\nSource: made up\n", QUARTERS),
        ("d.m", "time = 1990:2000; t = 3;\ny = 1:4; x = demean([1.5 7 -0.25 3]) + 1.8125; x(2) = NaN;", None),
        ("d.csv", dated(1990.0, 1990.25, 1990.5, 1990.75), QUARTERS),
        ("d.csv", dated(1990, 1991, 1992, 1993), ["1990Y", "1991Y", "1992Y", "1993Y"]),
        ("d.csv", dated("1990-01-01", "1990-01-08", "1990-01-15", "1990-01-22"), None),
        ("d.csv", "date,y,x\n1990Q4,4,2\n1990Q3,3,-1.25\n1990Q2,2,\n1990Q1,1,0.5\n", QUARTERS),
        ("d.m", "all = [1 0.5\n2 NaN\n3 -1.25\n4 2];\ny = all(:, 1); x = all(:, 2)';", None),
        ("d.m", "INIT__ = '1990Q1';\ny = 1:4; x = [0.5; NaN; -1.25; 2];", QUARTERS),
        ("d.mat", mat_file(y=VALUES[:, 0], x=VALUES[:, 1:]), None),
        ("d.xlsx", workbook(a=[["y", "x"], [1, 0.5], [2, None], [3, -1.25], [4, 2]]), None),
        ("d.xls", (DATA / "old.xls").read_bytes(), QUARTERS),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 7 else "",
)
def test_each_kind_of_file(sample, file, contents, dates):
    found = sample({file: contents})
    np.testing.assert_array_equal(found.values, VALUES)
    assert (found.names, found.dates, found.file, found.first_observation) == (["y", "x"], dates, file, 1)


def test_a_sheet_and_a_range(sample):
    rows = [["notes"], [None, "y", "x", "y"], [None, 1, 2, 9], [None, 3, 4, 9], [None, "sum", 6]]
    book = {"d.xlsx": workbook(first=[["y", "x"], [0, 0]], second=rows)}
    assert sample(book, xls_sheet="second", xls_range="b2:c4").values.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("files", "observed"),
    [
        ({"d.csv": "y,x\n1,1\n,\n\n3,3\n,\n"}, "y x"),
        ({"d.csv": "y\n1\n\n3\n\n"}, "y"),
        ({"d.xlsx": workbook(a=[["y", "x"], [1, 1], [], [3, 3]])}, "y x"),
    ],
)
def test_a_period_without_observations_keeps_its_place(sample, files, observed):
    np.testing.assert_array_equal(sample(files, observed=observed).values[:, 0], [1, np.nan, 3])


@pytest.mark.parametrize(
    ("contents", "before", "options"),
    [
        (dated(*QUARTERS), "", {"first_obs": 2, "nobs": 2}),
        (dated(*QUARTERS), "", {"first_obs": "1990Q2", "last_obs": "1990Q3"}),
        (PLAIN, "set_time(1990Q1);", {"last_obs": "1990Q3", "nobs": 2}),
    ],
)
def test_the_options_choose_the_periods(sample, contents, before, options):
    found = sample({"d.csv": contents}, before=before, **options)
    assert (found.values[:, 0].tolist(), found.dates, found.first_observation) == ([2, 3], QUARTERS[1:3], 2)


def test_the_data_command_chooses_its_own_periods(state_after):
    state = state_after("varobs y; data(file = d, first_obs = 1990Q3, nobs = 2);", {"d.csv": dated(*QUARTERS)})
    found = sample_of(state, {"nobs": 4}, None)
    assert (found.dates, found.first_observation) == (QUARTERS[2:], 1)
    assert "nobs does not change it" in state.results.notices[0]


@pytest.mark.parametrize(
    ("files", "options", "words", "place"),
    [
        ({"d.csv": "y,xx\n1,2\n"}, {}, "'d.csv' has no series 'x', which varobs lists; did you mean 'xx'", None),
        ({"d.csv": "1,2\n3,4\n"}, {}, "names no series", None),
        ({"d.m": "y = [1 2]; X = [1 2];"}, {}, "did you mean 'X'", None),
        ({"d.m": "y = [1 2]; x = eye(2);"}, {}, "not a vector", None),
        ({"d.m": "y = [1 2];\nx = mystery(y);"}, {}, "mystery", ("d.m", 2)),
        ({"d.m": "y = [1 2]; x = y;\nmystery;"}, {}, "mystery", ("d.m", 2)),
        ({"d.m": "y = [1 2];\nx = rho*y;"}, {}, "rho", ("d.m", 2)),
        ({"d.m": "function y = d\ny = 1;"}, {}, "is a function", None),
        ({"d.m": "y = [1 2]; x = log([1 0]);"}, {}, "'x' is infinite in row 2", ("d.m", None)),
        ({"d.csv": "y,x\n1,2\n3,high\n"}, {}, "'high' for 'x' is not a number", ("d.csv", 3)),
        ({"d.csv": "y,x\n1,2\n-inf,3\n"}, {}, "'y' is infinite in row 2", ("d.csv", 3)),
        ({"d.csv": "y,x,y\n1,2,3\n"}, {}, "more than one column", ("d.csv", 1)),
        ({"d.csv": PLAIN}, {"first_obs": 2, "nobs": 4}, "has 4 rows, and first_obs = 2 and nobs = 4 would", None),
        ({"d.csv": "y,x\n"}, {}, "has 0 rows", None),
        ({"d.csv": PLAIN}, {"nobs": 1.5}, "whole number", None),
        ({"d.csv": dated(*QUARTERS)}, {"first_obs": "1990M2"}, "start in 1990Q1", None),
        ({"d.csv": PLAIN, "d.m": ""}, {}, "may be d.csv and d.m", None),
        ({"d.xls": b"\xd0\xcf\x11\xe0 cut off"}, {}, "damaged", None),
        ({"d.mat": b"MATLAB cut off"}, {}, "damaged", None),
        ({}, {}, "cannot find the data file 'd'", None),
    ],
)
def test_bad_data(sample, files, options, words, place):
    with pytest.raises(modc.ModelError) as caught:
        sample(files, **options)
    assert words in caught.value.message
    assert (Path(caught.value.file).name, caught.value.line) == (place or ("m.mod", 5))


@pytest.mark.parametrize(
    "making",
    [
        "ts = dseries('dated.csv');",
        "ts = dseries('d.csv', 1990Q1);\nts",
        "ts = dseries([9 9; 1 0.5; 2 NaN; 3 -1.25; 4 2; 9 9], dates('1989Q4'), {'y', 'x'}); ts = ts{'y', 'x'}(1990Q1:1990Q1 + 3);",
    ],
)
def test_a_dseries(state_after, making):
    files = {"d.csv": PLAIN, "dated.csv": dated(*QUARTERS)}
    found = sample_of(state_after(f"varobs y x;\n{making}\ndata(series = ts, first_obs = 1990Q2);", files), {}, None)
    np.testing.assert_array_equal(found.values, VALUES[1:])
    assert found.dates == QUARTERS[1:]


@pytest.mark.parametrize(
    "change", ["ts = bxp(ts);", "ts.log_();", "log_(ts);", "ts.y = 1;", "other = ts; other.log_();"]
)
def test_a_dseries_that_may_have_changed_is_not_used(state_after, change):
    state = state_after(f"varobs y;\nts = dseries('d.csv');\n{change}\ndata(series = ts);", {"d.csv": PLAIN})
    with pytest.raises(modc.ModelError, match="dseries|log_|bxp"):
        sample_of(state, {}, None)


def test_a_data_frame_or_a_path(state_after, tmp_path):
    state = state_after("varobs y x;", {"other.csv": dated(*QUARTERS)})
    frame = pd.DataFrame(VALUES, columns=["y", "x"])
    sources = [
        frame.set_index(pd.period_range("1990Q1", periods=4, freq="Q")),
        frame.set_index(pd.date_range("1990-01-01", periods=4, freq="QS")),
        frame.assign(date=QUARTERS),
        tmp_path / "other.csv",
        DATA / "old.xls",
    ]
    for source in sources:
        found = sample_from(source, state, {"first_obs": 2}, None)
        np.testing.assert_array_equal(found.values, VALUES[1:])
        assert found.dates == QUARTERS[1:]
    assert sample_from(frame, state, {}, None).dates is None


@pytest.mark.parametrize(
    "writing",
    [
        "save d y x",
        "save('d.mat')",
        "s.y = oo_.endo_simul(1, :); s.x = x; save('d', '-struct', 's');",
        "dynasave(d) y x;",
        "dynasave('d.mat');",
        "datatomfile('d', []);",
        "datatomfile('first', {'y'; 'x'}, {'p'; 'q'}); clear y x; first; y = p; x = q; save d y x",
        "xlswrite('d.xlsx', {'y', 'x'}); xlswrite('d.xlsx', [y x], 1, 'A2');",
        "f = fopen('d.csv', 'w'); fprintf(f, 'y,x\\n'); fprintf(f, '%.12g,%.12g\\n', [y x]'); fclose(f);",
        "f = fopen('d.m', 'w'); fprintf(f, 'y = %s;\\nx = %s;', mat2str(y), mat2str(x)); fclose(f);",
        "csvwrite('t.csv', [y x]); t = csvread('t.csv'); y = t(:, 1); x = t(:, 2); save d y x",
    ],
)
def test_data_that_the_run_has_written(state_after, tmp_path, writing):
    stale = {"d.csv": PLAIN, "d.m": "y = 1; x = 1;", "d.mat": mat_file(y=1, x=1)}
    state = state_after(f"varobs y x;\n{SIMULATE}truth = oo_.endo_simul';\n{writing}\ndata(file = d);", stale)
    np.testing.assert_allclose(sample_of(state, {}, None).values, state.workspace.variables["truth"], rtol=1e-7)
    assert {file.name for file in tmp_path.iterdir()} == {"m.mod", *stale}
    assert (tmp_path / "d.csv").read_text() == PLAIN


@pytest.mark.parametrize(
    "writing",
    [
        "f = fopen('d.csv', 'w'); fprintf(f, 'y,x\\n1,2\\n'); fprintf(f, '%g,3\\n', mystery(1)); fclose(f);",
        "f = fopen('d.csv', 'w'); fprintf(f, 'y,x\\n1,2\\n'); fwrite(f, '3,4'); fclose(f);",
        "f = fopen('d.csv', 'a'); fprintf(f, '5,6\\n'); fclose(f);",
        "writematrix(mystery(1), 'd.csv');",
        "dynasave('d.csv') y x;",
    ],
)
def test_the_old_state_of_a_written_file_is_never_read(sample, writing):
    with pytest.raises(modc.ModelError, match="may have changed 'd.csv'"):
        sample({"d.csv": PLAIN}, before=writing)
