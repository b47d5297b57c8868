"""Policies from the file's equations, against closed forms and against value function iteration."""

import numpy as np
import pytest
from pytest import approx

from modc.numerics.markov import rouwenhorst

EULER = "c^(-gamma) = beta*(1 + r(+1))*c(+1)^(-gamma) _|_ a >= 0;"
BUDGET = "c + a = (1 + r)*a(-1) + w*e;"
FINE = "e = rouwenhorst(0.9, sigma, 3); a = grid(0, 100, 200);"


def by_value_iteration(utility_and_cash, lowest=0.0, points=700, beta=0.95):
    """Mean assets, with choices on a grid: no first-order condition, no interpolation and no lottery."""
    chain, grid = rouwenhorst(0.9, 0.6, 3), lowest + 60 * np.linspace(0, 1, points) ** 2
    with np.errstate(all="ignore"):
        utility = utility_and_cash(chain.values[:, None, None], grid[:, None], grid)
    utility, value = np.where(np.isnan(utility), -np.inf, utility), np.zeros((3, points))
    for _ in range(25):
        choice = (utility + beta * (chain.transition @ value)[:, None]).argmax(axis=2)
        flow = np.take_along_axis(utility, choice[..., None], 2)[..., 0]
        for _ in range(40):
            value = flow + beta * np.take_along_axis(chain.transition @ value, choice, 1)
    mass = np.full((3, points), 1 / (3 * points))
    for _ in range(1500):
        mass = chain.transition.T @ [np.bincount(choice[state], mass[state], points) for state in range(3)]
    return (mass * grid).sum()


def crra(c):
    return np.where(c > 0, -1 / c, np.nan)


CASES = {
    "plain": (EULER + BUDGET, "c a", 0.0, lambda e, a, saved: crra(1.02 * a + 1.2 * e - saved)),
    "a limit that moves with the wage": (
        EULER.replace(">= 0", ">= -0.5*w") + BUDGET,
        "c a",
        -0.6,
        lambda e, a, saved: crra(1.02 * a + 1.2 * e - saved),
    ),
    "a progressive tax on all income": (
        "c^(-gamma) = beta*(1 + 0.8*r(+1)*y(+1)^(-0.2))*c(+1)^(-gamma) _|_ a >= 0;"
        "y = r*a(-1) + w*e; c + a = a(-1) + y^0.8;",
        "c a y",
        0.0,
        lambda e, a, saved: crra(a + (0.02 * a + 1.2 * e) ** 0.8 - saved),
    ),
    "a tax bracket for interest": (
        "c^(-gamma) = beta*(1 + r(+1)*(1 - 0.5*(a > 5)))*c(+1)^(-gamma) _|_ a >= 0;"
        "c + a = (1 + r)*a(-1) + w*e - 0.5*r*max(a(-1) - 5, 0);",
        "c a",
        0.0,
        lambda e, a, saved: crra(1.02 * a + 1.2 * e - 0.01 * np.maximum(a - 5, 0) - saved),
    ),
}


def with_leisure(e, a, saved):
    """log(c) + log(1 - hours), with the best hours for the saving."""
    hours = np.maximum((1.2 * e - (1.02 * a - saved)) / (2.4 * e), 0)
    return np.log(1.02 * a + 1.2 * e * hours - saved) + np.log(1 - hours)


CASES["hours with a corner"] = (
    "1/c = beta*(1 + r(+1))/c(+1) _|_ a >= 0; 1/(1 - h) = w*e/c _|_ h >= 0; c + a = (1 + r)*a(-1) + w*e*h;",
    "c a h",
    0.0,
    with_leisure,
)


@pytest.mark.parametrize(
    "case", [name if name == "plain" else pytest.param(name, marks=pytest.mark.slow) for name in CASES]
)
def test_wealth_is_that_of_value_function_iteration(households, case):
    equations, variables, lowest, utility = CASES[case]
    grids = FINE.replace("grid(0", f"grid({1.5 * lowest}")
    assert households(equations, variables, grids=grids)[1].sums[0] == approx(
        by_value_iteration(utility, lowest), rel=0.01
    )


@pytest.mark.parametrize(
    ("equations", "variables"),
    [
        ("beta*(1 + r(+1))*c(+1)^(-gamma) - c^(-gamma) = 0 _|_ a >= 0;", "c a"),
        ("beta*(1 + r(+1))*(c(+1)/c)^(-gamma) = 1 _|_ a >= 0;", "c a"),
        ("beta*Va(+1) = c^(-gamma) _|_ a >= 0; Va = (1 + r)*c^(-gamma);", "c a Va"),
        ("c^(-gamma) = beta*(1 + r(+1))*c(+1)^(-gamma) + mu; mu = 0 _|_ a >= 0;", "c a mu"),
        ("1 = beta*(1 + r(+1))*exp(-gamma*(x(+1) - x)) _|_ a >= 0; x = log(c);", "c a x"),
    ],
)
def test_the_way_of_writing_the_euler_equation_changes_nothing(households, equations, variables):
    assert households(equations + BUDGET, variables)[1].sums == approx(households()[1].sums, rel=1e-9)


@pytest.mark.parametrize(
    ("equations", "variables"),
    [
        # Neither can be turned round: one limit holds a choice, and the other is a condition on a multiplier.
        ("c^(-gamma) = beta*(1 + r(+1))*c(+1)^(-gamma) _|_ a >= 0*c;", "c a"),
        ("beta*(1 + r(+1))*c(+1)^(-gamma) = c^(-gamma) _|_ a >= 0*c;", "c a"),
        ("c^(-gamma) = beta*(1 + r(+1))*c(+1)^(-gamma) + mu; a = 0 _|_ mu >= 0;", "c a mu"),
    ],
)
def test_newton_at_each_point_agrees_with_endogenous_grid_points(households, equations, variables):
    _, pointwise = households(equations + BUDGET, variables, grids=FINE, ages="12")
    assert not pointwise.choices.regimes[0][1].inversion
    assert pointwise.sums == approx(households(grids=FINE, ages="12")[1].sums, rel=1e-3)


def test_with_risky_returns_alone_log_utility_saves_a_fixed_share(households):
    equations = "1/c = beta*(1 + r(+1))*e(+1)/c(+1) _|_ a >= 0; c + a = (1 + r)*e*a(-1);"
    _, found = households(equations, ages="3", grids="e = rouwenhorst(0.5, 0.2, 3); a = grid(0.01, 9, 20); a(0) = 1;")
    consumption, assets = found.policies[:, 0, :, 10:]
    assert consumption / (consumption + assets) == approx(1 / (1 + 0.95 + 0.95**2), rel=1e-10)


def test_a_recursive_value_is_the_discounted_mean_of_utility(households):
    _, found = households(EULER + BUDGET + "V = -1/c + beta*V(+1);", "c a V", sums="V -1/c c(+1) c")
    assert found.sums[0] == approx(found.sums[1] / (1 - 0.95), rel=1e-8)
    assert found.sums[2] == approx(found.sums[3], rel=1e-8)


def test_two_shocks_are_one_chain_of_all_their_pairs(households):
    two = households(
        EULER + BUDGET.replace("w*e", "w*e*u"),
        shocks="e u",
        grids="e = markov([0.5, 1.5], [0.9 0.1; 0.2 0.8]); u = markov([1 2], [0.5, 1 - 0.5; 0.5, 0.5]); a = grid(0, 99, 50);",
    )
    rows = ".45 .45 .05 .05; .45 .45 .05 .05; .1 .1 .4 .4; .1 .1 .4 .4"
    one = households(grids=f"e = markov([0.5 1 1.5 3], [{rows}]); a = grid(0, 99, 50);")
    assert two[1].sums == approx(one[1].sums, rel=1e-9)


def test_fixed_types_are_economies_side_by_side(households):
    equations = "c^(-g) = b*(1 + r(+1))*c(+1)^(-g) _|_ a >= 0;" + BUDGET
    grids = "e = rouwenhorst(0.9, sigma, 3); a = grid(0, 100, 60); g = types([1, gamma], [0.25, 0.75]); b = types([beta], [1]);"
    apart = [households(values={"gamma": gamma})[1].sums for gamma in (1, 2)]
    assert households(equations, shocks="e g b", grids=grids)[1].sums == approx(
        [0.25, 0.75] @ np.array(apart), rel=1e-8
    )


def test_without_a_limit_households_stay_above_the_natural_one(households):
    equations = "[name = 's'] 1/c = beta*(1 + r(+1))/c(+1); [name = 's', when = 'age == last_age'] a = 0;" + BUDGET
    _, found = households(equations, ages="8", grids="e = rouwenhorst(0.9, sigma, 3); a = grid(-5, 30, 300);")
    debts = -found.policies[1, 6][found.histogram[6] > 0]
    assert np.isnan(found.policies).any()
    assert 0.25 < debts.max() * 1.02 / (1.2 * rouwenhorst(0.9, 0.6, 3).values[0]) < 1


def test_a_second_state_that_copies_the_first_changes_nothing(households):
    equations = EULER + "c + a = (1 + r)*(a(-1) + b(-1))/2 + w*e; b = a;"
    grids = "e = rouwenhorst(0.9, sigma, 3); a = grid(0, 20, 50); b = grid(0, 20, 60);"
    _, one = households(ages="8", grids=FINE)
    assert households(equations, "c a b", ages="8", grids=grids)[1].sums == approx(one.sums, rel=0.005)
