// No lead, a unit root and a variable that does not move.
var x w z;  varexo e u;
model;  x = 0.5*x(-1) + e;  w = w(-1) + x + u;  z = 1;  end;
initval;  z = 1;  end;
shocks;  var e;  stderr 0.1;  var u;  stderr 0.2;  end;
check;
stoch_simul(order = 1, irf = 2, ar = 1, nograph);
record
