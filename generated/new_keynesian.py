# Compiled by modc from new_keynesian.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.matlab.program import Program
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Perturbation, Row


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    out = np.empty((9, *z.shape[1:]), z.dtype)
    beta, sigma, habit, kappa, rho_i, phi_pi, phi_gap, rho_d, rho_u = p[0:9]
    mean_growth, mean_inflation, mean_real_rate, floor = p[9:13]
    occbin_lower_bound_bind = p[13]
    gap_lag, i_lag, d_lag, u_lag, gap, pi, i, wanted, d, u, growth = z[0:11]
    inflation, rate, demand, costs, policy, supply, transitory = z[11:18]
    gap_lead, pi_lead = z[18:20]

    # equation 1 'spending': gap = (gap(1) + habit*gap(-1))/(1 + habit) - (1 - habit)/(1 + habit)*(i - pi(1) - d)/sigma
    out[0] = gap - ((gap_lead + habit * gap_lag) / (1 + habit) - (1 - habit) / (1 + habit) * (i - pi_lead - d) / sigma)

    # equation 2 'prices': pi = beta*pi(1) + kappa*gap + u
    out[1] = pi - (beta * pi_lead + kappa * gap + u)

    # equation 3 'policy rule': wanted = rho_i*i(-1) + (1 - rho_i)*(phi_pi*pi + phi_gap*gap) + policy
    out[2] = wanted - (rho_i * i_lag + (1 - rho_i) * (phi_pi * pi + phi_gap * gap) + policy)

    # equation 4 'interest rate': (1 - occbin_lower_bound_bind)*i + occbin_lower_bound_bind*rate = (1 - occbin_lower_bound_bind)*wanted + occbin_lower_bound_bind*floor
    out[3] = (1 - occbin_lower_bound_bind) * i + occbin_lower_bound_bind * rate - ((1 - occbin_lower_bound_bind) * wanted + occbin_lower_bound_bind * floor)

    # equation 5: d = rho_d*d(-1) + demand
    out[4] = d - (rho_d * d_lag + demand)

    # equation 6: u = rho_u*u(-1) + costs
    out[5] = u - (rho_u * u_lag + costs)

    # equation 7: growth = mean_growth + 4*(gap - gap(-1) + supply)
    out[6] = growth - (mean_growth + 4 * (gap - gap_lag + supply))

    # equation 8: inflation = mean_inflation + 4*(pi + transitory)
    out[7] = inflation - (mean_inflation + 4 * (pi + transitory))

    # equation 9: rate = mean_inflation + mean_real_rate + 4*i
    out[8] = rate - (mean_inflation + mean_real_rate + 4 * i)
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    out = np.empty((28, *z.shape[1:]), z.dtype)
    beta, sigma, habit, kappa, rho_i, phi_pi, phi_gap, rho_d, rho_u = p[0:9]
    occbin_lower_bound_bind = p[13]

    # equation 1 'spending': gap = (gap(1) + habit*gap(-1))/(1 + habit) - (1 - habit)/(1 + habit)*(i - pi(1) - d)/sigma
    out[0] = 1  # by gap
    out[1] = -1 / (habit + 1)  # by gap_lead
    out[2] = -habit / (habit + 1)  # by gap_lag
    out[3] = (1 - habit) / (habit + 1) / sigma  # by i
    out[4] = -(1 - habit) / (habit + 1) / sigma  # by pi_lead
    out[5] = -(1 - habit) / (habit + 1) / sigma  # by d

    # equation 2 'prices': pi = beta*pi(1) + kappa*gap + u
    out[6] = 1  # by pi
    out[7] = -beta  # by pi_lead
    out[8] = -kappa  # by gap
    out[9] = -1  # by u

    # equation 3 'policy rule': wanted = rho_i*i(-1) + (1 - rho_i)*(phi_pi*pi + phi_gap*gap) + policy
    out[10] = 1  # by wanted
    out[11] = -rho_i  # by i_lag
    out[12] = -(1 - rho_i) * phi_pi  # by pi
    out[13] = -(1 - rho_i) * phi_gap  # by gap

    # equation 4 'interest rate': (1 - occbin_lower_bound_bind)*i + occbin_lower_bound_bind*rate = (1 - occbin_lower_bound_bind)*wanted + occbin_lower_bound_bind*floor
    out[14] = 1 - occbin_lower_bound_bind  # by i
    out[15] = occbin_lower_bound_bind  # by rate
    out[16] = -(1 - occbin_lower_bound_bind)  # by wanted

    # equation 5: d = rho_d*d(-1) + demand
    out[17] = 1  # by d
    out[18] = -rho_d  # by d_lag

    # equation 6: u = rho_u*u(-1) + costs
    out[19] = 1  # by u
    out[20] = -rho_u  # by u_lag

    # equation 7: growth = mean_growth + 4*(gap - gap(-1) + supply)
    out[21] = 1  # by growth
    out[22] = -4  # by gap
    out[23] = 4  # by gap_lag

    # equation 8: inflation = mean_inflation + 4*(pi + transitory)
    out[24] = 1  # by inflation
    out[25] = -4  # by pi

    # equation 9: rate = mean_inflation + mean_real_rate + 4*i
    out[26] = 1  # by rate
    out[27] = -4  # by i
    return out


EQUATIONS = Equations(
    rows=[
        Row("equation 1 'spending'", 24, 'gap = (gap(1) + habit*gap(-1))/(1 + habit) - (1 - habit)/(1 + habit) ...'),
        Row("equation 2 'prices'", 26, 'pi = beta*pi(1) + kappa*gap + u'),
        Row("equation 3 'policy rule'", 28, 'wanted = rho_i*i(-1) + (1 - rho_i)*(phi_pi*pi + phi_gap*gap) + policy'),
        Row("equation 4 'interest rate'", 29, '(1 - occbin_lower_bound_bind)*i + occbin_lower_bound_bind*rate = (1  ...'),
        Row('equation 5', 31, 'd = rho_d*d(-1) + demand'), Row('equation 6', 32, 'u = rho_u*u(-1) + costs'),
        Row('equation 7', 35, 'growth = mean_growth + 4*(gap - gap(-1) + supply)'),
        Row('equation 8', 36, 'inflation = mean_inflation + 4*(pi + transitory)'),
        Row('equation 9', 37, 'rate = mean_inflation + mean_real_rate + 4*i'),
    ],
    inputs=[
        ('gap', -1), ('i', -1), ('d', -1), ('u', -1), ('gap', 0), ('pi', 0), ('i', 0), ('wanted', 0), ('d', 0),
        ('u', 0), ('growth', 0), ('inflation', 0), ('rate', 0), ('demand', 0), ('costs', 0), ('policy', 0),
        ('supply', 0), ('transitory', 0), ('gap', 1), ('pi', 1),
    ],
    local_count=0,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 6, 6, 7, 7, 8, 8,
    ],
    entry_columns=[
        4, 18, 0, 6, 19, 8, 5, 19, 4, 9, 7, 1, 5, 4, 6, 12, 7, 8, 2, 9, 3, 10, 4, 0, 11, 5, 12, 6,
    ],
    takes_one_period=True,
)


# For decision rules. Here the shocks are unknowns too, and z has a row for each of PERTURBATION.equations.inputs.


def stochastic_residuals(z, p):
    """Left minus right of each equation, whose expectation is zero."""
    out = np.empty((9, *z.shape[1:]), z.dtype)
    beta, sigma, habit, kappa, rho_i, phi_pi, phi_gap, rho_d, rho_u = p[0:9]
    mean_growth, mean_inflation, mean_real_rate, floor = p[9:13]
    occbin_lower_bound_bind = p[13]
    gap_lag, i_lag, d_lag, u_lag, gap, pi, i, wanted, d, u, growth = z[0:11]
    inflation, rate, demand, costs, policy, supply, transitory = z[11:18]
    gap_lead, pi_lead = z[18:20]

    # equation 1 'spending': gap = (gap(1) + habit*gap(-1))/(1 + habit) - (1 - habit)/(1 + habit)*(i - pi(1) - d)/sigma
    out[0] = gap - ((gap_lead + habit * gap_lag) / (1 + habit) - (1 - habit) / (1 + habit) * (i - pi_lead - d) / sigma)

    # equation 2 'prices': pi = beta*pi(1) + kappa*gap + u
    out[1] = pi - (beta * pi_lead + kappa * gap + u)

    # equation 3 'policy rule': wanted = rho_i*i(-1) + (1 - rho_i)*(phi_pi*pi + phi_gap*gap) + policy
    out[2] = wanted - (rho_i * i_lag + (1 - rho_i) * (phi_pi * pi + phi_gap * gap) + policy)

    # equation 4 'interest rate': (1 - occbin_lower_bound_bind)*i + occbin_lower_bound_bind*rate = (1 - occbin_lower_bound_bind)*wanted + occbin_lower_bound_bind*floor
    out[3] = (1 - occbin_lower_bound_bind) * i + occbin_lower_bound_bind * rate - ((1 - occbin_lower_bound_bind) * wanted + occbin_lower_bound_bind * floor)

    # equation 5: d = rho_d*d(-1) + demand
    out[4] = d - (rho_d * d_lag + demand)

    # equation 6: u = rho_u*u(-1) + costs
    out[5] = u - (rho_u * u_lag + costs)

    # equation 7: growth = mean_growth + 4*(gap - gap(-1) + supply)
    out[6] = growth - (mean_growth + 4 * (gap - gap_lag + supply))

    # equation 8: inflation = mean_inflation + 4*(pi + transitory)
    out[7] = inflation - (mean_inflation + 4 * (pi + transitory))

    # equation 9: rate = mean_inflation + mean_real_rate + 4*i
    out[8] = rate - (mean_inflation + mean_real_rate + 4 * i)
    return out


def first_derivatives(z, p):
    """Those that are not zero, by the variables and the shocks."""
    out = np.empty((33, *z.shape[1:]), z.dtype)
    beta, sigma, habit, kappa, rho_i, phi_pi, phi_gap, rho_d, rho_u = p[0:9]
    occbin_lower_bound_bind = p[13]

    # equation 1 'spending': gap = (gap(1) + habit*gap(-1))/(1 + habit) - (1 - habit)/(1 + habit)*(i - pi(1) - d)/sigma
    out[0] = 1  # by gap
    out[1] = -1 / (habit + 1)  # by gap_lead
    out[2] = -habit / (habit + 1)  # by gap_lag
    out[3] = (1 - habit) / (habit + 1) / sigma  # by i
    out[4] = -(1 - habit) / (habit + 1) / sigma  # by pi_lead
    out[5] = -(1 - habit) / (habit + 1) / sigma  # by d

    # equation 2 'prices': pi = beta*pi(1) + kappa*gap + u
    out[6] = 1  # by pi
    out[7] = -beta  # by pi_lead
    out[8] = -kappa  # by gap
    out[9] = -1  # by u

    # equation 3 'policy rule': wanted = rho_i*i(-1) + (1 - rho_i)*(phi_pi*pi + phi_gap*gap) + policy
    out[10] = 1  # by wanted
    out[11] = -rho_i  # by i_lag
    out[12] = -(1 - rho_i) * phi_pi  # by pi
    out[13] = -(1 - rho_i) * phi_gap  # by gap
    out[14] = -1  # by policy

    # equation 4 'interest rate': (1 - occbin_lower_bound_bind)*i + occbin_lower_bound_bind*rate = (1 - occbin_lower_bound_bind)*wanted + occbin_lower_bound_bind*floor
    out[15] = 1 - occbin_lower_bound_bind  # by i
    out[16] = occbin_lower_bound_bind  # by rate
    out[17] = -(1 - occbin_lower_bound_bind)  # by wanted

    # equation 5: d = rho_d*d(-1) + demand
    out[18] = 1  # by d
    out[19] = -rho_d  # by d_lag
    out[20] = -1  # by demand

    # equation 6: u = rho_u*u(-1) + costs
    out[21] = 1  # by u
    out[22] = -rho_u  # by u_lag
    out[23] = -1  # by costs

    # equation 7: growth = mean_growth + 4*(gap - gap(-1) + supply)
    out[24] = 1  # by growth
    out[25] = -4  # by gap
    out[26] = 4  # by gap_lag
    out[27] = -4  # by supply

    # equation 8: inflation = mean_inflation + 4*(pi + transitory)
    out[28] = 1  # by inflation
    out[29] = -4  # by pi
    out[30] = -4  # by transitory

    # equation 9: rate = mean_inflation + mean_real_rate + 4*i
    out[31] = 1  # by rate
    out[32] = -4  # by i
    return out


PERTURBATION = Perturbation(
    equations=Equations(
        rows=EQUATIONS.rows[:9],
        inputs=[
            ('gap', -1), ('i', -1), ('d', -1), ('u', -1), ('gap', 0), ('pi', 0), ('i', 0), ('wanted', 0), ('d', 0),
            ('u', 0), ('growth', 0), ('inflation', 0), ('rate', 0), ('demand', 0), ('costs', 0), ('policy', 0),
            ('supply', 0), ('transitory', 0), ('gap', 1), ('pi', 1),
        ],
        local_count=0,
        residuals=stochastic_residuals,
        jacobian=first_derivatives,
        entry_rows=[
            0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 8, 8,
        ],
        entry_columns=[
            4, 18, 0, 6, 19, 8, 5, 19, 4, 9, 7, 1, 5, 4, 15, 6, 12, 7, 8, 2, 13, 9, 3, 14, 10, 4, 0, 16, 11, 5, 17,
            12, 6,
        ],
        takes_one_period=True,
    ),
    order=1,
    linear=False,
)


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.use_matlab(MATLAB)
    session.varobs('growth', 'inflation', 'rate', at=48)
    session.assign('occbin_lower_bound_bind', 0, workspace=False, at=41)
    session.occbin_constraint('lower_bound', 'occbin_lower_bound_bind', ('wanted',), (
        lambda known: known.steady('mean_inflation') + known.steady('mean_real_rate') + 4 * known.level('wanted'),
        '<', lambda known: known.steady('floor'),
    ), None, at=41)
    session.assign('beta', 0.995, at=18)
    session.assign('sigma', 2, at=19)
    session.assign('floor', 0.125, at=20)
    session.run_matlab(0)  # options_.occbin.likelihood.status = false
    session.run_matlab(1)  # options_.occbin.smoother.status = false
    session.estimated_params((
        ('parameter', 'habit'), ('parameter', 'kappa'), ('parameter', 'rho_i'), ('parameter', 'phi_pi'),
        ('parameter', 'phi_gap'), ('parameter', 'rho_d'), ('parameter', 'rho_u'), ('parameter', 'mean_growth'),
        ('parameter', 'mean_inflation'), ('parameter', 'mean_real_rate'), ('stderr', 'demand'), ('stderr', 'costs'),
        ('stderr', 'policy'), ('stderr', 'supply'), ('stderr', 'transitory'),
    ), at=50)
    session.estimate('parameter', 'habit', shape='beta', mean=0.5, deviation=0.15, at=51)
    session.estimate('parameter', 'kappa', shape='gamma', mean=0.05, deviation=0.03, at=52)
    session.estimate('parameter', 'rho_i', shape='beta', mean=0.75, deviation=0.1, at=53)
    session.estimate('parameter', 'phi_pi', shape='normal', mean=1.5, deviation=0.25, at=54)
    session.estimate('parameter', 'phi_gap', shape='gamma', mean=0.25, deviation=0.1, at=55)
    session.estimate('parameter', 'rho_d', shape='beta', mean=0.7, deviation=0.15, at=56)
    session.estimate('parameter', 'rho_u', shape='beta', mean=0.5, deviation=0.15, at=57)
    session.estimate('parameter', 'mean_growth', shape='normal', mean=2, deviation=0.5, at=58)
    session.estimate('parameter', 'mean_inflation', shape='normal', mean=3, deviation=0.5, at=59)
    session.estimate('parameter', 'mean_real_rate', shape='normal', mean=2, deviation=0.5, at=60)
    session.estimate('stderr', 'demand', shape='gamma', mean=0.3, deviation=0.15, at=61)
    session.estimate('stderr', 'costs', shape='gamma', mean=0.1, deviation=0.05, at=62)
    session.estimate('stderr', 'policy', shape='gamma', mean=0.15, deviation=0.075, at=63)
    session.estimate('stderr', 'supply', shape='gamma', mean=0.5, deviation=0.25, at=64)
    session.estimate('stderr', 'transitory', shape='gamma', mean=0.5, deviation=0.25, at=65)
    session.estimation('gap', 'growth', 'inflation', 'rate', datafile='new_keynesian/us.csv', first_obs='1984Q1', nobs=100, posterior_sampling_method='nuts', mh_replic=1000, mh_drop=0.3, sub_draws=400, bayesian_irf=True, irf=20, smoother=True, forecast=12, at=68)
    session.shock_decomposition('gap', 'rate', at=71)
    session.clear_forecast_conditions(at=74)
    session.forecast_condition('rate', 1, 8, p['floor'], at=74)
    session.conditional_forecast(controlled_varexo=('policy',), periods=16, at=75)
    session.plot_conditional_forecast('gap', 'growth', 'inflation', 'rate', at=76)
    session.smoother2histval(at=79)
    session.occbin_solver(from_histval=True, simul_periods=16, at=80)
    session.occbin_graph('gap', 'growth', 'inflation', 'rate', at=81)


MATLAB = Program(
    statements=[
        # 0: options_.occbin.likelihood.status = false
        '["assign",45,[["index",["name","options_"],[[".",["text","occbin"]],[".",["text","likelihood"]],[".",["text","status"]]]]],["name","false"],false]',
        # 1: options_.occbin.smoother.status = false
        '["assign",46,[["index",["name","options_"],[[".",["text","occbin"]],[".",["text","smoother"]],[".",["text","status"]]]]],["name","false"],false]',
    ],
    data={
        'new_keynesian/us.csv': (
            'eJxNmFuuZLcNRf89lrqFI4l6cBg9BAOOHQOBDRgNZPrh2lvV6Q8XLlbrUHyT8m+/fv/X649//v7v93+//vzr9//8+v3Pv/96/VP0'
            'l5Yzv/XXeUe8+nvEa7yfYzpeX0VG4Q0+3TheX8+7j1f97FfUgcLr+dZe+x2JjFaHp2F/fY33mHW2IX4d45Lc3h2y+WCZluD1PuNV'
            '/9QK9wS3EvxA61JpuE37a75P1tnYP50dpdDiPCe7WbzWe7YLdVUvmfO9Jx8ulBimvf7OjbIy+pjy91P/tfYTlBOwa2PykVLjG5Zn'
            'Fp18lIYdd3B3XVjOHaYD/fn+FBzHMMqexdFYfCQDQp5dV62izRSxvRfN+iO2IQfOxIPQOUylbMO6BxW2nDBL7in/11lUyGHYy4MN'
            'l07FPExH+XDJh/nT2SBtZCl5oJAvS10FErq6KYo2XNWA9yihHoAsZ/RhSJAbMVwE6QHub7h+EqpAv95NO3Ylei4879hsia0wyutR'
            'X5gi94kCGxGKzZFrh3xdd7VjSGpVxtfPrp9piNBJvpcapWwzDaVVkF8VTh1NJVcFcBG05WpaaQ8gNaCRpsOxKlqaPN0wKLxEwjjE'
            'niBsKqyqZrfCFbHlMO7HXpiTuClMFw+n7ORnvds0LdETv0z74ugwNZb4hUQfDs+mxBofB6rEva5J40MoUs40xA8PQUrSUuWwqbLl'
            'oCsZp6F6DTVD1vl+19gmhof74n6Pt+TzrVTAZXtI13JAUrvznceUe5dCMctl7Z4d9J/qJq3j9vN+lnlY//a8R+JhCaHSvmho8LJ5'
            'vy9W6OrCI5aGA08+1YEGKXEqZ80VvLqsZDxEOsWptjq/8PwgwVSbe8rJqBBHxhrSHMoO1VxF+1L83aEka5dYl5sLi3/OZqpQcvsg'
            'hfsxpWefkET8OU1pOolKQcFaha1Wtj+lvMx6fXpwOvo9F6qRHRUwf3XTIFer5VRSk6uiR608yPQJHGFaLggUTbpL5fU9TE4s6Jo/'
            'iuDICWXvIfrpitmUXNVAzZmK80NqxOWqjUrsCpIuGMYq5rK7oXkFStW472irHtloXPxzcut5pDhpxHQpWXsal/i6a5Y2A1PTVNOt'
            '8ocMcI5dKbg+JHcFsiymeXQSyCVN8+JONpatJWGVxtOj9jR1+UXOdbluHmPVdlJA5Zu6xMcpw69NQ+qMpfKQ5XelXh+3CDB2m2vu'
            'L9wv05pp3DZTv0fGEv9DOQb9+odGpjpBPj0Du9KU/rTTQ/LUjykJoTxtnFV9nVDzkDHKgRimXSXPHM2iDk8oVY7aR8ecdkVQ5aFV'
            '4mCHDk9l9sOicJRG07R7uHRKrvrHNiWlNTjVDtow1YiaVnhfuctylzoIaTyXMc1DMz2x/rlUGhMRxIxmSCU+RzsV5Si5VGKjaIKk'
            'qQ7STOl3Q82W6bG2qYJGAqjzmvFVolxQumrj50gqTmj9J9gdy8BrlarHlLbhEVDWOsCuQ2k1SFxtNSc1p2Vnp81bq3SPU2+GahQd'
            'F2GmJ8G+KnxKkPawyAvNonzk3IZ6Y9++nI9c27VqEIdtqOoLAr7pqyqC1OALmt/gumXVktKrAdFwfMOPZxij8WBX6ppBYaqd1xbe'
            'bSE9+rQ2N9JdyZDd+iKgbV1pyseHoLW4O3J69lE/mknbLD6j9EkZDh3uctqaNVQvVRkvnKnl/VJ03TfVh9aoHAoaI+vKlgKhoEli'
            'oLCinqFc6AjorBbdcPiuUljL3T3KvePjFw22nFZW6od2qW7cb6dmE5xecXP+2LGHyuFCoqKXh9cYuWYpcRcdYH3mXS61hYXQ8VkU'
            'cn02IAzVvmN6Q4WntKRCvWA+GKeyNutuPhc+lw6vm7waoN1UQ1TeCa1c0GPPsrlH/jh73Gq85If3lzwSy8wgaOGBlEe1u1UoBEHP'
            'hHSVrc/anWbeIxTZuAmbErrJrcHnGjeZGkOPUlGLxC/9eTzhnuPz5cthSh9RqF0dzVSPsWPbStQ2xQXapdWRBFVfHZ808l7aCqOt'
            'nNi1fIepBk/j/RTEcndjKix4ETCsKiOg3U8CFJ6YXbaJamfluilfGqqBIXEt3WsatoL3LnEDDrlhp98lSDLFWbr8SfVC0yFHKRY8'
            'Qwzjx0NPbzOgK0we11PYR8Mha04n3rymirYfL+3GwZNs6gVDnUpXDzJ1bJmWhty6SdojJZrpcAfO23iuALU9pSd9AbY0zseWUTxr'
            'DLtTePCsCnY8UXXahx89tNI0Pp2I6ZI6uuXWAfDJaYpHtLtupec9qxlGXGJ+1HJ9teMX0ces4xfRvF2VmBuj7mR1mf9PmOO3QN1E'
            'w1+y3Fz/26EG3pcmBg9leN61SVEkA/vFnTsXlTX0Jj/GuklP/WUZ/wO9S2ZJ'
        ),
    },
    declarations={'var': 9, 'varobs': ['growth', 'inflation', 'rate'], 'linear': True},
    before_last_solve=2,
)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='new_keynesian',
    file='new_keynesian.mod',
    endogenous=['gap', 'pi', 'i', 'wanted', 'd', 'u', 'growth', 'inflation', 'rate'],
    exogenous=['demand', 'costs', 'policy', 'supply', 'transitory'],
    parameters=[
        'beta', 'sigma', 'habit', 'kappa', 'rho_i', 'phi_pi', 'phi_gap', 'rho_d', 'rho_u', 'mean_growth',
        'mean_inflation', 'mean_real_rate', 'floor', 'occbin_lower_bound_bind',
    ],
    scenarios=['baseline'],
    needed={
        'habit': 24, 'sigma': 24, 'beta': 26, 'kappa': 26, 'rho_i': 28, 'phi_pi': 28, 'phi_gap': 28,
        'occbin_lower_bound_bind': 29, 'floor': 30, 'rho_d': 31, 'rho_u': 32, 'mean_growth': 35,
        'mean_inflation': 36, 'mean_real_rate': 37,
    },
    commands=commands,
    long_names={
        'gap': 'output gap, %', 'pi': 'underlying inflation, % a quarter from its mean',
        'i': 'interest rate, % a quarter from its mean', 'wanted': 'the rate that the rule asks for', 'd': 'demand',
        'u': 'pressure of costs', 'growth': 'growth of GDP per head, % a year',
        'inflation': 'CPI inflation, % a year', 'rate': 'Treasury bill rate, % a year',
        'transitory': 'passing changes in prices',
    },
    equations=EQUATIONS,
    perturbation=PERTURBATION,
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
