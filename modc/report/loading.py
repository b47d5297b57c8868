"""A saved JSON document back into a run. Keys that a document lacks keep their defaults; unknown ones are passed over."""

from __future__ import annotations

import json
import math
from dataclasses import fields
from typing import Any

import numpy as np

from modc.core.errors import ModelError, Place
from modc.core.results import RESULTS_FORMAT, ByName, Check, Path, Run, Scenario, SteadyState
from modc.estimation.results import Comparison, Decomposition, Estimation, Identification, Smoothed
from modc.numerics.arrays import Array
from modc.solvers.households.risk.results import Distribution, Incidence
from modc.solvers.perturbation.results import ConditionalForecast, Forecast, Stochastic


def parse_run(data: bytes, file: str) -> Run:
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as fault:
        place = Place(file, getattr(fault, "lineno", None))
        raise ModelError(f"this is not a JSON document: {getattr(fault, 'msg', fault)}", place) from None
    version = document.get("format") if isinstance(document, dict) else None
    if type(version) is not int or version < 1:
        raise ModelError("these are not modc's results: the document has no format number", Place(file))
    if version > RESULTS_FORMAT:
        message = f"these results are in format {version}, and this modc reads up to {RESULTS_FORMAT}: upgrade modc"
        raise ModelError(message, Place(file))
    try:
        return _record(Run, document, scenarios=[_scenario(entry) for entry in document["scenarios"]])
    except KeyError as missing:
        raise ModelError(f"these results are damaged: {missing} is missing", Place(file)) from None
    except (TypeError, ValueError, AttributeError) as fault:
        raise ModelError(f"these results are damaged: {fault}", Place(file)) from None


def _record(kind: Any, entry: dict[str, Any], **converted: Any) -> Any:
    names = [field.name for field in fields(kind) if field.name in entry and not field.name.startswith("_")]
    return kind(**({name: entry[name] for name in names} | converted))


def _scenario(entry: dict[str, Any]) -> Scenario:
    return _record(
        Scenario,
        entry,
        name=entry["name"],
        parameters=ByName(entry.get("parameters", {})),
        steady_states=[SteadyState(_numbers(state)) for state in entry.get("steady_states", ())],
        profiles=[_profiles(each, ()) for each in entry.get("profiles", ())],
        distributions=[_checked(_distribution(each)) for each in entry.get("distributions", ())],
        incidence=[
            _checked(_record(Incidence, each, **_trees(each, "groups gain"))) for each in entry.get("incidence", ())
        ],
        checks=[_check(check) for check in entry.get("checks", ())],
        paths=[_path(path) for path in entry.get("paths", ())],
        residuals=[_numbers(residuals) for residuals in entry.get("residuals", ())],
        stochastic=[_stochastic(result) for result in entry.get("stochastic", ())],
        sensitivities=_tree(entry.get("sensitivities", {})),
        forecasts=[_forecast(forecast) for forecast in entry.get("forecasts", ())],
        estimations=[_checked(_estimation(each)) for each in entry.get("estimations", ())],
        smoothed=[_checked(_smoothed(each)) for each in entry.get("smoothed", ())],
        decompositions=[_checked(_decomposition(each)) for each in entry.get("decompositions", ())],
        identification=[_checked(_identification(each)) for each in entry.get("identification", ())],
        model_comparisons=[_checked(_comparison(each)) for each in entry.get("model_comparisons", ())],
    )


def _checked(result: Any) -> Any:
    """Parts that do not fit each other fail here, where the file can be named."""
    for table in result._tables().values():
        table()
    return result


def _trees(entry: dict[str, Any], names: str) -> dict[str, Any]:
    """Those of the named parts that were computed."""
    return {name: _tree(entry[name]) for name in names.split() if entry.get(name) is not None}


def _estimation(entry: dict[str, Any]) -> Estimation:
    mode, posterior = entry.get("mode"), entry.get("posterior")
    return _record(
        Estimation,
        entry,
        initial=_tree(entry["initial"]),
        mode=mode and mode | _trees(mode, "values std covariance"),
        posterior=posterior and _posterior(posterior),
        priors={name: _prior(prior) for name, prior in entry.get("priors", {}).items()},
        **_trees(entry, "slices"),
    )


def _posterior(entry: dict[str, Any]) -> dict[str, Any]:
    parts = _trees(entry, "mean std median ess ess_tail r_hat density trace irfs moments")
    if "horizons" in parts.get("moments", ()):
        parts["moments"]["horizons"] = entry["moments"]["horizons"]
    return entry | parts | {"hpd": ByName(entry["hpd"]), "log_data_density": _tree(entry.get("log_data_density"))}


def _comparison(entry: dict[str, Any]) -> Comparison:
    return _record(Comparison, entry, **_trees(entry, "prior log_data_density bayes_factor probability"))


def _prior(entry: dict[str, Any]) -> dict[str, Any]:
    """JSON has null for an infinite bound, and for the deviation of a prior that has no finite one."""
    infinite = {"lower": -math.inf, "upper": math.inf} | ({"std": math.inf} if entry.get("shape") else {})
    restored = {part: value for part, value in infinite.items() if entry.get(part) is None}
    return entry | _trees(entry, "grid density") | restored


def _smoothed(entry: dict[str, Any]) -> Smoothed:
    parts = _trees(
        entry, "variables shocks measurement_errors data constants trends updated filtered uncertainty bands"
    )
    smoothed = _record(Smoothed, entry, time=np.array(entry["time"]), **parts)
    _require_along(smoothed.time, smoothed.data)
    return smoothed


def _decomposition(entry: dict[str, Any]) -> Decomposition:
    parts = _trees(entry, "series totals constants")
    decomposition = _record(Decomposition, {"dates": None} | entry, time=np.array(entry["time"]), **parts)
    if not decomposition.series:
        raise ValueError("a decomposition has no series")
    return decomposition


def _identification(entry: dict[str, Any]) -> Identification:
    return _record(Identification, entry, **_trees(entry, "values std strength"))


def _distribution(entry: dict[str, Any]) -> Distribution:
    parts = _trees(entry, "shocks grids mass policies holdings inequality euler_errors mpc mpc_by_group")
    return _record(Distribution, entry, ages=entry["ages"] and np.array(entry["ages"]), **parts)


def _require_along(time: Array, series: dict[str, Array]) -> None:
    for name, values in series.items():
        if np.shape(values) != time.shape:
            raise ValueError(f"'{name}' has {np.size(values)} values for {time.size} dates")


def _stochastic(entry: dict[str, Any]) -> Stochastic:
    moments = {
        name: part if name in ("method", "horizons") else _tree(part) for name, part in entry.get("moments", {}).items()
    }
    rule = entry.get("rule") and {"terms": entry["rule"]["terms"], "coefficients": _tree(entry["rule"]["coefficients"])}
    at_rest, errors = entry.get("stochastic_steady_state"), entry.get("accuracy")
    result = _record(
        Stochastic,
        entry,
        order=int(entry["order"]),
        steady_state=SteadyState(_numbers(entry["steady_state"])),
        stochastic_steady_state=at_rest and SteadyState(_numbers(at_rest)),
        rule=rule or {},
        irfs=_tree(entry.get("irfs", {})),
        moments=ByName(moments),
        accuracy=errors and _tree(errors),
    )
    return _checked(result)


def _forecast(entry: dict[str, Any]) -> Forecast:
    forecast = Forecast(
        np.array(entry["time"]), float(entry["coverage"]), *(_tree(entry[part]) for part in ("mean", "lower", "upper"))
    )
    if "conditions" in entry:
        parts = vars(forecast) | _trees(entry, "shocks shock_deviations conditions unconditional")
        history = entry.get("history")
        parts["history"] = history and history | _trees(history, "variables data") | {"time": np.array(history["time"])}
        forecast = _record(ConditionalForecast, entry, **parts)
    forecast._table()
    return forecast


def _tree(part: Any) -> Any:
    """Numbers and lists of numbers, under any depth of names."""
    if isinstance(part, dict):
        return ByName((name, _tree(inner)) for name, inner in part.items())
    if isinstance(part, list) and any(isinstance(item, dict) for item in part):
        return list(map(_tree, part))
    return np.array(part, dtype=float) if isinstance(part, list) else math.nan if part is None else float(part)


def _numbers(named: dict[str, Any]) -> dict[str, float]:
    return {name: math.nan if value is None else float(value) for name, value in named.items()}


def _check(entry: dict[str, Any]) -> Check:
    roots = np.array(entry["real" if "real" in entry else "moduli"], dtype=complex)
    roots.imag = entry.get("imaginary", 0.0)
    return Check(roots, entry["stable"], entry.get("verdict", "stable" if entry["stable"] else "not stable"))


def _path(entry: dict[str, Any]) -> Path:
    time = np.array(entry["time"])
    if time.ndim != 1 or not time.size or time.dtype.kind not in "if":
        raise ValueError("a path's time is not a list of numbers")

    def along_time(table: dict[str, Any]) -> dict[str, Array]:
        arrays = {name: np.array(values, dtype=float) for name, values in table.items()}
        _require_along(time, arrays)
        return arrays

    series, exogenous = along_time(entry["series"]), along_time(entry.get("exogenous", {}))
    residual = _numbers({"max_residual": entry.get("max_residual")})
    if entry.get("dates") and len(entry["dates"]) != len(time):
        raise ValueError("a path has more or fewer dates than times")
    slopes = _tree(entry.get("sensitivities", {}))
    ends = {end: SteadyState(_numbers(entry[end])) for end in ("initial", "terminal") if entry.get(end)}
    entry = entry | {"linear": entry.get("linear") and along_time(entry["linear"])}
    if not all(values.keys() >= series.keys() for values in ends.values()):
        raise ValueError("an end of a path lacks one of its variables")
    parts: dict[str, Any] = {"series": series, "exogenous": exogenous, "sensitivities": slopes, **residual, **ends}
    if entry.get("profiles"):
        parts["profiles"] = _profiles(entry["profiles"], time.shape)
    if entry.get("welfare"):
        parts["welfare"] = ByName((name, _cohorts(each)) for name, each in entry["welfare"].items())
    return _record(Path, entry, time=time, **parts)


def _profiles(entry: dict[str, Any], times: tuple[int, ...]) -> dict[str, Any]:
    ages, means, population = np.array(entry["age"], dtype=int), _tree(entry["mean"]), _tree(entry["population"])
    if any(np.shape(values) != (*times, len(ages)) for values in (*means.values(), *population.values())):
        raise ValueError("a profile has more or fewer values than ages")
    return {"age": ages, "mean": means, "population": population}


def _cohorts(entry: dict[str, Any]) -> dict[str, Any]:
    cohorts = {part: np.array(entry[part], dtype=int) for part in ("born", "age_at_reform")}
    cohorts |= {part: _tree(entry[part]) for part in ("gain", "against")}
    _require_along(cohorts["born"], {"gain": cohorts["gain"], "age_at_reform": cohorts["age_at_reform"]})
    _require_along(cohorts["born"], dict(cohorts["against"]))
    return cohorts
