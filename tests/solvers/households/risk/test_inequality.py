import numpy as np
from pytest import approx

from modc.solvers.households.risk.inequality import fifths, inequality


def test_the_statistics_of_a_uniform_distribution():
    found = inequality(np.random.default_rng(0).permutation(np.linspace(0, 2, 2001)), np.ones(2001))
    wanted = {"mean": 1, "median": 1, "gini": 1 / 3, "bottom_50": 0.25, "top_10": 0.19, "top_1": 0.0199}
    assert found == approx(wanted, rel=2e-3)


def test_a_fifth_that_owns_everything():
    found = inequality(np.array([0.0, 5.0]), np.array([8.0, 2.0]))
    assert (found["gini"], found["top_10"], found["median"]) == approx((0.8, 0.5, 0))


def test_shares_of_a_negative_total_mean_nothing():
    assert np.isnan(inequality(np.array([-2.0, 1.0]), np.ones(2))["gini"])


def test_households_with_the_same_value_are_split_alike():
    groups = list(fifths(np.array([0.0, 0.0, 1.0]), np.array([0.1, 0.4, 0.5])).values())
    assert [group.sum() for group in groups] == approx([0.2] * 5)
    assert groups[0] == approx([0.04, 0.16, 0])
    assert groups[2] == approx([0.02, 0.08, 0.1])
