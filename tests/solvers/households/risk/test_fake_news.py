"""The Jacobians against the nonlinear pass, which shares none of their algebra."""

import numpy as np
import pytest
from pytest import approx

from modc.solvers.households.block import Aggregates
from modc.solvers.households.risk import transition

EULER = "c^(-gamma) = beta*(1 + r(+1))*c(+1)^(-gamma) _|_ a >= -0.1*w;"
GRIDS = "e = rouwenhorst(0.9, sigma, 3); a = grid(-0.5, 100, 40);"
PERIODS = 15
ECONOMIES = {
    "endless": {"equations": EULER + "c + a = (1 + r)*a(-1) + (w(-2) + w(+3))*e/2;", "grids": GRIDS, "sums": "a n*c"},
    "ages": {
        "equations": EULER.replace("beta", "beta*survival") + "c + a = (1 + r)*a(-1) + w(-1)*e; V = -1/c + beta*V(+1);",
        "variables": "c a V",
        "ages": "21:27",
        "grids": GRIDS + "survival = 0.99 - n*age/10; growth = n; a(0) = w/3;",
        "sums": "a 1 (age==21)*V",
    },
    "two states": {
        "equations": EULER + "c + a = (1 + r)*a(-1) + (age < 5)*w*e + (age >= 5)*p(-1)/8; p = p(-1) + (age < 5)*w*e;",
        "variables": "c a p",
        "ages": "6",
        "grids": GRIDS + "p = grid(0, 12, 6);",
    },
}


def moved_prices(block, stationary, size):
    changes = size * np.random.default_rng(0).normal(size=(len(block.inputs), PERIODS))
    # Through a lag, a later change would reach beyond the horizon, where a pass assumes the steady state.
    changes[:, -2:] = 0
    paths = np.repeat(stationary.level[:, None], PERIODS + 2, axis=1)
    paths[block.inputs, 1:-1] += changes
    return changes, Aggregates(paths, 1, PERIODS, stationary.level)


@pytest.mark.parametrize("name", ECONOMIES)
def test_jacobians_predict_a_small_change(households, name):
    block, stationary = households(**ECONOMIES[name])
    changes, aggregates = moved_prices(block, stationary, 1e-7)
    found = block.transition(aggregates, stationary, stationary).sums - stationary.sums[:, None]
    predicted = np.einsum("ijts,js->it", block.jacobians(stationary, PERIODS, block.inputs), changes)
    assert found == approx(predicted, abs=2e-4 * np.abs(predicted).max())


def test_a_pass_that_cannot_keep_all_policies_gives_the_same_sums(households, monkeypatch):
    block, stationary = households(**ECONOMIES["ages"])
    _, aggregates = moved_prices(block, stationary, 1e-3)
    kept = block.transition(aggregates, stationary, stationary).sums
    for periods in (2, 4, 7):
        monkeypatch.setattr(transition, "_MOST_BYTES", periods * stationary.policies.nbytes)
        assert block.transition(aggregates, stationary, stationary).sums == approx(kept, rel=1e-12)
