"""--xlsx, the rows that --vars prints, and the order of the report."""

import pytest
from openpyxl import load_workbook

import modc

MODEL = """var y (long_name = '=SUM(A1)') r (long_name = 'interest rate'); varexo g; parameters a;
a = 2;
model; y = a*g; r = 0.04*g; end;
initval; g = 1; end; steady;
scenario base; end;
scenario reform; endval; g = 1.25; end; steady; end;
perfect_foresight_setup(periods = 3, first_simulation_period = 2030Q1);
perfect_foresight_solver;
"""


def rows(sheet):
    return [list(row) for row in sheet.iter_rows(min_row=2, values_only=True)]


@pytest.fixture
def workbook(cli, write, tmp_path):
    status, _, _ = cli("solve", write(MODEL), "--xlsx", "--relative-to", "base", "--out", tmp_path / "out")
    assert status == 0
    return load_workbook(tmp_path / "out/m_results.xlsx")


def test_a_sheet_has_dates_long_names_and_formats(workbook):
    sheet = workbook["reform path"]
    assert rows(sheet)[:2] == [[None, None, "=SUM(A1)", "interest rate", None], ["time", "date", "y", "r", "g"]]
    assert rows(sheet)[3] == [1, "2030Q1", pytest.approx(2.5), pytest.approx(0.05), 1.25]
    assert (sheet["C5"].number_format, sheet["D5"].number_format) == ("#,##0.0000", "#,##0.000000")
    assert [row[0] for row in rows(workbook["contents"])[1:]] == workbook.sheetnames[1:]


def test_text_stays_text(workbook):
    assert "f" not in {cell.data_type for sheet in workbook for row in sheet.iter_rows() for cell in row}


def test_differences_are_in_percent_and_in_points(workbook):
    assert rows(workbook["reform path %"])[3][2:] == pytest.approx([25, 25, 25])
    assert rows(workbook["reform path points"])[3][2:] == pytest.approx([0.5, 0.01, 0.25])
    assert rows(workbook["reform steady points"])[3][2:] == pytest.approx([0, 0.01])
    assert "base path %" not in workbook.sheetnames


def test_long_names_of_scenarios_give_different_sheets(tmp_path):
    text = MODEL.replace("base;", "a_very_long_name_of_scenario_1;").replace(
        "reform;", "a_very_long_name_of_scenario_2;"
    )
    titles = load_workbook(modc.loads(text).solve().to_excel(tmp_path / "a.xlsx")).sheetnames
    assert len(titles) == 6 and max(map(len, titles)) <= 31


def test_vars_chooses_the_printed_rows(cli, write):
    status, out, _ = cli("solve", write(MODEL), "--vars", "r,g", "--scenario", "reform")
    labels = [line.split()[0] for line in out.splitlines()[2:] if line]
    assert status == 0 and labels == ["Steady", "r", "Date", "r", "g", "Solved"]


def test_vars_chooses_among_the_moments(cli, write):
    text = """var x y z; varexo e u; model; x = 0.5*x(-1) + e; y = x + u; z = 2*y; end;
        shocks; var e = 0.75; var u = 1; end; stoch_simul(order = 1);"""
    _, out, _ = cli("solve", write(text), "--vars", "z,x")
    lines = [line.split() for line in out.splitlines()]
    assert not any("y" in line for line in lines) and ["z", "1.0000", "0.7071"] in lines


def test_the_report_has_results_before_equations_and_folds_long_tables(tmp_path):
    text = "@#for i in 1:40\nvar x@{i};\n@#endfor\nmodel;\n@#for i in 1:40\nx@{i} = @{i};\n@#endfor\nend; steady;"
    page = modc.loads(text).solve().report(tmp_path / "a.html", ["x1"]).read_text(encoding="utf-8")
    assert page.index("<details><summary>40 rows, from x1 to x40") < page.index('<h2 id="equations">')
