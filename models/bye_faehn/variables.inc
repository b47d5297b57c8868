var GDP              (long_name = 'GDP, chained volume')
    C                (long_name = 'Consumption')
    R                (long_name = 'Patents, varieties and R&D firms')
    XR               (long_name = 'Production of patents')
    wH               (long_name = 'Wage of human capital')
    wL               (long_name = 'Wage of other labour')
    debt             (long_name = 'Net foreign debt at the end of the year')
    trade_balance    (long_name = 'Exports less imports')
    J                (long_name = 'Investment in other capital')
    PC               (long_name = 'Consumer prices before tax')
    PJ               (long_name = 'Price of investment in other capital')
    PKM              (long_name = 'User cost of other capital')
    PKV              (long_name = 'User cost of R&D-based capital, per efficiency unit')
    PR               (long_name = 'Price of a patent')
    profit           (long_name = 'Profit of one R&D firm')
    survival         (long_name = 'Share of patents still in use a year later')
    mu               (long_name = 'Marginal utility of wealth')
    income           (long_name = 'Disposable income before interest')
    dividends        (long_name = 'Cash flow of mainland firms')
    transfers        (long_name = 'Transfers from the government')
    public_spending  (long_name = 'Cost of public services')
    gdp_value        (long_name = 'GDP at current basic prices')
    absorbed_growth  (long_name = 'Mainland productivity growth that absorption offers')
    excess_currency  (long_name = 'Excess supply of foreign currency: zero by Walras')
    years            (long_name = 'Years of growth so far')
    N                (long_name = 'Population')
    world_prices     (long_name = 'World price level');

// Output, deliveries at home and abroad, the home price, and absorbed productivity.
@#for j in absorbers
var X_@{j} XH_@{j} XW_@{j} PH_@{j} tau_@{j};
@#endfor

// Imports, the price of the Armington composite, and the input of R&D-based capital.
@#for j in goods
var I_@{j} P_@{j} KV_@{j};
@#endfor

// The composite of variable inputs, its unit cost, and the inputs of other capital, energy and materials.
@#for j in firms
var VF_@{j} c_@{j} KM_@{j} E_@{j} V_@{j};
@#endfor

// Human capital and other labour.
@#for j in sectors
var H_@{j} L_@{j};
@#endfor

varexo growth    (long_name = 'Drivers of growth: 1 on, 0 off')
       started   (long_name = 'Policies in force: 0 in the base year, then 1')
       educated  (long_name = 'Relative rise in human capital')
       boost     (long_name = 'Multiple of the absorptive capacity of EOM');
