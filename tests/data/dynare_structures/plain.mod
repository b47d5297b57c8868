// One lead and one lag, at each order, with each kind of moment.
var c k a w;  varexo e u;
parameters alpha beta rho;
alpha = 0.3;  beta = 0.95;  rho = 0.8;
model;
  1/c = beta/c(+1)*(alpha*exp(a(+1))*k^(alpha - 1) + 0.9);
  c + k = exp(a)*k(-1)^alpha + 0.9*k(-1);
  a = rho*a(-1) + e;
  w = (1 - alpha)*exp(a + u)*k(-1)^alpha;
end;
initval;  c = 1;  k = 2.6;  w = 1;  end;
shocks;  var e;  stderr 0.1;  var u;  stderr 0.05;  corr e, u = 0.3;  end;
record
steady(tolf = 1e-12);
record
check;
record
stoch_simul(order = 1, irf = 3, ar = 2, nograph, conditional_variance_decomposition = [1 3], contemporaneous_correlation);
record
forecast(periods = 3, nograph) c k;
record
stoch_simul(order = 2, irf = 0, periods = 0) k c;
record
stoch_simul(order = 2, pruning) w c;
record
stoch_simul(order = 1, irf = 2, irf_shocks = (u), nomoments) c;
record
check;
record
options_.nomoments = 0;
stoch_simul(order = 3, irf = 0) w c;
record
