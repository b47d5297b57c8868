"""An estimation's draws summed up by the economist's names, with notices on how far to trust them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.special import logsumexp

from modc.core.compiled_model import At
from modc.core.errors import counted, listing
from modc.core.results import ByName
from modc.estimation.sampling.convergence import LEAST_SAMPLE, MOST_R_HAT, Convergence, convergence_of
from modc.estimation.sampling.data_density import log_data_density
from modc.estimation.sampling.nuts import Nuts
from modc.estimation.sampling.other_peaks import missed_peak
from modc.estimation.sampling.particles import Tempering
from modc.estimation.sampling.random_walk import RandomWalk
from modc.estimation.sampling.saved import Sampling
from modc.estimation.sampling.summary import density_of, spread_of
from modc.estimation.unknowns import Unknowns
from modc.run.estimation.sampling import Drawn
from modc.run.notices import notice
from modc.run.state import RunState

# A trace is thinned to about so many draws of each chain.
_TRACE_POINTS = 300
# A random walk with a rate of acceptance outside these limits is badly tuned.
_LEAST_ACCEPTANCE, _MOST_ACCEPTANCE = 0.1, 0.6
# Populations disagree if their log densities of the data are this far apart.
_OTHER_DENSITY = 1.0
# The bounds of estimated_params are worth a notice if this share of the draws lies beyond them.
_NOTABLE_SHARE = 0.01
_MOST_NAMED = 40


def posterior_record(state: RunState, drawn: Drawn, searched: Unknowns, coverage: float, at: At) -> dict[str, Any]:
    """`searched` has the bounds of the search for the mode."""
    draws, sampling, unknowns = drawn.draws, drawn.sampling, drawn.posterior.unknowns
    record: dict[str, Any] = {"method": sampling.method, "chains": len(draws), "draws": draws.shape[1]}
    record |= {part: ByName() for part in "mean std median hpd ess ess_tail r_hat density trace".split()}
    verdicts, stride = {}, math.ceil(draws.shape[1] / _TRACE_POINTS)
    for position, name in enumerate(unknowns.names):
        own = np.ascontiguousarray(draws[:, :, position])
        spread, verdict = spread_of(own.ravel(), coverage), convergence_of(own)
        grid, density = density_of(own.ravel(), verdict.sample_size, unknowns.lower[position], unknowns.upper[position])
        found = {
            "mean": float(spread.mean),
            "std": math.sqrt(spread.variance),
            "median": float(spread.median),
            "hpd": [float(spread.lower), float(spread.upper)],
            "ess": verdict.sample_size,
            "ess_tail": verdict.tail_sample_size,
            "r_hat": verdict.r_hat,
            "density": {"grid": grid, "density": density},
            "trace": own[:, ::stride].copy(),
        }
        for part, value in found.items():
            record[part][name] = value
        verdicts[name] = verdict
    record |= {"coverage": coverage, "trace_stride": stride} | _of_the_sampler(sampling)
    record["not_converged"] = [name for name, verdict in verdicts.items() if not verdict.is_reached]
    record["log_data_density"] = _data_density(drawn, float(np.median(list(record["ess"].values()))))

    _remark_on_convergence(state, record, verdicts, at)
    _remark_on_sampler(state, record, at)
    _remark_on_bounds(state, drawn, searched, at)
    if not sampling.populations and drawn.posterior.space.is_quick and not record["not_converged"]:
        _remark_on_missed_peak(state, drawn, record, at)
    return record


def _of_the_sampler(sampling: Sampling) -> dict[str, Any]:
    chains, populations = sampling.chains, sampling.populations
    if populations:
        return {
            "acceptance": [population.acceptance for population in populations],
            "stages": [population.stage for population in populations],
            "log_data_densities": [population.log_density for population in populations],
        }
    found: dict[str, Any] = {"acceptance": [chain.tallies["acceptance"] / chain.tallies["steps"] for chain in chains]}
    if sampling.method == RandomWalk.name:
        found["jscale"] = [float(chain.memory["scale"] * np.median(chain.memory["scales"])) for chain in chains]
    if sampling.method == Nuts.name:
        found["step_size"] = [chain.memory["step_size"] for chain in chains]
        for name in ("gradients", "divergences", "edges", "cut_short"):
            found[name] = int(sum(chain.tallies.get(name, 0) for chain in chains))
    return found


def _data_density(drawn: Drawn, sample_size: float) -> float:
    if densities := [population.log_density for population in drawn.sampling.populations]:
        return float(logsumexp(densities) - math.log(len(densities)))
    return log_data_density(drawn.posterior, drawn.workers, drawn.draws, sample_size, drawn.seeds.data_density)


def _remark_on_convergence(state: RunState, record: dict[str, Any], verdicts: dict[str, Convergence], at: At) -> None:
    if not record["not_converged"]:
        return
    failing = [verdicts[name] for name in record["not_converged"]]
    facts = []
    if r_hats := [verdict.r_hat for verdict in failing if verdict.r_hat > MOST_R_HAT]:
        facts.append(f"R-hat reaches {max(r_hats):.2f}, where at most {MOST_R_HAT} is wanted")
    sizes = [size for verdict in failing for size in (verdict.sample_size, verdict.tail_sample_size)]
    if small := [size for size in sizes if size < LEAST_SAMPLE]:
        facts.append(
            f"the draws are worth as few as {min(small):.0f} independent ones, where {LEAST_SAMPLE} are wanted"
        )
    evidence = ", and ".join(facts) or "they are too short to judge, or hardly moved"
    advice = {
        Tempering.name: "Raise the number of particles, as in posterior_sampler_options = ('particles', 50000)",
        Nuts.name: "Raise mh_replic. If the posterior may have several peaks, use posterior_sampling_method = 'hssmc'",
    }.get(record["method"], "Raise mh_replic, or use posterior_sampling_method = 'nuts'")
    names = listing(record["not_converged"], _MOST_NAMED)
    notice(
        state, f"the chains have not converged for {names}, so do not rely on this posterior: {evidence}. {advice}", at
    )


def _remark_on_sampler(state: RunState, record: dict[str, Any], at: At) -> None:
    rate = float(np.mean(record["acceptance"]))
    if record["method"] == RandomWalk.name and not _LEAST_ACCEPTANCE <= rate <= _MOST_ACCEPTANCE:
        fault = "too long" if rate < _LEAST_ACCEPTANCE else "too short"
        text = f"the random walk accepts {rate:.0%} of its steps, so they are {fault}"
        notice(state, f"{text}: without mh_jscale, or with mh_tune_jscale, modc tunes them", at)
    if record.get("divergences"):
        fact = f"NUTS had {counted(record['divergences'], 'divergence')}"
        doubt = "so it may miss a narrow part of the posterior"
        advice = "posterior_sampler_options = ('target_acceptance', 0.95) makes its steps shorter"
        notice(state, f"{fact}, {doubt}: {advice}", at)
    if record.get("cut_short"):
        fact = f"{record['cut_short']:,} of NUTS's trajectories reached their greatest length, which slows it down"
        notice(state, f"{fact}: the posterior may have a long ridge, which the command identification would show", at)
    if (gap := np.ptp(record.get("log_data_densities", [0.0]))) > _OTHER_DENSITY:
        fact = f"the populations' log densities of the data differ by {gap:.1f}, so that figure is rough"
        notice(state, f"{fact}: raise the number of particles", at)


def _remark_on_bounds(state: RunState, drawn: Drawn, searched: Unknowns, at: At) -> None:
    points = drawn.draws[:, :, :-1]
    shares = ((points < searched.lower) | (points > searched.upper)).mean(axis=(0, 1))
    if names := [name for name, share in zip(searched.names, shares, strict=True) if share > _NOTABLE_SHARE]:
        fact = f"draws of {listing(names)} lie beyond the bounds in estimated_params"
        rule = "as in Dynare, those hold only in the search for the mode, and only a prior's own ends limit the draws"
        notice(state, f"{fact}: {rule}", at)


def _remark_on_missed_peak(state: RunState, drawn: Drawn, record: dict[str, Any], at: At) -> None:
    rows = drawn.draws.reshape(-1, drawn.draws.shape[2])
    point = missed_peak(drawn.posterior, drawn.workers, rows, drawn.seeds.other_peaks)
    if point is None:
        return
    record["other_peak"] = values = ByName(drawn.posterior.unknowns.by_name(point))
    farthest = sorted(values, key=lambda name: -abs(values[name] - record["mean"][name]) / record["std"][name])
    where = listing([f"{name} = {values[name]:.4g}" for name in farthest[:3]])
    fact = f"the posterior has another high peak, near {where}, which the chains have not visited"
    notice(state, f"{fact}, so do not rely on them: posterior_sampling_method = 'hssmc' covers all peaks", at)
