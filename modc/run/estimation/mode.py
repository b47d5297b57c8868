"""An estimation's mode, whether it is sought or given, and its record by the economist's names."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.results import ByName
from modc.estimation.curvature import Curvature
from modc.estimation.mode import Peak, find_mode, peak_at, slice_through
from modc.estimation.posterior import Posterior
from modc.estimation.results import Estimation
from modc.estimation.surface import Height
from modc.estimation.unknowns import Unknowns
from modc.numerics.arrays import Array
from modc.run.estimation.mode_file import mode_file_curvature
from modc.run.estimation.options import Options
from modc.run.estimation.remarks import remark_on_other_peak, remark_on_peak
from modc.run.notices import notice
from modc.run.state import RunState

#: A given point counts as a mode if Newton's step from it promises less than this. Dynare's searches stop sooner.
NEAR_PEAK = 0.5
# A prior is drawn at so many points, without this much probability in each tail.
_PRIOR_POINTS, _PRIOR_TAIL = 101, 0.005
# A slice reaches so many standard deviations to each side, unless mode_check_neighbourhood_size gives a share.
_SLICE_DEVIATIONS, _SLICE_SHARE, _SLICE_POINTS = 3.0, 0.5, 41


def sought_peak(state: RunState, posterior: Posterior, options: Options) -> Peak:
    say, subject = state.request.say, "posterior" if posterior.unknowns.priors else "likelihood"
    peak, first_height = find_mode(
        posterior, say and (lambda height: say(f"seeking the mode: log {subject} {height:.4f}"))
    )
    remark_on_peak(state, posterior, peak, options.at)
    remark_on_other_peak(state, peak, first_height, options.at)
    return peak


def given_peak(state: RunState, posterior: Posterior, options: Options) -> Peak:
    """As in Dynare, only a mode file says that the starting point is a mode, and its Hessian is the one that counts."""
    unknowns, at = posterior.unknowns, options.at
    if options["mode_file"]:
        saved = mode_file_curvature(state, options.values, unknowns.names, at)
        if saved is not None or options.count("cova_compute", 1):
            peak = peak_at(posterior, unknowns.initial, known=None if saved is None else Curvature(saved, {}))
            if peak.promised_gain > NEAR_PEAK:
                doubt = "so its standard deviations mean little: without mode_compute = 0, modc climbs from there"
                notice(state, f"the mode file's point is not a mode for this model and these data, {doubt}", at)
            return peak
    count = len(unknowns.rows)
    unknown = Curvature(np.full((count, count), np.nan), {})
    return Peak(unknowns.initial, posterior.initial_height, np.full(count, np.nan), unknown, np.zeros(count, dtype=int))


def first_record(posterior: Posterior, periods: int, display: dict[str, Any]) -> Estimation:
    """With all that is known before the search."""
    unknowns = posterior.unknowns
    initial = {"values": ByName(unknowns.by_name(unknowns.initial))} | _heights(posterior.initial_height)
    return Estimation(periods, initial, priors=_priors(unknowns), display=display)


def _heights(height: Height) -> dict[str, float]:
    return {
        "log_likelihood": height.log_likelihood,
        "log_prior": height.log_prior,
        "log_posterior": height.log_posterior,
    }


def mode_by_name(unknowns: Unknowns, peak: Peak) -> dict[str, Any]:
    names, is_known = unknowns.names, not np.isnan(peak.curvature.matrix).all()
    covariance = peak.covariance() if is_known else peak.curvature.matrix
    return {
        "values": ByName(unknowns.by_name(peak.point)),
        "std": ByName(unknowns.by_name(np.sqrt(np.diag(covariance)))),
        **_heights(peak.height),
        "laplace": peak.laplace() if unknowns.priors and is_known else None,
        "covariance": covariance,
        "at_bound": {
            name: "lower" if side < 0 else "upper" for name, side in zip(names, peak.sides, strict=True) if side
        },
        "ridges": [[names[position] for position in ridge] for ridge in peak.ridges] if is_known else [],
    }


def _priors(unknowns: Unknowns) -> dict[str, dict[str, Any]]:
    described = {
        name: {"shape": None, "mean": None, "std": None, "lower": lower, "upper": upper}
        for name, lower, upper in zip(unknowns.names, unknowns.lower.tolist(), unknowns.upper.tolist(), strict=True)
    }
    for row, prior in zip(unknowns.rows, unknowns.priors, strict=False):
        # The ends are left out, since a density may be infinite there.
        grid = np.linspace(*prior.tails(_PRIOR_TAIL), _PRIOR_POINTS + 2)[1:-1]
        described[row.quantity.name] |= {"shape": row.shape, "mean": prior.mean, "std": prior.deviation}
        described[row.quantity.name] |= {"grid": grid, "density": np.exp(prior.log_density(grid))}
    return ByName(described)


def slices_through(posterior: Posterior, peak: Peak, options: Options) -> dict[str, dict[str, Array]]:
    unknowns, sizes = posterior.unknowns, np.where(peak.point == 0, 1.0, np.abs(peak.point))
    reach = options.number("mode_check_neighbourhood_size", _SLICE_SHARE) * sizes
    if options["mode_check_neighbourhood_size"] is None:
        curvatures = np.diag(peak.curvature.matrix)
        reach = np.where(curvatures > 0, _SLICE_DEVIATIONS / np.sqrt(np.abs(curvatures)), reach)
    lowest, highest = np.maximum(peak.point - reach, unknowns.lower), np.minimum(peak.point + reach, unknowns.upper)
    lowest = np.where(np.isinf(lowest), peak.point - sizes, lowest)
    highest = np.where(np.isinf(highest), peak.point + sizes, highest)
    count, slices = options.count("mode_check_number_of_points", _SLICE_POINTS, least=2), ByName()
    for position, name in enumerate(unknowns.names):
        grid = np.unique(np.append(np.linspace(lowest[position], highest[position], count), peak.point[position]))
        log_posterior, log_likelihood = slice_through(posterior, peak.point, position, grid)
        slices[name] = {"grid": grid, "log_posterior": log_posterior, "log_likelihood": log_likelihood}
    return slices
