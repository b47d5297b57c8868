# Compiled by modc from business_cycle.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.functions import power_slope
from modc.runtime.model import CompiledModel, Formulas
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Perturbation, Row


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    out = np.empty((12, *z.shape[1:]), z.dtype)
    alpha, beta, delta, rho_z, rho_g, psi, g_bar = p[[0, 1, 2, 3, 4, 7, 8]]
    k_lag, z_lag, g_lag, y, c, i, n, k, r, z_, g, e_z = z[[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15]]
    e_g, y_lead, c_lead = z[16:19]

    # equation 1 'saving': 1/c = beta/c(1)*(alpha*y(1)/k + 1 - delta)
    out[0] = 1 / c - beta / c_lead * (alpha * y_lead / k + 1 - delta)

    # equation 2 'safe bond': 1/c = beta/c(1)*(1 + r/400)
    out[1] = 1 / c - beta / c_lead * (1 + r / 400)

    # equation 3 'hours': psi*c/(1 - n) = (1 - alpha)*y/n
    out[2] = psi * c / (1 - n) - (1 - alpha) * y / n

    # equation 4 'production': y = exp(z)*k(-1)^alpha*n^(1 - alpha)
    out[3] = y - np.exp(z_) * k_lag**alpha * n**(1 - alpha)

    # equation 5 'capital': k = (1 - delta)*k(-1) + i
    out[4] = k - ((1 - delta) * k_lag + i)

    # equation 6 'resources': y = c + i + g
    out[5] = y - (c + i + g)

    # equation 7 'productivity': z = rho_z*z(-1) + e_z
    out[6] = z_ - (rho_z * z_lag + e_z)

    # equation 8 'purchases': log(g/g_bar) = rho_g*log(g(-1)/g_bar) + e_g
    out[7] = np.log(g / g_bar) - (rho_g * np.log(g_lag / g_bar) + e_g)

    # equation 9: log_y = 100*log(y)
    # equation 10: log_c = 100*log(c)
    # equation 11: log_i = 100*log(i)
    # equation 12: log_n = 100*log(n)
    log_j = z[11:15]
    each_j = z[3:7]
    out[8:12] = log_j - 100 * np.log(each_j)
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    out = np.empty((33, *z.shape[1:]), z.dtype)
    alpha, beta, delta, rho_z, rho_g, psi = p[[0, 1, 2, 3, 4, 7]]
    k_lag, g_lag, y, c, n, k, r, z_, g, y_lead, c_lead = z[[0, 2, 3, 4, 6, 7, 8, 9, 10, 17, 18]]

    # equation 1 'saving': 1/c = beta/c(1)*(alpha*y(1)/k + 1 - delta)
    out[0] = -1 / c**2  # by c
    out[1] = beta * (alpha * y_lead / k - delta + 1) / c_lead**2  # by c_lead
    out[2] = -beta * alpha / c_lead / k  # by y_lead
    out[3] = beta * alpha * y_lead / c_lead / k**2  # by k

    # equation 2 'safe bond': 1/c = beta/c(1)*(1 + r/400)
    out[4] = -1 / c**2  # by c
    out[5] = beta * (r / 400 + 1) / c_lead**2  # by c_lead
    out[6] = -beta / c_lead / 400  # by r

    # equation 3 'hours': psi*c/(1 - n) = (1 - alpha)*y/n
    out[7] = psi / (1 - n)  # by c
    out[8] = psi * c / (1 - n)**2 + (1 - alpha) * y / n**2  # by n
    out[9] = -(1 - alpha) / n  # by y

    # equation 4 'production': y = exp(z)*k(-1)^alpha*n^(1 - alpha)
    out[10] = 1  # by y
    out[11] = -np.exp(z_) * k_lag**alpha * n**(1 - alpha)  # by z_
    out[12] = -np.exp(z_) * n**(1 - alpha) * power_slope(k_lag, alpha)  # by k_lag
    out[13] = -np.exp(z_) * k_lag**alpha * power_slope(n, 1 - alpha)  # by n

    # equation 5 'capital': k = (1 - delta)*k(-1) + i
    out[14] = 1  # by k
    out[15] = -(1 - delta)  # by k_lag
    out[16] = -1  # by i

    # equation 6 'resources': y = c + i + g
    out[17] = 1  # by y
    out[18] = -1  # by c
    out[19] = -1  # by i
    out[20] = -1  # by g

    # equation 7 'productivity': z = rho_z*z(-1) + e_z
    out[21] = 1  # by z_
    out[22] = -rho_z  # by z_lag

    # equation 8 'purchases': log(g/g_bar) = rho_g*log(g(-1)/g_bar) + e_g
    out[23] = 1 / g  # by g
    out[24] = -rho_g / g_lag  # by g_lag

    # equation 9: log_y = 100*log(y)
    # equation 10: log_c = 100*log(c)
    # equation 11: log_i = 100*log(i)
    # equation 12: log_n = 100*log(n)
    out[25:29] = 1  # by log_j
    each_j = z[3:7]
    out[29:33] = -100 / each_j  # by each_j
    return out


EQUATIONS = Equations(
    rows=[
        Row("equation 1 'saving'", 28, '1/c = beta/c(1)*(alpha*y(1)/k + 1 - delta)'),
        Row("equation 2 'safe bond'", 29, '1/c = beta/c(1)*(1 + r/400)'),
        Row("equation 3 'hours'", 30, 'psi*c/(1 - n) = (1 - alpha)*y/n'),
        Row("equation 4 'production'", 32, 'y = exp(z)*k(-1)^alpha*n^(1 - alpha)'),
        Row("equation 5 'capital'", 33, 'k = (1 - delta)*k(-1) + i'),
        Row("equation 6 'resources'", 34, 'y = c + i + g'),
        Row("equation 7 'productivity'", 35, 'z = rho_z*z(-1) + e_z'),
        Row("equation 8 'purchases'", 36, 'log(g/g_bar) = rho_g*log(g(-1)/g_bar) + e_g'),
        Row('equation 9', 37, 'log_y = 100*log(y)'), Row('equation 10', 38, 'log_c = 100*log(c)'),
        Row('equation 11', 39, 'log_i = 100*log(i)'), Row('equation 12', 40, 'log_n = 100*log(n)'),
    ],
    inputs=[
        ('k', -1), ('z', -1), ('g', -1), ('y', 0), ('c', 0), ('i', 0), ('n', 0), ('k', 0), ('r', 0), ('z', 0),
        ('g', 0), ('log_y', 0), ('log_c', 0), ('log_i', 0), ('log_n', 0), ('e_z', 0), ('e_g', 0), ('y', 1),
        ('c', 1),
    ],
    local_count=0,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 7, 7, 8, 9, 10, 11, 8, 9, 10, 11,
    ],
    entry_columns=[
        4, 18, 17, 7, 4, 18, 8, 4, 6, 3, 3, 9, 0, 6, 7, 0, 5, 3, 4, 5, 10, 9, 1, 10, 2, 11, 12, 13, 14, 3, 4, 5, 6,
    ],
    takes_one_period=True,
)


# For decision rules. Here the shocks are unknowns too, and z has a row for each of PERTURBATION.equations.inputs.


def stochastic_residuals(z, p):
    """Left minus right of each equation, whose expectation is zero."""
    out = np.empty((12, *z.shape[1:]), z.dtype)
    alpha, beta, delta, rho_z, rho_g, psi, g_bar = p[[0, 1, 2, 3, 4, 7, 8]]
    k_lag, z_lag, g_lag, y, c, i, n, k, r, z_, g, e_z = z[[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15]]
    e_g, y_lead, c_lead = z[16:19]

    # equation 1 'saving': 1/c = beta/c(1)*(alpha*y(1)/k + 1 - delta)
    out[0] = 1 / c - beta / c_lead * (alpha * y_lead / k + 1 - delta)

    # equation 2 'safe bond': 1/c = beta/c(1)*(1 + r/400)
    out[1] = 1 / c - beta / c_lead * (1 + r / 400)

    # equation 3 'hours': psi*c/(1 - n) = (1 - alpha)*y/n
    out[2] = psi * c / (1 - n) - (1 - alpha) * y / n

    # equation 4 'production': y = exp(z)*k(-1)^alpha*n^(1 - alpha)
    out[3] = y - np.exp(z_) * k_lag**alpha * n**(1 - alpha)

    # equation 5 'capital': k = (1 - delta)*k(-1) + i
    out[4] = k - ((1 - delta) * k_lag + i)

    # equation 6 'resources': y = c + i + g
    out[5] = y - (c + i + g)

    # equation 7 'productivity': z = rho_z*z(-1) + e_z
    out[6] = z_ - (rho_z * z_lag + e_z)

    # equation 8 'purchases': log(g/g_bar) = rho_g*log(g(-1)/g_bar) + e_g
    out[7] = np.log(g / g_bar) - (rho_g * np.log(g_lag / g_bar) + e_g)

    # equation 9: log_y = 100*log(y)
    # equation 10: log_c = 100*log(c)
    # equation 11: log_i = 100*log(i)
    # equation 12: log_n = 100*log(n)
    log_j = z[11:15]
    each_j = z[3:7]
    out[8:12] = log_j - 100 * np.log(each_j)
    return out


def first_derivatives(z, p):
    """Those that are not zero, by the variables and the shocks."""
    out = np.empty((35, *z.shape[1:]), z.dtype)
    alpha, beta, delta, rho_z, rho_g, psi = p[[0, 1, 2, 3, 4, 7]]
    k_lag, g_lag, y, c, n, k, r, z_, g, y_lead, c_lead = z[[0, 2, 3, 4, 6, 7, 8, 9, 10, 17, 18]]

    # equation 1 'saving': 1/c = beta/c(1)*(alpha*y(1)/k + 1 - delta)
    out[0] = -1 / c**2  # by c
    out[1] = beta * (alpha * y_lead / k - delta + 1) / c_lead**2  # by c_lead
    out[2] = -beta * alpha / c_lead / k  # by y_lead
    out[3] = beta * alpha * y_lead / c_lead / k**2  # by k

    # equation 2 'safe bond': 1/c = beta/c(1)*(1 + r/400)
    out[4] = -1 / c**2  # by c
    out[5] = beta * (r / 400 + 1) / c_lead**2  # by c_lead
    out[6] = -beta / c_lead / 400  # by r

    # equation 3 'hours': psi*c/(1 - n) = (1 - alpha)*y/n
    out[7] = psi / (1 - n)  # by c
    out[8] = psi * c / (1 - n)**2 + (1 - alpha) * y / n**2  # by n
    out[9] = -(1 - alpha) / n  # by y

    # equation 4 'production': y = exp(z)*k(-1)^alpha*n^(1 - alpha)
    out[10] = 1  # by y
    out[11] = -np.exp(z_) * k_lag**alpha * n**(1 - alpha)  # by z_
    out[12] = -np.exp(z_) * n**(1 - alpha) * power_slope(k_lag, alpha)  # by k_lag
    out[13] = -np.exp(z_) * k_lag**alpha * power_slope(n, 1 - alpha)  # by n

    # equation 5 'capital': k = (1 - delta)*k(-1) + i
    out[14] = 1  # by k
    out[15] = -(1 - delta)  # by k_lag
    out[16] = -1  # by i

    # equation 6 'resources': y = c + i + g
    out[17] = 1  # by y
    out[18] = -1  # by c
    out[19] = -1  # by i
    out[20] = -1  # by g

    # equation 7 'productivity': z = rho_z*z(-1) + e_z
    out[21] = 1  # by z_
    out[22] = -rho_z  # by z_lag
    out[23] = -1  # by e_z

    # equation 8 'purchases': log(g/g_bar) = rho_g*log(g(-1)/g_bar) + e_g
    out[24] = 1 / g  # by g
    out[25] = -rho_g / g_lag  # by g_lag
    out[26] = -1  # by e_g

    # equation 9: log_y = 100*log(y)
    # equation 10: log_c = 100*log(c)
    # equation 11: log_i = 100*log(i)
    # equation 12: log_n = 100*log(n)
    out[27:31] = 1  # by log_j
    each_j = z[3:7]
    out[31:35] = -100 / each_j  # by each_j
    return out


PERTURBATION = Perturbation(
    equations=Equations(
        rows=EQUATIONS.rows[:12],
        inputs=[
            ('k', -1), ('z', -1), ('g', -1), ('y', 0), ('c', 0), ('i', 0), ('n', 0), ('k', 0), ('r', 0), ('z', 0),
            ('g', 0), ('log_y', 0), ('log_c', 0), ('log_i', 0), ('log_n', 0), ('e_z', 0), ('e_g', 0), ('y', 1),
            ('c', 1),
        ],
        local_count=0,
        residuals=stochastic_residuals,
        jacobian=first_derivatives,
        entry_rows=[
            0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 7, 7, 7, 8, 9, 10, 11, 8, 9, 10,
            11,
        ],
        entry_columns=[
            4, 18, 17, 7, 4, 18, 8, 4, 6, 3, 3, 9, 0, 6, 7, 0, 5, 3, 4, 5, 10, 9, 1, 15, 10, 2, 16, 11, 12, 13, 14,
            3, 4, 5, 6,
        ],
        takes_one_period=True,
    ),
    order=1,
    linear=False,
)


def steady_state_model(p, v):
    """The steady state in closed form. p holds the parameters by name, and v the variables and the temporaries."""
    v['n'] = p['hours']
    v['k'] = v['n'] * (p['alpha'] / (1 / p['beta'] - 1 + p['delta']))**(1 / (1 - p['alpha']))
    v['y'] = v['k']**p['alpha'] * v['n']**(1 - p['alpha'])
    v['i'] = p['delta'] * v['k']
    p['g_bar'] = p['g_share'] * v['y']
    v['g'] = p['g_bar']
    v['c'] = v['y'] - v['i'] - v['g']
    p['psi'] = (1 - p['alpha']) * v['y'] / v['n'] * (1 - v['n']) / v['c']
    v['r'] = 400 * (1 / p['beta'] - 1)
    v['z'] = 0
    v['log_y'] = 100 * np.log(v['y'])
    v['log_c'] = 100 * np.log(v['c'])
    v['log_i'] = 100 * np.log(v['i'])
    v['log_n'] = 100 * np.log(v['n'])


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.assign('alpha', 1 / 3, at=18)
    session.assign('beta', 0.99, at=19)
    session.assign('delta', 0.025, at=20)
    session.assign('rho_z', 0.979, at=21)
    session.assign('rho_g', 0.95, at=22)
    session.assign('g_share', 0.2, at=23)
    session.assign('hours', 0.2, at=24)
    session.set_covariances('stderr', 'e_z', 'e_z', 0.0072, at=62)
    session.set_covariances('stderr', 'e_g', 'e_g', 0.01, at=63)
    if session.scenario == 'transitory':
        session.assign('rho_z', 0.8, at=71)
        session.assign('rho_g', 0.8, at=72)
    session.stoch_simul(('log_y', 'log_c', 'log_i', 'log_n', 'r'), order=1, irf=40, hp_filter=1600, at=76)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='business_cycle',
    file='business_cycle.mod',
    endogenous=['y', 'c', 'i', 'n', 'k', 'r', 'z', 'g', 'log_y', 'log_c', 'log_i', 'log_n'],
    exogenous=['e_z', 'e_g'],
    parameters=['alpha', 'beta', 'delta', 'rho_z', 'rho_g', 'g_share', 'hours', 'psi', 'g_bar'],
    scenarios=['persistent', 'transitory'],
    needed={
        'beta': 28, 'alpha': 28, 'delta': 28, 'psi': 30, 'rho_z': 35, 'g_bar': 36, 'rho_g': 36,
    },
    commands=commands,
    long_names={
        'y': 'output', 'c': 'consumption', 'i': 'investment', 'n': 'hours',
        'k': 'capital at the end of the quarter', 'r': 'safe interest rate, % a year', 'z': 'log productivity',
        'g': 'government purchases', 'log_y': 'output, %', 'log_c': 'consumption, %', 'log_i': 'investment, %',
        'log_n': 'hours, %', 'e_z': 'productivity', 'e_g': 'government purchases',
    },
    equations=EQUATIONS,
    perturbation=PERTURBATION,
    steady_state_model=Formulas(steady_state_model, lines=[45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58]),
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
