// A deterministic exogenous variable in a stochastic model.
var y x;  varexo e;  varexo_det d;
model;  x = 0.5*x(-1) + e + d;  y = 0.5*y(+1) + x;  end;
initval;  d = 1;  end;
steady;
shocks;  var e;  stderr 0.1;  var d;  periods 2;  values 3;  end;
record
stoch_simul(order = 1, irf = 0, ar = 1);
record
forecast(periods = 3, nograph);
record
