"""An estimation's sampler, from its options to its draws and all that is worked out over them."""

from __future__ import annotations

import pickle
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from modc.core.workers import Workers, cluster, core_count, local_processes, this_process
from modc.estimation.inputs import Sample
from modc.estimation.mode import Peak
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.particles import Tempering, as_draws
from modc.estimation.sampling.running import chain_progress, particle_progress, run_to_end
from modc.estimation.sampling.saved import Sampling, fingerprint_of, save_sampling
from modc.numerics.arrays import Array
from modc.run.estimation.chains import chains_file, chains_to_add_to, extended, resumed_or_new, start_chains
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import Options
from modc.run.estimation.sampler_options import Plan, center_and_covariance, chosen_method, plan_of
from modc.run.notices import error_at, failures_at, notice
from modc.run.state import RunState
from modc.run.stochastic.shocks import seeds_of

WHERE_CHAINS_ARE = "modc saves its chains in the folder of --out, and looks for them there. It does not read Dynare's"
# Starting other processes takes a second or two, so they are used only for work of more seconds than this.
_WORTH_PROCESSES = 4.0
# Sequential Monte Carlo takes at least about so many stages.
_FEWEST_STAGES = 4
# A draw's smoother, responses and moments cost about so many values of the posterior.
_PREDICTION_COST = 40


class Seeds(NamedTuple):
    """Each use of random numbers has its own stream."""

    sampler: list[int]
    data_density: list[int]
    other_peaks: list[int]


@dataclass(frozen=True, eq=False)
class Drawn:
    #: Over the priors' whole support.
    posterior: Posterior
    sampling: Sampling
    #: (chains, draws, quantities + 1): those that are kept, with the log posterior last.
    draws: Array
    #: They hold that posterior.
    workers: Workers
    seeds: Seeds


@contextmanager
def sampled(
    state: RunState, options: Options, searched: Posterior, sample: Sample, peak: Peak, predictions: int
) -> Iterator[Drawn | None]:
    """The draws, with workers for so many `predictions`. None if load_mh_file is to report chains and there are none."""
    kept, posterior = estimation_state(state), searched.over_support()
    kept.samplings += 1
    seeds = Seeds(*([use, kept.samplings, *seeds_of(state)] for use in range(len(Seeds._fields))))
    fingerprint, method = fingerprint_of(posterior, sample), chosen_method(state, options)
    earlier = chains_to_add_to(state, options, posterior, fingerprint) if options["load_mh_file"] else None
    if earlier and earlier.method != method:
        notice(state, f"load_mh_file goes on with the chains' own sampler, '{earlier.method}'", options.at)
        method = earlier.method
    plan = plan_of(state, options, posterior.unknowns, method)
    if earlier:
        sampling = extended(state, options, posterior, earlier, plan)
    elif plan.length:
        if options["load_mh_file"]:
            notice(state, f"load_mh_file finds no chains, so new ones start: {WHERE_CHAINS_ARE}", options.at)
        sampling = resumed_or_new(state, options, posterior, fingerprint, plan, seeds.sampler)
        spread = partial(center_and_covariance, state, options, searched, peak, method)
        start_chains(sampling, posterior, plan, seeds.sampler, spread)
    else:
        yield None
        return

    file, say = chains_file(state), state.request.say or (lambda line: None)
    was_reported, work = sampling.is_reported, _evaluations_left(sampling, plan) + _PREDICTION_COST * predictions
    with failures_at(state, options.at), _workers(state, options, posterior, peak.point, work) as workers:
        if isinstance(plan.sampler, Tempering):
            progress = particle_progress(sampling, posterior, plan.sampler, workers, plan.count, seeds.sampler)
        else:
            progress = chain_progress(sampling, plan.sampler, workers)
        with _saving(state, options):
            run_to_end(sampling, progress, file, say)
        kept.sampling = sampling
        yield Drawn(posterior, sampling, _kept_draws(state, options, posterior, sampling, plan), workers, seeds)
    # Until now, the same command would have finished this addition to the chains. From now on it makes another.
    if file and sampling.added and not was_reported:
        sampling.is_reported = True
        with _saving(state, options):
            save_sampling(sampling, file)


@contextmanager
def _saving(state: RunState, options: Options) -> Iterator[None]:
    try:
        yield
    except ConnectionError:
        raise
    except OSError as fault:
        raise error_at(
            state, f"cannot save the chains as '{chains_file(state)}': {fault.strerror}", options.at
        ) from None


def _evaluations_left(sampling: Sampling, plan: Plan) -> float:
    if isinstance(plan.sampler, Tempering):
        unfinished = plan.count - sum(population.power == 1 for population in sampling.populations)
        return unfinished * plan.sampler.particles * _FEWEST_STAGES
    steps = sum(sampling.lead + sampling.length - chain.steps for chain in sampling.chains)
    return steps * plan.sampler.evaluations(len(sampling.names))


def _workers(
    state: RunState, options: Options, posterior: Posterior, point: Array, evaluations: float
) -> AbstractContextManager[Workers]:
    """Whichever they are, the draws are the same."""
    resources, began = state.request.resources, time.perf_counter()
    height = posterior(point)
    is_long = evaluations * (time.perf_counter() - began) > _WORTH_PROCESSES
    jobs = resources.jobs or (core_count() if is_long else 1)
    if jobs == 1 and not resources.scheduler:
        return nullcontext(this_process(posterior))
    from modc.core.packing import packed

    # MATLAB code of the steady state may hold anything, so the copy is tried here first.
    with suppress(pickle.PicklingError, TypeError, AttributeError, RecursionError):
        shared = packed(posterior)
        if pickle.loads(shared)(point) == height:
            return cluster(shared, resources.scheduler) if resources.scheduler else local_processes(shared, jobs)
    notice(state, "this model cannot be copied to other processes, so its chains take turns in one", options.at)
    return nullcontext(this_process(posterior))


def _kept_draws(state: RunState, options: Options, posterior: Posterior, sampling: Sampling, plan: Plan) -> Array:
    if sampling.populations:
        return np.array([as_draws(posterior, population) for population in sampling.populations])
    dropped = int(plan.dropped_share * sampling.length)
    if dropped < sampling.first_kept:
        text = f"the first {sampling.first_kept:,} draws of each chain were not saved, so they stay dropped"
        notice(state, text, options.at)
    return sampling.draws[:, max(0, dropped - sampling.first_kept) :]
