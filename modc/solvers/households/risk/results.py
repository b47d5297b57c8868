"""Households with risk, by the economist's names. The fields are those of the JSON, and each part is also a table."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np

from modc.core.results import name_hint
from modc.numerics.arrays import Array
from modc.solvers.perturbation.results import Table

#: By kind of group ("all", "age", "wealth", "income", or a shock) and then by group: its "share", and its means.
ByGroup = dict[str, dict[str, dict[str, float]]]


def _rows(keys: tuple[str, ...], rows: Mapping[tuple[str, ...], Mapping[str, float]]) -> Table:
    columns = list(next(iter(rows.values())))
    return Table(keys, list(rows), columns, np.array([[row[name] for name in columns] for row in rows.values()]))


def _group_table(groups: ByGroup) -> Table:
    return _rows(("by", "group"), {(kind, name): row for kind in groups for name, row in groups[kind].items()})


@dataclass(eq=False)
class Distribution:
    """The households of one dimension in one steady state.

    `mass`, `policies` and `mpc` have three axes: the age, of length 1 if lives are endless; the state of the shocks; and
    the point of the grids, with the last grid running fastest. A point is what the household brings into the period.
    """

    dimension: str
    #: Which of the scenario's steady states it belongs to, counting from 1.
    steady_state: int
    ages: Array | None
    #: The value of each shock in each state of the shocks.
    shocks: dict[str, Array]
    grids: dict[str, Array]
    mass: Array
    policies: dict[str, Array]
    #: For each state: the share of the households that end the period at each point of its grid.
    holdings: dict[str, Array]
    #: For each state and for consumption: its "mean", "gini", "top_10", the share "at_limit" and so on.
    inequality: dict[str, dict[str, float]]
    #: The "mean" and the "largest" error of each Euler equation.
    euler_errors: dict[str, dict[str, float]]
    #: The marginal propensity to consume, if the equations show which is the budget.
    mpc: Array | None = None
    mpc_by_group: ByGroup = field(default_factory=dict)

    def to_frame(self, what: str = "inequality") -> Any:
        """A pandas DataFrame of "inequality", "wealth", "policies", "mpc" or "euler_errors"."""
        tables = self._tables()
        if what not in tables:
            raise LookupError(f"these households have no table '{what}'; {name_hint(what, tables)}")
        return tables[what]().to_frame()

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(na_rep="", float_format="{:.4g}".format) if self.inequality else ""

    def _tables(self) -> dict[str, Callable[[], Table]]:
        def by_name(key: str, rows: Mapping[str, Any]) -> Callable[[], Table]:
            return lambda: _rows((key,), {(name,): row for name, row in rows.items()})

        tables: dict[str, tuple[Any, Callable[[], Table]]] = {
            "inequality": (self.inequality, by_name("variable", self.inequality)),
            "wealth": (self.holdings, self._wealth),
            "policies": (self.grids or self.shocks, self._policies),
            "mpc": (self.mpc_by_group, lambda: _group_table(self.mpc_by_group)),
            "euler_errors": (self.euler_errors, by_name("equation", self.euler_errors)),
        }
        return {name: make for name, (exists, make) in tables.items() if exists}

    @np.errstate(all="ignore")
    def _wealth(self) -> Table:
        """Its last two columns are the Lorenz curve."""
        labels = [(state, point) for state, grid in self.grids.items() for point in grid.tolist()]
        blocks = []
        for state, shares in self.holdings.items():
            held = np.cumsum(shares * self.grids[state])
            blocks.append(np.array([shares, np.cumsum(shares), held / (held[-1] if held[-1] > 0 else np.nan)]).T)
        return Table(("state", "value"), labels, ["share", "share_up_to", "held_up_to"], np.vstack(blocks))

    def _policies(self) -> Table:
        ages = [()] if self.ages is None else [(int(age),) for age in self.ages]
        shocks = list(zip(*(values.tolist() for values in self.shocks.values()), strict=True)) or [()]
        points = product(*(grid.tolist() for grid in self.grids.values()))
        labels = [age + shock + point for age, shock, point in product(ages, shocks, points)]
        keys = (*(() if self.ages is None else ("age",)), *self.shocks, *(f"{state}(-1)" for state in self.grids))
        columns = {"mass": self.mass, **self.policies} | ({} if self.mpc is None else {"mpc": self.mpc})
        return Table(keys, labels, list(columns), np.array([values.ravel() for values in columns.values()]).T)


@dataclass(eq=False)
class Incidence:
    """Who gains from a path, among the households that are alive when it becomes known.

    A `gain` is the percentage by which consumption in the first steady state would have to rise, for the rest of the
    household's life, to be as good as the path.
    """

    dimension: str
    #: Which of the scenario's paths it belongs to, counting from 1.
    path: int
    #: The mean "gain" of each group, and its share of "winners".
    groups: ByGroup
    #: At each point of the first steady state's Distribution.
    gain: Array

    def to_frame(self, what: str = "winners") -> Any:
        """A pandas DataFrame with a row for each group."""
        return self._tables()[what]().to_frame()

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(max_rows=30, na_rep="", float_format="{:.4g}".format)

    def _tables(self) -> dict[str, Callable[[], Table]]:
        return {"winners": lambda: _group_table(self.groups)}
