"""The fields that hold the shocks: their schedule, their covariances, and the errors of measurement."""

from __future__ import annotations

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun
from modc.matlab.values import (
    EMPTY,
    Value,
    cell_column,
    flat,
    integer,
    is_empty,
    items,
    number,
    reals,
    simplest,
    struct_array,
    texts,
)
from modc.numerics.arrays import Array
from modc.run.estimation.kept import estimation_state
from modc.run.matlab.fields.kinds import Field, differs, doubt, fitted, fixed, require_no_text_cell, setting
from modc.run.matlab.variables import declared, names_of
from modc.run.state import RunState, Shock
from modc.run.stochastic.shocks import Covariance, covariance_matrix, stochastic_state
from modc.run.structures import ESTIMATING, STOCHASTIC, Unheeded

_READ_NOISE = STOCHASTIC | ESTIMATING
_SHOCK_FIELDS = ("exo_det", "exo_id", "multiplicative", "periods", "value")


def _has_plain_shocks(state: RunState) -> bool:
    """Whether Dynare 5 could hold them."""
    shocks = state.experiment.shocks
    return all(each.learnt_in is None and not each.dates and each.kind in ("values", "multiply") for each in shocks)


def _schedule(state: RunState) -> Value | None:
    if not _has_plain_shocks(state):
        return None
    rows = []
    for shock in state.experiment.shocks:
        is_det = shock.name in declared(state, "varexo_det")
        position = names_of(state, "exo_det" if is_det else "exo").index(shock.name) + 1
        periods = np.arange(shock.first, (shock.last or shock.first) + 1)
        parts = (float(is_det), position, float(shock.kind == "multiply"), periods, shock.amounts[:, None])
        rows.append(dict(zip(_SHOCK_FIELDS, map(simplest, parts), strict=True)))
    return struct_array(rows, _SHOCK_FIELDS, (-1, 1)) if rows else EMPTY


def _write_schedule(state: RunState, value: Value) -> None:
    rows = items(value)
    are_whole = all(isinstance(row, dict) and {"exo_id", "periods", "value"} <= row.keys() for row in rows)
    if not (are_whole and _has_plain_shocks(state)):
        raise CannotRun("modc cannot honour this change to M_.det_shocks")
    state.experiment.shocks = [shock for row in rows for shock in _shocks_in(state, row)]


def _shocks_in(state: RunState, row: dict[str, Value]) -> list[Shock]:
    names = names_of(state, "exo_det" if number(row.get("exo_det", 0.0)) else "exo")
    periods, amounts = flat(reals(row["periods"])), flat(reals(row["value"]))
    if not 1 <= integer(row["exo_id"]) <= len(names) or amounts.size not in (1, periods.size):
        raise CannotRun("a shock in M_.det_shocks has no such variable, or a wrong number of values")
    if row.get("type", "level") != "level":
        raise CannotRun("modc takes only shocks of the type 'level' from M_.det_shocks")
    require_no_text_cell(state, "M_.det_shocks", amounts)
    name, place = names[integer(row["exo_id"]) - 1], state.workspace.interpreter.place()
    kind = "multiply" if number(row.get("multiplicative", 0.0)) else "values"
    if periods.size and (np.diff(periods) == 1).all():
        return [Shock(name, periods[0], periods[-1], amounts, kind, None, place)]
    pairs = zip(*np.broadcast_arrays(periods, amounts), strict=True)
    return [Shock(name, period, period, np.array([amount]), kind, None, place) for period, amount in pairs]


def _covariances(state: RunState) -> Array:
    return covariance_matrix(stochastic_state(state).covariances, names_of(state, "exo"))


def _write_matrix(
    state: RunState, entries: dict[frozenset[str], Covariance], names: list[str], value: Value, field: str
) -> None:
    place, new = state.workspace.interpreter.place(), fitted(value, (len(names), len(names)), field)
    require_no_text_cell(state, field, new)
    # Of two entries that differ, the one above the diagonal counts, as in Dynare's Cholesky factor.
    for row, other in np.argwhere(np.triu(differs(covariance_matrix(entries, names), new))).tolist():
        entries[frozenset([names[row], names[other]])] = Covariance(new[row, other], (place.file, place.line or 0))


def _write_covariances(state: RunState, value: Value) -> None:
    _write_matrix(state, stochastic_state(state).covariances, names_of(state, "exo"), value, "M_.Sigma_e")


def _forget_covariances(state: RunState, cause: ModelError) -> None:
    unknown = {frozenset([name]): Covariance(np.nan, None, cause) for name in names_of(state, "exo")}
    stochastic_state(state).covariances |= unknown


def _covariance_doubt(state: RunState) -> ModelError | None:
    causes = (entry.cause for entry in stochastic_state(state).covariances.values())
    return doubt(state) or next(filter(None, causes), None)


def _correlations(state: RunState) -> Array:
    matrix = _covariances(state)
    deviations = np.sqrt(np.diag(matrix))
    correlations = np.where(matrix == 0, 0.0, matrix / np.outer(deviations, deviations))
    np.fill_diagonal(correlations, 1.0)
    return correlations


def _write_correlations(state: RunState, value: Value) -> None:
    own = _correlations(state)
    if not np.allclose(fitted(value, own.shape, "M_.Correlation_matrix"), own):
        raise CannotRun("modc takes the correlations from M_.Sigma_e, and M_.Correlation_matrix now has others")


def _forget_correlations(state: RunState, cause: ModelError) -> None:
    state.structures.held["M_.Correlation_matrix"] = cause
    state.structures.unheeded["M_.Correlation_matrix"] = Unheeded(cause, ESTIMATING)


def observed_names(state: RunState) -> list[str]:
    return list(state.options.get("varobs", declared(state, "varobs")))


def _write_observed(state: RunState, value: Value) -> None:
    state.options["varobs"] = () if is_empty(value) else tuple(name.rstrip() for name in texts(value))
    estimation_state(state).observed = list(state.options["varobs"])


def _observed_positions(state: RunState) -> Value | None:
    names = list(names_of(state, "endo"))
    positions = [names.index(name) + 1.0 for name in observed_names(state) if name in names]
    return simplest(np.array([positions])) if positions else None


def _errors(state: RunState) -> Value:
    """As in Dynare, it is one zero while there are none."""
    entries = stochastic_state(state).measurement_errors
    return covariance_matrix(entries, observed_names(state)) if entries else 0.0


def _write_errors(state: RunState, value: Value) -> None:
    entries = stochastic_state(state).measurement_errors
    if reals(value).size <= 1 and not reals(value).any():
        entries.clear()
    else:
        _write_matrix(state, entries, observed_names(state), value, "M_.H")


def _forget_errors(state: RunState, cause: ModelError) -> None:
    unknown = {frozenset([name]): Covariance(np.nan, None, cause) for name in observed_names(state)}
    stochastic_state(state).measurement_errors |= unknown


FIELDS: dict[str, Field] = {
    "M_.det_shocks": setting(
        _schedule,
        _write_schedule,
        STOCHASTIC | {"perfect_foresight_setup"},
        doubt=lambda state: state.experiment.blocked,
    ),
    "M_.Sigma_e": setting(
        _covariances, _write_covariances, _READ_NOISE, forget=_forget_covariances, doubt=_covariance_doubt
    ),
    "M_.Correlation_matrix": setting(
        _correlations, _write_correlations, ESTIMATING, forget=_forget_correlations, doubt=_covariance_doubt
    ),
    "M_.H": setting(_errors, _write_errors, _READ_NOISE, forget=_forget_errors),
    "options_.varobs": setting(
        lambda state: cell_column(observed_names(state)) if observed_names(state) else None,
        _write_observed,
        _READ_NOISE,
    ),
    "options_.varobs_id": fixed(_observed_positions, ESTIMATING),
}
