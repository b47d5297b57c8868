"""The linear algebra and the accelerated iteration that households use, against NumPy's dense solver and closed forms."""

import numpy as np
import pytest

from modc.numerics.anderson import accelerate
from modc.numerics.chains import Chains, FactoredChains, SingularLink
from modc.numerics.panels import factor_in_panels
from modc.numerics.systems import NoConvergence


def random_chains(count):
    random = np.random.default_rng(count)
    lower, middle, upper = (random.normal(size=(7, 3, width, count)) for width in (2, 3, 1))
    return Chains(lower, middle + 4 * np.eye(3)[:, :, None], upper, np.array([0, 2]), np.array([1]))


@pytest.mark.parametrize("count", [1, 4])
def test_chains_are_solved_side_by_side(count):
    chains, sides = random_chains(count), np.random.default_rng(0).normal(size=(7, 3, count))
    solution = FactoredChains(chains).solve(sides)
    left = np.einsum("jikc,jkc->jic", chains.middle, solution)
    left[1:] += np.einsum("jikc,jkc->jic", chains.lower[1:], solution[:-1, chains.lagged])
    left[:-1] += np.einsum("jikc,jkc->jic", chains.upper[:-1], solution[1:, chains.leading])
    np.testing.assert_allclose(left, sides, atol=1e-12)


def test_a_singular_link_is_located():
    chains = random_chains(4)
    chains.middle[5, 1, :, 2] = chains.upper[5, 1, :, 2] = 0.0
    with pytest.raises(SingularLink) as caught:
        FactoredChains(chains)
    assert (caught.value.link, caught.value.chain, caught.value.row) == (5, 2, 1)


def test_panels_solve_a_matrix_with_a_lopsided_band():
    random = np.random.default_rng(0)
    matrix, side = np.triu(np.tril(random.normal(size=(50, 50)), 13), -4) + 6 * np.eye(50), random.normal(size=50)
    np.testing.assert_allclose(factor_in_panels(matrix.copy(), 8)(side), np.linalg.solve(matrix, side), atol=1e-12)


def test_acceleration_converges_where_the_plain_steps_crawl_and_gives_up_without_a_root():
    rates = np.array([0.02, 0.5, 1.5])
    found = accelerate(lambda x: rates * (1 - x), np.zeros(3), np.ones(3), 1e-12, 1e-10)
    assert found.point == pytest.approx(1) and found.evaluations <= 6
    with pytest.raises(NoConvergence):
        accelerate(lambda x: 1 + x**2, np.zeros(3), np.ones(3), 1e-12, 1e-10)
