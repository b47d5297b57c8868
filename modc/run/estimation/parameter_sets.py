"""The point that the option parameter_set names."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.estimation.inputs import Quantity
from modc.numerics.arrays import Array
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import Options
from modc.run.estimation.posterior import estimated_unknowns
from modc.run.notices import error_at
from modc.run.state import RunState


def chosen_point(state: RunState, options: Options, name: str, observed: Sequence[str]) -> tuple[list[Quantity], Array]:
    """The quantities that the set gives values to, and those values. Without a name it is the last estimation's mean,
    or its mode if it drew no sample."""
    kept = estimation_state(state)
    if not name:
        state.structures.require_heeded("parameter_set")
    if name == "calibration" or not (name or kept.estimated):
        return [], np.zeros(0)
    if name in ("prior_mean", "prior_mode"):
        unknowns = estimated_unknowns(state, options, observed, from_mode_file=False)
        if not unknowns.priors:
            raise error_at(state, f"parameter_set = {name} needs priors in estimated_params", options.at, name)
        values = [prior.mean if name == "prior_mean" else prior.mode() for prior in unknowns.priors]
        return unknowns.quantities, np.array(values)
    state.structures.require_heeded("parameter_set")
    if not kept.estimated or (name in ("posterior_mean", "posterior_median") and not kept.centers):
        before = "an estimation that samples the posterior" if kept.estimated else "an estimation"
        raise error_at(state, f"parameter_set = {name} needs {before} before it", options.at, name)
    posterior, mode = kept.estimated
    return posterior.unknowns.quantities, kept.centers.get(name or "posterior_mean", mode)
