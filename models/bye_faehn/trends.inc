// The exogenous drivers of growth (Appendix C).

[dynamic]  years = years(-1) + growth;
[static]   years = 0;

[name = 'Population']
N = (1 + n)^years;

[name = 'World prices']
world_prices = (1 + inflation)^years;

# frontier = (1 + frontier_growth)^years/(1 - gap0);
@#if INFERRED
# frontier_EOM = (1 + frontier_growth)^years/(1 - gap_EOM);
@#endif

// Prices are relative to the world's, so the interest rate that goes with them is net of its inflation.
# interest      = (1 + r)/(1 + inflation)^growth;
# interest_next = (1 + r)/(1 + inflation)^growth(+1);
