"""What is reported of a life cycle, against closed forms."""

import numpy as np
import pandas
import pytest

import modc

# With log utility and no interest or discounting, a household eats the same share of its wealth at each age.
SAVER = """heterogeneity_dimension people(ages = 21:23); var(heterogeneity = people) c a; var C; varexo w; parameters wage;
wage = 3;
model(heterogeneity = people); 1/c = 1/c(+1) _|_ a >= 0; c + a = a(-1) + (age < 23)*w; end;
model; C = SUM(c); end;
welfare(discount = 1) log(c);
initval; w = wage; end; steady;
scenario rise; endval; w = 1.1*wage; end; end;
scenario fall; endval; w = 0.9*wage; end; end;
steady; simul(periods = 4);
"""
BY_YEAR = """heterogeneity_dimension people(ages = 2); var(heterogeneity = people) x; var X;
profiles(heterogeneity = people, datafile = 'years.csv') pay;
model(heterogeneity = people); x = pay + 0.01*pay(+1)*(age == 1); end; model; X = SUM(x); end;
steady; """
LONG_TABLE = "year,age,pay\n2020,1,1\n2020,2,10\n2022,1,3\n2022,2,30\n"


@pytest.fixture(scope="module")
def saver():
    return modc.loads(SAVER).solve()


def test_each_cohort_gains_what_its_remaining_wealth_does(saver):
    """The oldest has no wage left, and the one before has saved 1 and earns 3 once more."""
    cohorts = saver["rise"].path.welfare["people"]
    assert cohorts["born"].tolist() == [-1, 0, 1, 2, 3, 4]
    assert cohorts["age_at_reform"][:3].tolist() == [23, 22, 21]
    assert cohorts["gain"] == pytest.approx([0, 7.5, 10, 10, 10, 10], abs=1e-8)
    against = saver.relative_to("fall")["rise"].path.welfare["people"]["gain"]
    assert against == pytest.approx(100 * (np.array([1, 4.3 / 3.7, *[1.1 / 0.9] * 4]) - 1), abs=1e-8)


def test_the_tables_follow_periods_and_cohorts_and_survive_saving(saver, tmp_path):
    saver.save(tmp_path)
    loaded = modc.load_results(tmp_path / "model.json")
    assert loaded.to_json() == saver.to_json()
    assert loaded.to_frame("profiles").loc["rise", 1]["c"].tolist() == pytest.approx([2.2, 2.15, 2])
    assert loaded.to_frame("cohorts").loc["rise", 0]["c"].tolist() == pytest.approx([2, 2.15, 2.15])
    assert loaded.to_frame("steady_profiles").loc["fall", 2]["a"].tolist() == pytest.approx([0.9, 1.8, 0])
    written = pandas.read_csv(tmp_path / "model_rise_cohort_welfare.csv")
    assert written["gain"].tolist() == pytest.approx([0, 7.5, 10, 10, 10, 10], abs=1e-8)


def test_the_plots_have_a_panel_for_each_variable_and_a_line_for_each_scenario(saver):
    figures = {figure.get_label(): figure for figure in saver.plot(["c", "population"])}
    assert list(figures) == ["model_profiles", "model_welfare"]
    consumption, _ = figures["model_profiles"].axes
    assert [line.get_ydata()[0] for line in consumption.lines] == pytest.approx([2, 2.2, 1.8])
    assert figures["model_welfare"].axes[0].lines[1].get_ydata()[-1] == pytest.approx(-10)


@pytest.mark.slow
def test_the_report_shows_the_households_equations_and_cohorts(saver, tmp_path):
    page = saver.report(tmp_path / "report.html").read_text()
    assert "people equation 1, unless a &gt;= 0 binds" in page and "the sum over" not in page
    assert "Welfare of the people" in page and "Born, and age" in page


def test_sensitivities_and_a_fit_move_the_households():
    model = modc.loads(SAVER + "targets; parameters wage; C(2) = 13.1; steady_state(SUM(0.5*a)) = 3.3; end;")
    slopes = model.solve(scenarios="rise", sensitivity=["wage"])["rise"].path.sensitivities["wage"]
    assert slopes["series"]["C"][:4] == pytest.approx(np.array([6, 6.35, 6.55, 6.6]) / 3, rel=1e-6)
    fit = model.fit(scenarios="rise").fit
    assert fit["parameters"]["wage"] == pytest.approx(6, rel=1e-6) and fit["sum_of_squares"] < 1e-12


@pytest.mark.parametrize(
    ("table", "commands"),
    [
        (LONG_TABLE, "simul(periods = 4);"),
        (
            "age,2020,2022\n1,1,3\n2,10,30\n",
            "endval; end; steady; simul(periods = 4, first_simulation_period = 2021Y);",
        ),
    ],
)
def test_a_table_by_year_is_interpolated_and_then_holds_its_last_values(solve_with, table, commands):
    scenario = solve_with(BY_YEAR + commands, {"years.csv": table})
    assert scenario.path["year"].tolist() == [2020, 2021, 2022, 2022, 2022, 2022]
    assert scenario.path["X"] == pytest.approx([11.1, 22.3, 33.3, 33.3, 33.3, 33.3])
    assert any("ends with the year 2022" in notice for notice in scenario.notices)


def test_resid_and_steady_state_model_take_the_sums_from_the_households(solve, fails):
    text = SAVER.partition("initval")[0] + "initval; w = 3; C = 5; end;"
    assert solve(text + "resid;").residuals == [{"equation 1": pytest.approx(-1)}]
    assert solve(text + "steady_state_model; C = 2*w; end; steady;").steady_state["C"] == 6
    assert "gives no steady state" in fails(text + "steady_state_model; C = w; end; steady;", modc.SolveError).message


def test_matlab_gets_no_path_that_leaves_the_households_out(solve):
    text = SAVER.partition("scenario")[0] + "shocks; var w = 1; end; stoch_simul(order = 1, irf = 0);\n"
    with pytest.raises(modc.ModelError, match="only perfect_foresight_solver"):
        solve(text + "oo_ = extended_path(oo_.steady_state, 3, [], options_, M_, oo_);")
