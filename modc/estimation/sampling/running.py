"""Takes a sampling from wherever it stands to its end, saving it and saying how far it is."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, wait
from pathlib import Path

from modc.core.pace import Pace
from modc.core.workers import Workers
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.chain import Sampler, advance
from modc.estimation.sampling.particles import Tempering, first_population, next_population
from modc.estimation.sampling.saved import Sampling, save_sampling

# The file is written every so many seconds, or less often if writing would take more than this share of the time.
_SAVING_SECONDS, _SAVING_SHARE = 1.0, 0.03


def run_to_end(sampling: Sampling, progress: Iterator[str], file: Path | None, say: Callable[[str], None]) -> None:
    """`progress` does the work, and gives a line whenever the sampling is in a state that can be saved."""
    due, is_saved = 0.0, True
    try:
        for line in progress:
            say(line)
            is_saved = False
            if file and (began := time.monotonic()) > due:
                save_sampling(sampling, file)
                due, is_saved = began + max(_SAVING_SECONDS, (time.monotonic() - began) / _SAVING_SHARE), True
    except KeyboardInterrupt as interrupt:
        interrupt.add_note("the same command goes on with the chains" if file else "only with --out are chains saved")
        raise
    finally:
        if file and not is_saved:
            save_sampling(sampling, file)


def chain_progress(sampling: Sampling, sampler: Sampler, workers: Workers) -> Iterator[str]:
    """Each chain has its own random numbers, so neither the workers nor the interruptions change its draws."""
    chains, last_step, pace = sampling.chains, sampling.lead + sampling.length, Pace()
    running = {
        workers.submit(advance, sampler, chain, last_step): number
        for number, chain in enumerate(chains)
        if chain.steps < last_step
    }
    while running:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            number, (chain, rows) = running.pop(future), future.result()
            # The rows are stored first, so that an interruption between the two leaves the older state whole.
            first, last = sampling.rows_filled(chains[number]), sampling.rows_filled(chain)
            sampling.draws[number, first:last] = rows[len(rows) - (last - first) :]
            chains[number] = chain
            if chain.steps < last_step:
                running[workers.submit(advance, sampler, chain, last_step)] = number
            done, total = sum(each.steps for each in chains), last_step * len(chains)
            yield f"sampling the posterior: {done:,} of {total:,} draws{pace.time_left(total - done)}"


def particle_progress(
    sampling: Sampling, posterior: Posterior, tempering: Tempering, workers: Workers, count: int, seed: Sequence[int]
) -> Iterator[str]:
    """There are `count` populations, which know nothing of each other, so that they can be compared like chains."""
    populations = sampling.populations
    while len(populations) < count:
        populations.append(first_population(posterior, workers, tempering.particles, [*seed, len(populations)]))
        yield "sampling the posterior: particles drawn from the prior"
    pace, left = Pace(), ""
    while unfinished := [number for number, population in enumerate(populations) if population.power < 1]:
        for number in unfinished:
            populations[number] = next_population(workers, tempering, populations[number], [*seed, number])
            # The power rises by a similar factor in each stage.
            if all(population.power for population in populations):
                left = pace.time_left(-sum(math.log(population.power) for population in populations))
            stage, power = populations[number].stage, populations[number].power
            yield f"sampling the posterior: stage {stage}, with the likelihood to the power {power:.2g}{left}"
