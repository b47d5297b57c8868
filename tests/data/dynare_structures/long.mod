// Long leads and lags, of variables and of shocks, under risk.
var q x p;  varexo e u;
model;
  q = 0.4*q(+2) + x(-3) + 0.1*p(+3) + u(+1) + 0.2*u(-1);
  x = 0.5*x(-1) + 0.2*x(-2) + 0.1*p(-2) + e + 0.5*e(-2);
  p = 1 + 0.3*p(-1) + u + 0.1*e(+2);
end;
initval;  e = 0.5;  x = 1;  q = 2;  p = 3;  end;
shocks;  var e;  stderr 0.1;  var u;  stderr 0.2;  end;
record
steady;
record
histval;  x(0) = 1;  x(-1) = 2;  x(-2) = 3;  p(-1) = 4;  e(0) = 5;  e(-1) = 6;  end;
check;
record
stoch_simul(order = 1, irf = 2, ar = 1, nograph);
record
forecast(periods = 1);
record
stoch_simul(order = 1, irf = 0, periods = 6, drop = 0);
record
oo_.dr.ghx(1, :) = 0.1;
M_.Sigma_e(1, 1) = 0.09;
forecast(periods = 1) x;
record
