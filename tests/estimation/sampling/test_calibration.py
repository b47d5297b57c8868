"""Simulation-based calibration: Talts, Betancourt, Simpson, Vehtari and Gelman, "Validating Bayesian inference
algorithms with simulation-based calibration".

With parameters from the prior and data from the model, the true value's rank among the posterior's draws is uniform.
"""

import numpy as np
import pytest
from scipy import stats

import modc
from modc.core.workers import this_process
from modc.estimation.sampling.chain import Chain, advance
from modc.estimation.sampling.nuts import Nuts
from modc.estimation.sampling.particles import Tempering, as_draws, first_population, next_population
from modc.estimation.sampling.random_walk import RandomWalk
from modc.estimation.sampling.slices import Slice

KEPT = 9
#: Each with its steps of tuning, and how many steps lie between the kept draws.
SAMPLERS = {
    "walk": (RandomWalk((1.0, 1.0), 0.33), 100, 15),
    "nuts": (Nuts(), 20, 2),
    "slice": (Slice(), 4, 2),
    "hssmc": (Tempering(160), 0, 0),
}


def kept_draws(posterior, method, seed):
    sampler, tuning, stride = SAMPLERS[method]
    generator, start = np.random.default_rng(seed), posterior.unknowns.initial
    if method == "hssmc":
        workers = this_process(posterior)
        population = first_population(posterior, workers, sampler.particles, [seed])
        while population.power < 1:
            population = next_population(workers, sampler, population, [seed])
        return generator.choice(as_draws(posterior, population), KEPT, replace=False)
    chain, rows = Chain(start, posterior(start), generator, tuning_steps=tuning), []
    sampler.prepare(posterior, chain, start, np.diag([0.15, 0.25]) ** 2)
    while chain.steps < (last := tuning + KEPT * stride):
        chain, more = advance(posterior, sampler, chain, last)
        rows.extend(more)
    return np.array(rows[tuning + stride - 1 :: stride])


def least_p_value(text, method, replications, size_of_shocks=1.0):
    """Of the ranks of both parameters, and of the log posterior, which shows a wrong width or correlation."""
    model, generator, ranks = modc.loads(text + "estimation(datafile = d);"), np.random.default_rng(0), []
    for seed in range(replications):
        rho, sigma = generator.beta(2.625, 2.625), generator.gamma(4, 0.25)
        data = generator.normal(0, size_of_shocks * sigma, 12)
        data[0] /= np.sqrt(1 - rho**2)
        for period in range(1, len(data)):
            data[period] += rho * data[period - 1]
        posterior = model.posterior(data={"y": data})._function
        truth = [rho, sigma, posterior(np.array([rho, sigma]))]
        ranks.append((kept_draws(posterior, method, seed) < truth).sum(axis=0))
    uniform = (np.array(ranks) + generator.random((replications, 3))) / (KEPT + 1)
    return min(stats.kstest(column, "uniform").pvalue for column in uniform.T)


@pytest.mark.slow
@pytest.mark.parametrize("method", SAMPLERS)
def test_ranks_are_uniform(one_peak, method):
    assert least_p_value(one_peak.text, method, 100) > 0.005


@pytest.mark.slow
def test_the_calibration_notices_a_wrong_model(one_peak):
    assert least_p_value(one_peak.text, "slice", 100, size_of_shocks=1.2) < 0.005
