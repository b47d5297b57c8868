# Compiled by modc from pension_risk.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.functions import power_slope
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Row


def fill_locals(z, p):
    """Computes the local variables and the long sums, into the last rows of z."""
    n = p[7]
    K_lag = z[0]

    # k = K(-1)/(1 + n)
    z[27] = K_lag / (1 + n)


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    fill_locals(z, p)
    out = np.empty((16, *z.shape[1:]), z.dtype)
    alpha, delta, n = p[[0, 1, 7]]
    replacement_lag, left_lag, L, Y, r, w, tau, replacement = z[[1, 2, 4, 5, 7, 8, 9, 10]]
    bequest, SUM_age____retire_, SUM_1_, goal, r_lead = z[[11, 13, 14, 19, 20]]

    # equation 1: Y = k^alpha*L^(1 - alpha)
    k = z[27]
    out[0] = Y - k**alpha * L**(1 - alpha)

    # equation 2: r = alpha*Y/k - delta
    out[1] = r - (alpha * Y / k - delta)

    # equation 3: w = (1 - alpha)*Y/L
    out[2] = w - (1 - alpha) * Y / L

    # equation 4 'phasing in': replacement = 0.75*replacement(-1) + 0.25*goal
    out[3] = replacement - (0.75 * replacement_lag + 0.25 * goal)

    # equation 5 'pensions': tau*L = replacement*SUM(age >= retire)
    out[4] = tau * L - replacement * SUM_age____retire_

    # equation 6 'bequests': bequest*SUM(1) = (1 + r)*left(-1)/(1 + n)
    out[5] = bequest * SUM_1_ - (1 + r) * left_lag / (1 + n)

    # equation 7: K = SUM(a)
    # equation 8: L = SUM(skill*e)
    # equation 9: C = SUM(c)
    # equation 10: left = SUM((1 - survival)*a)
    each_j = z[[3, 4, 6, 12]]
    SUM__j = z[15:19]
    out[6:10] = each_j - SUM__j

    # the sum over households: SUM(age >= retire)
    # the sum over households: SUM(1)
    # the sum over households: SUM(a)
    # the sum over households: SUM(skill*e)
    # the sum over households: SUM(c)
    # the sum over households: SUM((1 - survival)*a)
    SUM__j_ = z[13:19]
    SUM__j_2 = z[21:27]
    out[10:16] = SUM__j_ - (SUM__j_ + 0 * (SUM__j_2 + r_lead + r + tau + w + replacement + bequest))
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    fill_locals(z, p)
    out = np.empty((70, *z.shape[1:]), z.dtype)
    alpha, n = p[0:8:7]
    left_lag, L, Y, r, tau, replacement, bequest = z[[2, 4, 5, 7, 9, 10, 11]]
    SUM_age____retire_, SUM_1_ = z[13:15]

    # k = K(-1)/(1 + n)
    out[0] = 1 / (n + 1)  # by K_lag

    # equation 1: Y = k^alpha*L^(1 - alpha)
    out[1] = 1  # by Y
    k = z[27]
    out[2] = -L**(1 - alpha) * power_slope(k, alpha)  # by k
    out[3] = -k**alpha * power_slope(L, 1 - alpha)  # by L

    # equation 2: r = alpha*Y/k - delta
    out[4] = 1  # by r
    out[5] = -alpha / k  # by Y
    out[6] = alpha * Y / k**2  # by k

    # equation 3: w = (1 - alpha)*Y/L
    out[7] = 1  # by w
    out[8] = -(1 - alpha) / L  # by Y
    out[9] = (1 - alpha) * Y / L**2  # by L

    # equation 4 'phasing in': replacement = 0.75*replacement(-1) + 0.25*goal
    out[10] = 1  # by replacement
    out[11] = -0.75  # by replacement_lag

    # equation 5 'pensions': tau*L = replacement*SUM(age >= retire)
    out[12] = L  # by tau
    out[13] = tau  # by L
    out[14] = -SUM_age____retire_  # by replacement
    out[15] = -replacement  # by SUM_age____retire_

    # equation 6 'bequests': bequest*SUM(1) = (1 + r)*left(-1)/(1 + n)
    out[16] = SUM_1_  # by bequest
    out[17] = bequest  # by SUM_1_
    out[18] = -left_lag / (n + 1)  # by r
    out[19] = -(r + 1) / (n + 1)  # by left_lag

    # equation 7: K = SUM(a)
    # equation 8: L = SUM(skill*e)
    # equation 9: C = SUM(c)
    # equation 10: left = SUM((1 - survival)*a)
    out[20:24] = 1  # by each_j
    out[24:28] = -1  # by SUM__j

    # the sum over households: SUM(age >= retire)
    # the sum over households: SUM(1)
    # the sum over households: SUM(a)
    # the sum over households: SUM(skill*e)
    # the sum over households: SUM(c)
    # the sum over households: SUM((1 - survival)*a)
    out[28:34] = 0  # by SUM__j_2
    out[34:40] = 0  # by r_lead
    out[40:46] = 0  # by r
    out[46:52] = 0  # by tau
    out[52:58] = 0  # by w
    out[58:64] = 0  # by replacement
    out[64:70] = 0  # by bequest
    return out


EQUATIONS = Equations(
    rows=[
        Row('equation 1', 35, 'Y = k^alpha*L^(1 - alpha)'), Row('equation 2', 36, 'r = alpha*Y/k - delta'),
        Row('equation 3', 37, 'w = (1 - alpha)*Y/L'),
        Row("equation 4 'phasing in'", 38, 'replacement = 0.75*replacement(-1) + 0.25*goal'),
        Row("equation 5 'pensions'", 39, 'tau*L = replacement*SUM(age >= retire)'),
        Row("equation 6 'bequests'", 40, 'bequest*SUM(1) = (1 + r)*left(-1)/(1 + n)'),
        Row('equation 7', 41, 'K = SUM(a)'), Row('equation 8', 42, 'L = SUM(skill*e)'),
        Row('equation 9', 43, 'C = SUM(c)'), Row('equation 10', 44, 'left = SUM((1 - survival)*a)'),
        Row('the sum over households', 39, 'SUM(age >= retire)'), Row('the sum over households', 40, 'SUM(1)'),
        Row('the sum over households', 41, 'SUM(a)'), Row('the sum over households', 42, 'SUM(skill*e)'),
        Row('the sum over households', 43, 'SUM(c)'), Row('the sum over households', 44, 'SUM((1 - survival)*a)'),
    ],
    inputs=[
        ('K', -1), ('replacement', -1), ('left', -1), ('K', 0), ('L', 0), ('Y', 0), ('C', 0), ('r', 0), ('w', 0),
        ('tau', 0), ('replacement', 0), ('bequest', 0), ('left', 0), ('SUM(age >= retire)', 0), ('SUM(1)', 0),
        ('SUM(a)', 0), ('SUM(skill*e)', 0), ('SUM(c)', 0), ('SUM((1 - survival)*a)', 0), ('goal', 0), ('r', 1),
        ('SUM(age >= retire)', 1), ('SUM(1)', 1), ('SUM(a)', 1), ('SUM(skill*e)', 1), ('SUM(c)', 1),
        ('SUM((1 - survival)*a)', 1),
    ],
    local_count=1,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        16, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 6, 7, 8, 9, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
        10, 11, 12, 13, 14, 15, 10, 11, 12, 13, 14, 15, 10, 11, 12, 13, 14, 15, 10, 11, 12, 13, 14, 15, 10, 11, 12,
        13, 14, 15, 10, 11, 12, 13, 14, 15,
    ],
    entry_columns=[
        0, 5, 27, 4, 7, 5, 27, 8, 5, 4, 10, 1, 9, 4, 10, 13, 11, 14, 7, 2, 3, 4, 6, 12, 15, 16, 17, 18, 21, 22, 23,
        24, 25, 26, 20, 20, 20, 20, 20, 20, 7, 7, 7, 7, 7, 7, 9, 9, 9, 9, 9, 9, 8, 8, 8, 8, 8, 8, 10, 10, 10, 10,
        10, 10, 11, 11, 11, 11, 11, 11,
    ],
    auxiliaries={'SUM(age >= retire)': 10, 'SUM(1)': 11, 'SUM(a)': 12, 'SUM(skill*e)': 13, 'SUM(c)': 14, 'SUM((1 - survival)*a)': 15},
    takes_one_period=True,
)


from modc.runtime.households import HouseholdModel, Profile
from modc.runtime.household_risk import Formula, PointCase, PointEquation, PointLimits, Process, RiskFunctions, Utility
from modc.runtime.household_risk import power, root


def households_1():
    """What each of the households solves at a point of the grid."""
    # c^(-gamma) = beta*survival*(1 + r(1))*c(1)^(-gamma)
    equation_1 = PointEquation(
        label="households equation 1 'saving'",
        at=27,
        residual=Formula(
            (('c', 0), ('gamma', None), ('beta', None), ('age', 0), ('r', 1), ('expected 1', 0)),
            lambda c, gamma, beta, age, r_lead, expected_1: power(c, -gamma) - beta * np.float64(age < 80) * (1 - 0.0005 * np.exp(0.085 * (age - 20))) * (1 + r_lead) * expected_1,
        ),
        size=Formula(
            (('c', 0), ('gamma', None), ('beta', None), ('age', 0), ('r', 1), ('expected 1', 0)),
            lambda c, gamma, beta, age, r_lead, expected_1: np.abs(power(c, -gamma)) + np.abs(beta * np.float64(age < 80) * (1 - 0.0005 * np.exp(0.085 * (age - 20))) * (1 + r_lead) * expected_1),
        ),
        solutions={
            ('c', 0): Formula(
                (('beta', None), ('age', 0), ('r', 1), ('expected 1', 0), ('gamma', None)),
                lambda beta, age, r_lead, expected_1, gamma: root(beta * np.float64(age < 80) * (1 - 0.0005 * np.exp(0.085 * (age - 20))) * (1 + r_lead) * expected_1, -gamma),
            ),
        },
        beyond_pole=Formula((('c', 0), ('gamma', None)), lambda c, gamma: (c < 0) & (-gamma < 0)),
        limits=PointLimits('a', Formula((), lambda: 0), None),
    )

    # At the last age: c^(-gamma) = beta*survival*(1 + r(1))*c(1)^(-gamma)
    equation_2 = PointEquation(
        label="households equation 1 'saving'",
        at=27,
        residual=Formula((('c', 0), ('gamma', None)), lambda c, gamma: power(c, -gamma)),
        size=Formula(
            (('c', 0), ('gamma', None)),
            lambda c, gamma: np.abs(power(c, -gamma)) + np.abs(0),
        ),
        solutions={('c', 0): Formula((('gamma', None),), lambda gamma: root(0, -gamma))},
        beyond_pole=Formula((('c', 0), ('gamma', None)), lambda c, gamma: (c < 0) & (-gamma < 0)),
        limits=PointLimits('a', Formula((), lambda: 0), None),
    )

    # c + a = (1 + r)*a(-1) + (1 - tau)*w*skill*e + (age >= retire)*replacement*w + bequest
    equation_3 = PointEquation(
        label="households equation 2 'budget'",
        at=28,
        residual=Formula(
            (('c', 0), ('a', 0), ('r', 0), ('a', -1), ('tau', 0), ('w', 0), ('age', 0), ('retire', None), ('e', 0), ('replacement', 0), ('bequest', 0)),
            lambda c, a, r, a_lag, tau, w, age, retire, e, replacement, bequest: c + a - ((1 + r) * a_lag + (1 - tau) * w * (np.float64(age < retire) * np.exp(0.04 * (age - 20) - 0.0007 * (age - 20)**2)) * e + np.float64(age >= retire) * replacement * w + bequest),
        ),
        size=Formula(
            (('c', 0), ('a', 0), ('a', -1), ('r', 0), ('w', 0), ('age', 0), ('retire', None), ('e', 0), ('tau', 0), ('replacement', 0), ('bequest', 0)),
            lambda c, a, a_lag, r, w, age, retire, e, tau, replacement, bequest: np.abs(c) + np.abs(a) + np.abs(a_lag) + np.abs(a_lag * r) + np.abs(w * np.float64(age < retire) * np.exp(0.04 * (age - 20) - 0.0007 * (age - 20)**2) * e) + np.abs(-w * np.float64(age < retire) * np.exp(0.04 * (age - 20) - 0.0007 * (age - 20)**2) * e * tau) + np.abs(np.float64(age >= retire) * replacement * w) + np.abs(bequest),
        ),
        solutions={
            ('c', 0): Formula(
                (('r', 0), ('a', -1), ('tau', 0), ('w', 0), ('age', 0), ('retire', None), ('e', 0), ('replacement', 0), ('bequest', 0), ('a', 0)),
                lambda r, a_lag, tau, w, age, retire, e, replacement, bequest, a: (1 + r) * a_lag + (1 - tau) * w * (np.float64(age < retire) * np.exp(0.04 * (age - 20) - 0.0007 * (age - 20)**2)) * e + np.float64(age >= retire) * replacement * w + bequest - a,
            ),
            ('a', 0): Formula(
                (('r', 0), ('a', -1), ('tau', 0), ('w', 0), ('age', 0), ('retire', None), ('e', 0), ('replacement', 0), ('bequest', 0), ('c', 0)),
                lambda r, a_lag, tau, w, age, retire, e, replacement, bequest, c: (1 + r) * a_lag + (1 - tau) * w * (np.float64(age < retire) * np.exp(0.04 * (age - 20) - 0.0007 * (age - 20)**2)) * e + np.float64(age >= retire) * replacement * w + bequest - c,
            ),
            ('a', -1): Formula(
                (('c', 0), ('a', 0), ('tau', 0), ('w', 0), ('age', 0), ('retire', None), ('e', 0), ('replacement', 0), ('bequest', 0), ('r', 0)),
                lambda c, a, tau, w, age, retire, e, replacement, bequest, r: (c + a - (1 - tau) * w * (np.float64(age < retire) * np.exp(0.04 * (age - 20) - 0.0007 * (age - 20)**2)) * e - np.float64(age >= retire) * replacement * w - bequest) / (1 + r),
            ),
        },
    )

    return RiskFunctions(
        variables=['c', 'a'],
        states=['a'],
        equations=[[PointCase(None, equation_1, equation_2)], [PointCase(None, equation_3)]],
        expectations={
            ('expected 1', 0): Formula((('c', 1), ('gamma', None)), lambda c_lead, gamma: power(c_lead, -gamma)),
        },
        sums=[
            Formula((('age', 0), ('retire', None)), lambda age, retire: np.float64(age >= retire)),
            Formula((), lambda: 1),
            Formula((('a', 0),), lambda a: a),
            Formula(
                (('age', 0), ('retire', None), ('e', 0)),
                lambda age, retire, e: np.float64(age < retire) * np.exp(0.04 * (age - 20) - 0.0007 * (age - 20)**2) * e,
            ),
            Formula((('c', 0),), lambda c: c),
            Formula(
                (('age', 0), ('a', 0)),
                lambda age, a: (1 - np.float64(age < 80) * (1 - 0.0005 * np.exp(0.085 * (age - 20)))) * a,
            ),
        ],
        processes={
            'e': Process(
                'rouwenhorst',
                19,
                Formula((('rho', None), ('sigma', None)), lambda rho, sigma: [rho, sigma, 5]),
            ),
            'a': Process('grid', 20, Formula((('points', None),), lambda points: [0, 100, points])),
        },
        survival=Formula(
            (('age', 0),),
            lambda age: np.float64(age < 80) * (1 - 0.0005 * np.exp(0.085 * (age - 20))),
        ),
        growth=Formula((('n', None),), lambda n: n),
        newborn={},
        guesses={},
        beyond_pole=Formula((('c', 0), ('gamma', None)), lambda c, gamma: (c < 0) & (-gamma < 0)),
        consumption='c',
        utility=Utility(
            Formula(
                (('c', 0), ('gamma', None)),
                lambda c, gamma: power(c, 1 - gamma) / (1 - gamma),
            ),
            Formula(
                (('beta', None), ('age', 0)),
                lambda beta, age: beta * (np.float64(age < 80) * (1 - 0.0005 * np.exp(0.085 * (age - 20)))),
            ),
        ),
        given=[
            ('gamma', None), ('beta', None), ('age', 0), ('r', 1), ('r', 0), ('tau', 0), ('w', 0), ('retire', None),
            ('replacement', 0), ('bequest', 0), ('rho', None), ('sigma', None), ('points', None), ('n', None),
        ],
    )



HOUSEHOLDS = [
    HouseholdModel(
        name='households',
        at=3,
        ages=(21, 80),
        variables=['c', 'a'],
        shocks=['e'],
        sums=[
            'SUM(age >= retire)', 'SUM(1)', 'SUM(a)', 'SUM(skill*e)', 'SUM(c)', 'SUM((1 - survival)*a)',
        ],
        inputs=['r', 'w', 'tau', 'replacement', 'bequest'],
        profiles={},
        year=None,
        functions=households_1(),
    ),
]


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.assign('alpha', 0.33, at=13)
    session.assign('delta', 0.06, at=13)
    session.assign('beta', 0.98, at=13)
    session.assign('gamma', 2, at=13)
    session.assign('retire', 65, at=13)
    session.assign('n', 0.005, at=13)
    session.assign('rho', 0.95, at=14)
    session.assign('sigma', 0.5, at=15)
    session.assign('new_goal', 0.45, at=16)
    session.assign('points', 100, at=16)
    session.initval(at=47)
    session.set('goal', 0.6, at=47)
    session.set('K', 300, at=47)
    session.set('L', 55, at=47)
    session.set('tau', 0.1, at=47)
    session.steady(at=48)
    session.endval(at=49)
    session.set('goal', p['new_goal'], at=49)
    session.steady(at=50)
    session.perfect_foresight_setup(periods=150, at=51)
    session.perfect_foresight_solver(at=52)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='pension_risk',
    file='pension_risk.mod',
    endogenous=[
        'K', 'L', 'Y', 'C', 'r', 'w', 'tau', 'replacement', 'bequest', 'left', 'SUM(age >= retire)', 'SUM(1)',
        'SUM(a)', 'SUM(skill*e)', 'SUM(c)', 'SUM((1 - survival)*a)',
    ],
    exogenous=['goal'],
    parameters=[
        'alpha', 'delta', 'beta', 'gamma', 'rho', 'sigma', 'retire', 'n', 'new_goal', 'points',
    ],
    scenarios=['baseline'],
    needed={
        'n': 34, 'alpha': 35, 'delta': 36, 'gamma': 27, 'beta': 27, 'retire': 26, 'rho': 19, 'sigma': 19,
        'points': 20,
    },
    commands=commands,
    long_names={
        'K': 'capital', 'L': 'labour', 'Y': 'output', 'C': 'consumption', 'r': 'interest rate', 'w': 'wage',
        'tau': 'contribution rate', 'replacement': 'pension next to the wage', 'left': 'assets of those who die',
        'goal': 'replacement rate in the long run', 'c': 'consumption', 'a': 'assets', 'e': 'productivity',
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
