"""Posteriors whose answers are known by quadrature, from likelihoods in closed form."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats

import modc


class Known(NamedTuple):
    #: Without the estimation command.
    text: str
    data: np.ndarray
    grids: dict[str, np.ndarray]
    log_posterior: np.ndarray

    @property
    def weights(self):
        weights = np.exp(self.log_posterior - self.log_posterior.max())
        return weights / weights.sum()

    def expectation(self, values):
        return float((self.weights * values).sum())

    def mean(self, name):
        return self.expectation(self.grids[name])

    def std(self, name):
        return self.expectation((self.grids[name] - self.mean(name)) ** 2) ** 0.5

    @property
    def log_data_density(self):
        cell = np.prod([np.diff(np.unique(grid))[0] for grid in self.grids.values()])
        return self.log_posterior.max() + np.log(np.exp(self.log_posterior - self.log_posterior.max()).sum() * cell)


def midpoints(low, high, count=300):
    return low + (np.arange(count) + 0.5) * (high - low) / count


def autoregressive_likelihood(data, rho, sigma):
    first = stats.norm.logpdf(data[0], scale=sigma / np.sqrt(1 - rho**2))
    return first + sum(
        stats.norm.logpdf(now - rho * past, scale=sigma) for past, now in zip(data, data[1:], strict=False)
    )


@pytest.fixture(scope="session")
def one_peak():
    data = np.random.default_rng(3).normal(0, 0.6, 30)
    for period in range(1, 30):
        data[period] += 0.6 * data[period - 1]
    rho, sigma = np.meshgrid(midpoints(0, 1), midpoints(0.2, 1.6), indexing="ij")
    prior = stats.beta.logpdf(rho, 2.625, 2.625) + stats.gamma.logpdf(sigma, 4, scale=0.25)
    text = """var y; varexo e; parameters rho;
        model(linear); y = rho*y(-1) + e; end;
        varobs y;
        estimated_params; rho, beta_pdf, 0.5, 0.2; stderr e, gamma_pdf, 1, 0.5; end;
    """
    return Known(text, data, {"rho": rho, "stderr e": sigma}, prior + autoregressive_likelihood(data, rho, sigma))


@pytest.fixture(scope="session")
def cut_off(one_peak):
    """y = z/(1 - a/2) is the one stable solution only below a = 1, and the posterior still rises there."""
    data, a = 4 * one_peak.data, midpoints(-1, 1, 4000)
    text = """var y z; varexo e; parameters a;
        model(linear); y = a*y(+1) + z; z = z(-1)/2 + e; end;
        shocks; var e = 1; end;
        varobs y;
        estimated_params; a, normal_pdf, 0.9, 0.3; end;
    """
    return Known(
        text, data, {"a": a}, stats.norm.logpdf(a, 0.9, 0.3) + autoregressive_likelihood(data, 0.5, 1 / (1 - a / 2))
    )


@pytest.fixture(scope="session")
def two_peaks():
    """A moving average fits as well with 1/theta as with theta."""
    shocks = np.random.default_rng(5).normal(size=201)
    data = shocks[1:] + 0.4 * shocks[:-1]
    thetas, sigma = midpoints(0, 4, 200), midpoints(0, 2, 400)
    rows = []
    for theta in thetas:
        factor = linalg.cholesky_banded([np.full(len(data), theta), np.full(len(data), 1 + theta**2)])
        squares = data @ linalg.cho_solve_banded((factor, False), data)
        rows.append(-len(data) * np.log(np.sqrt(2 * np.pi) * sigma) - np.log(factor[1]).sum() - squares / 2 / sigma**2)
    text = """var y; varexo e; parameters theta;
        model(linear); y = e + theta*e(-1); end;
        varobs y;
        estimated_params; theta, 0.5, , , uniform_pdf, , , 0, 4; stderr e, uniform_pdf, , , 0, 2; end;
    """
    grids = dict(zip(("theta", "stderr e"), np.meshgrid(thetas, sigma, indexing="ij"), strict=True))
    return Known(text, data, grids, np.array(rows) - np.log(8))


@pytest.fixture
def model_file(write):
    def save(known, options, after=""):
        table = pd.DataFrame({"y": known.data}).to_csv(index=False)
        return write(f"{known.text}estimation(datafile = 'd.csv', {options});\n{after}", {"d.csv": table})

    return save


@pytest.fixture
def sample(model_file):
    """The scenario of a known posterior, estimated with these options."""

    def run(known, options, after="", **how):
        return modc.load(model_file(known, options, after)).solve(**{"jobs": 1} | how)["baseline"]

    return run
