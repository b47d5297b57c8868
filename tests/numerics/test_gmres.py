"""GMRES against NumPy's dense solver."""

import numpy as np
import pytest
from pytest import approx

from modc.numerics.gmres import STEPS, gmres


class Counted:
    def __init__(self, matrix):
        self.matrix, self.calls = matrix, 0

    def __call__(self, vector):
        self.calls += 1
        return self.matrix @ vector


def problem(size, spread):
    random = np.random.default_rng(0)
    return np.eye(size) + spread * random.normal(size=(size, size)) / size**0.5, random.normal(size=size)


@pytest.mark.parametrize(("spread", "restarts"), [(0.3, False), (0.7, True)])
def test_it_solves_with_and_without_restarts(spread, restarts):
    matrix, side = problem(300, spread)
    product = Counted(matrix)
    assert gmres(product, np.copy, side, 1e-10) == approx(np.linalg.solve(matrix, side), abs=1e-8)
    assert (product.calls > STEPS) == restarts


def test_it_takes_a_step_for_each_distinct_root():
    product = Counted(np.diag(np.tile([1.0, 2.0, 5.0], 20)))
    assert gmres(product, np.copy, np.ones(60), 1e-12) == approx(np.tile([1, 0.5, 0.2], 20))
    assert product.calls == 3


def test_the_inverse_as_preconditioner_takes_one_step():
    matrix, side = problem(50, 3.0)
    product = Counted(matrix)
    assert gmres(product, Counted(np.linalg.inv(matrix)), side, 1e-9) == approx(np.linalg.solve(matrix, side))
    assert product.calls == 1


def test_a_stall_is_reported_and_an_impatient_run_sees_it_early():
    # No combination of fewer than 200 shifts of a unit vector comes any nearer to it.
    shift, side = np.roll(np.eye(200), 1, axis=0), np.eye(200)[0]
    patient, impatient = Counted(shift), Counted(shift)
    assert gmres(patient, np.copy, side, 1e-6) is None
    assert gmres(impatient, np.copy, side, 1e-6, impatient=True) is None
    assert impatient.calls < STEPS < patient.calls


def test_zero_gives_zero_and_nan_gives_nothing():
    assert not gmres(np.copy, np.copy, np.zeros(4), 1e-9).any()
    assert gmres(lambda vector: vector * np.nan, np.copy, np.ones(4), 1e-9) is None
