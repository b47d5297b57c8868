"""What the stochastic commands compute, by the economist's names. Each part is also a table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from modc.core.results import ByName, SteadyState, name_hint
from modc.numerics.arrays import Array

_SUMMARY = ("mean", "standard_deviation", "variance", "skewness", "kurtosis")


@dataclass(frozen=True, eq=False)
class Table:
    """Each row has a label under each of `keys`, and a number in each of `columns`."""

    keys: tuple[str, ...]
    labels: Sequence[tuple[Any, ...]]
    columns: Sequence[str]
    values: Array

    def __post_init__(self) -> None:
        if self.values.shape != (len(self.labels), len(self.columns)):
            raise ValueError(f"a table by {self.keys[0]} has the wrong number of values")

    def to_frame(self) -> Any:
        import pandas

        index = pandas.MultiIndex.from_tuples(self.labels, names=self.keys)
        return pandas.DataFrame(self.values, index if self.keys[1:] else index.get_level_values(0), self.columns)


def _by_row(key: str, rows: Mapping[str, Any], columns: Sequence[str]) -> Table:
    values = [list(row.values()) if isinstance(row, dict) else row for row in rows.values()]
    return Table((key,), [(name,) for name in rows], columns, np.reshape(values, (len(rows), len(columns))))


def _by_column(key: str, columns: Mapping[str, Mapping[str, float]]) -> Table:
    names = list(next(iter(columns.values())))
    return _by_row(key, {name: [column[name] for column in columns.values()] for name in names}, list(columns))


@dataclass(eq=False)
class Stochastic:
    """One `stoch_simul`. The fields are those of the JSON, with arrays for its lists and NaN for its nulls."""

    order: int
    steady_state: SteadyState
    #: "terms", and for each variable its "coefficients".
    rule: dict[str, Any] = field(default_factory=dict)
    #: By shock and then by variable, from the period of impact.
    irfs: dict[str, dict[str, Array]] = field(default_factory=ByName)
    #: By the moment's name and then by variable.
    moments: dict[str, Any] = field(default_factory=ByName)
    #: From order 2: where the economy rests if shocks are expected and none comes.
    stochastic_steady_state: SteadyState | None = None
    #: The "mean" and the "largest" error of each equation.
    accuracy: dict[str, dict[str, float]] | None = None
    pruning: bool = False
    loglinear: bool = False
    #: The options that say what to print and to plot.
    display: dict[str, Any] = field(default_factory=dict)

    def to_frame(self, what: str = "moments") -> Any:
        """A pandas DataFrame of "moments", "irfs", "rule", "correlation", "variance_decomposition" and so on."""
        tables = self._tables()
        if what not in tables:
            raise LookupError(f"this stoch_simul has no table '{what}'; {name_hint(what, tables)}")
        return tables[what]().to_frame()

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(max_rows=60, na_rep="", float_format="{:.6g}".format)

    def _tables(self) -> dict[str, Callable[[], Table]]:
        """Each table that there is, made only when it is called for."""
        moments, names = self.moments, list(self.steady_state)
        tables: dict[str, tuple[Any, Callable[[], Table]]] = {
            "moments": (True, self._summary),
            "rule": (self.rule, self._rule),
            "irfs": (self.irfs, self._responses),
            "correlation": (moments.get("correlation"), lambda: _by_row("variable", moments["correlation"], names)),
            "variance_decomposition": (moments.get("variance_decomposition"), self._shares),
            "conditional_variance_decomposition": (moments.get("horizons"), self._conditional_shares),
            "spectral_density": (moments.get("spectral_density"), self._spectrum),
            "accuracy": (self.accuracy, lambda: _by_column("equation", self.accuracy or {})),
        }
        return {name: make for name, (exists, make) in tables.items() if exists}

    def _summary(self) -> Table:
        columns: dict[str, Any] = {"steady_state": self.steady_state}
        if self.stochastic_steady_state:
            columns["stochastic_steady_state"] = self.stochastic_steady_state
        columns |= {name: self.moments[name] for name in _SUMMARY if name in self.moments}
        for name, values in self.moments.get("autocorrelation", {}).items():
            for lag, value in enumerate(values, 1):
                columns.setdefault(f"autocorrelation_{lag}", {})[name] = value
        return _by_column("variable", columns)

    def _rule(self) -> Table:
        terms, coefficients = self.rule["terms"], self.rule["coefficients"]
        return Table(
            ("term",), [(term,) for term in terms], list(coefficients), np.array(list(coefficients.values())).T
        )

    def _responses(self) -> Table:
        blocks = [np.array(list(responses.values())).T for responses in self.irfs.values()]
        labels = [(shock, period) for shock in self.irfs for period in range(1, len(blocks[0]) + 1)]
        return Table(("shock", "period"), labels, list(self.steady_state), np.vstack(blocks))

    def _shares(self) -> Table:
        shares = self.moments["variance_decomposition"]
        return _by_row("variable", shares, list(next(iter(shares.values()))))

    def _conditional_shares(self) -> Table:
        shares = self.moments["conditional_variance_decomposition"]
        labels = [(name, horizon) for name in shares for horizon in self.moments["horizons"]]
        values = np.vstack([np.array(list(by_shock.values())).T for by_shock in shares.values()])
        return Table(("variable", "horizon"), labels, list(next(iter(shares.values()))), values)

    def _spectrum(self) -> Table:
        densities = self.moments["spectral_density"]
        labels = [(float(angle),) for angle in self.moments["frequencies"]]
        return Table(("frequency",), labels, list(densities), np.array(list(densities.values())).T)


@dataclass(eq=False)
class Forecast:
    """One `forecast`, from period 0. A variable stays between `lower` and `upper` with probability `coverage`."""

    time: Array
    coverage: float
    mean: dict[str, Array]
    lower: dict[str, Array]
    upper: dict[str, Array]

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each variable and period."""
        return self._table().to_frame()

    def _table(self) -> Table:
        labels = [(name, int(time)) for name in self.mean for time in self.time]
        values = np.array([np.concatenate(list(part.values())) for part in (self.mean, self.lower, self.upper)]).T
        return Table(("variable", "time"), labels, ["mean", "lower", "upper"], values)


@dataclass(eq=False)
class ConditionalForecast(Forecast):
    """One `conditional_forecast`. Its arrays run along `time`."""

    #: The mean of each controlled shock, and the standard deviation that the model gives it.
    shocks: dict[str, Array] = field(default_factory=dict)
    shock_deviations: dict[str, float] = field(default_factory=dict)
    #: The path that each held variable is given, with NaN where it is free.
    conditions: dict[str, Array] = field(default_factory=dict)
    #: The "mean", "lower" and "upper" without the conditions.
    unconditional: dict[str, dict[str, Array]] = field(default_factory=dict)
    #: If it goes on from the smoother: the "time" up to 0, its "dates", and the smoothed "variables" and the "data".
    history: dict[str, Any] | None = None
    #: Under "plots", the options of each command that draws it.
    display: dict[str, Any] = field(default_factory=dict)

    def _shock_table(self) -> Table:
        labels = [(int(time),) for time in self.time]
        return Table(("time",), labels, list(self.shocks), np.array(list(self.shocks.values())).T)
