// The R&D industry. Each of R firms owns one patent, and makes one variety of capital from it.

[name = 'Production of patents (B.3)']
XR = XR0*R^s1*(VF_PAT/VF0_PAT)^s;

[name = 'Supply of patents (B.10)']
(1 + beta)*PR*XR*s = c_PAT*VF_PAT/tau_PAT;

// While growth is on, this is the paper's R = R(-1) + XR. The paper does not say how it stops R afterwards.
// Assumed: each new patent then displaces an old one, and entrants foresee that risk.
[dynamic, name = 'Stock of patents']  R = R(-1) + growth*XR;
[static]                              R = 1;

// No patent is displaced in the base year or while growth lasts (footnote 15).
[name = 'Displacement of patents']
survival = 1 - (started*growth_on - growth)*XR/R(-1);

// On the path, entry makes patents cheaper from year to year. The base year is solved as a stationary state,
// so it has to be told that its entrants expect this too.
# expected_loss = (1 - started*growth_on)*capital_loss0;

[name = 'Free entry (B.25)']
PR = profit + survival(+1)*(1 - expected_loss)*PR(+1)/interest_next;

// One firm's deliveries, relative to the base year. Returns decrease in each firm, not in the industry.
# firm_at_home = XH_VAR/(R*XH0_VAR);
# firm_abroad = XW_VAR/(R*XW0_VAR);

[name = 'VAR: technology (B.3, B.8)']
VF_VAR = R*s*(XH0_VAR/markup*firm_at_home^(1/s) + XW0_VAR*firm_abroad^(1/s));

// The mark-up is constant, so the price moves with marginal cost.
[name = 'VAR: monopoly price at home (B.10, B.24)']
PH_VAR = c_VAR/tau_VAR*firm_at_home^((1 - s)/s);

[name = 'VAR: exports (B.11)']
1 + alpha3*started = c_VAR/tau_VAR*firm_abroad^((1 - s)/s);

[name = 'VAR: output']
X_VAR = XH_VAR + XW_VAR;

[name = 'Profit of one R&D firm (B.9)']
R*profit = PH_VAR*XH_VAR + (1 + alpha3*started)*XW_VAR - c_VAR*VF_VAR/tau_VAR;

// Love of variety (B.17): the more varieties, the fewer machines a unit of KV takes.
[name = 'Investment in R&D-based capital (B.21)']
XH_VAR*user_cost0_V = 0
@#for j in goods
  + KV_@{j}*R^(1/(1 - sigma_KV)) - (1 - delta_V)*KV_@{j}(-1)*R(-1)^(1/(1 - sigma_KV))
@#endfor
  ;
