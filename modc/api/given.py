"""The exogenous paths and the shocks' variances that a caller gives in place of the file's."""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModelError
from modc.core.results import name_hint
from modc.run.state import Given


def given_shocks(model: CompiledModel, exogenous: Any, variances: Any) -> Given:
    if model.continuous and (exogenous is not None or variances is not None):
        raise ModelError("exogenous and variances are for a model in discrete time")
    paths = () if exogenous is None else _values_by_period(model, exogenous)
    return Given(paths, {} if variances is None else _covariances(model, variances))


def _require_exogenous(model: CompiledModel, name: Any) -> None:
    if name not in model.exogenous:
        raise ModelError(f"there is no exogenous variable '{name}'; {name_hint(str(name), model.exogenous)}")


def _values_by_period(model: CompiledModel, frame: Any) -> tuple[tuple[str, int | str, float], ...]:
    import pandas

    if not isinstance(frame, pandas.DataFrame):
        raise ModelError(f"exogenous is a DataFrame with a column for each variable, and not {type(frame).__name__}")
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise ModelError("exogenous has a period or a variable twice")
    periods, given = list(map(_period, frame.index)), []
    for name in frame.columns:
        _require_exogenous(model, name)
        for period, value in zip(periods, frame[name].tolist(), strict=True):
            if pandas.isna(value):
                continue
            if not (isinstance(value, Real) and math.isfinite(value)):
                raise ModelError(f"exogenous gives '{name}' the value {value!r} in period {period}, which is no number")
            given.append((name, period, float(value)))
    return tuple(given)


def _period(label: Any) -> int | str:
    """A number from 1, or a date as a model file writes it."""
    import pandas

    if isinstance(label, pandas.Period):
        forms = {"Y": "{0.year}Y", "A": "{0.year}Y", "Q": "{0.year}Q{0.quarter}", "M": "{0.year}M{0.month}"}
        if label.freqstr in ("Y-DEC", "A-DEC", "Q-DEC", "M"):
            return forms[label.freqstr[0]].format(label)
    if isinstance(label, str):
        return label
    if isinstance(label, Real) and float(label) >= 1 and float(label).is_integer():
        return int(float(label))
    advice = "number its rows from 1, the first period of the simulation, or give it a PeriodIndex"
    raise ModelError(f"exogenous has a row labelled {label}: {advice}")


def _covariances(model: CompiledModel, variances: Any) -> dict[frozenset[str], float]:
    if hasattr(variances, "columns"):
        entries = [((row, column), value) for column in variances.columns for row, value in variances[column].items()]
    elif hasattr(variances, "items"):
        entries = list(variances.items())
    else:
        raise ModelError(f"variances are given by name, as in a dict, and not as {type(variances).__name__}")
    covariances: dict[frozenset[str], float] = {}
    for key, value in entries:
        names = key if isinstance(key, tuple) and len(key) == 2 else (key,)
        for name in names:
            _require_exogenous(model, name)
            if model.perturbation and name in model.perturbation.deterministic:
                raise ModelError(f"'{name}' is declared by varexo_det, so it has no variance")
        if not (isinstance(value, Real) and math.isfinite(value)):
            raise ModelError(f"variances gives {key!r} the value {value!r}, which is no number")
        if not math.isclose(covariances.setdefault(frozenset(names), float(value)), value):
            raise ModelError(f"variances gives {key!r} two different values")
    return covariances
