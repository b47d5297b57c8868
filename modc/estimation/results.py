"""What estimation computes, by the economist's names. The fields are those of the JSON."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import nan
from typing import Any, NamedTuple

import numpy as np

from modc.core.results import frame_along, frame_html, name_hint
from modc.estimation.posterior_tables import BAND_PARTS, posterior_tables
from modc.numerics.arrays import Array
from modc.solvers.perturbation.results import Table

#: In a decomposition: the part of the state before the sample, that of all shocks together, and that of the shocks
#: which are in no group.
INITIAL, SHOCKS, OTHERS = "initial", "shocks", "others"
Tables = dict[str, Callable[[], Table]]


class _WithTables:
    def _tables(self) -> Tables:
        """Each table that there is, made only when it is called for. The first is the main one."""
        raise NotImplementedError

    def _table(self, what: str | None) -> Table:
        tables = self._tables()
        if what is not None and what not in tables:
            raise LookupError(f"there is no table '{what}' here; {name_hint(what, tables)}")
        return tables[what or next(iter(tables))]()

    def to_frame(self, what: str | None = None) -> Any:
        """A pandas DataFrame of the main table, or of the one that is named."""
        table = self._table(what)
        frame = table.to_frame()
        words = [key for key in table.keys[1:] if key in ("prior", "date", "group")]
        return frame.reset_index(words) if words else frame

    def _repr_html_(self) -> str:
        return frame_html(self.to_frame(), 60)


def _table_of(keys: tuple[str, ...], labels: Sequence[tuple[Any, ...]], columns: Mapping[str, Any]) -> Table:
    values = np.array(list(columns.values()), dtype=float).reshape(len(columns), len(labels))
    return Table(keys, labels, list(columns), values.T)


def _along_time(
    record: Smoothed | Decomposition, key: str, blocks: Mapping[Any, Mapping[str, Array]] | Mapping[str, Array]
) -> Table:
    """A row for each period. With a `key`, there is a block of such rows for each of its values."""
    clocks = {"time": record.time.tolist()} | ({"date": record.dates} if record.dates else {})
    periods = list(zip(*clocks.values(), strict=True))
    if not key:
        return _table_of(tuple(clocks), periods, blocks)
    names = next(iter(blocks.values()))
    columns = {name: np.concatenate([block[name] for block in blocks.values()]) for name in names}
    return _table_of((key, *clocks), [(label, *period) for label in blocks for period in periods], columns)


@dataclass(eq=False)
class Estimation(_WithTables):
    """One `estimation`. Its quantities are named as "rho", "stderr e" and "corr e,u"."""

    #: The number of periods.
    observations: int
    #: Where the search starts: "values" by quantity, "log_likelihood", "log_prior" and "log_posterior".
    initial: dict[str, Any]
    #: "values", "std", "log_likelihood", "log_prior", "log_posterior" and "laplace". Then "covariance", a matrix in the
    #: order of the values; "at_bound", with "lower" or "upper" by quantity; and "ridges", lists of quantities.
    mode: dict[str, Any] | None = None
    #: If it was sampled: "mean", "std", "median", "hpd", "ess" and "r_hat" by quantity, "acceptance" by chain,
    #: "log_data_density", and more. docs/sampling.md lists all its parts.
    posterior: dict[str, Any] | None = None
    #: By quantity: "shape" (None without a prior), "mean", "std", and the bounds "lower" and "upper" of the search.
    #: With a prior also "grid" and "density", to draw it by.
    priors: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: With mode_check, by quantity: a "grid" through the mode, with "log_posterior" and "log_likelihood" along it.
    slices: dict[str, dict[str, Array]] | None = None
    #: The observed variables. A "stderr" or "corr" of one of them is that of the error in measuring it.
    measured: list[str] = field(default_factory=list)
    #: The options that say what to print and to plot.
    display: dict[str, Any] = field(default_factory=dict)
    #: (chains, draws, quantities + 1), with the log posterior last. They are too many for the JSON.
    _draws: Array | None = field(default=None, repr=False)

    @property
    def draws(self) -> Any:
        """A pandas DataFrame with a row for each chain and kept draw, and a column for each quantity."""
        self._require_draws()
        return self.to_frame("draws").iloc[:, :-1]

    def to_arviz(self) -> Any:
        """The draws as ArviZ's data, with the log posterior as "lp" among the sample's statistics."""
        draws = self._require_draws()
        try:
            import arviz
        except ImportError:
            raise ImportError('to_arviz needs ArviZ: in modc\'s folder, run pip install ".[arviz]"') from None
        by_name = {name: draws[:, :, column] for column, name in enumerate(self.initial["values"])}
        groups = {"posterior": by_name, "sample_stats": {"lp": draws[:, :, -1]}}
        return arviz.from_dict(**groups) if arviz.__version__.startswith("0.") else arviz.from_dict(groups)

    def _require_draws(self) -> Array:
        if self._draws is None:
            reason = "they are in the CSV file beside the JSON" if self.posterior else "it did not sample the posterior"
            raise LookupError(f"this estimation has no draws here: {reason}")
        return self._draws

    @property
    def has_priors(self) -> bool:
        return any(prior.get("shape") for prior in self.priors.values())

    def at_mode(self, part: str) -> dict[str, float]:
        """The mode's "values" or "std" for each quantity, with NaN for what was not computed."""
        given = (self.mode or {}).get(part) or {}
        return {name: nan if given.get(name) is None else given[name] for name in self.initial["values"]}

    def _tables(self) -> Tables:
        tables: Tables = {"estimates": self._estimates}
        if self.mode and self.mode.get("covariance") is not None:
            tables["estimates_covariance"] = self._covariance
        if self.slices:
            tables["mode_check"] = self._slices
        if self.posterior:
            tables |= posterior_tables(self.posterior, self._draws)
        return tables

    def _estimates(self) -> Table:
        start = self.initial["values"]
        priors = [self.priors.get(name, {}) for name in start]
        parts = {"prior_mean": "mean", "prior_std": "std"} if self.has_priors else {}
        parts |= {"lower": "lower", "upper": "upper"}
        columns = {heading: [prior.get(part) for prior in priors] for heading, part in parts.items()}
        found = {"initial": start, "mode": self.at_mode("values"), "std": self.at_mode("std")}
        columns |= {heading: list(values.values()) for heading, values in found.items()}
        if self.posterior:
            columns |= {f"posterior_{part}": list(self.posterior[part].values()) for part in ("mean", "std")}
        if not self.has_priors:
            return _table_of(("quantity",), [(name,) for name in start], columns)
        labels = [(name, prior.get("shape") or "") for name, prior in zip(start, priors, strict=True)]
        return _table_of(("quantity", "prior"), labels, columns)

    def _covariance(self) -> Table:
        assert self.mode
        names = list(self.mode["values"])
        return Table(("quantity",), [(name,) for name in names], names, np.array(self.mode["covariance"], dtype=float))

    def _slices(self) -> Table:
        slices = self.slices or {}
        labels = [(name, value) for name, cut in slices.items() for value in cut["grid"].tolist()]
        parts = ("log_posterior", "log_likelihood")
        columns = {part: np.concatenate([cut[part] for cut in slices.values()]) for part in parts}
        return _table_of(("quantity", "value"), labels, columns)


@dataclass(eq=False)
class Smoothed(_WithTables):
    """One run of the smoother. Variables include their steady state and any trend, and are logs under loglinear."""

    #: From 1.
    time: Array
    dates: list[str] | None
    #: By name: the expectations given the whole sample.
    variables: dict[str, Array]
    shocks: dict[str, Array]
    measurement_errors: dict[str, Array] = field(default_factory=dict)
    #: The observations, in the units of `variables`. NaN is missing.
    data: dict[str, Array] = field(default_factory=dict)
    #: Each variable's steady state, and each observed variable's trend. With prefilter, the data's means are in them.
    constants: dict[str, float] = field(default_factory=dict)
    trends: dict[str, Array] = field(default_factory=dict)
    #: The expectation of each period given the data up to it.
    updated: dict[str, Array] = field(default_factory=dict)
    #: With filtered_vars, by the number of steps as text and then by variable: what each period expects so far ahead.
    filtered: dict[str, dict[str, Array]] = field(default_factory=dict)
    #: With smoothed_state_uncertainty: the standard deviation of each variable, given the whole sample.
    uncertainty: dict[str, Array] = field(default_factory=dict)
    #: Over a posterior's draws, where the series above are means: for "variables", "shocks" and "updated", each one's
    #: "mean", "median", "lower" and "upper". The last two hold the share `coverage` of the draws.
    bands: dict[str, dict[str, dict[str, Array]]] = field(default_factory=dict)
    coverage: float | None = None
    #: Besides the options: under "forecast", the position among the scenario's forecasts of the one that goes on from here.
    display: dict[str, Any] = field(default_factory=dict)

    def to_frame(self, what: str | None = None) -> Any:
        """The smoothed variables and shocks, or "updated", "filtered", "smoothed_std" and so on."""
        table = self._table(what)
        if what in ("filtered", "smoothed_bands"):
            return super().to_frame(what)
        return frame_along(dict(zip(table.columns, table.values.T, strict=True)), self.time, self.dates)

    def _tables(self) -> Tables:
        series = {
            "smoothed": self.variables | self.shocks,
            "updated": self.updated,
            "smoothed_std": self.uncertainty,
            "measurement_errors": self.measurement_errors,
        }
        tables: Tables = {name: partial(_along_time, self, "", columns) for name, columns in series.items() if columns}
        if self.filtered:
            by_steps = {int(steps): expected for steps, expected in self.filtered.items()}
            tables["filtered"] = partial(_along_time, self, "steps", by_steps)
        if self.bands:
            banded = self.bands["variables"] | self.bands["shocks"]
            blocks = {name: {part: bands[part] for part in BAND_PARTS} for name, bands in banded.items()}
            tables["smoothed_bands"] = partial(_along_time, self, "variable", blocks)
        return tables


@dataclass(eq=False)
class Decomposition(_WithTables):
    """One `shock_decomposition` or `initial_condition_decomposition`."""

    time: Array
    dates: list[str] | None
    #: By variable and then by shock, with "initial" for the state before the sample. The parts add up to `totals`, the
    #: smoothed variable's distance from its steady state and trend. For the initial conditions, the parts are the
    #: variables of the first period, with "shocks" for the rest.
    series: dict[str, dict[str, Array]]
    totals: dict[str, Array] = field(default_factory=dict)
    of_initial_conditions: bool = False
    #: With use_shock_groups: the shocks of each group.
    groups: dict[str, list[str]] = field(default_factory=dict)
    #: Each variable's steady state.
    constants: dict[str, float] = field(default_factory=dict)
    #: Under "plots", the options of each command that draws it.
    display: dict[str, Any] = field(default_factory=dict)

    def parts(self, variable: str, groups: Mapping[str, Sequence[str]]) -> dict[str, Array]:
        """A variable's parts with the shocks of each group added up. Those in no group are "others"."""
        own = self.series[variable]
        if not groups:
            return dict(own)
        grouped = {INITIAL}.union(*groups.values())
        if others := [shock for shock in own if shock not in grouped]:
            groups = {**groups, OTHERS: [*groups.get(OTHERS, ()), *others]}
        sums = {group: np.sum([own[shock] for shock in shocks], axis=0) for group, shocks in groups.items()}
        return sums | {INITIAL: own[INITIAL]}

    def _tables(self) -> Tables:
        tables: Tables = {"decomposition": partial(self._by, {})}
        if self.groups:
            tables["decomposition_by_group"] = partial(self._by, self.groups)
        return tables

    def _by(self, groups: Mapping[str, Sequence[str]]) -> Table:
        return _along_time(self, "variable", {name: self.parts(name, groups) for name in self.series})


@dataclass(eq=False)
class Identification(_WithTables):
    """One `identification`."""

    #: The point at which it was judged, by quantity.
    values: dict[str, float]
    #: The groups of quantities that the data cannot tell apart. A group of one does not show in the data at all.
    unidentified: list[list[str]]
    #: For the others: the standard error that a sample of `periods` would give, and the value's size next to it.
    std: dict[str, float]
    strength: dict[str, float]
    periods: int
    display: dict[str, Any] = field(default_factory=dict)

    def _tables(self) -> Tables:
        return {"identification": self._strengths}

    def _strengths(self) -> Table:
        """A quantity's group is numbered from 1, and is 0 if it is identified."""
        group_of = {name: number for number, group in enumerate(self.unidentified, 1) for name in group}
        found = {"value": self.values, "std": self.std, "strength": self.strength}
        columns = {heading: [values.get(name) for name in self.values] for heading, values in found.items()}
        return _table_of(("quantity", "group"), [(name, group_of.get(name, 0)) for name in self.values], columns)


class Evidence(NamedTuple):
    """What an estimation says for its model. The log densities of the data are NaN if it has none."""

    #: Where it was found, in words.
    source: str
    laplace: float
    from_draws: float
    has_converged: bool = True
    #: The number of periods and the observed series, if they are known.
    sample: tuple[int, frozenset[str]] | None = None


def evidence_of(estimation: Estimation, source: str) -> Evidence:
    mode, posterior = estimation.mode or {}, estimation.posterior or {}
    densities = (mode.get("laplace"), posterior.get("log_data_density"))
    laplace, from_draws = (nan if density is None else density for density in densities)
    sample = estimation.observations, frozenset(estimation.measured)
    return Evidence(source, laplace, from_draws, not posterior.get("not_converged"), sample)


@dataclass(eq=False)
class Comparison(_WithTables):
    """One `model_comparison`. Each dict is by model."""

    #: Where the densities of the data come from: "laplace" or "draws".
    estimator: str
    prior: dict[str, float]
    log_data_density: dict[str, float]
    #: The density of the data over that of the first model.
    bayes_factor: dict[str, float]
    probability: dict[str, float]
    #: Where each model's estimation was found.
    sources: dict[str, str] = field(default_factory=dict)
    display: dict[str, Any] = field(default_factory=dict)

    def _tables(self) -> Tables:
        parts = ("prior", "log_data_density", "bayes_factor", "probability")
        columns = {part: list(getattr(self, part).values()) for part in parts}
        return {"model_comparison": partial(_table_of, ("model",), [(name,) for name in self.prior], columns)}
