import numpy as np
import pytest
from pytest import approx
from scipy import signal, stats

from modc.estimation.sampling.convergence import convergence_of
from modc.estimation.sampling.summary import density_of, spread_of


def chains(rho, length=100_000):
    return signal.lfilter([1], [1, -rho], np.random.default_rng(0).normal(size=(4, length)))


@pytest.mark.parametrize("rho", [0.0, 0.9, -0.3])
def test_the_effective_size_of_an_autoregression(rho):
    verdict = convergence_of(chains(rho))
    assert verdict.sample_size == approx(400_000 * (1 - rho) / (1 + rho), rel=0.1) and verdict.is_reached


@pytest.mark.parametrize(
    "spoil",
    [
        lambda draws: draws + np.array([[0], [0], [0], [1]]),
        lambda draws: draws * np.array([[1], [1], [1], [4]]),
        lambda draws: draws + np.linspace(0, 2, 1000),
        np.zeros_like,
    ],
    ids=["elsewhere", "wider", "drifting", "stuck"],
)
def test_chains_that_differ_have_not_converged(spoil):
    assert not convergence_of(spoil(chains(0.0, 1000))).is_reached


@pytest.mark.slow
def test_convergence_as_in_arviz(sample, one_peak):
    import arviz

    estimation = sample(one_peak, "mh_replic = 1500, mh_jscale = 1").estimations[0]
    data, posterior = estimation.to_arviz(), estimation.posterior
    for name in posterior["mean"]:
        assert posterior["r_hat"][name] == approx(float(arviz.rhat(data)[name]), abs=1e-6)
        assert posterior["ess"][name] == approx(float(arviz.ess(data)[name]), rel=0.03)


def test_the_interval_and_density_of_an_exponential_distribution():
    draws = stats.expon.ppf((np.arange(100_000) + 0.5) / 100_000)
    spread = spread_of(draws, 0.9)
    assert (spread.lower, spread.upper, spread.median) == approx((0, np.log(10), np.log(2)), abs=1e-3)
    mirrored = spread.times(-1)
    assert (mirrored.lower, mirrored.deciles[0]) == approx((-np.log(10), -np.log(10)), abs=1e-3)
    grid, density = density_of(draws, len(draws), 0.0, np.inf)
    assert grid[0] > 0 and density == approx(np.exp(-grid), rel=0.06, abs=2e-3)
