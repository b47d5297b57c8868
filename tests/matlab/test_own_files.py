"""What a file's own statements write under --out, and the tables that they read."""

import json

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook
from scipy.io import loadmat

import modc

HEAD = """var y; varexo e; parameters rho; rho = 0.5;
model; y = rho*y(-1) + e; end;
initval; e = 1; end; steady;
"""


@pytest.fixture
def written(cli, write, tmp_path):
    """The output folder, after a run in which nothing is skipped."""

    def run(lines, files=(), folder="out"):
        status, out, err = cli("solve", write(HEAD + lines, files), "--json", "--out", tmp_path / folder)
        assert (status, json.loads(out)["skipped"]) == (0, []), err
        return tmp_path / folder

    return run


@pytest.mark.parametrize(
    ("lines", "name", "text"),
    [
        ("csvwrite('a.csv', [1 2; 3 0.5]);", "a.csv", "1,2\n3,0.5\n"),
        ("dlmwrite('a.txt', [1 2], '\\t'); dlmwrite('a.txt', pi, '-append', 'precision', 3);", "a.txt", "1\t2\n3.14\n"),
        ("mkdir t\nf = fopen('t/a.tex', 'w'); fprintf(f, '%g &', oo_.steady_state);", "t/a.tex", "2 &"),
        ("f = fopen('log.txt', 'a'); fprintf(f, 'x'); fclose(f);", "log.txt", "x"),
        ("writematrix([1 2], 'a', 'Delimiter', 'semi');", "a.txt", "1;2\n"),
        (
            "n = {'a,b'; 'c'}; v = [1 2; 3 4]; writetable(table(n, v), 'a.csv');",
            "a.csv",
            'n,v_1,v_2\n"a,b",1,2\nc,3,4\n',
        ),
        ("x = [1 -2]; save a.txt x -ascii", "a.txt", " 1.0000000e+00  -2.0000000e+00\n"),
        ("save_params_and_steady_state('s.txt');", "s.txt", "rho 0.5\ny 2\ne 1\n"),
        ("simul(periods = 1); dynatype(p.txt) y;", "p.txt", "y\n" + f"{2:15}\n" * 2),
    ],
)
def test_text_files(written, lines, name, text):
    assert (written(lines) / name).read_text() == text


def test_mat_files_and_workbooks(written):
    folder = written(
        """simul(periods = 2); dynasave(paths) y;
        s.name = 'x'; save('all', 's', 'oo_');
        xlswrite('book.xls', {'=1+1', 2}, 'first', 'B2'); writematrix([3 4], 'book.xls', 'Sheet', 'second');"""
    )
    assert loadmat(folder / "paths.mat")["y"].ravel() == pytest.approx(2)
    saved = loadmat(folder / "all.mat", simplify_cells=True)
    assert saved["s"] == {"name": "x"} and saved["oo_"]["steady_state"] == pytest.approx(2)
    book = load_workbook(folder / "book.xlsx")
    assert (book["first"]["B2"].value, book["first"]["B2"].data_type, book["second"]["B1"].value) == ("=1+1", "s", 4)


@pytest.mark.parametrize(
    ("name", "inside"),
    [("../../up.csv", "up.csv"), ("/abs/a.csv", "abs/a.csv"), ("C:\\t\\a.csv", "t/a.csv"), (".git/a", "_git/a")],
)
def test_no_name_leads_out(written, tmp_path, name, inside):
    folder = written(f"csvwrite('{name}', 7);", folder="deep/er/out")
    assert (folder / inside).read_text() == "7\n"
    assert all(folder in file.parents for file in (tmp_path / "deep").rglob("*") if file.is_file())


def test_no_link_leads_out(written, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere/b.csv").write_text("kept")
    (tmp_path / "out/link").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "out/b.csv").symlink_to(tmp_path / "elsewhere/b.csv")
    folder = written("csvwrite('link/a.csv', 7); csvwrite('b.csv', 7);")
    assert {file.name: file.read_text() for file in (tmp_path / "elsewhere").iterdir()} == {"b.csv": "kept"}
    assert sum("is a link" in notice for notice in modc.load_results(folder / "m.json")["baseline"].notices) == 2


def test_no_input_or_result_is_overwritten(written):
    lines = "x = csvread('d.csv'); csvwrite('d.csv', x + 1); csvwrite('m.mod', 0); csvwrite('m.json', 0);"
    folder = written(lines, {"d.csv": "1\n"}, folder=".")
    assert [(folder / name).read_text() for name in ("d.csv", "d_output.csv", "m_output.mod")] == ["1\n", "2\n", "0\n"]
    assert (folder / "m.mod").read_text().startswith("var y") and modc.load_results(folder / "m.json")


def test_each_scenario_has_a_folder(written):
    folder = written(
        "scenario baseline; end; scenario low; rho = 0; end;\nsteady;\ncsvwrite('y.csv', oo_.steady_state);"
    )
    assert [(folder / name / "y.csv").read_text() for name in ("baseline", "low")] == ["2\n", "1\n"]


def test_a_file_that_is_partly_unknown_is_not_written(cli, write, tmp_path):
    lines = "f = fopen('a.txt', 'w'); fprintf(f, '1');\nfprintf(f, '%g', mystery(1));\nfclose(f);"
    _, out, _ = cli("solve", write(HEAD + lines), "--json", "--out", tmp_path / "out")
    assert "fopen" in [entry["what"] for entry in json.loads(out)["skipped"]]
    assert not (tmp_path / "out/a.txt").exists()


TABLE = "date,Real GDP,rate (%),name\n2020-01-01,1.5,,a\n2020-04-01,2.5,4,b\n"


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        ("T.RealGDP(end), size(T), height(T), width(T)", "2.5 2 4 2 4"),
        ("T{:, 2:3}", "1.5 2.5 NaN 4"),
        ("table2array(T(strcmp(T.name, 'b'), {'rate___', 'RealGDP'}))", "4 2.5"),
        ("strcmp(T.Properties.VariableNames, 'name')", "0 0 0 1"),
        ("D.data, size(D.textdata)", "1 3 2 4 1 2"),
        ("strcmp(D.colheaders, 'b'), importdata('plain.txt')", "0 1 5 6"),
    ],
)
def test_tables_are_read(solve_with, expression, printed):
    files = {"t.csv": TABLE, "d.txt": "a b\n1 2\n3 4\n", "plain.txt": "5 6"}
    lines = f"T = readtable('t.csv'); D = importdata('d.txt'); fprintf('%g ', {expression});"
    assert solve_with(HEAD + lines, files).reports[0].strip() == printed


def test_a_sheet_is_read_as_a_table(solve_with, tmp_path):
    book = Workbook()
    book.active["B2"], book.active["B3"] = "rho", 0.75
    book.save(tmp_path / "p.xlsx")
    assert solve_with(HEAD + "T = readtable('p.xlsx');\nrho = T.rho; steady;").steady_state["y"] == pytest.approx(4)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("v\n1\nn/a?\n", "holds numbers, but 'n/a[?]' in row 3"),
        ("v\n2020-01-01\n", "holds dates"),
        ("v,w\n,1\n", "row 2"),
    ],
)
def test_a_column_in_doubt_reaches_no_solve(solve_with, table, message):
    with pytest.raises(modc.ModelError, match=message):
        solve_with(HEAD + "T = readtable('t.csv');\nrho = T.v(1); steady;", {"t.csv": table})


def test_a_table_is_changed_and_shown(solve):
    lines = """T = array2table([1 2; 3 4], 'RowNames', {'p', 'q'}); T.Properties.VariableNames = {'a', 'b'};
        T.c = T.a + T.b; T.a = []; T.b(2) = 9; disp(T)"""
    assert np.array_equal(solve(HEAD + lines).reports[0].split(), "Row b c p 2 3 q 9 7".split())
