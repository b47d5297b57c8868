// The consumer, the government and the foreign debt.

// Time preference equals the interest rate, so the marginal utility of wealth is constant.
// The terminal condition on the debt finds its level.
[dynamic, name = 'Marginal utility of wealth']  mu = mu(+1);
[static]                                        debt = debt0;

[name = 'Consumption (B.29, B.30)']
C = C0*N*(mu*world_prices*PC)^(-sigma_d);

# wages = wH*H_supply + wL*L_supply;
# offshore_cash_flow = X0_OFF - outlay_OFF - PJ*J0_OFF;
# subsidies = beta*PR*XR + alpha3*started*XW_VAR
@#for j in goods
  + alpha2*started*XW_@{j}
@#endfor
  ;

[name = 'Cost of public services']
public_spending = outlay_PUB;

// Assumed: the government takes the offshore cash flow, and balances its budget with lump sums.
[name = 'Government budget']
transfers + public_spending + subsidies = vat*PC*C + wage_tax*wages + offshore_cash_flow;

// Patents and R&D-based capital are bought and sold within the group, and drop out of its cash flow.
[name = 'Cash flow of firms (B.1, B.2)']
dividends = subsidies + XW_VAR
@#for j in goods
  + PH_@{j}*XH_@{j} + XW_@{j}
@#endfor
@#for j in firms
  - outlay_@{j} - PJ*J_@{j}
@#endfor
  ;

[name = 'Disposable income']
income = (1 - wage_tax)*wages + dividends + transfers;

[name = 'Budget of the consumer (B.28)']
debt = interest*debt(-1) + (1 + vat)*PC*C - income;

// The exchange rate is the numeraire, and its market is the one left out: nothing here forces this to be zero.
[name = 'Balance of payments']
excess_currency = trade_balance + debt - interest*debt(-1);
