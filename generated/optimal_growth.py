# Compiled by modc from optimal_growth.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.functions import power_slope
from modc.runtime.matlab.program import Program
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Pair, PlannerRows, Row


def fill_locals(z, p):
    """Computes the local variables and the long sums, into the last rows of z."""
    gamma = p[4]
    L_lag, C = z[3:6:2]

    # is_log = gamma == 1
    z[20] = np.float64(gamma == 1)

    # utility = is_log*log(C/L(-1)) + (1 - is_log)*((C/L(-1))^(1 - gamma) - 1)/(1 - gamma + is_log)
    is_log = z[20]
    z[21] = is_log * np.log(C / L_lag) + (1 - is_log) * ((C / L_lag)**(1 - gamma) - 1) / (1 - gamma + is_log)


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    fill_locals(z, p)
    out = np.empty((20, *z.shape[1:]), z.dtype)
    Delta, alpha, delta, gamma, deltaA, Linf, lg, A_end, L_end = p[[0, 1, 2, 4, 7, 8, 9, 10, 11]]
    optimal_policy_discount_factor = p[12]
    K_lag, A_lag, g_lag, L_lag, Y, C, I, s, K, A, g, L = z[0:12]
    shadow_output, shadow_consumption, shadow_investment = z[12:15]
    shadow_capital, shadow_s_min, shadow_s_max, shadow_output_lead = z[15:19]
    shadow_capital_lead = z[19]

    # equation 1 'output': Y = A*K^alpha*L^(1 - alpha)
    out[0] = Y - A_lag * K_lag**alpha * L_lag**(1 - alpha)

    # equation 2 'consumption': C = (1 - s)*Y
    out[1] = C - (1 - s) * Y

    # equation 3 'investment': I = s*Y
    out[2] = I - s * Y

    # equation 4 'capital': K(1) = (1 - delta)^Delta*K + Delta*I
    out[3] = K - ((1 - delta)**Delta * K_lag + Delta * I)

    # equation 5: A(1) = A/(1 - g)
    out[4] = A - A_lag / (1 - g_lag)

    # equation 6: g(1) = g*exp(-deltaA*Delta)
    out[5] = g - g_lag * np.exp(-deltaA * Delta)

    # equation 7: L(1) = L*(Linf/L)^lg
    out[6] = L - L_lag * (Linf / L_lag)**lg

    # the condition for Y: -shadow_output + shadow_consumption*(1 - s) + shadow_investment*s = 0
    out[7] = -shadow_output + shadow_consumption * (1 - s) + shadow_investment * s

    # the condition for C: L(-1)*((gamma == 1)/C + (1 - (gamma == 1))*(1 - gamma)*(C/L(-1))^(-gamma)/L(-1)/(1 - gamma + (gamma == 1))) - shadow_consumption = 0
    out[8] = L_lag * (np.float64(gamma == 1) / C + (1 - np.float64(gamma == 1)) * (1 - gamma) * (C / L_lag)**(-gamma) / L_lag / (1 - gamma + np.float64(gamma == 1))) - shadow_consumption

    # the condition for I: -shadow_investment + shadow_capital*Delta = 0
    out[9] = -shadow_investment + shadow_capital * Delta

    # the condition for s: -shadow_consumption*Y + shadow_investment*Y + shadow_s_min - shadow_s_max = 0
    out[10] = -shadow_consumption * Y + shadow_investment * Y + shadow_s_min - shadow_s_max

    # the condition for K: optimal_policy_discount_factor*shadow_output(+1)*A*alpha*L^(1 - alpha)*K^(alpha - 1) + optimal_policy_discount_factor*shadow_capital(+1)*(1 - delta)^Delta - shadow_capital = 0
    out[11] = optimal_policy_discount_factor * shadow_output_lead * A * alpha * L**(1 - alpha) * K**(alpha - 1) + optimal_policy_discount_factor * shadow_capital_lead * (1 - delta)**Delta - shadow_capital

    # the constraint 0 <= s: 0 <= s ⟂ shadow_s_min >= 0
    out[12] = shadow_s_min

    # the constraint s <= 1: s <= 1 ⟂ shadow_s_max >= 0
    out[13] = -shadow_s_max

    # static equation 5: A = A_end
    out[14] = A_lag - A_end

    # static equation 6: g = 0
    out[15] = g_lag

    # static equation 7: L = L_end
    out[16] = L_lag - L_end

    # planner_objective: L(-1)*utility = 0
    utility = z[21]
    out[17] = L_lag * utility

    # the constraint 0 <= s: 0 <= s
    out[18] = s

    # the constraint s <= 1: s <= 1
    out[19] = 1 - s
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    fill_locals(z, p)
    out = np.empty((51, *z.shape[1:]), z.dtype)
    Delta, alpha, delta, gamma, deltaA, Linf, lg = p[[0, 1, 2, 4, 7, 8, 9]]
    optimal_policy_discount_factor = p[12]
    K_lag, A_lag, g_lag, L_lag, Y, C, s, K, A, L = z[[0, 1, 2, 3, 4, 5, 7, 8, 9, 11]]
    shadow_consumption, shadow_investment, shadow_output_lead = z[[13, 14, 18]]

    # utility = is_log*log(C/L(-1)) + (1 - is_log)*((C/L(-1))^(1 - gamma) - 1)/(1 - gamma + is_log)
    is_log = z[20]
    out[0] = is_log / C + (1 - is_log) * power_slope(C / L_lag, 1 - gamma) / L_lag / (1 - gamma + is_log)  # by C
    out[1] = -is_log / L_lag - C * (1 - is_log) * power_slope(C / L_lag, 1 - gamma) / L_lag**2 / (1 - gamma + is_log)  # by L_lag

    # equation 1 'output': Y = A*K^alpha*L^(1 - alpha)
    out[2] = 1  # by Y
    out[3] = -K_lag**alpha * L_lag**(1 - alpha)  # by A_lag
    out[4] = -A_lag * L_lag**(1 - alpha) * power_slope(K_lag, alpha)  # by K_lag
    out[5] = -A_lag * K_lag**alpha * power_slope(L_lag, 1 - alpha)  # by L_lag

    # equation 2 'consumption': C = (1 - s)*Y
    out[6] = 1  # by C
    out[7] = Y  # by s
    out[8] = s - 1  # by Y

    # equation 3 'investment': I = s*Y
    out[9] = 1  # by I
    out[10] = -Y  # by s
    out[11] = -s  # by Y

    # equation 4 'capital': K(1) = (1 - delta)^Delta*K + Delta*I
    out[12] = 1  # by K
    out[13] = -(1 - delta)**Delta  # by K_lag
    out[14] = -Delta  # by I

    # equation 5: A(1) = A/(1 - g)
    out[15] = 1  # by A
    out[16] = -1 / (1 - g_lag)  # by A_lag
    out[17] = -A_lag / (1 - g_lag)**2  # by g_lag

    # equation 6: g(1) = g*exp(-deltaA*Delta)
    out[18] = 1  # by g
    out[19] = -np.exp(-deltaA * Delta)  # by g_lag

    # equation 7: L(1) = L*(Linf/L)^lg
    out[20] = 1  # by L
    out[21] = Linf * power_slope(Linf / L_lag, lg) / L_lag - (Linf / L_lag)**lg  # by L_lag

    # the condition for Y: -shadow_output + shadow_consumption*(1 - s) + shadow_investment*s = 0
    out[22] = -1  # by shadow_output
    out[23] = 1 - s  # by shadow_consumption
    out[24] = -shadow_consumption + shadow_investment  # by s
    out[25] = s  # by shadow_investment

    # the condition for C: L(-1)*((gamma == 1)/C + (1 - (gamma == 1))*(1 - gamma)*(C/L(-1))^(-gamma)/L(-1)/(1 - gamma + (gamma == 1))) - shadow_consumption = 0
    out[26] = L_lag * (-(1 - np.float64(gamma == 1)) * (1 - gamma) * (C / L_lag)**(-gamma) / L_lag**2 / (1 - gamma + np.float64(gamma == 1)) - C * (1 - np.float64(gamma == 1)) * (1 - gamma) * power_slope(C / L_lag, -gamma) / L_lag**3 / (1 - gamma + np.float64(gamma == 1))) + np.float64(gamma == 1) / C + (1 - np.float64(gamma == 1)) * (1 - gamma) * (C / L_lag)**(-gamma) / L_lag / (1 - gamma + np.float64(gamma == 1))  # by L_lag
    out[27] = L_lag * ((1 - np.float64(gamma == 1)) * (1 - gamma) * power_slope(C / L_lag, -gamma) / L_lag**2 / (1 - gamma + np.float64(gamma == 1)) - np.float64(gamma == 1) / C**2)  # by C
    out[28] = -1  # by shadow_consumption

    # the condition for I: -shadow_investment + shadow_capital*Delta = 0
    out[29] = -1  # by shadow_investment
    out[30] = Delta  # by shadow_capital

    # the condition for s: -shadow_consumption*Y + shadow_investment*Y + shadow_s_min - shadow_s_max = 0
    out[31] = -Y  # by shadow_consumption
    out[32] = -shadow_consumption + shadow_investment  # by Y
    out[33] = Y  # by shadow_investment
    out[34] = 1  # by shadow_s_min
    out[35] = -1  # by shadow_s_max

    # the condition for K: optimal_policy_discount_factor*shadow_output(+1)*A*alpha*L^(1 - alpha)*K^(alpha - 1) + optimal_policy_discount_factor*shadow_capital(+1)*(1 - delta)^Delta - shadow_capital = 0
    out[36] = optimal_policy_discount_factor * A * alpha * L**(1 - alpha) * K**(alpha - 1)  # by shadow_output_lead
    out[37] = optimal_policy_discount_factor * shadow_output_lead * alpha * L**(1 - alpha) * K**(alpha - 1)  # by A
    out[38] = optimal_policy_discount_factor * shadow_output_lead * A * alpha * K**(alpha - 1) * power_slope(L, 1 - alpha)  # by L
    out[39] = optimal_policy_discount_factor * shadow_output_lead * A * alpha * L**(1 - alpha) * power_slope(K, alpha - 1)  # by K
    out[40] = optimal_policy_discount_factor * (1 - delta)**Delta  # by shadow_capital_lead
    out[41] = -1  # by shadow_capital

    # the constraint 0 <= s: 0 <= s ⟂ shadow_s_min >= 0
    out[42] = 1  # by shadow_s_min

    # the constraint s <= 1: s <= 1 ⟂ shadow_s_max >= 0
    out[43] = -1  # by shadow_s_max

    # static equation 5: A = A_end
    out[44] = 1  # by A_lag

    # static equation 6: g = 0
    out[45] = 1  # by g_lag

    # static equation 7: L = L_end
    out[46] = 1  # by L_lag

    # planner_objective: L(-1)*utility = 0
    utility = z[21]
    out[47] = utility  # by L_lag
    out[48] = L_lag  # by utility

    # the constraint 0 <= s: 0 <= s
    out[49] = 1  # by s

    # the constraint s <= 1: s <= 1
    out[50] = -1  # by s
    return out


def bounds(p):
    """The lower and the upper bound in each complementarity condition."""
    return [
        (0, np.inf),  # 0 <= s
        (-np.inf, 1),  # s <= 1
    ]


EQUATIONS = Equations(
    rows=[
        Row("equation 1 'output'", 43, 'Y = A*K^alpha*L^(1 - alpha)'),
        Row("equation 2 'consumption'", 44, 'C = (1 - s)*Y'), Row("equation 3 'investment'", 45, 'I = s*Y'),
        Row("equation 4 'capital'", 46, 'K(1) = (1 - delta)^Delta*K + Delta*I'),
        Row('equation 5', 49, 'A(1) = A/(1 - g)'), Row('equation 6', 50, 'g(1) = g*exp(-deltaA*Delta)'),
        Row('equation 7', 51, 'L(1) = L*(Linf/L)^lg'),
        Row('the condition for Y', 61, '-shadow_output + shadow_consumption*(1 - s) + shadow_investment*s = 0'),
        Row('the condition for C', 61, 'L(-1)*((gamma == 1)/C + (1 - (gamma == 1))*(1 - gamma)*(C/L(-1))^(-g ...'),
        Row('the condition for I', 61, '-shadow_investment + shadow_capital*Delta = 0'),
        Row('the condition for s', 61, '-shadow_consumption*Y + shadow_investment*Y + shadow_s_min - shadow_ ...'),
        Row('the condition for K', 61, 'optimal_policy_discount_factor*shadow_output(+1)*A*alpha*L^(1 - alph ...'),
        Row('the constraint 0 <= s', 62, '0 <= s ⟂ shadow_s_min >= 0'),
        Row('the constraint s <= 1', 62, 's <= 1 ⟂ shadow_s_max >= 0'), Row('static equation 5', 52, 'A = A_end'),
        Row('static equation 6', 53, 'g = 0'), Row('static equation 7', 54, 'L = L_end'),
        Row('planner_objective', 61, 'L(-1)*utility = 0'), Row('the constraint 0 <= s', 62, '0 <= s'),
        Row('the constraint s <= 1', 62, 's <= 1'),
    ],
    inputs=[
        ('K', -1), ('A', -1), ('g', -1), ('L', -1), ('Y', 0), ('C', 0), ('I', 0), ('s', 0), ('K', 0), ('A', 0),
        ('g', 0), ('L', 0), ('shadow_output', 0), ('shadow_consumption', 0), ('shadow_investment', 0),
        ('shadow_capital', 0), ('shadow_s_min', 0), ('shadow_s_max', 0), ('shadow_output', 1),
        ('shadow_capital', 1),
    ],
    local_count=2,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        21, 21, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 9, 9, 10, 10, 10,
        10, 10, 11, 11, 11, 11, 11, 11, 12, 13, 14, 15, 16, 17, 17, 18, 19,
    ],
    entry_columns=[
        5, 3, 4, 1, 0, 3, 5, 7, 4, 6, 7, 4, 8, 0, 6, 9, 1, 2, 10, 2, 11, 3, 12, 13, 7, 14, 3, 5, 13, 14, 15, 13, 4,
        14, 16, 17, 18, 9, 11, 8, 19, 15, 16, 17, 1, 2, 3, 3, 21, 7, 7,
    ],
    static_rows={4: 14, 5: 15, 6: 16},
    pairs=[Pair(12, 's', '0 <= s', 'constraints'), Pair(13, 's', 's <= 1', 'constraints')],
    bounds=bounds,
    planner=PlannerRows(
        17, 'optimal_policy_discount_factor', {'Y': 7, 'C': 8, 'I': 9, 's': 10, 'K': 11},
        {
            'shadow_output': 0, 'shadow_consumption': 1, 'shadow_investment': 2, 'shadow_capital': 3,
            'shadow_s_min': 12, 'shadow_s_max': 13,
        },
        {'shadow_s_min': 18, 'shadow_s_max': 19}, False, ['shadow_capital', 'shadow_s_min', 'shadow_s_max'],
    ),
    takes_one_period=True,
)


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.use_matlab(MATLAB)
    session.assign('Delta', 1, at=33)
    session.assign('alpha', 0.3, at=33)
    session.assign('delta', 0.06, at=33)
    session.assign('rho', 0.015, at=33)
    session.assign('gamma', 2, at=33)
    session.assign('K0', 3, at=33)
    session.assign('gA', 0, at=34)
    session.assign('deltaA', 0.005, at=34)
    session.assign('Linf', 10500, at=34)
    session.assign('lg', 0, at=34)
    session.run_matlab(0)  # t = 0:(600 - 1)
    session.run_matlab(1)  # A_reached = 1/prod(1 - gA*exp(-deltaA*Delta*t))
    session.assign('A_end', session.matlab_value('A_reached', 39), at=39)
    session.assign('L_end', p['Linf']**(1 - (1 - p['lg'])**600), at=40)
    session.assign('optimal_policy_discount_factor', (1 + p['rho'])**(-p['Delta']), at=63)
    session.initval(at=65)
    session.set('A', p['A_end'], at=66)
    session.set('L', p['L_end'], at=66)
    session.set('s', 0.25, at=66)
    session.set('K', 7 * v['L'] * v['A']**(1 / (1 - p['alpha'])), at=67)
    session.set('Y', v['A'] * v['K']**p['alpha'] * v['L']**(1 - p['alpha']), at=67)
    session.set('C', (1 - v['s']) * v['Y'], at=67)
    session.set('I', v['s'] * v['Y'], at=67)
    session.steady(at=69)
    session.histval(at=71)
    session.set_history('K', 0, p['K0'], at=71)
    session.set_history('A', 0, 1, at=71)
    session.set_history('g', 0, p['gA'], at=71)
    session.set_history('L', 0, 1, at=71)
    session.perfect_foresight_setup(periods=600, at=73)
    session.perfect_foresight_solver(at=74)


MATLAB = Program(
    statements=[
        # 0: t = 0:(600 - 1)
        '["assign",37,[["name","t"]],["range",["number",0.0],null,["binary",["number",600.0],"-",["number",1.0]]],false]',
        # 1: A_reached = 1/prod(1 - gA*exp(-deltaA*Delta*t))
        '["assign",38,[["name","A_reached"]],["binary",["number",1.0],"/",["index",["name","prod"],[["(",[["binary",["number",1.0],"-",["binary",["name","gA"],"*",["index",["name","exp"],[["(",[["binary",["unary","-",["name","deltaA"]],"*",["name","Delta"],"*",["name","t"]]]]]]]]]]]]],false]',
    ],
    expressions={
        'A_reached': '["name","A_reached"]',
    },
    declarations={'var': 8},
    before_last_solve=2,
)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='optimal_growth',
    file='optimal_growth.mod',
    endogenous=[
        'Y', 'C', 'I', 's', 'K', 'A', 'g', 'L', 'shadow_output', 'shadow_consumption', 'shadow_investment',
        'shadow_capital', 'shadow_s_min', 'shadow_s_max',
    ],
    exogenous=[],
    parameters=[
        'Delta', 'alpha', 'delta', 'rho', 'gamma', 'K0', 'gA', 'deltaA', 'Linf', 'lg', 'A_end', 'L_end',
        'optimal_policy_discount_factor',
    ],
    scenarios=['baseline'],
    needed={
        'alpha': 43, 'delta': 46, 'Delta': 46, 'deltaA': 50, 'Linf': 51, 'lg': 51, 'gamma': 57,
        'optimal_policy_discount_factor': None, 'A_end': 52, 'L_end': 54,
    },
    commands=commands,
    long_names={
        'Y': 'output', 'C': 'consumption', 'I': 'investment', 's': 'saving rate', 'K': 'capital, end of period',
        'A': 'productivity, next period', 'g': 'growth of productivity, next period',
        'L': 'population, next period', 'shadow_output': 'shadow price of output',
        'shadow_consumption': 'shadow price of consumption', 'shadow_investment': 'shadow price of investment',
        'shadow_capital': 'shadow price of capital', 'shadow_s_min': 'shadow price of 0 <= s',
        'shadow_s_max': 'shadow price of s <= 1', 'Delta': 'years in a period', 'alpha': 'capital share',
        'delta': 'depreciation rate', 'rho': 'rate of time preference', 'gamma': 'relative risk aversion',
        'K0': 'initial capital', 'gA': 'initial growth of productivity', 'deltaA': 'decline of that growth',
        'Linf': 'population in the long run', 'lg': 'convergence of population',
        'A_end': 'productivity at the horizon', 'L_end': 'population at the horizon',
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
