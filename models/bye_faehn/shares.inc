// Calibrates the model from the table. A name with a 0 is a base-year value; share_ names are cost shares.

parameters markup;
markup = sigma_KV/(sigma_KV - 1);  // (B.24)

@#for k in 1:length(sectors)
  @#define j = sectors[k]
parameters X0_@{j} H0_@{j} L0_@{j} E0_@{j} V0_@{j} share_H_@{j};
X0_@{j} = @{output[k]};
H0_@{j} = @{human_capital[k]};
L0_@{j} = @{other_labour[k]};
share_H_@{j} = H0_@{j}/(H0_@{j} + L0_@{j});
  @#for m in 1:length(goods) when goods[m] == "ENE"
E0_@{j} = @{cell(intermediates[m], k)};
  @#endfor
V0_@{j} = @{sum([cell(row_of_good, k) for row_of_good in intermediates])} - E0_@{j};
  @#for m in 1:length(goods) when goods[m] in materials
parameters share_@{goods[m]}_in_@{j};
share_@{goods[m]}_in_@{j} = @{cell(intermediates[m], k)}/V0_@{j};
  @#endfor
@#endfor

parameters C0 J0 J0_OFF;
C0 = @{sum(consumption)};
J0 = @{sum(investment)};
J0_OFF = @{offshore_investment};

@#for k in 1:length(goods)
  @#define j = goods[k]
parameters XH0_@{j} XW0_@{j} I0_@{j} KV0_@{j} VF0_@{j} share_I_@{j} share_C_@{j} share_J_@{j};
XW0_@{j} = @{exports[k]};
XH0_@{j} = X0_@{j} - XW0_@{j};
I0_@{j} = @{imports[k]};
KV0_@{j} = @{rd_capital[k]};
VF0_@{j} = s*X0_@{j};
share_I_@{j} = I0_@{j}/(I0_@{j} + XH0_@{j});
share_C_@{j} = @{consumption[k]}/C0;
share_J_@{j} = @{investment[k]}/J0;
@#endfor

parameters XH0_VAR XW0_VAR VF0_VAR VF0_PAT;
XW0_VAR = @{variety_exports};
XH0_VAR = X0_VAR - XW0_VAR;
VF0_VAR = s*(XH0_VAR/markup + XW0_VAR);
VF0_PAT = s*X0_PAT;

@#if INFERRED
  @#include "bye_faehn/inferred_table.inc"
@#endif

// Other capital costs what is left of the variable costs, VF0. The rest of the surplus is profit.
@#for k in 1:length(firms)
  @#define j = firms[k]
parameters KM0_@{j} share_V_@{j} share_labour_@{j} share_E_@{j};
KM0_@{j} = VF0_@{j} - V0_@{j} - E0_@{j} - H0_@{j} - L0_@{j} - @{rd_capital[k]};
share_V_@{j} = V0_@{j}/VF0_@{j};
share_labour_@{j} = (H0_@{j} + L0_@{j})/(VF0_@{j} - V0_@{j});
share_E_@{j} = E0_@{j}/(E0_@{j} + KM0_@{j} + @{rd_capital[k]});
  @#if j in goods
parameters share_KV_@{j};
share_KV_@{j} = KV0_@{j}/(KV0_@{j} + KM0_@{j});
  @#endif
@#endfor

parameters H0 L0 KM0 KV0 mainland_gdp0;
H0 = @{sum(human_capital)};
L0 = @{sum(other_labour)};
KV0 = @{sum(rd_capital)};
KM0 = 0
@#for j in firms
  + KM0_@{j}
@#endfor
  ;
mainland_gdp0 = 0
@#for j in sectors - ["OFF"]
  + X0_@{j} - V0_@{j} - E0_@{j}
@#endfor
  ;

// The rates of depreciation at which the table's investment just replaces the stocks, and their user costs.
parameters delta_M delta_V user_cost0_M user_cost0_V;
delta_M = r*(J0 - J0_OFF)/((1 + r)*KM0 - (J0 - J0_OFF));
delta_V = r*XH0_VAR/((1 + r)*KV0 - XH0_VAR);
user_cost0_M = (r + delta_M)/(1 + r);
user_cost0_V = (r + delta_V)/(1 + r);

// The stock of patents is 1 in the base year, so their price follows from the fitted flow.
parameters PR0;
PR0 = X0_PAT/((1 + beta)*XR0);

// Guesses for the calibration command.
parameters debt0 capital_loss0;
debt0 = 0;          // net foreign debt
capital_loss0 = 0;  // the yearly fall in the price of a patent that the base year's entrants expect
