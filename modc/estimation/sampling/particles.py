"""Sequential Monte Carlo, which carries particles from the prior to the posterior, and so finds all of its peaks.

Stage by stage the likelihood is raised to a higher power, from 0 to 1, as in Herbst and Schorfheide, "Sequential Monte
Carlo sampling for DSGE models". Each power is the highest that keeps the weights fairly even, and the mean weights
multiply to the data's density. A few particles are then drawn by their weights, and each starts a short Markov chain,
all of whose points are the next particles: Dau and Chopin, "Waste-free sequential Monte Carlo".

The chains move in free coordinates. Their proposals leave a Student's t distribution with the particles' mean and
covariance unchanged, and range from short steps to independent draws, which jump between peaks. See Grumitt, Karamanis
and Seljak, "Sequential Kalman tuning of the t-preconditioned Crank-Nicolson algorithm".
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp, softmax

from modc.core.workers import Workers
from modc.estimation.failures import PriorWithoutSolutions
from modc.estimation.posterior import Posterior
from modc.estimation.sampling.free_space import FreeSpace
from modc.estimation.sampling.start import prior_draws
from modc.numerics.arrays import Array

#: Dynare's default, for all populations together.
DEFAULT_PARTICLES = 20_000
# A stage's weights leave an effective sample of this share of the particles.
_EVEN_SHARE = 0.5
# A chain has so many points for each quantity, and at least the second number. There are at least the third number.
_POINTS_EACH, _SHORTEST_CHAIN, _FEWEST_CHAINS = 3, 8, 20
# A worker is given about so many points at a time.
_BATCH = 500
_DEGREES_OF_FREEDOM = 8.0
# This share of the proposals are independent draws. The others are tuned to the second number's rate of acceptance.
_JUMPS, _WANTED_ACCEPTANCE = 0.25, 0.3
# A variance is raised by this share, so that the covariance has a factor even if few particles carry the weight.
_RIDGE = 1e-6
# The search for the next power starts from a rise this small.
_LEAST_RISE = 1e-300


@dataclass(frozen=True)
class Tempering:
    name: ClassVar[str] = "hssmc"

    #: In each population.
    particles: int
    #: If the file names them: the k-th power is then at most (k / stages)^bend.
    stages: int | None = None
    bend: float = 2.0


@dataclass(frozen=True, eq=False)
class Population:
    #: (particles, quantities), in free coordinates, one short chain after the other.
    free: Array
    #: The log density of the prior in those coordinates, and the log likelihood, which is minus infinity without a solution.
    log_priors: Array
    log_likelihoods: Array
    stage: int = 0
    power: float = 0.0
    #: The log of the integral of the prior times the likelihood to that power.
    log_density: float = 0.0
    #: How far a short step goes, from 0 for nowhere to 1 for an independent draw, and the last rate of acceptance.
    reach: float = 0.5
    acceptance: float = 0.0


class _Proposal(NamedTuple):
    mean: Array
    factor: Array
    reach: float


def first_population(posterior: Posterior, workers: Workers, count: int, seed: Sequence[int]) -> Population:
    """Draws from the prior. Raises PriorWithoutSolutions."""
    points, log_mass = prior_draws(posterior.unknowns, count, np.random.default_rng([*seed, 0]))
    free = FreeSpace(posterior).of(points)
    batches = [(free[first : first + _BATCH],) for first in range(0, count, _BATCH)]
    log_priors, log_likelihoods = np.vstack(list(workers.map(_heights, batches))).T.copy()
    solved = int(np.isfinite(log_likelihoods).sum())
    if solved <= 2 * (free.shape[1] + 1):
        raise PriorWithoutSolutions(solved, count)
    return Population(free, log_priors, log_likelihoods, log_density=log_mass)


def next_population(workers: Workers, tempering: Tempering, old: Population, seed: Sequence[int]) -> Population:
    stage, (count, size) = old.stage + 1, old.free.shape
    generator = np.random.default_rng([*seed, stage])
    power = _next_power(old)
    if tempering.stages:
        power = min(power, max((stage / tempering.stages) ** tempering.bend, np.nextafter(old.power, 1)))
    log_weights = (power - old.power) * old.log_likelihoods
    weights = softmax(log_weights)
    covariance = np.atleast_2d(np.cov(old.free.T, aweights=weights, ddof=0))
    factor = np.linalg.cholesky(covariance + _RIDGE * np.diag(np.diag(covariance) + _RIDGE**2))
    proposal = _Proposal(weights @ old.free, factor, old.reach)

    length = max(1, min(max(_SHORTEST_CHAIN, _POINTS_EACH * size), tempering.particles // _FEWEST_CHAINS))
    parents = _resampled(old.free, weights, covariance, math.ceil(tempering.particles / length), generator)
    starts = np.column_stack([old.free, old.log_priors, old.log_likelihoods])[parents]
    groups = np.array_split(starts, min(len(starts), math.ceil(len(starts) * length / _BATCH)))
    tasks = [(group, length, power, proposal, [*seed, stage, number]) for number, group in enumerate(groups, 1)]
    rows, counts = zip(*workers.map(_short_chains, tasks), strict=True)
    table, (steps, steps_taken, jumps, jumps_taken) = np.vstack(rows)[: tempering.particles], np.sum(counts, axis=0)
    return replace(
        old,
        free=table[:, :size].copy(),
        log_priors=table[:, size].copy(),
        log_likelihoods=table[:, size + 1].copy(),
        stage=stage,
        power=float(power),
        log_density=float(old.log_density + logsumexp(log_weights) - math.log(count)),
        reach=min(1.0, old.reach * math.exp(2 * (steps_taken / max(steps, 1) - _WANTED_ACCEPTANCE))),
        acceptance=float((steps_taken + jumps_taken) / (steps + jumps)),
    )


def _next_power(population: Population) -> float:
    heights = population.log_likelihoods[np.isfinite(population.log_likelihoods)]
    heights = heights - heights.max()

    def excess_evenness(log_rise: float) -> float:
        weights = np.exp(math.exp(log_rise) * heights)
        return float(weights.mean() ** 2 / (weights**2).mean() - _EVEN_SHARE)

    to_the_end = math.log(1 - population.power)
    if excess_evenness(to_the_end) >= 0:
        return 1.0
    return population.power + math.exp(brentq(excess_evenness, math.log(_LEAST_RISE), to_the_end, xtol=1e-3))


def _resampled(free: Array, weights: Array, covariance: Array, count: int, generator: np.random.Generator) -> Array:
    """Evenly spaced in weight along the particles' longest axis, so that each peak gets just its share of them."""
    order = np.argsort(free @ np.linalg.eigh(covariance)[1][:, -1], kind="stable")
    order = order[weights[order] > 0]
    ladder = np.cumsum(weights[order])
    rungs = (generator.random() + np.arange(count)) / count * ladder[-1]
    return generator.permutation(order[np.searchsorted(ladder, rungs)])


def _height(posterior: Posterior, space: FreeSpace, free: Array) -> tuple[float, float]:
    """The prior that the particles are drawn from, and all the rest of the posterior."""
    height = posterior.height(space.point(free))
    log_prior = height.log_prior - height.log_variance_prior + float(space.log_volume(free))
    if not math.isfinite(log_prior):
        return -math.inf, -math.inf
    return log_prior, height.log_likelihood + height.log_variance_prior


@np.errstate(all="ignore")
def _heights(posterior: Posterior, rows: Array) -> Array:
    space = FreeSpace(posterior)
    return np.array([_height(posterior, space, free) for free in rows])


@np.errstate(all="ignore")
def _short_chains(
    posterior: Posterior, starts: Array, length: int, power: float, proposal: _Proposal, seed: Sequence[int]
) -> tuple[Array, Array]:
    """Rows of the coordinates, the log prior and the log likelihood, as `starts` has them.

    Also the counts of short steps, of those that were accepted, of jumps, and of those that were accepted.
    """
    space, generator, size = FreeSpace(posterior), np.random.default_rng(seed), len(proposal.mean)
    shape, rows, counts = (_DEGREES_OF_FREEDOM + size) / 2, [], np.zeros((2, 2))

    def log_ratio(row: Array, standard: Array) -> float:
        """Of the stage's density to that of the t distribution."""
        return row[size] + power * row[size + 1] + shape * math.log(_DEGREES_OF_FREEDOM + standard @ standard)

    for row in starts:
        standard = np.linalg.solve(proposal.factor, row[:size] - proposal.mean)
        for _ in range(length):
            is_jump = generator.random() < _JUMPS
            reach = 1.0 if is_jump else proposal.reach
            spread = math.sqrt((_DEGREES_OF_FREEDOM + standard @ standard) / 2 / generator.standard_gamma(shape))
            tried = math.sqrt(1 - reach**2) * standard + reach * spread * generator.standard_normal(size)
            free = proposal.mean + proposal.factor @ tried
            tried_row = np.append(free, _height(posterior, space, free))
            is_accepted = -generator.standard_exponential() < log_ratio(tried_row, tried) - log_ratio(row, standard)
            if is_accepted:
                row, standard = tried_row, tried
            counts[int(is_jump)] += 1, is_accepted
            rows.append(row)
    return np.array(rows), counts.ravel()


def as_draws(posterior: Posterior, population: Population) -> Array:
    """A row for each particle: its point, and then its log posterior."""
    space = FreeSpace(posterior)
    heights = population.log_priors - space.log_volume(population.free) + population.log_likelihoods
    return np.column_stack([space.point(population.free), heights])
