# Compiled by modc from aiyagari.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.functions import power_slope
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Row


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    out = np.empty((9, *z.shape[1:]), z.dtype)
    alpha, delta = p[0:2]
    K_lag, K, Y, C, r, w, transfer, saving, SUM_a_, SUM_c_, tax = z[0:11]
    r_lead, SUM_a__lead, SUM_c__lead, tax_lead = z[11:15]

    # equation 1: Y = K(-1)^alpha
    out[0] = Y - K_lag**alpha

    # equation 2: r = alpha*Y/K(-1) - delta
    out[1] = r - (alpha * Y / K_lag - delta)

    # equation 3: w = (1 - alpha)*Y
    out[2] = w - (1 - alpha) * Y

    # equation 4: transfer = tax*r*K(-1)
    out[3] = transfer - tax * r * K_lag

    # equation 5: saving = 1 - C/Y
    out[4] = saving - (1 - C / Y)

    # equation 6: K = SUM(a)
    out[5] = K - SUM_a_

    # equation 7: C = SUM(c)
    out[6] = C - SUM_c_

    # the sum over households: SUM(a)
    out[7] = SUM_a_ - (SUM_a_ + 0 * (SUM_a__lead + tax_lead + r_lead + tax + r + w + transfer))

    # the sum over households: SUM(c)
    out[8] = SUM_c_ - (SUM_c_ + 0 * (SUM_c__lead + tax_lead + r_lead + tax + r + w + transfer))
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    out = np.empty((27, *z.shape[1:]), z.dtype)
    alpha = p[0]
    K_lag, Y, C, r, tax = z[[0, 2, 3, 4, 10]]

    # equation 1: Y = K(-1)^alpha
    out[0] = 1  # by Y
    out[1] = -power_slope(K_lag, alpha)  # by K_lag

    # equation 2: r = alpha*Y/K(-1) - delta
    out[2] = 1  # by r
    out[3] = -alpha / K_lag  # by Y
    out[4] = alpha * Y / K_lag**2  # by K_lag

    # equation 3: w = (1 - alpha)*Y
    out[5] = 1  # by w
    out[6] = -(1 - alpha)  # by Y

    # equation 4: transfer = tax*r*K(-1)
    out[7] = 1  # by transfer
    out[8] = -tax * K_lag  # by r
    out[9] = -tax * r  # by K_lag

    # equation 5: saving = 1 - C/Y
    out[10] = 1  # by saving
    out[11] = 1 / Y  # by C
    out[12] = -C / Y**2  # by Y

    # equation 6: K = SUM(a)
    out[13] = 1  # by K
    out[14] = -1  # by SUM_a_

    # equation 7: C = SUM(c)
    out[15] = 1  # by C
    out[16] = -1  # by SUM_c_

    # the sum over households: SUM(a)
    out[17] = 0  # by SUM_a__lead
    out[18] = 0  # by r_lead
    out[19] = 0  # by r
    out[20] = 0  # by w
    out[21] = 0  # by transfer

    # the sum over households: SUM(c)
    out[22] = 0  # by SUM_c__lead
    out[23] = 0  # by r_lead
    out[24] = 0  # by r
    out[25] = 0  # by w
    out[26] = 0  # by transfer
    return out


EQUATIONS = Equations(
    rows=[
        Row('equation 1', 33, 'Y = K(-1)^alpha'), Row('equation 2', 34, 'r = alpha*Y/K(-1) - delta'),
        Row('equation 3', 35, 'w = (1 - alpha)*Y'), Row('equation 4', 36, 'transfer = tax*r*K(-1)'),
        Row('equation 5', 37, 'saving = 1 - C/Y'), Row('equation 6', 38, 'K = SUM(a)'),
        Row('equation 7', 39, 'C = SUM(c)'), Row('the sum over households', 38, 'SUM(a)'),
        Row('the sum over households', 39, 'SUM(c)'),
    ],
    inputs=[
        ('K', -1), ('K', 0), ('Y', 0), ('C', 0), ('r', 0), ('w', 0), ('transfer', 0), ('saving', 0), ('SUM(a)', 0),
        ('SUM(c)', 0), ('tax', 0), ('r', 1), ('SUM(a)', 1), ('SUM(c)', 1), ('tax', 1),
    ],
    local_count=0,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8],
    entry_columns=[
        2, 0, 4, 2, 0, 5, 2, 6, 4, 0, 7, 3, 2, 1, 8, 3, 9, 12, 11, 4, 5, 6, 13, 11, 4, 5, 6,
    ],
    auxiliaries={'SUM(a)': 7, 'SUM(c)': 8},
    takes_one_period=True,
)


from modc.runtime.households import HouseholdModel, Profile
from modc.runtime.household_risk import Formula, PointCase, PointEquation, PointLimits, Process, RiskFunctions, Utility
from modc.runtime.household_risk import power, root


def households_1():
    """What each of the households solves at a point of the grid."""
    # c^(-mu) = beta*(1 + (1 - tax(1))*r(1))*c(1)^(-mu)
    equation_1 = PointEquation(
        label="households equation 1 'saving'",
        at=25,
        residual=Formula(
            (('c', 0), ('mu', None), ('beta', None), ('tax', 1), ('r', 1), ('expected 1', 0)),
            lambda c, mu, beta, tax_lead, r_lead, expected_1: power(c, -mu) - beta * (1 + (1 - tax_lead) * r_lead) * expected_1,
        ),
        size=Formula(
            (('c', 0), ('mu', None), ('beta', None), ('expected 1', 0), ('r', 1), ('tax', 1)),
            lambda c, mu, beta, expected_1, r_lead, tax_lead: np.abs(power(c, -mu)) + np.abs(beta * expected_1) + np.abs(beta * expected_1 * r_lead) + np.abs(-beta * expected_1 * r_lead * tax_lead),
        ),
        solutions={
            ('c', 0): Formula(
                (('beta', None), ('tax', 1), ('r', 1), ('expected 1', 0), ('mu', None)),
                lambda beta, tax_lead, r_lead, expected_1, mu: root(beta * (1 + (1 - tax_lead) * r_lead) * expected_1, -mu),
            ),
        },
        beyond_pole=Formula((('c', 0), ('mu', None)), lambda c, mu: (c < 0) & (-mu < 0)),
        limits=PointLimits('a', Formula((), lambda: 0), None),
    )

    # c + a = (1 + (1 - tax)*r)*a(-1) + w*e + transfer
    equation_2 = PointEquation(
        label="households equation 2 'budget'",
        at=26,
        residual=Formula(
            (('c', 0), ('a', 0), ('tax', 0), ('r', 0), ('a', -1), ('w', 0), ('e', 0), ('transfer', 0)),
            lambda c, a, tax, r, a_lag, w, e, transfer: c + a - ((1 + (1 - tax) * r) * a_lag + w * e + transfer),
        ),
        size=Formula(
            (('c', 0), ('a', 0), ('a', -1), ('r', 0), ('tax', 0), ('w', 0), ('e', 0), ('transfer', 0)),
            lambda c, a, a_lag, r, tax, w, e, transfer: np.abs(c) + np.abs(a) + np.abs(a_lag) + np.abs(a_lag * r) + np.abs(-a_lag * r * tax) + np.abs(w * e) + np.abs(transfer),
        ),
        solutions={
            ('c', 0): Formula(
                (('tax', 0), ('r', 0), ('a', -1), ('w', 0), ('e', 0), ('transfer', 0), ('a', 0)),
                lambda tax, r, a_lag, w, e, transfer, a: (1 + (1 - tax) * r) * a_lag + w * e + transfer - a,
            ),
            ('a', 0): Formula(
                (('tax', 0), ('r', 0), ('a', -1), ('w', 0), ('e', 0), ('transfer', 0), ('c', 0)),
                lambda tax, r, a_lag, w, e, transfer, c: (1 + (1 - tax) * r) * a_lag + w * e + transfer - c,
            ),
            ('a', -1): Formula(
                (('c', 0), ('a', 0), ('w', 0), ('e', 0), ('transfer', 0), ('tax', 0), ('r', 0)),
                lambda c, a, w, e, transfer, tax, r: (c + a - w * e - transfer) / (1 + (1 - tax) * r),
            ),
        },
    )

    return RiskFunctions(
        variables=['c', 'a'],
        states=['a'],
        equations=[[PointCase(None, equation_1)], [PointCase(None, equation_2)]],
        expectations={
            ('expected 1', 0): Formula((('c', 1), ('mu', None)), lambda c_lead, mu: power(c_lead, -mu)),
        },
        sums=[Formula((('a', 0),), lambda a: a), Formula((('c', 0),), lambda c: c)],
        processes={
            'e': Process(
                'rouwenhorst',
                20,
                Formula((('rho', None), ('sigma', None)), lambda rho, sigma: [rho, sigma, 7]),
            ),
            'a': Process('grid', 21, Formula((('points', None),), lambda points: [0, 200, points])),
        },
        survival=Formula((), lambda: 1),
        growth=Formula((), lambda: 0),
        newborn={},
        guesses={},
        beyond_pole=Formula((('c', 0), ('mu', None)), lambda c, mu: (c < 0) & (-mu < 0)),
        consumption='c',
        utility=Utility(
            Formula(
                (('mu', None), ('c', 0)),
                lambda mu, c: np.float64(mu == 1) * np.log(c) + (power(c, 1 - mu) - 1) / (1 - mu + np.float64(mu == 1)),
            ),
            Formula((('beta', None),), lambda beta: beta),
        ),
        given=[
            ('mu', None), ('beta', None), ('tax', 1), ('r', 1), ('tax', 0), ('r', 0), ('w', 0), ('transfer', 0),
            ('rho', None), ('sigma', None), ('points', None),
        ],
    )



HOUSEHOLDS = [
    HouseholdModel(
        name='households',
        at=4,
        ages=None,
        variables=['c', 'a'],
        shocks=['e'],
        sums=['SUM(a)', 'SUM(c)'],
        inputs=['r', 'w', 'transfer', 'tax'],
        profiles={},
        year=None,
        functions=households_1(),
    ),
]


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.assign('alpha', 0.36, at=13)
    session.assign('delta', 0.08, at=13)
    session.assign('beta', 0.96, at=13)
    session.assign('mu', 3, at=14)
    session.assign('rho', 0.9, at=15)
    session.assign('sigma', 0.4, at=16)
    session.assign('new_tax', 0.2, at=17)
    session.assign('points', 300, at=17)
    session.initval(at=42)
    session.set('tax', 0, at=42)
    session.set('K', 6, at=42)
    session.steady(at=43)
    if session.scenario == 'capital_tax':
        session.endval(at=49)
        session.set('tax', p['new_tax'], at=49)
        session.steady(at=50)
        session.perfect_foresight_setup(periods=200, at=51)
        session.perfect_foresight_solver(at=52)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='aiyagari',
    file='aiyagari.mod',
    endogenous=['K', 'Y', 'C', 'r', 'w', 'transfer', 'saving', 'SUM(a)', 'SUM(c)'],
    exogenous=['tax'],
    parameters=['alpha', 'delta', 'beta', 'mu', 'rho', 'sigma', 'new_tax', 'points'],
    scenarios=['steady', 'capital_tax'],
    needed={
        'alpha': 33, 'delta': 34, 'mu': 25, 'beta': 25, 'rho': 20, 'sigma': 20, 'points': 21,
    },
    commands=commands,
    long_names={
        'K': 'capital', 'Y': 'output', 'C': 'consumption', 'r': 'interest rate', 'w': 'wage',
        'saving': 'saving rate', 'tax': 'tax on capital income', 'c': 'consumption', 'a': 'assets',
        'e': 'labour endowment',
    },
    equations=EQUATIONS,
    households=HOUSEHOLDS,
)


def steady_state(parameters=None, scenario=None):
    """The file's first steady state, by name. `parameters` replaces the file's values."""
    return first_steady_state(MODEL, parameters, scenario)


def perfect_foresight(parameters=None, scenario=None):
    """The file's last simulation: path["k"] is an array along path.time."""
    return last_path(MODEL, parameters, scenario)


def solve(parameters=None, scenarios=None):
    """Everything that the file's commands compute."""
    return run_model(MODEL, parameters, scenarios)


if __name__ == "__main__":
    from modc.report.script import script_main

    raise SystemExit(script_main(MODEL))
