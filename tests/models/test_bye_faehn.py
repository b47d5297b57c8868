"""Bye and Fæhn's model: its base year, its accounting identities, its horizon, and the tables in its docs."""

import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import modc
from modc.syntax.files import Files
from modc.syntax.macro import expand
from modc.syntax.source import SourceError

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


def test_the_first_century_does_not_depend_on_the_horizon(results):
    longer = modc.load(MODEL, {"YEARS": 240}).solve(scenarios=["main"])["main"].path
    for name, series in results["main"].path.series.items():
        assert_allclose(longer[name][:101], series[:101], atol=1e-6 * max(abs(series).max(), 1), err_msg=name)


def test_the_conclusions_of_the_paper_that_the_model_shares(results, own_benchmarks):
    main = results.relative_to("benchmark")["main"].path
    reformed, unreformed = results["sensitivity1"].path, own_benchmarks["sensitivity1"].path
    no_absorption = {name: 100 * (reformed[name] / unreformed[name] - 1) for name in ("XR", "GDP")}
    assert main["XR"][-2] > max(main["X_EOM"][-2], main["X_CGS"][-2], 0)
    assert main["GDP"][-2] > 0 and main.objective > 0
    assert no_absorption["XR"][-2] > main["XR"][-2]
    assert 0 < no_absorption["GDP"][-2] < main["GDP"][-2]


def test_the_docs_show_the_current_tables(results, own_benchmarks):
    script = runpy.run_path(str(ROOT / "docs" / "scripts" / "bye_faehn_tables.py"))
    page = (ROOT / "docs" / "models" / "bye_faehn.md").read_text(encoding="utf-8")
    assert script["table_2"](results) in page
    assert script["table_3"](results, own_benchmarks) in page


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
