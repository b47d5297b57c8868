import numpy as np
import pytest
from pytest import approx

from modc.numerics.markov import long_run_shares, rouwenhorst


@pytest.mark.parametrize(("persistence", "deviation", "count"), [(0.966, 0.5, 7), (0.0, 0.2, 2), (-0.5, 1.0, 12)])
def test_rouwenhorst_matches_the_moments_of_the_autoregression(persistence, deviation, count):
    values, transition, shares = rouwenhorst(persistence, deviation, count)
    logs = np.log(values) - shares @ np.log(values)
    assert shares @ values == approx(1)
    assert shares @ transition == approx(shares)
    assert shares @ logs**2 == approx(deviation**2)
    assert transition @ logs == approx(persistence * logs)


def test_long_run_shares_of_a_chain_that_mixes_cycles_or_never_moves():
    assert long_run_shares(np.array([[0.5, 0.5], [0.04, 0.96]])) == approx([0.04 / 0.54, 0.5 / 0.54])
    assert long_run_shares(np.array([[0.0, 1.0], [1.0, 0.0]]), np.array([1.0, 0.0])) == approx([0.5, 0.5])
    assert long_run_shares(np.eye(2), np.array([0.3, 0.7])) == approx([0.3, 0.7])
