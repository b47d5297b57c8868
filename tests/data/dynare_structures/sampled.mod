// Moments of a simulation, plain and filtered.
var y x;  varexo e u;
model;  x = 0.5*x(-1) + e;  y = 0.5*y(+1) + x + x^2 + u;  end;
varobs x;
initval;  e = 1;  x = 2;  y = 12;  end;
shocks;  var e;  stderr 0.1;  var u;  stderr 0.2;  var x;  stderr 0.1;  end;
stoch_simul(order = 1, irf = 0, periods = 32, drop = 2, ar = 2, contemporaneous_correlation);
record
stoch_simul(order = 2, periods = 12, hp_filter = 100);
record
options_.hp_filter = 0;
stoch_simul(order = 1, periods = 32, bandpass_filter = [3 9]) x;
record
