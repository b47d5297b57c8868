"""Households with risk as text, for the terminal and the report."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import isnan

import numpy as np

from modc.core.results import Scenario
from modc.report.sections import Section, number
from modc.solvers.households.risk.results import ByGroup, Distribution, Incidence

_LEVELS = {"mean": "mean", "median": "median", "gini": "Gini"}
_SHARES = {"bottom_50": "bottom 50%", "top_10": "top 10%", "top_1": "top 1%", "at_limit": "at its limit"}
# A table shows at most so many of the ages, and so many points of a grid.
_MOST_AGES, _MOST_POINTS = 7, 6


def distribution_sections(scenario: Scenario, in_full: bool) -> Iterator[Section]:
    """The first and the last steady state of each dimension, and each path. `in_full` adds the policies."""
    for dimension in dict.fromkeys(each.dimension for each in scenario.distributions):
        own = [each for each in scenario.distributions if each.dimension == dimension]
        shown = dict.fromkeys([own[0], own[-1]])
        labels = {each: f"steady state {each.steady_state}" if len(shown) > 1 else "" for each in shown}
        yield from _inequality(dimension, labels)
        yield from _propensities(dimension, labels)
        if in_full:
            yield _policies(own[-1])
    yield from map(_winners, scenario.incidence)


def _percent(share: float, sign: str = "", digits: int = 1) -> str:
    return "-" if isnan(share) else f"{round(100 * share, digits) + 0.0:{sign}.{digits}f}%"


def _inequality(dimension: str, labels: Mapping[Distribution, str]) -> Iterator[Section]:
    cells, remarks = [["", *_LEVELS.values(), *_SHARES.values()]], []
    for each, label in labels.items():
        for name, row in each.inequality.items():
            numbers = [*(number(row[key]) for key in _LEVELS), *(_percent(row[key]) for key in _SHARES)]
            cells.append([", ".join(filter(None, [name, label])), *numbers])
        for equation, error in each.euler_errors.items():
            subject = ", ".join(filter(None, [equation, label]))
            sizes = f"mean {error['mean']:.1e}, largest {error['largest']:.1e}"
            remarks.append(f"Euler errors between grid points, {subject}: {sizes}")
    if cells[1:]:
        yield Section(f"Distribution of {dimension}", cells, remarks)


def _propensities(dimension: str, labels: Mapping[Distribution, str]) -> Iterator[Section]:
    having = {label or "mean": each.mpc_by_group for each, label in labels.items() if each.mpc_by_group}
    if having:
        cells = [["", *having]]
        for title, kind, group in _shown_groups(next(iter(having.values()))):
            rows = [groups.get(kind, {}).get(group, {"mpc": np.nan}) for groups in having.values()]
            cells.append([title, *(number(round(row["mpc"], 3)) for row in rows)])
        yield Section(f"Marginal propensity of {dimension} to consume", cells, [])


def _winners(incidence: Incidence) -> Section:
    cells = [["", "mean gain", "winners"]]
    for title, kind, group in _shown_groups(incidence.groups):
        row = incidence.groups[kind][group]
        cells.append([title, _percent(row["gain"] / 100, "+", 2), _percent(row["winners"])])
    remark = "A gain is the lasting rise in consumption that would be as good, for those alive in period 1."
    simulation = f", simulation {incidence.path}" if incidence.path > 1 else ""
    return Section(f"Winners and losers among {incidence.dimension}{simulation}", cells, [remark])


def _policies(distribution: Distribution) -> Section:
    table = distribution._tables()["policies"]()
    ages, shocks, points = distribution.mass.shape
    chosen = np.ix_(spread(ages, 3), spread(shocks, 2), spread(points, _MOST_POINTS))
    rows = np.arange(distribution.mass.size).reshape(distribution.mass.shape)[chosen].ravel().tolist()
    cells = [[", ".join(table.keys), *table.columns[1:]]]
    cells += [[", ".join(map(number, table.labels[row])), *map(number, table.values[row, 1:])] for row in rows]
    return Section(f"Some policies of {distribution.dimension}, in steady state {distribution.steady_state}", cells, [])


def _shown_groups(groups: ByGroup) -> Iterator[tuple[str, str, str]]:
    """The title, the kind and the name of each."""
    for kind in (kind for kind in ("all", "age", "wealth", "income") if kind in groups):
        names: Sequence[str] = list(groups[kind])
        for name in (names[position] for position in spread(len(names), _MOST_AGES)):
            yield {"all": "all", "age": f"age {name}"}.get(kind, f"{kind}: {name}"), kind, name


def spread(count: int, most: int) -> list[int]:
    """At most so many of the positions, evenly from the first to the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist()
