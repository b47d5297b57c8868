// Productivity absorbed from abroad. No firm takes its own effect on it into account.

@#define capacity(index) = "phi*" + index + "/(phi/2 + " + index + ")"

# scale = lambda_at_face_value + (1 - lambda_at_face_value)*absorption_scale;

@#for j in absorbers
  // (B.7b). Sensitivity 1 holds the index at its base-year value.
  # H_index_@{j} = 1 + human_capital_absorbs*(H_@{j}/H0_@{j} - 1);
  @#if j == "EOM"
  # Omega_H_@{j} = boost*@{capacity("H_index_" + j)};
  @#else
  # Omega_H_@{j} = @{capacity("H_index_" + j)};
  @#endif

  @#if j in goods
  # KV_index_@{j} = KV_@{j}/VF_@{j}/(KV0_@{j}/VF0_@{j});
  # Omega_R_@{j} = @{capacity("KV_index_" + j)};  // (B.7a)
  # B_@{j} = Omega_H_@{j}*Omega_R_@{j}*I_@{j}/XH_@{j};  // (B.6)
  @#else
  // The R&D industry uses no R&D-based capital, and no imports compete with its varieties.
  # Omega_R_@{j} = @{capacity("1")};
  # B_@{j} = 0;
  @#endif
  # A_@{j} = Omega_H_@{j}*Omega_R_@{j}*XW_@{j}/X_@{j};  // (B.5)

  @#define own_frontier = "frontier"
  @#if INFERRED && j == "EOM"
    @#define own_frontier = "frontier_EOM"
  @#endif
  # absorbed_@{j} = (lambda0 + scale*(lambda1*A_@{j} + lambda2*B_@{j}))*(1 - tau_@{j}/@{own_frontier});

  [dynamic, name = '@{j}: absorbed productivity (B.4)']  tau_@{j} = tau_@{j}(-1)*(1 + growth*absorbed_@{j});
  [static]                                               tau_@{j} = 1;
@#endfor

// Each industry counts by its costs relative to mainland GDP (Domar weights), since tau also saves intermediates.
[name = 'Growth on offer from absorption']
absorbed_growth*(gdp_value - X0_OFF + PV_OFF*V_OFF + P_ENE*E_OFF) = 0
@#for j in absorbers
  + absorbed_@{j}*c_@{j}*VF_@{j}/tau_@{j}
@#endfor
  ;
