"""Every table of a scenario, whole and with all digits, as CSV files and workbooks hold them."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

from modc.core.results import ESTIMATION_RESULTS, HOUSEHOLD_RESULTS, STOCHASTIC_TABLES, Run, Scenario
from modc.report.life_cycle_tables import LIFE_CYCLE_TABLES, path_tables, steady_profile_table
from modc.report.regime_files import regime_rows

#: Patterns for the names of a scenario's tables.
TABLE_NAMES: tuple[str, ...] = (
    *("steady", "path", r"path_by_\w+", "linear_path", "regimes", "forecast", "controlled_shocks", "simple_rule"),
    *STOCHASTIC_TABLES,
    *chain(*ESTIMATION_RESULTS.values(), *HOUSEHOLD_RESULTS.values()),
    *LIFE_CYCLE_TABLES,
)


class Rows(NamedTuple):
    headings: list[str]
    rows: list[list[Any]]
    #: So many columns on the left say which row it is.
    key_count: int


def scenario_tables(run: Run, scenario: Scenario) -> Iterator[tuple[str, Rows]]:
    """Each with its name. A second table of a kind has the number 2 after it."""
    if states := scenario.steady_states:
        headings = ["variable", "long_name", *(f"steady_state_{number + 1}" for number in range(len(states)))]
        rows = [[name, run.long_names.get(name, ""), *(state[name] for state in states)] for name in states[0]]
        yield "steady", Rows(headings, rows, 2)
    if scenario.profiles:
        yield "steady_profiles", _rows_of(steady_profile_table(scenario))
    for number, path in enumerate(scenario.paths, 1):
        yield _numbered("path", number), _along(path, path)
        if path.linear:
            yield _numbered("linear_path", number), _along(path, path.linear)
            headings, *rows = regime_rows(path)
            yield _numbered("regimes", number), Rows(headings, rows, len(headings))
        yield from ((_numbered(name, number), _rows_of(table())) for name, table in path_tables(path).items())
        for parameter, slopes in path.sensitivities.items():
            yield _numbered(f"path_by_{parameter}", number, "_"), _along(path, slopes["series"] | slopes["exogenous"])
    for kind in ("stochastic", *ESTIMATION_RESULTS, *HOUSEHOLD_RESULTS):
        for number, result in enumerate(getattr(scenario, kind), 1):
            for name, table in result._tables().items():
                yield _numbered(name, number), _rows_of(table())
    for number, forecast in enumerate(scenario.forecasts, 1):
        yield _numbered("forecast", number), _rows_of(forecast._table())
        if hasattr(forecast, "shocks"):
            yield _numbered("controlled_shocks", number), _rows_of(forecast._shock_table())
    for number, rule in enumerate(scenario.simple_rules, 1):
        rows = [[name, rule["initial"]["parameters"][name], value] for name, value in rule["parameters"].items()]
        losses = ["(loss)", rule["initial"]["loss"], rule["loss"]]
        yield _numbered("simple_rule", number), Rows(["parameter", "initial", "best"], [*rows, losses], 1)


def fit_table(fit: Mapping[str, Any]) -> Rows:
    return Rows(list(fit["targets"][0]), [list(target.values()) for target in fit["targets"]], 1)


def _rows_of(table: Any) -> Rows:
    rows = [[*label, *values] for label, values in zip(table.labels, table.values.tolist(), strict=True)]
    return Rows([*(_unlike(key, table.columns) for key in table.keys), *table.columns], rows, len(table.keys))


def _along(path: Any, series: Mapping[str, Any]) -> Rows:
    clocks = {"time": path.time.tolist()} | ({"date": path.dates} if path.dates else {})
    rows = zip(*clocks.values(), *(values.tolist() for values in series.values()), strict=True)
    return Rows([*(_unlike(name, series) for name in clocks), *series], list(map(list, rows)), len(clocks))


def _numbered(name: str, number: int, separator: str = "") -> str:
    return f"{name}{separator}{number}" if number > 1 else name


def _unlike(heading: str, taken: Container[str]) -> str:
    return f"{heading}_" if heading in taken else heading
