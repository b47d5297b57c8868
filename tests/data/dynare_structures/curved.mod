// Long leads inside functions, and an expectation.
var q x m;  varexo e;
model;
  q = 0.3*q(+1) + exp(x(+2)) + 0.1*x*m(+2);
  x = 0.5*x(-1) + 0.2*x(-2) + e;
  m = 1 + 0.5*expectation(-1)(x(+1)) + x^2;
end;
initval;  q = 1;  m = 1;  end;
shocks;  var e;  stderr 0.1;  end;
steady;
record
stoch_simul(order = 1, irf = 0, ar = 1);
record
stoch_simul(order = 2, irf = 0, ar = 1);
record
