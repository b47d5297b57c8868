"""The first-order solver on matrices, against rules that are known by construction."""

import numpy as np
import pytest
from pytest import approx

from modc.core.linearisation import FirstOrderForm
from modc.solvers.perturbation.first_order import DOUBLING_FROM, Inexact, Unstable, first_order_rule, verify
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.stability import DEFAULT_THRESHOLD, Verdict


def form_of(*matrices):
    stacked = np.array(matrices, dtype=float)
    dates, rows, columns = np.nonzero(stacked)
    return FirstOrderForm(stacked.shape[1], rows, columns, dates - 1, stacked[dates, rows, columns])


def solved(lagged, current, leading, impact):
    form = form_of(lagged, current, leading)
    return first_order_rule(form, np.array(impact, dtype=float), np.zeros(form.size), DEFAULT_THRESHOLD)


def contraction(random, size, radius):
    matrix = random.normal(size=(size, size))
    return radius * matrix / np.abs(np.linalg.eigvals(matrix)).max()


@pytest.mark.parametrize("size", [1, 8, DOUBLING_FROM])
def test_it_recovers_the_stable_factor_of_a_matrix_polynomial(size):
    # (I - F L^-1)(I - G L) y = H u has the one stable solution y = G y(-1) + H u.
    random = np.random.default_rng(size)
    forward, backward = contraction(random, size, 0.8), contraction(random, size, 0.95)
    impact, mixing = random.normal(size=(size, 2)), np.eye(size) + contraction(random, size, 0.5)
    parts = -backward, np.eye(size) + forward @ backward, -forward, -impact
    rule = solved(*(mixing @ part for part in parts))
    assert rule.by_states == approx(backward, abs=1e-9) and rule.by_shocks == approx(impact, abs=1e-9)


def test_states_jumpers_and_static_variables_together():
    # x = 0.5 x(-1) + u, p = 0.9 p(+1) + x, and s = x + p.
    current = [[1, 0, 0], [-1, 1, 0], [-1, -1, 1]]
    rule = solved(np.diag([-0.5, 0, 0]), current, np.diag([0, -0.9, 0]), [[-1], [0], [0]])
    responses = np.array([1, 1 / 0.55, 1 + 1 / 0.55])
    assert rule.states.tolist() == [0] and rule.linear == approx(np.outer(responses, [0.5, 1]))


@pytest.mark.parametrize(
    ("backward", "forward", "verdict"),
    [(2.0, 0.5, Verdict.EXPLOSIVE), (0.5, 2.0, Verdict.INDETERMINATE), (2.0, 2.0, Verdict.RANK_FAILURE)],
)
def test_each_failure_of_blanchard_and_kahn_has_its_verdict(backward, forward, verdict):
    with pytest.raises(Unstable) as caught:
        solved(np.diag([-backward, 0]), np.eye(2), np.diag([0, -forward]), np.ones((2, 1)))
    assert caught.value.decomposition.verdict is verdict


def test_a_singular_model_has_no_rule():
    with pytest.raises(np.linalg.LinAlgError):
        solved([[-0.5, 0], [-1, 0]], [[1, 1], [2, 2]], np.zeros((2, 2)), np.ones((2, 1)))


def test_a_wrong_rule_is_caught():
    form, impact = form_of([[-0.5]], [[1]], [[0]]), -np.ones((1, 1))
    verify(Rule(np.array([0]), np.ones(1), np.array([[0.5, 1.0]])), form, impact)
    with pytest.raises(Inexact):
        verify(Rule(np.array([0]), np.ones(1), np.array([[0.50001, 1.0]])), form, impact)
