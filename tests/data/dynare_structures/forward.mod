// No lag.
var y x;  varexo e;
model;  x = e;  y = 0.5*y(+1) + x;  end;
shocks;  var e;  stderr 0.1;  end;
stoch_simul(order = 1, irf = 1, ar = 1, nograph);
record
