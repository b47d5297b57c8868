# Compiled by modc from bye_faehn.mod. To change it, edit that file and compile again.
"""Run this module to run the model file's commands, or import it and call its solvers."""

import numpy as np

from modc.runtime.session import Session
from modc.runtime.functions import exponent_slope, power_slope
from modc.runtime.model import CompiledModel
from modc.runtime.runner import first_steady_state, last_path, run_model
from modc.runtime.model import Equations, Row


def fill_locals(z, p):
    """Computes the local variables and the long sums, into the last rows of z."""
    column = (-1, 1)[: z.ndim]
    sigma_C, sigma_top, sigma_KE, lambda1, lambda2, phi, r = p[[6, 8, 9, 10, 11, 12, 13]]
    inflation, wage_premium, sigma_KLE, gap0, frontier_growth = p[[15, 18, 22, 23, 24]]
    alpha2, alpha3, lambda0, absorption_scale, beta, growth_on = p[[27, 28, 29, 31, 32, 33]]
    human_capital_absorbs, lambda_at_face_value, X0_OFF, E0_OFF = p[[34, 35, 107, 110]]
    V0_OFF, E0_PUB, V0_PUB, J0_OFF, share_C_ENE, share_J_ENE = p[[111, 120, 121, 129, 160, 161]]
    VF0_PAT, H0, L0, delta_M, user_cost0_M = p[[173, 207, 208, 212, 214]]
    C_lag, XR_lag, trade_balance_lag, J_lag, PC_lag, PJ_lag, PR_lag = z[[1, 3, 5, 6, 7, 8, 9]]
    public_spending_lag, N_lag, XH_VAR_lag, PH_VAR_lag, C, XR, wH = z[[10, 13, 19, 20, 35, 37, 38]]
    wL, trade_balance, J, PC, PJ, PKM, PR, public_spending, years = z[[39, 41, 42, 43, 44, 45, 47, 54, 58]]
    N, XW_CGS, XW_EOM, XW_SRV, XW_ENE, XW_MCH, X_VAR, XH_VAR = z[[59, 63, 68, 73, 78, 83, 86, 87]]
    XW_VAR, PH_VAR, tau_VAR, P_CGS, P_EOM, P_SRV, P_ENE, P_MCH = z[[88, 89, 90, 92, 95, 98, 101, 104]]
    E_CGS, V_CGS, E_EOM, V_EOM, E_SRV, V_SRV, E_ENE, V_ENE, E_MCH = z[[109, 110, 114, 115, 119, 120, 124, 125, 129]]
    V_MCH, E_VAR, V_VAR, VF_PAT, E_PAT, V_PAT, H_OFF, L_OFF, H_PUB = z[[130, 134, 135, 136, 139, 140, 155, 156, 157]]
    L_PUB, growth, started, educated, boost, growth_lead = z[[158, 159, 160, 161, 162, 168]]
    capital_loss0_steady = z[170]

    # PV_CGS = 0 + share_CGS_in_CGS*P_CGS + share_EOM_in_CGS*P_EOM + share_SRV_in_CGS*P_SRV + share_MCH_in_CGS*P_MCH
    # PV_EOM = 0 + share_CGS_in_EOM*P_CGS + share_EOM_in_EOM*P_EOM + share_SRV_in_EOM*P_SRV + share_MCH_in_EOM*P_MCH
    # PV_SRV = 0 + share_CGS_in_SRV*P_CGS + share_EOM_in_SRV*P_EOM + share_SRV_in_SRV*P_SRV + share_MCH_in_SRV*P_MCH
    # PV_ENE = 0 + share_CGS_in_ENE*P_CGS + share_EOM_in_ENE*P_EOM + share_SRV_in_ENE*P_SRV + share_MCH_in_ENE*P_MCH
    # PV_MCH = 0 + share_CGS_in_MCH*P_CGS + share_EOM_in_MCH*P_EOM + share_SRV_in_MCH*P_SRV + share_MCH_in_MCH*P_MCH
    # PV_VAR = 0 + share_CGS_in_VAR*P_CGS + share_EOM_in_VAR*P_EOM + share_SRV_in_VAR*P_SRV + share_MCH_in_VAR*P_MCH
    # PV_PAT = 0 + share_CGS_in_PAT*P_CGS + share_EOM_in_PAT*P_EOM + share_SRV_in_PAT*P_SRV + share_MCH_in_PAT*P_MCH
    # PV_OFF = 0 + share_CGS_in_OFF*P_CGS + share_EOM_in_OFF*P_EOM + share_SRV_in_OFF*P_SRV + share_MCH_in_OFF*P_MCH
    # PV_PUB = 0 + share_CGS_in_PUB*P_CGS + share_EOM_in_PUB*P_EOM + share_SRV_in_PUB*P_SRV + share_MCH_in_PUB*P_MCH
    share_CGS_in_j = p[43:124:10].reshape(column)
    share_EOM_in_j = p[44:125:10].reshape(column)
    share_SRV_in_j = p[45:126:10].reshape(column)
    share_MCH_in_j = p[46:127:10].reshape(column)
    z[[171, 180, 189, 198, 207, 216, 225, 293, 314]] = 0 + share_CGS_in_j * P_CGS + share_EOM_in_j * P_EOM + share_SRV_in_j * P_SRV + share_MCH_in_j * P_MCH

    # w_CGS = (share_H_CGS*wH^(1 - sigma_HL) + (1 - share_H_CGS)*wL^(1 - sigma_HL))^(1/(1 - sigma_HL))
    # PK_CGS = (share_KV_CGS*PKV^(1 - sigma_K) + (1 - share_KV_CGS)*PKM^(1 - sigma_K))^(1/(1 - sigma_K))
    # w_EOM = (share_H_EOM*wH^(1 - sigma_HL) + (1 - share_H_EOM)*wL^(1 - sigma_HL))^(1/(1 - sigma_HL))
    # ... and 11 more of this shape
    share_j = p[[42, 178, 52, 183, 62, 188, 72, 193, 82, 198, 92, 102, 112, 122]].reshape(column)
    each_j = z[[38, 46, 38, 46, 38, 46, 38, 46, 38, 46, 38, 38, 38, 38]]
    sigma_j = p[[4, 2, 4, 2, 4, 2, 4, 2, 4, 2, 4, 4, 4, 4]].reshape(column)
    each_j_ = z[[39, 45, 39, 45, 39, 45, 39, 45, 39, 45, 39, 39, 39, 39]]
    z[[172, 173, 181, 182, 190, 191, 199, 200, 208, 209, 217, 226, 243, 245]] = (share_j * each_j**(1 - sigma_j) + (1 - share_j) * each_j_**(1 - sigma_j))**(1 / (1 - sigma_j))

    # inputs_CGS = VF_CGS/(tau_CGS*VF0_CGS)
    # inputs_EOM = VF_EOM/(tau_EOM*VF0_EOM)
    # inputs_SRV = VF_SRV/(tau_SRV*VF0_SRV)
    # inputs_ENE = VF_ENE/(tau_ENE*VF0_ENE)
    # inputs_MCH = VF_MCH/(tau_MCH*VF0_MCH)
    # inputs_VAR = VF_VAR/(tau_VAR*VF0_VAR)
    # firm_at_home = XH_VAR/(R*XH0_VAR)
    # firm_abroad = XW_VAR/(R*XW0_VAR)
    each_j_2 = z[[106, 111, 116, 121, 126, 131, 87, 88]]
    each_j_3 = z[[65, 70, 75, 80, 85, 90, 36, 36]]
    VF_j_CGS = p[[134, 142, 150, 158, 166, 172, 170, 171]].reshape(column)
    z[[176, 185, 194, 203, 212, 221, 248, 249]] = each_j_2 / (each_j_3 * VF_j_CGS)

    # PK_VAR = PKM
    z[218] = PKM

    # PK_PAT = PKM
    z[227] = PKM

    # tau_PAT = (1 + frontier_growth)^years
    z[230] = (1 + frontier_growth)**years

    # labour_OFF = 1
    z[242] = 1

    # labour_PUB = N
    z[244] = N

    # interest_next = (1 + r)/(1 + inflation)^growth(+1)
    z[246] = (1 + r) / (1 + inflation)**growth_lead

    # expected_loss = (1 - started*growth_on)*steady_state(capital_loss0)
    z[247] = (1 - started * growth_on) * capital_loss0_steady

    # scale = lambda_at_face_value + (1 - lambda_at_face_value)*absorption_scale
    z[250] = lambda_at_face_value + (1 - lambda_at_face_value) * absorption_scale

    # H_index_CGS = 1 + human_capital_absorbs*(H_CGS/H0_CGS - 1)
    # H_index_EOM = 1 + human_capital_absorbs*(H_EOM/H0_EOM - 1)
    # H_index_SRV = 1 + human_capital_absorbs*(H_SRV/H0_SRV - 1)
    # H_index_ENE = 1 + human_capital_absorbs*(H_ENE/H0_ENE - 1)
    # H_index_MCH = 1 + human_capital_absorbs*(H_MCH/H0_MCH - 1)
    # H_index_VAR = 1 + human_capital_absorbs*(H_VAR/H0_VAR - 1)
    H_j = z[141:152:2]
    H_j_CGS = p[38:89:10].reshape(column)
    z[[251, 259, 266, 273, 280, 287]] = 1 + human_capital_absorbs * (H_j / H_j_CGS - 1)

    # KV_index_CGS = KV_CGS/VF_CGS/(KV0_CGS/VF0_CGS)
    # KV_index_EOM = KV_EOM/VF_EOM/(KV0_EOM/VF0_EOM)
    # KV_index_SRV = KV_SRV/VF_SRV/(KV0_SRV/VF0_SRV)
    # KV_index_ENE = KV_ENE/VF_ENE/(KV0_ENE/VF0_ENE)
    # KV_index_MCH = KV_MCH/VF_MCH/(KV0_MCH/VF0_MCH)
    KV_j = z[93:106:3]
    VF_j = z[106:127:5]
    KV_j_CGS = p[133:166:8].reshape(column)
    VF_j_CGS_ = p[134:167:8].reshape(column)
    z[[253, 261, 268, 275, 282]] = KV_j / VF_j / (KV_j_CGS / VF_j_CGS_)

    # frontier = (1 + frontier_growth)^years/(1 - gap0)
    z[257] = (1 + frontier_growth)**years / (1 - gap0)

    # Omega_R_VAR = phi*1/(phi/2 + 1)
    z[289] = phi * 1 / (phi / 2 + 1)

    # B_VAR = 0
    z[291] = 0

    # J_CGS = (KM_CGS - (1 - delta_M)*KM_CGS(-1))/user_cost0_M
    # J_EOM = (KM_EOM - (1 - delta_M)*KM_EOM(-1))/user_cost0_M
    # J_SRV = (KM_SRV - (1 - delta_M)*KM_SRV(-1))/user_cost0_M
    # J_ENE = (KM_ENE - (1 - delta_M)*KM_ENE(-1))/user_cost0_M
    # J_MCH = (KM_MCH - (1 - delta_M)*KM_MCH(-1))/user_cost0_M
    # J_VAR = (KM_VAR - (1 - delta_M)*KM_VAR(-1))/user_cost0_M
    # J_PAT = (KM_PAT - (1 - delta_M)*KM_PAT(-1))/user_cost0_M
    KM_j = z[108:139:5]
    KM_j_ = z[27:34]
    z[303:310] = (KM_j - (1 - delta_M) * KM_j_) / user_cost0_M

    # H_supply = N*H0*(1 + educated)
    z[310] = N * H0 * (1 + educated)

    # L_supply = N*(L0 - educated*H0/(1 + wage_premium))
    z[311] = N * (L0 - educated * H0 / (1 + wage_premium))

    # at_old_prices = PC(-1)*C + public_spending(-1)*N/N(-1) + PJ(-1)*J + PH_VAR(-1)*XH_VAR + (1 + beta)*PR(-1)*XR + trade_balance
    z[312] = PC_lag * C + public_spending_lag * N / N_lag + PJ_lag * J + PH_VAR_lag * XH_VAR + (1 + beta) * PR_lag * XR + trade_balance

    # last_year_at_new_prices = PC*C(-1) + public_spending*N(-1)/N + PJ*J(-1) + PH_VAR*XH_VAR(-1) + (1 + beta)*PR*XR(-1) + trade_balance(-1)
    z[313] = PC * C_lag + public_spending * N_lag / N + PJ * J_lag + PH_VAR * XH_VAR_lag + (1 + beta) * PR * XR_lag + trade_balance_lag

    # subsidies = beta*PR*XR + alpha3*started*XW_VAR + alpha2*started*XW_CGS + alpha2*started*XW_EOM + alpha2*started*XW_SRV + alpha2*started*XW_ENE + alpha2*started*XW_MCH
    z[316] = beta * PR * XR + alpha3 * started * XW_VAR + alpha2 * started * XW_CGS + alpha2 * started * XW_EOM + alpha2 * started * XW_SRV + alpha2 * started * XW_ENE + alpha2 * started * XW_MCH

    # term = PH_CGS*XH_CGS
    # term_ = PH_EOM*XH_EOM
    # term_2 = PH_SRV*XH_SRV
    # term_3 = PH_ENE*XH_ENE
    # term_4 = PH_MCH*XH_MCH
    PH_j = z[64:85:5]
    XH_j = z[62:83:5]
    z[327:332] = PH_j * XH_j

    # interest = (1 + r)/(1 + inflation)^growth
    z[340] = (1 + r) / (1 + inflation)**growth

    # PKE_CGS = (share_E_CGS*P_ENE^(1 - sigma_KE) + (1 - share_E_CGS)*PK_CGS^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_EOM = (share_E_EOM*P_ENE^(1 - sigma_KE) + (1 - share_E_EOM)*PK_EOM^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_SRV = (share_E_SRV*P_ENE^(1 - sigma_KE) + (1 - share_E_SRV)*PK_SRV^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_ENE = (share_E_ENE*P_ENE^(1 - sigma_KE) + (1 - share_E_ENE)*PK_ENE^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_MCH = (share_E_MCH*P_ENE^(1 - sigma_KE) + (1 - share_E_MCH)*PK_MCH^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_VAR = (share_E_VAR*P_ENE^(1 - sigma_KE) + (1 - share_E_VAR)*PK_VAR^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_PAT = (share_E_PAT*P_ENE^(1 - sigma_KE) + (1 - share_E_PAT)*PK_PAT^(1 - sigma_KE))^(1/(1 - sigma_KE))
    share_E_j = p[[177, 182, 187, 192, 197, 202, 206]].reshape(column)
    PK_j = z[173:228:9]
    z[174:229:9] = (share_E_j * P_ENE**(1 - sigma_KE) + (1 - share_E_j) * PK_j**(1 - sigma_KE))**(1 / (1 - sigma_KE))

    # inputs_PAT = VF_PAT/(tau_PAT*VF0_PAT)
    tau_PAT = z[230]
    z[231] = VF_PAT / (tau_PAT * VF0_PAT)

    # Omega_H_CGS = phi*H_index_CGS/(phi/2 + H_index_CGS)
    # Omega_R_CGS = phi*KV_index_CGS/(phi/2 + KV_index_CGS)
    # Omega_R_EOM = phi*KV_index_EOM/(phi/2 + KV_index_EOM)
    # Omega_H_SRV = phi*H_index_SRV/(phi/2 + H_index_SRV)
    # Omega_R_SRV = phi*KV_index_SRV/(phi/2 + KV_index_SRV)
    # Omega_H_ENE = phi*H_index_ENE/(phi/2 + H_index_ENE)
    # Omega_R_ENE = phi*KV_index_ENE/(phi/2 + KV_index_ENE)
    # Omega_H_MCH = phi*H_index_MCH/(phi/2 + H_index_MCH)
    # Omega_R_MCH = phi*KV_index_MCH/(phi/2 + KV_index_MCH)
    # Omega_H_VAR = phi*H_index_VAR/(phi/2 + H_index_VAR)
    each_j_4 = z[[251, 253, 261, 266, 268, 273, 275, 280, 282, 287]]
    z[[252, 254, 262, 267, 269, 274, 276, 281, 283, 288]] = phi * each_j_4 / (phi / 2 + each_j_4)

    # Omega_H_EOM = boost*phi*H_index_EOM/(phi/2 + H_index_EOM)
    H_index_EOM = z[259]
    z[260] = boost * phi * H_index_EOM / (phi / 2 + H_index_EOM)

    # V_OFF = V0_OFF*labour_OFF
    labour_OFF = z[242]
    z[294] = V0_OFF * labour_OFF

    # E_OFF = E0_OFF*labour_OFF
    z[295] = E0_OFF * labour_OFF

    # V_PUB = V0_PUB*labour_PUB
    labour_PUB = z[244]
    z[296] = V0_PUB * labour_PUB

    # E_PUB = E0_PUB*labour_PUB
    z[300] = E0_PUB * labour_PUB

    # wages = wH*H_supply + wL*L_supply
    H_supply = z[310]
    L_supply = z[311]
    z[317] = wH * H_supply + wL * L_supply

    # outlay_CGS = wH*H_CGS + wL*L_CGS + PV_CGS*V_CGS + P_ENE*E_CGS
    # outlay_EOM = wH*H_EOM + wL*L_EOM + PV_EOM*V_EOM + P_ENE*E_EOM
    # outlay_SRV = wH*H_SRV + wL*L_SRV + PV_SRV*V_SRV + P_ENE*E_SRV
    # outlay_ENE = wH*H_ENE + wL*L_ENE + PV_ENE*V_ENE + P_ENE*E_ENE
    # outlay_MCH = wH*H_MCH + wL*L_MCH + PV_MCH*V_MCH + P_ENE*E_MCH
    # outlay_VAR = wH*H_VAR + wL*L_VAR + PV_VAR*V_VAR + P_ENE*E_VAR
    # outlay_PAT = wH*H_PAT + wL*L_PAT + PV_PAT*V_PAT + P_ENE*E_PAT
    H_j_ = z[141:154:2]
    L_j = z[142:155:2]
    PV_j = z[171:226:9]
    V_j = z[110:141:5]
    E_j = z[109:140:5]
    z[320:327] = wH * H_j_ + wL * L_j + PV_j * V_j + P_ENE * E_j

    # term_5 = PJ*J_CGS
    # term_6 = PJ*J_EOM
    # term_7 = PJ*J_SRV
    # term_8 = PJ*J_ENE
    # term_9 = PJ*J_MCH
    # term_10 = PJ*J_VAR
    # term_11 = PJ*J_PAT
    J_j = z[303:310]
    z[332:339] = PJ * J_j

    # PKLE_CGS = (share_labour_CGS*w_CGS^(1 - sigma_KLE) + (1 - share_labour_CGS)*PKE_CGS^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_EOM = (share_labour_EOM*w_EOM^(1 - sigma_KLE) + (1 - share_labour_EOM)*PKE_EOM^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_SRV = (share_labour_SRV*w_SRV^(1 - sigma_KLE) + (1 - share_labour_SRV)*PKE_SRV^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_ENE = (share_labour_ENE*w_ENE^(1 - sigma_KLE) + (1 - share_labour_ENE)*PKE_ENE^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_MCH = (share_labour_MCH*w_MCH^(1 - sigma_KLE) + (1 - share_labour_MCH)*PKE_MCH^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_VAR = (share_labour_VAR*w_VAR^(1 - sigma_KLE) + (1 - share_labour_VAR)*PKE_VAR^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_PAT = (share_labour_PAT*w_PAT^(1 - sigma_KLE) + (1 - share_labour_PAT)*PKE_PAT^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    share_labour_j = p[[176, 181, 186, 191, 196, 201, 205]].reshape(column)
    w_j = z[172:227:9]
    PKE_j = z[174:229:9]
    z[175:230:9] = (share_labour_j * w_j**(1 - sigma_KLE) + (1 - share_labour_j) * PKE_j**(1 - sigma_KLE))**(1 / (1 - sigma_KLE))

    # A_CGS = Omega_H_CGS*Omega_R_CGS*XW_CGS/X_CGS
    # B_CGS = Omega_H_CGS*Omega_R_CGS*I_CGS/XH_CGS
    # A_EOM = Omega_H_EOM*Omega_R_EOM*XW_EOM/X_EOM
    # B_EOM = Omega_H_EOM*Omega_R_EOM*I_EOM/XH_EOM
    # A_SRV = Omega_H_SRV*Omega_R_SRV*XW_SRV/X_SRV
    # B_SRV = Omega_H_SRV*Omega_R_SRV*I_SRV/XH_SRV
    # A_ENE = Omega_H_ENE*Omega_R_ENE*XW_ENE/X_ENE
    # B_ENE = Omega_H_ENE*Omega_R_ENE*I_ENE/XH_ENE
    # A_MCH = Omega_H_MCH*Omega_R_MCH*XW_MCH/X_MCH
    # B_MCH = Omega_H_MCH*Omega_R_MCH*I_MCH/XH_MCH
    Omega_H_j = z[[252, 252, 260, 260, 267, 267, 274, 274, 281, 281]]
    Omega_R_j = z[[254, 254, 262, 262, 269, 269, 276, 276, 283, 283]]
    each_j_5 = z[[63, 91, 68, 94, 73, 97, 78, 100, 83, 103]]
    X_j = z[[61, 62, 66, 67, 71, 72, 76, 77, 81, 82]]
    z[[255, 256, 263, 264, 270, 271, 277, 278, 284, 285]] = Omega_H_j * Omega_R_j * each_j_5 / X_j

    # A_VAR = Omega_H_VAR*Omega_R_VAR*XW_VAR/X_VAR
    Omega_H_VAR = z[288]
    Omega_R_VAR = z[289]
    z[290] = Omega_H_VAR * Omega_R_VAR * XW_VAR / X_VAR

    # demand_CGS = share_C_CGS*C*(PC/P_CGS)^sigma_C + share_J_CGS*J + share_CGS_in_CGS*V_CGS + share_CGS_in_EOM*V_EOM + share_CGS_in_SRV*V_SRV + share_CGS_in_ENE*V_ENE + share_CGS_in_MCH*V_MCH + share_CGS_in_VAR*V_VAR + share_CGS_in_PAT*V_PAT + share_CGS_in_OFF*V_OFF + share_CGS_in_PUB*V_PUB
    # demand_EOM = share_C_EOM*C*(PC/P_EOM)^sigma_C + share_J_EOM*J + share_EOM_in_CGS*V_CGS + share_EOM_in_EOM*V_EOM + share_EOM_in_SRV*V_SRV + share_EOM_in_ENE*V_ENE + share_EOM_in_MCH*V_MCH + share_EOM_in_VAR*V_VAR + share_EOM_in_PAT*V_PAT + share_EOM_in_OFF*V_OFF + share_EOM_in_PUB*V_PUB
    # demand_SRV = share_C_SRV*C*(PC/P_SRV)^sigma_C + share_J_SRV*J + share_SRV_in_CGS*V_CGS + share_SRV_in_EOM*V_EOM + share_SRV_in_SRV*V_SRV + share_SRV_in_ENE*V_ENE + share_SRV_in_MCH*V_MCH + share_SRV_in_VAR*V_VAR + share_SRV_in_PAT*V_PAT + share_SRV_in_OFF*V_OFF + share_SRV_in_PUB*V_PUB
    # demand_MCH = share_C_MCH*C*(PC/P_MCH)^sigma_C + share_J_MCH*J + share_MCH_in_CGS*V_CGS + share_MCH_in_EOM*V_EOM + share_MCH_in_SRV*V_SRV + share_MCH_in_ENE*V_ENE + share_MCH_in_MCH*V_MCH + share_MCH_in_VAR*V_VAR + share_MCH_in_PAT*V_PAT + share_MCH_in_OFF*V_OFF + share_MCH_in_PUB*V_PUB
    share_C_j = p[[136, 144, 152, 168]].reshape(column)
    P_j = z[[92, 95, 98, 104]]
    share_J_j = p[[137, 145, 153, 169]].reshape(column)
    share_j_ = p[43:47].reshape(column)
    share_j_2 = p[53:57].reshape(column)
    share_j_3 = p[63:67].reshape(column)
    share_j_4 = p[73:77].reshape(column)
    share_j_5 = p[83:87].reshape(column)
    share_j_6 = p[93:97].reshape(column)
    share_j_7 = p[103:107].reshape(column)
    share_j_8 = p[113:117].reshape(column)
    V_OFF = z[294]
    share_j_9 = p[123:127].reshape(column)
    V_PUB = z[296]
    z[[297, 298, 299, 302]] = share_C_j * C * (PC / P_j)**sigma_C + share_J_j * J + share_j_ * V_CGS + share_j_2 * V_EOM + share_j_3 * V_SRV + share_j_4 * V_ENE + share_j_5 * V_MCH + share_j_6 * V_VAR + share_j_7 * V_PAT + share_j_8 * V_OFF + share_j_9 * V_PUB

    # demand_ENE = share_C_ENE*C*(PC/P_ENE)^sigma_C + share_J_ENE*J + E_CGS + E_EOM + E_SRV + E_ENE + E_MCH + E_VAR + E_PAT + E_OFF + E_PUB
    E_OFF = z[295]
    E_PUB = z[300]
    z[301] = share_C_ENE * C * (PC / P_ENE)**sigma_C + share_J_ENE * J + E_CGS + E_EOM + E_SRV + E_ENE + E_MCH + E_VAR + E_PAT + E_OFF + E_PUB

    # outlay_PUB = wH*H_PUB + wL*L_PUB + PV_PUB*V_PUB + P_ENE*E_PUB
    PV_PUB = z[314]
    z[315] = wH * H_PUB + wL * L_PUB + PV_PUB * V_PUB + P_ENE * E_PUB

    # outlay_OFF = wH*H_OFF + wL*L_OFF + PV_OFF*V_OFF + P_ENE*E_OFF
    PV_OFF = z[293]
    z[318] = wH * H_OFF + wL * L_OFF + PV_OFF * V_OFF + P_ENE * E_OFF

    # total: a sum of 26 terms
    z[339:340] = np.add.reduceat(np.array([
        1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
    ], dtype=float).reshape(column) * z[[
        316, 88, 327, 63, 328, 68, 329, 73, 330, 78, 331, 83, 320, 332, 321, 333, 322, 334, 323, 335, 324, 336, 325,
        337, 326, 338,
    ]], [0])

    # KLE_CGS = inputs_CGS*(c_CGS/PKLE_CGS)^sigma_top
    # KLE_EOM = inputs_EOM*(c_EOM/PKLE_EOM)^sigma_top
    # KLE_SRV = inputs_SRV*(c_SRV/PKLE_SRV)^sigma_top
    # KLE_ENE = inputs_ENE*(c_ENE/PKLE_ENE)^sigma_top
    # KLE_MCH = inputs_MCH*(c_MCH/PKLE_MCH)^sigma_top
    # KLE_VAR = inputs_VAR*(c_VAR/PKLE_VAR)^sigma_top
    # KLE_PAT = inputs_PAT*(c_PAT/PKLE_PAT)^sigma_top
    inputs_j = z[[176, 185, 194, 203, 212, 221, 231]]
    c_j = z[107:138:5]
    PKLE_j = z[175:230:9]
    z[[177, 186, 195, 204, 213, 222, 232]] = inputs_j * (c_j / PKLE_j)**sigma_top

    # absorbed_CGS = (lambda0 + scale*(lambda1*A_CGS + lambda2*B_CGS))*(1 - tau_CGS/frontier)
    # absorbed_EOM = (lambda0 + scale*(lambda1*A_EOM + lambda2*B_EOM))*(1 - tau_EOM/frontier)
    # absorbed_SRV = (lambda0 + scale*(lambda1*A_SRV + lambda2*B_SRV))*(1 - tau_SRV/frontier)
    # absorbed_ENE = (lambda0 + scale*(lambda1*A_ENE + lambda2*B_ENE))*(1 - tau_ENE/frontier)
    # absorbed_MCH = (lambda0 + scale*(lambda1*A_MCH + lambda2*B_MCH))*(1 - tau_MCH/frontier)
    scale = z[250]
    A_j = z[[255, 263, 270, 277, 284]]
    B_j = z[[256, 264, 271, 278, 285]]
    tau_j = z[65:86:5]
    frontier = z[257]
    z[258:287:7] = (lambda0 + scale * (lambda1 * A_j + lambda2 * B_j)) * (1 - tau_j / frontier)

    # absorbed_VAR = (lambda0 + scale*(lambda1*A_VAR + lambda2*B_VAR))*(1 - tau_VAR/frontier)
    A_VAR = z[290]
    B_VAR = z[291]
    z[292] = (lambda0 + scale * (lambda1 * A_VAR + lambda2 * B_VAR)) * (1 - tau_VAR / frontier)

    # offshore_cash_flow = X0_OFF - outlay_OFF - PJ*J0_OFF
    outlay_OFF = z[318]
    z[319] = X0_OFF - outlay_OFF - PJ * J0_OFF

    # KE_CGS = KLE_CGS*(PKLE_CGS/PKE_CGS)^sigma_KLE
    # KE_EOM = KLE_EOM*(PKLE_EOM/PKE_EOM)^sigma_KLE
    # KE_SRV = KLE_SRV*(PKLE_SRV/PKE_SRV)^sigma_KLE
    # ... and 11 more of this shape
    KLE_j = z[[177, 186, 195, 204, 213, 222, 232, 177, 186, 195, 204, 213, 222, 232]]
    PKLE_j_ = z[[175, 184, 193, 202, 211, 220, 229, 175, 184, 193, 202, 211, 220, 229]]
    each_j_6 = z[[174, 183, 192, 201, 210, 219, 228, 172, 181, 190, 199, 208, 217, 226]]
    z[[178, 187, 196, 205, 214, 223, 233, 235, 236, 237, 238, 239, 240, 241]] = KLE_j * (PKLE_j_ / each_j_6)**sigma_KLE

    # K_CGS = KE_CGS*(PKE_CGS/PK_CGS)^sigma_KE
    # K_EOM = KE_EOM*(PKE_EOM/PK_EOM)^sigma_KE
    # K_SRV = KE_SRV*(PKE_SRV/PK_SRV)^sigma_KE
    # K_ENE = KE_ENE*(PKE_ENE/PK_ENE)^sigma_KE
    # K_MCH = KE_MCH*(PKE_MCH/PK_MCH)^sigma_KE
    # K_VAR = KE_VAR*(PKE_VAR/PK_VAR)^sigma_KE
    # K_PAT = KE_PAT*(PKE_PAT/PK_PAT)^sigma_KE
    KE_j = z[[178, 187, 196, 205, 214, 223, 233]]
    z[[179, 188, 197, 206, 215, 224, 234]] = KE_j * (PKE_j / PK_j)**sigma_KE


def residuals(z, p):
    """Left minus right of each equation. z has a row for each of EQUATIONS.inputs and a column for each period, if any."""
    fill_locals(z, p)
    out = np.empty((143, *z.shape[1:]), z.dtype)
    column = (-1, 1)[: z.ndim]
    s, s1, sigma_KV, sigma_HL, sigma_HI, sigma_C, sigma_d = p[[0, 1, 3, 4, 5, 6, 7]]
    sigma_top, r, n, inflation, vat, wage_tax, alpha2, alpha3, XR0 = p[[8, 13, 14, 15, 25, 26, 27, 28, 30]]
    beta, growth_on, markup, X0_OFF, H0_OFF, L0_OFF, C0, J0_OFF = p[[32, 33, 36, 107, 108, 109, 127, 129]]
    share_C_CGS, share_J_CGS, share_C_EOM, share_J_EOM, share_C_SRV = p[[136, 137, 144, 145, 152]]
    share_J_SRV, share_C_ENE, share_J_ENE, share_C_MCH, share_J_MCH = p[[153, 160, 161, 168, 169]]
    XH0_VAR, XW0_VAR, VF0_PAT, delta_M, delta_V, user_cost0_M = p[[170, 171, 173, 212, 213, 214]]
    user_cost0_V = p[215]
    GDP_lag, R_lag, debt_lag, gdp_value_lag, years_lag, KV_CGS_lag = z[[0, 2, 4, 11, 12, 22]]
    KV_EOM_lag, KV_SRV_lag, KV_ENE_lag, KV_MCH_lag, GDP, C, R, XR = z[[23, 24, 25, 26, 34, 35, 36, 37]]
    wH, wL, debt, trade_balance, J, PC, PJ, PKM, PKV, PR, profit = z[38:49]
    survival, mu, income, dividends, transfers, public_spending = z[49:55]
    gdp_value, absorbed_growth, excess_currency, years, N = z[55:60]
    world_prices, XW_CGS, tau_CGS, XW_EOM, tau_EOM, XW_SRV, tau_SRV = z[[60, 63, 65, 68, 70, 73, 75]]
    XW_ENE, tau_ENE, XW_MCH, tau_MCH, XH_VAR, XW_VAR, PH_VAR = z[[78, 80, 83, 85, 87, 88, 89]]
    tau_VAR, I_CGS, P_CGS, KV_CGS, I_EOM, P_EOM, KV_EOM, I_SRV = z[90:98]
    P_SRV, KV_SRV, I_ENE, P_ENE, KV_ENE, I_MCH, P_MCH, KV_MCH = z[98:106]
    VF_CGS, c_CGS, VF_EOM, c_EOM, VF_SRV, c_SRV, VF_ENE, c_ENE = z[[106, 107, 111, 112, 116, 117, 121, 122]]
    VF_MCH, c_MCH, VF_VAR, c_VAR, VF_PAT, c_PAT, H_CGS, L_CGS = z[[126, 127, 131, 132, 136, 137, 141, 142]]
    H_EOM, L_EOM, H_SRV, L_SRV, H_ENE, L_ENE, H_MCH, L_MCH, H_VAR = z[143:152]
    L_VAR, H_PAT, L_PAT, H_OFF, L_OFF, H_PUB, L_PUB, growth = z[152:160]
    started, PJ_lead, PR_lead, survival_lead, mu_lead, PH_VAR_lead = z[[160, 163, 164, 165, 166, 167]]

    # equation 1: years = years(-1) + growth
    out[0] = years - (years_lag + growth)

    # equation 2 'Population': N = (1 + n)^years
    out[1] = N - (1 + n)**years

    # equation 3 'World prices': world_prices = (1 + inflation)^years
    out[2] = world_prices - (1 + inflation)**years

    # equation 4 'CGS: unit cost': c_CGS = (share_V_CGS*PV_CGS^(1 - sigma_top) + (1 - share_V_CGS)*PKLE_CGS^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 9 'EOM: unit cost': c_EOM = (share_V_EOM*PV_EOM^(1 - sigma_top) + (1 - share_V_EOM)*PKLE_EOM^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 14 'SRV: unit cost': c_SRV = (share_V_SRV*PV_SRV^(1 - sigma_top) + (1 - share_V_SRV)*PKLE_SRV^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 19 'ENE: unit cost': c_ENE = (share_V_ENE*PV_ENE^(1 - sigma_top) + (1 - share_V_ENE)*PKLE_ENE^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 24 'MCH: unit cost': c_MCH = (share_V_MCH*PV_MCH^(1 - sigma_top) + (1 - share_V_MCH)*PKLE_MCH^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 29 'VAR: unit cost': c_VAR = (share_V_VAR*PV_VAR^(1 - sigma_top) + (1 - share_V_VAR)*PKLE_VAR^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 33 'PAT: unit cost': c_PAT = (share_V_PAT*PV_PAT^(1 - sigma_top) + (1 - share_V_PAT)*PKLE_PAT^(1 - sigma_top))^(1/(1 - sigma_top))
    c_j = z[107:138:5]
    share_V_j = p[[175, 180, 185, 190, 195, 200, 204]].reshape(column)
    PV_j = z[171:226:9]
    PKLE_j = z[175:230:9]
    out[[3, 8, 13, 18, 23, 28, 32]] = c_j - (share_V_j * PV_j**(1 - sigma_top) + (1 - share_V_j) * PKLE_j**(1 - sigma_top))**(1 / (1 - sigma_top))

    # equation 5 'CGS: materials': V_CGS = V0_CGS*inputs_CGS*(c_CGS/PV_CGS)^sigma_top
    # equation 6 'CGS: energy': E_CGS = E0_CGS*KE_CGS*(PKE_CGS/P_ENE)^sigma_KE
    # equation 7 'CGS: other capital': KM_CGS = KM0_CGS*K_CGS*(PK_CGS/PKM)^sigma_K
    # ... and 39 more of this shape
    each_j_7 = z[[
        110, 109, 108, 93, 115, 114, 113, 96, 120, 119, 118, 99, 125, 124, 123, 102, 130, 129, 128, 105, 135, 134,
        133, 140, 139, 138, 141, 142, 143, 144, 145, 146, 147, 148, 149, 150, 151, 152, 153, 154, 157, 158,
    ]]
    V_j_CGS = p[[
        41, 40, 174, 133, 51, 50, 179, 141, 61, 60, 184, 149, 71, 70, 189, 157, 81, 80, 194, 165, 91, 90, 199, 101,
        100, 203, 38, 39, 48, 49, 58, 59, 68, 69, 78, 79, 88, 89, 98, 99, 118, 119,
    ]].reshape(column)
    each_j_8 = z[[
        176, 178, 179, 179, 185, 187, 188, 188, 194, 196, 197, 197, 203, 205, 206, 206, 212, 214, 215, 215, 221,
        223, 224, 231, 233, 234, 235, 235, 236, 236, 237, 237, 238, 238, 239, 239, 240, 240, 241, 241, 244, 244,
    ]]
    each_j_9 = z[[
        107, 174, 173, 173, 112, 183, 182, 182, 117, 192, 191, 191, 122, 201, 200, 200, 127, 210, 209, 209, 132,
        219, 218, 137, 228, 227, 172, 172, 181, 181, 190, 190, 199, 199, 208, 208, 217, 217, 226, 226, 245, 245,
    ]]
    each_j_10 = z[[
        171, 101, 45, 46, 180, 101, 45, 46, 189, 101, 45, 46, 198, 101, 45, 46, 207, 101, 45, 46, 216, 101, 45, 225,
        101, 45, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39,
    ]]
    sigma_j_ = p[[
        8, 9, 2, 2, 8, 9, 2, 2, 8, 9, 2, 2, 8, 9, 2, 2, 8, 9, 2, 2, 8, 9, 2, 8, 9, 2, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
        4, 4, 4, 4, 4, 4,
    ]].reshape(column)
    out[[
        4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25, 26, 27, 29, 30, 31, 33, 34, 35, 36, 37,
        38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 52, 53,
    ]] = each_j_7 - V_j_CGS * each_j_8 * (each_j_9 / each_j_10)**sigma_j_

    # equation 51 'OFF: human capital (B.14)': H_OFF = H0_OFF*labour_OFF*(w_OFF/wH)^sigma_HL
    labour_OFF = z[242]
    w_OFF = z[243]
    out[50] = H_OFF - H0_OFF * labour_OFF * (w_OFF / wH)**sigma_HL

    # equation 52 'OFF: other labour (B.15)': L_OFF = L0_OFF*labour_OFF*(w_OFF/wL)^sigma_HL
    out[51] = L_OFF - L0_OFF * labour_OFF * (w_OFF / wL)**sigma_HL

    # equation 55 'User cost of other capital (B.20)': PKM*user_cost0_M = PJ - (1 - delta_M)*PJ(1)/interest_next
    interest_next = z[246]
    out[54] = PKM * user_cost0_M - (PJ - (1 - delta_M) * PJ_lead / interest_next)

    # equation 56 'User cost of R&D-based capital (B.18, B.22)': PKV*user_cost0_V = R^(1/(1 - sigma_KV))*(PH_VAR - (1 - delta_V)*PH_VAR(1)/interest_next)
    out[55] = PKV * user_cost0_V - R**(1 / (1 - sigma_KV)) * (PH_VAR - (1 - delta_V) * PH_VAR_lead / interest_next)

    # equation 57 'CGS: technology (B.3, B.8)': VF_CGS = s*(XH0_CGS*(XH_CGS/XH0_CGS)^(1/s) + XW0_CGS*(XW_CGS/XW0_CGS)^(1/s))
    # equation 61 'EOM: technology (B.3, B.8)': VF_EOM = s*(XH0_EOM*(XH_EOM/XH0_EOM)^(1/s) + XW0_EOM*(XW_EOM/XW0_EOM)^(1/s))
    # equation 65 'SRV: technology (B.3, B.8)': VF_SRV = s*(XH0_SRV*(XH_SRV/XH0_SRV)^(1/s) + XW0_SRV*(XW_SRV/XW0_SRV)^(1/s))
    # equation 69 'ENE: technology (B.3, B.8)': VF_ENE = s*(XH0_ENE*(XH_ENE/XH0_ENE)^(1/s) + XW0_ENE*(XW_ENE/XW0_ENE)^(1/s))
    # equation 73 'MCH: technology (B.3, B.8)': VF_MCH = s*(XH0_MCH*(XH_MCH/XH0_MCH)^(1/s) + XW0_MCH*(XW_MCH/XW0_MCH)^(1/s))
    VF_j = z[106:127:5]
    XH_j_CGS = p[130:163:8].reshape(column)
    XH_j = z[62:83:5]
    XW_j_CGS = p[131:164:8].reshape(column)
    XW_j = z[63:84:5]
    out[56:73:4] = VF_j - s * (XH_j_CGS * (XH_j / XH_j_CGS)**(1 / s) + XW_j_CGS * (XW_j / XW_j_CGS)**(1 / s))

    # equation 58 'CGS: supply at home (B.10)': PH_CGS = c_CGS/tau_CGS*(XH_CGS/XH0_CGS)^((1 - s)/s)
    # equation 62 'EOM: supply at home (B.10)': PH_EOM = c_EOM/tau_EOM*(XH_EOM/XH0_EOM)^((1 - s)/s)
    # equation 66 'SRV: supply at home (B.10)': PH_SRV = c_SRV/tau_SRV*(XH_SRV/XH0_SRV)^((1 - s)/s)
    # equation 70 'ENE: supply at home (B.10)': PH_ENE = c_ENE/tau_ENE*(XH_ENE/XH0_ENE)^((1 - s)/s)
    # equation 74 'MCH: supply at home (B.10)': PH_MCH = c_MCH/tau_MCH*(XH_MCH/XH0_MCH)^((1 - s)/s)
    PH_j = z[64:85:5]
    c_j_ = z[107:128:5]
    tau_j = z[65:86:5]
    out[57:74:4] = PH_j - c_j_ / tau_j * (XH_j / XH_j_CGS)**((1 - s) / s)

    # equation 59 'CGS: exports (B.11)': 1 + alpha2*started = c_CGS/tau_CGS*(XW_CGS/XW0_CGS)^((1 - s)/s)
    # equation 63 'EOM: exports (B.11)': 1 + alpha2*started = c_EOM/tau_EOM*(XW_EOM/XW0_EOM)^((1 - s)/s)
    # equation 67 'SRV: exports (B.11)': 1 + alpha2*started = c_SRV/tau_SRV*(XW_SRV/XW0_SRV)^((1 - s)/s)
    # equation 71 'ENE: exports (B.11)': 1 + alpha2*started = c_ENE/tau_ENE*(XW_ENE/XW0_ENE)^((1 - s)/s)
    # equation 75 'MCH: exports (B.11)': 1 + alpha2*started = c_MCH/tau_MCH*(XW_MCH/XW0_MCH)^((1 - s)/s)
    out[58:75:4] = 1 + alpha2 * started - c_j_ / tau_j * (XW_j / XW_j_CGS)**((1 - s) / s)

    # equation 60 'CGS: output': X_CGS = XH_CGS + XW_CGS
    # equation 64 'EOM: output': X_EOM = XH_EOM + XW_EOM
    # equation 68 'SRV: output': X_SRV = XH_SRV + XW_SRV
    # equation 72 'ENE: output': X_ENE = XH_ENE + XW_ENE
    # equation 76 'MCH: output': X_MCH = XH_MCH + XW_MCH
    # equation 85 'VAR: output': X_VAR = XH_VAR + XW_VAR
    X_j_ = z[61:87:5]
    XH_j_ = z[62:88:5]
    XW_j_ = z[63:89:5]
    out[[59, 63, 67, 71, 75, 84]] = X_j_ - (XH_j_ + XW_j_)

    # equation 77 'Production of patents (B.3)': XR = XR0*R^s1*(VF_PAT/VF0_PAT)^s
    out[76] = XR - XR0 * R**s1 * (VF_PAT / VF0_PAT)**s

    # equation 78 'Supply of patents (B.10)': (1 + beta)*PR*XR*s = c_PAT*VF_PAT/tau_PAT
    tau_PAT = z[230]
    out[77] = (1 + beta) * PR * XR * s - c_PAT * VF_PAT / tau_PAT

    # equation 79 'Stock of patents': R = R(-1) + growth*XR
    out[78] = R - (R_lag + growth * XR)

    # equation 80 'Displacement of patents': survival = 1 - (started*growth_on - growth)*XR/R(-1)
    out[79] = survival - (1 - (started * growth_on - growth) * XR / R_lag)

    # equation 81 'Free entry (B.25)': PR = profit + survival(1)*(1 - expected_loss)*PR(1)/interest_next
    expected_loss = z[247]
    out[80] = PR - (profit + survival_lead * (1 - expected_loss) * PR_lead / interest_next)

    # equation 82 'VAR: technology (B.3, B.8)': VF_VAR = R*s*(XH0_VAR/markup*firm_at_home^(1/s) + XW0_VAR*firm_abroad^(1/s))
    firm_at_home = z[248]
    firm_abroad = z[249]
    out[81] = VF_VAR - R * s * (XH0_VAR / markup * firm_at_home**(1 / s) + XW0_VAR * firm_abroad**(1 / s))

    # equation 83 'VAR: monopoly price at home (B.10, B.24)': PH_VAR = c_VAR/tau_VAR*firm_at_home^((1 - s)/s)
    out[82] = PH_VAR - c_VAR / tau_VAR * firm_at_home**((1 - s) / s)

    # equation 84 'VAR: exports (B.11)': 1 + alpha3*started = c_VAR/tau_VAR*firm_abroad^((1 - s)/s)
    out[83] = 1 + alpha3 * started - c_VAR / tau_VAR * firm_abroad**((1 - s) / s)

    # equation 86 'Profit of one R&D firm (B.9)': R*profit = PH_VAR*XH_VAR + (1 + alpha3*started)*XW_VAR - c_VAR*VF_VAR/tau_VAR
    out[85] = R * profit - (PH_VAR * XH_VAR + (1 + alpha3 * started) * XW_VAR - c_VAR * VF_VAR / tau_VAR)

    # equation 87 'Investment in R&D-based capital (B.21)': XH_VAR*user_cost0_V = 0 + KV_CGS*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_CGS(-1)*R(-1)^(1/(1 - sigma_KV)) + KV_EOM*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_EOM(-1)*R(-1)^(1/(1 - sigma_KV)) + KV_SRV*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_SRV(-1)*R(-1)^(1/(1 - sigma_KV)) + KV_ENE*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_ENE(-1)*R(-1)^(1/(1 - s ...
    out[86] = XH_VAR * user_cost0_V - (0 + KV_CGS * R**(1 / (1 - sigma_KV)) - (1 - delta_V) * KV_CGS_lag * R_lag**(1 / (1 - sigma_KV)) + KV_EOM * R**(1 / (1 - sigma_KV)) - (1 - delta_V) * KV_EOM_lag * R_lag**(1 / (1 - sigma_KV)) + KV_SRV * R**(1 / (1 - sigma_KV)) - (1 - delta_V) * KV_SRV_lag * R_lag**(1 / (1 - sigma_KV)) + KV_ENE * R**(1 / (1 - sigma_KV)) - (1 - delta_V) * KV_ENE_lag * R_lag**(1 / (1 - sigma_KV)) + KV_MCH * R**(1 / (1 - sigma_KV)) - (1 - delta_V) * KV_MCH_lag * R_lag**(1 / (1 - sigma_KV)))

    # equation 88 'CGS: absorbed productivity (B.4)': tau_CGS = tau_CGS(-1)*(1 + growth*absorbed_CGS)
    # equation 89 'EOM: absorbed productivity (B.4)': tau_EOM = tau_EOM(-1)*(1 + growth*absorbed_EOM)
    # equation 90 'SRV: absorbed productivity (B.4)': tau_SRV = tau_SRV(-1)*(1 + growth*absorbed_SRV)
    # equation 91 'ENE: absorbed productivity (B.4)': tau_ENE = tau_ENE(-1)*(1 + growth*absorbed_ENE)
    # equation 92 'MCH: absorbed productivity (B.4)': tau_MCH = tau_MCH(-1)*(1 + growth*absorbed_MCH)
    # equation 93 'VAR: absorbed productivity (B.4)': tau_VAR = tau_VAR(-1)*(1 + growth*absorbed_VAR)
    tau_j_ = z[65:91:5]
    tau_j_2 = z[[14, 15, 16, 17, 18, 21]]
    absorbed_j = z[[258, 265, 272, 279, 286, 292]]
    out[87:93] = tau_j_ - tau_j_2 * (1 + growth * absorbed_j)

    # equation 94 'Growth on offer from absorption': absorbed_growth*(gdp_value - X0_OFF + PV_OFF*V_OFF + P_ENE*E_OFF) = 0 + absorbed_CGS*c_CGS*VF_CGS/tau_CGS + absorbed_EOM*c_EOM*VF_EOM/tau_EOM + absorbed_SRV*c_SRV*VF_SRV/tau_SRV + absorbed_ENE*c_ENE*VF_ENE/tau_ENE + absorbed_MCH*c_MCH*VF_MCH/tau_MCH + absorbed_VAR*c_VAR*VF_VAR/tau_VAR
    PV_OFF = z[293]
    V_OFF = z[294]
    E_OFF = z[295]
    absorbed_CGS = z[258]
    absorbed_EOM = z[265]
    absorbed_SRV = z[272]
    absorbed_ENE = z[279]
    absorbed_MCH = z[286]
    absorbed_VAR = z[292]
    out[93] = absorbed_growth * (gdp_value - X0_OFF + PV_OFF * V_OFF + P_ENE * E_OFF) - (0 + absorbed_CGS * c_CGS * VF_CGS / tau_CGS + absorbed_EOM * c_EOM * VF_EOM / tau_EOM + absorbed_SRV * c_SRV * VF_SRV / tau_SRV + absorbed_ENE * c_ENE * VF_ENE / tau_ENE + absorbed_MCH * c_MCH * VF_MCH / tau_MCH + absorbed_VAR * c_VAR * VF_VAR / tau_VAR)

    # equation 95 'CGS: price of the Armington composite (B.32)': P_CGS = (share_I_CGS*1^(1 - sigma_HI) + (1 - share_I_CGS)*PH_CGS^(1 - sigma_HI))^(1/(1 - sigma_HI))
    # equation 98 'EOM: price of the Armington composite (B.32)': P_EOM = (share_I_EOM*1^(1 - sigma_HI) + (1 - share_I_EOM)*PH_EOM^(1 - sigma_HI))^(1/(1 - sigma_HI))
    # equation 101 'SRV: price of the Armington composite (B.32)': P_SRV = (share_I_SRV*1^(1 - sigma_HI) + (1 - share_I_SRV)*PH_SRV^(1 - sigma_HI))^(1/(1 - sigma_HI))
    # equation 104 'ENE: price of the Armington composite (B.32)': P_ENE = (share_I_ENE*1^(1 - sigma_HI) + (1 - share_I_ENE)*PH_ENE^(1 - sigma_HI))^(1/(1 - sigma_HI))
    # equation 107 'MCH: price of the Armington composite (B.32)': P_MCH = (share_I_MCH*1^(1 - sigma_HI) + (1 - share_I_MCH)*PH_MCH^(1 - sigma_HI))^(1/(1 - sigma_HI))
    P_j_ = z[92:105:3]
    share_I_j = p[135:168:8].reshape(column)
    out[94:107:3] = P_j_ - (share_I_j * 1**(1 - sigma_HI) + (1 - share_I_j) * PH_j**(1 - sigma_HI))**(1 / (1 - sigma_HI))

    # equation 96 'CGS: home market': XH_CGS = (1 - share_I_CGS)*demand_CGS*(P_CGS/PH_CGS)^sigma_HI
    # equation 99 'EOM: home market': XH_EOM = (1 - share_I_EOM)*demand_EOM*(P_EOM/PH_EOM)^sigma_HI
    # equation 102 'SRV: home market': XH_SRV = (1 - share_I_SRV)*demand_SRV*(P_SRV/PH_SRV)^sigma_HI
    # equation 105 'ENE: home market': XH_ENE = (1 - share_I_ENE)*demand_ENE*(P_ENE/PH_ENE)^sigma_HI
    # equation 108 'MCH: home market': XH_MCH = (1 - share_I_MCH)*demand_MCH*(P_MCH/PH_MCH)^sigma_HI
    demand_j = z[[297, 298, 299, 301, 302]]
    out[95:108:3] = XH_j - (1 - share_I_j) * demand_j * (P_j_ / PH_j)**sigma_HI

    # equation 97 'CGS: imports': I_CGS = I0_CGS*XH_CGS/XH0_CGS*PH_CGS^sigma_HI
    # equation 100 'EOM: imports': I_EOM = I0_EOM*XH_EOM/XH0_EOM*PH_EOM^sigma_HI
    # equation 103 'SRV: imports': I_SRV = I0_SRV*XH_SRV/XH0_SRV*PH_SRV^sigma_HI
    # equation 106 'ENE: imports': I_ENE = I0_ENE*XH_ENE/XH0_ENE*PH_ENE^sigma_HI
    # equation 109 'MCH: imports': I_MCH = I0_MCH*XH_MCH/XH0_MCH*PH_MCH^sigma_HI
    I_j = z[91:104:3]
    I_j_CGS = p[132:165:8].reshape(column)
    out[96:109:3] = I_j - I_j_CGS * XH_j / XH_j_CGS * PH_j**sigma_HI

    # equation 110 'Consumer prices': PC^(1 - sigma_C) = 0 + share_C_CGS*P_CGS^(1 - sigma_C) + share_C_EOM*P_EOM^(1 - sigma_C) + share_C_SRV*P_SRV^(1 - sigma_C) + share_C_ENE*P_ENE^(1 - sigma_C) + share_C_MCH*P_MCH^(1 - sigma_C)
    out[109] = PC**(1 - sigma_C) - (0 + share_C_CGS * P_CGS**(1 - sigma_C) + share_C_EOM * P_EOM**(1 - sigma_C) + share_C_SRV * P_SRV**(1 - sigma_C) + share_C_ENE * P_ENE**(1 - sigma_C) + share_C_MCH * P_MCH**(1 - sigma_C))

    # equation 111 'Price of investment': PJ = 0 + share_J_CGS*P_CGS + share_J_EOM*P_EOM + share_J_SRV*P_SRV + share_J_ENE*P_ENE + share_J_MCH*P_MCH
    out[110] = PJ - (0 + share_J_CGS * P_CGS + share_J_EOM * P_EOM + share_J_SRV * P_SRV + share_J_ENE * P_ENE + share_J_MCH * P_MCH)

    # equation 112 'Investment in other capital': J = J0_OFF + J_CGS + J_EOM + J_SRV + J_ENE + J_MCH + J_VAR + J_PAT
    J_CGS = z[303]
    J_EOM = z[304]
    J_SRV = z[305]
    J_ENE = z[306]
    J_MCH = z[307]
    J_VAR = z[308]
    J_PAT = z[309]
    out[111] = J - (J0_OFF + J_CGS + J_EOM + J_SRV + J_ENE + J_MCH + J_VAR + J_PAT)

    # equation 113 'Market for H': H_supply = 0 + H_CGS + H_EOM + H_SRV + H_ENE + H_MCH + H_VAR + H_PAT + H_OFF + H_PUB
    H_supply = z[310]
    out[112] = H_supply - (0 + H_CGS + H_EOM + H_SRV + H_ENE + H_MCH + H_VAR + H_PAT + H_OFF + H_PUB)

    # equation 114 'Market for L': L_supply = 0 + L_CGS + L_EOM + L_SRV + L_ENE + L_MCH + L_VAR + L_PAT + L_OFF + L_PUB
    L_supply = z[311]
    out[113] = L_supply - (0 + L_CGS + L_EOM + L_SRV + L_ENE + L_MCH + L_VAR + L_PAT + L_OFF + L_PUB)

    # equation 115 'Trade balance': trade_balance = X0_OFF + XW_VAR + XW_CGS - I_CGS + XW_EOM - I_EOM + XW_SRV - I_SRV + XW_ENE - I_ENE + XW_MCH - I_MCH
    out[114] = trade_balance - (X0_OFF + XW_VAR + XW_CGS - I_CGS + XW_EOM - I_EOM + XW_SRV - I_SRV + XW_ENE - I_ENE + XW_MCH - I_MCH)

    # equation 116 'GDP at current prices': gdp_value = PC*C + public_spending + PJ*J + PH_VAR*XH_VAR + (1 + beta)*PR*XR + trade_balance
    out[115] = gdp_value - (PC * C + public_spending + PJ * J + PH_VAR * XH_VAR + (1 + beta) * PR * XR + trade_balance)

    # equation 117 'Volume of GDP': GDP = GDP(-1)*sqrt(at_old_prices/gdp_value(-1)*gdp_value/last_year_at_new_prices)
    at_old_prices = z[312]
    last_year_at_new_prices = z[313]
    out[116] = GDP - GDP_lag * np.sqrt(at_old_prices / gdp_value_lag * gdp_value / last_year_at_new_prices)

    # equation 118 'Marginal utility of wealth': mu = mu(1)
    # equation 120 'Cost of public services': public_spending = outlay_PUB
    # equation 122 'Cash flow of firms (B.1, B.2)': dividends = subsidies + XW_VAR + PH_CGS*XH_CGS + XW_CGS + PH_EOM*XH_EOM + XW_EOM + PH_SRV*XH_SRV + XW_SRV + PH_ENE*XH_ENE + XW_ENE + PH_MCH*XH_MCH + XW_MCH - outlay_CGS - PJ*J_CGS - outlay_EOM - PJ*J_EOM - outlay_SRV - PJ*J_SRV - outlay_ENE - PJ*J_ENE - outlay_MCH - PJ*J_MCH - outlay_VAR - PJ*J_VAR - outlay_PAT - PJ*J_PAT
    # static equation 117: GDP = gdp_value
    # static equation 118: debt = debt0
    # terminal condition 1: PJ(1) = PJ
    # terminal condition 2: PH_VAR(1) = PH_VAR
    # terminal condition 3: PR(1) = PR
    # terminal condition 4: survival(1) = survival
    each_j_11 = z[[50, 54, 52, 34, 40, 163, 167, 164, 165]]
    each_j_12 = z[[166, 315, 339, 55, 169, 44, 89, 47, 49]]
    out[[117, 119, 121, 133, 134, 135, 136, 137, 138]] = each_j_11 - each_j_12

    # equation 119 'Consumption (B.29, B.30)': C = C0*N*(mu*world_prices*PC)^(-sigma_d)
    out[118] = C - C0 * N * (mu * world_prices * PC)**(-sigma_d)

    # equation 121 'Government budget': transfers + public_spending + subsidies = vat*PC*C + wage_tax*wages + offshore_cash_flow
    subsidies = z[316]
    wages = z[317]
    offshore_cash_flow = z[319]
    out[120] = transfers + public_spending + subsidies - (vat * PC * C + wage_tax * wages + offshore_cash_flow)

    # equation 123 'Disposable income': income = (1 - wage_tax)*wages + dividends + transfers
    out[122] = income - ((1 - wage_tax) * wages + dividends + transfers)

    # equation 124 'Budget of the consumer (B.28)': debt = interest*debt(-1) + (1 + vat)*PC*C - income
    interest = z[340]
    out[123] = debt - (interest * debt_lag + (1 + vat) * PC * C - income)

    # equation 125 'Balance of payments': excess_currency = trade_balance + debt - interest*debt(-1)
    out[124] = excess_currency - (trade_balance + debt - interest * debt_lag)

    # static equation 1: years = 0
    out[125] = years

    # static equation 79: R = 1
    # static equation 88: tau_CGS = 1
    # static equation 89: tau_EOM = 1
    # static equation 90: tau_SRV = 1
    # static equation 91: tau_ENE = 1
    # static equation 92: tau_MCH = 1
    # static equation 93: tau_VAR = 1
    each_j_13 = z[[36, 65, 70, 75, 80, 85, 90]]
    out[126:133] = each_j_13 - 1

    # terminal condition 5: PC*C0*N*(mu(1)*world_prices*PC)^(-sigma_d)*(1 + vat) = income - r*debt
    out[139] = PC * C0 * N * (mu_lead * world_prices * PC)**(-sigma_d) * (1 + vat) - (income - r * debt)

    # calibration target 1: C = C0
    out[140] = C - C0

    # calibration target 2: XR = XR0
    out[141] = XR - XR0

    # welfare: C = 0
    out[142] = C
    return out


def jacobian(z, p):
    """The derivatives that are not zero, at the places that EQUATIONS.entry_rows and entry_columns give."""
    fill_locals(z, p)
    out = np.empty((1076, *z.shape[1:]), z.dtype)
    column = (-1, 1)[: z.ndim]
    s, s1, sigma_KV, sigma_HL, sigma_HI, sigma_C, sigma_d = p[[0, 1, 3, 4, 5, 6, 7]]
    sigma_top, sigma_KE, lambda1, lambda2, phi, r, n, inflation = p[8:16]
    wage_premium, sigma_KLE, gap0, frontier_growth, vat, wage_tax = p[[18, 22, 23, 24, 25, 26]]
    alpha2, alpha3, lambda0, XR0, beta, growth_on = p[[27, 28, 29, 30, 32, 33]]
    human_capital_absorbs, markup, X0_OFF, H0_OFF, L0_OFF, E0_PUB = p[[34, 36, 107, 108, 109, 120]]
    V0_PUB, C0, J0_OFF, share_C_CGS, share_J_CGS, share_C_EOM = p[[121, 127, 129, 136, 137, 144]]
    share_J_EOM, share_C_SRV, share_J_SRV, share_C_ENE, share_J_ENE = p[[145, 152, 153, 160, 161]]
    share_C_MCH, share_J_MCH, XH0_VAR, XW0_VAR, VF0_PAT, H0, L0 = p[[168, 169, 170, 171, 173, 207, 208]]
    delta_M, delta_V, user_cost0_M, user_cost0_V = p[212:216]
    GDP_lag, C_lag, R_lag, XR_lag, J_lag, PC_lag, PJ_lag, PR_lag = z[[0, 1, 2, 3, 6, 7, 8, 9]]
    public_spending_lag, gdp_value_lag, N_lag, XH_VAR_lag = z[[10, 11, 13, 19]]
    PH_VAR_lag, KV_CGS_lag, KV_EOM_lag, KV_SRV_lag, KV_ENE_lag = z[[20, 22, 23, 24, 25]]
    KV_MCH_lag, C, R, XR, wH, wL, J, PC, PJ, PR, profit, mu = z[[26, 35, 36, 37, 38, 39, 42, 43, 44, 47, 48, 50]]
    public_spending, gdp_value, absorbed_growth, years, N = z[[54, 55, 56, 58, 59]]
    world_prices, tau_CGS, tau_EOM, tau_SRV, tau_ENE, tau_MCH = z[60:86:5]
    X_VAR, XH_VAR, XW_VAR, PH_VAR, tau_VAR, P_CGS, KV_CGS, P_EOM = z[[86, 87, 88, 89, 90, 92, 93, 95]]
    KV_EOM, P_SRV, KV_SRV, P_ENE, KV_ENE, P_MCH, KV_MCH, VF_CGS = z[[96, 98, 99, 101, 102, 104, 105, 106]]
    c_CGS, VF_EOM, c_EOM, VF_SRV, c_SRV, VF_ENE, c_ENE, VF_MCH = z[[107, 111, 112, 116, 117, 121, 122, 126]]
    c_MCH, VF_VAR, c_VAR, VF_PAT, c_PAT, H_OFF, L_OFF, H_PUB, L_PUB = z[[127, 131, 132, 136, 137, 155, 156, 157, 158]]
    growth, started, educated, boost, PR_lead, survival_lead = z[[159, 160, 161, 162, 164, 165]]
    mu_lead, PH_VAR_lead = z[166:168]

    # PV_CGS = 0 + share_CGS_in_CGS*P_CGS + share_EOM_in_CGS*P_EOM + share_SRV_in_CGS*P_SRV + share_MCH_in_CGS*P_MCH
    # PV_EOM = 0 + share_CGS_in_EOM*P_CGS + share_EOM_in_EOM*P_EOM + share_SRV_in_EOM*P_SRV + share_MCH_in_EOM*P_MCH
    # PV_SRV = 0 + share_CGS_in_SRV*P_CGS + share_EOM_in_SRV*P_EOM + share_SRV_in_SRV*P_SRV + share_MCH_in_SRV*P_MCH
    # PV_ENE = 0 + share_CGS_in_ENE*P_CGS + share_EOM_in_ENE*P_EOM + share_SRV_in_ENE*P_SRV + share_MCH_in_ENE*P_MCH
    # PV_MCH = 0 + share_CGS_in_MCH*P_CGS + share_EOM_in_MCH*P_EOM + share_SRV_in_MCH*P_SRV + share_MCH_in_MCH*P_MCH
    # PV_VAR = 0 + share_CGS_in_VAR*P_CGS + share_EOM_in_VAR*P_EOM + share_SRV_in_VAR*P_SRV + share_MCH_in_VAR*P_MCH
    # PV_PAT = 0 + share_CGS_in_PAT*P_CGS + share_EOM_in_PAT*P_EOM + share_SRV_in_PAT*P_SRV + share_MCH_in_PAT*P_MCH
    # PV_OFF = 0 + share_CGS_in_OFF*P_CGS + share_EOM_in_OFF*P_EOM + share_SRV_in_OFF*P_SRV + share_MCH_in_OFF*P_MCH
    # PV_PUB = 0 + share_CGS_in_PUB*P_CGS + share_EOM_in_PUB*P_EOM + share_SRV_in_PUB*P_SRV + share_MCH_in_PUB*P_MCH
    share_CGS_in_j = p[43:124:10].reshape(column)
    out[0:9] = share_CGS_in_j  # by P_CGS
    share_EOM_in_j = p[44:125:10].reshape(column)
    out[9:18] = share_EOM_in_j  # by P_EOM
    share_SRV_in_j = p[45:126:10].reshape(column)
    out[18:27] = share_SRV_in_j  # by P_SRV
    share_MCH_in_j = p[46:127:10].reshape(column)
    out[27:36] = share_MCH_in_j  # by P_MCH

    # w_CGS = (share_H_CGS*wH^(1 - sigma_HL) + (1 - share_H_CGS)*wL^(1 - sigma_HL))^(1/(1 - sigma_HL))
    # PK_CGS = (share_KV_CGS*PKV^(1 - sigma_K) + (1 - share_KV_CGS)*PKM^(1 - sigma_K))^(1/(1 - sigma_K))
    # w_EOM = (share_H_EOM*wH^(1 - sigma_HL) + (1 - share_H_EOM)*wL^(1 - sigma_HL))^(1/(1 - sigma_HL))
    # ... and 11 more of this shape
    share_j = p[[42, 178, 52, 183, 62, 188, 72, 193, 82, 198, 92, 102, 112, 122]].reshape(column)
    each_j = z[[38, 46, 38, 46, 38, 46, 38, 46, 38, 46, 38, 38, 38, 38]]
    sigma_j = p[[4, 2, 4, 2, 4, 2, 4, 2, 4, 2, 4, 4, 4, 4]].reshape(column)
    each_j_ = z[[39, 45, 39, 45, 39, 45, 39, 45, 39, 45, 39, 39, 39, 39]]
    out[36:50] = share_j * power_slope(each_j, 1 - sigma_j) * power_slope(share_j * each_j**(1 - sigma_j) + (1 - share_j) * each_j_**(1 - sigma_j), 1 / (1 - sigma_j))  # by each_j
    out[50:64] = (1 - share_j) * power_slope(each_j_, 1 - sigma_j) * power_slope(share_j * each_j**(1 - sigma_j) + (1 - share_j) * each_j_**(1 - sigma_j), 1 / (1 - sigma_j))  # by each_j_

    # inputs_CGS = VF_CGS/(tau_CGS*VF0_CGS)
    # inputs_EOM = VF_EOM/(tau_EOM*VF0_EOM)
    # inputs_SRV = VF_SRV/(tau_SRV*VF0_SRV)
    # inputs_ENE = VF_ENE/(tau_ENE*VF0_ENE)
    # inputs_MCH = VF_MCH/(tau_MCH*VF0_MCH)
    # inputs_VAR = VF_VAR/(tau_VAR*VF0_VAR)
    # firm_at_home = XH_VAR/(R*XH0_VAR)
    # firm_abroad = XW_VAR/(R*XW0_VAR)
    each_j_3 = z[[65, 70, 75, 80, 85, 90, 36, 36]]
    VF_j_CGS = p[[134, 142, 150, 158, 166, 172, 170, 171]].reshape(column)
    out[64:72] = 1 / each_j_3 / VF_j_CGS  # by each_j_2
    each_j_2 = z[[106, 111, 116, 121, 126, 131, 87, 88]]
    out[72:80] = -each_j_2 / each_j_3**2 / VF_j_CGS  # by each_j_3

    # PK_VAR = PKM
    out[80] = 1  # by PKM

    # PK_PAT = PKM
    out[81] = 1  # by PKM

    # tau_PAT = (1 + frontier_growth)^years
    out[82] = exponent_slope(frontier_growth + 1, years)  # by years

    # labour_PUB = N
    out[83] = 1  # by N

    # expected_loss = (1 - started*growth_on)*steady_state(capital_loss0)
    out[84] = 1 - started * growth_on  # by capital_loss0_steady

    # H_index_CGS = 1 + human_capital_absorbs*(H_CGS/H0_CGS - 1)
    # H_index_EOM = 1 + human_capital_absorbs*(H_EOM/H0_EOM - 1)
    # H_index_SRV = 1 + human_capital_absorbs*(H_SRV/H0_SRV - 1)
    # H_index_ENE = 1 + human_capital_absorbs*(H_ENE/H0_ENE - 1)
    # H_index_MCH = 1 + human_capital_absorbs*(H_MCH/H0_MCH - 1)
    # H_index_VAR = 1 + human_capital_absorbs*(H_VAR/H0_VAR - 1)
    H_j_CGS = p[38:89:10].reshape(column)
    out[85:91] = human_capital_absorbs / H_j_CGS  # by H_j

    # KV_index_CGS = KV_CGS/VF_CGS/(KV0_CGS/VF0_CGS)
    # KV_index_EOM = KV_EOM/VF_EOM/(KV0_EOM/VF0_EOM)
    # KV_index_SRV = KV_SRV/VF_SRV/(KV0_SRV/VF0_SRV)
    # KV_index_ENE = KV_ENE/VF_ENE/(KV0_ENE/VF0_ENE)
    # KV_index_MCH = KV_MCH/VF_MCH/(KV0_MCH/VF0_MCH)
    VF_j = z[106:127:5]
    KV_j_CGS = p[133:166:8].reshape(column)
    VF_j_CGS_ = p[134:167:8].reshape(column)
    out[91:96] = 1 / VF_j / (KV_j_CGS / VF_j_CGS_)  # by KV_j
    KV_j = z[93:106:3]
    out[96:101] = -KV_j / VF_j**2 / (KV_j_CGS / VF_j_CGS_)  # by VF_j

    # frontier = (1 + frontier_growth)^years/(1 - gap0)
    out[101] = exponent_slope(frontier_growth + 1, years) / (1 - gap0)  # by years

    # J_CGS = (KM_CGS - (1 - delta_M)*KM_CGS(-1))/user_cost0_M
    # J_EOM = (KM_EOM - (1 - delta_M)*KM_EOM(-1))/user_cost0_M
    # J_SRV = (KM_SRV - (1 - delta_M)*KM_SRV(-1))/user_cost0_M
    # J_ENE = (KM_ENE - (1 - delta_M)*KM_ENE(-1))/user_cost0_M
    # J_MCH = (KM_MCH - (1 - delta_M)*KM_MCH(-1))/user_cost0_M
    # J_VAR = (KM_VAR - (1 - delta_M)*KM_VAR(-1))/user_cost0_M
    # J_PAT = (KM_PAT - (1 - delta_M)*KM_PAT(-1))/user_cost0_M
    out[102:109] = 1 / user_cost0_M  # by KM_j
    out[109:116] = -(1 - delta_M) / user_cost0_M  # by KM_j_

    # H_supply = N*H0*(1 + educated)
    out[116] = H0 * (educated + 1)  # by N

    # L_supply = N*(L0 - educated*H0/(1 + wage_premium))
    out[117] = L0 - educated * H0 / (wage_premium + 1)  # by N

    # at_old_prices = PC(-1)*C + public_spending(-1)*N/N(-1) + PJ(-1)*J + PH_VAR(-1)*XH_VAR + (1 + beta)*PR(-1)*XR + trade_balance
    out[118] = C  # by PC_lag
    out[119] = PC_lag  # by C
    out[120] = N / N_lag  # by public_spending_lag
    out[121] = public_spending_lag / N_lag  # by N
    out[122] = -public_spending_lag * N / N_lag**2  # by N_lag
    out[123] = J  # by PJ_lag
    out[124] = PJ_lag  # by J
    out[125] = XH_VAR  # by PH_VAR_lag
    out[126] = PH_VAR_lag  # by XH_VAR
    out[127] = (beta + 1) * XR  # by PR_lag
    out[128] = (beta + 1) * PR_lag  # by XR
    out[129] = 1  # by trade_balance

    # last_year_at_new_prices = PC*C(-1) + public_spending*N(-1)/N + PJ*J(-1) + PH_VAR*XH_VAR(-1) + (1 + beta)*PR*XR(-1) + trade_balance(-1)
    out[130] = C_lag  # by PC
    out[131] = PC  # by C_lag
    out[132] = N_lag / N  # by public_spending
    out[133] = public_spending / N  # by N_lag
    out[134] = -public_spending * N_lag / N**2  # by N
    out[135] = J_lag  # by PJ
    out[136] = PJ  # by J_lag
    out[137] = XH_VAR_lag  # by PH_VAR
    out[138] = PH_VAR  # by XH_VAR_lag
    out[139] = (beta + 1) * XR_lag  # by PR
    out[140] = (beta + 1) * PR  # by XR_lag
    out[141] = 1  # by trade_balance_lag

    # subsidies = beta*PR*XR + alpha3*started*XW_VAR + alpha2*started*XW_CGS + alpha2*started*XW_EOM + alpha2*started*XW_SRV + alpha2*started*XW_ENE + alpha2*started*XW_MCH
    out[142] = beta * XR  # by PR
    out[143] = beta * PR  # by XR
    out[144] = alpha3 * started  # by XW_VAR
    out[145] = alpha2 * started  # by XW_CGS
    out[146] = alpha2 * started  # by XW_EOM
    out[147] = alpha2 * started  # by XW_SRV
    out[148] = alpha2 * started  # by XW_ENE
    out[149] = alpha2 * started  # by XW_MCH

    # term = PH_CGS*XH_CGS
    # term_ = PH_EOM*XH_EOM
    # term_2 = PH_SRV*XH_SRV
    # term_3 = PH_ENE*XH_ENE
    # term_4 = PH_MCH*XH_MCH
    XH_j = z[62:83:5]
    out[150:155] = XH_j  # by PH_j
    PH_j = z[64:85:5]
    out[155:160] = PH_j  # by XH_j

    # PKE_CGS = (share_E_CGS*P_ENE^(1 - sigma_KE) + (1 - share_E_CGS)*PK_CGS^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_EOM = (share_E_EOM*P_ENE^(1 - sigma_KE) + (1 - share_E_EOM)*PK_EOM^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_SRV = (share_E_SRV*P_ENE^(1 - sigma_KE) + (1 - share_E_SRV)*PK_SRV^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_ENE = (share_E_ENE*P_ENE^(1 - sigma_KE) + (1 - share_E_ENE)*PK_ENE^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_MCH = (share_E_MCH*P_ENE^(1 - sigma_KE) + (1 - share_E_MCH)*PK_MCH^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_VAR = (share_E_VAR*P_ENE^(1 - sigma_KE) + (1 - share_E_VAR)*PK_VAR^(1 - sigma_KE))^(1/(1 - sigma_KE))
    # PKE_PAT = (share_E_PAT*P_ENE^(1 - sigma_KE) + (1 - share_E_PAT)*PK_PAT^(1 - sigma_KE))^(1/(1 - sigma_KE))
    share_E_j = p[[177, 182, 187, 192, 197, 202, 206]].reshape(column)
    PK_j = z[173:228:9]
    out[160:167] = share_E_j * power_slope(P_ENE, 1 - sigma_KE) * power_slope(share_E_j * P_ENE**(1 - sigma_KE) + (1 - share_E_j) * PK_j**(1 - sigma_KE), 1 / (1 - sigma_KE))  # by P_ENE
    out[167:174] = (1 - share_E_j) * power_slope(PK_j, 1 - sigma_KE) * power_slope(share_E_j * P_ENE**(1 - sigma_KE) + (1 - share_E_j) * PK_j**(1 - sigma_KE), 1 / (1 - sigma_KE))  # by PK_j

    # inputs_PAT = VF_PAT/(tau_PAT*VF0_PAT)
    tau_PAT = z[230]
    out[174] = 1 / tau_PAT / VF0_PAT  # by VF_PAT
    out[175] = -VF_PAT / tau_PAT**2 / VF0_PAT  # by tau_PAT

    # Omega_H_CGS = phi*H_index_CGS/(phi/2 + H_index_CGS)
    # Omega_R_CGS = phi*KV_index_CGS/(phi/2 + KV_index_CGS)
    # Omega_R_EOM = phi*KV_index_EOM/(phi/2 + KV_index_EOM)
    # Omega_H_SRV = phi*H_index_SRV/(phi/2 + H_index_SRV)
    # Omega_R_SRV = phi*KV_index_SRV/(phi/2 + KV_index_SRV)
    # Omega_H_ENE = phi*H_index_ENE/(phi/2 + H_index_ENE)
    # Omega_R_ENE = phi*KV_index_ENE/(phi/2 + KV_index_ENE)
    # Omega_H_MCH = phi*H_index_MCH/(phi/2 + H_index_MCH)
    # Omega_R_MCH = phi*KV_index_MCH/(phi/2 + KV_index_MCH)
    # Omega_H_VAR = phi*H_index_VAR/(phi/2 + H_index_VAR)
    each_j_4 = z[[251, 253, 261, 266, 268, 273, 275, 280, 282, 287]]
    out[176:186] = phi / (each_j_4 + phi / 2) - phi * each_j_4 / (each_j_4 + phi / 2)**2  # by each_j_4

    # Omega_H_EOM = boost*phi*H_index_EOM/(phi/2 + H_index_EOM)
    H_index_EOM = z[259]
    out[186] = boost * phi / (H_index_EOM + phi / 2) - boost * phi * H_index_EOM / (H_index_EOM + phi / 2)**2  # by H_index_EOM

    # V_PUB = V0_PUB*labour_PUB
    out[187] = V0_PUB  # by labour_PUB

    # E_PUB = E0_PUB*labour_PUB
    out[188] = E0_PUB  # by labour_PUB

    # wages = wH*H_supply + wL*L_supply
    H_supply = z[310]
    out[189] = H_supply  # by wH
    out[190] = wH  # by H_supply
    L_supply = z[311]
    out[191] = L_supply  # by wL
    out[192] = wL  # by L_supply

    # outlay_CGS = wH*H_CGS + wL*L_CGS + PV_CGS*V_CGS + P_ENE*E_CGS
    # outlay_EOM = wH*H_EOM + wL*L_EOM + PV_EOM*V_EOM + P_ENE*E_EOM
    # outlay_SRV = wH*H_SRV + wL*L_SRV + PV_SRV*V_SRV + P_ENE*E_SRV
    # outlay_ENE = wH*H_ENE + wL*L_ENE + PV_ENE*V_ENE + P_ENE*E_ENE
    # outlay_MCH = wH*H_MCH + wL*L_MCH + PV_MCH*V_MCH + P_ENE*E_MCH
    # outlay_VAR = wH*H_VAR + wL*L_VAR + PV_VAR*V_VAR + P_ENE*E_VAR
    # outlay_PAT = wH*H_PAT + wL*L_PAT + PV_PAT*V_PAT + P_ENE*E_PAT
    H_j_ = z[141:154:2]
    out[193:200] = H_j_  # by wH
    out[200:207] = wH  # by H_j_
    L_j = z[142:155:2]
    out[207:214] = L_j  # by wL
    out[214:221] = wL  # by L_j
    V_j = z[110:141:5]
    out[221:228] = V_j  # by PV_j
    PV_j = z[171:226:9]
    out[228:235] = PV_j  # by V_j
    E_j = z[109:140:5]
    out[235:242] = E_j  # by P_ENE
    out[242:249] = P_ENE  # by E_j

    # term_5 = PJ*J_CGS
    # term_6 = PJ*J_EOM
    # term_7 = PJ*J_SRV
    # term_8 = PJ*J_ENE
    # term_9 = PJ*J_MCH
    # term_10 = PJ*J_VAR
    # term_11 = PJ*J_PAT
    J_j = z[303:310]
    out[249:256] = J_j  # by PJ
    out[256:263] = PJ  # by J_j

    # PKLE_CGS = (share_labour_CGS*w_CGS^(1 - sigma_KLE) + (1 - share_labour_CGS)*PKE_CGS^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_EOM = (share_labour_EOM*w_EOM^(1 - sigma_KLE) + (1 - share_labour_EOM)*PKE_EOM^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_SRV = (share_labour_SRV*w_SRV^(1 - sigma_KLE) + (1 - share_labour_SRV)*PKE_SRV^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_ENE = (share_labour_ENE*w_ENE^(1 - sigma_KLE) + (1 - share_labour_ENE)*PKE_ENE^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_MCH = (share_labour_MCH*w_MCH^(1 - sigma_KLE) + (1 - share_labour_MCH)*PKE_MCH^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_VAR = (share_labour_VAR*w_VAR^(1 - sigma_KLE) + (1 - share_labour_VAR)*PKE_VAR^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    # PKLE_PAT = (share_labour_PAT*w_PAT^(1 - sigma_KLE) + (1 - share_labour_PAT)*PKE_PAT^(1 - sigma_KLE))^(1/(1 - sigma_KLE))
    share_labour_j = p[[176, 181, 186, 191, 196, 201, 205]].reshape(column)
    w_j = z[172:227:9]
    PKE_j = z[174:229:9]
    out[263:270] = share_labour_j * power_slope(w_j, 1 - sigma_KLE) * power_slope(share_labour_j * w_j**(1 - sigma_KLE) + (1 - share_labour_j) * PKE_j**(1 - sigma_KLE), 1 / (1 - sigma_KLE))  # by w_j
    out[270:277] = (1 - share_labour_j) * power_slope(PKE_j, 1 - sigma_KLE) * power_slope(share_labour_j * w_j**(1 - sigma_KLE) + (1 - share_labour_j) * PKE_j**(1 - sigma_KLE), 1 / (1 - sigma_KLE))  # by PKE_j

    # A_CGS = Omega_H_CGS*Omega_R_CGS*XW_CGS/X_CGS
    # B_CGS = Omega_H_CGS*Omega_R_CGS*I_CGS/XH_CGS
    # A_EOM = Omega_H_EOM*Omega_R_EOM*XW_EOM/X_EOM
    # B_EOM = Omega_H_EOM*Omega_R_EOM*I_EOM/XH_EOM
    # A_SRV = Omega_H_SRV*Omega_R_SRV*XW_SRV/X_SRV
    # B_SRV = Omega_H_SRV*Omega_R_SRV*I_SRV/XH_SRV
    # A_ENE = Omega_H_ENE*Omega_R_ENE*XW_ENE/X_ENE
    # B_ENE = Omega_H_ENE*Omega_R_ENE*I_ENE/XH_ENE
    # A_MCH = Omega_H_MCH*Omega_R_MCH*XW_MCH/X_MCH
    # B_MCH = Omega_H_MCH*Omega_R_MCH*I_MCH/XH_MCH
    Omega_R_j = z[[254, 254, 262, 262, 269, 269, 276, 276, 283, 283]]
    each_j_5 = z[[63, 91, 68, 94, 73, 97, 78, 100, 83, 103]]
    X_j = z[[61, 62, 66, 67, 71, 72, 76, 77, 81, 82]]
    out[277:287] = Omega_R_j * each_j_5 / X_j  # by Omega_H_j
    Omega_H_j = z[[252, 252, 260, 260, 267, 267, 274, 274, 281, 281]]
    out[287:297] = Omega_H_j * each_j_5 / X_j  # by Omega_R_j
    out[297:307] = Omega_H_j * Omega_R_j / X_j  # by each_j_5
    out[307:317] = -Omega_H_j * Omega_R_j * each_j_5 / X_j**2  # by X_j

    # A_VAR = Omega_H_VAR*Omega_R_VAR*XW_VAR/X_VAR
    Omega_R_VAR = z[289]
    out[317] = Omega_R_VAR * XW_VAR / X_VAR  # by Omega_H_VAR
    Omega_H_VAR = z[288]
    out[318] = Omega_H_VAR * Omega_R_VAR / X_VAR  # by XW_VAR
    out[319] = -Omega_H_VAR * Omega_R_VAR * XW_VAR / X_VAR**2  # by X_VAR

    # demand_CGS = share_C_CGS*C*(PC/P_CGS)^sigma_C + share_J_CGS*J + share_CGS_in_CGS*V_CGS + share_CGS_in_EOM*V_EOM + share_CGS_in_SRV*V_SRV + share_CGS_in_ENE*V_ENE + share_CGS_in_MCH*V_MCH + share_CGS_in_VAR*V_VAR + share_CGS_in_PAT*V_PAT + share_CGS_in_OFF*V_OFF + share_CGS_in_PUB*V_PUB
    # demand_EOM = share_C_EOM*C*(PC/P_EOM)^sigma_C + share_J_EOM*J + share_EOM_in_CGS*V_CGS + share_EOM_in_EOM*V_EOM + share_EOM_in_SRV*V_SRV + share_EOM_in_ENE*V_ENE + share_EOM_in_MCH*V_MCH + share_EOM_in_VAR*V_VAR + share_EOM_in_PAT*V_PAT + share_EOM_in_OFF*V_OFF + share_EOM_in_PUB*V_PUB
    # demand_SRV = share_C_SRV*C*(PC/P_SRV)^sigma_C + share_J_SRV*J + share_SRV_in_CGS*V_CGS + share_SRV_in_EOM*V_EOM + share_SRV_in_SRV*V_SRV + share_SRV_in_ENE*V_ENE + share_SRV_in_MCH*V_MCH + share_SRV_in_VAR*V_VAR + share_SRV_in_PAT*V_PAT + share_SRV_in_OFF*V_OFF + share_SRV_in_PUB*V_PUB
    # demand_MCH = share_C_MCH*C*(PC/P_MCH)^sigma_C + share_J_MCH*J + share_MCH_in_CGS*V_CGS + share_MCH_in_EOM*V_EOM + share_MCH_in_SRV*V_SRV + share_MCH_in_ENE*V_ENE + share_MCH_in_MCH*V_MCH + share_MCH_in_VAR*V_VAR + share_MCH_in_PAT*V_PAT + share_MCH_in_OFF*V_OFF + share_MCH_in_PUB*V_PUB
    share_C_j = p[[136, 144, 152, 168]].reshape(column)
    P_j = z[[92, 95, 98, 104]]
    out[320:324] = share_C_j * (PC / P_j)**sigma_C  # by C
    out[324:328] = share_C_j * C * power_slope(PC / P_j, sigma_C) / P_j  # by PC
    out[328:332] = -share_C_j * C * PC * power_slope(PC / P_j, sigma_C) / P_j**2  # by P_j
    share_J_j = p[[137, 145, 153, 169]].reshape(column)
    out[332:336] = share_J_j  # by J
    share_j_ = p[43:47].reshape(column)
    out[336:340] = share_j_  # by V_CGS
    share_j_2 = p[53:57].reshape(column)
    out[340:344] = share_j_2  # by V_EOM
    share_j_3 = p[63:67].reshape(column)
    out[344:348] = share_j_3  # by V_SRV
    share_j_4 = p[73:77].reshape(column)
    out[348:352] = share_j_4  # by V_ENE
    share_j_5 = p[83:87].reshape(column)
    out[352:356] = share_j_5  # by V_MCH
    share_j_6 = p[93:97].reshape(column)
    out[356:360] = share_j_6  # by V_VAR
    share_j_7 = p[103:107].reshape(column)
    out[360:364] = share_j_7  # by V_PAT
    share_j_9 = p[123:127].reshape(column)
    out[364:368] = share_j_9  # by V_PUB

    # demand_ENE = share_C_ENE*C*(PC/P_ENE)^sigma_C + share_J_ENE*J + E_CGS + E_EOM + E_SRV + E_ENE + E_MCH + E_VAR + E_PAT + E_OFF + E_PUB
    out[368] = share_C_ENE * (PC / P_ENE)**sigma_C  # by C
    out[369] = share_C_ENE * C * power_slope(PC / P_ENE, sigma_C) / P_ENE  # by PC
    out[370] = -share_C_ENE * C * PC * power_slope(PC / P_ENE, sigma_C) / P_ENE**2  # by P_ENE
    out[371] = share_J_ENE  # by J
    out[372] = 1  # by E_CGS
    out[373] = 1  # by E_EOM
    out[374] = 1  # by E_SRV
    out[375] = 1  # by E_ENE
    out[376] = 1  # by E_MCH
    out[377] = 1  # by E_VAR
    out[378] = 1  # by E_PAT
    out[379] = 1  # by E_PUB

    # outlay_PUB = wH*H_PUB + wL*L_PUB + PV_PUB*V_PUB + P_ENE*E_PUB
    out[380] = H_PUB  # by wH
    out[381] = wH  # by H_PUB
    out[382] = L_PUB  # by wL
    out[383] = wL  # by L_PUB
    V_PUB = z[296]
    out[384] = V_PUB  # by PV_PUB
    PV_PUB = z[314]
    out[385] = PV_PUB  # by V_PUB
    E_PUB = z[300]
    out[386] = E_PUB  # by P_ENE
    out[387] = P_ENE  # by E_PUB

    # outlay_OFF = wH*H_OFF + wL*L_OFF + PV_OFF*V_OFF + P_ENE*E_OFF
    out[388] = H_OFF  # by wH
    out[389] = wH  # by H_OFF
    out[390] = L_OFF  # by wL
    out[391] = wL  # by L_OFF
    V_OFF = z[294]
    out[392] = V_OFF  # by PV_OFF
    E_OFF = z[295]
    out[393] = E_OFF  # by P_ENE

    # total: a sum of 26 terms
    constant = np.array([
        1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
    ], dtype=float).reshape(column)
    out[394:420] = constant

    # KLE_CGS = inputs_CGS*(c_CGS/PKLE_CGS)^sigma_top
    # KLE_EOM = inputs_EOM*(c_EOM/PKLE_EOM)^sigma_top
    # KLE_SRV = inputs_SRV*(c_SRV/PKLE_SRV)^sigma_top
    # KLE_ENE = inputs_ENE*(c_ENE/PKLE_ENE)^sigma_top
    # KLE_MCH = inputs_MCH*(c_MCH/PKLE_MCH)^sigma_top
    # KLE_VAR = inputs_VAR*(c_VAR/PKLE_VAR)^sigma_top
    # KLE_PAT = inputs_PAT*(c_PAT/PKLE_PAT)^sigma_top
    c_j = z[107:138:5]
    PKLE_j = z[175:230:9]
    out[420:427] = (c_j / PKLE_j)**sigma_top  # by inputs_j
    inputs_j = z[[176, 185, 194, 203, 212, 221, 231]]
    out[427:434] = inputs_j * power_slope(c_j / PKLE_j, sigma_top) / PKLE_j  # by c_j
    out[434:441] = -inputs_j * c_j * power_slope(c_j / PKLE_j, sigma_top) / PKLE_j**2  # by PKLE_j

    # absorbed_CGS = (lambda0 + scale*(lambda1*A_CGS + lambda2*B_CGS))*(1 - tau_CGS/frontier)
    # absorbed_EOM = (lambda0 + scale*(lambda1*A_EOM + lambda2*B_EOM))*(1 - tau_EOM/frontier)
    # absorbed_SRV = (lambda0 + scale*(lambda1*A_SRV + lambda2*B_SRV))*(1 - tau_SRV/frontier)
    # absorbed_ENE = (lambda0 + scale*(lambda1*A_ENE + lambda2*B_ENE))*(1 - tau_ENE/frontier)
    # absorbed_MCH = (lambda0 + scale*(lambda1*A_MCH + lambda2*B_MCH))*(1 - tau_MCH/frontier)
    scale = z[250]
    tau_j = z[65:86:5]
    frontier = z[257]
    out[441:446] = scale * lambda1 * (1 - tau_j / frontier)  # by A_j
    out[446:451] = scale * lambda2 * (1 - tau_j / frontier)  # by B_j
    A_j = z[[255, 263, 270, 277, 284]]
    B_j = z[[256, 264, 271, 278, 285]]
    out[451:456] = -(lambda0 + scale * (lambda1 * A_j + lambda2 * B_j)) / frontier  # by tau_j
    out[456:461] = tau_j * (lambda0 + scale * (lambda1 * A_j + lambda2 * B_j)) / frontier**2  # by frontier

    # absorbed_VAR = (lambda0 + scale*(lambda1*A_VAR + lambda2*B_VAR))*(1 - tau_VAR/frontier)
    out[461] = scale * lambda1 * (1 - tau_VAR / frontier)  # by A_VAR
    B_VAR = z[291]
    A_VAR = z[290]
    out[462] = -(lambda0 + scale * (lambda2 * B_VAR + lambda1 * A_VAR)) / frontier  # by tau_VAR
    out[463] = tau_VAR * (lambda0 + scale * (lambda2 * B_VAR + lambda1 * A_VAR)) / frontier**2  # by frontier

    # offshore_cash_flow = X0_OFF - outlay_OFF - PJ*J0_OFF
    out[464] = -1  # by outlay_OFF
    out[465] = -J0_OFF  # by PJ

    # KE_CGS = KLE_CGS*(PKLE_CGS/PKE_CGS)^sigma_KLE
    # KE_EOM = KLE_EOM*(PKLE_EOM/PKE_EOM)^sigma_KLE
    # KE_SRV = KLE_SRV*(PKLE_SRV/PKE_SRV)^sigma_KLE
    # ... and 11 more of this shape
    PKLE_j_ = z[[175, 184, 193, 202, 211, 220, 229, 175, 184, 193, 202, 211, 220, 229]]
    each_j_6 = z[[174, 183, 192, 201, 210, 219, 228, 172, 181, 190, 199, 208, 217, 226]]
    out[466:480] = (PKLE_j_ / each_j_6)**sigma_KLE  # by KLE_j
    KLE_j = z[[177, 186, 195, 204, 213, 222, 232, 177, 186, 195, 204, 213, 222, 232]]
    out[480:494] = KLE_j * power_slope(PKLE_j_ / each_j_6, sigma_KLE) / each_j_6  # by PKLE_j_
    out[494:508] = -KLE_j * PKLE_j_ * power_slope(PKLE_j_ / each_j_6, sigma_KLE) / each_j_6**2  # by each_j_6

    # K_CGS = KE_CGS*(PKE_CGS/PK_CGS)^sigma_KE
    # K_EOM = KE_EOM*(PKE_EOM/PK_EOM)^sigma_KE
    # K_SRV = KE_SRV*(PKE_SRV/PK_SRV)^sigma_KE
    # K_ENE = KE_ENE*(PKE_ENE/PK_ENE)^sigma_KE
    # K_MCH = KE_MCH*(PKE_MCH/PK_MCH)^sigma_KE
    # K_VAR = KE_VAR*(PKE_VAR/PK_VAR)^sigma_KE
    # K_PAT = KE_PAT*(PKE_PAT/PK_PAT)^sigma_KE
    out[508:515] = (PKE_j / PK_j)**sigma_KE  # by KE_j
    KE_j = z[[178, 187, 196, 205, 214, 223, 233]]
    out[515:522] = KE_j * power_slope(PKE_j / PK_j, sigma_KE) / PK_j  # by PKE_j
    out[522:529] = -KE_j * PKE_j * power_slope(PKE_j / PK_j, sigma_KE) / PK_j**2  # by PK_j

    # equation 1: years = years(-1) + growth
    out[529] = 1  # by years
    out[530] = -1  # by years_lag

    # equation 2 'Population': N = (1 + n)^years
    out[531] = 1  # by N
    out[532] = -exponent_slope(n + 1, years)  # by years

    # equation 3 'World prices': world_prices = (1 + inflation)^years
    out[533] = 1  # by world_prices
    out[534] = -exponent_slope(inflation + 1, years)  # by years

    # equation 4 'CGS: unit cost': c_CGS = (share_V_CGS*PV_CGS^(1 - sigma_top) + (1 - share_V_CGS)*PKLE_CGS^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 9 'EOM: unit cost': c_EOM = (share_V_EOM*PV_EOM^(1 - sigma_top) + (1 - share_V_EOM)*PKLE_EOM^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 14 'SRV: unit cost': c_SRV = (share_V_SRV*PV_SRV^(1 - sigma_top) + (1 - share_V_SRV)*PKLE_SRV^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 19 'ENE: unit cost': c_ENE = (share_V_ENE*PV_ENE^(1 - sigma_top) + (1 - share_V_ENE)*PKLE_ENE^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 24 'MCH: unit cost': c_MCH = (share_V_MCH*PV_MCH^(1 - sigma_top) + (1 - share_V_MCH)*PKLE_MCH^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 29 'VAR: unit cost': c_VAR = (share_V_VAR*PV_VAR^(1 - sigma_top) + (1 - share_V_VAR)*PKLE_VAR^(1 - sigma_top))^(1/(1 - sigma_top))
    # equation 33 'PAT: unit cost': c_PAT = (share_V_PAT*PV_PAT^(1 - sigma_top) + (1 - share_V_PAT)*PKLE_PAT^(1 - sigma_top))^(1/(1 - sigma_top))
    out[535:542] = 1  # by c_j
    share_V_j = p[[175, 180, 185, 190, 195, 200, 204]].reshape(column)
    out[542:549] = -share_V_j * power_slope(PV_j, 1 - sigma_top) * power_slope(share_V_j * PV_j**(1 - sigma_top) + (1 - share_V_j) * PKLE_j**(1 - sigma_top), 1 / (1 - sigma_top))  # by PV_j
    out[549:556] = -(1 - share_V_j) * power_slope(PKLE_j, 1 - sigma_top) * power_slope(share_V_j * PV_j**(1 - sigma_top) + (1 - share_V_j) * PKLE_j**(1 - sigma_top), 1 / (1 - sigma_top))  # by PKLE_j

    # equation 5 'CGS: materials': V_CGS = V0_CGS*inputs_CGS*(c_CGS/PV_CGS)^sigma_top
    # equation 6 'CGS: energy': E_CGS = E0_CGS*KE_CGS*(PKE_CGS/P_ENE)^sigma_KE
    # equation 7 'CGS: other capital': KM_CGS = KM0_CGS*K_CGS*(PK_CGS/PKM)^sigma_K
    # ... and 39 more of this shape
    out[556:598] = 1  # by each_j_7
    V_j_CGS = p[[
        41, 40, 174, 133, 51, 50, 179, 141, 61, 60, 184, 149, 71, 70, 189, 157, 81, 80, 194, 165, 91, 90, 199, 101,
        100, 203, 38, 39, 48, 49, 58, 59, 68, 69, 78, 79, 88, 89, 98, 99, 118, 119,
    ]].reshape(column)
    each_j_9 = z[[
        107, 174, 173, 173, 112, 183, 182, 182, 117, 192, 191, 191, 122, 201, 200, 200, 127, 210, 209, 209, 132,
        219, 218, 137, 228, 227, 172, 172, 181, 181, 190, 190, 199, 199, 208, 208, 217, 217, 226, 226, 245, 245,
    ]]
    each_j_10 = z[[
        171, 101, 45, 46, 180, 101, 45, 46, 189, 101, 45, 46, 198, 101, 45, 46, 207, 101, 45, 46, 216, 101, 45, 225,
        101, 45, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39,
    ]]
    sigma_j_ = p[[
        8, 9, 2, 2, 8, 9, 2, 2, 8, 9, 2, 2, 8, 9, 2, 2, 8, 9, 2, 2, 8, 9, 2, 8, 9, 2, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
        4, 4, 4, 4, 4, 4,
    ]].reshape(column)
    out[598:640] = -V_j_CGS * (each_j_9 / each_j_10)**sigma_j_  # by each_j_8
    each_j_8 = z[[
        176, 178, 179, 179, 185, 187, 188, 188, 194, 196, 197, 197, 203, 205, 206, 206, 212, 214, 215, 215, 221,
        223, 224, 231, 233, 234, 235, 235, 236, 236, 237, 237, 238, 238, 239, 239, 240, 240, 241, 241, 244, 244,
    ]]
    out[640:682] = -V_j_CGS * each_j_8 * power_slope(each_j_9 / each_j_10, sigma_j_) / each_j_10  # by each_j_9
    out[682:724] = V_j_CGS * each_j_8 * each_j_9 * power_slope(each_j_9 / each_j_10, sigma_j_) / each_j_10**2  # by each_j_10

    # equation 51 'OFF: human capital (B.14)': H_OFF = H0_OFF*labour_OFF*(w_OFF/wH)^sigma_HL
    out[724] = 1  # by H_OFF
    labour_OFF = z[242]
    w_OFF = z[243]
    out[725] = -H0_OFF * labour_OFF * power_slope(w_OFF / wH, sigma_HL) / wH  # by w_OFF
    out[726] = H0_OFF * labour_OFF * w_OFF * power_slope(w_OFF / wH, sigma_HL) / wH**2  # by wH

    # equation 52 'OFF: other labour (B.15)': L_OFF = L0_OFF*labour_OFF*(w_OFF/wL)^sigma_HL
    out[727] = 1  # by L_OFF
    out[728] = -L0_OFF * labour_OFF * power_slope(w_OFF / wL, sigma_HL) / wL  # by w_OFF
    out[729] = L0_OFF * labour_OFF * w_OFF * power_slope(w_OFF / wL, sigma_HL) / wL**2  # by wL

    # equation 55 'User cost of other capital (B.20)': PKM*user_cost0_M = PJ - (1 - delta_M)*PJ(1)/interest_next
    out[730] = user_cost0_M  # by PKM
    out[731] = -1  # by PJ
    interest_next = z[246]
    out[732] = (1 - delta_M) / interest_next  # by PJ_lead

    # equation 56 'User cost of R&D-based capital (B.18, B.22)': PKV*user_cost0_V = R^(1/(1 - sigma_KV))*(PH_VAR - (1 - delta_V)*PH_VAR(1)/interest_next)
    out[733] = user_cost0_V  # by PKV
    out[734] = -(PH_VAR - (1 - delta_V) * PH_VAR_lead / interest_next) * power_slope(R, 1 / (1 - sigma_KV))  # by R
    out[735] = -R**(1 / (1 - sigma_KV))  # by PH_VAR
    out[736] = (1 - delta_V) * R**(1 / (1 - sigma_KV)) / interest_next  # by PH_VAR_lead

    # equation 57 'CGS: technology (B.3, B.8)': VF_CGS = s*(XH0_CGS*(XH_CGS/XH0_CGS)^(1/s) + XW0_CGS*(XW_CGS/XW0_CGS)^(1/s))
    # equation 61 'EOM: technology (B.3, B.8)': VF_EOM = s*(XH0_EOM*(XH_EOM/XH0_EOM)^(1/s) + XW0_EOM*(XW_EOM/XW0_EOM)^(1/s))
    # equation 65 'SRV: technology (B.3, B.8)': VF_SRV = s*(XH0_SRV*(XH_SRV/XH0_SRV)^(1/s) + XW0_SRV*(XW_SRV/XW0_SRV)^(1/s))
    # equation 69 'ENE: technology (B.3, B.8)': VF_ENE = s*(XH0_ENE*(XH_ENE/XH0_ENE)^(1/s) + XW0_ENE*(XW_ENE/XW0_ENE)^(1/s))
    # equation 73 'MCH: technology (B.3, B.8)': VF_MCH = s*(XH0_MCH*(XH_MCH/XH0_MCH)^(1/s) + XW0_MCH*(XW_MCH/XW0_MCH)^(1/s))
    out[737:742] = 1  # by VF_j
    XH_j_CGS = p[130:163:8].reshape(column)
    out[742:747] = -s * XH_j_CGS * power_slope(XH_j / XH_j_CGS, 1 / s) / XH_j_CGS  # by XH_j
    XW_j_CGS = p[131:164:8].reshape(column)
    XW_j = z[63:84:5]
    out[747:752] = -s * XW_j_CGS * power_slope(XW_j / XW_j_CGS, 1 / s) / XW_j_CGS  # by XW_j

    # equation 58 'CGS: supply at home (B.10)': PH_CGS = c_CGS/tau_CGS*(XH_CGS/XH0_CGS)^((1 - s)/s)
    # equation 62 'EOM: supply at home (B.10)': PH_EOM = c_EOM/tau_EOM*(XH_EOM/XH0_EOM)^((1 - s)/s)
    # equation 66 'SRV: supply at home (B.10)': PH_SRV = c_SRV/tau_SRV*(XH_SRV/XH0_SRV)^((1 - s)/s)
    # equation 70 'ENE: supply at home (B.10)': PH_ENE = c_ENE/tau_ENE*(XH_ENE/XH0_ENE)^((1 - s)/s)
    # equation 74 'MCH: supply at home (B.10)': PH_MCH = c_MCH/tau_MCH*(XH_MCH/XH0_MCH)^((1 - s)/s)
    out[752:757] = 1  # by PH_j
    out[757:762] = -(XH_j / XH_j_CGS)**((1 - s) / s) / tau_j  # by c_j_
    c_j_ = z[107:128:5]
    out[762:767] = c_j_ * (XH_j / XH_j_CGS)**((1 - s) / s) / tau_j**2  # by tau_j
    out[767:772] = -c_j_ * power_slope(XH_j / XH_j_CGS, (1 - s) / s) / tau_j / XH_j_CGS  # by XH_j

    # equation 59 'CGS: exports (B.11)': 1 + alpha2*started = c_CGS/tau_CGS*(XW_CGS/XW0_CGS)^((1 - s)/s)
    # equation 63 'EOM: exports (B.11)': 1 + alpha2*started = c_EOM/tau_EOM*(XW_EOM/XW0_EOM)^((1 - s)/s)
    # equation 67 'SRV: exports (B.11)': 1 + alpha2*started = c_SRV/tau_SRV*(XW_SRV/XW0_SRV)^((1 - s)/s)
    # equation 71 'ENE: exports (B.11)': 1 + alpha2*started = c_ENE/tau_ENE*(XW_ENE/XW0_ENE)^((1 - s)/s)
    # equation 75 'MCH: exports (B.11)': 1 + alpha2*started = c_MCH/tau_MCH*(XW_MCH/XW0_MCH)^((1 - s)/s)
    out[772:777] = -(XW_j / XW_j_CGS)**((1 - s) / s) / tau_j  # by c_j_
    out[777:782] = c_j_ * (XW_j / XW_j_CGS)**((1 - s) / s) / tau_j**2  # by tau_j
    out[782:787] = -c_j_ * power_slope(XW_j / XW_j_CGS, (1 - s) / s) / tau_j / XW_j_CGS  # by XW_j

    # equation 60 'CGS: output': X_CGS = XH_CGS + XW_CGS
    # equation 64 'EOM: output': X_EOM = XH_EOM + XW_EOM
    # equation 68 'SRV: output': X_SRV = XH_SRV + XW_SRV
    # equation 72 'ENE: output': X_ENE = XH_ENE + XW_ENE
    # equation 76 'MCH: output': X_MCH = XH_MCH + XW_MCH
    # equation 85 'VAR: output': X_VAR = XH_VAR + XW_VAR
    out[787:793] = 1  # by X_j_
    out[793:799] = -1  # by XH_j_
    out[799:805] = -1  # by XW_j_

    # equation 77 'Production of patents (B.3)': XR = XR0*R^s1*(VF_PAT/VF0_PAT)^s
    out[805] = 1  # by XR
    out[806] = -XR0 * (VF_PAT / VF0_PAT)**s * power_slope(R, s1)  # by R
    out[807] = -XR0 * R**s1 * power_slope(VF_PAT / VF0_PAT, s) / VF0_PAT  # by VF_PAT

    # equation 78 'Supply of patents (B.10)': (1 + beta)*PR*XR*s = c_PAT*VF_PAT/tau_PAT
    out[808] = (beta + 1) * XR * s  # by PR
    out[809] = (beta + 1) * PR * s  # by XR
    out[810] = -VF_PAT / tau_PAT  # by c_PAT
    out[811] = -c_PAT / tau_PAT  # by VF_PAT
    out[812] = c_PAT * VF_PAT / tau_PAT**2  # by tau_PAT

    # equation 79 'Stock of patents': R = R(-1) + growth*XR
    out[813] = 1  # by R
    out[814] = -1  # by R_lag
    out[815] = -growth  # by XR

    # equation 80 'Displacement of patents': survival = 1 - (started*growth_on - growth)*XR/R(-1)
    out[816] = 1  # by survival
    out[817] = (started * growth_on - growth) / R_lag  # by XR
    out[818] = -(started * growth_on - growth) * XR / R_lag**2  # by R_lag

    # equation 81 'Free entry (B.25)': PR = profit + survival(1)*(1 - expected_loss)*PR(1)/interest_next
    out[819] = 1  # by PR
    out[820] = -1  # by profit
    expected_loss = z[247]
    out[821] = -PR_lead * (1 - expected_loss) / interest_next  # by survival_lead
    out[822] = survival_lead * PR_lead / interest_next  # by expected_loss
    out[823] = -survival_lead * (1 - expected_loss) / interest_next  # by PR_lead

    # equation 82 'VAR: technology (B.3, B.8)': VF_VAR = R*s*(XH0_VAR/markup*firm_at_home^(1/s) + XW0_VAR*firm_abroad^(1/s))
    out[824] = 1  # by VF_VAR
    firm_abroad = z[249]
    firm_at_home = z[248]
    out[825] = -s * (XW0_VAR * firm_abroad**(1 / s) + XH0_VAR * firm_at_home**(1 / s) / markup)  # by R
    out[826] = -R * s * XH0_VAR * power_slope(firm_at_home, 1 / s) / markup  # by firm_at_home
    out[827] = -R * s * XW0_VAR * power_slope(firm_abroad, 1 / s)  # by firm_abroad

    # equation 83 'VAR: monopoly price at home (B.10, B.24)': PH_VAR = c_VAR/tau_VAR*firm_at_home^((1 - s)/s)
    out[828] = 1  # by PH_VAR
    out[829] = -firm_at_home**((1 - s) / s) / tau_VAR  # by c_VAR
    out[830] = c_VAR * firm_at_home**((1 - s) / s) / tau_VAR**2  # by tau_VAR
    out[831] = -c_VAR * power_slope(firm_at_home, (1 - s) / s) / tau_VAR  # by firm_at_home

    # equation 84 'VAR: exports (B.11)': 1 + alpha3*started = c_VAR/tau_VAR*firm_abroad^((1 - s)/s)
    out[832] = -firm_abroad**((1 - s) / s) / tau_VAR  # by c_VAR
    out[833] = c_VAR * firm_abroad**((1 - s) / s) / tau_VAR**2  # by tau_VAR
    out[834] = -c_VAR * power_slope(firm_abroad, (1 - s) / s) / tau_VAR  # by firm_abroad

    # equation 86 'Profit of one R&D firm (B.9)': R*profit = PH_VAR*XH_VAR + (1 + alpha3*started)*XW_VAR - c_VAR*VF_VAR/tau_VAR
    out[835] = profit  # by R
    out[836] = R  # by profit
    out[837] = -XH_VAR  # by PH_VAR
    out[838] = -PH_VAR  # by XH_VAR
    out[839] = -(alpha3 * started + 1)  # by XW_VAR
    out[840] = VF_VAR / tau_VAR  # by c_VAR
    out[841] = c_VAR / tau_VAR  # by VF_VAR
    out[842] = -c_VAR * VF_VAR / tau_VAR**2  # by tau_VAR

    # equation 87 'Investment in R&D-based capital (B.21)': XH_VAR*user_cost0_V = 0 + KV_CGS*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_CGS(-1)*R(-1)^(1/(1 - sigma_KV)) + KV_EOM*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_EOM(-1)*R(-1)^(1/(1 - sigma_KV)) + KV_SRV*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_SRV(-1)*R(-1)^(1/(1 - sigma_KV)) + KV_ENE*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_ENE(-1)*R(-1)^(1/(1 - s ...
    out[843] = user_cost0_V  # by XH_VAR
    out[844] = -R**(1 / (1 - sigma_KV))  # by KV_CGS
    out[845] = -KV_CGS * power_slope(R, 1 / (1 - sigma_KV)) - KV_EOM * power_slope(R, 1 / (1 - sigma_KV)) - KV_SRV * power_slope(R, 1 / (1 - sigma_KV)) - KV_ENE * power_slope(R, 1 / (1 - sigma_KV)) - KV_MCH * power_slope(R, 1 / (1 - sigma_KV))  # by R
    out[846] = (1 - delta_V) * R_lag**(1 / (1 - sigma_KV))  # by KV_CGS_lag
    out[847] = (1 - delta_V) * KV_CGS_lag * power_slope(R_lag, 1 / (1 - sigma_KV)) + (1 - delta_V) * KV_EOM_lag * power_slope(R_lag, 1 / (1 - sigma_KV)) + (1 - delta_V) * KV_SRV_lag * power_slope(R_lag, 1 / (1 - sigma_KV)) + (1 - delta_V) * KV_ENE_lag * power_slope(R_lag, 1 / (1 - sigma_KV)) + (1 - delta_V) * KV_MCH_lag * power_slope(R_lag, 1 / (1 - sigma_KV))  # by R_lag
    out[848] = -R**(1 / (1 - sigma_KV))  # by KV_EOM
    out[849] = (1 - delta_V) * R_lag**(1 / (1 - sigma_KV))  # by KV_EOM_lag
    out[850] = -R**(1 / (1 - sigma_KV))  # by KV_SRV
    out[851] = (1 - delta_V) * R_lag**(1 / (1 - sigma_KV))  # by KV_SRV_lag
    out[852] = -R**(1 / (1 - sigma_KV))  # by KV_ENE
    out[853] = (1 - delta_V) * R_lag**(1 / (1 - sigma_KV))  # by KV_ENE_lag
    out[854] = -R**(1 / (1 - sigma_KV))  # by KV_MCH
    out[855] = (1 - delta_V) * R_lag**(1 / (1 - sigma_KV))  # by KV_MCH_lag

    # equation 88 'CGS: absorbed productivity (B.4)': tau_CGS = tau_CGS(-1)*(1 + growth*absorbed_CGS)
    # equation 89 'EOM: absorbed productivity (B.4)': tau_EOM = tau_EOM(-1)*(1 + growth*absorbed_EOM)
    # equation 90 'SRV: absorbed productivity (B.4)': tau_SRV = tau_SRV(-1)*(1 + growth*absorbed_SRV)
    # equation 91 'ENE: absorbed productivity (B.4)': tau_ENE = tau_ENE(-1)*(1 + growth*absorbed_ENE)
    # equation 92 'MCH: absorbed productivity (B.4)': tau_MCH = tau_MCH(-1)*(1 + growth*absorbed_MCH)
    # equation 93 'VAR: absorbed productivity (B.4)': tau_VAR = tau_VAR(-1)*(1 + growth*absorbed_VAR)
    out[856:862] = 1  # by tau_j_
    absorbed_j = z[[258, 265, 272, 279, 286, 292]]
    out[862:868] = -growth * absorbed_j - 1  # by tau_j_2
    tau_j_2 = z[[14, 15, 16, 17, 18, 21]]
    out[868:874] = -tau_j_2 * growth  # by absorbed_j

    # equation 94 'Growth on offer from absorption': absorbed_growth*(gdp_value - X0_OFF + PV_OFF*V_OFF + P_ENE*E_OFF) = 0 + absorbed_CGS*c_CGS*VF_CGS/tau_CGS + absorbed_EOM*c_EOM*VF_EOM/tau_EOM + absorbed_SRV*c_SRV*VF_SRV/tau_SRV + absorbed_ENE*c_ENE*VF_ENE/tau_ENE + absorbed_MCH*c_MCH*VF_MCH/tau_MCH + absorbed_VAR*c_VAR*VF_VAR/tau_VAR
    PV_OFF = z[293]
    out[874] = gdp_value + PV_OFF * V_OFF + P_ENE * E_OFF - X0_OFF  # by absorbed_growth
    out[875] = absorbed_growth  # by gdp_value
    out[876] = absorbed_growth * V_OFF  # by PV_OFF
    out[877] = absorbed_growth * E_OFF  # by P_ENE
    out[878] = -c_CGS * VF_CGS / tau_CGS  # by absorbed_CGS
    absorbed_CGS = z[258]
    out[879] = -absorbed_CGS * VF_CGS / tau_CGS  # by c_CGS
    out[880] = -absorbed_CGS * c_CGS / tau_CGS  # by VF_CGS
    out[881] = absorbed_CGS * c_CGS * VF_CGS / tau_CGS**2  # by tau_CGS
    out[882] = -c_EOM * VF_EOM / tau_EOM  # by absorbed_EOM
    absorbed_EOM = z[265]
    out[883] = -absorbed_EOM * VF_EOM / tau_EOM  # by c_EOM
    out[884] = -absorbed_EOM * c_EOM / tau_EOM  # by VF_EOM
    out[885] = absorbed_EOM * c_EOM * VF_EOM / tau_EOM**2  # by tau_EOM
    out[886] = -c_SRV * VF_SRV / tau_SRV  # by absorbed_SRV
    absorbed_SRV = z[272]
    out[887] = -absorbed_SRV * VF_SRV / tau_SRV  # by c_SRV
    out[888] = -absorbed_SRV * c_SRV / tau_SRV  # by VF_SRV
    out[889] = absorbed_SRV * c_SRV * VF_SRV / tau_SRV**2  # by tau_SRV
    out[890] = -c_ENE * VF_ENE / tau_ENE  # by absorbed_ENE
    absorbed_ENE = z[279]
    out[891] = -absorbed_ENE * VF_ENE / tau_ENE  # by c_ENE
    out[892] = -absorbed_ENE * c_ENE / tau_ENE  # by VF_ENE
    out[893] = absorbed_ENE * c_ENE * VF_ENE / tau_ENE**2  # by tau_ENE
    out[894] = -c_MCH * VF_MCH / tau_MCH  # by absorbed_MCH
    absorbed_MCH = z[286]
    out[895] = -absorbed_MCH * VF_MCH / tau_MCH  # by c_MCH
    out[896] = -absorbed_MCH * c_MCH / tau_MCH  # by VF_MCH
    out[897] = absorbed_MCH * c_MCH * VF_MCH / tau_MCH**2  # by tau_MCH
    out[898] = -c_VAR * VF_VAR / tau_VAR  # by absorbed_VAR
    absorbed_VAR = z[292]
    out[899] = -absorbed_VAR * VF_VAR / tau_VAR  # by c_VAR
    out[900] = -absorbed_VAR * c_VAR / tau_VAR  # by VF_VAR
    out[901] = absorbed_VAR * c_VAR * VF_VAR / tau_VAR**2  # by tau_VAR

    # equation 95 'CGS: price of the Armington composite (B.32)': P_CGS = (share_I_CGS*1^(1 - sigma_HI) + (1 - share_I_CGS)*PH_CGS^(1 - sigma_HI))^(1/(1 - sigma_HI))
    # equation 98 'EOM: price of the Armington composite (B.32)': P_EOM = (share_I_EOM*1^(1 - sigma_HI) + (1 - share_I_EOM)*PH_EOM^(1 - sigma_HI))^(1/(1 - sigma_HI))
    # equation 101 'SRV: price of the Armington composite (B.32)': P_SRV = (share_I_SRV*1^(1 - sigma_HI) + (1 - share_I_SRV)*PH_SRV^(1 - sigma_HI))^(1/(1 - sigma_HI))
    # equation 104 'ENE: price of the Armington composite (B.32)': P_ENE = (share_I_ENE*1^(1 - sigma_HI) + (1 - share_I_ENE)*PH_ENE^(1 - sigma_HI))^(1/(1 - sigma_HI))
    # equation 107 'MCH: price of the Armington composite (B.32)': P_MCH = (share_I_MCH*1^(1 - sigma_HI) + (1 - share_I_MCH)*PH_MCH^(1 - sigma_HI))^(1/(1 - sigma_HI))
    out[902:907] = 1  # by P_j_
    share_I_j = p[135:168:8].reshape(column)
    out[907:912] = -(1 - share_I_j) * power_slope(PH_j, 1 - sigma_HI) * power_slope(share_I_j * 1**(1 - sigma_HI) + (1 - share_I_j) * PH_j**(1 - sigma_HI), 1 / (1 - sigma_HI))  # by PH_j

    # equation 96 'CGS: home market': XH_CGS = (1 - share_I_CGS)*demand_CGS*(P_CGS/PH_CGS)^sigma_HI
    # equation 99 'EOM: home market': XH_EOM = (1 - share_I_EOM)*demand_EOM*(P_EOM/PH_EOM)^sigma_HI
    # equation 102 'SRV: home market': XH_SRV = (1 - share_I_SRV)*demand_SRV*(P_SRV/PH_SRV)^sigma_HI
    # equation 105 'ENE: home market': XH_ENE = (1 - share_I_ENE)*demand_ENE*(P_ENE/PH_ENE)^sigma_HI
    # equation 108 'MCH: home market': XH_MCH = (1 - share_I_MCH)*demand_MCH*(P_MCH/PH_MCH)^sigma_HI
    out[912:917] = 1  # by XH_j
    P_j_ = z[92:105:3]
    out[917:922] = -(1 - share_I_j) * (P_j_ / PH_j)**sigma_HI  # by demand_j
    demand_j = z[[297, 298, 299, 301, 302]]
    out[922:927] = -(1 - share_I_j) * demand_j * power_slope(P_j_ / PH_j, sigma_HI) / PH_j  # by P_j_
    out[927:932] = (1 - share_I_j) * demand_j * P_j_ * power_slope(P_j_ / PH_j, sigma_HI) / PH_j**2  # by PH_j

    # equation 97 'CGS: imports': I_CGS = I0_CGS*XH_CGS/XH0_CGS*PH_CGS^sigma_HI
    # equation 100 'EOM: imports': I_EOM = I0_EOM*XH_EOM/XH0_EOM*PH_EOM^sigma_HI
    # equation 103 'SRV: imports': I_SRV = I0_SRV*XH_SRV/XH0_SRV*PH_SRV^sigma_HI
    # equation 106 'ENE: imports': I_ENE = I0_ENE*XH_ENE/XH0_ENE*PH_ENE^sigma_HI
    # equation 109 'MCH: imports': I_MCH = I0_MCH*XH_MCH/XH0_MCH*PH_MCH^sigma_HI
    out[932:937] = 1  # by I_j
    I_j_CGS = p[132:165:8].reshape(column)
    out[937:942] = -I_j_CGS * PH_j**sigma_HI / XH_j_CGS  # by XH_j
    out[942:947] = -I_j_CGS * XH_j * power_slope(PH_j, sigma_HI) / XH_j_CGS  # by PH_j

    # equation 110 'Consumer prices': PC^(1 - sigma_C) = 0 + share_C_CGS*P_CGS^(1 - sigma_C) + share_C_EOM*P_EOM^(1 - sigma_C) + share_C_SRV*P_SRV^(1 - sigma_C) + share_C_ENE*P_ENE^(1 - sigma_C) + share_C_MCH*P_MCH^(1 - sigma_C)
    out[947] = power_slope(PC, 1 - sigma_C)  # by PC
    out[948] = -share_C_CGS * power_slope(P_CGS, 1 - sigma_C)  # by P_CGS
    out[949] = -share_C_EOM * power_slope(P_EOM, 1 - sigma_C)  # by P_EOM
    out[950] = -share_C_SRV * power_slope(P_SRV, 1 - sigma_C)  # by P_SRV
    out[951] = -share_C_ENE * power_slope(P_ENE, 1 - sigma_C)  # by P_ENE
    out[952] = -share_C_MCH * power_slope(P_MCH, 1 - sigma_C)  # by P_MCH

    # equation 111 'Price of investment': PJ = 0 + share_J_CGS*P_CGS + share_J_EOM*P_EOM + share_J_SRV*P_SRV + share_J_ENE*P_ENE + share_J_MCH*P_MCH
    out[953] = 1  # by PJ
    out[954] = -share_J_CGS  # by P_CGS
    out[955] = -share_J_EOM  # by P_EOM
    out[956] = -share_J_SRV  # by P_SRV
    out[957] = -share_J_ENE  # by P_ENE
    out[958] = -share_J_MCH  # by P_MCH

    # equation 112 'Investment in other capital': J = J0_OFF + J_CGS + J_EOM + J_SRV + J_ENE + J_MCH + J_VAR + J_PAT
    out[959] = 1  # by J
    out[960] = -1  # by J_CGS
    out[961] = -1  # by J_EOM
    out[962] = -1  # by J_SRV
    out[963] = -1  # by J_ENE
    out[964] = -1  # by J_MCH
    out[965] = -1  # by J_VAR
    out[966] = -1  # by J_PAT

    # equation 113 'Market for H': H_supply = 0 + H_CGS + H_EOM + H_SRV + H_ENE + H_MCH + H_VAR + H_PAT + H_OFF + H_PUB
    out[967] = 1  # by H_supply
    out[968] = -1  # by H_CGS
    out[969] = -1  # by H_EOM
    out[970] = -1  # by H_SRV
    out[971] = -1  # by H_ENE
    out[972] = -1  # by H_MCH
    out[973] = -1  # by H_VAR
    out[974] = -1  # by H_PAT
    out[975] = -1  # by H_OFF
    out[976] = -1  # by H_PUB

    # equation 114 'Market for L': L_supply = 0 + L_CGS + L_EOM + L_SRV + L_ENE + L_MCH + L_VAR + L_PAT + L_OFF + L_PUB
    out[977] = 1  # by L_supply
    out[978] = -1  # by L_CGS
    out[979] = -1  # by L_EOM
    out[980] = -1  # by L_SRV
    out[981] = -1  # by L_ENE
    out[982] = -1  # by L_MCH
    out[983] = -1  # by L_VAR
    out[984] = -1  # by L_PAT
    out[985] = -1  # by L_OFF
    out[986] = -1  # by L_PUB

    # equation 115 'Trade balance': trade_balance = X0_OFF + XW_VAR + XW_CGS - I_CGS + XW_EOM - I_EOM + XW_SRV - I_SRV + XW_ENE - I_ENE + XW_MCH - I_MCH
    out[987] = 1  # by trade_balance
    out[988] = -1  # by XW_VAR
    out[989] = -1  # by XW_CGS
    out[990] = 1  # by I_CGS
    out[991] = -1  # by XW_EOM
    out[992] = 1  # by I_EOM
    out[993] = -1  # by XW_SRV
    out[994] = 1  # by I_SRV
    out[995] = -1  # by XW_ENE
    out[996] = 1  # by I_ENE
    out[997] = -1  # by XW_MCH
    out[998] = 1  # by I_MCH

    # equation 116 'GDP at current prices': gdp_value = PC*C + public_spending + PJ*J + PH_VAR*XH_VAR + (1 + beta)*PR*XR + trade_balance
    out[999] = 1  # by gdp_value
    out[1000] = -C  # by PC
    out[1001] = -PC  # by C
    out[1002] = -1  # by public_spending
    out[1003] = -J  # by PJ
    out[1004] = -PJ  # by J
    out[1005] = -XH_VAR  # by PH_VAR
    out[1006] = -PH_VAR  # by XH_VAR
    out[1007] = -(beta + 1) * XR  # by PR
    out[1008] = -(beta + 1) * PR  # by XR
    out[1009] = -1  # by trade_balance

    # equation 117 'Volume of GDP': GDP = GDP(-1)*sqrt(at_old_prices/gdp_value(-1)*gdp_value/last_year_at_new_prices)
    out[1010] = 1  # by GDP
    at_old_prices = z[312]
    last_year_at_new_prices = z[313]
    out[1011] = -np.sqrt(at_old_prices * gdp_value / gdp_value_lag / last_year_at_new_prices)  # by GDP_lag
    out[1012] = -GDP_lag * gdp_value / 2 / gdp_value_lag / last_year_at_new_prices / np.sqrt(at_old_prices * gdp_value / gdp_value_lag / last_year_at_new_prices)  # by at_old_prices
    out[1013] = GDP_lag * at_old_prices * gdp_value / 2 / gdp_value_lag**2 / last_year_at_new_prices / np.sqrt(at_old_prices * gdp_value / gdp_value_lag / last_year_at_new_prices)  # by gdp_value_lag
    out[1014] = -GDP_lag * at_old_prices / 2 / gdp_value_lag / last_year_at_new_prices / np.sqrt(at_old_prices * gdp_value / gdp_value_lag / last_year_at_new_prices)  # by gdp_value
    out[1015] = GDP_lag * at_old_prices * gdp_value / 2 / gdp_value_lag / last_year_at_new_prices**2 / np.sqrt(at_old_prices * gdp_value / gdp_value_lag / last_year_at_new_prices)  # by last_year_at_new_prices

    # equation 118 'Marginal utility of wealth': mu = mu(1)
    # equation 120 'Cost of public services': public_spending = outlay_PUB
    # equation 122 'Cash flow of firms (B.1, B.2)': dividends = subsidies + XW_VAR + PH_CGS*XH_CGS + XW_CGS + PH_EOM*XH_EOM + XW_EOM + PH_SRV*XH_SRV + XW_SRV + PH_ENE*XH_ENE + XW_ENE + PH_MCH*XH_MCH + XW_MCH - outlay_CGS - PJ*J_CGS - outlay_EOM - PJ*J_EOM - outlay_SRV - PJ*J_SRV - outlay_ENE - PJ*J_ENE - outlay_MCH - PJ*J_MCH - outlay_VAR - PJ*J_VAR - outlay_PAT - PJ*J_PAT
    # static equation 117: GDP = gdp_value
    # static equation 118: debt = debt0
    # terminal condition 1: PJ(1) = PJ
    # terminal condition 2: PH_VAR(1) = PH_VAR
    # terminal condition 3: PR(1) = PR
    # terminal condition 4: survival(1) = survival
    out[1016:1025] = 1  # by each_j_11
    out[1025:1034] = -1  # by each_j_12

    # equation 119 'Consumption (B.29, B.30)': C = C0*N*(mu*world_prices*PC)^(-sigma_d)
    out[1034] = 1  # by C
    out[1035] = -C0 * (mu * world_prices * PC)**(-sigma_d)  # by N
    out[1036] = -C0 * N * world_prices * PC * power_slope(mu * world_prices * PC, -sigma_d)  # by mu
    out[1037] = -C0 * N * mu * PC * power_slope(mu * world_prices * PC, -sigma_d)  # by world_prices
    out[1038] = -C0 * N * mu * world_prices * power_slope(mu * world_prices * PC, -sigma_d)  # by PC

    # equation 121 'Government budget': transfers + public_spending + subsidies = vat*PC*C + wage_tax*wages + offshore_cash_flow
    out[1039] = 1  # by transfers
    out[1040] = 1  # by public_spending
    out[1041] = 1  # by subsidies
    out[1042] = -vat * C  # by PC
    out[1043] = -vat * PC  # by C
    out[1044] = -wage_tax  # by wages
    out[1045] = -1  # by offshore_cash_flow

    # equation 123 'Disposable income': income = (1 - wage_tax)*wages + dividends + transfers
    out[1046] = 1  # by income
    out[1047] = -(1 - wage_tax)  # by wages
    out[1048] = -1  # by dividends
    out[1049] = -1  # by transfers

    # equation 124 'Budget of the consumer (B.28)': debt = interest*debt(-1) + (1 + vat)*PC*C - income
    out[1050] = 1  # by debt
    interest = z[340]
    out[1051] = -interest  # by debt_lag
    out[1052] = -(vat + 1) * C  # by PC
    out[1053] = -(vat + 1) * PC  # by C
    out[1054] = 1  # by income

    # equation 125 'Balance of payments': excess_currency = trade_balance + debt - interest*debt(-1)
    out[1055] = 1  # by excess_currency
    out[1056] = -1  # by trade_balance
    out[1057] = -1  # by debt
    out[1058] = interest  # by debt_lag

    # static equation 1: years = 0
    out[1059] = 1  # by years

    # static equation 79: R = 1
    # static equation 88: tau_CGS = 1
    # static equation 89: tau_EOM = 1
    # static equation 90: tau_SRV = 1
    # static equation 91: tau_ENE = 1
    # static equation 92: tau_MCH = 1
    # static equation 93: tau_VAR = 1
    out[1060:1067] = 1  # by each_j_13

    # terminal condition 5: PC*C0*N*(mu(1)*world_prices*PC)^(-sigma_d)*(1 + vat) = income - r*debt
    out[1067] = C0 * N * (vat + 1) * (PC * mu_lead * world_prices)**(-sigma_d) + PC * C0 * N * mu_lead * world_prices * (vat + 1) * power_slope(PC * mu_lead * world_prices, -sigma_d)  # by PC
    out[1068] = PC * C0 * (vat + 1) * (PC * mu_lead * world_prices)**(-sigma_d)  # by N
    out[1069] = C0 * N * world_prices * (vat + 1) * PC**2 * power_slope(PC * mu_lead * world_prices, -sigma_d)  # by mu_lead
    out[1070] = C0 * N * mu_lead * (vat + 1) * PC**2 * power_slope(PC * mu_lead * world_prices, -sigma_d)  # by world_prices
    out[1071] = -1  # by income
    out[1072] = r  # by debt

    # calibration target 1: C = C0
    out[1073] = 1  # by C

    # calibration target 2: XR = XR0
    out[1074] = 1  # by XR

    # welfare: C = 0
    out[1075] = 1  # by C
    return out


EQUATIONS = Equations(
    rows=[
        Row('equation 1', ('bye_faehn/trends.inc', 3), 'years = years(-1) + growth'),
        Row("equation 2 'Population'", ('bye_faehn/trends.inc', 7), 'N = (1 + n)^years'),
        Row("equation 3 'World prices'", ('bye_faehn/trends.inc', 10), 'world_prices = (1 + inflation)^years'),
        Row("equation 4 'CGS: unit cost'", ('bye_faehn/inputs.inc', 36), 'c_CGS = (share_V_CGS*PV_CGS^(1 - sigma_top) + (1 - share_V_CGS)*PKLE ...'),
        Row("equation 5 'CGS: materials'", ('bye_faehn/inputs.inc', 46), 'V_CGS = V0_CGS*inputs_CGS*(c_CGS/PV_CGS)^sigma_top'),
        Row("equation 6 'CGS: energy'", ('bye_faehn/inputs.inc', 49), 'E_CGS = E0_CGS*KE_CGS*(PKE_CGS/P_ENE)^sigma_KE'),
        Row("equation 7 'CGS: other capital'", ('bye_faehn/inputs.inc', 52), 'KM_CGS = KM0_CGS*K_CGS*(PK_CGS/PKM)^sigma_K'),
        Row("equation 8 'CGS: R&D-based capital'", ('bye_faehn/inputs.inc', 56), 'KV_CGS = KV0_CGS*K_CGS*(PK_CGS/PKV)^sigma_K'),
        Row("equation 9 'EOM: unit cost'", ('bye_faehn/inputs.inc', 36), 'c_EOM = (share_V_EOM*PV_EOM^(1 - sigma_top) + (1 - share_V_EOM)*PKLE ...'),
        Row("equation 10 'EOM: materials'", ('bye_faehn/inputs.inc', 46), 'V_EOM = V0_EOM*inputs_EOM*(c_EOM/PV_EOM)^sigma_top'),
        Row("equation 11 'EOM: energy'", ('bye_faehn/inputs.inc', 49), 'E_EOM = E0_EOM*KE_EOM*(PKE_EOM/P_ENE)^sigma_KE'),
        Row("equation 12 'EOM: other capital'", ('bye_faehn/inputs.inc', 52), 'KM_EOM = KM0_EOM*K_EOM*(PK_EOM/PKM)^sigma_K'),
        Row("equation 13 'EOM: R&D-based capital'", ('bye_faehn/inputs.inc', 56), 'KV_EOM = KV0_EOM*K_EOM*(PK_EOM/PKV)^sigma_K'),
        Row("equation 14 'SRV: unit cost'", ('bye_faehn/inputs.inc', 36), 'c_SRV = (share_V_SRV*PV_SRV^(1 - sigma_top) + (1 - share_V_SRV)*PKLE ...'),
        Row("equation 15 'SRV: materials'", ('bye_faehn/inputs.inc', 46), 'V_SRV = V0_SRV*inputs_SRV*(c_SRV/PV_SRV)^sigma_top'),
        Row("equation 16 'SRV: energy'", ('bye_faehn/inputs.inc', 49), 'E_SRV = E0_SRV*KE_SRV*(PKE_SRV/P_ENE)^sigma_KE'),
        Row("equation 17 'SRV: other capital'", ('bye_faehn/inputs.inc', 52), 'KM_SRV = KM0_SRV*K_SRV*(PK_SRV/PKM)^sigma_K'),
        Row("equation 18 'SRV: R&D-based capital'", ('bye_faehn/inputs.inc', 56), 'KV_SRV = KV0_SRV*K_SRV*(PK_SRV/PKV)^sigma_K'),
        Row("equation 19 'ENE: unit cost'", ('bye_faehn/inputs.inc', 36), 'c_ENE = (share_V_ENE*PV_ENE^(1 - sigma_top) + (1 - share_V_ENE)*PKLE ...'),
        Row("equation 20 'ENE: materials'", ('bye_faehn/inputs.inc', 46), 'V_ENE = V0_ENE*inputs_ENE*(c_ENE/PV_ENE)^sigma_top'),
        Row("equation 21 'ENE: energy'", ('bye_faehn/inputs.inc', 49), 'E_ENE = E0_ENE*KE_ENE*(PKE_ENE/P_ENE)^sigma_KE'),
        Row("equation 22 'ENE: other capital'", ('bye_faehn/inputs.inc', 52), 'KM_ENE = KM0_ENE*K_ENE*(PK_ENE/PKM)^sigma_K'),
        Row("equation 23 'ENE: R&D-based capital'", ('bye_faehn/inputs.inc', 56), 'KV_ENE = KV0_ENE*K_ENE*(PK_ENE/PKV)^sigma_K'),
        Row("equation 24 'MCH: unit cost'", ('bye_faehn/inputs.inc', 36), 'c_MCH = (share_V_MCH*PV_MCH^(1 - sigma_top) + (1 - share_V_MCH)*PKLE ...'),
        Row("equation 25 'MCH: materials'", ('bye_faehn/inputs.inc', 46), 'V_MCH = V0_MCH*inputs_MCH*(c_MCH/PV_MCH)^sigma_top'),
        Row("equation 26 'MCH: energy'", ('bye_faehn/inputs.inc', 49), 'E_MCH = E0_MCH*KE_MCH*(PKE_MCH/P_ENE)^sigma_KE'),
        Row("equation 27 'MCH: other capital'", ('bye_faehn/inputs.inc', 52), 'KM_MCH = KM0_MCH*K_MCH*(PK_MCH/PKM)^sigma_K'),
        Row("equation 28 'MCH: R&D-based capital'", ('bye_faehn/inputs.inc', 56), 'KV_MCH = KV0_MCH*K_MCH*(PK_MCH/PKV)^sigma_K'),
        Row("equation 29 'VAR: unit cost'", ('bye_faehn/inputs.inc', 36), 'c_VAR = (share_V_VAR*PV_VAR^(1 - sigma_top) + (1 - share_V_VAR)*PKLE ...'),
        Row("equation 30 'VAR: materials'", ('bye_faehn/inputs.inc', 46), 'V_VAR = V0_VAR*inputs_VAR*(c_VAR/PV_VAR)^sigma_top'),
        Row("equation 31 'VAR: energy'", ('bye_faehn/inputs.inc', 49), 'E_VAR = E0_VAR*KE_VAR*(PKE_VAR/P_ENE)^sigma_KE'),
        Row("equation 32 'VAR: other capital'", ('bye_faehn/inputs.inc', 52), 'KM_VAR = KM0_VAR*K_VAR*(PK_VAR/PKM)^sigma_K'),
        Row("equation 33 'PAT: unit cost'", ('bye_faehn/inputs.inc', 36), 'c_PAT = (share_V_PAT*PV_PAT^(1 - sigma_top) + (1 - share_V_PAT)*PKLE ...'),
        Row("equation 34 'PAT: materials'", ('bye_faehn/inputs.inc', 46), 'V_PAT = V0_PAT*inputs_PAT*(c_PAT/PV_PAT)^sigma_top'),
        Row("equation 35 'PAT: energy'", ('bye_faehn/inputs.inc', 49), 'E_PAT = E0_PAT*KE_PAT*(PKE_PAT/P_ENE)^sigma_KE'),
        Row("equation 36 'PAT: other capital'", ('bye_faehn/inputs.inc', 52), 'KM_PAT = KM0_PAT*K_PAT*(PK_PAT/PKM)^sigma_K'),
        Row("equation 37 'CGS: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_CGS = H0_CGS*labour_CGS*(w_CGS/wH)^sigma_HL'),
        Row("equation 38 'CGS: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_CGS = L0_CGS*labour_CGS*(w_CGS/wL)^sigma_HL'),
        Row("equation 39 'EOM: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_EOM = H0_EOM*labour_EOM*(w_EOM/wH)^sigma_HL'),
        Row("equation 40 'EOM: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_EOM = L0_EOM*labour_EOM*(w_EOM/wL)^sigma_HL'),
        Row("equation 41 'SRV: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_SRV = H0_SRV*labour_SRV*(w_SRV/wH)^sigma_HL'),
        Row("equation 42 'SRV: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_SRV = L0_SRV*labour_SRV*(w_SRV/wL)^sigma_HL'),
        Row("equation 43 'ENE: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_ENE = H0_ENE*labour_ENE*(w_ENE/wH)^sigma_HL'),
        Row("equation 44 'ENE: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_ENE = L0_ENE*labour_ENE*(w_ENE/wL)^sigma_HL'),
        Row("equation 45 'MCH: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_MCH = H0_MCH*labour_MCH*(w_MCH/wH)^sigma_HL'),
        Row("equation 46 'MCH: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_MCH = L0_MCH*labour_MCH*(w_MCH/wL)^sigma_HL'),
        Row("equation 47 'VAR: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_VAR = H0_VAR*labour_VAR*(w_VAR/wH)^sigma_HL'),
        Row("equation 48 'VAR: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_VAR = L0_VAR*labour_VAR*(w_VAR/wL)^sigma_HL'),
        Row("equation 49 'PAT: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_PAT = H0_PAT*labour_PAT*(w_PAT/wH)^sigma_HL'),
        Row("equation 50 'PAT: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_PAT = L0_PAT*labour_PAT*(w_PAT/wL)^sigma_HL'),
        Row("equation 51 'OFF: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_OFF = H0_OFF*labour_OFF*(w_OFF/wH)^sigma_HL'),
        Row("equation 52 'OFF: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_OFF = L0_OFF*labour_OFF*(w_OFF/wL)^sigma_HL'),
        Row("equation 53 'PUB: human capital (B.14)'", ('bye_faehn/inputs.inc', 73), 'H_PUB = H0_PUB*labour_PUB*(w_PUB/wH)^sigma_HL'),
        Row("equation 54 'PUB: other labour (B.15)'", ('bye_faehn/inputs.inc', 76), 'L_PUB = L0_PUB*labour_PUB*(w_PUB/wL)^sigma_HL'),
        Row("equation 55 'User cost of other capital (B.20)'", ('bye_faehn/inputs.inc', 83), 'PKM*user_cost0_M = PJ - (1 - delta_M)*PJ(1)/interest_next'),
        Row("equation 56 'User cost of R&D-based capital (B.18, B.22)'", ('bye_faehn/inputs.inc', 86), 'PKV*user_cost0_V = R^(1/(1 - sigma_KV))*(PH_VAR - (1 - delta_V)*PH_V ...'),
        Row("equation 57 'CGS: technology (B.3, B.8)'", ('bye_faehn/final_goods.inc', 5), 'VF_CGS = s*(XH0_CGS*(XH_CGS/XH0_CGS)^(1/s) + XW0_CGS*(XW_CGS/XW0_CGS ...'),
        Row("equation 58 'CGS: supply at home (B.10)'", ('bye_faehn/final_goods.inc', 8), 'PH_CGS = c_CGS/tau_CGS*(XH_CGS/XH0_CGS)^((1 - s)/s)'),
        Row("equation 59 'CGS: exports (B.11)'", ('bye_faehn/final_goods.inc', 11), '1 + alpha2*started = c_CGS/tau_CGS*(XW_CGS/XW0_CGS)^((1 - s)/s)'),
        Row("equation 60 'CGS: output'", ('bye_faehn/final_goods.inc', 14), 'X_CGS = XH_CGS + XW_CGS'),
        Row("equation 61 'EOM: technology (B.3, B.8)'", ('bye_faehn/final_goods.inc', 5), 'VF_EOM = s*(XH0_EOM*(XH_EOM/XH0_EOM)^(1/s) + XW0_EOM*(XW_EOM/XW0_EOM ...'),
        Row("equation 62 'EOM: supply at home (B.10)'", ('bye_faehn/final_goods.inc', 8), 'PH_EOM = c_EOM/tau_EOM*(XH_EOM/XH0_EOM)^((1 - s)/s)'),
        Row("equation 63 'EOM: exports (B.11)'", ('bye_faehn/final_goods.inc', 11), '1 + alpha2*started = c_EOM/tau_EOM*(XW_EOM/XW0_EOM)^((1 - s)/s)'),
        Row("equation 64 'EOM: output'", ('bye_faehn/final_goods.inc', 14), 'X_EOM = XH_EOM + XW_EOM'),
        Row("equation 65 'SRV: technology (B.3, B.8)'", ('bye_faehn/final_goods.inc', 5), 'VF_SRV = s*(XH0_SRV*(XH_SRV/XH0_SRV)^(1/s) + XW0_SRV*(XW_SRV/XW0_SRV ...'),
        Row("equation 66 'SRV: supply at home (B.10)'", ('bye_faehn/final_goods.inc', 8), 'PH_SRV = c_SRV/tau_SRV*(XH_SRV/XH0_SRV)^((1 - s)/s)'),
        Row("equation 67 'SRV: exports (B.11)'", ('bye_faehn/final_goods.inc', 11), '1 + alpha2*started = c_SRV/tau_SRV*(XW_SRV/XW0_SRV)^((1 - s)/s)'),
        Row("equation 68 'SRV: output'", ('bye_faehn/final_goods.inc', 14), 'X_SRV = XH_SRV + XW_SRV'),
        Row("equation 69 'ENE: technology (B.3, B.8)'", ('bye_faehn/final_goods.inc', 5), 'VF_ENE = s*(XH0_ENE*(XH_ENE/XH0_ENE)^(1/s) + XW0_ENE*(XW_ENE/XW0_ENE ...'),
        Row("equation 70 'ENE: supply at home (B.10)'", ('bye_faehn/final_goods.inc', 8), 'PH_ENE = c_ENE/tau_ENE*(XH_ENE/XH0_ENE)^((1 - s)/s)'),
        Row("equation 71 'ENE: exports (B.11)'", ('bye_faehn/final_goods.inc', 11), '1 + alpha2*started = c_ENE/tau_ENE*(XW_ENE/XW0_ENE)^((1 - s)/s)'),
        Row("equation 72 'ENE: output'", ('bye_faehn/final_goods.inc', 14), 'X_ENE = XH_ENE + XW_ENE'),
        Row("equation 73 'MCH: technology (B.3, B.8)'", ('bye_faehn/final_goods.inc', 5), 'VF_MCH = s*(XH0_MCH*(XH_MCH/XH0_MCH)^(1/s) + XW0_MCH*(XW_MCH/XW0_MCH ...'),
        Row("equation 74 'MCH: supply at home (B.10)'", ('bye_faehn/final_goods.inc', 8), 'PH_MCH = c_MCH/tau_MCH*(XH_MCH/XH0_MCH)^((1 - s)/s)'),
        Row("equation 75 'MCH: exports (B.11)'", ('bye_faehn/final_goods.inc', 11), '1 + alpha2*started = c_MCH/tau_MCH*(XW_MCH/XW0_MCH)^((1 - s)/s)'),
        Row("equation 76 'MCH: output'", ('bye_faehn/final_goods.inc', 14), 'X_MCH = XH_MCH + XW_MCH'),
        Row("equation 77 'Production of patents (B.3)'", ('bye_faehn/innovation.inc', 4), 'XR = XR0*R^s1*(VF_PAT/VF0_PAT)^s'),
        Row("equation 78 'Supply of patents (B.10)'", ('bye_faehn/innovation.inc', 7), '(1 + beta)*PR*XR*s = c_PAT*VF_PAT/tau_PAT'),
        Row("equation 79 'Stock of patents'", ('bye_faehn/innovation.inc', 11), 'R = R(-1) + growth*XR'),
        Row("equation 80 'Displacement of patents'", ('bye_faehn/innovation.inc', 16), 'survival = 1 - (started*growth_on - growth)*XR/R(-1)'),
        Row("equation 81 'Free entry (B.25)'", ('bye_faehn/innovation.inc', 23), 'PR = profit + survival(1)*(1 - expected_loss)*PR(1)/interest_next'),
        Row("equation 82 'VAR: technology (B.3, B.8)'", ('bye_faehn/innovation.inc', 30), 'VF_VAR = R*s*(XH0_VAR/markup*firm_at_home^(1/s) + XW0_VAR*firm_abroa ...'),
        Row("equation 83 'VAR: monopoly price at home (B.10, B.24)'", ('bye_faehn/innovation.inc', 34), 'PH_VAR = c_VAR/tau_VAR*firm_at_home^((1 - s)/s)'),
        Row("equation 84 'VAR: exports (B.11)'", ('bye_faehn/innovation.inc', 37), '1 + alpha3*started = c_VAR/tau_VAR*firm_abroad^((1 - s)/s)'),
        Row("equation 85 'VAR: output'", ('bye_faehn/innovation.inc', 40), 'X_VAR = XH_VAR + XW_VAR'),
        Row("equation 86 'Profit of one R&D firm (B.9)'", ('bye_faehn/innovation.inc', 43), 'R*profit = PH_VAR*XH_VAR + (1 + alpha3*started)*XW_VAR - c_VAR*VF_VA ...'),
        Row("equation 87 'Investment in R&D-based capital (B.21)'", ('bye_faehn/innovation.inc', 47), 'XH_VAR*user_cost0_V = 0 + KV_CGS*R^(1/(1 - sigma_KV)) - (1 - delta_V ...'),
        Row("equation 88 'CGS: absorbed productivity (B.4)'", ('bye_faehn/absorption.inc', 33), 'tau_CGS = tau_CGS(-1)*(1 + growth*absorbed_CGS)'),
        Row("equation 89 'EOM: absorbed productivity (B.4)'", ('bye_faehn/absorption.inc', 33), 'tau_EOM = tau_EOM(-1)*(1 + growth*absorbed_EOM)'),
        Row("equation 90 'SRV: absorbed productivity (B.4)'", ('bye_faehn/absorption.inc', 33), 'tau_SRV = tau_SRV(-1)*(1 + growth*absorbed_SRV)'),
        Row("equation 91 'ENE: absorbed productivity (B.4)'", ('bye_faehn/absorption.inc', 33), 'tau_ENE = tau_ENE(-1)*(1 + growth*absorbed_ENE)'),
        Row("equation 92 'MCH: absorbed productivity (B.4)'", ('bye_faehn/absorption.inc', 33), 'tau_MCH = tau_MCH(-1)*(1 + growth*absorbed_MCH)'),
        Row("equation 93 'VAR: absorbed productivity (B.4)'", ('bye_faehn/absorption.inc', 33), 'tau_VAR = tau_VAR(-1)*(1 + growth*absorbed_VAR)'),
        Row("equation 94 'Growth on offer from absorption'", ('bye_faehn/absorption.inc', 39), 'absorbed_growth*(gdp_value - X0_OFF + PV_OFF*V_OFF + P_ENE*E_OFF) =  ...'),
        Row("equation 95 'CGS: price of the Armington composite (B.32)'", ('bye_faehn/markets.inc', 5), 'P_CGS = (share_I_CGS*1^(1 - sigma_HI) + (1 - share_I_CGS)*PH_CGS^(1  ...'),
        Row("equation 96 'CGS: home market'", ('bye_faehn/markets.inc', 19), 'XH_CGS = (1 - share_I_CGS)*demand_CGS*(P_CGS/PH_CGS)^sigma_HI'),
        Row("equation 97 'CGS: imports'", ('bye_faehn/markets.inc', 22), 'I_CGS = I0_CGS*XH_CGS/XH0_CGS*PH_CGS^sigma_HI'),
        Row("equation 98 'EOM: price of the Armington composite (B.32)'", ('bye_faehn/markets.inc', 5), 'P_EOM = (share_I_EOM*1^(1 - sigma_HI) + (1 - share_I_EOM)*PH_EOM^(1  ...'),
        Row("equation 99 'EOM: home market'", ('bye_faehn/markets.inc', 19), 'XH_EOM = (1 - share_I_EOM)*demand_EOM*(P_EOM/PH_EOM)^sigma_HI'),
        Row("equation 100 'EOM: imports'", ('bye_faehn/markets.inc', 22), 'I_EOM = I0_EOM*XH_EOM/XH0_EOM*PH_EOM^sigma_HI'),
        Row("equation 101 'SRV: price of the Armington composite (B.32)'", ('bye_faehn/markets.inc', 5), 'P_SRV = (share_I_SRV*1^(1 - sigma_HI) + (1 - share_I_SRV)*PH_SRV^(1  ...'),
        Row("equation 102 'SRV: home market'", ('bye_faehn/markets.inc', 19), 'XH_SRV = (1 - share_I_SRV)*demand_SRV*(P_SRV/PH_SRV)^sigma_HI'),
        Row("equation 103 'SRV: imports'", ('bye_faehn/markets.inc', 22), 'I_SRV = I0_SRV*XH_SRV/XH0_SRV*PH_SRV^sigma_HI'),
        Row("equation 104 'ENE: price of the Armington composite (B.32)'", ('bye_faehn/markets.inc', 5), 'P_ENE = (share_I_ENE*1^(1 - sigma_HI) + (1 - share_I_ENE)*PH_ENE^(1  ...'),
        Row("equation 105 'ENE: home market'", ('bye_faehn/markets.inc', 19), 'XH_ENE = (1 - share_I_ENE)*demand_ENE*(P_ENE/PH_ENE)^sigma_HI'),
        Row("equation 106 'ENE: imports'", ('bye_faehn/markets.inc', 22), 'I_ENE = I0_ENE*XH_ENE/XH0_ENE*PH_ENE^sigma_HI'),
        Row("equation 107 'MCH: price of the Armington composite (B.32)'", ('bye_faehn/markets.inc', 5), 'P_MCH = (share_I_MCH*1^(1 - sigma_HI) + (1 - share_I_MCH)*PH_MCH^(1  ...'),
        Row("equation 108 'MCH: home market'", ('bye_faehn/markets.inc', 19), 'XH_MCH = (1 - share_I_MCH)*demand_MCH*(P_MCH/PH_MCH)^sigma_HI'),
        Row("equation 109 'MCH: imports'", ('bye_faehn/markets.inc', 22), 'I_MCH = I0_MCH*XH_MCH/XH0_MCH*PH_MCH^sigma_HI'),
        Row("equation 110 'Consumer prices'", ('bye_faehn/markets.inc', 26), 'PC^(1 - sigma_C) = 0 + share_C_CGS*P_CGS^(1 - sigma_C) + share_C_EOM ...'),
        Row("equation 111 'Price of investment'", ('bye_faehn/markets.inc', 33), 'PJ = 0 + share_J_CGS*P_CGS + share_J_EOM*P_EOM + share_J_SRV*P_SRV + ...'),
        Row("equation 112 'Investment in other capital'", ('bye_faehn/markets.inc', 40), 'J = J0_OFF + J_CGS + J_EOM + J_SRV + J_ENE + J_MCH + J_VAR + J_PAT'),
        Row("equation 113 'Market for H'", ('bye_faehn/markets.inc', 52), 'H_supply = 0 + H_CGS + H_EOM + H_SRV + H_ENE + H_MCH + H_VAR + H_PAT ...'),
        Row("equation 114 'Market for L'", ('bye_faehn/markets.inc', 52), 'L_supply = 0 + L_CGS + L_EOM + L_SRV + L_ENE + L_MCH + L_VAR + L_PAT ...'),
        Row("equation 115 'Trade balance'", ('bye_faehn/markets.inc', 60), 'trade_balance = X0_OFF + XW_VAR + XW_CGS - I_CGS + XW_EOM - I_EOM +  ...'),
        Row("equation 116 'GDP at current prices'", ('bye_faehn/markets.inc', 67), 'gdp_value = PC*C + public_spending + PJ*J + PH_VAR*XH_VAR + (1 + bet ...'),
        Row("equation 117 'Volume of GDP'", ('bye_faehn/markets.inc', 76), 'GDP = GDP(-1)*sqrt(at_old_prices/gdp_value(-1)*gdp_value/last_year_a ...'),
        Row("equation 118 'Marginal utility of wealth'", ('bye_faehn/budgets.inc', 5), 'mu = mu(1)'),
        Row("equation 119 'Consumption (B.29, B.30)'", ('bye_faehn/budgets.inc', 9), 'C = C0*N*(mu*world_prices*PC)^(-sigma_d)'),
        Row("equation 120 'Cost of public services'", ('bye_faehn/budgets.inc', 20), 'public_spending = outlay_PUB'),
        Row("equation 121 'Government budget'", ('bye_faehn/budgets.inc', 24), 'transfers + public_spending + subsidies = vat*PC*C + wage_tax*wages  ...'),
        Row("equation 122 'Cash flow of firms (B.1, B.2)'", ('bye_faehn/budgets.inc', 28), 'dividends = subsidies + XW_VAR + PH_CGS*XH_CGS + XW_CGS + PH_EOM*XH_ ...'),
        Row("equation 123 'Disposable income'", ('bye_faehn/budgets.inc', 38), 'income = (1 - wage_tax)*wages + dividends + transfers'),
        Row("equation 124 'Budget of the consumer (B.28)'", ('bye_faehn/budgets.inc', 41), 'debt = interest*debt(-1) + (1 + vat)*PC*C - income'),
        Row("equation 125 'Balance of payments'", ('bye_faehn/budgets.inc', 45), 'excess_currency = trade_balance + debt - interest*debt(-1)'),
        Row('static equation 1', ('bye_faehn/trends.inc', 4), 'years = 0'),
        Row('static equation 79', ('bye_faehn/innovation.inc', 12), 'R = 1'),
        Row('static equation 88', ('bye_faehn/absorption.inc', 34), 'tau_CGS = 1'),
        Row('static equation 89', ('bye_faehn/absorption.inc', 34), 'tau_EOM = 1'),
        Row('static equation 90', ('bye_faehn/absorption.inc', 34), 'tau_SRV = 1'),
        Row('static equation 91', ('bye_faehn/absorption.inc', 34), 'tau_ENE = 1'),
        Row('static equation 92', ('bye_faehn/absorption.inc', 34), 'tau_MCH = 1'),
        Row('static equation 93', ('bye_faehn/absorption.inc', 34), 'tau_VAR = 1'),
        Row('static equation 117', ('bye_faehn/markets.inc', 78), 'GDP = gdp_value'),
        Row('static equation 118', ('bye_faehn/budgets.inc', 6), 'debt = debt0'),
        Row('terminal condition 1', 52, 'PJ(1) = PJ'), Row('terminal condition 2', 53, 'PH_VAR(1) = PH_VAR'),
        Row('terminal condition 3', 54, 'PR(1) = PR'), Row('terminal condition 4', 55, 'survival(1) = survival'),
        Row('terminal condition 5', 58, 'PC*C0*N*(mu(1)*world_prices*PC)^(-sigma_d)*(1 + vat) = income - r*debt'),
        Row('calibration target 1', 66, 'C = C0'), Row('calibration target 2', 67, 'XR = XR0'),
        Row('welfare', 102, 'C = 0'),
    ],
    inputs=[
        ('GDP', -1), ('C', -1), ('R', -1), ('XR', -1), ('debt', -1), ('trade_balance', -1), ('J', -1), ('PC', -1),
        ('PJ', -1), ('PR', -1), ('public_spending', -1), ('gdp_value', -1), ('years', -1), ('N', -1),
        ('tau_CGS', -1), ('tau_EOM', -1), ('tau_SRV', -1), ('tau_ENE', -1), ('tau_MCH', -1), ('XH_VAR', -1),
        ('PH_VAR', -1), ('tau_VAR', -1), ('KV_CGS', -1), ('KV_EOM', -1), ('KV_SRV', -1), ('KV_ENE', -1),
        ('KV_MCH', -1), ('KM_CGS', -1), ('KM_EOM', -1), ('KM_SRV', -1), ('KM_ENE', -1), ('KM_MCH', -1),
        ('KM_VAR', -1), ('KM_PAT', -1), ('GDP', 0), ('C', 0), ('R', 0), ('XR', 0), ('wH', 0), ('wL', 0),
        ('debt', 0), ('trade_balance', 0), ('J', 0), ('PC', 0), ('PJ', 0), ('PKM', 0), ('PKV', 0), ('PR', 0),
        ('profit', 0), ('survival', 0), ('mu', 0), ('income', 0), ('dividends', 0), ('transfers', 0),
        ('public_spending', 0), ('gdp_value', 0), ('absorbed_growth', 0), ('excess_currency', 0), ('years', 0),
        ('N', 0), ('world_prices', 0), ('X_CGS', 0), ('XH_CGS', 0), ('XW_CGS', 0), ('PH_CGS', 0), ('tau_CGS', 0),
        ('X_EOM', 0), ('XH_EOM', 0), ('XW_EOM', 0), ('PH_EOM', 0), ('tau_EOM', 0), ('X_SRV', 0), ('XH_SRV', 0),
        ('XW_SRV', 0), ('PH_SRV', 0), ('tau_SRV', 0), ('X_ENE', 0), ('XH_ENE', 0), ('XW_ENE', 0), ('PH_ENE', 0),
        ('tau_ENE', 0), ('X_MCH', 0), ('XH_MCH', 0), ('XW_MCH', 0), ('PH_MCH', 0), ('tau_MCH', 0), ('X_VAR', 0),
        ('XH_VAR', 0), ('XW_VAR', 0), ('PH_VAR', 0), ('tau_VAR', 0), ('I_CGS', 0), ('P_CGS', 0), ('KV_CGS', 0),
        ('I_EOM', 0), ('P_EOM', 0), ('KV_EOM', 0), ('I_SRV', 0), ('P_SRV', 0), ('KV_SRV', 0), ('I_ENE', 0),
        ('P_ENE', 0), ('KV_ENE', 0), ('I_MCH', 0), ('P_MCH', 0), ('KV_MCH', 0), ('VF_CGS', 0), ('c_CGS', 0),
        ('KM_CGS', 0), ('E_CGS', 0), ('V_CGS', 0), ('VF_EOM', 0), ('c_EOM', 0), ('KM_EOM', 0), ('E_EOM', 0),
        ('V_EOM', 0), ('VF_SRV', 0), ('c_SRV', 0), ('KM_SRV', 0), ('E_SRV', 0), ('V_SRV', 0), ('VF_ENE', 0),
        ('c_ENE', 0), ('KM_ENE', 0), ('E_ENE', 0), ('V_ENE', 0), ('VF_MCH', 0), ('c_MCH', 0), ('KM_MCH', 0),
        ('E_MCH', 0), ('V_MCH', 0), ('VF_VAR', 0), ('c_VAR', 0), ('KM_VAR', 0), ('E_VAR', 0), ('V_VAR', 0),
        ('VF_PAT', 0), ('c_PAT', 0), ('KM_PAT', 0), ('E_PAT', 0), ('V_PAT', 0), ('H_CGS', 0), ('L_CGS', 0),
        ('H_EOM', 0), ('L_EOM', 0), ('H_SRV', 0), ('L_SRV', 0), ('H_ENE', 0), ('L_ENE', 0), ('H_MCH', 0),
        ('L_MCH', 0), ('H_VAR', 0), ('L_VAR', 0), ('H_PAT', 0), ('L_PAT', 0), ('H_OFF', 0), ('L_OFF', 0),
        ('H_PUB', 0), ('L_PUB', 0), ('growth', 0), ('started', 0), ('educated', 0), ('boost', 0), ('PJ', 1),
        ('PR', 1), ('survival', 1), ('mu', 1), ('PH_VAR', 1), ('growth', 1), ('debt0', None),
        ('capital_loss0', None),
    ],
    local_count=170,
    residuals=residuals,
    jacobian=jacobian,
    entry_rows=[
        143, 152, 161, 170, 179, 188, 197, 265, 286, 143, 152, 161, 170, 179, 188, 197, 265, 286, 143, 152, 161,
        170, 179, 188, 197, 265, 286, 143, 152, 161, 170, 179, 188, 197, 265, 286, 144, 145, 153, 154, 162, 163,
        171, 172, 180, 181, 189, 198, 215, 217, 144, 145, 153, 154, 162, 163, 171, 172, 180, 181, 189, 198, 215,
        217, 148, 157, 166, 175, 184, 193, 220, 221, 148, 157, 166, 175, 184, 193, 220, 221, 190, 199, 202, 216,
        219, 223, 231, 238, 245, 252, 259, 225, 233, 240, 247, 254, 225, 233, 240, 247, 254, 229, 275, 276, 277,
        278, 279, 280, 281, 275, 276, 277, 278, 279, 280, 281, 282, 283, 284, 284, 284, 284, 284, 284, 284, 284,
        284, 284, 284, 284, 285, 285, 285, 285, 285, 285, 285, 285, 285, 285, 285, 285, 288, 288, 288, 288, 288,
        288, 288, 288, 299, 300, 301, 302, 303, 299, 300, 301, 302, 303, 146, 155, 164, 173, 182, 191, 200, 146,
        155, 164, 173, 182, 191, 200, 203, 203, 224, 226, 234, 239, 241, 246, 248, 253, 255, 260, 232, 268, 272,
        289, 289, 289, 289, 292, 293, 294, 295, 296, 297, 298, 292, 293, 294, 295, 296, 297, 298, 292, 293, 294,
        295, 296, 297, 298, 292, 293, 294, 295, 296, 297, 298, 292, 293, 294, 295, 296, 297, 298, 292, 293, 294,
        295, 296, 297, 298, 292, 293, 294, 295, 296, 297, 298, 292, 293, 294, 295, 296, 297, 298, 304, 305, 306,
        307, 308, 309, 310, 304, 305, 306, 307, 308, 309, 310, 147, 156, 165, 174, 183, 192, 201, 147, 156, 165,
        174, 183, 192, 201, 227, 228, 235, 236, 242, 243, 249, 250, 256, 257, 227, 228, 235, 236, 242, 243, 249,
        250, 256, 257, 227, 228, 235, 236, 242, 243, 249, 250, 256, 257, 227, 228, 235, 236, 242, 243, 249, 250,
        256, 257, 262, 262, 262, 269, 270, 271, 274, 269, 270, 271, 274, 269, 270, 271, 274, 269, 270, 271, 274,
        269, 270, 271, 274, 269, 270, 271, 274, 269, 270, 271, 274, 269, 270, 271, 274, 269, 270, 271, 274, 269,
        270, 271, 274, 269, 270, 271, 274, 269, 270, 271, 274, 273, 273, 273, 273, 273, 273, 273, 273, 273, 273,
        273, 273, 287, 287, 287, 287, 287, 287, 287, 287, 290, 290, 290, 290, 290, 290, 311, 311, 311, 311, 311,
        311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311, 311,
        149, 158, 167, 176, 185, 194, 204, 149, 158, 167, 176, 185, 194, 204, 149, 158, 167, 176, 185, 194, 204,
        230, 237, 244, 251, 258, 230, 237, 244, 251, 258, 230, 237, 244, 251, 258, 230, 237, 244, 251, 258, 264,
        264, 264, 291, 291, 150, 159, 168, 177, 186, 195, 205, 207, 208, 209, 210, 211, 212, 213, 150, 159, 168,
        177, 186, 195, 205, 207, 208, 209, 210, 211, 212, 213, 150, 159, 168, 177, 186, 195, 205, 207, 208, 209,
        210, 211, 212, 213, 151, 160, 169, 178, 187, 196, 206, 151, 160, 169, 178, 187, 196, 206, 151, 160, 169,
        178, 187, 196, 206, 0, 0, 1, 1, 2, 2, 3, 8, 13, 18, 23, 28, 32, 3, 8, 13, 18, 23, 28, 32, 3, 8, 13, 18, 23,
        28, 32, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25, 26, 27, 29, 30, 31, 33, 34, 35,
        36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 52, 53, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17,
        19, 20, 21, 22, 24, 25, 26, 27, 29, 30, 31, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48,
        49, 52, 53, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25, 26, 27, 29, 30, 31, 33, 34,
        35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 52, 53, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16,
        17, 19, 20, 21, 22, 24, 25, 26, 27, 29, 30, 31, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47,
        48, 49, 52, 53, 50, 50, 50, 51, 51, 51, 54, 54, 54, 55, 55, 55, 55, 56, 60, 64, 68, 72, 56, 60, 64, 68, 72,
        56, 60, 64, 68, 72, 57, 61, 65, 69, 73, 57, 61, 65, 69, 73, 57, 61, 65, 69, 73, 57, 61, 65, 69, 73, 58, 62,
        66, 70, 74, 58, 62, 66, 70, 74, 58, 62, 66, 70, 74, 59, 63, 67, 71, 75, 84, 59, 63, 67, 71, 75, 84, 59, 63,
        67, 71, 75, 84, 76, 76, 76, 77, 77, 77, 77, 77, 78, 78, 78, 79, 79, 79, 80, 80, 80, 80, 80, 81, 81, 81, 81,
        82, 82, 82, 82, 83, 83, 83, 85, 85, 85, 85, 85, 85, 85, 85, 86, 86, 86, 86, 86, 86, 86, 86, 86, 86, 86, 86,
        86, 87, 88, 89, 90, 91, 92, 87, 88, 89, 90, 91, 92, 87, 88, 89, 90, 91, 92, 93, 93, 93, 93, 93, 93, 93, 93,
        93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 93, 94, 97, 100, 103, 106, 94,
        97, 100, 103, 106, 95, 98, 101, 104, 107, 95, 98, 101, 104, 107, 95, 98, 101, 104, 107, 95, 98, 101, 104,
        107, 96, 99, 102, 105, 108, 96, 99, 102, 105, 108, 96, 99, 102, 105, 108, 109, 109, 109, 109, 109, 109, 110,
        110, 110, 110, 110, 110, 111, 111, 111, 111, 111, 111, 111, 111, 112, 112, 112, 112, 112, 112, 112, 112,
        112, 112, 113, 113, 113, 113, 113, 113, 113, 113, 113, 113, 114, 114, 114, 114, 114, 114, 114, 114, 114,
        114, 114, 114, 115, 115, 115, 115, 115, 115, 115, 115, 115, 115, 115, 116, 116, 116, 116, 116, 116, 117,
        119, 121, 133, 134, 135, 136, 137, 138, 117, 119, 121, 133, 134, 135, 136, 137, 138, 118, 118, 118, 118,
        118, 120, 120, 120, 120, 120, 120, 120, 122, 122, 122, 122, 123, 123, 123, 123, 123, 124, 124, 124, 124,
        125, 126, 127, 128, 129, 130, 131, 132, 139, 139, 139, 139, 139, 139, 140, 141, 142,
    ],
    entry_columns=[
        92, 92, 92, 92, 92, 92, 92, 92, 92, 95, 95, 95, 95, 95, 95, 95, 95, 95, 98, 98, 98, 98, 98, 98, 98, 98, 98,
        104, 104, 104, 104, 104, 104, 104, 104, 104, 38, 46, 38, 46, 38, 46, 38, 46, 38, 46, 38, 38, 38, 38, 39, 45,
        39, 45, 39, 45, 39, 45, 39, 45, 39, 39, 39, 39, 106, 111, 116, 121, 126, 131, 87, 88, 65, 70, 75, 80, 85,
        90, 36, 36, 45, 45, 58, 59, 170, 141, 143, 145, 147, 149, 151, 93, 96, 99, 102, 105, 106, 111, 116, 121,
        126, 58, 108, 113, 118, 123, 128, 133, 138, 27, 28, 29, 30, 31, 32, 33, 59, 59, 7, 35, 10, 59, 13, 8, 42,
        20, 87, 9, 37, 41, 43, 1, 54, 13, 59, 44, 6, 89, 19, 47, 3, 5, 47, 37, 88, 63, 68, 73, 78, 83, 64, 69, 74,
        79, 84, 62, 67, 72, 77, 82, 101, 101, 101, 101, 101, 101, 101, 173, 182, 191, 200, 209, 218, 227, 136, 230,
        251, 253, 261, 266, 268, 273, 275, 280, 282, 287, 259, 244, 244, 38, 310, 39, 311, 38, 38, 38, 38, 38, 38,
        38, 141, 143, 145, 147, 149, 151, 153, 39, 39, 39, 39, 39, 39, 39, 142, 144, 146, 148, 150, 152, 154, 171,
        180, 189, 198, 207, 216, 225, 110, 115, 120, 125, 130, 135, 140, 101, 101, 101, 101, 101, 101, 101, 109,
        114, 119, 124, 129, 134, 139, 44, 44, 44, 44, 44, 44, 44, 303, 304, 305, 306, 307, 308, 309, 172, 181, 190,
        199, 208, 217, 226, 174, 183, 192, 201, 210, 219, 228, 252, 252, 260, 260, 267, 267, 274, 274, 281, 281,
        254, 254, 262, 262, 269, 269, 276, 276, 283, 283, 63, 91, 68, 94, 73, 97, 78, 100, 83, 103, 61, 62, 66, 67,
        71, 72, 76, 77, 81, 82, 288, 88, 86, 35, 35, 35, 35, 43, 43, 43, 43, 92, 95, 98, 104, 42, 42, 42, 42, 110,
        110, 110, 110, 115, 115, 115, 115, 120, 120, 120, 120, 125, 125, 125, 125, 130, 130, 130, 130, 135, 135,
        135, 135, 140, 140, 140, 140, 296, 296, 296, 296, 35, 43, 101, 42, 109, 114, 119, 124, 129, 134, 139, 300,
        38, 157, 39, 158, 314, 296, 101, 300, 38, 155, 39, 156, 293, 101, 316, 88, 327, 63, 328, 68, 329, 73, 330,
        78, 331, 83, 320, 332, 321, 333, 322, 334, 323, 335, 324, 336, 325, 337, 326, 338, 176, 185, 194, 203, 212,
        221, 231, 107, 112, 117, 122, 127, 132, 137, 175, 184, 193, 202, 211, 220, 229, 255, 263, 270, 277, 284,
        256, 264, 271, 278, 285, 65, 70, 75, 80, 85, 257, 257, 257, 257, 257, 290, 90, 257, 318, 44, 177, 186, 195,
        204, 213, 222, 232, 177, 186, 195, 204, 213, 222, 232, 175, 184, 193, 202, 211, 220, 229, 175, 184, 193,
        202, 211, 220, 229, 174, 183, 192, 201, 210, 219, 228, 172, 181, 190, 199, 208, 217, 226, 178, 187, 196,
        205, 214, 223, 233, 174, 183, 192, 201, 210, 219, 228, 173, 182, 191, 200, 209, 218, 227, 58, 12, 59, 58,
        60, 58, 107, 112, 117, 122, 127, 132, 137, 171, 180, 189, 198, 207, 216, 225, 175, 184, 193, 202, 211, 220,
        229, 110, 109, 108, 93, 115, 114, 113, 96, 120, 119, 118, 99, 125, 124, 123, 102, 130, 129, 128, 105, 135,
        134, 133, 140, 139, 138, 141, 142, 143, 144, 145, 146, 147, 148, 149, 150, 151, 152, 153, 154, 157, 158,
        176, 178, 179, 179, 185, 187, 188, 188, 194, 196, 197, 197, 203, 205, 206, 206, 212, 214, 215, 215, 221,
        223, 224, 231, 233, 234, 235, 235, 236, 236, 237, 237, 238, 238, 239, 239, 240, 240, 241, 241, 244, 244,
        107, 174, 173, 173, 112, 183, 182, 182, 117, 192, 191, 191, 122, 201, 200, 200, 127, 210, 209, 209, 132,
        219, 218, 137, 228, 227, 172, 172, 181, 181, 190, 190, 199, 199, 208, 208, 217, 217, 226, 226, 245, 245,
        171, 101, 45, 46, 180, 101, 45, 46, 189, 101, 45, 46, 198, 101, 45, 46, 207, 101, 45, 46, 216, 101, 45, 225,
        101, 45, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 38, 39, 155, 243, 38, 156, 243, 39, 45, 44,
        163, 46, 36, 89, 167, 106, 111, 116, 121, 126, 62, 67, 72, 77, 82, 63, 68, 73, 78, 83, 64, 69, 74, 79, 84,
        107, 112, 117, 122, 127, 65, 70, 75, 80, 85, 62, 67, 72, 77, 82, 107, 112, 117, 122, 127, 65, 70, 75, 80,
        85, 63, 68, 73, 78, 83, 61, 66, 71, 76, 81, 86, 62, 67, 72, 77, 82, 87, 63, 68, 73, 78, 83, 88, 37, 36, 136,
        47, 37, 137, 136, 230, 36, 2, 37, 49, 37, 2, 47, 48, 165, 247, 164, 131, 36, 248, 249, 89, 132, 90, 248,
        132, 90, 249, 36, 48, 89, 87, 88, 132, 131, 90, 87, 93, 36, 22, 2, 96, 23, 99, 24, 102, 25, 105, 26, 65, 70,
        75, 80, 85, 90, 14, 15, 16, 17, 18, 21, 258, 265, 272, 279, 286, 292, 56, 55, 293, 101, 258, 107, 106, 65,
        265, 112, 111, 70, 272, 117, 116, 75, 279, 122, 121, 80, 286, 127, 126, 85, 292, 132, 131, 90, 92, 95, 98,
        101, 104, 64, 69, 74, 79, 84, 62, 67, 72, 77, 82, 297, 298, 299, 301, 302, 92, 95, 98, 101, 104, 64, 69, 74,
        79, 84, 91, 94, 97, 100, 103, 62, 67, 72, 77, 82, 64, 69, 74, 79, 84, 43, 92, 95, 98, 101, 104, 44, 92, 95,
        98, 101, 104, 42, 303, 304, 305, 306, 307, 308, 309, 310, 141, 143, 145, 147, 149, 151, 153, 155, 157, 311,
        142, 144, 146, 148, 150, 152, 154, 156, 158, 41, 88, 63, 91, 68, 94, 73, 97, 78, 100, 83, 103, 55, 43, 35,
        54, 44, 42, 89, 87, 47, 37, 41, 34, 0, 312, 11, 55, 313, 50, 54, 52, 34, 40, 163, 167, 164, 165, 166, 315,
        339, 55, 169, 44, 89, 47, 49, 35, 59, 50, 60, 43, 53, 54, 316, 43, 35, 317, 319, 51, 317, 52, 53, 40, 4, 43,
        35, 51, 57, 41, 40, 4, 58, 36, 65, 70, 75, 80, 85, 90, 43, 59, 166, 60, 51, 40, 35, 37, 35,
    ],
    static_rows={0: 125, 78: 126, 87: 127, 88: 128, 89: 129, 90: 130, 91: 131, 92: 132, 116: 133, 117: 134},
    terminal_rows=[135, 136, 137, 138, 139],
    extra_rows=[140, 141, 142],
    takes_one_period=True,
)


def commands(session):
    """The file's statements in order. `at` is the line of each."""
    p, v = session.parameters, session.values
    session.fit_parameters(('lambda0', 'XR0', 'absorption_scale', 'beta'), at=('bye_faehn/targets.inc', 29))
    session.fit_bound('lambda0', 'lower', lambda known: 0, at=('bye_faehn/targets.inc', 31))
    session.fit_bound('XR0', 'lower', lambda known: 0, at=('bye_faehn/targets.inc', 31))
    session.fit_bound('absorption_scale', 'lower', lambda known: 0, at=('bye_faehn/targets.inc', 31))
    session.fit_target('productivity growth', lambda known: 100 * (0 + known.at('XR', 5) / known.at('R', 4) * (known.at('PKV', 5) * (0 + known.at('KV_CGS', 5) + known.at('KV_EOM', 5) + known.at('KV_SRV', 5) + known.at('KV_ENE', 5) + known.at('KV_MCH', 5)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 5) * known.at('VF_VAR', 5) / known.at('tau_VAR', 5) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 5) - p['X0_OFF'] + known.at('P_ENE', 5) * p['E0_OFF'] + known.at('P_CGS', 5) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 5) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 5) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 5) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 15) / known.at('R', 14) * (known.at('PKV', 15) * (0 + known.at('KV_CGS', 15) + known.at('KV_EOM', 15) + known.at('KV_SRV', 15) + known.at('KV_ENE', 15) + known.at('KV_MCH', 15)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 15) * known.at('VF_VAR', 15) / known.at('tau_VAR', 15) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 15) - p['X0_OFF'] + known.at('P_ENE', 15) * p['E0_OFF'] + known.at('P_CGS', 15) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 15) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 15) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 15) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 25) / known.at('R', 24) * (known.at('PKV', 25) * (0 + known.at('KV_CGS', 25) + known.at('KV_EOM', 25) + known.at('KV_SRV', 25) + known.at('KV_ENE', 25) + known.at('KV_MCH', 25)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 25) * known.at('VF_VAR', 25) / known.at('tau_VAR', 25) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 25) - p['X0_OFF'] + known.at('P_ENE', 25) * p['E0_OFF'] + known.at('P_CGS', 25) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 25) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 25) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 25) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 35) / known.at('R', 34) * (known.at('PKV', 35) * (0 + known.at('KV_CGS', 35) + known.at('KV_EOM', 35) + known.at('KV_SRV', 35) + known.at('KV_ENE', 35) + known.at('KV_MCH', 35)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 35) * known.at('VF_VAR', 35) / known.at('tau_VAR', 35) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 35) - p['X0_OFF'] + known.at('P_ENE', 35) * p['E0_OFF'] + known.at('P_CGS', 35) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 35) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 35) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 35) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 45) / known.at('R', 44) * (known.at('PKV', 45) * (0 + known.at('KV_CGS', 45) + known.at('KV_EOM', 45) + known.at('KV_SRV', 45) + known.at('KV_ENE', 45) + known.at('KV_MCH', 45)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 45) * known.at('VF_VAR', 45) / known.at('tau_VAR', 45) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 45) - p['X0_OFF'] + known.at('P_ENE', 45) * p['E0_OFF'] + known.at('P_CGS', 45) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 45) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 45) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 45) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 55) / known.at('R', 54) * (known.at('PKV', 55) * (0 + known.at('KV_CGS', 55) + known.at('KV_EOM', 55) + known.at('KV_SRV', 55) + known.at('KV_ENE', 55) + known.at('KV_MCH', 55)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 55) * known.at('VF_VAR', 55) / known.at('tau_VAR', 55) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 55) - p['X0_OFF'] + known.at('P_ENE', 55) * p['E0_OFF'] + known.at('P_CGS', 55) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 55) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 55) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 55) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 65) / known.at('R', 64) * (known.at('PKV', 65) * (0 + known.at('KV_CGS', 65) + known.at('KV_EOM', 65) + known.at('KV_SRV', 65) + known.at('KV_ENE', 65) + known.at('KV_MCH', 65)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 65) * known.at('VF_VAR', 65) / known.at('tau_VAR', 65) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 65) - p['X0_OFF'] + known.at('P_ENE', 65) * p['E0_OFF'] + known.at('P_CGS', 65) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 65) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 65) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 65) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 75) / known.at('R', 74) * (known.at('PKV', 75) * (0 + known.at('KV_CGS', 75) + known.at('KV_EOM', 75) + known.at('KV_SRV', 75) + known.at('KV_ENE', 75) + known.at('KV_MCH', 75)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 75) * known.at('VF_VAR', 75) / known.at('tau_VAR', 75) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 75) - p['X0_OFF'] + known.at('P_ENE', 75) * p['E0_OFF'] + known.at('P_CGS', 75) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 75) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 75) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 75) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('absorbed_growth', 5) + known.at('absorbed_growth', 15) + known.at('absorbed_growth', 25) + known.at('absorbed_growth', 35) + known.at('absorbed_growth', 45) + known.at('absorbed_growth', 55) + known.at('absorbed_growth', 65) + known.at('absorbed_growth', 75)) / 8, lambda known: 100 * p['tfp_growth'], lambda known: 1, at=('bye_faehn/targets.inc', 34))
    session.fit_target('productivity growth from innovation', lambda known: 100 * (0 + known.at('XR', 5) / known.at('R', 4) * (known.at('PKV', 5) * (0 + known.at('KV_CGS', 5) + known.at('KV_EOM', 5) + known.at('KV_SRV', 5) + known.at('KV_ENE', 5) + known.at('KV_MCH', 5)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 5) * known.at('VF_VAR', 5) / known.at('tau_VAR', 5) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 5) - p['X0_OFF'] + known.at('P_ENE', 5) * p['E0_OFF'] + known.at('P_CGS', 5) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 5) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 5) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 5) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 15) / known.at('R', 14) * (known.at('PKV', 15) * (0 + known.at('KV_CGS', 15) + known.at('KV_EOM', 15) + known.at('KV_SRV', 15) + known.at('KV_ENE', 15) + known.at('KV_MCH', 15)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 15) * known.at('VF_VAR', 15) / known.at('tau_VAR', 15) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 15) - p['X0_OFF'] + known.at('P_ENE', 15) * p['E0_OFF'] + known.at('P_CGS', 15) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 15) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 15) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 15) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 25) / known.at('R', 24) * (known.at('PKV', 25) * (0 + known.at('KV_CGS', 25) + known.at('KV_EOM', 25) + known.at('KV_SRV', 25) + known.at('KV_ENE', 25) + known.at('KV_MCH', 25)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 25) * known.at('VF_VAR', 25) / known.at('tau_VAR', 25) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 25) - p['X0_OFF'] + known.at('P_ENE', 25) * p['E0_OFF'] + known.at('P_CGS', 25) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 25) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 25) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 25) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 35) / known.at('R', 34) * (known.at('PKV', 35) * (0 + known.at('KV_CGS', 35) + known.at('KV_EOM', 35) + known.at('KV_SRV', 35) + known.at('KV_ENE', 35) + known.at('KV_MCH', 35)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 35) * known.at('VF_VAR', 35) / known.at('tau_VAR', 35) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 35) - p['X0_OFF'] + known.at('P_ENE', 35) * p['E0_OFF'] + known.at('P_CGS', 35) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 35) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 35) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 35) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 45) / known.at('R', 44) * (known.at('PKV', 45) * (0 + known.at('KV_CGS', 45) + known.at('KV_EOM', 45) + known.at('KV_SRV', 45) + known.at('KV_ENE', 45) + known.at('KV_MCH', 45)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 45) * known.at('VF_VAR', 45) / known.at('tau_VAR', 45) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 45) - p['X0_OFF'] + known.at('P_ENE', 45) * p['E0_OFF'] + known.at('P_CGS', 45) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 45) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 45) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 45) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 55) / known.at('R', 54) * (known.at('PKV', 55) * (0 + known.at('KV_CGS', 55) + known.at('KV_EOM', 55) + known.at('KV_SRV', 55) + known.at('KV_ENE', 55) + known.at('KV_MCH', 55)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 55) * known.at('VF_VAR', 55) / known.at('tau_VAR', 55) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 55) - p['X0_OFF'] + known.at('P_ENE', 55) * p['E0_OFF'] + known.at('P_CGS', 55) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 55) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 55) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 55) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 65) / known.at('R', 64) * (known.at('PKV', 65) * (0 + known.at('KV_CGS', 65) + known.at('KV_EOM', 65) + known.at('KV_SRV', 65) + known.at('KV_ENE', 65) + known.at('KV_MCH', 65)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 65) * known.at('VF_VAR', 65) / known.at('tau_VAR', 65) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 65) - p['X0_OFF'] + known.at('P_ENE', 65) * p['E0_OFF'] + known.at('P_CGS', 65) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 65) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 65) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 65) * p['share_MCH_in_OFF'] * p['V0_OFF']) + known.at('XR', 75) / known.at('R', 74) * (known.at('PKV', 75) * (0 + known.at('KV_CGS', 75) + known.at('KV_EOM', 75) + known.at('KV_SRV', 75) + known.at('KV_ENE', 75) + known.at('KV_MCH', 75)) / (p['sigma_KV'] - 1) + known.at('c_VAR', 75) * known.at('VF_VAR', 75) / known.at('tau_VAR', 75) * (1 - p['s']) / p['s']) / (known.at('gdp_value', 75) - p['X0_OFF'] + known.at('P_ENE', 75) * p['E0_OFF'] + known.at('P_CGS', 75) * p['share_CGS_in_OFF'] * p['V0_OFF'] + known.at('P_EOM', 75) * p['share_EOM_in_OFF'] * p['V0_OFF'] + known.at('P_SRV', 75) * p['share_SRV_in_OFF'] * p['V0_OFF'] + known.at('P_MCH', 75) * p['share_MCH_in_OFF'] * p['V0_OFF'])) / 8, lambda known: 100 * p['innovation_share'] * p['tfp_growth'], lambda known: 100, at=('bye_faehn/targets.inc', 42))
    session.fit_target('GDP growth', lambda known: 100 * ((known.at('GDP', 80) / known.at('GDP', 0))**(1 / 80) - 1), lambda known: 1.4, lambda known: 1, at=('bye_faehn/targets.inc', 45))
    session.fit_target('GDP growth in years 60 to 80', lambda known: 100 * ((known.at('GDP', 80) / known.at('GDP', 60))**(1 / 20) - 1), lambda known: 1.6, lambda known: 1, at=('bye_faehn/targets.inc', 48))
    session.fit_target('patent output in year 1, relative to the base year', lambda known: known.at('XR', 1) / known.at('XR', 0), lambda known: 1, lambda known: 1, at=('bye_faehn/targets.inc', 52))
    session.assign('s', 0.83, at=('bye_faehn/parameters.inc', 8))
    session.assign('s1', 0.5, at=('bye_faehn/parameters.inc', 9))
    session.assign('sigma_K', 1.5, at=('bye_faehn/parameters.inc', 10))
    session.assign('sigma_KV', 3, at=('bye_faehn/parameters.inc', 11))
    session.assign('sigma_HL', 2, at=('bye_faehn/parameters.inc', 12))
    session.assign('sigma_HI', 4, at=('bye_faehn/parameters.inc', 13))
    session.assign('sigma_C', 0.5, at=('bye_faehn/parameters.inc', 14))
    session.assign('sigma_d', 0.3, at=('bye_faehn/parameters.inc', 15))
    session.assign('sigma_top', 0.15, at=('bye_faehn/parameters.inc', 16))
    session.assign('sigma_KE', 0.5, at=('bye_faehn/parameters.inc', 17))
    session.assign('lambda1', 0.05, at=('bye_faehn/parameters.inc', 18))
    session.assign('lambda2', 0.05, at=('bye_faehn/parameters.inc', 19))
    session.assign('phi', 4, at=('bye_faehn/parameters.inc', 20))
    session.assign('r', 0.04, at=('bye_faehn/parameters.inc', 21))
    session.assign('n', 0.004, at=('bye_faehn/parameters.inc', 22))
    session.assign('inflation', 0.014, at=('bye_faehn/parameters.inc', 23))
    session.assign('tfp_growth', 0.01, at=('bye_faehn/parameters.inc', 25))
    session.assign('innovation_share', 0.1, at=('bye_faehn/parameters.inc', 26))
    session.assign('wage_premium', 0.3, at=('bye_faehn/parameters.inc', 27))
    session.assign('reform', 0.2, at=('bye_faehn/parameters.inc', 28))
    session.assign('first_boost', 3, at=('bye_faehn/parameters.inc', 29))
    session.assign('last_boost', 1.1, at=('bye_faehn/parameters.inc', 30))
    session.assign('sigma_KLE', 0.35, at=('bye_faehn/parameters.inc', 35))
    session.assign('gap0', 0.6, at=('bye_faehn/parameters.inc', 36))
    session.assign('frontier_growth', 0.01, at=('bye_faehn/parameters.inc', 37))
    session.assign('vat', 0.2, at=('bye_faehn/parameters.inc', 38))
    session.assign('wage_tax', 0.3, at=('bye_faehn/parameters.inc', 39))
    session.assign('alpha2', 0, at=('bye_faehn/parameters.inc', 40))
    session.assign('alpha3', 0, at=('bye_faehn/parameters.inc', 41))
    session.assign('lambda0', 0.0058065, at=('bye_faehn/parameters.inc', 46))
    session.assign('XR0', 0.16618, at=('bye_faehn/parameters.inc', 47))
    session.assign('absorption_scale', 0.030322, at=('bye_faehn/parameters.inc', 48))
    session.assign('beta', -0.28065, at=('bye_faehn/parameters.inc', 49))
    session.assign('growth_on', 1, at=('bye_faehn/parameters.inc', 53))
    session.assign('human_capital_absorbs', 1, at=('bye_faehn/parameters.inc', 54))
    session.assign('lambda_at_face_value', 0, at=('bye_faehn/parameters.inc', 55))
    session.assign('markup', p['sigma_KV'] / (p['sigma_KV'] - 1), at=('bye_faehn/shares.inc', 4))
    session.assign('X0_CGS', 600, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_CGS', 10, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_CGS', 197.5, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_CGS', p['H0_CGS'] / (p['H0_CGS'] + p['L0_CGS']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_CGS', 13, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_CGS', 248 - p['E0_CGS'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_CGS', 110 / p['V0_CGS'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_CGS', 30 / p['V0_CGS'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_CGS', 85 / p['V0_CGS'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_CGS', 10 / p['V0_CGS'], at=('bye_faehn/shares.inc', 19))
    session.assign('X0_EOM', 200, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_EOM', 2.4, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_EOM', 33, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_EOM', p['H0_EOM'] / (p['H0_EOM'] + p['L0_EOM']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_EOM', 10, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_EOM', 106 - p['E0_EOM'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_EOM', 10 / p['V0_EOM'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_EOM', 55 / p['V0_EOM'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_EOM', 24 / p['V0_EOM'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_EOM', 7 / p['V0_EOM'], at=('bye_faehn/shares.inc', 19))
    session.assign('X0_SRV', 300, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_SRV', 6.5, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_SRV', 93.6, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_SRV', p['H0_SRV'] / (p['H0_SRV'] + p['L0_SRV']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_SRV', 5, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_SRV', 119 - p['E0_SRV'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_SRV', 25 / p['V0_SRV'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_SRV', 20 / p['V0_SRV'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_SRV', 62 / p['V0_SRV'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_SRV', 7 / p['V0_SRV'], at=('bye_faehn/shares.inc', 19))
    session.assign('X0_ENE', 50, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_ENE', 1, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_ENE', 6.5, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_ENE', p['H0_ENE'] / (p['H0_ENE'] + p['L0_ENE']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_ENE', 4.5, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_ENE', 16.5 - p['E0_ENE'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_ENE', 2 / p['V0_ENE'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_ENE', 2 / p['V0_ENE'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_ENE', 6 / p['V0_ENE'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_ENE', 2 / p['V0_ENE'], at=('bye_faehn/shares.inc', 19))
    session.assign('X0_MCH', 100, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_MCH', 1.4, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_MCH', 26.6, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_MCH', p['H0_MCH'] / (p['H0_MCH'] + p['L0_MCH']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_MCH', 1, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_MCH', 48 - p['E0_MCH'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_MCH', 4 / p['V0_MCH'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_MCH', 18 / p['V0_MCH'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_MCH', 12 / p['V0_MCH'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_MCH', 13 / p['V0_MCH'], at=('bye_faehn/shares.inc', 19))
    session.assign('X0_VAR', 11, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_VAR', 1.32, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_VAR', 2.12, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_VAR', p['H0_VAR'] / (p['H0_VAR'] + p['L0_VAR']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_VAR', 0.06, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_VAR', 2.36 - p['E0_VAR'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_VAR', 0.3 / p['V0_VAR'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_VAR', 0.8 / p['V0_VAR'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_VAR', 0.8 / p['V0_VAR'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_VAR', 0.4 / p['V0_VAR'], at=('bye_faehn/shares.inc', 19))
    session.assign('X0_PAT', 4, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_PAT', 0.66, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_PAT', 1.06, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_PAT', p['H0_PAT'] / (p['H0_PAT'] + p['L0_PAT']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_PAT', 0.05, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_PAT', 1.32 - p['E0_PAT'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_PAT', 0.2 / p['V0_PAT'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_PAT', 0.2 / p['V0_PAT'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_PAT', 0.72 / p['V0_PAT'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_PAT', 0.15 / p['V0_PAT'], at=('bye_faehn/shares.inc', 19))
    session.assign('X0_OFF', 180, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_OFF', 1, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_OFF', 11, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_OFF', p['H0_OFF'] / (p['H0_OFF'] + p['L0_OFF']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_OFF', 1, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_OFF', 25 - p['E0_OFF'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_OFF', 2 / p['V0_OFF'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_OFF', 4 / p['V0_OFF'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_OFF', 13 / p['V0_OFF'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_OFF', 5 / p['V0_OFF'], at=('bye_faehn/shares.inc', 19))
    session.assign('X0_PUB', 200, at=('bye_faehn/shares.inc', 9))
    session.assign('H0_PUB', 10.02, at=('bye_faehn/shares.inc', 10))
    session.assign('L0_PUB', 130, at=('bye_faehn/shares.inc', 11))
    session.assign('share_H_PUB', p['H0_PUB'] / (p['H0_PUB'] + p['L0_PUB']), at=('bye_faehn/shares.inc', 12))
    session.assign('E0_PUB', 4, at=('bye_faehn/shares.inc', 14))
    session.assign('V0_PUB', 59.98 - p['E0_PUB'], at=('bye_faehn/shares.inc', 16))
    session.assign('share_CGS_in_PUB', 21.98 / p['V0_PUB'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_EOM_in_PUB', 5 / p['V0_PUB'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_SRV_in_PUB', 25 / p['V0_PUB'], at=('bye_faehn/shares.inc', 19))
    session.assign('share_MCH_in_PUB', 4 / p['V0_PUB'], at=('bye_faehn/shares.inc', 19))
    session.assign('C0', 697.84, at=('bye_faehn/shares.inc', 24))
    session.assign('J0', 100, at=('bye_faehn/shares.inc', 25))
    session.assign('J0_OFF', 30, at=('bye_faehn/shares.inc', 26))
    session.assign('XW0_CGS', 40, at=('bye_faehn/shares.inc', 31))
    session.assign('XH0_CGS', p['X0_CGS'] - p['XW0_CGS'], at=('bye_faehn/shares.inc', 32))
    session.assign('I0_CGS', 150, at=('bye_faehn/shares.inc', 33))
    session.assign('KV0_CGS', 5, at=('bye_faehn/shares.inc', 34))
    session.assign('VF0_CGS', p['s'] * p['X0_CGS'], at=('bye_faehn/shares.inc', 35))
    session.assign('share_I_CGS', p['I0_CGS'] / (p['I0_CGS'] + p['XH0_CGS']), at=('bye_faehn/shares.inc', 36))
    session.assign('share_C_CGS', 524.52 / p['C0'], at=('bye_faehn/shares.inc', 37))
    session.assign('share_J_CGS', 10 / p['J0'], at=('bye_faehn/shares.inc', 38))
    session.assign('XW0_EOM', 120, at=('bye_faehn/shares.inc', 31))
    session.assign('XH0_EOM', p['X0_EOM'] - p['XW0_EOM'], at=('bye_faehn/shares.inc', 32))
    session.assign('I0_EOM', 120, at=('bye_faehn/shares.inc', 33))
    session.assign('KV0_EOM', 3, at=('bye_faehn/shares.inc', 34))
    session.assign('VF0_EOM', p['s'] * p['X0_EOM'], at=('bye_faehn/shares.inc', 35))
    session.assign('share_I_EOM', p['I0_EOM'] / (p['I0_EOM'] + p['XH0_EOM']), at=('bye_faehn/shares.inc', 36))
    session.assign('share_C_EOM', 65 / p['C0'], at=('bye_faehn/shares.inc', 37))
    session.assign('share_J_EOM', 0 / p['J0'], at=('bye_faehn/shares.inc', 38))
    session.assign('XW0_SRV', 40, at=('bye_faehn/shares.inc', 31))
    session.assign('XH0_SRV', p['X0_SRV'] - p['XW0_SRV'], at=('bye_faehn/shares.inc', 32))
    session.assign('I0_SRV', 50, at=('bye_faehn/shares.inc', 33))
    session.assign('KV0_SRV', 2.6, at=('bye_faehn/shares.inc', 34))
    session.assign('VF0_SRV', p['s'] * p['X0_SRV'], at=('bye_faehn/shares.inc', 35))
    session.assign('share_I_SRV', p['I0_SRV'] / (p['I0_SRV'] + p['XH0_SRV']), at=('bye_faehn/shares.inc', 36))
    session.assign('share_C_SRV', 61.48 / p['C0'], at=('bye_faehn/shares.inc', 37))
    session.assign('share_J_SRV', 20 / p['J0'], at=('bye_faehn/shares.inc', 38))
    session.assign('XW0_ENE', 4, at=('bye_faehn/shares.inc', 31))
    session.assign('XH0_ENE', p['X0_ENE'] - p['XW0_ENE'], at=('bye_faehn/shares.inc', 32))
    session.assign('I0_ENE', 8, at=('bye_faehn/shares.inc', 33))
    session.assign('KV0_ENE', 0.5, at=('bye_faehn/shares.inc', 34))
    session.assign('VF0_ENE', p['s'] * p['X0_ENE'], at=('bye_faehn/shares.inc', 35))
    session.assign('share_I_ENE', p['I0_ENE'] / (p['I0_ENE'] + p['XH0_ENE']), at=('bye_faehn/shares.inc', 36))
    session.assign('share_C_ENE', 15.39 / p['C0'], at=('bye_faehn/shares.inc', 37))
    session.assign('share_J_ENE', 0 / p['J0'], at=('bye_faehn/shares.inc', 38))
    session.assign('XW0_MCH', 30, at=('bye_faehn/shares.inc', 31))
    session.assign('XH0_MCH', p['X0_MCH'] - p['XW0_MCH'], at=('bye_faehn/shares.inc', 32))
    session.assign('I0_MCH', 80, at=('bye_faehn/shares.inc', 33))
    session.assign('KV0_MCH', 1, at=('bye_faehn/shares.inc', 34))
    session.assign('VF0_MCH', p['s'] * p['X0_MCH'], at=('bye_faehn/shares.inc', 35))
    session.assign('share_I_MCH', p['I0_MCH'] / (p['I0_MCH'] + p['XH0_MCH']), at=('bye_faehn/shares.inc', 36))
    session.assign('share_C_MCH', 31.45 / p['C0'], at=('bye_faehn/shares.inc', 37))
    session.assign('share_J_MCH', 70 / p['J0'], at=('bye_faehn/shares.inc', 38))
    session.assign('XW0_VAR', 1, at=('bye_faehn/shares.inc', 42))
    session.assign('XH0_VAR', p['X0_VAR'] - p['XW0_VAR'], at=('bye_faehn/shares.inc', 43))
    session.assign('VF0_VAR', p['s'] * (p['XH0_VAR'] / p['markup'] + p['XW0_VAR']), at=('bye_faehn/shares.inc', 44))
    session.assign('VF0_PAT', p['s'] * p['X0_PAT'], at=('bye_faehn/shares.inc', 45))
    session.assign('KM0_CGS', p['VF0_CGS'] - p['V0_CGS'] - p['E0_CGS'] - p['H0_CGS'] - p['L0_CGS'] - 5, at=('bye_faehn/shares.inc', 55))
    session.assign('share_V_CGS', p['V0_CGS'] / p['VF0_CGS'], at=('bye_faehn/shares.inc', 56))
    session.assign('share_labour_CGS', (p['H0_CGS'] + p['L0_CGS']) / (p['VF0_CGS'] - p['V0_CGS']), at=('bye_faehn/shares.inc', 57))
    session.assign('share_E_CGS', p['E0_CGS'] / (p['E0_CGS'] + p['KM0_CGS'] + 5), at=('bye_faehn/shares.inc', 58))
    session.assign('share_KV_CGS', p['KV0_CGS'] / (p['KV0_CGS'] + p['KM0_CGS']), at=('bye_faehn/shares.inc', 61))
    session.assign('KM0_EOM', p['VF0_EOM'] - p['V0_EOM'] - p['E0_EOM'] - p['H0_EOM'] - p['L0_EOM'] - 3, at=('bye_faehn/shares.inc', 55))
    session.assign('share_V_EOM', p['V0_EOM'] / p['VF0_EOM'], at=('bye_faehn/shares.inc', 56))
    session.assign('share_labour_EOM', (p['H0_EOM'] + p['L0_EOM']) / (p['VF0_EOM'] - p['V0_EOM']), at=('bye_faehn/shares.inc', 57))
    session.assign('share_E_EOM', p['E0_EOM'] / (p['E0_EOM'] + p['KM0_EOM'] + 3), at=('bye_faehn/shares.inc', 58))
    session.assign('share_KV_EOM', p['KV0_EOM'] / (p['KV0_EOM'] + p['KM0_EOM']), at=('bye_faehn/shares.inc', 61))
    session.assign('KM0_SRV', p['VF0_SRV'] - p['V0_SRV'] - p['E0_SRV'] - p['H0_SRV'] - p['L0_SRV'] - 2.6, at=('bye_faehn/shares.inc', 55))
    session.assign('share_V_SRV', p['V0_SRV'] / p['VF0_SRV'], at=('bye_faehn/shares.inc', 56))
    session.assign('share_labour_SRV', (p['H0_SRV'] + p['L0_SRV']) / (p['VF0_SRV'] - p['V0_SRV']), at=('bye_faehn/shares.inc', 57))
    session.assign('share_E_SRV', p['E0_SRV'] / (p['E0_SRV'] + p['KM0_SRV'] + 2.6), at=('bye_faehn/shares.inc', 58))
    session.assign('share_KV_SRV', p['KV0_SRV'] / (p['KV0_SRV'] + p['KM0_SRV']), at=('bye_faehn/shares.inc', 61))
    session.assign('KM0_ENE', p['VF0_ENE'] - p['V0_ENE'] - p['E0_ENE'] - p['H0_ENE'] - p['L0_ENE'] - 0.5, at=('bye_faehn/shares.inc', 55))
    session.assign('share_V_ENE', p['V0_ENE'] / p['VF0_ENE'], at=('bye_faehn/shares.inc', 56))
    session.assign('share_labour_ENE', (p['H0_ENE'] + p['L0_ENE']) / (p['VF0_ENE'] - p['V0_ENE']), at=('bye_faehn/shares.inc', 57))
    session.assign('share_E_ENE', p['E0_ENE'] / (p['E0_ENE'] + p['KM0_ENE'] + 0.5), at=('bye_faehn/shares.inc', 58))
    session.assign('share_KV_ENE', p['KV0_ENE'] / (p['KV0_ENE'] + p['KM0_ENE']), at=('bye_faehn/shares.inc', 61))
    session.assign('KM0_MCH', p['VF0_MCH'] - p['V0_MCH'] - p['E0_MCH'] - p['H0_MCH'] - p['L0_MCH'] - 1, at=('bye_faehn/shares.inc', 55))
    session.assign('share_V_MCH', p['V0_MCH'] / p['VF0_MCH'], at=('bye_faehn/shares.inc', 56))
    session.assign('share_labour_MCH', (p['H0_MCH'] + p['L0_MCH']) / (p['VF0_MCH'] - p['V0_MCH']), at=('bye_faehn/shares.inc', 57))
    session.assign('share_E_MCH', p['E0_MCH'] / (p['E0_MCH'] + p['KM0_MCH'] + 1), at=('bye_faehn/shares.inc', 58))
    session.assign('share_KV_MCH', p['KV0_MCH'] / (p['KV0_MCH'] + p['KM0_MCH']), at=('bye_faehn/shares.inc', 61))
    session.assign('KM0_VAR', p['VF0_VAR'] - p['V0_VAR'] - p['E0_VAR'] - p['H0_VAR'] - p['L0_VAR'] - 0, at=('bye_faehn/shares.inc', 55))
    session.assign('share_V_VAR', p['V0_VAR'] / p['VF0_VAR'], at=('bye_faehn/shares.inc', 56))
    session.assign('share_labour_VAR', (p['H0_VAR'] + p['L0_VAR']) / (p['VF0_VAR'] - p['V0_VAR']), at=('bye_faehn/shares.inc', 57))
    session.assign('share_E_VAR', p['E0_VAR'] / (p['E0_VAR'] + p['KM0_VAR'] + 0), at=('bye_faehn/shares.inc', 58))
    session.assign('KM0_PAT', p['VF0_PAT'] - p['V0_PAT'] - p['E0_PAT'] - p['H0_PAT'] - p['L0_PAT'] - 0, at=('bye_faehn/shares.inc', 55))
    session.assign('share_V_PAT', p['V0_PAT'] / p['VF0_PAT'], at=('bye_faehn/shares.inc', 56))
    session.assign('share_labour_PAT', (p['H0_PAT'] + p['L0_PAT']) / (p['VF0_PAT'] - p['V0_PAT']), at=('bye_faehn/shares.inc', 57))
    session.assign('share_E_PAT', p['E0_PAT'] / (p['E0_PAT'] + p['KM0_PAT'] + 0), at=('bye_faehn/shares.inc', 58))
    session.assign('H0', 34.3, at=('bye_faehn/shares.inc', 66))
    session.assign('L0', 501.38, at=('bye_faehn/shares.inc', 67))
    session.assign('KV0', 12.1, at=('bye_faehn/shares.inc', 68))
    session.assign('KM0', 0 + p['KM0_CGS'] + p['KM0_EOM'] + p['KM0_SRV'] + p['KM0_ENE'] + p['KM0_MCH'] + p['KM0_VAR'] + p['KM0_PAT'], at=('bye_faehn/shares.inc', 69))
    session.assign('mainland_gdp0', 0 + p['X0_CGS'] - p['V0_CGS'] - p['E0_CGS'] + p['X0_EOM'] - p['V0_EOM'] - p['E0_EOM'] + p['X0_SRV'] - p['V0_SRV'] - p['E0_SRV'] + p['X0_ENE'] - p['V0_ENE'] - p['E0_ENE'] + p['X0_MCH'] - p['V0_MCH'] - p['E0_MCH'] + p['X0_VAR'] - p['V0_VAR'] - p['E0_VAR'] + p['X0_PAT'] - p['V0_PAT'] - p['E0_PAT'] + p['X0_PUB'] - p['V0_PUB'] - p['E0_PUB'], at=('bye_faehn/shares.inc', 74))
    session.assign('delta_M', p['r'] * (p['J0'] - p['J0_OFF']) / ((1 + p['r']) * p['KM0'] - (p['J0'] - p['J0_OFF'])), at=('bye_faehn/shares.inc', 82))
    session.assign('delta_V', p['r'] * p['XH0_VAR'] / ((1 + p['r']) * p['KV0'] - p['XH0_VAR']), at=('bye_faehn/shares.inc', 83))
    session.assign('user_cost0_M', (p['r'] + p['delta_M']) / (1 + p['r']), at=('bye_faehn/shares.inc', 84))
    session.assign('user_cost0_V', (p['r'] + p['delta_V']) / (1 + p['r']), at=('bye_faehn/shares.inc', 85))
    session.assign('PR0', p['X0_PAT'] / ((1 + p['beta']) * p['XR0']), at=('bye_faehn/shares.inc', 89))
    session.assign('debt0', 0, at=('bye_faehn/shares.inc', 93))
    session.assign('capital_loss0', 0, at=('bye_faehn/shares.inc', 94))
    session.initval(at=('bye_faehn/base_year.inc', 3))
    session.set('growth', 0, at=('bye_faehn/base_year.inc', 4))
    session.set('started', 0, at=('bye_faehn/base_year.inc', 4))
    session.set('educated', 0, at=('bye_faehn/base_year.inc', 4))
    session.set('boost', 1, at=('bye_faehn/base_year.inc', 4))
    session.set('N', 1, at=('bye_faehn/base_year.inc', 5))
    session.set('world_prices', 1, at=('bye_faehn/base_year.inc', 5))
    session.set('R', 1, at=('bye_faehn/base_year.inc', 5))
    session.set('mu', 1, at=('bye_faehn/base_year.inc', 5))
    session.set('wH', 1, at=('bye_faehn/base_year.inc', 6))
    session.set('wL', 1, at=('bye_faehn/base_year.inc', 6))
    session.set('PC', 1, at=('bye_faehn/base_year.inc', 6))
    session.set('PJ', 1, at=('bye_faehn/base_year.inc', 6))
    session.set('PKM', 1, at=('bye_faehn/base_year.inc', 6))
    session.set('PKV', 1, at=('bye_faehn/base_year.inc', 6))
    session.set('C', p['C0'], at=('bye_faehn/base_year.inc', 7))
    session.set('J', p['J0'], at=('bye_faehn/base_year.inc', 7))
    session.set('XR', p['XR0'], at=('bye_faehn/base_year.inc', 7))
    session.set('PR', p['PR0'], at=('bye_faehn/base_year.inc', 7))
    session.set('survival', 1, at=('bye_faehn/base_year.inc', 7))
    session.set('profit', p['X0_VAR'] - p['VF0_VAR'], at=('bye_faehn/base_year.inc', 7))
    session.set('public_spending', p['X0_PUB'], at=('bye_faehn/base_year.inc', 8))
    session.set('income', (1 + p['vat']) * p['C0'], at=('bye_faehn/base_year.inc', 8))
    session.set('GDP', p['mainland_gdp0'], at=('bye_faehn/base_year.inc', 8))
    session.set('gdp_value', p['mainland_gdp0'], at=('bye_faehn/base_year.inc', 8))
    session.set('X_CGS', p['X0_CGS'], at=('bye_faehn/base_year.inc', 10))
    session.set('XH_CGS', p['XH0_CGS'], at=('bye_faehn/base_year.inc', 10))
    session.set('XW_CGS', p['XW0_CGS'], at=('bye_faehn/base_year.inc', 10))
    session.set('PH_CGS', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('tau_CGS', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('X_EOM', p['X0_EOM'], at=('bye_faehn/base_year.inc', 10))
    session.set('XH_EOM', p['XH0_EOM'], at=('bye_faehn/base_year.inc', 10))
    session.set('XW_EOM', p['XW0_EOM'], at=('bye_faehn/base_year.inc', 10))
    session.set('PH_EOM', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('tau_EOM', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('X_SRV', p['X0_SRV'], at=('bye_faehn/base_year.inc', 10))
    session.set('XH_SRV', p['XH0_SRV'], at=('bye_faehn/base_year.inc', 10))
    session.set('XW_SRV', p['XW0_SRV'], at=('bye_faehn/base_year.inc', 10))
    session.set('PH_SRV', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('tau_SRV', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('X_ENE', p['X0_ENE'], at=('bye_faehn/base_year.inc', 10))
    session.set('XH_ENE', p['XH0_ENE'], at=('bye_faehn/base_year.inc', 10))
    session.set('XW_ENE', p['XW0_ENE'], at=('bye_faehn/base_year.inc', 10))
    session.set('PH_ENE', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('tau_ENE', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('X_MCH', p['X0_MCH'], at=('bye_faehn/base_year.inc', 10))
    session.set('XH_MCH', p['XH0_MCH'], at=('bye_faehn/base_year.inc', 10))
    session.set('XW_MCH', p['XW0_MCH'], at=('bye_faehn/base_year.inc', 10))
    session.set('PH_MCH', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('tau_MCH', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('X_VAR', p['X0_VAR'], at=('bye_faehn/base_year.inc', 10))
    session.set('XH_VAR', p['XH0_VAR'], at=('bye_faehn/base_year.inc', 10))
    session.set('XW_VAR', p['XW0_VAR'], at=('bye_faehn/base_year.inc', 10))
    session.set('PH_VAR', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('tau_VAR', 1, at=('bye_faehn/base_year.inc', 10))
    session.set('I_CGS', p['I0_CGS'], at=('bye_faehn/base_year.inc', 13))
    session.set('P_CGS', 1, at=('bye_faehn/base_year.inc', 13))
    session.set('KV_CGS', p['KV0_CGS'], at=('bye_faehn/base_year.inc', 13))
    session.set('I_EOM', p['I0_EOM'], at=('bye_faehn/base_year.inc', 13))
    session.set('P_EOM', 1, at=('bye_faehn/base_year.inc', 13))
    session.set('KV_EOM', p['KV0_EOM'], at=('bye_faehn/base_year.inc', 13))
    session.set('I_SRV', p['I0_SRV'], at=('bye_faehn/base_year.inc', 13))
    session.set('P_SRV', 1, at=('bye_faehn/base_year.inc', 13))
    session.set('KV_SRV', p['KV0_SRV'], at=('bye_faehn/base_year.inc', 13))
    session.set('I_ENE', p['I0_ENE'], at=('bye_faehn/base_year.inc', 13))
    session.set('P_ENE', 1, at=('bye_faehn/base_year.inc', 13))
    session.set('KV_ENE', p['KV0_ENE'], at=('bye_faehn/base_year.inc', 13))
    session.set('I_MCH', p['I0_MCH'], at=('bye_faehn/base_year.inc', 13))
    session.set('P_MCH', 1, at=('bye_faehn/base_year.inc', 13))
    session.set('KV_MCH', p['KV0_MCH'], at=('bye_faehn/base_year.inc', 13))
    session.set('VF_CGS', p['VF0_CGS'], at=('bye_faehn/base_year.inc', 16))
    session.set('c_CGS', 1, at=('bye_faehn/base_year.inc', 16))
    session.set('KM_CGS', p['KM0_CGS'], at=('bye_faehn/base_year.inc', 16))
    session.set('E_CGS', p['E0_CGS'], at=('bye_faehn/base_year.inc', 16))
    session.set('V_CGS', p['V0_CGS'], at=('bye_faehn/base_year.inc', 16))
    session.set('VF_EOM', p['VF0_EOM'], at=('bye_faehn/base_year.inc', 16))
    session.set('c_EOM', 1, at=('bye_faehn/base_year.inc', 16))
    session.set('KM_EOM', p['KM0_EOM'], at=('bye_faehn/base_year.inc', 16))
    session.set('E_EOM', p['E0_EOM'], at=('bye_faehn/base_year.inc', 16))
    session.set('V_EOM', p['V0_EOM'], at=('bye_faehn/base_year.inc', 16))
    session.set('VF_SRV', p['VF0_SRV'], at=('bye_faehn/base_year.inc', 16))
    session.set('c_SRV', 1, at=('bye_faehn/base_year.inc', 16))
    session.set('KM_SRV', p['KM0_SRV'], at=('bye_faehn/base_year.inc', 16))
    session.set('E_SRV', p['E0_SRV'], at=('bye_faehn/base_year.inc', 16))
    session.set('V_SRV', p['V0_SRV'], at=('bye_faehn/base_year.inc', 16))
    session.set('VF_ENE', p['VF0_ENE'], at=('bye_faehn/base_year.inc', 16))
    session.set('c_ENE', 1, at=('bye_faehn/base_year.inc', 16))
    session.set('KM_ENE', p['KM0_ENE'], at=('bye_faehn/base_year.inc', 16))
    session.set('E_ENE', p['E0_ENE'], at=('bye_faehn/base_year.inc', 16))
    session.set('V_ENE', p['V0_ENE'], at=('bye_faehn/base_year.inc', 16))
    session.set('VF_MCH', p['VF0_MCH'], at=('bye_faehn/base_year.inc', 16))
    session.set('c_MCH', 1, at=('bye_faehn/base_year.inc', 16))
    session.set('KM_MCH', p['KM0_MCH'], at=('bye_faehn/base_year.inc', 16))
    session.set('E_MCH', p['E0_MCH'], at=('bye_faehn/base_year.inc', 16))
    session.set('V_MCH', p['V0_MCH'], at=('bye_faehn/base_year.inc', 16))
    session.set('VF_VAR', p['VF0_VAR'], at=('bye_faehn/base_year.inc', 16))
    session.set('c_VAR', 1, at=('bye_faehn/base_year.inc', 16))
    session.set('KM_VAR', p['KM0_VAR'], at=('bye_faehn/base_year.inc', 16))
    session.set('E_VAR', p['E0_VAR'], at=('bye_faehn/base_year.inc', 16))
    session.set('V_VAR', p['V0_VAR'], at=('bye_faehn/base_year.inc', 16))
    session.set('VF_PAT', p['VF0_PAT'], at=('bye_faehn/base_year.inc', 16))
    session.set('c_PAT', 1, at=('bye_faehn/base_year.inc', 16))
    session.set('KM_PAT', p['KM0_PAT'], at=('bye_faehn/base_year.inc', 16))
    session.set('E_PAT', p['E0_PAT'], at=('bye_faehn/base_year.inc', 16))
    session.set('V_PAT', p['V0_PAT'], at=('bye_faehn/base_year.inc', 16))
    session.set('H_CGS', p['H0_CGS'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_CGS', p['L0_CGS'], at=('bye_faehn/base_year.inc', 19))
    session.set('H_EOM', p['H0_EOM'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_EOM', p['L0_EOM'], at=('bye_faehn/base_year.inc', 19))
    session.set('H_SRV', p['H0_SRV'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_SRV', p['L0_SRV'], at=('bye_faehn/base_year.inc', 19))
    session.set('H_ENE', p['H0_ENE'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_ENE', p['L0_ENE'], at=('bye_faehn/base_year.inc', 19))
    session.set('H_MCH', p['H0_MCH'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_MCH', p['L0_MCH'], at=('bye_faehn/base_year.inc', 19))
    session.set('H_VAR', p['H0_VAR'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_VAR', p['L0_VAR'], at=('bye_faehn/base_year.inc', 19))
    session.set('H_PAT', p['H0_PAT'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_PAT', p['L0_PAT'], at=('bye_faehn/base_year.inc', 19))
    session.set('H_OFF', p['H0_OFF'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_OFF', p['L0_OFF'], at=('bye_faehn/base_year.inc', 19))
    session.set('H_PUB', p['H0_PUB'], at=('bye_faehn/base_year.inc', 19))
    session.set('L_PUB', p['L0_PUB'], at=('bye_faehn/base_year.inc', 19))
    session.calibrate(('debt0', 'capital_loss0'), (0, 1), at=64)
    session.shock('growth', 1, 90, p['growth_on'], at=72)
    session.shock('started', 1, 160, 1, at=71)
    session.shock('growth', 91, 91, p['growth_on'] * 0.95, at=75)
    session.shock('growth', 92, 92, p['growth_on'] * 0.9, at=75)
    session.shock('growth', 93, 93, p['growth_on'] * 0.85, at=75)
    session.shock('growth', 94, 94, p['growth_on'] * 0.8, at=75)
    session.shock('growth', 95, 95, p['growth_on'] * 0.75, at=75)
    session.shock('growth', 96, 96, p['growth_on'] * 0.7, at=75)
    session.shock('growth', 97, 97, p['growth_on'] * 0.65, at=75)
    session.shock('growth', 98, 98, p['growth_on'] * 0.6, at=75)
    session.shock('growth', 99, 99, p['growth_on'] * 0.55, at=75)
    session.shock('growth', 100, 100, p['growth_on'] * 0.5, at=75)
    session.shock('growth', 101, 101, p['growth_on'] * 0.45, at=75)
    session.shock('growth', 102, 102, p['growth_on'] * 0.4, at=75)
    session.shock('growth', 103, 103, p['growth_on'] * 0.35, at=75)
    session.shock('growth', 104, 104, p['growth_on'] * 0.3, at=75)
    session.shock('growth', 105, 105, p['growth_on'] * 0.25, at=75)
    session.shock('growth', 106, 106, p['growth_on'] * 0.2, at=75)
    session.shock('growth', 107, 107, p['growth_on'] * 0.15, at=75)
    session.shock('growth', 108, 108, p['growth_on'] * 0.1, at=75)
    session.shock('growth', 109, 109, p['growth_on'] * 0.05, at=75)
    if session.scenario == 'main':
        session.shock('educated', 1, 160, p['reform'], at=84)
    if session.scenario == 'sensitivity1':
        session.shock('educated', 1, 160, p['reform'], at=84)
    if session.scenario == 'sensitivity2':
        session.shock('educated', 1, 160, p['reform'], at=84)
    if session.scenario == 'sensitivity1':
        session.assign('human_capital_absorbs', 0, at=89)
    if session.scenario == 'sensitivity2':
        session.shock('boost', 1, 1, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0, at=95)
        session.shock('boost', 2, 2, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.00917431192660551, at=95)
        session.shock('boost', 3, 3, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.018348623853211, at=95)
        session.shock('boost', 4, 4, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.0275229357798165, at=95)
        session.shock('boost', 5, 5, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.036697247706422, at=95)
        session.shock('boost', 6, 6, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.0458715596330275, at=95)
        session.shock('boost', 7, 7, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.055045871559633, at=95)
        session.shock('boost', 8, 8, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.0642201834862385, at=95)
        session.shock('boost', 9, 9, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.073394495412844, at=95)
        session.shock('boost', 10, 10, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.0825688073394495, at=95)
        session.shock('boost', 11, 11, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.0917431192660551, at=95)
        session.shock('boost', 12, 12, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.100917431192661, at=95)
        session.shock('boost', 13, 13, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.110091743119266, at=95)
        session.shock('boost', 14, 14, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.119266055045872, at=95)
        session.shock('boost', 15, 15, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.128440366972477, at=95)
        session.shock('boost', 16, 16, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.137614678899083, at=95)
        session.shock('boost', 17, 17, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.146788990825688, at=95)
        session.shock('boost', 18, 18, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.155963302752294, at=95)
        session.shock('boost', 19, 19, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.165137614678899, at=95)
        session.shock('boost', 20, 20, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.174311926605505, at=95)
        session.shock('boost', 21, 21, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.18348623853211, at=95)
        session.shock('boost', 22, 22, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.192660550458716, at=95)
        session.shock('boost', 23, 23, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.201834862385321, at=95)
        session.shock('boost', 24, 24, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.211009174311927, at=95)
        session.shock('boost', 25, 25, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.220183486238532, at=95)
        session.shock('boost', 26, 26, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.229357798165138, at=95)
        session.shock('boost', 27, 27, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.238532110091743, at=95)
        session.shock('boost', 28, 28, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.247706422018349, at=95)
        session.shock('boost', 29, 29, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.256880733944954, at=95)
        session.shock('boost', 30, 30, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.26605504587156, at=95)
        session.shock('boost', 31, 31, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.275229357798165, at=95)
        session.shock('boost', 32, 32, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.284403669724771, at=95)
        session.shock('boost', 33, 33, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.293577981651376, at=95)
        session.shock('boost', 34, 34, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.302752293577982, at=95)
        session.shock('boost', 35, 35, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.311926605504587, at=95)
        session.shock('boost', 36, 36, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.321100917431193, at=95)
        session.shock('boost', 37, 37, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.330275229357798, at=95)
        session.shock('boost', 38, 38, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.339449541284404, at=95)
        session.shock('boost', 39, 39, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.348623853211009, at=95)
        session.shock('boost', 40, 40, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.357798165137615, at=95)
        session.shock('boost', 41, 41, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.36697247706422, at=95)
        session.shock('boost', 42, 42, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.376146788990826, at=95)
        session.shock('boost', 43, 43, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.385321100917431, at=95)
        session.shock('boost', 44, 44, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.394495412844037, at=95)
        session.shock('boost', 45, 45, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.403669724770642, at=95)
        session.shock('boost', 46, 46, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.412844036697248, at=95)
        session.shock('boost', 47, 47, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.422018348623853, at=95)
        session.shock('boost', 48, 48, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.431192660550459, at=95)
        session.shock('boost', 49, 49, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.440366972477064, at=95)
        session.shock('boost', 50, 50, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.44954128440367, at=95)
        session.shock('boost', 51, 51, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.458715596330275, at=95)
        session.shock('boost', 52, 52, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.467889908256881, at=95)
        session.shock('boost', 53, 53, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.477064220183486, at=95)
        session.shock('boost', 54, 54, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.486238532110092, at=95)
        session.shock('boost', 55, 55, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.495412844036697, at=95)
        session.shock('boost', 56, 56, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.504587155963303, at=95)
        session.shock('boost', 57, 57, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.513761467889908, at=95)
        session.shock('boost', 58, 58, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.522935779816514, at=95)
        session.shock('boost', 59, 59, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.532110091743119, at=95)
        session.shock('boost', 60, 60, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.541284403669725, at=95)
        session.shock('boost', 61, 61, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.55045871559633, at=95)
        session.shock('boost', 62, 62, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.559633027522936, at=95)
        session.shock('boost', 63, 63, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.568807339449541, at=95)
        session.shock('boost', 64, 64, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.577981651376147, at=95)
        session.shock('boost', 65, 65, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.587155963302752, at=95)
        session.shock('boost', 66, 66, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.596330275229358, at=95)
        session.shock('boost', 67, 67, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.605504587155963, at=95)
        session.shock('boost', 68, 68, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.614678899082569, at=95)
        session.shock('boost', 69, 69, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.623853211009174, at=95)
        session.shock('boost', 70, 70, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.63302752293578, at=95)
        session.shock('boost', 71, 71, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.642201834862385, at=95)
        session.shock('boost', 72, 72, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.651376146788991, at=95)
        session.shock('boost', 73, 73, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.660550458715596, at=95)
        session.shock('boost', 74, 74, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.669724770642202, at=95)
        session.shock('boost', 75, 75, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.678899082568807, at=95)
        session.shock('boost', 76, 76, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.688073394495413, at=95)
        session.shock('boost', 77, 77, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.697247706422018, at=95)
        session.shock('boost', 78, 78, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.706422018348624, at=95)
        session.shock('boost', 79, 79, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.715596330275229, at=95)
        session.shock('boost', 80, 80, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.724770642201835, at=95)
        session.shock('boost', 81, 81, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.73394495412844, at=95)
        session.shock('boost', 82, 82, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.743119266055046, at=95)
        session.shock('boost', 83, 83, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.752293577981651, at=95)
        session.shock('boost', 84, 84, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.761467889908257, at=95)
        session.shock('boost', 85, 85, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.770642201834862, at=95)
        session.shock('boost', 86, 86, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.779816513761468, at=95)
        session.shock('boost', 87, 87, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.788990825688073, at=95)
        session.shock('boost', 88, 88, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.798165137614679, at=95)
        session.shock('boost', 89, 89, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.807339449541284, at=95)
        session.shock('boost', 90, 90, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.81651376146789, at=95)
        session.shock('boost', 91, 91, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.825688073394495, at=95)
        session.shock('boost', 92, 92, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.834862385321101, at=95)
        session.shock('boost', 93, 93, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.844036697247706, at=95)
        session.shock('boost', 94, 94, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.853211009174312, at=95)
        session.shock('boost', 95, 95, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.862385321100917, at=95)
        session.shock('boost', 96, 96, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.871559633027523, at=95)
        session.shock('boost', 97, 97, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.880733944954128, at=95)
        session.shock('boost', 98, 98, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.889908256880734, at=95)
        session.shock('boost', 99, 99, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.899082568807339, at=95)
        session.shock('boost', 100, 100, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.908256880733945, at=95)
        session.shock('boost', 101, 101, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.917431192660551, at=95)
        session.shock('boost', 102, 102, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.926605504587156, at=95)
        session.shock('boost', 103, 103, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.935779816513762, at=95)
        session.shock('boost', 104, 104, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.944954128440367, at=95)
        session.shock('boost', 105, 105, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.954128440366973, at=95)
        session.shock('boost', 106, 106, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.963302752293578, at=95)
        session.shock('boost', 107, 107, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.972477064220184, at=95)
        session.shock('boost', 108, 108, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.981651376146789, at=95)
        session.shock('boost', 109, 109, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 0.990825688073395, at=95)
        session.shock('boost', 110, 110, p['first_boost'] + (p['last_boost'] - p['first_boost']) * 1, at=95)
    session.welfare(2, 1 / (1 + p['r']), at=102)
    session.perfect_foresight_setup(periods=160, at=104)
    session.perfect_foresight_solver(at=105)


MODEL = CompiledModel(
    interface=1,
    session=Session,
    name='bye_faehn',
    file='bye_faehn.mod',
    endogenous=[
        'GDP', 'C', 'R', 'XR', 'wH', 'wL', 'debt', 'trade_balance', 'J', 'PC', 'PJ', 'PKM', 'PKV', 'PR', 'profit',
        'survival', 'mu', 'income', 'dividends', 'transfers', 'public_spending', 'gdp_value', 'absorbed_growth',
        'excess_currency', 'years', 'N', 'world_prices', 'X_CGS', 'XH_CGS', 'XW_CGS', 'PH_CGS', 'tau_CGS', 'X_EOM',
        'XH_EOM', 'XW_EOM', 'PH_EOM', 'tau_EOM', 'X_SRV', 'XH_SRV', 'XW_SRV', 'PH_SRV', 'tau_SRV', 'X_ENE',
        'XH_ENE', 'XW_ENE', 'PH_ENE', 'tau_ENE', 'X_MCH', 'XH_MCH', 'XW_MCH', 'PH_MCH', 'tau_MCH', 'X_VAR',
        'XH_VAR', 'XW_VAR', 'PH_VAR', 'tau_VAR', 'I_CGS', 'P_CGS', 'KV_CGS', 'I_EOM', 'P_EOM', 'KV_EOM', 'I_SRV',
        'P_SRV', 'KV_SRV', 'I_ENE', 'P_ENE', 'KV_ENE', 'I_MCH', 'P_MCH', 'KV_MCH', 'VF_CGS', 'c_CGS', 'KM_CGS',
        'E_CGS', 'V_CGS', 'VF_EOM', 'c_EOM', 'KM_EOM', 'E_EOM', 'V_EOM', 'VF_SRV', 'c_SRV', 'KM_SRV', 'E_SRV',
        'V_SRV', 'VF_ENE', 'c_ENE', 'KM_ENE', 'E_ENE', 'V_ENE', 'VF_MCH', 'c_MCH', 'KM_MCH', 'E_MCH', 'V_MCH',
        'VF_VAR', 'c_VAR', 'KM_VAR', 'E_VAR', 'V_VAR', 'VF_PAT', 'c_PAT', 'KM_PAT', 'E_PAT', 'V_PAT', 'H_CGS',
        'L_CGS', 'H_EOM', 'L_EOM', 'H_SRV', 'L_SRV', 'H_ENE', 'L_ENE', 'H_MCH', 'L_MCH', 'H_VAR', 'L_VAR', 'H_PAT',
        'L_PAT', 'H_OFF', 'L_OFF', 'H_PUB', 'L_PUB',
    ],
    exogenous=['growth', 'started', 'educated', 'boost'],
    parameters=[
        's', 's1', 'sigma_K', 'sigma_KV', 'sigma_HL', 'sigma_HI', 'sigma_C', 'sigma_d', 'sigma_top', 'sigma_KE',
        'lambda1', 'lambda2', 'phi', 'r', 'n', 'inflation', 'tfp_growth', 'innovation_share', 'wage_premium',
        'reform', 'first_boost', 'last_boost', 'sigma_KLE', 'gap0', 'frontier_growth', 'vat', 'wage_tax', 'alpha2',
        'alpha3', 'lambda0', 'XR0', 'absorption_scale', 'beta', 'growth_on', 'human_capital_absorbs',
        'lambda_at_face_value', 'markup', 'X0_CGS', 'H0_CGS', 'L0_CGS', 'E0_CGS', 'V0_CGS', 'share_H_CGS',
        'share_CGS_in_CGS', 'share_EOM_in_CGS', 'share_SRV_in_CGS', 'share_MCH_in_CGS', 'X0_EOM', 'H0_EOM',
        'L0_EOM', 'E0_EOM', 'V0_EOM', 'share_H_EOM', 'share_CGS_in_EOM', 'share_EOM_in_EOM', 'share_SRV_in_EOM',
        'share_MCH_in_EOM', 'X0_SRV', 'H0_SRV', 'L0_SRV', 'E0_SRV', 'V0_SRV', 'share_H_SRV', 'share_CGS_in_SRV',
        'share_EOM_in_SRV', 'share_SRV_in_SRV', 'share_MCH_in_SRV', 'X0_ENE', 'H0_ENE', 'L0_ENE', 'E0_ENE',
        'V0_ENE', 'share_H_ENE', 'share_CGS_in_ENE', 'share_EOM_in_ENE', 'share_SRV_in_ENE', 'share_MCH_in_ENE',
        'X0_MCH', 'H0_MCH', 'L0_MCH', 'E0_MCH', 'V0_MCH', 'share_H_MCH', 'share_CGS_in_MCH', 'share_EOM_in_MCH',
        'share_SRV_in_MCH', 'share_MCH_in_MCH', 'X0_VAR', 'H0_VAR', 'L0_VAR', 'E0_VAR', 'V0_VAR', 'share_H_VAR',
        'share_CGS_in_VAR', 'share_EOM_in_VAR', 'share_SRV_in_VAR', 'share_MCH_in_VAR', 'X0_PAT', 'H0_PAT',
        'L0_PAT', 'E0_PAT', 'V0_PAT', 'share_H_PAT', 'share_CGS_in_PAT', 'share_EOM_in_PAT', 'share_SRV_in_PAT',
        'share_MCH_in_PAT', 'X0_OFF', 'H0_OFF', 'L0_OFF', 'E0_OFF', 'V0_OFF', 'share_H_OFF', 'share_CGS_in_OFF',
        'share_EOM_in_OFF', 'share_SRV_in_OFF', 'share_MCH_in_OFF', 'X0_PUB', 'H0_PUB', 'L0_PUB', 'E0_PUB',
        'V0_PUB', 'share_H_PUB', 'share_CGS_in_PUB', 'share_EOM_in_PUB', 'share_SRV_in_PUB', 'share_MCH_in_PUB',
        'C0', 'J0', 'J0_OFF', 'XH0_CGS', 'XW0_CGS', 'I0_CGS', 'KV0_CGS', 'VF0_CGS', 'share_I_CGS', 'share_C_CGS',
        'share_J_CGS', 'XH0_EOM', 'XW0_EOM', 'I0_EOM', 'KV0_EOM', 'VF0_EOM', 'share_I_EOM', 'share_C_EOM',
        'share_J_EOM', 'XH0_SRV', 'XW0_SRV', 'I0_SRV', 'KV0_SRV', 'VF0_SRV', 'share_I_SRV', 'share_C_SRV',
        'share_J_SRV', 'XH0_ENE', 'XW0_ENE', 'I0_ENE', 'KV0_ENE', 'VF0_ENE', 'share_I_ENE', 'share_C_ENE',
        'share_J_ENE', 'XH0_MCH', 'XW0_MCH', 'I0_MCH', 'KV0_MCH', 'VF0_MCH', 'share_I_MCH', 'share_C_MCH',
        'share_J_MCH', 'XH0_VAR', 'XW0_VAR', 'VF0_VAR', 'VF0_PAT', 'KM0_CGS', 'share_V_CGS', 'share_labour_CGS',
        'share_E_CGS', 'share_KV_CGS', 'KM0_EOM', 'share_V_EOM', 'share_labour_EOM', 'share_E_EOM', 'share_KV_EOM',
        'KM0_SRV', 'share_V_SRV', 'share_labour_SRV', 'share_E_SRV', 'share_KV_SRV', 'KM0_ENE', 'share_V_ENE',
        'share_labour_ENE', 'share_E_ENE', 'share_KV_ENE', 'KM0_MCH', 'share_V_MCH', 'share_labour_MCH',
        'share_E_MCH', 'share_KV_MCH', 'KM0_VAR', 'share_V_VAR', 'share_labour_VAR', 'share_E_VAR', 'KM0_PAT',
        'share_V_PAT', 'share_labour_PAT', 'share_E_PAT', 'H0', 'L0', 'KM0', 'KV0', 'mainland_gdp0', 'delta_M',
        'delta_V', 'user_cost0_M', 'user_cost0_V', 'PR0', 'debt0', 'capital_loss0',
    ],
    scenarios=['benchmark', 'main', 'sensitivity1', 'sensitivity2'],
    needed={
        'n': ('bye_faehn/trends.inc', 7), 'inflation': ('bye_faehn/trends.inc', 10),
        'share_V_CGS': ('bye_faehn/inputs.inc', 36), 'share_CGS_in_CGS': ('bye_faehn/inputs.inc', 18),
        'share_EOM_in_CGS': ('bye_faehn/inputs.inc', 18), 'share_SRV_in_CGS': ('bye_faehn/inputs.inc', 18),
        'share_MCH_in_CGS': ('bye_faehn/inputs.inc', 18), 'sigma_top': ('bye_faehn/inputs.inc', 36),
        'share_labour_CGS': ('bye_faehn/inputs.inc', 33), 'share_H_CGS': ('bye_faehn/inputs.inc', 15),
        'sigma_HL': ('bye_faehn/inputs.inc', 15), 'sigma_KLE': ('bye_faehn/inputs.inc', 33),
        'share_E_CGS': ('bye_faehn/inputs.inc', 32), 'sigma_KE': ('bye_faehn/inputs.inc', 32),
        'share_KV_CGS': ('bye_faehn/inputs.inc', 28), 'sigma_K': ('bye_faehn/inputs.inc', 28),
        'V0_CGS': ('bye_faehn/inputs.inc', 46), 'VF0_CGS': ('bye_faehn/inputs.inc', 39),
        'E0_CGS': ('bye_faehn/inputs.inc', 49), 'KM0_CGS': ('bye_faehn/inputs.inc', 52),
        'KV0_CGS': ('bye_faehn/inputs.inc', 56), 'share_V_EOM': ('bye_faehn/inputs.inc', 36),
        'share_CGS_in_EOM': ('bye_faehn/inputs.inc', 18), 'share_EOM_in_EOM': ('bye_faehn/inputs.inc', 18),
        'share_SRV_in_EOM': ('bye_faehn/inputs.inc', 18), 'share_MCH_in_EOM': ('bye_faehn/inputs.inc', 18),
        'share_labour_EOM': ('bye_faehn/inputs.inc', 33), 'share_H_EOM': ('bye_faehn/inputs.inc', 15),
        'share_E_EOM': ('bye_faehn/inputs.inc', 32), 'share_KV_EOM': ('bye_faehn/inputs.inc', 28),
        'V0_EOM': ('bye_faehn/inputs.inc', 46), 'VF0_EOM': ('bye_faehn/inputs.inc', 39),
        'E0_EOM': ('bye_faehn/inputs.inc', 49), 'KM0_EOM': ('bye_faehn/inputs.inc', 52),
        'KV0_EOM': ('bye_faehn/inputs.inc', 56), 'share_V_SRV': ('bye_faehn/inputs.inc', 36),
        'share_CGS_in_SRV': ('bye_faehn/inputs.inc', 18), 'share_EOM_in_SRV': ('bye_faehn/inputs.inc', 18),
        'share_SRV_in_SRV': ('bye_faehn/inputs.inc', 18), 'share_MCH_in_SRV': ('bye_faehn/inputs.inc', 18),
        'share_labour_SRV': ('bye_faehn/inputs.inc', 33), 'share_H_SRV': ('bye_faehn/inputs.inc', 15),
        'share_E_SRV': ('bye_faehn/inputs.inc', 32), 'share_KV_SRV': ('bye_faehn/inputs.inc', 28),
        'V0_SRV': ('bye_faehn/inputs.inc', 46), 'VF0_SRV': ('bye_faehn/inputs.inc', 39),
        'E0_SRV': ('bye_faehn/inputs.inc', 49), 'KM0_SRV': ('bye_faehn/inputs.inc', 52),
        'KV0_SRV': ('bye_faehn/inputs.inc', 56), 'share_V_ENE': ('bye_faehn/inputs.inc', 36),
        'share_CGS_in_ENE': ('bye_faehn/inputs.inc', 18), 'share_EOM_in_ENE': ('bye_faehn/inputs.inc', 18),
        'share_SRV_in_ENE': ('bye_faehn/inputs.inc', 18), 'share_MCH_in_ENE': ('bye_faehn/inputs.inc', 18),
        'share_labour_ENE': ('bye_faehn/inputs.inc', 33), 'share_H_ENE': ('bye_faehn/inputs.inc', 15),
        'share_E_ENE': ('bye_faehn/inputs.inc', 32), 'share_KV_ENE': ('bye_faehn/inputs.inc', 28),
        'V0_ENE': ('bye_faehn/inputs.inc', 46), 'VF0_ENE': ('bye_faehn/inputs.inc', 39),
        'E0_ENE': ('bye_faehn/inputs.inc', 49), 'KM0_ENE': ('bye_faehn/inputs.inc', 52),
        'KV0_ENE': ('bye_faehn/inputs.inc', 56), 'share_V_MCH': ('bye_faehn/inputs.inc', 36),
        'share_CGS_in_MCH': ('bye_faehn/inputs.inc', 18), 'share_EOM_in_MCH': ('bye_faehn/inputs.inc', 18),
        'share_SRV_in_MCH': ('bye_faehn/inputs.inc', 18), 'share_MCH_in_MCH': ('bye_faehn/inputs.inc', 18),
        'share_labour_MCH': ('bye_faehn/inputs.inc', 33), 'share_H_MCH': ('bye_faehn/inputs.inc', 15),
        'share_E_MCH': ('bye_faehn/inputs.inc', 32), 'share_KV_MCH': ('bye_faehn/inputs.inc', 28),
        'V0_MCH': ('bye_faehn/inputs.inc', 46), 'VF0_MCH': ('bye_faehn/inputs.inc', 39),
        'E0_MCH': ('bye_faehn/inputs.inc', 49), 'KM0_MCH': ('bye_faehn/inputs.inc', 52),
        'KV0_MCH': ('bye_faehn/inputs.inc', 56), 'share_V_VAR': ('bye_faehn/inputs.inc', 36),
        'share_CGS_in_VAR': ('bye_faehn/inputs.inc', 18), 'share_EOM_in_VAR': ('bye_faehn/inputs.inc', 18),
        'share_SRV_in_VAR': ('bye_faehn/inputs.inc', 18), 'share_MCH_in_VAR': ('bye_faehn/inputs.inc', 18),
        'share_labour_VAR': ('bye_faehn/inputs.inc', 33), 'share_H_VAR': ('bye_faehn/inputs.inc', 15),
        'share_E_VAR': ('bye_faehn/inputs.inc', 32), 'V0_VAR': ('bye_faehn/inputs.inc', 46),
        'VF0_VAR': ('bye_faehn/inputs.inc', 39), 'E0_VAR': ('bye_faehn/inputs.inc', 49),
        'KM0_VAR': ('bye_faehn/inputs.inc', 52), 'share_V_PAT': ('bye_faehn/inputs.inc', 36),
        'share_CGS_in_PAT': ('bye_faehn/inputs.inc', 18), 'share_EOM_in_PAT': ('bye_faehn/inputs.inc', 18),
        'share_SRV_in_PAT': ('bye_faehn/inputs.inc', 18), 'share_MCH_in_PAT': ('bye_faehn/inputs.inc', 18),
        'share_labour_PAT': ('bye_faehn/inputs.inc', 33), 'share_H_PAT': ('bye_faehn/inputs.inc', 15),
        'share_E_PAT': ('bye_faehn/inputs.inc', 32), 'V0_PAT': ('bye_faehn/inputs.inc', 46),
        'frontier_growth': ('bye_faehn/inputs.inc', 24), 'VF0_PAT': ('bye_faehn/inputs.inc', 39),
        'E0_PAT': ('bye_faehn/inputs.inc', 49), 'KM0_PAT': ('bye_faehn/inputs.inc', 52),
        'H0_CGS': ('bye_faehn/inputs.inc', 73), 'L0_CGS': ('bye_faehn/inputs.inc', 76),
        'H0_EOM': ('bye_faehn/inputs.inc', 73), 'L0_EOM': ('bye_faehn/inputs.inc', 76),
        'H0_SRV': ('bye_faehn/inputs.inc', 73), 'L0_SRV': ('bye_faehn/inputs.inc', 76),
        'H0_ENE': ('bye_faehn/inputs.inc', 73), 'L0_ENE': ('bye_faehn/inputs.inc', 76),
        'H0_MCH': ('bye_faehn/inputs.inc', 73), 'L0_MCH': ('bye_faehn/inputs.inc', 76),
        'H0_VAR': ('bye_faehn/inputs.inc', 73), 'L0_VAR': ('bye_faehn/inputs.inc', 76),
        'H0_PAT': ('bye_faehn/inputs.inc', 73), 'L0_PAT': ('bye_faehn/inputs.inc', 76),
        'H0_OFF': ('bye_faehn/inputs.inc', 73), 'share_H_OFF': ('bye_faehn/inputs.inc', 15),
        'L0_OFF': ('bye_faehn/inputs.inc', 76), 'H0_PUB': ('bye_faehn/inputs.inc', 73),
        'share_H_PUB': ('bye_faehn/inputs.inc', 15), 'L0_PUB': ('bye_faehn/inputs.inc', 76),
        'user_cost0_M': ('bye_faehn/inputs.inc', 83), 'delta_M': ('bye_faehn/inputs.inc', 83),
        'r': ('bye_faehn/trends.inc', 19), 'user_cost0_V': ('bye_faehn/inputs.inc', 86),
        'sigma_KV': ('bye_faehn/inputs.inc', 86), 'delta_V': ('bye_faehn/inputs.inc', 86),
        's': ('bye_faehn/final_goods.inc', 5), 'XH0_CGS': ('bye_faehn/final_goods.inc', 5),
        'XW0_CGS': ('bye_faehn/final_goods.inc', 5), 'alpha2': ('bye_faehn/final_goods.inc', 11),
        'XH0_EOM': ('bye_faehn/final_goods.inc', 5), 'XW0_EOM': ('bye_faehn/final_goods.inc', 5),
        'XH0_SRV': ('bye_faehn/final_goods.inc', 5), 'XW0_SRV': ('bye_faehn/final_goods.inc', 5),
        'XH0_ENE': ('bye_faehn/final_goods.inc', 5), 'XW0_ENE': ('bye_faehn/final_goods.inc', 5),
        'XH0_MCH': ('bye_faehn/final_goods.inc', 5), 'XW0_MCH': ('bye_faehn/final_goods.inc', 5),
        'XR0': ('bye_faehn/innovation.inc', 4), 's1': ('bye_faehn/innovation.inc', 4),
        'beta': ('bye_faehn/innovation.inc', 7), 'growth_on': ('bye_faehn/innovation.inc', 16),
        'capital_loss0': ('bye_faehn/innovation.inc', 20), 'XH0_VAR': ('bye_faehn/innovation.inc', 30),
        'markup': ('bye_faehn/innovation.inc', 30), 'XW0_VAR': ('bye_faehn/innovation.inc', 30),
        'alpha3': ('bye_faehn/innovation.inc', 37), 'lambda0': ('bye_faehn/absorption.inc', 31),
        'lambda_at_face_value': ('bye_faehn/absorption.inc', 5),
        'absorption_scale': ('bye_faehn/absorption.inc', 5), 'lambda1': ('bye_faehn/absorption.inc', 31),
        'phi': ('bye_faehn/absorption.inc', 13), 'human_capital_absorbs': ('bye_faehn/absorption.inc', 9),
        'lambda2': ('bye_faehn/absorption.inc', 31), 'gap0': ('bye_faehn/trends.inc', 12),
        'X0_OFF': ('bye_faehn/absorption.inc', 39), 'share_CGS_in_OFF': ('bye_faehn/inputs.inc', 18),
        'share_EOM_in_OFF': ('bye_faehn/inputs.inc', 18), 'share_SRV_in_OFF': ('bye_faehn/inputs.inc', 18),
        'share_MCH_in_OFF': ('bye_faehn/inputs.inc', 18), 'V0_OFF': ('bye_faehn/inputs.inc', 67),
        'E0_OFF': ('bye_faehn/inputs.inc', 68), 'share_I_CGS': ('bye_faehn/markets.inc', 5),
        'sigma_HI': ('bye_faehn/markets.inc', 5), 'share_C_CGS': ('bye_faehn/markets.inc', 8),
        'sigma_C': ('bye_faehn/markets.inc', 8), 'share_J_CGS': ('bye_faehn/markets.inc', 8),
        'share_CGS_in_PUB': ('bye_faehn/markets.inc', 11), 'V0_PUB': ('bye_faehn/inputs.inc', 67),
        'I0_CGS': ('bye_faehn/markets.inc', 22), 'share_I_EOM': ('bye_faehn/markets.inc', 5),
        'share_C_EOM': ('bye_faehn/markets.inc', 8), 'share_J_EOM': ('bye_faehn/markets.inc', 8),
        'share_EOM_in_PUB': ('bye_faehn/markets.inc', 11), 'I0_EOM': ('bye_faehn/markets.inc', 22),
        'share_I_SRV': ('bye_faehn/markets.inc', 5), 'share_C_SRV': ('bye_faehn/markets.inc', 8),
        'share_J_SRV': ('bye_faehn/markets.inc', 8), 'share_SRV_in_PUB': ('bye_faehn/markets.inc', 11),
        'I0_SRV': ('bye_faehn/markets.inc', 22), 'share_I_ENE': ('bye_faehn/markets.inc', 5),
        'share_C_ENE': ('bye_faehn/markets.inc', 8), 'share_J_ENE': ('bye_faehn/markets.inc', 8),
        'E0_PUB': ('bye_faehn/inputs.inc', 68), 'I0_ENE': ('bye_faehn/markets.inc', 22),
        'share_I_MCH': ('bye_faehn/markets.inc', 5), 'share_C_MCH': ('bye_faehn/markets.inc', 8),
        'share_J_MCH': ('bye_faehn/markets.inc', 8), 'share_MCH_in_PUB': ('bye_faehn/markets.inc', 11),
        'I0_MCH': ('bye_faehn/markets.inc', 22), 'J0_OFF': ('bye_faehn/markets.inc', 40),
        'H0': ('bye_faehn/markets.inc', 47), 'L0': ('bye_faehn/markets.inc', 48),
        'wage_premium': ('bye_faehn/markets.inc', 48), 'C0': ('bye_faehn/budgets.inc', 9),
        'sigma_d': ('bye_faehn/budgets.inc', 9), 'vat': ('bye_faehn/budgets.inc', 24),
        'wage_tax': ('bye_faehn/budgets.inc', 24), 'debt0': ('bye_faehn/budgets.inc', 6),
    },
    commands=commands,
    long_names={
        'GDP': 'GDP, chained volume', 'C': 'Consumption', 'R': 'Patents, varieties and R&D firms',
        'XR': 'Production of patents', 'wH': 'Wage of human capital', 'wL': 'Wage of other labour',
        'debt': 'Net foreign debt at the end of the year', 'trade_balance': 'Exports less imports',
        'J': 'Investment in other capital', 'PC': 'Consumer prices before tax',
        'PJ': 'Price of investment in other capital', 'PKM': 'User cost of other capital',
        'PKV': 'User cost of R&D-based capital, per efficiency unit', 'PR': 'Price of a patent',
        'profit': 'Profit of one R&D firm', 'survival': 'Share of patents still in use a year later',
        'mu': 'Marginal utility of wealth', 'income': 'Disposable income before interest',
        'dividends': 'Cash flow of mainland firms', 'transfers': 'Transfers from the government',
        'public_spending': 'Cost of public services', 'gdp_value': 'GDP at current basic prices',
        'absorbed_growth': 'Mainland productivity growth that absorption offers',
        'excess_currency': 'Excess supply of foreign currency: zero by Walras', 'years': 'Years of growth so far',
        'N': 'Population', 'world_prices': 'World price level', 'growth': 'Drivers of growth: 1 on, 0 off',
        'started': 'Policies in force: 0 in the base year, then 1', 'educated': 'Relative rise in human capital',
        'boost': 'Multiple of the absorptive capacity of EOM',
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
