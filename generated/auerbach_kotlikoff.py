# Compiled by modc from auerbach_kotlikoff.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.functions import power_slope
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Row


def fill_locals(z, p):
    """Computes the local variables and the long sums, into the last rows of z."""
    K_lag, n = z[0:21:20]

    # k = K(-1)/(1 + n)
    z[31] = K_lag / (1 + n)


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    fill_locals(z, p)
    out = np.empty((19, *z.shape[1:]), z.dtype)
    alpha, delta = p[0:2]
    left_lag, Y, K, L, r, w, tau, pension, bequest, dependency = z[[1, 2, 3, 4, 6, 7, 8, 9, 10, 12]]
    SUM_age___retire_, SUM_age____retire_, SUM_1_, n, retire = z[[13, 14, 15, 20, 21]]
    replacement, r_lead = z[22:24]

    # equation 1: Y = k^alpha*L^(1 - alpha)
    k = z[31]
    out[0] = Y - k**alpha * L**(1 - alpha)

    # equation 2: r = alpha*Y/k - delta
    out[1] = r - (alpha * Y / k - delta)

    # equation 3: w = (1 - alpha)*Y/L
    out[2] = w - (1 - alpha) * Y / L

    # equation 4: pension = replacement*w*L/SUM(age < retire)
    out[3] = pension - replacement * w * L / SUM_age___retire_

    # equation 5 'pay as you go': tau*w*L = pension*SUM(age >= retire)
    out[4] = tau * w * L - pension * SUM_age____retire_

    # equation 6 'bequests': bequest*SUM(1) = (1 + r)*left(-1)/(1 + n)
    out[5] = bequest * SUM_1_ - (1 + r) * left_lag / (1 + n)

    # equation 7: K = SUM(a)
    # equation 8: L = SUM(skill*hours)
    # equation 9: C = SUM(c)
    # equation 10: left = SUM((1 - survival)*a)
    each_j = z[[3, 4, 5, 11]]
    SUM__j = z[16:20]
    out[6:10] = each_j - SUM__j

    # equation 11: dependency = SUM(age >= retire)/SUM(age < retire)
    out[10] = dependency - SUM_age____retire_ / SUM_age___retire_

    # the sum over households: SUM(age < retire)
    # the sum over households: SUM(age >= retire)
    # the sum over households: SUM(1)
    # the sum over households: SUM(a)
    # the sum over households: SUM(skill*hours)
    # the sum over households: SUM(c)
    # the sum over households: SUM((1 - survival)*a)
    SUM__j_ = z[13:20]
    SUM__j_2 = z[24:31]
    out[11:18] = SUM__j_ - (SUM__j_ + 0 * (SUM__j_2 + r_lead + tau + w + retire + r + pension + bequest + n))

    # calibration target 1: K/(1 + n) = 3*Y
    out[18] = K / (1 + n) - 3 * Y
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    fill_locals(z, p)
    out = np.empty((85, *z.shape[1:]), z.dtype)
    alpha = p[0]
    left_lag, Y, L, r, w, tau, pension, bequest, SUM_age___retire_ = z[[1, 2, 4, 6, 7, 8, 9, 10, 13]]
    SUM_age____retire_, SUM_1_, n, replacement = z[[14, 15, 20, 22]]

    # k = K(-1)/(1 + n)
    out[0] = 1 / (n + 1)  # by K_lag

    # equation 1: Y = k^alpha*L^(1 - alpha)
    out[1] = 1  # by Y
    k = z[31]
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

    # equation 4: pension = replacement*w*L/SUM(age < retire)
    out[10] = 1  # by pension
    out[11] = -replacement * L / SUM_age___retire_  # by w
    out[12] = -replacement * w / SUM_age___retire_  # by L
    out[13] = replacement * w * L / SUM_age___retire_**2  # by SUM_age___retire_

    # equation 5 'pay as you go': tau*w*L = pension*SUM(age >= retire)
    out[14] = w * L  # by tau
    out[15] = tau * L  # by w
    out[16] = tau * w  # by L
    out[17] = -SUM_age____retire_  # by pension
    out[18] = -pension  # by SUM_age____retire_

    # equation 6 'bequests': bequest*SUM(1) = (1 + r)*left(-1)/(1 + n)
    out[19] = SUM_1_  # by bequest
    out[20] = bequest  # by SUM_1_
    out[21] = -left_lag / (n + 1)  # by r
    out[22] = -(r + 1) / (n + 1)  # by left_lag

    # equation 7: K = SUM(a)
    # equation 8: L = SUM(skill*hours)
    # equation 9: C = SUM(c)
    # equation 10: left = SUM((1 - survival)*a)
    out[23:27] = 1  # by each_j
    out[27:31] = -1  # by SUM__j

    # equation 11: dependency = SUM(age >= retire)/SUM(age < retire)
    out[31] = 1  # by dependency
    out[32] = -1 / SUM_age___retire_  # by SUM_age____retire_
    out[33] = SUM_age____retire_ / SUM_age___retire_**2  # by SUM_age___retire_

    # the sum over households: SUM(age < retire)
    # the sum over households: SUM(age >= retire)
    # the sum over households: SUM(1)
    # the sum over households: SUM(a)
    # the sum over households: SUM(skill*hours)
    # the sum over households: SUM(c)
    # the sum over households: SUM((1 - survival)*a)
    out[34:41] = 0  # by SUM__j_2
    out[41:48] = 0  # by r_lead
    out[48:55] = 0  # by tau
    out[55:62] = 0  # by w
    out[62:69] = 0  # by r
    out[69:76] = 0  # by pension
    out[76:83] = 0  # by bequest

    # calibration target 1: K/(1 + n) = 3*Y
    out[83] = 1 / (n + 1)  # by K
    out[84] = -3  # by Y
    return out


EQUATIONS = Equations(
    rows=[
        Row('equation 1', 35, 'Y = k^alpha*L^(1 - alpha)'), Row('equation 2', 36, 'r = alpha*Y/k - delta'),
        Row('equation 3', 37, 'w = (1 - alpha)*Y/L'),
        Row('equation 4', 38, 'pension = replacement*w*L/SUM(age < retire)'),
        Row("equation 5 'pay as you go'", 39, 'tau*w*L = pension*SUM(age >= retire)'),
        Row("equation 6 'bequests'", 40, 'bequest*SUM(1) = (1 + r)*left(-1)/(1 + n)'),
        Row('equation 7', 41, 'K = SUM(a)'), Row('equation 8', 42, 'L = SUM(skill*hours)'),
        Row('equation 9', 43, 'C = SUM(c)'), Row('equation 10', 44, 'left = SUM((1 - survival)*a)'),
        Row('equation 11', 45, 'dependency = SUM(age >= retire)/SUM(age < retire)'),
        Row('the sum over households', 38, 'SUM(age < retire)'),
        Row('the sum over households', 39, 'SUM(age >= retire)'), Row('the sum over households', 40, 'SUM(1)'),
        Row('the sum over households', 41, 'SUM(a)'), Row('the sum over households', 42, 'SUM(skill*hours)'),
        Row('the sum over households', 43, 'SUM(c)'), Row('the sum over households', 44, 'SUM((1 - survival)*a)'),
        Row('calibration target 1', 52, 'K/(1 + n) = 3*Y'),
    ],
    inputs=[
        ('K', -1), ('left', -1), ('Y', 0), ('K', 0), ('L', 0), ('C', 0), ('r', 0), ('w', 0), ('tau', 0),
        ('pension', 0), ('bequest', 0), ('left', 0), ('dependency', 0), ('SUM(age < retire)', 0),
        ('SUM(age >= retire)', 0), ('SUM(1)', 0), ('SUM(a)', 0), ('SUM(skill*hours)', 0), ('SUM(c)', 0),
        ('SUM((1 - survival)*a)', 0), ('n', 0), ('retire', 0), ('replacement', 0), ('r', 1),
        ('SUM(age < retire)', 1), ('SUM(age >= retire)', 1), ('SUM(1)', 1), ('SUM(a)', 1), ('SUM(skill*hours)', 1),
        ('SUM(c)', 1), ('SUM((1 - survival)*a)', 1),
    ],
    local_count=1,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        19, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 5, 5, 5, 5, 6, 7, 8, 9, 6, 7, 8, 9, 10, 10, 10,
        11, 12, 13, 14, 15, 16, 17, 11, 12, 13, 14, 15, 16, 17, 11, 12, 13, 14, 15, 16, 17, 11, 12, 13, 14, 15, 16,
        17, 11, 12, 13, 14, 15, 16, 17, 11, 12, 13, 14, 15, 16, 17, 11, 12, 13, 14, 15, 16, 17, 18, 18,
    ],
    entry_columns=[
        0, 2, 31, 4, 6, 2, 31, 7, 2, 4, 9, 7, 4, 13, 8, 7, 4, 9, 14, 10, 15, 6, 1, 3, 4, 5, 11, 16, 17, 18, 19, 12,
        14, 13, 24, 25, 26, 27, 28, 29, 30, 23, 23, 23, 23, 23, 23, 23, 8, 8, 8, 8, 8, 8, 8, 7, 7, 7, 7, 7, 7, 7, 6,
        6, 6, 6, 6, 6, 6, 9, 9, 9, 9, 9, 9, 9, 10, 10, 10, 10, 10, 10, 10, 3, 2,
    ],
    extra_rows=[18],
    auxiliaries={'SUM(age < retire)': 11, 'SUM(age >= retire)': 12, 'SUM(1)': 13, 'SUM(a)': 14, 'SUM(skill*hours)': 15, 'SUM(c)': 16, 'SUM((1 - survival)*a)': 17},
    takes_one_period=True,
)


from modc.runtime.households import HouseholdModel, Profile
from modc.runtime.households import Case, Guard, LifeCycleFunctions, Limits


def households_1_choices():
    """The household's equations, as left minus right, and their bounds."""

    def fill_locals(z, p):
        gamma, theta = p[3:5]
        age, mortality = z[10:12]

        # curvature = theta*(1 - gamma) - 1
        z[16] = theta * (1 - gamma) - 1

        # leisure_power = (1 - theta)*(1 - gamma)
        z[17] = (1 - theta) * (1 - gamma)

        # survival = (age < 100)*(1 - mortality)
        z[18] = np.float64(age < 100) * (1 - mortality)

        # skill = exp(0.04*(age - 21) - 0.0007*(age - 21)^2)
        z[19] = np.exp(0.04 * (age - 21) - 0.0007 * (age - 21)**2)

    def residuals(z, p):
        fill_locals(z, p)
        out = np.empty((11, *z.shape[1:]), z.dtype)
        theta = p[4]
        a_lag, c, a, hours, r, w, tau, pension, bequest, retire, age = z[0:11]
        c_lead, hours_lead, r_lead, beta_steady = z[12:16]

        # households equation 1 'saving': c^curvature*(1 - hours)^leisure_power = beta*survival*(1 + r(1))*c(1)^curvature*(1 - hours(1))^leisure_power
        curvature = z[16]
        leisure_power = z[17]
        out[0] = c**curvature * (1 - hours)**leisure_power

        # households equation 1 'saving': c^curvature*(1 - hours)^leisure_power = beta*survival*(1 + r(1))*c(1)^curvature*(1 - hours(1))^leisure_power
        survival = z[18]
        out[1] = c**curvature * (1 - hours)**leisure_power - beta_steady * survival * (1 + r_lead) * c_lead**curvature * (1 - hours_lead)**leisure_power

        # the bound of households equation 1 'saving': 0
        out[2] = 0

        # households equation 2 'work': (1 - theta)/theta*c/(1 - hours) = (1 - tau)*w*skill
        skill = z[19]
        out[3] = (1 - theta) / theta * c / (1 - hours) - (1 - tau) * w * skill

        # the bound of households equation 2 'work': 0
        out[4] = 0

        # households equation 3 'work': hours = 0
        out[5] = hours

        # households equation 4 'budget': c + a = (1 + r)*a(-1) + (1 - tau)*w*skill*hours + (age >= retire)*pension + bequest
        out[6] = c + a - ((1 + r) * a_lag + (1 - tau) * w * skill * hours + np.float64(age >= retire) * pension + bequest)

        # a divisor or a base: c
        out[7] = c

        # a divisor or a base: 1 - hours
        out[8] = 1 - hours

        # a divisor or a base: c(+1)
        out[9] = c_lead

        # a divisor or a base: 1 - hours(+1)
        out[10] = 1 - hours_lead
        return out

    def jacobian(z, p):
        fill_locals(z, p)
        out = np.empty((26, *z.shape[1:]), z.dtype)
        theta = p[4]
        a_lag, c, hours, r, w, tau, retire, age, c_lead, hours_lead = z[[0, 1, 3, 4, 5, 6, 9, 10, 12, 13]]
        r_lead, beta_steady = z[14:16]

        # households equation 1 'saving': c^curvature*(1 - hours)^leisure_power = beta*survival*(1 + r(1))*c(1)^curvature*(1 - hours(1))^leisure_power
        leisure_power = z[17]
        curvature = z[16]
        out[0] = (1 - hours)**leisure_power * power_slope(c, curvature)  # by c
        out[1] = -c**curvature * power_slope(1 - hours, leisure_power)  # by hours

        # households equation 1 'saving': c^curvature*(1 - hours)^leisure_power = beta*survival*(1 + r(1))*c(1)^curvature*(1 - hours(1))^leisure_power
        out[2] = (1 - hours)**leisure_power * power_slope(c, curvature)  # by c
        out[3] = -c**curvature * power_slope(1 - hours, leisure_power)  # by hours
        survival = z[18]
        out[4] = -survival * (r_lead + 1) * c_lead**curvature * (1 - hours_lead)**leisure_power  # by beta_steady
        out[5] = -beta_steady * survival * c_lead**curvature * (1 - hours_lead)**leisure_power  # by r_lead
        out[6] = -beta_steady * survival * (r_lead + 1) * (1 - hours_lead)**leisure_power * power_slope(c_lead, curvature)  # by c_lead
        out[7] = beta_steady * survival * (r_lead + 1) * c_lead**curvature * power_slope(1 - hours_lead, leisure_power)  # by hours_lead

        # households equation 2 'work': (1 - theta)/theta*c/(1 - hours) = (1 - tau)*w*skill
        out[8] = (1 - theta) / theta / (1 - hours)  # by c
        out[9] = (1 - theta) * c / theta / (1 - hours)**2  # by hours
        skill = z[19]
        out[10] = w * skill  # by tau
        out[11] = -skill * (1 - tau)  # by w

        # households equation 3 'work': hours = 0
        out[12] = 1  # by hours

        # households equation 4 'budget': c + a = (1 + r)*a(-1) + (1 - tau)*w*skill*hours + (age >= retire)*pension + bequest
        out[13] = 1  # by c
        out[14] = 1  # by a
        out[15] = -a_lag  # by r
        out[16] = -r - 1  # by a_lag
        out[17] = w * skill * hours  # by tau
        out[18] = -skill * hours * (1 - tau)  # by w
        out[19] = -w * skill * (1 - tau)  # by hours
        out[20] = -np.float64(age >= retire)  # by pension
        out[21] = -1  # by bequest

        # a divisor or a base: c
        out[22] = 1  # by c

        # a divisor or a base: 1 - hours
        out[23] = -1  # by hours

        # a divisor or a base: c(+1)
        out[24] = 1  # by c_lead

        # a divisor or a base: 1 - hours(+1)
        out[25] = -1  # by hours_lead
        return out

    return Equations(
        rows=[
            Row("households equation 1 'saving'", 26, 'c^curvature*(1 - hours)^leisure_power = beta*survival*(1 + r(1))*c(1 ...'),
            Row("households equation 1 'saving'", 26, 'c^curvature*(1 - hours)^leisure_power = beta*survival*(1 + r(1))*c(1 ...'),
            Row("the bound of households equation 1 'saving'", 26, '0'),
            Row("households equation 2 'work'", 28, '(1 - theta)/theta*c/(1 - hours) = (1 - tau)*w*skill'),
            Row("the bound of households equation 2 'work'", 28, '0'),
            Row("households equation 3 'work'", 29, 'hours = 0'),
            Row("households equation 4 'budget'", 30, 'c + a = (1 + r)*a(-1) + (1 - tau)*w*skill*hours + (age >= retire)*pe ...'),
            Row('a divisor or a base', 26, 'c'), Row('a divisor or a base', 26, '1 - hours'),
            Row('a divisor or a base', 26, 'c(+1)'), Row('a divisor or a base', 26, '1 - hours(+1)'),
        ],
        inputs=[
            ('a', -1), ('c', 0), ('a', 0), ('hours', 0), ('r', 0), ('w', 0), ('tau', 0), ('pension', 0),
            ('bequest', 0), ('retire', 0), ('age', 0), ('mortality', 0), ('c', 1), ('hours', 1), ('r', 1),
            ('beta', None),
        ],
        local_count=4,
        residuals=residuals,
        jacobian=jacobian,
        entry_rows=[
            0, 0, 1, 1, 1, 1, 1, 1, 3, 3, 3, 3, 5, 6, 6, 6, 6, 6, 6, 6, 6, 6, 7, 8, 9, 10,
        ],
        entry_columns=[
            1, 3, 1, 3, 15, 14, 12, 13, 1, 3, 6, 5, 3, 1, 2, 4, 0, 6, 5, 3, 7, 8, 1, 3, 12, 13,
        ],
    )


def households_1_setting():
    """What is known before anyone chooses: survival, growth, conditions and guesses."""

    def fill_locals(z, p):
        age, mortality = z[2:4]

        # survival = (age < 100)*(1 - mortality)
        z[5] = np.float64(age < 100) * (1 - mortality)

    def residuals(z, p):
        fill_locals(z, p)
        out = np.empty((4, *z.shape[1:]), z.dtype)
        n, retire, age, beta_steady = z[[0, 1, 2, 4]]

        # survival: survival
        survival = z[5]
        out[0] = survival

        # growth: n
        out[1] = n

        # the condition of households equation 3 'work': age >= retire
        out[2] = np.float64(age >= retire)

        # the discount factor: beta
        out[3] = beta_steady
        return out

    def jacobian(z, p):
        fill_locals(z, p)
        out = np.empty((2, *z.shape[1:]), z.dtype)

        # growth: n
        out[0] = 1  # by n

        # the discount factor: beta
        out[1] = 1  # by beta_steady
        return out

    return Equations(
        rows=[
            Row('survival', 17, 'survival'), Row('growth', 18, 'n'),
            Row("the condition of households equation 3 'work'", 29, 'age >= retire'),
            Row('the discount factor', 48, 'beta'),
        ],
        inputs=[('n', 0), ('retire', 0), ('age', 0), ('mortality', 0), ('beta', None)],
        local_count=1,
        residuals=residuals,
        jacobian=jacobian,
        entry_rows=[1, 3],
        entry_columns=[0, 4],
    )


def households_1_summed():
    """What each SUM adds up."""

    def fill_locals(z, p):
        age, mortality = z[4:6]

        # skill = exp(0.04*(age - 21) - 0.0007*(age - 21)^2)
        z[6] = np.exp(0.04 * (age - 21) - 0.0007 * (age - 21)**2)

        # survival = (age < 100)*(1 - mortality)
        z[7] = np.float64(age < 100) * (1 - mortality)

    def residuals(z, p):
        fill_locals(z, p)
        out = np.empty((7, *z.shape[1:]), z.dtype)
        c, a, hours, retire, age = z[0:5]

        # SUM(age < retire): age < retire
        out[0] = np.float64(age < retire)

        # SUM(age >= retire): age >= retire
        out[1] = np.float64(age >= retire)

        # SUM(1): 1
        out[2] = 1

        # SUM(a): a
        out[3] = a

        # SUM(skill*hours): skill*hours
        skill = z[6]
        out[4] = skill * hours

        # SUM(c): c
        out[5] = c

        # SUM((1 - survival)*a): (1 - survival)*a
        survival = z[7]
        out[6] = (1 - survival) * a
        return out

    def jacobian(z, p):
        fill_locals(z, p)
        out = np.empty((4, *z.shape[1:]), z.dtype)

        # SUM(a): a
        out[0] = 1  # by a

        # SUM(skill*hours): skill*hours
        skill = z[6]
        out[1] = skill  # by hours

        # SUM(c): c
        out[2] = 1  # by c

        # SUM((1 - survival)*a): (1 - survival)*a
        survival = z[7]
        out[3] = 1 - survival  # by a
        return out

    return Equations(
        rows=[
            Row('SUM(age < retire)', 38, 'age < retire'), Row('SUM(age >= retire)', 39, 'age >= retire'),
            Row('SUM(1)', 40, '1'), Row('SUM(a)', 41, 'a'), Row('SUM(skill*hours)', 42, 'skill*hours'),
            Row('SUM(c)', 43, 'c'), Row('SUM((1 - survival)*a)', 44, '(1 - survival)*a'),
        ],
        inputs=[
            ('c', 0), ('a', 0), ('hours', 0), ('retire', 0), ('age', 0), ('mortality', 0),
        ],
        local_count=2,
        residuals=residuals,
        jacobian=jacobian,
        entry_rows=[3, 4, 5, 6],
        entry_columns=[1, 2, 0, 1],
    )


def households_1_utility():
    """The utility of one period."""

    def residuals(z, p):
        out = np.empty((1, *z.shape[1:]), z.dtype)
        gamma, theta = p[3:5]
        c, hours = z[0:2]

        # the utility: (c^theta*(1 - hours)^(1 - theta))^(1 - gamma)/(1 - gamma)
        out[0] = (c**theta * (1 - hours)**(1 - theta))**(1 - gamma) / (1 - gamma)
        return out

    def jacobian(z, p):
        out = np.empty((2, *z.shape[1:]), z.dtype)
        gamma, theta = p[3:5]
        c, hours = z[0:2]

        # the utility: (c^theta*(1 - hours)^(1 - theta))^(1 - gamma)/(1 - gamma)
        out[0] = (1 - hours)**(1 - theta) * power_slope(c, theta) * power_slope(c**theta * (1 - hours)**(1 - theta), 1 - gamma) / (1 - gamma)  # by c
        out[1] = -c**theta * power_slope(c**theta * (1 - hours)**(1 - theta), 1 - gamma) * power_slope(1 - hours, 1 - theta) / (1 - gamma)  # by hours
        return out

    return Equations(
        rows=[
            Row('the utility', 48, '(c^theta*(1 - hours)^(1 - theta))^(1 - gamma)/(1 - gamma)'),
        ],
        inputs=[('c', 0), ('hours', 0)],
        local_count=0,
        residuals=residuals,
        jacobian=jacobian,
        entry_rows=[0, 0],
        entry_columns=[0, 1],
    )


HOUSEHOLDS = [
    HouseholdModel(
        name='households',
        at=3,
        ages=(21, 100),
        variables=['c', 'a', 'hours'],
        shocks=[],
        sums=[
            'SUM(age < retire)', 'SUM(age >= retire)', 'SUM(1)', 'SUM(a)', 'SUM(skill*hours)', 'SUM(c)',
            'SUM((1 - survival)*a)',
        ],
        inputs=['r', 'w', 'tau', 'pension', 'bequest', 'n', 'retire', 'year'],
        profiles={
            'mortality': Profile('auerbach_kotlikoff/mortality.csv', 15, [2025, 2035, 2045, 2055, 2065, 2075], [
                [
                    0.00047, 0.00049, 0.0005, 0.00053, 0.00055, 0.00057, 0.0006, 0.00063, 0.00067, 0.0007, 0.00074,
                    0.00079, 0.00084, 0.00089, 0.00096, 0.00102, 0.0011, 0.00118, 0.00127, 0.00136, 0.00147,
                    0.00159, 0.00172, 0.00187, 0.00203, 0.0022, 0.0024, 0.00261, 0.00285, 0.00311, 0.00339, 0.00371,
                    0.00405, 0.00443, 0.00485, 0.00532, 0.00582, 0.00639, 0.007, 0.00768, 0.00843, 0.00926, 0.01017,
                    0.01116, 0.01226, 0.01348, 0.01481, 0.01627, 0.01789, 0.01966, 0.02161, 0.02376, 0.02611,
                    0.02871, 0.03155, 0.03468, 0.03812, 0.04189, 0.04603, 0.05056, 0.05554, 0.06099, 0.06696,
                    0.0735, 0.08065, 0.08846, 0.09699, 0.1063, 0.11645, 0.12749, 0.13951, 0.15255, 0.16669, 0.182,
                    0.19855, 0.21639, 0.23559, 0.2562, 0.27827, 0.30183,
                ],
                [
                    0.00042, 0.00044, 0.00046, 0.00048, 0.0005, 0.00052, 0.00054, 0.00057, 0.0006, 0.00064, 0.00067,
                    0.00071, 0.00076, 0.00081, 0.00086, 0.00092, 0.00099, 0.00106, 0.00115, 0.00123, 0.00133,
                    0.00144, 0.00156, 0.00169, 0.00183, 0.00199, 0.00217, 0.00236, 0.00257, 0.00281, 0.00307,
                    0.00335, 0.00366, 0.00401, 0.00439, 0.00481, 0.00527, 0.00578, 0.00634, 0.00695, 0.00763,
                    0.00838, 0.0092, 0.0101, 0.0111, 0.01219, 0.0134, 0.01473, 0.01619, 0.0178, 0.01957, 0.02151,
                    0.02365, 0.026, 0.02858, 0.03142, 0.03454, 0.03796, 0.04172, 0.04584, 0.05037, 0.05533, 0.06076,
                    0.06671, 0.07323, 0.08035, 0.08814, 0.09665, 0.10593, 0.11604, 0.12705, 0.13903, 0.15203,
                    0.16614, 0.1814, 0.1979, 0.2157, 0.23485, 0.25541, 0.27742,
                ],
                [
                    0.00038, 0.0004, 0.00041, 0.00043, 0.00045, 0.00047, 0.00049, 0.00052, 0.00054, 0.00058,
                    0.00061, 0.00065, 0.00069, 0.00073, 0.00078, 0.00084, 0.0009, 0.00096, 0.00104, 0.00112, 0.0012,
                    0.0013, 0.00141, 0.00153, 0.00166, 0.0018, 0.00196, 0.00214, 0.00233, 0.00254, 0.00277, 0.00303,
                    0.00331, 0.00363, 0.00397, 0.00435, 0.00477, 0.00523, 0.00573, 0.00629, 0.0069, 0.00758,
                    0.00832, 0.00914, 0.01004, 0.01104, 0.01213, 0.01333, 0.01465, 0.01611, 0.01771, 0.01947,
                    0.02141, 0.02354, 0.02588, 0.02846, 0.03129, 0.03439, 0.03781, 0.04155, 0.04566, 0.05017,
                    0.05511, 0.06053, 0.06646, 0.07296, 0.08006, 0.08782, 0.0963, 0.10555, 0.11564, 0.12662,
                    0.13856, 0.15152, 0.16559, 0.18081, 0.19726, 0.21501, 0.23411, 0.25462,
                ],
                [
                    0.00035, 0.00036, 0.00037, 0.00039, 0.00041, 0.00042, 0.00045, 0.00047, 0.00049, 0.00052,
                    0.00055, 0.00058, 0.00062, 0.00066, 0.00071, 0.00076, 0.00081, 0.00087, 0.00094, 0.00101,
                    0.00109, 0.00118, 0.00128, 0.00138, 0.0015, 0.00163, 0.00177, 0.00193, 0.00211, 0.0023, 0.00251,
                    0.00274, 0.003, 0.00328, 0.00359, 0.00393, 0.00431, 0.00473, 0.00519, 0.00569, 0.00624, 0.00686,
                    0.00753, 0.00827, 0.00909, 0.00999, 0.01097, 0.01206, 0.01326, 0.01458, 0.01603, 0.01763,
                    0.01938, 0.02131, 0.02344, 0.02577, 0.02834, 0.03116, 0.03425, 0.03765, 0.04139, 0.04548,
                    0.04998, 0.05491, 0.0603, 0.06622, 0.07269, 0.07977, 0.08751, 0.09596, 0.10519, 0.11524,
                    0.12618, 0.13809, 0.15102, 0.16504, 0.18022, 0.19663, 0.21433, 0.23338,
                ],
                [
                    0.00031, 0.00032, 0.00034, 0.00035, 0.00037, 0.00038, 0.0004, 0.00042, 0.00045, 0.00047, 0.0005,
                    0.00053, 0.00056, 0.0006, 0.00064, 0.00068, 0.00073, 0.00079, 0.00085, 0.00091, 0.00099,
                    0.00107, 0.00115, 0.00125, 0.00136, 0.00148, 0.0016, 0.00175, 0.00191, 0.00208, 0.00227,
                    0.00248, 0.00271, 0.00297, 0.00325, 0.00356, 0.0039, 0.00428, 0.00469, 0.00515, 0.00565, 0.0062,
                    0.00681, 0.00748, 0.00822, 0.00903, 0.00993, 0.01092, 0.012, 0.0132, 0.01451, 0.01596, 0.01755,
                    0.0193, 0.02122, 0.02334, 0.02566, 0.02822, 0.03103, 0.03412, 0.03751, 0.04123, 0.04531,
                    0.04979, 0.0547, 0.06008, 0.06598, 0.07243, 0.07949, 0.0872, 0.09563, 0.10482, 0.11484, 0.12575,
                    0.13762, 0.15051, 0.16449, 0.17963, 0.196, 0.21365,
                ],
                [
                    0.00028, 0.00029, 0.00031, 0.00032, 0.00033, 0.00035, 0.00036, 0.00038, 0.0004, 0.00043,
                    0.00045, 0.00048, 0.00051, 0.00054, 0.00058, 0.00062, 0.00066, 0.00071, 0.00077, 0.00083,
                    0.00089, 0.00096, 0.00104, 0.00113, 0.00123, 0.00133, 0.00145, 0.00158, 0.00172, 0.00188,
                    0.00205, 0.00224, 0.00245, 0.00268, 0.00294, 0.00322, 0.00353, 0.00387, 0.00424, 0.00466,
                    0.00511, 0.00561, 0.00616, 0.00677, 0.00744, 0.00817, 0.00899, 0.00988, 0.01086, 0.01194,
                    0.01313, 0.01444, 0.01588, 0.01747, 0.01921, 0.02113, 0.02324, 0.02556, 0.0281, 0.0309, 0.03398,
                    0.03736, 0.04107, 0.04514, 0.0496, 0.0545, 0.05986, 0.06574, 0.07217, 0.0792, 0.08689, 0.09529,
                    0.10446, 0.11445, 0.12533, 0.13716, 0.15001, 0.16395, 0.17905, 0.19537,
                ],
            ]),
        },
        year='year',
        functions=LifeCycleFunctions(
            equations=[
                [Case([0, 1], limits=Limits('a', [2], None, 'a >= 0'))],
                [
                    Case([3], limits=Limits('hours', [4], None, 'hours >= 0')), Case([5], when=2),
                ],
                [Case([6])],
            ],
            sum_rows=[[0], [1], [2], [3], [4], [5], [6]],
            guesses={},
            utility_rows=[0],
            discount=3,
            consumption='c',
            guards=[
                Guard(7, 0, False), Guard(8, 0, False), Guard(7, 1, False), Guard(8, 1, False), Guard(9, 1, False),
                Guard(10, 1, False), Guard(8, 3, False),
            ],
            variables=['c', 'a', 'hours'],
            choices=households_1_choices(),
            setting=households_1_setting(),
            summed=households_1_summed(),
            utility=households_1_utility(),
        ),
    ),
]


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.set('year', 2025, at=3)
    session.assign('alpha', 0.33, at=12)
    session.assign('delta', 0.06, at=12)
    session.assign('beta', 0.99, at=12)
    session.assign('gamma', 2, at=12)
    session.assign('theta', 0.4, at=12)
    session.initval(at=51)
    session.set('year', 2025, at=51)
    session.set('n', 0.008, at=51)
    session.set('retire', 65, at=51)
    session.set('replacement', 0.45, at=51)
    session.set('K', 90, at=51)
    session.set('L', 18, at=51)
    session.calibrate(('beta',), (0,), at=52)
    if session.scenario == 'higher_contributions':
        session.endval(at=56)
        session.set('year', 2075, at=56)
        session.set('n', 0, at=56)
    if session.scenario == 'later_retirement':
        session.endval(at=59)
        session.set('year', 2075, at=59)
        session.set('n', 0, at=59)
        session.set('retire', 69, at=59)
        session.shock('retire', 1, 5, 65, at=60)
        session.shock('retire', 6, 10, 66, at=60)
        session.shock('retire', 11, 15, 67, at=60)
        session.shock('retire', 16, 20, 68, at=60)
    if session.scenario == 'lower_pensions':
        session.endval(at=63)
        session.set('year', 2075, at=63)
        session.set('n', 0, at=63)
        session.set('replacement', 0.33, at=63)
        session.shock('replacement', 1, 5, 0.45, at=64)
        session.shock('replacement', 6, 10, 0.42, at=64)
        session.shock('replacement', 11, 15, 0.39, at=64)
        session.shock('replacement', 16, 20, 0.36, at=64)
    session.steady(at=66)
    session.perfect_foresight_setup(periods=200, first_simulation_period='2026Y', at=67)
    session.perfect_foresight_solver(at=68)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='auerbach_kotlikoff',
    file='auerbach_kotlikoff.mod',
    endogenous=[
        'Y', 'K', 'L', 'C', 'r', 'w', 'tau', 'pension', 'bequest', 'left', 'dependency', 'SUM(age < retire)',
        'SUM(age >= retire)', 'SUM(1)', 'SUM(a)', 'SUM(skill*hours)', 'SUM(c)', 'SUM((1 - survival)*a)',
    ],
    exogenous=['n', 'retire', 'replacement', 'year'],
    parameters=['alpha', 'delta', 'beta', 'gamma', 'theta'],
    scenarios=['higher_contributions', 'later_retirement', 'lower_pensions'],
    needed={'alpha': 35, 'delta': 36, 'theta': 23, 'gamma': 23, 'beta': 26},
    commands=commands,
    long_names={
        'Y': 'output', 'K': 'capital', 'L': 'effective labour', 'C': 'total consumption', 'r': 'interest rate',
        'w': 'wage', 'tau': 'contribution rate', 'left': 'assets of those who die',
        'dependency': 'pensioners per person of working age', 'n': 'growth of the entering cohort',
        'retire': 'pension age', 'replacement': 'pension over average earnings', 'c': 'consumption', 'a': 'assets',
        'hours': 'share of time at work',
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
