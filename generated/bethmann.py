# Compiled by modc from bethmann.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import ContinuousSession
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.continuous.problem import (
    CanonicalSystem,
    CompiledContinuous,
    Condition,
    ContinuousModel,
    PointFunctions,
)
from modc.runtime.errors import Place


def canonical(t, variables, exogenous, parameters):
    """Pontryagin's conditions."""
    x, shadow_x, q, u, g, multiplier_1, multiplier_2, multiplier_3 = variables
    A, B, rho, alpha, gamma, N, discount_rate = parameters
    return [
        # dot(x) = A*x^alpha*u^(1 - alpha) - q - g*x
        A * x**alpha * u**(1 - alpha) - q - g * x,
        # dot(shadow(x)) = discount_rate*shadow(x) - dH/dx
        discount_rate * shadow_x - shadow_x * (A * alpha * x**(alpha - 1) * u**(1 - alpha) - g),
        # dH/dq = 0
        1 / q - shadow_x,
        # dH/du = 0
        shadow_x * A * (1 - alpha) * x**alpha * u**(-alpha) + multiplier_1 * B * (1 - alpha + gamma / N) / (1 - alpha) + multiplier_2 - multiplier_3,
        # dH/dg = 0
        1 / rho - shadow_x * x + multiplier_1,
        # g = B*((1 - alpha + gamma/N)*(1 - u) + gamma*(1 - 1/N)*(1 - others(u)))/(1 - alpha)
        g - B * ((1 - alpha + gamma / N) * (1 - u) + gamma * (1 - 1 / N) * (1 - u)) / (1 - alpha),
        # 0 <= u
        u,
        # u <= 1
        1 - u,
    ]


def canonical_jacobian(t, variables, exogenous, parameters):
    """The first derivatives of `canonical`."""
    x, shadow_x, q, u, g, _, _, _ = variables
    A, B, _, alpha, gamma, N, discount_rate = parameters
    term_1 = x**(alpha - 1)
    term_2 = u**(1 - alpha)
    term_3 = x**alpha
    term_4 = u**(-alpha)
    return [
        # dot(x) = A*x^alpha*u^(1 - alpha) - q - g*x: by x
        A * alpha * term_1 * term_2 - g,
        # dot(x) = A*x^alpha*u^(1 - alpha) - q - g*x: by q
        -1,
        # dot(x) = A*x^alpha*u^(1 - alpha) - q - g*x: by u
        A * (1 - alpha) * term_3 * term_4,
        # dot(x) = A*x^alpha*u^(1 - alpha) - q - g*x: by g
        -x,
        # dot(shadow(x)) = discount_rate*shadow(x) - dH/dx: by x
        -shadow_x * A * alpha * (alpha - 1) * x**(alpha - 2) * term_2,
        # dot(shadow(x)) = discount_rate*shadow(x) - dH/dx: by shadow(x)
        discount_rate + g - A * alpha * term_1 * term_2,
        # dot(shadow(x)) = discount_rate*shadow(x) - dH/dx: by u
        -shadow_x * A * alpha * (1 - alpha) * term_1 * term_4,
        # dot(shadow(x)) = discount_rate*shadow(x) - dH/dx: by g
        shadow_x,
        # dH/dq = 0: by shadow(x)
        -1,
        # dH/dq = 0: by q
        -1 / q**2,
        # dH/du = 0: by x
        shadow_x * A * (1 - alpha) * alpha * term_1 * term_4,
        # dH/du = 0: by shadow(x)
        A * (1 - alpha) * term_3 * term_4,
        # dH/du = 0: by u
        -shadow_x * A * (1 - alpha) * alpha * term_3 * u**(-alpha - 1),
        # dH/du = 0: by multiplier(1)
        B * (1 - alpha + gamma / N) / (1 - alpha),
        # dH/du = 0: by multiplier(2)
        1,
        # dH/du = 0: by multiplier(3)
        -1,
        # dH/dg = 0: by x
        -shadow_x,
        # dH/dg = 0: by shadow(x)
        -x,
        # dH/dg = 0: by multiplier(1)
        1,
        # g = B*((1 - alpha + gamma/N)*(1 - u) + gamma*(1 - 1/N)*(1 - others ...: by u
        -B * (-(1 - alpha + gamma / N) - gamma * (1 - 1 / N)) / (1 - alpha),
        # g = B*((1 - alpha + gamma/N)*(1 - u) + gamma*(1 - 1/N)*(1 - others ...: by g
        1,
        # 0 <= u: by u
        1,
        # u <= 1: by u
        -1,
    ]


def planner_payoff(t, variables, exogenous, parameters):
    """The payoff."""
    _, q, _, g = variables
    _, _, rho, _, _, _, _ = parameters
    return [
        # planner_objective log(q) + g/rho
        np.log(q) + g / rho,
    ]


def one_player_jacobian(t, variables, exogenous, parameters):
    """The slopes of the controls' conditions and the constraints, when one player alone moves."""
    x, shadow_x, q, u, _, _, _, _ = variables
    A, B, _, alpha, gamma, N, _ = parameters
    return [
        -1 / q**2,
        -shadow_x * A * (1 - alpha) * x**alpha * alpha * u**(-alpha - 1),
        B * (1 - alpha + gamma / N) / (1 - alpha),
        1,
        -1,
        1,
        B * (1 - alpha + gamma / N) / (1 - alpha),
        1,
        1,
        -1,
    ]


def defined_variables(t, variables, exogenous, parameters):
    """The variables that the others define."""
    return []


NAMES = ContinuousModel(
    declared=['x', 'q', 'u', 'g'],
    states=['x'],
    controls=['q', 'u', 'g'],
    exogenous=[],
    parameters=['A', 'B', 'rho', 'alpha', 'gamma', 'N'],
    defined=[],
    definitions=defined_variables,
)

CANONICAL_SYSTEM = CanonicalSystem(
    NAMES,
    functions=PointFunctions(
        canonical,
        canonical_jacobian,
        [(0, 0), (0, 2), (0, 3), (0, 4), (1, 0), (1, 1), (1, 3), (1, 4),
         (2, 1), (2, 2), (3, 0), (3, 1), (3, 3), (3, 5), (3, 6), (3, 7),
         (4, 0), (4, 1), (4, 5), (5, 3), (5, 4), (6, 3), (7, 3)],
    ),
    rows=[
        Condition('dot(x) = A*x^alpha*u^(1 - alpha) - q - g*x', Place('bethmann.mod', 22)),
        Condition('dot(shadow(x)) = discount_rate*shadow(x) - dH/dx', Place('bethmann.mod', 22)),
        Condition('dH/dq = 0', Place('bethmann.mod', 27)),
        Condition('dH/du = 0', Place('bethmann.mod', 27)),
        Condition('dH/dg = 0', Place('bethmann.mod', 27)),
        Condition('g = B*((1 - alpha + gamma/N)*(1 - u) + gamma*(1 - 1/N)*(1 - others(u)))/(1 - alpha)', Place('bethmann.mod', 23)),
        Condition('0 <= u', Place('bethmann.mod', 30), equality=False, bound=(3, 1)),
        Condition('u <= 1', Place('bethmann.mod', 30), equality=False, bound=(3, -1)),
    ],
    payoff=planner_payoff,
    game=PointFunctions(canonical, one_player_jacobian, [(2, 2), (3, 3), (3, 5), (3, 6), (3, 7), (4, 5), (5, 3), (5, 4), (6, 3), (7, 3)]),
)

CONTINUOUS = CompiledContinuous(
    NAMES,
    control_problem=None,
    canonical_system=CANONICAL_SYSTEM,
    discount_rate=lambda parameters: parameters['rho'],
)


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.assign('A', 1, at=14)
    session.assign('B', 0.1, at=14)
    session.assign('rho', 0.05, at=14)
    session.assign('alpha', 1 / 3, at=14)
    session.assign('gamma', 0.25, at=16)
    session.assign('N', 2, at=16)
    session.assign('start', 0.5, at=18)
    session.initval(at=32)
    session.set('x', 2, at=32)
    session.set('q', 0.5, at=32)
    session.set('u', 0.5, at=32)
    if session.scenario == 'scarce':
        session.histval(at=34)
        session.set_history('x', 0, lambda steady: p['start'] * steady['x'], at=34)
    if session.scenario == 'abundant':
        session.histval(at=35)
        session.set_history('x', 0, lambda steady: steady['x'] / p['start'], at=35)
    session.saddle_path(horizon=60, discount_rate=p['rho'], at=37)


MODEL = CompiledModel(
    interface=1,
    session=ContinuousSession,
    name='bethmann',
    file='bethmann.mod',
    endogenous=['x', 'q', 'u', 'g'],
    exogenous=[],
    parameters=['A', 'B', 'rho', 'alpha', 'gamma', 'N', 'start'],
    scenarios=['scarce', 'abundant'],
    needed={'A': 22, 'alpha': 22, 'B': 23, 'gamma': 23, 'N': 23, 'rho': 27},
    commands=commands,
    long_names={
        'x': 'physical capital per unit of effective human capital',
        'q': 'consumption per unit of effective human capital', 'u': 'share of time in production',
        'g': 'growth rate of effective human capital',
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
