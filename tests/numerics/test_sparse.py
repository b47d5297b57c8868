"""The sparse building blocks against SciPy's and NumPy's dense answers."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linear_sum_assignment
from scipy.sparse.linalg import splu

from modc.numerics import sparse_lu
from modc.numerics.broyden import approach_root
from modc.numerics.chain_rule import ChainRule
from modc.numerics.linear import Matrix
from modc.numerics.sparse_lu import heaviest_matching
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import NoConvergence, System


def scattered(random, size, count):
    """Entries that include a permutation, and some at the same place."""
    rows = np.append(np.arange(size), random.integers(size, size=count))
    return rows, np.append(random.permutation(size), random.integers(size, size=count))


@pytest.mark.parametrize("seed", range(20))
def test_the_matching_is_the_heaviest(seed):
    random = np.random.default_rng(seed)
    rows, columns = scattered(random, 30, 90)
    weights, gains = np.exp(random.normal(0, 3, len(rows))), np.full((30, 30), -np.inf)
    np.maximum.at(gains, (rows, columns), np.log(weights))
    matching = heaviest_matching(rows, columns, weights, 30)
    assert sorted(matching) == list(range(30))
    assert gains[np.arange(30), matching].sum() == approx(gains[linear_sum_assignment(gains, maximize=True)].sum())


def test_two_rows_that_need_the_same_column_have_no_matching():
    assert heaviest_matching(np.array([0, 1, 1]), np.array([0, 0, 1]), np.array([1.0, 1.0, 0.0]), 2) is None


@pytest.mark.parametrize("unit", [0, 1j])
def test_an_order_serves_later_matrices_with_other_values(unit):
    random = np.random.default_rng(1)
    rows, columns = scattered(random, 60, 200)
    ordered = sparse_lu.OrderedLU(Sparsity(rows, columns, 60))
    for _ in range(4):
        values, side = (random.normal(size=length) + unit * random.normal(size=length) for length in (260, 60))
        dense = np.zeros((60, 60), dtype=values.dtype)
        np.add.at(dense, (rows, columns), values)
        assert ordered.factor(values)(side) == approx(np.linalg.solve(dense, side), rel=1e-7)
    assert ordered.factor(values * (rows != 7)) is None


@pytest.mark.parametrize("entries", [1000, 600_000])
def test_a_small_and_a_large_product(entries):
    random = np.random.default_rng(2)
    rows, columns = scattered(random, 300, entries)
    matrix, vector = Matrix(Sparsity(rows, columns, 300), random.normal(size=len(rows))), random.normal(size=600)[::2]
    assert matrix.dot(vector) == approx(matrix.dense() @ vector)


@pytest.mark.parametrize("locals_", [1, 5, 30])
def test_the_chain_rule_adds_up_few_and_many_routes(locals_):
    # Two equations use three inputs and every local, and each local uses the three inputs.
    random, whole = np.random.default_rng(3), np.ones((2 + locals_, 3 + locals_), dtype=bool)
    whole[2:, 3:] = False
    rows, columns = np.nonzero(whole)
    slopes = random.normal(size=(4, *whole.shape))
    chain = ChainRule(rows, columns, 2, 3)
    expected = slopes[:, :2, :3] + slopes[:, :2, 3:] @ slopes[:, 2:, :3]
    assert chain.totals(slopes[:, rows, columns].T) == approx(expected[:, chain.rows, chain.columns].T)


def test_broyden_needs_one_jacobian_near_a_root_and_gives_up_without_one():
    sparsity = Sparsity(np.arange(3), np.arange(3), 3)

    def squares(targets):
        return System(lambda x: x**2 - targets, lambda x: Matrix(sparsity, 2 * x))

    root = approach_root(squares(np.array([2.0, 3.0, 5.0])), np.array([1.5, 1.6, 2.0]), 1e-11)
    assert root.point == approx(np.sqrt([2, 3, 5]), rel=1e-11) and root.iterations == 1
    with pytest.raises(NoConvergence):
        approach_root(squares(np.array([2.0, 3.0, -5.0])), np.array([1.5, 1.6, 2.0]), 1e-11)


def test_pivots_off_the_diagonal_get_an_order_that_allows_for_them():
    # A grid with a small diagonal, whose matching comes from one line of it.
    random, cells = np.random.default_rng(4), np.arange(1600).reshape(40, 40)
    one = np.append(cells[1:], cells[:, 1:])
    other = np.append(cells[:-1], cells[:, :-1])
    rows, columns = np.concatenate([cells.ravel(), one, other]), np.concatenate([cells.ravel(), other, one])
    matrix = Matrix(Sparsity(rows, columns, 1600), random.normal(size=len(rows)) * np.where(rows == columns, 1e-3, 1))
    ordered, side = sparse_lu.OrderedLU(matrix.sparsity, 40), random.normal(size=1600)
    for _ in range(2):
        assert matrix.dot(ordered.factor(matrix.values)(side)) == approx(side, abs=1e-7)
    assert ordered.fill < 1.2 * splu(matrix.sparse()).nnz
