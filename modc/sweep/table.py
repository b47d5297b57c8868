"""A sweep's outcomes as one table: a row for each point and scenario, in the order that the user gave."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from modc.numerics.tolerances import ROUNDING_ERROR
from modc.report.saving import csv_text
from modc.report.terminal import number_text, text_table
from modc.sweep.points import Point, Points
from modc.sweep.solving import Outcome

MOST_PRINTED_COLUMNS = 6


class Row(NamedTuple):
    point: Point
    label: str
    outcome: Outcome

    def value(self, statistic: str, variable: str) -> float | None:
        return self.outcome["values"].get(statistic, {}).get(variable)


class SweepTable:
    def __init__(self, points: Points, outcomes: Mapping[Point, list[Outcome]], times: list[float]) -> None:
        self.names, self._labelled = points.names, bool(points.labels)
        labels = points.labels or [""] * len(points.values)
        self.rows = [
            Row(point, label, outcome)
            for point, label in zip(points.values, labels, strict=True)
            for outcome in outcomes[point]
        ]
        #: The variables that each statistic is known for.
        self.variables: dict[str, dict[str, Any]] = {}
        for row in self.rows:
            for statistic, values in row.outcome["values"].items():
                self.variables.setdefault(statistic, {}).update(dict.fromkeys(values))
        self._dated = [f"at_{time:g}" for time in times]

    def has(self, fact: str) -> bool:
        return any(row.outcome.get(fact) is not None for row in self.rows)

    def main_statistic(self, percent: bool) -> str | None:
        """The one to show: what was asked for, or else the first that differs between the points."""
        known = [name for name in ("std", "steady", "impact", "final", "mode") if name in self.variables]
        asked = [name for name in ["change"] * percent + self._dated if name in self.variables]
        return next(iter(asked or [name for name in known if self._varies(name)] or known), None)

    def _varies(self, statistic: str) -> bool:
        first: dict[tuple[str, str], float] = {}
        return any(
            abs(first.setdefault((row.outcome["scenario"], name), value) - value) > ROUNDING_ERROR * (1 + abs(value))
            for row in self.rows
            for name, value in row.outcome["values"].get(statistic, {}).items()
        )

    def csv(self) -> str:
        facts = ["scenario", "status", "reason"]
        facts += [fact for fact in ("objective", "stable", "max_residual", "iterations") if self.has(fact)]
        facts += ["notices"]
        columns = [(statistic, name) for statistic, names in self.variables.items() for name in names]
        taken = {*self.names, *self.variables.get("steady", ())}
        own = [f"{fact}_" if fact in taken else fact for fact in (["label", *facts] if self._labelled else facts)]
        header = [*self.names, *own, *(_heading(*column) for column in columns)]
        rows = (
            [
                *row.point,
                *[row.label] * self._labelled,
                *map(row.outcome.get, facts),
                *(row.value(*column) for column in columns),
            ]
            for row in self.rows
        )
        return csv_text([header, *rows])

    def summary(self, percent: bool) -> str:
        statistic = self.main_statistic(percent) or ""
        names = list(self.variables.get(statistic, ()))[:MOST_PRINTED_COLUMNS]
        facts = ["objective"] * self.has("objective")
        cells = [["scenario", *self.names, "status", *facts, *(_heading(statistic, name) for name in names)]]
        for row in self.rows:
            numbers = [*map(row.outcome.get, facts), *(row.value(statistic, name) for name in names)]
            point = [f"{value:.8g}" for value in row.point]
            cells.append([row.outcome["scenario"], *point, row.outcome["status"], *map(number_text, numbers)])
        return text_table(cells, "the CSV file has them all")

    def notices(self, percent: bool) -> list[str]:
        notices = []
        if noted := [row for row in self.rows if row.outcome.get("notices")]:
            notices.append(f"{self._some(noted, 'have notices')}: {noted[0].outcome['notices']}")
        if unstable := [row for row in self.rows if row.outcome.get("stable") is False]:
            notices.append(self._some(unstable, "fail their check of the eigenvalues"))
        if not self.variables and not self.failure():
            notices.append("nothing was solved: the file has no steady or simulation command")
        if self.variables:
            notices += [f"no path has the date {name[3:]}" for name in self._dated if name not in self.variables]
        if self.variables and percent and "change" not in self.variables:
            notices.append("--percent needs two steady states to compare, so levels are shown")
        return notices

    def failure(self) -> str:
        failures = [row for row in self.rows if row.outcome["status"] != "ok"]
        return f"{self._some(failures, 'failed')}: {failures[0].outcome['reason']}" if failures else ""

    def _some(self, rows: list[Row], what: str) -> str:
        point = ", ".join(f"{name} = {value:.8g}" for name, value in zip(self.names, rows[0].point, strict=True))
        return f"{len(rows)} of {len(self.rows)} solves {what}, the first at {point}"


def _heading(statistic: str, variable: str) -> str:
    return variable if statistic == "steady" else f"{variable}.{statistic}"
