# Compiled by modc from hank.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Row


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    out = np.empty((15, *z.shape[1:]), z.dtype)
    markup, kappa, phi, rate, bonds, persistence = p[4:10]
    i_lag, m_lag, Y, C, L, w, pi, i, r, dividends, taxes, m = z[0:12]
    SUM_a_, SUM_e_n_, SUM_c_, easing, Y_lead, pi_lead, r_lead = z[12:19]
    SUM_a__lead, SUM_e_n__lead, SUM_c__lead = z[19:22]

    # equation 1: Y = L
    out[0] = Y - L

    # equation 2: dividends = Y - w*L - markup/(markup - 1)/(2*kappa)*log(1 + pi)^2*Y
    out[1] = dividends - (Y - w * L - markup / (markup - 1) / (2 * kappa) * np.log(1 + pi)**2 * Y)

    # equation 3 'Phillips curve': log(1 + pi) = kappa*(w - 1/markup) + Y(1)/Y*log(1 + pi(1))/(1 + r(1))
    out[2] = np.log(1 + pi) - (kappa * (w - 1 / markup) + Y_lead / Y * np.log(1 + pi_lead) / (1 + r_lead))

    # equation 4 'Taylor rule': i = rate + phi*pi - m
    out[3] = i - (rate + phi * pi - m)

    # equation 5: 1 + r = (1 + i(-1))/(1 + pi)
    out[4] = 1 + r - (1 + i_lag) / (1 + pi)

    # equation 6: m = persistence*m(-1) + easing
    out[5] = m - (persistence * m_lag + easing)

    # equation 7: taxes = r*bonds
    out[6] = taxes - r * bonds

    # equation 8 'bond market': SUM(a) = bonds
    out[7] = SUM_a_ - bonds

    # equation 9 'labour market': SUM(e*n) = L
    out[8] = SUM_e_n_ - L

    # equation 10: C = SUM(c)
    out[9] = C - SUM_c_

    # the sum over households: SUM(a)
    out[10] = SUM_a_ - (SUM_a_ + 0 * (SUM_a__lead + r_lead + w + r + dividends + taxes))

    # the sum over households: SUM(e*n)
    out[11] = SUM_e_n_ - (SUM_e_n_ + 0 * (SUM_e_n__lead + r_lead + w + r + dividends + taxes))

    # the sum over households: SUM(c)
    out[12] = SUM_c_ - (SUM_c_ + 0 * (SUM_c__lead + r_lead + w + r + dividends + taxes))

    # calibration target 1: pi = 0
    out[13] = pi

    # calibration target 2: Y = 1
    out[14] = Y - 1
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    out = np.empty((48, *z.shape[1:]), z.dtype)
    markup, kappa, phi, bonds, persistence = p[[4, 5, 6, 8, 9]]
    i_lag, Y, L, w, pi, Y_lead, pi_lead, r_lead = z[[0, 2, 4, 5, 6, 16, 17, 18]]

    # equation 1: Y = L
    out[0] = 1  # by Y
    out[1] = -1  # by L

    # equation 2: dividends = Y - w*L - markup/(markup - 1)/(2*kappa)*log(1 + pi)^2*Y
    out[2] = 1  # by dividends
    out[3] = markup * np.log(pi + 1)**2 / (markup - 1) / (2 * kappa) - 1  # by Y
    out[4] = L  # by w
    out[5] = w  # by L
    out[6] = 2 * Y * markup * np.log(pi + 1) / (markup - 1) / (2 * kappa) / (pi + 1)  # by pi

    # equation 3 'Phillips curve': log(1 + pi) = kappa*(w - 1/markup) + Y(1)/Y*log(1 + pi(1))/(1 + r(1))
    out[7] = 1 / (pi + 1)  # by pi
    out[8] = -kappa  # by w
    out[9] = -np.log(pi_lead + 1) / Y / (r_lead + 1)  # by Y_lead
    out[10] = Y_lead * np.log(pi_lead + 1) / Y**2 / (r_lead + 1)  # by Y
    out[11] = -Y_lead / Y / (pi_lead + 1) / (r_lead + 1)  # by pi_lead
    out[12] = Y_lead * np.log(pi_lead + 1) / Y / (r_lead + 1)**2  # by r_lead

    # equation 4 'Taylor rule': i = rate + phi*pi - m
    out[13] = 1  # by i
    out[14] = -phi  # by pi
    out[15] = 1  # by m

    # equation 5: 1 + r = (1 + i(-1))/(1 + pi)
    out[16] = 1  # by r
    out[17] = -1 / (pi + 1)  # by i_lag
    out[18] = (i_lag + 1) / (pi + 1)**2  # by pi

    # equation 6: m = persistence*m(-1) + easing
    out[19] = 1  # by m
    out[20] = -persistence  # by m_lag

    # equation 7: taxes = r*bonds
    out[21] = 1  # by taxes
    out[22] = -bonds  # by r

    # equation 8 'bond market': SUM(a) = bonds
    out[23] = 1  # by SUM_a_

    # equation 9 'labour market': SUM(e*n) = L
    out[24] = 1  # by SUM_e_n_
    out[25] = -1  # by L

    # equation 10: C = SUM(c)
    out[26] = 1  # by C
    out[27] = -1  # by SUM_c_

    # the sum over households: SUM(a)
    out[28] = 0  # by SUM_a__lead
    out[29] = 0  # by r_lead
    out[30] = 0  # by w
    out[31] = 0  # by r
    out[32] = 0  # by dividends
    out[33] = 0  # by taxes

    # the sum over households: SUM(e*n)
    out[34] = 0  # by SUM_e_n__lead
    out[35] = 0  # by r_lead
    out[36] = 0  # by w
    out[37] = 0  # by r
    out[38] = 0  # by dividends
    out[39] = 0  # by taxes

    # the sum over households: SUM(c)
    out[40] = 0  # by SUM_c__lead
    out[41] = 0  # by r_lead
    out[42] = 0  # by w
    out[43] = 0  # by r
    out[44] = 0  # by dividends
    out[45] = 0  # by taxes

    # calibration target 1: pi = 0
    out[46] = 1  # by pi

    # calibration target 2: Y = 1
    out[47] = 1  # by Y
    return out


EQUATIONS = Equations(
    rows=[
        Row('equation 1', 33, 'Y = L'),
        Row('equation 2', 34, 'dividends = Y - w*L - markup/(markup - 1)/(2*kappa)*log(1 + pi)^2*Y'),
        Row("equation 3 'Phillips curve'", 35, 'log(1 + pi) = kappa*(w - 1/markup) + Y(1)/Y*log(1 + pi(1))/(1 + r(1))'),
        Row("equation 4 'Taylor rule'", 36, 'i = rate + phi*pi - m'),
        Row('equation 5', 37, '1 + r = (1 + i(-1))/(1 + pi)'),
        Row('equation 6', 38, 'm = persistence*m(-1) + easing'), Row('equation 7', 39, 'taxes = r*bonds'),
        Row("equation 8 'bond market'", 40, 'SUM(a) = bonds'),
        Row("equation 9 'labour market'", 41, 'SUM(e*n) = L'), Row('equation 10', 42, 'C = SUM(c)'),
        Row('the sum over households', 40, 'SUM(a)'), Row('the sum over households', 41, 'SUM(e*n)'),
        Row('the sum over households', 42, 'SUM(c)'), Row('calibration target 1', 52, 'pi = 0'),
        Row('calibration target 2', 53, 'Y = 1'),
    ],
    inputs=[
        ('i', -1), ('m', -1), ('Y', 0), ('C', 0), ('L', 0), ('w', 0), ('pi', 0), ('i', 0), ('r', 0),
        ('dividends', 0), ('taxes', 0), ('m', 0), ('SUM(a)', 0), ('SUM(e*n)', 0), ('SUM(c)', 0), ('easing', 0),
        ('Y', 1), ('pi', 1), ('r', 1), ('SUM(a)', 1), ('SUM(e*n)', 1), ('SUM(c)', 1),
    ],
    local_count=0,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 9, 10, 10, 10, 10, 10, 10,
        11, 11, 11, 11, 11, 11, 12, 12, 12, 12, 12, 12, 13, 14,
    ],
    entry_columns=[
        2, 4, 9, 2, 5, 4, 6, 6, 5, 16, 2, 17, 18, 7, 6, 11, 8, 0, 6, 11, 1, 10, 8, 12, 13, 4, 3, 14, 19, 18, 5, 8,
        9, 10, 20, 18, 5, 8, 9, 10, 21, 18, 5, 8, 9, 10, 6, 2,
    ],
    extra_rows=[13, 14],
    auxiliaries={'SUM(a)': 10, 'SUM(e*n)': 11, 'SUM(c)': 12},
    takes_one_period=True,
)


from modc.runtime.households import HouseholdModel, Profile
from modc.runtime.household_risk import Formula, PointCase, PointEquation, PointLimits, Process, RiskFunctions, Utility
from modc.runtime.household_risk import power, root


def households_1():
    """What each of the households solves at a point of the grid."""
    # c^(-1/eis) = beta*(1 + r(1))*c(1)^(-1/eis)
    equation_1 = PointEquation(
        label="households equation 1 'saving'",
        at=27,
        residual=Formula(
            (('c', 0), ('eis', None), ('beta', None), ('r', 1), ('expected 1', 0)),
            lambda c, eis, beta, r_lead, expected_1: power(c, -1 / eis) - beta * (1 + r_lead) * expected_1,
        ),
        size=Formula(
            (('c', 0), ('eis', None), ('beta', None), ('expected 1', 0), ('r', 1)),
            lambda c, eis, beta, expected_1, r_lead: np.abs(power(c, -1 / eis)) + np.abs(beta * expected_1) + np.abs(beta * expected_1 * r_lead),
        ),
        solutions={
            ('c', 0): Formula(
                (('beta', None), ('r', 1), ('expected 1', 0), ('eis', None)),
                lambda beta, r_lead, expected_1, eis: root(beta * (1 + r_lead) * expected_1, -1 / eis),
            ),
        },
        beyond_pole=Formula((('c', 0), ('eis', None)), lambda c, eis: (c < 0) & (-1 / eis < 0)),
        limits=PointLimits('a', Formula((), lambda: 0), None),
    )

    # effort*n^(1/frisch) = w*e*c^(-1/eis)
    equation_2 = PointEquation(
        label="households equation 2 'hours'",
        at=28,
        residual=Formula(
            (('effort', None), ('n', 0), ('frisch', None), ('w', 0), ('e', 0), ('c', 0), ('eis', None)),
            lambda effort, n, frisch, w, e, c, eis: effort * power(n, 1 / frisch) - w * e * power(c, -1 / eis),
        ),
        size=Formula(
            (('effort', None), ('n', 0), ('frisch', None), ('w', 0), ('e', 0), ('c', 0), ('eis', None)),
            lambda effort, n, frisch, w, e, c, eis: np.abs(effort * power(n, 1 / frisch)) + np.abs(w * e * power(c, -1 / eis)),
        ),
        solutions={
            ('n', 0): Formula(
                (('w', 0), ('e', 0), ('c', 0), ('eis', None), ('effort', None), ('frisch', None)),
                lambda w, e, c, eis, effort, frisch: root(w * e * power(c, -1 / eis) / effort, 1 / frisch),
            ),
            ('c', 0): Formula(
                (('effort', None), ('n', 0), ('frisch', None), ('w', 0), ('e', 0), ('eis', None)),
                lambda effort, n, frisch, w, e, eis: root(effort * power(n, 1 / frisch) / w / e, -1 / eis),
            ),
        },
        fragile=[('c', 0)],
        beyond_pole=Formula(
            (('n', 0), ('frisch', None), ('c', 0), ('eis', None)),
            lambda n, frisch, c, eis: (n < 0) & (1 / frisch < 0) | (c < 0) & (-1 / eis < 0),
        ),
    )

    # c + a = (1 + r)*a(-1) + w*e*n + (dividends - taxes)*e
    equation_3 = PointEquation(
        label="households equation 3 'budget'",
        at=29,
        residual=Formula(
            (('c', 0), ('a', 0), ('r', 0), ('a', -1), ('w', 0), ('e', 0), ('n', 0), ('dividends', 0), ('taxes', 0)),
            lambda c, a, r, a_lag, w, e, n, dividends, taxes: c + a - ((1 + r) * a_lag + w * e * n + (dividends - taxes) * e),
        ),
        size=Formula(
            (('c', 0), ('a', 0), ('a', -1), ('r', 0), ('w', 0), ('e', 0), ('n', 0), ('dividends', 0), ('taxes', 0)),
            lambda c, a, a_lag, r, w, e, n, dividends, taxes: np.abs(c) + np.abs(a) + np.abs(a_lag) + np.abs(a_lag * r) + np.abs(w * e * n) + np.abs(e * dividends) + np.abs(-e * taxes),
        ),
        solutions={
            ('c', 0): Formula(
                (('r', 0), ('a', -1), ('w', 0), ('e', 0), ('n', 0), ('dividends', 0), ('taxes', 0), ('a', 0)),
                lambda r, a_lag, w, e, n, dividends, taxes, a: (1 + r) * a_lag + w * e * n + (dividends - taxes) * e - a,
            ),
            ('a', 0): Formula(
                (('r', 0), ('a', -1), ('w', 0), ('e', 0), ('n', 0), ('dividends', 0), ('taxes', 0), ('c', 0)),
                lambda r, a_lag, w, e, n, dividends, taxes, c: (1 + r) * a_lag + w * e * n + (dividends - taxes) * e - c,
            ),
            ('a', -1): Formula(
                (('c', 0), ('a', 0), ('w', 0), ('e', 0), ('n', 0), ('dividends', 0), ('taxes', 0), ('r', 0)),
                lambda c, a, w, e, n, dividends, taxes, r: (c + a - w * e * n - (dividends - taxes) * e) / (1 + r),
            ),
            ('n', 0): Formula(
                (('c', 0), ('a', 0), ('r', 0), ('a', -1), ('dividends', 0), ('taxes', 0), ('e', 0), ('w', 0)),
                lambda c, a, r, a_lag, dividends, taxes, e, w: (c + a - (1 + r) * a_lag - (dividends - taxes) * e) / w / e,
            ),
        },
        fragile=[('n', 0)],
    )

    return RiskFunctions(
        variables=['c', 'n', 'a'],
        states=['a'],
        equations=[
            [PointCase(None, equation_1)],
            [PointCase(None, equation_2)],
            [PointCase(None, equation_3)],
        ],
        expectations={
            ('expected 1', 0): Formula((('c', 1), ('eis', None)), lambda c_lead, eis: power(c_lead, -1 / eis)),
        },
        sums=[
            Formula((('a', 0),), lambda a: a),
            Formula((('e', 0), ('n', 0)), lambda e, n: e * n),
            Formula((('c', 0),), lambda c: c),
        ],
        processes={
            'e': Process('rouwenhorst', 21, Formula((), lambda: [0.966, 0.5, 7])),
            'a': Process('grid', 22, Formula((('points', None),), lambda points: [0, 150, points])),
        },
        survival=Formula((), lambda: 1),
        growth=Formula((), lambda: 0),
        newborn={},
        guesses={},
        beyond_pole=Formula(
            (('c', 0), ('eis', None), ('n', 0), ('frisch', None)),
            lambda c, eis, n, frisch: (c < 0) & (-1 / eis < 0) | (n < 0) & (1 / frisch < 0),
        ),
        consumption='c',
        given=[
            ('eis', None), ('beta', None), ('r', 1), ('effort', None), ('frisch', None), ('w', 0), ('r', 0),
            ('dividends', 0), ('taxes', 0), ('points', None),
        ],
    )



HOUSEHOLDS = [
    HouseholdModel(
        name='households',
        at=4,
        ages=None,
        variables=['c', 'n', 'a'],
        shocks=['e'],
        sums=['SUM(a)', 'SUM(e*n)', 'SUM(c)'],
        inputs=['w', 'r', 'dividends', 'taxes'],
        profiles={},
        year=None,
        functions=households_1(),
    ),
]


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.assign('eis', 0.5, at=14)
    session.assign('frisch', 0.5, at=14)
    session.assign('markup', 1.2, at=14)
    session.assign('bonds', 5.6, at=14)
    session.assign('rate', 0.005, at=14)
    session.assign('kappa', 0.1, at=15)
    session.assign('phi', 1.5, at=16)
    session.assign('persistence', 0.61, at=17)
    session.assign('points', 150, at=17)
    session.assign('beta', 0.98, at=18)
    session.assign('effort', 0.8, at=18)
    session.initval(at=45)
    session.set('Y', 1, at=46)
    session.set('C', 1, at=46)
    session.set('L', 1, at=46)
    session.set('w', 1 / p['markup'], at=46)
    session.set('i', p['rate'], at=46)
    session.set('r', p['rate'], at=46)
    session.set('dividends', 1 - 1 / p['markup'], at=46)
    session.set('taxes', p['rate'] * p['bonds'], at=46)
    session.calibrate(('beta', 'effort'), (0, 1), at=50)
    session.set_covariances('stderr', 'easing', 'easing', 0.0025, at=56)
    session.heterogeneity_solve(truncation_horizon=300, at=57)
    session.heterogeneity_simulate(('Y', 'C', 'w', 'pi', 'i', 'r'), irf=20, at=58)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='hank',
    file='hank.mod',
    endogenous=[
        'Y', 'C', 'L', 'w', 'pi', 'i', 'r', 'dividends', 'taxes', 'm', 'SUM(a)', 'SUM(e*n)', 'SUM(c)',
    ],
    exogenous=['easing'],
    parameters=[
        'beta', 'effort', 'eis', 'frisch', 'markup', 'kappa', 'phi', 'rate', 'bonds', 'persistence', 'points',
    ],
    scenarios=['baseline'],
    needed={
        'markup': 34, 'kappa': 34, 'rate': 36, 'phi': 36, 'persistence': 38, 'bonds': 39, 'eis': 27, 'beta': 27,
        'effort': 28, 'frisch': 28, 'points': 22,
    },
    commands=commands,
    long_names={
        'Y': 'output', 'C': 'consumption', 'L': 'labour', 'w': 'real wage', 'pi': 'inflation', 'i': 'nominal rate',
        'r': 'real return', 'm': 'monetary stance', 'c': 'consumption', 'n': 'hours', 'a': 'bonds', 'e': 'skill',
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
