"""Newton's method on systems whose roots are known."""

import numpy as np
import pytest
from pytest import approx

from modc.numerics.complementarity import Pairs, solve_complementary
from modc.numerics.homotopy import HomotopyStalled, follow, shrink_residuals
from modc.numerics.linear import Matrix
from modc.numerics.newton import newton
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import NoConvergence, Stop, System, in_units
from modc.numerics.tangent import Tangent


def system(residual, jacobian):
    def matrix(point):
        dense = np.atleast_2d(jacobian(point)).astype(float)
        return Matrix(Sparsity(*np.indices(dense.shape).reshape(2, -1), len(dense)), dense.ravel())

    return System(lambda point: np.array(residual(point), dtype=float), matrix)


def squares(target):
    return system(lambda x: x**2 - target, lambda x: np.diag(2 * x))


CIRCLE_AND_LINE = system(lambda x: [x @ x - 25, x[0] - x[1] - 1], lambda x: [2 * x, [1, -1]])


def stop_of(equations, guess, **options):
    with pytest.raises(NoConvergence) as caught:
        newton(equations, np.array(guess, dtype=float), **options)
    return caught.value


def test_it_converges_quadratically_to_the_nearest_root():
    root = newton(CIRCLE_AND_LINE, np.array([4.5, 2.5]))
    assert root.point == approx([4, 3], rel=1e-13) and root.iterations <= 5
    assert newton(CIRCLE_AND_LINE, np.array([-2.0, -5.0])).point == approx([-3, -4], rel=1e-13)


def test_a_guess_that_is_a_root_takes_no_step():
    assert newton(CIRCLE_AND_LINE, np.array([4.0, 3.0])).iterations == 0


@pytest.mark.parametrize("row_units", [1e-12, 1e12])
def test_the_units_of_an_equation_do_not_matter(row_units):
    scaled = in_units(CIRCLE_AND_LINE, np.array([1e-9, 1.0]), np.array([row_units, 1.0]))
    assert newton(scaled, np.array([5e9, 2.0])).point == approx([4e9, 3], rel=1e-10)


def test_the_line_search_tames_a_step_that_overshoots():
    # Undamped, Newton's method diverges on the arctangent from beyond 1.39.
    arctangent = system(lambda x: np.arctan(x - 1), lambda x: 1 / (1 + (x - 1) ** 2))
    assert newton(arctangent, np.array([10.0])).point == approx([1])
    assert stop_of(arctangent, [10.0], cautious=True).stop is Stop.NO_DESCENT


def test_a_step_out_of_the_domain_is_shortened():
    assert newton(system(lambda x: np.log(x) + 5, lambda x: 1 / x), np.array([1.0])).point == approx(np.exp([-5]))


def test_a_tiny_root_is_not_taken_for_zero():
    assert newton(system(lambda x: x - 1e-20, lambda x: 1), np.zeros(1)).point == approx([1e-20], abs=0)


def test_a_consistent_singular_system_gets_the_nearest_root():
    twice = system(lambda x: [x.sum() - 2, 2 * x.sum() - 4], lambda x: [[1, 1], [2, 2]])
    root = newton(twice, np.zeros(2))
    assert root.point == approx([1, 1]) and root.jacobian.is_singular()


def test_each_way_to_fail_has_its_own_code():
    assert stop_of(system(np.log, lambda x: 1 / x), [-1.0]).stop is Stop.UNDEFINED_START
    assert stop_of(system(lambda x: [x.sum(), x.sum() - 1], lambda x: np.ones((2, 2))), [1, 1]).stop is Stop.SINGULAR
    limited = stop_of(squares(2.0), [1000.0], max_iterations=3)
    assert limited.stop is Stop.ITERATION_LIMIT and limited.reason == "no convergence in 3 iterations"


def test_a_pole_is_no_root():
    beside_pole = system(lambda x: 1 / (x - 1), lambda x: -1 / (x - 1) ** 2)
    assert abs(stop_of(beside_pole, [1 + 1e-14], max_iterations=3).residual[0]) > 1


def test_homotopy_follows_a_branch_and_says_where_it_ends():
    def solve_at(share, guess):
        return newton(squares(4 - 8 * share), guess, 12, cautious=True)

    assert shrink_residuals(squares(1e6), np.array([-1.0])).point == approx([-1000])
    with pytest.raises(HomotopyStalled) as caught:
        follow(solve_at, np.array([2.0]))
    assert caught.value.reached == approx(0.5, abs=0.01)


def test_complementarity_clips_each_unknown_to_its_bounds():
    wanted, every = np.array([-3.0, 0.5, 7.0]), np.arange(3)
    pairs = Pairs(every, every, np.zeros(3), np.ones(3))
    root = solve_complementary(system(lambda x: x - wanted, lambda x: np.eye(3)), pairs, np.full(3, 0.3))
    assert root.point[[0, 2]].tolist() == [0, 1] and root.point[1] == approx(0.5)


def test_a_tangent_gives_the_slope_of_a_root():
    tangent = Tangent(squares(4.0), np.array([2.0]))
    assert tangent.root_of(squares(4.1), 1).point == approx([2 + 0.1 / 4])
    assert tangent.root_of(squares(np.nan), 1) is None
