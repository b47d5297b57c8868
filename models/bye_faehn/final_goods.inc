// Final-goods industries take prices as given, and supply two separate markets at rising marginal costs.

@#for j in goods
  [name = '@{j}: technology (B.3, B.8)']
  VF_@{j} = s*(XH0_@{j}*(XH_@{j}/XH0_@{j})^(1/s) + XW0_@{j}*(XW_@{j}/XW0_@{j})^(1/s));

  [name = '@{j}: supply at home (B.10)']
  PH_@{j} = c_@{j}/tau_@{j}*(XH_@{j}/XH0_@{j})^((1 - s)/s);

  [name = '@{j}: exports (B.11)']
  1 + alpha2*started = c_@{j}/tau_@{j}*(XW_@{j}/XW0_@{j})^((1 - s)/s);

  [name = '@{j}: output']
  X_@{j} = XH_@{j} + XW_@{j};
@#endfor
