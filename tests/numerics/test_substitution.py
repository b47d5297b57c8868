import numpy as np
import pytest
from pytest import approx

from modc.numerics.substitution import factor_by_substitution

PERIODS = 6
RANDOM = np.random.default_rng(0)


def over_time(pattern):
    """A diagonal block for each "d", and a full one for each "f"."""
    makers = {"d": lambda: np.diag(RANDOM.uniform(1, 2, PERIODS)), "f": lambda: RANDOM.normal(size=(PERIODS, PERIODS))}
    blocks = [[makers[kind]() if kind in makers else np.zeros((PERIODS, PERIODS)) for kind in row] for row in pattern]
    return np.array(blocks).transpose(2, 0, 3, 1).reshape(len(pattern) * PERIODS, -1)


@pytest.mark.parametrize(
    "pattern", [["d.f", "fd.", ".ff"], [".d", "df"], ["ff", "ff"], ["dd.f", "d.d.", "fff.", "...f"]]
)
def test_it_solves_what_a_dense_factorisation_does(pattern):
    matrix = over_time(pattern)
    side = RANDOM.normal(size=len(matrix))
    assert factor_by_substitution(matrix, PERIODS, 4)(side) == approx(np.linalg.solve(matrix, side))


def test_it_declines_a_singular_rest_and_a_large_one():
    assert factor_by_substitution(over_time(["df", ".."]), PERIODS, 2) is None
    assert factor_by_substitution(over_time(["ff", "ff"]), PERIODS, 1) is None
