"""What the user is told about the data and the mode, beyond the numbers."""

from __future__ import annotations

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.core.failures import Failure
from modc.estimation.likelihood import Likelihood
from modc.estimation.mode import OTHER_PEAK, Peak
from modc.estimation.posterior import Posterior
from modc.estimation.state_space import LinearModel
from modc.numerics.arrays import Array
from modc.run.notices import notice
from modc.run.state import RunState

# A series' mean is suspect if it lies this many of the series' standard deviations from the model's.
_MANY_DEVIATIONS = 4.0


def remark_on_means(state: RunState, names: list[str], likelihood: Likelihood, model: LinearModel, at: At) -> None:
    observations = likelihood.observations
    distances, is_trending = observations.distances(model), likelihood.has_unit_root(model)
    for column, name in enumerate(names):
        series = distances[~np.isnan(distances[:, column]), column]
        if is_trending[column] or len(series) < 10 or not abs(series.mean()) > _MANY_DEVIATIONS * series.std() > 0:
            continue
        means = f"'{name}' has the mean {observations.means[column]:.4g} in the data and {observations.means[column] - series.mean():.4g} in the model"
        gap = f"which are {abs(series.mean()) / series.std():.0f} of its standard deviations apart"
        notice(state, f"{means}, {gap}: check the constant and the units of its observation equation", at)


def remark_on_peak(state: RunState, posterior: Posterior, peak: Peak, at: At) -> None:
    unknowns = posterior.unknowns
    names, subject = unknowns.names, "posterior" if unknowns.priors else "likelihood"
    for position in np.flatnonzero(peak.sides).tolist():
        side, bound = ("lower", unknowns.lower) if peak.sides[position] < 0 else ("upper", unknowns.upper)
        where = (
            f"{names[position]} is at its {side} bound, {bound[position]:.6g}, and the {subject} still rises towards it"
        )
        notice(state, f"{where}: widen the bound, or calibrate it", unknowns.rows[position].at)
    for ridge in peak.ridges:
        members = listing([names[position] for position in ridge], 20)
        if len(ridge) == 1:
            notice(
                state,
                f"{members} has no effect on the {subject} at the mode, so its value says nothing: calibrate it",
                at,
            )
        else:
            fact = f"the mode is on a ridge: {members} can move together with hardly a change in the {subject}"
            notice(state, f"{fact}, so their values are one choice of many. Calibrate one of them", at)
    if beyond := peak.curvature.beyond_edge:
        members = listing([names[position] for position in beyond], 20)
        cause = _why_none(state, posterior, next(iter(beyond.values())))
        edge = f"the mode is at the edge of the region where there is a {subject}"
        notice(state, f"{edge}: after a small move of {members}, {cause}", at)
    elif not peak.is_shown:
        members = listing([names[position] for position in _most_restless(peak)])
        notice(
            state,
            f"the search stalled before it had shown this point to be a peak: look at {members} with mode_check",
            at,
        )


def remark_on_other_peak(state: RunState, peak: Peak, first_height: float, at: At) -> None:
    if peak.height.log_posterior > first_height + OTHER_PEAK:
        lower = f"the climb from the starting values ended lower, at {first_height:.4f}"
        notice(state, f"there may be several peaks: {lower}, and this is the highest that was found", at)


def _why_none(state: RunState, posterior: Posterior, point: Array) -> str:
    try:
        posterior.strict_height(point)
    except Failure as failure:
        return failure.error(state.model.place(None)).message.partition("\n")[0]
    except np.linalg.LinAlgError:
        return "the model is singular"
    return "the prior has no density"


def _most_restless(peak: Peak) -> list[int]:
    spectrum = peak.spectrum
    weights = np.abs(
        spectrum.vectors[:, 0] if spectrum.has_negative_root else (peak.gradient * peak.newton_step)[peak.free]
    )
    return peak.free[weights >= weights.max() / 3].tolist()
