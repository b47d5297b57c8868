"""Which chains an estimation goes on with: new ones, those of an interrupted run, or those of load_mh_file."""

from __future__ import annotations

import json
from collections.abc import Callable
from copy import deepcopy
from dataclasses import asdict, replace
from itertools import count
from pathlib import Path

import numpy as np

from modc.core.errors import counted
from modc.estimation.curvature import Spectrum
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.chain import Chain
from modc.estimation.sampling.particles import Tempering
from modc.estimation.sampling.random_walk import RandomWalk
from modc.estimation.sampling.saved import Sampling, load_sampling
from modc.estimation.sampling.slices import Slice
from modc.estimation.sampling.start import scattered_start
from modc.numerics.arrays import Array
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import Options
from modc.run.estimation.sampler_options import Plan
from modc.run.notices import error_at, notice
from modc.run.state import RunState


def chains_file(state: RunState) -> Path | None:
    """Each sampling of each scenario has its own."""
    folder, number = state.request.resources.folder, estimation_state(state).samplings
    scenario = "" if state.request.scenario == "baseline" else f"_{state.request.scenario}"
    return folder and folder / f"{state.model.name}{scenario}_chains{number if number > 1 else ''}.npz"


def chains_to_add_to(state: RunState, options: Options, posterior: Posterior, fingerprint: str) -> Sampling | None:
    """For load_mh_file: those of this run's last sampling, or else the saved ones. Stale ones are an error."""
    earlier, file = estimation_state(state).sampling, chains_file(state)
    source = "of the estimation before this one"
    if earlier is None and file and file.exists():
        earlier, source = load_sampling(file), f"in '{file}'"
    if earlier and not earlier.is_for(posterior, fingerprint):
        difference = "another model or calibration" if earlier.fingerprint == fingerprint else "other data or priors"
        message = f"the chains {source} were drawn for {difference}, so load_mh_file cannot add to them"
        raise error_at(state, f"{message}\nleave load_mh_file out to start new chains", options.at, "load_mh_file")
    return earlier


def _settings(plan: Plan, seed: list[int]) -> dict[str, object]:
    return json.loads(json.dumps(asdict(plan) | {"seed": seed}))


def resumed_or_new(
    state: RunState, options: Options, posterior: Posterior, fingerprint: str, plan: Plan, seed: list[int]
) -> Sampling:
    """The saved sampling, if this very command began it. Otherwise one without chains."""
    names, start = posterior.unknowns.names, posterior.unknowns.initial
    witnesses, nothing = np.append(start, posterior(start))[None], np.zeros((0, 0, len(names) + 1))
    new = Sampling(plan.sampler.name, names, fingerprint, witnesses, _settings(plan, seed), nothing)
    return _saved_like(state, options, posterior, new) or new


def _saved_like(state: RunState, options: Options, posterior: Posterior, wanted: Sampling) -> Sampling | None:
    """Other chains in the file's place are set aside, since they may have taken hours."""
    file = chains_file(state)
    if not (file and file.exists()):
        return None
    saved = load_sampling(file)
    is_current = saved.is_for(posterior, wanted.fingerprint)
    if is_current and (saved.method, saved.settings) == (wanted.method, wanted.settings):
        return saved
    names = (file.with_stem(f"{file.stem}_earlier{number if number > 1 else ''}") for number in count(1))
    aside = file.rename(next(name for name in names if not name.exists()))
    reason = "with other options or another seed" if is_current else "for another model, other priors or other data"
    notice(state, f"the saved chains were drawn {reason}, so new ones start. They are now in '{aside}'", options.at)
    return None


def start_chains(
    sampling: Sampling, posterior: Posterior, plan: Plan, seed: list[int], spread: Callable[[], tuple[Array, Array]]
) -> None:
    """Gives a new sampling its chains. `spread` finds the center and the covariance that they start from."""
    sampler = plan.sampler
    if sampling.chains or isinstance(sampler, Tempering):
        return
    center, covariance = spread()
    sampling.length, sampling.first_kept = plan.length, int(plan.dropped_share * plan.length)
    tuning_steps = sampler.tuning_steps(sampling.first_kept)
    sampling.lead = max(0, tuning_steps - sampling.first_kept)
    sampling.draws = np.empty((plan.count, plan.length - sampling.first_kept, len(center) + 1))
    for number in range(plan.count):
        generator = np.random.default_rng([*seed, number])
        point = scattered_start(posterior, center, plan.scatter * np.linalg.cholesky(covariance), generator)
        chain = Chain(point, posterior(point), generator, tuning_steps=tuning_steps)
        sampler.prepare(posterior, chain, center, covariance)
        sampling.chains.append(chain)


def extended(state: RunState, options: Options, posterior: Posterior, earlier: Sampling, plan: Plan) -> Sampling:
    """The earlier chains with room for mh_replic more draws, or what an interrupted run has made of them."""
    if isinstance(plan.sampler, Tempering) or not plan.length:
        if plan.length:
            notice(state, "hssmc has no chains to add to, so its particles stay as they are", options.at)
        return earlier
    if plan.count != len(earlier.chains) and options["mh_nblocks"] is not None:
        notice(
            state,
            f"load_mh_file goes on with {counted(len(earlier.chains), 'chain')}, as many as there are",
            options.at,
        )
    is_saved = earlier is not estimation_state(state).sampling
    if is_saved and earlier.added == plan.length and not earlier.is_reported:
        return earlier
    longer = _with_room(earlier, plan)
    return longer if is_saved else _saved_like(state, options, posterior, longer) or longer


def _with_room(earlier: Sampling, plan: Plan) -> Sampling:
    draws = np.pad(earlier.draws, ((0, 0), (0, plan.length), (0, 0)))
    settings = earlier.settings | {"additions": [*earlier.settings.get("additions", ()), _settings(plan, [])]}
    longer = replace(earlier, draws=draws, chains=deepcopy(earlier.chains), settings=settings, is_reported=False)
    longer.length, longer.added = earlier.length + plan.length, plan.length

    sampler, changes = plan.sampler, {}
    if isinstance(sampler, RandomWalk) and not sampler.wanted_acceptance:
        changes = {"scales": np.array(sampler.scales), "scale": 1.0}
    kept = np.vstack(
        [rows[: earlier.rows_filled(chain), :-1] for rows, chain in zip(draws, earlier.chains, strict=True)]
    )
    if plan.renews_covariance and isinstance(sampler, RandomWalk | Slice) and len(kept) > kept.shape[1]:
        covariance = np.atleast_2d(np.cov(kept.T))
        if Spectrum(covariance).is_definite:
            changes["factor"] = np.linalg.cholesky(covariance)
    for chain in longer.chains:
        chain.memory |= changes
    return longer
