// loglinear, with a long lag.
var y x;  varexo e;
model;  log(x/2) = 0.5*log(x(-1)/2) + 0.1*log(x(-2)/2) + e + 0.2*e(-1);  y = 0.5*y(+1) + x;  end;
initval;  x = 2;  y = 4;  end;
shocks;  var e;  stderr 0.1;  end;
stoch_simul(order = 1, irf = 2, ar = 1, loglinear, nograph);
record
forecast(periods = 1);
record
stoch_simul(order = 1, irf = 0, periods = 5, drop = 0);
record
steady;
record
