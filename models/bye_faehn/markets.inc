// The markets for goods and labour, and the national accounts.

@#for i in goods
  [name = '@{i}: price of the Armington composite (B.32)']
  P_@{i} = @{ces("share_I_" + i, "1", "PH_" + i, "sigma_HI")};

  // Every nest of consumption has the same elasticity, so the tree of (B.31) is one CES function.
  # demand_@{i} = share_C_@{i}*C*(PC/P_@{i})^sigma_C + share_J_@{i}*J
  @#for j in sectors
    @#if i in materials
    + share_@{i}_in_@{j}*V_@{j}
    @#else
    + E_@{j}
    @#endif
  @#endfor
    ;

  [name = '@{i}: home market']
  XH_@{i} = (1 - share_I_@{i})*demand_@{i}*(P_@{i}/PH_@{i})^sigma_HI;

  [name = '@{i}: imports']
  I_@{i} = I0_@{i}*XH_@{i}/XH0_@{i}*PH_@{i}^sigma_HI;
@#endfor

[name = 'Consumer prices']
PC^(1 - sigma_C) = 0
@#for i in goods
  + share_C_@{i}*P_@{i}^(1 - sigma_C)
@#endfor
  ;

[name = 'Price of investment']
PJ = 0
@#for i in goods
  + share_J_@{i}*P_@{i}
@#endfor
  ;

[name = 'Investment in other capital']
J = J0_OFF
@#for j in firms
  + J_@{j}
@#endfor
  ;

// Education moves people, not wage bills, from one market to the other.
# H_supply = N*H0*(1 + educated);
# L_supply = N*(L0 - educated*H0/(1 + wage_premium));

@#for kind in ["H", "L"]
[name = 'Market for @{kind}']
@{kind}_supply = 0
  @#for j in sectors
  + @{kind}_@{j}
  @#endfor
  ;
@#endfor

[name = 'Trade balance']
trade_balance = X0_OFF + XW_VAR
@#for i in goods
  + XW_@{i} - I_@{i}
@#endfor
  ;

[name = 'GDP at current prices']
gdp_value = PC*C + public_spending + PJ*J + PH_VAR*XH_VAR + (1 + beta)*PR*XR + trade_balance;

// A chained Fisher index. Prices move so far in year 1 that last year's alone would show a fall in output.
# at_old_prices = PC(-1)*C + public_spending(-1)*N/N(-1) + PJ(-1)*J + PH_VAR(-1)*XH_VAR
                  + (1 + beta)*PR(-1)*XR + trade_balance;
# last_year_at_new_prices = PC*C(-1) + public_spending*N(-1)/N + PJ*J(-1) + PH_VAR*XH_VAR(-1)
                            + (1 + beta)*PR*XR(-1) + trade_balance(-1);

[dynamic, name = 'Volume of GDP']
GDP = GDP(-1)*sqrt(at_old_prices/gdp_value(-1)*gdp_value/last_year_at_new_prices);
[static]
GDP = gdp_value;
