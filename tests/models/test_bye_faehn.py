"""Bye and Fæhn's model: its base year, its benchmark, its accounting identities, its horizon, and the tables in its docs."""

import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import modc
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.macro import expand
from modc.compiler.syntax.source import SourceError

ROOT = Path(__file__).parents[2]
MODEL = ROOT / "models" / "bye_faehn.mod"
GOODS = ["CGS", "EOM", "SRV", "ENE", "MCH"]
FIRMS = [*GOODS, "VAR", "PAT"]
SECTORS = [*FIRMS, "OFF", "PUB"]
SCENARIOS = ["benchmark", "main", "sensitivity1", "sensitivity2"]

# The solved model is shared, so under pytest-xdist these tests belong on one worker.
pytestmark = pytest.mark.xdist_group("bye_faehn")


@pytest.fixture(scope="module")
def results():
    return modc.load(MODEL).solve()


@pytest.fixture(scope="module")
def own_benchmarks():
    return modc.load(MODEL).solve({"reform": 0}, scenarios=["sensitivity1", "sensitivity2"])


@pytest.fixture(scope="module")
def fitted():
    return modc.load(MODEL).fit(scenarios=["benchmark"])


@pytest.fixture(scope="module")
def script():
    return runpy.run_path(str(ROOT / "docs" / "scripts" / "bye_faehn_tables.py"))


def table_entry(name):
    """Numbers straight from the data file, past the model's calibration."""
    source, _ = expand('@#include "bye_faehn/table.inc"\n@{' + name + "}", "m.mod", Files(MODEL.parent), {})
    return np.array([float(word.strip("[] ")) for word in source.text.splitlines()[-1].split(",")])


def across(values, prefix, names):
    return np.array([values[f"{prefix}_{name}"] for name in names])


def test_four_scenarios_run_for_at_least_150_years(results):
    assert list(results) == SCENARIOS
    for name in SCENARIOS:
        assert results[name].path.time[-1] > 150
        assert results[name].path.max_residual < 1e-6


def test_the_base_year_reproduces_the_table(results):
    base = {name: series[0] for name, series in results["main"].path.items()}
    intermediates = table_entry("intermediates").reshape(len(GOODS), len(SECTORS))
    energy = intermediates[GOODS.index("ENE")]
    patents = (1 + results["main"].parameters["beta"]) * base["PR"] * base["XR"]
    solved_and_tabled = [
        (across(base, "X", [*GOODS, "VAR"]), table_entry("output")[:6]),
        ([patents, base["public_spending"]], table_entry("output")[[6, 8]]),
        (across(base, "XW", GOODS), table_entry("exports")),
        (across(base, "I", GOODS), table_entry("imports")),
        (across(base, "H", SECTORS), table_entry("human_capital")),
        (across(base, "L", SECTORS), table_entry("other_labour")),
        (across(base, "KV", GOODS), table_entry("rd_capital")[:5]),
        (across(base, "E", FIRMS), energy[:7]),
        (across(base, "V", FIRMS), (intermediates.sum(axis=0) - energy)[:7]),
        ([base["C"], base["J"]], [table_entry("consumption").sum(), table_entry("investment").sum()]),
        (base["XW_VAR"], table_entry("variety_exports")),
        (base["GDP"], table_entry("output").sum() - intermediates.sum()),
        ([base["wH"], base["wL"], base["PKM"], base["PKV"], *across(base, "PH", GOODS)], 1),
    ]
    for solved, tabled in solved_and_tabled:
        assert_allclose(solved, tabled, rtol=1e-9)


@pytest.mark.parametrize(
    ("sector", "table_1"),
    [
        ("VAR", [0.33, 0.53, 0, 0.14]),
        ("PAT", [0.33, 0.53, 0, 0.14]),
        ("CGS", [0.04, 0.79, 0.02, 0.15]),
        ("EOM", [0.04, 0.55, 0.05, 0.36]),
    ],
)
def test_factor_intensities_are_those_of_table_1(results, sector, table_1):
    base = results["benchmark"].steady_state
    costs = np.array([base.get(f"{factor}_{sector}", 0) for factor in ("H", "L", "KV", "KM")])
    assert_allclose(costs / costs.sum(), table_1, atol=0.005)


def test_the_base_year_has_the_shares_in_the_text(results):
    base = results["benchmark"].steady_state
    educated, others = across(base, "H", SECTORS).sum() / 1.3, across(base, "L", SECTORS).sum()
    assert educated / (educated + others) == pytest.approx(0.05, abs=1e-4)
    assert base["XW_EOM"] + base["I_EOM"] > 2 * (base["X_EOM"] - base["V_EOM"] - base["E_EOM"])


def test_the_benchmark_meets_the_papers_facts_to_the_digit_that_it_gives(results):
    # Every year counts here; the file's targets take the middle of each decade.
    path, parameters = results["benchmark"].path, results["benchmark"].parameters
    offshore_inputs = table_entry("intermediates").reshape(len(GOODS), -1)[:, SECTORS.index("OFF")]
    mainland_gdp = path["gdp_value"] - parameters["X0_OFF"] + offshore_inputs @ across(path, "P", GOODS)
    love_of_variety = path["PKV"] * across(path, "KV", GOODS).sum(axis=0) / (3 - 1)
    smaller_firms = path["c_VAR"] * path["VF_VAR"] / path["tau_VAR"] * (1 - 0.83) / 0.83
    patent_growth = path["R"][1:81] / path["R"][:80] - 1
    innovation = 100 * np.mean(patent_growth * ((love_of_variety + smaller_firms) / mainland_gdp)[1:81])
    productivity = innovation + 100 * np.mean(path["absorbed_growth"][1:81])
    gdp_growth = 100 * (path["GDP"][1:81] / path["GDP"][:80] - 1)
    assert productivity == pytest.approx(1.0, abs=0.05)
    assert innovation / productivity == pytest.approx(0.10, abs=0.01)
    assert gdp_growth.mean() == pytest.approx(1.4, abs=0.05)
    assert gdp_growth[60:].mean() == pytest.approx(1.6, abs=0.05)
    assert gdp_growth[60:].min() > 1.5 and gdp_growth[60:].max() < 1.7


def test_no_patent_is_displaced_until_growth_fades_and_their_output_does_not_jump(results):
    path = results["benchmark"].path
    assert_allclose(path["survival"][:91], 1, atol=1e-9)
    assert path["XR"][1] == pytest.approx(path["XR"][0], rel=0.01)


@pytest.mark.slow
def test_the_file_holds_the_fitted_values(results, fitted):
    for name, value in fitted.fit["parameters"].items():
        assert results["benchmark"].parameters[name] == pytest.approx(value, rel=1e-3)


def test_without_growth_the_economy_stays_in_its_base_year():
    path = modc.load(MODEL).solve({"growth_on": 0}, scenarios=["benchmark"])["benchmark"].path
    for name, series in path.series.items():
        assert_allclose(series, series[0], rtol=1e-7, atol=1e-7, err_msg=name)


def test_the_reform_moves_people_between_the_two_kinds_of_labour(results):
    (H, L), (reformed_H, reformed_L) = (
        [across(results[name].path, kind, SECTORS).sum(axis=0)[1:-1] for kind in "HL"] for name in ("benchmark", "main")
    )
    assert_allclose(reformed_H, 1.2 * H)
    assert_allclose(reformed_H / 1.3 + reformed_L, H / 1.3 + L)


def nominal_trade_balance(scenario):
    path = scenario.path
    exports = across(path, "XW", [*GOODS, "VAR"]).sum(axis=0) + scenario.parameters["X0_OFF"]
    return ((exports - across(path, "I", GOODS).sum(axis=0)) * path["world_prices"])[1:-1]


@pytest.mark.parametrize("name", SCENARIOS)
def test_walras_law_clears_the_market_for_foreign_currency(results, name):
    # The debt follows from the consumer's budget alone. No equation ties it to trade.
    debt = (results[name].path["debt"] * results[name].path["world_prices"])[:-1]
    assert_allclose(1.04 * debt[:-1] - debt[1:], nominal_trade_balance(results[name]), atol=1e-9 * debt.max())


def present_value(flow):
    """At 4%, with the last year's flow going on for ever."""
    discount = 1.04 ** -np.arange(1, len(flow) + 1)
    return discount @ flow + discount[-1] * flow[-1] / 0.04


@pytest.mark.parametrize("name", SCENARIOS)
def test_the_present_value_budgets_hold(results, name):
    path = results[name].path
    spending = ((1 + results[name].parameters["vat"]) * path["PC"] * path["C"] * path["world_prices"])[1:-1]
    income = (path["income"] * path["world_prices"])[1:-1]
    assert present_value(spending) == pytest.approx(present_value(income) - path["debt"][0], rel=1e-9)
    assert present_value(nominal_trade_balance(results[name])) == pytest.approx(path["debt"][0], rel=1e-6)


def test_a_patent_costs_the_present_value_of_its_profits(results):
    path = results["main"].path
    profit = (path["profit"] * path["world_prices"])[1:-1]
    in_use = np.cumprod([1, *path["survival"][2:-1]])
    discount = 1.04 ** -np.arange(len(profit))
    tail = (profit * in_use * discount)[-1] / (1.04 / path["survival"][-2] - 1)
    assert (path["PR"] * path["world_prices"])[1] == pytest.approx(profit * in_use @ discount + tail, rel=1e-8)


@pytest.mark.slow
def test_the_first_century_does_not_depend_on_the_horizon(results):
    longer = modc.load(MODEL, {"YEARS": 240}).solve(scenarios=["main"])["main"].path
    for name, series in results["main"].path.series.items():
        assert_allclose(longer[name][:101], series[:101], atol=1e-6 * max(abs(series).max(), 1), err_msg=name)


def test_the_conclusions_of_the_paper_that_the_model_shares(results, own_benchmarks, script):
    main = script["changes"](results["main"], results["benchmark"])
    no_absorption = script["changes"](results["sensitivity1"], own_benchmarks["sensitivity1"])
    assert all(main[name] > 0 for name in script["PAPER_TABLE_2"])
    assert all(no_absorption[name] > 0 for name in script["PAPER_TABLE_3"])
    assert main["X_EOM"] > max(main["X_CGS"], no_absorption["X_EOM"])
    assert no_absorption["XR"] > main["XR"]
    assert no_absorption["GDP"] < main["GDP"]


def test_the_docs_show_the_current_tables(results, own_benchmarks, fitted, script):
    at_face_value = modc.load(MODEL).solve(script["FACE_VALUE"], scenarios=["benchmark", "main"])
    page = (ROOT / "docs" / "models" / "bye_faehn.md").read_text(encoding="utf-8")
    assert script["facts"](fitted) in page
    assert script["table_2"](results, at_face_value) in page
    assert script["table_3"](results, own_benchmarks) in page


def test_spending_starts_as_far_above_income_as_the_papers_rates_of_growth_and_interest_imply(results):
    path, time = results["benchmark"].path, np.arange(1, 1000)
    years = np.cumsum(np.clip((110 - time) / 20, 0, 1))
    implied = present_value((1.014 * 1.014) ** years) / present_value((1.004 * 1.014 ** (1 - 0.3)) ** years)
    spending = 1.2 * path["PC"][1] * path["C"][1]
    assert (round(implied, 1), round(spending / path["income"][1], 1)) == (1.8, 1.7)


@pytest.fixture(scope="module")
def inferred_model():
    return modc.load(MODEL, {"INFERRED": 1})


@pytest.mark.slow
def test_the_second_calibration_keeps_what_the_paper_states_and_its_table_balances(inferred_model):
    benchmark = inferred_model.solve(scenarios=["benchmark"])["benchmark"]
    base, path = benchmark.steady_state, benchmark.path
    assert_allclose([base["wH"], base["wL"], base["PKM"], base["PKV"], *across(base, "PH", GOODS)], 1, rtol=1e-9)
    assert_allclose(path["excess_currency"][:-1], 0, atol=1e-6)
    costs = np.array([across(base, factor, ["VAR", "PAT"]).sum() for factor in ("H", "L", "KM")])
    assert_allclose(costs / costs.sum(), [0.33, 0.53, 0.14], atol=0.005)
    educated, others = across(base, "H", SECTORS).sum() / 1.3, across(base, "L", SECTORS).sum()
    assert educated / (educated + others) == pytest.approx(0.05, abs=1e-4)
    assert 100 * ((path["GDP"][80] / path["GDP"][0]) ** (1 / 80) - 1) == pytest.approx(1.4, abs=0.05)


@pytest.mark.slow
def test_the_docs_show_the_tables_of_the_second_calibration(results, inferred_model, script):
    inferred = inferred_model.solve(scenarios=SCENARIOS[:2], sensitivity=list(script["INPUTS"]))
    tested, benchmarks = (inferred_model.solve(each, scenarios=SCENARIOS[2:]) for each in ({}, {"reform": 0}))
    page = (ROOT / "docs" / "models" / "bye_faehn.md").read_text(encoding="utf-8")
    assert script["inferred_table_2"](results, inferred) in page
    assert script["pinned_down"](inferred) in page
    assert script["table_3"](tested, benchmarks) in page
    reached = script["changes"](inferred["main"], inferred["benchmark"])
    assert sum(0.5 <= reached[name] / paper <= 2 for name, paper in script["PAPER_TABLE_2"].items()) == 16
    ranges = (MODEL.with_suffix("") / "inferred_targets.inc").read_text(encoding="utf-8")
    assert all(f"{lower} < {name} < {upper};" in ranges for name, (lower, upper) in script["INPUTS"].items())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("[197.5,", "[198.5,", "column for CGS"), ("[150,    120,", "[150,    121,", "uses of EOM")],
)
def test_an_unbalanced_table_is_refused(tmp_path, old, new, cause):
    shutil.copytree(MODEL.with_suffix(""), tmp_path / "bye_faehn")
    table = tmp_path / "bye_faehn" / "table.inc"
    table.write_text(table.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(SourceError, match=cause):
        expand(MODEL.read_text(encoding="utf-8"), MODEL.name, Files(tmp_path), {})
