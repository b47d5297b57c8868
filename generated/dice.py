# Compiled by modc from dice.mod. To change it, edit that file and compile again.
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
    t2xco2, fco22x = p[6:15:8]
    tatm_lag, mat, forcing = z[[4, 14, 42]]

    # warming = fco22x*log(mat/588)/log(2) + forcing - fco22x/t2xco2*tatm(-1)
    z[59] = np.float64(fco22x) * np.log(mat / 588) / np.log(2) + forcing - fco22x / t2xco2 * tatm_lag


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    fill_locals(z, p)
    out = np.empty((37, *z.shape[1:]), z.dtype)
    cap, elasmu, gama, dk, a2, t2xco2, b12, b23, b21, b32, c1, c3 = p[[0, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]]
    c4, fco22x, optimal_policy_discount_factor = p[13:16]
    k_lag, mat_lag, mup_lag, mlo_lag, tatm_lag, tocean_lag, cca_lag = z[0:7]
    c, i, k, miu, e, ygross, y, mat, mup, mlo, tatm, tocean = z[7:19]
    cca, shadow_ygross, shadow_y, shadow_goods, shadow_k = z[19:24]
    shadow_emissions, shadow_cca, shadow_mat, shadow_mup = z[24:28]
    shadow_mlo, shadow_tatm, shadow_tocean, shadow_constraint1 = z[28:32]
    shadow_constraint2, shadow_constraint3, shadow_constraint4 = z[32:35]
    shadow_cca_max, shadow_tatm_max, pop, tfp, sigma, cost, land = z[35:42]
    miu_min, miu_max, s_min, s_max, ygross_lead, shadow_ygross_lead = z[43:49]
    shadow_y_lead, shadow_k_lead, shadow_cca_lead, shadow_mat_lead = z[49:53]
    shadow_mup_lead, shadow_mlo_lead, shadow_tatm_lead = z[53:56]
    shadow_tocean_lead, pop_lead, tfp_lead = z[56:59]

    # equation 1: ygross = tfp*(pop/1000)^(1 - gama)*k(-1)^gama
    out[0] = ygross - tfp * (pop / 1000)**(1 - gama) * k_lag**gama

    # equation 2: y = ygross*(1 - a2*tatm(-1)^2 - cost*miu^2.6)
    out[1] = y - ygross * (1 - a2 * tatm_lag**2 - cost * miu**2.6)

    # equation 3 'goods': c + i = y
    out[2] = c + i - y

    # equation 4: k = (1 - dk)^5*k(-1) + 5*i
    out[3] = k - ((1 - dk)**5 * k_lag + 5 * i)

    # equation 5 'emissions': e = sigma*ygross*(1 - miu) + land
    out[4] = e - (sigma * ygross * (1 - miu) + land)

    # equation 6: cca = cca(-1) + (e - land)*5/3.666
    out[5] = cca - (cca_lag + (e - land) * 5 / 3.666)

    # equation 7: mat = (1 - b12)*mat(-1) + b21*mup(-1) + e*5/3.666
    out[6] = mat - ((1 - b12) * mat_lag + b21 * mup_lag + e * 5 / 3.666)

    # equation 8: mup = b12*mat(-1) + (1 - b21 - b23)*mup(-1) + b32*mlo(-1)
    out[7] = mup - (b12 * mat_lag + (1 - b21 - b23) * mup_lag + b32 * mlo_lag)

    # equation 9: mlo = (1 - b32)*mlo(-1) + b23*mup(-1)
    out[8] = mlo - ((1 - b32) * mlo_lag + b23 * mup_lag)

    # equation 10: tatm = tatm(-1) + c1*(warming - c3*(tatm(-1) - tocean(-1)))
    warming = z[59]
    out[9] = tatm - (tatm_lag + c1 * (warming - c3 * (tatm_lag - tocean_lag)))

    # equation 11: tocean = tocean(-1) + c4*(tatm(-1) - tocean(-1))
    out[10] = tocean - (tocean_lag + c4 * (tatm_lag - tocean_lag))

    # the condition for c: 1000*pop*(1 - elasmu)*(1000*c/pop)^(-elasmu)/pop/(1 - elasmu) - shadow_goods = 0
    out[11] = 1000 * pop * (1 - elasmu) * (1000 * c / pop)**(-elasmu) / pop / (1 - elasmu) - shadow_goods

    # the condition for i: -shadow_goods + 5*shadow_k + shadow_constraint3 - shadow_constraint4 = 0
    out[12] = -shadow_goods + 5 * shadow_k + shadow_constraint3 - shadow_constraint4

    # the condition for k: optimal_policy_discount_factor*shadow_ygross(+1)*tfp(+1)*(pop(+1)/1000)^(1 - gama)*gama*k^(gama - 1) + optimal_policy_discount_factor*shadow_k(+1)*(1 - dk)^5 - shadow_k = 0
    out[13] = optimal_policy_discount_factor * shadow_ygross_lead * tfp_lead * (pop_lead / 1000)**(1 - gama) * gama * k**(gama - 1) + optimal_policy_discount_factor * shadow_k_lead * (1 - dk)**5 - shadow_k

    # the condition for miu: -2.6*shadow_y*ygross*cost*miu^1.6 - shadow_emissions*sigma*ygross + shadow_constraint1 - shadow_constraint2 = 0
    out[14] = -2.6 * shadow_y * ygross * cost * miu**1.6 - shadow_emissions * sigma * ygross + shadow_constraint1 - shadow_constraint2

    # the condition for e: -shadow_emissions + 5*shadow_cca/3.666 + 5*shadow_mat/3.666 = 0
    out[15] = -shadow_emissions + 5 * shadow_cca / 3.666 + 5 * shadow_mat / 3.666

    # the condition for ygross: -shadow_ygross + shadow_y*(1 - a2*tatm(-1)^2 - cost*miu^2.6) + shadow_emissions*sigma*(1 - miu) = 0
    out[16] = -shadow_ygross + shadow_y * (1 - a2 * tatm_lag**2 - cost * miu**2.6) + shadow_emissions * sigma * (1 - miu)

    # the condition for y: -shadow_y + shadow_goods - shadow_constraint3*s_min + shadow_constraint4*s_max = 0
    out[17] = -shadow_y + shadow_goods - shadow_constraint3 * s_min + shadow_constraint4 * s_max

    # the condition for mat: optimal_policy_discount_factor*shadow_mat(+1)*(1 - b12) - shadow_mat + optimal_policy_discount_factor*shadow_mup(+1)*b12 + shadow_tatm*c1*fco22x/mat/log(2) = 0
    out[18] = optimal_policy_discount_factor * shadow_mat_lead * (1 - b12) - shadow_mat + optimal_policy_discount_factor * shadow_mup_lead * b12 + np.float64(shadow_tatm) * c1 * fco22x / mat / np.log(2)

    # the condition for mup: optimal_policy_discount_factor*shadow_mat(+1)*b21 + optimal_policy_discount_factor*shadow_mup(+1)*(1 - b21 - b23) - shadow_mup + optimal_policy_discount_factor*shadow_mlo(+1)*b23 = 0
    out[19] = optimal_policy_discount_factor * shadow_mat_lead * b21 + optimal_policy_discount_factor * shadow_mup_lead * (1 - b21 - b23) - shadow_mup + optimal_policy_discount_factor * shadow_mlo_lead * b23

    # the condition for mlo: optimal_policy_discount_factor*shadow_mup(+1)*b32 + optimal_policy_discount_factor*shadow_mlo(+1)*(1 - b32) - shadow_mlo = 0
    out[20] = optimal_policy_discount_factor * shadow_mup_lead * b32 + optimal_policy_discount_factor * shadow_mlo_lead * (1 - b32) - shadow_mlo

    # the condition for tatm: -2*optimal_policy_discount_factor*shadow_y(+1)*ygross(+1)*a2*tatm + optimal_policy_discount_factor*shadow_tatm(+1)*(c1*(-c3 - fco22x/t2xco2) + 1) - shadow_tatm + optimal_policy_discount_factor*shadow_tocean(+1)*c4 - shadow_tatm_max = 0
    out[21] = -2 * optimal_policy_discount_factor * shadow_y_lead * ygross_lead * a2 * tatm + optimal_policy_discount_factor * shadow_tatm_lead * (c1 * (-c3 - fco22x / t2xco2) + 1) - shadow_tatm + optimal_policy_discount_factor * shadow_tocean_lead * c4 - shadow_tatm_max

    # the condition for tocean: optimal_policy_discount_factor*shadow_tatm(+1)*c1*c3 + optimal_policy_discount_factor*shadow_tocean(+1)*(1 - c4) - shadow_tocean = 0
    out[22] = optimal_policy_discount_factor * shadow_tatm_lead * c1 * c3 + optimal_policy_discount_factor * shadow_tocean_lead * (1 - c4) - shadow_tocean

    # the condition for cca: optimal_policy_discount_factor*shadow_cca(+1) - shadow_cca - shadow_cca_max = 0
    out[23] = optimal_policy_discount_factor * shadow_cca_lead - shadow_cca - shadow_cca_max

    # the constraint miu_min <= miu: miu_min <= miu ⟂ shadow_constraint1 >= 0
    out[24] = miu - miu_min

    # the constraint miu <= miu_max: miu <= miu_max ⟂ shadow_constraint2 >= 0
    out[25] = miu_max - miu

    # the constraint s_min*y <= i: s_min*y <= i ⟂ shadow_constraint3 >= 0
    out[26] = i - s_min * y

    # the constraint i <= s_max*y: i <= s_max*y ⟂ shadow_constraint4 >= 0
    out[27] = s_max * y - i

    # the constraint cca <= 6000: cca <= 6000 ⟂ shadow_cca_max >= 0
    out[28] = -shadow_cca_max

    # the constraint tatm <= cap: tatm <= cap ⟂ shadow_tatm_max >= 0
    out[29] = -shadow_tatm_max

    # planner_objective: pop*(((1000*c/pop)^(1 - elasmu) - 1)/(1 - elasmu) - 1) = 0
    out[30] = pop * (((1000 * c / pop)**(1 - elasmu) - 1) / (1 - elasmu) - 1)

    # the constraint miu_min <= miu: miu_min <= miu
    out[31] = miu - miu_min

    # the constraint miu <= miu_max: miu <= miu_max
    out[32] = miu_max - miu

    # the constraint s_min*y <= i: s_min*y <= i
    out[33] = i - s_min * y

    # the constraint i <= s_max*y: i <= s_max*y
    out[34] = s_max * y - i

    # the constraint cca <= 6000: cca <= 6000
    out[35] = 6000 - cca

    # the constraint tatm <= cap: tatm <= cap
    out[36] = cap - tatm
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    fill_locals(z, p)
    out = np.empty((108, *z.shape[1:]), z.dtype)
    elasmu, gama, dk, a2, t2xco2, b12, b23, b21, b32, c1, c3, c4 = p[[1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]]
    fco22x, optimal_policy_discount_factor = p[14:16]
    k_lag, tatm_lag, c, k, miu, ygross, mat, tatm, shadow_y = z[[0, 4, 7, 9, 10, 12, 14, 17, 21]]
    shadow_emissions, shadow_tatm, pop, tfp, sigma, cost, s_min = z[[24, 29, 37, 38, 39, 40, 45]]
    s_max, ygross_lead, shadow_ygross_lead, shadow_y_lead, pop_lead = z[[46, 47, 48, 49, 57]]
    tfp_lead = z[58]

    # warming = fco22x*log(mat/588)/log(2) + forcing - fco22x/t2xco2*tatm(-1)
    out[0] = np.float64(fco22x) / mat / np.log(2)  # by mat
    out[1] = -fco22x / t2xco2  # by tatm_lag

    # equation 1: ygross = tfp*(pop/1000)^(1 - gama)*k(-1)^gama
    out[2] = 1  # by ygross
    out[3] = -tfp * (pop / 1000)**(1 - gama) * power_slope(k_lag, gama)  # by k_lag

    # equation 2: y = ygross*(1 - a2*tatm(-1)^2 - cost*miu^2.6)
    out[4] = 1  # by y
    out[5] = a2 * tatm_lag**2 + cost * miu**2.6 - 1  # by ygross
    out[6] = 2 * ygross * a2 * tatm_lag  # by tatm_lag
    out[7] = 2.6 * ygross * cost * miu**1.6  # by miu

    # equation 3 'goods': c + i = y
    out[8] = 1  # by c
    out[9] = 1  # by i
    out[10] = -1  # by y

    # equation 4: k = (1 - dk)^5*k(-1) + 5*i
    out[11] = 1  # by k
    out[12] = -(1 - dk)**5  # by k_lag
    out[13] = -5  # by i

    # equation 5 'emissions': e = sigma*ygross*(1 - miu) + land
    out[14] = 1  # by e
    out[15] = -sigma * (1 - miu)  # by ygross
    out[16] = sigma * ygross  # by miu

    # equation 6: cca = cca(-1) + (e - land)*5/3.666
    out[17] = 1  # by cca
    out[18] = -1  # by cca_lag
    out[19] = -5 / 3.666  # by e

    # equation 7: mat = (1 - b12)*mat(-1) + b21*mup(-1) + e*5/3.666
    out[20] = 1  # by mat
    out[21] = -(1 - b12)  # by mat_lag
    out[22] = -b21  # by mup_lag
    out[23] = -5 / 3.666  # by e

    # equation 8: mup = b12*mat(-1) + (1 - b21 - b23)*mup(-1) + b32*mlo(-1)
    out[24] = 1  # by mup
    out[25] = -b12  # by mat_lag
    out[26] = -(1 - b21 - b23)  # by mup_lag
    out[27] = -b32  # by mlo_lag

    # equation 9: mlo = (1 - b32)*mlo(-1) + b23*mup(-1)
    out[28] = 1  # by mlo
    out[29] = -(1 - b32)  # by mlo_lag
    out[30] = -b23  # by mup_lag

    # equation 10: tatm = tatm(-1) + c1*(warming - c3*(tatm(-1) - tocean(-1)))
    out[31] = 1  # by tatm
    out[32] = c1 * c3 - 1  # by tatm_lag
    out[33] = -c1  # by warming
    out[34] = -c1 * c3  # by tocean_lag

    # equation 11: tocean = tocean(-1) + c4*(tatm(-1) - tocean(-1))
    out[35] = 1  # by tocean
    out[36] = c4 - 1  # by tocean_lag
    out[37] = -c4  # by tatm_lag

    # the condition for c: 1000*pop*(1 - elasmu)*(1000*c/pop)^(-elasmu)/pop/(1 - elasmu) - shadow_goods = 0
    out[38] = 1000000 * pop * (1 - elasmu) * power_slope(1000 * c / pop, -elasmu) / pop / pop / (1 - elasmu)  # by c
    out[39] = -1  # by shadow_goods

    # the condition for i: -shadow_goods + 5*shadow_k + shadow_constraint3 - shadow_constraint4 = 0
    out[40] = -1  # by shadow_goods
    out[41] = 5  # by shadow_k
    out[42] = 1  # by shadow_constraint3
    out[43] = -1  # by shadow_constraint4

    # the condition for k: optimal_policy_discount_factor*shadow_ygross(+1)*tfp(+1)*(pop(+1)/1000)^(1 - gama)*gama*k^(gama - 1) + optimal_policy_discount_factor*shadow_k(+1)*(1 - dk)^5 - shadow_k = 0
    out[44] = optimal_policy_discount_factor * tfp_lead * (pop_lead / 1000)**(1 - gama) * gama * k**(gama - 1)  # by shadow_ygross_lead
    out[45] = optimal_policy_discount_factor * shadow_ygross_lead * tfp_lead * (pop_lead / 1000)**(1 - gama) * gama * power_slope(k, gama - 1)  # by k
    out[46] = optimal_policy_discount_factor * (1 - dk)**5  # by shadow_k_lead
    out[47] = -1  # by shadow_k

    # the condition for miu: -2.6*shadow_y*ygross*cost*miu^1.6 - shadow_emissions*sigma*ygross + shadow_constraint1 - shadow_constraint2 = 0
    out[48] = -2.6 * ygross * cost * miu**1.6  # by shadow_y
    out[49] = -2.6 * shadow_y * cost * miu**1.6 - shadow_emissions * sigma  # by ygross
    out[50] = -4.16 * shadow_y * ygross * cost * miu**0.6000000000000001  # by miu
    out[51] = -ygross * sigma  # by shadow_emissions
    out[52] = 1  # by shadow_constraint1
    out[53] = -1  # by shadow_constraint2

    # the condition for e: -shadow_emissions + 5*shadow_cca/3.666 + 5*shadow_mat/3.666 = 0
    out[54] = -1  # by shadow_emissions
    out[55] = 5 / 3.666  # by shadow_cca
    out[56] = 5 / 3.666  # by shadow_mat

    # the condition for ygross: -shadow_ygross + shadow_y*(1 - a2*tatm(-1)^2 - cost*miu^2.6) + shadow_emissions*sigma*(1 - miu) = 0
    out[57] = -1  # by shadow_ygross
    out[58] = 1 - a2 * tatm_lag**2 - cost * miu**2.6  # by shadow_y
    out[59] = -2 * shadow_y * a2 * tatm_lag  # by tatm_lag
    out[60] = -2.6 * shadow_y * cost * miu**1.6 - shadow_emissions * sigma  # by miu
    out[61] = sigma * (1 - miu)  # by shadow_emissions

    # the condition for y: -shadow_y + shadow_goods - shadow_constraint3*s_min + shadow_constraint4*s_max = 0
    out[62] = -1  # by shadow_y
    out[63] = 1  # by shadow_goods
    out[64] = -s_min  # by shadow_constraint3
    out[65] = s_max  # by shadow_constraint4

    # the condition for mat: optimal_policy_discount_factor*shadow_mat(+1)*(1 - b12) - shadow_mat + optimal_policy_discount_factor*shadow_mup(+1)*b12 + shadow_tatm*c1*fco22x/mat/log(2) = 0
    out[66] = optimal_policy_discount_factor * (1 - b12)  # by shadow_mat_lead
    out[67] = -1  # by shadow_mat
    out[68] = optimal_policy_discount_factor * b12  # by shadow_mup_lead
    out[69] = np.float64(c1) * fco22x / mat / np.log(2)  # by shadow_tatm
    out[70] = -np.float64(shadow_tatm) * c1 * fco22x / mat**2 / np.log(2)  # by mat

    # the condition for mup: optimal_policy_discount_factor*shadow_mat(+1)*b21 + optimal_policy_discount_factor*shadow_mup(+1)*(1 - b21 - b23) - shadow_mup + optimal_policy_discount_factor*shadow_mlo(+1)*b23 = 0
    out[71] = optimal_policy_discount_factor * b21  # by shadow_mat_lead
    out[72] = optimal_policy_discount_factor * (1 - b21 - b23)  # by shadow_mup_lead
    out[73] = -1  # by shadow_mup
    out[74] = optimal_policy_discount_factor * b23  # by shadow_mlo_lead

    # the condition for mlo: optimal_policy_discount_factor*shadow_mup(+1)*b32 + optimal_policy_discount_factor*shadow_mlo(+1)*(1 - b32) - shadow_mlo = 0
    out[75] = optimal_policy_discount_factor * b32  # by shadow_mup_lead
    out[76] = optimal_policy_discount_factor * (1 - b32)  # by shadow_mlo_lead
    out[77] = -1  # by shadow_mlo

    # the condition for tatm: -2*optimal_policy_discount_factor*shadow_y(+1)*ygross(+1)*a2*tatm + optimal_policy_discount_factor*shadow_tatm(+1)*(c1*(-c3 - fco22x/t2xco2) + 1) - shadow_tatm + optimal_policy_discount_factor*shadow_tocean(+1)*c4 - shadow_tatm_max = 0
    out[78] = -2 * optimal_policy_discount_factor * ygross_lead * a2 * tatm  # by shadow_y_lead
    out[79] = -2 * optimal_policy_discount_factor * shadow_y_lead * a2 * tatm  # by ygross_lead
    out[80] = -2 * optimal_policy_discount_factor * shadow_y_lead * ygross_lead * a2  # by tatm
    out[81] = optimal_policy_discount_factor * (c1 * (-c3 - fco22x / t2xco2) + 1)  # by shadow_tatm_lead
    out[82] = -1  # by shadow_tatm
    out[83] = optimal_policy_discount_factor * c4  # by shadow_tocean_lead
    out[84] = -1  # by shadow_tatm_max

    # the condition for tocean: optimal_policy_discount_factor*shadow_tatm(+1)*c1*c3 + optimal_policy_discount_factor*shadow_tocean(+1)*(1 - c4) - shadow_tocean = 0
    out[85] = optimal_policy_discount_factor * c1 * c3  # by shadow_tatm_lead
    out[86] = optimal_policy_discount_factor * (1 - c4)  # by shadow_tocean_lead
    out[87] = -1  # by shadow_tocean

    # the condition for cca: optimal_policy_discount_factor*shadow_cca(+1) - shadow_cca - shadow_cca_max = 0
    out[88] = optimal_policy_discount_factor  # by shadow_cca_lead
    out[89] = -1  # by shadow_cca
    out[90] = -1  # by shadow_cca_max

    # the constraint miu_min <= miu: miu_min <= miu ⟂ shadow_constraint1 >= 0
    out[91] = 1  # by miu

    # the constraint miu <= miu_max: miu <= miu_max ⟂ shadow_constraint2 >= 0
    out[92] = -1  # by miu

    # the constraint s_min*y <= i: s_min*y <= i ⟂ shadow_constraint3 >= 0
    out[93] = 1  # by i
    out[94] = -s_min  # by y

    # the constraint i <= s_max*y: i <= s_max*y ⟂ shadow_constraint4 >= 0
    out[95] = s_max  # by y
    out[96] = -1  # by i

    # the constraint cca <= 6000: cca <= 6000 ⟂ shadow_cca_max >= 0
    out[97] = -1  # by shadow_cca_max

    # the constraint tatm <= cap: tatm <= cap ⟂ shadow_tatm_max >= 0
    out[98] = -1  # by shadow_tatm_max

    # planner_objective: pop*(((1000*c/pop)^(1 - elasmu) - 1)/(1 - elasmu) - 1) = 0
    out[99] = 1000 * pop * power_slope(1000 * c / pop, 1 - elasmu) / pop / (1 - elasmu)  # by c

    # the constraint miu_min <= miu: miu_min <= miu
    out[100] = 1  # by miu

    # the constraint miu <= miu_max: miu <= miu_max
    out[101] = -1  # by miu

    # the constraint s_min*y <= i: s_min*y <= i
    out[102] = 1  # by i
    out[103] = -s_min  # by y

    # the constraint i <= s_max*y: i <= s_max*y
    out[104] = s_max  # by y
    out[105] = -1  # by i

    # the constraint cca <= 6000: cca <= 6000
    out[106] = -1  # by cca

    # the constraint tatm <= cap: tatm <= cap
    out[107] = -1  # by tatm
    return out


def bounds(p):
    """The lower and the upper bound in each complementarity condition."""
    return [
        (0, np.inf),  # miu_min <= miu
        (0, np.inf),  # miu <= miu_max
        (0, np.inf),  # s_min*y <= i
        (0, np.inf),  # i <= s_max*y
        (-np.inf, 6000),  # cca <= 6000
        (-np.inf, p[0]),  # tatm <= cap
    ]


EQUATIONS = Equations(
    rows=[
        Row('equation 1', 41, 'ygross = tfp*(pop/1000)^(1 - gama)*k(-1)^gama'),
        Row('equation 2', 42, 'y = ygross*(1 - a2*tatm(-1)^2 - cost*miu^2.6)'),
        Row("equation 3 'goods'", 43, 'c + i = y'), Row('equation 4', 44, 'k = (1 - dk)^5*k(-1) + 5*i'),
        Row("equation 5 'emissions'", 46, 'e = sigma*ygross*(1 - miu) + land'),
        Row('equation 6', 47, 'cca = cca(-1) + (e - land)*5/3.666'),
        Row('equation 7', 48, 'mat = (1 - b12)*mat(-1) + b21*mup(-1) + e*5/3.666'),
        Row('equation 8', 49, 'mup = b12*mat(-1) + (1 - b21 - b23)*mup(-1) + b32*mlo(-1)'),
        Row('equation 9', 50, 'mlo = (1 - b32)*mlo(-1) + b23*mup(-1)'),
        Row('equation 10', 53, 'tatm = tatm(-1) + c1*(warming - c3*(tatm(-1) - tocean(-1)))'),
        Row('equation 11', 54, 'tocean = tocean(-1) + c4*(tatm(-1) - tocean(-1))'),
        Row('the condition for c', 57, '1000*pop*(1 - elasmu)*(1000*c/pop)^(-elasmu)/pop/(1 - elasmu) - shad ...'),
        Row('the condition for i', 57, '-shadow_goods + 5*shadow_k + shadow_constraint3 - shadow_constraint4 = 0'),
        Row('the condition for k', 57, 'optimal_policy_discount_factor*shadow_ygross(+1)*tfp(+1)*(pop(+1)/10 ...'),
        Row('the condition for miu', 57, '-2.6*shadow_y*ygross*cost*miu^1.6 - shadow_emissions*sigma*ygross +  ...'),
        Row('the condition for e', 57, '-shadow_emissions + 5*shadow_cca/3.666 + 5*shadow_mat/3.666 = 0'),
        Row('the condition for ygross', 57, '-shadow_ygross + shadow_y*(1 - a2*tatm(-1)^2 - cost*miu^2.6) + shado ...'),
        Row('the condition for y', 57, '-shadow_y + shadow_goods - shadow_constraint3*s_min + shadow_constra ...'),
        Row('the condition for mat', 57, 'optimal_policy_discount_factor*shadow_mat(+1)*(1 - b12) - shadow_mat ...'),
        Row('the condition for mup', 57, 'optimal_policy_discount_factor*shadow_mat(+1)*b21 + optimal_policy_d ...'),
        Row('the condition for mlo', 57, 'optimal_policy_discount_factor*shadow_mup(+1)*b32 + optimal_policy_d ...'),
        Row('the condition for tatm', 57, '-2*optimal_policy_discount_factor*shadow_y(+1)*ygross(+1)*a2*tatm +  ...'),
        Row('the condition for tocean', 57, 'optimal_policy_discount_factor*shadow_tatm(+1)*c1*c3 + optimal_polic ...'),
        Row('the condition for cca', 57, 'optimal_policy_discount_factor*shadow_cca(+1) - shadow_cca - shadow_ ...'),
        Row('the constraint miu_min <= miu', 59, 'miu_min <= miu ⟂ shadow_constraint1 >= 0'),
        Row('the constraint miu <= miu_max', 59, 'miu <= miu_max ⟂ shadow_constraint2 >= 0'),
        Row('the constraint s_min*y <= i', 60, 's_min*y <= i ⟂ shadow_constraint3 >= 0'),
        Row('the constraint i <= s_max*y', 60, 'i <= s_max*y ⟂ shadow_constraint4 >= 0'),
        Row('the constraint cca <= 6000', 61, 'cca <= 6000 ⟂ shadow_cca_max >= 0'),
        Row('the constraint tatm <= cap', 62, 'tatm <= cap ⟂ shadow_tatm_max >= 0'),
        Row('planner_objective', 57, 'pop*(((1000*c/pop)^(1 - elasmu) - 1)/(1 - elasmu) - 1) = 0'),
        Row('the constraint miu_min <= miu', 59, 'miu_min <= miu'),
        Row('the constraint miu <= miu_max', 59, 'miu <= miu_max'),
        Row('the constraint s_min*y <= i', 60, 's_min*y <= i'),
        Row('the constraint i <= s_max*y', 60, 'i <= s_max*y'),
        Row('the constraint cca <= 6000', 61, 'cca <= 6000'), Row('the constraint tatm <= cap', 62, 'tatm <= cap'),
    ],
    inputs=[
        ('k', -1), ('mat', -1), ('mup', -1), ('mlo', -1), ('tatm', -1), ('tocean', -1), ('cca', -1), ('c', 0),
        ('i', 0), ('k', 0), ('miu', 0), ('e', 0), ('ygross', 0), ('y', 0), ('mat', 0), ('mup', 0), ('mlo', 0),
        ('tatm', 0), ('tocean', 0), ('cca', 0), ('shadow_ygross', 0), ('shadow_y', 0), ('shadow_goods', 0),
        ('shadow_k', 0), ('shadow_emissions', 0), ('shadow_cca', 0), ('shadow_mat', 0), ('shadow_mup', 0),
        ('shadow_mlo', 0), ('shadow_tatm', 0), ('shadow_tocean', 0), ('shadow_constraint1', 0),
        ('shadow_constraint2', 0), ('shadow_constraint3', 0), ('shadow_constraint4', 0), ('shadow_cca_max', 0),
        ('shadow_tatm_max', 0), ('pop', 0), ('tfp', 0), ('sigma', 0), ('cost', 0), ('land', 0), ('forcing', 0),
        ('miu_min', 0), ('miu_max', 0), ('s_min', 0), ('s_max', 0), ('ygross', 1), ('shadow_ygross', 1),
        ('shadow_y', 1), ('shadow_k', 1), ('shadow_cca', 1), ('shadow_mat', 1), ('shadow_mup', 1),
        ('shadow_mlo', 1), ('shadow_tatm', 1), ('shadow_tocean', 1), ('pop', 1), ('tfp', 1),
    ],
    local_count=1,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        37, 37, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8, 9, 9, 9, 9,
        10, 10, 10, 11, 11, 12, 12, 12, 12, 13, 13, 13, 13, 14, 14, 14, 14, 14, 14, 15, 15, 15, 16, 16, 16, 16, 16,
        17, 17, 17, 17, 18, 18, 18, 18, 18, 19, 19, 19, 19, 20, 20, 20, 21, 21, 21, 21, 21, 21, 21, 22, 22, 22, 23,
        23, 23, 24, 25, 26, 26, 27, 27, 28, 29, 30, 31, 32, 33, 33, 34, 34, 35, 36,
    ],
    entry_columns=[
        14, 4, 12, 0, 13, 12, 4, 10, 7, 8, 13, 9, 0, 8, 11, 12, 10, 19, 6, 11, 14, 1, 2, 11, 15, 1, 2, 3, 16, 3, 2,
        17, 4, 59, 5, 18, 5, 4, 7, 22, 22, 23, 33, 34, 48, 9, 50, 23, 21, 12, 10, 24, 31, 32, 24, 25, 26, 20, 21, 4,
        10, 24, 21, 22, 33, 34, 52, 26, 53, 29, 14, 52, 53, 27, 54, 53, 54, 28, 49, 47, 17, 55, 29, 56, 36, 55, 56,
        30, 51, 25, 35, 10, 10, 8, 13, 13, 8, 35, 36, 7, 10, 10, 8, 13, 13, 8, 19, 17,
    ],
    pairs=[
        Pair(24, 'shadow_constraint1', 'miu_min <= miu', 'constraints'),
        Pair(25, 'shadow_constraint2', 'miu <= miu_max', 'constraints'),
        Pair(26, 'shadow_constraint3', 's_min*y <= i', 'constraints'),
        Pair(27, 'shadow_constraint4', 'i <= s_max*y', 'constraints'),
        Pair(28, 'cca', 'cca <= 6000', 'constraints'), Pair(29, 'tatm', 'tatm <= cap', 'constraints'),
    ],
    bounds=bounds,
    planner=PlannerRows(
        30, 'optimal_policy_discount_factor',
        {
            'c': 11, 'i': 12, 'k': 13, 'miu': 14, 'e': 15, 'ygross': 16, 'y': 17, 'mat': 18, 'mup': 19, 'mlo': 20,
            'tatm': 21, 'tocean': 22, 'cca': 23,
        },
        {
            'shadow_ygross': 0, 'shadow_y': 1, 'shadow_goods': 2, 'shadow_k': 3, 'shadow_emissions': 4,
            'shadow_cca': 5, 'shadow_mat': 6, 'shadow_mup': 7, 'shadow_mlo': 8, 'shadow_tatm': 9,
            'shadow_tocean': 10, 'shadow_constraint1': 24, 'shadow_constraint2': 25, 'shadow_constraint3': 26,
            'shadow_constraint4': 27, 'shadow_cca_max': 28, 'shadow_tatm_max': 29,
        },
        {
            'shadow_constraint1': 31, 'shadow_constraint2': 32, 'shadow_constraint3': 33, 'shadow_constraint4': 34,
            'shadow_cca_max': 35, 'shadow_tatm_max': 36,
        },
        False,
        [
            'shadow_goods', 'shadow_k', 'shadow_cca', 'shadow_mat', 'shadow_mup', 'shadow_mlo', 'shadow_tocean',
            'shadow_constraint1', 'shadow_constraint2', 'shadow_constraint3', 'shadow_constraint4',
            'shadow_cca_max', 'shadow_tatm_max',
        ],
    ),
    takes_one_period=True,
)


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.use_matlab(MATLAB)
    session.assign('cap', 12, at=29)
    session.assign('elasmu', 1.45, at=30)
    session.assign('prstp', 0.015, at=31)
    session.assign('gama', 0.3, at=32)
    session.assign('dk', 0.1, at=33)
    session.assign('a2', 0.00236, at=34)
    session.assign('t2xco2', 3.1, at=35)
    session.assign('fco22x', 3.6813, at=36)
    session.assign('b12', 0.12, at=37)
    session.assign('b23', 0.007, at=37)
    session.assign('b21', p['b12'] * 588 / 360, at=37)
    session.assign('b32', p['b23'] * 360 / 1720, at=37)
    session.assign('c1', 0.1005, at=38)
    session.assign('c3', 0.088, at=38)
    session.assign('c4', 0.025, at=38)
    session.assign('optimal_policy_discount_factor', (1 + p['prstp'])**(-5), at=64)
    if session.scenario == 'capped':
        session.assign('cap', 2.5, at=67)
    session.initval(at=69)
    session.set('c', 80, at=70)
    session.set('i', 25, at=70)
    session.set('k', 223, at=70)
    session.set('miu', 0.5, at=70)
    session.set('e', 20, at=70)
    session.set('ygross', 105, at=70)
    session.set('y', 105, at=70)
    session.set('mat', 851, at=71)
    session.set('mup', 460, at=71)
    session.set('mlo', 1740, at=71)
    session.set('tatm', 0.85, at=71)
    session.set('tocean', 0.0068, at=71)
    session.set('cca', 400, at=71)
    session.set('pop', 7403, at=72)
    session.set('tfp', 5.115, at=72)
    session.set('sigma', 0.35, at=72)
    session.set('cost', 0.07, at=72)
    session.set('miu_max', 1.2, at=72)
    session.set('s_max', 1, at=72)
    session.histval(at=74)
    session.set_history('k', 0, 223, at=75)
    session.set_history('mat', 0, 851, at=75)
    session.set_history('mup', 0, 460, at=75)
    session.set_history('mlo', 0, 1740, at=75)
    session.set_history('tatm', 0, 0.85, at=75)
    session.set_history('tocean', 0, 0.0068, at=75)
    session.set_history('cca', 0, 400, at=75)
    session.run_matlab(0)  # n = (0:99)'
    session.run_matlab(1)  # population = 11500*(7403/11500).^((1 - 0.134).^n)
    session.run_matlab(2)  # productivity = 5.115*cumprod([1; 1./(1 - 0.076*exp(-0.025*n(1:99)))])
    session.run_matlab(3)  # intensity = 35.85/(105.5*0.97)*exp(cumsum([0; -0.076*0.999.^(5*n(1:99))]))
    session.run_matlab(4)  # saving = (dk + 0.004)/(dk + 0.004*elasmu + prstp)*gama
    session.shock('pop', 1, 100, session.matlab_value('population', 86), at=86)
    session.shock('tfp', 1, 100, session.matlab_value('productivity', 87), at=87)
    session.shock('sigma', 1, 100, session.matlab_value('intensity', 88), at=88)
    session.shock('cost', 1, 100, session.matlab_value('550*0.975.^n.*intensity/2600', 89), at=89)
    session.shock('land', 1, 100, session.matlab_value('2.6*0.885.^n', 90), at=90)
    session.shock('forcing', 1, 100, session.matlab_value('0.5 + 0.5*min(n + 1, 17)/17', 91), at=91)
    session.shock('miu_min', 1, 1, 0.03, at=93)
    session.shock('miu_max', 1, 1, 0.03, at=94)
    session.shock('miu_max', 2, 29, 1, at=94)
    session.shock('s_min', 91, 100, session.matlab_value('saving', 95), at=95)
    session.shock('s_max', 91, 100, session.matlab_value('saving', 96), at=96)
    session.perfect_foresight_setup(periods=100, at=98)
    session.perfect_foresight_solver(at=99)
    session.run_matlab(5)  # of_emissions = oo_.endo_simul(strcmp(M_.endo_names, 'shadow_emissions'), 2:end)
    session.run_matlab(6)  # of_goods = oo_.endo_simul(strcmp(M_.endo_names, 'shadow_goods'), 2:end)
    session.run_matlab(7)  # scc = -1000*of_emissions./of_goods
    session.run_matlab(8)  # for period = [1 2 4 8]


MATLAB = Program(
    statements=[
        # 0: n = (0:99)'
        '["assign",78,[["name","n"]],["unary","\'",["range",["number",0.0],null,["number",99.0]]],false]',
        # 1: population = 11500*(7403/11500).^((1 - 0.134).^n)
        '["assign",79,[["name","population"]],["binary",["number",11500.0],"*",["binary",["number",7403.0],"/",["number",11500.0],".^",["binary",["number",1.0],"-",["number",0.134],".^",["name","n"]]]],false]',
        # 2: productivity = 5.115*cumprod([1; 1./(1 - 0.076*exp(-0.025*n(1:99)))])
        '["assign",80,[["name","productivity"]],["binary",["number",5.115],"*",["index",["name","cumprod"],[["(",[["matrix",[[["number",1.0]],[["binary",["number",1.0],"./",["binary",["number",1.0],"-",["binary",["number",0.076],"*",["index",["name","exp"],[["(",[["binary",["unary","-",["number",0.025]],"*",["index",["name","n"],[["(",[["range",["number",1.0],null,["number",99.0]]]]]]]]]]]]]]]]]]]]]],false]',
        # 3: intensity = 35.85/(105.5*0.97)*exp(cumsum([0; -0.076*0.999.^(5*n(1:99))]))
        '["assign",81,[["name","intensity"]],["binary",["number",35.85],"/",["binary",["number",105.5],"*",["number",0.97]],"*",["index",["name","exp"],[["(",[["index",["name","cumsum"],[["(",[["matrix",[[["number",0.0]],[["binary",["unary","-",["number",0.076]],"*",["binary",["number",0.999],".^",["binary",["number",5.0],"*",["index",["name","n"],[["(",[["range",["number",1.0],null,["number",99.0]]]]]]]]]]]]]]]]]]]]],false]',
        # 4: saving = (dk + 0.004)/(dk + 0.004*elasmu + prstp)*gama
        '["assign",83,[["name","saving"]],["binary",["name","dk"],"+",["number",0.004],"/",["binary",["name","dk"],"+",["binary",["number",0.004],"*",["name","elasmu"]],"+",["name","prstp"]],"*",["name","gama"]],false]',
        # 5: of_emissions = oo_.endo_simul(strcmp(M_.endo_names, 'shadow_emissions'), 2:end)
        '["assign",102,[["name","of_emissions"]],["index",["name","oo_"],[[".",["text","endo_simul"]],["(",[["index",["name","strcmp"],[["(",[["index",["name","M_"],[[".",["text","endo_names"]]]],["text","shadow_emissions"]]]]],["range",["number",2.0],null,["end"]]]]]],false]',
        # 6: of_goods = oo_.endo_simul(strcmp(M_.endo_names, 'shadow_goods'), 2:end)
        '["assign",103,[["name","of_goods"]],["index",["name","oo_"],[[".",["text","endo_simul"]],["(",[["index",["name","strcmp"],[["(",[["index",["name","M_"],[[".",["text","endo_names"]]]],["text","shadow_goods"]]]]],["range",["number",2.0],null,["end"]]]]]],false]',
        # 7: scc = -1000*of_emissions./of_goods
        '["assign",104,[["name","scc"]],["binary",["unary","-",["number",1000.0]],"*",["name","of_emissions"],"./",["name","of_goods"]],false]',
        # 8: for period = [1 2 4 8]
        '["for",105,"period",["matrix",[[["number",1.0],["number",2.0],["number",4.0],["number",8.0]]]],[["expression",106,["index",["name","fprintf"],[["(",[["text","Social cost of carbon in %d: $%.1f a ton\\\\n"],["binary",["number",2010.0],"+",["binary",["number",5.0],"*",["name","period"]]],["index",["name","scc"],[["(",[["name","period"]]]]]]]]],false]]]',
    ],
    expressions={
        'population': '["name","population"]',
        'productivity': '["name","productivity"]',
        'intensity': '["name","intensity"]',
        '550*0.975.^n.*intensity/2600': '["binary",["number",550.0],"*",["binary",["number",0.975],".^",["name","n"]],".*",["name","intensity"],"/",["number",2600.0]]',
        '2.6*0.885.^n': '["binary",["number",2.6],"*",["binary",["number",0.885],".^",["name","n"]]]',
        '0.5 + 0.5*min(n + 1, 17)/17': '["binary",["number",0.5],"+",["binary",["number",0.5],"*",["index",["name","min"],[["(",[["binary",["name","n"],"+",["number",1.0]],["number",17.0]]]]],"/",["number",17.0]]]',
        'saving': '["name","saving"]',
    },
    declarations={'var': 13, 'dates': [('tfp', 1), ('pop', 1)]},
    before_last_solve=5,
)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='dice',
    file='dice.mod',
    endogenous=[
        'c', 'i', 'k', 'miu', 'e', 'ygross', 'y', 'mat', 'mup', 'mlo', 'tatm', 'tocean', 'cca', 'shadow_ygross',
        'shadow_y', 'shadow_goods', 'shadow_k', 'shadow_emissions', 'shadow_cca', 'shadow_mat', 'shadow_mup',
        'shadow_mlo', 'shadow_tatm', 'shadow_tocean', 'shadow_constraint1', 'shadow_constraint2',
        'shadow_constraint3', 'shadow_constraint4', 'shadow_cca_max', 'shadow_tatm_max',
    ],
    exogenous=[
        'pop', 'tfp', 'sigma', 'cost', 'land', 'forcing', 'miu_min', 'miu_max', 's_min', 's_max',
    ],
    parameters=[
        'cap', 'elasmu', 'prstp', 'gama', 'dk', 'a2', 't2xco2', 'b12', 'b23', 'b21', 'b32', 'c1', 'c3', 'c4',
        'fco22x', 'optimal_policy_discount_factor',
    ],
    scenarios=['optimal', 'capped'],
    needed={
        'gama': 41, 'a2': 42, 'dk': 44, 'b12': 48, 'b21': 48, 'b23': 49, 'b32': 49, 'c1': 53, 'fco22x': 52,
        't2xco2': 52, 'c3': 53, 'c4': 54, 'elasmu': 57, 'optimal_policy_discount_factor': None, 'cap': 62,
    },
    commands=commands,
    long_names={
        'c': 'consumption', 'i': 'investment', 'k': 'capital', 'miu': 'share of emissions abated',
        'e': 'emissions, GtCO2 a year', 'ygross': 'gross output', 'y': 'output net of damage and abatement',
        'mat': 'carbon in the atmosphere, GtC', 'mup': 'carbon in the upper ocean, GtC',
        'mlo': 'carbon in the deep ocean, GtC', 'tatm': 'warming of the atmosphere, °C',
        'tocean': 'warming of the deep ocean, °C', 'cca': 'fossil carbon burnt so far, GtC',
        'shadow_ygross': 'shadow price of equation 1', 'shadow_y': 'shadow price of equation 2',
        'shadow_goods': 'shadow price of goods', 'shadow_k': 'shadow price of equation 4',
        'shadow_emissions': 'shadow price of emissions', 'shadow_cca': 'shadow price of equation 6',
        'shadow_mat': 'shadow price of equation 7', 'shadow_mup': 'shadow price of equation 8',
        'shadow_mlo': 'shadow price of equation 9', 'shadow_tatm': 'shadow price of equation 10',
        'shadow_tocean': 'shadow price of equation 11', 'shadow_constraint1': 'shadow price of miu_min <= miu',
        'shadow_constraint2': 'shadow price of miu <= miu_max',
        'shadow_constraint3': 'shadow price of s_min*y <= i', 'shadow_constraint4': 'shadow price of i <= s_max*y',
        'shadow_cca_max': 'shadow price of cca <= 6000', 'shadow_tatm_max': 'shadow price of tatm <= cap',
        'pop': 'population, millions', 'tfp': 'productivity', 'sigma': 'emissions for each unit of output',
        'cost': 'cost of full abatement, share of output', 'land': 'emissions from land use',
        'forcing': 'forcing by other gases',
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
