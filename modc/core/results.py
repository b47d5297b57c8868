"""What a run computes, by the economist's names, and its JSON form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from modc.core.json_text import json_pieces
from modc.numerics.arrays import Array

RESULTS_FORMAT = 1
#: The tables that a `stoch_simul` may have.
STOCHASTIC_TABLES = """moments irfs rule correlation variance_decomposition conditional_variance_decomposition
    spectral_density accuracy""".split()
#: A scenario's lists of what comes from data, and the tables that a record of each may have.
ESTIMATION_RESULTS = {
    "estimations": (
        *("estimates", "estimates_covariance", "mode_check", "posterior", "draws", "posterior_irfs"),
        *("posterior_moments", "posterior_variance_decomposition", "posterior_conditional_variance_decomposition"),
    ),
    "smoothed": ("smoothed", "updated", "filtered", "smoothed_std", "measurement_errors", "smoothed_bands"),
    "decompositions": ("decomposition", "decomposition_by_group"),
    "identification": ("identification",),
    "model_comparisons": ("model_comparison",),
}

#: The same for households with risk.
HOUSEHOLD_RESULTS = {
    "distributions": ("inequality", "wealth", "policies", "mpc", "euler_errors"),
    "incidence": ("winners",),
}
#: So many of a file's own figures are drawn. A loop may make thousands, and each takes a moment.
MOST_FIGURES = 200


class ByName(dict[str, Any]):
    """A dict whose KeyError suggests the name that was meant."""

    def __missing__(self, name: str) -> Any:
        raise KeyError(f"no '{name}' here; {name_hint(name, self)}")


def name_hint(name: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    names = list(known)
    nearest = get_close_matches(str(name), names, 1)
    return f"did you mean '{nearest[0]}'?" if nearest else "there are: " + (", ".join(names[:20]) or "none")


class SteadyState(ByName):
    """The value of each endogenous variable."""

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each variable."""
        return _data_frame({"value": list(self.values())}, list(self), "variable")

    def _repr_html_(self) -> str:
        return frame_html(self.to_frame(), 60)


@dataclass(frozen=True, eq=False)
class Check:
    """The finite eigenvalues at a steady state, by modulus, and whether there is exactly one stable path."""

    eigenvalues: Array
    stable: bool
    verdict: str

    @property
    def moduli(self) -> Array:
        return np.abs(self.eigenvalues)


@dataclass(frozen=True, eq=False)
class Path(Mapping[str, Array]):
    """One simulation. `path["k"]` is an array along `path.time`, for an endogenous or an exogenous variable."""

    time: Array
    series: dict[str, Array]
    exogenous: dict[str, Array] = field(default_factory=dict)
    objective: float | None = None
    max_residual: float = 0.0
    iterations: int = 0
    continuous: bool = False
    #: For each constraint that binds, the first and last time of each spell.
    binding: dict[str, list[list[float]]] = field(default_factory=dict)
    #: What else the solver has to say, as plain JSON data: its method, an error estimate, a policy function.
    details: dict[str, Any] = field(default_factory=dict)
    #: The date of each time, if the file uses dates.
    dates: list[str] | None = None
    #: By parameter: the derivatives of the "series", the "exogenous" variables and the "objective".
    sensitivities: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: In discrete time: the values by name that it starts from, and those that it heads for, if there are any.
    initial: SteadyState | None = None
    terminal: SteadyState | None = None
    #: Of a life cycle: each "age", the "mean" of each variable and the "population" of each dimension, by time and age.
    profiles: dict[str, Any] | None = None
    #: By dimension: the period in which each cohort is "born", its "age_at_reform", and its "gain" in percent of
    #: consumption. The gain "against" each other scenario is under that one's name.
    welfare: dict[str, Any] | None = None
    #: After occbin_solver: the variables as they would be without the constraints.
    linear: dict[str, Array] | None = None

    def __getitem__(self, name: str) -> Array:
        return self.series[name] if name in self.series else ByName(self.series | self.exogenous)[name]

    def __iter__(self) -> Iterator[str]:
        return iter([*self.series, *self.exogenous])

    def __len__(self) -> int:
        return len(self.series) + len(self.exogenous)

    def shown(self, name: str) -> Array:
        """For display: NaN where `path[name]` has no real value, before any history and after a finite horizon."""
        values = np.array(self[name], dtype=float)
        if name in self.details.get("without_history", ()):
            values[0] = np.nan
        if self.details.get("finite_horizon"):
            values[-1] = np.nan
        return values

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each time, or each date, and a column for each variable."""
        return frame_along(dict(self), self.time, self.dates)

    def _repr_html_(self) -> str:
        return frame_html(frame_along({name: self.shown(name) for name in self}, self.time, self.dates), 20)

    __eq__ = object.__eq__
    __hash__ = object.__hash__


@dataclass(eq=False)
class Scenario:
    """What the file's commands computed in one scenario, in their order."""

    name: str
    parameters: dict[str, float | None] = field(default_factory=ByName)
    steady_states: list[SteadyState] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)
    #: For each `resid` command, the residual of each static equation.
    residuals: list[dict[str, float]] = field(default_factory=list)
    #: The text of `model_info` and `model_diagnostics`.
    reports: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    #: The variables of each `rplot` command.
    plots: list[list[str]] = field(default_factory=list)
    #: For each `stoch_simul`: its rule, impulse responses and moments.
    stochastic: list[Any] = field(default_factory=list)
    #: For each `forecast`: the mean path and its bands.
    forecasts: list[Any] = field(default_factory=list)
    #: For each `evaluate_planner_objective`: "conditional" and "unconditional" welfare.
    planner_welfare: list[dict[str, Any]] = field(default_factory=list)
    #: By parameter: the derivatives of the "steady_states", of the "stochastic" results and of the other "parameters".
    sensitivities: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: For each `calibration`: the values that it found for its parameters.
    calibrations: list[dict[str, float]] = field(default_factory=list)
    #: For each `estimation`, each run of the smoother, each decomposition of its shocks and each `identification`.
    estimations: list[Any] = field(default_factory=list)
    smoothed: list[Any] = field(default_factory=list)
    decompositions: list[Any] = field(default_factory=list)
    identification: list[Any] = field(default_factory=list)
    #: Of a life cycle, for each steady state: as a path's profiles, without the axis of time.
    profiles: list[dict[str, Any]] = field(default_factory=list)
    #: Of households with risk: a record for each steady state, and one of who gains from each path.
    distributions: list[Any] = field(default_factory=list)
    incidence: list[Any] = field(default_factory=list)
    model_comparisons: list[Any] = field(default_factory=list)
    #: For each `osr`: the least "loss", and the "parameters" that give it.
    simple_rules: list[dict[str, Any]] = field(default_factory=list)
    #: The figures that the file's MATLAB code has drawn, as data.
    figures: list[dict[str, Any]] = field(default_factory=list)
    #: The names of the files that its statements write, and what they hold.
    files: list[str] = field(default_factory=list)
    _file_contents: dict[str, Any] = field(default_factory=dict, repr=False)

    @property
    def has_estimation_results(self) -> bool:
        return any(getattr(self, kind) for kind in ESTIMATION_RESULTS)

    @property
    def path(self) -> Path:
        """The last simulation."""
        if not self.paths:
            raise LookupError(f"scenario '{self.name}' has no simulation")
        return self.paths[-1]

    @property
    def steady_state(self) -> SteadyState:
        """The last steady state."""
        if not self.steady_states:
            raise LookupError(f"scenario '{self.name}' has no steady state")
        return self.steady_states[-1]

    def _repr_html_(self) -> str:
        from html import escape

        parts = [f"<h4>Scenario {escape(self.name)}</h4>"]
        if states := self.steady_states:
            columns = {f"steady state {number}": list(state.values()) for number, state in enumerate(states, 1)}
            parts.append(frame_html(_data_frame(columns, list(states[0]), None), 60))
        parts += [each._repr_html_() for each in (*self.paths[:10], *self.stochastic)]
        from_data = (*self.estimations, *self.smoothed[-1:], *self.identification, *self.model_comparisons)
        parts += [each._repr_html_() for each in from_data]
        parts += [each._repr_html_() for each in (*self.distributions[-1:], *self.incidence)]
        remarks = [check.verdict for check in self.checks] + self.notices
        remarks += [f"Objective: {path.objective:.8g}" for path in self.paths if path.objective is not None]
        return "".join(parts + [f"<pre>{escape(remark)}</pre>" for remark in remarks])


@dataclass(eq=False)
class Run:
    """Everything that one run of a file computed: the content of the JSON document."""

    model: str
    scenarios: list[Scenario] = field(default_factory=list)
    skipped: list[dict[str, Any]] = field(default_factory=list)
    long_names: dict[str, str] = field(default_factory=dict)
    error: dict[str, Any] | None = None
    #: The scenario from which all values are percentage changes, if they are.
    relative_to: str | None = None
    continuous: bool = False
    #: What `fit` found: its "parameters", its "targets", and what they leave "undetermined".
    fit: dict[str, Any] | None = None
    #: The LaTeX files that the write_latex commands ask for. They need the model, so the JSON does not list them.
    latex: dict[str, Any] = field(default_factory=dict)

    def to_json(self) -> str:
        return "".join(json_pieces(self.document()))

    def document(self) -> dict[str, Any]:
        return {
            "format": RESULTS_FORMAT,
            "model": self.model,
            "scenarios": [_scenario_document(scenario) for scenario in self.scenarios],
            "skipped": self.skipped,
            "long_names": self.long_names,
            "relative_to": self.relative_to,
            "continuous": self.continuous,
            "error": self.error,
        } | ({"fit": self.fit} if self.fit else {})


def _data_frame(columns: dict[str, Any], index: Any, index_name: str | None) -> Any:
    import pandas

    return pandas.DataFrame(columns, index=pandas.Index(index, name=index_name))


def frame_along(columns: dict[str, Any], time: Array, dates: list[str] | None) -> Any:
    """A pandas DataFrame with a row for each time, or for each date if there are any."""
    if not dates:
        return _data_frame(columns, time, "time")
    import pandas

    frequency = dates[-1].strip("0123456789")
    if frequency == "S" or dates[0].startswith("-"):
        return _data_frame(columns, dates, "date")
    year, _, within = dates[0].partition(frequency)
    month = {"Y": 1, "Q": 3, "M": 1}[frequency] * int(within or 1)
    first = pandas.Period(year=int(year), month=month, freq=frequency)
    return _data_frame(columns, first + (time - time[0]).astype(int), "date")


def frame_html(frame: Any, most_rows: int) -> str:
    return frame.to_html(max_rows=most_rows, max_cols=20, na_rep="", float_format="{:.6g}".format)


def _public_fields(record: Any) -> dict[str, Any]:
    return {name: value for name, value in vars(record).items() if not name.startswith("_")}


def _scenario_document(scenario: Scenario) -> dict[str, Any]:
    checks = [
        {
            "moduli": check.moduli,
            "stable": check.stable,
            "real": check.eigenvalues.real,
            "imaginary": check.eigenvalues.imag,
            "verdict": check.verdict,
        }
        for check in scenario.checks
    ]
    kinds = ("paths", "stochastic", "forecasts", *ESTIMATION_RESULTS, *HOUSEHOLD_RESULTS)
    records = {kind: list(map(_public_fields, getattr(scenario, kind))) for kind in kinds}
    return _public_fields(scenario) | {"checks": checks} | records
