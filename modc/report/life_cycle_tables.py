"""Results by age and by cohort, as tables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from modc.core.dates import read_date
from modc.core.results import Path, Scenario
from modc.numerics.arrays import Array
from modc.solvers.perturbation.results import Table

LIFE_CYCLE_TABLES = ("steady_profiles", "profiles", "cohorts", "cohort_welfare")
# A summary shows about so many ages, and the report so many.
_FEW, _SOME = 7, 13


def by_age(profiles: Mapping[str, Any]) -> dict[str, Array]:
    """The means of the households' variables, and then the population of each dimension."""
    masses = profiles["population"]
    return profiles["mean"] | {
        "population" if len(masses) == 1 else f"population_{name}": masses[name] for name in masses
    }


def last_table(scenario: Scenario, name: str) -> Table | None:
    """One of LIFE_CYCLE_TABLES, of the steady states or of the last path."""
    if name == "steady_profiles":
        return steady_profile_table(scenario) if scenario.profiles else None
    tables = path_tables(scenario.path) if scenario.paths else {}
    return tables[name]() if name in tables else None


def steady_profile_table(scenario: Scenario) -> Table:
    labels = [(number, age) for number, each in enumerate(scenario.profiles, 1) for age in each["age"].tolist()]
    columns = [by_age(each) for each in scenario.profiles]
    values = np.vstack([np.column_stack(list(each.values())) for each in columns])
    return Table(("steady_state", "age"), labels, list(columns[0]), values)


def path_tables(path: Path) -> dict[str, Callable[[], Table]]:
    """Each table that the path has, made only when it is called for."""
    tables: dict[str, Callable[[], Table]] = {}
    if path.profiles:
        tables |= {"profiles": partial(_by_period, path), "cohorts": partial(_by_cohort, path)}
    if path.welfare:
        tables["cohort_welfare"] = partial(_welfare, path)
    return tables


def _by_period(path: Path) -> Table:
    assert path.profiles
    columns = by_age(path.profiles)
    labels = [(time, age) for time in path.dates or path.time.tolist() for age in path.profiles["age"].tolist()]
    values = np.column_stack([values.ravel() for values in columns.values()])
    return Table(("date" if path.dates else "time", "age"), labels, list(columns), values)


def _by_cohort(path: Path) -> Table:
    """A cohort is born in the period in which it has the first age."""
    assert path.profiles
    ages, table = path.profiles["age"], _by_period(path)
    born = (path.time[:, None] - (ages - ages[0])).ravel()
    order = np.argsort(born, kind="stable")
    labels = list(zip(period_labels(path, born[order]), np.tile(ages, len(path.time))[order].tolist(), strict=True))
    return Table(("born", "age"), labels, table.columns, table.values[order])


def _welfare(path: Path) -> Table:
    assert path.welfare
    labels, blocks, columns = [], [], []
    for name, cohorts in path.welfare.items():
        gains = {"gain": cohorts["gain"]} | {f"against_{other}": each for other, each in cohorts["against"].items()}
        labels += [(name, born) for born in period_labels(path, cohorts["born"])]
        blocks.append(np.column_stack([cohorts["age_at_reform"], *gains.values()]))
        columns = ["age_at_reform", *gains]
    return Table(("dimension", "born"), labels, columns, np.vstack(blocks))


def period_labels(path: Path, periods: Array) -> list[Any]:
    """The periods themselves, or their dates."""
    if not path.dates:
        return periods.tolist()
    first = read_date(path.dates[0], None)
    return [str(first.later(period - int(path.time[0]))) for period in periods.tolist()]


def _spread(count: int, most: int) -> list[int]:
    """Positions from the first to the last, a round number apart."""
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, count) if count <= step * most)
    return [*range(0, count - 1, step), count - 1]


def _cells(heading: str, columns: list[Any], rows: Mapping[str, Array], digits: int = 5) -> list[list[str]]:
    def text(value: float) -> str:
        return "-" if np.isnan(value) else f"{value + 0.0:.{digits}g}"

    return [[heading, *map(str, columns)], *([label, *map(text, values)] for label, values in rows.items())]


def steady_profile_cells(scenario: Scenario) -> list[list[str]]:
    """Some ages of the last steady state."""
    profiles = scenario.profiles[-1]
    shown = _spread(len(profiles["age"]), _FEW + 1)
    return _cells("Age", profiles["age"][shown].tolist(), {name: row[shown] for name, row in by_age(profiles).items()})


def welfare_cells(path: Path, base: str | None) -> Iterator[tuple[str, list[list[str]]]]:
    """For each dimension, a caption and some cohorts: those alive in period 1, then some that are born later."""
    for name, cohorts in (path.welfare or {}).items():
        born = cohorts["born"]
        alive = int((born <= 1).sum())
        later = [int(np.searchsorted(born, period)) for period in (10, 25) if period < born[-1]]
        shown = sorted({*(alive - 1 - step for step in _spread(alive, _FEW - 1)), *later, len(born) - 1})
        rows = {"age in period 1": np.where(born <= 1, cohorts["age_at_reform"], np.nan), "gain, %": cohorts["gain"]}
        cells = _cells(
            "Born", period_labels(path, born[shown]), {label: row[shown].round(6) for label, row in rows.items()}, 3
        )
        yield f"Welfare of the {name}, in % of their consumption in {base or 'the initial steady state'}", cells


def profile_cells(path: Path) -> Iterator[tuple[str, list[list[str]], list[list[str]]]]:
    """For each variable: its name, some ages in some periods, and the same ages of some cohorts."""
    assert path.profiles
    ages, last = path.profiles["age"], len(path.time) - 1
    shown = np.array(_spread(len(ages), _SOME))
    periods = np.array(sorted({period for period in (0, 1, 2, 5, 10, 25, 50, last) if period <= last}))
    born = np.array(sorted({1 - len(ages) * share // 4 for share in (3, 2, 1)} | {*periods[1:-1].tolist()}))
    lived = born[:, None] + shown
    for name, values in by_age(path.profiles).items():
        of_cohorts = np.where((lived >= 0) & (lived <= last), values[lived.clip(0, last), shown], np.nan)
        by_period = dict(zip(map(str, period_labels(path, periods)), values[periods][:, shown], strict=True))
        by_cohort = dict(zip(map(str, period_labels(path, born)), of_cohorts, strict=True))
        heading = "Date" if path.dates else "Period"
        columns = ages[shown].tolist()
        yield name, _cells(f"{heading}, and age", columns, by_period, 4), _cells("Born, and age", columns, by_cohort, 4)
