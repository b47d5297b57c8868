"""Controlled paths, shock_paths, dates and data, against what can be worked out by hand."""

import json
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from openpyxl import Workbook
from pytest import approx
from scipy.io import savemat

import modc

GROWTH = """var c k; varexo a; parameters alpha beta; alpha = 0.33; beta = 0.96;
model; c + k = a*k(-1)^alpha; 1/c = beta*alpha*a(+1)*k^(alpha - 1)/c(+1); end;
initval; a = 1; c = 0.4; k = 0.2; end; steady;"""
DEBT = "var debt; varexo tax other; model; debt = 1.05*debt(-1) - tax; end; histval; debt(0) = 100; end;"
NEWS = "perfect_foresight_with_expectation_errors_setup({}); perfect_foresight_with_expectation_errors_solver;"


def control(target, periods, values, instrument, options=""):
    block = f"exogenize {target}; periods {periods}; values {values}; endogenize {instrument};"
    return f"perfect_foresight_controlled_paths{options}; {block} end;"


@pytest.mark.parametrize("level", [0.2, 50])
def test_an_instrument_holds_its_target(solve, level):
    path = solve(GROWTH + control("k", "2:4", level, "a") + "simul(periods = 40);").path
    assert path["k"][2:5].tolist() == [level] * 3 and path["a"][[1, 5]].tolist() == [1, 1]
    assert path["a"][2:5] == approx(level / (0.33 * 0.96 * path["k"][1:4] ** 0.33))


def test_a_model_without_leads_and_a_vector_of_values(solve):
    path = solve(
        DEBT + "\nfalling = [90 80 70];\n" + control("debt", "1:3", "(falling)", "tax") + "simul(periods = 4);"
    ).path
    assert path["tax"][1:] == approx([15, 14.5, 14, 0]) and path["debt"][4] == approx(73.5)


def test_later_news_replaces_a_target(solve):
    blocks = control("debt", "2031Y:2034Y", 100, "tax") + control("debt", "2033Y", 50, "tax", "(learnt_in = 2032Y)")
    path = solve(DEBT + blocks + NEWS.format("first_simulation_period = 2031Y, last_simulation_period = 2035Y")).path
    assert path["debt"] == approx([100, 100, 100, 50, 100, 105]) and path.dates[0] == "2030Y"


def test_with_terminal_conditions(solve):
    text = """var c w; varexo y; model; c = c(+1); w = 1.05*w(-1) + y - c; end; terminal_conditions; c(+1) = y + 0.05*w; end;
    initval; y = 1; c = 1; end;"""
    path = solve(text + control("c", 1, 1.1, "y") + "simul(periods = 30);").path
    assert path["y"][1] == approx(1 + 0.1 * 1.05 / 0.05) and path["c"][1:] == approx(1.1)


def test_under_a_planner(solve):
    text = """var k c; varexo a; model; k = a*k(-1)^0.3 - c; end; planner_objective log(c); ramsey_model(planner_discount = 0.9);
    initval; a = 1; k = 0.2; c = 0.4; end; steady;"""
    path = solve(text + control("k", 2, 0.2, "a") + "simul(periods = 40);").path
    assert path["a"][2] == approx(0.2 / (0.27 * path["k"][1] ** 0.3))


def test_a_large_model_keeps_gmres_and_agrees_with_the_direct_solver(solve):
    count = 60
    text = f"""@#for j in 1:{count}
    var x@{{j}};
    @#endfor
    varexo e; model;
    @#for j in 1:{count}
    x@{{j}} = 0.4*x@{{j}}(-1) + 0.3*x@{{j}}(+1) + 0.1*x@{{max(j - 1, 1)}} + 0.01*x@{{j}}^2 + e;
    @#endfor
    end; steady;""" + control("x7", "2:55", 0.5, "e")
    iterative, direct = (solve(text + f"simul(periods = 90{how});").path for how in ("", ", linear_solver = sparse"))
    assert "GMRES" in iterative.details["method"] and iterative["e"] == approx(direct["e"], abs=1e-10)


@pytest.mark.parametrize(("equation", "instrument"), [("tax(-1)", "tax"), ("tax", "other")])
def test_a_powerless_instrument_is_named_with_the_period(fails, equation, instrument):
    text = DEBT.replace("- tax", f"- {equation}") + control("debt", 3, 60, instrument) + "simul(periods = 5);"
    assert f"'{instrument}' cannot move its target 'debt' in period 3" in fails(text, modc.SolveError).message


def test_one_instrument_cannot_serve_two_targets(fails):
    text = GROWTH + control("k", 2, 0.2, "a") + control("c", 2, 0.5, "a") + "simul(periods = 9);"
    assert "one instrument of its own" in fails(text).message


def test_shock_paths_with_news_and_a_lasting_change(solve):
    blocks = """shock_paths; var a; periods 2030Y, 2031Y, 2032Y:end; values 1.1, self.a(-1) + 0.1, initval.a*1.05; end;
    shock_paths(learnt_in = 2); var a; periods 2031Y; values prev.a + 0.1; end;
    shock_paths(learnt_in = 2033Y); var a; periods 2034Y, 2035Y:end; values learnt_in(2).a(-3), 0.9; end;"""
    path = solve(GROWTH + blocks + NEWS.format("periods = 50, first_simulation_period = 2030Y")).path
    assert path["a"][:8] == approx([1, 1.1, 1.3, 1.05, 1.05, 1.3, 0.9, 0.9])
    assert path["k"][1:] == approx(0.3168 * path["a"][1:] * path["k"][:-1] ** 0.33)


def test_a_lasting_path_moves_the_terminal_steady_state(solve):
    path = solve(GROWTH + "shock_paths; var a; periods 3:end; values 1.1; end; simul(periods = 50);").path
    assert path["k"][[0, -1]] == approx((0.3168 * np.array([1, 1.1])) ** (1 / 0.67))


def test_dates_reach_the_table_the_files_the_plot_and_the_frame(cli, tmp_path):
    dated = (
        "shocks; var a; periods 2026Q1:2026Q2; values 1.1; end; simul(periods = 30, first_simulation_period = 2025Q4);"
    )
    (tmp_path / "m.mod").write_text(GROWTH + dated)
    assert "2025Q3" in cli("solve", tmp_path / "m.mod", "--out", tmp_path)[1]
    assert (tmp_path / "m_baseline_path.csv").read_text().splitlines()[3].startswith("2,2026Q1,")
    assert json.loads((tmp_path / "m.json").read_text())["scenarios"][0]["paths"][0]["time"][:2] == [0, 1]
    results = modc.load_results(tmp_path / "m.json")
    assert results["baseline"].path.to_frame().loc["2026Q2", "a"] == 1.1
    assert results.plot(["a"])[0].axes[0].lines[0].get_xdata()[2] == 2026


@pytest.mark.parametrize(
    ("periods", "setup", "words"),
    [
        ("2031Y", "periods = 5", "needs perfect_foresight_setup(first_simulation_period"),
        ("2031Q1", "periods = 5, first_simulation_period = 2030Y", "another frequency"),
        ("2029Y", "periods = 5, first_simulation_period = 2030Y", "before the simulation"),
        ("1", "periods = 5, first_simulation_period = 2030Y, last_simulation_period = 2031Y", "are 2 periods"),
    ],
)
def test_faults_of_dates(fails, periods, setup, words):
    assert words in fails(DEBT + f"shocks; var tax; periods {periods}; values 1; end; simul({setup});").message


def write_taxes(file: Path):
    if file.suffix == ".csv":
        file.write_text("Tax projection\nJahr;Tax\n2029;9\n2030;1,5\n2031;2\n2032;3\n")
    elif file.suffix == ".m":
        file.write_text("INIT__ = '2029Y';\ndata = [9; 1.5; (2:3)'];\ntax = data(:, 1);")
    elif file.suffix == ".mat":
        savemat(file, {"year": np.arange(2029, 2033), "tax": [9, 1.5, 2, 3], "note": "text"})
    else:
        book = Workbook()
        book.active.append(["Read me"])
        sheet = book.create_sheet("Taxes")
        for row in [
            ["Projection"],
            [],
            ["date", "tax"],
            *zip((date(y, 12, 31) for y in range(2029, 2033)), [9, 1.5, 2, 3], strict=True),
        ]:
            sheet.append(row)
        book.save(file)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".mat", ".m"])
def test_a_shock_comes_straight_from_a_column(tmp_path, suffix):
    write_taxes(tmp_path / f"taxes{suffix}")
    text = f"""database(datafile = 'taxes{suffix}') plan; shock_paths; var tax; periods 2030Y:end; values 2*plan.tax; end;
    simul(periods = {{}}, first_simulation_period = 2030Y);"""
    (tmp_path / "m.mod").write_text(DEBT + text.format(3))
    assert modc.load(tmp_path / "m.mod").solve()["baseline"].path["tax"][1:].tolist() == [3, 4, 6]
    (tmp_path / "m.mod").write_text(DEBT + text.format(4))
    with pytest.raises(modc.ModelError, match="plan.tax has no value for 2033Y"):
        modc.load(tmp_path / "m.mod").solve()


@pytest.mark.parametrize("line", ["plan = dseries('taxes.csv');", "plan.tax = [1.5 2 3];"])
def test_a_database_as_dynare_declares_it(tmp_path, line):
    write_taxes(tmp_path / "taxes.csv")
    text = "database plan; shock_paths; var tax; periods 1:3; values plan.tax; end; simul(periods = 3, first_simulation_period = 2030Y);"
    (tmp_path / "m.mod").write_text(f"{DEBT}\n{line}\n{text}")
    assert modc.load(tmp_path / "m.mod").solve()["baseline"].path["tax"][1:].tolist() == [1.5, 2, 3]


def test_initval_file_leaves_the_steady_state_alone(tmp_path):
    (tmp_path / "start.csv").write_text("y\n10\n0\n0\n")
    text = "var y; model; y = y(-1)/2 + steady_state(y)/4 + 1; end; steady; initval_file(datafile = start.csv); simul(periods = 2);"
    (tmp_path / "m.mod").write_text(text)
    assert modc.load(tmp_path / "m.mod").solve()["baseline"].path["y"] == approx([10, 7, 5.5])
