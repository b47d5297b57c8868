// Guesses for the base year, mostly read off the table.

initval;
  growth = 0;  started = 0;  educated = 0;  boost = 1;
  N = 1;  world_prices = 1;  R = 1;  mu = 1;
  wH = 1;  wL = 1;  PC = 1;  PJ = 1;  PKM = 1;  PKV = 1;
  C = C0;  J = J0;  XR = XR0;  PR = PR0;  survival = 1;  profit = X0_VAR - VF0_VAR;
  public_spending = X0_PUB;  income = (1 + vat)*C0;  GDP = mainland_gdp0;  gdp_value = mainland_gdp0;
@#for j in absorbers
  X_@{j} = X0_@{j};  XH_@{j} = XH0_@{j};  XW_@{j} = XW0_@{j};  PH_@{j} = 1;  tau_@{j} = 1;
@#endfor
@#for j in goods
  I_@{j} = I0_@{j};  P_@{j} = 1;  KV_@{j} = KV0_@{j};
@#endfor
@#for j in firms
  VF_@{j} = VF0_@{j};  c_@{j} = 1;  KM_@{j} = KM0_@{j};  E_@{j} = E0_@{j};  V_@{j} = V0_@{j};
@#endfor
@#for j in sectors
  H_@{j} = H0_@{j};  L_@{j} = L0_@{j};
@#endfor
end;
