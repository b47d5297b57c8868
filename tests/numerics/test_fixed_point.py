import numpy as np
import pytest
from pytest import approx

from modc.numerics.fixed_point import fixed_point
from modc.numerics.systems import NoConvergence

RATES = np.array([0.999, 0.99, 0.5])


def test_a_slow_linear_map_takes_few_steps():
    found = fixed_point(lambda x: RATES * x + 1, np.zeros(3), lambda x: 1.0, 1e-10, most_steps=30)
    assert found == approx(1 / (1 - RATES))


def test_entries_without_a_value_are_carried_along():
    found = fixed_point(lambda x: RATES * x + [1, np.nan, 1], np.zeros(3), lambda x: 1.0, 1e-10, most_steps=30)
    assert found == approx([1000, np.nan, 2], nan_ok=True)


def test_an_extrapolation_that_the_map_refuses_is_taken_back():
    refused = []

    def image_of(x):
        if x[0] < 0.01:
            refused.append(x)
            return None
        return 0.01 + (x - 0.01) * (0.9 - 0.4 / (1 + x))

    assert fixed_point(image_of, np.array([5.0]), np.abs, 1e-12, most_steps=500) == approx(0.01)
    assert refused


def test_a_map_without_a_fixed_point_fails():
    with pytest.raises(NoConvergence):
        fixed_point(lambda x: x + 1, np.zeros(2), lambda x: 1.0, 1e-10, most_steps=50)
