// Every sector's demand for inputs: equation (4), as a tree of CES functions. The order of the upper
// three nests is assumed.
//
//   VF/tau --sigma_top-- materials, in fixed proportions
//                      \ sigma_KLE-- labour --sigma_HL-- human capital, other labour
//                                  \ sigma_KE-- energy
//                                             \ capital --sigma_K-- R&D-based, other

// The price index of a nest of two inputs, from the first one's share, their prices and the elasticity.
@#define ces(share, first, second, sigma) = \\
  "(" + share + "*" + first + "^(1 - " + sigma + ") + (1 - " + share + ")*" + second + "^(1 - " + sigma + "))" \\
  + "^(1/(1 - " + sigma + "))"

@#for j in sectors
  # w_@{j} = @{ces("share_H_" + j, "wH", "wL", "sigma_HL")};  // (B.13)
  # PV_@{j} = 0
  @#for i in materials
    + share_@{i}_in_@{j}*P_@{i}
  @#endfor
    ;
@#endfor

// Assumed: knowledge from abroad makes researchers more productive at the pace of the frontier.
# tau_PAT = (1 + frontier_growth)^years;

@#for j in firms
  @#if j in goods
  # PK_@{j} = @{ces("share_KV_" + j, "PKV", "PKM", "sigma_K")};  // (B.16)
  @#else
  # PK_@{j} = PKM;  // footnote 6: the R&D industry uses no R&D-based capital
  @#endif
  # PKE_@{j} = @{ces("share_E_" + j, "P_ENE", "PK_" + j, "sigma_KE")};
  # PKLE_@{j} = @{ces("share_labour_" + j, "w_" + j, "PKE_" + j, "sigma_KLE")};

  [name = '@{j}: unit cost']
  c_@{j} = @{ces("share_V_" + j, "PV_" + j, "PKLE_" + j, "sigma_top")};

  // The size of each nest, relative to the base year.
  # inputs_@{j} = VF_@{j}/(tau_@{j}*VF0_@{j});
  # KLE_@{j} = inputs_@{j}*(c_@{j}/PKLE_@{j})^sigma_top;
  # labour_@{j} = KLE_@{j}*(PKLE_@{j}/w_@{j})^sigma_KLE;
  # KE_@{j} = KLE_@{j}*(PKLE_@{j}/PKE_@{j})^sigma_KLE;
  # K_@{j} = KE_@{j}*(PKE_@{j}/PK_@{j})^sigma_KE;

  [name = '@{j}: materials']
  V_@{j} = V0_@{j}*inputs_@{j}*(c_@{j}/PV_@{j})^sigma_top;

  [name = '@{j}: energy']
  E_@{j} = E0_@{j}*KE_@{j}*(PKE_@{j}/P_ENE)^sigma_KE;

  [name = '@{j}: other capital']
  KM_@{j} = KM0_@{j}*K_@{j}*(PK_@{j}/PKM)^sigma_K;

  @#if j in goods
  [name = '@{j}: R&D-based capital']
  KV_@{j} = KV0_@{j}*K_@{j}*(PK_@{j}/PKV)^sigma_K;
  @#endif

  // (B.19). Capital is measured by its base-year cost, and serves from the year it is bought.
  # J_@{j} = (KM_@{j} - (1 - delta_M)*KM_@{j}(-1))/user_cost0_M;
@#endfor

// Appendix C. Offshore activity is constant; the public sector grows with the population (assumed).
# labour_OFF = 1;
# labour_PUB = N;
@#for j in exogenous_sectors
  # V_@{j} = V0_@{j}*labour_@{j};
  # E_@{j} = E0_@{j}*labour_@{j};
@#endfor

@#for j in sectors
  [name = '@{j}: human capital (B.14)']
  H_@{j} = H0_@{j}*labour_@{j}*(w_@{j}/wH)^sigma_HL;

  [name = '@{j}: other labour (B.15)']
  L_@{j} = L0_@{j}*labour_@{j}*(w_@{j}/wL)^sigma_HL;

  # outlay_@{j} = wH*H_@{j} + wL*L_@{j} + PV_@{j}*V_@{j} + P_ENE*E_@{j};
@#endfor

// A firm that maximises its present value (B.1) invests until capital earns these user costs.
[name = 'User cost of other capital (B.20)']
PKM*user_cost0_M = PJ - (1 - delta_M)*PJ(+1)/interest_next;

[name = 'User cost of R&D-based capital (B.18, B.22)']
PKV*user_cost0_V = R^(1/(1 - sigma_KV))*(PH_VAR - (1 - delta_V)*PH_VAR(+1)/interest_next);
