"""The fields of oo_ that hold an estimation's mode."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from modc.estimation.inputs import Kind
from modc.matlab.values import EMPTY, Excerpt, Value, column, simplest
from modc.run.estimation.findings import ModeFound
from modc.run.matlab.fields.kinds import UNREAD, Field, each, followed, result
from modc.run.state import RunState

_ESTIMATION = frozenset({"estimation"})


def by_kind(state: RunState, values: Mapping[str, Any]) -> dict[str, Value]:
    from modc.estimation.saved_mode import in_dynare_order, quantity_named

    # The parameters come first here, and last in the vector of the mode.
    ordered = sorted(
        in_dynare_order(values, state.model.endogenous), key=lambda name: name not in state.parameters.index
    )
    groups: dict[str, Any] = {}
    for name in ordered:
        kind, first, second = quantity_named(name)
        noise = "measurement_errors" if first in state.model.endogenous else "shocks"
        group = {Kind.PARAMETER: "parameters", Kind.STDERR: f"{noise}_std", Kind.CORRELATION: f"{noise}_corr"}[kind]
        groups.setdefault(group, {})[f"{first}_{second}" if second else first] = values[name]
    return groups


def _note_mode(state: RunState, found: ModeFound) -> None:
    from modc.estimation.saved_mode import in_dynare_order

    estimation, held = found.estimation, state.structures.held
    mode, prefix = estimation.mode or {}, "posterior" if estimation.has_priors else "mle"
    held[f"oo_.{prefix}_mode"] = by_kind(state, mode["values"])
    held[f"oo_.{prefix}_std_at_mode"] = by_kind(state, estimation.at_mode("std"))
    names = list(mode["values"])
    order = [names.index(name) for name in in_dynare_order(names, state.model.endogenous)]
    optimisation = {
        "mode": simplest(column(np.array(list(mode["values"].values()))[order])),
        "Variance": simplest(mode["covariance"][np.ix_(order, order)]),
        "log_density": float(mode["log_posterior"]) if found.was_sought else EMPTY,
    }
    held["oo_.posterior"] = Excerpt("oo_.posterior", {"optimization": optimisation})
    if estimation.has_priors:
        laplace = {"LaplaceApproximation": np.nan if mode["laplace"] is None else float(mode["laplace"])}
        held["oo_.MarginalDensity"] = Excerpt("oo_.MarginalDensity", laplace)


FIELDS: dict[str, Field] = {
    **{
        path: followed(path, frozenset({"parameter_set"}), _ESTIMATION)
        for path in ("oo_.posterior_mode", "oo_.mle_mode")
    },
    **each("oo_", "posterior_std_at_mode mle_std_at_mode posterior MarginalDensity", result(renewed_by=_ESTIMATION)),
    "oo_.prior": UNREAD,
}
NEWS: dict[Any, Any] = {ModeFound: _note_mode}
