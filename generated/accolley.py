# Compiled by modc from accolley.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.functions import power_slope
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Row


def fill_locals(z, p):
    """Computes the local variables and the long sums, into the last rows of z."""
    n, gamma, x, nu = p[[0, 1, 5, 7]]
    h1, w, f, h1_lead, w_lead, f_lead = z[[8, 15, 17, 23, 24, 26]]

    # growth = nu*exp(x)
    z[28] = nu * np.exp(x)

    # study_cost_next = 1 + (1 + n)/gamma*f(+1)/(w(+1)*h1(+1))
    z[29] = 1 + (1 + n) / gamma * f_lead / (w_lead * h1_lead)

    # study_cost = 1 + (1 + n)/gamma*f/(w*h1)
    z[30] = 1 + (1 + n) / gamma * f / (w * h1)


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    fill_locals(z, p)
    out = np.empty((15, *z.shape[1:]), z.dtype)
    n, gamma, rho, sigma, phi, x, alpha, nu = p[0:8]
    a1_lag, a2_lag, c0, c1, c2, e0, l0, l1, h1, a1, a2, transfer = z[0:12]
    y, k, h, w, r, f, psi, c1_lead, e0_lead, l0_lead, l1_lead = z[12:23]
    h1_lead, w_lead, r_lead, psi_lead = z[[23, 24, 25, 27]]

    # equation 1 'B.1a leisure of the young': sigma*c0 = gamma/(1 + n)*w*h1*(1 - e0 - l0)
    out[0] = sigma * c0 - gamma / (1 + n) * w * h1 * (1 - e0 - l0)

    # equation 2 'B.1b leisure of the mature': sigma*c1 = w*h1*(1 - l1)
    out[1] = sigma * c1 - w * h1 * (1 - l1)

    # equation 3 'B.1c saving of the young': (1 + r(1))*c0 = (1 + rho)*growth*c1(1)
    growth = z[28]
    out[2] = (1 + r_lead) * c0 - (1 + rho) * growth * c1_lead

    # equation 4 'B.1d saving of the mature': c1 = (1 + rho)*growth*a2(1)
    out[3] = c1 - (1 + rho) * growth * a2

    # equation 5 'B.1e altruism': c1 = (1 + phi)*c0
    out[4] = c1 - (1 + phi) * c0

    # equation 6 'B.1f education': gamma*(l0(1) + study_cost_next*e0(1)) + l1(1) = (1 + r(1))/(exp(x)*psi)*w/w(1)*study_cost - gamma/psi(1)*study_cost_next
    study_cost_next = z[29]
    study_cost = z[30]
    out[5] = gamma * (l0_lead + study_cost_next * e0_lead) + l1_lead - ((1 + r_lead) / (np.exp(x) * psi) * w / w_lead * study_cost - gamma / psi_lead * study_cost_next)

    # equation 7 'B.1g human capital': (1 + psi*e0)*gamma/(1 + n)*h1 = nu*h1(1)
    out[6] = (1 + psi * e0) * gamma / (1 + n) * h1 - nu * h1_lead

    # equation 8 'B.1h budget of the young': gamma/(1 + n)*w*l0*h1 + transfer - c0 - f*e0 = growth*a1(1)
    out[7] = gamma / (1 + n) * w * l0 * h1 + transfer - c0 - f * e0 - growth * a1

    # equation 9 'B.1i budget of the mature': w*l1*h1 + (1 + r)*a1 - c1 - (1 + n)*transfer = growth*a2(1)
    out[8] = w * l1 * h1 + (1 + r) * a1_lag - c1 - (1 + n) * transfer - growth * a2

    # equation 10 'B.1j budget of the retired': c2 = (1 + r)*a2
    out[9] = c2 - (1 + r) * a2_lag

    # equation 11 'B.1k production': y = k^alpha*h^(1 - alpha)
    out[10] = y - k**alpha * h**(1 - alpha)

    # equation 12 'B.1l demand for capital': 1 + r = alpha*y/k
    out[11] = 1 + r - alpha * y / k

    # equation 13 'B.1m demand for labour': w = (1 - alpha)*y/h
    out[12] = w - (1 - alpha) * y / h

    # equation 14 'B.1n capital market': k = a1/(1 + n) + a2/(1 + n)^2
    out[13] = k - (a1_lag / (1 + n) + a2_lag / (1 + n)**2)

    # equation 15 'B.1o labour market': h = (gamma*l0 + l1)*h1/(1 + n)
    out[14] = h - (gamma * l0 + l1) * h1 / (1 + n)
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    fill_locals(z, p)
    out = np.empty((65, *z.shape[1:]), z.dtype)
    n, gamma, rho, sigma, phi, x, alpha, nu = p[0:8]
    a1_lag, a2_lag, c0, e0, l0, l1, h1, y, k, h, w, r = z[[0, 1, 2, 5, 6, 7, 8, 12, 13, 14, 15, 16]]
    f, psi, e0_lead, h1_lead, w_lead, r_lead, f_lead, psi_lead = z[[17, 18, 20, 23, 24, 25, 26, 27]]

    # study_cost_next = 1 + (1 + n)/gamma*f(+1)/(w(+1)*h1(+1))
    out[0] = -(n + 1) * f_lead / gamma / w_lead**2 / h1_lead  # by w_lead
    out[1] = -(n + 1) * f_lead / gamma / w_lead / h1_lead**2  # by h1_lead

    # study_cost = 1 + (1 + n)/gamma*f/(w*h1)
    out[2] = -(n + 1) * f / gamma / w**2 / h1  # by w
    out[3] = -(n + 1) * f / gamma / w / h1**2  # by h1

    # equation 1 'B.1a leisure of the young': sigma*c0 = gamma/(1 + n)*w*h1*(1 - e0 - l0)
    out[4] = sigma  # by c0
    out[5] = -gamma * h1 * (1 - e0 - l0) / (n + 1)  # by w
    out[6] = -gamma * w * (1 - e0 - l0) / (n + 1)  # by h1
    out[7] = gamma * w * h1 / (n + 1)  # by e0
    out[8] = gamma * w * h1 / (n + 1)  # by l0

    # equation 2 'B.1b leisure of the mature': sigma*c1 = w*h1*(1 - l1)
    out[9] = sigma  # by c1
    out[10] = -h1 * (1 - l1)  # by w
    out[11] = -w * (1 - l1)  # by h1
    out[12] = w * h1  # by l1

    # equation 3 'B.1c saving of the young': (1 + r(1))*c0 = (1 + rho)*growth*c1(1)
    out[13] = c0  # by r_lead
    out[14] = r_lead + 1  # by c0
    growth = z[28]
    out[15] = -(rho + 1) * growth  # by c1_lead

    # equation 4 'B.1d saving of the mature': c1 = (1 + rho)*growth*a2(1)
    out[16] = 1  # by c1
    out[17] = -(rho + 1) * growth  # by a2

    # equation 5 'B.1e altruism': c1 = (1 + phi)*c0
    out[18] = 1  # by c1
    out[19] = -(phi + 1)  # by c0

    # equation 6 'B.1f education': gamma*(l0(1) + study_cost_next*e0(1)) + l1(1) = (1 + r(1))/(exp(x)*psi)*w/w(1)*study_cost - gamma/psi(1)*study_cost_next
    out[20] = gamma  # by l0_lead
    out[21] = gamma * e0_lead + gamma / psi_lead  # by study_cost_next
    study_cost_next = z[29]
    out[22] = gamma * study_cost_next  # by e0_lead
    out[23] = 1  # by l1_lead
    study_cost = z[30]
    out[24] = -w * study_cost / (np.exp(x) * psi) / w_lead  # by r_lead
    out[25] = -study_cost * (r_lead + 1) / (np.exp(x) * psi) / w_lead  # by w
    out[26] = w * study_cost * (r_lead + 1) / (np.exp(x) * psi) / w_lead**2  # by w_lead
    out[27] = -w * (r_lead + 1) / (np.exp(x) * psi) / w_lead  # by study_cost

    # equation 7 'B.1g human capital': (1 + psi*e0)*gamma/(1 + n)*h1 = nu*h1(1)
    out[28] = psi * gamma * h1 / (n + 1)  # by e0
    out[29] = gamma * (psi * e0 + 1) / (n + 1)  # by h1
    out[30] = -nu  # by h1_lead

    # equation 8 'B.1h budget of the young': gamma/(1 + n)*w*l0*h1 + transfer - c0 - f*e0 = growth*a1(1)
    out[31] = gamma * l0 * h1 / (n + 1)  # by w
    out[32] = gamma * w * h1 / (n + 1)  # by l0
    out[33] = gamma * w * l0 / (n + 1)  # by h1
    out[34] = 1  # by transfer
    out[35] = -1  # by c0
    out[36] = -f  # by e0
    out[37] = -growth  # by a1

    # equation 9 'B.1i budget of the mature': w*l1*h1 + (1 + r)*a1 - c1 - (1 + n)*transfer = growth*a2(1)
    out[38] = l1 * h1  # by w
    out[39] = w * h1  # by l1
    out[40] = w * l1  # by h1
    out[41] = a1_lag  # by r
    out[42] = r + 1  # by a1_lag
    out[43] = -1  # by c1
    out[44] = -(n + 1)  # by transfer
    out[45] = -growth  # by a2

    # equation 10 'B.1j budget of the retired': c2 = (1 + r)*a2
    out[46] = 1  # by c2
    out[47] = -a2_lag  # by r
    out[48] = -r - 1  # by a2_lag

    # equation 11 'B.1k production': y = k^alpha*h^(1 - alpha)
    out[49] = 1  # by y
    out[50] = -h**(1 - alpha) * power_slope(k, alpha)  # by k
    out[51] = -k**alpha * power_slope(h, 1 - alpha)  # by h

    # equation 12 'B.1l demand for capital': 1 + r = alpha*y/k
    out[52] = 1  # by r
    out[53] = -alpha / k  # by y
    out[54] = alpha * y / k**2  # by k

    # equation 13 'B.1m demand for labour': w = (1 - alpha)*y/h
    out[55] = 1  # by w
    out[56] = -(1 - alpha) / h  # by y
    out[57] = (1 - alpha) * y / h**2  # by h

    # equation 14 'B.1n capital market': k = a1/(1 + n) + a2/(1 + n)^2
    out[58] = 1  # by k
    out[59] = -1 / (n + 1)  # by a1_lag
    out[60] = -1 / (n + 1)**2  # by a2_lag

    # equation 15 'B.1o labour market': h = (gamma*l0 + l1)*h1/(1 + n)
    out[61] = 1  # by h
    out[62] = -gamma * h1 / (n + 1)  # by l0
    out[63] = -h1 / (n + 1)  # by l1
    out[64] = -(l1 + gamma * l0) / (n + 1)  # by h1
    return out


EQUATIONS = Equations(
    rows=[
        Row("equation 1 'B.1a leisure of the young'", 53, 'sigma*c0 = gamma/(1 + n)*w*h1*(1 - e0 - l0)'),
        Row("equation 2 'B.1b leisure of the mature'", 56, 'sigma*c1 = w*h1*(1 - l1)'),
        Row("equation 3 'B.1c saving of the young'", 59, '(1 + r(1))*c0 = (1 + rho)*growth*c1(1)'),
        Row("equation 4 'B.1d saving of the mature'", 63, 'c1 = (1 + rho)*growth*a2(1)'),
        Row("equation 5 'B.1e altruism'", 66, 'c1 = (1 + phi)*c0'),
        Row("equation 6 'B.1f education'", 70, 'gamma*(l0(1) + study_cost_next*e0(1)) + l1(1) = (1 + r(1))/(exp(x)*p ...'),
        Row("equation 7 'B.1g human capital'", 74, '(1 + psi*e0)*gamma/(1 + n)*h1 = nu*h1(1)'),
        Row("equation 8 'B.1h budget of the young'", 77, 'gamma/(1 + n)*w*l0*h1 + transfer - c0 - f*e0 = growth*a1(1)'),
        Row("equation 9 'B.1i budget of the mature'", 80, 'w*l1*h1 + (1 + r)*a1 - c1 - (1 + n)*transfer = growth*a2(1)'),
        Row("equation 10 'B.1j budget of the retired'", 83, 'c2 = (1 + r)*a2'),
        Row("equation 11 'B.1k production'", 86, 'y = k^alpha*h^(1 - alpha)'),
        Row("equation 12 'B.1l demand for capital'", 89, '1 + r = alpha*y/k'),
        Row("equation 13 'B.1m demand for labour'", 92, 'w = (1 - alpha)*y/h'),
        Row("equation 14 'B.1n capital market'", 95, 'k = a1/(1 + n) + a2/(1 + n)^2'),
        Row("equation 15 'B.1o labour market'", 98, 'h = (gamma*l0 + l1)*h1/(1 + n)'),
    ],
    inputs=[
        ('a1', -1), ('a2', -1), ('c0', 0), ('c1', 0), ('c2', 0), ('e0', 0), ('l0', 0), ('l1', 0), ('h1', 0),
        ('a1', 0), ('a2', 0), ('transfer', 0), ('y', 0), ('k', 0), ('h', 0), ('w', 0), ('r', 0), ('f', 0),
        ('psi', 0), ('c1', 1), ('e0', 1), ('l0', 1), ('l1', 1), ('h1', 1), ('w', 1), ('r', 1), ('f', 1), ('psi', 1),
    ],
    local_count=3,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        16, 16, 17, 17, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5, 6, 6, 6, 7, 7, 7, 7,
        7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8, 9, 9, 9, 10, 10, 10, 11, 11, 11, 12, 12, 12, 13, 13, 13, 14, 14, 14, 14,
    ],
    entry_columns=[
        24, 23, 15, 8, 2, 15, 8, 5, 6, 3, 15, 8, 7, 25, 2, 19, 3, 10, 3, 2, 21, 29, 20, 22, 25, 15, 24, 30, 5, 8,
        23, 15, 6, 8, 11, 2, 5, 9, 15, 7, 8, 16, 0, 3, 11, 10, 4, 16, 1, 12, 13, 14, 16, 12, 13, 15, 12, 14, 13, 0,
        1, 14, 6, 7, 8,
    ],
    takes_one_period=True,
)


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.assign('n', 0.027, at=33)
    session.assign('gamma', 0.79, at=34)
    session.assign('rho', 0.107, at=35)
    session.assign('sigma', 4.333, at=36)
    session.assign('phi', 0.379, at=37)
    session.assign('x', 0.03, at=38)
    session.assign('alpha', 0.309, at=39)
    session.assign('nu', 1, at=40)
    session.assign('psi0', 1.201, at=41)
    session.assign('f0', 0.002145472781264374, at=43)
    session.assign('shock', 0.01, at=44)
    session.initval(at=101)
    session.set('f', p['f0'], at=102)
    session.set('psi', p['psi0'], at=102)
    session.set('c0', 0.04, at=103)
    session.set('c1', 0.05, at=103)
    session.set('c2', 0.07, at=103)
    session.set('e0', 0.25, at=103)
    session.set('l0', 0.12, at=103)
    session.set('l1', 0.33, at=103)
    session.set('h1', 1, at=103)
    session.set('a1', -0.004, at=104)
    session.set('a2', 0.045, at=104)
    session.set('transfer', 0.004, at=104)
    session.set('y', 0.2, at=104)
    session.set('k', 0.04, at=104)
    session.set('h', 0.41, at=104)
    session.set('w', 0.33, at=104)
    session.set('r', 0.57, at=104)
    session.steady(at=106)
    session.check(at=107)
    if session.scenario == 'tuition':
        session.endval(at=109)
        session.set('f', p['f0'] * (1 + p['shock']), at=109)
    if session.scenario == 'ability':
        session.endval(at=110)
        session.set('psi', p['psi0'] * (1 + p['shock']), at=110)
    session.steady(at=111)
    session.perfect_foresight_setup(periods=10, at=113)
    session.perfect_foresight_solver(at=114)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='accolley',
    file='accolley.mod',
    endogenous=[
        'c0', 'c1', 'c2', 'e0', 'l0', 'l1', 'h1', 'a1', 'a2', 'transfer', 'y', 'k', 'h', 'w', 'r',
    ],
    exogenous=['f', 'psi'],
    parameters=['n', 'gamma', 'rho', 'sigma', 'phi', 'x', 'alpha', 'nu', 'f0', 'psi0', 'shock'],
    scenarios=['tuition', 'ability'],
    needed={
        'sigma': 53, 'gamma': 53, 'n': 53, 'rho': 59, 'nu': 47, 'x': 47, 'phi': 66, 'alpha': 86,
    },
    commands=commands,
    long_names={
        'c0': 'Consumption of the young', 'c1': 'Consumption of the mature', 'c2': 'Consumption of the retired',
        'e0': 'Time in education', 'l0': 'Labour of the young', 'l1': 'Labour of the mature',
        'h1': 'Human capital of the mature', 'a1': 'Assets of the mature', 'a2': 'Assets of the retired',
        'transfer': 'Educational transfer', 'y': 'Output', 'k': 'Physical capital', 'h': 'Effective labour',
        'w': 'Wage', 'r': 'Interest rate', 'f': 'Tuition rate', 'psi': 'Ability to learn',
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
