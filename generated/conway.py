# Compiled by modc from conway.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import ContinuousSession
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.continuous.problem import (
    CompiledContinuous,
    Condition,
    ContinuousModel,
    ControlProblem,
    PointFunctions,
)
from modc.runtime.errors import Place


def running(t, variables, exogenous, parameters):
    """The payoff, the rates of the states, and the conditions along the path."""
    K, H, psi, C, phi, dot_psi = variables
    (A,) = exogenous
    _, sigma, alpha, eta, B, deltaK, deltaH, bpsi, _ = parameters
    Y = A * (phi * K)**alpha * (psi * H)**(1 - alpha)
    return [
        # planner_objective (C^(1 - sigma) - 1)/(1 - sigma)
        (C**(1 - sigma) - 1) / (1 - sigma),
        # dot(K) = Y - C - deltaK*K
        Y - C - deltaK * K,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H
        B * ((1 - phi) * K)**eta * ((1 - psi) * H)**(1 - eta) - deltaH * H,
        # dot(psi)
        dot_psi,
        # 0 <= phi
        phi,
        # phi <= 1
        1 - phi,
        # 0 <= psi
        psi,
        # psi <= 1
        1 - psi,
        # -bpsi <= dot(psi)
        dot_psi - -bpsi,
        # dot(psi) <= bpsi
        bpsi - dot_psi,
        # K >= 0
        K,
        # C >= 0
        C,
    ]


def running_jacobian(t, variables, exogenous, parameters):
    """The first derivatives of `running`."""
    K, H, psi, C, phi, _ = variables
    (A,) = exogenous
    _, sigma, alpha, eta, B, deltaK, deltaH, _, _ = parameters
    term_1 = (phi * K)**(alpha - 1)
    term_2 = (psi * H)**(1 - alpha)
    term_3 = (phi * K)**alpha
    term_4 = (psi * H)**(-alpha)
    term_5 = (K * (1 - phi))**(eta - 1)
    term_6 = (H * (1 - psi))**(1 - eta)
    term_7 = (K * (1 - phi))**eta
    term_8 = (H * (1 - psi))**(-eta)
    return [
        # planner_objective (C^(1 - sigma) - 1)/(1 - sigma): by C
        (1 - sigma) * C**(-sigma) / (1 - sigma),
        # dot(K) = Y - C - deltaK*K: by K
        A * phi * alpha * term_1 * term_2 - deltaK,
        # dot(K) = Y - C - deltaK*K: by H
        A * psi * (1 - alpha) * term_3 * term_4,
        # dot(K) = Y - C - deltaK*K: by psi
        A * H * (1 - alpha) * term_3 * term_4,
        # dot(K) = Y - C - deltaK*K: by C
        -1,
        # dot(K) = Y - C - deltaK*K: by phi
        A * K * alpha * term_1 * term_2,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by K
        B * eta * (1 - phi) * term_5 * term_6,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by H
        B * (1 - eta) * (1 - psi) * term_7 * term_8 - deltaH,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by psi
        -B * H * (1 - eta) * term_7 * term_8,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by phi
        -B * K * eta * term_5 * term_6,
        # dot(psi): by dot(psi)
        1,
        # 0 <= phi: by phi
        1,
        # phi <= 1: by phi
        -1,
        # 0 <= psi: by psi
        1,
        # psi <= 1: by psi
        -1,
        # -bpsi <= dot(psi): by dot(psi)
        1,
        # dot(psi) <= bpsi: by dot(psi)
        -1,
        # K >= 0: by K
        1,
        # C >= 0: by C
        1,
    ]


def running_hessians(t, variables, exogenous, parameters):
    """The second derivatives of `running`."""
    K, H, psi, C, phi, _ = variables
    (A,) = exogenous
    _, sigma, alpha, eta, B, _, _, _, _ = parameters
    term_1 = (psi * H)**(1 - alpha)
    term_2 = (phi * K)**(alpha - 1)
    term_3 = (psi * H)**(-alpha)
    term_4 = (phi * K)**alpha
    term_5 = (H * psi)**(-alpha)
    term_6 = (H * psi)**(-alpha - 1)
    term_7 = H**2
    term_8 = (K * phi)**(alpha - 1)
    term_9 = (K * phi)**(alpha - 2)
    term_10 = K**2
    term_11 = (H * (1 - psi))**(1 - eta)
    term_12 = (K * (1 - phi))**(eta - 2)
    term_13 = (K * (1 - phi))**(eta - 1)
    term_14 = (H * (1 - psi))**(-eta)
    term_15 = (K * (1 - phi))**eta
    term_16 = (H * (1 - psi))**(-eta - 1)
    return [
        # planner_objective (C^(1 - sigma) - 1)/(1 - sigma): by C and C
        -(1 - sigma) * sigma * C**(-sigma - 1) / (1 - sigma),
        # dot(K) = Y - C - deltaK*K: by K and K
        A * phi * alpha * phi * (alpha - 1) * term_1 * (phi * K)**(alpha - 2),
        # dot(K) = Y - C - deltaK*K: by H and K
        A * psi * (1 - alpha) * phi * alpha * term_2 * term_3,
        # dot(K) = Y - C - deltaK*K: by H and H
        -A * psi * (1 - alpha) * psi * alpha * term_4 * (psi * H)**(-alpha - 1),
        # dot(K) = Y - C - deltaK*K: by psi and K
        A * H * (1 - alpha) * phi * alpha * term_5 * term_2,
        # dot(K) = Y - C - deltaK*K: by psi and H
        A * (1 - alpha) * term_5 * term_4 - A * H * (1 - alpha) * psi * alpha * term_6 * term_4,
        # dot(K) = Y - C - deltaK*K: by psi and psi
        -A * (1 - alpha) * alpha * term_7 * term_6 * term_4,
        # dot(K) = Y - C - deltaK*K: by phi and K
        A * alpha * term_8 * term_1 + A * K * alpha * phi * (alpha - 1) * term_9 * term_1,
        # dot(K) = Y - C - deltaK*K: by phi and H
        A * K * alpha * psi * (1 - alpha) * term_8 * term_3,
        # dot(K) = Y - C - deltaK*K: by phi and psi
        A * K * alpha * H * (1 - alpha) * term_8 * term_3,
        # dot(K) = Y - C - deltaK*K: by phi and phi
        A * alpha * (alpha - 1) * term_10 * term_9 * term_1,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by K and K
        B * eta * (1 - phi) * (1 - phi) * (eta - 1) * term_11 * term_12,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by H and K
        B * (1 - eta) * (1 - psi) * (1 - phi) * eta * term_13 * term_14,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by H and H
        -B * (1 - eta) * (1 - psi) * (1 - psi) * eta * term_15 * term_16,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by psi and K
        -B * H * (1 - eta) * (1 - phi) * eta * term_14 * term_13,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by psi and H
        B * H * (1 - eta) * eta * (1 - psi) * term_16 * term_15 - B * (1 - eta) * term_14 * term_15,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by psi and psi
        -B * (1 - eta) * eta * term_7 * term_16 * term_15,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by phi and K
        -B * eta * term_13 * term_11 - B * K * eta * (eta - 1) * (1 - phi) * term_12 * term_11,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by phi and H
        -B * K * eta * (1 - eta) * (1 - psi) * term_13 * term_14,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by phi and psi
        B * K * eta * H * (1 - eta) * term_13 * term_14,
        # dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H: by phi and phi
        B * eta * (eta - 1) * term_10 * term_12 * term_11,
    ]


def terminal(t, variables, exogenous, parameters):
    """The payoff and the conditions at the horizon."""
    K, _, _, _, _, _ = variables
    rho, sigma, _, _, _, _, _, _, _ = parameters
    return [
        # terminal_objective ((rho*K)^(1 - sigma) - 1)/(1 - sigma)/rho
        ((rho * K)**(1 - sigma) - 1) / (1 - sigma) / rho,
    ]


def terminal_jacobian(t, variables, exogenous, parameters):
    """The first derivatives of `terminal`."""
    K, _, _, _, _, _ = variables
    rho, sigma, _, _, _, _, _, _, _ = parameters
    return [
        # terminal_objective ((rho*K)^(1 - sigma) - 1)/(1 - sigma)/rho: by K
        rho * (1 - sigma) * (rho * K)**(-sigma) / (1 - sigma) / rho,
    ]


def terminal_hessians(t, variables, exogenous, parameters):
    """The second derivatives of `terminal`."""
    K, _, _, _, _, _ = variables
    rho, sigma, _, _, _, _, _, _, _ = parameters
    return [
        # terminal_objective ((rho*K)^(1 - sigma) - 1)/(1 - sigma)/rho: by K and K
        -rho * (1 - sigma) * rho * sigma * (rho * K)**(-sigma - 1) / (1 - sigma) / rho,
    ]


def defined_variables(t, variables, exogenous, parameters):
    """The variables that the others define."""
    K, H, psi, C, phi, dot_psi = variables
    (A,) = exogenous
    _, _, alpha, _, _, deltaK, _, _, _ = parameters
    Y = A * (phi * K)**alpha * (psi * H)**(1 - alpha)
    K_goods = phi * K
    H_goods = psi * H
    r = alpha * Y / K_goods - deltaK
    K_over_H = K / H
    C_over_K = C / K
    dpsi = dot_psi
    return [
        Y,
        K_goods,
        H_goods,
        r,
        K_over_H,
        C_over_K,
        dpsi,
    ]


NAMES = ContinuousModel(
    declared=['K', 'H', 'psi', 'C', 'phi', 'Y', 'K_goods', 'H_goods', 'r', 'K_over_H', 'C_over_K', 'dpsi'],
    states=['K', 'H', 'psi'],
    controls=['C', 'phi', 'dot(psi)'],
    exogenous=['A'],
    parameters=['rho', 'sigma', 'alpha', 'eta', 'B', 'deltaK', 'deltaH', 'bpsi'],
    defined=['Y', 'K_goods', 'H_goods', 'r', 'K_over_H', 'C_over_K', 'dpsi'],
    definitions=defined_variables,
)

CONTROL_PROBLEM = ControlProblem(
    NAMES,
    running=PointFunctions(
        running,
        running_jacobian,
        [(0, 3), (1, 0), (1, 1), (1, 2), (1, 3), (1, 4), (2, 0), (2, 1),
         (2, 2), (2, 4), (3, 5), (4, 4), (5, 4), (6, 2), (7, 2), (8, 5),
         (9, 5), (10, 0), (11, 3)],
        running_hessians,
        [(0, 3, 3), (1, 0, 0), (1, 1, 0), (1, 1, 1), (1, 2, 0), (1, 2, 1), (1, 2, 2), (1, 4, 0),
         (1, 4, 1), (1, 4, 2), (1, 4, 4), (2, 0, 0), (2, 1, 0), (2, 1, 1), (2, 2, 0), (2, 2, 1),
         (2, 2, 2), (2, 4, 0), (2, 4, 1), (2, 4, 2), (2, 4, 4)],
    ),
    running_rows=[
        Condition('planner_objective (C^(1 - sigma) - 1)/(1 - sigma)', Place('conway.mod', 46)),
        Condition('dot(K) = Y - C - deltaK*K', Place('conway.mod', 32)),
        Condition('dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H', Place('conway.mod', 34)),
        Condition('dot(psi)', Place('conway.mod', 31)),
        Condition('0 <= phi', Place('conway.mod', 50), equality=False, bound=(4, 1)),
        Condition('phi <= 1', Place('conway.mod', 50), equality=False, bound=(4, -1)),
        Condition('0 <= psi', Place('conway.mod', 51), equality=False, bound=(2, 1)),
        Condition('psi <= 1', Place('conway.mod', 51), equality=False, bound=(2, -1)),
        Condition('-bpsi <= dot(psi)', Place('conway.mod', 53), equality=False, bound=(5, 1)),
        Condition('dot(psi) <= bpsi', Place('conway.mod', 53), equality=False, bound=(5, -1)),
        Condition('K >= 0', Place('conway.mod', 54), equality=False, bound=(0, 1)),
        Condition('C >= 0', Place('conway.mod', 55), equality=False, bound=(3, 1)),
    ],
    terminal=PointFunctions(
        terminal,
        terminal_jacobian,
        [(0, 0)],
        terminal_hessians,
        [(0, 0, 0)],
    ),
    terminal_rows=[
        Condition('terminal_objective ((rho*K)^(1 - sigma) - 1)/(1 - sigma)/rho', Place('conway.mod', 47)),
    ],
)

CONTINUOUS = CompiledContinuous(
    NAMES,
    control_problem=CONTROL_PROBLEM,
    canonical_system=None,
)


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.assign('rho', 0.02, at=23)
    session.assign('sigma', 3, at=23)
    session.assign('alpha', 0.4, at=23)
    session.assign('eta', 0.2, at=23)
    session.assign('B', 0.136, at=23)
    session.assign('deltaK', 0.05, at=23)
    session.assign('deltaH', 0.05, at=23)
    session.assign('bpsi', 0.05, at=25)
    session.assign('T', 50, at=25)
    session.assign('K0', 1, at=25)
    session.assign('H0', 1, at=25)
    session.assign('psi0', 0.5, at=25)
    session.assign('low', 0.5, at=27)
    session.initval(at=58)
    session.set('A', 1, at=58)
    session.set('C', 0.3, at=58)
    session.set('phi', 0.5, at=58)
    session.histval(at=59)
    session.set_history('K', 0, p['K0'], at=59)
    session.set_history('H', 0, p['H0'], at=59)
    session.set_history('psi', 0, p['psi0'], at=59)
    if session.scenario == 'A':
        session.shock('A', p['T'] / 2, p['T'], p['low'], at=67)
    if session.scenario == 'NA':
        session.shock('A', p['T'] / 2, p['T'], p['low'], learnt_in=p['T'] / 2, at=72)
    if session.scenario == 'NE':
        session.shock('A', p['T'] / 2, p['T'], p['low'], at=77)
        session.shock('A', p['T'] / 2, p['T'], 1, learnt_in=p['T'] / 2, at=78)
    session.optimal_control(horizon=p['T'], discount_rate=p['rho'], at=81)


MODEL = CompiledModel(
    interface=1,
    session=ContinuousSession,
    name='conway',
    file='conway.mod',
    endogenous=[
        'K', 'H', 'psi', 'C', 'phi', 'Y', 'K_goods', 'H_goods', 'r', 'K_over_H', 'C_over_K', 'dpsi',
    ],
    exogenous=['A'],
    parameters=[
        'rho', 'sigma', 'alpha', 'eta', 'B', 'deltaK', 'deltaH', 'bpsi', 'T', 'K0', 'H0', 'psi0', 'low',
    ],
    scenarios=['N', 'A', 'NA', 'NE'],
    needed={
        'alpha': 31, 'deltaK': 32, 'B': 34, 'eta': 34, 'deltaH': 34, 'sigma': 46, 'rho': 47, 'bpsi': 53,
    },
    commands=commands,
    long_names={
        'K': 'physical capital', 'H': 'human capital', 'psi': 'share of human capital in production',
        'C': 'consumption', 'phi': 'share of physical capital in production', 'Y': 'output',
        'K_goods': 'physical capital in production', 'H_goods': 'human capital in production',
        'r': 'net interest rate in production', 'K_over_H': 'ratio of physical to human capital',
        'C_over_K': 'ratio of consumption to capital', 'dpsi': 'rate of change of psi', 'A': 'productivity',
    },
    continuous=CONTINUOUS,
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
