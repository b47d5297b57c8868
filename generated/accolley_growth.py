# Compiled by modc from accolley_growth.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.functions import power_slope
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Row


def fill_locals(z, p):
    """Computes the local variables and the long sums, into the last rows of z."""
    n, gamma, x = p[[0, 1, 5]]
    h1, w, nu, f, h1_lead, w_lead, f_lead = z[[8, 15, 17, 18, 24, 25, 27]]

    # growth = nu*exp(x)
    z[29] = nu * np.exp(x)

    # study_cost_next = 1 + (1 + n)/gamma*f(+1)/(w(+1)*h1(+1))
    z[30] = 1 + (1 + n) / gamma * f_lead / (w_lead * h1_lead)

    # study_cost = 1 + (1 + n)/gamma*f/(w*h1)
    z[31] = 1 + (1 + n) / gamma * f / (w * h1)


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    fill_locals(z, p)
    out = np.empty((16, *z.shape[1:]), z.dtype)
    n, gamma, rho, sigma, phi, x, alpha = p[0:7]
    a1_lag, a2_lag, c0, c1, c2, e0, l0, l1, h1, a1, a2, transfer = z[0:12]
    y, k, h, w, r, nu, f, psi, c1_lead, e0_lead, l0_lead, l1_lead = z[12:24]
    h1_lead, w_lead, r_lead, psi_lead = z[[24, 25, 26, 28]]

    # equation 1 'B.1a leisure of the young': sigma*c0 = gamma/(1 + n)*w*h1*(1 - e0 - l0)
    out[0] = sigma * c0 - gamma / (1 + n) * w * h1 * (1 - e0 - l0)

    # equation 2 'B.1b leisure of the mature': sigma*c1 = w*h1*(1 - l1)
    out[1] = sigma * c1 - w * h1 * (1 - l1)

    # equation 3 'B.1c saving of the young': (1 + r(1))*c0 = (1 + rho)*growth*c1(1)
    growth = z[29]
    out[2] = (1 + r_lead) * c0 - (1 + rho) * growth * c1_lead

    # equation 4 'B.1d saving of the mature': c1 = (1 + rho)*growth*a2(1)
    out[3] = c1 - (1 + rho) * growth * a2

    # equation 5 'B.1e altruism': c1 = (1 + phi)*c0
    out[4] = c1 - (1 + phi) * c0

    # equation 6 'B.1f education': gamma*(l0(1) + study_cost_next*e0(1)) + l1(1) = (1 + r(1))/(exp(x)*psi)*w/w(1)*study_cost - gamma/psi(1)*study_cost_next
    study_cost_next = z[30]
    study_cost = z[31]
    out[5] = gamma * (l0_lead + study_cost_next * e0_lead) + l1_lead - ((1 + r_lead) / (np.exp(x) * psi) * w / w_lead * study_cost - gamma / psi_lead * study_cost_next)

    # equation 7 'B.1g human capital': (1 + psi*e0)*gamma/(1 + n)*h1 = nu*h1(1)
    out[6] = (1 + psi * e0) * gamma / (1 + n) * h1 - nu * h1_lead

    # equation 8 'Normalisation': h1 = 1
    out[7] = h1 - 1

    # equation 9 'B.1h budget of the young': gamma/(1 + n)*w*l0*h1 + transfer - c0 - f*e0 = growth*a1(1)
    out[8] = gamma / (1 + n) * w * l0 * h1 + transfer - c0 - f * e0 - growth * a1

    # equation 10 'B.1i budget of the mature': w*l1*h1 + (1 + r)*a1 - c1 - (1 + n)*transfer = growth*a2(1)
    out[9] = w * l1 * h1 + (1 + r) * a1_lag - c1 - (1 + n) * transfer - growth * a2

    # equation 11 'B.1j budget of the retired': c2 = (1 + r)*a2
    out[10] = c2 - (1 + r) * a2_lag

    # equation 12 'B.1k production': y = k^alpha*h^(1 - alpha)
    out[11] = y - k**alpha * h**(1 - alpha)

    # equation 13 'B.1l demand for capital': 1 + r = alpha*y/k
    out[12] = 1 + r - alpha * y / k

    # equation 14 'B.1m demand for labour': w = (1 - alpha)*y/h
    out[13] = w - (1 - alpha) * y / h

    # equation 15 'B.1n capital market': k = a1/(1 + n) + a2/(1 + n)^2
    out[14] = k - (a1_lag / (1 + n) + a2_lag / (1 + n)**2)

    # equation 16 'B.1o labour market': h = (gamma*l0 + l1)*h1/(1 + n)
    out[15] = h - (gamma * l0 + l1) * h1 / (1 + n)
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    fill_locals(z, p)
    out = np.empty((72, *z.shape[1:]), z.dtype)
    n, gamma, rho, sigma, phi, x, alpha = p[0:7]
    a1_lag, a2_lag, c0, e0, l0, l1, h1, a1, a2, y, k, h = z[[0, 1, 2, 5, 6, 7, 8, 9, 10, 12, 13, 14]]
    w, r, nu, f, psi, c1_lead, e0_lead, h1_lead, w_lead, r_lead = z[[15, 16, 17, 18, 19, 20, 21, 24, 25, 26]]
    f_lead, psi_lead = z[27:29]

    # growth = nu*exp(x)
    out[0] = np.exp(x)  # by nu

    # study_cost_next = 1 + (1 + n)/gamma*f(+1)/(w(+1)*h1(+1))
    out[1] = -(n + 1) * f_lead / gamma / w_lead**2 / h1_lead  # by w_lead
    out[2] = -(n + 1) * f_lead / gamma / w_lead / h1_lead**2  # by h1_lead

    # study_cost = 1 + (1 + n)/gamma*f/(w*h1)
    out[3] = -(n + 1) * f / gamma / w**2 / h1  # by w
    out[4] = -(n + 1) * f / gamma / w / h1**2  # by h1

    # equation 1 'B.1a leisure of the young': sigma*c0 = gamma/(1 + n)*w*h1*(1 - e0 - l0)
    out[5] = sigma  # by c0
    out[6] = -gamma * h1 * (1 - e0 - l0) / (n + 1)  # by w
    out[7] = -gamma * w * (1 - e0 - l0) / (n + 1)  # by h1
    out[8] = gamma * w * h1 / (n + 1)  # by e0
    out[9] = gamma * w * h1 / (n + 1)  # by l0

    # equation 2 'B.1b leisure of the mature': sigma*c1 = w*h1*(1 - l1)
    out[10] = sigma  # by c1
    out[11] = -h1 * (1 - l1)  # by w
    out[12] = -w * (1 - l1)  # by h1
    out[13] = w * h1  # by l1

    # equation 3 'B.1c saving of the young': (1 + r(1))*c0 = (1 + rho)*growth*c1(1)
    out[14] = c0  # by r_lead
    out[15] = r_lead + 1  # by c0
    out[16] = -(rho + 1) * c1_lead  # by growth
    growth = z[29]
    out[17] = -(rho + 1) * growth  # by c1_lead

    # equation 4 'B.1d saving of the mature': c1 = (1 + rho)*growth*a2(1)
    out[18] = 1  # by c1
    out[19] = -(rho + 1) * a2  # by growth
    out[20] = -(rho + 1) * growth  # by a2

    # equation 5 'B.1e altruism': c1 = (1 + phi)*c0
    out[21] = 1  # by c1
    out[22] = -(phi + 1)  # by c0

    # equation 6 'B.1f education': gamma*(l0(1) + study_cost_next*e0(1)) + l1(1) = (1 + r(1))/(exp(x)*psi)*w/w(1)*study_cost - gamma/psi(1)*study_cost_next
    out[23] = gamma  # by l0_lead
    out[24] = gamma * e0_lead + gamma / psi_lead  # by study_cost_next
    study_cost_next = z[30]
    out[25] = gamma * study_cost_next  # by e0_lead
    out[26] = 1  # by l1_lead
    study_cost = z[31]
    out[27] = -w * study_cost / (np.exp(x) * psi) / w_lead  # by r_lead
    out[28] = -study_cost * (r_lead + 1) / (np.exp(x) * psi) / w_lead  # by w
    out[29] = w * study_cost * (r_lead + 1) / (np.exp(x) * psi) / w_lead**2  # by w_lead
    out[30] = -w * (r_lead + 1) / (np.exp(x) * psi) / w_lead  # by study_cost

    # equation 7 'B.1g human capital': (1 + psi*e0)*gamma/(1 + n)*h1 = nu*h1(1)
    out[31] = psi * gamma * h1 / (n + 1)  # by e0
    out[32] = gamma * (psi * e0 + 1) / (n + 1)  # by h1
    out[33] = -h1_lead  # by nu
    out[34] = -nu  # by h1_lead

    # equation 8 'Normalisation': h1 = 1
    out[35] = 1  # by h1

    # equation 9 'B.1h budget of the young': gamma/(1 + n)*w*l0*h1 + transfer - c0 - f*e0 = growth*a1(1)
    out[36] = gamma * l0 * h1 / (n + 1)  # by w
    out[37] = gamma * w * h1 / (n + 1)  # by l0
    out[38] = gamma * w * l0 / (n + 1)  # by h1
    out[39] = 1  # by transfer
    out[40] = -1  # by c0
    out[41] = -f  # by e0
    out[42] = -a1  # by growth
    out[43] = -growth  # by a1

    # equation 10 'B.1i budget of the mature': w*l1*h1 + (1 + r)*a1 - c1 - (1 + n)*transfer = growth*a2(1)
    out[44] = l1 * h1  # by w
    out[45] = w * h1  # by l1
    out[46] = w * l1  # by h1
    out[47] = a1_lag  # by r
    out[48] = r + 1  # by a1_lag
    out[49] = -1  # by c1
    out[50] = -(n + 1)  # by transfer
    out[51] = -a2  # by growth
    out[52] = -growth  # by a2

    # equation 11 'B.1j budget of the retired': c2 = (1 + r)*a2
    out[53] = 1  # by c2
    out[54] = -a2_lag  # by r
    out[55] = -r - 1  # by a2_lag

    # equation 12 'B.1k production': y = k^alpha*h^(1 - alpha)
    out[56] = 1  # by y
    out[57] = -h**(1 - alpha) * power_slope(k, alpha)  # by k
    out[58] = -k**alpha * power_slope(h, 1 - alpha)  # by h

    # equation 13 'B.1l demand for capital': 1 + r = alpha*y/k
    out[59] = 1  # by r
    out[60] = -alpha / k  # by y
    out[61] = alpha * y / k**2  # by k

    # equation 14 'B.1m demand for labour': w = (1 - alpha)*y/h
    out[62] = 1  # by w
    out[63] = -(1 - alpha) / h  # by y
    out[64] = (1 - alpha) * y / h**2  # by h

    # equation 15 'B.1n capital market': k = a1/(1 + n) + a2/(1 + n)^2
    out[65] = 1  # by k
    out[66] = -1 / (n + 1)  # by a1_lag
    out[67] = -1 / (n + 1)**2  # by a2_lag

    # equation 16 'B.1o labour market': h = (gamma*l0 + l1)*h1/(1 + n)
    out[68] = 1  # by h
    out[69] = -gamma * h1 / (n + 1)  # by l0
    out[70] = -h1 / (n + 1)  # by l1
    out[71] = -(l1 + gamma * l0) / (n + 1)  # by h1
    return out


EQUATIONS = Equations(
    rows=[
        Row("equation 1 'B.1a leisure of the young'", 56, 'sigma*c0 = gamma/(1 + n)*w*h1*(1 - e0 - l0)'),
        Row("equation 2 'B.1b leisure of the mature'", 59, 'sigma*c1 = w*h1*(1 - l1)'),
        Row("equation 3 'B.1c saving of the young'", 62, '(1 + r(1))*c0 = (1 + rho)*growth*c1(1)'),
        Row("equation 4 'B.1d saving of the mature'", 66, 'c1 = (1 + rho)*growth*a2(1)'),
        Row("equation 5 'B.1e altruism'", 69, 'c1 = (1 + phi)*c0'),
        Row("equation 6 'B.1f education'", 73, 'gamma*(l0(1) + study_cost_next*e0(1)) + l1(1) = (1 + r(1))/(exp(x)*p ...'),
        Row("equation 7 'B.1g human capital'", 77, '(1 + psi*e0)*gamma/(1 + n)*h1 = nu*h1(1)'),
        Row("equation 8 'Normalisation'", 80, 'h1 = 1'),
        Row("equation 9 'B.1h budget of the young'", 83, 'gamma/(1 + n)*w*l0*h1 + transfer - c0 - f*e0 = growth*a1(1)'),
        Row("equation 10 'B.1i budget of the mature'", 86, 'w*l1*h1 + (1 + r)*a1 - c1 - (1 + n)*transfer = growth*a2(1)'),
        Row("equation 11 'B.1j budget of the retired'", 89, 'c2 = (1 + r)*a2'),
        Row("equation 12 'B.1k production'", 92, 'y = k^alpha*h^(1 - alpha)'),
        Row("equation 13 'B.1l demand for capital'", 95, '1 + r = alpha*y/k'),
        Row("equation 14 'B.1m demand for labour'", 98, 'w = (1 - alpha)*y/h'),
        Row("equation 15 'B.1n capital market'", 101, 'k = a1/(1 + n) + a2/(1 + n)^2'),
        Row("equation 16 'B.1o labour market'", 104, 'h = (gamma*l0 + l1)*h1/(1 + n)'),
    ],
    inputs=[
        ('a1', -1), ('a2', -1), ('c0', 0), ('c1', 0), ('c2', 0), ('e0', 0), ('l0', 0), ('l1', 0), ('h1', 0),
        ('a1', 0), ('a2', 0), ('transfer', 0), ('y', 0), ('k', 0), ('h', 0), ('w', 0), ('r', 0), ('nu', 0),
        ('f', 0), ('psi', 0), ('c1', 1), ('e0', 1), ('l0', 1), ('l1', 1), ('h1', 1), ('w', 1), ('r', 1), ('f', 1),
        ('psi', 1),
    ],
    local_count=3,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        16, 17, 17, 18, 18, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5, 6, 6, 6,
        6, 7, 8, 8, 8, 8, 8, 8, 8, 8, 9, 9, 9, 9, 9, 9, 9, 9, 9, 10, 10, 10, 11, 11, 11, 12, 12, 12, 13, 13, 13, 14,
        14, 14, 15, 15, 15, 15,
    ],
    entry_columns=[
        17, 25, 24, 15, 8, 2, 15, 8, 5, 6, 3, 15, 8, 7, 26, 2, 29, 20, 3, 29, 10, 3, 2, 22, 30, 21, 23, 26, 15, 25,
        31, 5, 8, 17, 24, 8, 15, 6, 8, 11, 2, 5, 29, 9, 15, 7, 8, 16, 0, 3, 11, 29, 10, 4, 16, 1, 12, 13, 14, 16,
        12, 13, 15, 12, 14, 13, 0, 1, 14, 6, 7, 8,
    ],
    takes_one_period=True,
)


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.assign('n', 0.027, at=37)
    session.assign('gamma', 0.79, at=38)
    session.assign('rho', 0.107, at=39)
    session.assign('sigma', 4.464, at=40)
    session.assign('phi', 0.379, at=41)
    session.assign('x', 0.03, at=42)
    session.assign('alpha', 0.309, at=43)
    session.assign('psi0', 1.313, at=44)
    session.assign('f0', 0.01980527621072095, at=46)
    session.assign('shock', 0.01, at=47)
    session.initval(at=107)
    session.set('f', p['f0'], at=108)
    session.set('psi', p['psi0'], at=108)
    session.set('c0', 0.04, at=109)
    session.set('c1', 0.05, at=109)
    session.set('c2', 0.07, at=109)
    session.set('e0', 0.25, at=109)
    session.set('l0', 0.12, at=109)
    session.set('l1', 0.33, at=109)
    session.set('h1', 1, at=109)
    session.set('a1', -0.004, at=110)
    session.set('a2', 0.045, at=110)
    session.set('transfer', 0.004, at=110)
    session.set('y', 0.2, at=110)
    session.set('k', 0.04, at=110)
    session.set('h', 0.41, at=110)
    session.set('w', 0.33, at=110)
    session.set('r', 0.61, at=110)
    session.set('nu', 1.02, at=111)
    session.steady(at=113)
    session.check(at=114)
    if session.scenario == 'tuition':
        session.endval(at=116)
        session.set('f', p['f0'] * (1 + p['shock']), at=116)
    if session.scenario == 'ability':
        session.endval(at=117)
        session.set('psi', p['psi0'] * (1 + p['shock']), at=117)
    session.steady(at=118)
    session.perfect_foresight_setup(periods=10, at=120)
    session.perfect_foresight_solver(at=121)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='accolley_growth',
    file='accolley_growth.mod',
    endogenous=[
        'c0', 'c1', 'c2', 'e0', 'l0', 'l1', 'h1', 'a1', 'a2', 'transfer', 'y', 'k', 'h', 'w', 'r', 'nu',
    ],
    exogenous=['f', 'psi'],
    parameters=['n', 'gamma', 'rho', 'sigma', 'phi', 'x', 'alpha', 'f0', 'psi0', 'shock'],
    scenarios=['tuition', 'ability'],
    needed={'sigma': 56, 'gamma': 56, 'n': 56, 'rho': 62, 'x': 50, 'phi': 69, 'alpha': 92},
    commands=commands,
    long_names={
        'c0': 'Consumption of the young', 'c1': 'Consumption of the mature', 'c2': 'Consumption of the retired',
        'e0': 'Time in education', 'l0': 'Labour of the young', 'l1': 'Labour of the mature',
        'h1': 'Human capital of the mature', 'a1': 'Assets of the mature', 'a2': 'Assets of the retired',
        'transfer': 'Educational transfer', 'y': 'Output', 'k': 'Physical capital', 'h': 'Effective labour',
        'w': 'Wage', 'r': 'Interest rate', 'nu': 'Gross growth of human capital', 'f': 'Tuition rate',
        'psi': 'Ability to learn',
    },
    equations=EQUATIONS,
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
