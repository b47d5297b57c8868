"""models/bethmann.mod against the paper's closed forms, and against shooting on its hand-derived conditions."""

from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import modc

B, RHO, ALPHA = 0.1, 0.05, 1 / 3


@pytest.fixture(scope="module")
def model():
    return modc.load(Path(__file__).parents[2] / "models" / "bethmann.mod")


def closed_form(gamma, players):
    """Equation (15), and the expression for x before it."""
    own = 1 - ALPHA + gamma / players
    u = RHO * (1 - ALPHA) / (B * own)
    social = 1 - ALPHA + gamma - gamma * u * (players - 1) / players
    x = u * (ALPHA * (1 - ALPHA) / (B * social)) ** (1 / (1 - ALPHA))
    return x, u


@pytest.mark.parametrize(
    ("gamma", "players", "slope"), [(0, 1, 0.144737), (0.25, 1, 0.182000), (0.25, 2, 0.174972), (0.5, 1000, 0.186139)]
)
def test_steady_state_and_slope(model, gamma, players, slope):
    scenario = model.solve({"gamma": gamma, "N": players}, scenarios=["scarce"])["scarce"]
    x, u = closed_form(gamma, players)
    growth = B * (1 - ALPHA + gamma) * (1 - u) / (1 - ALPHA)
    q = x**ALPHA * u ** (1 - ALPHA) - growth * x
    assert scenario.steady_state == pytest.approx({"x": x, "q": q, "u": u, "g": growth}, rel=1e-9)
    assert scenario.path.details["policy"]["slopes"]["q"] == pytest.approx(slope, abs=1e-6)


@pytest.mark.parametrize(("name", "start"), [("scarce", 0.02), ("abundant", 0.5)])
def test_policy_against_backward_integration(model, name, start):
    gamma, players = 0.25, 2
    own, social = B * (1 - ALPHA + gamma / players) / (1 - ALPHA), B * (1 - ALPHA + gamma) / (1 - ALPHA)

    def work(x, q):
        return np.minimum(1, x * ((1 - ALPHA) / (own * (q / RHO - x))) ** (1 / ALPHA))

    def slope(x, q):
        u = work(x, q)
        output, growth = x**ALPHA * u ** (1 - ALPHA), social * (1 - u)
        return q * (ALPHA * output / x - growth - RHO) / (output - q - growth * x)

    scenario = model.solve({"start": start}, scenarios=[name])[name]
    path, rest = scenario.path, scenario.steady_state
    step = 1e-5 * np.sign(path["x"][0] - rest["x"])
    arm = solve_ivp(slope, (rest["x"] + step, path["x"][0]), [rest["q"] + 0.174972 * step], rtol=1e-11, atol=1e-13)
    assert path["x"][0] == pytest.approx(rest["x"] * (start if name == "scarce" else 1 / start))
    assert path["q"][0] == pytest.approx(arm.y[0, -1], rel=1e-6)
    np.testing.assert_allclose(path["u"], work(path["x"], path["q"]), rtol=1e-8)
    assert list(path.binding) == (["u <= 1"] if name == "scarce" else [])
